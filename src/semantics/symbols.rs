//! Scopes and what their names mean, for a file and every module that it uses.

use std::cell::OnceCell;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::constant::Constant;
use super::exports::Exports;
pub use super::ids::{ProcedureId, ScopeId, SymbolId, TypeId};
use super::tree::Node;
use super::types::{Rank, Type};
use crate::options::Dialect;
use crate::source::Span;

macro_rules! arenas {
    ($($field:ident[$id:ident] -> $item:ident, $add:ident;)*) => {
        #[derive(Default)]
        pub struct Symbols {
            $($field: Vec<$item>,)*
            /// By name; a submodule is `ancestor@name`. `None` while the module is being read.
            pub(super) modules: FxHashMap<SmolStr, Option<ScopeId>>,
            /// The number of each name that some module gives.
            numbers: FxHashMap<SmolStr, u32>,
            /// The file's own external procedures.
            pub(super) externals: FxHashMap<SmolStr, ProcedureId>,
            /// The generic names of the operators that the program defines anywhere.
            pub(super) operators: FxHashSet<SmolStr>,
            /// Some module comes from another file, which the compiler may have read otherwise.
            pub(super) has_foreign: bool,
            /// The names of the procedures that are called without an interface.
            pub(super) called: FxHashSet<SmolStr>,
            /// For each USE of a module that comes with the language, by the place of its name: the compiled name.
            pub(super) built_in_uses: FxHashMap<Span, &'static str>,
            /// The components RE and IM that have been made so far, by their name, type and attributes.
            parts: FxHashMap<(SmolStr, Type, u32), SymbolId>,
            pub(super) dialect: Dialect,
        }
        $(
            impl Index<$id> for Symbols {
                type Output = $item;
                fn index(&self, id: $id) -> &$item {
                    &self.$field[id.0 as usize]
                }
            }

            impl IndexMut<$id> for Symbols {
                fn index_mut(&mut self, id: $id) -> &mut $item {
                    &mut self.$field[id.0 as usize]
                }
            }

            impl Symbols {
                pub(super) fn $add(&mut self, item: $item) -> $id {
                    self.$field.push(item);
                    $id(self.$field.len() as u32 - 1)
                }

                pub fn $field(&self) -> impl Iterator<Item = ($id, &$item)> {
                    (0..).map($id).zip(&self.$field)
                }
            }
        )*
    };
}

