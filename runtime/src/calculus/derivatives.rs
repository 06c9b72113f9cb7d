//! Derivatives over a box, and continuity.

use std::rc::Rc;

use super::boxes::{self, Scale};
use super::problem::{Problem, Shortfall};
use super::tape::{Flaws, Purpose, Tape};
use crate::Interval;
use crate::backend::pair::Pair;

/// IS_CONTINUOUS gives up after this many boxes.
const MOST_BOXES: usize = 4000;

/// Beyond this many Taylor coefficients in all, or this order, they are not computed.
const MOST_COEFFICIENTS: usize = 1 << 25;
const HIGHEST_ORDER: usize = 10_000;

const ROUGH: Shortfall = Shortfall::Because("the function is not proved to have this derivative on all of X");

impl Problem<'_> {
    /// The one way that `x` takes, evaluated for that order, if the function is Lipschitz there. The flag tells
    /// whether it is smooth too.
    fn differentiable(&mut self, x: &[Pair], order: usize, purpose: Purpose) -> Option<(Rc<Tape>, bool)> {
        (self.function.order, self.function.purpose) = (order, purpose);
        let ways = self.ways(x)?;
        let [tape] = &ways[..] else { return None };
        // A side without width has no slope of its own, so a jump or a branch beside it counts.
        if tape.has_edges && x.iter().any(|x| x.is_point()) {
            let around: Vec<Pair> =
                x.iter().map(|&x| if x.is_point() { boxes::inflated(x) } else { x }).collect();
            self.evaluate(tape, 1, &around).ok()?.is_continuous().then_some(())?;
        }
        let first = self.evaluate(tape, 1, x).ok()?;
        let flaws = if order > 1 { self.evaluate_partials(tape, order) } else { first };
        first.is_lipschitz().then(|| (tape.clone(), flaws.is_smooth()))
    }

    /// Fills `coefficients`, which begin as the whole line. There is at least one.
    pub fn taylor(&mut self, x: Pair, coefficients: &mut [Interval]) {
        let order = (coefficients.len() - 1).min(HIGHEST_ORDER);
        let mut known = 0;
        if let Some((tape, is_smooth)) = self.differentiable(&[x], order.max(1), Purpose::OneBox) {
            known = if is_smooth { order } else { 1 }.min(order).min(MOST_COEFFICIENTS / tape.end(order));
            coefficients.iter_mut().zip(self.expand(&tape, known)).for_each(|(to, x)| *to = x.interval());
        } else if let Some(ways) = self.ways(&[x]) {
            coefficients[0] =
                self.enclose(&ways, 0, &[x]).0.map_or(Interval::EMPTY, |values| values[0].interval());
        }
        if known + 1 < coefficients.len() {
            self.falls_short(ROUGH);
        }
    }

    pub fn derivative(&mut self, x: Pair, order: usize) -> Interval {
        if order > HIGHEST_ORDER {
            self.falls_short(Shortfall::Because("ORDER is too high"));
            return Interval::WHOLE;
        }
        let mut coefficients = vec![Interval::WHOLE; order + 1];
        self.taylor(x, &mut coefficients);
        let times_factorial = |x: Pair| (2..=order).fold(x, |x, k| x.scaled(k as f64)).interval();
        Pair::of(coefficients[order]).map_or(Interval::EMPTY, times_factorial)
    }

    /// Fills `matrix` column by column. It begins as the whole line.
    pub fn first_derivatives(&mut self, x: &[Pair], matrix: &mut [Interval]) {
        let Some((tape, _)) = self.differentiable(x, 1, Purpose::OneGradient) else {
            return self.falls_short(ROUGH);
        };
        let (mut row, count) = (vec![Pair::ZERO; x.len()], tape.results.len());
        for number in 0..count {
            tape.gradient(number, &mut self.work, &mut row);
            matrix.iter_mut().skip(number).step_by(count).zip(&row).for_each(|(to, x)| *to = x.interval());
        }
    }

    /// Likewise.
    pub fn hessian(&mut self, x: &[Pair], matrix: &mut [Interval]) {
        let Some((tape, true)) = self.differentiable(x, 2, Purpose::Search) else {
            return self.falls_short(ROUGH);
        };
        let (n, mut row) = (x.len(), vec![Pair::ZERO; x.len()]);
        tape.gradient(0, &mut self.work, &mut row);
        for i in 0..n {
            tape.hessian_row(i, &mut self.work, &mut row);
            // Each mixed derivative is enclosed twice.
            for (j, &entry) in row.iter().enumerate() {
                let both = Pair::of(matrix[i * n + j]).and_then(|other| other.meet(entry)).unwrap_or(entry);
                (matrix[i * n + j], matrix[j * n + i]) = (both.interval(), both.interval());
            }
        }
    }

    /// A function that is continuous on each of some closed boxes is so on their union.
    pub fn is_continuous(&mut self, x: &[Pair]) -> bool {
        let (scale, mut waiting) = (Scale::new(x, 1e-13), vec![x.to_vec()]);
        while let Some(x) = waiting.pop() {
            if self.budget.count > MOST_BOXES || !self.goes_on(waiting.len(), x.len()) {
                return false;
            }
            match self
                .ways(&x)
                .map(|ways| self.enclose(&ways, 1, &x))
                .map(|(values, flaws)| values.map(|_| flaws))
            {
                Some(None) => return false,
                Some(Some(flaws))
                    if flaws.is_continuous() || flaws.has(Flaws::PARTIAL) && self.is_defined(&x) =>
                {
                    continue;
                }
                _ => {}
            }
            let Some(side) = scale.best_side(&x, |_| 0.0) else { return false };
            waiting.extend(boxes::halves(x, side));
        }
        true
    }

    /// Whether a function of one variable is continuous after all, up to the edge of its domain.
    fn is_defined(&mut self, x: &[Pair]) -> bool {
        let (&[side], Some(ways)) = (x, self.ways(x)) else { return false };
        side.is_bounded() && ways.iter().any(|tape| tape.tightened(self.env, side, &mut self.work).is_some())
    }
}
