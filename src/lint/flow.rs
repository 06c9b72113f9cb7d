//! Follows facts about variables through a procedure's branches, loops and jumps.
//! A fact holds at a statement if it holds on some path to it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::file::{File, Jump};
use super::finding::Finding;
use crate::semantics::symbols::{Attributes, ScopeId, SymbolId, Symbols};
use crate::semantics::tree::{Call, Callee, Node, NodeKind, Part, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::syntax::ast::{Closes, Direction, DoControl, StatementKind as S};

/// A variable, and the last component named. The elements of an array are not told apart.
pub type Variable = (SymbolId, Option<SymbolId>);

pub fn variable(node: &Node) -> Option<Variable> {
    let NodeKind::Variable(id, parts) = &node.twin().unwrap_or(node).kind else { return None };
    Some((
        *id,
        parts.iter().rev().find_map(|part| if let Part::Component(id) = part { Some(*id) } else { None }),
    ))
}

/// Shared until it changes, since most branches change nothing.
#[derive(Clone)]
pub struct Facts<F>(Rc<FxHashMap<Variable, F>>);

impl<F> Default for Facts<F> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<F: Copy + Ord> Facts<F> {
    pub fn of(&self, node: &Node) -> Option<F> {
        self.0.get(&variable(node)?).copied()
    }

    /// Of two facts, the greater stays. True if that is news.
    pub fn add(&mut self, variable: Variable, fact: F) -> bool {
        /// Each branch may copy the facts, so this keeps the work linear.
        const VARIABLES: usize = 1_000;
        let is_news = self.0.get(&variable).map_or(self.0.len() < VARIABLES, |known| *known < fact);
        if is_news {
            Rc::make_mut(&mut self.0).insert(variable, fact);
        }
        is_news
    }

    pub fn forget(&mut self, is_wrong: impl Fn(F) -> bool) {
        if self.0.values().any(|&fact| is_wrong(fact)) {
            Rc::make_mut(&mut self.0).retain(|_, fact| !is_wrong(*fact));
        }
    }

    fn remove(&mut self, variable: Variable) {
        if self.0.contains_key(&variable) {
            Rc::make_mut(&mut self.0).remove(&variable);
        }
    }

    fn merge(&mut self, other: &Self) -> bool {
        !Rc::ptr_eq(&self.0, &other.0)
            && other.0.iter().filter(|(variable, fact)| self.add(**variable, **fact)).count() > 0
    }
}

pub trait Tracker<'a> {
    type Fact: Copy + Ord;

    /// Sees each expression, with what holds before it.
    fn read(&mut self, expression: &'a Node, facts: &mut Facts<Self::Fact>, findings: &mut Vec<Finding>);

    /// What holds for `target` once it has that value.
    fn assigned(
        &mut self,
        target: &'a Node,
        value: &'a Node,
        facts: &Facts<Self::Fact>,
    ) -> Option<Self::Fact>;
}

/// Calls `visit` on what a statement defines, with the value if it is an assignment.
pub fn definitions<'a>(
    symbols: &Symbols,
    statement: &'a Stmt,
    visit: &mut dyn FnMut(&'a Node, Option<&'a Node>),
) {
    match &statement.kind {
        StmtKind::Assign(sides) => visit(&sides[0], Some(&sides[1])),
        StmtKind::If(parts) => definitions(symbols, &parts.1, visit),
        StmtKind::Masked(_, action) => definitions(symbols, action, visit),
        StmtKind::Transfer(transfer) if transfer.direction == Direction::Read => {
            transfer.items.iter().for_each(|item| item.walk(&mut |part| visit(part, None)));
        }
        StmtKind::Other(nodes)
            if let [Node { kind: NodeKind::Call(call), ty: Type::Valueless | Type::Unknown, .. }] =
                &nodes[..] =>
        {
            let changed =
                call.arguments.iter().enumerate().filter(|(index, _)| !is_read_only(symbols, call, *index));
            changed.for_each(|(_, argument)| visit(&argument.value, None));
        }
        _ => {}
    }
}

fn is_read_only(symbols: &Symbols, call: &Call, index: usize) -> bool {
    let Callee::Procedure(procedure) = call.callee else { return false };
    let mut dummies = symbols[procedure].dummies.iter().map(|dummy| dummy.map(|id| &symbols[id]));
    let dummy = match &call.arguments[index].keyword {
        Some(keyword) => dummies.flatten().find(|dummy| dummy.name == *keyword),
        None => dummies.nth(index + usize::from(call.object.is_some())).flatten(),
    };
    dummy.is_some_and(|dummy| dummy.has(Attributes::READ_ONLY))
}

/// Where paths meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Join {
    /// By the index of the statement that opens the construct.
    Top(usize),
    End(usize),
    Label(ScopeId, u32),
}

enum Construct<F> {
    /// `untaken`: the facts where no branch so far is taken, while that is possible.
    Branches {
        at: usize,
        untaken: Option<Facts<F>>,
    },
    Loop {
        at: usize,
        label: Option<u32>,
    },
}

struct Walk<'a, 't, T: Tracker<'a>> {
    file: File<'a>,
    tracker: &'t mut T,
    facts: Facts<T::Fact>,
    is_reached: bool,
    open: Vec<Construct<T::Fact>>,
    joins: FxHashMap<Join, Facts<T::Fact>>,
    /// A join that may have been passed already has gained a fact.
    has_news: bool,
    findings: Vec<Finding>,
}

