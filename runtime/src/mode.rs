//! The thread's floating-point mode.
//!
//! The optimiser assumes rounding to nearest: it folds constants and moves signs through products.
//! So an operation whose direction matters takes its operands from `opaque` and hands it its
//! result, which also keeps the operation between the switches of mode around it.

use std::hint::black_box;

use crate::float::Rounding;

pub use target::{Saved, current, enter, restore, round};

pub use self::target::fma;

/// Runs `work` with the given rounding, with subnormals and without traps. Then puts back the
/// caller's mode and flags.
#[inline]
pub fn with<T>(rounding: Rounding, work: impl FnOnce() -> T) -> T {
    let saved = target::enter(rounding);
    let result = black_box(black_box(work)());
    target::restore(&saved);
    result
}

/// Runs a program's own code in the program's mode, but without traps, and tells whether it raised IEEE_INVALID.
/// The mode and flags are then as before.
#[inline(never)]
pub fn watching(program: &Saved, work: &mut dyn FnMut()) -> bool {
    let own = current();
    target::hold(program);
    work();
    let is_invalid = target::is_invalid();
    restore(&own);
    is_invalid
}

#[cfg(target_arch = "x86_64")]
mod target {
    use std::arch::asm;

    use crate::float::{self, Rounding};
    use crate::opaque::opaque;

    const ALL_MASKED: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;
    const ROUNDING_SHIFT: u32 = 13;

    pub struct Saved(u32);

    impl Saved {
        /// Whether IEEE_INVALID or IEEE_DIVIDE_BY_ZERO would have stopped the program.
        pub fn has_traps(&self) -> bool {
            const MASKS: u32 = 1 << 7 | 1 << 9;
            self.0 & MASKS != MASKS
        }
    }

    #[inline]
    fn read() -> u32 {
        let mut mxcsr = 0;
        // SAFETY: writes four bytes to a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mxcsr, options(nostack, preserves_flags)) };
        mxcsr
    }

    #[inline]
    fn write(mxcsr: u32) {
        // SAFETY: no reserved bit is set. See the module's comment for the optimiser.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mxcsr, options(nostack)) };
    }

    #[inline]
    pub fn enter(rounding: Rounding) -> Saved {
        let saved = read();
        write(saved & FLAGS | ALL_MASKED | (rounding as u32) << ROUNDING_SHIFT);
        Saved(saved)
    }

    #[inline]
    pub fn restore(saved: &Saved) {
        write(saved.0);
    }

    pub fn current() -> Saved {
        Saved(read())
    }

    /// Takes that mode, without its traps and flags.
    pub fn hold(saved: &Saved) {
        write(saved.0 & !FLAGS | ALL_MASKED);
    }

    pub fn is_invalid() -> bool {
        read() & 1 != 0
    }

    /// Changes the direction inside [`with`](super::with).
    #[inline]
    pub fn round(rounding: Rounding) {
        enter(rounding);
    }

    /// `a*b + c` in the current direction, inside [`with`](super::with). CORE-MATH calls it too.
    #[unsafe(export_name = "fortival_fma")]
    pub extern "C" fn fma(a: f64, b: f64, mut c: f64) -> f64 {
        if is_x86_feature_detected!("fma") {
            // SAFETY: the CPU has the instruction.
            unsafe {
                asm!("vfmadd231sd {}, {}, {}", inout(xmm_reg) c, in(xmm_reg) a, in(xmm_reg) b, options(nomem, nostack));
            }
            c
        } else if a == 0.0 || b == 0.0 || !a.is_finite() || !b.is_finite() {
            opaque(opaque(opaque(a) * opaque(b)) + opaque(c))
        } else if c == 0.0 {
            opaque(opaque(a) * opaque(b))
        } else if !c.is_finite() {
            c
        } else {
            let rounding =
                [Rounding::Nearest, Rounding::Down, Rounding::Up][(read() >> ROUNDING_SHIFT & 3) as usize];
            float::fused_multiply_add(a, b, c, rounding)
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod target {
    use std::arch::asm;

    use crate::float::Rounding;
    use crate::opaque::opaque;

    const ROUNDING_SHIFT: u32 = 22;

    /// FPCR and FPSR.
    pub struct Saved {
        control: u64,
        flags: u64,
    }

    impl Saved {
        /// Whether IEEE_INVALID or IEEE_DIVIDE_BY_ZERO would have stopped the program. Most of these CPUs have no
        /// traps, and then the bits read as zero.
        pub fn has_traps(&self) -> bool {
            self.control & (1 << 8 | 1 << 9) != 0
        }
    }

    #[inline]
    pub fn current() -> Saved {
        let (control, flags);
        // SAFETY: only reads.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack, preserves_flags))
        };
        Saved { control, flags }
    }

    #[inline]
    pub fn enter(rounding: Rounding) -> Saved {
        let saved = current();
        round(rounding);
        saved
    }

    #[inline]
    pub fn restore(saved: &Saved) {
        // SAFETY: the registers have had these values. See the module's comment for the optimiser.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) saved.control, in(reg) saved.flags, options(nostack))
        };
    }

    /// Takes that mode, without its traps and flags.
    pub fn hold(saved: &Saved) {
        const TRAPS: u64 = 0x9f00;
        restore(&Saved { control: saved.control & !TRAPS, flags: 0 });
    }

    pub fn is_invalid() -> bool {
        current().flags & 1 != 0
    }

    /// Changes the direction inside [`with`](super::with). With its other bits clear, FPCR has no traps, no
    /// flushing to zero, no default NaN and no alternative handling.
    #[inline]
    pub fn round(rounding: Rounding) {
        let field: u64 = match rounding {
            Rounding::Nearest => 0,
            Rounding::Up => 1,
            Rounding::Down => 2,
        };
        // SAFETY: no reserved bit is set.
        unsafe { asm!("msr fpcr, {}", in(reg) field << ROUNDING_SHIFT, options(nostack)) };
    }

    /// `a*b + c` in the current direction.
    #[inline]
    pub fn fma(a: f64, b: f64, c: f64) -> f64 {
        opaque(opaque(a).mul_add(opaque(b), opaque(c)))
    }
}
