//! The back end for any CPU.
//!
//! Each bound is computed in whatever direction the caller has set, which gives one of the two
//! neighbours of the exact value. The exact error then tells which. That holds while nothing
//! underflows or overflows, so for operands of moderate size.

use std::hint::select_unpredictable as select;

use super::plain;
use crate::Interval;
use crate::float::{is_within, rank};
use crate::moderate::{add_up, checked, is_moderate, raise_if};
use crate::ops::sets::abs;

#[inline(always)]
fn mul_up(x: f64, y: f64) -> f64 {
    let product = x * y;
    raise_if(x.mul_add(y, -product) > 0.0, product)
}

/// `y` is positive.
#[inline(always)]
fn div_up(x: f64, y: f64) -> f64 {
    let quotient = x / y;
    raise_if(quotient.mul_add(-y, x) > 0.0, quotient)
}

#[inline(always)]
fn sum(x: Interval, y: Interval) -> Interval {
    Interval::new(-add_up(-x.lo, -y.lo), add_up(x.hi, y.hi))
}

/// The hull of `x` times each bound of `y`, whose sign says which end of `x` gives which.
#[inline(always)]
fn product(x: Interval, y: Interval) -> Interval {
    let minus_lo = |t: f64| mul_up(-select(t < 0.0, x.hi, x.lo), t);
    let hi = |t: f64| mul_up(select(t < 0.0, x.lo, x.hi), t);
    Interval::new(-minus_lo(y.lo).max(minus_lo(y.hi)), hi(y.lo).max(hi(y.hi)))
}

#[inline(always)]
fn minus(x: Interval) -> Interval {
    Interval { lo: -x.hi, hi: -x.lo }
}

#[inline(never)]
pub(super) extern "C" fn add(x: Interval, y: Interval) -> Interval {
    if is_moderate(x) & is_moderate(y) { sum(checked(x), checked(y)) } else { plain::add(x, y) }
}

#[inline(never)]
pub(super) extern "C" fn sub(x: Interval, y: Interval) -> Interval {
    if is_moderate(x) & is_moderate(y) { sum(checked(x), minus(checked(y))) } else { plain::sub(x, y) }
}

#[inline(never)]
pub(super) extern "C" fn mul(x: Interval, y: Interval) -> Interval {
    if is_moderate(x) & is_moderate(y) { product(checked(x), checked(y)) } else { plain::mul(x, y) }
}

#[inline(never)]
pub(super) extern "C" fn mul_add(x: Interval, y: Interval, z: Interval) -> Interval {
    if is_moderate(x) & is_moderate(y) & is_moderate(z) {
        sum(product(checked(x), checked(y)), checked(z))
    } else {
        plain::mul_add(x, y, z)
    }
}

#[inline(never)]
pub(super) extern "C" fn two_products(x: Interval, y: Interval, u: Interval, v: Interval) -> Interval {
    mul_add(x, y, mul(u, v))
}

#[inline(never)]
pub(super) extern "C" fn div(x: Interval, y: Interval) -> Interval {
    if !(is_moderate(x) & is_moderate(y)) || y.holds_zero() {
        return plain::div(x, y);
    }
    let (x, y) = (checked(x), checked(y));
    let (x, y) = select(y.lo > 0.0, (x, y), (minus(x), minus(y)));
    Interval::new(
        -div_up(-x.lo, select(x.lo >= 0.0, y.hi, y.lo)),
        div_up(x.hi, select(x.hi >= 0.0, y.lo, y.hi)),
    )
}

#[inline(never)]
pub(super) extern "C" fn sqrt(x: Interval) -> Interval {
    inlined_sqrt(x)
}

#[inline(never)]
pub(super) extern "C" fn pown(x: Interval, n: i64) -> Interval {
    inlined_pown(x, n)
}

/// Another back end compiles this with its own instructions.
#[inline(always)]
pub(super) fn inlined_sqrt(x: Interval) -> Interval {
    if !is_moderate(x) || rank(x.lo) < 0 {
        return plain::sqrt(x);
    }
    let x = checked(x);
    let (lo, hi) = (x.lo.sqrt(), x.hi.sqrt());
    Interval::new(-raise_if(lo.mul_add(lo, -x.lo) > 0.0, -lo), raise_if(hi.mul_add(-hi, x.hi) > 0.0, hi))
}

/// The highest power tried in double-double, and the size of base for which its terms stay normal.
const HIGHEST_POWER: i64 = 16;
const POWER_BASE: i32 = 50;

#[inline(always)]
pub(super) fn inlined_pown(x: Interval, n: i64) -> Interval {
    let takes = is_within(x.lo, POWER_BASE) & is_within(x.hi, POWER_BASE) & (rank(x.lo) <= rank(x.hi));
    if takes && (2..=HIGHEST_POWER).contains(&n) {
        let base = checked(if n % 2 == 0 { abs(x) } else { x });
        if let (Some(minus_lo), Some(hi)) = (power_up(base.lo, n, -1.0), power_up(base.hi, n, 1.0)) {
            return Interval::new(-minus_lo, hi);
        }
    }
    plain::pown(x, n)
}

/// `sign * x**n` rounded up, unless it is too close to a double to tell.
///
/// `high + low` is the power. Only `low` is ever rounded. It is below n*2**-52 of the whole, so
/// the n roundings add up to less than n*n*2**-104 <= 2**-96 of it.
#[inline(always)]
fn power_up(x: f64, n: i64, sign: f64) -> Option<f64> {
    let (mut high, mut low, mut exact) = (sign * x, 0.0f64, true);
    for _ in 1..n {
        let next = high * x;
        let error = high.mul_add(x, -next);
        (high, low, exact) = (next, low.mul_add(x, error), exact & (error == 0.0));
    }
    if exact {
        return Some(high);
    }
    let rounded = high + low;
    let rest = (high - rounded) + low;
    // `rest` must also stay clear of the next double, which lies a whole step away.
    let neighbour = select(rest > 0.0, raise_if(true, rounded), -raise_if(true, -rounded));
    let margin = high.abs() * 1e-27;
    (rest.abs() > margin && (neighbour - rounded).abs() - rest.abs() > margin)
        .then(|| raise_if(rest > 0.0, rounded))
}
