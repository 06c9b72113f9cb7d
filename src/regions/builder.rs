//! A region while it is being built, and what keeps the program's scalars in variables of the plan.

use std::cell::OnceCell;
use std::ops::Range;

use fortival_runtime::fortran::regions::ENTRY_POINTS;
use fortival_runtime::plan::region::{
    Cell, Formula, Group, Input, Int, Operand, Order, Part, Poly, Region, Statement, Test, walk,
};
use fortival_runtime::plan::{Graph, Node as Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::Mentions;
use super::operands::{Given, Operands, Path, Use, Variable};
use crate::options::{Options, Rewrites};
use crate::semantics::Model;
use crate::semantics::symbols::{ScopeId, SymbolId, Symbols};
use crate::semantics::tree::{Node, NodeKind, Stmt};
use crate::semantics::types::Type;
use crate::source::Source;
use crate::syntax::Syntax;

/// The most statements and operations in one plan.
const LARGEST: usize = 1500;
/// In fixed form, its call must still fit in 255 lines.
const LONGEST_TEXT: usize = 12_000;
/// The most variables of each type, and bytes of room. The runtime's frame must hold them.
const VARIABLES: usize = 64;
const ROOM: i64 = 1024;

/// A file whose regions are wanted.
pub struct Context<'a> {
    pub source: &'a Source,
    pub syntax: &'a Syntax,
    pub model: &'a Model,
    pub options: &'a Options,
    pub(super) rests_on_others: OnceCell<bool>,
    mentions: OnceCell<Mentions>,
    pub(super) interface_names: OnceCell<FxHashSet<&'a str>>,
}

/// How a variable of the program is best kept, which a first pass finds out.
#[derive(Clone, Copy, Default)]
pub struct Keeping {
    pub is_changed: bool,
    /// Nothing else in the region can reach its storage.
    pub is_apart: bool,
    /// The region assigns it on every path.
    pub is_always_assigned: bool,
    /// Nothing reads it but the region, and that only after assigning it.
    pub is_temporary: bool,
}

/// A loop that is open, or the body of a procedure that RETURN leaves.
pub struct Open {
    pub name: Option<String>,
    pub end_label: Option<u32>,
}

pub struct Builder<'c, 'a, Place> {
    pub context: &'c Context<'a>,
    pub symbols: &'a Symbols,
    /// That of the region, and that of the statement being read.
    pub home: ScopeId,
    pub scope: ScopeId,
    /// Empty in the first pass.
    pub keeping: FxHashMap<Path, Keeping>,
    pub operands: Operands<'a>,
    pub statements: Vec<Statement>,
    pub requirements: Vec<Test>,
    pub loops: Vec<Open>,
    /// The scopes of the procedures that are being inlined, and what their names stand for.
    pub inlined: Vec<ScopeId>,
    pub bound: FxHashMap<SymbolId, Place>,
    /// The actual arguments of their dummies of derived type.
    pub objects: FxHashMap<SymbolId, &'a Node>,
    /// Those of the open DO CONCURRENTs, which hide the variables of their names.
    pub indices: Vec<SymbolId>,
    /// The labels that GO TOs are taken to leave the region for.
    pub outer_labels: Vec<u32>,
    /// What is assigned at each way out.
    at_ways_out: Vec<FxHashSet<Variable>>,
    /// The variables that have a value on every path to here.
    pub assigned: FxHashSet<Variable>,
    /// The interval operations so far. One in a loop counts as many.
    pub gain: usize,
    /// Those that the region's code would have to call for.
    pub calls: usize,
    pub size: usize,
    counts: [usize; 2],
    room: i64,
}

impl<'a> Context<'a> {
    pub fn new(source: &'a Source, syntax: &'a Syntax, model: &'a Model, options: &'a Options) -> Self {
        Self {
            source,
            syntax,
            model,
            options,
            rests_on_others: OnceCell::new(),
            mentions: OnceCell::new(),
            interface_names: OnceCell::new(),
        }
    }

