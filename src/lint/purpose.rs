//! What the statements under a condition are for. A proof may skip its report, and a search may keep a
//! box too many; but a value that is defined by cases is wrong if the wrong case runs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decisions::{Region, action};
use super::file::{File, Jump, bare, entering};
use super::flow::{self, Variable, variable};
use super::relations::Certain;
use crate::semantics::fold;
use crate::semantics::symbols::{Attributes, SymbolId};
use crate::semantics::tree::{Callee, Node, NodeKind, Routine, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::syntax::ast::Direction;

/// The statements of a region that are looked at, which keeps the work linear.
const REACH: usize = 200;

/// A message with one of these tells how a proof went, and claims nothing from its failure.
const VERDICTS: [&str; 14] = [
    "prov", "proof", "verif", "decid", "certain", "certif", "conclu", "unknown", "cannot", "couldnot", "may",
    "possibl", "overlap", "fail",
];

pub struct Purposes<'a> {
    file: File<'a>,
    last_mention: FxHashMap<SymbolId, usize>,
    /// The INTEGERs and REALs that are operands of interval arithmetic.
    operands: FxHashSet<Variable>,
    assigned: FxHashSet<SymbolId>,
}

/// Whether the expression treats an interval as a set, as no code that was written for REALs does.
fn knows_sets(expression: &Node) -> bool {
    expression.any(&|part| match &part.kind {
        // DBLE and INT stand for a midpoint that the text does not name.
        NodeKind::Operation(entry, operands) if entry.name == "mid" => operands[0].span != part.span,
        NodeKind::Operation(entry, _) => {
            matches!(
                entry.name,
                "inf" | "sup" | "wid" | "mag" | "mig" | "is" | "ch" | "span" | "pair" | "divix"
            )
        }
        NodeKind::Runtime(routine, _) => matches!(routine, Routine::Bounds | Routine::PairBounds),
        _ => false,
    })
}

impl<'a> Purposes<'a> {
    pub fn of(file: &File<'a>) -> Self {
        let (last_mention, operands, assigned) = Default::default();
        let mut this = Self { file: *file, last_mention, operands, assigned };
        for (at, statement) in file.model.statements.iter().enumerate() {
            statement.expressions(&mut |whole| {
                whole.walk(&mut |node| this.last_mention.extend(variable(node).map(|(id, _)| (id, at))));
            });
            flow::definitions(file.symbols(), statement, &mut |target, value| {
                this.assigned.extend(value.and(variable(target)).map(|(id, _)| id));
                value.filter(|_| target.ty.is_interval()).into_iter().for_each(|value| {
                    value.walk(&mut |node| this.operands.extend(entering(node).filter_map(variable)));
                });
            });
        }
        this
    }

    fn statements(&self, region: &Region) -> impl Iterator<Item = &'a Stmt> + use<'a> {
        self.file.model.statements.get(region.clone()).unwrap_or_default().iter().take(REACH)
    }

    /// Each target, and its value.
    pub fn assignments(&self, region: &Region) -> Vec<[&'a Node; 2]> {
        let mut found = Vec::new();
        for statement in self.statements(region) {
            flow::definitions(self.file.symbols(), statement, &mut |target, value| {
                found.extend(value.map(|value| [target, value]));
            });
        }
        found
    }

    /// Whether it works on intervals as sets, or calls the subroutine that it stands in.
    pub fn searches(&self, region: &Region) -> bool {
        let symbols = self.file.symbols();
        let mut work =
            self.statements(region).filter(|one| !matches!(action(one).kind, StmtKind::Transfer(_)));
        work.any(|statement| {
            let own = symbols[symbols.unit(statement.scope)].procedure.filter(|&id| symbols[id].result.is_none());
            let mut found = false;
            statement.expressions(&mut |whole| {
                found |= knows_sets(whole)
                    || matches!(&whole.kind, NodeKind::Call(call) if matches!(call.callee, Callee::Procedure(id) if Some(id) == own));
            });
            found
        })
    }

    /// Whether it notes in a LOGICAL that it ran.
    fn flags(&self, region: &Region) -> bool {
        self.assignments(region).iter().any(|[_, value]| matches!(value.kind, NodeKind::Logical(_)))
    }

    /// Whether it tells that it ran, in a LOGICAL or in print.
    pub fn reports(&self, region: &Region) -> bool {
        self.flags(region) || self.statements(region).any(is_output)
    }

    /// Whether all that it does is to give up, or to say that nothing is proven.
    pub fn gives_up(&self, region: &Region) -> bool {
        let is_denial = |statement: &Stmt| matches!(&action(statement).kind, StmtKind::Assign(sides) if matches!(sides[1].kind, NodeKind::Logical(false)));
        let stops = |last: &Stmt| {
            let jump = self.file.jump(if region.len() == 1 { action(last) } else { last });
            matches!(jump, Some(Jump::Stop | Jump::ErrorStop))
        };
        self.statements(region).last().is_some_and(stops)
            || self.speaks_of_proof(region)
            || (self.sets_no_interval(region) && self.statements(region).any(is_denial))
    }

