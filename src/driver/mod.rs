//! The two programs: their commands, and the compiler, cache and files that the commands handle.
//!
//! A build is always one call of the real compiler, with the user's own command line. Only the
//! sources that involve intervals are swapped for translations of the same name, so the compiler
//! itself decides where objects, modules and dependency files go.

mod build;
mod cache;
mod cli;
mod commands;
mod compiler;
mod config;
mod failure;
mod files;
mod gfortran;
mod interrupt;
mod make;
mod memory;
mod order;
mod runtime;
mod settings;
mod store;
mod wrapper;

use std::ffi::OsString;
use std::process::ExitCode;

pub use memory::Allocator;

/// The `fortival` program. `arguments` begins with the program's name.
pub fn fortival(arguments: Vec<OsString>) -> ExitCode {
    failure::conclude("fortival", cli::parse(arguments).execute())
}

/// The `fortival-gfortran` program. `arguments` are the compiler's.
pub fn wrapper(arguments: Vec<OsString>) -> ExitCode {
    failure::conclude("fortival-gfortran", wrapper::execute(arguments))
}
