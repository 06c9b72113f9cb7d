//! One number laid out as F, E and G lay it out.

use std::iter::repeat_n;

use crate::decimal::{Binary, Decimal, Rounding};
use crate::io::format::{Descriptor, Notation};
use crate::io::modes::Style;

/// The w, d and e of a descriptor, and the modes in effect.
#[derive(Clone, Copy)]
pub struct Field {
    /// Zero asks for the least width.
    pub width: usize,
    pub digits: i64,
    exponent_digits: Option<usize>,
    pub style: Style,
}

impl Field {
    pub fn new(descriptor: Descriptor, style: Style) -> Self {
        Self {
            width: descriptor.width.unwrap_or(0) as usize,
            digits: descriptor.digits.unwrap_or(0).into(),
            exponent_digits: descriptor.exponent_digits.map(|digits| digits as usize),
            style,
        }
    }

    pub fn scale(self) -> i64 {
        self.style.scale.into()
    }

    /// How many significant digits E shows, or `None` if the standard forbids the scale factor.
    pub fn significant_digits(self) -> Option<i64> {
        let (digits, scale) = (self.digits, self.scale());
        (-digits < scale && scale < digits + 2).then_some(digits + scale.min(1))
    }

    /// Writes `x`, rounded to the digits of this field.
    pub fn round(self, out: &mut Vec<u8>, x: Binary, notation: Notation, rounding: Rounding) {
        if notation == Notation::F {
            let scaled =
                x.to_decimal(x.exponent_bound() + self.scale() + self.digits).times_ten_to(self.scale());
            return self.fixed(out, &scaled.round(-self.digits, rounding), self.digits, 0);
        }
        let digits = self.significant_digits().unwrap_or(1);
        if notation == Notation::G {
            let value = x.to_decimal(self.digits).significant(self.digits, rounding);
            if self.general_as_fixed(out, &value, self.digits) {
                return;
            }
        }
        self.exponential(out, &x.to_decimal(digits).significant(digits, rounding), digits, self.scale(), 0);
    }

    /// Writes `value` with `decimals` digits after the point, and then `blanks` blanks.
    pub fn fixed(self, out: &mut Vec<u8>, value: &Decimal, decimals: i64, blanks: usize) {
        let start = out.len();
        let zero = mantissa(out, value, value.exponent(), decimals, self.style);
        if let Some(zero) = zero.filter(|_| self.width == 0) {
            out.remove(zero);
        }
        self.close(out, start, zero, blanks);
    }

    /// Writes the whole number `value` with no point, and then `blanks` blanks.
    pub fn whole(self, out: &mut Vec<u8>, value: &Decimal, blanks: usize) {
        let start = out.len();
        mantissa(out, value, value.exponent(), 0, self.style);
        out.pop();
        self.close(out, start, None, blanks);
    }

    /// Writes `value` as G does if it has `digits` digits and needs no exponent.
    pub fn general_as_fixed(self, out: &mut Vec<u8>, value: &Decimal, digits: i64) -> bool {
        let whole = if value.is_zero() { 1 } else { value.exponent() };
        let is_fixed = digits > 0 && (0..=digits).contains(&whole);
        if is_fixed {
            let start = out.len();
            let zero = mantissa(out, value, value.exponent(), digits - whole, self.style);
            self.close(out, start, zero, self.exponent_digits.filter(|&e| e > 0).map_or(4, |e| e + 2));
        }
        is_fixed
    }

    /// Writes `digits` digits of `value`, of which `scale` stand before the point, and then `blanks` blanks.
    pub fn exponential(self, out: &mut Vec<u8>, value: &Decimal, digits: i64, scale: i64, blanks: usize) {
        let (whole, exponent) = if value.is_zero() { (0, 0) } else { (scale, value.exponent() - scale) };
        let start = out.len();
        let zero = mantissa(out, value, whole, digits - scale, self.style).filter(|_| scale <= 0);
        self.close_with_exponent(out, start, zero, exponent, blanks);
    }

