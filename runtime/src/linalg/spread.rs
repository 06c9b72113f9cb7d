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
use super::contraction::{Contraction, Nonnegative, Weights};
use super::matrix::Matrix;
use super::numbers::{around, greatest, mag, mig, plus, two_to};
use super::outcome::{Result, collected};
use super::precondition::Preconditioner;
use super::product::{Take, add_product_up, product_up};
use crate::Interval;
use crate::env::Env;

/// The share of a width that may be given up for speed.
const SLACK: f64 = two_to(-38);

pub struct Spread<'a> {
    form: Form<'a>,
    /// At most v.
    gains: Vec<f64>,
}

/// G is proved to contract, which proves every member nonsingular.
enum Form<'a> {
    Stored {
        h: Matrix,
        g: Contraction,
        /// Near inv(I - G), unless its series converges fast.
        inverse: Option<Matrix>,
    },
    Factored(Contraction<Factored<'a>>),
}

/// G, with H left as a product. That saves a quarter of the work.
struct Factored<'a> {
    r: &'a Preconditioner,
    radius: &'a Matrix,
}

impl Factored<'_> {
    /// Adds at least Hx.
    fn add_h_times(&self, env: &Env, sum: &mut Matrix, x: &Matrix) -> Result {
        add_product_up(env, sum, Take::Size, self.r.bound(), &self.radius.times(env, x)?)
    }
}

impl Nonnegative for Factored<'_> {
    fn times(&self, env: &Env, x: &Matrix) -> Result<Matrix> {
        let mut sum = self.r.contraction.matrix.times(env, x)?;
        self.add_h_times(env, &mut sum, x).map(|()| sum)
    }
}

impl<'a> Spread<'a> {
    /// For that many right sides. `None` if A may hold a singular matrix.
    pub fn new(env: &Env, r: &'a Preconditioner, radius: &'a Matrix, sides: usize) -> Result<Option<Self>> {
        if 8 * sides <= radius.rows {
            let matrix = Factored { r, radius };
            let weights = Weights::even(env, &matrix, radius.rows)?;
            // The diagonal of H falls short of v by about this square at most.
            if weights.ratio.powi(2) <= SLACK {
                let gains = gains(env, radius, |i, j| r.bound()[(i, j)].abs())?;
                return Ok(Some(Self { form: Form::Factored(Contraction { matrix, weights }), gains }));
            }
        }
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
        Ok(Some(Self { form: Form::Stored { h, g, inverse }, gains }))
    }

    /// Widens `x` from c to every solution. `f` is at least |R| rad(b).
    pub fn widen(&self, env: &Env, mut f: Matrix, x: &mut [Interval]) -> Result {
        let n = f.rows;
        let sizes = Matrix::from_fn(n, f.columns, |i, j| mag(x[j * n + i]))?;
        let tail = match &self.form {
            Form::Stored { h, g, inverse } => {
                add_product_up(env, &mut f, Take::Same, h, &sizes)?;
                let guess = inverse.as_ref().map(|inverse| inverse.times(env, &f)).transpose()?;
                g.tail_from(env, &f, guess.as_ref().unwrap_or(&f), SLACK / 16.0, 10)?
            }
            Form::Factored(g) => {
                g.matrix.add_h_times(env, &mut f, &sizes)?;
                g.tail_from(env, &f, &f, SLACK / 16.0, 10)?
            }
        };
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

/// At most the diagonal of NH, given lower bounds on a nonnegative N.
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
            let radius = single(radius);
            let Form::Stored { h, g, .. } = Spread::new(env, &r, &radius, 1).unwrap().unwrap().form else {
                panic!()
            };
            assert!(exact(g.matrix[(0, 0)]) >= exact(h[(0, 0)]) + exact(r.contraction.matrix[(0, 0)]));
        });
    }

    #[test]
    fn both_sides_are_rounded_outward() {
        trials(|env, trial| {
            let [c, f, gain] = trial.numbers();
            for g in [0.0, two_to(-70)] {
                let contraction = Contraction::search(env, single(g)).unwrap();
                let spread = Spread {
                    form: Form::Stored { h: single(0.0), g: contraction, inverse: None },
                    gains: vec![gain],
                };
                let mut x = [point(c)];
                spread.widen(env, single(f), &mut x).unwrap();
                let (w, twice) = (exact(f) / (exact(1.0) - exact(g)), exact(2.0 * gain));
                let inward = (&w / (exact(1.0) + &twice)).max(&w - twice * exact(c));
                assert!(holds(x[0], exact(c) - inward) && holds(x[0], exact(c) + w));
            }
        });
    }
}
