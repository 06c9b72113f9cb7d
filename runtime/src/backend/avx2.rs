//! The back end for AVX2 with FMA: the portable method, on both bounds at once and without branches.
//!
//! A register holds (-lower, upper), so that both halves round upward. The time of a call is that of
//! its longest chain of instructions, so whatever can be is computed beside the test of the error.

use std::arch::asm;
use std::arch::x86_64::*;

use super::plain;
use super::portable;
use crate::Interval;
use crate::float::power_of_two_bits;
use crate::moderate::{MODERATE, checked};

/// (first, second).
#[inline]
#[target_feature(enable = "avx2,fma")]
fn halves(first: f64, second: f64) -> __m128d {
    _mm_set_pd(second, first)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn negate_first(x: __m128d) -> __m128d {
    _mm_xor_pd(x, halves(-0.0, 0.0))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn pack(x: Interval) -> __m128d {
    negate_first(halves(x.lo, x.hi))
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

/// Defines a function of intervals, whose body runs if all are moderate and none is empty.
macro_rules! on_moderate {
    ($visibility:vis fn $name:ident($($x:ident),*) else $otherwise:path => $body:expr) => {
        #[target_feature(enable = "avx2,fma")]
        $visibility extern "C" fn $name($(mut $x: Interval),*) -> Interval {
            let bits = [$(_mm_castpd_si128(halves($x.lo, $x.hi))),*];
            if !are_usual(bits) {
                std::hint::cold_path();
                if !are_moderate(bits) {
                    return $otherwise($($x),*);
                }
            }
            if $(is_crossed($x))||* {
                return $otherwise($($x),*);
            }
            $($x = checked($x);)*
            $body
        }
    };
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn is_crossed(x: Interval) -> bool {
    // SAFETY: only compares. As assembly, it stays after the test of sizes, so it raises no flag.
    unsafe {
        asm!("vucomisd {}, {}", "ja {}", in(xmm_reg) x.lo, in(xmm_reg) x.hi, label { return true }, options(nomem, nostack));
    }
    false
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn less(x: __m128d, y: __m128d) -> __m128d {
    _mm_cmp_pd::<_CMP_LT_OQ>(x, y)
}

/// By the sign bit of each half of `sign`. The optimiser would move work from before an intrinsic to after it.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn if_negative(sign: __m128d, then: __m128d, otherwise: __m128d) -> __m128d {
    let result;
    // SAFETY: works on registers alone.
    unsafe {
        asm!("vblendvpd {}, {}, {}, {}", lateout(xmm_reg) result, in(xmm_reg) otherwise, in(xmm_reg) then, in(xmm_reg) sign,
            options(pure, nomem, nostack, preserves_flags));
    }
    result
}

/// A result rounded in any direction, and a mask of the halves in which that was downward.
#[derive(Clone, Copy)]
struct Rounded {
    value: __m128d,
    too_low: __m128d,
}

/// `value`, but the double above in each half that is `too_low`, where it is not zero.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn raise_if(too_low: __m128d, value: __m128d) -> Rounded {
    Rounded { value, too_low }
}

impl Rounded {
    /// The doubles above, as bits added to those of `to`, which has the value's sizes.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn step(self, to: __m128d) -> __m128d {
        let is_negative = _mm_cmpgt_epi64(_mm_setzero_si128(), _mm_castpd_si128(self.value));
        _mm_castsi128_pd(_mm_add_epi64(_mm_castpd_si128(to), _mm_or_si128(is_negative, _mm_set1_epi64x(1))))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn packed(self) -> __m128d {
        if_negative(self.too_low, self.step(self.value), self.value)
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn interval(self) -> Interval {
        let is_nonzero = _mm_cmp_pd::<_CMP_NEQ_OQ>(self.value, _mm_setzero_pd());
        let bounds = negate_first(self.value);
        let bounds = if_negative(self.too_low, self.step(bounds), _mm_and_pd(bounds, is_nonzero));
        Interval { lo: _mm_cvtsd_f64(bounds), hi: _mm_cvtsd_f64(swap(bounds)) }
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn sum(x: __m128d, y: __m128d) -> Rounded {
    let sum = _mm_add_pd(x, y);
    raise_if(_mm_or_pd(less(_mm_sub_pd(sum, x), y), less(_mm_sub_pd(sum, y), x)), sum)
}

/// X*Y is the hull of X times each bound of Y, whose sign says which end of X gives which. The larger of two
/// rounded products is a neighbour of the larger exact one, and is too low just if either of those exceeds it.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn product(x: Interval, y: Interval) -> Rounded {
    let (rising, falling) = (halves(x.lo, x.hi), halves(x.hi, x.lo));
    let (s, t) = (_mm_set1_pd(y.lo), _mm_set1_pd(y.hi));
    let (a, b) = (if_negative(s, falling, rising), if_negative(t, falling, rising));
    let (s, t) = (negate_first(s), negate_first(t));
    let product = _mm_max_pd(_mm_mul_pd(a, s), _mm_mul_pd(b, t));
    let excess = _mm_max_pd(_mm_fmsub_pd(a, s, product), _mm_fmsub_pd(b, t, product));
    raise_if(less(_mm_setzero_pd(), excess), product)
}

/// `y` does not hold zero.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn quotient(x: Interval, y: Interval) -> Rounded {
    // Negate both if need be, so that the divisor is positive.
    let dividend = if_negative(_mm_set1_pd(y.hi), swap(pack(x)), pack(x));
    let sizes = _mm_andnot_pd(_mm_set1_pd(-0.0), halves(y.lo, y.hi));
    let by = if_negative(dividend, _mm_max_pd(sizes, swap(sizes)), _mm_min_pd(sizes, swap(sizes)));
    let quotient = _mm_div_pd(dividend, by);
    raise_if(less(_mm_setzero_pd(), _mm_fnmadd_pd(quotient, by, dividend)), quotient)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn squared(x: __m128d) -> Rounded {
    // (-mig, mag), times the sizes of its halves.
    let mig = _mm_min_pd(_mm_min_pd(x, swap(x)), _mm_setzero_pd());
    let x = _mm_blend_pd::<2>(mig, _mm_max_pd(x, swap(x)));
    let size = _mm_andnot_pd(_mm_set1_pd(-0.0), x);
    let square = _mm_mul_pd(x, size);
    raise_if(less(_mm_setzero_pd(), _mm_fmsub_pd(x, size, square)), square)
}

on_moderate!(pub(super) fn add(x, y) else plain::add => sum(pack(x), pack(y)).interval());
on_moderate!(pub(super) fn sub(x, y) else plain::sub => sum(pack(x), swap(pack(y))).interval());
on_moderate!(pub(super) fn mul(x, y) else plain::mul => product(x, y).interval());
on_moderate!(pub(super) fn mul_add(x, y, z) else plain::mul_add => sum(product(x, y).packed(), pack(z)).interval());
on_moderate!(pub(super) fn two_products(x, y, u, v) else plain::two_products =>
    sum(product(x, y).packed(), product(u, v).packed()).interval());
on_moderate!(pub(super) fn div(x, y) else plain::div =>
    if y.holds_zero() { plain::div(x, y) } else { quotient(x, y).interval() });
on_moderate!(fn square(x) else plain_square => squared(pack(x)).interval());

#[inline]
fn plain_square(x: Interval) -> Interval {
    plain::pown(x, 2)
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn sqrt(x: Interval) -> Interval {
    portable::inlined_sqrt(x)
}

#[target_feature(enable = "avx2,fma")]
pub(super) extern "C" fn pown(x: Interval, n: i64) -> Interval {
    if n == 2 { square(x) } else { portable::inlined_pown(x, n) }
}
