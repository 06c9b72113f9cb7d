//! A local search by L-BFGS, for an early upper bound. Only its samples count, and those are proved.

use std::collections::VecDeque;

use super::state::Search;
use crate::backend::pair::Pair;
use crate::calculus::matrix::dot;
use crate::calculus::tape::Tape;

/// How many past steps shape the next.
const MEMORY: usize = 8;
const MOST_HALVINGS: usize = 30;

impl Search<'_, '_> {
    /// `reach` is the length of the first step.
    pub fn descend(&mut self, tape: &Tape, start: Vec<Pair>, reach: f64) {
        let work = self.problem.budget.work;
        // It may take a quarter of the work, beyond its first runs.
        if 4 * self.descended <= work + 400 * tape.cost(1) {
            self.follow_slopes(tape, start, reach);
            self.descended += self.problem.budget.work - work;
        }
    }

    /// The gradient at the last sample, without the parts that point out of the whole box.
    fn slope(&mut self, tape: &Tape, point: &[Pair]) -> Vec<f64> {
        let mut gradient = vec![Pair::ZERO; point.len()];
        self.problem.evaluate_partials(tape, 1);
        self.problem.jacobian(tape, &mut gradient);
        let free = |at: usize| {
            let (slope, whole) = (gradient[at].mid(), self.whole[at]);
            if point[at].hi() == if slope > 0.0 { whole.lo() } else { whole.hi() } { 0.0 } else { slope }
        };
        (0..point.len()).map(free).collect()
    }

    fn follow_slopes(&mut self, tape: &Tape, mut point: Vec<Pair>, reach: f64) -> Option<()> {
        let mut value = self.sample(tape, &point)?.hi();
        let (mut slope, mut past) = (self.slope(tape, &point), VecDeque::new());
        for _ in 0..(40 + 20 * point.len()).min(5000) {
            let direction = direction(&slope, &past, reach);
            let (mut share, fall) = (2.0, dot(&direction, &slope));
            (fall > 1e-17 * value.abs()).then_some(())?;
            let (next, lower) = (0..MOST_HALVINGS).find_map(|_| {
                share *= 0.5;
                let next = self.moved(&point, |at| share * direction[at])?;
                Some(self.sample(tape, &next)?.hi()).filter(|&lower| lower < value).map(|lower| (next, lower))
            })?;
            let next_slope = self.slope(tape, &next);
            let step: Vec<f64> = next.iter().zip(&point).map(|(next, x)| next.hi() - x.hi()).collect();
            let change: Vec<f64> = next_slope.iter().zip(&slope).map(|(next, slope)| next - slope).collect();
            if dot(&step, &change) > 0.0 {
                past.push_front([step, change]);
                past.truncate(MEMORY);
            }
            (point, value, slope) = (next, lower, next_slope);
        }
        Some(())
    }
}

/// The two-loop recursion. `past` has steps and their changes of slope, the latest first.
fn direction(slope: &[f64], past: &VecDeque<[Vec<f64>; 2]>, reach: f64) -> Vec<f64> {
    let mut direction = slope.to_vec();
    let add =
        |to: &mut [f64], factor: f64, x: &[f64]| to.iter_mut().zip(x).for_each(|(to, x)| *to += factor * x);
    let mut shares = Vec::new();
    for [step, change] in past {
        let share = dot(step, &direction) / dot(step, change);
        add(&mut direction, -share, change);
        shares.push(share);
    }
    let scale = past
        .front()
        .map_or(reach / dot(slope, slope).sqrt(), |[step, change]| dot(step, change) / dot(change, change));
    direction.iter_mut().for_each(|x| *x *= scale);
    for ([step, change], share) in past.iter().zip(shares).rev() {
        let factor = share - dot(change, &direction) / dot(step, change);
        add(&mut direction, factor, step);
    }
    direction
}
