//! The points that a translation has computed for itself. The compiler may hold other values: it
//! rounds in its own way, and it reads modules as they were built. So it is asked to confirm them.

use super::Checker;

use crate::semantics::constant::Constant;
use crate::semantics::fold;
use crate::semantics::symbols::{Attributes, ScopeId, ScopeKind};
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;

/// A constant expression of the user's, and the value that it was taken to have.
pub struct Reliance {
    /// A scope with declarations, in which the text has that meaning.
    pub scope: ScopeId,
    pub span: Span,
    pub ty: Type,
    pub value: Constant,
}

impl Checker<'_> {
    /// Notes the largest parts of a folded expression that the compiler can compute too.
    pub(super) fn rely_on(&mut self, node: &Node) {
        // Only the type of its argument matters, which may be a variable.
        if matches!(node.kind, NodeKind::Model(_)) {
            return;
        }
        if !self.is_own_file {
            return;
        }
        let symbols = &*self.symbols;
        let is_standard = |part: &Node| match part.kind {
            NodeKind::Variable(id, _) => {
                symbols[id].has(Attributes::PARAMETER) && !symbols.holds_intervals(symbols.type_of(id))
            }
            _ => !part.is_rewritten() && !part.ty.is_interval(),
        };
        let is_doubtful = |part: &Node| match part.kind {
            NodeKind::Variable(id, _) if symbols.has_foreign => !symbols[symbols[id].scope].is_certain,
            NodeKind::Real(_) => symbols.has_foreign,
            _ => part.ty.is_float(),
        };
        let is_point = |ty: Type| ty.is_point() || ty.is_float();
        let is_whole = is_point(node.ty)
            && !matches!(node.kind, NodeKind::ImpliedDo(_))
            && !node.any(&|part| !is_standard(part));
        if is_whole && let Some(value) = fold::value(symbols, node) {
            if node.any(&is_doubtful) {
                self.note(node.span, node.ty, value);
            }
            return;
        }
        // An element that an implied DO picks.
        if let NodeKind::Variable(id, _) = node.kind
            && is_point(symbols.type_of(id))
            && let Some(value) = symbols[id].value.as_deref().filter(|_| is_doubtful(node))
        {
            let text = self.source.slice(node.span);
            let name = text.iter().position(|&byte| byte == b'(').unwrap_or(text.len()) as u32;
            self.note(Span::new(node.span.start, node.span.start + name), node.ty, value.clone());
        }
        node.children(&mut |child| self.rely_on(child));
    }

    fn note(&mut self, span: Span, ty: Type, value: Constant) {
        let symbols = &*self.symbols;
        let declares =
            |&scope: &ScopeId| !matches!(symbols[scope].kind, ScopeKind::Construct | ScopeKind::Components);
        let scope = symbols.parents(self.scope).find(declares).unwrap_or(self.scope);
        self.facts.reliances.push(Reliance { scope, span, ty, value });
    }
}
