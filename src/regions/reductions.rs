//! Reductions of vectors, with the bits that the runtime gives them.

use fortival_runtime::plan::region::{Arithmetic, Cell, Do, Int, Order, Poly, SHORT_SUM, Statement, Test};
use fortival_runtime::{Interval, Kind};

use super::arrays::{UNROLLED, has_vector_function};
use super::operands::Variable;
use super::values::{Builder, Term, element};
use crate::options::Rewrites;
use crate::semantics::tree::{Argument, Node};
use crate::semantics::types::Type;

const STRANDS: i64 = SHORT_SUM as i64;

impl<'a> Builder<'_, 'a> {
    pub fn reduction(&mut self, name: &str, node: &Node, arguments: &'a [Argument]) -> Option<Term> {
        let is_fit = arguments.len() == 1 + usize::from(name == "dot_product")
            && node.ty == Type::Interval(Kind::Double)
            && arguments.iter().all(|argument| argument.value.rank == Some(1));
        let vector = |argument: &'a Argument| self.term(Some(&argument.value).filter(|_| is_fit)?);
        let vectors: Vec<_> = arguments.iter().map(vector).collect::<Option<_>>()?;
        let terms = if vectors.len() == 1 { vectors[0].clone() } else { Term::of("mul", vectors.clone())? };
        let (terms, total) = (self.with_scalars_held(terms)?, self.new_interval());
        let length = self.shape(&terms)?.pop()?;
        self.require_shape(std::slice::from_ref(&length), &terms)?;
        let is_short = length.constant().is_some_and(|length| length <= STRANDS);
        let prefers_blocks = self.context.options.rewrites == Rewrites::Auto
            && !is_short
            && arguments.iter().any(|argument| has_vector_function(&argument.value));
        match name {
            _ if prefers_blocks => return None,
            "product" => self.fold(total, "mul", Interval::ONE, &terms, &length)?,
            "sum" | "dot_product" if is_short => self.fold(total, "add", Interval::ZERO, &terms, &length)?,
            "sum" | "dot_product" => {
                let (short, _) =
                    self.block(|this| this.fold(total, "add", Interval::ZERO, &terms, &length))?;
                let (long, _) = self.block(|this| this.long_sum(total, &vectors, &terms, &length))?;
                self.emit(Statement::If(
                    Test::Compare(Order::Le, length.int(), Int::Constant(STRANDS)),
                    short,
                    long,
                ))?;
            }
            _ => return None,
        }
        self.assigned.insert(Variable::Interval(total));
        Some(Term::Variable(total))
    }

    /// Takes the terms in order.
    pub fn fold(
        &mut self,
        total: usize,
        operation: &str,
        start: Interval,
        terms: &Term,
        length: &Poly,
    ) -> Option<()> {
        let (start, next) = (
            self.formula(&Term::Constant(start), &[])?,
            Term::of(operation, vec![Term::Variable(total), terms.clone()])?,
        );
        self.emit(Statement::Set(total, start))?;
        let step = &mut |this: &mut Self, offsets: &[Poly]| {
            let formula = this.formula(&next, offsets)?;
            this.emit(Statement::Set(total, formula))
        };
        match length.constant().filter(|&length| length <= UNROLLED) {
            Some(length) => (0..length).try_for_each(|offset| step(self, &[offset.into()])),
            None => self.for_each(std::slice::from_ref(length), Vec::new(), step),
        }
    }

    /// Arrays go to the runtime's own sum. The terms of an expression are dealt out to running sums, as there.
    fn long_sum(&mut self, total: usize, vectors: &[Term], terms: &Term, length: &Poly) -> Option<()> {
        let described = |vector: &Term| match vector {
            Term::Memory(Cell::Interval8, array) => {
                Some([array.address.int(), array.dimensions.first()?.stride.int()])
            }
            _ => None,
        };
        if let Some(arrays) = vectors.iter().map(described).collect::<Option<Vec<_>>>() {
            return self.emit(Statement::Reduce(total, [arrays.concat(), vec![length.int()]].concat()));
        }
        let sums = self.new_array(Type::Interval(Kind::Double), vec![(1.into(), STRANDS.into())])?;
        self.assign_array(Cell::Interval8, &sums, Term::Constant(Interval::ZERO), false)?;
        let variable = self.new_integer();
        let first = Poly::from(Int::Variable(variable));
        let count = (length.clone() - first.clone()).apply(Arithmetic::Min, STRANDS.into());
        let (body, _) = self.block(|this| {
            this.for_each(&[count], Vec::new(), &mut |this, offsets| {
                let (term, formula) =
                    (this.new_interval(), this.formula(terms, &[first.clone() + offsets[0].clone()])?);
                this.emit(Statement::Set(term, formula))?;
                let next =
                    Term::of("add", vec![Term::Memory(Cell::Interval8, sums.clone()), Term::Variable(term)])?;
                let formula = this.formula(&next, offsets)?;
                this.emit(Statement::Store(Cell::Interval8, element(&sums, offsets)?, formula))
            })
        })?;
        let (start, end, step) = (Int::Constant(0), (length.clone() - 1).int(), Int::Constant(STRANDS));
        self.emit(Statement::Do(Do { variable, start, end, step, is_independent: false, body }))?;
        self.fold(total, "add", Interval::ZERO, &Term::Memory(Cell::Interval8, sums), &STRANDS.into())
    }
}
