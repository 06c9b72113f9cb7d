//! Functions that are monotone in their argument or in its size. Each bound is one correctly
//! rounded value, so the result is the narrowest.

use crate::Interval;
use crate::core_math::{Unary, math};
use crate::env::Env;

use super::sets::abs;

#[inline]
pub fn increasing(env: &Env, f: Unary, x: Interval) -> Interval {
    if x.is_empty() { x } else { Interval::new(env.down(f, x.lo), env.up(f, x.hi)) }
}

#[inline]
pub fn decreasing(env: &Env, f: Unary, x: Interval) -> Interval {
    if x.is_empty() { x } else { Interval::new(env.down(f, x.hi), env.up(f, x.lo)) }
}

/// The part of `x` from `lo` to `hi`, for a function with a pole at each finite end.
/// A pole alone has no value, so it is outside the domain too.
#[inline]
fn between_poles(env: &Env, x: Interval, lo: f64, hi: f64) -> Interval {
    let x = env.cut(x, lo, hi);
    if x.lo == lo || x.hi == hi && hi.is_finite() {
        env.signal_pole();
        if x.lo == x.hi {
            env.signal_invalid();
            return Interval::EMPTY;
        }
    }
    x
}

pub fn exp(env: &Env, x: Interval) -> Interval {
    increasing(env, math().exp, x)
}

pub fn log(env: &Env, x: Interval) -> Interval {
    increasing(env, math().log, between_poles(env, x, 0.0, f64::INFINITY))
}

pub fn log10(env: &Env, x: Interval) -> Interval {
    increasing(env, math().log10, between_poles(env, x, 0.0, f64::INFINITY))
}

pub fn asin(env: &Env, x: Interval) -> Interval {
    increasing(env, math().asin, env.cut(x, -1.0, 1.0))
}

pub fn acos(env: &Env, x: Interval) -> Interval {
    decreasing(env, math().acos, env.cut(x, -1.0, 1.0))
}

pub fn atan(env: &Env, x: Interval) -> Interval {
    increasing(env, math().atan, x)
}

pub fn sinh(env: &Env, x: Interval) -> Interval {
    increasing(env, math().sinh, x)
}

pub fn cosh(env: &Env, x: Interval) -> Interval {
    increasing(env, math().cosh, abs(x))
}

pub fn tanh(env: &Env, x: Interval) -> Interval {
    increasing(env, math().tanh, x)
}

pub fn asinh(env: &Env, x: Interval) -> Interval {
    increasing(env, math().asinh, x)
}

pub fn acosh(env: &Env, x: Interval) -> Interval {
    increasing(env, math().acosh, env.cut(x, 1.0, f64::INFINITY))
}

pub fn atanh(env: &Env, x: Interval) -> Interval {
    increasing(env, math().atanh, between_poles(env, x, -1.0, 1.0))
}

pub fn erf(env: &Env, x: Interval) -> Interval {
    increasing(env, math().erf, x)
}

pub fn erfc(env: &Env, x: Interval) -> Interval {
    decreasing(env, math().erfc, x)
}

pub fn hypot(env: &Env, x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    let (x, y) = (abs(x), abs(y));
    Interval::new(env.down2(math().hypot, x.lo, y.lo), env.up2(math().hypot, x.hi, y.hi))
}

pub fn aint(_: &Env, x: Interval) -> Interval {
    Interval::new(x.lo.trunc(), x.hi.trunc())
}

pub fn anint(_: &Env, x: Interval) -> Interval {
    // Every step is exact, which `f64::round` does not promise when rounding upward.
    let nearest = |a: f64| if (a - a.trunc()).abs() >= 0.5 { a.trunc() + a.signum() } else { a.trunc() };
    Interval::new(nearest(x.lo), nearest(x.hi))
}
