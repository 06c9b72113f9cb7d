//! Straight-line interval arithmetic, decoded beforehand, on two intervals at once.
//!
//! A tape runs in an [`Env`], and gives the bits of the plain operations. It takes only *ordinary*
//! intervals, which are bounded and not empty.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod steps;

use std::ops::Range;

use crate::env::Env;
use steps::Call;
pub(crate) use steps::{Operation, Tape};

impl Tape {
    /// Runs those steps, on registers that hold ordinary intervals. False if the back end has no
    /// tapes, if a result is not ordinary, or if a divisor holds zero; the results then mean nothing.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn run(&mut self, _: &Env, steps: Range<usize>, call: Call) -> bool {
        #[cfg(target_arch = "x86_64")]
        if crate::cpu::has_avx2() {
            // SAFETY: every level but the portable one has AVX2 and FMA.
            return unsafe { avx2::run(self, steps, call) };
        }
        false
    }
}
