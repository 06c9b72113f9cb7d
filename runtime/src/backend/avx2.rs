//! The back end for AVX2 with FMA: the portable method, on both bounds at once and without branches.
//!
//! A register holds (-lower, upper), so that both halves round upward.

use std::arch::asm;
use std::arch::x86_64::*;

use super::portable;
use super::{Backend, plain};
use crate::Interval;
use crate::cpu::Level;
use crate::float::power_of_two_bits;
use crate::moderate::MODERATE;

pub(super) static BACKEND: Backend = Backend {
    level: Level::Avx2,
    kernels: &super::vector::avx2::KERNELS,
    add,
    sub,
    mul,
    div,
    mul_add,
    two_products,
    sqrt,
    pown,
};

#[inline]
#[target_feature(enable = "avx2,fma")]
fn pack(x: Interval) -> __m128d {
    _mm_xor_pd(_mm_set_pd(x.hi, x.lo), _mm_set_pd(0.0, -0.0))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn unpack(x: __m128d) -> Interval {
    let bounds =
        _mm_and_pd(_mm_xor_pd(x, _mm_set_pd(0.0, -0.0)), _mm_cmp_pd::<_CMP_NEQ_OQ>(x, _mm_setzero_pd()));
    Interval { lo: _mm_cvtsd_f64(bounds), hi: _mm_cvtsd_f64(swap(bounds)) }
}

/// Negates the interval.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn swap(x: __m128d) -> __m128d {
    _mm_permute_pd::<1>(x)
}

/// Whether the size of every bound is from 2**-256 up to 2**256. Counted from the least of those
/// exponents, such a bound has the top two bits of its exponent clear.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn are_usual<const N: usize>(operands: [__m128i; N]) -> bool {
    let mut counted = _mm_setzero_si128();
    for x in operands {
        counted = _mm_or_si128(counted, _mm_sub_epi64(x, _mm_set1_epi64x(power_of_two_bits(-256) as i64)));
    }
    _mm_testz_si128(counted, _mm_set1_epi64x(3 << 61)) != 0
}

/// The longer test, which also takes zero.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn are_moderate<const N: usize>(operands: [__m128i; N]) -> bool {
    // The high words decide. Taking one off first makes zero look large to the lower limit.
    let (mut least, mut greatest) = (_mm_set1_epi64x(-1), _mm_setzero_si128());
    for x in operands {
        let size = _mm_slli_epi64::<1>(x);
        least = _mm_min_epu32(least, _mm_add_epi64(size, _mm_set1_epi64x(-1)));
        greatest = _mm_max_epu32(greatest, size);
    }
    let floor = _mm_set1_epi64x((power_of_two_bits(-MODERATE) << 1) as i64);
    let ceiling = _mm_set1_epi64x((power_of_two_bits(MODERATE) << 1) as i64 - 1);
    let outside = _mm_or_si128(_mm_subs_epu16(floor, least), _mm_subs_epu16(greatest, ceiling));
    _mm_testz_si128(outside, outside) != 0
}

/// Keeps a branch out of the straight path.
#[cold]
#[inline]
fn rarely() {}

/// The operands, packed, if all are moderate and none is empty.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn moderate<const N: usize>(operands: [Interval; N]) -> Option<[__m128d; N]> {
    let mut packed = [_mm_setzero_pd(); N];
    let mut bits = [_mm_setzero_si128(); N];
    for i in 0..N {
        packed[i] = pack(operands[i]);
        bits[i] = _mm_castpd_si128(packed[i]);
    }
    if !are_usual(bits) {
        rarely();
        if !are_moderate(bits) {
            return None;
        }
    }
    for (x, packed) in operands.into_iter().zip(&mut packed) {
        // SAFETY: only compares. As assembly, it keeps all arithmetic, which could raise a flag,
        // after the test above.
        unsafe {
            asm!("vucomisd {}, {}", "ja {}", in(xmm_reg) x.lo, in(xmm_reg) x.hi, label { return None }, options(nomem, nostack));
            asm!("/* {} */", inout(xmm_reg) * packed, options(nomem, nostack, preserves_flags));
        }
    }
    Some(packed)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn less(x: __m128d, y: __m128d) -> __m128d {
    _mm_cmp_pd::<_CMP_LT_OQ>(x, y)
}

