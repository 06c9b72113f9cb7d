//! `!$INTERVAL`, `!$OMP` and `!$ACC` lines.

use fortival_runtime::Interval;

use super::Checker;
use super::context::without_copy;
use super::nodes::entry;
use crate::semantics::symbols::ScopeKind;
use crate::semantics::tree::{Node, Reduction, Stmt, StmtKind};
use crate::source::{Role, Span};
use crate::syntax::ast::ExprKind;
use crate::syntax::ast::StatementKind as S;
use crate::syntax::operator::Operator;
use crate::syntax::{Syntax, parse_expression, parse_expression_with_lowest};

/// What directives have said of the next statement.
#[derive(Default)]
pub(super) struct Pending {
    sharpen: Option<bool>,
    atomic: bool,
}

/// A directive's text in lower case and without blanks, and where each byte of that stands.
struct Text {
    letters: String,
    places: Vec<u32>,
}

impl Text {
    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.places[start], self.places[end - 1] + 1)
    }

    /// What stands between the commas and colons of each clause, except a reduction.
    fn clause_parts(&self) -> Vec<Span> {
        let (mut depth, mut from, mut is_wanted, mut parts) = (0usize, 0, false, Vec::new());
        for (at, byte) in self.letters.bytes().enumerate() {
            match (byte, depth) {
                (b'(', 0) => {
                    (depth, from, is_wanted) = (1, at + 1, !self.letters[..at].ends_with("reduction"))
                }
                (b'(' | b'[', _) => depth += 1,
                (b',' | b':' | b')', 1) => {
                    parts.extend((is_wanted && at > from).then(|| self.span(from, at)));
                    (from, depth) = (at + 1, usize::from(byte != b')'));
                }
                (b')' | b']', _) => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        parts
    }

    /// The entries of the list that begins at `start`, up to its closing parenthesis.
    fn entries(&self, start: usize) -> Vec<Span> {
        let (mut depth, mut from, mut entries) = (0, start, Vec::new());
        for (at, byte) in self.letters.bytes().enumerate().skip(start) {
            match byte {
                b'(' => depth += 1,
                b')' if depth > 0 => depth -= 1,
                b',' | b')' if depth == 0 => {
                    entries.extend((at > from).then(|| self.span(from, at)));
                    from = at + 1;
                    if byte == b')' {
                        break;
                    }
                }
                _ => {}
            }
        }
        entries
    }
}

impl Checker<'_> {
    pub(super) fn directive(&mut self, syntax: &Syntax, index: usize, pending: &mut Pending) -> Stmt {
        let span = syntax.statements[index].span;
        let visible = (span.start..).zip(self.source.slice(span)).filter(|(_, byte)| byte.is_ascii_graphic());
        let (places, letters) = visible.map(|(at, byte)| (at, char::from(byte.to_ascii_lowercase()))).unzip();
        let text = Text { letters, places };
        let mut kind = StmtKind::Other(Vec::new());
        if self.source.statements[index].role == Role::Directive {
            let next = syntax.statements[index..]
                .iter()
                .map(|statement| &statement.kind)
                .find(|kind| **kind != S::Directive);
            self.sharpening(index, span, &text.letters, next, pending);
        } else if text.letters.starts_with("declarereduction(") {
            if text.letters.split(':').nth(1).is_some_and(|types| {
                types
                    .split([',', '('])
                    .any(|ty| ty == "interval" || ty == "complexinterval" && self.type_named(ty).is_none())
            }) {
                let help = "+, *, .CH., .IS., MAX and MIN need no declaration; for another, wrap the interval in a derived type";
                self.fault(span, "a reduction cannot be declared for INTERVAL", help);
            }
        } else {
            pending.atomic = text.letters.starts_with("atomic");
            let starts = text.letters.match_indices("reduction(").map(|(at, word)| at + word.len());
            let reductions: Vec<_> = starts.filter_map(|start| self.reduction_clause(&text, start)).collect();
            if let Some(first) =
                reductions.first().filter(|_| self.source.statements[index].role == Role::OpenAcc)
            {
                let help = "reduce with OpenMP, or keep the terms in an array and take its SUM";
                self.fault(first.span, "OpenACC cannot reduce intervals", help);
            }
            kind = StmtKind::Reductions(reductions, self.clause_expressions(&text));
        }
        Stmt { span, scope: self.scope, sharpen: false, kind }
    }

    /// The expressions in a directive's clauses. A name alone may be a keyword, and needs no translation.
    fn clause_expressions(&mut self, text: &Text) -> Vec<Node> {
        let mut nodes = Vec::new();
        for span in text.clause_parts() {
            let is_lowest = |operator: &Operator| {
                self.symbols.is_kearfott(self.scope)
                    || self.symbols.find(self.scope, &operator.generic_name()).is_some()
            };
            let expr = parse_expression_with_lowest(self.source, span, &is_lowest);
            let expr = expr.filter(|expr| !matches!(expr.kind, ExprKind::Name(_)));
            nodes.extend(expr.map(|expr| without_copy(self.expr(&expr))));
        }
        nodes
    }

    fn sharpening(&mut self, index: usize, span: Span, word: &str, next: Option<&S>, pending: &mut Pending) {
        if !matches!(word, "sharpen" | "nosharpen") {
            self.fault(span, "this is no directive of !$INTERVAL", "write SHARPEN or NOSHARPEN");
            return;
        }
        let on = Some(word == "sharpen");
        // Between the last declaration and the first action, it is taken to mean that action alone.
        let scope = &mut self.symbols[self.scope];
        let is_module = matches!(scope.kind, ScopeKind::Module | ScopeKind::Submodule);
        if index < scope.declarations_at || (is_module && next == Some(&S::Contains)) {
            scope.sharpen = on;
        } else {
            pending.sharpen = on;
        }
    }

    /// Applies the directives before a statement to it.
    pub(super) fn obey(&mut self, statement: &mut Stmt, opens_scope: bool, pending: &mut Pending) {
        let Pending { sharpen, atomic } = std::mem::take(pending);
        // Before a procedure's first statement, it is taken to mean all of the procedure.
        let scope = &mut self.symbols[statement.scope];
        if opens_scope {
            scope.sharpen = sharpen.or(scope.sharpen);
        }
        let by_scope = || self.symbols.parents(statement.scope).find_map(|scope| self.symbols[scope].sharpen);
        statement.sharpen = sharpen.or_else(by_scope).unwrap_or(self.options.sharpen);
        if let StmtKind::Assign(sides) = &statement.kind
            && atomic
            && sides[0].ty.is_interval()
        {
            self.fault(
                sides[0].span,
                "an interval cannot be updated atomically",
                "use !$OMP CRITICAL, or a REDUCTION clause",
            );
        }
    }

    fn reduction_clause(&mut self, text: &Text, mut start: usize) -> Option<Reduction> {
        let colon = start + text.letters[start..].find(':')?;
        start += text.letters[start..colon].rfind(',').map_or(0, |comma| comma + 1);
        let entries = text.entries(colon + 1);
        let variables: Vec<_> =
            entries.iter().map(|&span| parse_expression(self.source, span)).collect::<Option<_>>()?;
        let variables = self.exprs(&variables);
        if start == colon || !variables.iter().any(|variable| variable.ty.is_interval()) {
            return None;
        }
        let operator = text.span(start, colon);
        if matches!(&text.letters[start..colon], "max" | "min")
            && variables.iter().any(|variable| variable.ty.is_complex_interval())
        {
            self.fault(operator, "complex intervals have no such reduction", "they have +, *, .CH. and .IS.");
            return None;
        }
        let (name, identity) = match &text.letters[start..colon] {
            "+" | "-" => ("add", Interval::ZERO),
            "*" => ("mul", Interval::ONE),
            ".ch." => ("ch", Interval::EMPTY),
            ".is." => ("is", Interval::WHOLE),
            "max" => ("max", Interval::from_f64(f64::NEG_INFINITY)),
            "min" => ("min", Interval::from_f64(f64::INFINITY)),
            _ => {
                self.fault(
                    operator,
                    "intervals have no such reduction",
                    "they have +, *, .CH., .IS., MAX and MIN",
                );
                return None;
            }
        };
        Some(Reduction {
            span: operator.to(*entries.last()?),
            operator,
            combiner: entry(name)?,
            identity,
            variables,
        })
    }
}
