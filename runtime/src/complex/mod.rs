//! Complex intervals. Operands are canonical, except those of [`fast`].
//!
//! Functions take their principal values. A point on a cut belongs to the side that Fortran gives it
//! when the zero part is +0: above a cut on the real axis, and right of one on the imaginary axis.

pub(crate) mod arithmetic;
#[cfg(target_arch = "x86_64")]
mod avx2;
pub(crate) mod exponential;
pub(crate) mod fast;
pub(crate) mod inverse;
pub(crate) mod logarithm;
pub(crate) mod power;
pub(crate) mod root;
mod scaled;
pub(crate) mod sets;
mod toward;
