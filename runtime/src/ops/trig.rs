//! The periodic functions, and angles.
//!
//! Quadrant k runs from k*pi/2 to (k+1)*pi/2, with k taken modulo 4. Every extreme and pole is the
//! start of a quadrant, and no double but zero is one.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

use crate::Interval;
use crate::core_math::{Unary, math};
use crate::env::Env;

use super::elementary::{decreasing, increasing};
use super::sets::{hull, neg, nonnegative};

/// The constant is just below pi.
const HALF_TURN: Interval = Interval { lo: PI, hi: PI.next_up() };

#[inline]
fn quadrant(env: &Env, x: f64) -> u32 {
    // Within a relative 2**-51 of the true number of quarter turns, far less than the margin.
    let turns = x.abs() * FRAC_2_PI;
    let whole = turns as i64;
    let (fraction, margin) = (turns - whole as f64, turns * 1e-14);
    if turns < 0.5 || margin < fraction && fraction + margin < 1.0 {
        let quadrant = whole as u32 % 4;
        return if x < 0.0 { 3 - quadrant } else { quadrant };
    }
    match (env.up(math().sin, x) > 0.0, env.up(math().cos, x) > 0.0) {
        (true, true) => 0,
        (true, false) => 1,
        (false, false) => 2,
        (false, true) => 3,
    }
}

/// The quadrants that a non-empty interval passes through.
#[derive(Clone, Copy)]
struct Sweep {
    first: u32,
    /// How many more it enters, up to 4.
    entered: u32,
}

impl Sweep {
    #[inline]
    fn of(env: &Env, x: Interval) -> Self {
        let width = x.hi - x.lo;
        if width > 7.0 {
            return Self { first: 0, entered: 4 };
        }
        let first = quadrant(env, x.lo);
        let entered = (quadrant(env, x.hi) + 4 - first) % 4;
        // Entering n quadrants takes between n-1 and n+1 quarter turns, which tells n from n+4.
        Self { first, entered: if width > f64::from(entered + 2) * FRAC_PI_2 { 4 } else { entered } }
    }

    #[inline]
    fn enters(self, quadrant: u32) -> bool {
        (quadrant + 3 - self.first) % 4 < self.entered
    }
}

/// `f` is 1 at the start of quadrant `peak`, falls to -1 over two quadrants, and rises again.
#[inline]
fn wave(env: &Env, f: Unary, peak: u32, x: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    let sweep = Sweep::of(env, x);
    match (sweep.enters(peak + 2), sweep.enters(peak)) {
        (true, true) => Interval::new(-1.0, 1.0),
        (true, false) => Interval::new(-1.0, env.up(f, x.lo).max(env.up(f, x.hi))),
        (false, true) => Interval::new(env.down(f, x.lo).min(env.down(f, x.hi)), 1.0),
        (false, false) if (sweep.first + 4 - peak) % 4 < 2 => decreasing(env, f, x),
        (false, false) => increasing(env, f, x),
    }
}

pub fn sin(env: &Env, x: Interval) -> Interval {
    wave(env, math().sin, 1, x)
}

pub fn cos(env: &Env, x: Interval) -> Interval {
    wave(env, math().cos, 0, x)
}

pub fn tan(env: &Env, x: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    let sweep = Sweep::of(env, x);
    if sweep.enters(1) || sweep.enters(3) {
        env.signal_pole();
        return Interval::WHOLE;
    }
    increasing(env, math().tan, x)
}

/// Decreasing between its poles. Each bound is the reciprocal of a tangent, so it is rounded twice.
pub fn cot(env: &Env, x: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    if x.lo < 0.0 && x.hi == 0.0 {
        return neg(cot(env, neg(x)));
    }
    let sweep = Sweep::of(env, x);
    if sweep.enters(0) || sweep.enters(2) {
        env.signal_pole();
        return Interval::WHOLE;
    }
    if x.lo == 0.0 {
        env.signal_pole();
    }
    if x.hi == 0.0 {
        env.signal_invalid();
        return Interval::EMPTY;
    }
    Interval::new(env.div_down(1.0, env.up(math().tan, x.hi)), env.div_up(1.0, env.down(math().tan, x.lo)))
}

/// pi/2 - ATAN(X), as in INTLIB.
pub fn acot(env: &Env, x: Interval) -> Interval {
    if x.is_empty() { x } else { upper_angle(env, Interval::ONE, x) }
}

/// The angle in (-pi,pi], which the origin does not have.
pub fn atan2(env: &Env, y: Interval, x: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    if x.holds_zero() && y.holds_zero() {
        env.signal_invalid();
    }
    let above = if y.hi >= 0.0 { upper_angle(env, nonnegative(y), x) } else { Interval::EMPTY };
    let below = if y.lo < 0.0 { neg(upper_angle(env, nonnegative(neg(y)), x)) } else { Interval::EMPTY };
    hull(above, below)
}

/// For y >= 0 the angle falls as x grows. It grows with y on the right and falls with it on the left.
fn upper_angle(env: &Env, y: Interval, x: Interval) -> Interval {
    if y.hi == 0.0 {
        let right = if x.hi > 0.0 { Interval::ZERO } else { Interval::EMPTY };
        return hull(right, if x.lo < 0.0 { HALF_TURN } else { Interval::EMPTY });
    }
    // No angle but zero is a double, since the tangent of any other rational is irrational.
    let above = env.up2(math().atan2, if x.hi > 0.0 { y.lo } else { y.hi }, x.hi);
    let lo = if above == 0.0 { 0.0 } else { above.next_down() };
    let hi = env.up2(math().atan2, if x.lo < 0.0 { y.lo } else { y.hi }, x.lo);
    Interval::new(lo, hi)
}
