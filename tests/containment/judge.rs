//! Holds what a program computed against the oracle.

use fastrand::Rng;

use crate::case::{Case, PERIOD, Value};
use crate::data::{Bounds, Column, Data};
use crate::mpfr::Real;
use crate::oracle::{Estimate, Oracle};

/// Sets of points for each result.
const SAMPLES: u64 = 4;

#[derive(Debug, Default)]
pub struct Tally {
    /// Results that had a true value to contain.
    pub contained: usize,
    /// Those of them that also had a bound on their width.
    pub narrow: usize,
    pub faults: Vec<String>,
}

/// What one run made of one case.
#[derive(PartialEq)]
pub struct Output {
    pub elements: Vec<Bounds>,
    pub lines: Vec<String>,
}

pub struct Judge<'a> {
    pub data: &'a Data,
    pub default_real_is_double: bool,
}

impl Judge<'_> {
    /// The error describes the first wrong element.
    pub fn case(&self, case: &Case, output: &Output, tally: &mut Tally) -> Result<(), String> {
        let start = self.data.column(if case.target.single { Column::P } else { Column::X });
        let mut state = start.to_vec();
        for (turn, &i) in case.indices.iter().enumerate() {
            let row = i as usize - 1;
            if case.masked && self.data.column(Column::Mask)[row][0] == 0.0 {
                continue;
            }
            let (seen, result) = (if case.in_turn { &state } else { start }, output.elements[row]);
            self.element(case, seen, i, result, output.lines.get(turn), tally)
                .map_err(|fault| format!("element {i} is {result:?}, {fault}"))?;
            state[row] = result;
        }
        match (0..state.len()).find(|&row| state[row] != output.elements[row]) {
            Some(row) => Err(format!("element {} has changed, and should not have", row + 1)),
            None => Ok(()),
        }
    }

    fn element(
        &self,
        case: &Case,
        target: &[Bounds],
        i: i64,
        [lo, hi]: Bounds,
        line: Option<&String>,
        tally: &mut Tally,
    ) -> Result<(), String> {
        let mut is_defined = false;
        for sample in 0..SAMPLES {
            let estimate = |bits| self.estimate(case, target, i, sample, bits);
            let Some(Estimate { value, radius }) = estimate(160) else { continue };
            is_defined = true;
            let printed = line.and_then(|line| printed_bounds(line));
            for [lo, hi] in [[lo, hi].map(Real::of)].into_iter().chain(printed) {
                // A sharpened result can be narrower than the oracle's own rounding errors.
                let is_near = |Estimate { value, .. }| {
                    let gap = |a: &Real, b: &Real| Real::call("dim", &[a, b], 53).to_f64();
                    gap(&lo, &value) == 0.0 && gap(&value, &hi) == 0.0
                };
                if !(lo <= value && value <= hi || case.sharpened && estimate(12_000).is_none_or(is_near)) {
                    return Err(format!("{line:?}, which misses {:e}", value.to_f64()));
                }
            }
            let allowed = 8.0 * (radius + case.printed.unwrap_or(0.0) * (value.to_f64().abs() + radius));
            if sample == 0 && allowed < 1e30 {
                tally.narrow += 1;
                if hi - lo > allowed {
                    return Err(format!("which is wider than {allowed:e} around {:e}", value.to_f64()));
                }
            }
        }
        tally.contained += usize::from(is_defined);
        Ok(())
    }

    fn estimate(&self, case: &Case, target: &[Bounds], i: i64, sample: u64, bits: i64) -> Option<Estimate> {
        let mut rng = Rng::with_seed(i as u64 * SAMPLES + sample);
        let has_single = match &case.value {
            Value::Expr(expr) => expr.has_single(),
            Value::Product { factors, .. } => factors.iter().any(|factor| factor.has_single()),
        };
        let mut oracle = Oracle {
            data: self.data,
            target,
            bits,
            single: case.target.single || has_single,
            default_real_is_double: self.default_real_is_double,
            shared: case.sharpened.then(|| rng.u64(..)),
            measures: sample == 0,
            rng,
        };
        let estimate = match &case.value {
            Value::Expr(expr) => oracle.evaluate(expr, i)?,
            Value::Product { factors, start, shape: [rows, terms, _] } => {
                let (row, column) = ((i - 1) % rows, (i - 1) / rows);
                let term = |k: i64| {
                    let offsets = [row + k * rows, k + column * terms];
                    factors
                        .iter()
                        .zip(offsets)
                        .map(|(factor, at)| oracle.evaluate(factor, start + at % PERIOD))
                        .collect()
                };
                let terms = (0..*terms).map(term).collect::<Option<_>>()?;
                oracle.reduce("dot_product", terms)?
            }
        };
        Some(oracle.rounded(estimate.value, estimate.radius))
    }
}

/// The exact bounds in `(<a,b>)`. `None` for a single number or asterisks.
fn printed_bounds(line: &str) -> Option<[Real; 2]> {
    if line.contains("EMPTY") {
        return Some(crate::data::EMPTY.map(Real::of));
    }
    let (lower, upper) = line.trim().strip_prefix("(<")?.strip_suffix(">)")?.split_once(',')?;
    (!line.contains('*')).then(|| [lower, upper].map(|text| Real::decimal(text, 160).expect(line)))
}
