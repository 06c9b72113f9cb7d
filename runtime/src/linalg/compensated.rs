//! Sums of products of matrices in twice the precision, with a bound on their error.
//!
//! The errors of a product and of its addition to `high` are exact. Adding those two, and adding that
//! to `low`, each errs by at most u = EPSILON/2 of its result, and the first result is within u of the
//! difference of two successive `low`s. So the error is under (3 + u) u times the sum of all |`low`|.
//! The bound 4u*`drift` also covers the rounding of that sum, for fewer than 2**49 terms.

use super::ball::{Ball, View, times_size};
use super::matrix::Matrix;
use super::numbers::{around, plus, point, two_to};
use super::outcome::Result;
use super::threads;
use crate::Interval;
use crate::backend::dense::{self, Part, Running};
use crate::env::Env;

/// This much of A stays in the second-level cache while the columns of B pass by.
const PANEL_ROWS: usize = 256;
const PANEL_COLUMNS: usize = 128;
/// The error of a smaller product may underflow.
const LEAST_PRODUCT: f64 = two_to(-960);

#[derive(Clone, Copy)]
pub enum Sign {
    Plus = 1,
    Minus = -1,
}

/// Each element is within 2*EPSILON*`drift` of `high + low`, and `drift` is at least |`low`|.
pub struct Sum {
    high: Matrix,
    low: Matrix,
    drift: Matrix,
}

impl Sum {
    pub fn of(high: Matrix) -> Result<Self> {
        let zeros = || Matrix::zeros(high.rows, high.columns);
        Ok(Self { low: zeros()?, drift: zeros()?, high })
    }

    pub fn product(env: &Env, a: &Matrix, b: &Matrix) -> Result<Self> {
        let mut sum = Self::of(Matrix::zeros(a.rows, b.columns)?)?;
        sum.add_product(env, Sign::Plus, a, b)?;
        Ok(sum)
    }

    /// Makes an element `high + low`, where the bounds of `low` are at most one step apart.
    pub fn set(&mut self, env: &Env, at: (usize, usize), high: f64, low: Interval) {
        let subnormal_step = if low.lo == low.hi { 0.0 } else { f64::MIN_POSITIVE };
        (self.high[at], self.low[at], self.drift[at]) =
            (high, low.hi, env.add_up(low.hi.abs(), subnormal_step));
    }

    pub fn add_product(&mut self, env: &Env, sign: Sign, a: &Matrix, b: &Matrix) -> Result {
        let (m, k) = (a.rows, a.columns);
        let least = least_size(a.all());
        let threads = threads::count(4 * a.all().len() * b.columns);
        let width = b.columns.div_ceil(threads);
        let [high, low, drift] =
            [&mut self.high, &mut self.low, &mut self.drift].map(|x| x.all_mut().chunks_mut(width * m));
        let jobs = high.zip(low).zip(drift).zip(b.all().chunks(width * k));
        threads::share(env, threads, jobs, |env, (((high, low), drift), b)| {
            for first in (0..k).step_by(PANEL_COLUMNS) {
                for top in (0..m).step_by(PANEL_ROWS) {
                    let panel = Part { numbers: &a.all()[first * m + top..], stride: m };
                    for (j, b) in b.chunks_exact(k).enumerate() {
                        let rows = j * m + top..j * m + m.min(top + PANEL_ROWS);
                        let (high, low, drift) =
                            (&mut high[rows.clone()], &mut low[rows.clone()], &mut drift[rows]);
                        let b = &b[first..k.min(first + PANEL_COLUMNS)];
                        dense::add_compensated(Running { high, low, drift }, f64::from(sign as i8), panel, b);
                    }
                }
            }
            drift
                .chunks_mut(m)
                .zip(b.chunks(k))
                .for_each(|(drift, b)| allow_for_underflow(env, drift, least, b));
            Ok(())
        })
    }

