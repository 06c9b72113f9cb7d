//! Response files: `@file` stands for the words in the file.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use crate::driver::failure::{Failure, Result};

/// GCC's own limit, which ends a file that names itself.
const MOST_FILES: usize = 2000;

/// As in GCC, a file that cannot be read leaves its word as it is.
pub fn expand(mut words: Vec<OsString>) -> Result<Vec<OsString>> {
    let (mut expanded, mut files) = (Vec::new(), 0);
    words.reverse();
    while let Some(word) = words.pop() {
        match word.as_bytes().strip_prefix(b"@").and_then(|name| fs::read(OsStr::from_bytes(name)).ok()) {
            Some(_) if files == MOST_FILES => {
                return Err(Failure::setup(format!(
                    "the response file '{}' includes itself",
                    word.display()
                )));
            }
            Some(text) => {
                files += 1;
                words.extend(split(&text).into_iter().rev());
            }
            None => expanded.push(word),
        }
    }
    Ok(expanded)
}

fn split(text: &[u8]) -> Vec<OsString> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => word.get_or_insert_default().extend(bytes.next()),
            _ if quote == Some(byte) => quote = None,
            b'\'' | b'"' if quote.is_none() => {
                word.get_or_insert_default();
                quote = Some(byte);
            }
            _ if quote.is_none() && byte.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.into_iter().chain(word).map(OsString::from_vec).collect()
}

/// The text of a response file that holds these words.
pub fn join(words: &[OsString]) -> Vec<u8> {
    let mut text = Vec::new();
    for word in words {
        text.push(b'"');
        for &byte in word.as_bytes() {
            text.extend(matches!(byte, b'"' | b'\\').then_some(b'\\'));
            text.push(byte);
        }
        text.extend(b"\"\n");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_escapes() {
        let words = split(b"-c 'a b.f90'\r\n-DX=\"it's\" c\\ d \"\" '\\\\\\\"'");
        assert_eq!(words, ["-c", "a b.f90", "-DX=it's", "c d", "", "\\\""]);
        assert_eq!(split(&join(&words)), words);
    }
}
