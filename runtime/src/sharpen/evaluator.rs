//! A plan made ready to run many times.

use super::forms::{Side, sharper};
use super::plan::{Plan, Stage};
use super::values::{General, Quick, Values};
use crate::env::Env;
use crate::{Interval, Signals};

pub struct Evaluator {
    plan: Plan,
    quick: Quick,
    general: General,
    sides: Vec<Side>,
}

impl Plan {
    /// For one use. See [`Evaluator::evaluate`].
    pub fn evaluate(&self, operands: &[Interval]) -> (Interval, Signals) {
        Evaluator::new(self.clone()).evaluate(operands)
    }
}

impl Evaluator {
    pub fn new(plan: Plan) -> Self {
        Self { quick: Quick::new(&plan), general: General::new(&plan), sides: Vec::new(), plan }
    }

    /// The enclosure, and what the plain form signals. Raises no flag.
    pub fn evaluate(&mut self, operands: &[Interval]) -> (Interval, Signals) {
        Env::capture(|env| self.quickly(env, operands).unwrap_or_else(|| self.in_general(env, operands)))
    }

    /// `None` if anything signals, or is empty or unbounded.
    #[inline]
    fn quickly(&mut self, env: &Env, operands: &[Interval]) -> Option<Interval> {
        let Self { plan, quick, sides, .. } = self;
        quick.begin().then_some(())?;
        if !load(plan, quick, operands) || !quick.holds(env, plan, Stage::Plain) {
            return None;
        }
        let plain = quick.get(plan.plain)[0];
        let sharper = sharper(env, plan, quick, sides, true);
        (!quick.has_failed()).then(|| plain.is(sharper))
    }

    /// Leaves the plain form's signals in `env`.
    #[inline(never)]
    fn in_general(&mut self, env: &Env, operands: &[Interval]) -> Interval {
        let Self { plan, general, sides, .. } = self;
        let is_bounded = load(plan, general, operands);
        general.run(env, plan, 0, Stage::Plain, Stage::Plain);
        let plain = general.get(plan.plain)[0];
        if env.has_signals() || plain.is_empty() {
            return plain;
        }
        plain.is(sharper(env, plan, general, sides, is_bounded))
    }
}

/// Sets the operands, and tells whether all are bounded and not empty.
#[inline]
fn load(plan: &Plan, values: &mut impl Values, operands: &[Interval]) -> bool {
    let mut is_bounded = true;
    for &(position, id) in &plan.operands {
        let x = operands.get(position).map_or(Interval::WHOLE, |x| x.canonical());
        is_bounded &= x.lo.is_finite() && x.hi.is_finite();
        values.set(id, [x; 2]);
    }
    is_bounded
}
