//! What every solver works with, and how an answer can fall short.

use super::budget::Budget;
use super::record::{Function, Ways};
use super::tape::{Flaws, Series, Tape, Void, Work};
use crate::backend::pair::Pair;
use crate::env::Env;

pub const DEFAULT_TOLERANCE: f64 = 1e-10;

/// Why a true answer is less than what was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    Limit,
    Because(&'static str),
}

impl Shortfall {
    pub const TOO_WIDE: Self = Self::Because("the result is wider than TOLERANCE");
}

pub struct Problem<'a> {
    pub env: &'a Env,
    pub function: Function<'a>,
    pub budget: Budget,
    /// `None` is the default.
    pub tolerance: Option<f64>,
    /// The first one found.
    pub shortfall: Option<Shortfall>,
    pub(super) work: Work,
    pub(super) series: Series,
}

impl<'a> Problem<'a> {
    pub fn new(env: &'a Env, function: Function<'a>, budget: Budget, tolerance: Option<f64>) -> Self {
        Self {
            env,
            function,
            budget,
            tolerance,
            shortfall: None,
            work: Work::default(),
            series: Series::default(),
        }
    }

    pub(super) fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(DEFAULT_TOLERANCE)
    }

    pub(super) fn falls_short(&mut self, shortfall: Shortfall) {
        self.shortfall.get_or_insert(if self.budget.is_spent { Shortfall::Limit } else { shortfall });
    }

    /// Whether a search may take one more box.
    pub(super) fn goes_on(&mut self, kept: usize, size: usize) -> bool {
        !self.function.has_failed() && self.budget.allows(kept, size)
    }

    pub(super) fn ways(&mut self, x: &[Pair]) -> Option<Ways> {
        let ways = self.function.ways(self.env, x);
        self.budget.work += std::mem::take(&mut self.function.cost);
        ways
    }

    #[inline]
    pub(super) fn evaluate(&mut self, tape: &Tape, order: usize, x: &[Pair]) -> Result<Flaws, Void> {
        self.budget.work += tape.cost(order);
        let flaws = tape.evaluate(self.env, x, &mut self.work.values)?;
        Ok(if order > 0 {
            flaws | tape.evaluate_partials(self.env, order, &mut self.work.values)
        } else {
            flaws
        })
    }

    /// After `evaluate` without derivatives.
    #[inline]
    pub(super) fn evaluate_partials(&mut self, tape: &Tape, order: usize) -> Flaws {
        self.budget.work += tape.cost(order) - tape.cost(0);
        tape.evaluate_partials(self.env, order, &mut self.work.values)
    }

    #[inline]
    pub(super) fn result(&self, tape: &Tape, number: usize) -> Pair {
        tape.result(number, &self.work.values)
    }

    /// Row by row, for as many results as there is room for.
    #[inline]
    pub(super) fn jacobian(&mut self, tape: &Tape, matrix: &mut [Pair]) {
        for (number, row) in matrix.chunks_mut(tape.inputs.max(1)).enumerate() {
            self.budget.work += tape.gradient_cost(number);
            tape.gradient(number, &mut self.work, row);
        }
    }

    /// Of a function of one variable, whose nodes have been evaluated for that order.
    pub(super) fn expand(&mut self, tape: &Tape, order: usize) -> &[Pair] {
        self.series.expand(tape, order, &self.work.values);
        self.budget.work += self.series.cost();
        self.series.of(tape.results[0] as usize)
    }

    /// The results over all the ways that `x` takes, unless it is nowhere defined, and the flaws of any.
    pub(super) fn enclose(&mut self, ways: &Ways, order: usize, x: &[Pair]) -> (Option<Vec<Pair>>, Flaws) {
        let (mut hull, mut flaws): (Option<Vec<Pair>>, _) = (None, Flaws::NONE);
        for tape in ways.iter() {
            match self.evaluate(tape, order, x) {
                Err(Void::Excluded) => {}
                Err(Void::Undefined) => flaws |= Flaws::PARTIAL,
                Ok(more) => {
                    flaws |= more;
                    let joined = |i| {
                        hull.as_ref().map_or(self.result(tape, i), |hull| hull[i].hull(self.result(tape, i)))
                    };
                    hull = Some((0..tape.results.len()).map(joined).collect());
                }
            }
        }
        (hull, flaws)
    }
}