/// `initial` holds wherever a procedure begins.
pub fn follow<'a, T: Tracker<'a>>(
    file: &File<'a>,
    tracker: &mut T,
    initial: &Facts<T::Fact>,
) -> Vec<Finding> {
    /// A fact gets once more around each loop in a pass.
    const PASSES: usize = 5;
    let mut walk = Walk {
        file: *file,
        tracker,
        facts: initial.clone(),
        is_reached: true,
        open: Vec::new(),
        joins: FxHashMap::default(),
        has_news: false,
        findings: Vec::new(),
    };
    for _ in 0..PASSES {
        walk.findings.clear();
        for (index, statement) in file.syntax.statements.iter().enumerate() {
            walk.statement(index);
            if matches!(statement.kind, S::End(Closes::Unit) | S::Contains) {
                (walk.facts, walk.is_reached) = (initial.clone(), true);
            }
        }
        if !std::mem::take(&mut walk.has_news) {
            break;
        }
    }
    walk.findings
}

impl<'a, T: Tracker<'a>> Walk<'a, '_, T> {
    fn send(&mut self, join: Join) {
        if self.is_reached {
            let is_news = self.joins.entry(join).or_default().merge(&self.facts);
            self.has_news |= is_news && !matches!(join, Join::End(_));
        }
    }

    fn leave_for(&mut self, join: Join) {
        self.send(join);
        self.is_reached = false;
    }

    fn receive(&mut self, facts: Option<Facts<T::Fact>>) {
        match facts {
            Some(facts) if self.is_reached => drop(self.facts.merge(&facts)),
            Some(facts) => (self.facts, self.is_reached) = (facts, true),
            None => {}
        }
    }

    fn statement(&mut self, at: usize) {
        let (typed, label) = (&self.file.model.statements[at], self.file.source.statements[at].label);
        let kind = &self.file.syntax.statements[at].kind;
        if let Some(label) = label {
            self.receive(self.joins.get(&Join::Label(self.file.symbols().unit(typed.scope), label)).cloned());
        }
        match kind {
            S::IfThen(_) | S::Select(..) | S::Where(_, None) => {
                self.act(typed, true);
                self.open.push(Construct::Branches { at, untaken: Some(self.facts.clone()) });
                self.is_reached &= !matches!(kind, S::Select(..));
            }
            S::ElseIf(_) | S::ElseWhere(Some(_)) | S::Guard(_) => self.branch(typed, false),
            S::Else | S::ElseWhere(None) => self.branch(typed, true),
            S::Case(values) => self.branch(typed, values.is_empty()),
            S::End(Closes::If | Closes::Select | Closes::Where | Closes::Do) => self.close(),
            S::Do(label, control) => {
                self.receive(self.joins.get(&Join::Top(at)).cloned());
                self.act(typed, true);
                if *control != DoControl::Forever {
                    self.send(Join::End(at));
                }
                self.open.push(Construct::Loop { at, label: *label });
            }
            _ => self.act(typed, true),
        }
        while label.is_some()
            && matches!(self.open.last(), Some(Construct::Loop { label: last, .. }) if *last == label)
        {
            self.close();
        }
    }

    fn branch(&mut self, statement: &'a Stmt, is_last: bool) {
        let Some(Construct::Branches { at, untaken }) = self.open.pop() else { return };
        self.leave_for(Join::End(at));
        self.receive(untaken);
        self.act(statement, true);
        self.open.push(Construct::Branches { at, untaken: (!is_last).then(|| self.facts.clone()) });
    }

    fn close(&mut self) {
        let at = match self.open.pop() {
            Some(Construct::Branches { at, untaken }) => {
                self.receive(untaken);
                at
            }
            Some(Construct::Loop { at, .. }) => {
                self.leave_for(Join::Top(at));
                at
            }
            None => return,
        };
        let facts = self.joins.remove(&Join::End(at));
        self.receive(facts);
    }

    /// `is_whole`: no mask limits what it defines.
    fn act(&mut self, statement: &'a Stmt, is_whole: bool) {
        match &statement.kind {
            StmtKind::If(parts) => {
                self.tracker.read(&parts.0, &mut self.facts, &mut self.findings);
                let untaken = self.is_reached.then(|| self.facts.clone());
                self.act(&parts.1, true);
                return self.receive(untaken);
            }
            StmtKind::Masked(header, action) => {
                header.iter().for_each(|node| self.tracker.read(node, &mut self.facts, &mut self.findings));
                return self.act(action, false);
            }
            _ => statement
                .expressions(&mut |node| self.tracker.read(node, &mut self.facts, &mut self.findings)),
        }
        definitions(self.file.symbols(), statement, &mut |target, value| {
            let Some(variable) = variable(target) else { return };
            let fact = value.and_then(|value| self.tracker.assigned(target, value, &self.facts));
            let is_element = target.any(&|part| !std::ptr::eq(part, target));
            if value.is_none() || (is_whole && !is_element) {
                self.facts.remove(variable);
            }
            if let Some(fact) = fact {
                self.facts.add(variable, fact);
            }
        });
        // An EXIT or CYCLE that names a construct is taken to mean the innermost loop.
        let innermost = || {
            self.open
                .iter()
                .rev()
                .find_map(|open| if let Construct::Loop { at, .. } = open { Some(*at) } else { None })
        };
        let join = match self.file.jump(statement) {
            None => return,
            Some(Jump::Exit) => innermost().map(Join::End),
            Some(Jump::Cycle) => innermost().map(Join::Top),
            Some(Jump::To(label)) => Some(Join::Label(self.file.symbols().unit(statement.scope), label)),
            Some(Jump::Return | Jump::Stop | Jump::ErrorStop) => None,
        };
        join.into_iter().for_each(|join| self.send(join));
        self.is_reached = false;
    }
}
