//! MATMUL of small arrays whose shapes are constants. At such sizes the runtime adds the terms in order too.

use fortival_runtime::plan::region::{Cell, Poly, SHORT_SUM, Statement};
use fortival_runtime::{Interval, Kind};

use super::arrays::{constant_shape, every_element};
use super::values::{Builder, Memory, Term, element};
use crate::semantics::tree::{Argument, Node, keyed};
use crate::semantics::types::Type;

/// The most elements of a result.
const LARGEST: usize = 16;

/// The vector along one dimension of an array, at that offset along the other if there is one.
fn line(array: &Memory, along: usize, offset: &Poly) -> Term {
    let mut line = array.clone();
    if let [_, _] = array.dimensions[..] {
        line.address = line.address + line.dimensions.remove(1 - along).stride * offset.clone();
    }
    Term::Memory(Cell::Interval8, line)
}

impl<'a> Builder<'_, 'a> {
    pub fn matmul(&mut self, node: &Node, arguments: &'a [Argument]) -> Option<Term> {
        let mut factor = |keyword| {
            let term =
                self.term(keyed(arguments, keyword).filter(|_| node.ty == Type::Interval(Kind::Double))?)?;
            let shape = constant_shape(&term)?;
            Some((
                if let Term::Memory(Cell::Interval8, array) = term {
                    array
                } else {
                    self.stored(node.ty, term)?
                },
                shape,
            ))
        };
        let ((a, left), (b, right)) = (factor("matrix_a")?, factor("matrix_b")?);
        let ((&length, rows), (&other, columns)) = (left.split_last()?, right.split_first()?);
        let shape = [rows, columns].concat();
        let fits = |extent: &i64| (1..=SHORT_SUM as i64).contains(extent);
        let elements =
            (length == other && left.iter().chain(&right).all(fits)).then(|| every_element(&shape));
        let product =
            self.new_array(node.ty, shape.iter().map(|&extent| (1.into(), extent.into())).collect())?;
        let total = self.new_interval();
        for offsets in elements.filter(|elements| elements.len() <= LARGEST)? {
            let terms = Term::of("mul", vec![line(&a, 1, offsets.first()?), line(&b, 0, offsets.last()?)])?;
            self.fold(total, "add", Interval::ZERO, &terms, &length.into())?;
            let formula = self.formula(&Term::Variable(total), &[])?;
            self.emit(Statement::Store(Cell::Interval8, element(&product, &offsets)?, formula))?;
        }
        Some(Term::Memory(Cell::Interval8, product))
    }
}
