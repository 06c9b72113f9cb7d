//! The square root, which is the narrowest rectangle but for rounding.

use super::scaled::excess;
use super::sets::by_halves;
use super::toward::Toward;
use crate::env::Env;
use crate::ops::sets;
use crate::{Interval, Rectangle};

/// The real part, sqrt((|z| + x)/2), rises with x and with |y|. For y >= 0 the imaginary part is the
/// real part at (-x, y).
#[inline(always)]
pub fn sqrt(env: &Env, z: Rectangle) -> Rectangle {
    #[cfg(target_arch = "x86_64")]
    if !z.im.holds_zero() && crate::cpu::has_avx2() {
        let mirror = |y: Interval| if z.im.lo < 0.0 { sets::neg(y) } else { y };
        // SAFETY: the CPU has AVX2 and FMA.
        if let Some(root) = unsafe { super::avx2::sqrt(env, z.re, mirror(z.im)) } {
            return Rectangle { re: root.re, im: mirror(root.im) };
        }
    }
    bound_by_bound(env, z)
}

fn bound_by_bound(env: &Env, z: Rectangle) -> Rectangle {
    if z.is_empty() {
        return z;
    }
    let [down, up] = Toward::both(env);
    let range =
        |x: Interval, y: Interval| Interval::new(real_part(down, x.lo, y.lo), real_part(up, x.hi, y.hi));
    Rectangle { re: range(z.re, sets::abs(z.im)), im: by_halves(z.im, |y| range(sets::neg(z.re), y)) }
}

/// For y >= 0. Left of the origin |z| + x would cancel, but the product of the two parts is y/2.
#[inline(always)]
fn real_part(round: Toward, x: f64, y: f64) -> f64 {
    if x == f64::INFINITY || y == f64::INFINITY {
        f64::INFINITY
    } else if x >= 0.0 {
        larger_part(round, x, y)
    } else if x == f64::NEG_INFINITY {
        0.0
    } else {
        round.div(y, 2.0 * larger_part(round.opposite(), -x, y))
    }
}

/// For x, y >= 0, where every step rises with its operands. An even power of two is taken out first.
#[inline(always)]
fn larger_part(round: Toward, x: f64, y: f64) -> f64 {
    if y == 0.0 {
        return round.sqrt(x);
    }
    let half = excess(x.max(y)) / 2;
    let (x, y) = (round.scale(x, -2 * half), round.scale(y, -2 * half));
    let size = round.sqrt(round.sum_of_squares(x, y));
    round.scale(round.sqrt(round.mul(0.5, round.add(size, x))), half)
}
