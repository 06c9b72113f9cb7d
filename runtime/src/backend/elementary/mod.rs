//! EXP, LOG, SIN and COS of four numbers at once, with AVX2 and FMA. The AVX-512 back end uses these too.
//!
//! Each function gives a sum of two doubles and a bound on its error. If both ends of that range round
//! up to one double, that is the correctly rounded value. Otherwise, about once in a thousand, and for
//! unusual arguments, the plain definition takes over. So the results have its bits.
//!
//! All runs in an [`Env`], so every operation rounds upward. The derivations write u for 2**-52, which
//! bounds the relative error of one operation.

#[cfg(target_arch = "x86_64")]
pub(super) mod enclose;
#[cfg(target_arch = "x86_64")]
mod estimate;
#[cfg(target_arch = "x86_64")]
mod exp;
mod function;
#[cfg(target_arch = "x86_64")]
mod log;
#[cfg(target_arch = "x86_64")]
mod sine;
#[cfg(target_arch = "x86_64")]
mod tables;

pub(crate) use function::Function;

use super::vector::Block;
use crate::Interval;
use crate::env::Env;

/// EXP(X), COS(Y) and SIN(Y), if the kernels take them.
#[inline]
pub(crate) fn exp_cos_sin(_: &Env, x: Interval, y: Interval) -> Option<[Interval; 3]> {
    #[cfg(target_arch = "x86_64")]
    if crate::cpu::has_avx2() {
        // SAFETY: the CPU has AVX2 and FMA.
        return unsafe { enclose::exp_cos_sin(x, y) };
    }
    let _ = (x, y);
    None
}

/// The function of one interval, if the kernel takes it.
#[inline]
pub(crate) fn of_one(_: &Env, function: Function, x: Interval) -> Option<Interval> {
    #[cfg(target_arch = "x86_64")]
    if crate::cpu::has_avx2() {
        // SAFETY: the CPU has AVX2 and FMA.
        return unsafe { enclose::one(function, x) };
    }
    let _ = (function, x);
    None
}

/// Fills `result`. `plain` is the function's definition, for what the kernel leaves.
pub(crate) fn apply(
    _: &Env,
    function: Function,
    x: &Block,
    result: &mut Block,
    plain: impl Fn(Interval) -> Interval,
) {
    #[cfg(target_arch = "x86_64")]
    if crate::cpu::has_avx2() {
        // SAFETY: the CPU has AVX2 and FMA.
        let left = unsafe { enclose::block(function, x, result) };
        return result.replace(left, |i| plain(x.get(i)));
    }
    let _ = function;
    result.fill(x.len, |i| plain(x.get(i)));
}
