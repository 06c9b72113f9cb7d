//! Long products, which neither overflow on the way nor grow with each turn in the complex plane.

use super::boxes::{around, exponent, meet, modulus, scaled};
use super::numbers::{dot_up, mid_and_radius, norm_up, point};
use crate::Rectangle;
use crate::complex::arithmetic::mul;
use crate::env::Env;

/// Holds 2**`power` times the product of any members.
pub fn product(env: &Env, power: i32, factors: impl IntoIterator<Item = Rectangle>) -> Rectangle {
    let (fraction, own) = unscaled_product(env, factors);
    scaled(env, fraction, own + power)
}

/// The product is in the rectangle times 2 to that power.
pub fn unscaled_product(env: &Env, factors: impl IntoIterator<Item = Rectangle>) -> (Rectangle, i32) {
    let mut power = 0;
    // The product lies in `bounds`, and also within `radius` of `centre`.
    let (mut bounds, mut centre, mut radius) = (Rectangle::ONE, Rectangle::ONE, 0.0);
    for factor in factors {
        let shift = exponent(factor).unwrap_or(0) + exponent(bounds).unwrap_or(0);
        let factor = scaled(env, factor, -shift);
        power += shift;
        bounds = mul(env, bounds, factor);
        let (middle, reach) = disc(env, factor);
        let (next, rounding) = disc(env, mul(env, centre, middle));
        // zw - cm is c(w - m) + (z - c)m + (z - c)(w - m).
        let (size, other) = (modulus(env, centre), modulus(env, middle));
        radius = dot_up(env, [(size, reach), (radius, other), (radius, reach), (rounding, 1.0)]);
        centre = next;
        bounds = meet(bounds, around(env, centre, radius));
    }
    (bounds, power)
}

/// The centre and radius of a disc around `z`.
fn disc(env: &Env, z: Rectangle) -> (Rectangle, f64) {
    let ((x, across), (y, up)) = (mid_and_radius(env, z.re), mid_and_radius(env, z.im));
    if x.is_finite() && y.is_finite() {
        (Rectangle { re: point(x), im: point(y) }, norm_up(env, &[across, up]))
    } else {
        (Rectangle::ZERO, f64::INFINITY)
    }
}
