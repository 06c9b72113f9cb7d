//! The back ends: fast paths for one kind of CPU, chosen at the first use.
//!
//! A scalar path leaves the caller's floating-point mode alone. It takes the operands for which it
//! is right in any mode, and hands the rest to the plain operation. All give the same bits.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub(crate) mod dense;
pub(crate) mod elementary;
#[cfg(target_arch = "aarch64")]
mod neon;
pub(crate) mod pair;
mod plain;
mod portable;
pub(crate) mod tape;
pub(crate) mod vector;

use crate::Interval;
use crate::cpu::{self, Level};

/// Each function ends in a direct jump, with no frame of its own. There is no table of them, so a
/// program links only those that it calls.
macro_rules! scalar_functions {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[inline]
        pub(crate) fn $name($($argument: $type),*) -> Interval {
            #[cold]
            #[inline(never)]
            extern "C" fn otherwise($($argument: $type),*) -> Interval {
                match cpu::active() {
                    Level::Portable => portable::$name($($argument),*),
                    // This was the first call, which has made the choice.
                    Level::Avx512 | Level::Avx2 | Level::Neon => $name($($argument),*),
                }
            }

            // SAFETY: the CPU supports the level in use.
            match cpu::chosen() {
                #[cfg(target_arch = "x86_64")]
                Some(Level::Avx512) => unsafe { avx512::$name($($argument),*) },
                #[cfg(target_arch = "x86_64")]
                Some(Level::Avx2) => unsafe { avx2::$name($($argument),*) },
                #[cfg(target_arch = "aarch64")]
                Some(Level::Neon) => unsafe { neon::$name($($argument),*) },
                _ => otherwise($($argument),*),
            }
        }
    )*};
}

scalar_functions! {
    add(x: Interval, y: Interval);
    sub(x: Interval, y: Interval);
    mul(x: Interval, y: Interval);
    div(x: Interval, y: Interval);
    mul_add(x: Interval, y: Interval, z: Interval);
    two_products(x: Interval, y: Interval, u: Interval, v: Interval);
    sqrt(x: Interval);
    pown(x: Interval, n: i64);
}

/// Only a back end that the CPU supports leaves this module, which makes calling its kernels safe.
pub struct Backend {
    level: Level,
    pub(crate) kernels: &'static vector::Kernels,
}

impl Backend {
    pub fn name(&self) -> &'static str {
        self.level.name()
    }

    /// Has every thread use this back end from now on.
    pub fn activate(&'static self) {
        self.level.activate();
    }
}

static FASTEST_FIRST: &[Backend] = &[
    #[cfg(target_arch = "x86_64")]
    Backend { level: Level::Avx512, kernels: &vector::avx512::KERNELS },
    #[cfg(target_arch = "x86_64")]
    Backend { level: Level::Avx2, kernels: &vector::avx2::KERNELS },
    #[cfg(target_arch = "aarch64")]
    Backend { level: Level::Neon, kernels: &vector::neon::KERNELS },
    Backend { level: Level::Portable, kernels: &vector::portable::KERNELS },
];

/// The back ends that this CPU can run, fastest first.
pub fn supported() -> impl Iterator<Item = &'static Backend> {
    FASTEST_FIRST.iter().filter(|backend| backend.level.is_supported())
}

/// The back end that FORTIVAL_BACKEND names, or else the fastest. The error is a message.
pub fn requested() -> Result<&'static Backend, String> {
    cpu::requested().map(of_level)
}

#[inline]
fn of_level(level: Level) -> &'static Backend {
    FASTEST_FIRST
        .iter()
        .find(|backend| backend.level == level)
        .unwrap_or(&FASTEST_FIRST[FASTEST_FIRST.len() - 1])
}

/// The back end in use. Ends the process with status 2 if FORTIVAL_BACKEND cannot be obeyed.
#[inline]
pub fn active() -> &'static Backend {
    of_level(cpu::active())
}
