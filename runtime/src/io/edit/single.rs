//! An interval as one number that is good to half a unit in its last digit.
//!
//! A count of digits can be good when a smaller one is not: [0.1499,0.1501] has 0.150 but not 0.1 or 0.2.
//! So each search starts from the most digits that the width of the interval allows, and works down.

use super::Bound;
use super::number::Field;
use crate::decimal::{Binary, Decimal, Rounding};
use crate::io::format::Notation;

pub fn write(out: &mut Vec<u8>, lo: Binary, hi: Binary, notation: Notation, field: Field) {
    if notation == Notation::F {
        return fixed(out, lo, hi, field);
    }
    let most =
        if notation == Notation::E { field.significant_digits() } else { None }.unwrap_or(field.digits);
    match good_digits((Bound::Finite(lo), Bound::Finite(hi)), most) {
        Some((value, digits)) if notation == Notation::G => general(out, &value, digits, field),
        Some((value, digits)) => exponential(out, &value, digits, (most - digits) as usize, field),
        None => {
            let blanks = if field.scale() > 0 { most } else { field.digits };
            field.zero_times_ten_to(out, reach(lo).max(reach(hi)).unwrap_or(0), blanks as usize);
        }
    }
}

/// Writes `value`, which has `digits` good digits, as G would.
pub fn general(out: &mut Vec<u8>, value: &Decimal, digits: i64, field: Field) {
    if !field.general_as_fixed(out, value, digits) {
        exponential(out, value, digits, 0, field);
    }
}

/// No more digits may stand before the point than are good.
fn exponential(out: &mut Vec<u8>, value: &Decimal, digits: i64, blanks: usize, field: Field) {
    field.exponential(out, value, digits, field.scale().min(digits), blanks);
}

fn fixed(out: &mut Vec<u8>, lo: Binary, hi: Binary, field: Field) {
    let finest = finest_place(lo, hi);
    let most = finest.map_or(field.digits, |place| field.digits.min(-place - field.scale()));
    let digits = lo.exponent_bound().max(hi.exponent_bound()) + field.scale() + most;
    let range = Range::new(lo, hi, digits).times_ten_to(field.scale());
    if finest.is_none() && range.lo.exponent() >= range.lo.digits().len() as i64 {
        return field.whole(out, &range.lo, field.digits as usize + 1);
    }
    for decimals in (0..=most).rev() {
        let value = range.middle.round(-decimals, Rounding::HalfEven);
        if range.is_within_half_a_unit(&value, -decimals) {
            return field.fixed(out, &value, decimals, (field.digits - decimals) as usize);
        }
    }
    field.asterisks(out);
}

/// The midpoint rounded to the largest good number of significant digits up to `most`, and that number.
pub fn good_digits(bounds: (Bound, Bound), most: i64) -> Option<(Decimal, i64)> {
    let (Bound::Finite(lo), Bound::Finite(hi)) = bounds else { return None };
    let finest = finest_place(lo, hi);
    let most =
        finest.map_or(most, |place| most.min(lo.exponent_bound().max(hi.exponent_bound()) + 1 - place));
    // Near a power of ten, one bound has a digit more than the midpoint.
    let range = Range::new(lo, hi, most + 1);
    if range.middle.is_zero() && finest.is_some() {
        return None;
    }
    (1..=most).rev().find_map(|digits| {
        let value = range.middle.significant(digits, Rounding::HalfEven);
        range.is_within_half_a_unit(&value, value.exponent() - digits).then_some((value, digits))
    })
}

/// A decimal place such that no finer one has a unit as wide as the interval. `None` for a point.
fn finest_place(lo: Binary, hi: Binary) -> Option<i64> {
    let width = hi.sum_to_decimal(lo.negated(), 1);
    (!width.is_zero()).then(|| width.exponent() - 1)
}

/// The least n for which |x| <= 0.5 × 10^n. `None` for zero.
fn reach(x: Binary) -> Option<i64> {
    let x = x.to_decimal(1);
    (!x.is_zero()).then(|| x.exponent() + i64::from(x.digits() > &b"5"[..]))
}

struct Range {
    lo: Decimal,
    middle: Decimal,
    hi: Decimal,
}

impl Range {
    fn new(lo: Binary, hi: Binary, digits: i64) -> Self {
        let middle = lo.halved().sum_to_decimal(hi.halved(), digits);
        Self { lo: lo.to_decimal(digits), middle, hi: hi.to_decimal(digits) }
    }

    fn times_ten_to(self, power: i64) -> Self {
        let [lo, middle, hi] = [self.lo, self.middle, self.hi].map(|x| x.times_ten_to(power));
        Self { lo, middle, hi }
    }

    /// A bound is within half a unit of `value` when it rounds to it, with ties going inward.
    fn is_within_half_a_unit(&self, value: &Decimal, place: i64) -> bool {
        self.lo.round(place, Rounding::HalfUp) >= *value && self.hi.round(place, Rounding::HalfDown) <= *value
    }
}