/// The double above, in each half that is `too_low`.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn raise_if(too_low: __m128d, x: __m128d) -> __m128d {
    let bits = _mm_castpd_si128(x);
    let step = _mm_or_si128(_mm_cmpgt_epi64(_mm_setzero_si128(), bits), _mm_set1_epi64x(1));
    _mm_castsi128_pd(_mm_add_epi64(bits, _mm_and_si128(step, _mm_castpd_si128(too_low))))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn sum(x: __m128d, y: __m128d) -> __m128d {
    let sum = _mm_add_pd(x, y);
    raise_if(_mm_or_pd(less(_mm_sub_pd(sum, x), y), less(_mm_sub_pd(sum, y), x)), sum)
}

/// The interval `x` times the number that fills `factor`.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn scaled(x: __m128d, factor: __m128d) -> __m128d {
    let (x, size) = (_mm_blendv_pd(x, swap(x), factor), _mm_andnot_pd(_mm_set1_pd(-0.0), factor));
    let product = _mm_mul_pd(x, size);
    raise_if(less(_mm_setzero_pd(), _mm_fmsub_pd(x, size, product)), product)
}

/// X*Y is the hull of X*yu and (-X)*(-yl).
#[inline]
#[target_feature(enable = "avx2,fma")]
fn product(x: __m128d, y: __m128d) -> __m128d {
    _mm_max_pd(scaled(x, _mm_permute_pd::<3>(y)), scaled(swap(x), _mm_movedup_pd(y)))
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn add(x: Interval, y: Interval) -> Interval {
    match moderate([x, y]) {
        Some([x, y]) => unpack(sum(x, y)),
        None => plain::add(x, y),
    }
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn sub(x: Interval, y: Interval) -> Interval {
    match moderate([x, y]) {
        Some([x, y]) => unpack(sum(x, swap(y))),
        None => plain::sub(x, y),
    }
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn mul(x: Interval, y: Interval) -> Interval {
    match moderate([x, y]) {
        Some([x, y]) => unpack(product(x, y)),
        None => plain::mul(x, y),
    }
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn mul_add(x: Interval, y: Interval, z: Interval) -> Interval {
    match moderate([x, y, z]) {
        Some([x, y, z]) => unpack(sum(product(x, y), z)),
        None => plain::mul_add(x, y, z),
    }
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn two_products(x: Interval, y: Interval, u: Interval, v: Interval) -> Interval {
    match moderate([x, y, u, v]) {
        Some([x, y, u, v]) => unpack(sum(product(x, y), product(u, v))),
        None => plain::two_products(x, y, u, v),
    }
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn div(x: Interval, y: Interval) -> Interval {
    let Some([dividend, divisor]) = moderate([x, y]).filter(|_| !y.holds_zero()) else {
        return plain::div(x, y);
    };
    // Negate both if need be, so that the divisor is positive.
    let negative = _mm_permute_pd::<3>(divisor);
    let dividend = _mm_blendv_pd(dividend, swap(dividend), negative);
    let sizes = _mm_andnot_pd(_mm_set1_pd(-0.0), divisor);
    let by = _mm_blendv_pd(_mm_min_pd(sizes, swap(sizes)), _mm_max_pd(sizes, swap(sizes)), dividend);
    let quotient = _mm_div_pd(dividend, by);
    unpack(raise_if(less(_mm_setzero_pd(), _mm_fnmadd_pd(quotient, by, dividend)), quotient))
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn sqrt(x: Interval) -> Interval {
    portable::sqrt(x)
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn pown(x: Interval, n: i64) -> Interval {
    if n == 2
        && let Some([x]) = moderate([x])
    {
        // (-mig, mag), times the sizes of its halves.
        let mig = _mm_min_pd(_mm_min_pd(x, swap(x)), _mm_setzero_pd());
        let x = _mm_blend_pd::<2>(mig, _mm_max_pd(x, swap(x)));
        let size = _mm_andnot_pd(_mm_set1_pd(-0.0), x);
        let square = _mm_mul_pd(x, size);
        return unpack(raise_if(less(_mm_setzero_pd(), _mm_fmsub_pd(x, size, square)), square));
    }
    portable::pown(x, n)
}
