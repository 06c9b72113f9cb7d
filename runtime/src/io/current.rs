//! The statements that a thread has begun. They nest when a function in a list does I/O of its own.
//!
//! A Fortran variable could not hold this state: one of the procedure would be shared by OpenMP
//! threads, and a BLOCK around the user's expressions changes what gfortran makes of their names.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use super::failure::Failure;
use super::input::assign;
use super::statement::Statement;

struct Open {
    statement: Statement<'static>,
    outer: Option<Box<Open>>,
}

/// How the last finished statement went.
pub struct Outcome {
    pub status: i32,
    pub size: usize,
    pub message: [u8; 256],
}

// Without destructors, so that a program may still write while its thread ends.
thread_local! {
    static INNERMOST: RefCell<ManuallyDrop<Option<Box<Open>>>> = const { RefCell::new(ManuallyDrop::new(None)) };
    static OUTCOME: RefCell<Outcome> = const { RefCell::new(Outcome { status: 0, size: 0, message: [0; 256] }) };
}

pub fn begin(statement: Statement<'static>) {
    INNERMOST.with_borrow_mut(|innermost| {
        **innermost = Some(Box::new(Open { statement, outer: innermost.take() }))
    });
}

/// `work` calls the compiler's library but none of the user's code, so this is never re-entered.
pub fn with_statement<T: Default>(work: impl FnOnce(&mut Statement<'static>) -> T) -> T {
    INNERMOST
        .with_borrow_mut(|innermost| innermost.as_mut().map(|open| work(&mut open.statement)))
        .unwrap_or_default()
}

/// Completes the innermost statement, and returns its failure.
pub fn finish() -> Option<Failure> {
    let mut open = INNERMOST.with_borrow_mut(|innermost| {
        let mut open = innermost.take()?;
        **innermost = open.outer.take();
        Some(open)
    })?;
    open.statement.end((&mut [], 0));
    let failure = open.statement.failure().cloned();
    OUTCOME.with_borrow_mut(|outcome| {
        (outcome.status, outcome.size) = (0, open.statement.size());
        if let Some(failure) = &failure {
            outcome.status = failure.status;
            assign(&mut outcome.message, failure.message.as_bytes());
        }
    });
    failure
}

pub fn with_outcome<T>(read: impl FnOnce(&Outcome) -> T) -> T {
    OUTCOME.with_borrow(read)
}
