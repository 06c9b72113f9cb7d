//! Powers of two for the rows and columns of a square matrix. Any choice is true; a good one is narrow.

use super::matching::{Exponents, ZERO};
use super::numbers::{leading_bit, mag};
use super::operand::Operand;
use super::outcome::{Result, filled, room};
use crate::Interval;

const UNSET: i32 = i32::MIN;

/// The exponent by which to scale each.
pub struct Balance {
    pub rows: Vec<i32>,
    pub columns: Vec<i32>,
}

#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// From a form that the matrix and this right side share with all their scalings. Every later
    /// step looks only at the scaled matrix, so the outcome is the same for all of them too.
    Canonical(&'a [Interval]),
    AsGiven,
}

impl Balance {
    /// For a bounded `a`. `None` if its zeros make it singular.
    pub fn of(a: &Operand, start: Start) -> Result<Option<Self>> {
        let n = a.rows;
        let mut own = room(n * n)?;
        (0..n).for_each(|j| own.extend((0..n).map(|i| a.leading_bit(i, j).map_or(ZERO, |bit| bit as i16))));
        let mut exponents = Exponents { own, rows: filled(n, 0)?, columns: filled(n, 0)? };
        if let Start::Canonical(b) = start {
            make_canonical(&mut exponents, b)?;
        }
        level_rows(&mut exponents)?;
        level_columns(&mut exponents);
        let is_matched = exponents.match_up()?;
        Ok(is_matched.then_some(Self { rows: exponents.rows, columns: exponents.columns }))
    }
}

fn make_canonical(exponents: &mut Exponents, b: &[Interval]) -> Result {
    for (row, &b) in exponents.rows.iter_mut().zip(b) {
        *row = leading_bit(mag(b)).map_or(UNSET, |bit| -bit);
    }
    if !exponents.rows.contains(&UNSET) {
        level_columns(exponents);
        return Ok(());
    }
    level_a_forest(exponents)?;
    // The forest's elements may be far from typical. These sweeps tend to the least sum of squares.
    for _ in 0..2 {
        let mut sums = filled(exponents.rows.len(), (0, 0))?;
        for j in 0..sums.len() {
            exponents.columns[j] -= mean(exponents.column(j).fold((0, 0), |sum, (_, term)| tally(sum, term)));
            exponents.column(j).for_each(|(i, term)| sums[i] = tally(sums[i], term));
        }
        exponents.rows.iter_mut().zip(sums).for_each(|(row, sum)| *row -= mean(sum));
    }
    Ok(())
}

fn tally((sum, count): (i64, i64), term: i32) -> (i64, i64) {
    (sum + i64::from(term), count + 1)
}

fn mean((sum, count): (i64, i64)) -> i32 {
    (sum + count / 2).div_euclid(count.max(1)) as i32
}

/// Gives the exponent 0 to elements that link every row and column to a row that is set, and are
/// chosen by the pattern of zeros alone.
fn level_a_forest(Exponents { own, rows, columns }: &mut Exponents) -> Result {
    let n = rows.len();
    columns.fill(UNSET);
    let mut queue = room(n)?;
    queue.extend((0..n).filter(|&i| rows[i] != UNSET));
    for next in 0..n {
        if next == queue.len() {
            let root = rows.iter().position(|&row| row == UNSET).unwrap_or_default();
            rows[root] = 0;
            queue.push(root);
        }
        let i = queue[next];
        for (j, own) in own.chunks_exact(n).enumerate() {
            if columns[j] == UNSET && own[i] != ZERO {
                columns[j] = -i32::from(own[i]) - rows[i];
                for k in 0..n {
                    if rows[k] == UNSET && own[k] != ZERO {
                        rows[k] = -i32::from(own[k]) - columns[j];
                        queue.push(k);
                    }
                }
            }
        }
    }
    columns.iter_mut().filter(|column| **column == UNSET).for_each(|column| *column = 0);
    Ok(())
}

/// Makes the greatest exponent of each column 0.
fn level_columns(exponents: &mut Exponents) {
    for j in 0..exponents.columns.len() {
        exponents.columns[j] -= exponents.column(j).map(|(_, exponent)| exponent).max().unwrap_or(0);
    }
}

fn level_rows(exponents: &mut Exponents) -> Result {
    let mut greatest = filled(exponents.rows.len(), UNSET)?;
    for j in 0..greatest.len() {
        exponents.column(j).for_each(|(i, exponent)| greatest[i] = greatest[i].max(exponent));
    }
    exponents
        .rows
        .iter_mut()
        .zip(greatest)
        .filter(|(_, top)| *top != UNSET)
        .for_each(|(row, top)| *row -= top);
    Ok(())
}
