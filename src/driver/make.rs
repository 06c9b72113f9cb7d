//! File names as make reads them.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::failure::{Failure, Result};

pub fn prerequisite(path: &Path) -> Result<Vec<u8>> {
    escape(path, b" \t#:*?[|")
}

/// In a target, a `%` would make the rule a pattern.
pub fn target(path: &Path) -> Result<Vec<u8>> {
    escape(path, b" \t#:*?[%")
}

pub fn prerequisites(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Vec<u8>> {
    let names = paths.into_iter().map(|path| prerequisite(path.as_ref()));
    Ok(names.collect::<Result<Vec<_>>>()?.join(&b' '))
}

/// Keeps make going after the file has been deleted.
pub fn empty_rule(path: &Path) -> Result<Vec<u8>> {
    Ok([target(path)?, b":\n".to_vec()].concat())
}

fn escape(path: &Path, special: &[u8]) -> Result<Vec<u8>> {
    let mut name = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        match byte {
            b'\n' | b'\r' | b';' => {
                let character = byte.escape_ascii();
                return Err(Failure::setup(format!(
                    "a make rule cannot name {path:?}, which holds '{character}'"
                )));
            }
            b'$' => name.extend(b"$$"),
            // make takes a bare one for an assignment, and has no escape for it.
            b'=' => name.extend(b"$(strip =)"),
            _ if special.contains(&byte) => {
                let backslashes = name.iter().rev().take_while(|&&earlier| earlier == b'\\').count();
                name.extend(std::iter::repeat_n(b'\\', backslashes + 1));
                name.push(byte);
            }
            _ => name.push(byte),
        }
    }
    Ok(name)
}
