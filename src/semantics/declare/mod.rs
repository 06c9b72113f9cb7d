//! The first pass: follows program units and constructs, and fills their scopes.

mod derived;
mod entities;
mod imports;
mod kearfott;
mod procedures;

use smol_str::SmolStr;

use super::check::Checker;
use super::library::{Finder, Module, summary};
use super::symbols::{Scope, ScopeId, ScopeKind, SymbolId, Symbols, TypeId};
use super::types::Type;
use crate::limits;
use crate::source::Fault;
use crate::syntax::ast::{Closes, Prefix, Statement, StatementKind as S, TypeSpec, UnitKind};

/// Something that an END statement will close.
struct Frame<'s> {
    closes: Closes,
    /// The scope in force inside it.
    scope: ScopeId,
    holds: Holds<'s>,
    /// An executable statement or CONTAINS has been seen.
    executing: bool,
    /// A statement other than USE and IMPORT has been seen.
    past_imports: bool,
}

enum Holds<'s> {
    Nothing,
    Module(SmolStr),
    /// A function's result and the type in its prefix, which may depend on its USE statements.
    Result(SymbolId, &'s TypeSpec),
    Generic(SymbolId),
    /// An ABSTRACT INTERFACE block.
    Abstract,
    Type(TypeId),
    /// The value of the next enumerator.
    Enumerator(Option<i64>),
}

struct Declarer<'s, 'c> {
    checker: &'s mut Checker<'c>,
    finder: &'s Finder<'s>,
    /// How many USE statements led here.
    depth: usize,
    file: ScopeId,
    frames: Vec<Frame<'s>>,
    faults: Vec<Fault>,
}

/// Declares all that the statements name. Gives the scope of each, and the faults of structure.
pub fn file(
    checker: &mut Checker,
    statements: &[Statement],
    finder: &Finder,
    depth: usize,
) -> (Vec<ScopeId>, Vec<Fault>) {
    let file = checker.scope;
    let mut declarer = Declarer { checker, finder, depth, file, frames: Vec::new(), faults: Vec::new() };
    let mut scopes = Vec::with_capacity(statements.len());
    for (index, statement) in statements.iter().enumerate() {
        if declarer.frames.len() > limits::NESTING {
            let message = format!("constructs and procedures are nested more than {} deep", limits::NESTING);
            declarer.faults.push(Fault::new(statement.span, message, "move the inner ones into a procedure"));
            break;
        }
        scopes.push(declarer.statement(index, statement));
    }
    while !declarer.frames.is_empty() {
        declarer.close();
    }
    (scopes, declarer.faults)
}

/// Declares a program unit of another file, and gives the faults of structure.
pub fn summary(symbols: &mut Symbols, unit: &Module, finder: &Finder, depth: usize) -> Vec<Fault> {
    let (Some((source, syntax)), options) = (unit.parsed(), unit.options()) else { return Vec::new() };
    let mut checker = Checker::new(symbols, source, &options, false);
    checker.facts.has_intervals = unit.intervals;
    file(&mut checker, &syntax.statements, finder, depth).1
}

