//! Powers, as IEEE 1788's `pown` and `pow`.

use crate::Interval;
use crate::core_math::math;
use crate::env::Env;

use super::arithmetic::{div, mul};
use super::sets::{abs, hull, neg, nonnegative};

/// From here on every double is an even integer.
const EVEN_FROM: f64 = (1u64 << 53) as f64;

pub fn pown(env: &Env, x: Interval, n: i64) -> Interval {
    match n {
        1 => x,
        2 => mul(env, abs(x), abs(x)),
        -1 if !x.holds_zero() => div(env, Interval::ONE, x),
        _ => whole_power(env, x, Interval::from_i64(n), n % 2 != 0),
    }
}

pub fn pow(env: &Env, x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    let x = env.cut(x, 0.0, f64::INFINITY);
    if x.lo == 0.0 && y.holds_zero() {
        env.signal_invalid();
    }
    power_of_size(env, x, y)
}

/// `y` encloses a REAL exponent, which may be a whole number.
pub fn powr(env: &Env, x: Interval, y: Interval) -> Interval {
    let size = abs(y).hi;
    if y.lo == y.hi && size >= EVEN_FROM {
        whole_power(env, x, y, false)
    } else if y.lo == y.hi && (y.lo as i64) as f64 == y.lo {
        pown(env, x, y.lo as i64)
    } else if size > EVEN_FROM && x.lo < 0.0 {
        let positive = power_of_size(env, abs(x), y);
        hull(positive, neg(positive))
    } else {
        pow(env, x, y)
    }
}

/// `n` encloses a whole number.
fn whole_power(env: &Env, x: Interval, n: Interval, odd: bool) -> Interval {
    if n == Interval::ZERO && !x.is_empty() {
        return Interval::ONE;
    }
    if !odd || x.lo >= 0.0 {
        return power_of_size(env, abs(x), n);
    }
    let negative = neg(power_of_size(env, nonnegative(neg(x)), n));
    if x.hi > 0.0 { hull(negative, power_of_size(env, nonnegative(x), n)) } else { negative }
}

/// x**y for x >= 0. It is exp(y*log(x)), so the extremes are at the corners as for a product, and
/// C's values for 0**0, Inf**0 and 1**Inf are the limits along the edges.
fn power_of_size(env: &Env, x: Interval, y: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    if x.lo == 0.0 && y.lo < 0.0 {
        env.signal_pole();
    }
    if x.hi == 0.0 && y.hi > 0.0 {
        return Interval::ZERO;
    }
    if x.hi == 0.0 {
        env.signal_invalid();
        return Interval::EMPTY;
    }
    let least = |exponent: f64| env.down2(math().pow, if exponent >= 0.0 { x.lo } else { x.hi }, exponent);
    let greatest = |exponent: f64| env.up2(math().pow, if exponent >= 0.0 { x.hi } else { x.lo }, exponent);
    if x.lo >= 1.0 || y.lo == y.hi {
        Interval::new(least(y.lo), greatest(y.hi))
    } else if x.hi <= 1.0 {
        Interval::new(least(y.hi), greatest(y.lo))
    } else {
        Interval::new(least(y.lo).min(least(y.hi)), greatest(y.lo).max(greatest(y.hi)))
    }
}
