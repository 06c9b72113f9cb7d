//! The back end for AVX-512, where an instruction carries its own direction and raises no flag.
//!
//! Such an instruction still obeys flush-to-zero. Then, and for an unbounded or empty operand, the
//! work goes to the AVX2 back end.

use std::arch::x86_64::*;

use super::{Backend, avx2};
use crate::{Interval, core_math};

pub(super) static BACKEND: Backend = Backend {
    name: "avx512",
    is_supported: || {
        avx2::is_supported() && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl")
    },
    math: &core_math::FUSED,
    kernels: &super::vector::avx512::KERNELS,
    add,
    sub,
    mul,
    div,
    mul_add,
    sqrt,
    pown,
};

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

/// The bounds, each in the low half of a register.
#[derive(Clone, Copy)]
struct Bounds {
    lo: __m128d,
    hi: __m128d,
}

#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn bounds(x: Interval) -> Bounds {
    Bounds { lo: _mm_set_sd(x.lo), hi: _mm_set_sd(x.hi) }
}

#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn stored(x: Bounds) -> Interval {
    Interval { lo: _mm_cvtsd_f64(x.lo), hi: _mm_cvtsd_f64(x.hi) }
}

/// Adding +0 upward turns -0 into +0.
#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn result(x: Bounds) -> Interval {
    let zero = _mm_setzero_pd();
    stored(Bounds { lo: _mm_add_round_sd::<UP>(x.lo, zero), hi: _mm_add_round_sd::<UP>(x.hi, zero) })
}

/// Whether subnormals work, and the operands are bounded and not empty.
///
/// As an unsigned integer, a width is below +Inf just when it is finite and not negative. The sum
/// of two subnormals, less one, joins them: it wraps around if it was flushed to zero.
#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn takes<const N: usize>(operands: [Bounds; N]) -> bool {
    let least = _mm_castsi128_pd(_mm_set1_epi64x(1));
    let mut worst =
        _mm_add_epi64(_mm_castpd_si128(_mm_add_round_sd::<UP>(least, least)), _mm_set1_epi64x(-1));
    for x in operands {
        worst = _mm_max_epu64(worst, _mm_castpd_si128(_mm_sub_round_sd::<UP>(x.hi, x.lo)));
    }
    (_mm_cvtsi128_si64(worst) as u64) < f64::INFINITY.to_bits()
}

#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn sum(x: Bounds, y: Bounds) -> Bounds {
    Bounds { lo: _mm_add_round_sd::<DOWN>(x.lo, y.lo), hi: _mm_add_round_sd::<UP>(x.hi, y.hi) }
}

/// `x`, with its ends exchanged if `sign` is negative.
#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn oriented(x: Bounds, sign: __m128d) -> Bounds {
    Bounds { lo: _mm_blendv_pd(x.lo, x.hi, sign), hi: _mm_blendv_pd(x.hi, x.lo, sign) }
}

/// The hull of `x` times each bound of `y`.
#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn product(x: Bounds, y: Bounds) -> Bounds {
    let (a, b) = (oriented(x, y.lo), oriented(x, y.hi));
    let lo = (_mm_mul_round_sd::<DOWN>(a.lo, y.lo), _mm_mul_round_sd::<DOWN>(b.lo, y.hi));
    let hi = (_mm_mul_round_sd::<UP>(a.hi, y.lo), _mm_mul_round_sd::<UP>(b.hi, y.hi));
    Bounds {
        lo: _mm_min_round_sd::<_MM_FROUND_NO_EXC>(lo.0, lo.1),
        hi: _mm_max_round_sd::<_MM_FROUND_NO_EXC>(hi.0, hi.1),
    }
}

#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn add(x: Interval, y: Interval) -> Interval {
    let (x, y) = (bounds(x), bounds(y));
    if takes([x, y]) { result(sum(x, y)) } else { avx2::add(stored(x), stored(y)) }
}

#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn sub(x: Interval, y: Interval) -> Interval {
    let (x, y) = (bounds(x), bounds(y));
    if !takes([x, y]) {
        return avx2::sub(stored(x), stored(y));
    }
    result(Bounds { lo: _mm_sub_round_sd::<DOWN>(x.lo, y.hi), hi: _mm_sub_round_sd::<UP>(x.hi, y.lo) })
}

#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn mul(x: Interval, y: Interval) -> Interval {
    let (x, y) = (bounds(x), bounds(y));
    if takes([x, y]) { result(product(x, y)) } else { avx2::mul(stored(x), stored(y)) }
}

#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn mul_add(x: Interval, y: Interval, z: Interval) -> Interval {
    let (x, y, z) = (bounds(x), bounds(y), bounds(z));
    if takes([x, y, z]) {
        result(sum(product(x, y), z))
    } else {
        avx2::mul_add(stored(x), stored(y), stored(z))
    }
}

/// A negative divisor exchanges the ends of `x`. Then each end's sign picks the end of `y`.
#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn div(x: Interval, y: Interval) -> Interval {
    let by_zero = y.holds_zero();
    let (x, y) = (bounds(x), bounds(y));
    if !takes([x, y]) || by_zero {
        return avx2::div(stored(x), stored(y));
    }
    let x = oriented(x, y.hi);
    let lo = _mm_div_round_sd::<DOWN>(x.lo, _mm_blendv_pd(y.hi, y.lo, x.lo));
    result(Bounds { lo, hi: _mm_div_round_sd::<UP>(x.hi, _mm_blendv_pd(y.lo, y.hi, x.hi)) })
}

#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn sqrt(x: Interval) -> Interval {
    let negative = x.lo.is_sign_negative();
    let x = bounds(x);
    if !takes([x]) || negative {
        return avx2::sqrt(stored(x));
    }
    result(Bounds { lo: _mm_sqrt_round_sd::<DOWN>(x.lo, x.lo), hi: _mm_sqrt_round_sd::<UP>(x.hi, x.hi) })
}

#[target_feature(enable = "avx512f,avx512vl")]
extern "C" fn pown(x: Interval, n: i64) -> Interval {
    const QUIET: i32 = _MM_FROUND_NO_EXC;
    let x = bounds(x);
    if n != 2 || !takes([x]) {
        return avx2::pown(stored(x), n);
    }
    // The points nearest to zero and farthest from it, but for their signs. No square is -0.
    let near = _mm_max_round_sd::<QUIET>(x.lo, _mm_min_round_sd::<QUIET>(x.hi, _mm_setzero_pd()));
    let far = _mm_max_round_sd::<QUIET>(x.hi, _mm_xor_pd(x.lo, _mm_set_sd(-0.0)));
    stored(Bounds { lo: _mm_mul_round_sd::<DOWN>(near, near), hi: _mm_mul_round_sd::<UP>(far, far) })
}
