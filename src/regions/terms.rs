//! Interval expressions, of any rank, with their variables found.

use fortival_runtime::plan::region::{Cell, Formula, Input, Poly, Statement, is_inline};
use fortival_runtime::plan::{Apply, Id, Node as Step};
use fortival_runtime::table::{self, Entry, Type as Slot};
use fortival_runtime::{Interval, Kind};

use super::complex::is_complex_row;
use super::operands::Variable;
use super::values::{Builder, Memory, Place, Term, cell, element};
use crate::semantics::tree::{Callee, Node, NodeKind, Routine, keyed};
use crate::semantics::types::Type;

/// The most operations in one expression.
const LONGEST: usize = 200;

impl<'a> Builder<'_, 'a> {
    /// An interval or a relation. What it needs first is emitted.
    pub fn term(&mut self, node: &'a Node) -> Option<Term> {
        let term = match &node.kind {
            NodeKind::Interval(x) => Term::Constant(*x),
            NodeKind::Paren(inner) => self.term(inner)?,
            NodeKind::Runtime(Routine::FromTwin | Routine::ToTwin, arguments) => {
                self.term(&arguments[0].value)?
            }
            NodeKind::Variable(..) => self.place(node).and_then(|place| self.term_at(place, node.ty))?,
            NodeKind::Convert(inner) if inner.ty == node.ty => self.term(inner)?,
            NodeKind::Convert(inner) if node.ty.is_complex() || inner.ty.is_complex() => return None,
            NodeKind::Runtime(Routine::ToComplex, arguments)
                if node.ty == Type::ComplexInterval(Kind::Double) =>
            {
                self.term(&arguments[0].value)?.made_complex()?
            }
            NodeKind::Convert(inner) => self.number(inner)?.of_kind(node.ty),
            NodeKind::Operation(..) if self.is_watched(node) => return None,
            NodeKind::Operation(entry, operands) if is_complex_row(entry) => {
                self.complex_operation(entry, operands)?
            }
            NodeKind::Operation(entry, operands) => self.operation(entry, operands)?.of_kind(node.ty),
            NodeKind::Array(_, items) if items.iter().all(|item| item.rank == Some(0)) => {
                Term::List(items.iter().map(|item| self.term(item)).collect::<Option<_>>()?)
            }
            NodeKind::Runtime(Routine::Reduction("matmul"), arguments) => self.matmul(node, arguments)?,
            NodeKind::Call(call) if matches!(call.callee, Callee::Standard(standard) if standard.name == "merge") =>
            {
                let variable = self.symbols.unseen_in(self.scope).is_none().then(|| self.new_interval())?;
                self.merged(&call.arguments, &|this, value| {
                    let term = this.term(value).filter(|term| !term.is_array())?;
                    Some(Statement::Set(variable, this.formula(&term, &[])?))
                })?;
                self.assigned.insert(Variable::Interval(variable));
                Term::Variable(variable)
            }
            NodeKind::Runtime(Routine::Reduction(name), arguments) => {
                self.reduction(name, node, arguments)?
            }
            NodeKind::Call(_) => self.inline(node).and_then(|place| self.term_at(place, node.ty))?,
            _ => return None,
        };
        Some(term).filter(|term| term.size() <= LONGEST && term.is_complex() == node.ty.is_complex())
    }

    pub fn is_watched(&self, node: &Node) -> bool {
        node.operation().is_some_and(|(name, _)| self.context.model.watches.contains_key(&(node.span, name)))
    }

    pub fn term_at(&mut self, place: Place, ty: Type) -> Option<Term> {
        match place {
            Place::Variable(variable @ Variable::Interval(number)) => {
                self.note_read(variable).map(|()| Term::Variable(number))
            }
            Place::Term(term) => Some(term),
            Place::Memory(memory) if ty.is_complex() => cell(ty).map(|_| Term::complex_at(memory)),
            Place::Memory(memory) => Some(Term::Memory(cell(ty)?, memory)),
            Place::Variable(Variable::Integer(_)) | Place::Integer(_) => None,
        }
    }

    /// What converts to an interval, with no REAL arithmetic on the way.
    pub fn number(&mut self, node: &'a Node) -> Option<Term> {
        let whole = match (&node.without_parens().kind, node.ty) {
            (_, Type::Integer(_)) => node,
            (_, Type::Interval(_)) | (NodeKind::Variable(..), Type::Real(_)) => return self.term(node),
            (NodeKind::Operation(..), Type::Real(_)) => return self.point(node),
            // A REAL(8) holds any shorter INTEGER.
            (NodeKind::Call(call), Type::Real(Some(8)))
                if matches!(call.callee, Callee::Standard(standard) if matches!(standard.name, "real" | "dble"))
                    && self.symbols.unseen_in(self.scope).is_none() =>
            {
                keyed(&call.arguments, "a").filter(|whole| matches!(whole.ty, Type::Integer(Some(..=4))))?
            }
            _ => return None,
        };
        let value = self.wrapped(whole)?;
        Some(value.constant().map_or(Term::Integer(value), |n| Term::Constant(Interval::from_i64(n))))
    }

    fn operation(&mut self, entry: &'static Entry, operands: &'a [Node]) -> Option<Term> {
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        let (name, terms, integer) = match entry.params[operands.len() - 1].ty {
            _ if entry.name == "in" && matches!(first.ty, Type::Integer(_)) => {
                ("encloses", vec![self.number(first)?, self.term(last)?], None)
            }
            _ if entry.name == "sp" => ("sb", vec![self.term(last)?, self.term(first)?], None),
            Slot::Integer if let Some(n) = last.literal_integer() => {
                (entry.name, vec![self.term(first)?], Some(n))
            }
            // A whole REAL exponent acts as an INTEGER one does.
            Slot::Integer if entry.name == "pown" && last.ty.kind() < Some(8) => {
                ("powr", vec![self.term(first)?, self.number(last)?], None)
            }
            _ if operands.iter().all(|operand| operand.ty.is_interval()) => {
                (entry.name, operands.iter().map(|operand| self.term(operand)).collect::<Option<_>>()?, None)
            }
            _ => return None,
        };
        let entry = table::find(name)?;
        Apply::new(entry, &vec![0; terms.len()], integer)?;
        // The runtime's code is faster with a constant that has its sign.
        Some(match (name, &terms[..]) {
            ("neg", [Term::Constant(x)]) => Term::Constant(x.neg()),
            _ => Term::Apply(entry, terms, integer),
        })
    }

    /// The value that a scalar has now, whatever is stored later.
    pub fn held(&mut self, term: Term) -> Option<Term> {
        if matches!(term, Term::Constant(_)) {
            return Some(term);
        }
        if term.is_complex() {
            let [re, im] = self.split(&term, &[])?.try_into().ok()?;
            // The results of an operation are in variables of their own.
            let held =
                |part: Term| if matches!(term, Term::Complex(..)) { Some(part) } else { self.held(part) };
            let [re, im] = [re, im].map(held);
            return Some(Term::Pair([re?, im?].into()));
        }
        self.variable_with(&term).map(Term::Variable)
    }

    pub fn variable_with(&mut self, term: &Term) -> Option<usize> {
        let (variable, formula) = (self.new_interval(), self.formula(term, &[])?);
        self.assigned.insert(Variable::Interval(variable));
        self.emit(Statement::Set(variable, formula)).map(|()| variable)
    }

    /// The element that is so far from the first along each dimension.
    pub fn formula(&mut self, term: &Term, offsets: &[Poly]) -> Option<Formula> {
        let mut formula = Formula::default();
        self.add(&mut formula, term, offsets)?;
        self.count_operations(&formula, 0);
        Some(formula)
    }

    pub fn count_operations(&mut self, formula: &Formula, more: usize) {
        let operations =
            more + formula.graph.nodes.iter().filter(|step| matches!(step, Step::Apply(_))).count();
        self.size += operations;
        if self.loops.iter().any(|open| open.name.is_some()) {
            self.gain += 1000 * operations;
        } else {
            self.gain += operations;
            self.calls += formula
                .graph
                .nodes
                .iter()
                .filter(|step| matches!(step, Step::Apply(apply) if !is_inline(apply)))
                .count();
        }
    }

    /// The statements that store an element. If `is_held`, they read only variables of their own.
    pub fn stores(
        &mut self,
        cell: Cell,
        target: &Memory,
        value: &Term,
        offsets: &[Poly],
        is_held: bool,
    ) -> Option<Vec<Statement>> {
        let mut stores = Vec::new();
        for (part, place) in self.split(value, offsets)?.iter().zip(0..) {
            let mut formula = self.formula(part, offsets)?;
            if is_held {
                let variable = self.new_interval();
                self.emit(Statement::Set(variable, formula))?;
                formula = self.formula(&Term::Variable(variable), &[])?;
            }
            let target = Memory { address: target.address.clone() + 16 * place, ..target.clone() };
            stores.push(Statement::Store(cell, element(&target, offsets)?, formula));
        }
        Some(stores)
    }

    pub fn add(&mut self, formula: &mut Formula, term: &Term, offsets: &[Poly]) -> Option<Id> {
        let mut input = |input: Input| {
            formula.inputs.push(input);
            Step::Input(formula.inputs.len() - 1)
        };
        let step = match term {
            Term::Constant(x) => Step::Constant(*x),
            Term::Variable(number) => input(Input::Variable(*number)),
            Term::Integer(value) => input(Input::Integer(value.int())),
            Term::Memory(cell, memory) => input(Input::Load(*cell, element(memory, offsets)?)),
            Term::List(items) => {
                return self.add(
                    formula,
                    items.get(usize::try_from(offsets.first()?.constant()?).ok()?)?,
                    &[],
                );
            }
            Term::Pair(_) => return None,
            Term::Complex(..) => {
                let [value] = self.split(term, offsets)?.try_into().ok()?;
                return self.add(formula, &value, offsets);
            }
            Term::Narrow(wide) => Step::Narrow(self.add(formula, wide, offsets)?),
            Term::Apply(entry, terms, integer) => {
                let arguments: Vec<_> =
                    terms.iter().map(|term| self.add(formula, term, offsets)).collect::<Option<_>>()?;
                Step::Apply(Apply::new(entry, &arguments, *integer)?)
            }
        };
        Some(formula.graph.push(step))
    }
}
