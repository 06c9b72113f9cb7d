//! EXACT_SUM and EXACT_DOT. Each operand occurs once, so the range runs from the sum of the least terms
//! to that of the greatest.

use std::ops::Range;

use super::accumulator::{Accumulator, BATCH};
use super::numbers::point;
use super::outcome::{Fault, Result};
use crate::Interval;
use crate::env::Env;
use crate::float::Dyadic;

/// From this many terms, a batch pays for its bins.
const MANY: usize = 256;

pub fn exact_sum(x: &[Interval]) -> Interval {
    range(x.len(), |part| x[part].iter().map(|&x| (x, Interval::ONE)))
}

pub fn exact_dot(x: &[Interval], y: &[Interval]) -> Result<Interval> {
    check_sizes(x.len(), y.len())?;
    Ok(range(x.len(), |part| x[part.clone()].iter().copied().zip(y[part].iter().copied())))
}

pub fn exact_dot_of_points(x: &[f64], y: &[f64]) -> Result<Interval> {
    check_sizes(x.len(), y.len())?;
    Ok(range(x.len(), |part| x[part.clone()].iter().zip(&y[part]).map(|(&x, &y)| (point(x), point(y)))))
}

fn check_sizes(x: usize, y: usize) -> Result {
    if x == y { Ok(()) } else { Err(Fault::Shape(format!("X has {x} elements, and Y has {y}"))) }
}

/// `terms` gives the pairs of factors in those places.
#[inline]
fn range<T: Iterator<Item = (Interval, Interval)>>(
    count: usize,
    terms: impl Fn(Range<usize>) -> T,
) -> Interval {
    let is_point = |x: Interval| (x.lo.to_bits() == x.hi.to_bits()) & (x.lo.to_bits() << 1 >> 53 != 0x7ff);
    // The `Env` is for the comparisons, which would take a subnormal for zero in some modes.
    Env::run(|_| {
        let (mut points, mut upper, mut minus_lower) = (Accumulator::ZERO, Bound::ZERO, Bound::ZERO);
        for batch in (0..count).step_by(BATCH).map(|first| first..count.min(first + BATCH)) {
            let mut has_others = false;
            let of_points = terms(batch.clone()).filter_map(|(x, y)| {
                let is_plain = is_point(x) && is_point(y);
                has_others |= !is_plain;
                is_plain.then_some((x.lo, y.lo))
            });
            if batch.len() < MANY {
                of_points.for_each(|(x, y)| points.add_product(x, y));
            } else {
                points.add_batch(of_points);
            }
            for (x, y) in
                terms(batch).take_while(|_| has_others).filter(|&(x, y)| !is_point(x) || !is_point(y))
            {
                let (x, y) = (x.canonical(), y.canonical());
                if x.lo > x.hi || y.lo > y.hi {
                    return Interval::EMPTY;
                }
                upper.add_greatest(x, y);
                minus_lower.add_greatest(Interval { lo: -x.hi, hi: -x.lo }, y);
            }
        }
        upper.sum.add(&points);
        points.negate();
        minus_lower.sum.add(&points);
        Interval::new(-minus_lower.rounded_up(), upper.rounded_up())
    })
}

/// A sum of the suprema of products.
struct Bound {
    sum: Accumulator,
    is_infinite: bool,
}

impl Bound {
    const ZERO: Self = Self { sum: Accumulator::ZERO, is_infinite: false };

    fn add_greatest(&mut self, x: Interval, y: Interval) {
        // A factor of one sign says which bound of the other to take, and that bound's sign says which of its own.
        let by_sign = |x: Interval, y: Interval| {
            let b = if x.lo >= 0.0 { y.hi } else { y.lo };
            (if b >= 0.0 { x.hi } else { x.lo }, b)
        };
        let (a, b) = if x.lo >= 0.0 || x.hi <= 0.0 {
            by_sign(x, y)
        } else if y.lo >= 0.0 || y.hi <= 0.0 {
            by_sign(y, x)
        } else {
            greater_product((x.lo, y.lo), (x.hi, y.hi))
        };
        // An infinite bound is no member, so zero times it is zero.
        if a.is_finite() && b.is_finite() {
            self.sum.add_product(a, b);
        } else if a != 0.0 && b != 0.0 {
            self.is_infinite = true;
        }
    }

    fn rounded_up(self) -> f64 {
        if self.is_infinite { f64::INFINITY } else { self.sum.enclosure().hi }
    }
}

/// Of two pairs whose products are positive.
fn greater_product(p: (f64, f64), q: (f64, f64)) -> (f64, f64) {
    // The place of the leading bit, and then the bits from there on, order as the exact products do.
    let key = |(a, b): (f64, f64)| {
        if a.is_infinite() || b.is_infinite() {
            return (i64::MAX, 0);
        }
        let (a, b) = (Dyadic::of(a), Dyadic::of(b));
        let product = a.mantissa * b.mantissa;
        (a.exponent + b.exponent - i64::from(product.leading_zeros()), product << product.leading_zeros())
    };
    if key(p) >= key(q) { p } else { q }
}
