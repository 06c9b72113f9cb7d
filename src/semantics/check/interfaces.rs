//! Interfaces that disagree with their procedures about INTERVAL. No compiler checks them, and the
//! procedure would read or write past its argument.

use super::Checker;
use super::arguments::clash;
use crate::options::Dialect;
use crate::semantics::storage::links;
use crate::semantics::symbols::{Attributes, Meaning, Procedure, ProcedureId, ScopeKind, SymbolId};
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;

impl Checker<'_> {
    /// Compares each interface of an external procedure with its definition, where that can be seen.
    pub fn compare_interfaces(&mut self) {
        let symbols = &*self.symbols;
        let by_label: rustc_hash::FxHashMap<_, _> =
            symbols.externals.values().filter_map(|&id| Some((symbols[id].label.as_ref()?, id))).collect();
        let mut pairs = Vec::new();
        for (id, symbol) in symbols.symbols() {
            let Some(interface) = symbols.interface(id) else { continue };
            let is_external = match symbol.meaning {
                Meaning::Procedure(_) => symbols[interface].is_external_interface,
                _ => symbols[symbol.scope].kind != ScopeKind::Components,
            };
            let definition = match &symbols[interface].label {
                Some(label) if matches!(symbol.meaning, Meaning::Procedure(_)) => by_label.get(label),
                _ => symbols.externals.get(&symbol.name).filter(|&&id| symbols[id].label.is_none()),
            };
            if is_external && !symbol.has(Attributes::DUMMY | Attributes::POINTER) {
                pairs.extend(definition.map(|&definition| (interface, definition)));
            }
        }
        pairs.into_iter().for_each(|(interface, definition)| self.compare(interface, definition, None));
    }

    /// gfortran keeps the results of a function's entries in a union, which takes no interval beside another type.
    pub fn compare_entries(&mut self) {
        let symbols = &*self.symbols;
        let differs = |(_, entry): (_, &Procedure)| {
            let results = [entry.result?, symbols[symbols[entry.scope].procedure?].result?];
            let [own, first] = results.map(|result| symbols.type_of(result));
            symbols[results[0]].declared.filter(|_| clash(own, first) && self.options.dialect == Dialect::Gnu)
        };
        for span in symbols.procedures().filter_map(differs).collect::<Vec<_>>() {
            let help = "give all its entries one type and kind, or make this one a function of its own";
            self.fault(
                span,
                "gfortran cannot compile a function whose entries return INTERVAL and another type",
                help,
            );
        }
    }

    /// A pointer assignment, in which nothing converts.
    pub(super) fn compare_target(&mut self, pointer: &Node, target: &Node) {
        if let Some(last) = links(pointer).last().filter(|_| pointer.ty == Type::Valueless) {
            self.compare_procedure_argument(last.symbol, target);
        } else if clash(pointer.ty, target.ty) {
            let message = format!(
                "the pointer is {}, but this is {}",
                self.spell_kind(pointer.ty),
                self.spell_kind(target.ty)
            );
            self.fault(target.span, message, "declare both with one type and kind");
        }
    }

    /// The same for a procedure that is passed to the dummy procedure `dummy`.
    pub(super) fn compare_procedure_argument(&mut self, dummy: SymbolId, actual: &Node) {
        let symbols = &*self.symbols;
        let NodeKind::Variable(id, ref parts) = actual.kind else { return };
        let is_external = parts.is_empty() && !symbols[id].has(Attributes::DUMMY | Attributes::POINTER);
        let external = || symbols.externals.get(&symbols[id].name).copied().filter(|_| is_external);
        let Some(definition) = symbols.interface(id).or_else(external) else { return };
        match (symbols.interface(dummy), symbols[dummy].declared_type, symbols[definition].result) {
            (Some(interface), ..) => self.compare(interface, definition, Some(actual.span)),
            (None, Some(_), Some(result)) => {
                self.compare_part("the result".into(), [dummy, result], definition, Some(actual.span))
            }
            _ => {}
        }
    }

    fn compare(&mut self, interface: ProcedureId, definition: ProcedureId, at: Option<Span>) {
        let (declared, defined) = (self.symbols[interface].clone(), self.symbols[definition].clone());
        for (declared, defined) in declared.dummies.into_iter().zip(defined.dummies) {
            let Some((declared, defined)) = declared.zip(defined) else { continue };
            let part = format!("the dummy '{}'", self.symbols[defined].name);
            self.compare_part(part, [declared, defined], definition, at);
        }
        if let Some((declared, defined)) = declared.result.zip(defined.result) {
            self.compare_part("the result".into(), [declared, defined], definition, at);
        }
    }

    fn compare_part(&mut self, part: String, ids: [SymbolId; 2], definition: ProcedureId, at: Option<Span>) {
        let symbols = &*self.symbols;
        let [declared, defined] = ids.map(|id| symbols.type_of(id));
        // A subroutine has no type, whatever its first letter.
        let has_type = |id: SymbolId| {
            let is_data = symbols[id].meaning == Meaning::Data && !symbols[id].has(Attributes::EXTERNAL);
            is_data || symbols[id].declared_type.is_some()
        };
        let Some(span) = at.or(symbols[ids[0]].declared).or(symbols[ids[1]].declared) else { return };
        if clash(declared, defined) && ids.into_iter().all(has_type) {
            let (declared, defined) = (self.spell_kind(declared), self.spell_kind(defined));
            let name = &symbols[definition].name;
            let message =
                format!("{part} of '{name}' is {declared} in the interface, but {defined} in the procedure");
            self.fault(
                span,
                message,
                "give both one type; in a module, the procedure needs no interface body",
            );
        }
    }
}
