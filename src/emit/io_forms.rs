//! The constructs that an I/O statement becomes.

use super::Code;
use super::forms::{Action, declaration, line, nested};

fn construct(opening: Action, body: Vec<Action>, closing: &'static str) -> Vec<Action> {
    [opening].into_iter().chain(nested(body)).chain([line(closing, [])]).collect()
}

pub fn block(body: Vec<Action>) -> Vec<Action> {
    construct(line("block", []), body, "end block")
}

pub fn associate(name: Code, selector: Code, body: Vec<Action>) -> Vec<Action> {
    construct(line("associate ({} => {})", [name, selector]), body, "end associate")
}

/// `range` is the first value, the last, and any step.
pub fn do_loop(variable: Code, range: Vec<Code>, body: Vec<Action>) -> Vec<Action> {
    construct(line("do {} = {}", [variable, Code::list(range)]), body, "end do")
}

pub fn declare_structure(ty: Code, name: Code) -> Action {
    line("type({}) :: {}", [ty, name])
}

pub fn declare_text(name: Code, text: Code) -> Action {
    declaration("character(*), parameter :: {} = {}", [name, text])
}

pub fn declare_integers(names: Vec<Code>) -> Action {
    line("integer :: {}", [Code::list(names)])
}

/// What the status of an I/O statement may say.
#[derive(Clone, Copy)]
pub enum Outcome {
    Success,
    Error,
    EndOfFile,
    EndOfRecord,
}

impl Outcome {
    fn of(self, status: Code) -> Code {
        let template = match self {
            Self::Success => "{} == 0",
            Self::Error => "{} > 0",
            Self::EndOfFile => "{} == -1",
            Self::EndOfRecord => "{} == -2",
        };
        Code::form(template, [status])
    }

    /// Does `action` if `status` shows this outcome.
    pub fn then(self, status: Code, action: Action) -> Action {
        line("if ({}) {}", [self.of(status), action.code])
    }
}

pub fn exit_if(condition: Code) -> Action {
    line("if ({}) exit", [condition])
}

pub fn go_to(label: Code) -> Action {
    line("go to {}", [label])
}

pub fn namelist_transfer(reads: bool, unit: Code, group: Code, status: Code, message: Code) -> Action {
    let verb = Code::word(if reads { "read" } else { "write" });
    line("{} ({}, nml={}, iostat={}, iomsg={})", [verb, unit, group, status, message])
}
