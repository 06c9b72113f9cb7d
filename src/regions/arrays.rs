//! Array assignments and reductions, as loops or written out.

use fortival_runtime::plan::region::{Cell, Do, Int, Order, Poly, Statement, Test};

use super::builder::Open;
use super::values::{Builder, Dimension, Extent, Memory, Term, cell, size_of};
use crate::options::Rewrites;
use crate::semantics::tree::Node;
use crate::semantics::types::Type;

/// So many elements or iterations are written out.
pub const UNROLLED: i64 = 4;

/// Whether an array statement runs faster in the runtime's blocks, which have vector kernels for these.
pub fn has_vector_function(node: &Node) -> bool {
    node.any(&|part| matches!(part.operation(), Some(("exp" | "log" | "sin" | "cos", _))))
}

fn has_list(term: &Term) -> bool {
    matches!(term, Term::List(_)) || term.parts().iter().any(has_list)
}

/// Every list of offsets in a constant shape, in array element order.
pub fn every_element(shape: &[i64]) -> Vec<Vec<Poly>> {
    shape.iter().fold(vec![Vec::new()], |inner, &extent| {
        (0..extent)
            .flat_map(|offset| inner.iter().map(move |list| [list.clone(), vec![offset.into()]].concat()))
            .collect()
    })
}

