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
mod statement;
mod text;

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::options::{Form, Options};

pub(crate) use lines::path_from;
pub use lines::{Line, Lines, read_file, read_latest};
pub use span::{Fault, Span};
pub use statement::{Comment, Piece, Role, Statement};
pub use text::{BANNER, decode, is_blank, shortened};
use text::{skip_blanks, starts_with_word};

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

    /// In lower case, without blanks.
    pub fn letters(&self, span: Span) -> impl Iterator<Item = u8> + Clone {
        self.slice(span).iter().filter(|&&byte| byte != b' ').map(u8::to_ascii_lowercase)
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

/// The file that a line marker at the head of `bytes` names.
pub fn marked_name(bytes: &[u8]) -> Option<PathBuf> {
    match cpp::Preprocessor::marker(bytes.split(|&byte| byte == b'\n').next()?)? {
        cpp::Action::Marker(_, name) => Some(path_from(&name?)),
        _ => None,
    }
}

#[cfg(test)]
mod tests;
