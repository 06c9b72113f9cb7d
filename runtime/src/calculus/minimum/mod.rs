//! The global minimum: branch and bound, always on the box with the least lower bound.
//!
//! The function's first result is the objective, and any others are the constraints.

mod bound;
mod constraints;
mod descent;
mod state;

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use super::boxes;
use super::problem::{Problem, Shortfall};
use super::tape::Tape;
use super::taylor_form::HIGHEST_DEGREE;
use crate::Interval;
use crate::backend::pair::Pair;
use state::Search;

/// Narrowing the places may take this many boxes, or twice what the minimum took.
const BOXES_FOR_PLACES: usize = 20_000;

struct Candidate {
    x: Vec<Pair>,
    /// The way that it stands for. `None` if it has too many.
    tape: Option<Rc<Tape>>,
    least: f64,
    /// The side to split.
    side: Option<usize>,
    /// Among equal bounds the older box goes first.
    age: usize,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        other.least.total_cmp(&self.least).then(other.age.cmp(&self.age))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

impl Problem<'_> {
    /// The infimum, and boxes that hold every point where it is reached, if those are wanted.
    pub fn minimum(&mut self, whole: &[Pair], wants_places: bool) -> (Interval, Vec<Vec<Pair>>) {
        self.function.order = if whole.len() == 1 { HIGHEST_DEGREE } else { 2 };
        let mut search = Search::new(self, whole);
        let mut left = search.run();
        let was_cut_off = search.problem.budget.is_spent;
        if wants_places {
            left = search.narrow_places(left);
        }
        let best = search.best;
        left.retain(|candidate| candidate.least <= best);
        let Some(least) = left.iter().map(|candidate| candidate.least).reduce(f64::min) else {
            return (Interval::EMPTY, Vec::new());
        };
        let minimum = Pair::new(least, best);
        if !(minimum.is_bounded() && minimum.width() <= self.tolerance() * minimum.mag().max(1.0)) {
            self.budget.is_spent = was_cut_off;
            self.falls_short(Shortfall::TOO_WIDE);
        }
        let places = left.into_iter().filter(|_| wants_places).map(|candidate| (candidate.x, ())).collect();
        (minimum.interval(), boxes::join(places, ()).into_iter().map(|(x, ())| x).collect())
    }
}

impl Search<'_, '_> {
    /// Bounds the function on `x`, and hands on what may hold a minimum.
    fn admit(&mut self, x: Vec<Pair>, tape: Option<Rc<Tape>>, least: f64, keep: &mut impl FnMut(Candidate)) {
        let age = self.problem.budget.work;
        let mut x = x;
        if let Some(tape) = tape {
            if let Some((bound, side)) = self.bound(&tape, &mut x) {
                keep(Candidate { x, tape: Some(tape), least: least.max(bound), side, age });
            }
        } else if let Some(ways) = self.problem.ways(&x) {
            ways.iter().for_each(|tape| self.admit(x.clone(), Some(tape.clone()), least, keep));
        } else {
            // One point may still give an upper bound.
            boxes::centre(&x, &mut self.centre);
            if let Some([tape]) = self.problem.ways(&self.centre).as_deref() {
                self.sample(tape, &self.centre.clone());
            }
            keep(Candidate { side: self.scale.best_side(&x, |_| 0.0), x, tape: None, least, age });
        }
    }

    fn split(&mut self, candidate: Candidate, side: usize, keep: &mut impl FnMut(Candidate)) {
        for half in boxes::halves(candidate.x, side) {
            self.admit(half, candidate.tape.clone(), candidate.least, keep);
        }
    }

    fn run(&mut self) -> Vec<Candidate> {
        let (mut waiting, mut left) = (BinaryHeap::new(), Vec::new());
        self.admit(self.whole.to_vec(), None, f64::NEG_INFINITY, &mut |candidate| waiting.push(candidate));
        while let Some(candidate) = waiting.pop() {
            if self.is_settled(candidate.least)
                || !self.problem.goes_on(waiting.len() + left.len(), self.whole.len())
            {
                left.push(candidate);
                break;
            }
            self.problem.budget.work += 4 * (waiting.len() + 1).ilog2() as usize;
            match candidate.side {
                Some(side) => self.split(candidate, side, &mut |candidate| waiting.push(candidate)),
                None => left.push(candidate),
            }
        }
        left.extend(waiting);
        left
    }

    /// Whether a lower bound is as good as was asked, or as rounding and the parameters allow.
    fn is_settled(&self, least: f64) -> bool {
        let aim = 0.99 * self.problem.tolerance() * Pair::new(least.min(self.best), self.best).mig().max(1.0);
        let blur = self.best - self.floor;
        self.best.is_finite()
            && (self.has_overflowed
                || self.best - least <= aim
                || blur > 0.5 * aim && self.floor - least <= (0.5 * aim).max(1e-3 * blur))
    }

    /// Splits on, breadth first, so that the boxes beside a minimum drop out.
    fn narrow_places(&mut self, left: Vec<Candidate>) -> Vec<Candidate> {
        let (mut waiting, mut done) = (VecDeque::from(left), Vec::new());
        let last = self.problem.budget.count + BOXES_FOR_PLACES.max(2 * self.problem.budget.count);
        self.scale.tolerance = self.problem.tolerance();
        while let Some(candidate) = waiting.pop_front() {
            if candidate.least > self.best {
                continue;
            }
            match candidate.side {
                Some(side)
                    if self.problem.budget.count < last
                        && self.problem.goes_on(waiting.len() + done.len(), self.whole.len()) =>
                {
                    self.split(candidate, side, &mut |candidate| waiting.push_back(candidate));
                }
                _ => done.push(candidate),
            }
        }
        done
    }
}
