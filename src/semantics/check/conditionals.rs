//! Expressions with two alternatives: those of Fortran 2023, and those that depend on an OPTIONAL dummy.

use super::Checker;
use super::context::{common_interval, runtime};
use crate::semantics::tree::{Node, NodeKind, Routine};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::Expr;

impl Checker<'_> {
    pub(super) fn conditional(&mut self, span: Span, [test, first, second]: &[Expr; 3]) -> Node {
        let mut parts = [self.condition(test), self.expr(first), self.expr(second)];
        if parts.iter().any(|part| part.ty == Type::Faulty) {
            return Node::faulty(span);
        }
        // An arm without a value is `.NIL.`.
        let given = || parts[1..].iter().filter(|arm| arm.ty != Type::Valueless);
        let (ty, rank) = given().next().map_or((Type::Valueless, Some(0)), |arm| (arm.ty, arm.rank));
        let agree = given().all(|arm| arm.ty == ty);
        let common = given().any(|arm| arm.ty.is_interval()).then(|| common_interval(given()));
        let ty = match common {
            Some(common) => {
                let converted = parts[1..].iter_mut().filter(|arm| !matches!(arm.ty, Type::Valueless));
                converted.for_each(|arm| arm.update(|arm| self.enclosed_as(arm, common)));
                common
            }
            None if agree => ty,
            None => parts[1].ty.promote(parts[2].ty),
        };
        Node { span, ty, rank, kind: NodeKind::Conditional(parts.into()) }
    }

    /// `with` if the variable is there, and otherwise `without`.
    pub(super) fn if_given(&self, variable: &Node, with: Node, without: Node) -> Node {
        let test = Node { ty: self.logical(), rank: Some(0), ..runtime(Routine::Given, variable.clone()) };
        Node {
            span: with.span,
            ty: with.ty,
            rank: with.rank,
            kind: NodeKind::Conditional([test, with, without].into()),
        }
    }
}
