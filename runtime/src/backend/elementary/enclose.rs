//! From the functions' values at the bounds to the narrowest intervals.

use std::arch::x86_64::*;

use super::exp::exp;
use super::function::Function;
use super::log::log;
use super::sine::sine;
use crate::Interval;
use crate::backend::vector::avx2::Ymm;
use crate::backend::vector::lanes::{Intervals, Lanes};
use crate::backend::vector::{BLOCK, Block};

/// A function at four numbers.
#[derive(Clone, Copy)]
struct Value {
    /// Rounded up, from a value that is no double.
    up: Ymm,
    /// A mask of the lanes that mean anything.
    is_certain: Ymm,
    /// For SIN and COS, as [`sine`] gives it.
    place: Ymm,
}

#[inline(always)]
fn value(function: Function, x: Ymm) -> Value {
    // SAFETY: only inlined into functions that have AVX2 and FMA.
    unsafe {
        let ((up, is_certain), place) = match function {
            Function::Exp => {
                let (estimate, scale) = exp(x);
                let (up, is_certain) = estimate.round();
                ((up.mul(scale), is_certain), x)
            }
            Function::Log => (log(x).round(), x),
            Function::Sin | Function::Cos => {
                let (estimate, place) = sine(x, if function == Function::Cos { 128.0 } else { 0.0 });
                (estimate.round(), place)
            }
        };
        Value { up, is_certain, place }
    }
}

/// Minus the double before `x`, which is not zero.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn minus_previous(x: Ymm) -> Ymm {
    let minus = x.neg().bits();
    let step = _mm256_or_si256(_mm256_cmpgt_epi64(_mm256_setzero_si256(), minus), _mm256_set1_epi64x(1));
    Ymm::from_bits(_mm256_add_epi64(minus, step))
}

/// A mask of the lanes in which `extreme`, plus some multiple of 512, lies between two places. All is exact.
///
/// The half in a place matters only beside an extreme. If its sign were wrong there, the argument would be
/// within 2**-80 of the extreme, and the value too near 1 or -1 for its rounding to be certain.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn passes(extreme: f64, from: Ymm, to: Ymm) -> Ymm {
    let turns = |place: Ymm| {
        Ymm(_mm256_floor_pd(place.mul_add(Ymm::splat(1.0 / 512.0), Ymm::splat(-extreme / 512.0)).0))
    };
    turns(from).is_below(turns(to))
}

/// The range over the intervals with these ends. EXP and LOG are increasing, and SIN and COS are monotone
/// between their extremes.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn range(function: Function, from: Value, to: Value) -> Intervals<Ymm> {
    if matches!(function, Function::Exp | Function::Log) {
        return Intervals { minus_lo: minus_previous(from.up), hi: to.up };
    }
    let one = Ymm::splat(1.0);
    Intervals {
        minus_lo: passes(384.0, from.place, to.place).if_negative(one, minus_previous(from.up.min(to.up))),
        hi: passes(128.0, from.place, to.place).if_negative(one, from.up.max(to.up)),
    }
}

/// Fills `result`, but for the elements whose bits are set in what it returns.
#[target_feature(enable = "avx2,fma")]
pub(super) fn block(function: Function, x: &Block, result: &mut Block) -> u128 {
    let (mut left, mut size) = (0, Ymm::splat(0.0));
    // A loop for each function, with nothing of the others in it.
    macro_rules! each {
        ($($function:ident)*) => {match function {$(
            Function::$function => for i in (0..x.padded_len().min(BLOCK)).step_by(4) {
                let from = value(Function::$function, Ymm::load(&x.minus_lo[i..]).neg());
                let to = value(Function::$function, Ymm::load(&x.hi[i..]));
                let (range, is_certain) = (range(Function::$function, from, to), from.is_certain.and(to.is_certain));
                range.minus_lo.store(&mut result.minus_lo[i..]);
                range.hi.store(&mut result.hi[i..]);
                size = size.max(range.mag().and(is_certain));
                if is_certain.signs() != 0b1111 {
                    left |= ((is_certain.signs() ^ 0b1111) as u128) << i;
                }
            },
        )*}};
    }
    each!(Exp Log Sin Cos);
    (result.len, result.size) = (x.len, f64::from_bits(size.abs().largest_bits()));
    const { assert!(BLOCK <= 128) };
    left & u128::MAX >> (128 - x.len)
}

