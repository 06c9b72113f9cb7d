//! How a routine ends, and allocation that can fail.

use crate::Interval;
use crate::float::{INFINITE_RANK, rank};

pub const UNBOUNDED: &str = "A is unbounded";
pub const NOT_SYMMETRIC: &str = "A holds no symmetric matrix";

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Shape(String),
    Memory,
}

pub type Result<T = ()> = std::result::Result<T, Fault>;

/// It is always true. Intervals lie as in an [`Operand`](super::Operand).
#[derive(Clone, Debug, PartialEq)]
pub struct Answer<T = Vec<Interval>> {
    pub value: T,
    /// How it falls short of what was asked.
    pub shortfall: Option<&'static str>,
}

impl Answer {
    pub(super) fn empty(count: usize) -> Result<Self> {
        Ok(Self { value: filled(count, Interval::EMPTY)?, shortfall: None })
    }

    pub(super) fn unproved(count: usize, why: &'static str) -> Result<Self> {
        Ok(Self { value: filled(count, Interval::WHOLE)?, shortfall: Some(why) })
    }

    /// It falls short if a bound is infinite.
    pub(super) fn of(value: Vec<Interval>) -> Self {
        let is_unbounded = value.iter().any(|x| rank(x.lo) == -INFINITE_RANK || rank(x.hi) == INFINITE_RANK);
        Self {
            value,
            shortfall: is_unbounded.then_some("the result overflows, or no bounded one could be proved"),
        }
    }
}

/// An empty vector that holds that many without growing.
#[inline]
pub fn room<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| Fault::Memory)?;
    Ok(items)
}

#[inline]
pub fn filled<T: Clone>(count: usize, item: T) -> Result<Vec<T>> {
    let mut items = room(count)?;
    items.resize(count, item);
    Ok(items)
}

#[inline]
pub fn collected<T>(from: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut items = room(from.len())?;
    items.extend(from);
    Ok(items)
}
