//! Operators: the user's, the standard's, and those of intervals, tried in that order.

use smol_str::SmolStr;

use super::Checker;
use super::context::{arithmetic_name, is_exact};
use super::generics::{Choice, Specific};
use super::nodes::call_node;
use crate::options::Equality;
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Watch};
use crate::semantics::types::{Type, conform, elemental_rank};
use crate::source::Span;
use crate::syntax::operator::{Comparison, Operator, Relation};

impl Checker<'_> {
    pub(super) fn operator(
        &mut self,
        span: Span,
        operator: &Operator,
        at: Span,
        mut operands: Vec<Node>,
    ) -> Node {
        let has = |operands: &[Node], test: fn(Type) -> bool| operands.iter().any(|operand| test(operand.ty));
        if has(&operands, |ty| ty == Type::Faulty) {
            return Node::faulty(span);
        }
        let conforms = conform(operands[0].rank, operands[operands.len() - 1].rank);
        if let Some(ty) = self.standard_result(operator, &operands).filter(|_| conforms) {
            return plain(span, ty, operator, operands);
        }
        let (has_interval, is_new) =
            (has(&operands, Type::is_interval), operator.is_new() && operands.len() == 2);
        if !self.symbols.operators.is_empty() {
            match self.defined(span, &operator.generic_name(), operands) {
                Ok(node) => {
                    self.facts.users_operators.push(at);
                    return node;
                }
                Err(back) => operands = back,
            }
        }
        let hidden = self.symbols.unseen_in(self.scope).is_some();
        let foreign = has(&operands, |ty| matches!(ty, Type::Derived(_) | Type::Any | Type::Character));
        let is_point = |ty: Type| ty.is_point() || ty == Type::Unknown || (ty.is_complex() && !hidden);
        let on_points = is_new && operands.iter().all(|operand| is_point(operand.ty));
        let is_ours = match operator {
            Operator::Defined(_) => {
                let is_misspelt = super::spellings::of_operator(&operator.spelling()).is_some() && !foreign;
                !hidden && (has_interval || is_misspelt && self.uses_intervals())
            }
            _ if has_interval => !(hidden && foreign),
            Operator::Hull => on_points && (!hidden || self.uses_intervals()),
            _ => on_points && !hidden && self.uses_intervals(),
        };
        if is_ours {
            return self.interval_operator(span, operator, at, operands);
        }
        if operator.is_new() || matches!(operator, Operator::Defined(_)) || foreign {
            self.facts.users_operators.extend(Some(at).filter(|_| hidden));
            let arguments = operands.into_iter().map(Argument::from).collect();
            return call_node(span, (Type::Unknown, None), Callee::Unresolved, None, arguments);
        }
        let ty = match arithmetic_name(operator, operands.len()) {
            None if !matches!(operator, Operator::Plus | Operator::Concat) => self.logical(),
            _ => Type::Unknown,
        };
        plain(span, ty, operator, operands)
    }

    /// The type of the result, if the standard defines the operator for these operands.
    fn standard_result(&self, operator: &Operator, operands: &[Node]) -> Option<Type> {
        let (left, right) = (operands[0].ty, operands[operands.len() - 1].ty);
        let number = Some(left.promote(right)).filter(|&ty| ty != Type::Unknown);
        let texts = left == Type::Character && right == Type::Character;
        match operator {
            Operator::Plus | Operator::Minus | Operator::Times | Operator::Divide | Operator::Power => number,
            Operator::Compare(_) => (number.is_some() || texts).then(|| self.logical()),
            Operator::Concat => texts.then_some(Type::Character),
            Operator::Not | Operator::And | Operator::Or | Operator::Eqv | Operator::Neqv => {
                match (left, right) {
                    (Type::Logical(a), Type::Logical(b)) => {
                        Some(Type::Logical(a.zip(b).map(|(a, b)| a.max(b))))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The user's operator or assignment for these operands; if there is none, the operands.
    pub(super) fn defined(
        &mut self,
        span: Span,
        name: &SmolStr,
        operands: Vec<Node>,
    ) -> Result<Node, Vec<Node>> {
        if !self.symbols.operators.contains(name) {
            return Err(operands);
        }
        // Without a complex interval, the user's operator for COMPLEX applies even after a conversion.
        let takes_complex = operands.iter().any(|operand| operand.ty.is_complex_interval());
        let is_number = |ty: Type| {
            ty.is_point() || ty.is_interval() || ty == Type::Unknown || (takes_complex && ty.is_complex())
        };
        let on_numbers = operands.iter().all(|operand| is_number(operand.ty));
        let is_standard = !name.contains('.');
        let has_interval = operands.iter().any(|operand| operand.ty.is_interval());
        let arguments: Vec<Argument> = operands.into_iter().map(Argument::from).collect();
        let mut specifics = self.specifics(name, &arguments);
        let bound = arguments.iter().flat_map(|operand| self.bound_specifics(operand.value.ty, name));
        specifics.extend(bound.map(|specific| Some(Specific { passed: None, ..specific? })));
        match self.choose(&specifics, None, &arguments) {
            // Numbers convert only where the language gives the operator no meaning for them.
            Choice::Nothing
                if (on_numbers && (is_standard || is_new_name(name)))
                    || self.after_conversion(&specifics, None, &arguments).is_empty() => {}
            // An operand of unknown type is taken for a number; if it is none, the compiler objects.
            Choice::Among(_) if on_numbers && (is_standard || (has_interval && is_new_name(name))) => {}
            choice => return Ok(self.chosen_call(span, name, choice, &specifics, None, arguments)),
        }
        Err(arguments.into_iter().map(|argument| argument.value).collect())
    }

    fn interval_operator(&mut self, span: Span, operator: &Operator, at: Span, operands: Vec<Node>) -> Node {
        let kearfott = self.symbols.is_kearfott(self.scope);
        let by_sets = kearfott || self.options.equality == Equality::Set;
        if !conform(operands[0].rank, operands[operands.len() - 1].rank) {
            return self.fault(
                at,
                "the operands differ in rank",
                "give both one shape, or make one a scalar",
            );
        }
        let name: SmolStr = match (operator, operands.len()) {
            (Operator::Plus, 1) => return self.unary_plus(span, operands),
            (_, count) if let Some(name) = arithmetic_name(operator, count) => name.into(),
            (Operator::Intersect, 2) => "is".into(),
            (Operator::Hull, 2) => "ch".into(),
            (Operator::Compare(Comparison::Eq), _) => if by_sets { "seq" } else { "ceq" }.into(),
            (Operator::Compare(Comparison::Ne), _) => if by_sets { "sne" } else { "pne" }.into(),
            (Operator::Compare(comparison), _) => Relation::Certainly(*comparison).word(),
            (Operator::Relation(Relation::In), 2) if kearfott && operands[0].ty.is_interval() => {
                "interior".into()
            }
            (Operator::Relation(Relation::In), 2) => return self.membership(span, at, operands),
            (Operator::Relation(Relation::Int), 2) => "interior".into(),
            (Operator::Relation(Relation::Certainly(Comparison::Ne)), 2) => "dj".into(),
            (Operator::Relation(relation), 2) => relation.word(),
            _ => {
                let message = format!(
                    "the operator {} is not defined for these operands",
                    operator.spelling().to_uppercase()
                );
                let help = match operator {
                    Operator::Defined(_) => super::spellings::of_operator(&operator.spelling())
                        .unwrap_or("see to its spelling, or define it for INTERVAL with an interface"),
                    _ => "compare the interval first, as in (X > 0) or (0 .IN. X)",
                };
                return self.fault(at, message, help);
            }
        };
        let node = self.operation(span, &name, operands);
        match operator {
            Operator::Compare(comparison)
                if self.options.check_branches && !matches!(name.as_str(), "seq" | "sne") =>
            {
                let name = match comparison {
                    Comparison::Lt => "lt",
                    Comparison::Le => "le",
                    Comparison::Gt => "gt",
                    Comparison::Ge => "ge",
                    Comparison::Eq => "eq",
                    Comparison::Ne => "ne",
                };
                self.watched(node, Watch::Branch(name))
            }
            _ => self.with_domain_watched(node),
        }
    }

    fn membership(&mut self, span: Span, at: Span, mut operands: Vec<Node>) -> Node {
        let point = &operands[0];
        if point.ty.is_interval() {
            let help = "for a subset write .SB., and for one that lies in the interior .INT.";
            return self.fault(at, "the left side of .IN. is an interval, but must be a number", help);
        }
        let is_stored = matches!(point.ty, Type::Integer(_))
            || ((point.ty.is_float() || point.ty == Type::Unknown) && is_exact(point));
        if is_stored {
            return self.operation(span, "in", operands);
        }
        operands[0].update(|point| self.enclose(point));
        self.operation(span, "encloses", operands)
    }
}

fn is_new_name(generic: &str) -> bool {
    generic
        .strip_prefix("operator(.")
        .and_then(|rest| rest.strip_suffix(".)"))
        .is_some_and(|word| Operator::dotted(word).is_new())
}

fn plain(span: Span, ty: Type, operator: &Operator, operands: Vec<Node>) -> Node {
    let rank = elemental_rank(operands.iter().map(|operand| operand.rank));
    Node { span, ty, rank, kind: NodeKind::Plain((operator.clone(), operands).into()) }
}
