//! One proved step: a Taylor step where the rate is smooth, and one of first order where it is not.

use super::set::{Map, Set, identity};
use crate::backend::pair::Pair;
use crate::calculus::boxes;
use crate::calculus::problem::Problem;
use crate::calculus::tape::{self, Flaws, Tape, horner};

pub const ORDER: usize = 20;

/// How often a step is shortened before it is given up.
const MOST_ATTEMPTS: usize = 80;

/// How often a step is halved for the sake of a wide set.
const MOST_HALVINGS: usize = 4;

/// Where a step begins, and what it may do.
pub struct Start<'s> {
    pub time: Pair,
    pub set: &'s Set,
    /// 1 or -1.
    pub direction: f64,
    pub longest: f64,
    /// A shorter step would not change the time.
    pub shortest: f64,
    /// The error that each component may gain.
    pub allowed: Vec<f64>,
}

/// The solutions for all times up to `length` from the start. Each list has the coefficients of one polynomial in
/// that time, and the last coefficient of the first two kinds is the remainder's.
pub struct Step {
    pub length: f64,
    /// The length that the terms at the centre suggested.
    pub suggested: f64,
    at_centre: Vec<Vec<Pair>>,
    over_hull: Vec<Vec<Pair>>,
    /// The derivatives by the starting state, row by row.
    slopes: Vec<Vec<Pair>>,
}

impl Step {
    /// `elapsed` has the step's direction as its sign.
    pub fn map(&self, elapsed: Pair) -> Map {
        Map {
            shift: self.at_centre.iter().map(|terms| horner(&terms[1..], elapsed) * elapsed).collect(),
            slopes: self.slopes.iter().map(|terms| horner(terms, elapsed)).collect(),
            direct: self.over_hull.iter().map(|terms| horner(terms, elapsed)).collect(),
        }
    }
}

impl Start<'_> {
    /// The times since the start, during a step of that length.
    fn during(&self, length: f64) -> Pair {
        Pair::new(0.0, length).times(self.direction)
    }

    /// The width of the slopes adds to a wide set. Where that grows faster than the step, shorter steps add less.
    fn least_blurring(&self, slopes: &[Vec<Pair>], mut length: f64) -> f64 {
        let hull = &self.set.hull;
        let blur = |row: &[Vec<Pair>], length: f64| -> f64 {
            let width = |terms: &Vec<Pair>| terms.iter().rfold(0.0, |sum, term| sum * length + term.width());
            row.iter().zip(hull).map(|(terms, side)| width(terms) * side.width()).sum()
        };
        for _ in 0..MOST_HALVINGS {
            let gains = |(row, side): (&[Vec<Pair>], &Pair)| {
                let whole = blur(row, length);
                whole > 1e-3 * side.width().max(1e-9 * side.mag()) && whole > 2.5 * blur(row, 0.5 * length)
            };
            if !slopes.chunks(hull.len()).zip(hull).any(gains) {
                break;
            }
            length *= 0.5;
        }
        length
    }

    fn inputs(&self, length: f64, states: &[Pair]) -> Vec<Pair> {
        [&[self.time + self.during(length)], states].concat()
    }
}

