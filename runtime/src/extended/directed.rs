//! Kaucher's directed intervals.

use std::ops::{Add, Div, Mul, Sub};

use crate::Interval;
use crate::env::Env;
use crate::float::{greatest, is_nan, least, rank, without_minus_zero};

/// Two bounds in either order. Every operation rounds `first` down and `second` up, which is outward
/// in Kaucher's order of inclusion, and reads a pair with a NaN as (-Inf,+Inf).
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Directed {
    pub first: f64,
    pub second: f64,
}

impl Directed {
    const WHOLE: Self = Self { first: f64::NEG_INFINITY, second: f64::INFINITY };

    /// A NaN comes from two infinities, and leaves its bound as far out as can be.
    fn rounded(first: f64, second: f64) -> Self {
        let or = |bound: f64, outermost| if is_nan(bound) { outermost } else { without_minus_zero(bound) };
        Self { first: or(first, f64::NEG_INFINITY), second: or(second, f64::INFINITY) }
    }

    fn bounds(self) -> (f64, f64) {
        let Self { first, second } =
            if is_nan(self.first) || is_nan(self.second) { Self::WHOLE } else { self };
        (first, second)
    }

    pub fn is_proper(self) -> bool {
        let (first, second) = self.bounds();
        rank(first) <= rank(second)
    }

    /// The interval between the bounds.
    pub fn pro(self) -> Interval {
        let (first, second) = self.bounds();
        Interval { lo: least(first, second), hi: greatest(first, second) }.canonical()
    }

    pub fn meet(self, other: Self) -> Self {
        let ((a1, a2), (b1, b2)) = (self.bounds(), other.bounds());
        Self::rounded(greatest(a1, b1), least(a2, b2))
    }

    pub fn join(self, other: Self) -> Self {
        let ((a1, a2), (b1, b2)) = (self.bounds(), other.bounds());
        Self::rounded(least(a1, b1), greatest(a2, b2))
    }
}

/// Lakeyev's form of Kaucher's table, with x⁺ = max(x, 0) and x⁻ = max(-x, 0):
///
/// ```text
/// first  = max(a1⁺ b1⁺, a2⁻ b2⁻) - max(a2⁺ b1⁻, a1⁻ b2⁺)
/// second = max(a2⁺ b2⁺, a1⁻ b1⁻) - max(a1⁺ b2⁻, a2⁻ b1⁺)
/// ```
///
/// One side of each difference is zero, so a bound is rounded once. `down` and `up` combine two positive
/// numbers, and zero times an infinity is zero.
fn product(
    (a1, a2): (f64, f64),
    (b1, b2): (f64, f64),
    down: &dyn Fn(f64, f64) -> f64,
    up: &dyn Fn(f64, f64) -> f64,
) -> Directed {
    let larger = |round: &dyn Fn(f64, f64) -> f64, pairs: [(f64, f64); 2]| {
        let [x, y] = pairs.map(|(a, b)| if a > 0.0 && b > 0.0 { round(a, b) } else { 0.0 });
        x.max(y)
    };
    Directed::rounded(
        larger(down, [(a1, b1), (-a2, -b2)]) - larger(up, [(a2, -b1), (-a1, b2)]),
        larger(up, [(a2, b2), (-a1, -b1)]) - larger(down, [(a1, -b2), (-a2, b1)]),
    )
}

impl Add for Directed {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let ((a1, a2), (b1, b2)) = (self.bounds(), other.bounds());
        Env::run(|env| Self::rounded(env.add_down(a1, b1), env.add_up(a2, b2)))
    }
}

impl Sub for Directed {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self { first: -other.second, second: -other.first }
    }
}

impl Mul for Directed {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Env::run(|env| {
            product(self.bounds(), other.bounds(), &|a, b| env.mul_down(a, b), &|a, b| env.mul_up(a, b))
        })
    }
}

impl Div for Directed {
    type Output = Self;

    /// The product with (1/b2, 1/b1), whose bounds have the signs of b2 and b1.
    fn div(self, other: Self) -> Self {
        Env::run(|env| {
            if other.pro().holds_zero() {
                env.signal_pole();
                return Self::WHOLE;
            }
            let (b1, b2) = other.bounds();
            // The quotient of two infinities may have any size.
            let down = |a, b| if b == f64::INFINITY { 0.0 } else { env.div_down(a, b) };
            let up = |a, b| if a == f64::INFINITY { a } else { env.div_up(a, b) };
            product(self.bounds(), (b2, b1), &down, &up)
        })
    }
}
