//! MPFR as an oracle. It is loaded at run time from the library that gfortran itself needs.

use std::ffi::{c_int, c_long, c_void};
use std::sync::LazyLock;

use fortival_runtime::Interval;
use libloading::{Library, Symbol};

const NEAREST: c_int = 0;
const UP: c_int = 2;
const DOWN: c_int = 3;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let names = ["libmpfr.so.6", "libmpfr.so", "libmpfr.dylib", "/opt/homebrew/lib/libmpfr.dylib"];
    let library = names.iter().find_map(|name| unsafe { Library::new(name) }.ok());
    library.expect("these tests need MPFR 4, which is installed along with gfortran")
});

macro_rules! mpfr {
    ($name:expr, fn($($type:ty),*) -> $result:ty, $($argument:expr),*) => {
        unsafe {
            let symbol = format!("mpfr_{}", $name);
            let function: Symbol<unsafe extern "C" fn($($type),*) -> $result> = LIBRARY.get(symbol.as_bytes()).unwrap();
            function($($argument),*)
        }
    };
}

#[repr(C)]
pub struct Real {
    precision: c_long,
    sign: c_int,
    exponent: c_long,
    limbs: *mut c_void,
}

impl Real {
    fn with_bits(bits: c_long) -> Self {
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

    fn rounded(name: &str, arguments: &[&Self], bits: c_long, rounding: c_int) -> Self {
        let mut y = Self::with_bits(bits);
        match (name, arguments) {
            ("lgamma", [x]) => {
                mpfr!(name, fn(&mut Real, &mut c_int, &Real, c_int) -> c_int, &mut y, &mut 0, x, rounding)
            }
            (_, []) => mpfr!(name, fn(&mut Real, c_int) -> c_int, &mut y, rounding),
            (_, [x]) => mpfr!(name, fn(&mut Real, &Real, c_int) -> c_int, &mut y, x, rounding),
            (_, [a, b]) => mpfr!(name, fn(&mut Real, &Real, &Real, c_int) -> c_int, &mut y, a, b, rounding),
            _ => panic!("{name}"),
        };
        y
    }

    /// With enough bits to reduce the largest double.
    pub fn precise(name: &str, arguments: &[&Self]) -> Self {
        Self::rounded(name, arguments, 1400, NEAREST)
    }

    pub fn to_f64(&self) -> f64 {
        mpfr!("get_d", fn(&Real, c_int) -> f64, self, NEAREST)
    }

    pub fn enclose(name: &str, arguments: &[&Self]) -> Interval {
        let [lo, hi] = [DOWN, UP].map(|rounding| {
            mpfr!("get_d", fn(&Real, c_int) -> f64, &Self::rounded(name, arguments, 53, rounding), rounding)
        });
        Interval::new(lo, hi)
    }
}

impl Drop for Real {
    fn drop(&mut self) {
        mpfr!("clear", fn(&mut Real) -> (), self);
    }
}

/// The narrowest interval around the value of MPFR's function of that name.
pub fn value(name: &str, arguments: &[f64]) -> Interval {
    let arguments: Vec<_> = arguments.iter().map(|&x| Real::of(x)).collect();
    Real::enclose(name, &arguments.iter().collect::<Vec<_>>())
}
