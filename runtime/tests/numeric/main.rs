//! Property tests of the arithmetic. The plain definitions are checked against exact rationals and
//! MPFR, and every fast path against the plain definitions.

mod arithmetic;
mod complex;
mod conversions;
mod derivatives;
mod elementary;
mod extended;
mod gamma;
mod linalg;
mod matmul;
mod modes;
mod plans;
mod powers;
mod reductions;
mod reference;
#[cfg(target_os = "linux")]
mod regions;
mod relations;
mod statements;
mod support;
mod trig;
mod vector_functions;
