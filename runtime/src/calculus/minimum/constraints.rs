//! A box that the boundary of the feasible set may cross.

use super::state::Search;
use crate::backend::pair::Pair;
use crate::calculus::matrix::dot;
use crate::calculus::tape::Tape;

const MOST_SWEEPS: usize = 30;
const MOST_PROJECTIONS: usize = 12;

impl Search<'_, '_> {
    /// The mean-value form of the objective plus multiples of the constraints. With multipliers that are not
    /// negative it is at most the objective at a feasible point. Good ones cancel the slope, so that the bound
    /// errs by the square of the box's width.
    pub fn lagrangian(&mut self, x: &[Pair], active: &[usize]) -> (Pair, Vec<Pair>) {
        let n = x.len();
        let scaled = |number: usize| -> Vec<f64> {
            (0..n).map(|at| self.jacobian[number * n + at].mid() * 0.5 * x[at].width()).collect()
        };
        let (mut slope, rows): (_, Vec<_>) =
            (scaled(0), active.iter().map(|&number| scaled(number)).collect());
        let mut multipliers = vec![0.0; active.len()];
        self.problem.budget.work += MOST_SWEEPS * active.len() * n / 4;

        // Least squares come near, and a last sweep takes the best bound along each multiplier.
        for sweep in 0..=if active.len() == 1 { 0 } else { MOST_SWEEPS } {
            for ((multiplier, row), &number) in multipliers.iter_mut().zip(&rows).zip(active) {
                let change = if sweep == 0 && active.len() > 1 || (1..MOST_SWEEPS).contains(&sweep) {
                    -dot(&slope, row) / dot(row, row)
                } else {
                    let bound = |change: f64| {
                        change * self.values[number].lo()
                            - (0..n).map(|at| (slope[at] + change * row[at]).abs()).sum::<f64>()
                    };
                    let corners =
                        (0..n).map(|at| (-slope[at] / row[at]).max(-*multiplier)).filter(|x| x.is_finite());
                    corners
                        .take(64)
                        .fold(0.0, |best, change| if bound(change) > bound(best) { change } else { best })
                };
                if change.abs() < 1e100 {
                    let change = change.max(-*multiplier);
                    *multiplier = (*multiplier + change).max(0.0);
                    slope.iter_mut().zip(row).for_each(|(slope, row)| *slope += change * row);
                }
            }
        }
        let (mut value, mut row) = (self.values[0], self.jacobian[..n].to_vec());
        for (&number, multiplier) in active.iter().zip(multipliers) {
            value += self.values[number].times(multiplier);
            row.iter_mut()
                .zip(&self.jacobian[number * n..])
                .for_each(|(sum, slope)| *sum += slope.times(multiplier));
        }
        (value, row)
    }

    /// Samples a point near `start` at which the nearest constraints just hold, found by Newton steps onto them.
    pub fn sample_boundary(&mut self, tape: &Tape, start: Vec<Pair>, active: &[usize]) -> Option<()> {
        let (mut point, n) = (start, self.whole.len());
        let mut row = vec![Pair::ZERO; n];
        for attempt in 0..MOST_PROJECTIONS {
            if self.sample(tape, &point).is_some() && attempt > 0 {
                break;
            }
            self.problem.evaluate(tape, 1, &point).ok()?.is_lipschitz().then_some(())?;
            let excess = |number: &usize| self.problem.result(tape, *number).hi();
            let number = (1..tape.results.len()).max_by(|i, j| excess(i).total_cmp(&excess(j)))?;
            let value = self.problem.result(tape, number);
            (value.hi() > 0.0 || active.contains(&number)).then_some(())?;
            tape.gradient(number, &mut self.problem.work, &mut row);
            let is_held = |at: usize, slope: f64| {
                point[at].hi()
                    == if slope * value.hi() > 0.0 { self.whole[at].lo() } else { self.whole[at].hi() }
            };
            let slope: Vec<f64> = row
                .iter()
                .enumerate()
                .map(|(at, x)| if is_held(at, x.mid()) { 0.0 } else { x.mid() })
                .collect();
            // It aims ever further inside, past the rounding of the point and of the constraint.
            let rounding =
                value.width() + 2e-16 * (0..n).map(|at| (slope[at] * point[at].hi()).abs()).sum::<f64>();
            let length =
                (value.hi() + (0.1 * value.hi().max(0.0) * attempt.saturating_sub(3) as f64) + rounding)
                    / dot(&slope, &slope);
            point = self.moved(&point, |at| length * slope[at])?;
        }
        Some(())
    }
}
