//! Comparing and rounding floats by their bits.
//!
//! Nothing here depends on the caller's rounding mode or flush-to-zero, or raises a flag.

use crate::Kind;

/// The values are those of MXCSR's rounding field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Nearest = 0,
    Down = 1,
    Up = 2,
}

pub const INFINITE_RANK: i64 = f64::INFINITY.to_bits() as i64;

/// The bits, hidden from the optimiser, which otherwise turns tests on them back into
/// floating-point comparisons. Those take a subnormal for zero under denormals-are-zero.
#[inline(always)]
pub(crate) fn bits(x: f64) -> u64 {
    crate::opaque::opaque_bits(x.to_bits())
}

/// An integer that orders as `x` does. Both zeros give 0, and a NaN lies beyond the infinities.
#[inline]
pub fn rank(x: f64) -> i64 {
    let bits = bits(x) as i64;
    if bits < 0 { i64::MIN.wrapping_sub(bits) } else { bits }
}

#[inline]
pub fn is_nan(x: f64) -> bool {
    bits(x) << 1 > (INFINITE_RANK as u64) << 1
}

#[inline]
pub fn is_finite(x: f64) -> bool {
    bits(x) << 1 < (INFINITE_RANK as u64) << 1
}

#[inline]
pub fn without_minus_zero(x: f64) -> f64 {
    let bits = bits(x);
    f64::from_bits(if bits << 1 == 0 { 0 } else { bits })
}

#[inline]
pub fn least(x: f64, y: f64) -> f64 {
    std::hint::select_unpredictable(rank(x) <= rank(y), x, y)
}

#[inline]
pub fn greatest(x: f64, y: f64) -> f64 {
    std::hint::select_unpredictable(rank(x) >= rank(y), x, y)
}

/// The bits of 2**`exponent`.
pub const fn power_of_two_bits(exponent: i32) -> u64 {
    ((1023 + exponent) as u64) << 52
}

/// Whether `x` is zero, or of a size from 2**-`limit` up to but not including 2**`limit`.
#[inline]
pub fn is_within(x: f64, limit: i32) -> bool {
    let (size, least) = (bits(x) << 1, power_of_two_bits(-limit) << 1);
    (size == 0) | (size.wrapping_sub(least) < (power_of_two_bits(limit) << 1) - least)
}

/// The exact number ±`mantissa` * 2**`exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Dyadic {
    pub negative: bool,
    pub mantissa: u128,
    pub exponent: i64,
}

impl Dyadic {
    /// `x` is finite.
    pub fn of(x: f64) -> Self {
        let bits = bits(x);
        let field = (bits >> 52 & 0x7ff) as i64;
        let mantissa = bits & ((1 << 52) - 1) | u64::from(field != 0) << 52;
        Self { negative: bits >> 63 != 0, mantissa: mantissa.into(), exponent: field.max(1) - 1075 }
    }

    pub fn to_f64(self, rounding: Rounding) -> f64 {
        f64::from_bits(u64::from(self.negative) << 63 | self.round(Kind::Double, rounding))
    }

    /// The bits of the rounded number, without the sign.
    fn round(self, kind: Kind, rounding: Rounding) -> u64 {
        let (fraction_bits, least_unit, infinity) = match kind {
            Kind::Single => (23, -149, u128::from(f32::INFINITY.to_bits())),
            Kind::Double => (52, -1074, u128::from(f64::INFINITY.to_bits())),
        };
        let Some(top) = self.mantissa.checked_ilog2() else { return 0 };
        let unit = (self.exponent + i64::from(top) - fraction_bits).max(least_unit);
        let away = rounding == if self.negative { Rounding::Down } else { Rounding::Up };
        let units = match unit - self.exponent {
            shift @ ..=0 => self.mantissa << -shift,
            shift @ 1..=128 => {
                let kept = self.mantissa >> (shift - 1) >> 1;
                let dropped = self.mantissa << (128 - shift);
                let past_half = dropped | kept & 1 > 1 << 127;
                kept + u128::from(if rounding == Rounding::Nearest {
                    past_half
                } else {
                    away && dropped != 0
                })
            }
            _ => u128::from(away),
        };
        // The leading bit of a normal number carries into the exponent field.
        let bits = (((unit - least_unit) as u128) << fraction_bits) + units;
        bits.min(if away || rounding == Rounding::Nearest { infinity } else { infinity - 1 }) as u64
    }

