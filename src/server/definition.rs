//! Where a name is defined. A module of another file is known by its summary, which keeps no places, so that
//! file is analysed itself, and searched by the names of the scopes.

use std::rc::Rc;

use lsp_types::Location;
use smol_str::SmolStr;

use super::checked::{Checked, Typed};
use super::cursor::{Cursor, Target};
use super::paths;
use super::workspace::Workspace;
use crate::semantics::library::built_in;
use crate::semantics::symbols::{ScopeId, ScopeKind, Symbols};
use crate::source::{Span, decode};
use crate::syntax::ast::{Entity, StatementKind as S};

/// The defining name, in the file that has it.
pub struct Definition {
    file: Rc<Checked>,
    span: Span,
}

pub fn at(workspace: &mut Workspace, file: &Rc<Checked>, cursor: &Cursor) -> Option<Location> {
    let targets = cursor.called().map(Target::Procedure).into_iter().chain(cursor.target());
    let Definition { file, span } = targets.into_iter().find_map(|target| find(workspace, file, target))?;
    let place = file.typed.as_ref().filter(|_| file.path.is_absolute())?.source.place(span);
    let (uri, text) = workspace.file(&place.file)?;
    Some(Location::new(uri, text.range_of(&place)))
}

/// Whether a scope lies in the file that was analysed, whose own scope is the first.
fn is_own(symbols: &Symbols, scope: ScopeId) -> bool {
    symbols.parents(scope).last() == symbols.scopes().next().map(|first| first.0)
}

/// The names from a scope outward, to its program unit.
fn address(symbols: &Symbols, scope: ScopeId) -> impl Iterator<Item = Option<&SmolStr>> {
    symbols.parents(scope).filter(|&id| symbols[id].kind != ScopeKind::File).map(|id| symbols.name_of(id))
}

pub fn find(workspace: &mut Workspace, file: &Rc<Checked>, target: Target) -> Option<Definition> {
    let typed = file.typed.as_ref()?;
    let symbols = &typed.model.symbols;
    let scope = match target {
        Target::Symbol(id) => symbols[id].scope,
        Target::Procedure(id) => symbols[id].scope,
        Target::Module(scope) => scope,
    };
    if is_own(symbols, scope) {
        return Some(Definition { span: defining(typed, scope, symbols, target)?, file: file.clone() });
    }
    let unit = address(symbols, scope).last()??;
    let file = match built_in::MODULES.iter().find(|module| module.compiled_name == unit) {
        Some(module) => workspace.built_in(module),
        None => {
            workspace.checked(&paths::normal(typed.origins.get(unit).filter(|path| path.is_absolute())?))?
        }
    };
    let other = file.typed.as_ref()?;
    let theirs = &other.model.symbols;
    let is_same = |&id: &ScopeId| {
        theirs[id].kind == symbols[scope].kind
            && is_own(theirs, id)
            && address(theirs, id).eq(address(symbols, scope))
    };
    let span = defining(other, theirs.scopes().map(|scope| scope.0).find(is_same)?, symbols, target)?;
    Some(Definition { file, span })
}

/// The place in `scope` of `typed` that defines the like of a target of `symbols`.
fn defining(typed: &Typed, scope: ScopeId, symbols: &Symbols, target: Target) -> Option<Span> {
    let statements = typed.syntax.statements.iter().zip(&typed.model.statements);
    let mut kinds = statements.filter(|(_, typed)| typed.scope == scope).map(|(written, _)| &written.kind);
    let symbol = match target {
        Target::Symbol(id) => &symbols[id],
        _ => {
            return kinds.find_map(|kind| match (kind, target) {
                (S::Unit(_, Some(name)) | S::Submodule { name, .. }, _) => Some(name.span),
                (S::Procedure(header), Target::Procedure(id)) if header.name.text == symbols[id].name => {
                    Some(header.name.span)
                }
                _ => None,
            });
        }
    };
    let among =
        |entities: &[Entity]| Some(entities.iter().find(|entity| entity.name.text == symbol.name)?.name.span);
    let declared = kinds.find_map(|kind| match (kind, symbol.is_generic()) {
        (S::Interface(Some(name)), true) | (S::TypeDefinition(_, name), false) => {
            (name.text == symbol.name).then_some(name.span)
        }
        (S::Generic(_, name, _), true) => (name.text == symbol.name).then_some(name.span),
        (S::Declaration(declaration), false) => among(&declaration.entities),
        (S::Procedures(list), false) => among(&list.entities),
        _ => None,
    });
    // A name that no statement declares is defined where it first stands.
    let own = &typed.model.symbols;
    declared.or_else(|| own.find_in(scope, &symbol.name).find_map(|id| own[id].declared))
}

impl Definition {
    /// The `!>` lines just before its statement, with any `!!` lines that continue them.
    pub fn documentation(&self) -> Option<String> {
        let source = &self.file.typed.as_ref()?.source;
        let statement = source.statements.iter().find(|statement| statement.span.contains(self.span))?;
        let comment = |index: u32| {
            let line = source.lines.text(index).trim_ascii();
            Some(decode(line.strip_prefix(b"!>").or(line.strip_prefix(b"!!"))?.trim_ascii()))
        };
        let mut lines: Vec<_> = (0..statement.first_line).rev().map_while(comment).collect();
        lines.reverse();
        // In FORD's style, `!!` alone belongs to the statement before.
        let opening = statement.first_line - lines.len() as u32..statement.first_line;
        let first =
            opening.into_iter().position(|index| source.lines.text(index).trim_ascii().starts_with(b"!>"))?;
        Some(lines[first..].join("\n"))
    }
}
