//! GAMMA and LOG_GAMMA.
//!
//! log|gamma| is convex on the positive numbers and between any two neighbouring poles. So there
//! the largest size is at an end, and only the least needs thought.

use crate::Interval;
use crate::core_math::{Unary, math};
use crate::env::Env;

use super::elementary::{decreasing, increasing};
use super::sets::{abs, hull, neg, nonnegative};

/// The doubles on either side of the positive minimum, at 1.46163214496836234126...
const MINIMUM_AT: Interval = Interval { lo: 1.4616321449683622, hi: 1.4616321449683625 };
/// 0.88560319441088870027... rounded down.
const LEAST_GAMMA: f64 = 0.8856031944108886;
/// -0.12148629053584960809... rounded down.
const LEAST_LOG_GAMMA: f64 = -0.12148629053584961;
/// Below log(pi) = 1.14472988584940017414...
const BELOW_LOG_PI: f64 = 1.1447298858494;

/// Where an interval lies among the poles 0, -1, -2, ...
enum Place {
    /// Empty, or a pole alone.
    Nowhere,
    Positive,
    /// Between this pole and the next one up, ends included.
    Above(f64),
    AcrossPole,
}

fn locate(env: &Env, x: Interval) -> Place {
    if x.is_empty() {
        return Place::Nowhere;
    }
    if x.lo > 0.0 {
        return Place::Positive;
    }
    let pole = x.lo.floor();
    if x.lo == pole || x.hi >= pole + 1.0 {
        env.signal_pole();
    }
    if x.hi == pole {
        env.signal_invalid();
        Place::Nowhere
    } else if x.lo == 0.0 {
        Place::Positive
    } else if x.hi <= env.add_down(pole, 1.0) {
        Place::Above(pole)
    } else {
        Place::AcrossPole
    }
}

pub fn gamma(env: &Env, x: Interval) -> Interval {
    match locate(env, x) {
        Place::Nowhere => Interval::EMPTY,
        Place::Positive => positive(env, math().tgamma, LEAST_GAMMA, x),
        Place::AcrossPole => Interval::WHOLE,
        Place::Above(pole) => {
            let size_at = |t: f64| {
                if t == t.floor() {
                    return Interval::new(f64::MAX, f64::INFINITY);
                }
                abs(increasing(env, math().tgamma, Interval::new(t, t)))
            };
            let mut size = hull(size_at(x.lo), size_at(x.hi));
            if let Some(least) = inner_minimum(env, x, pole) {
                size = Interval::new(env.down(math().exp, least), size.hi);
            }
            if pole % 2.0 == 0.0 { size } else { neg(size) }
        }
    }
}

/// The logarithm of the size of gamma, as in Fortran.
pub fn log_gamma(env: &Env, x: Interval) -> Interval {
    let lgamma = math().lgamma;
    match locate(env, x) {
        Place::Nowhere => Interval::EMPTY,
        Place::Positive => positive(env, lgamma, LEAST_LOG_GAMMA, x),
        Place::AcrossPole => {
            let right =
                if x.hi > 0.0 { positive(env, lgamma, LEAST_LOG_GAMMA, nonnegative(x)).lo } else { f64::MAX };
            Interval::new(reflection_bound(env, x.lo).min(right), f64::INFINITY)
        }
        Place::Above(pole) => {
            let ends = hull(increasing(env, lgamma, x), decreasing(env, lgamma, x));
            Interval::new(inner_minimum(env, x, pole).unwrap_or(ends.lo), ends.hi)
        }
    }
}

fn positive(env: &Env, f: Unary, least: f64, x: Interval) -> Interval {
    if x.hi <= MINIMUM_AT.lo {
        decreasing(env, f, x)
    } else if x.lo >= MINIMUM_AT.hi {
        increasing(env, f, x)
    } else {
        Interval::new(least, env.up(f, x.lo).max(env.up(f, x.hi)))
    }
}

/// A lower bound of log|gamma| on `x`, or `None` if its least value is certainly at an end.
///
/// A convex function lies above a chord's extension. So a chord just right of `x` that falls, or
/// one just left of it that rises, shows that it is monotone, and any other gives a bound.
fn inner_minimum(env: &Env, x: Interval, pole: f64) -> Option<f64> {
    if x.lo == x.hi {
        return None;
    }
    let mut bound = reflection_bound(env, x.lo);
    for (end, wall) in [(x.hi, pole + 1.0), (x.lo, pole)] {
        let probe = end + (wall - end) * 1e-7;
        if probe == end || probe == wall {
            continue;
        }
        let at_end = env.down(math().lgamma, end);
        let rise = env.add_up(env.up(math().lgamma, probe), -at_end);
        if rise <= 0.0 {
            return None;
        }
        // The probe is so close that its distance is exact.
        let slope = env.div_up(rise, (probe - end).abs());
        bound = bound.max(env.add_down(at_end, -env.mul_up(slope, env.add_up(x.hi, -x.lo))));
    }
    Some(bound)
}

/// A lower bound of log|gamma| from `lo` up to zero: |gamma(t)| = pi / |sin(pi*t) * gamma(1-t)|,
/// and gamma(1-t) is at most 1 or gamma(1-lo).
fn reflection_bound(env: &Env, lo: f64) -> f64 {
    env.add_down(BELOW_LOG_PI, -env.up(math().lgamma, env.add_up(1.0, -lo)).max(0.0))
}
