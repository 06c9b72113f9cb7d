//! The inverse circular and hyperbolic functions.
//!
//! With A = (|z + 1| + |z - 1|)/2 and B = x/A, for y >= 0 (Hull, Fairgrieve and Tang, 1997):
//!
//! ```text
//! asin z = asin B + i acosh A      acos z = acos B - i acosh A      acosh z = acosh A + i acos B
//! ```
//!
//! A rises with |x| and with |y|. B rises with x, and its size falls as |y| grows. So each bound is a value
//! at one point of the rectangle, and those three are the narrowest but for rounding.

use std::f64::consts::FRAC_PI_2;

use super::logarithm::{angle, half_log_1p};
use super::root::sqrt;
use super::scaled::{LN_2, Scaled};
use super::sets::{by_halves, over_i, times_i};
use super::toward::Toward;
use crate::env::Env;
use crate::ops::arithmetic::{add, mul, scale, sub};
use crate::ops::{elementary, sets};
use crate::{Interval, Rectangle};

/// Above this size, a point is scaled down first.
const HUGE: f64 = 1e300;

/// A point with y >= 0, by the roots p + iq of 1 + z and r + is of 1 - conj z. All four numbers are
/// positive or zero, so nothing cancels in Kahan's formulas below (Branch Cuts, 1987).
struct Roots<'e> {
    env: &'e Env,
    x: Interval,
    plus: Rectangle,
    minus: Rectangle,
    is_huge: bool,
}

impl<'e> Roots<'e> {
    /// An infinite coordinate stands for all beyond HUGE(1D0), which covers the limit.
    fn at(env: &'e Env, x: f64, y: f64) -> Self {
        let is_huge = x.abs().max(y) > HUGE;
        let [x, y, one] =
            [x, y, 1.0].map(|t| scale(Interval::new(t, t).canonical(), -4 * i64::from(is_huge)));
        let [plus, minus] = [add(env, one, x), sub(env, one, x)].map(|re| sqrt(env, Rectangle { re, im: y }));
        Self { env, x, plus, minus, is_huge }
    }

    fn two_products(&self, [a, b, c, d]: [Interval; 4]) -> Interval {
        add(self.env, mul(self.env, a, b), mul(self.env, c, d))
    }

    /// asin B = atan2(x, rp + sq)
    fn asin_b(&self) -> Interval {
        angle(self.env, self.two_products([self.minus.re, self.plus.re, self.minus.im, self.plus.im]), self.x)
    }

    /// acos B = 2 atan2(r, p)
    fn acos_b(&self) -> Interval {
        scale(angle(self.env, self.plus.re, self.minus.re), 1)
    }

    /// acosh A = asinh(rq + sp)
    fn acosh_a(&self) -> Interval {
        let sinh = self.two_products([self.minus.re, self.plus.im, self.minus.im, self.plus.re]);
        let value = elementary::asinh(self.env, sinh);
        if !self.is_huge {
            return value;
        }
        // asinh(16w) falls short of asinh(w) + log 16 by less than 1/w**2, which is below any double.
        add(self.env, add(self.env, value, scale(LN_2, 2)), Interval::new(-f64::MIN_POSITIVE, 0.0))
    }
}

/// The points with the least and the greatest B, for y >= 0.
fn extremes_of_b(env: &Env, x: Interval, y: Interval) -> [Roots<'_>; 2] {
    [
        Roots::at(env, x.lo, if x.lo < 0.0 { y.lo } else { y.hi }),
        Roots::at(env, x.hi, if x.hi > 0.0 { y.lo } else { y.hi }),
    ]
}

/// For y >= 0.
fn acos_b(env: &Env, x: Interval, y: Interval) -> Interval {
    let [least, greatest] = extremes_of_b(env, x, y);
    Interval::new(greatest.acos_b().lo, least.acos_b().hi)
}

/// For y >= 0.
fn acosh_a(env: &Env, x: Interval, y: Interval) -> Interval {
    let x = sets::abs(x);
    Interval::new(Roots::at(env, x.lo, y.lo).acosh_a().lo, Roots::at(env, x.hi, y.hi).acosh_a().hi)
}

pub fn asin(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    let [least, greatest] = extremes_of_b(env, z.re, sets::abs(z.im));
    Rectangle {
        re: Interval::new(least.asin_b().lo, greatest.asin_b().hi),
        im: by_halves(z.im, |y| acosh_a(env, z.re, y)),
    }
}

pub fn acos(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    Rectangle {
        re: acos_b(env, z.re, sets::abs(z.im)),
        im: sets::neg(by_halves(z.im, |y| acosh_a(env, z.re, y))),
    }
}

pub fn acosh(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    Rectangle { re: acosh_a(env, z.re, sets::abs(z.im)), im: by_halves(z.im, |y| acos_b(env, z.re, y)) }
}

pub fn asinh(env: &Env, z: Rectangle) -> Rectangle {
    over_i(asin(env, times_i(z)))
}

/// (log(1 + z) - log(1 - z))/2, with poles at -1 and 1, which alone have no value. The real part is odd
/// in x. For y >= 0 the imaginary part is the mean of two angles that are not negative, and at most pi/2.
pub fn atanh(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    let size = sets::abs(z.re);
    if size.lo <= 1.0 && 1.0 <= size.hi && z.im.holds_zero() {
        env.signal_pole();
        if size == Interval::ONE && z.im == Interval::ZERO {
            env.signal_invalid();
            return Rectangle::EMPTY;
        }
    }
    // Halving changes no angle, and keeps 1 + x from overflowing.
    let halved = |x| if size.hi > HUGE { scale(x, -1) } else { x };
    let upper = |y| {
        let [first, second] =
            [add, sub].map(|shift| angle(env, shift(env, halved(Interval::ONE), halved(z.re)), halved(y)));
        sets::intersection(scale(add(env, first, second), -1), Interval::new(0.0, FRAC_PI_2.next_up()))
    };
    Rectangle {
        re: by_halves(z.re, |x| env.quietly(|| right_atanh(env, x, z.im))),
        im: by_halves(z.im, upper),
    }
}

/// The real part for x >= 0: log(1 + s)/4, with s = 4x/((1 - x)**2 + y**2) >= 0.
fn right_atanh(env: &Env, x: Interval, y: Interval) -> Interval {
    let [one, scaled_x, scaled_y] = [Interval::ONE, x, y].map(|x| Scaled::new(env, x));
    let s = Scaled::point(env, 4.0) * scaled_x / ((one - scaled_x).square() + scaled_y.square());
    let (value, [down, up]) = (s.value(), Toward::both(env));
    if value.lo >= 0.0 && value.hi <= 3.0 {
        return scale(Interval::new(half_log_1p(down, value.lo), half_log_1p(up, value.hi)), -1);
    }
    // The divisor of s may hold zero for a pole, or because the rectangle is wider than one scale can hold.
    let [far, near] =
        [add, sub].map(|shift| elementary::log(env, elementary::hypot(env, shift(env, Interval::ONE, x), y)));
    let difference = if near.is_empty() { Interval::WHOLE } else { scale(sub(env, far, near), -1) };
    sets::nonnegative(sets::intersection(scale((one + s).log(), -2), difference))
}

pub fn atan(env: &Env, z: Rectangle) -> Rectangle {
    over_i(atanh(env, times_i(z)))
}
