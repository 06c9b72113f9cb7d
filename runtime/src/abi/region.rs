//! `fv_region`. Its many operands are read as an array, where the calling convention has put them.

use super::descriptor::Descriptor;
#[cfg(target_os = "linux")]
use crate::regions::{self, Operands};

/// # Safety
///
/// The generated interface passes a CHARACTER, and the operands that its plan names.
#[cfg(target_os = "linux")]
#[inline(always)]
unsafe fn is_declined(plan: *const Descriptor, count: usize, operands: &Operands) -> bool {
    // A recording must see each operation.
    // SAFETY: as the caller promises.
    crate::symbol::is_recording()
        || unsafe { !regions::run(super::descriptor::Array::text(plan), count, operands) }
}

/// The System V convention passes three operands in registers. It lays the others out on the
/// stack just as it does one structure of them.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
macro_rules! export {
    ($name:ident, $count:literal) => {
        const _: () = {
            #[repr(C)]
            struct Rest([usize; 6 * $count - 3]);

            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name(
                plan: *const Descriptor,
                declined: &mut i32,
                given: *const i64,
                a1: usize,
                a2: usize,
                a3: usize,
                rest: Rest,
            ) {
                let operands = Operands { given, first: [a1, a2, a3], rest: rest.0.as_ptr() };
                // SAFETY: only the generated interface calls it.
                *declined = unsafe { is_declined(plan, $count, &operands) }.into();
            }
        };
    };
}

/// AAPCS64 passes five operands in registers, and the others on the stack. The fourth and fifth are put just below those.
#[cfg(all(target_arch = "aarch64", target_os = "linux"))]
macro_rules! export {
    ($name:ident, $count:literal) => {
        const _: () = {
            unsafe extern "C" fn with_rest(
                plan: *const Descriptor,
                declined: &mut i32,
                given: *const i64,
                a1: usize,
                a2: usize,
                a3: usize,
                rest: *const usize,
            ) {
                let operands = Operands { given, first: [a1, a2, a3], rest };
                // SAFETY: only the generated interface calls it.
                *declined = unsafe { is_declined(plan, $count, &operands) }.into();
            }

            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name() {
                std::arch::naked_asm!(
                    ".cfi_startproc",
                    "stp x29, x30, [sp, #-32]!",
                    ".cfi_def_cfa_offset 32",
                    ".cfi_offset x29, -32",
                    ".cfi_offset x30, -24",
                    "mov x29, sp",
                    "stp x6, x7, [sp, #16]",
                    "add x6, sp, #16",
                    "bl {}",
                    "ldp x29, x30, [sp], #32",
                    ".cfi_def_cfa_offset 0",
                    "ret",
                    ".cfi_endproc",
                    sym with_rest
                )
            }
        };
    };
}

/// Elsewhere a region runs as it is written.
#[cfg(not(target_os = "linux"))]
macro_rules! export {
    ($name:ident, $count:literal) => {
        #[unsafe(no_mangle)]
        extern "C" fn $name(_: *const Descriptor, declined: &mut i32) {
            *declined = 1;
        }
    };
}

export!(fortival_region, 4);
export!(fortival_medium_region, 8);
export!(fortival_large_region, 20);
