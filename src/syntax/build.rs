//! Constructors that keep the grammar's actions to one line.

use super::ast::*;
use super::operator::Operator;
use crate::source::Span;

pub fn expr(start: u32, kind: ExprKind, end: u32) -> Expr {
    Expr { span: Span::new(start, end), kind }
}

pub fn named(name: Name) -> Expr {
    Expr { span: name.span, kind: ExprKind::Name(name.text) }
}

pub fn unary((operator, operator_span): (Operator, Span), operand: Expr) -> Expr {
    let span = operator_span.to(operand.span);
    Expr { span, kind: ExprKind::Unary(Box::new(Unary { operator, operator_span, operand })) }
}

pub fn binary(left: Expr, (operator, operator_span): (Operator, Span), right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr { span, kind: ExprKind::Binary(Box::new(Binary { operator, operator_span, left, right })) }
}

pub fn parenthesised(items: Vec<Expr>) -> ExprKind {
    match <[Expr; 1]>::try_from(items) {
        Ok([inner]) => ExprKind::Paren(Box::new(inner)),
        Err(items) => ExprKind::Tuple(items),
    }
}

pub fn positional(value: Expr) -> Arg {
    Arg { span: value.span, keyword: None, value: ArgValue::Expr(value) }
}

pub fn range(lower: Option<Expr>, upper: Option<Expr>, stride: Option<Expr>) -> ArgValue {
    ArgValue::Range(Box::new([lower, upper, stride]))
}

pub fn type_spec(start: u32, base: BaseType, selector: Vec<Arg>, end: u32) -> TypeSpec {
    TypeSpec { span: Span::new(start, end), base, selector, star: false, bare: false }
}

pub fn transfer(
    direction: Direction,
    parenthesised: bool,
    control: Vec<Arg>,
    items: Option<Vec<Expr>>,
) -> StatementKind {
    StatementKind::Transfer(Box::new(Transfer {
        direction,
        parenthesised,
        control,
        items: items.unwrap_or_default(),
    }))
}

/// A word before FUNCTION or SUBROUTINE.
pub enum Lead {
    Prefix(Prefix),
    Type(TypeSpec),
}

pub fn header(
    leads: Vec<Lead>,
    kind: ProcedureKind,
    name: Name,
    dummies: Option<Vec<Arg>>,
    suffixes: Vec<(Name, Vec<Arg>)>,
) -> StatementKind {
    let dummies = dummies.unwrap_or_default();
    let mut header = Header { kind, prefixes: Vec::new(), result_type: None, name, dummies, suffixes };
    for lead in leads {
        match lead {
            Lead::Prefix(prefix) => header.prefixes.push(prefix),
            Lead::Type(spec) => header.result_type = Some(spec),
        }
    }
    StatementKind::Procedure(Box::new(header))
}

pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    // Most lists are short, and there are millions.
    if list.len() < 4 {
        list.reserve_exact(1);
    }
    list.push(item);
    list
}
