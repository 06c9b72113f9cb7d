//! Values that the optimiser knows nothing about.

#[cfg(target_arch = "x86_64")]
use std::arch::asm;
#[cfg(not(target_arch = "x86_64"))]
pub use std::hint::{black_box as opaque, black_box as opaque_bits};

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn opaque(mut x: f64) -> f64 {
    // SAFETY: no instruction.
    unsafe { asm!("/* {} */", inout(xmm_reg) x, options(nomem, nostack, preserves_flags)) };
    x
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn opaque_bits(mut bits: u64) -> u64 {
    // SAFETY: no instruction.
    unsafe { asm!("/* {} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
    bits
}
