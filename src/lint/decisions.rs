//! The places where a condition picks the statements to run, and what each jump passes over.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::file::{File, Jump};
use crate::semantics::symbols::ScopeId;
use crate::semantics::tree::{Node, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{Closes, DoControl, StatementKind as S};

/// Statements, by their index.
pub type Region = Range<usize>;

pub struct Arm<'a> {
    pub head: usize,
    /// `None` for ELSE.
    pub condition: Option<&'a Node>,
    /// The action of a one-line IF or WHERE is that statement itself.
    pub body: Region,
}

/// An IF or WHERE, or a loop with a condition or a mask.
pub struct Decision<'a> {
    pub arms: Vec<Arm<'a>>,
    pub whole: Region,
    pub is_while: bool,
    /// The decision in one of whose arms it stands.
    outer: Option<usize>,
}

impl<'a> Decision<'a> {
    pub fn conditions(&self) -> impl Iterator<Item = &'a Node> {
        self.arms.iter().filter_map(|arm| arm.condition)
    }

    pub fn otherwise(&self) -> Option<&Arm<'a>> {
        self.arms.last().filter(|arm| arm.condition.is_none())
    }
}

pub struct Decisions<'a> {
    file: File<'a>,
    /// In the order of the text.
    pub all: Vec<Decision<'a>>,
    ending: FxHashMap<usize, usize>,
    /// For each statement, the first one of the innermost loop around it.
    loop_of: Vec<Option<usize>>,
    loop_ends: FxHashMap<usize, usize>,
    unit_ends: Vec<usize>,
    labels: FxHashMap<(ScopeId, u32), usize>,
}

/// Decisions further apart than this are not taken to belong together.
const NEAR: usize = 8;

/// The statement itself, or the action of a logical IF.
pub fn action(statement: &Stmt) -> &Stmt {
    if let StmtKind::If(parts) = &statement.kind { &parts.1 } else { statement }
}

fn condition(statement: &Stmt) -> Option<&Node> {
    match &statement.kind {
        StmtKind::If(parts) => Some(&parts.0),
        StmtKind::Other(nodes) | StmtKind::Masked(nodes, _) => {
            nodes.last().filter(|node| matches!(node.ty, Type::Logical(_) | Type::Unknown))
        }
        _ => None,
    }
}

impl<'a> Decisions<'a> {
    pub fn of(file: &File<'a>) -> Self {
        let (all, ending, loop_of, loop_ends, unit_ends, labels) = Default::default();
        let mut this = Self { file: *file, all, ending, loop_of, loop_ends, unit_ends, labels };
        // Each open construct's decision, and each open loop's first statement and last label.
        let (mut open, mut loops) = (Vec::new(), Vec::<(usize, Option<u32>)>::new());
        for (at, (typed, written)) in file.model.statements.iter().zip(&file.syntax.statements).enumerate() {
            let label = file.source.statements[at].label;
            this.labels.extend(label.map(|label| ((file.symbols().unit(typed.scope), label), at)));
            this.loop_of.push(loops.last().map(|open| open.0));
            let arm = Arm { head: at, condition: condition(typed), body: at + 1..at + 1 };
            let outer = open.last().copied();
            match (&written.kind, &typed.kind) {
                (_, StmtKind::If(_) | StmtKind::Masked(..)) => {
                    this.open(Arm { body: at..at + 1, ..arm }, outer, false);
                    this.ending.insert(at + 1, this.all.len() - 1);
                }
                (S::IfThen(_) | S::Where(..) | S::Forall(..), _) => open.push(this.open(arm, outer, false)),
                (S::Do(label, control), _) => {
                    loops.push((at, *label));
                    open.push(this.open(arm, outer, matches!(control, DoControl::While(_))));
                }
                (S::ElseIf(_) | S::Else | S::ElseWhere(_), _) if let Some(index) = outer => {
                    this.close(index, at);
                    this.all[index].arms.push(arm);
                }
                (S::End(Closes::If | Closes::Where | Closes::Forall), _) if let Some(index) = open.pop() => {
                    this.close(index, at);
                    this.ending.insert(at + 1, index);
                }
                (S::End(Closes::Unit) | S::Contains, _) => this.unit_ends.push(at),
                _ => {}
            }
            let mut is_end = written.kind == S::End(Closes::Do);
            while let Some((first, _)) = loops.pop_if(|open| is_end || (label.is_some() && open.1 == label)) {
                this.loop_ends.insert(first, at + 1);
                open.pop().into_iter().for_each(|index| this.close(index, at + 1));
                is_end = false;
            }
        }
        this
    }

