//! Runs a tape with each of its registers in one of AVX2's.

use std::arch::x86_64::*;
use std::ops::Range;

use super::steps::{Call, Operation, Tape};
use crate::backend::elementary::enclose;
use crate::backend::vector::avx2::Ymm;
use crate::backend::vector::lanes::Lanes;

/// Negates both intervals.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn swap(x: Ymm) -> Ymm {
    Ymm(_mm256_permute_pd::<0b0101>(x.0))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn upper(x: Ymm) -> Ymm {
    Ymm(_mm256_permute_pd::<0b1111>(x.0))
}

/// X*Y is the hull of X*yu and (-X)*(-yl).
#[inline]
#[target_feature(enable = "avx2,fma")]
fn product(x: Ymm, y: Ymm) -> Ymm {
    let (minus_x, hi, minus_lo) = (swap(x), upper(y), Ymm(_mm256_movedup_pd(y.0)));
    hi.if_negative(minus_x, x).mul(hi.abs()).max(minus_lo.if_negative(x, minus_x).mul(minus_lo.abs()))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn abs(x: Ymm) -> Ymm {
    Ymm(_mm256_blend_pd::<0b1010>(x.min(swap(x)).min(Ymm::splat(0.0)).0, x.max(swap(x)).0))
}

/// An odd power is increasing, and so is an even one of the sizes. So each lane v becomes v*|v|**(n-1).
///
/// That lies from `high - below` to `high + above`: each round multiplies those two inequalities by
/// |v|, and adds the error of `high`, all rounded outward. If both ends round up to one double, so does
/// the power. After an overflow they do not, or that double is infinite.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn power(x: Ymm, n: u8) -> Option<Ymm> {
    let mut high = if n.is_multiple_of(2) { abs(x) } else { x };
    let (size, mut above, mut below) = (high.abs(), Ymm::splat(0.0), Ymm::splat(0.0));
    for _ in 1..n {
        let next = high.mul(size);
        above = above.mul_add(size, high.mul_add(size, next.neg()));
        below = below.mul_add(size, high.neg_mul_add(size, next));
        high = next;
    }
    let power = high.add(above);
    (power.equals(high.sub(below)).signs() == 0b1111).then_some(power)
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run(tape: &mut Tape, steps: Range<usize>, call: Call) -> bool {
    // Rounding upward, the first lane that is not finite is +Inf, and `max` keeps it from later NaNs.
    let (mut greatest, mut least_width) = (Ymm::splat(0.0), Ymm::splat(0.0));
    let mut at = steps.start;
    loop {
        let mut called = None;
        let registers = tape.registers.as_mut_ptr().cast::<Ymm>();
        for step in &tape.steps[at..steps.end] {
            at += 1;
            // SAFETY: a step's registers exist, and are aligned.
            let argument = |i: usize| unsafe { registers.add(step.arguments[i] as usize).read() };
            let x = argument(0);
            let value = match step.operation {
                Operation::Add => x.add(argument(1)),
                Operation::Sub => x.add(swap(argument(1))),
                Operation::Mul => product(x, argument(1)),
                Operation::MulAdd => product(x, argument(1)).add(argument(2)),
                Operation::TwoProducts => product(x, argument(1)).add(product(argument(2), argument(3))),
                Operation::Scale => x.mul(argument(1).abs()),
                Operation::ScaleAdd => x.mul(argument(1).abs()).add(argument(2)),
                Operation::Neg => swap(x),
                Operation::Abs => abs(x),
                Operation::Square => abs(x).mul(abs(x).abs()),
                Operation::Div => {
                    // As `Intervals::div` does.
                    let y = argument(1);
                    let (minus_mig, x) = (y.min(swap(y)), upper(y).if_negative(swap(x), x));
                    if minus_mig.is_below(Ymm::splat(0.0)).signs() != 0b1111 {
                        return false;
                    }
                    x.div(x.if_negative(y.max(swap(y)), minus_mig.neg()))
                }
                Operation::Meet => {
                    let meet = x.min(argument(1));
                    least_width = meet.add(swap(meet)).min(least_width);
                    meet
                }
                Operation::Power(n) if let Some(power) = power(x, n) => power,
                Operation::Elementary(function) if let Some(value) = enclose::pair(function, x) => value,
                Operation::Power(_) | Operation::Elementary(_) | Operation::Call => {
                    called = Some(step.result as usize);
                    break;
                }
            };
            greatest = value.max(greatest);
            // SAFETY: the same.
            unsafe { registers.add(step.result as usize).write(value) };
        }
        let faults = greatest.equals(Ymm::splat(f64::INFINITY)).signs()
            | least_width.is_below(Ymm::splat(0.0)).signs();
        let (Some(register), 0) = (called, faults) else { return faults == 0 };
        let values = call(tape, register);
        if !values.iter().all(|x| x.lo.is_finite() && x.hi.is_finite()) {
            return false;
        }
        tape.set(register, values);
    }
}
