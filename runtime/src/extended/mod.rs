//! The arithmetic of the module `interval_extended`.

mod directed;
mod inverse;

pub use directed::Directed;
pub use inverse::{cancel_minus, divide};
