//! What a rule reports, in terms of the joined text.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Safety {
    /// The program computes what it did before.
    Safe,
    /// It computes what was probably meant.
    Unsafe,
}

/// A span, and the text to take its place.
pub type Edit = (Span, String);

pub struct Finding {
    pub span: Span,
    pub(super) message: String,
    pub(super) help: String,
    /// Where the trouble begins, if that is elsewhere.
    pub cause: Option<(Span, &'static str)>,
    pub(super) fix: Option<(Safety, Vec<Edit>)>,
}

impl Finding {
    pub fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: help.into(), cause: None, fix: None }
    }

    pub fn caused_by(self, span: impl Into<Option<Span>>, label: &'static str) -> Self {
        let cause = span.into().filter(|&span| span != self.span).map(|span| (span, label));
        Self { cause, ..self }
    }

    /// The edits are in the order of the text.
    pub fn with_fix(self, safety: Safety, edits: impl Into<Option<Vec<Edit>>>) -> Self {
        Self { fix: edits.into().map(|edits| (safety, edits)), ..self }
    }
}
