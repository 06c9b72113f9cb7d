//! The functions of a tape that are more than one instruction. `None` is the empty set.

use super::node::Row;
use crate::backend::elementary::{self, Function};
use crate::backend::pair::Pair;
use crate::env::Env;
use crate::ops::{arithmetic, elementary as plain, power, trig};
use crate::table::Value;
use crate::{Interval, Kind};

pub const NONNEGATIVE: Pair = Pair::new(0.0, f64::INFINITY);
const UNIT: Pair = Pair::new(-1.0, 1.0);

#[inline]
fn kernel(env: &Env, function: Function, x: Pair, plain: fn(&Env, Interval) -> Interval) -> Option<Pair> {
    let x = x.interval();
    Pair::of(elementary::of_one(env, function, x).unwrap_or_else(|| plain(env, x)))
}

pub fn exp(env: &Env, x: Pair) -> Option<Pair> {
    kernel(env, Function::Exp, x, plain::exp)
}

pub fn log(env: &Env, x: Pair) -> Option<Pair> {
    kernel(env, Function::Log, x, plain::log)
}

pub fn sin(env: &Env, x: Pair) -> Option<Pair> {
    if x.width() > 7.0 { Some(UNIT) } else { kernel(env, Function::Sin, x, trig::sin) }
}

pub fn cos(env: &Env, x: Pair) -> Option<Pair> {
    if x.width() > 7.0 { Some(UNIT) } else { kernel(env, Function::Cos, x, trig::cos) }
}

pub fn sqrt(env: &Env, x: Pair) -> Option<Pair> {
    Pair::of(arithmetic::sqrt(env, x.interval()))
}

/// The quotients by the points of `y` other than zero.
#[inline]
pub fn quotient(env: &Env, x: Pair, y: Pair) -> Option<Pair> {
    if !y.holds_zero() {
        return Some(x.divided(y));
    }
    env.signal_pole();
    let reciprocals = Pair::of(arithmetic::divix(env, Interval::ONE, y.interval(), Interval::WHOLE))?;
    Some(x * reciprocals)
}

/// `n` is positive.
pub fn whole_power(env: &Env, x: Pair, n: u16) -> Option<Pair> {
    // Each product rounds, so many of them would be wider than the table's function.
    if n > 12 {
        return Pair::of(power::pown(env, x.interval(), n.into()));
    }
    let of_size = |size: Pair| {
        (0..n.ilog2())
            .rev()
            .fold(size, |power, bit| if n >> bit & 1 == 1 { power.square() * size } else { power.square() })
    };
    Some(match () {
        _ if n.is_multiple_of(2) || x.lo() >= 0.0 => of_size(x.abs()),
        _ if x.hi() <= 0.0 => -of_size(-x),
        _ => of_size(Pair::new(0.0, x.hi())).hull(-of_size(Pair::new(0.0, -x.lo()))),
    })
}

/// The `n`th roots of the points that are not negative. The signals mean nothing.
pub fn root(env: &Env, x: Pair, n: u16) -> Option<Pair> {
    let x = x.meet(NONNEGATIVE)?;
    if x.is_zero() { Some(x) } else { exp(env, log(env, x)?.over(n.into())) }
}

pub fn row(env: &Env, row: Row, x: Pair, y: Pair) -> Option<Pair> {
    let (entry, arguments) = (row.entry(), [x, y].map(|x| Value::Interval(x.interval())));
    match (entry.plain)(env, &arguments[..entry.params.len()], Kind::Double) {
        Some(Value::Interval(value)) => Pair::of(value),
        _ => unreachable!("a tape holds only the table's functions of intervals"),
    }
}

/// The sum of (x+k)**(-s) over k = 0, 1, ..., or minus the digamma function if `s` is 1.
pub fn zeta(env: &Env, s: u16, x: Pair) -> Option<Pair> {
    /// Further left, the sum that leads to the positive numbers takes too long.
    const LEFTMOST: f64 = -1e6;
    if x.lo() > 0.0 {
        // It falls there, towards zero or -Inf.
        let least =
            if x.is_bounded() { shifted_zeta(env, s, Pair::point(x.hi()))?.lo() } else { f64::NEG_INFINITY };
        return Some(Pair::new(least, shifted_zeta(env, s, Pair::point(x.lo()))?.hi()));
    }
    if x.lo() < LEFTMOST || x.lo().ceil() <= x.hi() {
        env.signal_pole();
        return None;
    }
    shifted_zeta(env, s, x)
}

/// By the Euler-Maclaurin formula. The terms are completely monotone, so its error lies between zero and the first
/// term that is left out.
fn shifted_zeta(env: &Env, s: u16, x: Pair) -> Option<Pair> {
    const BERNOULLI: [(f64, f64); 8] =
        [(1., 6.), (-1., 30.), (1., 42.), (-1., 30.), (5., 66.), (-691., 2730.), (7., 6.), (-3617., 510.)];
    let order = f64::from(s);
    let shift = (20.0 + 2.0 * order - x.lo()).max(0.0) as u32;
    let reciprocal = |k: u32| quotient(env, Pair::ONE, x + Pair::point(k.into()));
    let (y, inverse) = (x + Pair::point(shift.into()), reciprocal(shift)?);
    let first = whole_power(env, inverse, s)?;
    let mut sum = if s == 1 { -log(env, y)? } else { (first * y).over(order - 1.0) } + first.scaled(0.5);
    // s(s+1)...(s+2j-2) / (2j)! * y**(1-s-2j)
    let mut factor = (first * inverse).scaled(order).scaled(0.5);
    for (j, (above, below)) in (1u8..).zip(BERNOULLI) {
        let (term, twice) = (factor.times(above).over(below), 2.0 * f64::from(j));
        sum += if usize::from(j) < BERNOULLI.len() { term } else { term.hull(Pair::ZERO) };
        let rising = (order + twice - 1.0) * (order + twice);
        factor = (factor * inverse.square()).scaled(rising).over((twice + 1.0) * (twice + 2.0));
    }
    for k in (0..shift).rev() {
        sum += whole_power(env, reciprocal(k)?, s)?;
    }
    Some(sum)
}
