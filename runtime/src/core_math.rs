//! CORE-MATH's functions, each correctly rounded in the current direction. build.rs compiles them.

use crate::cpu;
use crate::float::Rounding;
use crate::mode;

pub type Unary = extern "C" fn(f64) -> f64;
pub type Binary = extern "C" fn(f64, f64) -> f64;

macro_rules! functions {
    (unary: $($unary:ident)*; binary: $($binary:ident)*;) => {
        /// One build of the functions.
        pub struct Functions {
            $(pub $unary: Unary,)*
            $(pub $binary: Binary,)*
        }

        /// For any CPU of the target.
        static BASELINE: Functions = functions!(@build "baseline" $($unary)*; $($binary)*);
        /// For a CPU with AVX2 and FMA, so to be reached only through [`math`].
        #[cfg(target_arch = "x86_64")]
        static FUSED: Functions = functions!(@build "fused" $($unary)*; $($binary)*);

        impl Functions {
            fn call(&self, name: &str, arguments: &[f64]) -> Option<f64> {
                match (name, arguments) {
                    $((stringify!($unary), &[x]) => Some((self.$unary)(x)),)*
                    $((stringify!($binary), &[x, y]) => Some((self.$binary)(x, y)),)*
                    _ => None,
                }
            }
        }
    };
    (@build $variant:literal $($unary:ident)*; $($binary:ident)*) => {{
        unsafe extern "C" {
            $(#[link_name = concat!("fortival_", $variant, "_", stringify!($unary))]
            safe fn $unary(x: f64) -> f64;)*
            $(#[link_name = concat!("fortival_", $variant, "_", stringify!($binary))]
            safe fn $binary(x: f64, y: f64) -> f64;)*
        }
        Functions { $($unary,)* $($binary,)* }
    }};
}

functions! {
    unary: exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma;
    binary: atan2 hypot pow;
}

/// The build that suits the back end in use.
#[inline]
pub fn math() -> &'static Functions {
    match cpu::active() {
        #[cfg(target_arch = "x86_64")]
        cpu::Level::Avx512 | cpu::Level::Avx2 => &FUSED,
        _ => &BASELINE,
    }
}

/// The double nearest to an elementary function's value, by the function's Fortran name in lower
/// case, or "pow". `None` for any other name or number of arguments.
pub fn nearest(name: &str, arguments: &[f64]) -> Option<f64> {
    mode::with(Rounding::Nearest, || match (name, arguments) {
        ("sqrt", [x]) => Some(x.sqrt()),
        ("gamma", _) => math().call("tgamma", arguments),
        ("log_gamma", _) => math().call("lgamma", arguments),
        _ => math().call(name, arguments),
    })
}
