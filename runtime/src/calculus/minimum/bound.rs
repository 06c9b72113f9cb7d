//! The work on one box: a lower bound, and the removal of what cannot hold a minimum.

use super::state::Search;
use crate::backend::pair::Pair;
use crate::calculus::tape::Tape;
use crate::calculus::{boxes, newton};

/// A pass is repeated if it leaves less than this share of some side.
const WORTH_REPEATING: f64 = 0.5;
const MOST_PASSES: usize = 30;

/// The Hessian of a larger problem costs more than it gains.
const MOST_FOR_NEWTON: usize = 200;

/// What one pass found.
struct Pass {
    least: f64,
    /// Whether `Search::jacobian` is that of the box.
    is_linear: bool,
}

fn at_most(x: f64) -> Pair {
    Pair::new(f64::NEG_INFINITY, x)
}

impl Search<'_, '_> {
    /// Narrows `x`, and gives a lower bound on it and the side to split. `None` if the infimum is neither reached
    /// nor approached in it, on that way.
    pub fn bound(&mut self, tape: &Tape, x: &mut [Pair]) -> Option<(f64, Option<usize>)> {
        let (mut least, mut is_linear) = (f64::NEG_INFINITY, false);
        for _ in 0..MOST_PASSES {
            self.before.clear();
            self.before.extend_from_slice(x);
            let pass = self.pass(tape, x)?;
            (least, is_linear) = (least.max(pass.least), pass.is_linear);
            (least <= self.best).then_some(())?;
            if !self.scale.has_shrunk(&self.before, x, WORTH_REPEATING) {
                break;
            }
        }
        let side = if is_linear {
            self.scale.most_telling(x, &self.jacobian, &mut self.shares)
        } else {
            self.scale.best_side(x, |_| 0.0)
        };
        Some((least, side))
    }

    fn pass(&mut self, tape: &Tape, x: &mut [Pair]) -> Option<Pass> {
        let (env, n, count) = (self.problem.env, x.len(), tape.results.len());
        let flaws = self.problem.evaluate(tape, 0, x).ok()?;
        let mut least = self.problem.result(tape, 0).meet(at_most(self.best))?.lo();
        let mut active = Vec::new();
        for number in 1..count {
            let value = self.problem.result(tape, number);
            value.meet(at_most(0.0))?;
            active.extend((value.hi() >= 0.0).then_some(number));
        }
        let flaws = if flaws.is_smooth() { self.problem.evaluate_partials(tape, 1) } else { flaws };
        let (is_linear, is_feasible) = (flaws.is_lipschitz() && n > 0, self.is_feasible(tape));
        if is_linear {
            self.problem.jacobian(tape, &mut self.jacobian);
        }

        let wanted = |number| at_most(if number == 0 { self.best } else { 0.0 });
        self.problem.budget.work += tape.cost(0);
        tape.narrow(env, wanted, &mut self.problem.work, x)?;
        if let Some([values, slope]) = self.problem.taylor_form(tape, x) {
            least = least.max(values.lo());
            self.jacobian[0] = if is_linear { self.jacobian[0].meet(slope)? } else { slope };
        }
        let is_free = is_linear && active.is_empty() && self.is_inside_domain(tape, x);
        if is_linear && is_feasible {
            self.keep_lowest_faces(x, is_free)?;
        }

        let mut centre = std::mem::take(&mut self.centre);
        boxes::centre(x, &mut centre);
        let (best, is_new) = (self.best, self.sample(tape, &centre).is_some());
        self.values.clear();
        self.values.extend((0..count).map(|number| self.problem.result(tape, number)));
        if is_new && self.best < best - self.problem.tolerance() * self.best.abs() {
            let reach = x.iter().map(|x| x.width()).fold(0.0, f64::max).min(1e6);
            self.descend(tape, centre.clone(), 0.25 * reach);
        }
        self.centre = centre;
        if !is_linear {
            return Some(Pass { least, is_linear });
        }

        for number in [0].into_iter().chain(active.iter().copied()) {
            let form = (self.values[number], &self.jacobian[number * n..][..n], &self.centre[..]);
            let range = newton::narrow_form(
                env,
                form,
                at_most(if number == 0 { self.best } else { 0.0 }),
                x,
                &mut self.sums,
            )?;
            least = if number == 0 { least.max(range.lo()) } else { least };
        }
        if !active.is_empty() && boxes::is_bounded(x) {
            let (value, row) = self.lagrangian(x, &active);
            let range =
                newton::narrow_form(env, (value, &row, &self.centre), at_most(self.best), x, &mut self.sums)?;
            least = least.max(range.lo());
            self.sample_boundary(tape, self.centre.clone(), &active);
        }
        if is_free && flaws.is_smooth() && boxes::is_bounded(x) && n <= MOST_FOR_NEWTON {
            self.try_newton(tape, x)?;
        }
        Some(Pass { least, is_linear })
    }

