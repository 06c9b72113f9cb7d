//! MPFR's numbers, for the tests of both packages. It is loaded at run time from the library that
//! gfortran itself needs.

pub mod mpc;

use std::ffi::{c_int, c_long, c_void};
use std::sync::LazyLock;

use libloading::Library;

pub const NEAREST: c_int = 0;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let names = ["libmpfr.so.6", "libmpfr.so", "libmpfr.dylib", "/opt/homebrew/lib/libmpfr.dylib"];
    let library = names.iter().find_map(|name| unsafe { Library::new(name) }.ok());
    library.expect("these tests need MPFR 4, which is installed along with gfortran")
});

pub fn symbol<T: Copy>(name: &str) -> T {
    *unsafe { LIBRARY.get::<T>(format!("mpfr_{name}").as_bytes()) }.unwrap()
}

macro_rules! mpfr {
    ($name:literal, fn($($type:ty),*) -> $result:ty, $($argument:expr),*) => {{
        static FUNCTION: std::sync::LazyLock<unsafe extern "C" fn($($type),*) -> $result> =
            std::sync::LazyLock::new(|| symbol($name));
        unsafe { FUNCTION($($argument),*) }
    }};
}
pub(super) use mpfr;

#[repr(C)]
pub struct Real {
    pub precision: c_long,
    sign: c_int,
    pub exponent: c_long,
    limbs: *mut c_void,
}

impl Real {
    pub fn with_bits(bits: c_long) -> Self {
        let mut real = Self { precision: 0, sign: 0, exponent: 0, limbs: std::ptr::null_mut() };
        mpfr!("init2", fn(&mut Real, c_long) -> (), &mut real, bits);
        real
    }

    pub fn of(x: f64) -> Self {
        let mut real = Self::with_bits(53);
        mpfr!("set_d", fn(&mut Real, f64, c_int) -> c_int, &mut real, x, NEAREST);
        real
    }

    pub fn of_integer(n: i64) -> Self {
        let mut real = Self::with_bits(64);
        mpfr!("set_si", fn(&mut Real, c_long, c_int) -> c_int, &mut real, n, NEAREST);
        real
    }

    /// MPFR's function of that name.
    pub fn rounded(name: &str, arguments: &[&Self], bits: c_long, rounding: c_int) -> Self {
        type Nullary = unsafe extern "C" fn(&mut Real, c_int) -> c_int;
        type Unary = unsafe extern "C" fn(&mut Real, &Real, c_int) -> c_int;
        type Binary = unsafe extern "C" fn(&mut Real, &Real, &Real, c_int) -> c_int;
        let mut y = Self::with_bits(bits);
        match (name, arguments) {
            ("lgamma", [x]) => {
                mpfr!("lgamma", fn(&mut Real, &mut c_int, &Real, c_int) -> c_int, &mut y, &mut 0, x, rounding)
            }
            (_, []) => unsafe { symbol::<Nullary>(name)(&mut y, rounding) },
            (_, [x]) => unsafe { symbol::<Unary>(name)(&mut y, x, rounding) },
            (_, [a, b]) => unsafe { symbol::<Binary>(name)(&mut y, a, b, rounding) },
            _ => panic!("{name}"),
        };
        y
    }

    pub fn to_f64(&self) -> f64 {
        mpfr!("get_d", fn(&Real, c_int) -> f64, self, NEAREST)
    }
}

impl Drop for Real {
    fn drop(&mut self) {
        mpfr!("clear", fn(&mut Real) -> (), self);
    }
}
