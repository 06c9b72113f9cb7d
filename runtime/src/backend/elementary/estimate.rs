//! A function's value with a bound on its error, and what the kernels share.

use std::arch::x86_64::*;

use super::tables::two_to;
use crate::backend::vector::avx2::Ymm;
use crate::backend::vector::lanes::Lanes;

/// In the lanes that `is_valid` marks, the value differs from `high + low` by less than `error`.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub high: Ymm,
    pub low: Ymm,
    pub error: Ymm,
    pub is_valid: Ymm,
}

impl Estimate {
    /// The value rounded up, and a mask of the lanes where that is certain. There the value lies strictly
    /// between two numbers that round up to one double, so it is no double itself.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn round(self) -> (Ymm, Ymm) {
        let Self { high, low, error, is_valid } = self;
        let up = high.add(low.add(error));
        (up, up.equals(high.sub(error.sub(low))).and(is_valid))
    }
}

/// By Horner's rule, from the constant term on.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn polynomial<const N: usize>(x: Ymm, coefficients: [f64; N]) -> Ymm {
    let mut sum = Ymm::splat(coefficients[N - 1]);
    for i in (0..N - 1).rev() {
        sum = sum.mul_add(x, Ymm::splat(coefficients[i]));
    }
    sum
}

/// The nearest whole number, whatever the mode.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn nearest(x: Ymm) -> Ymm {
    Ymm(_mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(x.0))
}

/// Integers whose low 51 bits are those of these whole numbers, in two's complement.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn low_bits(whole: Ymm) -> __m256i {
    whole.add(Ymm::splat(1.5 * two_to(52))).bits()
}

/// Both columns of those rows, counted modulo the table's length. Plain loads are faster than a gather.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn look_up<const N: usize>(table: &[[f64; 2]; N], rows: [usize; 4]) -> (Ymm, Ymm) {
    let row = |lane: usize| table[rows[lane] % N].as_ptr();
    // SAFETY: each pointer is to two doubles.
    let (even, odd) = unsafe { (_mm256_loadu2_m128d(row(2), row(0)), _mm256_loadu2_m128d(row(3), row(1))) };
    (Ymm(_mm256_unpacklo_pd(even, odd)), Ymm(_mm256_unpackhi_pd(even, odd)))
}

#[inline]
pub fn lanes(x: __m256i) -> [usize; 4] {
    // SAFETY: any bits are four integers.
    unsafe { std::mem::transmute(x) }
}
