//! Whole-array statements, which go to the runtime in one call and run in its vector kernels.

use super::Lowerer;
use super::program::Program;
use crate::emit::{Action, Code, forms};
use crate::semantics::fold;
use crate::semantics::storage::is_section;
use crate::semantics::symbols::Attributes;
use crate::semantics::tree::{Callee, Node, NodeKind, Part, Routine, Stmt, StmtKind, last_symbol};
use crate::source::Role;

impl<'a> Lowerer<'a> {
    /// Whether the current statement may become a call under an IF.
    pub(super) fn may_call(&self) -> bool {
        self.masks == 0 && !self.workshare && self.source.statements[self.index].role == Role::Code
    }

    pub(super) fn array_statement(
        &mut self,
        statement: &'a Stmt,
        target: &'a Node,
        value: &'a Node,
    ) -> Option<Vec<Action>> {
        let (NodeKind::Variable(id, parts), Some(rank @ 1..)) = (&target.kind, target.rank) else {
            return None;
        };
        if !target.ty.is_interval()
            || value.rank != target.rank
            || !self.may_call()
            || !is_section(target)
            || !self.model.symbols.changes_nothing(self.scope, target)
            || !self.model.symbols.reaches_evaluator(target)
            || self.would_sharpen(statement, value)
        {
            return None;
        }
        let symbols = &self.model.symbols;
        let array = &symbols[last_symbol(*id, parts)];
        let size = fold::size(symbols, target);
        let program = Program::of(self, value, &|node| node.rank != Some(0))?;
        if size.is_some_and(|size| size < program.worthwhile())
            || array.has(Attributes::INTEROPERABLE | Attributes::VOLATILE)
        {
            return None;
        }
        let may_grow = array.has(Attributes::ALLOCATABLE)
            && !array.has(Attributes::COARRAY)
            && !matches!(parts.last(), Some(Part::Subscripts(_)));
        let like = match may_grow {
            true if !self.is_intrinsic("size") || !self.is_intrinsic("allocated") => return None,
            true => Some(
                *program
                    .operands
                    .iter()
                    .find(|operand| operand.rank == target.rank && is_section(operand))?,
            ),

            false => None,
        };
        let result = self.expr(target);
        // Where gfortran cannot pass an array to the runtime, it can pass its value.
        let operand = |operand: &&'a Node| {
            let code = self.value(operand);
            let is_sound = is_section(operand) && symbols.reaches_evaluator(operand);
            if operand.rank == Some(0) || is_sound { code } else { code.parenthesised() }
        };
        let operands: Vec<_> = program.operands.iter().map(operand).collect();
        let call =
            forms::call(self.runtime("eval"), [program.text(), result.clone()].into_iter().chain(operands));
        // Behind a region's call it seldom runs, and is better short than fast.
        if size.is_some() || !self.is_intrinsic("size") || (self.region.is_open && !may_grow) {
            return Some(vec![call]);
        }
        let size = self.intrinsic("size");
        let extent = |array: &Code, dimension: u8| {
            size.clone().apply([array.clone(), Code::integer(dimension.into(), None)])
        };
        let mut conditions = vec![Code::form(
            "{} >= {}",
            [size.clone().apply([result.clone()]), Code::integer(program.worthwhile().into(), None)],
        )];
        let mut actions = Vec::new();
        if let Some(like) = like.map(|like| self.expr(like)) {
            // A change of shape is left to the assignment, which may need the old values.
            let is_missing = Code::form(".not. {}", [self.intrinsic("allocated").apply([result.clone()])]);
            let extents = (1..=rank).map(|dimension| extent(&like, dimension)).collect();
            actions.push(forms::when(is_missing, forms::allocate(result.clone(), extents)));
            conditions.extend((1..=rank).map(|dimension| {
                Code::form("{} == {}", [extent(&result, dimension), extent(&like, dimension)])
            }));
        }
        let elemental = self.through_copy(statement).or_else(|| self.in_place(statement, Vec::new()))?;
        actions.extend(forms::if_construct(
            Code::joined(conditions, " .and. "),
            vec![call],
            vec![elemental.into()],
        ));
        Some(actions)
    }

    /// An assignment of interleaved intervals, where gfortran would leave out a temporary that it needs.
    pub(super) fn through_copy(&mut self, statement: &'a Stmt) -> Option<Code> {
        let (header, action) = match &statement.kind {
            StmtKind::Masked(header, action) => (&header[..], &**action),
            _ => (&[][..], statement),
        };
        let (symbols, StmtKind::Assign(sides)) = (&self.model.symbols, &action.kind) else { return None };
        let [target, value] = &**sides;
        if !target.ty.is_interval() || value.rank == Some(0) {
            return None;
        }
        let is_twin =
            matches!(&target.kind, NodeKind::Variable(id, parts) if symbols.is_twin(last_symbol(*id, parts)));
        let copy = if !is_twin && value.ty == target.ty && symbols.may_overlap_unseen(target, value) {
            // A function whose body it cannot see makes it take a temporary.
            let negation = self.runtime(if target.ty.is_complex() { "zneg" } else { "neg" });
            negation.clone().apply([negation.apply([self.expr(value)])])
        } else if symbols.is_interleaved(target)
            && !matches!(value.kind, NodeKind::Variable(..))
            && value.operation().is_none()
        {
            // A function would write its result straight into the target, with wrong strides.
            self.expr(value).parenthesised()
        } else if self.loses_span(target, value) {
            self.expr(value).parenthesised()
        } else {
            return None;
        };
        let mut changes: Vec<_> =
            header.iter().chain([target]).map(|node| (node.span, self.expr(node))).collect();
        changes.push((value.span, copy));
        Some(Code::spliced(statement.span, changes))
    }

    /// Whether gfortran's library would allocate the target: see `Symbols::may_lack_span`.
    fn loses_span(&self, target: &Node, value: &Node) -> bool {
        let symbols = &self.model.symbols;
        let is_standard = match &value.kind {
            NodeKind::Call(call) => matches!(call.callee, Callee::Standard(_) | Callee::Unresolved),
            kind => matches!(kind, NodeKind::Runtime(Routine::Standard(_), _)),
        };
        is_standard && symbols.whole(target).is_some_and(|array| array.has(Attributes::ALLOCATABLE))
    }

    pub(super) fn would_sharpen(&self, statement: &Stmt, value: &Node) -> bool {
        statement.sharpen && crate::sharpen::applies(self.source, &self.model.symbols, value)
    }
}
