//! Operations on all four bounds at once. Sums and products use the method of `backend::avx2`: round in any
//! direction, and correct by the exact error. That holds in any mode for moderate bounds.
//!
//! A *packed* register holds (-lower, upper) of each part, so that all lanes round upward.

use std::arch::asm;
use std::arch::x86_64::*;

use crate::env::Env;
use crate::float::power_of_two_bits;
use crate::moderate::MODERATE;
use crate::{Interval, Rectangle};

#[inline]
#[target_feature(enable = "avx2,fma")]
fn negate_lower(x: __m256d) -> __m256d {
    _mm256_xor_pd(x, _mm256_setr_pd(-0.0, 0.0, -0.0, 0.0))
}

/// Exchanges the bounds of each part, which negates a packed one.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn swap(x: __m256d) -> __m256d {
    _mm256_permute_pd::<0b0101>(x)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn less(x: __m256d, y: __m256d) -> __m256d {
    _mm256_cmp_pd::<_CMP_LT_OQ>(x, y)
}

/// A caller stores each part on its own, and one wide load would wait for both to reach the cache.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn load(z: &Rectangle) -> __m256d {
    let x;
    // SAFETY: each part is two doubles, and the assembly only loads them.
    unsafe {
        asm!("vmovupd {x:x}, [{z}]", "vinsertf128 {x}, {x}, [{z} + 16], 1", x = out(ymm_reg) x, z = in(reg) z,
            options(pure, readonly, nostack, preserves_flags));
    }
    x
}

/// The bounds, if all are moderate and no part is empty.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn moderate<const N: usize>(mut bounds: [__m256d; N]) -> Option<[__m256d; N]> {
    let mut outside = _mm256_setzero_si256();
    for x in &bounds {
        let size = _mm256_and_si256(_mm256_castpd_si256(*x), _mm256_set1_epi64x(i64::MAX));
        let is_small = _mm256_cmpgt_epi64(_mm256_set1_epi64x(power_of_two_bits(-MODERATE) as i64), size);
        let is_tiny = _mm256_andnot_si256(_mm256_cmpeq_epi64(size, _mm256_setzero_si256()), is_small);
        let is_large = _mm256_cmpgt_epi64(size, _mm256_set1_epi64x(power_of_two_bits(MODERATE) as i64 - 1));
        outside = _mm256_or_si256(outside, _mm256_or_si256(is_tiny, is_large));
    }
    if _mm256_movemask_pd(_mm256_castsi256_pd(outside)) != 0 {
        return None;
    }
    let mut crossed = _mm256_setzero_pd();
    for x in &mut bounds {
        // SAFETY: no instruction. It keeps all arithmetic, which could raise a flag, after the test.
        unsafe { asm!("/* {} */", inout(ymm_reg) * x, options(nomem, nostack, preserves_flags)) };
        crossed = _mm256_or_pd(crossed, less(swap(*x), *x));
    }
    (_mm256_movemask_pd(crossed) & 0b0101 == 0).then_some(bounds)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn unpack(packed: __m256d) -> Rectangle {
    let is_nonzero = _mm256_cmp_pd::<_CMP_NEQ_OQ>(packed, _mm256_setzero_pd());
    // SAFETY: a rectangle is four doubles.
    unsafe { std::mem::transmute(_mm256_and_pd(negate_lower(packed), is_nonzero)) }
}

/// The double above in each lane that is `too_low`, where the value is not zero.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn raise_if(too_low: __m256d, value: __m256d) -> __m256d {
    let bits = _mm256_castpd_si256(value);
    let step = _mm256_or_si256(_mm256_cmpgt_epi64(_mm256_setzero_si256(), bits), _mm256_set1_epi64x(1));
    _mm256_castsi256_pd(_mm256_add_epi64(bits, _mm256_and_si256(step, _mm256_castpd_si256(too_low))))
}

/// Of packed operands. The sum less the larger operand is exact.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn sum(x: __m256d, y: __m256d) -> __m256d {
    let sum = _mm256_add_pd(x, y);
    raise_if(_mm256_or_pd(less(_mm256_sub_pd(sum, x), y), less(_mm256_sub_pd(sum, y), x)), sum)
}

