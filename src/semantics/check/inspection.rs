//! Shows the runtime what a program reads as bits. That may be a stand-in of `interval_calculus`, whose bits
//! say nothing of the value.

use super::Checker;
use super::context::runtime;
use crate::semantics::standard::Standard;
use crate::semantics::symbols::{Attributes, SymbolId};
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Routine, keyed};
use crate::semantics::types::Type;

impl Checker<'_> {
    pub(super) fn inspect_arguments(&self, standard: &Standard, arguments: &mut [Argument]) {
        self.inspect_bounds(standard, arguments);
        if standard.name == "transfer" {
            self.inspect_source(arguments);
        }
    }

    /// That of TRANSFER, unless it is only copied.
    fn inspect_source(&self, arguments: &mut [Argument]) {
        let Some(mold) = keyed(arguments, "mold").map(|mold| mold.ty) else { return };
        let is_source = |one: &&mut Argument| one.keyword.as_deref() == Some("source");
        let Some(Argument { value, .. }) = arguments.iter_mut().find(is_source) else { return };
        let are_alike = value.ty.is_interval() && mold.is_interval() && value.ty.kind() == mold.kind();
        if value.ty != mold && !are_alike {
            self.inspect_intervals(value);
        }
    }

    /// The value of an assignment, if another type may share the storage of `target`.
    pub(super) fn inspect_stored(&self, target: &Node, value: &mut Node) {
        let NodeKind::Variable(id, _) = target.kind else { return };
        let (symbols, aliased) = (&self.symbols, |id: SymbolId| self.symbols[id].has(Attributes::ALIASED));
        let mut neighbours = symbols[symbols[id].scope].names.values().flatten();
        if value.ty.is_interval()
            && aliased(id)
            && neighbours.any(|&other| aliased(other) && !symbols.type_of(other).is_interval())
        {
            self.inspect_intervals(value);
        }
    }

    fn inspect_intervals(&self, node: &mut Node) {
        let varies = |part: &Node| match &part.kind {
            _ if !self.symbols.holds_intervals(part.ty) => false,
            NodeKind::Variable(id, _) => !self.symbols[*id].has(Attributes::PARAMETER),
            NodeKind::Call(call) => !matches!(call.callee, Callee::Standard(_) | Callee::Constructor(_)),
            _ => false,
        };
        if self.symbols.holds_intervals(node.ty) && node.any(&varies) {
            node.update(|value| runtime(Routine::Inspected, value));
        }
    }

    /// `interval_calculus` learns that a function has read %LOWER or %UPPER from the IEEE_INVALID that this causes.
    /// A compiler may do these functions on bits alone, so the runtime is shown their arguments.
    fn inspect_bounds(&self, standard: &Standard, arguments: &mut [Argument]) {
        let keyword = match standard.name {
            "sign" | "dsign" => Some("b"),
            "transfer" => Some("source"),
            "exponent" | "fraction" | "set_exponent" | "spacing" | "rrspacing" | "isnan" => None,
            "ieee_copy_sign" | "ieee_unordered" => None,
            name if name.starts_with("ieee_is_") => None,
            _ => return,
        };
        if self.symbols.is_kearfott(self.scope) {
            let read =
                arguments.iter_mut().filter(|one| keyword.is_none() || one.keyword.as_deref() == keyword);
            read.for_each(|argument| self.inspect_bound(&mut argument.value));
        }
    }

    /// It looks through the operations that raise nothing.
    fn inspect_bound(&self, node: &mut Node) {
        match &mut node.kind {
            _ if !matches!(node.ty, Type::Real(Some(4 | 8))) => {}
            NodeKind::Variable(id, _) if !self.symbols[*id].has(Attributes::PARAMETER) => {
                node.update(|variable| runtime(Routine::Inspected, variable));
            }
            NodeKind::Paren(inner) => self.inspect_bound(inner),
            NodeKind::Plain(plain) if plain.1.len() == 1 => self.inspect_bound(&mut plain.1[0]),
            NodeKind::Call(call)
                if matches!(
                    call.callee,
                    Callee::Standard(Standard { name: "abs" | "dabs" | "merge", .. })
                ) =>
            {
                call.arguments.iter_mut().for_each(|argument| self.inspect_bound(&mut argument.value));
            }
            _ => {}
        }
    }
}
