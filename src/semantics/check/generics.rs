//! Which specific procedure a generic name or operator means.

use smol_str::SmolStr;

use super::Checker;
use super::context::is_exact;
use super::overloads::Overloads;
pub use super::overloads::Specific;
use crate::semantics::symbols::{Attributes, Meaning, Symbol, SymbolId};
use crate::semantics::tree::{Argument, Node};
use crate::semantics::types::Type;

/// A generic with more specific procedures gets an index.
const UNINDEXED: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// Some type, kind or rank cannot be seen.
    Maybe,
    Yes,
}

pub enum Choice {
    One(Specific),
    /// Only the compiler can tell. `None` stands for one whose interface cannot be seen.
    Among(Vec<Option<Specific>>),
    Nothing,
}

impl Checker<'_> {
    /// The specific procedures of every generic of that name, less some that cannot take these arguments.
    pub(super) fn specifics(&mut self, name: &str, arguments: &[Argument]) -> Vec<Option<Specific>> {
        let generics = Vec::from_iter(self.symbols.find_all(self.scope, name));
        if !self.overloads.as_ref().is_some_and(|known| known.contains_key(&generics)) {
            let all = self.all_specifics(&generics);
            let Some(known) = self.overloads.as_mut().filter(|_| all.len() > UNINDEXED) else { return all };
            known.insert(generics.clone(), Overloads::new(self.symbols, all));
        }
        self.overloads.iter().flat_map(|known| known[&generics].offered(self.symbols, arguments)).collect()
    }

    fn all_specifics(&self, generics: &[SymbolId]) -> Vec<Option<Specific>> {
        let symbols = &*self.symbols;
        let mut found = Vec::new();
        for &id in generics {
            let interface =
                |name: &SmolStr| symbols.interface(symbols.find_procedure(symbols[id].scope, name)?);
            match &symbols[id].meaning {
                Meaning::Generic(names) => {
                    found.extend(
                        names.iter().map(|name| Some(Specific { procedure: interface(name)?, passed: None })),
                    );
                }
                Meaning::Unseen => found.push(None),
                _ => {}
            }
        }
        found
    }

    /// The specific procedures behind a binding of `ty`, generic or not.
    pub(super) fn bound_specifics(&self, ty: Type, name: &str) -> Vec<Option<Specific>> {
        let (symbols, Type::Derived(ty)) = (&*self.symbols, ty) else { return Vec::new() };
        let specific = |id: SymbolId| {
            let procedure = symbols.interface(id)?;
            let mut dummies = symbols[procedure].dummies.iter().flatten().copied();
            let passed = match &symbols[id].meaning {
                _ if symbols[id].has(Attributes::NO_PASS) => None,
                Meaning::Like(_, Some(pass)) => dummies.find(|&dummy| symbols[dummy].name == *pass),
                _ => dummies.next(),
            };
            Some(Specific { procedure, passed })
        };
        let mut found = Vec::new();
        for id in symbols.members(ty, name) {
            let Meaning::Generic(names) = &symbols[id].meaning else { return vec![specific(id)] };
            found.extend(names.iter().map(|name| specific(symbols.member(ty, name)?)));
        }
        found
    }

    /// The dummy of each argument. `None` if they do not pair up.
    pub(super) fn dummies(
        &self,
        specific: Specific,
        arguments: &[Argument],
    ) -> Option<Vec<Option<SymbolId>>> {
        let all = &self.symbols[specific.procedure].dummies;
        let mut in_order = all.iter().filter(|&&dummy| dummy.is_none() || dummy != specific.passed);
        let dummy = |argument: &Argument| match &argument.keyword {
            Some(keyword) => all
                .iter()
                .flatten()
                .find(|&&dummy| self.symbols[dummy].name == *keyword)
                .map(|&dummy| Some(dummy)),
            None => in_order.next().copied(),
        };
        arguments.iter().map(dummy).collect()
    }

    pub(super) fn choose(
        &self,
        specifics: &[Option<Specific>],
        object: Option<&Node>,
        arguments: &[Argument],
    ) -> Choice {
        let mut possible = Vec::new();
        // The standard tries elemental procedures only after all others.
        for elemental in [false, true] {
            for &specific in specifics
                .iter()
                .flatten()
                .filter(|specific| self.symbols[specific.procedure].elemental == elemental)
            {
                match self.fit(specific, object, arguments, false) {
                    Fit::Yes if possible.is_empty() => return Choice::One(specific),
                    Fit::No => {}
                    _ => possible.push(Some(specific)),
                }
            }
        }
        possible.extend(specifics.iter().find(|specific| specific.is_none()));
        if possible.is_empty() { Choice::Nothing } else { Choice::Among(possible) }
    }

    /// The best of the specifics that fit once numbers are converted: those that make the fewest
    /// arguments complex, and then keep the most in their own kind.
    pub(super) fn after_conversion(
        &self,
        specifics: &[Option<Specific>],
        object: Option<&Node>,
        arguments: &[Argument],
    ) -> Vec<Specific> {
        let merit = |specific: &Specific| {
            let dummies = self.dummies(*specific, arguments).unwrap_or_default();
            let keeps_kind = |(dummy, argument): &(Option<SymbolId>, &Argument)| {
                dummy.is_some_and(|dummy| self.symbols.type_of(dummy).kind() == argument.value.ty.kind())
            };
            let is_as_given = |(dummy, argument): &(Option<SymbolId>, &Argument)| {
                dummy.is_some_and(|dummy| !self.converts(dummy, &argument.value))
            };
            let stays_real = |(dummy, argument): &(Option<SymbolId>, &Argument)| {
                dummy.is_some_and(|dummy| {
                    self.symbols.type_of(dummy).is_complex() == argument.value.ty.is_complex()
                })
            };
            let pairs = || dummies.iter().copied().zip(arguments);
            (
                pairs().filter(is_as_given).count(),
                pairs().filter(stays_real).count(),
                pairs().filter(keeps_kind).count(),
                !self.symbols[specific.procedure].elemental,
            )
        };
        let fits = |specific: &Specific| self.fit(*specific, object, arguments, true) != Fit::No;
        let mut found: Vec<_> = specifics.iter().flatten().copied().filter(fits).collect();
        let best = found.iter().map(merit).max();
        found.retain(|specific| Some(merit(specific)) == best);
        found.sort_by_key(|specific| specific.procedure);
        found.dedup_by_key(|specific| specific.procedure);
        found
    }

    fn fit(
        &self,
        specific: Specific,
        object: Option<&Node>,
        arguments: &[Argument],
        converting: bool,
    ) -> Fit {
        let procedure = &self.symbols[specific.procedure];
        let Some(dummies) = self.dummies(specific, arguments) else { return Fit::No };
        let is_given = |dummy: &SymbolId| dummies.contains(&Some(*dummy)) || specific.passed == Some(*dummy);
        if procedure
            .dummies
            .iter()
            .flatten()
            .any(|dummy| !is_given(dummy) && !self.symbols[*dummy].has(Attributes::OPTIONAL))
        {
            return Fit::No;
        }
        let pairs =
            dummies.iter().zip(arguments).filter_map(|(dummy, argument)| Some(((*dummy)?, &argument.value)));
        let fits = pairs
            .chain(specific.passed.zip(object))
            .map(|(dummy, actual)| self.argument_fit(dummy, actual, procedure.elemental, converting));
        fits.min().unwrap_or(Fit::Yes)
    }

    /// A built-in module takes a REAL array only to save converting it. So a value that may have been rounded
    /// must go to the specific procedure for intervals, where it is enclosed.
    fn needs_enclosure(&self, dummy: SymbolId, actual: &Node) -> bool {
        let is_stored = actual.ty != Type::Unknown && is_exact(actual);
        let Symbol { rank, scope, .. } = self.symbols[dummy];
        !is_stored && actual.ty != Type::Faulty && rank != Some(0) && self.symbols.is_built_in(scope)
    }

    fn argument_fit(&self, id: SymbolId, actual: &Node, elemental: bool, converting: bool) -> Fit {
        let dummy = &self.symbols[id];
        let when = |holds: bool| if holds { Fit::Yes } else { Fit::No };
        let equal = |a: Option<u8>, b: Option<u8>| a.zip(b).map_or(Fit::Maybe, |(a, b)| when(a == b));
        let is_procedure = dummy.meaning != Meaning::Data || dummy.has(Attributes::EXTERNAL);
        let ty = match (self.symbols.type_of(id), actual.ty) {
            _ if converting && !is_procedure && self.converts(id, actual) => Fit::Yes,
            (Type::Real(_), _) if self.needs_enclosure(id, actual) => Fit::No,
            (_, Type::Unknown | Type::Faulty) => Fit::Maybe,
            (_, Type::Valueless) => return when(is_procedure).min(Fit::Maybe),
            _ if is_procedure => Fit::No,
            (Type::Any, _) => Fit::Yes,
            (Type::Unknown | Type::Faulty, _) => Fit::Maybe,
            (Type::Derived(wanted), Type::Derived(given)) if dummy.has(Attributes::POLYMORPHIC) => {
                when(self.symbols.lineage(given).any(|ty| ty == wanted))
            }
            // Two definitions of one SEQUENCE or BIND(C) type are the same type.
            (Type::Derived(a), Type::Derived(b)) if a != b => {
                when(self.symbols[a].name == self.symbols[b].name).min(Fit::Maybe)
            }
            (wanted, given) if std::mem::discriminant(&wanted) != std::mem::discriminant(&given) => Fit::No,
            (Type::Derived(_) | Type::Character, _) => Fit::Yes,
            (wanted, given) => equal(wanted.kind(), given.kind()),
        };
        if elemental || dummy.rank.is_none() { ty } else { ty.min(equal(dummy.rank, actual.rank)) }
    }
}
