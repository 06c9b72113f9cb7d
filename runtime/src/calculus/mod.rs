//! The module `interval_calculus`: derivatives, roots, minima, integrals and trajectories of a user's procedure.
//!
//! `record` turns the procedure into tapes, and the solvers work on those alone. All runs in one
//! [`Env`](crate::env::Env). Plain floating point only steers, and uses nothing from the system's mathematical
//! library, so every machine gives the same answer.

mod boxes;
mod budget;
pub mod derivatives;
pub mod integral;
mod matrix;
pub mod minimum;
mod newton;
mod problem;
mod record;
pub mod roots;
mod tape;
mod taylor_form;
#[cfg(test)]
mod tests;
pub mod trajectory;

pub use budget::Budget;
pub use problem::{Problem, Shortfall};
pub use record::Function;
