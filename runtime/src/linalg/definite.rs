//! IS_POSITIVE_DEFINITE.
//!
//! A symmetric B with a positive diagonal D is positive definite if |I - inv(D) B| contracts, since no
//! matrix on the way from D to B is then singular. And if X'AX is positive definite, so is A.

use super::approximate;
use super::ball::Ball;
use super::compensated::sandwich;
use super::contraction::{Contraction, spectral_radius};
use super::matrix::Matrix;
use super::numbers::{leading_bit, mag, plus, point, scaled};
use super::operand::Operand;
use super::outcome::{Answer, NOT_SYMMETRIC, Result, collected};
use crate::env::Env;

/// Up to this order, a wide matrix is decided by its 2**(n - 1) corners.
const CORNERS: usize = 10;

/// It falls short unless it is true, or some symmetric member is proved not to be positive definite.
pub fn is_positive_definite(a: &Operand) -> Result<Answer<bool>> {
    let unproved = |why| Ok(Answer { value: false, shortfall: Some(why) });
    a.order()?;
    let work = |env: &Env| match a.symmetric_part()?.map(|a| decide(env, &a)).transpose()? {
        None => unproved(NOT_SYMMETRIC),
        Some(None) => unproved("A could be proved neither positive definite nor otherwise"),
        Some(Some(value)) => Ok(Answer { value, shortfall: None }),
    };
    Env::capture(work).0
}

fn decide(env: &Env, a: &Operand) -> Result<Option<bool>> {
    let n = a.rows;
    if n == 0 || (0..n).any(|i| a.at(i, i).lo <= 0.0) {
        return Ok(Some(n == 0));
    }
    let powers = collected((0..n).map(|i| -leading_bit(a.at(i, i).lo).unwrap_or(0).div_euclid(2)))?;
    // The least diagonal is the worst. It is scaled to less than 4, and so must every other element be.
    let at = |i: usize, j| {
        scaled(env, if i == j { point(a.at(i, i).lo) } else { a.at(i, j) }, powers[i] + powers[j])
    };
    if (0..n).any(|j| (0..j).any(|i| mag(at(i, j)) > 4.0)) {
        return Ok(Some(false));
    }
    let whole = Ball::from_fn(env, n, n, at)?;
    let verdict = by_congruence(env, &whole)?;
    let (None, Some(radius)) = (verdict, &whole.radius) else { return Ok(verdict) };
    // Weyl: no eigenvalue of a member is farther than this from that of the midpoint.
    let reach = spectral_radius(env, radius)?;
    let lowered = |i, j| plus(env, point(whole.mid[(i, j)]), point(if i == j { -reach } else { 0.0 }));
    if by_congruence(env, &Ball::from_fn(env, n, n, lowered)?)? == Some(true) {
        return Ok(Some(true));
    }
    if n > CORNERS {
        return Ok(None);
    }
    // Rohn: x'Ax is least where each element is at the bound that the signs of x choose.
    let mut verdict = Some(true);
    for signs in 0..1 << (n - 1) {
        let corner = |i: usize, j: usize| {
            let bound = if (signs >> i ^ signs >> j) & 1 == 0 { a.at(i, j).lo } else { a.at(i, j).hi };
            scaled(env, point(bound), powers[i] + powers[j])
        };
        match by_congruence(env, &Ball::from_fn(env, n, n, corner)?)? {
            Some(true) => {}
            Some(false) => return Ok(Some(false)),
            None => verdict = None,
        }
    }
    Ok(verdict)
}

/// True if every symmetric member is positive definite, and false if none is.
fn by_congruence(env: &Env, a: &Ball) -> Result<Option<bool>> {
    let Some(x) = approximate::congruence(&a.mid)? else { return Ok(None) };
    let transposed = x.transposed()?;
    if let Some(verdict) = by_diagonal(env, &Ball::product(env, &transposed, &Ball::product(env, a, &x)?)?)? {
        return Ok(Some(verdict));
    }
    // In twice the precision, X'AX is far better conditioned than A, whatever X is worth.
    let b = sandwich(env, &transposed, a, &x)?;
    let Some(y) = approximate::congruence(&b.mid)? else { return Ok(None) };
    by_diagonal(env, &sandwich(env, &y.transposed()?, &b, &y)?)
}

/// The same of A, for a ball around X'AX.
fn by_diagonal(env: &Env, b: &Ball) -> Result<Option<bool>> {
    let n = b.mid.rows;
    let diagonal = collected((0..n).map(|i| b.at(env, i, i)))?;
    if diagonal.iter().any(|x| x.lo <= 0.0) {
        // A zero could come from a column of X that is zero.
        return Ok(diagonal.iter().any(|x| x.hi < 0.0).then_some(false));
    }
    let quotient = |i, j| if i == j { 0.0 } else { env.div_up(mag(b.at(env, i, j)), diagonal[i].lo) };
    Ok(Contraction::search(env, Matrix::from_fn(n, n, quotient)?)?.is_proved().then_some(true))
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;

    /// Its rows add up to zero.
    #[test]
    fn the_singular_matrix_of_a_triangle_is_not_proved() {
        trials(|env, trial| {
            let sides: [f64; 3] = trial.numbers().map(|x| (1000.0 * x).ceil());
            let at = |i: usize, j: usize| {
                if i == j { sides[(i + 1) % 3] + sides[(i + 2) % 3] } else { -sides[3 - i - j] }
            };
            let b = Ball { mid: Matrix::from_fn(3, 3, at).unwrap(), radius: None };
            assert_eq!(by_diagonal(env, &b).unwrap(), None);
        });
    }
}
