//! A file as the rules see it, and the questions that several of them ask.

use super::finding::Edit;
use crate::semantics::Model;
use crate::semantics::standard::{Standard, Treats};
use crate::semantics::symbols::Symbols;
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Routine, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::{Source, Span, shortened};
use crate::syntax::ast::{StatementKind, Verb};
use crate::syntax::operator::Operator;
use crate::syntax::{Syntax, parse_with_lowest};

#[derive(Clone, Copy)]
pub struct File<'a> {
    pub source: &'a Source,
    pub syntax: &'a Syntax,
    pub model: &'a Model,
    /// From [`nodes_of`].
    pub nodes: &'a [(&'a Stmt, &'a Node)],
}

/// Every node, parents first. Most rules look at each, and a list is much faster to go through than the trees.
pub fn nodes_of(model: &Model) -> Vec<(&Stmt, &Node)> {
    let mut nodes = Vec::new();
    for statement in &model.statements {
        statement.expressions(&mut |expression| expression.walk(&mut |node| nodes.push((statement, node))));
    }
    nodes
}

/// A statement after which the next one does not follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Exit,
    Cycle,
    To(u32),
    Return,
    Stop,
    ErrorStop,
}

impl<'a> File<'a> {
    pub fn symbols(&self) -> &'a Symbols {
        &self.model.symbols
    }

    /// Calls `visit` on every whole expression.
    pub fn each_expression(&self, mut visit: impl FnMut(&'a Stmt, &'a Node)) {
        for statement in &self.model.statements {
            statement.expressions(&mut |expression| visit(statement, expression));
        }
    }

    /// Calls `visit` on every node, parents first.
    pub fn each_node(&self, mut visit: impl FnMut(&'a Stmt, &'a Node)) {
        self.nodes.iter().for_each(|&(statement, node)| visit(statement, node));
    }

    /// Whether any node is one of these operations of the table.
    pub fn has_operation(&self, names: &[&str]) -> bool {
        self.nodes.iter().any(|(_, node)| node.operation().is_some_and(|(name, _)| names.contains(&name)))
    }

    /// For a message.
    pub fn text(&self, node: &Node) -> String {
        self.source.excerpt(node.span)
    }

    /// In lower case, without blanks.
    pub fn letters(&self, span: Span) -> String {
        self.source.letters(span).map(char::from).collect()
    }

    /// `word` in the case of the statement's own letters.
    pub fn cased(&self, word: &str, statement: &Stmt) -> String {
        let count = |test: fn(&u8) -> bool| {
            self.source.slice(statement.span).iter().filter(|byte| test(byte)).count()
        };
        if count(u8::is_ascii_lowercase) > count(u8::is_ascii_uppercase) {
            word.to_lowercase()
        } else {
            word.to_uppercase()
        }
    }

    /// The text of `span` after the edits, for a message.
    pub fn preview(&self, span: Span, edits: &[Edit]) -> String {
        let (mut text, mut done) = (Vec::new(), span.start);
        for (at, new) in edits {
            text.extend([self.source.slice(Span::new(done, at.start)), new.as_bytes()].concat());
            done = at.end;
        }
        shortened(&[&text, self.source.slice(Span::new(done, span.end))].concat())
    }

    /// Edits that put `opening` before the span, and a closing bracket after it.
    pub fn enclosing(&self, span: Span, opening: &str) -> Vec<Edit> {
        // A place after the span might lie on the next line.
        let last = Span::new(span.end - 1, span.end);
        vec![(Span::point(span.start), opening.into()), (last, format!("{})", self.source.excerpt(last)))]
    }

    /// The place of the operator, if `node` is written with one between two operands.
    pub fn infix(&self, node: &Node) -> Option<Span> {
        let NodeKind::Operation(_, operands) = &node.kind else { return None };
        let [left, right] = &operands[..] else { return None };
        if left.span.to(right.span) != node.span || left.span.end > right.span.start {
            return None;
        }
        let gap = self.source.slice(Span::new(left.span.end, right.span.start));
        let start = right.span.start - gap.trim_ascii_start().len() as u32;
        Some(Span::new(start, start + gap.trim_ascii().len() as u32))
    }

    /// Whether a fix may write that operator, and have it mean what the language says.
    pub fn is_intrinsic(&self, word: &str, statement: &Stmt) -> bool {
        let symbols = self.symbols();
        !symbols.is_kearfott(statement.scope)
            && symbols.find(statement.scope, &Operator::dotted(word).generic_name()).is_none()
    }

    pub fn jump(&self, statement: &Stmt) -> Option<Jump> {
        let StmtKind::Other(nodes) = &statement.kind else { return None };
        let mut letters = self.source.letters(statement.span);
        let start @ [head, ..] = [letters.next()?, letters.next()?, letters.next()?];
        if ![b"cyc", b"err", b"exi", b"got", b"ret", b"sto"].contains(&&start) {
            return None;
        }
        // The action of a logical IF keeps no syntax tree.
        let StatementKind::Action(verb, _, more) = parse_with_lowest(self.source, statement.span, &[]).kind
        else {
            return None;
        };
        match (verb, head) {
            (Verb::Leave, b'e') => Some(Jump::Exit),
            (Verb::Leave, _) => Some(Jump::Cycle),
            (Verb::Finish, b'e') => Some(Jump::ErrorStop),
            (Verb::Finish, b'r') => Some(Jump::Return),
            (Verb::Finish, _) => Some(Jump::Stop),
            (Verb::GoTo, _) if more.is_empty() => {
                Some(Jump::To(nodes.first()?.literal_integer()?.try_into().ok()?))
            }
            _ => None,
        }
    }
}

