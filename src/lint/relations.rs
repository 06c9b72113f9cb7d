//! The standard order relations on intervals, whose failure decides nothing, and the conditions that hold them.

use rustc_hash::FxHashMap;

use super::file::{File, bare, standard_call};
use super::flow::{self, Variable, variable};
use crate::semantics::constant::Constant;
use crate::semantics::fold;
use crate::semantics::tree::{Callee, Node, NodeKind, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::syntax::operator::Operator;

/// Each "certainly" order relation, the "possibly" relation that is its negation, and its opposite.
const RELATIONS: [[&str; 3]; 4] =
    [["clt", "pge", ">="], ["cle", "pgt", ">"], ["cgt", "ple", "<="], ["cge", "plt", "<"]];

/// The relations of one condition that are looked at.
const MOST: usize = 16;

/// How a relation reaches a condition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    Direct,
    /// As the value of a LOGICAL variable or function.
    Value,
    /// Through a LOGICAL that is negated or set by an IF, as the record of a proof often is.
    Flag,
    /// Under a `.NOT.` of its own.
    Negated,
}

/// A test that one operand is certainly below the other.
#[derive(Clone, Copy)]
pub struct Certain<'a> {
    pub node: &'a Node,
    pub operands: &'a [Node],
    pub possibly: &'static str,
    pub opposite: &'static str,
    pub route: Route,
    is_less: bool,
}

impl<'a> Certain<'a> {
    fn of(node: &'a Node, route: Route) -> Option<Self> {
        let (name, operands) = node.operation()?;
        let [_, possibly, opposite] = *RELATIONS.iter().find(|row| row[0] == name)?;
        Some(Self {
            node: node.without_parens(),
            operands,
            possibly,
            opposite,
            route,
            is_less: name.starts_with("cl"),
        })
    }

    /// Whoever writes `.CLT.` knows what its failure means.
    pub fn is_spelt_out(&self, file: &File) -> bool {
        file.infix(self.node).is_none_or(|at| file.letters(at).starts_with(".c"))
    }

    fn lesser_first(&self) -> [&'a Node; 2] {
        let [a, b] = [bare(&self.operands[0]), bare(&self.operands[1])];
        if self.is_less { [a, b] } else { [b, a] }
    }

    pub fn mentions(&self, wanted: Variable) -> bool {
        self.node.any(&|part| variable(part) == Some(wanted))
    }

    /// Whether `other` compares the same two the other way round.
    pub fn is_opposite(&self, other: &Self, file: &File) -> bool {
        let ([a, b], [c, d]) = (self.lesser_first(), other.lesser_first());
        is_same(a, d, file) && is_same(b, c, file)
    }

    /// Whether `other` tests one of the intervals from the other side, against anything.
    pub fn faces(&self, other: &Self, file: &File) -> bool {
        let ([a, b], [c, d]) = (self.lesser_first(), other.lesser_first());
        (is_variable(a) && is_same(a, d, file)) || (is_variable(b) && is_same(b, c, file))
    }

    /// Whether the condition asks if one of the intervals overlaps something, or compares its bounds.
    pub fn overlap_is_tested_in(&self, condition: &Node, file: &File) -> bool {
        let own = self.lesser_first();
        condition.any(&|part| match part.operation() {
            Some((
                "in" | "encloses" | "dj" | "peq" | "plt" | "ple" | "pgt" | "pge" | "inf" | "sup" | "mig",
                operands,
            )) => operands
                .iter()
                .any(|other| own.iter().any(|own| is_variable(own) && is_same(own, bare(other), file))),
            _ => false,
        })
    }

