//! OpenMP reductions on intervals: each becomes a declared reduction of the procedure that uses it.

use std::collections::BTreeMap;

use fortival_runtime::Kind;
use smol_str::format_smolstr;

use super::Lowerer;
use crate::emit::{Code, forms};
use crate::semantics::tree::Reduction;
use crate::source::Span;

impl Lowerer<'_> {
    pub(super) fn reductions(&mut self, directive: Span, reductions: &[Reduction]) -> Code {
        let clause = |reduction: &Reduction| {
            // A declared reduction is for one type, so a mixed list becomes several clauses.
            let mut groups: BTreeMap<Option<(Kind, bool)>, Vec<Code>> = BTreeMap::new();
            for variable in &reduction.variables {
                let class = variable
                    .ty
                    .is_interval()
                    .then(|| (variable.ty.interval_kind(), variable.twin().is_some()));
                groups.entry(class).or_default().push(Code::Source(variable.span));
            }
            let operator = |class: Option<_>| {
                class.map_or(Code::Source(reduction.operator), |(kind, twin)| {
                    self.declared_reduction(reduction, kind, twin)
                })
            };
            let operators: Vec<_> = groups.keys().copied().map(operator).collect();
            (reduction.span, forms::reductions(operators.into_iter().zip(groups.into_values())))
        };
        Code::spliced(directive, reductions.iter().map(clause).collect())
    }

    fn declared_reduction(&mut self, reduction: &Reduction, kind: Kind, twin: bool) -> Code {
        if twin {
            let help = "reduce into a local variable that is declared by itself, and assign it afterwards";
            self.out.faults.push(crate::source::Fault::new(
                reduction.span,
                "an interval under BIND(C) cannot be reduced",
                help,
            ));
        }
        let unit = self.model.symbols.unit(self.scope);
        let key = (unit, format_smolstr!("{}{}", reduction.combiner.name, kind as u8));
        if let Some(name) = self.imports.reductions.get(&key) {
            return name.clone();
        }
        // Numbered, since a procedure also sees the reductions of its host.
        let name = self.local(&format!("reduce_{}_{}", key.1, self.imports.reductions.len() + 1));
        let (ty, combiner) = (self.type_name(kind, false), self.runtime(&format!("combine_{}", key.1)));
        let identity = self.interval(reduction.identity.narrow(kind), kind, false);
        self.imports.declarations.entry(unit).or_default().push(forms::declare_reduction(
            name.clone(),
            ty,
            combiner,
            identity,
        ));
        self.imports.reductions.insert(key, name.clone());
        name
    }
}
