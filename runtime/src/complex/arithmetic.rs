//! Products and quotients.

use super::scaled::Scaled;
use super::sets::intersection;
use crate::env::Env;
use crate::ops::{arithmetic as real, sets};
use crate::{Interval, Rectangle};

fn parts(env: &Env, z: Rectangle) -> [Scaled<'_>; 2] {
    [Scaled::new(env, z.re), Scaled::new(env, z.im)]
}

/// Each of a, b, c and d occurs once in ac - bd and once in ad + bc, so both are exact ranges but for rounding.
pub fn mul(env: &Env, z: Rectangle, w: Rectangle) -> Rectangle {
    let times = |x, y| real::mul(env, x, y);
    let product = Rectangle {
        re: real::sub(env, times(z.re, w.re), times(z.im, w.im)),
        im: real::add(env, times(z.re, w.im), times(z.im, w.re)),
    };
    if product.is_bounded() || product.is_empty() {
        return product;
    }
    // A term may have overflowed where its sum does not.
    let ([a, b], [c, d]) = (parts(env, z), parts(env, w));
    intersection(product, Rectangle { re: (a * c - b * d).value(), im: (a * d + b * c).value() })
}

/// x and y occur once in x**2 - y**2 and once in 2xy.
pub fn square(env: &Env, z: Rectangle) -> Rectangle {
    let [x, y] = parts(env, z);
    Rectangle { re: (x.square() - y.square()).value(), im: (x * y * Scaled::point(env, 2.0)).value() }
}

pub fn div(env: &Env, z: Rectangle, w: Rectangle) -> Rectangle {
    if z.is_empty() || w.is_empty() {
        return Rectangle::EMPTY;
    }
    if w.holds_zero() {
        env.signal_pole();
        return Rectangle::WHOLE;
    }
    // On an axis, the parts are divided one by one.
    if w.im == Interval::ZERO {
        return Rectangle { re: real::div(env, z.re, w.re), im: real::div(env, z.im, w.re) };
    }
    if w.re == Interval::ZERO {
        return Rectangle { re: real::div(env, z.im, w.im), im: sets::neg(real::div(env, z.re, w.im)) };
    }
    let ([a, b], [c, d]) = (parts(env, z), parts(env, w));
    let size = c.square() + d.square();
    let quotient = Rectangle { re: ((a * c + b * d) / size).value(), im: ((b * c - a * d) / size).value() };
    if w.re.lo == w.re.hi && w.im.lo == w.im.hi {
        return quotient;
    }
    // That formula names the divisor twice, which costs width. The other wraps 1/w in a rectangle.
    let reciprocal =
        Rectangle { re: reciprocal_part(env, w.re, w.im), im: sets::neg(reciprocal_part(env, w.im, w.re)) };
    intersection(quotient, mul(env, z, reciprocal))
}

/// The range of g = c/(c**2 + d**2) on a rectangle without the origin.
///
/// g is odd in c. For c >= 0 it falls as |d| grows, and along c it rises up to c = |d| and then falls
/// to zero. So it is greatest at the least |d| and the c nearest to that, and least at the greatest |d|
/// and an end of c.
fn reciprocal_part(env: &Env, c: Interval, d: Interval) -> Interval {
    let d = sets::abs(d);
    let g = |c: f64, d: f64| {
        if c == 0.0 || c.is_infinite() || d.is_infinite() {
            return Interval::ZERO;
        }
        let (c, d) = (Scaled::point(env, c), Scaled::point(env, d));
        (c / (c.square() + d.square())).value()
    };
    let right = |c: Interval| match sets::nonnegative(c) {
        Interval::EMPTY => Interval::EMPTY,
        c => Interval::new(g(c.lo, d.hi).lo.min(g(c.hi, d.hi).lo), g(d.lo.max(c.lo).min(c.hi), d.lo).hi),
    };
    sets::hull(right(c), sets::neg(right(sets::neg(c))))
}
