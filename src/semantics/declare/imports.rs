//! USE statements, and what a module gives to them.

use smol_str::SmolStr;

use super::Declarer;
use crate::limits;
use crate::semantics::library::{Found, built_in};
use crate::semantics::symbols::{Meaning, ScopeId};
use crate::source::{Fault, Span};
use crate::syntax::ast::Use;
use crate::syntax::is_kearfott_module;

impl Declarer<'_, '_> {
    pub(super) fn use_module(&mut self, used: &Use) {
        let scope = self.scope();
        let name = self.built_in(used).map_or_else(|| used.module.text.clone(), SmolStr::new_static);
        let module = self.module(&name, used.module.span);
        let symbols = &mut *self.checker.symbols;
        for (local, original) in &used.names {
            let name = &original.as_ref().unwrap_or(local).text;
            match module.and_then(|module| symbols.exported(module, name)).map(Vec::from) {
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
        let renamed =
            Vec::from_iter(used.names.iter().filter_map(|(_, original)| Some(&original.as_ref()?.text)));
        symbols.add_use(scope, module, used.only, &renamed);
        if !used.only {
            let gives_type = symbols.exported(module, "interval").map(|ids| ids[0]);
            symbols[scope].kearfott |= gives_type.is_some_and(|id| symbols[id].meaning == Meaning::Kearfott);
            symbols[scope].unseen |= symbols[module].unseen && !symbols[module].private_by_default;
        }
    }

    /// The compiled name of the module that comes with the language, if the statement means one.
    fn built_in(&mut self, used: &Use) -> Option<&'static str> {
        let (name, symbols) = (&used.module.text, &mut *self.checker.symbols);
        let module = built_in::find(name)?;
        let is_meant = match &used.nature {
            Some(nature) => nature.text == "intrinsic",
            None => !symbols.modules.contains_key(name) && self.finder.lacks(name),
        };
        if is_meant && self.checker.is_own_file {
            symbols.built_in_uses.insert(used.module.span, module.compiled_name);
        }
        is_meant.then_some(module.compiled_name)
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
        match self.finder.find_trusted(name) {
            Found::Fault(message, help) => refuse(message, &help),
            Found::Unseen if is_kearfott_module(name) && !self.finder.is_compiled(name) => {
                Some(self.kearfott_module(name))
            }
            Found::Unseen => {
                let constants = self.finder.constants_of(name)?;
                super::summary(self.checker.symbols, &constants, self.finder, self.depth + 1);
                self.read_module(name, true)
            }
            Found::Module(module) => {
                let faults = super::summary(self.checker.symbols, &module, self.finder, self.depth + 1);
                self.faults.extend(faults.into_iter().take(1).map(|fault| Fault { span: at, ..fault }));
                self.read_module(name, module.near.is_empty())
            }
        }
    }

    fn read_module(&mut self, name: &SmolStr, is_certain: bool) -> Option<ScopeId> {
        let symbols = &mut *self.checker.symbols;
        let scope = (*symbols.modules.get(name)?)?;
        symbols[scope].is_certain = is_certain;
        symbols[scope].is_built_in = built_in::MODULES.iter().any(|module| module.compiled_name == name);
        symbols.has_foreign |= !is_certain;
        Some(scope)
    }

    /// Makes a module known to USE statements, once all of it has been read.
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
        symbols.export(scope);
        symbols.modules.insert(name, Some(scope));
    }
}
