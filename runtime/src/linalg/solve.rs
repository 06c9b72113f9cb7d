//! SOLVE and INV.

use fortival_factor::Field;

use super::balance::{Balance, Start};
use super::ball::Ball;
use super::matrix::Matrix;
use super::midpoint;
use super::numbers::{around, leading_bit, mag, meet, scaled, steps, two_to};
use super::operand::Operand;
use super::outcome::{Answer, Result, UNBOUNDED, collected, filled};
use super::polish::Polisher;
use super::precondition::Preconditioner;
use super::small;
use super::spread::Spread;
use crate::Interval;
use crate::env::Env;
use crate::ops::sets::neg;

/// The right sides that are solved together, which bounds the memory for them.
const BAND: usize = 256;
/// The exponent of a scaled right side. It leaves room below for small elements of the solution.
const RIGHT_SIDE: i32 = 256;
/// How well a preconditioner must contract, so that refinement is quick, and so that it adds little to a width.
const POINT_RATIO: f64 = 1.0 / 16.0;
const WIDE_RATIO: f64 = two_to(-24);

const MAY_BE_SINGULAR: &str = "A is singular, or could not be proved nonsingular";

/// Both have the same field.
pub fn solve(a: &Operand, b: &Operand) -> Result<Answer> {
    let n = a.order()?;
    a.check_right_side(b)?;
    Env::run(|env| match a.field {
        Field::Real => real(env, a, b),
        // As in `Matrix::real_form`. Its members include the real form of each member of A.
        Field::Complex => {
            let at = |i: usize, j: usize| match (i % 2, j % 2) {
                (_, 0) => a.at(i, j / 2),
                (0, _) => neg(a.at(i + 1, j / 2)),
                _ => a.at(i - 1, j / 2),
            };
            real(env, &Operand::from_fn(Field::Real, 2 * n, 2 * n, at)?, b)
        }
    })
}

pub fn inv(a: &Operand) -> Result<Answer> {
    let n = a.order()?;
    let at = |i, j| if i == a.field as usize * j { Interval::ONE } else { Interval::ZERO };
    solve(a, &Operand::from_fn(a.field, n, n, at)?)
}

