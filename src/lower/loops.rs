//! DO loops whose iterations are certainly independent. With enough iterations, each assignment
//! of the body runs as an array statement; with few, the loop runs as it was written.

use super::Lowerer;
use super::program::Program;
use crate::emit::{Code, forms};
use crate::semantics::fold;
use crate::semantics::storage::{Link, links};
use crate::semantics::symbols::{Attributes, SymbolId, Symbols};
use crate::semantics::tree::{Loop, Node, NodeKind, Part, StmtKind, Subscript};
use crate::semantics::types::Type;
use crate::source::{Role, Span};
use crate::syntax::ast::{Closes, StatementKind as S, Verb};
use crate::syntax::operator::Operator;

/// The most assignments in a converted loop; each is compared with all the others.
const LONGEST_BODY: usize = 32;

fn mentions(node: &Node, variable: SymbolId) -> bool {
    node.any(&|part| matches!(part.kind, NodeKind::Variable(id, _) if id == variable))
}

/// The place of the variable in a subscript that is the variable plus or minus something fixed.
fn offset_of(subscript: &Node, variable: SymbolId) -> Option<Span> {
    match &subscript.without_parens().kind {
        NodeKind::Variable(id, _) if *id == variable => Some(subscript.without_parens().span),
        NodeKind::Plain(plain) if matches!(subscript.ty, Type::Integer(_)) => {
            match (&plain.0, &plain.1[..]) {
                (Operator::Plus | Operator::Minus, [left, right]) if !mentions(right, variable) => {
                    offset_of(left, variable)
                }
                (Operator::Plus, [left, right]) if !mentions(left, variable) => offset_of(right, variable),
                _ => None,
            }
        }
        _ => None,
    }
}

/// For an element that steps through an array: the subscript that does, and the variable's place in it.
fn stepping<'n>(symbols: &Symbols, element: &'n Node, variable: SymbolId) -> Option<(&'n Node, Span)> {
    let NodeKind::Variable(_, parts) = &element.kind else { return None };
    let mut found = None;
    for part in parts {
        match part {
            // No array is made of the pointer or allocatable components of elements.
            Part::Component(id)
                if found.is_some() && symbols[*id].has(Attributes::POINTER | Attributes::ALLOCATABLE) =>
            {
                return None;
            }
            Part::Component(_) => {}
            Part::Other(_) => return None,
            Part::Subscripts(subscripts) => {
                for subscript in subscripts {
                    let Subscript::Index(index) = subscript else { return None };
                    if mentions(index, variable)
                        && found.replace((index, offset_of(index, variable)?)).is_some()
                    {
                        return None;
                    }
                }
            }
        }
    }
    found.filter(|_| {
        element.rank == Some(0) && symbols.has_sound_sections(element) && !element.any(&Node::is_rewritten)
    })
}

