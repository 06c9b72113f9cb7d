//! MATMUL. It signals nothing.

use std::mem;
use std::ops::Range;

use super::factors::Factors;
use super::{dot_product, mid_radius};
use crate::backend::vector::{BLOCK, Block};
use crate::env::Env;
use crate::ops::arithmetic::{add, mul};
use crate::{Interval, backend};

/// With fewer rows, a column does not fill a register.
const FEWEST_ROWS: usize = 4;
/// From this size in every direction, midpoint and radius pay for their conversion.
const LARGE: usize = 32;
/// With one element in this many to compute again, or fewer, gathering them beats taking their neighbours too.
const SPARSE: usize = 4;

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
        let mut has_stragglers = false;
        for start in (0..m).step_by(BLOCK) {
            let rows = start..m.min(start + BLOCK);
            for j in 0..n {
                let part = &mut product[j * m..][rows.clone()];
                let unsettled =
                    if large { part.iter().filter(|x| x.lo.is_nan()).count() } else { part.len() };
                if unsettled * SPARSE > part.len() {
                    by_bounds(env, factors, &mut Rows::Run(rows.clone()), j, &mut sums, part);
                } else {
                    has_stragglers |= unsettled > 0;
                }
            }
        }
        if has_stragglers {
            settle_stragglers(env, factors, &mut sums, product);
        }
    });
}

/// Computes the scattered unsettled elements of each column together.
fn settle_stragglers(env: &Env, factors: Factors, sums: &mut [Block; 2], product: &mut [Interval]) {
    let (mut gathered, mut results) = ([Interval::ZERO; BLOCK], [Interval::ZERO; BLOCK]);
    for (j, column) in product.chunks_exact_mut(factors.m).enumerate() {
        let unsettled: Vec<_> = (0..factors.m).filter(|&i| column[i].lo.is_nan()).collect();
        for rows in unsettled.chunks(BLOCK) {
            let results = &mut results[..rows.len()];
            by_bounds(env, factors, &mut Rows::Picked(rows, &mut gathered[..rows.len()]), j, sums, results);
            rows.iter().zip(results).for_each(|(&i, result)| column[i] = *result);
        }
    }
}

/// At most a block of rows.
enum Rows<'a> {
    Run(Range<usize>),
    /// With room to gather their elements.
    Picked(&'a [usize], &'a mut [Interval]),
}

impl Rows<'_> {
    #[inline]
    fn of<'a>(&'a mut self, column: &'a [Interval]) -> &'a [Interval] {
        match self {
            Self::Run(rows) => &column[rows.clone()],
            Self::Picked(rows, room) => {
                room.iter_mut().zip(*rows).for_each(|(place, &i)| *place = column[i]);
                room
            }
        }
    }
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
    rows: &mut Rows,
    j: usize,
    [sum, next]: &mut [Block; 2],
    part: &mut [Interval],
) {
    let kernels = backend::active().kernels;
    let (mut sum, mut next, mut some_empty) = (sum, next, false);
    sum.fill(part.len(), |_| Interval::ZERO);
    for (column, y) in a.chunks_exact(m).zip(&b[j * k..][..k]) {
        let (x, y) = (rows.of(column), y.canonical());
        let ordinary = y.lo.is_finite() && y.hi.is_finite() && !some_empty;
        if !(ordinary && kernels.add_scaled(env, sum, x, y, next)) {
            next.fill(x.len(), |i| add(env, sum.get(i), mul(env, x[i].canonical(), y)));
            some_empty = (0..x.len()).any(|i| next.get(i).is_empty());
        }
        mem::swap(&mut sum, &mut next);
    }
    kernels.store(env, sum, part);
}
