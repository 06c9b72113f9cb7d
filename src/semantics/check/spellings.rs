//! How Sun Fortran spells intervals. Each gets an error that gives this language's spelling.

use super::Checker;
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::{Rank, Type};
use crate::syntax::ast::Name;

/// The way out for an operator that is not defined.
pub(super) fn of_operator(spelling: &str) -> Option<&'static str> {
    match spelling {
        ".ix." => Some("Sun Fortran's .IX. is the intersection: write .IS."),
        ".ih." => Some("Sun Fortran's .IH. is the hull: write .CH."),
        _ => None,
    }
}

impl Checker<'_> {
    /// The fault, if a function that nothing declares or defines is one of Sun's conversions.
    pub(super) fn foreign_function(&mut self, name: &Name) -> Option<Node> {
        let ours = match name.text.as_str() {
            "dinterval" | "qinterval" => "INTERVAL(A, B)",
            "sinterval" => "INTERVAL(A, B, KIND=4)",
            _ => return None,
        };
        let message = format!("{} is Sun Fortran's spelling", name.text.to_uppercase());
        let help = format!("write {ours}; or, if it is your own function, declare it EXTERNAL");
        self.uses_intervals().then(|| self.fault(name.span, message, help))
    }

    /// The fault, if `[A,B]` makes an array of the value for a scalar interval.
    pub(super) fn bracketed_pair(&mut self, ty: Type, rank: Rank, value: &Node) -> Option<Node> {
        if !ty.is_interval() || rank != Some(0) || value.rank != Some(1) {
            return None;
        }
        let mut found = None;
        value.walk(&mut |node| {
            if let NodeKind::Array(None, items) = &node.kind
                && matches!(items.len(), 1 | 2)
                && self.source.slice(node.span).starts_with(b"[")
            {
                found.get_or_insert(node.span);
            }
        });
        let text = self.source.excerpt(found?);
        let inside = text.trim_start_matches('[').trim_end_matches(']');
        let help = format!(
            "for Sun Fortran's {text} write (<{inside}>), or INTERVAL({inside}) if a bound is no literal"
        );
        Some(self.fault(found?, "this is an array, but the interval that takes it is a scalar", help))
    }
}
