//! Has the compiler confirm the kinds and the constants that the translation took it to have.

use std::collections::BTreeMap;

use fortival_runtime::Kind;
use fortival_runtime::fortran::{CONSTANTS, CORE, DEFAULT_KINDS, EXPLICIT_KINDS};

use super::Lowerer;
use crate::emit::{Code, forms};
use crate::semantics::Reliance;
use crate::semantics::symbols::{Attributes, ScopeId, Symbols};
use crate::semantics::tree::{Callee, Node, NodeKind, StmtKind};
use crate::semantics::types::Type;
use crate::syntax::ast::{StatementKind, UnitKind};

/// Whether the value that the translator gives this node could differ under other default kinds.
fn rests_on_default_kinds(symbols: &Symbols, node: &Node) -> bool {
    match &node.kind {
        NodeKind::Variable(id, _) => symbols[*id].has(Attributes::PARAMETER) && !node.ty.is_interval(),
        NodeKind::Call(call) => matches!(call.callee, Callee::Standard(_)) && !node.ty.is_interval(),
        _ => node.ty.is_float(),
    }
}

impl Lowerer<'_> {
    /// Declares an unused interface in each scope that has something to confirm. Returns their names.
    pub(super) fn confirm(&mut self) -> BTreeMap<ScopeId, Vec<Code>> {
        let (model, mut conditions) = (self.model, BTreeMap::<_, BTreeMap<_, _>>::new());
        for reliance in &model.reliances {
            self.scope = reliance.scope;
            let text = self.source.slice(reliance.span).to_ascii_lowercase();

            let is_known = |scope| conditions.get(&scope).is_some_and(|known| known.contains_key(&text));
            if !is_known(reliance.scope) {
                let condition = self.has_value(reliance);
                conditions.entry(reliance.scope).or_default().insert(text, condition);
            }
        }
        let (mut calls, mut names) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
        for (scope, conditions) in conditions {
            self.scope = scope;
            let holds = Code::joined(conditions.into_values(), " .and. ");
            if self.takes_interfaces(scope) {
                calls
                    .entry(scope)
                    .or_default()
                    .push((CONSTANTS, vec![Code::form("int(0, merge(4, 8, {}))", [holds])]));
            } else {
                let kind = self.intrinsic("merge").apply([Code::word("4"), Code::word("-1"), holds]);
                let check = forms::check_by_kind(self.local("check"), kind);
                self.imports.declarations.entry(scope).or_default().extend(check);
            }
        }
        let first = self
            .imports
            .scopes()
            .filter(|&scope| self.takes_interfaces(scope))
            .min_by_key(|&scope| model.symbols[scope].uses_at);
        if let Some(scope) = first {
            calls.entry(scope).or_default().extend(self.kind_checks());
        }
        for (scope, calls) in calls {
            // gfortran refuses a name in a submodule that an ancestor has.
            let name = self.local(&format!("check{}", model.symbols.hosts(scope).count()));
            self.scope = scope;
            let hidden = ["all", "int", "merge", "real"].into_iter().filter(|name| !self.is_intrinsic(name));
            let imports = (calls[0].0 == CONSTANTS).then(|| hidden.map(Code::word).collect());
            let interface = forms::checks([name.clone(), self.local("a")], CORE, calls, imports);
            self.imports.declarations.entry(scope).or_default().extend(interface);
            names.insert(scope, vec![name]);
        }
        names
    }

    fn takes_interfaces(&self, scope: ScopeId) -> bool {
        let opening =
            self.model.symbols[scope].uses_at.checked_sub(1).map(|index| &self.syntax.statements[index].kind);
        !matches!(opening, Some(StatementKind::Unit(UnitKind::BlockData, _)))
    }

    fn has_value(&mut self, Reliance { span, ty, value, .. }: &Reliance) -> Code {
        let (text, expected) = (Code::Source(*span), self.constant(value, *ty, false));
        // Compilers warn of `==` between REALs.
        let is_equal = |a: Code, b: Code| Code::form("{} >= {} .and. {} <= {}", [a.clone(), b.clone(), a, b]);
        let condition = match ty {
            Type::Real(_) => is_equal(text, expected),
            Type::Complex(_) => {
                let part =
                    |form| is_equal(Code::form(form, [text.clone()]), Code::form(form, [expected.clone()]));
                Code::joined(["real({})", "real((0, 1)*({}))"].map(part), " .and. ")
            }
            _ => Code::form("{} == {}", [text, expected]),
        };
        if value.shape.is_empty() { condition } else { Code::form("all({})", [condition]) }
    }

    /// `-freal-8-real-4` and the like would round every bound in the text. Default kinds matter only
    /// to what was computed here: all else goes through generic procedures.
    fn kind_checks(&self) -> Vec<(&'static str, Vec<Code>)> {
        let mut calls =
            vec![(EXPLICIT_KINDS, [Kind::Single, Kind::Double].map(|kind| Code::real(0.0, kind)).into())];
        if self.has_computed_with_default_kinds() {
            let kinds = self.options.kinds;
            let defaults =
                [("0", "0", kinds.integer), ("0.0", "0.0", kinds.real), ("0d0", "0.0", kinds.double)];
            calls.extend(defaults.map(|(default, zero, kind)| {
                let assumed = Code::form("{}_{}", [Code::word(zero), Code::integer(kind.into(), None)]);
                (DEFAULT_KINDS, vec![Code::word(default), assumed])
            }));
        }
        calls
    }

    fn has_computed_with_default_kinds(&self) -> bool {
        let is_computed = |node: &Node| match &node.kind {
            NodeKind::Folded(folded) => {
                folded.0.any(&|part| rests_on_default_kinds(&self.model.symbols, part))
            }
            _ => false,
        };
        let mut found = false;
        // An assignment is computed at run time.
        for statement in self.model.statements.iter().filter(|one| !matches!(one.kind, StmtKind::Assign(_))) {
            statement.expressions(&mut |node| found = found || node.any(&is_computed));
        }
        found
    }
}
