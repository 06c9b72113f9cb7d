//! Kulisch's accumulator: a fixed-point number that holds any sum of products of doubles exactly.

use crate::Interval;
use crate::float::Dyadic;

/// The place of the last bit of the first digit.
const UNIT: i64 = -2150;
/// A product lies below bit 4198, and there are fewer than 2**64 of them.
const DIGITS: usize = 68;
/// A term adds less than 2**106 to a digit.
const TERMS_BETWEEN_CARRIES: u32 = 1 << 20;

/// A term adds less than 2**109 to a bin.
pub const BATCH: usize = 1 << 16;

/// In base 2**64, with room in each digit for carries to wait.
#[derive(Clone)]
pub struct Accumulator {
    digits: [i128; DIGITS],
    waiting: u32,
}

impl Accumulator {
    pub const ZERO: Self = Self { digits: [0; DIGITS], waiting: 0 };

    /// Both are finite.
    #[inline]
    pub fn add_product(&mut self, x: f64, y: f64) {
        let ((x, x_place), (y, y_place)) = (split(x), split(y));
        self.add_at(i128::from(x) * i128::from(y), x_place + y_place);
        self.waiting += 1;
        if self.waiting == TERMS_BETWEEN_CARRIES {
            self.carry();
        }
    }

    /// The same for up to [`BATCH`] pairs, and quicker for many. Products first gather in narrow bins,
    /// where each needs one addition.
    #[inline]
    pub fn add_batch(&mut self, pairs: impl Iterator<Item = (f64, f64)>) {
        let mut bins = [0i128; 1024];
        pairs.for_each(|(x, y)| {
            let ((x, x_place), (y, y_place)) = (split(x), split(y));
            let place = x_place + y_place;
            bins[place / 4] += i128::from(x << (place % 4)) * i128::from(y);
        });
        self.carry();
        bins.into_iter()
            .enumerate()
            .filter(|&(_, sum)| sum != 0)
            .for_each(|(bin, sum)| self.add_at(sum, 4 * bin));
        self.carry();
    }

    #[inline]
    fn add_at(&mut self, number: i128, place: usize) {
        let (digit, shift) = (place / 64, place % 64);
        self.digits[digit] += i128::from((number as u64) << shift);
        self.digits[digit + 1] += number >> (64 - shift);
    }

    pub fn add(&mut self, other: &Self) {
        self.digits.iter_mut().zip(&other.digits).for_each(|(digit, other)| *digit += other);
        self.carry();
    }

    pub fn negate(&mut self) {
        self.digits.iter_mut().for_each(|digit| *digit = -*digit);
    }

    /// Leaves each digit but the last from 0 up to 2**64. The last has the sign.
    fn carry(&mut self) {
        let mut carried = 0;
        for digit in &mut self.digits[..DIGITS - 1] {
            carried += *digit;
            (*digit, carried) = (i128::from(carried as u64), carried >> 64);
        }
        self.digits[DIGITS - 1] += carried;
        self.waiting = 0;
    }

    /// The narrowest interval around it.
    pub fn enclosure(mut self) -> Interval {
        self.carry();
        let negative = self.digits[DIGITS - 1] < 0;
        if negative {
            self.negate();
            self.carry();
        }
        let Some(top) = self.digits.iter().rposition(|&digit| digit != 0) else { return Interval::ZERO };
        let next = top.max(1) - 1;
        // If anything is left out, more than 64 bits are kept, so the last of them can stand for it.
        let rest = self.digits[..next].iter().any(|&digit| digit != 0);
        let mantissa = (self.digits[next + 1] as u128) << 64 | self.digits[next] as u128 | u128::from(rest);
        Dyadic { negative, mantissa, exponent: UNIT + 64 * next as i64 }.into()
    }

    /// A double, and the narrowest interval around the remainder.
    pub fn parts(&self) -> (f64, Interval) {
        let (high, mut rest) = (self.clone().enclosure().hi.min(f64::MAX), self.clone());
        rest.add_product(high, -1.0);
        (high, rest.enclosure())
    }
}

/// `x` is the first times 2 to the power of the second, less 1075.
#[inline]
fn split(x: f64) -> (i64, usize) {
    let bits = x.to_bits();
    let field = (bits >> 52 & 0x7ff) as usize;
    let (size, sign) = ((bits & ((1 << 52) - 1) | u64::from(field != 0) << 52) as i64, bits as i64 >> 63);
    ((size ^ sign) - sign, field.max(1))
}
