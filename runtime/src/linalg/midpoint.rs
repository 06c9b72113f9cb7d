//! The solution of a system of points, refined with residuals in twice the precision.

use super::ball::Ball;
use super::compensated::{Sign, Sum, regroup};
use super::matrix::Matrix;
use super::numbers::{around, is_sharp, meet, plus, point};
use super::outcome::{Result, filled};
use super::precondition::Preconditioner;
use crate::Interval;
use crate::env::Env;

const ROUNDS: usize = 6;

/// Holds the solution of AX = B, by columns.
pub fn solve(env: &Env, a: &Matrix, r: &Preconditioner, b: &Matrix) -> Result<Vec<Interval>> {
    let correction = |residual: &Sum| {
        let z = r.times(env, residual)?;
        r.tail(env, &z).map(|tail| (z, tail))
    };
    refine(env, a, b, r.guess(env, b)?, &correction)
}

/// For the residual of any guess, a ball and how far from it the error of that guess can be.
pub type Correction<'a> = dyn Fn(&Sum) -> Result<(Ball, Matrix)> + 'a;

/// Holds the solution, from a first guess.
pub fn refine(
    env: &Env,
    a: &Matrix,
    b: &Matrix,
    mut step: Matrix,
    correction: &Correction,
) -> Result<Vec<Interval>> {
    // The sum of the steps so far is in `high + low`, and `residual` holds B less A times that.
    let (mut high, mut low) = (step.copy()?, filled(step.all().len(), Interval::ZERO)?);
    let mut residual = Sum::of(b.copy()?)?;
    let mut solution = filled(low.len(), Interval::WHOLE)?;
    for round in 0..ROUNDS {
        residual.add_product(env, Sign::Minus, a, &step)?;
        let (z, tail) = correction(&residual)?;
        let mut may_gain = false;
        for (at, x) in solution.iter_mut().enumerate() {
            let (high, low, tail) = (&mut high.all_mut()[at], &mut low[at], tail.all()[at]);
            let radius = z.radius.as_ref().map_or(0.0, |radius| radius.all()[at]);
            let rest;
            (*high, rest) = regroup(env, *high, z.mid.all()[at]);
            *low = plus(env, *low, rest);
            *x = meet(*x, plus(env, point(*high), around(env, *low, env.add_up(radius, tail))));
            // Rounding the correction itself widens it, and the next one is far smaller.
            may_gain |= !is_sharp(*x) && (tail > radius || round == 0);
        }
        if !may_gain {
            break;
        }
        step = z.mid;
    }
    Ok(solution)
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;

    #[test]
    fn a_solution_is_as_wide_as_its_correction_says() {
        trials(|env, trial| {
            let [radius, tail] = trial.numbers();
            let correction =
                |_: &Sum| Ok((Ball { mid: single(0.0), radius: Some(single(radius)) }, single(tail)));
            let x = refine(env, &single(1.0), &single(0.0), single(0.0), &correction).unwrap();
            assert!(holds(x[0], exact(radius) + exact(tail)));
        });
    }
}
