//! What stands at one byte of a file: the expression, the name or operator, and what that refers to.

use smol_str::{SmolStr, format_smolstr};

use super::checked::Typed;
use super::text::word_at;
use crate::semantics::symbols::{Attributes, Meaning, ProcedureId, ScopeId, ScopeKind, SymbolId, Symbols};
use crate::semantics::tree::{Call, Callee, Node, NodeKind, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::StatementKind as S;
use crate::syntax::operator::Operator;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Symbol(SymbolId),
    Procedure(ProcedureId),
    Module(ScopeId),
}

pub struct Cursor<'a> {
    pub typed: &'a Typed,
    index: usize,
    /// The innermost expression as it is written.
    pub node: Option<&'a Node>,
    /// The same, with the conversions that its context adds.
    pub converted: Option<&'a Node>,
    /// The name or operator of that expression, or a name outside any.
    pub word: Option<Span>,
    pub is_operator: bool,
}

fn children(node: &Node) -> Vec<&Node> {
    let mut children = Vec::new();
    node.children(&mut |child| children.push(child));
    children
}

/// Without the nodes that semantics put around it.
fn written(node: &Node) -> &Node {
    match children(node)[..] {
        [inner] if inner.span == node.span => written(inner),
        _ => node,
    }
}

impl<'a> Cursor<'a> {
    pub fn new(typed: &'a Typed, at: u32) -> Option<Self> {
        let (source, byte) = (&typed.source, Span::new(at, at + 1));
        let index = source.statements.partition_point(|statement| statement.span.end <= at);
        let whole = source
            .statements
            .get(index)
            .map(|statement| statement.span)
            .filter(|span| span.contains(byte))?;
        let (mut candidates, mut converted) = (Vec::new(), None::<&Node>);
        typed.model.statements.get(index)?.expressions(&mut |node| candidates.push(node));
        while let Some(node) = candidates.into_iter().find(|node| node.span.contains(byte)) {
            // The steps of MAX(A, B, C) all have the span of the whole.
            converted = converted.filter(|outer| outer.span == node.span).or(Some(node));
            candidates = children(node);
        }
        if let S::Declaration(declaration) = &typed.syntax.statements[index].kind {
            // A type is no expression, though it has a node.
            converted =
                converted.filter(|node| node.ty.is_interval() || node.span != declaration.type_spec.span);
        }
        let node = converted.map(written);
        let mut cursor = Self { typed, index, node, converted, word: None, is_operator: false };
        let word = word_at(&source.text, at as usize);
        let is_name = !word.is_empty() && source.text[word.start].is_ascii_alphabetic();
        if let Some(operator) = cursor.operator().filter(|operator| operator.contains(byte)) {
            (cursor.word, cursor.is_operator) = (Some(operator), true);
        } else if is_name && !cursor.is_in_text(whole.start, at) {
            let is_literal = node.is_some_and(|node| {
                matches!(node.kind, NodeKind::Real(_) | NodeKind::Interval(_) | NodeKind::Logical(_))
            });
            cursor.word = Some(Span::new(word.start as u32, word.end as u32)).filter(|_| !is_literal);
        }
        Some(cursor)
    }

    fn is_in_text(&self, mut from: u32, at: u32) -> bool {
        let source = &self.typed.source;
        while from < at {
            let opens = matches!(source.text[from as usize], b'\'' | b'"');
            from = if opens { source.string_end(from).unwrap_or(u32::MAX) } else { from + 1 };
        }
        from > at || source.holleriths.iter().any(|text| text.contains(Span::point(at)))
    }

    fn operator(&self) -> Option<Span> {
        let node = self.node?;
        let gap = match children(node)[..] {
            [left, right] if left.span.to(right.span) == node.span => {
                Span::new(left.span.end, right.span.start)
            }
            [operand] if operand.span.end == node.span.end => Span::new(node.span.start, operand.span.start),
            _ => return None,
        };
        let text = self.typed.source.text.get(gap.range())?;
        let start = gap.end - text.trim_ascii_start().len() as u32;
        Some(Span::new(start, start + text.trim_ascii().len() as u32))
    }