arenas! {
    scopes[ScopeId] -> Scope, add_scope;
    symbols[SymbolId] -> Symbol, add_symbol;
    procedures[ProcedureId] -> Procedure, add_procedure;
    types[TypeId] -> Derived, add_type;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScopeKind {
    /// Around the program units.
    #[default]
    File,
    /// A main program or BLOCK DATA.
    Program,
    Module,
    Submodule,
    Procedure,
    InterfaceBody,
    Block,
    /// ASSOCIATE or SELECT.
    Construct,
    /// The components and bindings of a derived type.
    Components,
}

/// One name may stand for several generics, and for a type or procedure beside them.
pub type Names = FxHashMap<SmolStr, Vec<SymbolId>>;

/// A lookup tries so many modules in turn. More are merged first.
const UNMERGED: usize = 8;

#[derive(Default)]
pub struct Uses {
    /// Those without ONLY.
    modules: Vec<ScopeId>,
    /// The names of each module that any USE of it renames, which takes them away from all.
    renamed: FxHashMap<ScopeId, Vec<u32>>,
    given: OnceCell<Vec<Exports<SymbolId>>>,
}

#[derive(Default)]
pub struct Scope {
    pub kind: ScopeKind,
    /// The scope whose text holds this one.
    pub parent: Option<ScopeId>,
    /// The scope whose names this one sees.
    pub host: Option<ScopeId>,
    /// Declared here, or named in a USE statement.
    pub names: Names,
    pub(super) uses: Uses,
    /// For a module: what a USE of it gives.
    pub(super) exports: Exports<SymbolId>,
    pub access: FxHashMap<SmolStr, bool>,
    pub private_by_default: bool,
    /// The type of each initial letter, if it differs from the host's; `None` under IMPLICIT NONE.
    pub implicit: Option<Box<[Option<Type>; 26]>>,
    /// Names may come from a module or an included file that cannot be seen.
    pub unseen: bool,
    /// For a module: the compiler itself supplies it, or wrote what was read of it.
    pub is_certain: bool,
    /// For a module: it comes with the language.
    pub is_built_in: bool,
    /// The rules of Kearfott's modules hold.
    pub kearfott: bool,
    pub procedure: Option<ProcedureId>,
    /// The name that SELECT TYPE or SELECT RANK narrows, with its own type and rank.
    pub selected: Option<(SymbolId, Type, Rank)>,
    /// What a directive among the declarations says.
    pub sharpen: Option<bool>,
    /// For a scope of the file being translated: the statements before which a USE may be put,
    /// and before which the declarations end.
    pub uses_at: usize,
    pub declarations_at: usize,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Attributes: u32 {
        const ALLOCATABLE = 1;
        const POINTER = 1 << 1;
        const TARGET = 1 << 2;
        const PARAMETER = 1 << 3;
        const DUMMY = 1 << 4;
        const OPTIONAL = 1 << 5;
        /// INTENT(IN) or VALUE: the actual argument stays as it is.
        const READ_ONLY = 1 << 6;
        const EXTERNAL = 1 << 7;
        const VOLATILE = 1 << 8;
        const POLYMORPHIC = 1 << 9;
        const ASSUMED_SIZE = 1 << 10;
        /// Its storage has another name too, of any type: EQUIVALENCE or a Cray pointer.
        const ALIASED = 1 << 11;
        const COMMON = 1 << 12;
        /// BIND(C) applies to it, so an interval has the interoperable twin of its type.
        const INTEROPERABLE = 1 << 13;
        const PRIVATE = 1 << 14;
        const RESULT = 1 << 15;
        const NO_PASS = 1 << 16;
        /// No statement declares it.
        const IMPLIED = 1 << 17;
        const COARRAY = 1 << 18;
        /// An associate name.
        const ASSOCIATED = 1 << 19;
        const CONTIGUOUS = 1 << 20;
        /// Its declaration gives no lower bound, or 1.
        const FROM_ONE = 1 << 21;
        /// An array with a `:` for its upper bounds: of assumed or deferred shape.
        const OPEN_SHAPE = 1 << 22;
        const INITIALIZED = 1 << 23;
        /// An associate name for an array whose elements may lie between other data.
        const INTERLEAVED = 1 << 24;
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Meaning {
    /// A variable or constant; or a function, if it is a scalar with arguments.
    #[default]
    Data,
    Procedure(ProcedureId),
    /// A procedure or binding with the interface of that name, and the dummy that PASS names.
    Like(SmolStr, Option<SmolStr>),
    /// The names of its specific procedures or bindings.
    Generic(Vec<SmolStr>),
    Type(TypeId),
    Namelist(Vec<SmolStr>),
    StatementFunction(Vec<SymbolId>),
    Intrinsic,
    /// A name of Kearfott's modules.
    Kearfott,
    /// From a module that cannot be seen.
    Unseen,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: SmolStr,
    pub scope: ScopeId,
    /// Where the file being translated first names it.
    pub declared: Option<Span>,
    pub meaning: Meaning,
    /// `None`: by the IMPLICIT rules. See [`Symbols::type_of`].
    pub declared_type: Option<Type>,
    pub rank: Rank,
    /// The bounds of each dimension, if they are constant.
    pub bounds: Option<Vec<(i64, i64)>>,
    pub attributes: Attributes,
    /// The value of a named constant, or a component's default.
    pub value: Option<Rc<Constant>>,
    /// That of a REAL, a COMPLEX or a string, for the linter. Its spans are of the file that declares it.
    pub initializer: Option<Rc<Node>>,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: SmolStr,
    pub scope: ScopeId,
    /// `None` for an alternate return.
    pub dummies: Vec<Option<SymbolId>>,
    pub result: Option<SymbolId>,
    pub elemental: bool,
    pub pure: bool,
    /// Its name under BIND(C).
    pub label: Option<SmolStr>,
    /// It is an interface body for an external procedure.
    pub is_external_interface: bool,
}

#[derive(Clone, Debug)]
pub struct Derived {
    pub name: SmolStr,
    pub members: ScopeId,
    /// `Unknown` if the type that it extends cannot be seen.
    pub parent: Option<Type>,
    /// In order, the parent's first.
    pub components: Vec<SymbolId>,
    /// Some component is an interval, or holds one.
    pub holds_intervals: bool,
    /// The components that its storage holds, at all levels.
    pub parts: usize,
    /// It is BIND(C).
    pub interoperable: bool,
}

impl Symbol {
    pub fn has(&self, attributes: Attributes) -> bool {
        self.attributes.intersects(attributes)
    }

    pub fn is_generic(&self) -> bool {
        matches!(self.meaning, Meaning::Generic(_))
    }
}

impl Symbols {
    /// Makes a symbol, and enters it in its scope.
    pub(super) fn enter(&mut self, scope: ScopeId, name: &SmolStr, declared: Option<Span>) -> SymbolId {
        let id = self.add_symbol(Symbol {
            name: name.clone(),
            scope,
            declared,
            meaning: Meaning::Data,
            declared_type: None,
            rank: Some(0),
            bounds: None,
            attributes: Attributes::empty(),
            value: None,
            initializer: None,
        });
        self[scope].names.entry(name.clone()).or_default().push(id);
        id
    }

    /// RE or IM as a component, so that all that holds for components holds for them.
    pub(super) fn complex_part(&mut self, name: &SmolStr, ty: Type, is_twin: bool) -> SymbolId {
        let attributes = if is_twin { Attributes::INTEROPERABLE } else { Attributes::empty() };
        let key = (name.clone(), ty, attributes.bits());
        if let Some(&id) = self.parts.get(&key) {
            return id;
        }
        let scope = self.add_scope(Scope { kind: ScopeKind::Components, ..Scope::default() });
        let id = self.enter(scope, name, None);
        (self[id].declared_type, self[id].attributes) = (Some(ty), attributes);
        self.parts.insert(key, id);
        id
    }

    /// `scope` and the scopes whose names it sees, innermost first.
    pub fn hosts(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        // Components are no names of the scope that their declarations stand in.
        let first = if self[scope].kind == ScopeKind::Components { self[scope].host } else { Some(scope) };
        std::iter::successors(first, |&scope| self[scope].host)
    }

    /// `scope` and the scopes whose text holds it, innermost first.
    pub fn parents(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    /// The program unit or procedure that holds `scope`.
    pub fn unit(&self, scope: ScopeId) -> ScopeId {
        let is_inner = |id: ScopeId| {
            matches!(self[id].kind, ScopeKind::Block | ScopeKind::Construct | ScopeKind::Components)
        };
        self.parents(scope).find(|&id| !is_inner(id)).unwrap_or(scope)
    }

    /// Whether a name of the user's hides the intrinsic procedure of that name.
    pub fn may_hide(&self, scope: ScopeId, name: &str) -> bool {
        let is_users = |id: SymbolId| !matches!(self[id].meaning, Meaning::Intrinsic | Meaning::Kearfott);
        self.find(scope, name).is_some_and(is_users)
            || self.called.contains(name)
            || self.externals.contains_key(name)
            || self.modules.contains_key(name)
    }

    pub fn module(&self, name: &str) -> Option<ScopeId> {
        *self.modules.get(name)?
    }

    pub fn external(&self, name: &str) -> Option<ProcedureId> {
        self.externals.get(name).copied()
    }

    /// The name of the module, procedure or type that has this scope.
    pub fn name_of(&self, scope: ScopeId) -> Option<&SmolStr> {
        match self[scope].kind {
            ScopeKind::Module | ScopeKind::Submodule => {
                self.modules.iter().find(|(_, own)| **own == Some(scope)).map(|(name, _)| name)
            }
            ScopeKind::Components => self.types.iter().find(|ty| ty.members == scope).map(|ty| &ty.name),
            _ => self[scope].procedure.map(|id| &self[id].name),
        }
    }

    /// Whether only PURE procedures may be called here.
    pub fn is_pure(&self, scope: ScopeId) -> bool {
        self[self.unit(scope)].procedure.is_some_and(|id| self[id].pure)
    }

    /// The symbols of that name in `scope` itself, declared or used.
    pub fn find_in(&self, scope: ScopeId, name: &str) -> impl Iterator<Item = SymbolId> {
        let given = self.given(scope);
        let number = if given.is_empty() { None } else { self.numbers.get(name).copied() };
        let used = given.iter().filter_map(move |exports| exports.get(number?));
        self[scope].names.get(name).map(Vec::as_slice).into_iter().chain(used).flatten().copied()
    }

    /// What a USE of the module gives by that name.
    pub(super) fn exported(&self, module: ScopeId, name: &str) -> Option<&[SymbolId]> {
        self[module].exports.get(*self.numbers.get(name)?)
    }

    /// Notes a USE statement, and the module's own names of what it renames.
    pub(super) fn add_use(&mut self, scope: ScopeId, module: ScopeId, only: bool, renamed: &[&SmolStr]) {
        let renamed = Vec::from_iter(renamed.iter().filter_map(|&name| self.numbers.get(name).copied()));
        let uses = &mut self[scope].uses;
        uses.modules.extend((!only).then_some(module));
        if !renamed.is_empty() {
            uses.renamed.entry(module).or_default().extend(renamed);
        }
        uses.given.take();
    }

    /// What the USE statements without ONLY bring into `scope`.
    fn given(&self, scope: ScopeId) -> &[Exports<SymbolId>] {
        let Uses { modules, renamed, given } = &self[scope].uses;
        given.get_or_init(|| {
            let mut seen = FxHashSet::default();
            let each = modules.iter().filter(|&module| seen.insert(module)).map(|module| {
                let gone = renamed.get(module).into_iter().flatten();
                gone.fold(self[*module].exports.clone(), |kept, &number| kept.without(number))
            });
            if modules.len() <= UNMERGED {
                each.collect()
            } else {
                each.reduce(|all, next| all.union(&next)).into_iter().collect()
            }
        })
    }

    /// Settles what a module gives, once all of it has been read.
    pub(super) fn export(&mut self, scope: ScopeId) {
        let mut numbers = std::mem::take(&mut self.numbers);
        let (module, given) = (&self[scope], self.given(scope));
        let mut used = given.iter().fold(Exports::default(), |all, next| all.union(next));
        let listed = module.access.iter().filter(|&(_, &is_public)| is_public == module.private_by_default);
        let listed = listed.filter_map(|(name, _)| numbers.get(name).copied());
        used = if module.private_by_default {
            let each =
                listed.filter_map(|number| Some(Exports::of(number, used.get(number)?.iter().copied())));
            each.fold(Exports::default(), |all, next| all.union(&next))
        } else {
            listed.fold(used, |kept, number| kept.without(number))
        };
        let mut own = Exports::default();
        for (name, ids) in &module.names {
            // A name that only an initializer mentions is an implied DO's variable, or some other module's.
            let is_declared = !self[ids[0]].has(Attributes::IMPLIED);
            if is_declared && module.access.get(name).copied().unwrap_or(!module.private_by_default) {
                let next = numbers.len() as u32;
                own = own
                    .union(&Exports::of(*numbers.entry(name.clone()).or_insert(next), ids.iter().copied()));
            }
        }
        self[scope].exports = own.union(&used);
        self.numbers = numbers;
    }

    /// Every symbol of that name, innermost first.
    pub fn find_all(&self, scope: ScopeId, name: &str) -> impl Iterator<Item = SymbolId> {
        self.hosts(scope).flat_map(move |scope| self.find_in(scope, name))
    }

    /// A name of Kearfott's modules yields to any other.
    pub fn find(&self, scope: ScopeId, name: &str) -> Option<SymbolId> {
        let first = self.find_all(scope, name).next()?;
        let is_own = |id: &SymbolId| self[*id].meaning != Meaning::Kearfott;
        Some(first).filter(is_own).or_else(|| self.find_all(scope, name).find(is_own)).or(Some(first))
    }

    /// The innermost symbol of that name that is not a generic.
    pub fn find_specific(&self, scope: ScopeId, name: &str) -> Option<SymbolId> {
        self.find_all(scope, name).find(|&id| !self[id].is_generic())
    }

    /// The components and bindings of that name, the type's own before those that it inherits.
    pub fn members(&self, ty: TypeId, name: &str) -> impl Iterator<Item = SymbolId> {
        self.lineage(ty).filter_map(move |ty| self[self[ty].members].names.get(name)).flatten().copied()
    }

    pub fn member(&self, ty: TypeId, name: &str) -> Option<SymbolId> {
        self.members(ty, name).next()
    }

    /// A type and those that it extends.
    pub fn lineage(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |&ty| match self[ty].parent {
            Some(Type::Derived(parent)) => Some(parent),
            _ => None,
        })
    }

    /// The innermost scope around `scope` that has names which cannot be seen.
    pub fn unseen_in(&self, scope: ScopeId) -> Option<ScopeId> {
        self.hosts(scope).find(|&scope| self[scope].unseen)
    }

    /// Whether it lies in a module that comes with the language.
    pub fn is_built_in(&self, scope: ScopeId) -> bool {
        self.parents(scope).any(|scope| self[scope].is_built_in)
    }

    pub fn is_kearfott(&self, scope: ScopeId) -> bool {
        self.hosts(scope).any(|scope| self[scope].kearfott)
    }

    pub fn implicit_rules(&self, scope: ScopeId) -> [Option<Type>; 26] {
        self.hosts(scope).find_map(|scope| self[scope].implicit.as_deref().copied()).unwrap_or_default()
    }

    /// `None` under IMPLICIT NONE.
    pub fn implicit_type(&self, scope: ScopeId, name: &str) -> Option<Type> {
        let letter = usize::from(name.bytes().next()?.checked_sub(b'a')?);
        *self.hosts(scope).find_map(|scope| self[scope].implicit.as_deref())?.get(letter)?
    }

    pub fn type_of(&self, id: SymbolId) -> Type {
        let symbol = &self[id];
        symbol
            .declared_type
            .or_else(|| self.implicit_type(symbol.scope, &symbol.name))
            .unwrap_or(Type::Unknown)
    }

    /// Whether the symbol is an interval of the interoperable type.
    pub fn is_twin(&self, id: SymbolId) -> bool {
        self[id].has(Attributes::INTEROPERABLE) && self.type_of(id).is_interval()
    }

    pub fn holds_intervals(&self, ty: Type) -> bool {
        match ty {
            Type::Derived(id) => self[id].holds_intervals,
            _ => ty.is_interval(),
        }
    }

    /// The explicit interface of a procedure, procedure pointer or binding.
    pub fn interface(&self, mut id: SymbolId) -> Option<ProcedureId> {
        // Bounded, since a faulty program can declare two procedures like each other.
        for _ in 0..16 {
            match &self[id].meaning {
                Meaning::Procedure(procedure) => return Some(*procedure),
                Meaning::Like(name, _) => id = self.find_procedure(self[id].scope, name)?,
                _ => break,
            }
        }
        None
    }

    /// As `find_specific`, but passing over the result variable inside a function.
    pub fn find_procedure(&self, scope: ScopeId, name: &str) -> Option<SymbolId> {
        self.find_all(scope, name).find(|&id| !self[id].is_generic() && !self[id].has(Attributes::RESULT))
    }

    /// The variables of a NAMELIST group, by their names in it.
    pub fn namelist(&self, id: SymbolId) -> Option<Vec<(SmolStr, Option<SymbolId>)>> {
        let Meaning::Namelist(names) = &self[id].meaning else { return None };
        Some(names.iter().map(|name| (name.clone(), self.find(self[id].scope, name))).collect())
    }

    /// The type as a program would write it.
    pub fn spell(&self, ty: Type) -> String {
        let word = match ty {
            Type::Integer(_) => "INTEGER",
            Type::Real(_) => "REAL",
            Type::Complex(_) => "COMPLEX",
            Type::Logical(_) => "LOGICAL",
            Type::Character => "CHARACTER",
            Type::Interval(_) => "INTERVAL",
            Type::ComplexInterval(_) => "COMPLEX INTERVAL",
            Type::Derived(id) => return format!("TYPE({})", self[id].name),
            Type::Any => "CLASS(*)",
            Type::Valueless => "a procedure",
            Type::Unknown | Type::Faulty => "of an unknown type",
        };
        word.into()
    }
}

impl Scope {
    /// Whether this stands in for a module of Kearfott's, which the compiler will not find.
    pub fn is_stand_in(&self) -> bool {
        self.kearfott && self.kind == ScopeKind::File
    }
}
