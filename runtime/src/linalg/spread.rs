//! How far the solutions of a wide system lie from that of its midpoint: the Hansen-Bliek-Rohn bounds.
//!
//! Let Mc = m be the midpoint system, Ax = b any member, and y = x - c. Then
//! y = R(b - m) + (I - RM) y - R(A - M) x. With H >= |R| rad(A), and G >= H + |I - RM|,
//!
//! ```text
//! |y| <= |R| rad(b) + H|c| + G|y| - Hd,    where d = |c| + |y| - |x| >= 0.
//! ```
//!
//! Leaving out d gives Bauer and Skeel's bound w. Keeping one element of it gives |y| + v*d <= w for that
//! element, where v is its place on the diagonal of inv(I - G) H. Where y points from c toward zero,
//! d is 2*min(|y|, |c|), so on that side |y| <= max(w/(1 + 2v), w - 2v|c|).

use super::approximate;
use super::contraction::Contraction;
use super::matrix::Matrix;
use super::numbers::{around, greatest, mag, mig, plus, two_to};
use super::outcome::{Result, collected};
use super::precondition::Preconditioner;
use super::product::{Take, add_product_up, product_up};
use crate::Interval;
use crate::env::Env;

/// The share of a width that may be given up for speed.
const SLACK: f64 = two_to(-38);

pub struct Spread {
    h: Matrix,
    /// Proved, which proves every member nonsingular.
    g: Contraction,
    /// Near inv(I - G), unless its series converges fast.
    inverse: Option<Matrix>,
    /// At most v.
    gains: Vec<f64>,
}

impl Spread {
    /// `None` if A may hold a singular matrix.
    pub fn new(env: &Env, r: &Preconditioner, radius: &Matrix) -> Result<Option<Self>> {
        let (h, n) = (r.size_times(env, radius)?, radius.rows);
        let mut g = h.copy()?;
        g.update(&r.contraction.matrix, |h, rounding| env.add_up(h, rounding));
        let mut g = Contraction::search(env, g)?;
        let mut inverse = None;
        if !is_short_series(&g) {
            inverse =
                approximate::inverse(env, &Matrix::from_fn(n, n, |i, j| identity(i, j) - g.matrix[(i, j)])?)?;
        }
        if let Some(inverse) = &mut inverse {
            inverse.all_mut().iter_mut().for_each(|x| *x = x.abs());
            // Twice, so that (I - G) u is not lost in rounding where the elements of u differ widely.
            let once = product_up(env, Take::Same, inverse, &Matrix::from_fn(n, 1, |_, _| 1.0)?)?;
            g.offer(env, product_up(env, Take::Same, inverse, &once)?)?;
        }
        if !g.is_proved() {
            return Ok(None);
        }
        let gains = match &inverse {
            None => gains(env, &h, by_series(env, &g))?,
            Some(inverse) => gains(env, &h, by_guess(env, &g, inverse)?)?,
        };
        Ok(Some(Self { h, g, inverse, gains }))
    }

    /// Widens `x` from c to every solution. `f` is at least |R| rad(b).
    pub fn widen(&self, env: &Env, mut f: Matrix, x: &mut [Interval]) -> Result {
        let n = f.rows;
        let sizes = Matrix::from_fn(n, f.columns, |i, j| mag(x[j * n + i]))?;
        add_product_up(env, &mut f, Take::Same, &self.h, &sizes)?;
        let guess =
            self.inverse.as_ref().map(|inverse| product_up(env, Take::Same, inverse, &f)).transpose()?;
        let tail = self.g.tail_from(env, &f, guess.as_ref().unwrap_or(&f), SLACK / 16.0, 10)?;
        let elements = x.iter_mut().zip(f.all().iter().zip(tail.all())).zip(self.gains.iter().cycle());
        for ((x, (&f, &tail)), &gain) in elements {
            let (w, twice) = (env.add_up(f, tail), 2.0 * gain);
            let inward =
                env.div_up(w, env.add_down(1.0, twice)).max(env.add_up(w, -env.mul_down(twice, mig(*x))));
            *x = match x {
                _ if x.lo > 0.0 => plus(env, *x, Interval { lo: -inward, hi: w }),
                _ if x.hi < 0.0 => plus(env, *x, Interval { lo: -w, hi: inward }),
                _ => around(env, *x, w),
            };
        }
        Ok(())
    }
}

