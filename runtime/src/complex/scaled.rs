//! Intervals with an exponent of their own, so that a short formula neither overflows nor underflows
//! on the way to its result.

use std::ops::{Add, Div, Mul, Sub};

use crate::Interval;
use crate::env::Env;
use crate::float::{Dyadic, is_finite, is_within};
use crate::ops::{arithmetic, elementary, sets};

/// Products and quotients of four numbers within 2**±this are normal.
const PLAIN: i32 = 200;
/// The constant is just below log 2.
pub const LN_2: Interval = Interval { lo: std::f64::consts::LN_2, hi: std::f64::consts::LN_2.next_up() };

/// The power of two to take out of a number of this size: 0 for most, and otherwise what leaves about 1.
#[inline]
pub fn excess(size: f64) -> i64 {
    if is_within(size, PLAIN) || !is_finite(size) {
        return 0;
    }
    let exact = Dyadic::of(size);
    exact.exponent + i64::from(exact.mantissa.ilog2())
}

#[inline]
fn scale(x: Interval, n: i64) -> Interval {
    if n == 0 { x } else { arithmetic::scale(x, n) }
}

/// `part` * 2**`exponent`, which is not empty. Scaling rounds outward, so every result is an enclosure.
#[derive(Clone, Copy)]
pub struct Scaled<'e> {
    env: &'e Env,
    part: Interval,
    exponent: i64,
}

impl<'e> Scaled<'e> {
    #[inline]
    pub fn new(env: &'e Env, x: Interval) -> Self {
        Self { env, part: x, exponent: 0 }.with(x, 0)
    }

    #[inline]
    pub fn point(env: &'e Env, x: f64) -> Self {
        Self::new(env, Interval::new(x, x))
    }

    #[inline]
    fn with(self, part: Interval, exponent: i64) -> Self {
        let excess = excess(part.hi.max(-part.lo));
        Self { part: scale(part, -excess), exponent: exponent + excess, ..self }
    }

    #[inline]
    pub fn value(self) -> Interval {
        scale(self.part, self.exponent)
    }

    #[inline]
    pub fn square(self) -> Self {
        let size = Self { part: sets::abs(self.part), ..self };
        size * size
    }

    pub fn log(self) -> Interval {
        let shift = arithmetic::mul(self.env, Interval::from_i64(self.exponent), LN_2);
        arithmetic::add(self.env, elementary::log(self.env, self.part), shift)
    }
}

impl Add for Scaled<'_> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        // The exponent of a zero says nothing of its size.
        let exponent = match (self.part, other.part) {
            (Interval::ZERO, _) => return other,
            (_, Interval::ZERO) => return self,
            _ => self.exponent.max(other.exponent),
        };
        let [x, y] = [self, other].map(|term| scale(term.part, term.exponent - exponent));
        self.with(arithmetic::add(self.env, x, y), exponent)
    }
}

impl Sub for Scaled<'_> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(Self { part: sets::neg(other.part), ..other })
    }
}

impl Mul for Scaled<'_> {
    type Output = Self;

    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
    fn mul(self, other: Self) -> Self {
        self.with(arithmetic::mul(self.env, self.part, other.part), self.exponent + other.exponent)
    }
}

impl Div for Scaled<'_> {
    type Output = Self;

    /// A divisor that holds zero gives the whole line, and no signal: the caller knows of the true poles.
    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl, reason = "exponents subtract")]
    fn div(self, other: Self) -> Self {
        if other.part.holds_zero() {
            return self.with(Interval::WHOLE, 0);
        }
        self.with(arithmetic::div(self.env, self.part, other.part), self.exponent - other.exponent)
    }
}
