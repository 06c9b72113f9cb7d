//! Nonnegative matrices G whose powers tend to zero.
//!
//! That is proved by a positive u with Gu < u (Collatz). Then inv(I - G) = I + G + G**2 + ... is
//! nonnegative, so whatever satisfies y <= f + Gy is at most inv(I - G) f.

use super::matrix::Matrix;
use super::numbers::{greater, greatest};
use super::outcome::Result;
use super::product::{Take, product_up};
use crate::env::Env;

/// The search for weights ends at this ratio.
const AIM: f64 = 1.0 / 64.0;

/// A square matrix with no negative element, which need not be stored.
pub trait Nonnegative {
    /// At least its product with `x`.
    fn times(&self, env: &Env, x: &Matrix) -> Result<Matrix>;
}

impl Nonnegative for Matrix {
    fn times(&self, env: &Env, x: &Matrix) -> Result<Matrix> {
        product_up(env, Take::Same, self, x)
    }
}

pub struct Contraction<G = Matrix> {
    pub matrix: G,
    pub weights: Weights,
}

pub struct Weights {
    pub u: Matrix,
    /// At least Gu.
    image: Matrix,
    /// At least the greatest quotient of `image` by `u`, and so the spectral radius.
    pub ratio: f64,
}

impl Weights {
    fn of(env: &Env, g: &impl Nonnegative, u: Matrix) -> Result<Self> {
        let image = g.times(env, &u)?;
        let ratio = greatest(image.all().iter().zip(u.all()).map(|(&image, &u)| env.div_up(image, u)));
        let is_valid = !ratio.is_nan() && u.all().iter().all(|&u| u > 0.0 && u.is_finite());
        Ok(Self { u, image, ratio: if is_valid { ratio } else { f64::INFINITY } })
    }

    pub fn even(env: &Env, g: &impl Nonnegative, order: usize) -> Result<Self> {
        Self::of(env, g, Matrix::from_fn(order, 1, |_, _| 1.0)?)
    }

    /// A factor of u that is at least inv(I - G) times `excess`, since (I - G) u is at least u - `image`.
    pub fn cover(&self, env: &Env, excess: impl Fn(usize) -> f64) -> f64 {
        let margins = self.u.all().iter().zip(self.image.all()).map(|(&u, &image)| env.add_down(u, -image));
        greatest(margins.enumerate().map(|(i, margin)| env.div_up(excess(i), margin)))
    }
}

impl Contraction {
    /// The best of a few weights, which may prove nothing.
    pub fn search(env: &Env, matrix: Matrix) -> Result<Self> {
        let mut weights = Weights::even(env, &matrix, matrix.rows)?;
        let mut other: Option<Weights> = None;
        for _ in 0..12 {
            if weights.ratio <= AIM {
                break;
            }
            // This tends to Perron's vector, or if the spectral radius is small, to weights that show it.
            let u = other.as_ref().unwrap_or(&weights).image.map(|image| 1.0 + 2.0 / AIM * image)?;
            let next = Weights::of(env, &matrix, u)?;
            (weights, other) = if next.ratio < weights.ratio { (next, None) } else { (weights, Some(next)) };
        }
        Ok(Self { matrix, weights })
    }

    /// Takes these weights if they are better.
    pub fn offer(&mut self, env: &Env, u: Matrix) -> Result {
        let weights = Weights::of(env, &self.matrix, u)?;
        if weights.ratio < self.weights.ratio {
            self.weights = weights;
        }
        Ok(())
    }
}

impl<G: Nonnegative> Contraction<G> {
    pub fn is_proved(&self) -> bool {
        self.weights.ratio < 1.0
    }

    /// Roughly [`tail_from`](Self::tail_from), for when it is of second order anyway.
    pub fn tail(&self, env: &Env, f: &Matrix) -> Result<Matrix> {
        self.tail_from(env, f, f, 0.25, 4)
    }

