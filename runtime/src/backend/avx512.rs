//! The back end for AVX-512, where an instruction carries its own direction and raises no flag.
//!
//! Such an instruction still obeys flush-to-zero. Then, and for an unbounded or empty operand, the
//! work goes to the AVX2 back end.

use std::arch::asm;

use super::avx2;
use crate::Interval;

/// One instruction on doubles. Its intrinsic takes vectors, whose high halves would first be cleared.
macro_rules! instruction {
    ($template:expr, $($x:expr),*) => {{
        let result: f64;
        // SAFETY: works on registers alone, and only this back end's functions come here.
        unsafe {
            asm!($template, lateout(xmm_reg) result, $(in(xmm_reg) $x,)* options(pure, nomem, nostack, preserves_flags));
        }
        result
    }};
}

macro_rules! rounded {
    (up, $name:literal, $x:expr, $y:expr) => {
        instruction!(concat!($name, " {}, {}, {}, {{ru-sae}}"), $x, $y)
    };
    (down, $name:literal, $x:expr, $y:expr) => {
        instruction!(concat!($name, " {}, {}, {}, {{rd-sae}}"), $x, $y)
    };
}

#[inline(always)]
fn least(x: f64, y: f64) -> f64 {
    instruction!("vminsd {}, {}, {}, {{sae}}", x, y)
}

#[inline(always)]
fn greatest(x: f64, y: f64) -> f64 {
    instruction!("vmaxsd {}, {}, {}, {{sae}}", x, y)
}

/// By the sign bit.
#[inline(always)]
fn if_negative(sign: f64, then: f64, otherwise: f64) -> f64 {
    instruction!("vblendvpd {}, {}, {}, {}", otherwise, then, sign)
}

/// Adding +0 upward turns -0 into +0.
#[inline(always)]
fn result(lo: f64, hi: f64) -> Interval {
    Interval { lo: rounded!(up, "vaddsd", lo, 0.0), hi: rounded!(up, "vaddsd", hi, 0.0) }
}

/// Whether subnormals work, and the operands are bounded and not empty.
///
/// As an unsigned integer, a width is below +Inf just when it is finite and not negative. The sum
/// of two subnormals has no bit set if it was flushed to zero.
#[inline(always)]
fn takes<const N: usize>(operands: [Interval; N]) -> bool {
    let width = |x: Interval| rounded!(up, "vsubsd", x.hi, x.lo);
    let worst = operands[1..]
        .iter()
        .fold(width(operands[0]), |worst, &x| instruction!("vpmaxuq {}, {}, {}", worst, width(x)));
    let probe: u64;
    // SAFETY: as in `instruction`. It is not `pure`, since its result is the thread's mode.
    unsafe {
        asm!("vaddsd {0}, {0}, {0}, {{rn-sae}}", "vmovq {1}, {0}", inout(xmm_reg) f64::from_bits(1) => _, out(reg) probe, options(nomem, nostack, preserves_flags));
    }
    probe != 0 && worst.to_bits() < f64::INFINITY.to_bits()
}

#[inline(always)]
fn sum(x: Interval, y: Interval) -> Interval {
    result(rounded!(down, "vaddsd", x.lo, y.lo), rounded!(up, "vaddsd", x.hi, y.hi))
}

/// `x`, with its ends exchanged if `sign` is negative.
#[inline(always)]
fn oriented(x: Interval, sign: f64) -> Interval {
    Interval { lo: if_negative(sign, x.hi, x.lo), hi: if_negative(sign, x.lo, x.hi) }
}

/// The hull of `x` times each bound of `y`.
#[inline(always)]
fn product(x: Interval, y: Interval) -> Interval {
    let (a, b) = (oriented(x, y.lo), oriented(x, y.hi));
    Interval {
        lo: least(rounded!(down, "vmulsd", a.lo, y.lo), rounded!(down, "vmulsd", b.lo, y.hi)),
        hi: greatest(rounded!(up, "vmulsd", a.hi, y.lo), rounded!(up, "vmulsd", b.hi, y.hi)),
    }
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn add(x: Interval, y: Interval) -> Interval {
    if takes([x, y]) { sum(x, y) } else { avx2::add(x, y) }
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn sub(x: Interval, y: Interval) -> Interval {
    if !takes([x, y]) {
        return avx2::sub(x, y);
    }
    result(rounded!(down, "vsubsd", x.lo, y.hi), rounded!(up, "vsubsd", x.hi, y.lo))
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn mul(x: Interval, y: Interval) -> Interval {
    if !takes([x, y]) {
        return avx2::mul(x, y);
    }
    let Interval { lo, hi } = product(x, y);
    result(lo, hi)
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn mul_add(x: Interval, y: Interval, z: Interval) -> Interval {
    if takes([x, y, z]) { sum(product(x, y), z) } else { avx2::mul_add(x, y, z) }
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn two_products(x: Interval, y: Interval, u: Interval, v: Interval) -> Interval {
    if takes([x, y, u, v]) { sum(product(x, y), product(u, v)) } else { avx2::two_products(x, y, u, v) }
}

/// A negative divisor exchanges the ends of `x`. Then each end's sign picks the end of `y`.
#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn div(x: Interval, y: Interval) -> Interval {
    if !takes([x, y]) || y.holds_zero() {
        return avx2::div(x, y);
    }
    let x = oriented(x, y.hi);
    let (for_lo, for_hi) = (if_negative(x.lo, y.lo, y.hi), if_negative(x.hi, y.hi, y.lo));
    result(rounded!(down, "vdivsd", x.lo, for_lo), rounded!(up, "vdivsd", x.hi, for_hi))
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn sqrt(x: Interval) -> Interval {
    if !takes([x]) || x.lo.is_sign_negative() {
        return avx2::sqrt(x);
    }
    result(rounded!(down, "vsqrtsd", x.lo, x.lo), rounded!(up, "vsqrtsd", x.hi, x.hi))
}

#[target_feature(enable = "avx512f,avx512vl")]
pub(super) extern "C" fn pown(x: Interval, n: i64) -> Interval {
    if n != 2 || !takes([x]) {
        return avx2::pown(x, n);
    }
    // The points nearest to zero and farthest from it, but for their signs. No square is -0.
    let (near, far) = (greatest(x.lo, least(x.hi, 0.0)), greatest(x.hi, -x.lo));
    Interval { lo: rounded!(down, "vmulsd", near, near), hi: rounded!(up, "vmulsd", far, far) }
}
