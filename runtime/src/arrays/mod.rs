//! Operations on whole arrays, in kind 8. An array is a slice in Fortran's element order.
//!
//! For kind 4, widen the operands and narrow the result.

pub mod complex;
mod factors;
mod matmul;
mod mid_radius;
pub(crate) mod program;
mod reduce;
pub(crate) mod statement;

pub use matmul::matmul;
pub use program::{MAX_OPERANDS, has_kernel, may_use, program_text, saving};
pub use reduce::{Reduction, dot_product};