    fn open(&mut self, arm: Arm<'a>, outer: Option<usize>, is_while: bool) -> usize {
        self.all.push(Decision { whole: arm.head..arm.head + 1, arms: vec![arm], is_while, outer });
        self.all.len() - 1
    }

    fn close(&mut self, index: usize, at: usize) {
        let decision = &mut self.all[index];
        decision.whole.end = (at + 1).min(self.file.model.statements.len());
        decision.arms.last_mut().into_iter().for_each(|arm| arm.body.end = at);
    }

    pub fn starting_at(&self, at: usize) -> Option<&Decision<'a>> {
        Some(&self.all[self.all.binary_search_by_key(&at, |decision| decision.whole.start).ok()?])
    }

    /// The decisions around this one, innermost first.
    pub fn around(&self, decision: &Decision) -> impl Iterator<Item = &Decision<'a>> {
        let of = |index: Option<usize>| index.map(|index| &self.all[index]);
        std::iter::successors(of(decision.outer), move |inner| of(inner.outer)).take(NEAR)
    }

    /// Those that stand before it with nothing between, nearest first.
    pub fn before(&self, decision: &Decision) -> impl Iterator<Item = &Decision<'a>> {
        let previous = |next: &Decision| self.ending.get(&next.whole.start).map(|&index| &self.all[index]);
        std::iter::successors(previous(decision), move |next| previous(next)).take(NEAR)
    }

    pub fn after(&self, decision: &Decision) -> impl Iterator<Item = &Decision<'a>> {
        let next = |previous: &Decision| self.starting_at(previous.whole.end);
        std::iter::successors(next(decision), move |previous| next(previous)).take(NEAR)
    }

    /// Those earlier in the same procedure that end in a jump, nearest first.
    pub fn guards(&self, decision: &Decision) -> impl Iterator<Item = &Decision<'a>> {
        let start = decision.whole.start;
        let earlier = self.all[..self.all.partition_point(|other| other.whole.start < start)].iter().rev();
        (earlier.take(2 * NEAR).take_while(move |other| self.unit_end(other.whole.start) >= start))
            .filter(move |other| other.whole.end <= start && self.leaves(other))
    }

    /// The jump that ends an arm.
    pub fn jump(&self, arm: &Arm) -> Option<Jump> {
        let last = arm.body.clone().last()?;
        let statement = &self.file.model.statements[last];
        self.file.jump(if last == arm.head { action(statement) } else { statement })
    }

    pub fn leaves(&self, decision: &Decision) -> bool {
        decision.arms.iter().all(|arm| self.jump(arm).is_some())
    }

    fn unit_end(&self, at: usize) -> usize {
        self.unit_ends.get(self.unit_ends.partition_point(|&end| end < at)).copied().unwrap_or(at)
    }

    /// The first statement of the loop that the jump `at` names, or else of the innermost one.
    fn left_loop(&self, at: usize) -> Option<usize> {
        let words = self.file.letters(action(&self.file.model.statements[at]).span);
        let label = words.strip_prefix("exit").or(words.strip_prefix("cycle")).map(|name| format!("{name}:"));
        let is_named = |&first: &usize| {
            let start = self.file.source.statements[first].span.start;
            label == Some(self.file.letters(Span::new(start, self.file.model.statements[first].span.start)))
        };
        let mut loops = std::iter::successors(self.loop_of[at], |&first| self.loop_of[first]).take(NEAR);
        loops.find(is_named).or(self.loop_of[at])
    }

    /// The statements that the arm's jump leaves out, or makes run again.
    pub fn passed(&self, arm: &Arm) -> Option<Region> {
        let last = arm.body.clone().last()?;
        let around = || self.left_loop(last).and_then(|first| Some(first..*self.loop_ends.get(&first)?));
        match self.jump(arm)? {
            Jump::Exit => around(),
            Jump::Cycle => Some(last + 1..around()?.end),
            Jump::Return => Some(around().map_or(last + 1, |around| around.start)..self.unit_end(last)),
            Jump::To(label) => {
                let unit = self.file.symbols().unit(self.file.model.statements[last].scope);
                let target = *self.labels.get(&(unit, label))?;
                Some(if target > last { last + 1..target } else { target..last })
            }
            Jump::Stop => Some(last + 1..self.unit_end(last)),
            Jump::ErrorStop => None,
        }
    }
}
