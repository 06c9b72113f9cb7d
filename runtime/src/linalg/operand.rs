//! A matrix of intervals, as a routine is given it.

use std::borrow::Cow;

use fortival_factor::Field;

use super::outcome::{Fault, Result, collected, filled, room};
use super::{boxes, numbers};
use crate::float::{INFINITE_RANK, rank};
use crate::ops::sets::intersection;
use crate::{Interval, Rectangle};

/// By columns, with two intervals for a complex element. A vector is one column.
pub struct Operand<'a> {
    pub rows: usize,
    pub columns: usize,
    pub field: Field,
    /// Canonical, but for the sign of a zero.
    intervals: Cow<'a, [Interval]>,
    pub(super) has_empty: bool,
    /// And not empty.
    pub(super) is_bounded: bool,
    pub(super) is_point: bool,
}

impl<'a> Operand<'a> {
    /// `intervals` has as many as the shape needs, as a program stores them.
    pub fn new(field: Field, rows: usize, columns: usize, intervals: Cow<'a, [Interval]>) -> Result<Self> {
        let (mut is_bounded, mut is_point) = (true, true);
        for x in intervals.iter() {
            let (lo, hi) = (rank(x.lo), rank(x.hi));
            is_bounded &= (-INFINITE_RANK < lo) & (lo <= hi) & (hi < INFINITE_RANK);
            is_point &= lo == hi;
        }
        let intervals =
            if is_bounded { intervals } else { collected(intervals.iter().map(|x| x.canonical()))?.into() };
        let has_empty = !is_bounded && intervals.iter().any(|x| x.is_empty());
        Ok(Self { rows, columns, field, intervals, has_empty, is_bounded, is_point: is_point && is_bounded })
    }

    /// `at` takes a row of [`height`](Self::height).
    pub(super) fn from_fn(
        field: Field,
        rows: usize,
        columns: usize,
        at: impl Fn(usize, usize) -> Interval,
    ) -> Result<Self> {
        let height = field as usize * rows;
        let mut intervals = room(height * columns)?;
        (0..columns).for_each(|j| intervals.extend((0..height).map(|i| at(i, j))));
        Self::new(field, rows, columns, intervals.into())
    }

    /// The number of intervals in a column.
    #[inline]
    pub(super) fn height(&self) -> usize {
        self.field as usize * self.rows
    }

    #[inline]
    pub(super) fn column(&self, j: usize) -> &[Interval] {
        &self.intervals[j * self.height()..][..self.height()]
    }

    /// `i` is a row of [`height`](Self::height).
    #[inline]
    pub(super) fn at(&self, i: usize, j: usize) -> Interval {
        self.intervals[j * self.height() + i]
    }

    #[inline]
    pub(super) fn element(&self, i: usize, j: usize) -> Rectangle {
        match self.field {
            Field::Real => Rectangle { re: self.at(i, j), im: Interval::ZERO },
            Field::Complex => Rectangle { re: self.at(2 * i, j), im: self.at(2 * i + 1, j) },
        }
    }

    /// The place of the leading bit of an element's largest bound, or `None` if it is zero.
    #[inline]
    pub(super) fn leading_bit(&self, i: usize, j: usize) -> Option<i32> {
        match self.field {
            Field::Real => numbers::exponent(self.at(i, j)),
            Field::Complex => boxes::exponent(self.element(i, j)),
        }
    }

    /// The rows and columns of those numbers.
    pub(super) fn principal(&self, places: &[usize]) -> Result<Operand<'_>> {
        let (n, parts) = (places.len(), self.field as usize);
        if n == self.rows {
            return Ok(Operand { intervals: Cow::Borrowed(&self.intervals), ..*self });
        }
        Operand::from_fn(self.field, n, n, |i, j| self.at(parts * places[i / parts] + i % parts, places[j]))
    }

    /// The narrowest that has the same symmetric members, or `None` if it has none. It is real and square.
    pub(super) fn symmetric_part(&self) -> Result<Option<Operand<'_>>> {
        let n = self.rows;
        let part = Operand::from_fn(Field::Real, n, n, |i, j| intersection(self.at(i, j), self.at(j, i)))?;
        Ok((!part.has_empty).then_some(part))
    }

    /// All that is known of a solution with this right side: a column is empty if its own has an empty element.
    pub(super) fn unknowns(&self, height: usize) -> Result<Vec<Interval>> {
        let mut x = filled(height * self.columns, Interval::WHOLE)?;
        for j in (0..self.columns).filter(|&j| self.has_empty && self.column(j).iter().any(|b| b.is_empty()))
        {
            x[j * height..][..height].fill(Interval::EMPTY);
        }
        Ok(x)
    }

    /// The order of a square matrix.
    pub(super) fn order(&self) -> Result<usize> {
        let Self { rows, columns, .. } = *self;
        if rows == columns {
            Ok(rows)
        } else {
            Err(Fault::Shape(format!("A is {rows} by {columns}, and must be square")))
        }
    }

    pub(super) fn check_right_side(&self, b: &Operand) -> Result {
        if self.rows == b.rows {
            Ok(())
        } else {
            Err(Fault::Shape(format!("A has {} rows, and B has {}", self.rows, b.rows)))
        }
    }
}
