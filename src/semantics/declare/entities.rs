//! Specification statements: types, attributes, shapes and values of names.

use std::rc::Rc;

use super::{Declarer, Frame, Holds};
use crate::semantics::constant::{Constant, Scalar};
use crate::semantics::fold;
use crate::semantics::symbols::{Attributes, Meaning, ScopeId, ScopeKind, SymbolId};
use crate::semantics::types::Type;
use crate::syntax::ast::{
    Arg, ArgValue, Attribute, AttributeKind as A, BaseType, Declaration, Entity, Expr, ExprKind, Initializer,
    Name, StatementKind as S, TypeSpec,
};

impl Declarer<'_, '_> {
    pub(super) fn local_in(&mut self, scope: ScopeId, name: &Name) -> SymbolId {
        self.own(scope, name, false)
    }

    pub(super) fn local(&mut self, name: &Name) -> SymbolId {
        self.own(self.scope(), name, false)
    }

    /// The generic, or the other symbol, that `scope` itself declares by that name; new if need be.
    pub(super) fn own(&mut self, scope: ScopeId, name: &Name, generic: bool) -> SymbolId {
        let symbols = &mut *self.checker.symbols;
        let fits = |&id: &SymbolId| {
            symbols[id].scope == scope
                && symbols[id].is_generic() == generic
                && symbols[id].meaning != Meaning::Unseen
        };
        let known = symbols[scope].names.get(&name.text).into_iter().flatten().copied().find(fits);
        let id = known.unwrap_or_else(|| {
            symbols.enter(scope, &name.text, self.checker.is_own_file.then_some(name.span))
        });
        if symbols[id].has(Attributes::IMPLIED) {
            symbols[id].attributes -= Attributes::IMPLIED;
            (symbols[id].declared_type, symbols[id].rank) = (None, Some(0));
        }
        id
    }

    pub(super) fn specification(&mut self, statement: &S) {
        let scope = self.scope();
        match statement {
            S::Declaration(declaration) => self.declaration(declaration),
            S::Procedures(list) => self.procedures(list),
            S::Attribute(attribute, entities) => self.attribute_statement(attribute, entities),
            S::ImplicitNone(what)
                if what.is_empty()
                    || what
                        .iter()
                        .filter_map(Arg::expr)
                        .filter_map(Expr::name)
                        .any(|name| name == "type") =>
            {
                self.checker.symbols[scope].implicit = Some([None; 26].into());
            }
            S::Implicit(rules) => rules.iter().for_each(|(spec, ranges)| self.implicit(spec, ranges)),
            S::Parameter(definitions) => {
                for (name, value) in definitions.iter().filter_map(|arg| arg.keyword.as_ref().zip(arg.expr()))
                {
                    let id = self.local(name);
                    self.checker.symbols[id].attributes |= Attributes::PARAMETER;
                    self.initialize(id, value);
                }
            }
            S::Common(entities) => entities.iter().for_each(|entity| self.mark(entity, Attributes::COMMON)),
            S::CrayPointer(pairs) => {
                pairs
                    .iter()
                    .filter_map(|pair| pair.get(1))
                    .for_each(|entity| self.mark(entity, Attributes::ALIASED));
            }
            S::Equivalence(sets) => sets.iter().for_each(|set| self.equivalence(set)),
            S::Namelist(groups) => {
                for (group, names) in groups {
                    let id = self.local(group);
                    let names = names.iter().map(|name| name.text.clone());
                    match &mut self.checker.symbols[id].meaning {
                        Meaning::Namelist(earlier) => earlier.extend(names),
                        meaning => *meaning = Meaning::Namelist(names.collect()),
                    }
                }
            }
            S::Generic(attributes, name, specifics) => {
                let id = self.generic(name);
                attributes.iter().for_each(|attribute| self.apply(id, attribute));
                if let Meaning::Generic(known) = &mut self.checker.symbols[id].meaning {
                    known.extend(specifics.iter().map(|name| name.text.clone()));
                }
            }
            S::Enumerator(entities) => entities.iter().for_each(|entity| self.enumerator(entity)),
            _ => {}
        }
    }

