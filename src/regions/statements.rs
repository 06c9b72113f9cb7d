//! Assignments, loops and branches.

use fortival_runtime::plan::region::{Arithmetic, Do, Poly, Statement, Test};

use super::arrays::{UNROLLED, has_vector_function};
use super::builder::Open;
use super::operands::Variable;
use super::outline::{Control, Item, Repeat};
use super::values::{Builder, Place, cell, element, size_of};
use crate::options::Rewrites;
use crate::semantics::tree::{Loop, Node, NodeKind, Stmt, StmtKind};
use crate::semantics::types::Type;

impl<'a> Builder<'_, 'a> {
    pub fn items(&mut self, items: &[Item<'a>]) -> Option<()> {
        items.iter().try_for_each(|item| self.item(item))
    }

    pub fn item(&mut self, item: &Item<'a>) -> Option<()> {
        // The loops of the current procedure, innermost first, and then its own body.
        let out = |wanted: &dyn Fn(&Open) -> bool| {
            let at = self.loops.iter().rev().position(|open| wanted(open) || open.name.is_none())?;
            wanted(&self.loops[self.loops.len() - 1 - at]).then_some(at)
        };
        let named =
            |name: &str| out(&|open| open.name.as_ref().is_some_and(|own| name.is_empty() || own == name));
        match item {
            Item::Nothing => Some(()),
            Item::Exit(name) => self.emit(Statement::Exit(named(name)?)),
            Item::Cycle(name) => self.emit(Statement::Cycle(named(name)?)),
            Item::GoTo(label, statement) => match out(&|open| open.end_label == Some(*label)) {
                Some(loops) => self.emit(Statement::Cycle(loops)),
                None => {
                    self.outer_labels.push(*label);
                    self.leave(vec![statement])
                }
            },
            Item::Return(statement) if self.inlined.is_empty() => self.leave(vec![statement]),
            Item::Return(_) => self.emit(Statement::Exit(out(&|open| open.name.is_none())?)),
            Item::Leave(statements) => self.leave(statements.clone()),
            Item::Loop(repeat) => self.repeat(repeat),
            Item::If(branches, otherwise) => self.branches(branches, otherwise),
            Item::Action(statement) => {
                self.enter(statement)?;
                match &statement.kind {
                    StmtKind::Assign(sides) => self.assignment(&sides[0], &sides[1]),
                    StmtKind::Other(nodes) => self.call(nodes.first()?),
                    _ => None,
                }
            }
        }
    }

    /// `None` if the statement is sharpened.
    pub fn enter(&mut self, statement: &Stmt) -> Option<()> {
        self.scope = statement.scope;
        let mut is_sharpened = false;
        if statement.sharpen {
            statement.expressions(&mut |node| {
                is_sharpened |= crate::sharpen::applies(self.context.source, self.symbols, node)
            });
        }
        (!is_sharpened).then_some(())
    }

    fn branches(
        &mut self,
        branches: &[(&'a Stmt, &'a Node, Vec<Item<'a>>)],
        otherwise: &[Item<'a>],
    ) -> Option<()> {
        let Some(((statement, condition, body), rest)) = branches.split_first() else {
            return self.items(otherwise);
        };
        self.enter(statement)?;
        let test = self.test(condition)?;
        let (then, in_then) = self.block(|this| this.items(body))?;
        let (otherwise, in_else) = self.block(|this| this.branches(rest, otherwise))?;
        self.assigned.extend(in_then.intersection(&in_else));
        self.emit(Statement::If(test, then, otherwise))
    }

    fn repeat(&mut self, repeat: &Repeat<'a>) -> Option<()> {
        let statement = &self.context.model.statements[repeat.index];
        self.enter(statement)?;
        let body = |this: &mut Self, condition: Option<&'a Node>| {
            this.loops.push(Open { name: Some(repeat.name.clone()), end_label: repeat.end_label });
            let (body, _) = this.block(|this| {
                if let Some(condition) = condition {
                    let test = this.test(condition)?;
                    this.emit(Statement::If(Test::Not(test.into()), vec![Statement::Exit(0)], Vec::new()))?;
                }
                this.items(&repeat.body)
            })?;
            this.loops.pop();
            Some(body)
        };
        let control = match repeat.control {
            Control::Counted(control) => control,
            Control::Concurrent(indices, nodes) => return self.concurrent(repeat, indices, nodes),
            Control::While(condition) => {
                return body(self, Some(condition)).and_then(|body| self.emit(Statement::Loop(body)));
            }
            Control::Forever => return body(self, None).and_then(|body| self.emit(Statement::Loop(body))),
        };
        let (start, end) = (self.integer(&control.start)?, self.integer(&control.end)?);
        let step = control.step.as_ref().map_or(Some(1.into()), |step| self.integer(step))?;
        let Place::Variable(counter @ Variable::Integer(variable)) = self.target(&control.variable)? else {
            return None;
        };
        let trips =
            (end.clone() - start.clone() + step.clone()).apply(Arithmetic::Div, step.clone()).constant();
        let is_simple = |item: &Item| matches!(item, Item::Action(_) | Item::If(..) | Item::Nothing);
        let is_short = trips.filter(|&trips| trips <= UNROLLED && start.is_fixed() && step.is_fixed());
        if let Some(trips) = is_short.filter(|_| {
            repeat.body.len() <= 8 && !repeat.body.iter().any(|item| item.any(&|item| !is_simple(item)))
        }) {
            let NodeKind::Variable(id, _) = control.variable.kind else { return None };
            let before = self.bound.remove(&id);
            for trip in 0..trips {
                self.bound.insert(id, Place::Integer(start.clone() + step.clone() * trip));
                self.items(&repeat.body)?;
            }
            self.bound.remove(&id);
            self.bound.extend(before.map(|place| (id, place)));
            self.note_write(counter)?;
            return self.emit(Statement::SetInteger(variable, (start + step * trips.max(0)).int()));
        }
        if self.context.options.rewrites == Rewrites::Auto && self.suits_blocks(control, &repeat.body) {
            return None;
        }
        self.note_write(counter)?;
        let body = body(self, None)?;
        self.emit(Statement::Do(Do {
            variable,
            start: start.int(),
            end: end.int(),
            step: step.int(),
            is_independent: false,
            body,
        }))
    }

    /// Whether the loop becomes array statements with a function that is much faster there.
    fn suits_blocks(&self, control: &Loop, body: &[Item<'a>]) -> bool {
        let assignment = |item: &Item<'a>| match item {
            Item::Action(Stmt { kind: StmtKind::Assign(sides), .. }) if sides[0].ty.is_interval() => {
                Some(&**sides)
            }
            _ => None,
        };
        let assignments = body
            .iter()
            .filter(|item| !matches!(item, Item::Nothing))
            .map(assignment)
            .collect::<Option<Vec<_>>>();
        assignments.is_some_and(|body| {
            let is_element = |target: &Node| self.symbols.whole(target).is_none() && target.rank == Some(0);
            body.iter().any(|[_, value]| has_vector_function(value))
                && body.iter().all(|[target, _]| is_element(target))
                && self.symbols.are_independent(self.scope, control, &body)
        })
    }

    /// The place of a variable that is to be assigned.
    fn target(&mut self, node: &'a Node) -> Option<Place> {
        let place = self.place(node)?;
        let owner = match &place {
            Place::Memory(memory) => memory.owner,
            Place::Variable(variable) => self
                .operands
                .uses
                .iter()
                .position(|one| one.cache.is_some_and(|cache| cache.variable == *variable)),
            Place::Integer(_) | Place::Term(_) => return None,
        };
        owner.into_iter().for_each(|owner| self.operands.uses[owner].is_changed = true);
        self.may_assign(node).then_some(place)
    }

    fn assignment(&mut self, target: &'a Node, value: &'a Node) -> Option<()> {
        if !target.ty.is_interval() {
            return self.point_assignment(target, value);
        }
        let (term, cell) = (self.term(value)?, cell(target.ty)?);
        match self.target(target)? {
            Place::Variable(variable @ Variable::Interval(number)) if !term.is_array() => {
                let formula = self.formula(&term, &[])?;
                self.note_write(variable)?;
                self.emit(Statement::Set(number, formula))
            }
            Place::Memory(memory) if memory.dimensions.is_empty() && !term.is_array() => self
                .stores(cell, &memory, &term, &[], false)?
                .into_iter()
                .try_for_each(|store| self.emit(store)),
            Place::Memory(memory)
                if !memory.dimensions.is_empty() && !self.prefers_blocks(value, &memory) =>
            {
                let symbols = self.symbols;
                let is_other_part = |read: &Node| {
                    let is_array = read.rank != Some(0) && matches!(read.kind, NodeKind::Variable(..));
                    is_array
                        && symbols.may_share_storage(target, read)
                        && !symbols.are_aligned(self.scope, target, read)
                };
                // The items of a constructor, and what a function reads, are computed late.
                let is_late = |part: &Node| {
                    matches!(part.kind, NodeKind::Array(..))
                        || (matches!(part.kind, NodeKind::Call(_))
                            && part.rank != Some(0)
                            && !self.is_elemental(part))
                };
                let may_overlap = value.any(&is_other_part) || value.any(&is_late);
                self.assign_array(cell, &memory, term, may_overlap)
            }
            _ => None,
        }
    }

    fn point_assignment(&mut self, target: &'a Node, value: &'a Node) -> Option<()> {
        let (test, number) = match target.ty {
            Type::Real(Some(8)) => {
                let (value, Place::Memory(memory)) = (self.real(value)?, self.target(target)?) else {
                    return None;
                };
                return self.emit(Statement::StoreReal(element(&memory, &[])?, value));
            }
            Type::Integer(_) => (None, self.converted(value, target.ty)?),
            Type::Logical(_) if let NodeKind::Logical(holds) = value.kind => (None, i64::from(holds).into()),
            Type::Logical(_) => (Some(self.test(value)?), 1.into()),
            _ => return None,
        };
        let (place, bytes) = (self.target(target)?, size_of(target.ty)? as u8);
        let assign = |value: Poly| match &place {
            Place::Variable(Variable::Integer(number)) => Some(Statement::SetInteger(*number, value.int())),
            Place::Memory(memory) => Some(Statement::StoreInteger(bytes, element(memory, &[])?, value.int())),
            _ => None,
        };
        let statement = match test {
            Some(test) => Statement::If(test, vec![assign(number)?], vec![assign(0.into())?]),
            None => assign(number)?,
        };
        if let Place::Variable(variable) = place {
            self.note_write(variable)?;
        }
        self.emit(statement)
    }
}
