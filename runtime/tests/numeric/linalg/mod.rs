//! `interval_linalg` against exact rationals.

mod determinant;
mod matrices;
mod oracle;
mod spectra;
mod sums;
mod systems;
