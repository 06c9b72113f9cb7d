//! From a user's procedure to tapes: it is called on [symbols](crate::symbol), once for each way through it.

mod complex;
mod recorder;
mod rows;
mod ways;

pub use ways::{Function, Ways};
