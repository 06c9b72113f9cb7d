//! The fourth stage: typed trees in, edits out. Only what involves intervals is replaced.

mod arrays;
mod confirm;
mod constants;
mod constructs;
mod expressions;
mod implied;
mod imports;
mod io;

mod loops;
mod openmp;
mod placement;
mod pointers;
mod prepare;
mod program;
mod regions;
mod stand_in;

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::emit::{Action, Code, Edits, forms, io_forms};
use crate::options::Options;
use crate::semantics::Model;
use crate::semantics::symbols::ScopeId;
use crate::semantics::tree::{Callee, Node, NodeKind, Stmt, StmtKind};
use crate::source::{Fault, Source, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{Closes, DoControl, StatementKind as S};
use imports::Imports;

pub use io::{Control, Editing, Formats, Literal, has_interval_descriptors};
use stand_in::StandIns;

pub struct Lowered<'a> {
    pub edits: Edits<'a>,
    pub faults: Vec<Fault>,
    /// What sharpening did.
    pub notes: Vec<Diagnostic>,
}

/// A DO construct that is open at the current statement.
struct OpenLoop {
    index: usize,
    /// The label that ends it.
    label: Option<u32>,
    concurrent: bool,
}

struct Lowerer<'a> {
    source: &'a Source,
    syntax: &'a Syntax,
    model: &'a Model,
    options: &'a Options,
    out: Lowered<'a>,
    imports: Imports,
    formats: io::Formats,
    regions: crate::regions::Context<'a>,
    region: regions::Progress,
    /// The current statement, and its scope.
    index: usize,
    scope: ScopeId,
    sharpen: bool,
    /// The sharpened expressions that have their note.
    explained: FxHashSet<Span>,
    loops: Vec<OpenLoop>,
    /// The IF and ASSOCIATE constructs that are open.
    constructs: Vec<constructs::Open>,
    stand_ins: StandIns<'a>,
    /// How many temporaries, and how many copies of itself, the current statement has.
    temporaries: usize,
    copies: usize,
    /// How many WHERE and FORALL constructs are open.
    masks: usize,
    /// Inside `!$OMP WORKSHARE`, where only array statements may stand.
    workshare: bool,
    /// The greatest label that may still be free.
    spare_label: u32,
}

pub fn lower<'a>(
    source: &'a Source,
    syntax: &'a Syntax,
    model: &'a Model,
    options: &'a Options,
) -> Lowered<'a> {
    lower_some(source, syntax, model, options, false)
}

/// The same faults in less time, with edits that are good for nothing but to tell whether there are any.
pub fn probe<'a>(
    source: &'a Source,
    syntax: &'a Syntax,
    model: &'a Model,
    options: &'a Options,
) -> Lowered<'a> {
    lower_some(source, syntax, model, options, true)
}

fn lower_some<'a>(
    source: &'a Source,
    syntax: &'a Syntax,
    model: &'a Model,
    options: &'a Options,
    only_probes: bool,
) -> Lowered<'a> {
    let out = Lowered { edits: Edits::new(source), faults: Vec::new(), notes: Vec::new() };
    let Some(scope) = model.statements.first().map(|first| first.scope) else { return out };
    let mut lowerer = Lowerer {
        source,
        syntax,
        model,
        options,
        out,
        imports: Imports::new(source, syntax, &model.symbols),
        formats: io::Formats::new(source, syntax, model),
        regions: crate::regions::Context::new(source, syntax, model, options),
        region: regions::Progress::default(),
        index: 0,
        scope,
        sharpen: false,
        explained: FxHashSet::default(),
        loops: Vec::new(),
        constructs: Vec::new(),
        stand_ins: StandIns::default(),
        temporaries: 0,
        copies: 0,
        masks: 0,
        workshare: false,
        spare_label: 99999,
    };
    for index in 0..model.statements.len() {
        if !only_probes || lowerer.must_probe(index) {
            lowerer.statement(index);
        }
    }
    lowerer.name_implied_variables();
    lowerer.drop_formats();
    lowerer.declare();
    lowerer.out
}

impl<'a> Lowerer<'a> {
    /// A label may end a loop, and a further line may be one that only OpenMP turns on. The first edit counts too.
    fn must_probe(&self, index: usize) -> bool {
        let written = &self.source.statements[index];
        self.out.edits.is_empty()
            || written.label.is_some()
            || written.first_line != written.last_line
            || !is_scalar_assignment(&self.model.statements[index])
    }

