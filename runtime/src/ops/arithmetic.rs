//! The four operations, square root and scaling, all with the narrowest result.

use crate::Interval;
use crate::env::Env;
use crate::float::{Dyadic, Rounding, is_finite};

use super::sets::{self, neg};

pub fn add(env: &Env, x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    Interval::new(env.add_down(x.lo, y.lo), env.add_up(x.hi, y.hi))
}

pub fn sub(env: &Env, x: Interval, y: Interval) -> Interval {
    add(env, x, neg(y))
}

/// The extremes are at the corners. An infinite bound is no member, so zero times it is zero.
pub fn mul(env: &Env, x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    let mut product = Interval::EMPTY;
    for (a, b) in [(x.lo, y.lo), (x.lo, y.hi), (x.hi, y.lo), (x.hi, y.hi)] {
        let (lo, hi) = if a == 0.0 || b == 0.0 { (0.0, 0.0) } else { (env.mul_down(a, b), env.mul_up(a, b)) };
        product = Interval { lo: product.lo.min(lo), hi: product.hi.max(hi) };
    }
    Interval::new(product.lo, product.hi)
}

pub fn div(env: &Env, x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        Interval::EMPTY
    } else if y.holds_zero() {
        env.signal_pole();
        Interval::WHOLE
    } else if y.lo > 0.0 {
        div_by_positive(env, x, y)
    } else {
        div_by_positive(env, neg(x), neg(y))
    }
}

/// `y.lo` may be zero if `x` does not hold zero.
fn div_by_positive(env: &Env, x: Interval, y: Interval) -> Interval {
    let lo = env.div_down(x.lo, if x.lo >= 0.0 { y.hi } else { y.lo });
    let hi = env.div_up(x.hi, if x.hi >= 0.0 { y.lo } else { y.hi });
    Interval::new(lo, hi)
}

/// The quotients by the positive and by the negative part of `b`, each cut to `c` before their hull.
pub fn divix(env: &Env, a: Interval, b: Interval, c: Interval) -> Interval {
    if a.is_empty() {
        return Interval::EMPTY;
    }
    if a.holds_zero() && b.holds_zero() {
        return c;
    }
    let part = |a: Interval, b: Interval| {
        if b.hi > 0.0 {
            sets::intersection(div_by_positive(env, a, sets::nonnegative(b)), c)
        } else {
            Interval::EMPTY
        }
    };
    sets::hull(part(a, b), part(neg(a), neg(b)))
}

pub fn sqrt(env: &Env, x: Interval) -> Interval {
    let x = env.cut(x, 0.0, f64::INFINITY);
    if x.is_empty() { x } else { Interval::new(env.sqrt_down(x.lo), env.sqrt_up(x.hi)) }
}

pub fn dim(env: &Env, x: Interval, y: Interval) -> Interval {
    sets::max(sub(env, x, y), Interval::ZERO)
}

pub fn scale(x: Interval, n: i64) -> Interval {
    let scaled = |bound: f64, rounding| {
        if !is_finite(bound) {
            return bound;
        }
        let exact = Dyadic::of(bound);
        // Any number leaves the range of doubles within 4096 doublings or halvings.
        Dyadic { exponent: exact.exponent + n.clamp(-4096, 4096), ..exact }.to_f64(rounding)
    };
    Interval::new(scaled(x.lo, Rounding::Down), scaled(x.hi, Rounding::Up))
}
