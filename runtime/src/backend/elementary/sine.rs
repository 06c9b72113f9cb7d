//! SIN(a + r) = S + C*r + S*(COS(r) - 1) + C*(SIN(r) - r), where a is a multiple of PI/256 whose sine and
//! cosine are S and C, and |r| is at most PI/512 times 1 + 2**-23.

use super::estimate::{Estimate, lanes, look_up, low_bits, nearest, polynomial};
use super::tables::{SINE_STEP, SINES, two_to};
use crate::backend::vector::avx2::Ymm;
use crate::backend::vector::lanes::Lanes;

/// SIN(x + `shift`*PI/256) for a whole `shift`, and |x| < 2**20. Also the argument's place: a in steps of
/// PI/256, plus a half with the sign of `r`.
///
/// `r1` is exact: unless k is zero, |x| > 2**-8, so it is a multiple of 2**-60 below 2**-7. `r2` is below
/// |k|*2**-60. If it is the smaller, `r - r1` is exact, and otherwise that errs by u times a number of its
/// size. So `r + r_low` is within |k|*2**-109 + u*u*|r| of the true r.
///
/// `s_high - high` is exact: S is zero, or |C*r| < |S|/2 because TAN(PI/256) > PI/256*(1 + 2**-15).
///
/// r**2/2 is below 2**-15.69. Let U be u times that. The errors are at most:
///
/// | From | Times U*abs(S) | Times U*abs(C*r) |
/// |---|---|---|
/// | the roundings of `square`, of the polynomial and of their product | 3.1 | 1.2 |
/// | those of `slope` and of the two sums that give `low` | 1.1 | 1.1 |
/// | leaving out `s_low` and `c_low` from the higher terms | 0.5 | 0.2 |
/// | taking C for the derivative by `r_low` | 2.1 | 1.1 |
/// | the terms from r**8/40320 on, the table, and the roundings of the smallest terms | 0.1 | 0.1 |
///
/// 7U is less than 2**-64.8. The last term of the bound covers underflow.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn sine(x: Ymm, shift: f64) -> (Estimate, Ymm) {
    let k = nearest(x.mul(Ymm::splat(1.0 / SINE_STEP[0])));
    let (r1, r2) = (k.neg_mul_add(Ymm::splat(SINE_STEP[0]), x), k.mul(Ymm::splat(-SINE_STEP[1])));
    let r = r1.add(r2);
    let r_low = r2.sub(r.sub(r1));
    let steps = k.add(Ymm::splat(shift));
    let [a, b, c, d] = lanes(low_bits(steps));
    let (s_high, s_low) = look_up(&SINES, [a, b, c, d]);
    let (c_high, c_low) = look_up(&SINES, [a, b, c, d].map(|row| row.wrapping_add(128)));

    let (slope, high, square) = (c_high.mul(r), c_high.mul_add(r, s_high), r.mul(r));
    let rest = c_high.mul_add(r, s_high.sub(high));
    let small = c_high.mul_add(r_low, c_low.mul_add(r, s_low)).add(rest);
    let even = square.mul(polynomial(square, [-0.5, 1.0 / 24.0, -1.0 / 720.0]));
    let odd = square.mul(polynomial(square, [-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0]));
    let low = s_high.mul_add(even, slope.mul_add(odd, small));
    let error = k.abs().mul_add(Ymm::splat(two_to(-106)), Ymm::splat(two_to(-900)));
    let error = s_high.abs().add(slope.abs()).mul_add(Ymm::splat(two_to(-64)), error);
    (
        Estimate { high, low, error, is_valid: x.abs().is_below(Ymm::splat(two_to(20))) },
        steps.add(r.if_negative(Ymm::splat(-0.5), Ymm::splat(0.5))),
    )
}
