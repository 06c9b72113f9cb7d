//! The few instructions that regions need. Each CPU's file gives `Assembler` the same methods, and names its registers.
//!
//! | Register | Holds |
//! |---|---|
//! | RESULT, SECOND, THIRD | INTEGER expressions |
//! | COUNTER, TRIPS | the variable of an innermost loop, and its trips to go |
//! | POINTERS | the addresses that such a loop steps through |
//! | vectors 0 to 4 | the steps of one operation |
//! | vector 5 | a statement's doubts: see `graphs` |
//! | VALUES | the busiest interval variables, and the values of a graph |

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod code;
#[cfg(target_arch = "aarch64")]
mod neon;
mod operands;
#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(target_arch = "aarch64")]
pub use aarch64::registers::*;
pub use code::{Assembler, Label, Section};
pub use operands::*;
#[cfg(target_arch = "x86_64")]
pub use x86::registers::*;