    /// Writes `0.E+n`, and then `blanks` blanks.
    pub fn zero_times_ten_to(self, out: &mut Vec<u8>, exponent: i64, blanks: usize) {
        let start = out.len();
        mantissa(out, &Decimal::default(), 0, 0, self.style);
        self.close_with_exponent(out, start, None, exponent, blanks);
    }

    pub fn asterisks(self, out: &mut Vec<u8>) {
        out.extend(repeat_n(b'*', self.width.max(1)));
    }

    fn close_with_exponent(
        self,
        out: &mut Vec<u8>,
        start: usize,
        zero: Option<usize>,
        exponent: i64,
        blanks: usize,
    ) {
        let needed = digit_count(exponent);
        let (letter, digits) = match self.exponent_digits {
            Some(0) => (true, needed),
            Some(digits) => (true, digits),
            None if self.width == 0 => (true, needed),
            None => (needed <= 2, needed.clamp(2, 3)),
        };
        if needed > digits {
            out.truncate(start);
            return self.asterisks(out);
        }
        out.extend(letter.then_some(b'E'));
        signed(out, exponent, digits);
        self.close(out, start, zero, blanks);
    }

    /// Fits what was written from `start` on into the field, without the optional `zero` if there is no room.
    fn close(self, out: &mut Vec<u8>, start: usize, zero: Option<usize>, blanks: usize) {
        if self.width > 0 {
            out.extend(repeat_n(b' ', blanks));
            if let Some(zero) = zero.filter(|_| out.len() - start > self.width) {
                out.remove(zero);
            }
            justify(out, start, self.width);
        }
    }
}

/// Right-justifies what was written from `start` on, or replaces it with asterisks. Width 0 leaves it alone.
pub fn justify(out: &mut Vec<u8>, start: usize, width: usize) {
    let end = out.len();
    if width >= end - start {
        let blanks = width - (end - start);
        out.resize(start + width, b' ');
        out.copy_within(start..end, start + blanks);
        out[start..start + blanks].fill(b' ');
    } else if width > 0 {
        out.truncate(start);
        out.extend(repeat_n(b'*', width));
    }
}

/// Writes `value` with no trailing zeros, and with an exponent only outside 1E-4 to 1E16.
pub fn shortest(out: &mut Vec<u8>, value: &Decimal, style: Style) {
    let is_fixed = (-3..=16).contains(&value.exponent());
    let whole = if is_fixed { value.exponent() } else { 1 };
    mantissa(out, value, whole, (value.digits().len() as i64 - whole).max(1), style);
    if !is_fixed {
        out.push(b'E');
        signed(out, value.exponent() - 1, digit_count(value.exponent() - 1));
    }
}

/// Writes the sign and digits of `value` with the point after `whole` of them. Returns where an optional zero is.
fn mantissa(out: &mut Vec<u8>, value: &Decimal, whole: i64, decimals: i64, style: Style) -> Option<usize> {
    out.extend(if value.is_negative() { Some(b'-') } else { style.plus.then_some(b'+') });
    let zero = (whole <= 0).then_some(out.len());
    out.extend(zero.map(|_| b'0'));
    out.extend((0..whole).map(|index| value.digit(index)));
    out.push(style.point());
    out.extend((whole..whole + decimals).map(|index| value.digit(index)));
    zero.filter(|_| decimals > 0)
}

fn signed(out: &mut Vec<u8>, n: i64, digits: usize) {
    out.push(if n < 0 { b'-' } else { b'+' });
    let digit = |place: usize| 10u64.checked_pow(place as u32).map_or(0, |unit| n.unsigned_abs() / unit % 10);
    out.extend((0..digits).rev().map(|place| b'0' + digit(place) as u8));
}

fn digit_count(n: i64) -> usize {
    n.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1
}
