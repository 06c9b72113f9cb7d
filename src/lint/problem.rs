//! What the linter reports, in terms of the user's file.

use super::finding::Finding;
use super::fix::Fix;
use super::rules::{self, Rule};
use crate::diagnostic::{Diagnostic, Severity};
use crate::options::Options;
use crate::source::Source;

/// A finding, or a fault that stops translation.
#[derive(Clone)]
pub struct Problem {
    pub rule: &'static Rule,
    pub diagnostic: Diagnostic,
    pub fix: Option<Fix>,
}

impl Problem {
    pub(super) fn new(rule: &'static Rule, diagnostic: Diagnostic, fix: Option<Fix>) -> Self {
        let severity = if rule == rules::TRANSLATION_ERROR { Severity::Error } else { Severity::Warning };
        Self { rule, diagnostic: Diagnostic { code: Some(rule.name.into()), severity, ..diagnostic }, fix }
    }

    pub fn fault(diagnostic: Diagnostic) -> Self {
        Self::new(rules::TRANSLATION_ERROR, diagnostic, None)
    }

    pub fn is_fault(&self) -> bool {
        self.rule == rules::TRANSLATION_ERROR
    }
}

impl Finding {
    pub fn locate(self, rule: &'static Rule, source: &Source, options: &Options) -> Problem {
        let mut diagnostic = Diagnostic::error(self.message).with_help(self.help).at(source.place(self.span));
        diagnostic.related.extend(self.cause.map(|(span, label)| (source.place(span), label.to_owned())));
        let fix = self.fix.and_then(|(safety, edits)| Fix::of(safety, &edits, source, options));
        Problem::new(rule, diagnostic, fix)
    }
}
