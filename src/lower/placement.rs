//! What may be put around a statement.

use crate::semantics::storage::links;
use crate::semantics::tree::{Node, NodeKind, Routine};
use crate::semantics::types::Type;

/// What may stand around a statement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Room {
    Nothing,
    /// Other statements before it.
    Before,
    /// A construct, which it may leave by a jump.
    Around,
    /// That, and statements that run after it.
    After,
}

#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub room: Room,
    /// Its subscripts may differ between evaluations, as in an implied DO.
    pub varies: bool,
    /// The value of an assignment, or the target of a pointer assignment.
    pub value: Option<&'a Node>,
    pub points: bool,
}

impl Site<'_> {
    /// Whether `node` has one meaning all through the statement.
    pub fn can_hoist(&self, node: &Node) -> bool {
        let is_fixed = match &node.kind {
            NodeKind::Runtime(Routine::Given, arguments) => return self.can_hoist(&arguments[0].value),
            NodeKind::Variable(..) => node.rank != Some(0) || !matches!(node.ty, Type::Logical(_)),
            _ => false,
        };
        !self.varies || (is_fixed && links(node).iter().all(|link| link.subscripts.is_none()))
    }
}