    /// Whether the function goes on smoothly a little beyond a box on which it has no flaw but kinks.
    fn is_inside_domain(&mut self, tape: &Tape, x: &[Pair]) -> bool {
        !tape.has_edges || {
            let inside = |(&x, &whole): (&Pair, &Pair)| boxes::inflated(x).meet(whole).unwrap_or(x);
            let around: Vec<Pair> = x.iter().zip(self.whole).map(inside).collect();
            self.problem.evaluate(tape, 1, &around).is_ok_and(|flaws| flaws.is_lipschitz())
        }
    }

    /// Along a side on which the function is monotone, only one face can hold a minimum. If points beyond that face
    /// are `is_free` to be taken, they are lower still. In an unbounded box the infimum may be at no point.
    fn keep_lowest_faces(&self, x: &mut [Pair], is_free: bool) -> Option<()> {
        let may_discard = is_free && boxes::is_bounded(x);
        for ((x, slope), whole) in
            x.iter_mut().zip(&self.jacobian).zip(self.whole).filter(|((_, slope), _)| !slope.holds_zero())
        {
            let (end, boundary) = if slope.lo() > 0.0 { (x.lo(), whole.lo()) } else { (x.hi(), whole.hi()) };
            (!may_discard || end == boundary).then_some(())?;
            let near = end.clamp(f64::MIN, f64::MAX);
            *x = Pair::new(end.min(near), end.max(near));
        }
        Some(())
    }

    /// The step pays only on boxes below some size, which is learnt from its successes and failures.
    fn try_newton(&mut self, tape: &Tape, x: &mut [Pair]) -> Option<()> {
        let width = x.iter().map(|x| x.width()).fold(0.0, f64::max);
        if width >= self.newton_below {
            self.newton_below *= 1.002;
            return Some(());
        }
        let before = x.to_vec();
        let outcome = self.newton_step(tape, x);
        let has_paid = outcome.is_none() || self.scale.has_shrunk(&before, x, WORTH_REPEATING);
        if has_paid {
            self.newton_below = self.newton_below.max(1.5 * width);
        } else if width > 0.05 * self.newton_below || self.newton_below.is_infinite() {
            self.newton_below = 0.7 * width.max(0.5 * self.newton_below.min(2.0 * width));
        }
        outcome
    }

    /// Away from the boundary, a minimum has no slope and is not concave. The other sides act as parameters.
    fn newton_step(&mut self, tape: &Tape, x: &mut [Pair]) -> Option<()> {
        let n = x.len();
        let free: Vec<usize> = (0..n).filter(|&at| x[at].is_inside(self.whole[at])).collect();
        if free.is_empty() || !self.problem.evaluate(tape, 2, x).is_ok_and(|flaws| flaws.is_smooth()) {
            return Some(());
        }
        let (mut row, mut hessian) = (vec![Pair::ZERO; n], Vec::with_capacity(free.len() * free.len()));
        self.problem.jacobian(tape, &mut row);
        for &i in &free {
            self.problem.budget.work += 2 * tape.end(1) + 2 * tape.gradient_cost(0);
            tape.hessian_row(i, &mut self.problem.work, &mut row);
            (row[i].hi() >= 0.0).then_some(())?;
            hessian.extend(free.iter().map(|&j| row[j]));
        }
        let mut centre = x.to_vec();
        free.iter().for_each(|&at| centre[at] = Pair::point(x[at].mid()));
        self.problem.evaluate(tape, 1, &centre).ok()?;
        self.problem.jacobian(tape, &mut row);

        let [slopes, centre, mut sides] =
            [&row[..], &centre, x].map(|list| free.iter().map(|&at| list[at]).collect::<Vec<_>>());
        for (row, &slope) in hessian.chunks(free.len()).zip(&slopes) {
            newton::narrow_form(
                self.problem.env,
                (slope, row, &centre),
                Pair::ZERO,
                &mut sides,
                &mut self.sums,
            )?;
        }
        if self.newton.prepare(&hessian, &slopes, &mut self.problem.budget.work) {
            self.newton.narrow(self.problem.env, &centre, &mut sides)?;
        }
        free.iter().zip(sides).for_each(|(&at, side)| x[at] = side);
        Some(())
    }
}
