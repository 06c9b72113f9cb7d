//! An index of a large generic, so that a call need not try each of its specific procedures.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::semantics::symbols::{Attributes, Meaning, ProcedureId, SymbolId, Symbols, TypeId};
use crate::semantics::tree::{Argument, Node};
use crate::semantics::types::{Rank, Type};

/// A specific procedure, as a generic or a binding offers it.
#[derive(Clone, Copy)]
pub struct Specific {
    pub procedure: ProcedureId,
    /// The dummy that the object before the `%` is passed to.
    pub passed: Option<SymbolId>,
}

/// All that a dummy might take, and perhaps more.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Takes {
    Anything,
    /// Two definitions of one name may be the same type.
    Named(SmolStr),
    Extension(TypeId),
    /// An intrinsic type, in one rank or in any.
    Exactly(Type, Rank),
}

/// A tree with a level for each dummy in order.
pub struct Overloads {
    all: Vec<Option<Specific>>,
    /// From a branch and what the next dummy takes, to another branch. The root is the first.
    steps: FxHashMap<(usize, Takes), usize>,
    /// For each branch, the places in `all` of the procedures that start so.
    branches: Vec<Vec<usize>>,
    /// One that cannot be seen, and one that takes an interval. Each matters to a call that it does not fit.
    witnesses: Vec<usize>,
}

fn is_exact(ty: Type) -> bool {
    ty == Type::Character || (ty.kind().is_some() && !ty.is_interval())
}

fn takes(symbols: &Symbols, id: SymbolId, is_elemental: bool) -> Takes {
    let dummy = &symbols[id];
    match symbols.type_of(id) {
        _ if dummy.meaning != Meaning::Data || dummy.has(Attributes::EXTERNAL) => Takes::Anything,
        Type::Derived(ty) if dummy.has(Attributes::POLYMORPHIC) => Takes::Extension(ty),
        Type::Derived(ty) => Takes::Named(symbols[ty].name.clone()),
        ty if is_exact(ty) => Takes::Exactly(ty, dummy.rank.filter(|_| !is_elemental)),
        // An interval takes numbers too.
        _ => Takes::Anything,
    }
}

/// The dummies that might take `actual`. `None` if too little is known of it.
fn takers(symbols: &Symbols, actual: &Node) -> Option<Vec<Takes>> {
    let mut takers = vec![Takes::Anything];
    match actual.ty {
        Type::Derived(ty) => {
            takers.push(Takes::Named(symbols[ty].name.clone()));
            takers.extend(symbols.lineage(ty).map(Takes::Extension));
        }
        ty if ty.is_interval() => {}
        ty if is_exact(ty) => takers.extend([Some(actual.rank?), None].map(|rank| Takes::Exactly(ty, rank))),
        _ => return None,
    }
    Some(takers)
}

impl Overloads {
    pub fn new(symbols: &Symbols, all: Vec<Option<Specific>>) -> Self {
        let (mut steps, mut branches) = (FxHashMap::default(), vec![Vec::new()]);
        for (place, specific) in all.iter().enumerate().filter_map(|(place, one)| Some((place, (*one)?))) {
            let (procedure, mut branch) = (&symbols[specific.procedure], 0);
            branches[0].push(place);
            for dummy in &procedure.dummies {
                let next = dummy.map_or(Takes::Anything, |id| takes(symbols, id, procedure.elemental));
                branch = *steps.entry((branch, next)).or_insert(branches.len());
                branches.resize_with(branches.len().max(branch + 1), Vec::new);
                branches[branch].push(place);
            }
        }
        let takes_interval = |specific: Specific| {
            symbols[specific.procedure].dummies.iter().flatten().any(|&id| symbols.type_of(id).is_interval())
        };
        let witnesses = [
            all.iter().position(Option::is_none),
            all.iter().position(|one| one.is_some_and(takes_interval)),
        ];
        Self { all, steps, branches, witnesses: witnesses.into_iter().flatten().collect() }
    }

    /// In their order, and with all that might fit these arguments, even after a conversion.
    pub fn offered(&self, symbols: &Symbols, arguments: &[Argument]) -> Vec<Option<Specific>> {
        let mut branches = vec![0];
        let in_order = arguments.iter().take_while(|argument| argument.keyword.is_none());
        for takers in in_order.map_while(|argument| takers(symbols, &argument.value)) {
            let steps =
                branches.iter().flat_map(|&branch| takers.iter().map(move |takes| (branch, takes.clone())));
            branches = steps.filter_map(|step| self.steps.get(&step).copied()).collect();
        }
        let mut places = self.witnesses.clone();
        places.extend(branches.into_iter().flat_map(|branch| &self.branches[branch]));
        places.sort_unstable();
        places.dedup();
        places.into_iter().map(|place| self.all[place]).collect()
    }
}
