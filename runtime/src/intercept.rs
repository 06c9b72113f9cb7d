//! Where operations go while a user's function is recorded. The recorder is reached through pointers that it
//! sets itself, so a program that does not use `interval_calculus` does not link it.

use std::sync::OnceLock;

use crate::Interval;
use crate::float::is_nan;
use crate::symbol;

/// The operations that have a fast path, and so meet symbols only where that gives up.
#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Sqrt,
    Pown(i64),
}

impl Arithmetic {
    /// That of a row of the table, with its INTEGER argument.
    pub fn named(name: &str, integer: Option<i64>) -> Option<Self> {
        Some(match name {
            "add" => Self::Add,
            "sub" => Self::Sub,
            "mul" => Self::Mul,
            "div" => Self::Div,
            "sqrt" => Self::Sqrt,
            "pown" => Self::Pown(integer?),
            _ => return None,
        })
    }
}

/// `None` leaves the operation to its definition.
pub type Hook = fn(Arithmetic, Interval, Interval) -> Option<Interval>;

pub static ARITHMETIC: OnceLock<Hook> = OnceLock::new();

/// The symbol for the result, if an operand is one. An operation of one operand gives it twice.
#[inline]
pub fn arithmetic(operation: Arithmetic, x: Interval, y: Interval) -> Option<Interval> {
    if is_nan(x.lo) || is_nan(y.lo) { ARITHMETIC.get()?(operation, x, y) } else { None }
}

/// Whether any is a symbol of this thread's recording.
#[inline]
pub fn has_symbol(intervals: impl IntoIterator<Item = Interval>) -> bool {
    symbol::is_recording() && intervals.into_iter().any(|x| symbol::is_own([x.lo, x.hi]))
}

/// Fails the recording that owns any of them, with the name of an operation that has no derivative.
#[inline]
pub fn refuse(intervals: impl IntoIterator<Item = Interval>, operation: &'static str) {
    if symbol::is_recording() {
        intervals.into_iter().for_each(|x| symbol::refuse([x.lo, x.hi], operation));
    }
}
