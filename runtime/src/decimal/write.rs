//! Binary to decimal.

use num_bigint::{BigInt, Sign};

use super::powers::{log10_of_two_to, scale_exactly, scale_quickly};
use super::{Binary, Decimal};

/// The most digits that [`scale_quickly`] can deliver with one to spare.
const QUICK_DIGITS: i64 = 17;

impl Binary {
    /// A decimal that rounds as this number does, in any direction, to at most `digits` significant digits.
    ///
    /// It is the number cut off after more digits than that, and then a 1 if anything was lost.
    pub fn to_decimal(self, digits: i64) -> Decimal {
        let quick = || {
            let mantissa = u64::try_from(self.mantissa).ok().filter(|_| digits <= QUICK_DIGITS)?;
            let tens =
                QUICK_DIGITS as i32 - log10_of_two_to(self.exponent + mantissa.checked_ilog2()? as i32);
            let (scaled, exact) = scale_quickly(mantissa, self.exponent, tens)?;
            Some(assemble(self.negative, digits_of(scaled), tens, exact))
        };
        quick().unwrap_or_else(|| expand(self.integer(self.exponent), self.exponent, digits))
    }

    /// The decimal exponent of this number, or one more.
    pub fn exponent_bound(self) -> i64 {
        (log10_of_two_to(self.exponent + self.mantissa.checked_ilog2().unwrap_or(0) as i32 + 1) + 1).into()
    }

    pub fn negated(self) -> Self {
        Self { negative: !self.negative, ..self }
    }

    pub fn halved(self) -> Self {
        Self { exponent: self.exponent - 1, ..self }
    }

    /// The exact sum of two doubles, as [`Self::to_decimal`] would give it.
    pub fn sum_to_decimal(self, other: Self, digits: i64) -> Decimal {
        let exponent = self.exponent.min(other.exponent);
        if self.exponent.abs_diff(other.exponent) > 64 {
            return expand(self.integer(exponent) + other.integer(exponent), exponent, digits);
        }
        let signed =
            |x: Self| (x.mantissa << (x.exponent - exponent)) as i128 * if x.negative { -1 } else { 1 };
        let sum = signed(self) + signed(other);
        Self { negative: sum < 0, mantissa: sum.unsigned_abs(), exponent }.to_decimal(digits)
    }

    /// This number in units of 2^`exponent`.
    fn integer(self, exponent: i32) -> BigInt {
        let size = BigInt::from(self.mantissa) << (self.exponent - exponent);
        if self.negative { -size } else { size }
    }
}

fn expand(n: BigInt, exponent: i32, digits: i64) -> Decimal {
    let (sign, size) = n.into_parts();
    let wanted = digits.max(1) - i64::from(log10_of_two_to(exponent + size.bits() as i32 - 1));
    // A number with b binary places has b decimal places.
    let tens = wanted.min((-exponent).max(0).into()) as i32;
    let (scaled, exact) = scale_exactly(size, exponent, tens);
    assemble(sign == Sign::Minus, scaled.to_string().into_bytes(), tens, exact)
}

fn assemble(negative: bool, mut digits: Vec<u8>, tens: i32, exact: bool) -> Decimal {
    let exponent = digits.len() as i64 - i64::from(tens);
    if !exact {
        digits.push(b'1');
    }
    Decimal::new(negative, digits, exponent)
}

fn digits_of(mut n: u64) -> Vec<u8> {
    let mut digits = Vec::with_capacity(24);
    digits.resize(n.checked_ilog10().unwrap_or(0) as usize + 1, b'0');
    for digit in digits.iter_mut().rev() {
        *digit += (n % 10) as u8;
        n /= 10;
    }
    digits
}
