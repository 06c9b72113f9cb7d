//! What Kearfott's modules do to values, which a proof written for them may rest on.

use fortival_runtime::fortran::kearfott::operation_text;
use fortival_runtime::{Interval, Kind};

use super::Checker;
use super::context::runtime;
use crate::semantics::tree::{Callee, Node, NodeKind, Routine, Watch};
use crate::semantics::types::Type;

/// The value of one of their named constants.
pub(super) fn constant(name: &str) -> Option<Interval> {
    match name {
        "real_line" => Some(Interval::WHOLE),
        "zero" => Some(Interval::ZERO),
        "one" => Some(Interval::ONE),
        _ => None,
    }
}

impl Checker<'_> {
    /// What IVL and assignment make of a value. A stored REAL is taken to have been rounded once.
    pub(super) fn widened(&mut self, value: Node) -> Node {
        let is_stored = |part: &Node| match &part.kind {
            _ if !matches!(part.ty, Type::Real(_) | Type::Unknown) => false,
            NodeKind::Variable(..) => true,
            NodeKind::Call(call) => !matches!(call.callee, Callee::Standard(_)),
            _ => false,
        };
        if !matches!(value.ty, Type::Real(_) | Type::Unknown) || !value.any(&is_stored) {
            return value;
        }
        let kind = if value.ty == Type::Real(Some(4)) { Kind::Single } else { Kind::Double };
        let enclosure = self.enclosed(value, kind);
        if enclosure.ty == Type::Faulty {
            return enclosure;
        }
        Node { ty: Type::Interval(Kind::Double), ..runtime(Routine::Widened, enclosure) }
    }

    /// An operation with an interval operand, which under their rules reports on its domain.
    pub(super) fn with_domain_watched(&mut self, node: Node) -> Node {
        let reports = matches!(&node.kind, NodeKind::Operation(entry, _) if !entry.is_complex() && operation_text(entry.name, 4).is_some());
        if reports && self.symbols.is_kearfott(self.scope) { self.watched(node, Watch::Domain) } else { node }
    }
}