    pub(super) fn mentions(&self) -> &Mentions {
        self.mentions.get_or_init(|| Mentions::new(self.source, self.model))
    }

    /// Whether the value and the bounds that were worked out for a symbol are certainly the compiler's.
    /// Those from another file's module are not.
    pub(super) fn is_certain(&self, id: SymbolId) -> bool {
        let symbols = &self.model.symbols;
        let is_foreign =
            |id: SymbolId| symbols[id].declared.is_none() && !symbols[symbols[id].scope].is_certain;
        let rests_on_others = || {
            let mut found = false;
            let pairs = self.model.statements.iter().zip(&self.syntax.statements);
            for (statement, parsed) in pairs.filter(|(_, parsed)| !parsed.kind.is_executable()) {
                // A kind is confirmed apart.
                let kind = if let crate::syntax::ast::StatementKind::Declaration(one) = &parsed.kind {
                    Some(one.type_spec.span)
                } else {
                    None
                };
                statement.expressions(&mut |node| {
                    let mentions =
                        |part: &Node| matches!(part.kind, NodeKind::Variable(id, _) if is_foreign(id));
                    found |= Some(node.span) != kind
                        && !matches!(node.ty, Type::Real(_) | Type::Interval(_))
                        && node.any(&mentions);
                });
            }
            found
        };
        !is_foreign(id) && !*self.rests_on_others.get_or_init(rests_on_others)
    }
}

/// An interval as it is.
pub fn copy_of(input: Input) -> Formula {
    Formula { graph: Graph { nodes: vec![Step::Input(0)] }, inputs: vec![input] }
}

impl<'c, 'a, Place> Builder<'c, 'a, Place> {
    pub fn new(context: &'c Context<'a>, first: usize, keeping: FxHashMap<Path, Keeping>) -> Self {
        let home = context.model.statements[first].scope;
        Self {
            context,
            symbols: &context.model.symbols,
            home,
            scope: home,
            keeping,
            operands: Operands::default(),
            statements: Vec::new(),
            requirements: Vec::new(),
            loops: Vec::new(),
            inlined: Vec::new(),
            bound: FxHashMap::default(),
            objects: FxHashMap::default(),
            indices: Vec::new(),
            outer_labels: Vec::new(),
            at_ways_out: Vec::new(),
            assigned: FxHashSet::default(),
            gain: 0,
            calls: 0,
            size: 0,
            counts: [0; 2],
            room: 0,
        }
    }

    /// Whether a value will prove to be the same all through the region. The first pass cannot tell yet.
    pub fn stays(&self, value: &Poly) -> bool {
        value.is_fixed() || self.keeping.is_empty()
    }

    pub fn has_room(&self) -> bool {
        self.size <= LARGEST && self.counts.iter().all(|&count| count <= VARIABLES) && self.room <= ROOM
    }

    pub fn emit(&mut self, statement: Statement) -> Option<()> {
        self.size += 1;
        self.statements.push(statement);
        self.has_room().then_some(())
    }

    /// The statements that `build` emits. Nothing that they assign is taken as assigned after them.
    pub fn block(
        &mut self,
        build: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<(Vec<Statement>, FxHashSet<Variable>)> {
        let (outer, assigned) = (std::mem::take(&mut self.statements), self.assigned.clone());
        build(self)?;
        Some((
            std::mem::replace(&mut self.statements, outer),
            std::mem::replace(&mut self.assigned, assigned),
        ))
    }

    pub fn new_interval(&mut self) -> usize {
        self.counts[0] += 1;
        self.counts[0] - 1
    }

    pub fn new_integer(&mut self) -> usize {
        self.counts[1] += 1;
        self.counts[1] - 1
    }

    /// The address of so many bytes of the plan's own.
    pub fn new_room(&mut self, bytes: i64) -> Option<Poly> {
        let start = self.room;
        self.room = start.checked_add(bytes.checked_add(15)? & !15).filter(|&end| end <= ROOM)?;
        Some(Poly::from(Operand::Room) + start)
    }

    fn cached_in(&mut self, variable: Variable) -> Option<&mut Use<'a>> {
        self.operands.uses.iter_mut().find(|one| one.cache.is_some_and(|cache| cache.variable == variable))
    }