    /// Whether the operands are constants that do not overlap, perhaps by the statement just before.
    pub fn is_decided(&self, previous: Option<&Stmt>, file: &File) -> bool {
        let value = |operand: &Node| {
            let set = match previous.map(|statement| &statement.kind) {
                Some(StmtKind::Assign(sides)) if is_same(&sides[0], bare(operand), file) => &sides[1],
                _ => operand,
            };
            fold::value(file.symbols(), set)
        };
        let [Some(a), Some(b)] = [0, 1].map(|index| value(&self.operands[index])) else { return false };
        (0..a.elements.len().max(b.elements.len())).all(|at| {
            let bounds = |constant: &Constant| constant.at(at)?.interval();
            bounds(&a).zip(bounds(&b)).is_some_and(|(a, b)| a.hi < b.lo || b.hi < a.lo)
        })
    }
}

fn is_variable(operand: &Node) -> bool {
    operand.ty.is_interval() && !matches!(operand.kind, NodeKind::Interval(_))
}

fn is_same(a: &Node, b: &Node, file: &File) -> bool {
    let value = |node| fold::value_as(file.symbols(), node, Type::Interval(fortival_runtime::Kind::Double));
    a.is_written_like(b, file.source) || value(a).is_some_and(|a| Some(a) == value(b))
}

/// The relations that LOGICAL variables hold, statement by statement.
pub struct Kept<'a> {
    file: File<'a>,
    /// The latest assignment comes last.
    history: FxHashMap<Variable, Vec<(usize, Vec<Certain<'a>>)>>,
}

impl<'a> Kept<'a> {
    pub fn of(file: &File<'a>) -> Self {
        let mut this = Self { file: *file, history: FxHashMap::default() };
        for (at, statement) in file.model.statements.iter().enumerate() {
            flow::definitions(file.symbols(), statement, &mut |target, value| {
                let (Some(variable), Type::Logical(_)) = (variable(target), target.ty) else { return };
                let mut tests = Vec::new();
                value.into_iter().for_each(|value| this.gather(value, at, Route::Value, &mut tests));
                if let StmtKind::If(parts) = &statement.kind {
                    this.gather(&parts.0, at, Route::Flag, &mut tests);
                    this.gather(target, at, Route::Value, &mut tests);
                }
                this.history.entry(variable).or_default().push((at, tests));
            });
        }
        this
    }

    /// The relations on which a condition of the statement `at` rests.
    pub fn tests(&self, condition: &'a Node, at: usize) -> Vec<Certain<'a>> {
        let mut tests = Vec::new();
        self.gather(condition, at, Route::Direct, &mut tests);
        tests
    }

    fn gather(&self, condition: &'a Node, at: usize, route: Route, found: &mut Vec<Certain<'a>>) {
        let condition = condition.without_parens();
        let mut recall = |variable: Option<Variable>, at: usize| {
            let history =
                variable.and_then(|variable| self.history.get(&variable)).map_or(&[][..], |all| all);
            let latest = history[..history.partition_point(|entry| entry.0 < at)].last();
            let kept = latest.into_iter().flat_map(|entry| &entry.1);
            found.extend(kept.map(|test| Certain { route: test.route.max(route.min(Route::Flag)), ..*test }));
        };
        match &condition.kind {
            NodeKind::Variable(..) => recall(variable(condition), at),
            NodeKind::Call(call) if let Callee::Procedure(procedure) = call.callee => {
                recall(self.file.symbols()[procedure].result.map(|result| (result, None)), usize::MAX);
            }
            NodeKind::Plain(plain) if matches!(plain.0, Operator::Not) => {
                self.gather(&plain.1[0], at, Route::Negated, found);
            }
            NodeKind::Plain(plain)
                if matches!(plain.0, Operator::And | Operator::Or | Operator::Eqv | Operator::Neqv) =>
            {
                plain.1.iter().for_each(|part| self.gather(part, at, route, found));
            }
            _ if standard_call(condition)
                .is_some_and(|(standard, _)| matches!(standard.name, "all" | "any")) =>
            {
                condition.children(&mut |part| self.gather(part, at, route, found));
            }
            _ => found.extend(Certain::of(condition, route)),
        }
        found.truncate(MOST);
    }
}
