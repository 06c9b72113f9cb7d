//! What only complex intervals have: constants, parts, and the intrinsics that join and part them.

use fortival_runtime::Kind;

use super::Checker;
use super::context::{common_kind, convert};
use super::nodes::{in_order, take};
use crate::semantics::fold;
use crate::semantics::standard::Standard;
use crate::semantics::tree::{Argument, Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::Expr;

impl Checker<'_> {
    /// `(a, b)`. With an interval constant for a part, it is a complex interval.
    pub(super) fn complex_literal(&mut self, span: Span, parts: &[Expr]) -> Node {
        let parts = self.exprs(parts);
        let is_constant = |part: &Node| part.rank == Some(0) && fold::value(self.symbols, part).is_some();
        if parts.len() == 2 && parts.iter().any(|part| part.ty.is_interval()) && parts.iter().all(is_constant)
        {
            return self.operation(span, "cmplx", parts);
        }
        if let Some(part) = parts.iter().find(|part| part.ty.is_interval()) {
            let help = "CMPLX(X, Y) makes a complex interval of any two";
            return self.fault(part.span, "a part of a complex constant must be a constant", help);
        }
        let kind = match parts.iter().map(|part| part.ty).reduce(Type::promote) {
            Some(Type::Integer(_)) => Some(self.options.kinds.real),
            ty => ty.and_then(Type::kind),
        };
        Node { rank: Some(0), ..Node::opaque(span, Type::Complex(kind), parts) }
    }

    /// An intrinsic that Fortran has only for COMPLEX. `name` is that of its row in the runtime's table.
    pub(super) fn complex_function(
        &mut self,
        span: Span,
        standard: &Standard,
        name: &str,
        arguments: Vec<Argument>,
    ) -> Node {
        if name == "cmplx" {
            return self.cmplx(span, standard, arguments);
        }
        if let Some(fault) =
            self.misfit(span, standard.name, &Vec::from_iter(standard.keywords()), 0, &arguments)
        {
            return fault;
        }
        let mut operands = in_order(standard, arguments);
        if !operands[0].ty.is_complex() && operands[0].ty != Type::Unknown {
            let message = format!("{} takes a complex argument", standard.name.to_uppercase());
            return self.fault(span, message, "declare it COMPLEX INTERVAL, or convert it with CMPLX");
        }
        let ty = Type::ComplexInterval(common_kind(operands.iter()));
        operands[0].update(|operand| self.enclosed_as(operand, ty));
        self.operation(span, name, operands)
    }

    /// CMPLX(X [,Y] [,KIND]). Without KIND it keeps the kind of its arguments, since nothing is to be lost.
    fn cmplx(&mut self, span: Span, standard: &Standard, arguments: Vec<Argument>) -> Node {
        if let Some(fault) = self.misfit(span, standard.name, &["x", "y", "kind"], 2, &arguments) {
            return fault;
        }
        self.either_way(arguments, &|keyword| keyword == "y", &mut |this, mut arguments, _| {
            let wanted = take(&mut arguments, "kind");
            let mut parts = in_order(standard, arguments);
            let is_double = wanted.is_some() || standard.name == "dcmplx";
            let kind = if is_double { Kind::Double } else { common_kind(parts.iter()) };
            let value = if parts.len() == 1 {
                let value = this.enclosed_as(parts.remove(0), Type::ComplexInterval(kind));
                Node { span, ty: value.ty, rank: value.rank, kind: NodeKind::Convert(value.into()) }
            } else {
                parts.iter_mut().for_each(|part| part.update(|part| this.enclosed(part, kind)));
                this.operation(span, "cmplx", parts)
            };
            match wanted {
                Some(kind) => this.of_kind(value, &kind),
                None => value,
            }
        })
    }

    /// REAL or DBLE of a complex interval: all of its real part, so that code for COMPLEX stays enclosed.
    pub(super) fn real_part(
        &mut self,
        span: Span,
        standard: &Standard,
        mut arguments: Vec<Argument>,
    ) -> Node {
        let keywords = Vec::from_iter(standard.keywords());
        if let Some(fault) = self.misfit(span, standard.name, &keywords, keywords.len() - 1, &arguments) {
            return fault;
        }
        let kind = take(&mut arguments, "kind");
        let part = self.operation(span, "real", in_order(standard, arguments));
        match kind {
            Some(kind) => self.of_kind(part, &kind),
            None if standard.name == "dble" => convert(part, Type::Interval(Kind::Double)),
            None => part,
        }
    }

    /// For an operation or an intrinsic of that name, which only real intervals have.
    pub(super) fn only_real(&mut self, span: Span, name: &str) -> Node {
        let help = "apply it to REAL(Z), AIMAG(Z) or ABS(Z)";
        match name {
            "clt" | "cle" | "cgt" | "cge" | "plt" | "ple" | "pgt" | "pge" => {
                self.fault(span, "complex intervals have no order", "compare REAL(Z), AIMAG(Z) or ABS(Z)")
            }
            "span" | "pair" => {
                let help = "write A .CH. B for the rectangle around two points, or CMPLX(X, Y) for that of two intervals";
                self.fault(span, "the bounds of INTERVAL(A, B) cannot be complex", help)
            }
            "random_number" => {
                self.fault(span, "RANDOM_NUMBER takes no complex interval", "call it for Z%RE and Z%IM")
            }
            _ => self.fault(span, format!("{} takes no complex interval", name.to_uppercase()), help),
        }
    }
}
