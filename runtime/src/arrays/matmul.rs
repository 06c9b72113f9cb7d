//! MATMUL. It signals nothing.

use std::mem;
use std::ops::Range;

use super::{dot_product, mid_radius};
use crate::backend::vector::{BLOCK, Block};
use crate::env::Env;
use crate::ops::arithmetic::{add, mul};
use crate::{Interval, backend};

/// With fewer rows, a column does not fill a register.
const FEWEST_ROWS: usize = 4;
/// From this size in every direction, midpoint and radius pay for their conversion.
const LARGE: usize = 32;

/// An m by k and a k by n matrix, each stored by columns.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    pub a: &'a [Interval],
    pub b: &'a [Interval],
    pub m: usize,
    pub k: usize,
    pub n: usize,
}

/// Stores the product of an m by k and a k by n matrix.
///
/// # Panics
///
/// If a slice does not have the length that its shape gives.
pub fn matmul(a: &[Interval], b: &[Interval], [m, k, n]: [usize; 3], product: &mut [Interval]) {
    assert!([a.len(), b.len(), product.len()] == [m * k, k * n, m * n], "the shapes fit the arrays");
    let factors = Factors { a, b, m, k, n };
    if m < FEWEST_ROWS {
        return by_rows(factors, product);
    }
    Env::run(|env| {
        let large = m.min(k).min(n) >= LARGE;
        if large {
            mid_radius::multiply(env, factors, product);
        }
        let mut sums = [Block::default(), Block::default()];
        for start in (0..m).step_by(BLOCK) {
            let rows = start..m.min(start + BLOCK);
            for j in 0..n {
                let part = &mut product[j * m..][rows.clone()];
                if !large || part.iter().any(|x| x.lo.is_nan()) {
                    by_bounds(env, factors, rows.clone(), j, &mut sums, part);
                }
            }
        }
    });
}

fn by_rows(Factors { a, b, m, k, n }: Factors, product: &mut [Interval]) {
    let mut row = Vec::with_capacity(k);
    for i in 0..m {
        row.clear();
        row.extend(a.iter().skip(i).step_by(m));
        for j in 0..n {
            product[j * m + i] = dot_product(&row, &b[j * k..][..k]);
        }
    }
}

/// Part of column `j`, with the bits of the plain triple loop.
fn by_bounds(
    env: &Env,
    Factors { a, b, m, k, .. }: Factors,
    rows: Range<usize>,
    j: usize,
    [sum, next]: &mut [Block; 2],
    part: &mut [Interval],
) {
    let kernels = backend::active().kernels;
    let (mut sum, mut next, mut some_empty) = (sum, next, false);
    sum.fill(rows.len(), |_| Interval::ZERO);
    for (column, y) in a.chunks_exact(m).zip(&b[j * k..][..k]) {
        let (x, y) = (&column[rows.clone()], y.canonical());
        let ordinary = y.lo.is_finite() && y.hi.is_finite() && !some_empty;
        if !(ordinary && kernels.add_scaled(env, sum, x, y, next)) {
            next.fill(x.len(), |i| add(env, sum.get(i), mul(env, x[i].canonical(), y)));
            some_empty = (0..x.len()).any(|i| next.get(i).is_empty());
        }
        mem::swap(&mut sum, &mut next);
    }
    kernels.store(env, sum, part);
}