    /// `None` for a variable of an inlined procedure that may have kept a value from an earlier call.
    pub fn note_read(&mut self, variable: Variable) -> Option<()> {
        if !self.assigned.contains(&variable) {
            self.cached_in(variable)?.cache.as_mut()?.is_needed = true;
        }
        Some(())
    }

    /// Comes before the statement that assigns.
    pub fn note_write(&mut self, variable: Variable) -> Option<()> {
        let is_first = self.assigned.insert(variable);
        let Some(position) = self
            .operands
            .uses
            .iter()
            .position(|one| one.cache.is_some_and(|cache| cache.variable == variable))
        else {
            return Some(());
        };
        self.operands.uses[position].is_changed = true;
        let is_always = self
            .keeping
            .get(&self.operands.uses[position].path)
            .is_none_or(|keeping| keeping.is_always_assigned || keeping.is_temporary);
        if is_always || !is_first {
            return Some(());
        }
        let flag = self.operands.uses[position].cache?.flag.unwrap_or_else(|| self.new_integer());
        self.operands.uses[position].cache.as_mut()?.flag = Some(flag);
        self.emit(Statement::SetInteger(flag, Int::Constant(1)))
    }

    /// Ends the region, from inside a loop. The program then runs these statements, of which the last is a jump.
    pub fn leave(&mut self, statements: Vec<&'a Stmt>) -> Option<()> {
        if self.loops.is_empty() || !self.inlined.is_empty() || !self.indices.is_empty() {
            return None;
        }
        self.operands.ways_out.push(statements);
        self.at_ways_out.push(self.assigned.clone());
        let (group, way) = (Group::ChangedScalar, Int::Constant(self.operands.ways_out.len() as i64));
        let address = Operand::Address(group, self.operands.pass(group, &Path::default()));
        self.emit(Statement::StoreInteger(4, Int::Operand(address), way))?;
        self.emit(Statement::Exit(self.loops.len()))
    }

    fn is_read_on_leaving(&self, id: SymbolId) -> bool {
        let mut found = false;
        for statement in self.operands.ways_out.iter().flatten() {
            statement.expressions(&mut |node| {
                found |= node.any(&|part| matches!(part.kind, NodeKind::Variable(own, _) if own == id))
            });
        }
        found
    }

    /// What this pass has found, for the next.
    pub fn keeping(&self, region: &Range<usize>) -> FxHashMap<Path, Keeping> {
        let uses = &self.operands.uses;
        let keeping = |one: &Use| {
            let meets = |other: &Use| {
                other.path != one.path
                    && (one.is_changed || other.is_changed)
                    && self.symbols.may_share_storage(one.node, other.node)
            };
            let is_always_assigned = one.cache.is_some_and(|cache| {
                self.at_ways_out
                    .iter()
                    .chain([&self.assigned])
                    .all(|assigned| assigned.contains(&cache.variable))
            });
            let Context { source, model, .. } = self.context;
            let is_temporary = one.cache.is_some_and(|cache| !cache.is_needed)
                && matches!(one.path.symbols[..], [id] if !self.is_read_on_leaving(id)
                    && self.context.mentions().is_confined(source, model, id, region));
            let is_apart = !uses.iter().any(meets);
            (
                one.path.clone(),
                Keeping { is_changed: one.is_changed, is_apart, is_always_assigned, is_temporary },
            )
        };
        uses.iter().map(keeping).collect()
    }

