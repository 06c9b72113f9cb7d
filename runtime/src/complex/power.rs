//! Powers.

use super::arithmetic::{div, mul, square};
use super::exponential::exp;
use super::logarithm::log;
use super::sets::intersection;
use crate::env::Env;
use crate::ops::power;
use crate::{Interval, Rectangle};

/// Each product turns a rectangle and wraps it anew. Above this power, the polar form may be narrower.
const FEW_PRODUCTS: u64 = 3;

pub fn pown(env: &Env, z: Rectangle, n: i64) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    if n < 0 && z.holds_zero() {
        env.signal_pole();
        return Rectangle::WHOLE;
    }
    if z.im == Interval::ZERO || n == 0 {
        return power::pown(env, z.re, n).into();
    }
    // The reciprocal comes first, since the rectangle around a power could reach zero, or overflow.
    let base = if n < 0 { div(env, Rectangle::ONE, z) } else { z };
    let count = n.unsigned_abs();
    let product = (0..count.ilog2()).rev().fold(base, |so_far, bit| {
        let squared = square(env, so_far);
        if count >> bit & 1 == 1 { mul(env, squared, base) } else { squared }
    });
    if count <= FEW_PRODUCTS {
        return product;
    }
    intersection(product, polar(env, z, Interval::from_i64(n).into()))
}

/// exp(w log z), for a z that is not zero alone. If z holds zero, log |z| reaches -Inf, so the result
/// holds zero wherever the real part of w is positive.
fn polar(env: &Env, z: Rectangle, w: Rectangle) -> Rectangle {
    exp(env, mul(env, w, env.quietly(|| log(env, z))))
}

/// An exponent that is one whole number acts as an INTEGER does. Otherwise zero has a power only where
/// the real part of the exponent is positive, as for real intervals.
pub fn pow(env: &Env, z: Rectangle, w: Rectangle) -> Rectangle {
    if z.is_empty() || w.is_empty() {
        return Rectangle::EMPTY;
    }
    let n = w.re.lo as i64;
    if w.re.lo.abs() < 1e18 && w == Interval::new(n as f64, n as f64).into() {
        return pown(env, z, n);
    }
    if z.holds_zero() && w.re.lo < 0.0 {
        env.signal_pole();
    }
    if z.holds_zero() && w.re.holds_zero() || z == Rectangle::ZERO && w.re.hi < 0.0 {
        env.signal_invalid();
    }
    match z {
        Rectangle::ZERO if w.re.hi > 0.0 => z,
        Rectangle::ZERO => Rectangle::EMPTY,
        _ => polar(env, z, w),
    }
}
