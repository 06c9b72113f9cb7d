//! Multiple-precision numbers as the generated programs need them: from text, and in order.

#[path = "../../runtime/tests/mpfr_binding/mod.rs"]
mod binding;

use std::cmp::Ordering;
use std::ffi::{CString, c_char, c_int, c_long};

use binding::{NEAREST, mpfr, symbol};
pub use binding::{Real, mpc};

impl Real {
    /// A number as Fortran writes it, with any exponent letter and kind.
    pub fn decimal(text: &str, bits: c_long) -> Option<Self> {
        let number = text.trim().split('_').next()?.replace(['d', 'D'], "e");
        let (mut real, number) = (Self::with_bits(bits), CString::new(number).ok()?);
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
        let y = Self::rounded(name, arguments, bits, NEAREST);
        // The language has one zero.
        if y == 0.0 { Self::of(0.0) } else { y }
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
