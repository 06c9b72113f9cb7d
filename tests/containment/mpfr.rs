//! Multiple-precision numbers, from the MPFR library that gfortran itself needs.

use std::cmp::Ordering;
use std::ffi::{CString, c_char, c_int, c_long, c_void};
use std::sync::LazyLock;

use libloading::Library;

const NEAREST: c_int = 0;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let names = ["libmpfr.so.6", "libmpfr.so", "libmpfr.dylib", "/opt/homebrew/lib/libmpfr.dylib"];
    let library = names.iter().find_map(|name| unsafe { Library::new(name) }.ok());
    library.expect("these tests need MPFR 4, which is installed along with gfortran")
});

fn symbol<T: Copy>(name: &str) -> T {
    *unsafe { LIBRARY.get::<T>(format!("mpfr_{name}").as_bytes()) }.unwrap()
}

macro_rules! mpfr {
    ($name:literal, fn($($type:ty),*) -> $result:ty, $($argument:expr),*) => {{
        static FUNCTION: LazyLock<unsafe extern "C" fn($($type),*) -> $result> = LazyLock::new(|| symbol($name));
        unsafe { FUNCTION($($argument),*) }
    }};
}

#[repr(C)]
pub struct Real {
    precision: c_long,
    sign: c_int,
    exponent: c_long,
    limbs: *mut c_void,
}

impl Real {
    fn new(bits: c_long) -> Self {
        let mut real = Self { precision: 0, sign: 0, exponent: 0, limbs: std::ptr::null_mut() };
        mpfr!("init2", fn(&mut Real, c_long) -> (), &mut real, bits);
        real
    }

    pub fn of(x: f64) -> Self {
        let mut real = Self::new(53);
        mpfr!("set_d", fn(&mut Real, f64, c_int) -> c_int, &mut real, x, NEAREST);
        real
    }

    pub fn integer(n: i64) -> Self {
        let mut real = Self::new(64);
        mpfr!("set_si", fn(&mut Real, c_long, c_int) -> c_int, &mut real, n, NEAREST);
        real
    }

    /// A number as Fortran writes it, with any exponent letter and kind.
    pub fn decimal(text: &str, bits: c_long) -> Option<Self> {
        let number = text.trim().split('_').next()?.replace(['d', 'D'], "e");
        let (mut real, number) = (Self::new(bits), CString::new(number).ok()?);
        let status = mpfr!(
            "set_str",
            fn(&mut Real, *const c_char, c_int, c_int) -> c_int,
            &mut real,
            number.as_ptr(),
            10,
            NEAREST
        );
        (status == 0).then_some(real)
    }

    /// MPFR's function of that name, rounded to nearest.
    pub fn call(name: &str, arguments: &[&Self], bits: c_long) -> Self {
        type Unary = unsafe extern "C" fn(&mut Real, &Real, c_int) -> c_int;
        type Binary = unsafe extern "C" fn(&mut Real, &Real, &Real, c_int) -> c_int;
        let mut y = Self::new(bits);
        match (name, arguments) {
            ("lgamma", [x]) => {
                mpfr!("lgamma", fn(&mut Real, &mut c_int, &Real, c_int) -> c_int, &mut y, &mut 0, x, NEAREST)
            }
            (_, [x]) => unsafe { symbol::<Unary>(name)(&mut y, x, NEAREST) },
            (_, [a, b]) => unsafe { symbol::<Binary>(name)(&mut y, a, b, NEAREST) },
            _ => panic!("{name}"),
        };
        // The language has one zero.
        if y == 0.0 { Self::of(0.0) } else { y }
    }

    pub fn to_f64(&self) -> f64 {
        mpfr!("get_d", fn(&Real, c_int) -> f64, self, NEAREST)
    }

    /// A number, and not so far beyond the doubles that MPFR would take long over it.
    pub fn is_workable(&self) -> bool {
        *self == 0.0 || self.exponent.unsigned_abs() < 5000
    }

    fn is_nan(&self) -> bool {
        mpfr!("nan_p", fn(&Real) -> c_int, self) != 0
    }
}

impl Clone for Real {
    fn clone(&self) -> Self {
        Self::call("set", &[self], self.precision)
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (!self.is_nan() && !other.is_nan())
            .then(|| mpfr!("cmp", fn(&Real, &Real) -> c_int, self, other).cmp(&0))
    }
}

impl PartialEq<f64> for Real {
    fn eq(&self, other: &f64) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd<f64> for Real {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        (!self.is_nan() && !other.is_nan())
            .then(|| mpfr!("cmp_d", fn(&Real, f64) -> c_int, self, *other).cmp(&0))
    }
}

impl Drop for Real {
    fn drop(&mut self) {
        mpfr!("clear", fn(&mut Real) -> (), self);
    }
}
