//! The solutions of an ordinary differential equation, from a box of starting states.
//!
//! The function's inputs are the time and the state. Steps count the time since the start, so a start that is an
//! interval, or far from zero, costs nothing.

mod set;
mod step;

use super::boxes;
use super::problem::{Problem, Shortfall};
use crate::backend::pair::Pair;
use set::Set;
use step::{ORDER, Start};

/// The error that a step may add at full precision, relative to the state.
const FINEST: f64 = 2e-18;

/// The matrices of a larger system would not fit the limit on memory.
const MOST_STATES: usize = 1000;

const MOST_PARAMETERS: usize = 12;

/// A wide time is cut into this many pieces in each step.
const PIECES: u32 = 16;

impl Problem<'_> {
    /// The states at each time, or `None` from where the proof ends. Parameters may follow them. There is at least one time.
    pub fn trajectory(&mut self, start: &[Pair], times: &[Pair]) -> Vec<Option<Vec<Pair>>> {
        self.function.order = ORDER;
        // As states that never change, parameters keep one value all along, and their effect is not wrapped.
        let parameters =
            self.function.lift_parameters(self.env, &[&times[..1], start].concat(), MOST_PARAMETERS);
        let (count, start) = (start.len(), &[start, &parameters].concat());
        let is_narrow = |states: &[Option<Vec<Pair>>], tolerance: f64| {
            states.iter().all(|x| {
                x.as_ref().is_some_and(|x| {
                    x[..count].iter().all(|x| x.is_bounded() && x.width() <= tolerance * x.mag().max(1.0))
                })
            })
        };
        // How errors grow is not known beforehand, so a coarse run may have to be repeated.
        if let Some(tolerance) = self.tolerance.filter(|&tolerance| 1e-5 * tolerance > FINEST) {
            let states = self.both_ways(start, times, 1e-5 * tolerance.min(1.0));
            if is_narrow(&states, tolerance) {
                return states;
            }
            if self.budget.is_spent {
                self.falls_short(Shortfall::Limit);
                return states;
            }
            self.budget.count = 0;
        }
        let states = self.both_ways(start, times, FINEST);
        if states.iter().any(Option::is_none) {
            self.falls_short(Shortfall::Because("the proof ends before the last time"));
        } else if self.tolerance.is_some_and(|tolerance| !is_narrow(&states, tolerance)) {
            self.falls_short(Shortfall::TOO_WIDE);
        }
        states
    }

    /// A time that overlaps the first lies both before and after it.
    fn both_ways(&mut self, start: &[Pair], times: &[Pair], accuracy: f64) -> Vec<Option<Vec<Pair>>> {
        let elapsed = |(at, &time): (usize, &Pair)| if at == 0 { Pair::ZERO } else { time - times[0] };
        let elapsed: Vec<Pair> = times.iter().enumerate().map(elapsed).collect();
        let mut states: Vec<Option<Vec<Pair>>> =
            elapsed.iter().map(|x| x.holds_zero().then(|| start.to_vec())).collect();
        let mut is_lost = vec![false; times.len()];
        for direction in [1.0, -1.0] {
            let mut wanted: Vec<(usize, Pair)> = elapsed
                .iter()
                .map(|x| x.times(direction))
                .enumerate()
                .filter(|(_, x)| x.hi() > 0.0)
                .collect();
            wanted.sort_by(|x, y| y.1.lo().total_cmp(&x.1.lo()));
            let reached = self.follow(start, times[0], (direction, accuracy), wanted.clone(), &mut states);
            wanted.iter().for_each(|&(at, x)| is_lost[at] |= x.hi() > reached);
        }
        states.into_iter().zip(is_lost).map(|(states, is_lost)| states.filter(|_| !is_lost)).collect()
    }

    /// Joins the states at the `wanted` distances in time, the nearest last, to `states`. Gives the distance reached.
    fn follow(
        &mut self,
        start: &[Pair],
        first: Pair,
        (direction, accuracy): (f64, f64),
        mut wanted: Vec<(usize, Pair)>,
        states: &mut [Option<Vec<Pair>>],
    ) -> f64 {
        let last = wanted.iter().map(|(_, x)| if x.is_bounded() { x.hi() } else { 0.0 }).fold(0.0, f64::max);
        if start.is_empty() {
            wanted.iter().for_each(|&(at, _)| states[at] = Some(Vec::new()));
            return f64::INFINITY;
        }
        if start.len() > MOST_STATES || last == 0.0 {
            return 0.0;
        }
        let (mut set, mut now, mut boldness, mut length, mut open) =
            (Set::new(start), 0.0f64, 1.0f64, last, Vec::new());
        while now < last && boxes::is_bounded(&set.hull) && self.goes_on(0, 0) {
            let size = set.hull[..self.function.results].iter().map(|x| x.mag()).fold(0.0, f64::max);
            // A state that begins at zero has no size to go by.
            let size = if now == 0.0 && size == 0.0 { 1e-3 } else { size.max(1e-280) };
            let allowed = set.hull.iter().map(|x| (accuracy * size).max(1e-9 * x.width())).collect();
            let (time, longest) = (first + Pair::point(now).times(direction), last - now);
            let shortest = (now.next_up() - now).max(1e-300).min(longest);
            let from = Start { time, set: &set, direction, longest, shortest, allowed };
            let step = self.taylor_step(&from, boldness);
            boldness =
                step.as_ref().map_or(1.0, |step| (1.1 * step.length / step.suggested).clamp(1e-3, 1.0));
            let Some(step) = step.or_else(|| self.first_order_step(&from, 4.0 * length)) else { break };
            let next = (Pair::point(now) + Pair::point(step.length)).lo().min(last);
            if next == now {
                break;
            }

            while let Some(due) = wanted.pop_if(|(_, x)| x.lo() <= next) {
                open.push(due);
            }
            for &(at, time) in &open {
                let Some(part) = time.meet(Pair::new(now, next)) else { continue };
                let count = if part.width() > 1e-6 * step.length { PIECES } else { 1 };
                let end = |k: u32| {
                    if k == count {
                        part.hi()
                    } else {
                        (part.lo() + part.width() * f64::from(k) / f64::from(count)).min(part.hi())
                    }
                };
                for piece in (0..count).map(|k| Pair::new(end(k), end(k + 1))) {
                    self.budget.work += start.len().pow(2) * (ORDER + 2 * start.len());
                    let image = set.image(&step.map((piece - Pair::point(now)).times(direction)));
                    let joined = states[at].iter().flatten().zip(&image).map(|(x, &y)| x.hull(y)).collect();
                    states[at] = Some(if states[at].is_some() { joined } else { image });
                }
            }
            open.retain(|(_, time)| time.hi() > next);
            set.advance(&step.map((Pair::point(next) - Pair::point(now)).times(direction)));
            (now, length) = (next, step.length);
        }
        now
    }
}