/// A column of `b` has an interval for each row of `a`.
fn real(env: &Env, a: &Operand, b: &Operand) -> Result<Answer> {
    let count = a.rows * b.columns;
    if count == 0 || a.has_empty {
        return Answer::empty(count);
    }
    let mut x = b.unknowns(a.rows)?;
    if !a.is_bounded {
        return Ok(Answer { value: x, shortfall: Some(UNBOUNDED) });
    }
    let first = if b.is_bounded { b.column(0) } else { &filled(a.rows, Interval::ZERO)? };
    // The canonical scaling can spread the solution beyond the range of doubles where the user's does not.
    let mut outcome = attempt(env, a, b, Start::Canonical(first), &mut x)?;
    if matches!(outcome, Outcome::Unproved | Outcome::Strained) {
        outcome = outcome.max(attempt(env, a, b, Start::AsGiven, &mut x)?);
    }
    Ok(if outcome >= Outcome::Strained {
        Answer::of(x)
    } else {
        Answer { value: x, shortfall: Some(MAY_BE_SINGULAR) }
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    /// No scaling would help.
    Hopeless,
    Unproved,
    /// Another scaling may be narrower.
    Strained,
    Proved,
}

/// Narrows `x`, working in one scaling.
fn attempt(env: &Env, a: &Operand, b: &Operand, start: Start, x: &mut [Interval]) -> Result<Outcome> {
    let (n, is_point) = (a.rows, a.is_point && b.is_point);
    let Some(balance) = Balance::of(a, start)? else { return Ok(Outcome::Hopeless) };
    let at = |i, j| scaled(env, a.at(i, j), balance.rows[i] + balance.columns[j]);
    // `None` for a column with an empty or unbounded element, for which zeros stand in.
    let shift = |column: &[Interval]| {
        let is_bounded = b.is_bounded || column.iter().all(|x| x.lo.is_finite() && x.hi.is_finite());
        let bits = column.iter().zip(&balance.rows).filter_map(|(&b, row)| Some(leading_bit(mag(b))? + row));
        is_bounded.then(|| RIGHT_SIDE - bits.max().unwrap_or(0))
    };
    let unscale = |found: &[Interval], shift: i32, x: &mut [Interval]| {
        let mut outcome = Outcome::Proved;
        for ((x, &found), exponent) in x.iter_mut().zip(found).zip(&balance.columns) {
            *x = meet(*x, scaled(env, found, exponent - shift));
            if is_strained(found, *x, is_point) {
                outcome = Outcome::Strained;
            }
        }
        outcome
    };
    let quickly = |(j, x): (usize, &mut [Interval])| {
        let (mut side, mut found) = ([Interval::ZERO; small::LARGEST], [Interval::WHOLE; small::LARGEST]);
        let shift = shift(b.column(j))?;
        (0..n).for_each(|i| side[i] = scaled(env, b.at(i, j), balance.rows[i] + shift));
        small::solve(env, at, &side[..n], &mut found)?;
        Some(unscale(&found, shift, x))
    };
    let is_small = n.max(b.columns) <= small::LARGEST;
    if is_small && x.chunks_mut(n).enumerate().map(quickly).all(|outcome| outcome == Some(Outcome::Proved)) {
        return Ok(Outcome::Proved);
    }

    let a = Ball::from_fn(env, n, n, at)?;
    let ratio = if is_point { POINT_RATIO } else { WIDE_RATIO };
    let Some(r) = Preconditioner::new(env, &a.mid, ratio)? else { return Ok(Outcome::Unproved) };
    let spread = match a.radius.as_ref().map(|radius| Spread::new(env, &r, radius, b.columns)).transpose()? {
        Some(None) => return Ok(Outcome::Unproved),
        spread => spread.flatten(),
    };
    let system = System { polisher: Polisher::new(&a.mid, &r, b.columns), a: &a.mid, r: &r, spread };

    let mut outcome = Outcome::Proved;
    for (band, x) in x.chunks_mut(BAND * n).enumerate() {
        let column = |k: usize| b.column(band * BAND + k);
        let shifts = collected((0..x.len() / n).map(|k| shift(column(k))))?;
        let at = |i: usize, k: usize| {
            shifts[k].map_or(Interval::ZERO, |shift| scaled(env, column(k)[i], balance.rows[i] + shift))
        };
        let found = system.solve(env, &Ball::from_fn(env, n, shifts.len(), at)?)?;
        for (k, (x, found)) in x.chunks_mut(n).zip(found.chunks(n)).enumerate() {
            let Some(shift) = shifts[k] else { continue };
            outcome = outcome.min(unscale(found, shift, x));
        }
    }
    Ok(outcome)
}

/// Whether overflow or underflow may have widened an element, given before and after unscaling.
#[inline]
fn is_strained(found: Interval, x: Interval, is_point: bool) -> bool {
    let is_loose = is_point && !x.holds_zero();
    steps(x) > 4
        && mag(x) > f64::MIN_POSITIVE
        && (is_loose || !(two_to(-600)..f64::INFINITY).contains(&mag(found)))
}

/// A scaled matrix, all of whose members are proved nonsingular.
struct System<'a> {
    a: &'a Matrix,
    r: &'a Preconditioner,
    polisher: Polisher<'a>,
    /// `None` for a point.
    spread: Option<Spread<'a>>,
}

impl System<'_> {
    fn solve(&self, env: &Env, b: &Ball) -> Result<Vec<Interval>> {
        let mut x = midpoint::solve(env, self.a, self.r, &b.mid)?;
        let f = b.radius.as_ref().map(|radius| self.r.size_times(env, radius)).transpose()?;
        if let Some(spread) = &self.spread {
            spread.widen(env, f.map_or_else(|| Matrix::zeros(b.mid.rows, b.mid.columns), Ok)?, &mut x)?;
            return Ok(x);
        }
        for (j, x) in x.chunks_mut(b.mid.rows).enumerate() {
            // Polishing is wasted where the width of b swamps every error.
            let is_swamped =
                |f: &Matrix| x.iter().zip(f.column(j)).all(|(x, f)| x.hi - x.lo < f * two_to(-4));
            if !f.as_ref().is_some_and(is_swamped) {
                self.polisher.polish(env, b.mid.column(j), x)?;
            }
        }
        if let Some(f) = f {
            // As in `Spread`, with H = 0.
            let tail = self.r.contraction.tail(env, &f)?;
            for (x, (&f, &tail)) in x.iter_mut().zip(f.all().iter().zip(tail.all())) {
                *x = around(env, *x, env.add_up(f, tail));
            }
        }
        Ok(x)
    }
}
