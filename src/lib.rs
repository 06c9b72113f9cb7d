//! Translates Fortran with an intrinsic INTERVAL type to standard Fortran.

pub mod diagnostic;
pub mod driver;
pub mod limits;
pub mod options;
pub mod source;
pub mod syntax;
pub mod translate;
