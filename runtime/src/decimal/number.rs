//! The syntax of a Fortran number.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::read::{QUICK_DIGITS, enclose_short};
use super::{Decimal, Error};
use crate::{Interval, Kind};

/// Exponents are cut to this size, which no count of digits can make up for.
const HUGE_EXPONENT: i64 = 1 << 58;

/// A number as it was written: `-12.50D+3`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number<'a> {
    negative: bool,
    whole: &'a [u8],
    /// `None` without a decimal point.
    fraction: Option<&'a [u8]>,
    exponent_negative: bool,
    /// Empty without an exponent.
    exponent: &'a [u8],
    /// The power of ten that a format implies.
    shift: i64,
}

impl<'a> Number<'a> {
    pub fn parse(text: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with_point(text, b'.')
    }

    /// Parses with `point` as the decimal symbol. As on Fortran input, a signed exponent needs no letter.
    #[inline(always)]
    pub fn parse_with_point(text: &'a [u8], point: u8) -> Result<Self, Error> {
        let (negative, rest) = split_sign(text);
        let (whole, rest) = split_digits(rest);
        let (fraction, rest) = match rest.strip_prefix(&[point]).map(split_digits) {
            Some((fraction, rest)) => (Some(fraction), rest),
            None => (None, rest),
        };
        let (exponent_negative, exponent) = match rest {
            [b'E' | b'e' | b'D' | b'd' | b'Q' | b'q', signed @ ..] => split_sign(signed),
            [b'+' | b'-', ..] => split_sign(rest),
            [] => (false, rest),
            _ => return Err(Error),
        };
        let has_digits = !whole.is_empty() || fraction.is_some_and(|digits| !digits.is_empty());
        if !has_digits || exponent.is_empty() != rest.is_empty() || !exponent.iter().all(u8::is_ascii_digit) {
            return Err(Error);
        }
        Ok(Self { negative, whole, fraction, exponent_negative, exponent, shift: 0 })
    }

    /// As kP has it on input: the number is divided by 10^k unless it has an exponent.
    pub fn with_scale_factor(self, k: i32) -> Self {
        Self { shift: self.shift - if self.exponent.is_empty() { k.into() } else { 0 }, ..self }
    }

    /// As Fw.d has it on input: the last d digits are decimals unless there is a point.
    pub fn with_implied_decimals(self, d: u32) -> Self {
        Self { shift: self.shift - if self.fraction.is_none() { d.into() } else { 0 }, ..self }
    }

    /// The narrowest interval of `kind` around this number.
    pub fn enclose(&self, kind: Kind) -> Interval {
        let fraction = self.fraction.unwrap_or_default();
        let short = || {
            let append =
                |n: u64, digits: &[u8]| digits.iter().fold(n, |n, digit| n * 10 + u64::from(digit - b'0'));
            let n = append(append(0, self.whole), fraction);
            let length = n.checked_ilog10()? as usize + 1;
            let exponent = self.exponent() + self.shift + length as i64 - fraction.len() as i64;
            enclose_short(self.negative, n, length, exponent, kind)
        };
        let is_short = self.whole.len() + fraction.len() <= QUICK_DIGITS;
        is_short.then(short).flatten().unwrap_or_else(|| self.value().enclose(kind))
    }

    fn value(&self) -> Decimal {
        self.scaled(self.exponent())
    }

    /// The ends of the range that reaches half a unit in the last digit either way, if there is a point.
    pub fn within_half_a_unit(&self) -> Option<(Decimal, Decimal)> {
        let place = self.exponent() + self.shift - self.fraction?.len() as i64;
        Some(self.value().half_a_unit_around(place))
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let (a, b) = (self.exponent(), other.exponent());
        if a.abs().max(b.abs()) < HUGE_EXPONENT {
            return self.scaled(a).cmp(&other.scaled(b));
        }
        // Only the difference of the exponents matters, and it may be small.
        let difference = (self.exact_exponent() - other.exact_exponent())
            .clamp((-HUGE_EXPONENT).into(), HUGE_EXPONENT.into());
        self.scaled(i64::try_from(difference).unwrap_or_default()).cmp(&other.scaled(0))
    }

    fn scaled(&self, exponent: i64) -> Decimal {
        let digits = [self.whole, self.fraction.unwrap_or_default()].concat();
        Decimal::new(self.negative, digits, self.whole.len() as i64 + self.shift + exponent)
    }

    fn exponent(&self) -> i64 {
        let size = (self.exponent.iter())
            .fold(0, |size, digit| (size * 10 + i64::from(digit - b'0')).min(HUGE_EXPONENT));
        if self.exponent_negative { -size } else { size }
    }

    fn exact_exponent(&self) -> BigInt {
        let size = BigInt::parse_bytes(self.exponent, 10).unwrap_or_default();
        if self.exponent_negative { -size } else { size }
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}
