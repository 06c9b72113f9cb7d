//! The names that generated code uses, and the declarations that it needs.

use std::collections::{BTreeMap, BTreeSet};

use fortival_runtime::Interval;
use fortival_runtime::fortran::{CORE, INTRINSICS, module_of};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::Lowerer;
use crate::emit::{Action, Code, forms};
use crate::semantics::symbols::{Meaning, ScopeId, ScopeKind, Symbol, Symbols};
use crate::source::{Source, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::StatementKind as S;

/// What the runtime's names begin with.
const PREFIX: &str = "fv_";

pub struct Imports {
    /// What generated names begin with. No name of the user's does.
    pub prefix: SmolStr,
    /// For each scope that gets USE statements: the runtime's names without their prefix, and the local names.
    used: FxHashMap<ScopeId, FxHashMap<SmolStr, SmolStr>>,
    /// What goes after a scope's own declarations.
    pub declarations: BTreeMap<ScopeId, Vec<Action>>,
    /// The literals that have a name.
    pub literals: FxHashMap<SmolStr, Interval>,
    /// The OpenMP reductions declared so far.
    pub reductions: FxHashMap<(ScopeId, SmolStr), Code>,
    /// Every label in the file.
    pub labels: FxHashSet<u32>,
    /// The intrinsics that are names of constructs or program units, which have no symbols.
    taken: FxHashSet<&'static str>,
}

impl Imports {
    pub fn new(source: &Source, syntax: &Syntax, symbols: &Symbols) -> Self {
        // The text has the names of units and constructs too, and the scopes those of modules.
        let digits = |rest: &[u8]| {
            let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            (rest.get(length) == Some(&b'_')).then(|| rest[..length].to_vec())
        };
        let after_fv = memchr::memchr2_iter(b'v', b'V', &source.text)
            .filter(|&at| at > 0 && source.text[at - 1].eq_ignore_ascii_case(&b'f'));
        let names = symbols
            .scopes()
            .flat_map(|(_, scope)| scope.names.keys())
            .filter_map(|name| name.strip_prefix("fv"));
        let taken: FxHashSet<_> = after_fv
            .map(|at| &source.text[at + 1..])
            .chain(names.map(str::as_bytes))
            .filter_map(digits)
            .collect();
        let mut numbers = std::iter::once(String::new()).chain((1..).map(|number: u32| number.to_string()));
        let number = numbers.find(|number| !taken.contains(number.as_bytes())).unwrap_or_default();
        Self {
            prefix: format_smolstr!("fv{number}_"),
            used: FxHashMap::default(),
            declarations: BTreeMap::new(),
            literals: FxHashMap::default(),
            reductions: FxHashMap::default(),
            labels: source.statements.iter().filter_map(|statement| statement.label).collect(),
            taken: names_without_symbols(source, syntax),
        }
    }

    /// Those that use the runtime.
    pub fn scopes(&self) -> impl Iterator<Item = ScopeId> {
        self.used.keys().copied()
    }
}

fn names_without_symbols(source: &Source, syntax: &Syntax) -> FxHashSet<&'static str> {
    let name = |(written, parsed): (&crate::source::Statement, &crate::syntax::ast::Statement)| {
        let span = match &parsed.kind {
            S::Unit(_, Some(name)) | S::Submodule { name, .. } => name.span,
            S::Use(used) => used.module.span,
            _ if written.span.start < parsed.span.start => Span::new(written.span.start, parsed.span.start),
            // Its span includes any name.
            S::Unknown(unparsed) if unparsed.opens.is_some() => written.span,
            _ => return None,
        };
        let letters = source.letters(span).take_while(|&byte| byte != b':');
        INTRINSICS.into_iter().find(|name| name.bytes().eq(letters.clone()))
    };
    source.statements.iter().zip(&syntax.statements).filter_map(name).collect()
}

