//! Taylor's formula for a function of one variable, where the mean-value form does badly: on a polynomial that is
//! written out, and on an unbounded interval, where X**3 - X**2 is Inf - Inf.

use super::problem::Problem;
use super::tape::{Tape, horner};
use crate::backend::pair::Pair;

/// Of a polynomial that is expanded in full.
pub const HIGHEST_DEGREE: usize = 64;

/// For any other function.
const ORDER: usize = 6;

impl Problem<'_> {
    /// Enclosures of the first result and its derivative, if the formula is worth its cost and the function smooth.
    pub(super) fn taylor_form(&mut self, tape: &Tape, x: &[Pair]) -> Option<[Pair; 2]> {
        let &[side] = x else { return None };
        let degree = tape.degree().filter(|&degree| degree <= HIGHEST_DEGREE);
        (degree.is_some_and(|degree| degree > 2) || !side.is_bounded()).then_some(())?;
        let order = degree.unwrap_or(ORDER).max(1);
        self.evaluate(tape, order, x).ok()?.is_smooth().then_some(())?;
        let mut rests = if degree.is_none() { self.expand(tape, order).to_vec() } else { Vec::new() };

        let ends = [side.lo(), side.hi()].into_iter().filter(|_| !side.is_bounded());
        let centre = Pair::point(ends.into_iter().find(|end| end.is_finite()).unwrap_or(side.mid()));
        self.evaluate(tape, order, &[centre]).ok()?;
        let mut terms = self.expand(tape, order).to_vec();
        let mut forms = [Pair::WHOLE; 2];
        // The formula may stop at any order, with the coefficient over all of `x` as its last.
        while terms.len() > 1 {
            let last = terms.len() - 1;
            terms[last] = rests.pop().unwrap_or(terms[last]);
            let slopes: Vec<Pair> = (1..=last).map(|k| terms[k].scaled(k as f64)).collect();
            for (form, terms) in forms.iter_mut().zip([&terms, &slopes]) {
                *form = form.meet(horner(terms, side - centre))?;
            }
            terms.truncate(if rests.is_empty() { 0 } else { last });
        }
        Some(forms)
    }
}
