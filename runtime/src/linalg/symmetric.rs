//! EIGVALSH.
//!
//! For a symmetric M, a diagonal D and any square X, the kth eigenvalues of M and D differ by at most
//! |MX - XD| over the least singular value of X (Cao, Xie and Li). Those of M and a member of A differ by at
//! most the spectral radius of rad(A) (Weyl). An eigenvalue that this sets apart is then narrowed.

use fortival_factor::Field;

use super::ball::{Ball, distance_from_identity};
use super::compensated::Sum;
use super::contraction::spectral_radius;
use super::matrix::Matrix;
use super::numbers::{around, dot_up, greater, greatest, meet, plus, point, scaled, sum_up};
use super::operand::Operand;
use super::outcome::{Answer, NOT_SYMMETRIC, Result, collected, filled, room};
use super::{approximate, blocks};
use crate::Interval;
use crate::env::Env;
use crate::ops::arithmetic::div;

pub fn eigvalsh(a: &Operand) -> Result<Answer> {
    let n = a.order()?;
    if a.has_empty {
        return Answer::empty(n);
    }
    let work = |env: &Env| {
        let Some(a) = a.symmetric_part()? else { return Answer::unproved(n, NOT_SYMMETRIC) };
        let mut values = room(n)?;
        blocks::for_each(&a, |block| of_block(env, block).map(|found| values.extend(found)))?;
        // The kth of some numbers rises with each of them.
        let (lower, upper) = (sorted(values.iter().map(|x| x.lo))?, sorted(values.iter().map(|x| x.hi))?);
        Ok(Answer::of(collected(lower.into_iter().zip(upper).map(|(lo, hi)| Interval { lo, hi }))?))
    };
    Env::capture(work).0
}

fn sorted(numbers: impl ExactSizeIterator<Item = f64>) -> Result<Vec<f64>> {
    let mut numbers = collected(numbers)?;
    numbers.sort_unstable_by(f64::total_cmp);
    Ok(numbers)
}

fn of_block(env: &Env, a: &Operand) -> Result<Vec<Interval>> {
    let n = a.rows;
    if n == 1 || !a.is_bounded {
        return filled(n, if n == 1 { a.at(0, 0) } else { Interval::WHOLE });
    }
    let power = (0..n).flat_map(|j| (0..n).filter_map(move |i| a.leading_bit(i, j))).max().unwrap_or(0);
    let a = Ball::from_fn(env, n, n, |i, j| scaled(env, a.at(i, j), -power))?;
    let Some((d, x)) = approximate::eigen(Field::Real, &a.mid)? else { return filled(n, Interval::WHOLE) };
    // It bounds the distance of each squared singular value from 1, and so that of the value itself.
    let skew = norm(env, &distance_from_identity(env, &x.transposed()?, &x)?);
    let length = around(env, Interval::ONE, skew);
    if length.lo <= 0.0 {
        return filled(n, Interval::WHOLE);
    }
    let over_length = |size: f64| div(env, around(env, Interval::ZERO, size), length).hi;
    let mut residual = Sum::product(env, &a.mid, &x)?;
    residual.subtract_scaled(env, &x, |j| d[(j, 0)]);
    let residual = residual.ball(env)?;
    let spread = a.radius.as_ref().map_or(Ok(0.0), |radius| spectral_radius(env, radius))?;
    let radius = sum_up(env, [over_length(norm(env, &residual.size(env)?)), spread]);
    let rough =
        collected(sorted(d.all().iter().copied())?.into_iter().map(|d| around(env, point(d), radius)))?;

    let residual = residual.with_radii_of(env, (&a).into(), (&x).into())?;
    let sizes = residual.size(env)?;
    collected((0..n).map(|k| {
        let (x, sizes) = (x.column(k), sizes.column(k));
        let side =
            |sign: f64| dot_up(env, x.iter().zip(residual.mid.column(k)).map(|(&x, &r)| (sign * x, r)));
        let radii = residual.radius.iter().flat_map(|radius| radius.column(k));
        let radius = dot_up(env, x.iter().zip(radii).map(|(x, &radius)| (x.abs(), radius)));
        let quotient = Rayleigh {
            guess: d[(k, 0)],
            rest: div(env, around(env, Interval { lo: -side(-1.0), hi: side(1.0) }, radius), length),
            squared: over_length(dot_up(env, sizes.iter().map(|&size| (size, size)))),
        };
        let below = k.checked_sub(1).map(|k| rough[k].hi);
        scaled(env, meet(rough[k], quotient.temple(env, below, rough.get(k + 1).map(|x| x.lo))), power)
    }))
}

/// At least the spectral norm of a nonnegative matrix, which is at most its greatest sum of a row or column.
fn norm(env: &Env, a: &Matrix) -> f64 {
    let columns = (0..a.columns).map(|j| sum_up(env, a.column(j).iter().copied()));
    greatest(columns.chain((0..a.rows).map(|i| sum_up(env, (0..a.columns).map(|j| a[(i, j)])))))
}

/// The quotient q = x'Ax/x'x is `guess + rest`, and `squared` is at least |Ax - qx|**2/x'x.
struct Rayleigh {
    guess: f64,
    rest: Interval,
    squared: f64,
}

impl Rayleigh {
    /// Holds an eigenvalue e, given bounds on those before and after it, if there are any.
    ///
    /// No eigenvalue lies between e and `above`, so x'(A - e)(A - `above`)x >= 0. That is Temple's inequality
    /// (q - e)(`above` - q) <= `squared`. The other side is its mirror image.
    fn temple(&self, env: &Env, below: Option<f64>, above: Option<f64>) -> Interval {
        let q = plus(env, point(self.guess), self.rest);
        let reach = |from: f64, to: f64| {
            let gap = plus(env, point(to), point(-from)).lo;
            if gap > 0.0 { greater(env.div_up(self.squared, gap), 0.0) } else { f64::INFINITY }
        };
        let (down, up) =
            (above.map_or(0.0, |to| reach(q.hi, to)), below.map_or(0.0, |from| reach(from, q.lo)));
        // Each side stands alone, since one neighbour may be too near.
        let side = |reach: f64| plus(env, point(self.guess), plus(env, self.rest, point(reach)));
        Interval { lo: side(-down).lo, hi: side(up).hi }
    }
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;

    #[test]
    fn temples_inequality_is_rounded_outward() {
        trials(|env, trial| {
            let [squared, below, above] = trial.numbers();
            let x =
                Rayleigh { guess: 0.0, rest: Interval::ZERO, squared }.temple(env, Some(-below), Some(above));
            assert!(holds(x, -exact(squared) / exact(above)) && holds(x, exact(squared) / exact(below)));
        });
    }
}