    fn sets_no_interval(&self, region: &Region) -> bool {
        !self.assignments(region).iter().any(|[target, _]| target.ty.is_interval())
    }

    /// Whether it sets no interval, and has a message about what is or is not proven.
    pub fn speaks_of_proof(&self, region: &Region) -> bool {
        let mut found = false;
        for statement in self.statements(region) {
            action(statement).expressions(&mut |item| {
                let has_word = || VERDICTS.iter().any(|word| self.file.letters(item.span).contains(word));
                found |= item.ty == Type::Character && has_word();
            });
        }
        found && self.sets_no_interval(region)
    }

    /// Whether some interval comes out differently if the region does not run.
    pub fn defines_by_cases(&self, region: &Region, test: &Certain) -> bool {
        let is_flagged = self.flags(region);
        let counts = |[target, value]: &[&Node; 2]| {
            let Some(name) = variable(target) else { return false };
            if !target.ty.is_interval() {
                return self.operands.contains(&name) && !knows_sets(value);
            }
            let is_update = value.any(&|part| variable(part) == Some(name));
            let is_element = target.rank == Some(0) && target.any(&|part| !std::ptr::eq(part, *target));
            let is_listed = is_element && variable(bare(value)).is_some() && self.is_counted(region, target);
            let is_record = is_update && matches!(bare(value).operation(), Some(("min" | "max", _)));
            let matters = test.mentions(name) || is_update || !(is_flagged || is_listed);
            matters && !is_record && !self.is_scratch(region, name.0)
        };
        self.assignments(region).iter().any(counts)
            || self.statements(region).any(|one| self.changes(one, test))
    }

    /// Whether the region moves the subscript of `element`, as when it adds to a list.
    fn is_counted(&self, region: &Region, element: &Node) -> bool {
        let counters = self.assignments(region).into_iter().filter(|[target, _]| target.ty.is_point());
        counters
            .filter_map(|[target, _]| variable(target))
            .any(|name| element.any(&|part| variable(part) == Some(name)))
    }

    /// Whether it is a CALL that assigns to an operand of the test, as a swap does.
    fn changes(&self, statement: &Stmt, test: &Certain) -> bool {
        let StmtKind::Other(nodes) = &action(statement).kind else { return false };
        let [Node { kind: NodeKind::Call(call), .. }] = &nodes[..] else { return false };
        let Callee::Procedure(procedure) = call.callee else { return false };
        call.arguments.iter().zip(&self.file.symbols()[procedure].dummies).any(|(argument, dummy)| {
            dummy.is_some_and(|dummy| self.assigned.contains(&dummy))
                && argument.value.ty.is_interval()
                && variable(&argument.value).is_some_and(|name| test.mentions(name))
        })
    }

    /// Whether the variable is set and used in the region, and dead after it.
    fn is_scratch(&self, region: &Region, id: SymbolId) -> bool {
        let (symbols, mut uses) = (self.file.symbols(), Vec::new());
        let names = |node: &Node| node.any(&|part| variable(part).is_some_and(|name| name.0 == id));
        for statement in self.statements(region) {
            let mut mentions = 0;
            statement.expressions(&mut |whole| mentions += usize::from(names(whole)));
            let only_sets = matches!(&action(statement).kind, StmtKind::Assign(sides) if names(&sides[0]));
            uses.extend((mentions > 0).then_some(mentions > 1 || !only_sets));
        }
        let unit = self.statements(region).next().map(|first| symbols.unit(first.scope));
        Some(symbols.unit(symbols[id].scope)) == unit
            && !symbols[id]
                .has(Attributes::DUMMY | Attributes::RESULT | Attributes::COMMON | Attributes::ALIASED)
            && self.last_mention.get(&id).is_some_and(|&last| last < region.end)
            && uses.first() == Some(&false)
            && uses.contains(&true)
    }

    /// Whether the statement `at` gives what the region assigns a value for all cases, which it only narrows.
    pub fn is_covered_by(&self, region: &Region, at: usize, test: &Certain) -> bool {
        let StmtKind::Assign(default) = &self.file.model.statements[at].kind else { return false };
        let constant = |node| fold::value(self.file.symbols(), node)?.scalar()?.interval();
        let covers = |[target, value]: &[&'a Node; 2]| {
            variable(target).is_some_and(|name| Some(name) == variable(&default[0]) && !test.mentions(name))
                && match constant(&default[1]) {
                    Some(wide) if wide.lo == f64::NEG_INFINITY && wide.hi == f64::INFINITY => true,
                    Some(wide) => {
                        wide.lo < wide.hi
                            && constant(value).is_some_and(|x| wide.lo <= x.lo && x.hi <= wide.hi)
                    }
                    None => knows_sets(&default[1]),
                }
        };
        self.assignments(region).iter().all(covers)
    }
}

fn is_output(statement: &Stmt) -> bool {
    matches!(&action(statement).kind, StmtKind::Transfer(transfer) if transfer.direction != Direction::Read)
}
