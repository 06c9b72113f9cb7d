//! Floating-point numbers taken apart and put together with integer operations.

use crate::Kind;

/// The number ±`mantissa` × 2^`exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binary {
    pub negative: bool,
    pub mantissa: u128,
    pub exponent: i32,
}

/// The shape of an IEEE 754 binary format.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub fraction_bits: u32,
    exponent_bits: u32,
}

impl Layout {
    pub const fn of(kind: Kind) -> Self {
        match kind {
            Kind::Single => Self { fraction_bits: 23, exponent_bits: 8 },
            Kind::Double => Self { fraction_bits: 52, exponent_bits: 11 },
        }
    }

    /// The exponent of the smallest subnormal number.
    pub const fn least_exponent(self) -> i32 {
        2 - (1 << (self.exponent_bits - 1)) - self.fraction_bits as i32
    }

    pub const fn infinity(self) -> u64 {
        ((1 << self.exponent_bits) - 1) << self.fraction_bits
    }

    pub const fn sign(self) -> u64 {
        1 << (self.exponent_bits + self.fraction_bits)
    }

    /// The bits of the largest number that does not exceed `mantissa` × 2^`exponent`, and whether it is equal.
    pub fn floor(self, mantissa: u128, exponent: i32) -> (u64, bool) {
        let Some(top) = mantissa.checked_ilog2() else { return (0, true) };
        let unit = (exponent + top as i32 - self.fraction_bits as i32).max(self.least_exponent());
        let (kept, exact) = match u32::try_from(unit - exponent) {
            Ok(shift) => (mantissa.unbounded_shr(shift), mantissa.trailing_zeros() >= shift),
            Err(_) => (mantissa << (exponent - unit), true),
        };
        // The hidden bit of a normal number carries into the exponent field.
        let bits = (((unit - self.least_exponent()) as u128) << self.fraction_bits) + kept;
        if bits < self.infinity().into() { (bits as u64, exact) } else { (self.infinity() - 1, false) }
    }

    /// `None` for an infinity or a NaN.
    fn unpack(self, bits: u64) -> Option<Binary> {
        let size = bits & (self.sign() - 1);
        let above_subnormal = (size >> self.fraction_bits).saturating_sub(1);
        (size < self.infinity()).then(|| Binary {
            negative: bits != size,
            mantissa: (size - (above_subnormal << self.fraction_bits)).into(),
            exponent: self.least_exponent() + above_subnormal as i32,
        })
    }

    /// The same number in the layout `to`, which must be able to hold it.
    fn convert(self, bits: u64, to: Self) -> u64 {
        let size = match self.unpack(bits) {
            Some(x) => to.floor(x.mantissa, x.exponent).0,
            None if bits & (self.sign() - 1) == self.infinity() => to.infinity(),
            None => to.infinity() | 1 << (to.fraction_bits - 1),
        };
        if bits & self.sign() == 0 { size } else { size | to.sign() }
    }
}

impl Binary {
    /// `None` for an infinity or a NaN.
    pub fn of(x: f64) -> Option<Self> {
        Layout::of(Kind::Double).unpack(x.to_bits())
    }
}

/// `x as f64`, which would lose a subnormal `x` under flush-to-zero.
pub(crate) fn widen(x: f32) -> f64 {
    f64::from_bits(Layout::of(Kind::Single).convert(x.to_bits().into(), Layout::of(Kind::Double)))
}

/// The inverse of [`widen`].
pub(crate) fn narrow_exactly(x: f64) -> f32 {
    f32::from_bits(Layout::of(Kind::Double).convert(x.to_bits(), Layout::of(Kind::Single)) as u32)
}
