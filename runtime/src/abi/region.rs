//! `fv_region`.

use super::descriptor::Descriptor;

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
                let operands = crate::regions::Operands { given, first: [a1, a2, a3], rest: rest.0.as_ptr() };
                // SAFETY: the generated interface passes a CHARACTER, and the operands that its plan names.
                let run = || unsafe {
                    crate::regions::run(super::descriptor::Array::text(plan), $count, &operands)
                };
                // A recording must see each operation.
                *declined = (crate::symbol::is_recording() || !run()).into();
            }
        };
    };
}

/// Elsewhere a region runs as it is written.
#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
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