    pub fn symbols(&self) -> &'a Symbols {
        &self.typed.model.symbols
    }

    fn statement(&self) -> &'a Stmt {
        &self.typed.model.statements[self.index]
    }

    /// In lower case, without blanks.
    pub fn letters(&self, span: Span) -> SmolStr {
        self.typed.source.letters(span).map(char::from).collect()
    }

    /// The statement's text before a byte, without the last blanks.
    fn before(&self, at: u32) -> &'a [u8] {
        let start = self.typed.source.statements[self.index].span.start;
        self.typed.source.text[..if at > start { at as usize } else { 0 }].trim_ascii_end()
    }

    fn call(&self) -> Option<&'a Call> {
        if let NodeKind::Call(call) = &self.node?.kind { Some(call) } else { None }
    }

    /// Whether the word is what the expression applies to its operands or arguments.
    pub fn names_node(&self) -> bool {
        let Some((word, node)) = self.word.zip(self.node) else { return false };
        self.is_operator || word.start == node.span.start || self.before(word.start).ends_with(b"%")
    }

    /// The specific procedure that the word calls here.
    pub fn called(&self) -> Option<ProcedureId> {
        match self.call()?.callee {
            Callee::Procedure(id) if self.names_node() => Some(id),
            _ => None,
        }
    }

    /// What the word names, be it generic.
    pub fn target(&self) -> Option<Target> {
        let (symbols, word) = (self.symbols(), self.word?);
        let (name, scope) = (self.letters(word), self.statement().scope);
        if self.is_operator {
            let dotted = name.strip_prefix('.').and_then(|rest| rest.strip_suffix('.'));
            let generic = dotted
                .map_or(format_smolstr!("operator({name})"), |word| Operator::dotted(word).generic_name());
            return self.call().and(symbols.find(scope, &generic)).map(Target::Symbol);
        }
        let id = match (&self.typed.syntax.statements[self.index].kind, &self.statement().kind) {
            (_, StmtKind::BuiltInUse(at, compiled)) if *at == word => {
                return symbols.module(compiled).map(Target::Module);
            }
            (S::Use(used), _) if used.module.span == word => {
                return symbols.module(&name).map(Target::Module);
            }
            (S::Submodule { ancestor, .. }, _) if ancestor.span == word => {
                return symbols.module(&name).map(Target::Module);
            }
            (S::Use(used), _) => {
                let is_here = |name: &crate::syntax::ast::Name| name.span.contains(word);
                let (local, _) = used
                    .names
                    .iter()
                    .find(|(local, original)| is_here(local) || original.iter().any(is_here))?;
                symbols.find(scope, &local.text)?
            }
            (S::Procedure(header), _) if header.name.span == word => {
                symbols.find_procedure(scope, &name).or_else(|| symbols.find(scope, &name))?
            }
            _ if self.is_keyword(word) => {
                self.call()?
                    .arguments
                    .iter()
                    .find(|argument| argument.keyword.as_ref() == Some(&name))?
                    .dummy?
            }
            _ => self.designated(word)?,
        };
        let external = || {
            symbols
                .external(&name)
                .filter(|_| symbols[id].has(Attributes::EXTERNAL) && !symbols[id].has(Attributes::DUMMY))
        };
        match symbols[id].meaning {
            Meaning::Procedure(procedure) => Some(Target::Procedure(procedure)),
            Meaning::Intrinsic | Meaning::Kearfott | Meaning::Unseen => None,
            _ => Some(external().map_or(Target::Symbol(id), Target::Procedure)),
        }
    }

    /// Whether it is the keyword of an argument.
    fn is_keyword(&self, word: Span) -> bool {
        let after = self.typed.source.text[word.end as usize..].trim_ascii_start();
        self.node.is_some_and(|node| node.span.start < word.start)
            && after.starts_with(b"=")
            && !after.starts_with(b"==")
    }

    /// By the text alone, so that it works in a statement that is half typed.
    fn designated(&self, word: Span) -> Option<SymbolId> {
        let (symbols, scope) = (self.symbols(), self.statement().scope);
        let (mut first, mut members) = (word, Vec::new());
        while let Some(object) = self.object_of(first) {
            members.push(self.letters(first));
            first = object;
        }
        let name = self.letters(first);
        let own =
            || symbols.find_in(scope, &name).next().filter(|_| symbols[scope].kind == ScopeKind::Components);
        let start = match self.node.map(|node| &node.kind) {
            Some(NodeKind::Variable(id, _)) if self.node?.span.start == first.start => *id,
            _ => own().or_else(|| symbols.find(scope, &name))?,
        };
        members.iter().rev().try_fold(start, |object, name| match symbols.type_of(object) {
            Type::Derived(ty) => symbols.member(ty, name),
            _ => None,
        })
    }

    /// The A of `A(I)%B`.
    fn object_of(&self, member: Span) -> Option<Span> {
        let (text, mut depth) = (self.before(member.start).strip_suffix(b"%")?, 0);
        let last = text.iter().rposition(|&byte| {
            depth += i32::from(matches!(byte, b')' | b']')) - i32::from(matches!(byte, b'(' | b'['));
            byte == b'\n' || (depth == 0 && !b" ([".contains(&byte))
        })?;
        let word = word_at(text, last);
        (!word.is_empty()).then(|| Span::new(word.start as u32, word.end as u32))
    }
}
