//! References to the user's procedures, and structure constructors.

use smol_str::SmolStr;

use super::Checker;
use super::arguments::{Interface, by_reference, clash};
use super::context::runtime;
use super::generics::{Choice, Specific};
use super::nodes::call_node;
use crate::options::{Dialect, Revision};
use crate::semantics::standard;
use crate::semantics::symbols::{Attributes, Meaning, ScopeId, SymbolId};
use crate::semantics::tree::{Argument, Callee, Node, Routine};
use crate::semantics::types::{Rank, Type, elemental_rank};
use crate::source::Span;
use crate::syntax::ast::{Arg, Name};

/// The names that are intrinsic only for an interval argument.
pub(super) fn is_new_function(name: &str) -> bool {
    matches!(name, "inf" | "sup" | "mid" | "wid" | "mag" | "mig" | "ndigits" | "isempty" | "divix")
}

impl Checker<'_> {
    /// `name(args)`, where the name is no array.
    pub(super) fn call(&mut self, span: Span, name: &Name, args: &[Arg], is_function: bool) -> Node {
        let arguments = self.arguments(args);
        let is_declared = |&id: &SymbolId| {
            !self.symbols[id].has(Attributes::IMPLIED) || self.symbols[id].meaning != Meaning::Data
        };
        let mut found = self.symbols.find(self.scope, &name.text).filter(is_declared);
        if found.is_some_and(|id| self.symbols[id].has(Attributes::RESULT)) {
            // In a function without RESULT, a generic or host procedure may share its name.
            found = self
                .symbols
                .find_all(self.scope, &name.text)
                .find(|&id| self.symbols[id].is_generic())
                .or(found);
        }
        let Some(id) = found else { return self.undeclared(span, name, arguments, is_function) };
        let symbol = &self.symbols[id];
        let own_name = symbol.name.clone();
        match &symbol.meaning {
            Meaning::Kearfott => self.kearfott_function(span, name, &own_name, arguments),
            Meaning::Intrinsic => self
                .intrinsic(span, &own_name, arguments)
                .unwrap_or_else(|arguments| self.unseen(span, name, arguments)),
            Meaning::Unseen => self.unseen(span, name, arguments),
            Meaning::StatementFunction(dummies) => {
                let mut arguments = arguments;
                dummies.clone().into_iter().zip(&mut arguments).for_each(|(dummy, argument)| {
                    self.pass(&name.text, dummy, argument, Interface::Implicit)
                });
                call_node(
                    span,
                    (self.symbols.type_of(id), Some(0)),
                    Callee::StatementFunction(id),
                    None,
                    arguments,
                )
            }
            Meaning::Generic(_) | Meaning::Type(_) => self.generic_call(span, name, arguments),
            Meaning::Procedure(_)
                if self.symbols.find_in(symbol.scope, &name.text).any(|id| self.symbols[id].is_generic()) =>
            {
                self.generic_call(span, name, arguments)
            }
            _ if let Some(procedure) = self.symbols.interface(id) => {
                self.specific_call(span, Specific { procedure, passed: None }, None, arguments)
            }
            Meaning::Like(..) => self.unseen(span, name, arguments),
            _ if symbol.has(Attributes::EXTERNAL | Attributes::DUMMY | Attributes::RESULT) => {
                let is_external = !symbol.has(Attributes::DUMMY | Attributes::POINTER);
                self.implicit_call(
                    span,
                    name,
                    is_function.then(|| self.symbols.type_of(id)),
                    is_external,
                    arguments,
                )
            }
            // A type declaration alone does not hide an intrinsic.
            _ => {
                let (scope, ty) = (symbol.scope, self.symbols.type_of(id));
                if !self.is_too_new(scope, &name.text) && standard::find(&name.text).is_some() {
                    return self
                        .intrinsic(span, &name.text, arguments)
                        .unwrap_or_else(|arguments| self.unseen(span, name, arguments));
                }
                self.external_or_extension(span, name, is_function.then_some(ty), arguments)
            }
        }
    }

    /// Whether the compiler lacks the intrinsic of that name, so that it is a procedure of the user's.
    fn is_too_new(&mut self, scope: ScopeId, name: &SmolStr) -> bool {
        let revision = standard::revision_of(name);
        if revision == Revision::Extended && self.options.dialect == Dialect::Flang {
            return self.symbols.externals.contains_key(name);
        }
        let is_too_new = revision > self.options.intrinsics;
        if is_too_new && revision <= Revision::F2008 && self.symbols.unseen_in(scope).is_none() {
            self.facts.older_procedures.insert((scope, name.clone()));
        }
        is_too_new
    }

    /// A procedure that is not declared EXTERNAL, so the compiler may have one of its name.
    fn external_or_extension(
        &mut self,
        span: Span,
        name: &Name,
        ty: Option<Type>,
        arguments: Vec<Argument>,
    ) -> Node {
        let call = self.implicit_call(span, name, ty, true, arguments);
        let may_differ = call.ty.is_point() && standard::may_be_extension(&name.text);
        if may_differ { Node { ty: Type::Unknown, rank: None, ..call } } else { call }
    }

    fn unseen(&mut self, span: Span, name: &Name, arguments: Vec<Argument>) -> Node {
        call_node(
            span,
            (Type::Unknown, None),
            Callee::Unseen(name.text.clone()),
            None,
            by_reference(arguments),
        )
    }

    fn undeclared(
        &mut self,
        span: Span,
        name: &Name,
        mut arguments: Vec<Argument>,
        is_function: bool,
    ) -> Node {
        let hidden = self.symbols.unseen_in(self.scope).is_some();
        let implicit = self.symbols.implicit_type(self.scope, &name.text);
        let is_free = !self.symbols.externals.contains_key(&name.text);
        let is_subroutine = |standard: &standard::Standard| standard.yields == standard::Yields::Unknown;
        let is_ours = is_free && arguments.iter().any(|argument| argument.value.ty.is_interval());
        let is_too_new = !(is_ours && standard::find(&name.text).is_some())
            && self.is_too_new(self.symbols.unit(self.scope), &name.text);
        let is_intrinsic = match standard::find(&name.text) {
            _ if is_too_new => false,
            Some(standard) => is_function || is_subroutine(standard),
            None if name.text == "interval" => {
                is_function && is_free && ((implicit.is_none() && !hidden) || self.uses_intervals())
            }
            None => is_function && is_free && is_new_function(&name.text),
        };
        if is_intrinsic {
            match self.intrinsic(span, &name.text, arguments) {
                Ok(node) => return node,
                Err(back) => arguments = back,
            }
        }
        if is_function
            && is_free
            && !hidden
            && let Some(fault) = self.foreign_function(name)
        {
            return fault;
        }
        let ty = implicit.filter(|ty| (!hidden && !name.text.starts_with("omp_")) || ty.is_interval());
        if is_function && ty.is_none() && is_free {
            return self.unseen(span, name, arguments);
        }
        self.external_or_extension(span, name, is_function.then(|| ty.unwrap_or(Type::Unknown)), arguments)
    }

    fn kearfott_function(
        &mut self,
        span: Span,
        name: &Name,
        own_name: &str,
        arguments: Vec<Argument>,
    ) -> Node {
        let meant = match own_name {
            "ivl" => "interval",
            "iwid" => "wid",
            "imid" => "mid",
            other => other,
        };
        let is_users = self.symbols.externals.contains_key(&name.text) && standard::find(meant).is_none();
        let outcome = match own_name {
            _ if is_users => Err(arguments),
            "ivl" => {
                let widened =
                    |argument: Argument| Argument { value: self.widened(argument.value), ..argument };
                let arguments = arguments.into_iter().map(widened).collect();
                self.intrinsic(span, meant, arguments)
            }
            _ => self.intrinsic(span, meant, arguments),
        };
        outcome.unwrap_or_else(|arguments| {
            let ty = self.symbols.implicit_type(self.scope, &name.text).unwrap_or(Type::Unknown);
            self.implicit_call(span, name, Some(ty), true, arguments)
        })
    }

    /// A procedure without an explicit interface. `ty`: that of a function's result.
    fn implicit_call(
        &mut self,
        span: Span,
        name: &Name,
        ty: Option<Type>,
        is_external: bool,
        mut arguments: Vec<Argument>,
    ) -> Node {
        self.symbols.called.insert(name.text.clone());
        let result = (ty.unwrap_or(Type::Valueless), Some(0));
        let Some(&procedure) = self.symbols.externals.get(&name.text).filter(|_| is_external) else {
            return call_node(span, result, Callee::Unseen(name.text.clone()), None, by_reference(arguments));
        };
        let dummies = self.symbols[procedure].dummies.clone();
        for (dummy, argument) in dummies.into_iter().zip(&mut arguments) {
            dummy.into_iter().for_each(|dummy| self.pass(&name.text, dummy, argument, Interface::Implicit));
        }
        let defined = self.symbols[procedure].result.map(|result| self.symbols.type_of(result));
        if let Some((here, there)) = ty.zip(defined).filter(|&(here, there)| clash(here, there)) {
            let (here, there) = (self.spell_kind(here), self.spell_kind(there));
            let message = format!("the function '{}' returns {there}, but here it is {here}", name.text);
            return self.fault(name.span, message, format!("declare it here: {there} :: {}", name.text));
        }
        call_node(span, result, Callee::Procedure(procedure), None, arguments)
    }

    pub(super) fn spell_kind(&self, ty: Type) -> String {
        match ty {
            Type::Interval(kind) | Type::ComplexInterval(kind) => {
                format!("{}({})", self.symbols.spell(ty), kind as u8)
            }
            _ => self.symbols.spell(ty),
        }
    }

    fn generic_call(&mut self, span: Span, name: &Name, mut arguments: Vec<Argument>) -> Node {
        let specifics = self.specifics(&name.text, &arguments);
        let choice = self.choose(&specifics, None, &arguments);
        let constructs = self.type_named(&name.text);
        let kearfott = self
            .symbols
            .find_all(self.scope, &name.text)
            .find(|&id| self.symbols[id].meaning == Meaning::Kearfott);
        let extends_intrinsic =
            standard::find(&name.text).is_some() || is_new_function(&name.text) || name.text == "interval";
        match (&choice, constructs) {
            (Choice::One(_), _) => {}
            (Choice::Nothing, Some(Type::Derived(ty)))
                if self.may_construct(ty, &arguments)
                    || self.after_conversion(&specifics, None, &arguments).is_empty() =>
            {
                return self.structure(span, ty, arguments);
            }
            // For points, the new names are no intrinsics that could fit as things stand.
            (Choice::Nothing, _)
                if !self.fits_intrinsic(&name.text, &arguments)
                    && !self.after_conversion(&specifics, None, &arguments).is_empty() => {}
            (Choice::Nothing, _) if let Some(id) = kearfott => {
                let own_name = self.symbols[id].name.clone();
                return self.kearfott_function(span, name, &own_name, arguments);
            }
            (Choice::Among(_), _)
                if arguments.iter().any(|argument| matches!(argument.value.ty, Type::Derived(_))) => {}
            (_, None) if extends_intrinsic && (name.text != "interval" || self.uses_intervals()) => {
                match self.intrinsic(span, &name.text, arguments) {
                    Ok(node) => return node,
                    Err(back) => arguments = back,
                }
            }
            _ => {}
        }
        self.chosen_call(span, &name.text, choice, &specifics, None, arguments)
    }

    /// Whether an intrinsic of that name would take these arguments.
    fn fits_intrinsic(&self, name: &str, arguments: &[Argument]) -> bool {
        let types = || arguments.iter().map(|argument| argument.value.ty);
        let is_number = |ty: Type| !matches!(ty, Type::Derived(_));
        match standard::find(name) {
            // Most of them take no INTEGER.
            Some(standard) if let standard::Treats::Enclosed(generic) = standard.treats => {
                let takes_integers =
                    matches!(generic, "abs" | "max" | "min" | "mod" | "modulo" | "sign" | "dim");
                let has_room =
                    matches!(generic, "max" | "min") || arguments.len() <= standard.keywords().count();
                has_room
                    && types().all(is_number)
                    && (takes_integers || !matches!(types().next(), Some(Type::Integer(_))))
            }
            Some(standard) => {
                types().all(is_number)
                    || matches!(standard.treats, standard::Treats::Any | standard::Treats::Moves(_))
            }
            None => {
                let is_new = matches!(name, "interval" | "ivl")
                    || is_new_function(name) && types().any(Type::is_interval);
                is_new && types().all(is_number)
            }
        }
    }

    pub(super) fn bound_call(&mut self, span: Span, object: Node, name: &SmolStr, args: &[Arg]) -> Node {
        let arguments = self.arguments(args);
        let specifics = self.bound_specifics(object.ty, name);
        let member = if let Type::Derived(ty) = object.ty { self.symbols.member(ty, name) } else { None };
        let choice = match (member.map(|id| &self.symbols[id]), &specifics[..]) {
            (Some(member), _) if member.is_generic() => self.choose(&specifics, Some(&object), &arguments),
            (_, [Some(specific)]) => Choice::One(*specific),
            (member, _) => {
                let ty = member.and_then(|member| member.declared_type);
                let result = (ty.unwrap_or(Type::Unknown), ty.map(|_| 0));
                return call_node(
                    span,
                    result,
                    Callee::Unseen(name.clone()),
                    Some(object),
                    by_reference(arguments),
                );
            }
        };
        self.chosen_call(span, name, choice, &specifics, Some(object), arguments)
    }

    pub(super) fn chosen_call(
        &mut self,
        span: Span,
        name: &str,
        choice: Choice,
        offered: &[Option<Specific>],
        object: Option<Node>,
        arguments: Vec<Argument>,
    ) -> Node {
        let possible = match choice {
            Choice::One(specific) => return self.specific_call(span, specific, object, arguments),
            Choice::Among(possible) if let [Some(specific)] = possible[..] => {
                return self.specific_call(span, specific, object, arguments);
            }
            Choice::Among(possible) => possible,
            Choice::Nothing => match self.after_conversion(offered, object.as_ref(), &arguments)[..] {
                [] => Vec::new(),
                [specific] => return self.specific_call(span, specific, object, arguments),
                [first, second, ..] => {
                    let [first, second] =
                        [first, second].map(|specific| &self.symbols[specific.procedure].name);
                    let message = format!(
                        "after conversion to INTERVAL, both '{first}' and '{second}' take these arguments"
                    );
                    return self.fault(span, message, "convert them yourself, with INTERVAL(R, KIND=K)");
                }
            },
        };
        let types = || arguments.iter().map(|argument| argument.value.ty);
        if types().any(|ty| ty == Type::Faulty) {
            return Node::faulty(span);
        }
        let takes_intervals = |specific: &Specific| {
            self.symbols[specific.procedure]
                .dummies
                .iter()
                .flatten()
                .any(|&dummy| self.symbols.type_of(dummy).is_interval())
        };
        if possible.is_empty()
            && self.symbols.unseen_in(self.scope).is_none()
            && (types().any(Type::is_interval) || offered.iter().flatten().any(takes_intervals))
        {
            let types: Vec<_> = types().map(|ty| self.spell_kind(ty)).collect();
            let message = format!("no specific procedure of '{name}' takes ({})", types.join(", "));
            return self.fault(
                span,
                message,
                "see to the types, kinds and ranks: INTERVAL(R) makes an interval, and MID(X) a REAL",
            );
        }
        let results: Vec<_> = (possible.iter())
            .map(|specific| {
                specific.map_or((Type::Unknown, None), |specific| {
                    self.result_of(specific, object.as_ref(), &arguments)
                })
            })
            .collect();
        let (ty, rank) = results.first().copied().unwrap_or((Type::Unknown, None));
        let agree = results.iter().all(|result| result.0 == ty);
        if !agree && results.iter().any(|result| self.symbols.holds_intervals(result.0)) {
            let message =
                format!("whether '{name}' returns an interval here depends on a type that cannot be seen");
            return self.fault(
                span,
                message,
                "call the specific procedure, or first assign the argument to a declared variable",
            );
        }
        let result = (
            if agree { ty } else { Type::Unknown },
            rank.filter(|_| results.iter().all(|result| result.1 == rank)),
        );
        call_node(span, result, Callee::Unresolved, object, arguments)
    }

    fn result_of(&self, specific: Specific, object: Option<&Node>, arguments: &[Argument]) -> (Type, Rank) {
        let procedure = &self.symbols[specific.procedure];
        let Some(result) = procedure.result else { return (Type::Valueless, Some(0)) };
        let values = arguments
            .iter()
            .map(|argument| &argument.value)
            .chain(object.filter(|_| specific.passed.is_some()));
        let rank = if procedure.elemental {
            elemental_rank(values.map(|value| value.rank))
        } else {
            self.symbols[result].rank
        };
        let is_procedure =
            self.symbols[result].meaning != Meaning::Data || self.symbols[result].has(Attributes::EXTERNAL);
        (if is_procedure { Type::Valueless } else { self.symbols.type_of(result) }, rank)
    }

    fn specific_call(
        &mut self,
        span: Span,
        specific: Specific,
        object: Option<Node>,
        mut arguments: Vec<Argument>,
    ) -> Node {
        let name = self.symbols[specific.procedure].name.clone();
        for (dummy, argument) in self.dummies(specific, &arguments).into_iter().flatten().zip(&mut arguments)
        {
            dummy.into_iter().for_each(|dummy| self.pass(&name, dummy, argument, Interface::Explicit));
        }
        let result = self.result_of(specific, object.as_ref(), &arguments);
        let returns = self.symbols[specific.procedure].result;
        if let Some(id) = returns.filter(|_| result.0 == Type::Faulty) {
            self.value_of(id, span);
        }
        let node = call_node(span, result, Callee::Procedure(specific.procedure), object, arguments);
        if returns.is_some_and(|id| self.symbols.is_twin(id)) {
            runtime(Routine::FromTwin, node)
        } else {
            node
        }
    }
}
