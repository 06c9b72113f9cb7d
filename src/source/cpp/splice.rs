//! Backslash continuations and C comments.

use super::macros::{self, JOINT};

/// Hands over the next physical line, for text that runs on.
pub type More<'m, 't> = &'m mut dyn FnMut() -> Option<&'t [u8]>;

/// A line with its backslash continuations joined and its C comments removed. `escapes`: a backslash in a
/// string hides a quote.
pub fn logical_line<'t>(line: &[u8], more: More<'_, 't>, escapes: bool) -> Vec<u8> {
    let spliced = |line: &[u8], more: More<'_, 't>| {
        let mut text = line.to_vec();
        while text.trim_ascii_end().ends_with(b"\\") {
            text.truncate(text.trim_ascii_end().len() - 1);
            text.extend(more().unwrap_or_default());
        }
        text
    };
    let mut text = spliced(line, more);
    if memchr::memmem::find(&text, b"/*").is_none() {
        return text;
    }
    let joint = text.starts_with(b"#") && text[1..].trim_ascii_start().starts_with(b"define");
    let mut kept = Vec::new();
    let mut at = 0;
    while at < text.len() {
        if !text[at..].starts_with(b"/*") {
            let end = macros::skip_string(&text, at, escapes);
            kept.extend(&text[at..end]);
            at = end;
            continue;
        }
        at += 2;
        kept.extend(joint.then_some(JOINT));
        loop {
            if let Some(length) = memchr::memmem::find(&text[at..], b"*/") {
                at += length + 2;
                break;
            }
            let Some(next) = more() else { return kept };
            (text, at) = (spliced(next, more), 0);
        }
    }
    kept
}