    /// The same number with its leading bit at position 125.
    #[cfg(target_arch = "x86_64")]
    fn aligned(self) -> Self {
        let shift = self.mantissa.leading_zeros() - 2;
        Self { mantissa: self.mantissa << shift, exponent: self.exponent - i64::from(shift), ..self }
    }
}

/// `a*b + c`, rounded once, for finite operands other than zero.
#[cfg(target_arch = "x86_64")]
pub fn fused_multiply_add(a: f64, b: f64, c: f64, rounding: Rounding) -> f64 {
    let (a, b, c) = (Dyadic::of(a), Dyadic::of(b), Dyadic::of(c).aligned());
    let (mantissa, exponent) = (a.mantissa * b.mantissa, a.exponent + b.exponent);
    let product = Dyadic { negative: a.negative != b.negative, mantissa, exponent }.aligned();
    let product_leads = (product.exponent, product.mantissa) >= (c.exponent, c.mantissa);
    let (large, small) = if product_leads { (product, c) } else { (c, product) };
    // Both end in 20 zero bits or more. If bits drop out, the sum keeps over 120 and one stands for them.
    let shift = (large.exponent - small.exponent).min(127) as u32;
    let addend = small.mantissa >> shift | u128::from(small.mantissa.trailing_zeros() < shift);
    let same_sign = large.negative == small.negative;
    let mantissa = if same_sign { large.mantissa + addend } else { large.mantissa - addend };
    let negative = if mantissa == 0 { rounding == Rounding::Down } else { large.negative };
    Dyadic { negative, mantissa, exponent: large.exponent }.to_f64(rounding)
}

#[inline]
pub fn widen(x: f32) -> f64 {
    let bits = crate::opaque::opaque_bits(x.to_bits().into());
    let (sign, size) = (bits >> 31, bits & 0x7fff_ffff);
    let wide = match size >> 23 {
        0 if size == 0 => 0,
        0 => Dyadic { negative: false, mantissa: size.into(), exponent: -149 }
            .round(Kind::Double, Rounding::Up),
        0xff => size << 29 | f64::INFINITY.to_bits(),
        _ => (size << 29) + power_of_two_bits(-127),
    };
    f64::from_bits(sign << 63 | wide)
}

/// Never gives -0.
#[inline]
pub fn narrow(x: f64, rounding: Rounding) -> f32 {
    let (negative, size) = (bits(x) >> 63 != 0, bits(x) << 1 >> 1);
    let normal = (power_of_two_bits(-126)..power_of_two_bits(127)).contains(&size);
    let size = if normal && rounding != Rounding::Nearest {
        let away = negative == (rounding == Rounding::Down);
        (size - power_of_two_bits(-127) + u64::from(away) * ((1 << 29) - 1)) >> 29
    } else if is_finite(x) {
        Dyadic::of(x).round(Kind::Single, rounding)
    } else {
        // A symbol keeps its payload.
        u64::from(f32::INFINITY.to_bits())
            | size >> 29 & 0x7f_ffff
            | u64::from(is_nan(x) && size << 12 >> 41 == 0) << 22
    };
    f32::from_bits(u32::from(negative && size != 0) << 31 | size as u32)
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::mode;

    #[test]
    fn software_fma_agrees_with_the_c_library_in_every_mode() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let mut draw = || f64::from_bits(rng.u64(..) & !0 << rng.u32(0..52) | 1 << rng.u32(0..52));
            let (a, b, other) = (draw(), draw(), draw());
            let near = f64::from_bits((-a * b).to_bits() ^ rng.u64(..) >> rng.u32(4..64) >> 1);
            let c = [near, other, -a * b][rng.usize(..3)];
            if ![a, b, c].iter().all(|v| v.is_finite() && *v != 0.0) {
                continue;
            }
            // Without the instruction, only rounding to nearest has a reference.
            let modes = if is_x86_feature_detected!("fma") { 3 } else { 1 };
            for &rounding in &[Rounding::Nearest, Rounding::Down, Rounding::Up][..modes] {
                let expected = mode::with(rounding, || a.mul_add(b, c));
                let got = fused_multiply_add(a, b, c, rounding);
                assert_eq!(got.to_bits(), expected.to_bits(), "{a:e} {b:e} {c:e} {rounding:?}");
            }
        }
    }
}