    pub fn address_of_scalar(&mut self, path: &Path) -> Poly {
        let is_changed = self.keeping.get(path).is_some_and(|keeping| keeping.is_changed);
        let group = if is_changed { Group::ChangedScalar } else { Group::Scalar };
        Operand::Address(group, self.operands.pass(group, path)).into()
    }

    /// The plan, between the loads and the stores of the scalars that it keeps.
    pub fn finish(mut self) -> Option<(Region, Operands<'a>)> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let cached: Vec<_> = self
            .operands
            .uses
            .iter()
            .filter_map(|one| Some((one.path.clone(), one.ty.kind()?, one.is_changed, one.cache?)))
            .collect();
        for (path, bytes, is_changed, cache) in cached {
            if self.keeping.get(&path)?.is_temporary {
                (!cache.is_needed).then_some(())?;
                continue;
            }
            let address = self.address_of_scalar(&path).int();
            let (load, store) = match cache.variable {
                Variable::Interval(x) => (
                    Statement::Set(x, copy_of(Input::Load(Cell::Interval8, address.clone()))),
                    Statement::Store(Cell::Interval8, address, copy_of(Input::Variable(x))),
                ),
                Variable::Integer(k) => (
                    Statement::SetInteger(k, Int::Load(bytes, address.clone().into())),
                    Statement::StoreInteger(bytes, address, Int::Variable(k)),
                ),
            };
            before.extend(cache.is_needed.then_some(load));
            // Another thread may own a variable that this one has not assigned.
            before.extend(cache.flag.map(|flag| Statement::SetInteger(flag, Int::Constant(0))));
            after.extend(match cache.flag {
                Some(flag) => Some(Statement::If(
                    Test::Compare(Order::Ne, Int::Variable(flag), Int::Constant(0)),
                    vec![store],
                    Vec::new(),
                )),
                None => is_changed.then_some(store),
            });
        }
        // The runtime compiles a plan with a loop at its first use.
        if !self.at_ways_out.is_empty() || self.context.options.rewrites == Rewrites::Always {
            self.statements.push(Statement::Exit(0));
            self.statements = vec![Statement::Loop(std::mem::take(&mut self.statements))];
        }
        self.confirm_kinds();
        let fits = self.operands.widest() <= ENTRY_POINTS[ENTRY_POINTS.len() - 1].1;
        let mut statements: Vec<_> = self.requirements.into_iter().map(Statement::Require).collect();
        statements.extend((self.room > 0).then_some(Statement::Room(self.room as usize)));
        statements.extend(before.into_iter().chain(self.statements).chain(after));
        let region = Region { statements };
        (fits && region.to_string().len() <= LONGEST_TEXT).then_some((region, self.operands))
    }

    /// The plan reads, writes and wraps points by their size, which flags or a module may have changed.
    fn confirm_kinds(&mut self) {
        let mut wraps = false;
        walk(&self.statements, 0, &mut |statement, _| {
            statement.parts(&mut |part| {
                wraps |= matches!(part, Part::Address(value) | Part::Integer(value) if value.any(&|part| matches!(part, Int::Wrap(..))));
            })
        });
        let is_sized =
            |one: &&Use| wraps || self.operands.passed.iter().flatten().any(|path| *path == one.path);
        let points = self.operands.uses.iter().filter(is_sized).filter(|one| !one.ty.is_interval());
        let literal = wraps.then(|| (Path::literal("0".into()), self.context.options.kinds.integer));
        let (long, short): (Vec<_>, Vec<_>) = points
            .map(|one| (one.path.clone(), one.ty.kind().unwrap_or(0)))
            .chain(literal)
            .partition(|one| one.1 >= 8);
        for group in [short, long].into_iter().filter(|group| !group.is_empty()) {
            let sum = group.iter().map(|&(_, kind)| i64::from(kind)).sum();
            let given = self.operands.ask(Given::Kinds(group.into_iter().map(|(path, _)| path).collect()));
            self.requirements.push(Test::Compare(Order::Eq, Int::Operand(given), Int::Constant(sum)));
        }
    }
}