impl<'a> Lowerer<'a> {
    pub(super) fn convert_loop(&mut self, control: &'a Loop) -> Option<()> {
        let NodeKind::Variable(variable, _) = control.variable.kind else { return None };
        // Behind a region's call, a loop stands as it was written.
        let (body, last) = self.body().filter(|_| !self.region.is_open)?;
        let symbols = &self.model.symbols;
        if !symbols.are_independent(self.scope, control, &body) || self.is_directed() {
            return None;
        }
        let varies = |node: &Node| mentions(node, variable);
        let lacks_span = |element: &Node| {
            let is_stepped = |link: &&Link| {
                link.subscripts
                    .into_iter()
                    .flatten()
                    .any(|subscript| matches!(subscript, Subscript::Index(index) if varies(index)))
            };
            links(element).iter().filter(is_stepped).any(|link| symbols.may_lack_span(link.symbol))
        };
        let mut programs = Vec::new();
        for [target, value] in &body {
            let program =
                Program::of(self, value, &varies).filter(|_| target.ty.is_interval() && varies(value))?;
            let steps = |node: &Node| stepping(symbols, node, variable).is_some();
            let is_fit = |operand: &&Node| operand.rank == Some(0) && (!varies(operand) || steps(operand));
            let is_twin = symbols.attributes_along(target).contains(Attributes::INTEROPERABLE);
            if !steps(target) || lacks_span(target) || is_twin || !program.operands.iter().all(is_fit) {
                return None;
            }
            programs.push((target, program));
        }
        let worthwhile = programs.iter().map(|(_, program)| program.worthwhile()).max()?;
        if fold::trips(symbols, control).is_some_and(|trips| trips < worthwhile) {
            return None;
        }
        let mut actions = Vec::new();
        for (target, program) in programs {
            let operand = |node: &&'a Node| {
                let code = self.section(node, variable, control);
                if varies(node) && lacks_span(node) { code.parenthesised() } else { code }
            };
            let mut arguments: Vec<_> = program.operands.iter().map(operand).collect();
            arguments.insert(0, self.section(target, variable, control));
            actions.push(forms::call(self.runtime("eval"), [program.text()].into_iter().chain(arguments)));
        }
        let (start, end) = (primary(&control.start), primary(&control.end));
        // In kind 8, where the difference of two smaller INTEGERs cannot overflow.
        let step = control.step.as_ref().map(primary);
        let (trips, after) = match step.clone() {
            None => (
                Code::form("{} + 1_8 - {}", [end.clone(), start.clone()]),
                Code::form("{} + 1", [end.clone()]),
            ),
            Some(_) if !self.is_intrinsic("int") => return None,
            Some(step) => {
                let trips = Code::form(
                    "({} + 0_8 - {} + {}) / {}",
                    [end.clone(), start.clone(), step.clone(), step.clone()],
                );
                let kind = Code::integer(control.variable.ty.kind()?.into(), None);
                (
                    trips.clone(),
                    self.intrinsic("int")
                        .apply([Code::form("{} + {} * {}", [start.clone(), trips, step]), kind]),
                )
            }
        };
        actions.push(forms::assign(Code::Source(control.variable.span), after));
        let mut condition = Code::form("{} >= {}", [trips, Code::integer(worthwhile.into(), None)]);
        if control.variable.ty.kind() >= Some(8) {
            let step = step.unwrap_or(Code::word("1"));
            condition = Code::form("({} >= {} .eqv. {} > 0) .and. {}", [end, start, step, condition]);
        }
        self.out.edits.insert_before(self.index, forms::if_then_else(condition, actions));
        self.out.edits.insert_after(last, vec![forms::end_if()]);
        Some(())
    }

    /// The assignments of the current loop and the index of its last statement, if it holds nothing else.
    fn body(&self) -> Option<(Vec<&'a [Node; 2]>, usize)> {
        let S::Do(label, _) = self.syntax.statements[self.index].kind else { return None };
        let is_shared = label.is_some() && self.loops.last().is_some_and(|outer| outer.label == label);
        if is_shared || !self.may_call() || self.source.statements[self.index].label.is_some() {
            return None;
        }
        let mut body = Vec::new();
        for index in (self.index + 1..self.model.statements.len()).take(LONGEST_BODY + 1) {
            let (written, statement) = (&self.source.statements[index], &self.model.statements[index]);
            let ends = match (&statement.kind, &self.syntax.statements[index].kind) {
                _ if written.role != Role::Code => return None,
                (StmtKind::Assign(sides), _) if !self.would_sharpen(statement, &sides[1]) => {
                    body.push(&**sides);
                    false
                }
                (_, S::Action(Verb::Continue, ..)) => false,
                (_, S::End(Closes::Do)) => true,
                _ => return None,
            };
            if ends || (label.is_some() && written.label == label) {
                return Some((body, index)).filter(|(body, _)| !body.is_empty());
            }
        }
        None
    }

    /// The elements that `node` takes in all iterations; itself if it is the same in each.
    fn section(&mut self, node: &'a Node, variable: SymbolId, control: &Loop) -> Code {
        let Some((subscript, place)) = stepping(&self.model.symbols, node, variable) else {
            return self.value(node);
        };
        let at = |bound: &Node| {
            if place == subscript.span {
                Code::Source(bound.span)
            } else {
                Code::spliced(subscript.span, vec![(place, primary(bound))])
            }
        };
        let step = control.step.as_ref().map(|step| Code::Source(step.span));
        let range = Code::joined([at(&control.start), at(&control.end)].into_iter().chain(step), ":");
        Code::spliced(node.span, vec![(subscript.span, range)])
    }
}

/// The text of `node`, fit to stand beside any operator.
fn primary(node: &Node) -> Code {
    let code = Code::Source(node.span);
    if matches!(node.kind, NodeKind::Plain(_)) || node.literal_integer().is_some_and(|n| n < 0) {
        code.parenthesised()
    } else {
        code
    }
}
