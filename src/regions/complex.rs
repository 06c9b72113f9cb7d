//! Complex intervals of kind 8. A plan holds one as its two parts, and has a statement for each operation.

use fortival_runtime::plan::region::{Cell, Complex, Formula, Poly, Statement};
use fortival_runtime::table::{self, Entry};
use fortival_runtime::{Interval, Kind};

use super::operands::Variable;
use super::values::{Builder, Memory, Term};
use crate::semantics::tree::Node;
use crate::semantics::types::Type;

/// What a complex operation counts for, in real ones.
const WEIGHT: usize = 4;

pub fn is_complex_row(entry: &'static Entry) -> bool {
    table::find_complex(entry.name).is_some_and(|row| std::ptr::eq(row, entry))
}

impl Term {
    pub fn complex_at(memory: Memory) -> Self {
        let im = Memory { address: memory.address.clone() + 16, ..memory.clone() };
        Self::Pair([memory, im].map(|part| Self::Memory(Cell::Interval8, part)).into())
    }

    pub fn made_complex(self) -> Option<Self> {
        Some(match self {
            Self::Constant(x) if !x.is_empty() => Self::Pair([self, Self::Constant(Interval::ZERO)].into()),
            _ => Self::Complex(table::find_complex("cmplx")?, vec![self, Self::Constant(Interval::ZERO)]),
        })
    }
}

impl<'a> Builder<'_, 'a> {
    pub fn complex_operation(&mut self, entry: &'static Entry, operands: &'a [Node]) -> Option<Term> {
        let operand = |node: &'a Node| match node.ty {
            Type::Interval(Kind::Double) | Type::ComplexInterval(Kind::Double) => self.term(node),
            // A double holds it.
            Type::Integer(Some(..=4)) => self.number(node),
            _ => None,
        };
        let terms = operands.iter().map(operand).collect::<Option<_>>()?;
        Complex::widths(entry).map(|_| Term::Complex(entry, terms))
    }

    /// The real terms for the parts of an element, or itself if it is real. Its operations are emitted.
    pub fn split(&mut self, term: &Term, offsets: &[Poly]) -> Option<Vec<Term>> {
        match term {
            Term::Pair(parts) => Some(parts.to_vec()),
            Term::List(items) if term.is_complex() => {
                self.split(items.get(usize::try_from(offsets.first()?.constant()?).ok()?)?, &[])
            }
            Term::Complex(entry, terms) => {
                let parts =
                    terms.iter().map(|term| self.split(term, offsets)).collect::<Option<Vec<_>>>()?.concat();
                let mut arguments = Formula::default();
                let roots = parts
                    .iter()
                    .map(|part| self.add(&mut arguments, part, offsets))
                    .collect::<Option<_>>()?;
                let results: Vec<_> = (0..Complex::widths(entry)?.1).map(|_| self.new_interval()).collect();
                self.assigned.extend(results.iter().map(|&number| Variable::Interval(number)));
                self.count_operations(&arguments, WEIGHT);
                let terms = results.iter().map(|&number| Term::Variable(number)).collect();
                self.emit(Statement::Complex(Complex { entry, arguments, roots, results })).map(|()| terms)
            }
            _ => Some(vec![term.clone()]),
        }
    }
}
