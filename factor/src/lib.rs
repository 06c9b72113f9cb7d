//! Approximate factorisations, on one thread. Nothing here is trusted: the runtime proves its own bounds.
//!
//! Without the feature `faer`, the one symbol that does the work is left to the linker. So the library that
//! programs link can be optimised as a whole, and yet faer is not compiled again when the runtime changes.

#[cfg(feature = "faer")]
mod by_faer;
mod job;
#[cfg(feature = "faer")]
mod tridiagonal;

#[cfg(feature = "faer")]
use by_faer::fortival_factor_run;
pub use job::{Field, Job, Outcome, Triangle};

#[cfg(not(feature = "faer"))]
#[expect(improper_ctypes, reason = "the other side is this crate too, from the same compiler")]
unsafe extern "C" {
    safe fn fortival_factor_run(job: Job) -> Outcome;
}

pub fn run(job: Job) -> Outcome {
    fortival_factor_run(job)
}
