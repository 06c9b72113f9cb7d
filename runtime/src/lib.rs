//! The interval runtime of fortival.

pub mod decimal;
mod interval;
pub mod io;

pub use interval::{Interval, Kind};
