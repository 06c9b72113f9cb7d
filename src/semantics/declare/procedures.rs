//! Procedures, their interfaces, and generics.

use smol_str::SmolStr;

use super::{Declarer, Frame, Holds};
use crate::semantics::symbols::{Attributes, Meaning, Procedure, ScopeId, SymbolId};
use crate::source::Span;
use crate::syntax::ast::{
    Arg, AttributeKind, Closes, Header, Initializer, Name, Prefix, ProcedureKind, Procedures,
};

impl<'s> Declarer<'s, '_> {
    /// A FUNCTION, SUBROUTINE or ENTRY statement of the procedure whose scope is `scope`.
    pub(super) fn procedure(&mut self, header: &'s Header, scope: ScopeId) {
        let suffix = |word: &str| header.suffixes.iter().find(|(name, _)| name.text == word);
        let bound = if suffix("bind").is_some() { Attributes::INTEROPERABLE } else { Attributes::empty() };
        let entered = self.checker.symbols[scope].procedure.map(|id| self.checker.symbols[id].clone());
        let mut declare = |text: &SmolStr, span: Span, attributes: Attributes| {
            let id = self.local_in(scope, &Name { text: text.clone(), span });
            self.checker.symbols[id].attributes |= attributes | bound;
            id
        };
        let dummies = header
            .dummies
            .iter()
            .map(|dummy| Some(declare(dummy.expr()?.name()?, dummy.span, Attributes::DUMMY)));
        let dummies = dummies.collect();
        let inherits = |property: fn(&Procedure) -> bool| entered.as_ref().is_some_and(property);
        let is_function =
            header.kind == ProcedureKind::Function || inherits(|entered| entered.result.is_some());
        let named =
            suffix("result").and_then(|(_, list)| Some((list.first()?.expr()?.name()?, list[0].span)));
        let (name, span) = named.unwrap_or((&header.name.text, header.name.span));
        let result = is_function.then(|| declare(name, span, Attributes::RESULT));
        let elemental = header.prefixes.contains(&Prefix::Elemental) || inherits(|entered| entered.elemental);
        let has = |prefix| header.prefixes.contains(&prefix);
        let pure = has(Prefix::Pure)
            || (has(Prefix::Elemental) && !has(Prefix::Impure))
            || inherits(|entered| entered.pure);
        let name = header.name.text.clone();
        let label = suffix("bind").map(|(_, list)| match list.get(1).and_then(Arg::expr) {
            Some(text) => self.checker.source.excerpt(text.span).trim_matches(['\'', '"', ' ']).into(),
            None => name.clone(),
        });
        let is_external_interface = !has(Prefix::Module)
            && matches!(self.frames[..], [.., Frame { closes: Closes::Interface, ref holds, .. }, _] if !matches!(holds, Holds::Abstract));
        let id = self.checker.symbols.add_procedure(Procedure {
            name: name.clone(),
            scope,
            dummies,
            result,
            elemental,
            pure,
            label,
            is_external_interface,
        });
        self.checker.symbols[scope].procedure.get_or_insert(id);
        if let Some((result, spec)) = result.zip(header.result_type.as_ref()) {
            self.hold(Holds::Result(result, spec));
        }
        let mut owner = self.checker.symbols[scope].parent.unwrap_or(self.file);
        if owner == self.file {
            self.checker.symbols.externals.insert(name, id);
            owner = scope;
        }
        // Inside a function without RESULT, its name is the result variable.
        if owner != scope || named.is_some() || !is_function {
            let symbol = self.local_in(owner, &header.name);
            self.checker.symbols[symbol].meaning = Meaning::Procedure(id);
        }
    }

    /// Gives a function's result the type in its prefix, as far as that can be told by now.
    pub(super) fn type_result(&mut self) {
        if let Some(&Frame { holds: Holds::Result(result, spec), .. }) = self.frames.last() {
            self.checker.symbols[result].declared_type = Some(self.checker.type_of_spec(spec));
        }
    }

    /// MODULE PROCEDURE as a body: it has the dummies and result of its interface.
    pub(super) fn separate_body(&mut self, outer: ScopeId, name: &Name) {
        let (symbols, scope) = (&mut *self.checker.symbols, self.checker.scope);
        let Some(id) = symbols.find_procedure(outer, &name.text).and_then(|id| symbols.interface(id)) else {
            return self.lose_sight();
        };
        symbols[scope].procedure = Some(id);
        for symbol in symbols[id].dummies.clone().into_iter().chain([symbols[id].result]).flatten() {
            let name = symbols[symbol].name.clone();
            symbols[scope].names.insert(name, vec![symbol]);
        }
    }

    pub(super) fn generic(&mut self, name: &Name) -> SymbolId {
        let id = self.own(self.scope(), name, true);
        let symbols = &mut *self.checker.symbols;
        if !symbols[id].is_generic() {
            symbols[id].meaning = Meaning::Generic(Vec::new());
        }
        if name.text.contains('(') {
            symbols.operators.insert(name.text.clone());
        }
        id
    }

    pub(super) fn add_specific(&mut self, name: &Name) {
        if let Some(&Frame { holds: Holds::Generic(generic), .. }) = self.frames.last()
            && let Meaning::Generic(specifics) = &mut self.checker.symbols[generic].meaning
        {
            specifics.push(name.text.clone());
        }
    }

    /// A PROCEDURE statement outside an interface block.
    pub(super) fn procedures(&mut self, list: &Procedures) {
        let spec = list.interface.as_ref();
        let interface = spec.and_then(|spec| self.checker.interface_name(spec));
        let ty = spec.filter(|_| interface.is_none()).map(|spec| self.checker.type_of_spec(spec));
        let pass = list.attributes.iter().find(|attribute| attribute.kind == AttributeKind::Pass);
        let pass = pass.and_then(|pass| pass.args.first()?.expr()?.name().cloned());
        let is_binding = self.inside(Closes::Type) && self.executing();
        for entity in &list.entities {
            let id = self.local(&entity.name);
            let target = match &entity.initializer {
                Some(Initializer::Target(target)) => target.name(),
                _ => Some(&entity.name.text),
            };
            let symbol = &mut self.checker.symbols[id];
            symbol.attributes |= Attributes::EXTERNAL;
            symbol.declared_type = ty.or(symbol.declared_type);
            if let Some(like) = interface.as_ref().or(target.filter(|_| is_binding)) {
                symbol.meaning = Meaning::Like(like.clone(), pass.clone());
            }
            list.attributes.iter().for_each(|attribute| self.apply(id, attribute));
            if !is_binding {
                self.add_component(id);
            }
        }
    }
}
