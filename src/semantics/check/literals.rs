//! Literal constants.

use std::cmp::Ordering;

use fortival_runtime::{Interval, Kind, decimal};

use super::Checker;
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::{KindValue, Type};
use crate::source::Span;
use crate::syntax::ast::{Bound, Expr, ExprKind, IntervalLiteral};

/// One part of an interval constant.
enum End {
    Decimal(String),
    Infinite(f64),
}

impl Checker<'_> {
    /// The value of the `_kind` of the literal at `span`.
    fn suffix(&mut self, span: Span, suffix: &str) -> KindValue {
        let named = Expr { span, kind: ExprKind::Name(suffix.into()) };
        suffix.parse().ok().or_else(|| {
            let is_name = suffix.starts_with(|c: char| c.is_ascii_alphabetic());
            is_name.then(|| self.integer_value(&named)?.try_into().ok())?
        })
    }

    pub(super) fn integer_literal(&mut self, span: Span, text: &str) -> Node {
        let (digits, ty) = match text.split_once('_') {
            Some((digits, suffix)) => (digits, Type::Integer(self.suffix(span, suffix))),
            None => (text, self.integer()),
        };
        Node::scalar(span, ty, digits.parse().map_or(NodeKind::Opaque([].into()), NodeKind::Integer))
    }

    pub(super) fn real_literal(&mut self, span: Span, text: &str) -> Node {
        let (number, kind) = match text.split_once('_') {
            Some((number, suffix)) => (number, self.suffix(span, suffix)),
            None if text.contains('d') => (text, Some(self.options.kinds.double)),
            None if text.contains('q') => (text, Some(16)),
            None => (text, Some(self.options.kinds.real)),
        };
        Node::scalar(span, Type::Real(kind), NodeKind::Real(number.into()))
    }

    pub(super) fn interval_literal(&mut self, span: Span, literal: &IntervalLiteral) -> Node {
        self.facts.dropped.push(span);
        let ty = match &literal.kind {
            Some(suffix) => {
                let value = self.suffix(suffix.span, &suffix.text);
                if suffix.text.starts_with(|first: char| first.is_ascii_alphabetic()) {
                    let span = Span::new(suffix.span.start + 1, suffix.span.end);
                    let kind = self.expr(&Expr { span, kind: ExprKind::Name(suffix.text.clone()) });
                    self.rely_on(&kind);
                }
                self.interval_of_kind(suffix.span, value.map(i64::from))
            }
            None => Type::Interval(Kind::Double),
        };
        let upper = literal.upper.as_ref().unwrap_or(&literal.lower);
        let (Type::Interval(kind), Some(lower), Some(upper)) =
            (ty, self.end(&literal.lower), self.end(upper))
        else {
            return Node::faulty(span);
        };
        let enclose = |end: &End| match end {
            End::Decimal(text) => decimal::enclose(text, kind).ok(),
            End::Infinite(value) => Some(Interval { lo: *value, hi: *value }),
        };
        let (Some(from), Some(to)) = (enclose(&lower), enclose(&upper)) else { return self.unreadable(span) };
        let crossed = match (&lower, &upper) {
            (End::Decimal(a), End::Decimal(b)) => decimal::compare(a, b) == Ok(Ordering::Greater),
            (End::Infinite(_), End::Infinite(_)) => false,
            (End::Infinite(a), _) => *a > 0.0,
            (_, End::Infinite(b)) => *b < 0.0,
        };
        if crossed {
            let help =
                "put the smaller bound first; the empty set is (<IEEE_POSITIVE_INF,IEEE_NEGATIVE_INF>)";
            return self.fault(span, "the lower bound of this constant is above its upper bound", help);
        }
        let mut value = Interval { lo: from.lo, hi: to.hi };
        if kind == Kind::Single && value.lo == value.hi && value.lo.is_infinite() {
            value = Interval::from_f32(value.lo as f32);
        }
        Node::scalar(span, ty, NodeKind::Interval(value.canonical()))
    }

    pub(super) fn unreadable(&mut self, span: Span) -> Node {
        self.fault(span, "this number cannot be read", "write it with a shorter exponent")
    }

    fn end(&mut self, bound: &Bound) -> Option<End> {
        let infinite =
            |sign: f64| Some(End::Infinite(if bound.negative { -sign } else { sign } * f64::INFINITY));
        match &bound.value.kind {
            ExprKind::Name(name) if name == "ieee_positive_inf" => infinite(1.0),
            ExprKind::Name(name) if name == "ieee_negative_inf" => infinite(-1.0),
            ExprKind::Integer(text) | ExprKind::Real(text) => {
                // A kind on a part changes nothing, since the part is its exact decimal.
                let number = text.split_once('_').map_or(text.as_str(), |(number, suffix)| {
                    self.suffix(bound.value.span, suffix);
                    number
                });
                Some(End::Decimal(format!("{}{number}", if bound.negative { "-" } else { "" })))
            }
            _ => {
                let help = "for bounds that are named or computed, write INTERVAL(A, B)";
                self.fault(bound.span, "a part of an interval constant must be a literal number", help);
                None
            }
        }
    }
}
