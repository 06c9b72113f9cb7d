//! The first stage: files in, logical statements out.
//!
//! `lines` expands cpp directives and INCLUDE lines into one list of physical lines. `free` and
//! `fixed` join those into statements, without labels, comments and continuation marks. `locate`
//! maps any byte of a statement back to its file, line and column. Text stays bytes throughout,
//! so that strings and comments in any 8-bit encoding come out as they went in.

mod cpp;
mod fixed;
mod free;
mod joiner;
mod lines;
mod locate;
mod span;

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::options::{Form, Options};

pub(crate) use lines::path_from;
pub use lines::{Line, Lines, read_file};
pub use locate::decode;
pub use span::{Fault, Span};

/// What kind of line a statement was written on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    /// Code behind OpenMP's `!$` sentinel.
    Conditional,
    /// The text after `!$OMP`.
    OpenMp,
    /// The text after `!$ACC`.
    OpenAcc,
    /// The text after `!$INTERVAL`.
    Directive,
}

impl Role {
    /// Whether it is a statement of Fortran, and no directive.
    pub fn is_code(self) -> bool {
        matches!(self, Self::Code | Self::Conditional)
    }
}

/// One logical statement.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub span: Span,
    pub label: Option<u32>,
    pub role: Role,
    /// Indices into [`Lines`].
    pub first_line: u32,
    pub last_line: u32,
}

/// From byte `at`, the joined text continues with physical line `line` at byte `column`.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub at: u32,
    pub line: u32,
    pub column: u32,
}

/// A comment that starts at byte `column` of physical line `line`.
#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub line: u32,
    pub column: u32,
}

/// A file, with all that it includes, as statements.
pub struct Source {
    pub form: Form,
    pub lines: Lines,
    /// The statements' text, a newline after each.
    pub text: Vec<u8>,
    pub statements: Vec<Statement>,
    pub pieces: Vec<Piece>,
    pub comments: Vec<Comment>,
    /// Hollerith constants, which look like code but are text.
    pub holleriths: Vec<Span>,
    pub backslash: bool,
    /// Faults that matter only if the file involves intervals; otherwise the compiler reports them.
    pub deferred: Vec<Diagnostic>,
}

impl Source {
    /// Reads `bytes` as the content of the file `path`.
    pub fn new(path: &Path, bytes: Vec<u8>, options: &Options) -> Result<Self, Box<Diagnostic>> {
        let form = options.form_of(path);
        let (lines, mut deferred) = lines::expand(path, bytes, form, options)?;
        let mut joiner = joiner::Joiner::new(&lines, form, options);
        match form {
            Form::Free => free::join(&mut joiner, options),
            Form::Fixed => fixed::join(&mut joiner, options),
        }
        let joiner::Joined { text, statements, pieces, comments, holleriths, faults } = joiner.finish()?;
        deferred.extend(faults);
        let backslash = options.backslash;
        Ok(Self { form, lines, text, statements, pieces, comments, holleriths, backslash, deferred })
    }

    pub fn path(&self) -> &Path {
        &self.lines.files[0].path
    }

    /// The files read through INCLUDE and `#include`.
    pub fn includes(&self) -> Vec<PathBuf> {
        self.lines.files[1..].iter().map(|file| file.path.clone()).collect()
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[span.range()]
    }

    /// The place after the string that opens at `start`, if it closes in its statement.
    pub fn string_end(&self, start: u32) -> Option<u32> {
        let quote = self.text[start as usize];
        let mut at = start as usize + 1;
        loop {
            match *self.text.get(at)? {
                b'\n' => return None,
                b'\\' if self.backslash => at += 2,
                byte if byte != quote => at += 1,
                _ if self.text.get(at + 1) == Some(&quote) => at += 2,
                _ => return Some(at as u32 + 1),
            }
        }
    }

    /// The outermost pairs of parentheses in `span`.
    pub fn groups(&self, span: Span) -> impl Iterator<Item = Span> {
        let mut at = span.start;
        std::iter::from_fn(move || {
            let (mut depth, mut opening) = (0, at);
            while at < span.end {
                at += 1;
                match self.text[at as usize - 1] {
                    b'\'' | b'"' => at = self.string_end(at - 1).unwrap_or(span.end),
                    b'(' if depth == 0 => (depth, opening) = (1, at - 1),
                    b'(' => depth += 1,
                    b')' if depth == 1 => return Some(Span::new(opening, at)),
                    b')' => depth -= 1,
                    _ => {}
                }
            }
            None
        })
    }

    /// The text of `span`, for a message.
    pub fn excerpt(&self, span: Span) -> String {
        shortened(self.slice(span))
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

/// The file that a line marker at the head of `bytes` names.
pub fn marked_name(bytes: &[u8]) -> Option<PathBuf> {
    match cpp::Preprocessor::marker(bytes.split(|&byte| byte == b'\n').next()?)? {
        cpp::Action::Marker(_, name) => Some(path_from(&name?)),
        _ => None,
    }
}

/// Blanks, tabs, form feeds, stray carriage returns, and the end-of-file mark of old editors.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0c | b'\r' | 0x1a)
}

/// The index of the first byte from `from` that is not blank.
fn skip_blanks(text: &[u8], from: usize) -> usize {
    (from..text.len()).find(|&at| !is_blank(text[at])).unwrap_or(text.len())
}

fn starts_with_word(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|head| head.eq_ignore_ascii_case(word.as_bytes()))
}

#[cfg(test)]
mod tests;