impl Problem<'_> {
    /// The Taylor coefficients of the solutions through a box of times and states, if the rate is smooth on it.
    fn solutions(&mut self, tape: &Tape, x: &[Pair]) -> Option<Vec<Vec<Pair>>> {
        self.evaluate(tape, ORDER, x).ok()?.is_smooth().then_some(())?;
        let series = &mut self.series;
        series.begin(tape, ORDER, &self.work.values);
        for k in 1..=ORDER {
            for (i, &rate) in tape.results.iter().enumerate() {
                series.set(i + 1, k, series.of(rate as usize)[k - 1].over(k as f64));
            }
            if k < ORDER {
                series.advance(tape, k);
            }
        }
        self.budget.work += series.cost();
        Some((1..x.len()).map(|input| series.of(input).to_vec()).collect())
    }

    /// The derivatives of the last coefficients by the starting state, below the highest order.
    fn variations(&mut self, tape: &Tape) -> Vec<Vec<Pair>> {
        let (n, series) = (tape.results.len(), &mut self.series);
        let mut slopes = vec![Vec::new(); n * n];
        for j in 0..n {
            series.begin_variation(tape, j + 1);
            for k in 1..ORDER {
                series.advance_variation(tape, k - 1);
                for (i, &rate) in tape.results.iter().enumerate() {
                    series.set_variation(i + 1, k, series.variation(rate as usize)[k - 1].over(k as f64));
                }
            }
            (0..n).for_each(|i| slopes[i * n + j] = series.variation(i + 1)[..ORDER].to_vec());
        }
        self.budget.work += n * (2 * series.cost() + n * ORDER + 4 * n * n);
        slopes
    }

    /// The time after which a term with these coefficients reaches what is allowed.
    fn reach(&self, start: &Start, terms: &[Vec<Pair>], order: usize) -> f64 {
        let ratios = terms.iter().zip(&start.allowed).map(|(terms, allowed)| allowed / terms[order].mag());
        let ratio = ratios.fold(f64::MAX, f64::min);
        tape::root(self.env, Pair::point(ratio), order as u16).map_or(0.0, Pair::lo)
    }

    /// `boldness` is the share of the suggested length that is tried first.
    pub(super) fn taylor_step(&mut self, start: &Start, boldness: f64) -> Option<Step> {
        let ways = self.ways(&start.inputs(0.0, &start.set.hull))?;
        let (tape, mut over_hull) = ways
            .iter()
            .find_map(|tape| Some((tape, self.solutions(tape, &start.inputs(0.0, &start.set.hull))?)))?;
        let slopes = self.variations(tape);
        let mut at_centre = self.solutions(tape, &start.inputs(0.0, &start.set.centre))?;
        let suggested = self
            .reach(start, &at_centre, ORDER)
            .min(self.reach(start, &at_centre, ORDER - 1))
            .min(start.longest);
        let suggested = start.least_blurring(&slopes, suggested);

        // If the polynomial plus the remainder over a tube stays strictly inside it, no solution can reach its wall.
        let mut length = (boldness * suggested).min(start.longest);
        for _ in 0..MOST_ATTEMPTS {
            (length >= start.shortest).then_some(())?;
            let side = |(terms, allowed): (&Vec<Pair>, &f64)| {
                horner(&terms[..ORDER], start.during(length)).widened(2.0 * allowed)
            };
            let tube: Vec<Pair> = over_hull.iter().zip(&start.allowed).map(side).collect();
            let Some(over_tube) = boxes::is_bounded(&tube)
                .then(|| self.solutions(tape, &start.inputs(length, &tube)))
                .flatten()
            else {
                length *= 0.4;
                continue;
            };
            // The tube holds the polynomial over any shorter step too.
            let safe = self.reach(start, &over_tube, ORDER).min(length);
            let remainder =
                |terms: &Vec<Pair>| (0..ORDER).fold(terms[ORDER].abs(), |x, _| x.times(safe)).hi();
            let is_proved = over_tube
                .iter()
                .zip(&start.allowed)
                .all(|(terms, &allowed)| remainder(terms) < 2.0 * allowed);
            if !is_proved || safe < 0.5 * length {
                length = (0.6 * length).min((safe * length).sqrt().max(0.1 * length));
                continue;
            }
            for (i, terms) in over_tube.iter().enumerate() {
                (at_centre[i][ORDER], over_hull[i][ORDER]) = (terms[ORDER], terms[ORDER]);
            }
            return Some(Step { length: safe, suggested, at_centre, over_hull, slopes });
        }
        None
    }

    /// The rate over all its ways, if it is defined and bounded.
    fn rates(&mut self, x: &[Pair]) -> Option<Vec<Pair>> {
        let ways = self.ways(x)?;
        let (rates, flaws) = self.enclose(&ways, 0, x);
        rates.filter(|rates| boxes::is_bounded(rates) && !flaws.has(Flaws::PARTIAL))
    }

    /// A solution that stays in a tube moves at a rate that the tube allows. That needs no continuity.
    pub(super) fn first_order_step(&mut self, start: &Start, mut length: f64) -> Option<Step> {
        let hull = &start.set.hull;
        let width = hull.iter().map(|x| x.width()).fold(0.0, f64::max);
        let mut guess = self.rates(&start.inputs(0.0, hull))?;
        for attempt in 0..4 * MOST_ATTEMPTS {
            length = length.min(start.longest).max(start.shortest);
            let reached = |rates: &[Pair]| {
                (0..hull.len()).map(|i| hull[i] + rates[i] * start.during(length)).collect::<Vec<_>>()
            };
            let loose: Vec<Pair> = guess.iter().map(|x| x.widened(0.1 * x.mag())).collect();
            let tube: Vec<Pair> = reached(&loose)
                .into_iter()
                .zip(&start.allowed)
                .map(|(x, &allowed)| x.widened(allowed))
                .collect();
            let rates = boxes::is_bounded(&tube).then(|| self.rates(&start.inputs(length, &tube))).flatten();
            if let Some(rates) = rates {
                let is_proved = reached(&rates).iter().zip(&tube).all(|(x, &tube)| x.is_inside(tube));
                let is_fine = rates
                    .iter()
                    .zip(&start.allowed)
                    .all(|(rate, allowed)| length * rate.width() <= allowed.max(0.02 * width));
                if is_proved && (is_fine || length <= start.shortest) {
                    let line =
                        |from: &[Pair]| from.iter().zip(&rates).map(|(&x, &rate)| vec![x, rate]).collect();
                    let slopes = identity(hull.len()).into_iter().map(|x| vec![x]).collect();
                    return Some(Step {
                        length,
                        suggested: length,
                        at_centre: line(&start.set.centre),
                        over_hull: line(hull),
                        slopes,
                    });
                }
                guess = rates;
                if !is_proved && attempt % 2 == 0 {
                    continue;
                }
            }
            length *= 0.5;
        }
        None
    }
}
