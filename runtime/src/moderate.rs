//! Bounds of moderate size, whose rounding errors are exact in any floating-point mode.

use crate::Interval;
use crate::float::{is_within, rank};

/// A moderate bound is zero or within 2**±this. The error of a product or quotient of two is normal.
pub const MODERATE: i32 = 400;

/// Also false for an empty interval.
#[inline(always)]
pub fn is_moderate(x: Interval) -> bool {
    is_within(x.lo, MODERATE) & is_within(x.hi, MODERATE) & (rank(x.lo) <= rank(x.hi))
}

/// The double above `x` if `too_low`, in which case `x` is not zero.
#[inline(always)]
pub fn raise_if(too_low: bool, x: f64) -> f64 {
    let bits = x.to_bits() as i64;
    f64::from_bits((bits + (bits >> 63 | 1) * i64::from(too_low)) as u64)
}

/// The sum less the larger operand is exact. The other test errs only towards false, as rounding
/// is monotone.
#[inline(always)]
pub fn add_up(x: f64, y: f64) -> f64 {
    let sum = x + y;
    raise_if((sum - x < y) | (sum - y < x), sum)
}

/// Keeps the optimiser from starting on operands before they are checked, which could raise a flag.
#[inline(always)]
pub fn checked(x: Interval) -> Interval {
    Interval { lo: crate::opaque::opaque(x.lo), hi: crate::opaque::opaque(x.hi) }
}
