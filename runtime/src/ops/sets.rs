//! Operations whose bounds are bounds of their operands, or their negatives.

use crate::Interval;
use crate::float::{greatest, least, rank};

#[inline]
pub fn neg(x: Interval) -> Interval {
    Interval::new(-x.hi, -x.lo)
}

#[inline]
pub fn intersection(x: Interval, y: Interval) -> Interval {
    let (lo, hi) = (greatest(x.lo, y.lo), least(x.hi, y.hi));
    if rank(lo) <= rank(hi) { Interval { lo, hi } } else { Interval::EMPTY }
}

/// The bounds of the empty set lose to any others.
#[inline]
pub fn hull(x: Interval, y: Interval) -> Interval {
    Interval { lo: least(x.lo, y.lo), hi: greatest(x.hi, y.hi) }
}

pub fn nonnegative(x: Interval) -> Interval {
    intersection(x, Interval { lo: 0.0, hi: f64::INFINITY })
}

/// Maps the empty set to itself.
#[inline]
pub fn abs(x: Interval) -> Interval {
    let minus = neg(x);
    Interval { lo: greatest(greatest(x.lo, minus.lo), 0.0), hi: greatest(x.hi, minus.hi) }
}

#[inline]
pub fn max(x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    Interval { lo: greatest(x.lo, y.lo), hi: greatest(x.hi, y.hi) }
}

#[inline]
pub fn min(x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    Interval { lo: least(x.lo, y.lo), hi: least(x.hi, y.hi) }
}

/// Zero counts as positive.
pub fn sign(a: Interval, b: Interval) -> Interval {
    let positive = if rank(b.hi) >= 0 { abs(a) } else { Interval::EMPTY };
    let negative = if rank(b.lo) < 0 { neg(abs(a)) } else { Interval::EMPTY };
    hull(positive, negative)
}
