//! Input and output statements with intervals.

use super::Lowerer;
use crate::emit::Action;
use crate::semantics::tree::{Stmt, Transfer};
use crate::source::Source;
use crate::syntax::Syntax;

/// Whether a format in the file has an interval descriptor.
pub fn has_interval_descriptors(_source: &Source, _syntax: &Syntax) -> bool {
    false
}

impl<'a> Lowerer<'a> {
    /// `None` leaves the statement to the compiler, with its expressions lowered in place.
    pub(super) fn transfer(&mut self, _statement: &'a Stmt, _transfer: &'a Transfer) -> Option<Vec<Action>> {
        None
    }
}
