//! The back ends: fast paths for one kind of CPU, chosen at the first use.
//!
//! A scalar path leaves the caller's floating-point mode alone. It takes the operands for which it
//! is right in any mode, and hands the rest to the plain operation. All give the same bits.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub(crate) mod elementary;
mod functions;
mod plain;
mod portable;
pub(crate) mod tape;
pub(crate) mod vector;

use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use crate::Interval;
use crate::cpu::{self, Level};
pub use functions::Backend;

/// Each function ends in a jump, with no frame of its own. That to the fastest back end is direct.
macro_rules! scalar_functions {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[inline]
        pub(crate) fn $name($($argument: $type),*) -> Interval {
            #[cold]
            #[inline(never)]
            extern "C" fn first_call($($argument: $type),*) -> Interval {
                choose();
                $name($($argument),*)
            }

            // SAFETY: the CPU supports the back end in use.
            match chosen() {
                Some(backend) if ptr::eq(backend, FASTEST_FIRST[0]) => unsafe { (FASTEST_FIRST[0].$name)($($argument),*) },
                Some(backend) => unsafe { (backend.$name)($($argument),*) },
                None => first_call($($argument),*),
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

impl Backend {
    pub fn name(&self) -> &'static str {
        self.level.name()
    }

    /// Has every thread use this back end from now on.
    pub fn activate(&'static self) {
        self.level.activate();
        ACTIVE.store(ptr::from_ref(self).cast_mut(), Ordering::Relaxed);
    }
}

static FASTEST_FIRST: &[&Backend] = &[
    #[cfg(target_arch = "x86_64")]
    &avx512::BACKEND,
    #[cfg(target_arch = "x86_64")]
    &avx2::BACKEND,
    &portable::BACKEND,
];

static ACTIVE: AtomicPtr<Backend> = AtomicPtr::new(ptr::null_mut());

/// The back ends that this CPU can run, fastest first.
pub fn supported() -> impl Iterator<Item = &'static Backend> {
    FASTEST_FIRST.iter().copied().filter(|backend| backend.level.is_supported())
}

/// The back end that FORTIVAL_BACKEND names, or else the fastest. The error is a message.
pub fn requested() -> Result<&'static Backend, String> {
    cpu::requested().map(of_level)
}

fn of_level(level: Level) -> &'static Backend {
    supported().find(|backend| backend.level == level).unwrap_or(&portable::BACKEND)
}

/// The back end in use. Ends the process with status 2 if FORTIVAL_BACKEND cannot be obeyed.
#[inline]
pub fn active() -> &'static Backend {
    chosen().unwrap_or_else(choose)
}

#[inline]
fn chosen() -> Option<&'static Backend> {
    // SAFETY: the pointer is null or comes from a static.
    unsafe { ACTIVE.load(Ordering::Relaxed).as_ref() }
}

#[cold]
fn choose() -> &'static Backend {
    let backend = of_level(cpu::active());
    backend.activate();
    backend
}
