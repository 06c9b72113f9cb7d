//! The nesting of the statements that a region may hold.

use super::builder::Context;
use crate::semantics::tree::{Callee, Loop, Node, NodeKind, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::{Role, Span};
use crate::syntax::ast::{Closes, Direction, DoControl, Indices, StatementKind as S, Verb};

/// More statements than this in one construct are left alone, which keeps translation linear.
const LARGEST: usize = 400;
const DEEPEST: usize = 12;

pub enum Item<'a> {
    /// An assignment or a CALL.
    Action(&'a Stmt),
    Loop(Repeat<'a>),
    /// Each condition with what it guards, and the ELSE part.
    If(Vec<(&'a Stmt, &'a Node, Vec<Item<'a>>)>, Vec<Item<'a>>),
    /// With a construct's name, or an empty one.
    Exit(String),
    Cycle(String),
    GoTo(u32, &'a Stmt),
    Return(&'a Stmt),
    /// STOP or ERROR STOP, or list-directed output and then that or RETURN.
    Leave(Vec<&'a Stmt>),
    Nothing,
}

pub struct Repeat<'a> {
    pub index: usize,
    pub name: String,
    pub control: Control<'a>,
    pub body: Vec<Item<'a>>,
    /// The label of its last statement, if that does nothing.
    pub end_label: Option<u32>,
}

pub enum Control<'a> {
    Counted(&'a Loop),
    /// The name and the bounds of each index, and any mask.
    Concurrent(&'a Indices, &'a [Node]),
    While(&'a Node),
    Forever,
}

impl Item<'_> {
    /// How many interval operations it may run, as far as its own text tells.
    pub fn operations(&self) -> usize {
        const MANY: usize = 1000;
        let of_node = |node: &Node| {
            let mut count = 0;
            node.walk(&mut |part| {
                count += match &part.kind {
                    NodeKind::Operation(..) if part.rank == Some(0) => 1,
                    NodeKind::Operation(..) | NodeKind::Runtime(..) => MANY,
                    NodeKind::Call(call) if !matches!(call.callee, Callee::Standard(_)) => MANY,
                    _ => 0,
                }
            });
            count
        };
        let of_all = |items: &[Item]| items.iter().map(Item::operations).sum::<usize>();
        match self {
            Self::Action(statement) => {
                let mut count = 0;
                statement.expressions(&mut |node| count += of_node(node));
                count
            }
            Self::Loop(repeat) => (of_all(&repeat.body) * MANY).min(MANY),
            Self::If(branches, otherwise) => {
                branches.iter().map(|(_, condition, body)| of_node(condition) + of_all(body)).sum::<usize>()
                    + of_all(otherwise)
            }
            Self::Exit(_) | Self::Cycle(_) | Self::GoTo(..) | Self::Return(_) | Self::Leave(_) => 0,
            Self::Nothing => 0,
        }
    }

    pub fn any(&self, test: &dyn Fn(&Item) -> bool) -> bool {
        let within = |items: &[Item]| items.iter().any(|item| item.any(test));
        test(self)
            || match self {
                Self::Loop(repeat) => within(&repeat.body),
                Self::If(branches, otherwise) => {
                    branches.iter().any(|branch| within(&branch.2)) || within(otherwise)
                }
                _ => false,
            }
    }
}

/// Whether its text can be copied, having only the simplest of values.
fn stays_as_written(statement: &Stmt) -> bool {
    let mut stays = true;
    let is_other = |part: &Node| match &part.kind {
        NodeKind::Variable(..) => {
            !matches!(part.ty, Type::Integer(_) | Type::Real(_) | Type::Logical(_) | Type::Character)
        }
        NodeKind::Opaque(parts) => !parts.is_empty(),
        kind => !matches!(kind, NodeKind::Integer(_)),
    };
    statement.expressions(&mut |node| stays &= !node.any(&is_other));
    stays
}

/// Reads items one after another.
struct Cursor<'c, 'a> {
    context: &'c Context<'a>,
    next: usize,
    limit: usize,
    depth: usize,
}

impl<'a> Context<'a> {
    /// The items from `first` on, each with the index after it, up to one that a jump could enter.
    pub(super) fn items_from(&self, first: usize, labels: &[u32], most: usize) -> Vec<(Item<'a>, usize)> {
        let (mut cursor, mut items) =
            (Cursor { context: self, next: first, limit: first, depth: 0 }, Vec::new());
        let label = |index: usize| self.source.statements[index].label;
        while items.len() < most && cursor.next < self.model.statements.len() {
            let start = cursor.next;
            cursor.limit = start + LARGEST;
            // A directive before a later statement may want that one to stay where it is.
            if label(start).is_some() || (start > first && self.has_comment_directive(start)) {
                break;
            }
            let Some(item) = cursor.item() else { break };
            let is_shared = label(cursor.next - 1)
                .is_some_and(|label| labels.contains(&label) || !matches!(item, Item::Loop(_)));
            if is_shared {
                break;
            }
            items.push((item, cursor.next));
        }
        items
    }

    /// The body of the procedure whose executable statements begin at `first`.
    pub(super) fn body_from(&self, first: usize) -> Option<Vec<Item<'a>>> {
        let (mut cursor, mut items) =
            (Cursor { context: self, next: first, limit: first + LARGEST, depth: 0 }, Vec::new());
        while !matches!(cursor.peek()?, S::Contains | S::End(Closes::Unit)) {
            items.push(cursor.item()?);
        }
        Some(items)
    }

    fn has_comment_directive(&self, index: usize) -> bool {
        let lines = self.source.statements[index - 1].last_line + 1..self.source.statements[index].first_line;
        lines
            .map(|line| self.source.lines.text(line).trim_ascii_start())
            .any(|text| text.iter().take(8).any(|&byte| byte == b'$'))
    }

    /// In lower case and without blanks.
    pub(super) fn letters(&self, span: Span) -> String {
        self.source.letters(span).map(char::from).collect()
    }
}

impl<'a> Cursor<'_, 'a> {
    fn peek(&self) -> Option<&'a S> {
        self.context
            .syntax
            .statements
            .get(self.next)
            .filter(|_| self.next < self.limit)
            .map(|statement| &statement.kind)
    }

    fn take(&mut self) -> Option<(&'a S, &'a Stmt)> {
        let (syntax, index) = (self.peek()?, self.next);
        self.next += 1;
        let is_ours = matches!(self.context.source.statements[index].role, Role::Code | Role::Directive);
        is_ours.then_some((syntax, &self.context.model.statements[index]))
    }

    fn item(&mut self) -> Option<Item<'a>> {
        let index = self.next;
        let (syntax, statement) = self.take()?;
        self.depth += 1;
        let item = match (syntax, &statement.kind) {
            _ if self.depth > DEEPEST => None,
            (S::Directive, _) => Some(Item::Nothing),
            (S::Do(label, _), StmtKind::Do(control)) => self.repeat(index, *label, Control::Counted(control)),
            (S::Do(label, DoControl::While(_)), StmtKind::Other(nodes)) => {
                self.repeat(index, *label, Control::While(nodes.first()?))
            }
            (S::Do(label, DoControl::Concurrent(indices)), StmtKind::Other(nodes)) => {
                // The tree lacks its locality clauses.
                let rest = Span::new(indices.entries.last()?.span.end, statement.span.end);
                let is_plain = indices.type_spec.is_none() && self.context.letters(rest) == ")";
                self.repeat(index, *label, Control::Concurrent(indices, nodes)).filter(|_| is_plain)
            }
            (S::Transfer(_), _) => self.last_words(statement),
            (S::Do(label, DoControl::Forever), _) => self.repeat(index, *label, Control::Forever),
            (S::IfThen(_), _) => self.branches(statement),
            (_, StmtKind::If(parts)) => {
                Some(Item::If(vec![(statement, &parts.0, vec![self.action(&parts.1)?])], Vec::new()))
            }
            (
                S::Assignment(_)
                | S::Call(_)
                | S::Checked
                | S::Action(Verb::Continue | Verb::Leave | Verb::GoTo | Verb::Finish, ..),
                _,
            ) => self.action(statement),
            _ => None,
        };
        self.depth -= 1;
        item
    }

    /// Output that explains why the program or the procedure then ends.
    fn last_words(&mut self, statement: &'a Stmt) -> Option<Item<'a>> {
        let StmtKind::Transfer(transfer) = &statement.kind else { return None };
        let is_listed = transfer.direction != Direction::Read
            && transfer.control.iter().all(|entry| self.context.letters(entry.value.span) == "*");
        let is_labelled = self
            .context
            .source
            .statements
            .get(self.next - 1..=self.next)?
            .iter()
            .any(|one| one.label.is_some());
        let rest = match self.item().filter(|_| is_listed && !is_labelled && stays_as_written(statement))? {
            Item::Return(last) => vec![last],
            Item::Leave(rest) => rest,
            _ => return None,
        };
        Some(Item::Leave([vec![statement], rest].concat()))
    }

    /// A statement that may follow a logical IF, where its syntax tree is gone.
    fn action(&self, statement: &'a Stmt) -> Option<Item<'a>> {
        let nodes = match &statement.kind {
            StmtKind::Assign(_) => return Some(Item::Action(statement)),
            StmtKind::Other(nodes) => nodes,
            _ => return None,
        };
        let text = self.context.letters(statement.span);
        let name = |word| {
            text.strip_prefix(word)
                .filter(|name| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
        };
        match &nodes[..] {
            [Node { kind: NodeKind::Call(_), .. }] if text.starts_with("call") => {
                Some(Item::Action(statement))
            }
            [] if text == "continue" => Some(Item::Nothing),
            [] if text == "return" => Some(Item::Return(statement)),
            _ if ["stop", "errorstop"].iter().any(|word| text.starts_with(word)) && !text.contains('=') => {
                Some(Item::Leave(vec![statement])).filter(|_| stays_as_written(statement))
            }
            [] => name("exit")
                .map(|name| Item::Exit(name.into()))
                .or_else(|| name("cycle").map(|name| Item::Cycle(name.into()))),
            [_] => name("goto")?.parse().ok().map(|label| Item::GoTo(label, statement)),
            _ => None,
        }
    }

    fn repeat(&mut self, index: usize, label: Option<u32>, control: Control<'a>) -> Option<Item<'a>> {
        let (context, mut body) = (self.context, Vec::new());
        let label_before = |next: usize| context.source.statements[next - 1].label;
        while label.is_none() || body.is_empty() || label_before(self.next) != label {
            if *self.peek()? == S::End(Closes::Do) {
                self.take()?;
                body.push(Item::Nothing);
                break;
            }
            body.push(self.item()?);
        }
        let end_label = label_before(self.next).filter(|_| matches!(body.last(), Some(Item::Nothing)));
        let name = context.letters(Span::new(
            context.source.statements[index].span.start,
            context.model.statements[index].span.start,
        ));
        Some(Item::Loop(Repeat { index, name: name.trim_end_matches(':').into(), control, body, end_label }))
    }

    fn branches(&mut self, mut header: &'a Stmt) -> Option<Item<'a>> {
        let mut branches = Vec::new();
        loop {
            let mut body = Vec::new();
            while !matches!(self.peek()?, S::ElseIf(_) | S::Else | S::End(Closes::If)) {
                body.push(self.item()?);
            }
            let (StmtKind::Other(nodes), (syntax, next)) = (&header.kind, self.take()?) else { return None };
            let Some(condition) = nodes.first() else { return Some(Item::If(branches, body)) };
            branches.push((header, condition, body));
            if *syntax == S::End(Closes::If) {
                return Some(Item::If(branches, Vec::new()));
            }
            header = next;
        }
    }
}
