//! The logarithm, which is the narrowest rectangle but for rounding.

use super::scaled::{LN_2, excess};
use super::toward::Toward;
use crate::core_math::math;
use crate::env::Env;
use crate::ops::{arithmetic, sets, trig};
use crate::{Interval, Rectangle};

/// The real part, log |z|, rises with |x| and with |y|. Zero is a pole, and alone has no value.
pub fn log(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    if z.holds_zero() {
        env.signal_pole();
    }
    if z == Rectangle::ZERO {
        env.signal_invalid();
        return Rectangle::EMPTY;
    }
    let (x, y, [down, up]) = (sets::abs(z.re), sets::abs(z.im), Toward::both(env));
    let re = Interval::new(log_of_size(env, down, x.lo, y.lo), log_of_size(env, up, x.hi, y.hi));
    Rectangle { re, im: angle(env, z.re, z.im) }
}

/// The angles of the points other than the origin.
#[inline]
pub fn angle(env: &Env, x: Interval, y: Interval) -> Interval {
    env.quietly(|| trig::atan2(env, y, x))
}

/// log(x**2 + y**2)/2 for x, y >= 0.
#[inline(always)]
fn log_of_size(env: &Env, round: Toward, x: f64, y: f64) -> f64 {
    let (large, small) = (x.max(y), x.min(y));
    if small == 0.0 || large == f64::INFINITY {
        return round.apply(math().log, large);
    }
    if (0.875..=1.125).contains(&large) {
        // Beside 1 the value is tiny. Here d is exact, and |z|**2 - 1 = 2d + d**2 + small**2.
        let d = large - 1.0;
        return half_log_1p(round, round.add(round.sum_of_squares(d, small), 2.0 * d));
    }
    let k = excess(large);
    let squares = round.sum_of_squares(round.scale(large, -k), round.scale(small, -k));
    let rest = round.mul(0.5, round.apply(math().log, squares));
    if k == 0 {
        rest
    } else {
        round.add(rest, round.bound(arithmetic::mul(env, Interval::from_i64(k), LN_2)))
    }
}

/// log(1 + s)/2 = atanh(s/(2 + s)), for s from -1/2 to 3. It keeps the accuracy of a small s.
#[inline]
pub fn half_log_1p(round: Toward, s: f64) -> f64 {
    let for_divisor = if s >= 0.0 { round.opposite() } else { round };
    round.apply(math().atanh, round.div(s, for_divisor.add(2.0, s)))
}