    /// Subtracts each column of `a` times its own factor.
    pub fn subtract_scaled(&mut self, env: &Env, a: &Matrix, factor: impl Fn(usize) -> f64) {
        for j in 0..a.columns {
            let (high, low, drift) =
                (self.high.column_mut(j), self.low.column_mut(j), self.drift.column_mut(j));
            let (column, factor) = (Part { numbers: a.column(j), stride: a.rows }, [factor(j)]);
            dense::add_compensated(Running { high, low, drift }, -1.0, column, &factor);
            allow_for_underflow(env, self.drift.column_mut(j), least_size(a.column(j)), &factor);
        }
    }

    pub fn is_zero(&self) -> bool {
        self.high.all().iter().chain(self.drift.all()).all(|&x| x == 0.0)
    }

    #[inline]
    fn at(&self, env: &Env, i: usize, j: usize) -> (f64, Interval) {
        parts(env, self.high[(i, j)], self.low[(i, j)], self.drift[(i, j)])
    }

    /// Rounded to one precision.
    pub fn ball(&self, env: &Env) -> Result<Ball> {
        Ball::from_fn(env, self.high.rows, self.high.columns, |i, j| {
            let (sum, rest) = self.at(env, i, j);
            plus(env, point(sum), rest)
        })
    }

    /// A matrix and a far smaller ball, whose sum holds this one.
    pub fn parts(&self, env: &Env) -> Result<(Matrix, Ball)> {
        let (rows, columns) = (self.high.rows, self.high.columns);
        let high = Matrix::from_fn(rows, columns, |i, j| self.at(env, i, j).0)?;
        Ok((high, Ball::from_fn(env, rows, columns, |i, j| self.at(env, i, j).1)?))
    }

    /// Holds `a` times this sum, however much of that cancels.
    pub fn times(&self, env: &Env, a: &Matrix) -> Result<Ball> {
        let (high, low) = self.parts(env)?;
        let mut product = Self::product(env, a, &high)?;
        product.add_product(env, Sign::Plus, a, &low.mid)?;
        product.ball(env)?.with_radii_of(env, a.into(), (&low).into())
    }
}

/// Holds the product of any members, and errs by little more than the last rounding.
pub fn sharp_product<'a>(env: &Env, a: impl Into<View<'a>>, b: &Matrix) -> Result<Ball> {
    let a = a.into();
    let of_midpoints = Sum::product(env, a.mid, b)?.ball(env)?;
    of_midpoints.with_radii_of(env, a, b.into())
}

/// The same for `left*a*right`.
pub fn sandwich(env: &Env, left: &Matrix, a: &Ball, right: &Matrix) -> Result<Ball> {
    let mut product = Sum::product(env, &a.mid, right)?.times(env, left)?;
    if let Some(radius) = &a.radius {
        product.grow(env, left, &times_size(env, radius, right)?)?;
    }
    Ok(product)
}

/// An element of a [`Sum`], as a double and a far smaller remainder.
#[inline]
pub fn parts(env: &Env, high: f64, low: f64, drift: f64) -> (f64, Interval) {
    let (sum, rest) = regroup(env, high, low);
    (sum, around(env, rest, env.mul_up(2.0 * f64::EPSILON, drift)))
}

/// `x + y` as a double and a remainder. Taking the larger first makes that narrow.
#[inline]
pub fn regroup(env: &Env, x: f64, y: f64) -> (f64, Interval) {
    let (large, small) = if x.abs() >= y.abs() { (x, y) } else { (y, x) };
    let sum = env.add_up(x, y);
    (sum, plus(env, plus(env, point(large), point(-sum)), point(small)))
}

/// Of those that are not zero.
#[inline]
pub fn least_size(numbers: &[f64]) -> f64 {
    // Sizes order as their bits do, and the subtraction puts zero last.
    let least = numbers.iter().map(|x| x.abs().to_bits().wrapping_sub(1)).min().unwrap_or(u64::MAX);
    least.checked_add(1).map_or(f64::INFINITY, f64::from_bits)
}

/// A term loses less than the least subnormal, which is under 2*EPSILON times the least normal number.
#[inline]
pub fn allow_for_underflow(env: &Env, drift: &mut [f64], least: f64, b: &[f64]) {
    if least * least_size(b) < LEAST_PRODUCT {
        drift.iter_mut().for_each(|drift| *drift = env.add_up(*drift, b.len() as f64 * f64::MIN_POSITIVE));
    }
}
