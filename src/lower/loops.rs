//! DO loops whose iterations are certainly independent. With enough iterations, each assignment
//! of the body runs as an array statement; with few, the loop runs as it was written.

use super::Lowerer;
use super::arrays::{Program, last_symbol};
use crate::emit::{Code, forms};
use crate::semantics::fold;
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

/// The attributes of everything that a designator passes through.
fn attributes(symbols: &Symbols, id: SymbolId, parts: &[Part]) -> Attributes {
    let of_part = |part: &Part| {
        if let Part::Component(component) = part {
            symbols[*component].attributes
        } else {
            Attributes::empty()
        }
    };
    parts.iter().map(of_part).fold(symbols[id].attributes, Attributes::union)
}

impl<'a> Lowerer<'a> {
    pub(super) fn convert_loop(&mut self, control: &'a Loop) -> Option<()> {
        let NodeKind::Variable(variable, _) = control.variable.kind else { return None };
        let (body, last) = self.body()?;
        let symbols = &self.model.symbols;
        let bounds = || [&control.start, &control.end].into_iter().chain(&control.step);
        let is_bound = |bound: &Node| {
            let fits = matches!((bound.ty, control.variable.ty), (Type::Integer(Some(a)), Type::Integer(Some(b))) if a <= b);
            fits && bound.is_repeatable() && !mentions(bound, variable) && !bound.any(&Node::is_rewritten)
        };
        let is_shared = symbols[variable]
            .has(Attributes::ALIASED | Attributes::VOLATILE | Attributes::TARGET | Attributes::POINTER);
        if is_shared || !bounds().all(is_bound) || self.is_directed() {
            return None;
        }
        let varies = |node: &Node| mentions(node, variable);
        let mut programs = Vec::new();
        for [target, value] in &body {
            let program = Program::of(self.source, value, &varies)
                .filter(|_| target.ty.is_interval() && varies(value))?;
            let steps = |node: &Node| stepping(symbols, node, variable).is_some();
            let is_fit = |operand: &&Node| {
                operand.is_repeatable() && operand.rank == Some(0) && (!varies(operand) || steps(operand))
            };
            if !steps(target)
                || !target.is_repeatable()
                || !program.operands.iter().all(is_fit)
                || !self.is_alone(target, &body)
            {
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
            let arguments: Vec<_> = [target]
                .into_iter()
                .chain(program.operands.iter().copied())
                .map(|node| self.section(node, variable, control))
                .collect();
            actions.push(forms::call(self.runtime("eval"), [program.text()].into_iter().chain(arguments)));
        }
        let (start, end) = (primary(&control.start), primary(&control.end));
        let (trips, after) = match control.step.as_ref().map(primary) {
            None => (Code::form("{} - {} + 1", [end.clone(), start]), Code::form("{} + 1", [end])),
            Some(step) => {
                let trips =
                    Code::form("({} - {} + {}) / {}", [end, start.clone(), step.clone(), step.clone()]);
                (trips.clone(), Code::form("{} + {} * {}", [start, trips, step]))
            }
        };
        actions.push(forms::assign(Code::Source(control.variable.span), after));
        let condition = Code::form("{} >= {}", [trips, Code::integer(worthwhile.into(), None)]);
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

    /// Whether a directive, to OpenMP or any other tool, wants this loop to stay one.
    fn is_directed(&self) -> bool {
        let directive_before = |index: usize| {
            let previous = index.checked_sub(1).map(|previous| &self.source.statements[previous]);
            let from = previous.map_or(0, |previous| {
                if previous.role == Role::OpenMp { previous.first_line } else { previous.last_line + 1 }
            });
            let lines = (from..self.source.statements[index].first_line)
                .map(|line| self.source.lines.text(line).trim_ascii_start());
            lines
                .filter(|text| text.iter().take(6).any(|&byte| byte == b'$'))
                .flatten()
                .map(|byte| char::from(byte.to_ascii_lowercase()))
                .collect::<String>()
        };
        // A directive may span the loops nested directly in its own.
        let nest =
            self.loops.iter().rev().zip(1..).take_while(|(outer, depth)| outer.index + depth == self.index);
        let spans_nest =
            |text: String| ["collapse", "ordered", "tile"].iter().any(|word| text.contains(word));
        let own = directive_before(self.index);
        (!own.is_empty() && !own.contains("$interval") && !own.contains("$omp end"))
            || nest.map(|(outer, _)| directive_before(outer.index)).any(spans_nest)
    }

    /// Whether nothing in the body can reach the elements of `target` in another iteration.
    fn is_alone(&self, target: &Node, body: &[&[Node; 2]]) -> bool {
        let (symbols, NodeKind::Variable(root, parts)) = (&self.model.symbols, &target.kind) else {
            return false;
        };
        let (written, own) = (last_symbol(*root, parts), attributes(symbols, *root, parts));
        let reachable = Attributes::POINTER | Attributes::TARGET;
        let interferes = |node: &Node| {
            let NodeKind::Variable(id, parts) = &node.kind else { return false };
            let other = attributes(symbols, *id, parts);
            if node.is_written_like(target, self.source) {
                return false;
            }
            let is_by_name =
                |attributes: Attributes| !attributes.intersects(Attributes::POINTER | Attributes::DUMMY);
            let same_root = id == root || !(is_by_name(own) && is_by_name(other));
            // A whole structure holds its components.
            let same_object =
                (last_symbol(*id, parts) == written || matches!(node.ty, Type::Derived(_))) && same_root;
            let by_pointer = own.intersects(reachable)
                && other.intersects(reachable)
                && !(is_by_name(own) && is_by_name(other));
            let by_common =
                (own & other).contains(Attributes::COMMON) && symbols[*id].scope != symbols[*root].scope;
            let holds_same = symbols.holds_intervals(node.ty) || matches!(parts.last(), Some(Part::Other(_)));
            same_object
                || (by_pointer && holds_same)
                || by_common
                || (own | other).intersects(Attributes::ALIASED | Attributes::VOLATILE)
        };
        let is_odd = own.intersects(Attributes::VOLATILE | Attributes::INTEROPERABLE);
        !is_odd && !body.iter().copied().flatten().any(|side| side.any(&interferes))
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
