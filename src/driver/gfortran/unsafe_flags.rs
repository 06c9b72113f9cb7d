//! Flags under which translated code would not contain its results.

use std::path::Path;

use super::CommandLine;
use crate::driver::failure::{Failure, Result};

const REAL_KINDS: &str = "it changes the size of REALs with an explicit kind, and so of the bounds that the \
                          runtime reads; use -fdefault-real-8, or a kind parameter";
const INTEGER_KINDS: &str =
    "it changes the size of the INTEGER(4) values that the runtime reads; use -fdefault-integer-8";
const LAYOUT: &str = "it changes the layout of data that the runtime shares with the program";
const CALLS: &str = "the runtime is built for this system's own word size and calling convention";

const REFUSED: &[(&str, &str)] = &[
    ("-freal-4-real-8", REAL_KINDS),
    ("-freal-4-real-10", REAL_KINDS),
    ("-freal-4-real-16", REAL_KINDS),
    ("-freal-8-real-4", REAL_KINDS),
    ("-freal-8-real-10", REAL_KINDS),
    ("-freal-8-real-16", REAL_KINDS),
    ("-finteger-4-integer-8", INTEGER_KINDS),
    ("-fpack-struct", LAYOUT),
    ("-fpcc-struct-return", CALLS),
    ("-m16", CALLS),
    ("-m32", CALLS),
    ("-mx32", CALLS),
    ("-mabi=ms", CALLS),
    ("-mno-sse", CALLS),
    ("-mgeneral-regs-only", CALLS),
];

impl CommandLine {
    /// `source` is a file that involves intervals. Any other file may have these flags.
    pub fn refuse_unsafe_flags(&self, source: &Path) -> Result<()> {
        let is_given = |flag: &str| if flag.starts_with("-f") { self.is_on(flag) } else { self.has(&[flag]) };
        match REFUSED.iter().find(|(flag, _)| is_given(flag)) {
            Some((flag, why)) => Err(Failure::setup(format!(
                "'{}' uses intervals, so it cannot be compiled with {flag}: {why}",
                source.display()
            ))),
            None => Ok(()),
        }
    }
}
