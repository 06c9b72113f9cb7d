//! Formatted, list-directed and NAMELIST statements with intervals.
//!
//! Each becomes a series of calls to the module `fortival_io`: one to begin, one for each specifier
//! and item, and one to finish. Unformatted transfer needs none of that, and stays the compiler's.

mod control;
mod formats;
mod items;
mod namelist;
mod sections;
mod walk;

use super::Lowerer;
use crate::emit::io_forms::{self, Outcome};
use crate::emit::{Action, Code, forms};
use crate::semantics::symbols::ScopeKind;
use crate::semantics::tree::{Node, Stmt, StmtKind, Transfer};
use crate::semantics::types::Type;
use crate::source::Fault;
use crate::syntax::ast::Direction;
pub use control::{Control, Editing};
pub use formats::{Formats, Literal, has_interval_descriptors};

/// Who carries out a statement.
enum Route {
    Compiler,
    Runtime,
    /// The runtime if this format turns out to have an interval descriptor.
    Either(Code),
}

impl<'a> Lowerer<'a> {
    /// `None` leaves the statement to the compiler, with its expressions lowered in place.
    pub(super) fn transfer(&mut self, statement: &'a Stmt, transfer: &'a Transfer) -> Option<Vec<Action>> {
        let control = Control::of(self.source, &self.model.symbols, transfer)?;
        let lowered = match self.route(&control, &transfer.items) {
            Route::Compiler => {
                self.keep_format(&control);
                return None;
            }
            Route::Runtime => self.calls(statement, &control, &transfer.items),
            Route::Either(format) => self.calls(statement, &control, &transfer.items).map(|calls| {
                let original = self.in_place(statement, Vec::new()).unwrap_or(Code::Source(statement.span));
                forms::if_construct(
                    self.runtime("edits_intervals").apply([format]),
                    calls,
                    vec![original.into()],
                )
            }),
        };
        lowered.map_err(|fault| self.out.faults.push(fault)).ok()
    }

    fn route(&mut self, control: &Control<'a>, items: &'a [Node]) -> Route {
        let is_ours = match control.editing {
            Editing::Namelist(_, group) => self.group_holds_intervals(group),
            _ => self.any_item(items, &|item| self.may_show_intervals(item)),
        };
        let literal = self.literal_format(control);
        if is_ours || literal.as_ref().is_some_and(|format| format.needs_runtime(self.model.has_intervals)) {
            return Route::Runtime;
        }
        let (Editing::Format(format), None) = (control.editing, literal) else { return Route::Compiler };
        let prints_reals = !control.reads && self.any_item(items, &|item| matches!(item.ty, Type::Real(_)));
        let may_matter = prints_reals && self.model.has_intervals || self.formats.has_pair_descriptors;
        let is_possible = format.ty == Type::Character
            && format.rank.is_some_and(|rank| rank <= 1)
            && control.unit.is_none_or(|unit| unit.ty != Type::Unknown)
            && control.unsupported.is_none()
            && !self.any_item(items, &|item| self.obstacle(item.ty).is_some() || item.ty == Type::Unknown);
        match may_matter && is_possible {
            false => Route::Compiler,
            // The compiler would check a constant format even in the branch that is not taken.
            true if self.is_constant(format) && self.is_free_of_pairs(format) => Route::Compiler,
            true if format.is_repeatable() && !self.is_constant(format) => Route::Either(self.expr(format)),
            true => Route::Runtime,
        }
    }

    fn calls(
        &mut self,
        statement: &Stmt,
        control: &Control<'a>,
        items: &'a [Node],
    ) -> Result<Vec<Action>, Fault> {
        if let Some(specifier) = control.unsupported {
            let help = "a formatted statement with intervals takes the standard's specifiers, except ID=";
            return Err(Fault::new(specifier.span, "this specifier cannot be used with intervals", help));
        }
        let mut body = self.opening(control);
        match control.editing {
            Editing::List => {}
            Editing::Namelist(name, group) => body.extend(self.namelist(control.reads, name, group)?),
            Editing::Format(_) | Editing::Label(..) => {
                let format = self.checked_format(control, items)?;
                body.push(self.io_call("format", [format]));
            }
        }
        body.extend(self.items(control.reads, items)?);
        body.extend(self.closing(statement, control));
        Ok(body)
    }

