//! What takes the place of a node while the statement around it is lowered.

use rustc_hash::FxHashMap;

use crate::emit::Code;
use crate::semantics::tree::Node;

#[derive(Clone)]
pub enum StandIn<'a> {
    /// A temporary, or any other text.
    Code(Code),
    /// The alternative of a conditional that its test has chosen.
    Arm(&'a Node),
    /// The node itself, which has been found to need nothing more.
    Itself,
    /// The node itself, a pointer that has been found to have gaps.
    Gapped,
}

/// By the node's address, since a node has the span of the one that it wraps.
#[derive(Default)]
pub struct StandIns<'a>(FxHashMap<*const Node, StandIn<'a>>);

impl<'a> StandIns<'a> {
    pub fn get(&self, node: &Node) -> Option<&StandIn<'a>> {
        if self.0.is_empty() { None } else { self.0.get(&std::ptr::from_ref(node)) }
    }

    /// Returns the one before.
    pub fn set(&mut self, node: &Node, stand_in: Option<StandIn<'a>>) -> Option<StandIn<'a>> {
        match stand_in {
            Some(stand_in) => self.0.insert(node, stand_in),
            None => self.0.remove(&std::ptr::from_ref(node)),
        }
    }
}
