//! Values that the optimiser knows nothing about.

use std::arch::asm;

#[inline(always)]
pub fn opaque(mut x: f64) -> f64 {
    // SAFETY: no instruction.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("/* {} */", inout(xmm_reg) x, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("/* {:d} */", inout(vreg) x, options(nomem, nostack, preserves_flags));
    }
    x
}

#[inline(always)]
pub fn opaque_bits(mut bits: u64) -> u64 {
    // SAFETY: no instruction.
    unsafe { asm!("/* {} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
    bits
}