impl<'a> Builder<'_, 'a> {
    /// The extents of an array. Those that are constants are preferred.
    pub fn shape(&mut self, term: &Term) -> Option<Vec<Poly>> {
        match term {
            Term::List(items) => Some(vec![(items.len() as i64).into()]),
            Term::Memory(_, memory) => {
                memory.dimensions.iter().map(|dimension| self.extent(dimension)).collect()
            }
            _ => {
                let arrays = term.parts().iter().filter(|part| part.is_array());
                let part =
                    arrays.clone().find(|part| constant_shape(part).is_some()).or(arrays.clone().next())?;
                self.shape(part)
            }
        }
    }

    /// Where the shapes in a statement differ, it is left to allocate its target or to report the fault.
    pub fn require_shape(&mut self, shape: &[Poly], term: &Term) -> Option<()> {
        if !matches!(term, Term::List(_) | Term::Memory(..)) {
            return term.parts().iter().try_for_each(|part| self.require_shape(shape, part));
        }
        for (own, extent) in self.shape(term)?.iter().zip(shape).filter(|(own, extent)| own != extent) {
            let difference = own.clone() - extent.clone();
            let may_vanish = self.stays(&difference) && difference.constant().is_none();
            let (a, b) =
                if own.is_fixed() { (own.int(), extent.int()) } else { (difference.int(), Int::Constant(0)) };
            may_vanish.then(|| self.require(Test::Compare(Order::Eq, a, b)))?;
        }
        Some(())
    }

    /// With its scalar parts computed now, as Fortran has them before it stores any element.
    pub fn with_scalars_held(&mut self, term: Term) -> Option<Term> {
        let mut of_all = |terms: Vec<Term>| {
            terms.into_iter().map(|term| self.with_scalars_held(term)).collect::<Option<Vec<_>>>()
        };
        match term {
            Term::Variable(_) => Some(term),
            _ if !term.is_array() => self.held(term),
            Term::Apply(entry, terms, integer) => Some(Term::Apply(entry, of_all(terms)?, integer)),
            Term::Complex(entry, terms) => Some(Term::Complex(entry, of_all(terms)?)),
            Term::Narrow(wide) => Some(Term::Narrow(self.with_scalars_held(*wide)?.into())),
            _ => Some(term),
        }
    }

    /// `may_overlap`: an element of the value may be another element of the target.
    pub fn assign_array(
        &mut self,
        cell: Cell,
        target: &Memory,
        value: Term,
        may_overlap: bool,
    ) -> Option<()> {
        let whole = Term::Memory(cell, target.clone());
        let extents = self.shape(&whole)?;
        self.require_shape(&extents, &value)?;
        let shape = constant_shape(&whole).or_else(|| constant_shape(&value)).filter(|shape| {
            let most = if may_overlap || has_list(&value) { 4 * UNROLLED } else { UNROLLED };
            shape
                .iter()
                .try_fold(1i64, |size, &extent| size.checked_mul(extent.max(1)))
                .is_some_and(|size| size <= most)
        });
        let value = self.with_scalars_held(value)?;
        let Some(shape) = shape else {
            let shape = Some(extents).filter(|_| !may_overlap)?;
            return self.for_each(&shape, Vec::new(), &mut |this, offsets| {
                this.stores(cell, target, &value, offsets, false)?
                    .into_iter()
                    .try_for_each(|store| this.emit(store))
            });
        };
        let mut stores = Vec::new();
        for offsets in every_element(&shape) {
            stores.extend(self.stores(cell, target, &value, &offsets, may_overlap)?);
        }
        stores.into_iter().try_for_each(|store| self.emit(store))
    }

    /// Loops over a shape, the first dimension innermost. `outer` are the offsets along the dimensions after it.
    pub fn for_each(
        &mut self,
        shape: &[Poly],
        outer: Vec<Poly>,
        body: &mut dyn FnMut(&mut Self, &[Poly]) -> Option<()>,
    ) -> Option<()> {
        let Some((extent, inner)) = shape.split_last() else { return body(self, &outer) };
        let variable = self.new_integer();
        self.loops.push(Open { name: Some(String::new()), end_label: None });
        let offsets = [vec![Int::Variable(variable).into()], outer].concat();
        let (body, _) = self.block(|this| this.for_each(inner, offsets, body))?;
        self.loops.pop();
        let (start, end, step) = (Int::Constant(0), (extent.clone() - 1).int(), Int::Constant(1));
        self.emit(Statement::Do(Do { variable, start, end, step, is_independent: true, body }))
    }

    /// An array of the plan's own.
    pub fn new_array(&mut self, ty: Type, shape: Vec<(Poly, Poly)>) -> Option<Memory> {
        let size = size_of(ty)?;
        let bytes =
            shape.iter().try_fold(size, |bytes, (_, extent)| bytes.checked_mul(extent.constant()?.max(0)))?;
        let dimensions = self.contiguous(
            size,
            shape.into_iter().map(|(lower, extent)| (lower, Extent::Known(extent))).collect(),
        )?;
        Some(Memory { address: self.new_room(bytes)?, dimensions, owner: None })
    }

    /// An array expression, computed into the plan's own room.
    pub fn stored(&mut self, ty: Type, value: Term) -> Option<Memory> {
        let shape = constant_shape(&value)?.into_iter().map(|extent| (1.into(), extent.into())).collect();
        let array = self.new_array(ty, shape)?;
        self.assign_array(cell(ty)?, &array, value, false).map(|()| array)
    }

    /// Whether the runtime's blocks are the better way for an array statement of this shape.
    pub fn prefers_blocks(&self, value: &Node, target: &Memory) -> bool {
        let is_short = |dimension: &Dimension| matches!(&dimension.extent, Extent::Known(extent) if extent.constant().is_some_and(|n| n <= UNROLLED));
        self.context.options.rewrites == Rewrites::Auto
            && has_vector_function(value)
            && !target.dimensions.iter().all(is_short)
    }
}

pub fn constant_shape(term: &Term) -> Option<Vec<i64>> {
    let constant = |dimension: &Dimension| {
        if let Extent::Known(extent) = &dimension.extent { extent.constant() } else { None }
    };
    match term {
        Term::List(items) => Some(vec![items.len() as i64]),
        Term::Memory(_, memory) if term.is_array() => memory.dimensions.iter().map(constant).collect(),
        _ => term.parts().iter().find_map(constant_shape),
    }
}
