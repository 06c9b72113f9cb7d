//! One bound at a time, for a formula that is written once for both directions.

use crate::Interval;
use crate::core_math::Unary;
use crate::env::Env;
use crate::float::{Dyadic, Rounding};

/// Rounds every result one way.
#[derive(Clone, Copy)]
pub struct Toward<'e> {
    env: &'e Env,
    is_up: bool,
}

impl<'e> Toward<'e> {
    /// Downward, and upward.
    #[inline]
    pub fn both(env: &'e Env) -> [Self; 2] {
        [false, true].map(|is_up| Self { env, is_up })
    }

    #[inline]
    pub fn opposite(self) -> Self {
        Self { is_up: !self.is_up, ..self }
    }

    #[inline]
    pub fn bound(self, x: Interval) -> f64 {
        if self.is_up { x.hi } else { x.lo }
    }

    #[inline]
    pub fn add(self, x: f64, y: f64) -> f64 {
        if self.is_up { self.env.add_up(x, y) } else { self.env.add_down(x, y) }
    }

    #[inline]
    pub fn mul(self, x: f64, y: f64) -> f64 {
        if self.is_up { self.env.mul_up(x, y) } else { self.env.mul_down(x, y) }
    }

    #[inline]
    pub fn div(self, x: f64, y: f64) -> f64 {
        if self.is_up { self.env.div_up(x, y) } else { self.env.div_down(x, y) }
    }

    #[inline]
    pub fn sqrt(self, x: f64) -> f64 {
        if self.is_up { self.env.sqrt_up(x) } else { self.env.sqrt_down(x) }
    }

    #[inline]
    pub fn apply(self, f: Unary, x: f64) -> f64 {
        if self.is_up { self.env.up(f, x) } else { self.env.down(f, x) }
    }

    #[inline]
    pub fn sum_of_squares(self, x: f64, y: f64) -> f64 {
        self.add(self.mul(x, x), self.mul(y, y))
    }

    /// `x` * 2**`n`, for a finite `x`.
    #[inline]
    pub fn scale(self, x: f64, n: i64) -> f64 {
        if n == 0 {
            return x;
        }
        let exact = Dyadic::of(x);
        Dyadic { exponent: exact.exponent + n, ..exact }.to_f64(if self.is_up {
            Rounding::Up
        } else {
            Rounding::Down
        })
    }
}
