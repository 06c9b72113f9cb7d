//! The interval Newton step of Hansen and Sengupta.
//!
//! If J holds the slopes of f between any two points of the box X, then each root x in X solves A (x - c) = -f(c)
//! for some A in J, where c is any point of X. Both sides are multiplied by an approximate inverse, whose quality
//! affects only the widths.

use super::matrix;
use crate::backend::pair::Pair;
use crate::env::Env;
use crate::ops::arithmetic;

/// A larger system gets no such step, whose time is cubic and whose memory is quadratic.
pub const MOST_UNKNOWNS: usize = 2000;

/// The points x of `within` at which `slope`*(x - `centre`) can lie in `target`.
#[inline]
pub fn solve(env: &Env, slope: Pair, target: Pair, centre: Pair, within: Pair) -> Option<Pair> {
    let offset = match (slope.holds_zero(), target.holds_zero()) {
        (false, _) => target.divided(slope),
        (true, true) => return Some(within),
        (true, false) => Pair::of(arithmetic::divix(
            env,
            target.interval(),
            slope.interval(),
            (within - centre).interval(),
        ))?,
    };
    (centre + offset).meet(within)
}

/// Cuts `x` down to the points at which `value` + `row`.(x - `centre`) can lie in `wanted`, and gives the range of
/// that form before. `sums` is work space.
#[inline]
pub fn narrow_form(
    env: &Env,
    (value, row, centre): (Pair, &[Pair], &[Pair]),
    wanted: Pair,
    x: &mut [Pair],
    sums: &mut Vec<Pair>,
) -> Option<Pair> {
    sums.clear();
    let mut range = value;
    for at in 0..x.len() {
        sums.push(range);
        if !row[at].is_zero() {
            range += row[at] * (x[at] - centre[at]);
        }
    }
    range.meet(wanted)?;
    let mut rest = wanted;
    for at in (0..x.len()).rev().filter(|&at| !row[at].is_zero()) {
        x[at] = solve(env, row[at], rest - sums[at], centre[at], x[at])?;
        rest = rest - row[at] * (x[at] - centre[at]);
    }
    Some(range)
}

/// The system after its multiplication by the inverse.
#[derive(Default)]
pub struct Newton {
    /// Column by column, as is the next.
    inverse: Vec<f64>,
    matrix: Vec<Pair>,
    residual: Vec<Pair>,
    pivots: Vec<usize>,
}

impl Newton {
    /// `jacobian` is stored row by row. False if its centre has no inverse.
    pub fn prepare(&mut self, jacobian: &[Pair], residual: &[Pair], work: &mut usize) -> bool {
        let n = residual.len();
        *work += n * n * (n / 8 + 4);
        self.inverse.clear();
        (0..n).for_each(|j| self.inverse.extend((0..n).map(|i| jacobian[i * n + j].mid())));
        if n == 1 && !self.inverse[0].is_normal() {
            self.inverse[0] = 1.0;
        }
        if n == 0 || !matrix::invert(&mut self.inverse, n, &mut self.pivots) {
            return false;
        }
        for (list, length) in [(&mut self.matrix, n * n), (&mut self.residual, n)] {
            list.clear();
            list.resize(length, Pair::ZERO);
        }
        for (k, factors) in self.inverse.chunks_exact(n).enumerate() {
            let columns = self.matrix.chunks_exact_mut(n).chain([&mut self.residual[..]]);
            for (column, &x) in
                columns.zip(jacobian[k * n..][..n].iter().chain([&residual[k]])).filter(|(_, x)| !x.is_zero())
            {
                *work += n / 2;
                column.iter_mut().zip(factors).for_each(|(sum, &factor)| *sum += x.times(factor));
            }
        }
        true
    }

    /// The diagonal entry of a row, and what it times x_i - c_i must equal.
    #[inline]
    fn row(&self, i: usize, centre: &[Pair], x: &[Pair]) -> (Pair, Pair) {
        let n = x.len();
        let others: Pair =
            (0..n).filter(|&j| j != i).map(|j| self.matrix[j * n + i] * (x[j] - centre[j])).sum();
        (self.matrix[i * n + i], -(self.residual[i] + others))
    }

    /// One sweep of Gauss-Seidel. `None` if `x` holds no root.
    pub fn narrow(&self, env: &Env, centre: &[Pair], x: &mut [Pair]) -> Option<()> {
        for i in 0..x.len() {
            let (slope, target) = self.row(i, centre, x);
            x[i] = solve(env, slope, target, centre[i], x[i])?;
        }
        Some(())
    }

    /// A box that holds every root in `x`. If it and the centre lie strictly inside `x`, there is exactly one.
    pub fn image(&self, centre: &[Pair], x: &[Pair]) -> Option<Vec<Pair>> {
        let side = |i| {
            let (slope, target) = self.row(i, centre, x);
            (!slope.holds_zero()).then(|| centre[i] + target.divided(slope))
        };
        (0..x.len()).map(side).collect()
    }

    /// Whether the diagonal outweighs the rest, so that a proof is likely.
    pub fn is_dominant(&self) -> bool {
        let n = self.residual.len();
        (0..n).all(|i| {
            (0..n).filter(|&j| j != i).map(|j| self.matrix[j * n + i].mag()).sum::<f64>()
                < self.matrix[i * n + i].mig()
        })
    }
}
