//! The interval runtime of fortival.
//!
//! [`table`] lists the operations. `ops` defines each one plainly, [`backend`] has the fast paths
//! that must agree with those definitions, `abi` exports them, and [`fortran`] declares them.

mod abi;
pub mod arrays;
pub mod backend;
pub mod branches;
mod calculus;
mod complex;
mod convert;
mod core_math;
mod cpu;
pub mod decimal;
mod env;
pub mod extended;
mod float;
pub mod fortran;
mod intercept;
mod interval;
mod intlib;
pub mod io;
mod kind;
pub mod linalg;
mod mode;
mod moderate;
mod opaque;
mod ops;
pub mod plan;
mod rectangle;
#[cfg(target_os = "linux")]
mod regions;
pub mod sharpen;
mod stop;
mod symbol;
pub mod table;
mod target;

pub use core_math::nearest;
pub use env::Signals;
pub use interval::Interval;
pub use kind::Kind;
pub use rectangle::{Complex, Rectangle};

#[cfg(test)]
#[allow(unused, reason = "other tests need the rest")]
#[path = "../tests/mpfr_binding/mod.rs"]
mod mpfr;
