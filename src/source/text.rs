//! Bytes as text.

use std::borrow::Cow;

/// The first line of every translation.
pub const BANNER: &str = "! Translated by fortival: edit the source, not this file.";

/// Text for a person: UTF-8 if it is that, otherwise Latin-1.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect::<String>().into(),
    }
}

/// Code, cut to fit in a message.
pub fn shortened(code: &[u8]) -> String {
    const LONGEST: usize = 60;
    let text = decode(code).split_whitespace().take(LONGEST).collect::<Vec<_>>().join(" ");
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text,
    }
}

/// Blanks, tabs, form feeds, stray carriage returns, and the end-of-file mark of old editors.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0c | b'\r' | 0x1a)
}

/// The index of the first byte from `from` that is not blank.
pub fn skip_blanks(text: &[u8], from: usize) -> usize {
    (from..text.len()).find(|&at| !is_blank(text[at])).unwrap_or(text.len())
}

pub fn starts_with_word(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|head| head.eq_ignore_ascii_case(word.as_bytes()))
}
