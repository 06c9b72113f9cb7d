//! EXP, and the hyperbolic and circular functions.
//!
//! Each part of EXP, SINH and COSH is a function of x times one of y, so its range is the product of theirs.

use super::scaled::Scaled;
use super::sets::{intersection, over_i, times_i};
use crate::backend::elementary::exp_cos_sin;
use crate::env::Env;
use crate::ops::arithmetic::{div, mul, scale, sub};
use crate::ops::{elementary, sets, trig};
use crate::{Interval, Rectangle};

/// `(f(x)*cos(y), g(x)*sin(y))`. A factor can overflow where a product does not. Then the factors are
/// taken again from x/2, each with its product by the number `c`.
#[inline]
fn separable(
    env: &Env,
    z: Rectangle,
    whole: impl Fn(Interval) -> [Interval; 2],
    halved: [fn(&Env, Interval, Interval) -> Interval; 2],
) -> Rectangle {
    let ([f, g], cos, sin) = (whole(z.re), trig::cos(env, z.im), trig::sin(env, z.im));
    let value = Rectangle { re: mul(env, f, cos), im: mul(env, g, sin) };
    if value.is_bounded() || value.is_empty() {
        return value;
    }
    let half = scale(z.re, -1);
    intersection(value, Rectangle { re: halved[0](env, half, cos), im: halved[1](env, half, sin) })
}

/// c*exp(2h) = c*exp(h)**2
fn exp_times(env: &Env, h: Interval, c: Interval) -> Interval {
    let root = elementary::exp(env, h);
    mul(env, mul(env, root, c), root)
}

/// c*sinh(2h) = 2c*sinh(h)*cosh(h)
fn sinh_times(env: &Env, h: Interval, c: Interval) -> Interval {
    scale(mul(env, mul(env, elementary::sinh(env, h), c), elementary::cosh(env, h)), 1)
}

/// c*cosh(2h) = 2c*cosh(h)**2 - c
fn cosh_times(env: &Env, h: Interval, c: Interval) -> Interval {
    let cosh = elementary::cosh(env, h);
    sub(env, scale(mul(env, mul(env, cosh, c), cosh), 1), c)
}

pub fn exp(env: &Env, z: Rectangle) -> Rectangle {
    // The kernel takes only arguments whose EXP is finite.
    if let Some([modulus, cos, sin]) = exp_cos_sin(env, z.re, z.im) {
        return Rectangle { re: mul(env, modulus, cos), im: mul(env, modulus, sin) };
    }
    separable(env, z, |x| [elementary::exp(env, x); 2], [exp_times; 2])
}

pub fn sinh(env: &Env, z: Rectangle) -> Rectangle {
    separable(env, z, |x| [elementary::sinh(env, x), elementary::cosh(env, x)], [sinh_times, cosh_times])
}

pub fn cosh(env: &Env, z: Rectangle) -> Rectangle {
    separable(env, z, |x| [elementary::cosh(env, x), elementary::sinh(env, x)], [cosh_times, sinh_times])
}

/// With t = tanh x and s = 1/cosh x, it is (t + i s**2 sin y cos y)/D, where nothing cancels or overflows:
///
/// ```text
/// D = t**2 + (s cos y)**2 = (cos y)**2 + (t sin y)**2
/// ```
///
/// Each form of D is the narrower for some wide rectangles. D is zero just at the poles, where x = cos y = 0.
pub fn tanh(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    let (t, cos) = (elementary::tanh(env, z.re), trig::cos(env, z.im));
    if z.re.holds_zero() && cos.holds_zero() {
        env.signal_pole();
        return Rectangle::WHOLE;
    }
    if z.im == Interval::ZERO {
        return t.into();
    }
    if z.re == Interval::ZERO {
        return times_i(trig::tan(env, z.im).into());
    }
    let s = div(env, Interval::ONE, elementary::cosh(env, z.re));
    let [t, s, sin, cos] = [t, s, trig::sin(env, z.im), cos].map(|x| Scaled::new(env, x));
    let over = |numerator: Scaled| {
        let divisors = [t.square() + (s * cos).square(), cos.square() + (t * sin).square()];
        let [first, second] = divisors.map(|divisor| (numerator / divisor).value());
        sets::intersection(first, second)
    };
    Rectangle { re: over(t), im: over(s.square() * sin * cos) }
}

pub fn sin(env: &Env, z: Rectangle) -> Rectangle {
    over_i(sinh(env, times_i(z)))
}

pub fn cos(env: &Env, z: Rectangle) -> Rectangle {
    cosh(env, times_i(z))
}

pub fn tan(env: &Env, z: Rectangle) -> Rectangle {
    over_i(tanh(env, times_i(z)))
}
