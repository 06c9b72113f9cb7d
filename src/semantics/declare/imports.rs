//! USE statements, and what a module gives to them.

use fortival_runtime::table::ENTRIES;
use smol_str::{SmolStr, format_smolstr};

use super::Declarer;
use crate::limits;
use crate::semantics::library::Found;
use crate::semantics::symbols::{Attributes, Meaning, Names, Scope, ScopeId};
use crate::source::{Fault, Span};
use crate::syntax::KEARFOTT_MODULES;
use crate::syntax::ast::Use;

/// The names of Kearfott's modules, besides the functions of the runtime's table.
const KEARFOTT_NAMES: &str = "interval ivl iwid imid real_line simini real dble int assignment(=)";
const KEARFOTT_OPERATORS: &str = "+ - * / ** < <= > >= == /= .is. .ch. .sb. .sp. .dj. .in.";

impl Declarer<'_, '_> {
    pub(super) fn use_module(&mut self, used: &Use) {
        let scope = self.scope();
        let module = self.module(&used.module.text, used.module.span);
        let symbols = &mut *self.checker.symbols;
        for (local, original) in &used.names {
            let name = &original.as_ref().unwrap_or(local).text;
            match module.and_then(|module| symbols[module].exports.get(name)).cloned() {
                Some(found) => {
                    symbols[scope].kearfott |=
                        found.iter().any(|&id| symbols[id].meaning == Meaning::Kearfott);
                    symbols[scope].names.entry(local.text.clone()).or_default().extend(found);
                }
                None => {
                    let id = symbols.enter(scope, &local.text, None);
                    symbols[id].meaning = Meaning::Unseen;
                }
            }
            if local.text.contains('(') {
                symbols.operators.insert(local.text.clone());
            }
        }
        let Some(module) = module else {
            symbols[scope].unseen |= !used.only;
            return;
        };
        symbols[scope].kearfott |= symbols[module].is_stand_in();
        if !used.only {
            let renamed = used.names.iter().filter_map(|(_, original)| Some(original.as_ref()?.text.clone()));
            let renamed = renamed.collect();
            symbols[scope].used.push((module, renamed));
            let gives_type = symbols[module].exports.get("interval");
            symbols[scope].kearfott |=
                gives_type.is_some_and(|ids| symbols[ids[0]].meaning == Meaning::Kearfott);
            symbols[scope].unseen |= symbols[module].unseen && !symbols[module].private_by_default;
        }
    }

    /// The scope of a module or submodule, read now if it has not been. `None` if it cannot be seen.
    pub(super) fn module(&mut self, name: &SmolStr, at: Span) -> Option<ScopeId> {
        let mut refuse = |message: String, help: &str| {
            self.faults.push(Fault::new(at, message, help));
            None
        };
        match self.checker.symbols.modules.get(name) {
            Some(None) => {
                return refuse(
                    format!("the module '{name}' uses itself"),
                    "move what the modules share into another",
                );
            }
            Some(&scope) => return scope,
            None if self.depth >= limits::USE_DEPTH => {
                let message = format!("modules use each other more than {} deep", limits::USE_DEPTH);
                return refuse(message, "merge some of them");
            }
            None => {}
        }
        match self.finder.find(name) {
            Found::Fault(message, help) => refuse(message, &help),
            Found::Unseen if KEARFOTT_MODULES.contains(&name.as_str()) && !self.finder.is_compiled(name) => {
                Some(self.kearfott_module(name))
            }
            Found::Unseen => {
                let constants = self.finder.constants_of(name)?;
                super::summary(self.checker.symbols, &constants, self.finder, self.depth + 1);
                *self.checker.symbols.modules.get(name)?
            }
            Found::Module(module) => {
                let faults = super::summary(self.checker.symbols, &module, self.finder, self.depth + 1);
                self.faults.extend(faults.into_iter().take(1).map(|fault| Fault { span: at, ..fault }));
                *self.checker.symbols.modules.get(name)?
            }
        }
    }

    fn kearfott_module(&mut self, name: &SmolStr) -> ScopeId {
        let symbols = &mut *self.checker.symbols;
        let scope = symbols.add_scope(Scope { kearfott: true, ..Scope::default() });
        let functions = ENTRIES.iter().filter(|entry| entry.intrinsic).map(|entry| entry.name);
        let operators = KEARFOTT_OPERATORS.split(' ').map(|operator| format_smolstr!("operator({operator})"));
        for name in KEARFOTT_NAMES.split(' ').chain(functions).map(SmolStr::new).chain(operators) {
            let id = symbols.enter(scope, &name, None);
            symbols[id].meaning = Meaning::Kearfott;
        }
        self.export(name.clone(), scope);
        scope
    }

    /// Settles what a module gives, once all of it has been read.
    pub(super) fn export(&mut self, name: SmolStr, scope: ScopeId) {
        let symbols = &mut *self.checker.symbols;
        let listed: Vec<_> = symbols[scope].access.keys().cloned().collect();
        for name in listed {
            if symbols.find_in(scope, &name).next().is_none() {
                let id = symbols.enter(scope, &name, None);
                if symbols[scope].unseen {
                    symbols[id].meaning = Meaning::Unseen;
                }
            }
        }
        let module = &symbols[scope];
        let used = module.used.iter().flat_map(|(used, renamed)| {
            symbols[*used].exports.iter().filter(|(name, _)| !renamed.contains(name))
        });
        let mut exports = Names::default();
        for (name, ids) in module.names.iter().chain(used) {
            // A name that only an initializer mentions is an implied DO's variable, or some other module's.
            let is_declared = !symbols[ids[0]].has(Attributes::IMPLIED);
            if is_declared && module.access.get(name).copied().unwrap_or(!module.private_by_default) {
                let known = exports.entry(name.clone()).or_default();
                for id in ids {
                    if !known.contains(id) {
                        known.push(*id);
                    }
                }
            }
        }
        symbols[scope].exports = exports;
        symbols.modules.insert(name, Some(scope));
    }
}
