//! Small steps on rectangles.

use super::numbers::{self, mag, mig, norm_up, plus};
use crate::Rectangle;
use crate::env::Env;
use crate::ops::sets::neg;

/// At least the modulus of each member.
#[inline]
pub fn modulus(env: &Env, z: Rectangle) -> f64 {
    let (x, y) = (mag(z.re), mag(z.im));
    if y == 0.0 { x } else { norm_up(env, &[x, y]) }
}

/// At most the distance between any members, and zero if they may touch.
#[inline]
pub fn gap(env: &Env, z: Rectangle, w: Rectangle) -> f64 {
    mig(plus(env, z.re, neg(w.re))).max(mig(plus(env, z.im, neg(w.im))))
}

/// `z`, and all within `radius` of it.
#[inline]
pub fn around(env: &Env, z: Rectangle, radius: f64) -> Rectangle {
    Rectangle { re: numbers::around(env, z.re, radius), im: numbers::around(env, z.im, radius) }
}

/// Both hold the same true value.
#[inline]
pub fn meet(z: Rectangle, w: Rectangle) -> Rectangle {
    Rectangle { re: numbers::meet(z.re, w.re), im: numbers::meet(z.im, w.im) }
}

#[inline]
pub fn scaled(env: &Env, z: Rectangle, exponent: i32) -> Rectangle {
    Rectangle { re: numbers::scaled(env, z.re, exponent), im: numbers::scaled(env, z.im, exponent) }
}

/// The place of the leading bit of the largest bound, or `None` if all are zero.
#[inline]
pub fn exponent(z: Rectangle) -> Option<i32> {
    numbers::exponent(z.re).max(numbers::exponent(z.im))
}