/// Two real products, packed. Each is the hull of X times each bound of Y, whose sign says which end of X gives which.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn products(x: __m256d, y: __m256d) -> __m256d {
    let (s, t) = (_mm256_permute_pd::<0b0000>(y), _mm256_permute_pd::<0b1111>(y));
    let (a, b) = (_mm256_blendv_pd(x, swap(x), s), _mm256_blendv_pd(x, swap(x), t));
    let (s, t) = (negate_lower(s), negate_lower(t));
    let product = _mm256_max_pd(_mm256_mul_pd(a, s), _mm256_mul_pd(b, t));
    let excess = _mm256_max_pd(_mm256_fmsub_pd(a, s, product), _mm256_fmsub_pd(b, t, product));
    raise_if(less(_mm256_setzero_pd(), excess), product)
}

/// (a, b)*(c, c) + (b, a)*(-d, d), packed.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn product(z: __m256d, w: __m256d) -> __m256d {
    let c = _mm256_permute4x64_pd::<0b01_00_01_00>(w);
    let d = _mm256_xor_pd(_mm256_permute4x64_pd::<0b11_10_10_11>(w), _mm256_setr_pd(-0.0, -0.0, 0.0, 0.0));
    sum(products(z, c), products(_mm256_permute2f128_pd::<1>(z, z), d))
}

macro_rules! operand {
    ($z:ident) => {
        &Rectangle
    };
}

macro_rules! operations {
    ($($name:ident($($z:ident),*) = $packed:expr;)*) => {$(
        /// Calls `otherwise` itself, so that the result goes straight to its place and is not copied.
        #[target_feature(enable = "avx2,fma")]
        pub fn $name($($z: &Rectangle,)* otherwise: impl FnOnce($(operand!($z)),*) -> Rectangle) -> Rectangle {
            match moderate([$(load($z)),*]) {
                Some([$($z),*]) => unpack($packed),
                None => otherwise($($z),*),
            }
        }
    )*};
}

operations! {
    add(z, w) = sum(negate_lower(z), negate_lower(w));
    sub(z, w) = sum(negate_lower(z), swap(negate_lower(w)));
    mul(z, w) = product(z, w);
    mul_add(z, w, c) = sum(product(z, w), negate_lower(c));
}

/// The four bounds of `root::sqrt` by its own steps, for a rectangle above the real axis.
///
/// The mode is upward. A lane whose sign is set in `down` negates its operands and result, and so rounds downward.
#[target_feature(enable = "avx2,fma")]
pub fn sqrt(_: &Env, x: Interval, y: Interval) -> Option<Rectangle> {
    let [z] = moderate([_mm256_setr_pd(x.lo, x.hi, y.lo, y.hi)])?;
    let (zero, sign, down) =
        (_mm256_setzero_pd(), _mm256_set1_pd(-0.0), _mm256_setr_pd(-0.0, 0.0, -0.0, 0.0));
    let x = _mm256_xor_pd(_mm256_permute4x64_pd::<0b00_01_01_00>(z), _mm256_setr_pd(0.0, 0.0, -0.0, -0.0));
    let y = _mm256_permute4x64_pd::<0b11_10_11_10>(z);
    let is_left = less(x, zero);
    let (x, inner) = (_mm256_andnot_pd(sign, x), _mm256_xor_pd(down, _mm256_and_pd(is_left, sign)));
    let signed = |a| _mm256_xor_pd(a, inner);
    let root = |a| {
        let root = _mm256_sqrt_pd(a);
        let is_high = _mm256_blendv_pd(zero, less(a, _mm256_mul_pd(root, root)), inner);
        _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(root), _mm256_castpd_si256(is_high)))
    };
    let size = root(signed(_mm256_add_pd(_mm256_mul_pd(signed(x), x), _mm256_mul_pd(signed(y), y))));
    let larger = root(_mm256_mul_pd(signed(_mm256_add_pd(signed(size), signed(x))), _mm256_set1_pd(0.5)));
    let smaller = _mm256_div_pd(_mm256_xor_pd(y, down), _mm256_add_pd(larger, larger));
    Some(unpack(_mm256_blendv_pd(negate_lower(larger), smaller, is_left)))
}
