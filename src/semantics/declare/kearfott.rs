//! The modules of Kearfott's that the language stands in for.

use fortival_runtime::table::ENTRIES;
use smol_str::{SmolStr, format_smolstr};

use super::Declarer;
use crate::semantics::symbols::{Meaning, Scope, ScopeId, SymbolId};
use crate::source::Span;
use crate::syntax::KEARFOTT_TYPE_MODULE;
use crate::syntax::ast::{Direction, DoControl, Expr, StatementKind as S};

/// Their names, besides the functions of the runtime's table.
const NAMES: &str = "interval ivl iwid imid real_line zero one simini real dble int assignment(=)";
const OPERATORS: &str = "+ - * / ** < <= > >= == /= .is. .ch. .sb. .sp. .dj. .in.";

impl Declarer<'_, '_> {
    pub(super) fn kearfott_module(&mut self, module: &SmolStr) -> ScopeId {
        let symbols = &mut *self.checker.symbols;
        let scope = symbols.add_scope(Scope { kearfott: true, ..Scope::default() });
        let functions = ENTRIES.iter().filter(|entry| entry.intrinsic).map(|entry| entry.name);
        let operators = OPERATORS.split(' ').map(|operator| format_smolstr!("operator({operator})"));
        let names = NAMES.split(' ').chain(functions).map(SmolStr::new).chain(operators);
        for name in names.filter(|name| module != KEARFOTT_TYPE_MODULE || name == "interval") {
            let id = symbols.enter(scope, &name, None);
            symbols[id].meaning = Meaning::Kearfott;
        }
        self.export(module.clone(), scope);
        scope
    }

    /// A scope that gives ZERO or ONE a value has a variable of that name, in all its statements.
    pub(super) fn claim_assigned(&mut self, statement: &S) {
        match statement {
            S::Assignment(sides) => self.claim_expr(&sides.0),
            S::If(_, action) => self.claim_assigned(&action.kind),
            S::Data(sets) => {
                sets.iter().flat_map(|set| &set.objects).for_each(|object| self.claim_expr(object))
            }
            S::Transfer(transfer) if transfer.direction == Direction::Read => {
                transfer.items.iter().for_each(|item| self.claim_expr(item));
            }
            S::Do(_, DoControl::Counted(control)) => {
                self.claim(&control.variable.text, control.variable.span)
            }
            _ => {}
        }
    }

    fn claim_expr(&mut self, target: &Expr) {
        target.name().into_iter().for_each(|name| self.claim(name, target.span));
    }

    fn claim(&mut self, name: &SmolStr, span: Span) {
        let symbols = &*self.checker.symbols;
        let is_theirs = |id: SymbolId| symbols[id].meaning == Meaning::Kearfott;
        if matches!(name.as_str(), "zero" | "one") && symbols.find(self.scope(), name).is_some_and(is_theirs)
        {
            self.checker.imply(name, span);
        }
    }
}
