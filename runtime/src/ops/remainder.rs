//! MOD and MODULO.
//!
//! While the whole part of the quotient stays the same, a remainder is linear in both operands and
//! its extremes are at two corners, where `%` is exact. Otherwise it takes values from 0 to the divisor.

use crate::Interval;
use crate::env::Env;

use super::sets::{hull, neg, nonnegative};

/// Up to here a quotient, rounded down or up, has the true floor or ceiling.
const EXACT_QUOTIENTS: f64 = (1u64 << 53) as f64;

pub fn remainder(env: &Env, a: Interval, p: Interval) -> Interval {
    by_signs(env, a, p, |a, p| neg(excess(env, a, p)), false)
}

pub fn modulo(env: &Env, a: Interval, p: Interval) -> Interval {
    by_signs(env, a, p, |a, p| shortfall(env, a, p), true)
}

/// The hull over the signs of both operands. `negative` gives the result for a < 0 < p from their
/// sizes. A negative `p` mirrors the operation if `follows_p`, and otherwise only its size counts.
fn by_signs(
    env: &Env,
    a: Interval,
    p: Interval,
    negative: impl Fn(Interval, Interval) -> Interval,
    follows_p: bool,
) -> Interval {
    if a.is_empty() {
        return a;
    }
    if p.holds_zero() {
        env.signal_invalid();
    }
    let by_positive = |a: Interval, p: Interval| {
        if p.hi <= 0.0 {
            return Interval::EMPTY;
        }
        let above = if a.hi >= 0.0 { excess(env, nonnegative(a), nonnegative(p)) } else { Interval::EMPTY };
        let below = if a.lo < 0.0 { negative(nonnegative(neg(a)), nonnegative(p)) } else { Interval::EMPTY };
        hull(above, below)
    };
    hull(by_positive(a, p), if follows_p { neg(by_positive(neg(a), neg(p))) } else { by_positive(a, neg(p)) })
}

/// Whether the divisor is one number, and `a` starts and ends within one period of it.
fn in_one_period(env: &Env, a: Interval, p: Interval) -> bool {
    p.lo == p.hi && env.add_down(a.hi, -a.lo) < p.lo && a.lo % p.lo <= a.hi % p.lo
}

/// a - floor(a/p)*p, for operands that are not negative.
fn excess(env: &Env, a: Interval, p: Interval) -> Interval {
    let (least, most) = (env.div_down(a.lo, p.hi), env.div_down(a.hi, p.lo));
    if most < EXACT_QUOTIENTS && least.floor() == most.floor() && a.hi.is_finite() || in_one_period(env, a, p)
    {
        Interval::new(a.lo % p.hi, a.hi % p.lo)
    } else {
        Interval::new(0.0, a.hi.min(p.hi))
    }
}

/// ceiling(a/p)*p - a, for operands that are not negative.
fn shortfall(env: &Env, a: Interval, p: Interval) -> Interval {
    let (least, most) = (env.div_up(a.lo, p.hi), env.div_up(a.hi, p.lo));
    let no_jump_at_start = a.lo == a.hi || a.lo % p.lo != 0.0;
    if most < EXACT_QUOTIENTS && least.ceil() == most.ceil() || in_one_period(env, a, p) && no_jump_at_start {
        let (last, first) = (a.hi % p.lo, a.lo % p.hi);
        let lo = if last == 0.0 { 0.0 } else { env.add_down(p.lo, -last) };
        Interval::new(lo, if first == 0.0 { 0.0 } else { env.add_up(p.hi, -first) })
    } else {
        Interval::new(0.0, p.hi)
    }
}
