//! DO CONCURRENT, as nested loops.

use fortival_runtime::plan::region::{Do, Int, Statement};
use rustc_hash::FxHashMap;

use super::builder::Open;
use super::outline::Repeat;
use super::values::{Builder, Place};
use crate::options::Dialect;
use crate::semantics::symbols::SymbolId;
use crate::semantics::tree::{Node, NodeKind};
use crate::syntax::ast::Indices;

impl<'a> Builder<'_, 'a> {
    pub fn concurrent(&mut self, repeat: &Repeat<'a>, indices: &Indices, nodes: &'a [Node]) -> Option<()> {
        let (mut ranges, mut mask) = (Vec::new(), None);
        for (entry, node) in indices.entries.iter().zip(nodes) {
            let (Some(name), NodeKind::Opaque(bounds)) = (entry.keyword(), &node.kind) else {
                mask = Some(node);
                continue;
            };
            // The body cannot change them, though it may change what they were computed from.
            let mut held = |bound: &'a Node| {
                let value = self.integer(bound)?;
                if value.is_fixed() {
                    return Some(value.int());
                }
                let variable = self.new_integer();
                self.emit(Statement::SetInteger(variable, value.int())).map(|()| Int::Variable(variable))
            };
            let (start, end) = (held(bounds.first()?)?, held(bounds.get(1)?)?);
            let step = bounds.get(2).map_or(Some(Int::Constant(1)), held)?;
            let id = self.symbols.find(self.scope, name)?;
            ranges.push((
                id,
                Do {
                    variable: self.new_integer(),
                    start,
                    end,
                    step,
                    is_independent: false,
                    body: Vec::new(),
                },
            ));
        }
        // The order is the compiler's, innermost first, for a program whose iterations are not in fact independent.
        if self.context.options.dialect != Dialect::Gnu {
            ranges.reverse();
        }
        let (hidden, open, count) = (
            Vec::from_iter(ranges.iter().map(|(id, _)| self.bound.remove(id))),
            self.loops.len(),
            self.indices.len(),
        );
        for (id, range) in &ranges {
            self.bound.insert(*id, Place::Integer(Int::Variable(range.variable).into()));
            self.indices.push(*id);
            self.loops.push(Open { name: Some(repeat.name.clone()), end_label: repeat.end_label });
        }
        let (mut body, _) = self.block(|this| {
            let Some(mask) = mask else { return this.items(&repeat.body) };
            let test = this.test(mask)?;
            let (then, _) = this.block(|this| this.items(&repeat.body))?;
            this.emit(Statement::If(test, then, Vec::new()))
        })?;
        self.loops.truncate(open);
        self.indices.truncate(count);
        for ((id, range), place) in ranges.into_iter().zip(hidden) {
            self.bound.remove(&id);
            self.bound.extend(place.map(|place| (id, place)));
            body = vec![Statement::Do(Do { body, ..range })];
        }
        self.emit(body.pop()?)
    }

    /// In a procedure, the name of an index means the variable again. Returns what was bound.
    pub fn without_indices(&mut self) -> FxHashMap<SymbolId, Place> {
        let outer = self.bound.clone();
        self.indices.iter().for_each(|id| _ = self.bound.remove(id));
        outer
    }
}
