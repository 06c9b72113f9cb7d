//! Evaluates a sharpened expression: the plain form, cut down by each other form that holds on the box.
//!
//! Every form encloses the expression's value at each point of the box, so their intersection does.
//! A form holds if no step of it signals, and only the plain form's signals reach the program.

mod plan;

use crate::env::Env;
use crate::table::Value;
use crate::{Interval, Kind, Signals};
pub use plan::{MAX_OPERANDS, Plan, Step};

impl Plan {
    /// The enclosure and what the plain form signals. `values` holds the operands, and is work space.
    pub fn evaluate(&self, values: &mut Vec<Interval>) -> (Interval, Signals) {
        values.resize(self.operands + self.steps.len(), Interval::WHOLE);
        values[..self.operands].iter_mut().for_each(|operand| *operand = operand.canonical());
        let work = |env: &Env| {
            self.run(env, values, 0, self.plain);
            let (plain, signals) = (values[self.plain], env.take_signals());
            let is_regular = signals == Signals::default() && !plain.is_empty();
            (if is_regular { plain.is(self.sharper(env, values)) } else { plain }, signals)
        };
        Env::capture(work).0
    }

    /// Computes the values from `first` to `last`.
    fn run(&self, env: &Env, values: &mut [Interval], first: usize, last: usize) {
        for own in first.max(self.operands)..=last {
            values[own] = step(env, self.steps[own - self.operands], values);
        }
    }

    /// The same, and whether no step signalled.
    fn holds(&self, env: &Env, values: &mut [Interval], first: usize, last: usize) -> bool {
        self.run(env, values, first, last);
        env.take_signals() == Signals::default()
    }

    fn sharper(&self, env: &Env, values: &mut [Interval]) -> Interval {
        if !self.holds(env, values, self.plain + 1, self.form) {
            return Interval::WHOLE;
        }
        let algebraic = values[self.form];
        let is_bounded = |x: &Interval| x.lo.is_finite() && x.hi.is_finite();
        let has_width = self.slopes.iter().any(|&(operand, _)| values[operand].lo < values[operand].hi);
        if !has_width
            || !values[..self.operands].iter().all(is_bounded)
            || !self.holds(env, values, self.form + 1, values.len() - 1)
        {
            return algebraic;
        }
        let mut sides = [Side { operand: 0, range: Interval::ZERO, slope: Interval::ZERO }; MAX_OPERANDS];
        for (side, &(operand, slope)) in sides.iter_mut().zip(&self.slopes) {
            *side = Side { operand, range: values[operand], slope: values[slope] };
        }
        let sides = &sides[..self.slopes.len().min(MAX_OPERANDS)];
        if sides.iter().any(|side| side.slope.is_empty()) {
            return algebraic;
        }
        let (least, greatest) =
            (self.extreme(env, values, sides, false), self.extreme(env, values, sides, true));
        algebraic.is(Interval { lo: least.lo, hi: greatest.hi })
    }

    /// An interval whose lower bound is below the expression's least value; or with `upper`, the reverse.
    fn extreme(&self, env: &Env, values: &mut [Interval], sides: &[Side], upper: bool) -> Interval {
        // The mean-value form: f(X) lies in f(c) + f'(X) (X - c) for any point c of the box.
        let mut spread = Interval::ZERO;
        for side in sides {
            let centre = side.centre(upper);
            values[side.operand] = centre;
            if !side.is_monotone() {
                spread = spread.add(side.slope.mul(side.range.sub(centre)));
            }
        }
        // At a point the algebraic forms gain nothing but rounding.
        let at_centre =
            if self.holds(env, values, 0, self.plain) { values[self.plain] } else { Interval::WHOLE };
        let mean_value = at_centre.add(spread);
        // Where the derivative keeps its sign the extreme lies on one face, which is a smaller box.
        if sides.iter().all(Side::is_monotone) || !sides.iter().any(Side::is_monotone) {
            return mean_value;
        }
        sides.iter().filter(|side| !side.is_monotone()).for_each(|side| values[side.operand] = side.range);
        if self.holds(env, values, 0, self.form) { mean_value.is(values[self.form]) } else { mean_value }
    }
}

/// One variable of the box, and the derivative by it over all of the box.
#[derive(Clone, Copy)]
struct Side {
    operand: usize,
    range: Interval,
    slope: Interval,
}

impl Side {
    fn is_monotone(&self) -> bool {
        self.slope.lo >= 0.0 || self.slope.hi <= 0.0
    }

    /// The point that makes one bound of the mean-value form tightest (Baumann, BIT 28, 1988).
    fn centre(&self, upper: bool) -> Interval {
        let Self { range, slope, .. } = *self;
        let (from, to) = if upper { (range.hi, range.lo) } else { (range.lo, range.hi) };
        let point = if slope.lo >= 0.0 {
            from
        } else if slope.hi <= 0.0 {
            to
        } else {
            // Any point of the range is sound, so rounding does not matter; `max` drops a NaN.
            (from + (to - from) * (slope.lo / (slope.lo - slope.hi))).max(range.lo).min(range.hi)
        };
        Interval::new(point, point)
    }
}

fn step(env: &Env, step: Step, values: &[Interval]) -> Interval {
    let unless_jump = |is_steady: bool, value: Interval| {
        if !is_steady {
            env.signal_invalid();
        }
        value
    };
    let (entry, arguments) = match step {
        Step::Constant(x) => return x,
        Step::Floor(a) => {
            let floor = Interval::new(values[a].lo.floor(), values[a].hi.floor());
            return unless_jump(floor.lo == floor.hi, floor);
        }
        Step::Flat(a) => return unless_jump(values[a].lo == values[a].hi, values[a]),
        Step::Uncut(y, x) => {
            return unless_jump(
                values[x].lo > 0.0 || values[y].lo >= 0.0 || values[y].hi < 0.0,
                Interval::ZERO,
            );
        }
        // What never signals takes the back end's fast path.
        Step::Binary(entry, a, b) => match entry.name {
            "add" => return values[a].add(values[b]),
            "sub" => return values[a].sub(values[b]),
            "mul" => return values[a].mul(values[b]),
            "is" => return values[a].is(values[b]),
            _ => (entry, [Value::Interval(values[a]), Value::Interval(values[b])]),
        },
        Step::WithInteger(entry, a, n) if entry.name == "pown" && n >= 0 => return values[a].pown(n),
        Step::WithInteger(entry, a, n) => (entry, [Value::Interval(values[a]), Value::Integer(n)]),
        Step::Unary(entry, a) => (entry, [Value::Interval(values[a]); 2]),
    };
    match (entry.plain)(env, &arguments[..entry.params.len()], Kind::Double) {
        Some(Value::Interval(x)) => x,
        _ => Interval::WHOLE,
    }
}