    fn opening(&mut self, control: &Control<'a>) -> Vec<Action> {
        let unit = match control.unit {
            None => Some(self.runtime(if control.reads { "stdin" } else { "stdout" })),
            Some(_) if control.internal_file().is_some() => None,
            Some(unit) => Some(self.expr(unit)),
        };
        let mut actions = vec![self.io_call(if control.reads { "read" } else { "write" }, unit)];
        if let Some(file) = control.internal_file().filter(|_| control.reads) {
            let file = self.expr(file);
            actions.push(self.io_call("read_from", [file]));
        }
        let known = [
            (self.may_be_child(control), "PARENT", "POSSIBLE"),
            (self.model.symbols.is_kearfott(self.scope), "INTERVALS", "PAIRS"),
        ];
        for (_, name, value) in known.into_iter().filter(|(holds, ..)| *holds) {
            actions.push(self.io_call("specify", [name, value].map(|text| Code::Text(text.into()))));
        }
        for &(name, value) in &control.settings {
            let arguments = [Code::Text(name.to_ascii_uppercase().into()), self.expr(value)];
            actions.push(self.io_call("specify", arguments));
        }
        actions
    }

    /// Defined input may call any procedure, but never the main program. Only the runtime can tell more.
    fn may_be_child(&self, control: &Control) -> bool {
        let symbols = &self.model.symbols;
        control.reads
            && control.internal_file().is_none()
            && symbols.parents(self.scope).any(|scope| symbols[scope].kind == ScopeKind::Procedure)
    }

    fn closing(&mut self, statement: &Stmt, control: &Control<'a>) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some(file) = control.internal_file().filter(|_| !control.reads) {
            let file = self.expr(file);
            actions.push(self.io_call("write_to", [file]));
        }
        let (path, line) = self.source.position(statement.span.start);
        let origin = Code::Text(format!("{}:{line}", path.display()).into());
        let handled = control.handlers().map(str::to_ascii_uppercase).collect::<Vec<_>>().join(" ");
        let handled = (!handled.is_empty()).then(|| Code::Text(handled.into()));
        let must_be_pure = control.internal_file().is_some() || self.is_concurrent();
        actions.push(self.io_call(
            if must_be_pure { "finish_pure" } else { "finish" },
            [origin].into_iter().chain(handled),
        ));

        for (keyword, procedure) in [("iostat", "iostat"), ("iomsg", "iomsg"), ("size", "io_size")] {
            if let Some(variable) = control.result(keyword) {
                let variable = self.expr(variable);
                actions.push(self.io_call(procedure, [variable]));
            }
        }
        for (keyword, outcome) in
            [("err", Outcome::Error), ("end", Outcome::EndOfFile), ("eor", Outcome::EndOfRecord)]
        {
            if let Some(label) = control.result(keyword) {
                actions.push(
                    outcome.then(self.runtime("status").apply([]), io_forms::go_to(Code::Source(label.span))),
                );
            }
        }
        actions
    }

    fn is_reading(&self) -> bool {
        let mut statement = &self.model.statements[self.index];
        if let StmtKind::If(parts) = &statement.kind {
            statement = &parts.1;
        }
        matches!(&statement.kind, StmtKind::Transfer(transfer) if transfer.direction == Direction::Read)
    }

    fn is_concurrent(&self) -> bool {
        self.loops.iter().any(|open| open.concurrent)
    }

    fn io_call(&mut self, name: &str, arguments: impl IntoIterator<Item = Code>) -> Action {
        forms::call(self.runtime(name), arguments)
    }
}
