//! Decimal numbers of any length, and their rounding.

use std::cmp::Ordering;

/// The number ±0.`digits` × 10^`exponent`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    negative: bool,
    /// ASCII, with no zero at either end. Zero has no digits, no sign and the exponent 0.
    digits: Vec<u8>,
    exponent: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Down,
    Up,
    HalfEven,
    /// To nearest, ties towards minus infinity.
    HalfDown,
    /// To nearest, ties towards plus infinity.
    HalfUp,
}

impl Decimal {
    pub fn new(negative: bool, mut digits: Vec<u8>, exponent: i64) -> Self {
        let Some(last) = digits.iter().rposition(|&digit| digit != b'0') else { return Self::default() };
        digits.truncate(last + 1);
        let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
        digits.drain(..zeros);
        Self { negative, digits, exponent: exponent - zeros as i64 }
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The digit at `index` after the point of 0.`digits`; zero beyond either end.
    pub fn digit(&self, index: i64) -> u8 {
        usize::try_from(index).ok().and_then(|index| self.digits.get(index)).copied().unwrap_or(b'0')
    }

    pub fn times_ten_to(mut self, power: i64) -> Self {
        if !self.is_zero() {
            self.exponent += power;
        }
        self
    }

    /// Rounds to `count` significant digits.
    pub fn significant(&self, count: i64, rounding: Rounding) -> Self {
        self.round(self.exponent - count, rounding)
    }

    /// Rounds to a multiple of 10^`place`.
    pub fn round(&self, place: i64, rounding: Rounding) -> Self {
        let kept = self.exponent - place;
        if self.is_zero() || kept >= self.digits.len() as i64 {
            return self.clone();
        }
        let (head, tail) = self.digits.split_at(kept.max(0) as usize);
        let against_half = if kept < 0 { Ordering::Less } else { tail.cmp(b"5") };
        let away = match (rounding, against_half) {
            (Rounding::Down, _) | (Rounding::HalfDown, Ordering::Equal) => self.negative,
            (Rounding::Up, _) | (Rounding::HalfUp, Ordering::Equal) => !self.negative,
            (Rounding::HalfEven, Ordering::Equal) => head.last().is_some_and(|digit| digit % 2 == 1),
            (_, side) => side == Ordering::Greater,
        };
        if !away {
            return Self::new(self.negative, head.to_vec(), self.exponent);
        }
        match head.iter().rposition(|&digit| digit != b'9') {
            Some(last) => {
                let mut digits = head[..=last].to_vec();
                digits[last] += 1;
                Self { digits, ..*self }
            }
            None => Self { digits: vec![b'1'], exponent: self.exponent.max(place) + 1, ..*self },
        }
    }

    /// This multiple of 10^`place`, less and plus half of 10^`place`.
    pub fn half_a_unit_around(&self, place: i64) -> (Self, Self) {
        if self.is_zero() {
            return (Self::new(true, vec![b'5'], place), Self::new(false, vec![b'5'], place));
        }
        let length = (self.exponent - place) as usize;
        let mut outer = self.digits.clone();
        outer.resize(length, b'0');
        let mut inner = self.digits.clone();
        inner[self.digits.len() - 1] -= 1;
        inner.resize(length, b'9');
        let [inner, outer] = [inner, outer].map(|mut digits| {
            digits.push(b'5');
            Self::new(self.negative, digits, self.exponent)
        });
        if self.negative { (outer, inner) } else { (inner, outer) }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = (!self.is_zero(), self.exponent, &self.digits).cmp(&(
            !other.is_zero(),
            other.exponent,
            &other.digits,
        ));
        other.negative.cmp(&self.negative).then(if self.negative { size.reverse() } else { size })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
