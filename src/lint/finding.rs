//! What a rule reports, in terms of the joined text.

use super::rules::Rule;
use super::{Fix, Problem};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{Source, Span};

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
    message: String,
    help: String,
    /// Where the trouble begins, if that is elsewhere.
    pub cause: Option<(Span, &'static str)>,
    fix: Option<(Safety, Vec<Edit>)>,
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

    pub fn locate(self, rule: &'static Rule, source: &Source, options: &Options) -> Problem {
        let mut diagnostic = Diagnostic::error(self.message).with_help(self.help).at(source.place(self.span));
        diagnostic.related.extend(self.cause.map(|(span, label)| (source.place(span), label.to_owned())));
        let fix = self.fix.and_then(|(safety, edits)| Fix::of(safety, &edits, source, options));
        Problem::new(rule, diagnostic, fix)
    }
}
