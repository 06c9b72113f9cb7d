//! Variables that no statement declares. Against the standard, gfortran makes one local to the BLOCK or
//! ASSOCIATE that first names it. So the translation names it before it opens such a construct of its own.

use std::collections::BTreeSet;

use super::Lowerer;
use crate::emit::{Code, forms};
use crate::options::Dialect;
use crate::semantics::symbols::{Attributes, Meaning, SymbolId};
use crate::semantics::tree::NodeKind;

/// So many fit in one statement, whatever their length.
const AT_ONCE: usize = 50;

impl Lowerer<'_> {
    pub(super) fn name_implied_variables(&mut self) {
        if self.options.dialect != Dialect::Gnu {
            return;
        }
        for run in self.out.edits.enclosed() {
            let (start, mut names) = (*run.start(), BTreeSet::new());
            for statement in &self.model.statements[run] {
                statement.expressions(&mut |node| {
                    node.walk(&mut |part| {
                        if let NodeKind::Variable(id, _) = part.kind
                            && self.may_be_new(id, start)
                        {
                            names.insert(self.model.symbols[id].name.as_str());
                        }
                    })
                });
            }
            let naming = |names: &[&str]| {
                forms::naming(
                    names
                        .iter()
                        .zip(1..)
                        .map(|(name, n)| (self.local(&format!("name{n}")), Code::name(name))),
                )
            };
            let actions = Vec::from_iter(names).chunks(AT_ONCE).map(naming).collect();
            self.out.edits.insert_outside(start, actions);
        }
    }

    /// Whether the compiler may not yet have this variable in its unit, at the statement of that index.
    fn may_be_new(&self, id: SymbolId, index: usize) -> bool {
        let (symbols, symbol) = (&self.model.symbols, &self.model.symbols[id]);
        let is_known = |at: u32| {
            let first = self.source.statements.partition_point(|statement| statement.span.end <= at);
            first < index && self.model.statements[first].scope == symbol.scope
        };
        symbol.has(Attributes::IMPLIED)
            && !symbol.has(Attributes::EXTERNAL)
            && symbol.meaning == Meaning::Data
            && !symbol.name.starts_with("omp_")
            && symbols.implicit_type(symbol.scope, &symbol.name).is_some()
            && symbol.declared.is_some_and(|span| !is_known(span.start))
    }
}
