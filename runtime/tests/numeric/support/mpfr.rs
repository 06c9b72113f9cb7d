//! MPFR as an oracle for the narrowest interval.

#[path = "../../mpfr_binding/mod.rs"]
mod binding;

use std::ffi::c_int;

use binding::{NEAREST, mpfr, symbol};
pub use binding::{Real, mpc};
use fortival_runtime::Interval;

const UP: c_int = 2;
pub const DOWN: c_int = 3;

impl Real {
    /// With enough bits to reduce the largest double.
    pub fn precise(name: &str, arguments: &[&Self]) -> Self {
        Self::rounded(name, arguments, 1400, NEAREST)
    }

    pub fn enclose(name: &str, arguments: &[&Self]) -> Interval {
        let [lo, hi] = [DOWN, UP].map(|rounding| {
            mpfr!("get_d", fn(&Real, c_int) -> f64, &Self::rounded(name, arguments, 53, rounding), rounding)
        });
        Interval::new(lo, hi)
    }
}

/// The narrowest interval around the value of MPFR's function of that name.
pub fn value(name: &str, arguments: &[f64]) -> Interval {
    let arguments: Vec<_> = arguments.iter().map(|&x| Real::of(x)).collect();
    Real::enclose(name, &arguments.iter().collect::<Vec<_>>())
}