/// Whether I + G will do for inv(I - G). This estimates the diagonal of G**3.
fn is_short_series(g: &Contraction) -> bool {
    let (u, ratio) = (g.weights.u.all(), g.weights.ratio);
    let weighted = |j: usize| u[j] * greatest(g.matrix.column(j).iter().zip(u).map(|(g, u)| g / u));
    ratio.powi(3) <= SLACK
        || ratio <= 1.0 / 64.0 && ratio * ratio * greatest((0..u.len()).map(weighted)) <= SLACK
}

fn identity(i: usize, j: usize) -> f64 {
    f64::from(u8::from(i == j))
}

/// At most an element of inv(I - G).
fn by_series(env: &Env, g: &Contraction) -> impl Fn(usize, usize) -> f64 {
    |i, j| env.add_down(identity(i, j), g.matrix[(i, j)])
}

/// The same from any guess N, since inv(I - G) is N - inv(I - G) (N - I - GN).
fn by_guess(env: &Env, g: &Contraction, guess: &Matrix) -> Result<impl Fn(usize, usize) -> f64> {
    let (n, u) = (guess.rows, g.weights.u.all());
    let mut excess = Matrix::from_fn(n, n, |i, j| env.add_up(guess[(i, j)], -identity(i, j)))?;
    add_product_up(env, &mut excess, Take::Negated, &g.matrix, guess)?;
    let factors = collected((0..n).map(|j| g.weights.cover(env, |i| excess[(i, j)])))?;
    Ok(move |i: usize, j: usize| env.add_down(guess[(i, j)], -env.mul_up(u[i], factors[j])))
}

/// At most the diagonal of inv(I - G) H, given lower bounds on that nonnegative inverse.
fn gains(env: &Env, h: &Matrix, below: impl Fn(usize, usize) -> f64) -> Result<Vec<f64>> {
    let term = |i, j, h| env.mul_down(below(i, j).max(0.0), h);
    let gain = |i| h.column(i).iter().enumerate().fold(0.0, |sum, (j, &h)| env.add_down(sum, term(i, j, h)));
    // The limit keeps its double finite, and turns a NaN into no gain.
    collected((0..h.rows).map(gain).map(|gain| if gain > 0.0 { gain.min(two_to(100)) } else { 0.0 }))
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;
    use crate::linalg::numbers::point;

    #[test]
    fn gains_are_lower_bounds_from_any_weight_and_guess() {
        trials(|env, trial| {
            let [g, u, guess, h, other] = trial.numbers();
            let mut contraction = Contraction::search(env, single(g / 2.0)).unwrap();
            contraction.weights.ratio = 1.0;
            contraction.offer(env, single(u)).unwrap();
            let inverse = (exact(1.0) - exact(g / 2.0)).recip();
            assert!(exact(by_series(env, &contraction)(0, 0)) <= inverse);
            assert!(exact(by_guess(env, &contraction, &single(1.0 / guess)).unwrap()(0, 0)) <= inverse);
            let found = gains(env, &Matrix::from_fn(2, 2, |i, _| [h, other][i]).unwrap(), |_, _| g).unwrap();
            assert!(exact(found[0]) <= exact(g) * (exact(h) + exact(other)));
        });
    }

    #[test]
    fn the_contraction_covers_the_rounding_of_the_preconditioner() {
        trials(|env, trial| {
            let [a, radius] = trial.numbers();
            let r = Preconditioner::new(env, &single(2.0 + a), 0.5).unwrap().unwrap();
            let Spread { h, g, .. } = Spread::new(env, &r, &single(radius)).unwrap().unwrap();
            assert!(exact(g.matrix[(0, 0)]) >= exact(h[(0, 0)]) + exact(r.contraction.matrix[(0, 0)]));
        });
    }

    #[test]
    fn both_sides_are_rounded_outward() {
        trials(|env, trial| {
            let [c, f, gain] = trial.numbers();
            for g in [0.0, two_to(-70)] {
                let contraction = Contraction::search(env, single(g)).unwrap();
                let spread = Spread { h: single(0.0), g: contraction, inverse: None, gains: vec![gain] };
                let mut x = [point(c)];
                spread.widen(env, single(f), &mut x).unwrap();
                let (w, twice) = (exact(f) / (exact(1.0) - exact(g)), exact(2.0 * gain));
                let inward = (&w / (exact(1.0) + &twice)).max(&w - twice * exact(c));
                assert!(holds(x[0], exact(c) - inward) && holds(x[0], exact(c) + w));
            }
        });
    }
}
