//! The back end for NEON: the portable method, on both bounds at once and without branches.
//!
//! A register holds (-lower, upper), so that both halves round upward.

use std::arch::aarch64::*;
use std::arch::asm;

use super::plain;
use super::portable;
use crate::Interval;
use crate::float::power_of_two_bits;
use crate::moderate::MODERATE;

type Two = float64x2_t;

#[inline]
#[target_feature(enable = "neon")]
fn halves(first: f64, second: f64) -> Two {
    vsetq_lane_f64::<1>(second, vdupq_n_f64(first))
}

/// Negates the interval.
#[inline]
#[target_feature(enable = "neon")]
fn swap(x: Two) -> Two {
    vextq_f64::<1>(x, x)
}

/// Whether every bound is moderate. It looks only at bits, so it raises no flag.
#[inline]
#[target_feature(enable = "neon")]
fn are_moderate<const N: usize>(operands: [Two; N]) -> bool {
    let [floor, ceiling] = [-MODERATE, MODERATE].map(|exponent| power_of_two_bits(exponent) << 1);
    let mut outside = vdupq_n_u64(0);
    for x in operands {
        let size = vshlq_n_u64::<1>(vreinterpretq_u64_f64(x));
        let is_far = vcgeq_u64(vsubq_u64(size, vdupq_n_u64(floor)), vdupq_n_u64(ceiling - floor));
        // Zero has no bit to add.
        outside = vorrq_u64(outside, vandq_u64(is_far, size));
    }
    vmaxvq_u32(vreinterpretq_u32_u64(outside)) == 0
}

/// Keeps the optimiser from starting on operands before they are checked, which could raise a flag.
#[inline]
#[target_feature(enable = "neon")]
fn checked(mut x: Two) -> Two {
    // SAFETY: no instruction.
    unsafe { asm!("/* {:v} */", inout(vreg) x, options(nomem, nostack, preserves_flags)) };
    x
}

#[inline]
#[target_feature(enable = "neon")]
fn is_crossed(x: Interval) -> bool {
    // SAFETY: only compares. As assembly, it stays after the test of sizes, so it raises no flag.
    unsafe {
        asm!("fcmp {:d}, {:d}", "b.gt {}", in(vreg) x.lo, in(vreg) x.hi, label { return true }, options(nomem, nostack));
    }
    false
}

/// Defines a function of intervals, whose body has them packed, and runs if all are moderate and none is empty.
macro_rules! on_moderate {
    ($visibility:vis fn $name:ident($($x:ident),*) $(unless $refusal:expr,)? => $body:expr, else $otherwise:path) => {
        #[target_feature(enable = "neon")]
        $visibility extern "C" fn $name($($x: Interval),*) -> Interval {
            if !are_moderate([$(halves(-$x.lo, $x.hi)),*]) $(|| is_crossed($x))* $(|| $refusal)? {
                return $otherwise($($x),*);
            }
            $(let $x = checked(halves(-$x.lo, $x.hi));)*
            unpack($body)
        }
    };
}

/// A zero of either sign becomes +0, whatever the direction of rounding.
#[inline]
#[target_feature(enable = "neon")]
fn unpack(x: Two) -> Interval {
    let bounds = veorq_u64(vreinterpretq_u64_f64(x), vreinterpretq_u64_f64(halves(-0.0, 0.0)));
    let bounds = vreinterpretq_f64_u64(vbicq_u64(bounds, vceqzq_f64(x)));
    Interval { lo: vgetq_lane_f64::<0>(bounds), hi: vgetq_lane_f64::<1>(bounds) }
}

/// `value`, but the double above in each half that is `too_low`, where it is not zero.
#[inline]
#[target_feature(enable = "neon")]
fn raise_if(too_low: uint64x2_t, value: Two) -> Two {
    let step = vorrq_u64(vcltzq_s64(vreinterpretq_s64_f64(value)), vdupq_n_u64(1));
    vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(value), vandq_u64(step, too_low)))
}

/// As `moderate::add_up`.
#[inline]
#[target_feature(enable = "neon")]
fn sum(x: Two, y: Two) -> Two {
    let sum = vaddq_f64(x, y);
    raise_if(vorrq_u64(vcltq_f64(vsubq_f64(sum, x), y), vcltq_f64(vsubq_f64(sum, y), x)), sum)
}

/// X*Y is the hull of X*yu and (-X)*(-yl), and a negative factor swaps the halves of X. The larger of two rounded
/// products is a neighbour of the larger exact one, and is too low just if either of those exceeds it.
#[inline]
#[target_feature(enable = "neon")]
fn product(x: Two, y: Two) -> Two {
    let (is_negative, sizes) = (vcltzq_f64(y), vabsq_f64(y));
    let a = vbslq_f64(vdupq_laneq_u64::<0>(is_negative), x, swap(x));
    let b = vbslq_f64(vdupq_laneq_u64::<1>(is_negative), swap(x), x);
    let product = vmaxq_f64(vmulq_laneq_f64::<0>(a, sizes), vmulq_laneq_f64::<1>(b, sizes));
    let room = vminq_f64(vfmsq_laneq_f64::<0>(product, a, sizes), vfmsq_laneq_f64::<1>(product, b, sizes));
    raise_if(vcltzq_f64(room), product)
}

/// `y` does not hold zero.
#[inline]
#[target_feature(enable = "neon")]
fn quotient(x: Two, y: Two) -> Two {
    // Negate both if need be, so that the divisor is positive.
    let dividend = vbslq_f64(vcltzq_f64(vdupq_laneq_f64::<1>(y)), swap(x), x);
    let sizes = vabsq_f64(y);
    let by = vbslq_f64(vcltzq_f64(dividend), vpmaxq_f64(sizes, sizes), vpminq_f64(sizes, sizes));
    let quotient = vdivq_f64(dividend, by);
    raise_if(vcgtzq_f64(vfmsq_f64(dividend, quotient, by)), quotient)
}

#[inline]
#[target_feature(enable = "neon")]
fn squared(x: Two) -> Two {
    // (-mig, mag), times the sizes of its halves.
    let x = vzip1q_f64(vminq_f64(vpminq_f64(x, x), vdupq_n_f64(0.0)), vpmaxq_f64(x, x));
    let square = vmulq_f64(x, vabsq_f64(x));
    raise_if(vcltzq_f64(vfmsq_f64(square, x, vabsq_f64(x))), square)
}

on_moderate!(pub(super) fn add(x, y) => sum(x, y), else plain::add);
on_moderate!(pub(super) fn sub(x, y) => sum(x, swap(y)), else plain::sub);
on_moderate!(pub(super) fn mul(x, y) => product(x, y), else plain::mul);
on_moderate!(pub(super) fn mul_add(x, y, z) => sum(product(x, y), z), else plain::mul_add);
on_moderate!(pub(super) fn two_products(x, y, u, v) => sum(product(x, y), product(u, v)), else plain::two_products);
on_moderate!(pub(super) fn div(x, y) unless y.holds_zero(), => quotient(x, y), else plain::div);
on_moderate!(fn square(x) => squared(x), else plain_square);

#[target_feature(enable = "neon")]
pub(super) extern "C" fn sqrt(x: Interval) -> Interval {
    portable::sqrt(x)
}

#[inline]
fn plain_square(x: Interval) -> Interval {
    plain::pown(x, 2)
}

#[target_feature(enable = "neon")]
pub(super) extern "C" fn pown(x: Interval, n: i64) -> Interval {
    if n == 2 { square(x) } else { portable::pown(x, n) }
}
