//! Which variables are a region's alone, so that it need not leave their values behind.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::semantics::Model;
use crate::semantics::symbols::{Attributes, ScopeId, ScopeKind, SymbolId};
use crate::semantics::tree::NodeKind;
use crate::source::{Role, Source};

/// What lets a variable be read without its name.
const SHARED: Attributes = Attributes::DUMMY
    .union(Attributes::RESULT)
    .union(Attributes::COMMON)
    .union(Attributes::ALIASED)
    .union(Attributes::TARGET)
    .union(Attributes::ASSOCIATED);

#[derive(Default)]
pub struct Mentions {
    /// The statements that have each word or variable's name, in order.
    statements: FxHashMap<Vec<u8>, Vec<usize>>,
    /// The statements of each scope and of those inside it.
    extents: FxHashMap<ScopeId, Range<usize>>,
    pub has_directives: bool,
}

impl Mentions {
    pub fn new(source: &Source, model: &Model) -> Self {
        let mut mentions = Self::default();
        for (index, (written, statement)) in source.statements.iter().zip(&model.statements).enumerate() {
            let mut note =
                |word: &[u8]| mentions.statements.entry(word.to_ascii_lowercase()).or_default().push(index);
            // The text has those that are no expressions; the tree has those that touch a keyword.
            // In fixed form a blank may part two words, or stand inside one.
            for text in [source.slice(written.span), &Vec::from_iter(source.letters(written.span))] {
                let words = text.split(|&byte| !byte.is_ascii_alphanumeric() && !matches!(byte, b'_' | b'$'));
                words.filter(|word| !word.is_empty()).for_each(&mut note);
            }
            statement.expressions(&mut |node| {
                node.walk(&mut |part| {
                    if let NodeKind::Variable(id, _) = part.kind {
                        note(model.symbols[id].name.as_bytes());
                    }
                })
            });
            for scope in model.symbols.parents(statement.scope) {
                mentions.extents.entry(scope).or_insert(index..index).end = index + 1;
            }
            mentions.has_directives |= matches!(written.role, Role::OpenMp | Role::OpenAcc);
        }
        mentions
    }

    /// Whether nothing outside the region names the variable but the statement that declares it.
    pub fn is_confined(&self, source: &Source, model: &Model, id: SymbolId, region: &Range<usize>) -> bool {
        let (symbol, scope) = (&model.symbols[id], &model.symbols[model.symbols[id].scope]);
        let is_local = matches!(scope.kind, ScopeKind::Program | ScopeKind::Procedure | ScopeKind::Block);
        let (Some(all), Some(extent), Some(declared)) =
            (self.statements.get(symbol.name.as_bytes()), self.extents.get(&symbol.scope), symbol.declared)
        else {
            return false;
        };
        let between = |start, end| {
            all.iter()
                .skip(all.partition_point(|&index| index < start))
                .take_while(move |&&index| index < end)
        };
        let declares = |&index: &usize| {
            let span = source.statements[index].span;
            index < scope.declarations_at
                && (span.start..span.end).contains(&declared.start)
                && !Vec::from_iter(source.letters(span)).starts_with(b"namelist")
        };
        is_local
            && !symbol.has(SHARED)
            && !scope.unseen
            && !self.has_directives
            && between(extent.start, region.start).chain(between(region.end, extent.end)).all(declares)
    }
}
