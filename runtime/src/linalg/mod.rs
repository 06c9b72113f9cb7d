//! The proofs of `interval_linalg`.
//!
//! `approximate` guesses, and nothing else trusts it. Every bound is computed in an `Env`, rounding
//! upward. An overflow leaves an infinity or a NaN, and each test is written to fail on those.

mod accumulator;
mod approximate;
mod balance;
mod ball;
mod blocks;
mod boxes;
mod compensated;
mod contraction;
mod definite;
mod determinant;
mod discs;
mod eigen;
mod exact;
mod factors;
mod least_squares;
mod matching;
mod matrix;
mod midpoint;
mod numbers;
mod operand;
mod outcome;
mod polish;
mod precondition;
mod product;
mod small;
mod solve;
mod spread;
mod symmetric;
mod threads;
#[cfg(test)]
mod trial;

pub use definite::is_positive_definite;
pub use determinant::det;
pub use eigen::eigvals;
pub use exact::{exact_dot, exact_dot_of_points, exact_sum};
pub use fortival_factor::Field;
pub use least_squares::lstsq;
pub use operand::Operand;
pub(crate) use outcome::collected;
pub use outcome::{Answer, Fault};
pub use solve::{inv, solve};
pub use symmetric::eigvalsh;