/// The same for two intervals, each as (-lower, upper). `None` unless both are certain.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(in crate::backend) fn pair(function: Function, x: Ymm) -> Option<Ymm> {
    let alternate = |even: Ymm, odd: Ymm| Ymm(_mm256_blend_pd::<0b1010>(even.0, odd.0));
    let swap = |x: Ymm| Ymm(_mm256_permute_pd::<0b0101>(x.0));
    let ends = value(function, alternate(x.neg(), x));
    let range = range(function, ends, Value { up: swap(ends.up), place: swap(ends.place), ..ends });
    (ends.is_certain.signs() == 0b1111).then_some(alternate(range.minus_lo, swap(range.hi)))
}

/// EXP(X), COS(Y) and SIN(Y). `None` unless all are certain.
#[target_feature(enable = "avx2,fma")]
pub(super) fn exp_cos_sin(x: Interval, y: Interval) -> Option<[Interval; 3]> {
    Some([one(Function::Exp, x)?, one(Function::Cos, y)?, one(Function::Sin, y)?])
}

/// `None` unless it is certain.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) fn one(function: Function, x: Interval) -> Option<Interval> {
    let range = pair(function, Ymm(_mm256_setr_pd(-x.lo, x.hi, -x.lo, x.hi)))?.0;
    Some(Interval { lo: -_mm256_cvtsd_f64(range), hi: _mm256_cvtsd_f64(_mm256_permute_pd::<1>(range)) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cpu::Level;
    use crate::env::Env;
    use crate::mpfr::{NEAREST, Real};

    /// The true error, as a share of its bound.
    fn share(name: &str, x: f64) -> f64 {
        // SAFETY: the test has asked the CPU.
        let ((estimate, scale), _) = Env::capture(|_| unsafe {
            let (x, one) = (Ymm::splat(x), Ymm::splat(1.0));
            match name {
                "exp" => exp(x),
                "log" => (log(x), one),
                _ => (sine(x, if name == "cos" { 128.0 } else { 0.0 }).0, one),
            }
        });
        let lane = |x: Ymm| Real::of(f64::from_bits(x.largest_bits()));
        let apply = |name, arguments: &[&Real]| Real::rounded(name, arguments, 200, NEAREST);
        let value = apply("div", &[&apply(name, &[&Real::of(x)]), &lane(scale)]);
        let error = apply("sub", &[&apply("sub", &[&value, &lane(estimate.high)]), &lane(estimate.low)]);
        apply("div", &[&error, &lane(estimate.error)]).to_f64().abs()
    }

    /// Each bound is at least 1.7 times what its derivation gives.
    #[test]
    fn errors_stay_within_the_derived_bounds() {
        if !Level::Avx2.is_supported() {
            return;
        }
        let mut rng = fastrand::Rng::with_seed(1);
        let scale: usize = std::env::var("FORTIVAL_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
        for name in ["exp", "log", "sin", "cos"] {
            let mut worst = 0.0f64;
            for _ in 0..10_000 * scale {
                let spread = (2.0 * rng.f64() - 1.0) * 0.5f64.powi(rng.i32(0..40) >> rng.u8(..3));
                let x = match (name, rng.bool()) {
                    ("exp", _) => 707.9 * spread,
                    ("log", true) => 1.0 + spread / 2.0,
                    ("log", false) => (707.9 * spread).exp(),
                    (_, true) => 1e6 * spread,
                    (_, false) => {
                        f64::from(rng.i32(-600_000..600_000) >> rng.u8(..21)) * std::f64::consts::FRAC_PI_2
                            + spread
                    }
                };
                worst = worst.max(share(name, x));
            }
            println!("{name}: {worst}");
            assert!(0.01 < worst && worst < 0.58, "{name}: {worst}");
        }
    }
}