    fn implicit(&mut self, spec: &TypeSpec, ranges: &[(Name, Option<Name>)]) {
        let (scope, ty) = (self.scope(), self.checker.type_of_spec(spec));
        let mut table = self.checker.symbols.implicit_rules(scope);
        let index = |letter: &Name| usize::from(letter.text.as_bytes()[0] - b'a');
        for (first, last) in ranges {
            (index(first)..=index(last.as_ref().unwrap_or(first)))
                .for_each(|letter| table[letter] = Some(ty));
        }
        self.checker.symbols[scope].implicit = Some(table.into());
    }

    fn mark(&mut self, entity: &Entity, attributes: Attributes) {
        let id = self.local(&entity.name);
        self.checker.symbols[id].attributes |= attributes;
        self.dimensions(id, entity);
    }

    fn equivalence(&mut self, object: &Expr) {
        match &object.kind {
            ExprKind::Tuple(objects) => objects.iter().for_each(|object| self.equivalence(object)),
            ExprKind::Apply(base, _) => self.equivalence(base),
            ExprKind::Name(text) => {
                let id = self.local(&Name { text: text.clone(), span: object.span });
                self.checker.symbols[id].attributes |= Attributes::ALIASED;
            }
            _ => {}
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        self.foresee_type(declaration);
        let spec = &declaration.type_spec;
        let ty = self.checker.type_of_spec(spec);
        let ids: Vec<_> = declaration.entities.iter().map(|entity| self.local(&entity.name)).collect();
        for (entity, &id) in declaration.entities.iter().zip(&ids) {
            let ty = entity.length.as_ref().map_or(ty, |length| self.checker.with_size(ty, length));
            self.checker.symbols[id].declared_type = Some(ty);
            if spec.base == BaseType::Class {
                self.checker.symbols[id].attributes |= Attributes::POLYMORPHIC;
            }
            declaration.attributes.iter().for_each(|attribute| self.apply(id, attribute));
            self.dimensions(id, entity);
            self.add_component(id);
            if entity.initializer.is_some() {
                self.checker.symbols[id].attributes |= Attributes::INITIALIZED;
            }
            if let Some(Initializer::Value(value)) = &entity.initializer {
                self.initialize(id, value);
            }
        }
        self.checker.share_twin(&ids);
    }

    fn attribute_statement(&mut self, attribute: &Attribute, entities: &[Entity]) {
        let (scope, executing) = (self.scope(), self.executing());
        if matches!(attribute.kind, A::Public | A::Private) {
            let scope = &mut self.checker.symbols[scope];
            let public = attribute.kind == A::Public;
            scope.access.extend(entities.iter().map(|entity| (entity.name.text.clone(), public)));
            if entities.is_empty() && !executing {
                scope.private_by_default = !public;
            }
            return;
        }
        for entity in entities {
            // VOLATILE and ASYNCHRONOUS may be said of a name that another scope declares.
            let (symbols, name) = (&*self.checker.symbols, &entity.name.text);
            let known = match attribute.kind {
                A::Volatile => symbols.find(scope, name),
                A::Other => symbols.find_in(scope, name).next(),
                _ => None,
            };
            let id = known.unwrap_or_else(|| self.local(&entity.name));
            self.apply(id, attribute);
            self.dimensions(id, entity);
        }
    }

    pub(super) fn apply(&mut self, id: SymbolId, attribute: &Attribute) {
        let (scope, symbols) = (self.checker.symbols[id].scope, &mut *self.checker.symbols);
        let flag = match attribute.kind {
            A::Dimension if !attribute.args.is_empty() => return self.shape(id, &attribute.args),
            A::Intrinsic => return symbols[id].meaning = Meaning::Intrinsic,
            A::Public | A::Private => {
                let name = symbols[id].name.clone();
                symbols[scope].access.insert(name, attribute.kind == A::Public);
                return;
            }
            A::Allocatable => Attributes::ALLOCATABLE,
            A::Bind => Attributes::INTEROPERABLE,
            A::Codimension => Attributes::COARRAY,
            A::Contiguous => Attributes::CONTIGUOUS,
            A::External => Attributes::EXTERNAL,
            A::IntentIn | A::Value => Attributes::READ_ONLY,
            A::NoPass => Attributes::NO_PASS,
            A::Optional => Attributes::OPTIONAL,
            A::Parameter => Attributes::PARAMETER,
            A::Pointer => Attributes::POINTER,
            A::Target => Attributes::TARGET,
            A::Volatile => Attributes::VOLATILE,
            A::Dimension | A::Extends | A::IntentInOut | A::IntentOut | A::Pass | A::Other => return,
        };
        symbols[id].attributes |= flag;
    }

    fn dimensions(&mut self, id: SymbolId, entity: &Entity) {
        entity.shape.iter().for_each(|shape| self.shape(id, shape));
        if entity.coarray {
            self.checker.symbols[id].attributes |= Attributes::COARRAY;
        }
    }

    fn shape(&mut self, id: SymbolId, dimensions: &[Arg]) {
        let Some(last) = dimensions.last() else { return };
        let is_open = self.checker.source.slice(last.span).ends_with(b"*");
        // The upper bounds of an implied shape come with the value; until then the array is empty.
        let bounds = |dimension: &Arg| match &dimension.value {
            ArgValue::Expr(upper) => Some((1, self.checker.integer_value(upper)?)),
            ArgValue::Range(range) => {
                let lower = self.checker.integer_value(range[0].as_ref()?)?;
                let open = is_open.then_some(i64::MIN);
                Some((lower, range[1].as_ref().map_or(open, |upper| self.checker.integer_value(upper))?))
            }
            ArgValue::Star => Some((1, i64::MIN)),
            ArgValue::AnyRank => None,
        };
        let bounds = dimensions.iter().map(bounds).collect();
        let from_one = dimensions.iter().all(|dimension| match &dimension.value {
            ArgValue::Range(range) => {
                range[0].as_ref().is_none_or(|lower| self.checker.integer_value(lower) == Some(1))
            }
            _ => true,
        });
        let symbol = &mut self.checker.symbols[id];
        symbol.attributes.set(Attributes::FROM_ONE, from_one);
        let lacks_upper = matches!(&last.value, ArgValue::Range(range) if range[1].is_none());
        symbol.attributes.set(Attributes::OPEN_SHAPE, lacks_upper && !is_open);
        symbol.bounds = bounds;
        symbol.attributes.set(Attributes::ASSUMED_SIZE, is_open);
        symbol.rank = u8::try_from(dimensions.len()).ok().filter(|_| last.value != ArgValue::AnyRank);
    }

    fn initialize(&mut self, id: SymbolId, value: &Expr) {
        let ty = self.checker.symbols.type_of(id);
        let value = self.checker.expr(value);
        let value = Rc::new(self.checker.assignable(ty, value));
        let symbols = &mut *self.checker.symbols;
        symbols[id].initializer = (ty.is_float() || ty == Type::Character).then(|| value.clone());
        if !symbols[id].has(Attributes::PARAMETER) && symbols[symbols[id].scope].kind != ScopeKind::Components
        {
            return;
        }
        let value = fold::value_as(symbols, &value, ty);
        let symbol = &mut symbols[id];
        if symbol.has(Attributes::ASSUMED_SIZE) {
            symbol.attributes -= Attributes::ASSUMED_SIZE;
            let with_extent = |(&(lower, _), &extent): (&(i64, i64), &usize)| {
                (lower, lower.saturating_add(extent as i64 - 1))
            };
            let known = symbol.bounds.as_ref().zip(value.as_ref());
            symbol.bounds =
                known.map(|(bounds, value)| bounds.iter().zip(&value.shape).map(with_extent).collect());
        }
        symbol.value = value.and_then(|value| fold::shaped_like(symbol, value)).map(Rc::new);
    }

    fn enumerator(&mut self, entity: &Entity) {
        let Some(&Frame { holds: Holds::Enumerator(next), .. }) = self.frames.last() else { return };
        let value = match &entity.initializer {
            Some(Initializer::Value(value)) => self.checker.integer_value(value),
            _ => next,
        };
        let id = self.local(&entity.name);
        let symbol = &mut self.checker.symbols[id];
        symbol.attributes |= Attributes::PARAMETER;
        symbol.declared_type = Some(Type::Integer(Some(4)));
        symbol.value = value.map(|value| Rc::new(Constant::from(Scalar::Integer(value.into()))));
        self.hold(Holds::Enumerator(value.and_then(|value| value.checked_add(1))));
    }
}
