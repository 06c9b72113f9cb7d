//! Derived type definitions.

use super::{Declarer, Frame, Holds};
use crate::semantics::symbols::{Attributes, Derived, Meaning, Scope, ScopeId, ScopeKind, SymbolId, TypeId};
use crate::semantics::types::Type;
use crate::syntax::ast::{Arg, Attribute, AttributeKind as A, BaseType, Closes, Declaration, Expr, Name};

impl Declarer<'_, '_> {
    /// The symbol and type of that name in `scope`, made now unless a component named it earlier.
    fn derived(&mut self, scope: ScopeId, name: &Name) -> (SymbolId, TypeId) {
        let symbol = self.local_in(scope, name);
        let symbols = &mut *self.checker.symbols;
        if let Meaning::Type(id) = symbols[symbol].meaning {
            return (symbol, id);
        }
        let members =
            Scope { kind: ScopeKind::Components, parent: Some(scope), host: Some(scope), ..Scope::default() };
        let members = symbols.add_scope(members);
        let id = symbols.add_type(Derived {
            name: name.text.clone(),
            members,
            parent: None,
            components: Vec::new(),
            holds_intervals: false,
            parts: 0,
            interoperable: false,
        });
        symbols[symbol].meaning = Meaning::Type(id);
        (symbol, id)
    }

    /// A pointer component may have a type that is defined further down.
    pub(super) fn foresee_type(&mut self, declaration: &Declaration) {
        let (scope, spec) = (self.scope(), &declaration.type_spec);
        if self.inside(Closes::Type)
            && declaration
                .attributes
                .iter()
                .any(|attribute| matches!(attribute.kind, A::Pointer | A::Allocatable))
            && matches!(spec.base, BaseType::Type | BaseType::Class)
            && let Some(name) = spec.selector.first().and_then(Arg::expr).and_then(Expr::name)
            && self.checker.type_named(name).is_none()
            && self.checker.type_of_spec(spec) == Type::Unknown
        {
            let outer = self.checker.symbols[scope].parent.unwrap_or(scope);
            self.derived(outer, &Name { text: name.clone(), span: spec.span });
        }
    }

    pub(super) fn open_type(&mut self, attributes: &[Attribute], name: &Name) {
        let extends = attributes.iter().find(|attribute| attribute.kind == A::Extends);
        let parent_name = extends.and_then(|extends| extends.args.first()?.expr()?.name());
        let parent = parent_name.map(|name| self.checker.type_named(name).unwrap_or(Type::Unknown));
        let (symbol, id) = self.derived(self.scope(), name);
        attributes.iter().for_each(|attribute| self.apply(symbol, attribute));
        let symbols = &mut *self.checker.symbols;
        let members = symbols[id].members;
        symbols[id].parent = match parent {
            Some(Type::Derived(parent)) if symbols.lineage(parent).all(|ancestor| ancestor != id) => {
                symbols[id].components = symbols[parent].components.clone();
                Some(Type::Derived(parent))
            }
            other => other.map(|_| Type::Unknown),
        };
        if let Some(name) = parent_name {
            let component = symbols.enter(members, name, None);
            symbols[component].declared_type = symbols[id].parent;
        }
        symbols[id].interoperable = symbols[symbol].has(Attributes::INTEROPERABLE);
        self.push(Closes::Type, members, Holds::Type(id));
    }

    /// Does nothing outside a type definition.
    pub(super) fn add_component(&mut self, component: SymbolId) {
        let Some(&Frame { holds: Holds::Type(id), .. }) = self.frames.last() else { return };
        let symbols = &mut *self.checker.symbols;
        let (members, interoperable) = (symbols[id].members, symbols[id].interoperable);
        let public = symbols[members].access.get(&symbols[component].name).copied();
        let private = !public.unwrap_or(!symbols[members].private_by_default);
        symbols[component].attributes.set(Attributes::PRIVATE, private);
        symbols[component].attributes.set(Attributes::INTEROPERABLE, interoperable);
        symbols[id].components.push(component);
    }

    pub(super) fn finish_type(&mut self, id: TypeId) {
        let symbols = &mut *self.checker.symbols;
        let holds = |&component: &SymbolId| {
            !symbols[component].has(Attributes::EXTERNAL)
                && symbols.holds_intervals(symbols.type_of(component))
        };
        symbols[id].holds_intervals = symbols[id].components.iter().any(holds);
        let parts = |&component: &SymbolId| match symbols.type_of(component) {
            Type::Derived(inner)
                if !symbols[component].has(Attributes::POINTER | Attributes::ALLOCATABLE) =>
            {
                symbols[inner].parts.saturating_add(1)
            }
            _ => 1,
        };
        symbols[id].parts = symbols[id].components.iter().map(parts).fold(0, usize::saturating_add);
    }
}
