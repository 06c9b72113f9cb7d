//! The check that the compiler has the kinds that the translation took it to have.

use fortival_runtime::Kind;
use fortival_runtime::fortran::{CORE, DEFAULT_KINDS, EXPLICIT_KINDS};

use super::Lowerer;
use crate::emit::{Code, forms};
use crate::semantics::symbols::{Attributes, ScopeId, Symbols};
use crate::semantics::tree::{Callee, Node, NodeKind, StmtKind};
use crate::semantics::types::Type;
use crate::syntax::ast::{StatementKind, UnitKind};

/// Whether the value that the translator gives this node could differ under other default kinds.
fn rests_on_default_kinds(symbols: &Symbols, node: &Node) -> bool {
    match &node.kind {
        NodeKind::Variable(id, _) => symbols[*id].has(Attributes::PARAMETER) && !node.ty.is_interval(),
        NodeKind::Call(call) => matches!(call.callee, Callee::Standard(_)) && !node.ty.is_interval(),
        _ => matches!(node.ty, Type::Real(_)),
    }
}

impl Lowerer<'_> {
    /// Declares an interface that does not compile under other kinds. Returns its scope and its name.
    ///
    /// `-freal-8-real-4` and the like would round every bound in the text. Default kinds matter only
    /// to what was computed here: all else goes through generic procedures.
    pub(super) fn check_kinds(&mut self) -> Option<(ScopeId, Vec<Code>)> {
        let symbols = &self.model.symbols;
        let takes_interfaces = |&scope: &ScopeId| {
            let opening =
                symbols[scope].uses_at.checked_sub(1).map(|index| &self.syntax.statements[index].kind);
            !matches!(opening, Some(StatementKind::Unit(UnitKind::BlockData, _)))
        };
        let scope =
            self.imports.scopes().filter(takes_interfaces).min_by_key(|&scope| symbols[scope].uses_at)?;
        let mut calls =
            vec![(EXPLICIT_KINDS, [Kind::Single, Kind::Double].map(|kind| Code::real(0.0, kind)))];
        if self.has_computed_with_default_kinds() {
            let kinds = self.options.kinds;
            let defaults =
                [("0", "0", kinds.integer), ("0.0", "0.0", kinds.real), ("0d0", "0.0", kinds.double)];
            calls.extend(defaults.map(|(default, zero, kind)| {
                let assumed = Code::form("{}_{}", [Code::word(zero), Code::integer(kind.into(), None)]);
                (DEFAULT_KINDS, [Code::word(default), assumed])
            }));
        }
        // gfortran refuses a name in a submodule that an ancestor has.
        let name = self.local(&format!("kinds{}", symbols.hosts(scope).count()));
        self.imports.declarations.entry(scope).or_default().extend(forms::checks(name.clone(), CORE, calls));
        Some((scope, vec![name]))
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
