//! DATA statements. A value takes its meaning from the object that it falls to, so both lists are counted.

use super::Checker;
use super::context::{represent, without_copy};
use crate::limits;
use crate::semantics::fold;
use crate::semantics::symbols::{Attributes, SymbolId};
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::syntax::ast::{DataValue, Expr};

/// Objects in a row that take values alike.
#[derive(Clone, Copy)]
pub(super) struct Run {
    ty: Type,
    twin: bool,
    /// `None` if they cannot be counted.
    count: Option<u64>,
}

impl Run {
    /// What a value becomes depends on nothing else.
    fn class(self) -> Option<(Type, bool)> {
        (self.ty.is_interval() || self.ty == Type::Unknown).then_some((self.ty, self.twin))
    }
}

fn push(runs: &mut Vec<Run>, run: Run) {
    match runs.last_mut() {
        Some(last) if last.class() == run.class() => {
            last.count = last.count.zip(run.count).and_then(|(a, b)| a.checked_add(b))
        }
        _ => runs.push(run),
    }
}

impl Checker<'_> {
    pub(super) fn data(&mut self, objects: &[Expr], values: &[DataValue]) -> Vec<Node> {
        let mut objects = self.exprs(objects);
        let mut runs = Vec::new();
        objects.iter().for_each(|object| self.count(object, &mut runs));
        objects.iter_mut().for_each(strip_copies);
        objects.extend(self.data_values(runs, values));
        objects
    }

    pub(super) fn whole_object(&self, id: SymbolId) -> Run {
        let is_pointer = self.symbols[id].has(Attributes::POINTER);
        Run {
            ty: if is_pointer { Type::Unknown } else { self.symbols.type_of(id) },
            twin: self.symbols.is_twin(id),
            count: None,
        }
    }

    fn count(&self, object: &Node, runs: &mut Vec<Run>) {
        let NodeKind::ImpliedDo(implied) = &object.kind else {
            let variable = object.twin().unwrap_or(object);
            // A pointer takes one value, its target, as it is.
            if self.symbols.whole(variable).is_some_and(|whole| whole.has(Attributes::POINTER)) {
                return push(runs, Run { ty: Type::Unknown, twin: false, count: Some(1) });
            }
            let count = fold::size(self.symbols, variable);
            return push(runs, Run { ty: object.ty, twin: object.twin().is_some(), count });
        };
        let mut once = Vec::new();
        implied.items.iter().for_each(|item| self.count(item, &mut once));
        let trips = fold::trips(self.symbols, &implied.control);
        match (&once[..], trips) {
            ([run], _) => {
                push(runs, Run { count: run.count.zip(trips).and_then(|(a, b)| a.checked_mul(b)), ..*run })
            }
            (_, Some(trips))
                if trips.saturating_mul(once.len() as u64) <= limits::CONSTANT_ELEMENTS as u64 =>
            {
                (0..trips).flat_map(|_| &once).for_each(|&run| push(runs, run));
            }
            _ => once.iter().for_each(|&run| push(runs, Run { count: None, ..run })),
        }
    }

    pub(super) fn data_values(&mut self, mut runs: Vec<Run>, values: &[DataValue]) -> Vec<Node> {
        runs.reverse();
        let mut nodes = Vec::new();
        for item in values {
            let value = self.expr(&item.value);
            let mut left =
                item.repeat.as_ref().map_or(Some(1), |repeat| self.integer_value(repeat)?.try_into().ok());
            let mut shares = Vec::new();
            while let [.., _, run] = &mut runs[..] {
                let Some((available, wanted)) = run.count.zip(left) else {
                    let help = "give the intervals a DATA statement of their own";
                    return vec![self.fault(
                        item.span,
                        "which object this value is for cannot be worked out",
                        help,
                    )];
                };
                let taken = available.min(wanted);
                shares.extend(Some((taken, *run)).filter(|_| taken > 0));
                (run.count, left) = (Some(available - taken), Some(wanted - taken));
                if available > taken {
                    break;
                }
                runs.pop();
            }
            if left != Some(0) || shares.is_empty() {
                shares.extend(runs.last().map(|&last| (left.unwrap_or(0), last)));
            }
            let mut convert = |(count, run): (u64, Run)| {
                let value = self.assignable(run.ty, value.clone());
                (count, self.frozen(represent(value, run.twin, true)))
            };
            let mut converted: Vec<_> = shares.into_iter().map(&mut convert).collect();
            nodes.extend(match converted.len() {
                0 | 1 => converted.pop().map(|(_, value)| value),
                _ => Some(Node::scalar(item.span, Type::Unknown, NodeKind::Runs(converted.into()))),
            });
        }
        nodes
    }
}

fn strip_copies(object: &mut Node) {
    object.update(without_copy);
    if let NodeKind::ImpliedDo(implied) = &mut object.kind {
        implied.items.iter_mut().for_each(strip_copies);
    }
}
