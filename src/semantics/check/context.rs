//! Interval context: REAL and COMPLEX expressions rewritten so that they enclose their exact value.
//!
//! They are enclosed in kind 8 whatever their own kind, and narrowed where they meet an interval.

use fortival_runtime::table::{self, Type as Slot};
use fortival_runtime::{Kind, decimal};

use super::Checker;
use super::nodes::{entry, in_order, in_pairs};
use crate::options::{Dialect, Revision};
use crate::semantics::constant::Scalar;
use crate::semantics::standard::{self, Standard, Treats};
use crate::semantics::symbols::SymbolId;
use crate::semantics::tree::{Argument, Call, Callee, Node, NodeKind, Routine};
use crate::semantics::types::{Type, elemental_rank};
use crate::source::Span;
use crate::syntax::operator::Operator;

const DOUBLE: Type = Type::Interval(Kind::Double);

/// A runtime function of one argument that keeps its type.
pub(super) fn runtime(routine: Routine, operand: Node) -> Node {
    let ty = operand.ty;
    operand.wrap(ty, |operand| NodeKind::Runtime(routine, [operand.into()].into()))
}

/// An interval of the interoperable type itself, in place of a copy of it.
pub(super) fn without_copy(node: Node) -> Node {
    match node.kind {
        NodeKind::Runtime(Routine::FromTwin, arguments) => {
            arguments.into_iter().next().map_or(Node::faulty(node.span), |argument| argument.value)
        }
        _ => node,
    }
}

/// An interval as the interoperable type or the other. Unless `read_only`, a variable stays one.
pub(super) fn represent(value: Node, twin: bool, read_only: bool) -> Node {
    let is_variable = !read_only && matches!(value.twin().unwrap_or(&value).kind, NodeKind::Variable(..));
    match (value.twin().is_some(), twin) {
        _ if !value.ty.is_interval() => value,
        (true, true) => without_copy(value),
        (true, false) if is_variable => runtime(Routine::ViewOfTwin, without_copy(value)),
        (false, true) => runtime(if is_variable { Routine::ViewAsTwin } else { Routine::ToTwin }, value),
        (_, false) => value,
    }
}

pub(super) fn folded_integer(node: Node, value: i128, ty: Type) -> Node {
    Node::scalar(node.span, ty, NodeKind::Folded((node, Scalar::Integer(value).into()).into()))
}

/// To that interval type. `node` is an interval, or a point that needs no context.
pub(super) fn convert(node: Node, ty: Type) -> Node {
    if node.ty == ty || node.ty == Type::Faulty {
        node
    } else if ty.is_complex() && (node.ty.is_point() || node.ty.is_real_interval()) {
        Node { ty, ..runtime(Routine::ToComplex, convert(node, Type::Interval(ty.interval_kind()))) }
    } else {
        node.wrap(ty, |node| NodeKind::Convert(node.into()))
    }
}

/// Whether a REAL or COMPLEX expression is its stored value, with no rounding on the way.
pub(super) fn is_exact(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Real(_) | NodeKind::Array(..) | NodeKind::Conditional(_) => false,
        NodeKind::Paren(inner) => is_exact(inner),
        NodeKind::Plain(plain) => matches!(&plain.1[..], [operand] if is_exact(operand)),
        NodeKind::Call(call) if let Callee::Standard(standard) = call.callee => is_exact_call(standard, call),
        _ => node.complex_parts().is_none(),
    }
}

fn is_exact_call(standard: &Standard, call: &Call) -> bool {
    match standard.treats {
        // The context stops at AIMAG of a point, as it does at REAL.
        Treats::Complex("real" | "aimag") => true,
        Treats::Complex("conjg") => call.arguments.iter().all(|argument| is_exact(&argument.value)),
        Treats::Enclosed(_) | Treats::Complex(_) | Treats::Reduces | Treats::Moves(_) | Treats::Rounded => {
            false
        }
        _ => true,
    }
}

/// The value of an enclosure that is one whole number.
fn whole_number(node: &Node) -> Option<i128> {
    match (&node.without_parens().kind, node.operation()) {
        (NodeKind::Interval(x), _) => {
            (x.lo == x.hi && x.lo.fract() == 0.0 && x.lo.abs() < 2e9).then_some(x.lo as i128)
        }
        (_, Some(("neg", [operand]))) => whole_number(operand).map(|n| -n),
        _ => None,
    }
}

/// The table's name for an arithmetic operator.
pub fn arithmetic_name(operator: &Operator, operands: usize) -> Option<&'static str> {
    Some(match (operator, operands) {
        (Operator::Plus, 2) => "add",
        (Operator::Minus, 2) => "sub",
        (Operator::Minus, 1) => "neg",
        (Operator::Times, _) => "mul",
        (Operator::Divide, _) => "div",
        (Operator::Power, _) => "pow",
        _ => return None,
    })
}

