//! LSTSQ.
//!
//! A guess S makes the columns of Q = AS near orthonormal. If |I - Q'Q| <= G and G contracts, A has full
//! column rank. For any c, the solution is then c + Sy, where Q'Q y = Q'(b - Ac). As in `precondition`, y
//! is within a tail of that right side.

use super::approximate;
use super::ball::{Ball, distance_from_identity, times_size};
use super::compensated::{Sign, Sum, sharp_product};
use super::contraction::Contraction;
use super::matrix::Matrix;
use super::numbers::{leading_bit, mag, plus, point, scaled};
use super::operand::Operand;
use super::outcome::{Answer, Result, UNBOUNDED, collected, filled};
use super::product::{Take, product_up};
use super::{midpoint, solve};
use crate::Interval;
use crate::env::Env;

const MAY_LACK_RANK: &str = "the columns of A are dependent, or could not be proved independent";

/// Both are real.
pub fn lstsq(a: &Operand, b: &Operand) -> Result<Answer> {
    a.check_right_side(b)?;
    let count = a.columns * b.columns;
    match () {
        () if a.rows == a.columns => solve::solve(a, b),
        () if count == 0 || a.has_empty => Answer::empty(count),
        () if !a.is_bounded => unproved(a, b, UNBOUNDED),
        () if a.rows < a.columns => unproved(a, b, MAY_LACK_RANK),
        () => Env::capture(|env| of_tall(env, a, b)).0,
    }
}

fn unproved(a: &Operand, b: &Operand, why: &'static str) -> Result<Answer> {
    Ok(Answer { value: b.unknowns(a.columns)?, shortfall: Some(why) })
}

/// Each column, scaled so that its largest element is near 1, and the exponents that it had. A column that
/// is not bounded has none, and zeros stand in for it.
fn levelled(env: &Env, a: &Operand) -> Result<(Ball, Vec<Option<i32>>)> {
    let power = |column: &[Interval]| {
        let is_bounded = column.iter().all(|x| x.lo.is_finite() && x.hi.is_finite());
        is_bounded.then(|| column.iter().filter_map(|&x| leading_bit(mag(x))).max().unwrap_or(0))
    };
    let powers = collected((0..a.columns).map(|j| power(a.column(j))))?;
    let at = |i, j: usize| powers[j].map_or(Interval::ZERO, |power| scaled(env, a.at(i, j), -power));
    Ok((Ball::from_fn(env, a.rows, a.columns, at)?, powers))
}

fn of_tall(env: &Env, given: &Operand, sides: &Operand) -> Result<Answer> {
    let n = given.columns;
    let ((a, columns), (b, powers)) = (levelled(env, given)?, levelled(env, sides)?);
    let Some(system) = System::new(env, &a)? else { return unproved(given, sides, MAY_LACK_RANK) };
    let correction = |residual: &Sum| system.correction(env, residual);
    let mut x = midpoint::refine(env, &a.mid, &b.mid, Matrix::zeros(n, sides.columns)?, &correction)?;
    if a.radius.is_some() || b.radius.is_some() {
        x = system.around(env, &b, &Matrix::from_fn(n, sides.columns, |i, j| x[j * n + i].lo)?)?;
    }
    for (j, x) in x.chunks_mut(n).enumerate() {
        for (x, column) in x.iter_mut().zip(&columns) {
            *x = match powers[j].zip(*column) {
                Some((power, column)) => scaled(env, *x, power - column),
                None if sides.column(j).iter().any(|b| b.is_empty()) => Interval::EMPTY,
                None => Interval::WHOLE,
            };
        }
    }
    Ok(Answer::of(x))
}

/// A scaled matrix, all of whose members are proved to have full column rank.
struct System<'a> {
    a: &'a Ball,
    a_transposed: Ball,
    s: Matrix,
    s_transposed: Matrix,
    q_transposed: Ball,
    contraction: Contraction,
}

impl<'a> System<'a> {
    fn new(env: &Env, a: &'a Ball) -> Result<Option<Self>> {
        let Some(s) = approximate::orthogonaliser(&a.mid)? else { return Ok(None) };
        let q = sharp_product(env, a, &s)?;
        let q_transposed = q.transposed()?;
        let contraction = Contraction::search(env, distance_from_identity(env, &q_transposed, &q)?)?;
        drop(q);
        let (a_transposed, s_transposed) = (a.transposed()?, s.transposed()?);
        Ok(contraction.is_proved().then_some(Self {
            a,
            a_transposed,
            s,
            s_transposed,
            q_transposed,
            contraction,
        }))
    }

    /// Holds S'M'r for the midpoint M.
    fn projected(&self, env: &Env, r: &Sum) -> Result<Ball> {
        Ball::product(env, &self.s_transposed, &r.times(env, &self.a_transposed.mid)?)
    }

    /// How far Sy can be from Sz.
    fn tail(&self, env: &Env, z: &Ball) -> Result<Matrix> {
        product_up(env, Take::Size, &self.s, &self.contraction.tail(env, &z.size(env)?)?)
    }

    fn correction(&self, env: &Env, r: &Sum) -> Result<(Ball, Matrix)> {
        let z = self.projected(env, r)?;
        Ok((Ball::product(env, &self.s, &z)?, self.tail(env, &z)?))
    }

    /// Every solution, from a guess `c`. With r the residual of the midpoints M and m,
    /// Q'(b - Ac) is S'M'r + S'(A - M)'r + Q'(b - m - (A - M)c). Each term is multiplied by S from the left
    /// before its sizes are taken, so that the width is of the right first order.
    fn around(&self, env: &Env, b: &Ball, c: &Matrix) -> Result<Vec<Interval>> {
        let mut r = Sum::of(b.mid.copy()?)?;
        r.add_product(env, Sign::Minus, &self.a.mid, c)?;
        let mut z = self.projected(env, &r)?;
        let mut step = Ball::product(env, &self.s, &z)?;
        let mut moved = Ball { mid: Matrix::zeros(b.mid.rows, c.columns)?, radius: None };
        if let Some(radius) = &b.radius {
            moved.grow_by(env, radius)?;
        }
        if let Some((radius, transposed)) = self.a.radius.as_ref().zip(self.a_transposed.radius.as_ref()) {
            moved.grow_by(env, &times_size(env, radius, c)?)?;
            let turned = product_up(env, Take::Same, transposed, &r.ball(env)?.size(env)?)?;
            z.grow(env, &self.s_transposed, &turned)?;
            step.grow(env, &Ball::product(env, &self.s, &self.s_transposed)?.size(env)?, &turned)?;
        }
        let moved = moved.size(env)?;
        z.grow(env, &self.q_transposed.size(env)?, &moved)?;
        step.grow(env, &Ball::product(env, &self.s, &self.q_transposed)?.size(env)?, &moved)?;
        step.grow_by(env, &self.tail(env, &z)?)?;
        let mut x = filled(c.all().len(), Interval::WHOLE)?;
        for (at, x) in x.iter_mut().enumerate() {
            *x = plus(env, point(c.all()[at]), step.at(env, at % c.rows, at / c.rows));
        }
        Ok(x)
    }
}
