//! Small steps on doubles and bounded intervals.

use crate::Interval;
use crate::env::Env;
use crate::float::{Dyadic, power_of_two_bits, rank};
use crate::ops::arithmetic;

/// 2**`exponent`, which is normal.
#[inline]
pub const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(power_of_two_bits(exponent))
}

/// Unlike `f64::max`, it keeps a NaN.
#[inline]
pub fn greater(x: f64, y: f64) -> f64 {
    if x > y || x.is_nan() { x } else { y }
}

pub fn greatest(numbers: impl IntoIterator<Item = f64>) -> f64 {
    numbers.into_iter().fold(0.0, greater)
}

pub fn sum_up(env: &Env, numbers: impl IntoIterator<Item = f64>) -> f64 {
    numbers.into_iter().fold(0.0, |sum, x| env.add_up(sum, x))
}

pub fn dot_up(env: &Env, pairs: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    sum_up(env, pairs.into_iter().map(|(x, y)| env.mul_up(x, y)))
}

/// At least the Euclidean norm.
pub fn norm_up(env: &Env, numbers: &[f64]) -> f64 {
    env.sqrt_up(dot_up(env, numbers.iter().map(|&x| (x, x))))
}

#[inline]
pub fn point(x: f64) -> Interval {
    Interval { lo: x, hi: x }
}

#[inline]
pub fn mag(x: Interval) -> f64 {
    greater(-x.lo, x.hi).abs()
}

#[inline]
pub fn mig(x: Interval) -> f64 {
    x.lo.max(-x.hi).max(0.0)
}

/// `x`, and all within `radius` of it. The whole line if something has overflowed.
#[inline]
pub fn around(env: &Env, x: Interval, radius: f64) -> Interval {
    plus(env, x, Interval { lo: -radius, hi: radius })
}

/// The whole line if something has overflowed.
#[inline]
pub fn plus(env: &Env, x: Interval, y: Interval) -> Interval {
    let (lo, hi) = (env.add_down(x.lo, y.lo), env.add_up(x.hi, y.hi));
    if lo.is_finite() && hi.is_finite() { Interval { lo, hi } } else { Interval::WHOLE }
}

/// Both hold the same true value.
#[inline]
pub fn meet(x: Interval, y: Interval) -> Interval {
    Interval { lo: x.lo.max(y.lo), hi: x.hi.min(y.hi) }
}

/// The centre is rounded upward, so the radius that reaches the lower bound reaches the upper too.
#[inline]
pub fn mid_and_radius(env: &Env, x: Interval) -> (f64, f64) {
    let mid = env.mul_up(0.5, env.add_up(x.lo, x.hi));
    (mid, env.add_up(mid, -x.lo))
}

/// How many doubles lie above the lower bound, up to the upper one.
#[inline]
pub fn steps(x: Interval) -> u64 {
    rank(x.hi).abs_diff(rank(x.lo))
}

/// No more can be had for a value that may be a double.
#[inline]
pub fn is_sharp(x: Interval) -> bool {
    steps(x) <= 2
}

/// `x` times 2**`exponent`, rounded outward.
#[inline]
pub fn scaled(env: &Env, x: Interval, exponent: i32) -> Interval {
    if exponent.abs() > 1000 {
        return arithmetic::scale(x, exponent.into());
    }
    Interval { lo: env.mul_down(x.lo, two_to(exponent)), hi: env.mul_up(x.hi, two_to(exponent)) }
}

/// The place of the leading bit of a finite number, or `None` for zero.
#[inline]
pub fn leading_bit(x: f64) -> Option<i32> {
    let x = Dyadic::of(x);
    (x.mantissa as u64).checked_ilog2().map(|top| x.exponent as i32 + top as i32)
}

/// The place of the leading bit of the larger bound, or `None` if both are zero.
#[inline]
pub fn exponent(x: Interval) -> Option<i32> {
    // Sizes order as their bits do.
    let size = x.lo.abs().to_bits().max(x.hi.abs().to_bits()).min(f64::MAX.to_bits());
    if size >> 52 == 0 { leading_bit(f64::from_bits(size)) } else { Some((size >> 52) as i32 - 1023) }
}

/// The greatest k for which all are multiples of 2**k, or `None` if all are zero.
pub fn lowest_bit(numbers: impl IntoIterator<Item = f64>) -> Option<i32> {
    let exact = numbers.into_iter().map(Dyadic::of).filter(|x| x.mantissa != 0);
    exact.map(|x| x.exponent as i32 + x.mantissa.trailing_zeros() as i32).min()
}

/// A finite member with about the fewest bits.
pub fn simplest(x: Interval) -> f64 {
    if x.holds_zero() || !mag(x).is_finite() {
        return 0.0;
    }
    let (lo, hi) = (x.lo.to_bits(), x.hi.to_bits());
    f64::from_bits(lo.max(hi) & u64::MAX << (lo ^ hi).checked_ilog2().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;

    #[test]
    fn sums_and_norms_are_bounds() {
        trials(|env, trial| {
            let [x, y] = trial.numbers();
            assert!(exact(sum_up(env, [x, y])) >= exact(x) + exact(y));
            assert!(exact(dot_up(env, [(x, y)])) >= exact(x) * exact(y));
            assert!(exact(norm_up(env, &[x, y])).pow(2) >= exact(x).pow(2) + exact(y).pow(2));
        });
    }

    #[test]
    fn a_radius_reaches_both_bounds_even_among_subnormals() {
        trials(|env, trial| {
            let [lo, hi] = trial.numbers();
            let x = scaled(env, Interval { lo: -lo, hi }, -1000);
            assert!([-lo, hi].into_iter().all(|bound| holds(x, exact(bound) * exact(two_to(-1000)))));
            for x in [x, Interval { lo: -lo, hi }] {
                let (mid, radius) = mid_and_radius(env, x);
                assert!(
                    exact(mid) - exact(radius) <= exact(x.lo) && exact(x.hi) <= exact(mid) + exact(radius)
                );
            }
        });
    }
}
