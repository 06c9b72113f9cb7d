//! The last bits of one solution of a system of points, from exact residuals.

use std::cell::OnceCell;

use super::accumulator::Accumulator;
use super::compensated::{Sign, Sum};
use super::matrix::Matrix;
use super::numbers::{
    around, greatest, is_sharp, leading_bit, lowest_bit, mag, meet, plus, point, simplest, steps, sum_up,
    two_to,
};
use super::outcome::{Result, collected, filled};
use super::precondition::Preconditioner;
use crate::Interval;
use crate::env::Env;

/// A solution is scaled so that this is far below the least subnormal of its ordinary elements.
const NEGLIGIBLE: f64 = two_to(-880);
/// The exact products to spend, over all columns, on elements that may be zero.
const ALLOWANCE: usize = 200_000_000;
const ROUNDS: usize = 300;

pub struct Polisher<'a> {
    a: &'a Matrix,
    r: &'a Preconditioner,
    /// How many rounds a column gets for elements that may be zero.
    spare_rounds: usize,
    lattice: OnceCell<Lattice>,
}

impl<'a> Polisher<'a> {
    /// For that many right sides.
    pub fn new(a: &'a Matrix, r: &'a Preconditioner, columns: usize) -> Self {
        Self { a, r, spare_rounds: ALLOWANCE / (a.all().len() * columns), lattice: OnceCell::new() }
    }

    /// Narrows `x`, which holds the solution of Ax = b.
    pub fn polish(&self, env: &Env, b: &[f64], x: &mut [Interval]) -> Result {
        if self.is_finished(env, b, x, 0)? {
            return Ok(());
        }
        let n = x.len();
        let (mut sums, mut residuals) = (filled(n, Accumulator::ZERO)?, filled(n, Accumulator::ZERO)?);
        residuals.iter_mut().zip(b).for_each(|(residual, &b)| residual.add_product(b, 1.0));
        let (mut step, mut last) = (Matrix::from_fn(n, 1, |i, _| simplest(x[i]))?, f64::INFINITY);
        for round in 1..ROUNDS {
            for (j, &step) in step.all().iter().enumerate().filter(|(_, step)| **step != 0.0) {
                sums[j].add_product(step, 1.0);
                let terms = residuals.iter_mut().zip(self.a.column(j)).filter(|(_, a)| **a != 0.0);
                terms.for_each(|(residual, &a)| residual.add_product(a, -step));
            }
            let mut rounded = Sum::of(Matrix::zeros(n, 1)?)?;
            for (i, (high, low)) in residuals.iter().map(Accumulator::parts).enumerate() {
                rounded.set(env, (i, 0), high, low);
            }
            let z = self.r.times(env, &rounded)?;
            let tail = self.r.tail(env, &z)?;
            for (i, (high, low)) in sums.iter().map(Accumulator::parts).enumerate() {
                let error = around(env, z.at(env, i, 0), tail[(i, 0)]);
                x[i] = meet(x[i], plus(env, point(high), plus(env, low, error)));
            }
            let size = greatest(z.mid.all().iter().map(|z| z.abs()));
            let has_gained = size < last;
            if self.is_finished(env, b, x, round)? || !has_gained {
                break;
            }
            (step, last) = (z.mid, size);
        }
        Ok(())
    }

    /// First takes what can be had without another round.
    fn is_finished(&self, env: &Env, b: &[f64], x: &mut [Interval], round: usize) -> Result<bool> {
        if x.iter().all(|&x| steps(x) == 0) || self.find_exact_solution(env, b, x)? {
            return Ok(true);
        }
        if x.iter().all(|&x| is_sharp(x)) {
            return Ok(true);
        }
        if x.iter().any(|&x| x.holds_zero() && !is_sharp(x)) {
            self.find_zeros(env, b, x)?;
        }
        let largest = greatest(x.iter().map(|&x| mag(x)));
        let small = if round < self.spare_rounds { 0.0 } else { largest * two_to(-64) };
        Ok(x.iter().all(|&x| is_sharp(x) || mag(x) < NEGLIGIBLE || x.holds_zero() && mag(x) < small))
    }

    /// A is nonsingular, so a vector with no residual is the solution.
    fn find_exact_solution(&self, env: &Env, b: &[f64], x: &mut [Interval]) -> Result<bool> {
        // An element between neighbouring doubles is hardly ever one of them.
        if x.iter().any(|&x| steps(x) == 1) {
            return Ok(false);
        }
        let guess = Matrix::from_fn(x.len(), 1, |i, _| simplest(x[i]))?;
        let mut residual = Sum::of(Matrix::of_column(b)?)?;
        residual.add_product(env, Sign::Minus, self.a, &guess)?;
        if residual.is_zero() {
            x.iter_mut().zip(guess.all()).for_each(|(x, &exact)| *x = point(exact));
        }
        Ok(residual.is_zero())
    }

    fn find_zeros(&self, env: &Env, b: &[f64], x: &mut [Interval]) -> Result {
        let lattice = match self.lattice.get() {
            Some(lattice) => lattice,
            None => Lattice::of(env, self.a).map(|lattice| self.lattice.get_or_init(|| lattice))?,
        };
        let least = lattice.least_bit(b);
        let is_zero =
            |x: Interval| mag(x).is_finite() && leading_bit(mag(x)).is_some_and(|bit| i64::from(bit) < least);
        x.iter_mut().filter(|x| is_zero(**x)).for_each(|x| *x = Interval::ZERO);
        Ok(())
    }
}

/// Powers of two that make the rows of A whole, and Hadamard's bound on its determinant then.
struct Lattice {
    units: Vec<i32>,
    determinant_bits: i64,
}

impl Lattice {
    fn of(env: &Env, a: &Matrix) -> Result<Self> {
        let row = |i| (0..a.columns).map(move |j| a[(i, j)].abs());
        let units = collected((0..a.rows).map(|i| lowest_bit(row(i)).unwrap_or(0)))?;
        let bits = |(i, unit)| i64::from(leading_bit(sum_up(env, row(i))).unwrap_or(0) + 1 - unit);
        Ok(Self { determinant_bits: units.iter().enumerate().map(bits).sum(), units })
    }

    /// An element of the solution is zero or at least 2 to this power. By Cramer's rule it is a
    /// combination of b with whole coefficients, over that determinant.
    fn least_bit(&self, b: &[f64]) -> i64 {
        let units = b.iter().zip(&self.units).filter_map(|(&b, unit)| Some(lowest_bit([b])? - unit));
        i64::from(units.min().unwrap_or(0)) - self.determinant_bits
    }
}
