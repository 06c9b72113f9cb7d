//! What a search for a minimum keeps from box to box.

use crate::backend::pair::Pair;
use crate::calculus::boxes::Scale;
use crate::calculus::newton::Newton;
use crate::calculus::problem::Problem;
use crate::calculus::tape::{Flaws, Tape};

/// A steep function needs sides far below the tolerance of its values. This is only above zero.
const FINEST: f64 = 1e-40;

pub struct Search<'p, 'a> {
    pub problem: &'p mut Problem<'a>,
    pub whole: &'p [Pair],
    pub scale: Scale,
    /// The least upper bound of the function at a point that is proved feasible.
    pub best: f64,
    /// The least lower bound at such a point, which no bound over a box can pass.
    pub floor: f64,
    /// The best point's value has overflowed, so the lower bound is final.
    pub has_overflowed: bool,
    /// The work spent on local searches.
    pub descended: usize,
    /// A Newton step is tried on a box whose sides are narrower than this.
    pub newton_below: f64,
    pub newton: Newton,
    /// These three are the mean-value forms of the results on the last box.
    pub jacobian: Vec<Pair>,
    pub centre: Vec<Pair>,
    pub values: Vec<Pair>,
    pub before: Vec<Pair>,
    pub sums: Vec<Pair>,
    pub shares: Vec<f64>,
}

impl<'p, 'a> Search<'p, 'a> {
    pub fn new(problem: &'p mut Problem<'a>, whole: &'p [Pair]) -> Self {
        let jacobian = vec![Pair::ZERO; problem.function.results * whole.len()];
        let ([centre, values, before, sums], shares, newton) = Default::default();
        let (scale, [best, floor, newton_below]) = (Scale::new(whole, FINEST), [f64::INFINITY; 3]);
        Self {
            problem,
            whole,
            scale,
            best,
            floor,
            has_overflowed: false,
            descended: 0,
            newton_below,
            newton,
            jacobian,
            centre,
            values,
            before,
            sums,
            shares,
        }
    }

    /// Whether the constraints hold all over what was last evaluated.
    pub fn is_feasible(&self, tape: &Tape) -> bool {
        (1..tape.results.len()).all(|number| self.problem.result(tape, number).hi() <= 0.0)
    }

    /// The function at a point of the whole box, if that is proved feasible. It then counts towards `best`.
    pub fn sample(&mut self, tape: &Tape, point: &[Pair]) -> Option<Pair> {
        let flaws = self.problem.evaluate(tape, 0, point).ok()?;
        (flaws == Flaws::NONE && self.is_feasible(tape)).then_some(())?;
        let value = self.problem.result(tape, 0);
        self.has_overflowed |= value.lo() == f64::NEG_INFINITY && value.hi() <= self.best.min(-1e200);
        (self.best, self.floor) = (self.best.min(value.hi()), self.floor.min(value.lo()));
        Some(value)
    }

    /// `point` moved against `direction`, but not out of the whole box.
    pub fn moved(&self, point: &[Pair], direction: impl Fn(usize) -> f64) -> Option<Vec<Pair>> {
        let side = |(at, whole): (usize, &Pair)| {
            let x = (point[at].hi() - direction(at)).clamp(whole.lo(), whole.hi());
            x.is_finite().then(|| Pair::point(x))
        };
        self.whole.iter().enumerate().map(side).collect()
    }
}