impl Lowerer<'_> {
    /// The runtime's `fv_<name>`, made visible to the current statement.
    pub(super) fn runtime(&mut self, name: &str) -> Code {
        let holder = self.holder(self.scope);
        if let Some(local) = self.imports.used.get(&holder).and_then(|names| names.get(name)) {
            return Code::Word(local.clone());
        }
        let local = self.name_in(holder, name);
        self.imports.used.entry(holder).or_default().insert(name.into(), local.clone());
        Code::Word(local)
    }

    /// The scope that imports and declares for `scope`.
    pub(super) fn holder(&self, scope: ScopeId) -> ScopeId {
        let symbols = &self.model.symbols;
        let is_closed = |&scope: &ScopeId| {
            symbols[scope].kind == ScopeKind::InterfaceBody
                || symbols[scope].parent.is_none_or(|parent| symbols[parent].kind == ScopeKind::File)
        };
        symbols.parents(scope).find(is_closed).unwrap_or(scope)
    }

    pub(super) fn name_in(&self, holder: ScopeId, name: &str) -> SmolStr {
        let symbols = &self.model.symbols;
        // gfortran refuses a USE in a submodule of a name that an ancestor has used.
        match symbols.hosts(holder).filter(|&scope| symbols[scope].kind == ScopeKind::Submodule).count() {
            0 => format_smolstr!("{}{name}", self.imports.prefix),
            depth => format_smolstr!("{}s{depth}_{name}", self.imports.prefix),
        }
    }

    /// One of Fortran's own functions, under another name if the user's hides it.
    /// gfortran's -Wall warns of that name, so what is only for speed does without.
    pub(super) fn intrinsic(&mut self, name: &'static str) -> Code {
        debug_assert!(INTRINSICS.contains(&name));
        if self.is_intrinsic(name) { Code::word(name) } else { self.runtime(name) }
    }

    pub(super) fn is_intrinsic(&self, name: &str) -> bool {
        !self.imports.taken.contains(name) && !self.model.symbols.may_hide(self.scope, name)
    }

    /// A name for something that generated code declares. `stem` must be none of the runtime's.
    pub(super) fn local(&self, stem: &str) -> Code {
        Code::Word(format_smolstr!("{}{stem}", self.imports.prefix))
    }

    /// Adds the USE statements and declarations that the edits need.
    pub(super) fn declare(&mut self) {
        if self.out.edits.is_empty() && !self.options.raises_standard {
            return;
        }
        let model = self.model;
        for group in model.orphans.chunk_by(|a, b| a.0 == b.0) {
            self.scope = group[0].0;
            let sizes = group
                .iter()
                .map(|(_, name)| self.intrinsic("storage_size").apply([Code::name(name)]))
                .collect();
            let mention = forms::mention(self.local("constants"), sizes);
            self.imports.declarations.entry(self.scope).or_default().extend(mention);
        }
        let literals = self.declare_literals();
        let mut hidden = self.confirm();
        literals.into_iter().for_each(|(scope, names)| hidden.entry(scope).or_default().extend(names));
        for (scope, names) in std::mem::take(&mut self.imports.used).into_iter().collect::<BTreeMap<_, _>>() {
            let mut by_module: BTreeMap<&str, BTreeSet<(SmolStr, SmolStr)>> = BTreeMap::new();
            for (name, local) in names {
                let is_intrinsic = INTRINSICS.contains(&name.as_str());
                let original = if is_intrinsic { name } else { format_smolstr!("{PREFIX}{name}") };
                by_module.entry(module_of(&original).unwrap_or(CORE)).or_default().insert((local, original));
            }
            hidden
                .entry(scope)
                .or_default()
                .extend(by_module.values().flatten().map(|(local, _)| Code::name(local)));
            let entry = |(local, original): (SmolStr, SmolStr)| {
                (Code::name(&local), (local != original).then_some(Code::Word(original)))
            };
            let uses = by_module
                .into_iter()
                .map(|(module, names)| forms::use_only(module, names.into_iter().map(entry)));
            self.insert_at(self.model.symbols[scope].uses_at, uses.collect());
        }
        let mut declarations = std::mem::take(&mut self.imports.declarations);
        for group in self.model.assumed_intrinsics.chunk_by(|a, b| a.0 == b.0) {
            let names: Vec<_> = group.iter().map(|(_, name)| Code::name(name)).collect();
            hidden.entry(group[0].0).or_default().extend(names.clone());
            declarations.entry(group[0].0).or_default().push(forms::intrinsic(names));
        }
        for (scope, name) in self.functions_that_hide_intervals() {
            let generic = self.local(&format!("own{}", declarations.entry(scope).or_default().len()));
            declarations.entry(scope).or_default().extend(forms::generic(generic, Code::name(&name)));
        }
        for group in model.older_procedures.chunk_by(|a, b| a.0 == b.0) {
            let names = group.iter().map(|(_, name)| Code::name(name)).collect();
            declarations.entry(group[0].0).or_default().push(forms::external(names));
        }
        for (scope, names) in hidden {
            let module = &self.model.symbols[scope];
            if module.kind == ScopeKind::Module && (!module.private_by_default || self.options.module_private)
            {
                // A statement has a limit of continuation lines.
                let statements = names.chunks(64).map(|some| forms::private(some.to_vec()));
                declarations.entry(scope).or_default().extend(statements);
            }
        }
        for (scope, actions) in declarations {
            self.insert_at(self.model.symbols[scope].declarations_at, actions);
        }
    }

    /// The internal functions named like an interval of their host's host, each with its host. Unless
    /// that mentions the function among its declarations, gfortran takes a reference for the interval.
    fn functions_that_hide_intervals(&self) -> Vec<(ScopeId, SmolStr)> {
        let symbols = &self.model.symbols;
        let hides = |(_, symbol): (_, &Symbol)| {
            let Meaning::Procedure(function) = symbol.meaning else { return None };
            let (host, own) = (&symbols[symbol.scope], &symbols[symbols[function].scope]);
            let is_internal = own.kind == ScopeKind::Procedure
                && host.kind == ScopeKind::Procedure
                && own.parent == Some(symbol.scope);
            symbol.declared.and(symbols[function].result).filter(|_| is_internal)?;
            let hidden = symbols.find(host.host?, &symbol.name)?;
            let value = symbols.interface(hidden).and_then(|hidden| symbols[hidden].result).unwrap_or(hidden);
            symbols.type_of(value).is_interval().then(|| (symbol.scope, symbol.name.clone()))
        };
        symbols.symbols().filter_map(hides).collect()
    }

    /// Puts declarations before the statement `index`, and before the comments that lead up to it.
    fn insert_at(&mut self, index: usize, actions: Vec<Action>) {
        match index.checked_sub(1) {
            Some(previous) => self.out.edits.insert_after(previous, actions),
            None => self.out.edits.insert_first(actions),
        }
    }
}
