//! The value of an expression at points of its intervals. It shares no code with the product.
//!
//! Rounding to more than 53 bits never takes a number out of an interval with double bounds. So,
//! operation by operation, the value lies in any correct plain result, with no tolerance.

use fastrand::Rng;

use crate::data::{Bounds, Column, Data};
use crate::expression::{Expr, Place};
use crate::mpfr::Real;
use crate::operations::{ARITHMETIC, MAX, MIN, OTHERS, Operation};

/// A value, and how far from it a sound interval evaluation has reason to reach.
pub struct Estimate {
    pub value: Real,
    /// Infinite where nothing is claimed.
    pub radius: f64,
}

pub struct Oracle<'a> {
    pub data: &'a Data,
    /// What the statement sees of its target.
    pub target: &'a [Bounds],
    pub bits: i64,
    pub single: bool,
    pub default_real_is_double: bool,
    /// Under sharpening, this picks one point of each element for all its mentions.
    pub shared: Option<u64>,
    /// Whether to work out radii.
    pub measures: bool,
    pub rng: Rng,
}

fn named(name: &str) -> &'static Operation {
    ARITHMETIC.iter().chain(OTHERS).find(|operation| operation.name == name).unwrap()
}

pub fn point(rng: &mut Rng, [lo, hi]: Bounds) -> f64 {
    let (lo, hi, share) = (lo.max(f64::MIN), hi.min(f64::MAX), rng.f64());
    match rng.u8(..8) {
        0..=2 => lo,
        3..=5 => hi,
        6 => 0.0,
        _ => lo * share + hi * (1.0 - share),
    }
    .clamp(lo, hi)
        + 0.0
}

