//! The operands of a matrix product.

use crate::Interval;

/// An m by k and a k by n matrix, each stored by columns.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    pub a: &'a [Interval],
    pub b: &'a [Interval],
    pub m: usize,
    pub k: usize,
    pub n: usize,
}
