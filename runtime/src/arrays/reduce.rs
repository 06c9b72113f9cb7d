//! The functions that reduce an array to one interval. None of them signals.
//!
//! A sum deals its terms out to [`STRANDS`] running sums, and adds those in order at the end. So
//! its bits are the same on every back end, and up to that length they are those of a plain loop.

use std::ops::Range;

use crate::backend::vector::{STRANDS, Strands};
use crate::env::Env;
use crate::ops::{arithmetic, sets};
use crate::{Interval, Kind, backend, float};

/// The terms that go the plain way together when one of them is not ordinary.
const STRETCH: usize = 64 * STRANDS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    Sum,
    Product,
    Maxval,
    Minval,
    Norm2,
}

impl Reduction {
    pub const ALL: [Self; 5] = [Self::Sum, Self::Product, Self::Maxval, Self::Minval, Self::Norm2];

    /// The intrinsic's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::Product => "product",
            Self::Maxval => "maxval",
            Self::Minval => "minval",
            Self::Norm2 => "norm2",
        }
    }

    /// The result in that kind. As for REALs, MAXVAL of no elements is -HUGE, and MINVAL is HUGE.
    pub fn of(self, x: &[Interval], kind: Kind) -> Interval {
        let huge = if kind == Kind::Single { f32::MAX.into() } else { f64::MAX };
        let elements = x.iter().map(|x| x.canonical());
        match self {
            Self::Sum => sum(x),
            Self::Product => elements.fold(Interval::ONE, Interval::mul),
            Self::Maxval => elements.reduce(sets::max).unwrap_or(Interval::new(-huge, -huge)),
            Self::Minval => elements.reduce(sets::min).unwrap_or(Interval::new(huge, huge)),
            Self::Norm2 => norm2(x),
        }
        .narrow(kind)
    }
}

fn sum(x: &[Interval]) -> Interval {
    if x.len() <= STRANDS {
        return x.iter().fold(Interval::ZERO, |sum, &x| sum.add(x));
    }
    let kernels = backend::active().kernels;
    Env::run(|env| long_sum(env, x.len(), |sums, at| kernels.sum(env, sums, &x[at]), |i| x[i].canonical()))
}

/// Stops at the end of the shorter array.
pub fn dot_product(x: &[Interval], y: &[Interval]) -> Interval {
    let len = x.len().min(y.len());
    if len <= STRANDS {
        return x.iter().zip(y).fold(Interval::ZERO, |sum, (&x, &y)| x.mul_add(y, sum, Kind::Double));
    }
    let kernels = backend::active().kernels;
    Env::run(|env| {
        let term = |i: usize| arithmetic::mul(env, x[i].canonical(), y[i].canonical());
        long_sum(env, len, |sums, at| kernels.dot(env, sums, &x[at.clone()], &y[at]), term)
    })
}

fn long_sum(
    env: &Env,
    len: usize,
    kernel: impl Fn(&Strands, Range<usize>) -> Option<Strands>,
    term: impl Fn(usize) -> Interval,
) -> Interval {
    let mut sums = Strands::default();
    for start in (0..len).step_by(STRETCH) {
        let end = len.min(start + STRETCH);
        let mut rest = start;
        if let Some(added) = kernel(&sums, start..end) {
            (sums, rest) = (added, end - end % STRANDS);
        }
        for i in rest..end {
            let (term, strand) = (term(i), i % STRANDS);
            if term.is_empty() {
                return term;
            }
            sums.minus_lo[strand] = env.add_up(sums.minus_lo[strand], -term.lo);
            sums.hi[strand] = env.add_up(sums.hi[strand], term.hi);
        }
    }
    let total = |bounds: [f64; STRANDS]| bounds.into_iter().fold(0.0, |sum, bound| env.add_up(sum, bound));
    Interval::new(-total(sums.minus_lo), total(sums.hi))
}

/// The lower bound comes from the least sizes alone and the upper from the greatest, so each has a
/// scale of its own that keeps its squares from overflowing or vanishing.
fn norm2(x: &[Interval]) -> Interval {
    let sizes: Vec<Interval> = x.iter().map(|x| x.abs()).collect();
    if sizes.iter().any(|x| x.is_empty()) {
        return Interval::EMPTY;
    }
    let norm = |bound: fn(&Interval) -> f64| {
        let largest = sizes.iter().map(bound).fold(0.0, float::greatest);
        let shift = match (largest.to_bits() >> 52) as i64 - 1023 {
            -400..=400 => 0,
            exponent => exponent,
        };
        let mut points: Vec<_> = sizes.iter().map(|x| Interval::from_f64(bound(x))).collect();
        if shift != 0 {
            points.iter_mut().for_each(|x| *x = x.scale(-shift));
        }
        dot_product(&points, &points).sqrt().scale(shift)
    };
    Interval { lo: norm(|x| x.lo).lo, hi: norm(|x| x.hi).hi }
}