/// The node as it was written, without the conversions that semantics put around it.
pub fn written(node: &Node) -> &Node {
    match &node.kind {
        NodeKind::Convert(inner) if inner.span == node.span => written(inner),
        NodeKind::Folded(folded) => written(&folded.0),
        NodeKind::Runtime(Routine::ToComplex, arguments) => written(&arguments[0].value),
        _ => node.twin().map_or(node, written),
    }
}

/// The same, and without parentheses.
pub fn bare(node: &Node) -> &Node {
    match &written(node).kind {
        NodeKind::Paren(inner) => bare(inner),
        _ => written(node),
    }
}

/// A reference to one of the standard's own procedures that the compiler carries out.
pub fn standard_call(node: &Node) -> Option<(&'static Standard, &[Argument])> {
    match &node.kind {
        NodeKind::Call(call) if let Callee::Standard(standard) = call.callee => {
            Some((standard, &call.arguments))
        }
        _ => None,
    }
}

/// The argument of REAL, DBLE or the like.
pub fn converted(node: &Node) -> Option<&Node> {
    let (standard, arguments) = standard_call(node)?;
    let converts = matches!((standard.treats, node.ty), (Treats::Point(_), Type::Real(_)));
    arguments
        .iter()
        .find(|argument| converts && argument.keyword.as_deref() == Some("a"))
        .map(|argument| &argument.value)
}

/// The operands of `node` that are points, and are taken as exact in interval context.
#[inline]
pub fn entering(node: &Node) -> impl Iterator<Item = &Node> {
    let operands = match &node.kind {
        NodeKind::Convert(inner) => [Some(&**inner), None],
        NodeKind::Runtime(Routine::Bounds | Routine::PairBounds, bounds) => {
            [0, 1].map(|index| bounds.get(index).map(|bound| &bound.value))
        }
        NodeKind::Operation(entry, operands) if entry.name == "in" => [operands.first(), None],
        NodeKind::Operation(entry, operands) if entry.name == "pown" => [operands.last(), None],
        _ => [None, None],
    };
    operands.into_iter().flatten().filter(|operand| operand.ty.is_point() || operand.ty.is_float())
}
