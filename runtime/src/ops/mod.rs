//! The plain definition of every operation. Operands are canonical.
//!
//! A function that takes an [`Env`](crate::env::Env) relies on it. The others work on bits, in any mode.

pub mod arithmetic;
pub mod elementary;
pub mod gamma;
pub mod measures;
pub mod power;
pub mod relations;
pub mod remainder;
pub mod sets;
pub mod trig;