impl Oracle<'_> {
    /// With one more rounding, in the kind of the statement.
    pub fn rounded(&self, value: Real, radius: f64) -> Estimate {
        let (step, least, most) =
            if self.single { (1.2e-7, 1.5e-45, 1e37) } else { (2.3e-16, 5e-324, 1e307) };
        let size = value.to_f64().abs();
        let radius =
            if self.measures && size + radius < most { radius + step * size + least } else { f64::INFINITY };
        Estimate { value, radius }
    }

    fn row(&self, place: Place, i: i64) -> usize {
        let index = match place {
            Place::Offset(offset) => i + offset,
            Place::Mirror => self.data.rows as i64 + 1 - i,
            Place::Fixed(index) => index,
        };
        index as usize - 1
    }

    fn bounds(&self, element: &Expr, i: i64) -> Bounds {
        let Expr::Element((_, column), place) = element else { panic!("{element:?}") };
        (if *column == Column::Target { self.target } else { self.data.column(*column) })[self.row(*place, i)]
    }

    fn integer(&self, expr: &Expr, i: i64) -> i64 {
        match expr {
            Expr::Integer(n) => *n,
            Expr::Index => i,
            Expr::Element((_, Column::Long), place) => self.data.long[self.row(*place, i)],
            Expr::Whole(operator, operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.integer(operand, i));
                match operator {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    _ => a / b,
                }
            }
            _ => self.bounds(expr, i)[0] as i64,
        }
    }

    /// `None` if the points lie outside a domain.
    pub fn evaluate(&mut self, expr: &Expr, i: i64) -> Option<Estimate> {
        let bits = self.bits;
        let exact = |x: f64| Estimate { value: Real::of(x), radius: 0.0 };
        Some(match expr {
            Expr::Integer(_) | Expr::Index | Expr::Whole(..) | Expr::Element((_, Column::Long), _) => {
                match self.integer(expr, i) {
                    n @ -9999..=9999 => exact(n as f64),
                    n => self.rounded(Real::of_integer(n), 0.0),
                }
            }
            Expr::Element((_, Column::Quad), place) => {
                let quarters = self.data.column(Column::Quarters)[self.row(*place, i)][0];
                let parts = [quarters, quarters * 0.5f64.powi(70)].map(Real::of);
                self.rounded(Real::call("add", &parts.each_ref(), bits), 0.0)
            }
            Expr::Element((_, column), place) => {
                let [lo, hi] = Some(self.bounds(expr, i)).filter(|[lo, hi]| lo <= hi)?;
                let element = (self.row(*place, i) * 16 + *column as usize) as u64;
                let mut rng =
                    self.shared.map_or(self.rng.fork(), |seed| Rng::with_seed(seed ^ element << 20));
                Estimate { value: Real::of(point(&mut rng, [lo, hi])), radius: (hi - lo) * 1.001 }
            }
            Expr::Decimal(text) if ["2.0", "3d0"].contains(&text.as_str()) => {
                exact(Real::decimal(text, bits)?.to_f64())
            }
            Expr::Decimal(text) => self.rounded(Real::decimal(text, bits).unwrap(), 0.0),
            Expr::Constant(lower, upper, _) => {
                let [lo, hi] = [lower, upper].map(|text| Real::decimal(text, bits).unwrap());
                let width = Real::call("sub", &[&hi, &lo], bits).to_f64();
                let value = if self.rng.bool() { lo } else { hi };
                self.rounded(value, width * 1.001)
            }
            Expr::Named("c4") => exact(0.7f32.into()),
            Expr::Named("c8") => exact(1.1 / 3.0),
            Expr::Named("c") => exact(if self.default_real_is_double { 0.3 } else { 0.3f32.into() }),
            Expr::Named(_) => self.rounded(Real::call("div", &[&Real::of(1.0), &Real::of(3.0)], bits), 0.0),
            Expr::Apply(operation, operands) => {
                let operands: Option<Vec<_>> =
                    operands.iter().map(|operand| self.evaluate(operand, i)).collect();
                self.apply(operation, &operands?)?
            }
            Expr::Reduce(name, length, arrays) => {
                let mut terms = Vec::new();
                for row in i..i + length {
                    terms.push(arrays.iter().map(|array| self.evaluate(array, row)).collect::<Option<_>>()?);
                }
                self.reduce(name, terms)?
            }
            Expr::Relation(name, operands) => exact(u8::from(self.relation(name, operands, i)?).into()),
        })
    }

    fn apply(&mut self, operation: &Operation, operands: &[Estimate]) -> Option<Estimate> {
        let values: Vec<_> = operands.iter().map(|operand| &operand.value).collect();
        let value = operation.at(&values, self.bits, self.rng.bool())?;
        let spread = self.measures.then(|| self.spread(operation, operands, &value)).flatten();
        Some(self.rounded(value, spread.unwrap_or(f64::INFINITY)))
    }

    /// How far the operation strays from `value` over its operands' radii, if the corners can tell.
    fn spread(&self, operation: &Operation, operands: &[Estimate], value: &Real) -> Option<f64> {
        let is_small = |x: &Estimate| x.radius <= 1e-3 * x.value.to_f64().abs().min(1.0);
        let can_tell = |x: &Estimate| if operation.is_tame() { x.radius.is_finite() } else { is_small(x) };
        if operation.is_wide() || !operands.iter().all(can_tell) {
            return None;
        }
        // Over many periods, the corners may agree by chance.
        if let ("fmod" | "modulo", [a, p]) = (operation.name, operands)
            && a.radius + (a.value.to_f64() / p.value.to_f64()).abs() * p.radius
                > 1e-3 * p.value.to_f64().abs()
        {
            return None;
        }
        let mut spread = 0f64;
        for corner in 0..1 << operands.len() {
            let moved = |(at, x): (usize, &Estimate)| {
                let step = Real::of(if corner >> at & 1 == 0 { x.radius } else { -x.radius });
                Real::call("add", &[&x.value, &step], self.bits)
            };
            let points: Vec<_> = operands.iter().enumerate().map(moved).collect();
            let there = operation.at(&points.iter().collect::<Vec<_>>(), self.bits, false)?;
            spread = spread.max(Real::call("sub", &[&there, value], 53).to_f64().abs());
        }
        // A larger change may hide a pole or a jump.
        if operation.is_tame() {
            Some(spread)
        } else {
            Some(2.0 * spread).filter(|_| spread <= 0.01 * value.to_f64().abs())
        }
    }

    /// Each term has one factor, or two for `dot_product`.
    pub fn reduce(&mut self, name: &str, terms: Vec<Vec<Estimate>>) -> Option<Estimate> {
        let join = match name {
            "product" => named("mul"),
            "maxval" => &MAX,
            "minval" => &MIN,
            "norm2" => named("hypot"),
            _ => named("add"),
        };
        let (mut result, mut sizes, count) = (None, 0.0, terms.len() as f64);
        for mut factors in terms {
            let term = match name {
                "dot_product" => self.apply(named("mul"), &factors)?,
                "norm2" => self.apply(named("abs"), &factors)?,
                _ => factors.remove(0),
            };
            sizes += term.value.to_f64().abs();
            result = Some(match result {
                Some(result) => self.apply(join, &[result, term])?,
                None => term,
            });
        }
        // Terms may be added in any order.
        let slack = count * self.rounded(Real::of(sizes), 0.0).radius;
        result.map(|result| Estimate { radius: result.radius + slack, ..result })
    }

    /// The answer, if these points settle it.
    fn relation(&mut self, name: &str, [left, right]: &[Expr; 2], i: i64) -> Option<bool> {
        let name = name.trim_matches('.');
        if matches!(name, "sb" | "sp" | "psb" | "psp" | "int" | "seq" | "sne") {
            let (x, y) = (self.bounds(left, i), self.bounds(right, i));
            let within = |x: Bounds, y: Bounds| x[0] > x[1] || (y[0] <= x[0] && x[1] <= y[1]);
            let below = |a: f64, b: f64| a < b || (a == b && a.is_infinite());
            return Some(match name {
                "sb" | "psb" => within(x, y) && (name == "sb" || x != y),
                "sp" | "psp" => within(y, x) && (name == "sp" || x != y),
                "int" => x[0] > x[1] || (below(y[0], x[0]) && below(x[1], y[1])),
                _ => (x == y) == (name == "seq"),
            });
        }
        let a = self.evaluate(left, i)?;
        let is_clear = |b: &Real, radius: f64| {
            Real::call("sub", &[&a.value, b], 53).to_f64().abs() > 8.0 * (a.radius + radius)
                || a.radius + radius == 0.0
        };
        if name == "in" {
            let [lo, hi] = self.bounds(right, i);
            let holds = a.value >= lo && a.value <= hi;
            return (!holds || [lo, hi].iter().all(|&end| is_clear(&Real::of(end), 0.0))).then_some(holds);
        }
        let b = self.evaluate(right, i)?;
        let (possibly, comparison) = match name {
            "/=" => (true, "ne"),
            "dj" => (false, "ne"),
            _ if name.len() == 3 => (name.starts_with('p'), &name[1..]),
            _ => (false, name),
        };
        let holds = match comparison {
            "<" | "lt" => a.value < b.value,
            "<=" | "le" => a.value <= b.value,
            ">" | "gt" => a.value > b.value,
            ">=" | "ge" => a.value >= b.value,
            "==" | "eq" => a.value == b.value,
            _ => a.value != b.value,
        };
        (holds == possibly || is_clear(&b.value, b.radius)).then_some(holds)
    }
}
