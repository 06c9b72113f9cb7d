//! All roots in a box: a search that narrows and splits boxes until each is empty, proved or too small.

mod contract;
mod proof;
mod state;

use std::collections::VecDeque;
use std::rc::Rc;

use super::boxes;
use super::problem::{Problem, Shortfall};
use super::tape::Tape;
use super::taylor_form::HIGHEST_DEGREE;
use crate::backend::pair::Pair;
use contract::Verdict;
use state::Search;

impl Problem<'_> {
    /// Disjoint boxes that hold them all, and for each whether it holds exactly one.
    pub fn roots(&mut self, whole: &[Pair]) -> Vec<(Vec<Pair>, bool)> {
        self.function.order = if whole.len() == 1 { HIGHEST_DEGREE } else { 1 };
        let mut search = Search::new(self, whole);
        let found = search.run();
        let roots = search.settle(found);
        if roots.iter().any(|&(_, is_unique)| !is_unique) {
            self.falls_short(Shortfall::Because("some boxes are undecided"));
        }
        roots
    }
}

impl Search<'_, '_> {
    /// Breadth first, so that the limit leaves boxes of even size. Each way through the function is searched on
    /// its own. The note says whether a box is proved.
    fn run(&mut self) -> Vec<(Vec<Pair>, Option<bool>)> {
        let mut waiting: VecDeque<(Vec<Pair>, Option<Rc<Tape>>)> =
            VecDeque::from([(self.whole.to_vec(), None)]);
        let mut found = Vec::new();
        while let Some((mut x, tape)) = waiting.pop_front() {
            if !self.problem.goes_on(waiting.len() + found.len(), x.len()) {
                found.push((x, Some(false)));
                continue;
            }
            let verdict = match &tape {
                Some(tape) => self.examine(tape, &mut x),
                None if let Some(ways) = self.problem.ways(&x) => {
                    self.problem.budget.count -= 1;
                    ways.iter().for_each(|tape| waiting.push_front((x.clone(), Some(tape.clone()))));
                    continue;
                }
                None => Some(self.scale.best_side(&x, |_| 0.0).map_or(Verdict::Undecided, Verdict::Split)),
            };
            match verdict {
                None => {}
                Some(Verdict::Split(side)) => {
                    waiting.extend(boxes::halves(x, side).map(|half| (half, tape.clone())))
                }
                Some(verdict) => found.push((x, Some(verdict == Verdict::Unique))),
            }
        }
        found
    }

    /// A root on a face is found from both sides. So boxes that touch are joined, and their hull gets a new proof.
    fn settle(&mut self, found: Vec<(Vec<Pair>, Option<bool>)>) -> Vec<(Vec<Pair>, bool)> {
        let mut joined = boxes::join(found, None);
        joined.retain_mut(|(x, is_unique)| {
            let ways = is_unique.is_none().then(|| self.problem.ways(x)).flatten();
            let mut tapes = ways.iter().flat_map(|ways| ways.iter());
            let Some(outcome) = tapes.find_map(|tape| self.prove(tape, x)) else { return true };
            *is_unique = outcome;
            outcome.is_some()
        });
        boxes::join(joined, None).into_iter().map(|(x, is_unique)| (x, is_unique == Some(true))).collect()
    }
}