impl<'s> Declarer<'s, '_> {
    fn scope(&self) -> ScopeId {
        self.frames.last().map_or(self.file, |frame| frame.scope)
    }

    fn inside(&self, closes: Closes) -> bool {
        self.frames.last().is_some_and(|frame| frame.closes == closes)
    }

    fn executing(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.executing)
    }

    fn push(&mut self, closes: Closes, scope: ScopeId, holds: Holds<'s>) {
        let executing = matches!(closes, Closes::Associate | Closes::Select);
        self.frames.push(Frame { closes, scope, holds, executing, past_imports: false });
        self.checker.scope = scope;
    }

    /// Opens a scope whose first statement has the index `first`.
    fn open(&mut self, closes: Closes, kind: ScopeKind, first: usize) {
        let parent = Some(self.scope());
        let scope =
            Scope { kind, parent, host: parent, uses_at: first, declarations_at: first, ..Scope::default() };
        let scope = self.checker.symbols.add_scope(scope);
        self.push(closes, scope, Holds::Nothing);
    }

    fn hold(&mut self, holds: Holds<'s>) {
        if let Some(frame) = self.frames.last_mut() {
            frame.holds = holds;
        }
    }

    fn close(&mut self) {
        self.type_result();
        let Some(frame) = self.frames.pop() else { return };
        match frame.holds {
            Holds::Module(name) => self.export(name, frame.scope),
            Holds::Type(id) => self.finish_type(id),
            _ => {}
        }
        self.checker.scope = self.scope();
    }

    /// Declares what one statement names, and gives its scope.
    fn statement(&mut self, index: usize, statement: &'s Statement) -> ScopeId {
        let kind = &statement.kind;
        let lists_procedures = self.inside(Closes::Interface) && matches!(kind, S::ModuleProcedure(_));
        if kind.opens_unit() && !lists_procedures {
            self.open_unit(index, statement);
            return self.scope();
        }
        if *kind == S::Directive {
            return self.scope();
        }
        if self.frames.is_empty() {
            self.open(Closes::Unit, ScopeKind::Program, index);
        }
        // Any sooner, a name in the prefix would be taken for a local one, and hide what these bring in.
        let brings_names = matches!(kind, S::Use(_) | S::Import(_));
        if !brings_names && self.frames.last().is_some_and(|frame| !frame.past_imports) {
            self.type_result();
        }
        let (scope, executing) = (self.scope(), self.executing());
        let acts = kind.is_executable() || *kind == S::Contains;
        if let Some(frame) = self.frames.last_mut() {
            frame.executing |= acts;
            frame.past_imports |= !brings_names;
        }
        self.construct(index, kind, executing);
        let declares = match kind {
            S::End(Closes::Unit) | S::Data(_) | S::Format(_) | S::Procedure(_) | S::Unknown(_) => false,
            S::Include => !executing,
            _ => !acts,
        };
        let inner = self.scope();
        if declares {
            self.checker.symbols[inner].declarations_at = index + 1;
        }
        // An ASSOCIATE or SELECT statement is checked in its own scope, before that has any names.
        if matches!(kind, S::Associate(_) | S::Select(..)) { inner } else { scope }
    }

    fn construct(&mut self, index: usize, statement: &'s S, executing: bool) {
        let scope = self.scope();
        match statement {
            S::End(closes) => {
                let ends = |frame: &Frame| frame.closes == *closes || frame.closes == Closes::Unit;
                let at = self.frames.iter().rposition(ends).filter(|&at| self.frames[at].closes == *closes);
                let has_frame = !matches!(closes, Closes::If | Closes::Do);
                while has_frame && at.is_some_and(|at| self.frames.len() > at) {
                    self.close();
                }
            }
            S::Block => self.open(Closes::Block, ScopeKind::Block, index + 1),
            S::Associate(_) => self.open(Closes::Associate, ScopeKind::Construct, index + 1),
            S::Select(..) => self.open(Closes::Select, ScopeKind::Construct, index + 1),
            S::Interface(name) => {
                let generic = name.as_ref().map(|name| self.generic(name));
                let text = self.checker.source.slice(self.checker.source.statements[index].span);
                let plain =
                    if text[0].eq_ignore_ascii_case(&b'a') { Holds::Abstract } else { Holds::Nothing };
                self.push(Closes::Interface, scope, generic.map_or(plain, Holds::Generic));
            }
            S::Enum => self.push(Closes::Enum, scope, Holds::Enumerator(Some(0))),
            S::TypeDefinition(attributes, name) => self.open_type(attributes, name),
            S::Procedure(header) => self.procedure(header, self.checker.symbols.unit(scope)),
            S::ModuleProcedure(names) => names.iter().for_each(|name| self.add_specific(name)),
            S::Procedures(list) if self.inside(Closes::Interface) => {
                list.entities.iter().for_each(|entity| self.add_specific(&entity.name));
            }
            S::Use(used) => self.use_module(used),
            S::Import(_) => self.checker.symbols[scope].host = self.checker.symbols[scope].parent,
            S::Unknown(unparsed) => match unparsed.opens {
                Some(closes @ (Closes::Associate | Closes::Select)) => {
                    self.open(closes, ScopeKind::Construct, index + 1);
                    self.lose_sight();
                }
                None if !executing => self.lose_sight(),
                _ => {}
            },
            S::Include if !executing => self.lose_sight(),
            other => {
                self.specification(other);
                self.claim_assigned(other);
            }
        }
    }

    /// After a statement that may declare anything, no name has its type by the IMPLICIT rules.
    fn lose_sight(&mut self) {
        let scope = self.scope();
        let rules = self.checker.symbols.implicit_rules(scope);
        let rules = rules.map(|rule| rule.map(|ty| if ty.is_interval() { ty } else { Type::Unknown }));
        self.checker.symbols[scope].implicit = Some(rules.into());
        self.checker.symbols[scope].unseen = true;
    }

    fn open_unit(&mut self, index: usize, statement: &'s Statement) {
        let kind = match &statement.kind {
            S::Unit(UnitKind::Module, _) => ScopeKind::Module,
            S::Unit(..) => ScopeKind::Program,
            S::Submodule { .. } => ScopeKind::Submodule,
            _ if self.inside(Closes::Interface) => ScopeKind::InterfaceBody,
            _ => ScopeKind::Procedure,
        };
        if let S::Procedure(header) = &statement.kind {
            self.add_specific(&header.name);
        }
        let outer = self.scope();
        self.open(Closes::Unit, kind, index + 1);
        let scope = self.scope();
        self.checker.symbols[scope].private_by_default =
            kind == ScopeKind::Module && self.checker.options.module_private;
        if let Some(name) = summary::defined_by(&statement.kind) {
            self.checker.symbols.modules.insert(name.clone(), None);
            self.hold(Holds::Module(name));
        }
        if matches!(kind, ScopeKind::InterfaceBody | ScopeKind::Submodule) {
            self.checker.symbols[scope].implicit = self.checker.symbols[self.file].implicit.clone();
        }
        match &statement.kind {
            S::Procedure(header) => {
                if kind == ScopeKind::InterfaceBody && !header.prefixes.contains(&Prefix::Module) {
                    self.checker.symbols[scope].host = Some(self.file);
                }
                self.procedure(header, scope);
            }
            S::Submodule { ancestor, .. } => {
                let parent =
                    summary::needed_by(&statement.kind).and_then(|name| self.module(&name, ancestor.span));
                self.checker.symbols[scope].host = parent.or(Some(self.file));
                self.checker.symbols[scope].unseen = parent.is_none();
            }
            S::ModuleProcedure(names) => self.separate_body(outer, &names[0]),
            S::Unknown(_) => self.lose_sight(),
            _ => {}
        }
    }
}
