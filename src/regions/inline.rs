//! Procedures of the same file, written out where a region calls them.
//!
//! Such a procedure may assign no INTEGER but its own, so the addresses of its arguments hold all
//! through it. A function may assign nothing but its own, so it may run before the rest of its statement.

use fortival_runtime::plan::region::{Order, Poly, Statement, Test};

use super::arrays::constant_shape;
use super::builder::Open;
use super::operands::Variable;
use super::outline::Item;
use super::values::{Builder, Dimension, Extent, Memory, Place, Term, size_of};
use crate::semantics::storage::{is_section, links};
use crate::semantics::symbols::{Attributes, Meaning, Procedure, ScopeId, ScopeKind, SymbolId};
use crate::semantics::tree::{Argument, Call, Callee, Node, NodeKind, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::Role;
use crate::syntax::ast::{Attribute, AttributeKind, StatementKind as S};

const DEEPEST: usize = 6;

/// Those that change what a dummy or a local variable is.
const UNUSUAL: Attributes = Attributes::POINTER
    .union(Attributes::ALLOCATABLE)
    .union(Attributes::OPTIONAL)
    .union(Attributes::TARGET)
    .union(Attributes::EXTERNAL)
    .union(Attributes::ALIASED)
    .union(Attributes::COMMON)
    .union(Attributes::INITIALIZED)
    .union(Attributes::COARRAY);

impl<'a> Builder<'_, 'a> {
    pub fn is_elemental(&self, node: &Node) -> bool {
        matches!(&node.kind, NodeKind::Call(call) if match call.callee {
            Callee::Procedure(id) => self.symbols[id].elemental,
            _ => false,
        })
    }

    pub fn is_function(&self, scope: ScopeId) -> bool {
        self.symbols[scope].procedure.is_none_or(|id| self.symbols[id].result.is_some())
    }

    /// Whether the statement being read may assign to this variable.
    pub fn may_assign(&self, node: &Node) -> bool {
        let (Some(&scope), Some(root)) =
            (self.inlined.last(), links(node).first().map(|link| &self.symbols[link.symbol]))
        else {
            return true;
        };
        let is_own = root.scope == scope && !root.has(Attributes::DUMMY);
        is_own
            || (node.ty.is_interval()
                && !root.has(Attributes::READ_ONLY)
                && !self.inlined.iter().any(|&scope| self.is_function(scope)))
    }

    /// A CALL statement.
    pub fn call(&mut self, node: &'a Node) -> Option<()> {
        let NodeKind::Call(call) = &node.kind else { return None };
        let Callee::Procedure(id) = call.callee else { return None };
        self.expand(&self.symbols[id], call).map(drop)
    }

    /// The result of a function.
    pub fn inline(&mut self, node: &'a Node) -> Option<Place> {
        let NodeKind::Call(call) = &node.kind else { return None };
        match call.callee {
            Callee::Procedure(id) => self.expand(&self.symbols[id], call)?,
            Callee::StatementFunction(id) => self.statement_function(id, node.ty, &call.arguments),
            _ => None,
        }
    }

    fn statement_function(&mut self, id: SymbolId, ty: Type, arguments: &'a [Argument]) -> Option<Place> {
        let (model, Meaning::StatementFunction(dummies)) = (self.context.model, &self.symbols[id].meaning)
        else {
            return None;
        };
        let scope = &self.symbols[self.symbols[id].scope];
        let definition = |statement: &'a Stmt| match &statement.kind {
            StmtKind::Assign(sides) if matches!(&sides[0].kind, NodeKind::Call(call) if matches!(call.callee, Callee::StatementFunction(own) if own == id)) => {
                Some((statement, &sides[1]))
            }
            _ => None,
        };
        let (statement, value) = model.statements.iter().skip(scope.uses_at).find_map(definition)?;
        // Its dummies share their symbols with variables, which another statement function in it would mean.
        let is_nested = value.any(
            &|part| matches!(&part.kind, NodeKind::Call(call) if !matches!(call.callee, Callee::Standard(_))),
        );
        let actuals = dummies
            .iter()
            .zip(arguments)
            .map(|(&dummy, argument)| Some((dummy, self.actual(dummy, &argument.value, true)?)));
        let actuals: Vec<_> =
            actuals.collect::<Option<_>>().filter(|_| !is_nested && dummies.len() == arguments.len())?;
        let (outer, scope) = (self.without_indices(), self.scope);
        self.bound.extend(actuals);
        self.enter(statement)?;
        let result = self.value_of(value, ty);
        (self.bound, self.scope) = (outer, scope);
        result
    }

    fn value_of(&mut self, value: &'a Node, ty: Type) -> Option<Place> {
        match ty {
            Type::Integer(_) => self.converted(value, ty).map(Place::Integer),
            _ if ty.is_interval() && value.ty == ty => self.term(value).map(Place::Term),
            _ => None,
        }
    }

    /// Emits the body. Gives the result, which a subroutine lacks.
    fn expand(&mut self, procedure: &'a Procedure, call: &'a Call) -> Option<Option<Place>> {
        let (scope, is_function) = (procedure.scope, procedure.result.is_some());
        let body = self.body_of(procedure)?;
        let mut given: Vec<_> =
            call.arguments.iter().map(|one| Some((one.dummy?, &one.value))).collect::<Option<_>>()?;
        if let Some(object) = &call.object {
            // The binding of a polymorphic object may be another procedure.
            let is_exact = !self.symbols.attributes_along(object).contains(Attributes::POLYMORPHIC);
            let passed =
                procedure.dummies.iter().flatten().find(|&&dummy| given.iter().all(|one| one.0 != dummy));
            given.push((*passed.filter(|_| is_exact)?, object));
        }
        if given.len() != procedure.dummies.len() {
            return None;
        }
        let (objects, others): (Vec<_>, Vec<_>) =
            given.into_iter().partition(|(_, value)| matches!(value.ty, Type::Derived(_)));
        let actual = |(dummy, value)| Some((dummy, self.actual(dummy, value, is_function)?));
        let mut actuals: Vec<_> = others.into_iter().map(actual).collect::<Option<_>>()?;
        objects.iter().all(|&(dummy, value)| self.takes_object(dummy, value)).then_some(())?;
        let (outer, caller) = (self.without_indices(), std::mem::replace(&mut self.scope, scope));
        self.objects.extend(objects.iter().copied());
        self.inlined.push(scope);
        // The bounds of arrays may name the scalars.
        actuals.sort_by_key(|&(dummy, _)| self.symbols[dummy].rank != Some(0));
        let mut is_elementwise = false;
        for (dummy, actual) in actuals {
            let is_array = matches!(&actual, Place::Term(term) if term.is_array());
            is_elementwise |= is_array;
            let place = if self.symbols[dummy].rank == Some(0) {
                actual
            } else {
                Place::Memory(self.associate(dummy, actual)?)
            };
            self.bound.insert(dummy, place);
        }
        let actions: Vec<_> = body.iter().filter(|item| !matches!(item, Item::Nothing)).collect();
        let actions = if let [rest @ .., Item::Return(_)] = &actions[..] { rest } else { &actions };
        let result = match (procedure.result, actions) {
            (Some(result), [Item::Action(statement @ Stmt { kind: StmtKind::Assign(sides), .. })])
                if matches!(&sides[0].kind, NodeKind::Variable(id, parts) if *id == result && parts.is_empty())
                    && sides[0].rank == Some(0)
                    && !matches!(sides[0].ty, Type::Logical(_) | Type::Real(_))
                    && !self.symbols[result].has(UNUSUAL) =>
            {
                self.enter(statement)?;
                Some(self.value_of(&sides[1], sides[0].ty)?)
            }
            _ if is_elementwise => return None,
            (result, _) => {
                let place = match result {
                    Some(result) => Some(self.local(result)?),
                    None => None,
                };
                self.run(actions)?;
                if let Some(Place::Variable(variable)) = place {
                    self.assigned.insert(variable);
                }
                place
            }
        };
        self.inlined.pop();
        objects.iter().for_each(|(dummy, _)| _ = self.objects.remove(dummy));
        (self.bound, self.scope) = (outer, caller);
        Some(result)
    }

    fn run(&mut self, body: &[&Item<'a>]) -> Option<()> {
        if !body.iter().any(|item| item.any(&|item| matches!(item, Item::Return(_)))) {
            // Its EXITs have their own loops, and so need no mark of where it begins.
            return body.iter().try_for_each(|item| self.item(item));
        }
        self.loops.push(Open { name: None, end_label: None });
        let (mut statements, _) = self.block(|this| body.iter().try_for_each(|item| this.item(item)))?;
        self.loops.pop();
        statements.push(Statement::Exit(0));
        self.emit(Statement::Loop(statements))
    }

    /// `None` unless a call of it certainly runs these statements, on fresh variables.
    fn body_of(&self, procedure: &'a Procedure) -> Option<Vec<Item<'a>>> {
        let (context, symbols, scope) = (self.context, self.symbols, &self.symbols[procedure.scope]);
        let header = context.syntax.statements.get(scope.uses_at.checked_sub(1)?)?;
        let is_here = context.model.statements[scope.uses_at - 1].scope == procedure.scope
            && matches!(&header.kind, S::Procedure(header) if header.name.text == procedure.name);
        // A pointer or a dummy with this procedure's interface may be any other.
        let likes = || {
            let named = symbols.symbols().filter(|(_, symbol)| {
                symbol.has(Attributes::POINTER | Attributes::DUMMY)
                    || symbols[symbol.scope].kind != ScopeKind::Components
            });
            named
                .filter_map(|(id, symbol)| {
                    matches!(symbol.meaning, Meaning::Like(..)).then(|| symbols.interface(id))?
                })
                .map(|id| symbols[id].name.as_str())
                .collect()
        };
        // A subroutine could change the original of a copy.
        let is_known = |attribute: &Attribute| {
            attribute.kind != AttributeKind::Other
                && (attribute.kind != AttributeKind::Value || procedure.result.is_some())
        };
        let is_plain = |index: usize| match &context.syntax.statements[index].kind {
            S::Declaration(declaration) => declaration.attributes.iter().all(is_known),
            S::Attribute(attribute, _) => is_known(attribute),
            S::Use(_) | S::ImplicitNone(_) | S::Implicit(_) | S::Parameter(_) => true,
            _ => false,
        };
        let is_fit = is_here
            && scope.kind == ScopeKind::Procedure
            && !context.interface_names.get_or_init(likes).contains(procedure.name.as_str())
            && self.inlined.len() < DEEPEST
            && !self.inlined.contains(&procedure.scope)
            && symbols.parents(self.home).all(|outer| outer != procedure.scope)
            && (scope.uses_at..scope.declarations_at)
                .all(|index| is_plain(index) && context.source.statements[index].role == Role::Code);
        is_fit.then(|| context.body_from(scope.declarations_at))?
    }

    /// Whether each component of the dummy may be read as that of the actual argument.
    fn takes_object(&self, id: SymbolId, value: &Node) -> bool {
        let dummy = &self.symbols[id];
        is_section(value)
            && (dummy.rank, value.rank) == (Some(0), Some(0))
            && self.symbols.type_of(id) == value.ty
            && !dummy.has(UNUSUAL)
            && dummy.meaning == Meaning::Data
            && self.indices.is_empty()
            && self.symbols.is_steady(self.scope, value)
            // On entry, one with INTENT(OUT) is finalised and initialised.
            && !self.declarations(id).any(|(_, attributes, _)| attributes.iter().any(|one| one.kind == AttributeKind::IntentOut))
    }

    /// What an actual argument gives its dummy, in the caller's scope.
    fn actual(&mut self, id: SymbolId, value: &'a Node, is_function: bool) -> Option<Place> {
        let (dummy, ty) = (&self.symbols[id], self.symbols.type_of(id));
        if ty != value.ty || dummy.has(UNUSUAL) || dummy.meaning != Meaning::Data || size_of(ty).is_none() {
            return None;
        }
        let is_variable = matches!(value.kind, NodeKind::Variable(..));
        match (dummy.rank?, ty) {
            (0, Type::Integer(_)) => self.wrapped(value).map(Place::Integer),
            (0, Type::Interval(_) | Type::ComplexInterval(_))
                if is_function || dummy.has(Attributes::READ_ONLY) || !is_variable =>
            {
                let term = self.term(value)?;
                // A subroutine may change the variable through another dummy.
                let may_stay = term.is_array()
                    || (is_function && (term.parts().is_empty() || matches!(term, Term::Pair(_))));
                Some(Place::Term(if may_stay { term } else { self.held(term)? }))
                    .filter(|_| is_function || value.rank == Some(0))
            }
            (0, _) => self.place(value).filter(|_| value.rank == Some(0) && is_variable),
            // An element stands for the rest of its array, if that lies side by side.
            _ if is_variable => {
                let last = &self.symbols[links(value).last()?.symbol];
                let is_sequence = last.rank != Some(0)
                    && (!last.has(Attributes::OPEN_SHAPE | Attributes::ASSOCIATED)
                        || last.has(Attributes::ALLOCATABLE));
                self.place(value).filter(|_| value.rank != Some(0) || is_sequence)
            }
            (_, Type::Interval(_)) => {
                let term = self.term(value).filter(|term| constant_shape(term).is_some())?;
                self.stored(ty, term).map(Place::Memory)
            }
            _ => None,
        }
    }

    /// The dummy array that takes `actual`.
    fn associate(&mut self, id: SymbolId, actual: Place) -> Option<Memory> {
        let (Place::Memory(actual), size) = (actual, size_of(self.symbols.type_of(id))?) else { return None };
        let declared = self.declared_bounds(id)?;
        let mut shape = Vec::new();
        for (lower, upper) in declared {
            let lower = lower.map_or(Some(1.into()), |lower| self.integer(lower))?;
            let upper = upper.map_or(Some(None), |upper| self.integer(upper).map(Some))?;
            shape.push((lower.clone(), upper.map_or(Extent::Open, |upper| Extent::Known(upper - lower + 1))));
        }
        if self.symbols[id].has(Attributes::OPEN_SHAPE) {
            let dimensions = actual
                .dimensions
                .iter()
                .zip(&shape)
                .map(|(dimension, (lower, _))| Dimension { lower: lower.clone(), ..dimension.clone() });
            return (shape.len() == actual.dimensions.len())
                .then(|| Memory { dimensions: dimensions.collect(), ..actual.clone() });
        }
        // The compiler would copy an array whose elements do not lie side by side.
        let mut stride = Poly::from(size);
        for (at, dimension) in actual.dimensions.iter().enumerate() {
            if dimension.stride != stride {
                let is_fixed = self.stays(&stride)
                    && self.stays(&dimension.stride)
                    && dimension.stride.constant().and(stride.constant()).is_none();
                let test = Test::Compare(Order::Eq, dimension.stride.int(), stride.int());
                is_fixed.then(|| self.require(test))?;
            }
            if at + 1 < actual.dimensions.len() {
                stride = stride * self.extent(dimension)?;
            }
        }
        Some(Memory { dimensions: self.contiguous(size, shape)?, ..actual })
    }

    /// A variable of the procedure that is being inlined, at its first mention.
    pub fn local(&mut self, id: SymbolId) -> Option<Place> {
        let (symbol, ty, options) = (&self.symbols[id], self.symbols.type_of(id), self.context.options);
        if symbol.has(UNUSUAL | Attributes::DUMMY | Attributes::PARAMETER)
            || self.inlined.last() != Some(&symbol.scope)
        {
            return None;
        }
        let place = match (symbol.rank?, ty) {
            (0, Type::Interval(_)) => Place::Variable(Variable::Interval(self.new_interval())),
            (0, Type::Integer(_) | Type::Logical(_)) => {
                Place::Variable(Variable::Integer(self.new_integer()))
            }
            // Nothing checks that it is assigned before it is read.
            (rank, _)
                if self.symbols.is_pure(symbol.scope)
                    || symbol.has(Attributes::RESULT)
                    || (options.compiles && options.has_fresh_locals) =>
            {
                let mut shape = Vec::new();
                for (lower, upper) in if rank == 0 { Vec::new() } else { self.declared_bounds(id)? } {
                    let lower =
                        lower.map_or(Some(1.into()), |lower| self.integer(lower)).filter(Poly::is_fixed)?;
                    shape.push((lower.clone(), self.integer(upper?)? - lower + 1));
                }
                Place::Memory(self.new_array(ty, shape)?)
            }
            _ => return None,
        };
        self.bound.insert(id, place.clone());
        Some(place)
    }
}
