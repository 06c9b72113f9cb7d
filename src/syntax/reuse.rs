//! Takes trees over from an earlier parse of a file that has been edited since.

use super::ast::{Arg, ArgValue, Expr, ExprKind, Statement, StatementKind as S};
use super::{Syntax, parse, parse_with};
use crate::source::{Source, Span};

/// The same as `parse(source)`. The earlier text was read with the same options.
pub fn parse_again(source: &Source, earlier: &Source, mut trees: Syntax) -> Syntax {
    if earlier.form != source.form {
        return parse(source);
    }
    parse_with(source, true, |index, syntax| {
        // Only a statement's tokens tell whether it is the first to mention an interval.
        if trees.mentions_intervals && !syntax.mentions_intervals {
            return None;
        }
        // Before the edit a statement keeps its number from the top, and after it from the end.
        let from_end = (index + earlier.statements.len()).checked_sub(source.statements.len());
        let span = source.statements[index].span;
        let (was, mut tree) = [Some(index), from_end].into_iter().flatten().find_map(|at| {
            let was = earlier.statements.get(at)?.span;
            let tree = &mut trees.statements[at];
            let is_same = is_action(&tree.kind) && earlier.slice(was) == source.slice(span);
            is_same.then(|| {
                (was, Statement { span: tree.span, kind: std::mem::replace(&mut tree.kind, S::Checked) })
            })
        })?;
        let shift = Shift(span.start.wrapping_sub(was.start));
        if shift.0 != 0 {
            shift.statement(&mut tree)?;
        }
        let first = trees.new_operators.partition_point(|operator| operator.start < was.start);
        let operators = trees.new_operators[first..].iter().take_while(|operator| was.contains(**operator));
        syntax.new_operators.extend(operators.map(|&operator| shift.moved(operator)));
        Some(tree)
    })
}

/// These make up most of a file, and read the same wherever they stand.
fn is_action(kind: &S) -> bool {
    match kind {
        S::If(_, action) => is_action(&action.kind),
        _ => matches!(kind, S::Assignment(_) | S::Call(_)),
    }
}

/// Moves each place in a tree by so many bytes, modulo 2^32. `None` for a rare tree, which is parsed anew.
struct Shift(u32);

impl Shift {
    fn moved(&self, span: Span) -> Span {
        Span::new(span.start.wrapping_add(self.0), span.end.wrapping_add(self.0))
    }

    fn span(&self, span: &mut Span) {
        *span = self.moved(*span);
    }

    fn statement(&self, statement: &mut Statement) -> Option<()> {
        self.span(&mut statement.span);
        match &mut statement.kind {
            S::Assignment(sides) => self.exprs([&mut sides.0, &mut sides.1]),
            S::Call(call) => self.expr(call),
            S::If(test, action) => self.expr(test).and(self.statement(action)),
            _ => None,
        }
    }

    fn exprs<'e>(&self, exprs: impl IntoIterator<Item = &'e mut Expr>) -> Option<()> {
        exprs.into_iter().try_for_each(|expr| self.expr(expr))
    }

    fn expr(&self, expr: &mut Expr) -> Option<()> {
        use ExprKind::*;
        self.span(&mut expr.span);
        match &mut expr.kind {
            Integer(_) | Real(_) | Logical(_) | Text | Boz | Name(_) | Nil => Some(()),
            Interval(literal) => {
                literal.kind.iter_mut().for_each(|kind| self.span(&mut kind.span));
                std::iter::once(&mut literal.lower).chain(&mut literal.upper).try_for_each(|bound| {
                    self.span(&mut bound.span);
                    self.expr(&mut bound.value)
                })
            }
            Apply(base, args) | Image(base, args) => {
                self.expr(base).and(args.iter_mut().try_for_each(|arg| self.arg(arg)))
            }
            Component(base, name) => {
                self.span(&mut name.span);
                self.expr(base)
            }
            Paren(inner) => self.expr(inner),
            Tuple(items) | Array(None, items) => self.exprs(items),
            Unary(unary) => {
                self.span(&mut unary.operator_span);
                self.expr(&mut unary.operand)
            }
            Binary(binary) => {
                self.span(&mut binary.operator_span);
                self.exprs([&mut binary.left, &mut binary.right])
            }
            Array(Some(_), _) | ImpliedDo(..) | Conditional(_) => None,
        }
    }

    fn arg(&self, Arg { span, keyword, value }: &mut Arg) -> Option<()> {
        self.span(span);
        keyword.iter_mut().for_each(|keyword| self.span(&mut keyword.span));
        match value {
            ArgValue::Expr(expr) => self.expr(expr),
            ArgValue::Range(parts) => self.exprs(parts.iter_mut().flatten()),
            ArgValue::Star | ArgValue::AnyRank => Some(()),
        }
    }
}
