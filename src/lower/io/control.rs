//! The control list of a READ, WRITE or PRINT statement, sorted out.

use crate::semantics::symbols::{Meaning, SymbolId, Symbols};
use crate::semantics::tree::{Node, NodeKind, Transfer};
use crate::semantics::types::Type;
use crate::source::Source;
use crate::syntax::ast::Direction;

#[derive(Clone, Copy)]
pub enum Editing<'a> {
    List,
    Format(&'a Node),
    Label(&'a Node, u32),
    Namelist(&'a Node, SymbolId),
}

pub struct Control<'a> {
    pub reads: bool,
    /// `None` is `*`.
    pub unit: Option<&'a Node>,
    pub editing: Editing<'a>,
    /// The specifiers that tell how to transfer.
    pub settings: Vec<(&'a str, &'a Node)>,
    /// Those that tell what to do with the outcome.
    results: Vec<(&'a str, &'a Node)>,
    pub unsupported: Option<&'a Node>,
}

impl<'a> Control<'a> {
    /// `None` for unformatted transfer.
    pub fn of(source: &Source, symbols: &Symbols, transfer: &'a Transfer) -> Option<Self> {
        let reads = transfer.direction == Direction::Read;
        let mut control = Self {
            reads,
            unit: None,
            editing: Editing::List,
            settings: Vec::new(),
            results: Vec::new(),
            unsupported: None,
        };
        // No internal file is unformatted, so the brackets of `READ (form), x` are an expression's.
        let is_bare = match &transfer.control[..] {
            [only] if reads && only.keyword.is_none() && only.value.ty == Type::Character => true,
            _ => !transfer.parenthesised || transfer.direction == Direction::Print,
        };
        let mut positional = ["unit", "fmt"].into_iter().skip(is_bare.into());
        let mut is_formatted = false;
        for specifier in &transfer.control {
            let value = &specifier.value;
            let is_star = source.slice(value.span).trim_ascii() == b"*";
            match specifier.keyword.as_deref().or_else(|| positional.next()).unwrap_or_default() {
                "unit" => control.unit = (!is_star).then_some(value),
                "fmt" | "nml" => {
                    is_formatted = true;
                    control.editing = match value.kind {
                        _ if is_star => Editing::List,
                        NodeKind::Integer(label) => Editing::Label(value, label.try_into().unwrap_or(0)),
                        NodeKind::Variable(id, _) if matches!(symbols[id].meaning, Meaning::Namelist(_)) => {
                            Editing::Namelist(value, id)
                        }
                        _ => Editing::Format(value),
                    };
                }
                name @ ("advance" | "blank" | "decimal" | "delim" | "pad" | "round" | "sign" | "rec"
                | "pos") => {
                    control.settings.push((name, value));
                }
                name @ ("iostat" | "iomsg" | "size" | "err" | "end" | "eor") => {
                    control.results.push((name, value))
                }
                // An asynchronous transfer may always be completed at once.
                "asynchronous" => {}
                _ => control.unsupported = Some(value),
            }
        }
        is_formatted.then_some(control)
    }

    pub fn internal_file(&self) -> Option<&'a Node> {
        self.unit.filter(|unit| unit.ty == Type::Character)
    }

    pub fn result(&self, keyword: &str) -> Option<&'a Node> {
        self.results.iter().find(|(name, _)| *name == keyword).map(|(_, value)| *value)
    }

    /// The specifiers that keep a failure from stopping the program.
    pub fn handlers(&self) -> impl Iterator<Item = &'a str> {
        self.results.iter().map(|(name, _)| *name).filter(|name| !["iomsg", "size"].contains(name))
    }
}
