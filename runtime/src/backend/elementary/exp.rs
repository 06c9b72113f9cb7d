//! EXP(x) = 2**(k/256) * EXP(r), where r = x - k*LOG(2)/256 and |r| < 2**-9.52.

use std::arch::x86_64::*;

use super::estimate::{Estimate, lanes, look_up, low_bits, nearest, polynomial};
use super::tables::{EXP_STEP, POWERS, two_to};
use crate::backend::vector::avx2::Ymm;
use crate::backend::vector::lanes::Lanes;

/// EXP(x) over a power of two, and that power. For |x| < 708, so that |k| < 2**18 and the value is normal.
///
/// `r1` is exact: unless k is zero, |x| > 2**-10, so it is a multiple of 2**-62 below 2**-9. `r2` is below
/// 2**-43, and `r1 + r2` within 2**-94 of r. EXP(r) is `1 + r1 + q`, with q below 2**-20, and the table gives
/// T = `t_high + t_low` from 1 up to 2. The errors, in units of T*2**-72, which is u times that size of T*q:
///
/// | From | At most |
/// |---|---|
/// | `r`, which is within 2**-62 of `r1 + r2`, through r**2/2 | 1.5 |
/// | the roundings of r**2, of the polynomial and of q | 3.1 |
/// | the terms from r**7/5040 on | 0.1 |
/// | leaving out `t_low` times r**2/2 | 0.5 |
/// | the last rounding of `low` | 1.1 |
/// | the table, `r2`, and the roundings of terms below 2**-50 | 0.1 |
///
/// That is less than 13*2**-72, which is below 2**-68.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn exp(x: Ymm) -> (Estimate, Ymm) {
    let k = nearest(x.mul(Ymm::splat(1.0 / EXP_STEP[0])));
    let (r1, r2) = (k.neg_mul_add(Ymm::splat(EXP_STEP[0]), x), k.mul(Ymm::splat(-EXP_STEP[1])));
    let r = r1.add(r2);
    let q = r.mul(r).mul_add(polynomial(r, [0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0]), r2);
    let k = low_bits(k);
    let (t_high, t_low) = look_up(&POWERS, lanes(k));
    let high = t_high.mul_add(r1, t_high);
    // The difference is exact, since the two are within a factor of 2.
    let rest = t_high.mul_add(r1, t_high.sub(high));
    let low = t_high.mul_add(q, t_low.mul_add(r, t_low).add(rest));
    let exponent = _mm256_slli_epi64::<52>(_mm256_srli_epi64::<8>(k));
    (
        Estimate { high, low, error: Ymm::splat(two_to(-67)), is_valid: x.abs().is_below(Ymm::splat(708.0)) },
        Ymm::from_bits(_mm256_add_epi64(exponent, Ymm::splat(1.0).bits())),
    )
}
