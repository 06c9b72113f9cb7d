//! Decimal to binary.

use num_bigint::BigUint;

use super::Decimal;
use super::binary::{Layout, widen};
use super::powers::{log2_of_ten_to, scale_exactly, scale_quickly};
use crate::{Interval, Kind};

/// No double has this many significant digits, so later ones only tell that the number is not a double.
const DECISIVE_DIGITS: usize = 800;
/// The digits that always fit in a `u64`.
pub(super) const QUICK_DIGITS: usize = 19;
/// Every double lies between 10^-RANGE and 10^RANGE.
const RANGE: i64 = 330;

impl Decimal {
    /// The narrowest interval of `kind` that contains this number. A zero bound has no minus sign.
    pub fn enclose(&self, kind: Kind) -> Interval {
        around(self.is_negative(), self.floor_of_size(Layout::of(kind)), kind)
    }

    /// The bits of the absolute value rounded down, and whether that is exact.
    fn floor_of_size(&self, layout: Layout) -> (u64, bool) {
        if self.is_zero() || self.exponent() < -RANGE {
            (0, self.is_zero())
        } else if self.exponent() > RANGE {
            (layout.infinity() - 1, false)
        } else {
            self.floor_quickly(layout).unwrap_or_else(|| self.floor_exactly(layout))
        }
    }

    fn floor_quickly(&self, layout: Layout) -> Option<(u64, bool)> {
        let head = &self.digits()[..self.digits().len().min(QUICK_DIGITS)];
        let floor = |n: u64| floor_of_short(n, head.len(), self.exponent(), layout);
        let n = head.iter().fold(0, |n, digit| n * 10 + u64::from(digit - b'0'));
        let (bits, exact) = floor(n)?;
        if head.len() == self.digits().len() {
            return Some((bits, exact));
        }
        // The number lies strictly between n and n + 1.
        (floor(n + 1)?.0 == bits).then_some((bits, false))
    }

    fn floor_exactly(&self, layout: Layout) -> (u64, bool) {
        let head = &self.digits()[..self.digits().len().min(DECISIVE_DIGITS)];
        let n = BigUint::parse_bytes(head, 10).unwrap_or_default();
        let (scaled, whole) =
            scale_exactly(n, scale(self.exponent()), self.exponent() as i32 - head.len() as i32);
        let (bits, exact) = layout.floor(scaled.try_into().unwrap_or_default(), -scale(self.exponent()));
        (bits, whole && exact && head.len() == self.digits().len())
    }
}

/// The narrowest interval around ±0.`n` × 10^`exponent`, where `n` has `length` digits, if it is quickly found.
pub(super) fn enclose_short(
    negative: bool,
    n: u64,
    length: usize,
    exponent: i64,
    kind: Kind,
) -> Option<Interval> {
    let is_ordinary = n != 0 && exponent.abs() <= RANGE;
    let floor = is_ordinary.then(|| floor_of_short(n, length, exponent, Layout::of(kind)))??;
    Some(around(negative, floor, kind))
}

/// The power of two that scales a number with this exponent to between 2^56 and 2^61: more bits than a double has.
fn scale(exponent: i64) -> i32 {
    56 - log2_of_ten_to(exponent as i32 - 1)
}

fn floor_of_short(n: u64, length: usize, exponent: i64, layout: Layout) -> Option<(u64, bool)> {
    let (scaled, whole) = scale_quickly(n, scale(exponent), exponent as i32 - length as i32)?;
    let (bits, exact) = layout.floor(scaled.into(), -scale(exponent));
    Some((bits, whole && exact))
}

/// From the bits of the absolute value rounded down, and whether that is exact.
fn around(negative: bool, (below, exact): (u64, bool), kind: Kind) -> Interval {
    let above = below + u64::from(!exact);
    let bound = |size: u64| {
        let bits = if negative && size != 0 { size | Layout::of(kind).sign() } else { size };
        match kind {
            Kind::Single => widen(f32::from_bits(bits as u32)),
            Kind::Double => f64::from_bits(bits),
        }
    };
    let (lo, hi) = if negative { (above, below) } else { (below, above) };
    Interval { lo: bound(lo), hi: bound(hi) }
}
