//! LOG(x) = e*LOG(2) - LOG(c) + LOG(1 + r), where x = m*2**e with m from 3/4 up to 3/2, c is near 1/m,
//! and r = m*c - 1 is at most 2**-8 in size.

use std::arch::x86_64::*;

use super::estimate::{Estimate, lanes, look_up, polynomial};
use super::tables::{INVERSES, LOGARITHMS, SHORT_LN2, two_to};
use crate::backend::vector::avx2::Ymm;
use crate::backend::vector::lanes::Lanes;

/// For x that is normal and positive.
///
/// `r` is exact, as a multiple of 2**-61. So is `a`, as a multiple of 2**-42 below 2**10. `r - s` is exact
/// because the two are within a factor of 2, and `high - a` because `a` is zero or larger than `s`, which
/// the tables assert. So `s_rest` and `rest` are the errors of `s` and `high`, but for one rounding.
///
/// The tail r**3/3 - r**4/4 + ... is below |r|*2**-17.58. It has the roundings of r**2, r**3, 1/3, the polynomial
/// and `low`, which are less than 4.6u of it, or |r|*2**-67.3. The terms left out add |r|*2**-75.
///
/// `b` is below (|e| + 1)*2**-42, and its constants and three roundings err by less than (|e| + 1)*2**-91.
/// It is zero in the two cells beside x = 1. Elsewhere |LOG(x)| exceeds 2**-9 and |e|/4, so that is less
/// than 2**-81 of the value. The roundings of `s_rest` and `rest` are far smaller.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub fn log(x: Ymm) -> Estimate {
    // A fraction of a half or more carries into the exponent.
    let carried = _mm256_add_epi64(x.bits(), _mm256_set1_epi64x(1 << 51));
    let field = _mm256_srli_epi64::<52>(carried);
    let e = Ymm::from_bits(_mm256_or_si256(field, Ymm::splat(two_to(52)).bits()))
        .sub(Ymm::splat(two_to(52) + 1023.0));
    let scale = _mm256_sub_epi64(_mm256_slli_epi64::<52>(field), Ymm::splat(1.0).bits());
    let m = Ymm::from_bits(_mm256_sub_epi64(x.bits(), scale));
    let cells = lanes(_mm256_srli_epi64::<44>(carried));
    let ((c, _), (t_high, t_low)) = (look_up(&INVERSES, cells), look_up(&LOGARITHMS, cells));

    let r = m.mul_add(c, Ymm::splat(-1.0));
    let (a, b) = (e.mul_add(Ymm::splat(SHORT_LN2[0]), t_high), e.mul_add(Ymm::splat(SHORT_LN2[1]), t_low));
    let minus_half = r.mul(Ymm::splat(-0.5));
    let s = minus_half.mul_add(r, r);
    let s_rest = minus_half.mul_add(r, r.sub(s));
    let high = a.add(s);
    let rest = s.sub(high.sub(a));
    let series = polynomial(r, [1.0 / 3.0, -0.25, 0.2, -1.0 / 6.0, 1.0 / 7.0, -0.125, 1.0 / 9.0]);
    let low = r.mul(r).mul(r).mul_add(series, rest.add(s_rest).add(b));
    // The constant keeps the bound strict at x = 1.
    let error = high.abs().mul_add(Ymm::splat(two_to(-80)), Ymm::splat(two_to(-200)));
    Estimate {
        high,
        low,
        error: r.abs().mul_add(Ymm::splat(two_to(-66)), error),
        is_valid: Ymm::splat(f64::MIN_POSITIVE).is_below(x).and(x.is_below(Ymm::splat(f64::INFINITY))),
    }
}