    fn statement(&mut self, index: usize) {
        let (statement, written) = (&self.model.statements[index], &self.source.statements[index]);
        (self.index, self.scope, self.sharpen) = (index, statement.scope, statement.sharpen);
        self.open_region();
        if let StmtKind::Do(control) = &statement.kind {
            self.convert_loop(control);
        }
        (self.temporaries, self.copies) = (0, 0);
        // The construct's name goes before the action of that number.
        let replacement = self.header(statement).or_else(|| {
            let actions = self.actions(statement)?;
            let last = actions.len().saturating_sub(1);
            Some((actions, last))
        });
        if let Some((mut actions, named)) = replacement {
            self.refuse_optional_lines();
            let ends_loop =
                written.label.is_some() && self.loops.last().is_some_and(|open| open.label == written.label);
            if ends_loop && actions.len() > 1 {
                actions.push(forms::continue_at(self.relabel_loops(written.label)));
            }
            if actions.is_empty()
                && written.label.is_some()
                && !matches!(self.syntax.statements[index].kind, S::Format(_))
            {
                actions.push(forms::continue_at(None));
            }
            if let Some(first) = actions.get_mut(named).filter(|_| written.span.start < statement.span.start)
            {
                let name = Code::Source(Span::new(written.span.start, statement.span.start));
                first.code = Code::Sequence(vec![name, first.code.clone()]);
            }
            self.out.edits.replace(index, actions);
        }
        self.follow(index);
        self.close_region();
    }

    /// What replaces a statement; `None` if it stays as it is.
    fn actions(&mut self, statement: &'a Stmt) -> Option<Vec<Action>> {
        if let StmtKind::If(parts) = &statement.kind {
            return self.logical_if(statement, &parts.0, &parts.1);
        }
        let site = self.site(statement);
        let mut expressions = Vec::new();
        statement.expressions(&mut |node| expressions.push(node));
        self.prepared(&site, &expressions, statement.span, &mut |this| this.action(statement))
    }

    fn logical_if(
        &mut self,
        statement: &'a Stmt,
        condition: &'a Node,
        action: &'a Stmt,
    ) -> Option<Vec<Action>> {
        let (before, test) = match self.decided_before(condition) {
            Some((before, test)) => (before, Some(test)),
            None => (Vec::new(), self.changed(condition)),
        };
        let actions = match self.actions(action) {
            Some(actions) if actions.len() != 1 => {
                forms::if_construct(test.unwrap_or(Code::Source(condition.span)), actions, Vec::new())
            }
            actions => {
                let changed = actions.into_iter().flatten().map(|changed| (action.span, changed.code));
                let changes: Vec<_> =
                    test.map(|code| (condition.span, code)).into_iter().chain(changed).collect();
                vec![(!changes.is_empty()).then(|| Code::spliced(statement.span, changes))?.into()]
            }
        };
        Some(if before.is_empty() { actions } else { io_forms::block([before, actions].concat()) })
    }

    /// The same for a statement whose expressions need nothing more before it.
    fn action(&mut self, statement: &'a Stmt) -> Option<Vec<Action>> {
        match &statement.kind {
            StmtKind::Assign(sides)
                if let Some(actions) = self.array_statement(statement, &sides[0], &sides[1]) =>
            {
                Some(actions)
            }
            _ if let Some(code) = self.through_copy(statement) => Some(vec![code.into()]),
            StmtKind::Transfer(transfer) if let Some(actions) = self.transfer(statement, transfer) => {
                Some(actions)
            }
            StmtKind::Reductions(reductions, _) => self.directive(statement, reductions),
            StmtKind::Pruned { entries, needs_entry } => Some(pruned(statement.span, entries, *needs_entry)),
            StmtKind::Dropped => Some(Vec::new()),
            StmtKind::BuiltInUse(name, compiled_name) => {
                let head = (
                    Span::new(statement.span.start, name.end),
                    Code::form("use {}", [Code::word(compiled_name)]),
                );
                Some(vec![Code::spliced(statement.span, vec![head]).into()])
            }
            StmtKind::Simini => Some(vec![forms::line("call {}", [self.runtime("simini")])]),
            StmtKind::NoAction => Some(vec![forms::continue_at(None)]),
            StmtKind::Other(_) if let Some(actions) = self.data_for_pointers(statement) => Some(actions),
            StmtKind::Other(nodes) if let Some(call) = self.runtime_call(nodes) => Some(vec![call]),
            _ => Some(vec![self.in_place(statement, Vec::new())?.into()]),
        }
    }

    /// The statement with its expressions lowered where they stand, and these other `changes`.
    fn in_place(&mut self, statement: &'a Stmt, mut changes: Vec<(Span, Code)>) -> Option<Code> {
        statement.expressions(&mut |node| changes.extend(self.changed(node).map(|code| (node.span, code))));
        (!changes.is_empty()).then(|| Code::spliced(statement.span, changes))
    }