/// The kind of an operation on these operands: the widest, and 8 if none is an interval.
pub(super) fn common_kind<'a>(operands: impl Iterator<Item = &'a Node> + Clone) -> Kind {
    let widest = operands.clone().map(|operand| operand.ty.interval_kind()).max();
    widest.filter(|_| operands.into_iter().any(|operand| operand.ty.is_interval())).unwrap_or(Kind::Double)
}

/// The interval type that holds them all.
pub(super) fn common_interval<'a>(operands: impl Iterator<Item = &'a Node> + Clone) -> Type {
    let complex = operands.clone().map(|operand| operand.ty).find(|ty| ty.is_complex());
    complex.unwrap_or(DOUBLE).enclosure(common_kind(operands))
}

impl Checker<'_> {
    /// The table's operation `name` on operands that have not been enclosed yet.
    pub(super) fn operation(&mut self, span: Span, name: &str, mut operands: Vec<Node>) -> Node {
        let kind = common_kind(operands.iter());
        let is_complex = name == "cmplx" || operands.iter().any(|operand| operand.ty.is_complex());
        let name = match &mut operands[..] {
            [_, exponent] if name == "pow" => self.power(exponent, is_complex),
            _ => name,
        };
        let Some(entry) = (if is_complex { table::find_complex(name) } else { entry(name) }) else {
            return if is_complex { self.only_real(span, name) } else { Node::faulty(span) };
        };
        self.facts.has_intervals = true;
        for (operand, param) in operands.iter_mut().zip(entry.params) {
            match param.ty {
                Slot::Interval => operand.update(|operand| self.enclosed(operand, kind)),
                Slot::Rectangle => {
                    operand.update(|operand| self.enclosed_as(operand, Type::ComplexInterval(kind)))
                }
                _ => operand.update(|operand| self.no_interval(operand, "an INTEGER argument")),
            }
        }
        let ty = match entry.result {
            _ if operands.iter().any(|operand| operand.ty == Type::Faulty) => return Node::faulty(span),
            Slot::Interval => Type::Interval(kind),
            Slot::Real => Type::Real(Some(kind as u8)),
            Slot::Rectangle => Type::ComplexInterval(kind),
            Slot::Complex => Type::Complex(Some(kind as u8)),
            Slot::Integer => self.integer(),
            Slot::Logical => self.logical(),
        };
        let rank = elemental_rank(operands.iter().map(|operand| operand.rank));
        Node { span, ty, rank, kind: NodeKind::Operation(entry, operands.into()) }
    }

    /// The operation that this exponent calls for.
    fn power(&mut self, exponent: &mut Node, is_complex: bool) -> &'static str {
        match exponent.ty {
            Type::Integer(_) => "pown",
            ty if ty.is_interval() || ty.is_complex() => "pow",
            _ => {
                exponent.update(|exponent| self.enclose(exponent));
                let Some(n) = whole_number(exponent) else { return if is_complex { "pow" } else { "powr" } };
                exponent.update(|exponent| folded_integer(exponent, n, Type::Integer(Some(8))));
                "pown"
            }
        }
    }

    /// `node` in interval context, as a real interval of that kind.
    pub(super) fn enclosed(&mut self, node: Node, kind: Kind) -> Node {
        self.enclosed_as(node, Type::Interval(kind))
    }

    /// `node` in interval context, as that interval type.
    pub(super) fn enclosed_as(&mut self, mut node: Node, ty: Type) -> Node {
        if let NodeKind::ImpliedDo(implied) = &mut node.kind {
            implied.items.iter_mut().for_each(|item| item.update(|item| self.enclosed_as(item, ty)));
            return Node { ty, ..node };
        }
        // A point needs no detour through kind 8.
        let is_point = matches!(node.ty, Type::Integer(_))
            || (node.ty.is_point() && matches!(node.kind, NodeKind::Variable(..)));
        let value = match node.ty {
            _ if is_point => node,
            Type::Unknown if ty.is_complex() => self.enclose_unseen(node),
            _ => self.enclose(node),
        };
        if value.ty.is_complex() && !ty.is_complex() {
            let help = "take REAL(Z), AIMAG(Z) or ABS(Z); or declare what takes it COMPLEX INTERVAL";
            return self.fault(value.span, "this is complex, where a real interval is needed", help);
        }
        convert(value, ty)
    }

    /// For a value that may be COMPLEX for all that can be seen. Only sums and products are the same in every
    /// numeric type. All else is taken for real, and the compiler objects if it is not.
    fn enclose_unseen(&mut self, node: Node) -> Node {
        let ty = Type::ComplexInterval(Kind::Double);
        match node.kind {
            _ if is_exact(&node) => convert(node, ty),
            NodeKind::Paren(inner) => {
                let inner = self.enclosed_as(*inner, ty);
                Node { ty: inner.ty, kind: NodeKind::Paren(inner.into()), ..node }
            }
            NodeKind::Plain(plain)
                if let Some(name @ ("add" | "sub" | "mul" | "neg")) =
                    arithmetic_name(&plain.0, plain.1.len()) =>
            {
                let operands = plain.1.into_iter().map(|operand| self.enclosed_as(operand, ty)).collect();
                self.operation(node.span, name, operands)
            }
            _ => self.enclose(node),
        }
    }

    /// `node` in interval context.
    pub(super) fn enclose(&mut self, node: Node) -> Node {
        match node.ty {
            Type::Interval(_) | Type::ComplexInterval(_) | Type::Faulty => return node,
            Type::Integer(_) => return convert(node, DOUBLE),
            Type::Real(_) | Type::Complex(_) | Type::Unknown => {}
            other => {
                let message =
                    format!("this is {}, where an interval or a number is needed", self.symbols.spell(other));
                return self.fault(node.span, message, "only numbers convert to intervals");
            }
        }
        let (is_literal, double) = (node.complex_parts().is_some(), node.ty.enclosure(Kind::Double));
        let Node { span, ty, rank, kind } = node;
        match kind {
            NodeKind::Opaque(parts) if is_literal => self.operation(span, "cmplx", parts.into()),
            NodeKind::Real(text) => {
                self.facts.dropped.push(span);
                match decimal::enclose(&text, Kind::Double) {
                    Ok(value) => Node::scalar(span, DOUBLE, NodeKind::Interval(value)),
                    Err(_) => self.unreadable(span),
                }
            }
            NodeKind::Paren(inner) => {
                let inner = self.enclose(*inner);
                Node { span, ty: inner.ty, rank, kind: NodeKind::Paren(inner.into()) }
            }
            NodeKind::Plain(plain) if plain.0 == Operator::Plus && plain.1.len() == 1 => {
                self.unary_plus(span, plain.1)
            }
            NodeKind::Plain(plain) if let Some(name) = arithmetic_name(&plain.0, plain.1.len()) => {
                // Only a quotient or a power differs between INTEGERs and their enclosures.
                if matches!(name, "div" | "pow")
                    && !plain.1.iter().any(|operand| operand.ty.is_float())
                    && ty == Type::Unknown
                {
                    return convert(self.lifted(span, name, plain.1), DOUBLE);
                }
                self.operation(span, name, plain.1)
            }
            NodeKind::Conditional(mut parts) => {
                parts[1..].iter_mut().for_each(|arm| arm.update(|arm| self.enclosed_as(arm, double)));
                Node { span, ty: double, rank, kind: NodeKind::Conditional(parts) }
            }
            NodeKind::Array(spec, mut items) => {
                items.iter_mut().for_each(|item| item.update(|item| self.enclosed_as(item, double)));
                let spec = spec.map(|spec| {
                    Node::scalar(spec.span, double, NodeKind::TypeSpec { bare: true, twin: false })
                });
                self.facts.dropped.extend(spec.as_ref().map(|spec| spec.span));
                Node { span, ty: double, rank, kind: NodeKind::Array(spec.map(Box::new), items) }
            }
            NodeKind::Call(call) if let Callee::Standard(standard) = call.callee => {
                self.enclose_intrinsic(Node::opaque(span, ty, Vec::new()), rank, standard, *call)
            }
            kind => convert(Node { span, ty, rank, kind }, double),
        }
    }

    pub(super) fn unary_plus(&mut self, span: Span, operands: Vec<Node>) -> Node {
        let Some(operand) = operands.into_iter().next() else { return Node::faulty(span) };
        let operand = self.enclose(operand);
        Node { span, ty: operand.ty, rank: operand.rank, kind: NodeKind::Convert(operand.into()) }
    }

    /// `shell` has the span and type of the call.
    fn enclose_intrinsic(
        &mut self,
        shell: Node,
        rank: Option<u8>,
        standard: &'static Standard,
        call: Call,
    ) -> Node {
        let (span, double) = (shell.span, shell.ty.enclosure(Kind::Double));
        match standard.treats {
            Treats::Rounded => self.no_enclosure(span, standard),
            _ if !is_exact_call(standard, &call) => {
                // Under a strict -std=, an extension's name is the user's.
                let is_extension = standard::revision_of(standard.name) == Revision::Extended
                    && self.options.dialect == Dialect::Gnu;
                let scope = self
                    .symbols
                    .unseen_in(self.scope)
                    .or(is_extension.then(|| self.symbols.unit(self.scope)));
                if let Some(scope) = scope.filter(|_| self.symbols.find(self.scope, standard.name).is_none())
                {
                    self.facts.assumed_intrinsics.insert((scope, standard.name));
                }
                self.on_intervals(span, rank, standard, call.arguments)
            }
            _ => convert(Node { rank, kind: NodeKind::Call(call.into()), ..shell }, double),
        }
    }

    /// An operation on operands that may all be INTEGERs: the compiler picks the arithmetic.
    fn lifted(&mut self, span: Span, name: &'static str, operands: Vec<Node>) -> Node {
        let operands: Vec<Argument> = operands.into_iter().map(|operand| self.lift(operand).into()).collect();
        if operands.iter().any(|operand| operand.value.ty == Type::Faulty) {
            return Node::faulty(span);
        }
        let rank = elemental_rank(operands.iter().map(|operand| operand.value.rank));
        Node {
            span,
            ty: Type::Unknown,
            rank,
            kind: NodeKind::Runtime(Routine::Lifted(name), operands.into()),
        }
    }

    /// To INTEGER(8) if `node` is an INTEGER, and otherwise to its enclosure.
    fn lift(&mut self, node: Node) -> Node {
        let lift = |node: Node| {
            node.wrap(Type::Unknown, |node| NodeKind::Runtime(Routine::Lift, [node.into()].into()))
        };
        match node.ty {
            Type::Unknown => {}
            Type::Integer(_) => return lift(node),
            _ => return self.enclosed(node, Kind::Double),
        }
        let span = node.span;
        match node.kind {
            NodeKind::Paren(inner) => self.lift(*inner),
            NodeKind::Plain(mut plain) if plain.0 == Operator::Plus && plain.1.len() == 1 => {
                self.lift(plain.1.remove(0))
            }
            NodeKind::Plain(plain) if let Some(name) = arithmetic_name(&plain.0, plain.1.len()) => {
                self.lifted(span, name, plain.1)
            }
            NodeKind::Call(call)
                if let Callee::Standard(Standard { treats: Treats::Enclosed(name), .. }) = call.callee =>
            {
                if !matches!(*name, "abs" | "max" | "min" | "mod" | "modulo" | "sign" | "dim") {
                    return self.enclose(Node { kind: NodeKind::Call(call), ..node });
                }
                let Callee::Standard(standard) = call.callee else { return Node::faulty(span) };
                let operands = in_order(standard, call.arguments);
                match operands.len() {
                    0 => Node::faulty(span),
                    1 => self.lifted(span, name, operands),
                    _ => in_pairs(operands, &mut |pair| self.lifted(span, name, pair)),
                }
            }
            NodeKind::Runtime(Routine::Lifted(_), _) => node,
            _ if is_exact(&node) => lift(node),
            _ => {
                let help = "its arguments come from a module that cannot be seen; assign them to declared variables first";
                self.fault(span, "whether this is INTEGER or REAL cannot be told, and it matters here", help)
            }
        }
    }

    /// `value` as assignment gives it to something of the type `target`.
    pub fn assignable(&mut self, target: Type, value: Node) -> Node {
        match (target, value.ty) {
            _ if target.is_interval() => self.enclosed_as(value, target),
            (Type::Unknown | Type::Faulty | Type::Any, _) => value,
            (Type::Derived(_), _) if self.symbols.unseen_in(self.scope).is_some() => value,
            (_, ty) if ty.is_interval() => {
                let interval =
                    self.symbols.spell(if target.is_complex() { target } else { ty }.enclosure(Kind::Double));
                let text = self.source.excerpt(value.span);
                let message = format!("an interval cannot be assigned to {}", self.symbols.spell(target));
                let text = if text.len() > 24 { "..." } else { &text };
                self.fault(value.span, message, format!("declare the left side {interval}, or pick a point: MID({text}), INF({text}) or SUP({text})"))
            }
            _ => value,
        }
    }

    /// `value` as it is stored in a variable or component.
    pub(super) fn stored_in(&mut self, id: SymbolId, value: Node) -> Node {
        if let Some(fault) = self.bracketed_pair(self.symbols.type_of(id), self.symbols[id].rank, &value) {
            return fault;
        }
        let value = self.assignable(self.symbols.type_of(id), value);
        represent(value, self.symbols.is_twin(id), true)
    }
}
