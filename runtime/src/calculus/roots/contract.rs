//! The work on one box: narrow it while that pays, and then say what becomes of it.

use super::state::Search;
use crate::backend::pair::Pair;
use crate::calculus::tape::Tape;
use crate::calculus::{boxes, newton};

/// A pass is repeated if it leaves less than this share of some side.
const WORTH_REPEATING: f64 = 0.7;
const MOST_PASSES: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Unique,
    Undecided,
    Split(usize),
}

impl Search<'_, '_> {
    /// `None` if `x` holds no root on that way.
    pub fn examine(&mut self, tape: &Tape, x: &mut [Pair]) -> Option<Verdict> {
        let (mut is_linear, mut is_regular, mut spread) = (false, false, 0.0);
        for _ in 0..MOST_PASSES {
            self.before.clear();
            self.before.extend_from_slice(x);
            self.problem.evaluate(tape, 0, x).ok()?;
            spread = (0..x.len()).map(|number| self.problem.result(tape, number).width()).fold(0.0, f64::max);
            self.problem.budget.work += 2 * tape.cost(0);
            tape.narrow(self.problem.env, |_| Pair::ZERO, &mut self.problem.work, x)?;
            if self.scale.has_shrunk(&self.before, x, WORTH_REPEATING) {
                (is_linear, is_regular) = (false, false);
                continue;
            }
            if let Some([values, _]) = self.problem.taylor_form(tape, x) {
                values.meet(Pair::ZERO)?;
            }
            is_linear = self.linearise(tape, x).is_some();
            is_regular = is_linear && self.step(x)?;
            if !self.scale.has_shrunk(&self.before, x, WORTH_REPEATING) {
                break;
            }
        }
        let side = if is_linear {
            self.scale.most_telling(x, &self.jacobian, &mut self.shares)
        } else {
            self.scale.best_side(x, |_| 0.0)
        };
        let side = side.filter(|_| !self.is_noise(tape, x, is_linear, spread));
        if (is_regular || side.is_none())
            && let Some(outcome) = self.prove(tape, x)
        {
            return Some(if outcome? { Verdict::Unique } else { Verdict::Undecided });
        }
        Some(side.map_or(Verdict::Undecided, Verdict::Split))
    }

    /// Narrows by each row of the mean-value form, and then by a Newton step. Tells whether a proof is likely.
    fn step(&mut self, x: &mut [Pair]) -> Option<bool> {
        let env = self.problem.env;
        self.problem.budget.work += 2 * self.jacobian.len();
        for (row, &value) in self.jacobian.chunks(x.len()).zip(&self.residual) {
            newton::narrow_form(env, (value, row, &self.centre), Pair::ZERO, x, &mut self.sums)?;
        }
        if !boxes::is_bounded(x) || !self.precondition() {
            return Some(false);
        }
        self.newton.narrow(env, &self.centre, x)?;
        Some(self.newton.is_dominant())
    }

    /// Whether rounding or a parameter hides the function's sign all over the box, as around a multiple root. No
    /// split would then exclude anything. `spread` is the width of its values on the box.
    fn is_noise(&mut self, tape: &Tape, x: &[Pair], is_linear: bool, spread: f64) -> bool {
        if is_linear && !self.residual.iter().all(|y| y.holds_zero()) || !boxes::is_bounded(x) {
            return false;
        }
        let (mut noise, mut point) = (0.0f64, x.to_vec());
        for share in [0.618034, 0.2718282, 0.0, 1.0, 0.853973] {
            for (at, (to, x)) in point.iter_mut().zip(x).enumerate() {
                let share =
                    if share == 0.0 || share == 1.0 { share } else { (share * (at + 1) as f64).fract() };
                *to = Pair::point((x.lo() * (1.0 - share) + x.hi() * share).clamp(x.lo(), x.hi()));
            }
            if self.problem.evaluate(tape, 0, &point).is_err() {
                return false;
            }
            for value in (0..x.len()).map(|number| self.problem.result(tape, number)) {
                if !value.holds_zero() {
                    return false;
                }
                noise = noise.max(value.width());
            }
        }
        // In between, a parameter blurs a function that still varies, and parts of the box may hold no root.
        let variation =
            |row: &[Pair]| row.iter().zip(x).map(|(slope, x)| slope.mag() * x.width()).sum::<f64>();
        let spread = if is_linear {
            self.jacobian.chunks(x.len()).map(variation).fold(0.0, f64::max)
        } else {
            spread - noise
        };
        noise <= 1e-9 * spread || spread <= 0.25 * noise
    }
}
