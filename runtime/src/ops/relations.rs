//! The relations. Most need no test for the empty set: its bounds (+Inf,-Inf) give the answer.

use crate::Interval;
use crate::float::{INFINITE_RANK, is_finite, rank};

#[inline]
pub fn subset(x: Interval, y: Interval) -> bool {
    rank(y.lo) <= rank(x.lo) && rank(x.hi) <= rank(y.hi)
}

pub fn superset(x: Interval, y: Interval) -> bool {
    subset(y, x)
}

pub fn proper_subset(x: Interval, y: Interval) -> bool {
    subset(x, y) && !same_set(x, y)
}

pub fn proper_superset(x: Interval, y: Interval) -> bool {
    proper_subset(y, x)
}

pub fn interior(x: Interval, y: Interval) -> bool {
    let below = |a: f64, b: f64| rank(a) < rank(b) || rank(a) == -INFINITE_RANK || rank(b) == INFINITE_RANK;
    x.is_empty() || !y.is_empty() && below(y.lo, x.lo) && below(x.hi, y.hi)
}

pub fn disjoint(x: Interval, y: Interval) -> bool {
    certainly_less(x, y) || certainly_less(y, x)
}

pub fn same_set(x: Interval, y: Interval) -> bool {
    rank(x.lo) == rank(y.lo) && rank(x.hi) == rank(y.hi)
}

pub fn other_set(x: Interval, y: Interval) -> bool {
    !same_set(x, y)
}

pub fn member(r: f64, x: Interval) -> bool {
    is_finite(r) && rank(x.lo) <= rank(r) && rank(r) <= rank(x.hi)
}

pub fn encloses(e: Interval, x: Interval) -> bool {
    !e.is_empty() && subset(e, x)
}

#[inline]
pub fn certainly_less(x: Interval, y: Interval) -> bool {
    rank(x.hi) < rank(y.lo) || x.is_empty() || y.is_empty()
}

#[inline]
pub fn certainly_at_most(x: Interval, y: Interval) -> bool {
    rank(x.hi) <= rank(y.lo)
}

pub fn certainly_greater(x: Interval, y: Interval) -> bool {
    certainly_less(y, x)
}

pub fn certainly_at_least(x: Interval, y: Interval) -> bool {
    certainly_at_most(y, x)
}

pub fn certainly_equal(x: Interval, y: Interval) -> bool {
    rank(x.lo) == rank(x.hi) && same_set(x, y)
}

pub fn possibly_less(x: Interval, y: Interval) -> bool {
    !certainly_at_least(x, y)
}

pub fn possibly_at_most(x: Interval, y: Interval) -> bool {
    !certainly_greater(x, y)
}

pub fn possibly_greater(x: Interval, y: Interval) -> bool {
    !certainly_at_most(x, y)
}

pub fn possibly_at_least(x: Interval, y: Interval) -> bool {
    !certainly_less(x, y)
}

pub fn possibly_equal(x: Interval, y: Interval) -> bool {
    !disjoint(x, y)
}

pub fn possibly_unequal(x: Interval, y: Interval) -> bool {
    !certainly_equal(x, y)
}