    /// Whether the current statement is a declaration, or defines a statement function.
    fn is_declaring(&self) -> bool {
        let defines_function = |target: &Node| matches!(&target.kind, NodeKind::Call(call) if matches!(call.callee, Callee::StatementFunction(_)));
        !self.syntax.statements[self.index].kind.is_executable()
            || matches!(&self.model.statements[self.index].kind, StmtKind::Assign(sides) if defines_function(&sides[0]))
    }

    /// Whether the current statement may call only PURE procedures.
    fn must_be_pure(&self) -> bool {
        let mut statement = &self.model.statements[self.index];
        if let StmtKind::If(parts) = &statement.kind {
            statement = &parts.1;
        }
        let opens_pure = matches!(
            self.syntax.statements[self.index].kind,
            S::Forall(..) | S::Do(_, DoControl::Concurrent(_))
        );
        self.model.symbols.is_pure(self.scope)
            || self.is_declaring()
            || opens_pure
            || self.masks > 0
            || self.workshare
            || matches!(statement.kind, StmtKind::Masked(..))
            || self.loops.iter().any(|open| open.concurrent)
    }

    /// Keeps track of the constructs that limit what a statement may become.
    fn follow(&mut self, index: usize) {
        self.follow_construct();
        let written = &self.source.statements[index];
        let open = self.loops.len();
        while written.label.is_some() && self.loops.last().is_some_and(|open| open.label == written.label) {
            self.loops.pop();
        }
        match &self.syntax.statements[index].kind {
            S::Do(label, control) => {
                self.loops.push(OpenLoop {
                    index,
                    label: *label,
                    concurrent: matches!(control, DoControl::Concurrent(_)),
                });
            }
            S::Unknown(unparsed) if unparsed.opens == Some(Closes::Do) => {
                self.loops.push(OpenLoop { index, label: None, concurrent: false })
            }
            S::End(Closes::Do) if self.loops.len() == open => drop(self.loops.pop()),
            S::Where(_, None) | S::Forall(_, None) => self.masks += 1,
            S::End(Closes::Where | Closes::Forall) => self.masks = self.masks.saturating_sub(1),
            S::End(Closes::Unit) => (self.loops, self.masks, self.workshare) = (Vec::new(), 0, false),
            _ => {}
        }
    }

    /// Makes the loops that end at `label` end at a new one. The old one stays where a GO TO expects it.
    fn relabel_loops(&mut self, label: Option<u32>) -> Option<u32> {
        let new = self.new_label();
        let ending = self.loops.iter().rev().take_while(|open| open.label == label);
        for index in ending.map(|open| open.index).collect::<Vec<_>>() {
            let (statement, written) = (&self.model.statements[index], self.source.statements[index].span);
            let text = self.source.slice(statement.span);
            let start = text.iter().position(u8::is_ascii_digit)?;
            let length =
                text[start..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b' ').count();
            let digits = Span::new(
                statement.span.start + start as u32,
                statement.span.start + (start + length) as u32,
            );
            let code = self
                .in_place(statement, vec![(digits, Code::form("{} ", [Code::integer(new.into(), None)]))])?;
            self.out.edits.replace(index, vec![Code::spliced(written, vec![(statement.span, code)]).into()]);
        }
        Some(new)
    }

    /// A label that the current program unit does not use.
    fn new_label(&mut self) -> u32 {
        while self.imports.labels.contains(&self.spare_label) && self.spare_label > 1 {
            self.spare_label -= 1;
        }
        self.imports.labels.insert(self.spare_label);
        self.spare_label
    }
}

/// Such a statement needs nothing around it, and so is never refused.
fn is_scalar_assignment(statement: &Stmt) -> bool {
    let may_need_more = |node: &Node| {
        let is_plain = match &node.kind {
            NodeKind::Call(call) => matches!(call.callee, Callee::Standard(_)),
            kind => !matches!(kind, NodeKind::Conditional(_) | NodeKind::Runtime(..)),
        };
        !is_plain || node.rank != Some(0)
    };
    match &statement.kind {
        StmtKind::Assign(sides) => !sides.iter().any(|side| side.any(&may_need_more)),
        StmtKind::If(parts) => !parts.0.any(&may_need_more) && is_scalar_assignment(&parts.1),
        _ => false,
    }
}

fn pruned(span: Span, entries: &[(Span, bool)], needs_entry: bool) -> Vec<Action> {
    let kept: Vec<_> = entries.iter().filter(|entry| entry.1).map(|entry| Code::Source(entry.0)).collect();
    match (entries.first(), entries.last()) {
        (Some(first), Some(last)) if !(kept.is_empty() && needs_entry) => {
            vec![Code::spliced(span, vec![(first.0.to(last.0), Code::list(kept))]).into()]
        }
        _ => Vec::new(),
    }
}
