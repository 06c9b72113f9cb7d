//! The algebraic, mean-value and monotonicity forms of a plan.

use super::plan::{Plan, Stage};
use super::values::Values;
use crate::Interval;
use crate::env::Env;
use crate::plan::Id;

/// The intersection of those that hold, once the plain form is computed. `sides` is work space.
#[inline]
pub fn sharper(
    env: &Env,
    plan: &Plan,
    values: &mut impl Values,
    sides: &mut Vec<Side>,
    is_bounded: bool,
) -> Interval {
    if !values.holds(env, plan, Stage::Form) {
        return Interval::WHOLE;
    }
    let algebraic = values.get(plan.form)[0];
    let has_width = plan.slopes.iter().map(|&(operand, _)| values.get(operand)[0]).any(|x| x.lo < x.hi);
    if !has_width || !is_bounded || !values.holds(env, plan, Stage::Slopes) {
        return algebraic;
    }
    sides.clear();
    sides.extend(plan.slopes.iter().map(|&(operand, slope)| Side {
        operand,
        range: values.get(operand)[0],
        slope: values.get(slope)[0],
    }));
    if sides.iter().any(|side| side.slope.is_empty()) {
        return algebraic;
    }
    let [least, greatest] = extremes(env, plan, values, sides);
    algebraic.is(Interval { lo: least.lo, hi: greatest.hi })
}

/// An interval whose lower bound is below the expression's least value, and one whose upper bound is
/// above its greatest.
#[inline]
fn extremes(env: &Env, plan: &Plan, values: &mut impl Values, sides: &[Side]) -> [Interval; 2] {
    // The mean-value form: f(X) lies in f(c) + f'(X) (X - c) for any point c of the box.
    let (mut spreads, mut turning) = ([Interval::ZERO; 2], 0);
    for side in sides {
        let centres = [side.centre(false), side.centre(true)];
        values.set(side.operand, centres);
        if !side.is_monotone() {
            spreads = [0, 1].map(|i| spreads[i].add(side.slope.mul(side.range.sub(centres[i]))));
            turning += 1;
        }
    }
    // At a point the algebraic forms gain nothing but rounding.
    let at_centres = values.on_both(env, plan, Stage::Plain, plan.plain);
    if turning == 0 {
        return at_centres;
    }
    let mean_values = [0, 1].map(|i| at_centres[i].add(spreads[i]));
    if turning == sides.len() {
        return mean_values;
    }
    // Where the derivative keeps its sign the extreme lies on one face, which is a smaller box.
    sides
        .iter()
        .filter(|side| !side.is_monotone())
        .for_each(|side| values.set(side.operand, [side.range; 2]));
    let on_faces = values.on_both(env, plan, Stage::Form, plan.form);
    [0, 1].map(|i| mean_values[i].is(on_faces[i]))
}

/// One variable of the box, and the derivative by it over all of the box.
#[derive(Clone, Copy)]
pub struct Side {
    operand: Id,
    range: Interval,
    slope: Interval,
}

impl Side {
    #[inline]
    fn is_monotone(&self) -> bool {
        (self.slope.lo >= 0.0) | (self.slope.hi <= 0.0)
    }

    /// The point that makes one bound of the mean-value form tightest (Baumann, BIT 28, 1988).
    #[inline]
    fn centre(&self, upper: bool) -> Interval {
        let Self { range, slope, .. } = *self;
        let (from, to) = if upper { (range.hi, range.lo) } else { (range.lo, range.hi) };
        let point = if self.is_monotone() {
            std::hint::select_unpredictable(slope.lo >= 0.0, from.to_bits(), to.to_bits())
        } else {
            // Any point of the range is sound, so rounding does not matter; `max` drops a NaN.
            (from + (to - from) * (slope.lo / (slope.lo - slope.hi))).max(range.lo).min(range.hi).to_bits()
        };
        Interval::new(f64::from_bits(point), f64::from_bits(point))
    }
}