    /// At least G w, where w = inv(I - G) f and f is nonnegative. So f plus this is at least w.
    ///
    /// It iterates from a guess at w, adding a share of `slack` each time so that it soon overshoots.
    pub fn tail_from(
        &self,
        env: &Env,
        f: &Matrix,
        guess: &Matrix,
        slack: f64,
        rounds: usize,
    ) -> Result<Matrix> {
        let mut trial = guess.map(|w| w * (1.0 + slack))?;
        let mut tail = self.matrix.times(env, &trial)?;
        let excess = |f: f64, tail: f64, trial: f64| greater(env.add_up(env.add_up(f, tail), -trial), 0.0);
        for _ in 1..rounds {
            if f.all().iter().zip(tail.all()).zip(trial.all()).all(|((&f, &g), &t)| excess(f, g, t) == 0.0) {
                // w - trial is inv(I - G) (f + G trial - trial), which is not positive.
                return Ok(tail);
            }
            trial.update(f, |_, f| f);
            trial.update(&tail, |f, tail| (f + tail) * (1.0 + slack));
            tail = self.matrix.times(env, &trial)?;
        }
        for j in 0..f.columns {
            // By the same equation, w is at most trial + factor*u.
            let factor = self.weights.cover(env, |i| excess(f[(i, j)], tail[(i, j)], trial[(i, j)]));
            for (tail, &image) in tail.column_mut(j).iter_mut().zip(self.weights.image.all()) {
                *tail = env.add_up(*tail, env.mul_up(factor, image));
            }
        }
        Ok(tail)
    }
}

/// At least the spectral radius of a nonnegative matrix.
pub fn spectral_radius(env: &Env, g: &Matrix) -> Result<f64> {
    let mut weights = Weights::even(env, g, g.rows)?;
    let mut least = weights.ratio;
    for _ in 0..30 {
        // The power method, with a shift that keeps the weights positive and stops them from swinging.
        let Weights { mut u, image, ratio } = weights;
        u.update(&image, |u, image| 0.25 * u + 0.75 * image / ratio);
        weights = Weights::of(env, g, u)?;
        let has_settled = weights.ratio > least * (1.0 - 1e-4);
        least = least.min(weights.ratio);
        if has_settled {
            break;
        }
    }
    Ok(least)
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;

    #[test]
    fn a_geometric_series_is_bounded_from_any_weight_and_guess() {
        trials(|env, trial| {
            let [g, u, f, guess] = trial.numbers();
            let weights = Weights::of(env, &single(g), single(u)).unwrap();
            assert!(exact(weights.ratio) * exact(u) >= exact(weights.image[(0, 0)]));
            let contraction = Contraction { matrix: single(g), weights };
            if contraction.is_proved() {
                let sum = exact(f) / (exact(1.0) - exact(g));
                assert!(exact(contraction.weights.cover(env, |_| f)) * exact(u) >= sum);
                let tail = contraction.tail_from(env, &single(f), &single(guess), 0.0, 1).unwrap();
                assert!(exact(tail[(0, 0)]) >= exact(g) * sum);
            }
        });
    }

    /// The first row is zero, so that nothing is added to the guess before it is subtracted.
    #[test]
    fn a_series_of_one_term_is_bounded_from_any_guess() {
        trials(|env, trial| {
            let [g, f, guess] = trial.numbers();
            let column = |x, y| Matrix::of_column(&[x, y]).unwrap();
            let matrix = Matrix::from_fn(2, 2, |i, j| if i > j { g } else { 0.0 }).unwrap();
            let weights = Weights::of(env, &matrix, column(1.0, 1e9)).unwrap();
            let tail =
                Contraction { matrix, weights }.tail_from(env, &column(f, 0.0), &column(guess, 0.0), 0.0, 1);
            assert!(exact(tail.unwrap()[(1, 0)]) >= exact(g) * exact(f));
        });
    }
}
