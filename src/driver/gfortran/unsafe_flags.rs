//! Flags under which translated code would not contain its results, or could not call the runtime.

use std::path::Path;

use super::{Argument, CommandLine, Goal};
use crate::driver::failure::{Failure, Result};

const REAL_KINDS: &str = "it changes the size of REALs with an explicit kind, and so of the bounds that the \
                          runtime reads; use -fdefault-real-8, or a kind parameter";
const INTEGER_KINDS: &str =
    "it changes the size of the INTEGER(4) values that the runtime reads; use -fdefault-integer-8";
const LAYOUT: &str = "it changes the layout of data that the runtime shares with the program";
const CALLS: &str = "the runtime is built for this system's own word size and calling convention";
const STACK: &str = "the runtime needs more stack than this linker leaves it; add -fuse-ld=gold";

/// Spellings that are refused, the beginnings of the flags that undo them, and why. `-fno-x` undoes any `-fx`.
const REFUSED: &[(&[&str], &[&str], &str)] = &[
    (&["-freal-4-real-8", "-freal-4-real-10", "-freal-4-real-16"], &[], REAL_KINDS),
    (&["-freal-8-real-4", "-freal-8-real-10", "-freal-8-real-16"], &[], REAL_KINDS),
    (&["-finteger-4-integer-8"], &[], INTEGER_KINDS),
    (&["-fpack-struct"], &[], LAYOUT),
    (
        &["-fpcc-struct-return", "-fno-reg-struct-return"],
        &["-freg-struct-return", "-fno-pcc-struct-return"],
        CALLS,
    ),
    (&["-fleading-underscore"], &[], CALLS),
    (&["-m16", "-m32", "-mx32"], &["-m64"], CALLS),
    (&["-mabi=ms", "-mabi=ilp32"], &["-mabi=sysv", "-mabi=lp64"], CALLS),
    (&["-mno-sse", "-mgeneral-regs-only"], &["-msse", "-mavx"], CALLS),
    (&["-mpreferred-stack-boundary=3"], &["-mpreferred-stack-boundary="], CALLS),
];

/// The registers that a call keeps in any case.
const SAVED: &[&str] = if cfg!(target_arch = "x86_64") {
    &["bx", "rbx", "bp", "rbp", "r12", "r13", "r14", "r15"]
} else {
    &["x19", "x20", "x21", "x22", "x23", "x24", "x25", "x26", "x27", "x28"]
};

/// gfortran reads `--machine-x` as `-mx`, and any other `--x` that it does not know as `-fx`.
fn short_spelling(flag: &str) -> String {
    match (flag.strip_prefix("--machine-").or(flag.strip_prefix("--machine=")), flag.strip_prefix("--")) {
        (Some(name), _) => format!("-m{name}"),
        (_, Some(name)) => format!("-f{name}"),
        _ => flag.into(),
    }
}

fn refusal(flags: &[String], links: bool) -> Option<(&String, &'static str)> {
    let is_undone = |at: usize, undoing: &[&str]| {
        let negation = flags[at].replacen("-f", "-fno-", 1);
        let undoes =
            |later: &String| *later == negation || undoing.iter().any(|start| later.starts_with(start));
        flags[at + 1..].iter().any(|later| *later != flags[at] && undoes(later))
    };
    let has_linker = || flags.iter().any(|flag| flag.starts_with("-fuse-ld=") && flag != "-fuse-ld=bfd");
    flags.iter().enumerate().find_map(|(at, flag)| {
        let (undoing, why): (&[&str], _) = match flag.as_str() {
            _ if let Some(row) = REFUSED.iter().find(|row| row.0.contains(&flag.as_str())) => (row.1, row.2),
            // No shared type needs more than 8 bytes. -fno-pack-struct leaves this limit in force.
            _ if let Some(bytes) = flag.strip_prefix("-fpack-struct=") => {
                let bytes =
                    bytes.strip_prefix("0x").map_or(bytes.parse(), |hex| u32::from_str_radix(hex, 16));
                bytes.is_ok_and(|bytes| bytes < 8).then_some((&["-fpack-struct="][..], LAYOUT))?
            }
            _ if let Some(register) = flag.strip_prefix("-fcall-saved-") => {
                (!SAVED.contains(&register.trim_start_matches('%'))).then_some((&[][..], CALLS))?
            }
            "-fsplit-stack" if links && !has_linker() => (&[], STACK),
            _ => return None,
        };
        (!is_undone(at, undoing)).then_some((flag, why))
    })
}

impl CommandLine {
    /// `source` is a file that involves intervals. Any other file may have these flags.
    pub fn refuse_unsafe_flags(&self, source: &Path) -> Result<()> {
        // The preprocessor is part of the compiler, so its flags count too.
        let passed_on = self.for_preprocessor();
        let words = Vec::from_iter(self.arguments.iter().chain(&passed_on.arguments));
        let spelling = |(at, argument): (usize, &&Argument)| match (argument, words.get(at + 1)) {
            (Argument::Flag(flag), Some(Argument::Input(name))) if flag == "--machine" => {
                Some(format!("-m{}", name.path.display()))
            }
            (Argument::Flag(flag), _) => flag.to_str().map(short_spelling),
            _ => None,
        };
        let flags = Vec::from_iter(words.iter().enumerate().filter_map(spelling));
        match refusal(&flags, self.goal() == Goal::Link) {
            Some((flag, why)) => Err(Failure::setup(format!(
                "'{}' uses intervals, so it cannot be compiled with {flag}: {why}",
                source.display()
            ))),
            None => Ok(()),
        }
    }
}
