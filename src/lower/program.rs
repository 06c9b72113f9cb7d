//! An array expression as the plan that `fv_eval` takes.

use fortival_runtime::Kind;
use fortival_runtime::arrays::{MAX_OPERANDS, has_kernel, may_use, program_text, saving};
use fortival_runtime::plan::{self, Apply, Graph, Id};
use fortival_runtime::table::Type as Slot;

use super::Lowerer;
use crate::emit::Code;
use crate::options::Rewrites;
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;

/// A longer program is left to scalar calls, which keeps the runtime's stack of blocks in cache.
const LONGEST: usize = 400;

#[derive(Default)]
pub(super) struct Program<'a> {
    /// Its last node is the result. An operand has a node for each mention.
    graph: Graph,
    pub operands: Vec<&'a Node>,
    has_kernel: bool,
    /// It is used at any size.
    is_forced: bool,
}

impl<'a> Program<'a> {
    /// `varies` tells the nodes that differ from element to element. `None` if nothing is gained.
    pub fn of(lowerer: &Lowerer, value: &'a Node, varies: &dyn Fn(&Node) -> bool) -> Option<Self> {
        if lowerer.options.rewrites == Rewrites::Never || value.ty.is_complex() || lowerer.is_watched(value) {
            return None;
        }
        let mut program = Self { is_forced: lowerer.options.rewrites == Rewrites::Always, ..Self::default() };
        program.push(lowerer, value, varies, 0)?;
        let gains = program.has_kernel || (program.is_forced && program.graph.nodes.len() > 1);
        (gains && program.graph.nodes.len() <= LONGEST).then_some(program)
    }

    /// With fewer elements, one call for each operation is faster: a call of the runtime's evaluator
    /// costs as much as it saves on some fifty operations.
    pub fn worthwhile(&self) -> u64 {
        let operations = self.graph.nodes.iter().map(|node| match node {
            plan::Node::Apply(apply) => saving(apply.entry),
            node => node.arguments().len() as u64,
        });
        if self.is_forced { 1 } else { (48 / operations.sum::<u64>().max(1)).max(8) }
    }

    pub fn text(&self) -> Code {
        let slot = |operand: &&Node| match operand.ty {
            Type::Interval(_) => Slot::Interval,
            Type::Real(_) => Slot::Real,
            _ => Slot::Integer,
        };
        let types: Vec<_> = self.operands.iter().map(slot).collect();
        Code::Text(program_text(&self.graph, self.graph.nodes.len() - 1, &types).into_bytes())
    }

    fn push(
        &mut self,
        lowerer: &Lowerer,
        node: &'a Node,
        varies: &dyn Fn(&Node) -> bool,
        depth: usize,
    ) -> Option<Id> {
        let node = node.without_parens();
        if depth > LONGEST || self.graph.nodes.len() > LONGEST {
            return None;
        }
        let id = match &node.kind {
            _ if !varies(node) => return self.operand(lowerer, node),
            NodeKind::Convert(inner) if inner.ty.is_interval() => {
                self.push(lowerer, inner, varies, depth + 1)?
            }
            NodeKind::Convert(inner)
                if matches!(inner.ty, Type::Real(Some(4 | 8)) | Type::Integer(Some(..=8))) =>
            {
                self.operand(lowerer, inner.without_parens())?
            }
            NodeKind::Operation(entry, operands) if may_use(entry) => {
                let (integer, intervals) = match (entry.params.last()?.ty, operands.split_last()?) {
                    (Slot::Integer, (last, rest)) if let Some(n) = last.literal_integer() => (Some(n), rest),
                    (Slot::Integer, _) => return self.operand(lowerer, node),
                    _ => (None, &operands[..]),
                };
                let arguments =
                    intervals.iter().map(|operand| self.push(lowerer, operand, varies, depth + 1));
                let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
                self.has_kernel |= has_kernel(entry, integer);
                self.graph.push(plan::Node::Apply(Apply::new(entry, &arguments, integer)?))
            }
            _ => return self.operand(lowerer, node),
        };
        Some(if node.ty == Type::Interval(Kind::Single) {
            self.graph.push(plan::Node::Narrow(id))
        } else {
            id
        })
    }

    fn operand(&mut self, lowerer: &Lowerer, node: &'a Node) -> Option<Id> {
        let is_same = |other: &&Node| lowerer.model.symbols.is_same_value(lowerer.scope, other, node);
        let position = self.operands.iter().position(is_same).unwrap_or(self.operands.len());
        if position == self.operands.len() {
            self.operands.push(node);
        }
        let id = self.graph.push(plan::Node::Input(position));
        // The runtime takes the type on trust, and the arguments of one call may be evaluated in any order.
        let reads = lowerer.model.symbols.reads(lowerer.scope, node);
        let is_certain = node.ty.is_interval() || reads.as_ref().is_some_and(|reads| !reads.reads_more);
        (position < MAX_OPERANDS && node.rank.is_some() && reads.is_some() && is_certain).then_some(id)
    }
}
