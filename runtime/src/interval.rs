//! The interval type.

use crate::float::{INFINITE_RANK, is_nan, rank, without_minus_zero};
use crate::symbol;

/// A closed set of reals, stored as INTERVAL(8) is. The empty set is (+Inf,-Inf).
///
/// A program can store any two numbers in one. Every operation reads them as
/// [`canonical`](Self::canonical) does, and gives a canonical result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

impl Interval {
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    pub const WHOLE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    pub const ZERO: Self = Self { lo: 0.0, hi: 0.0 };
    pub const ONE: Self = Self { lo: 1.0, hi: 1.0 };

    /// The bounds as they are, but with +0 for -0.
    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        Self { lo: without_minus_zero(lo), hi: without_minus_zero(hi) }
    }

    /// The set that the stored pair stands for. A crossed pair is empty. A NaN gives the whole
    /// line, since a mistake must not read as "no solution", and (+Inf,+Inf) gives [HUGE,+Inf].
    #[inline]
    pub fn canonical(self) -> Self {
        let (lo, hi) = (rank(self.lo), rank(self.hi));
        if -INFINITE_RANK < lo && lo <= hi && hi < INFINITE_RANK {
            Self::new(self.lo, self.hi)
        } else {
            self.canonical_unbounded()
        }
    }

    /// The same, but a symbol of this thread's recording stays.
    #[inline]
    pub(crate) fn canonical_or_symbol(self) -> Self {
        if is_nan(self.lo) && symbol::is_own([self.lo, self.hi]) { self } else { self.canonical() }
    }

    #[cold]
    extern "C" fn canonical_unbounded(self) -> Self {
        if is_nan(self.lo) || is_nan(self.hi) {
            symbol::refuse([self.lo, self.hi], "an operation that has no derivative");
            Self::WHOLE
        } else if self.is_empty() {
            Self::EMPTY
        } else {
            let lo = if rank(self.lo) == INFINITE_RANK { f64::MAX } else { self.lo };
            let hi = if rank(self.hi) == -INFINITE_RANK { f64::MIN } else { self.hi };
            Self::new(lo, hi)
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        rank(self.lo) > rank(self.hi) && !is_nan(self.lo) && !is_nan(self.hi)
    }

    /// For a canonical interval.
    #[inline]
    pub(crate) fn holds_zero(self) -> bool {
        rank(self.lo) <= 0 && 0 <= rank(self.hi)
    }
}
