//! GAMMA and LOG_GAMMA, against MPFR.

use fortival_runtime::{Interval, Signals};

use crate::support::draw::{Draw, cases};
use crate::support::exact::exact;
use crate::support::mpfr::value;
use crate::support::*;

const NAMES: [(&str, &str); 2] = [("gamma", "gamma"), ("log_gamma", "lgamma")];

/// The doubles around the least size of gamma between two points, where digamma changes sign.
fn turning_point(mut lo: f64, mut hi: f64) -> [f64; 2] {
    while lo.next_up() < hi {
        let middle = lo / 2.0 + hi / 2.0;
        if value("digamma", &[middle]).hi > 0.0 { hi = middle } else { lo = middle }
    }
    [lo, hi]
}

#[test]
fn positive_arguments_give_the_narrowest() {
    let (mut draw, turn) = (Draw::new(40), turning_point(1.0, 2.0));
    let around_turn = [point(turn[0]), point(turn[1]), Interval::new(turn[0], turn[1])];
    for x in cases(600).map(|_| cut(draw.interval(), 0.0, INF)).chain(around_turn) {
        if x.hi <= 0.0 {
            continue;
        }
        for (name, oracle) in NAMES {
            let extremes = [x.lo, x.hi].into_iter().chain(turn.into_iter().filter(|&t| holds(x, t)));
            let range = hull(extremes.map(|t| value(oracle, &[t])));
            on_each_backend(|| assert_plain(name, &[x], range, if x.lo == 0.0 { POLE } else { QUIET }));
        }
    }
}

#[test]
fn negative_arguments_keep_containment() {
    let mut draw = Draw::new(41);
    let turns: Vec<f64> = (0..12).flat_map(|n| turning_point(f64::from(-n - 1), f64::from(-n))).collect();
    for _ in cases(600) {
        let (turn, reach) = (draw.pick(&turns), draw.pick(&[0.5, 1e-2, 1e-6, 1e-9, 1e-14]));
        let near_turn = Interval::new(turn - reach * draw.0.f64(), turn + reach * (draw.0.f64() * 2.0 - 0.5));
        let x = if draw.0.bool() && !near_turn.is_empty() { near_turn } else { draw.interval() };
        let is_pole = |t: f64| t <= 0.0 && t.fract() == 0.0;
        let mut points = draw.points(x);
        let signals = Signals {
            invalid: x.lo == x.hi && is_pole(x.lo),
            divide_by_zero: points.iter().any(|&t| is_pole(t)),
        };
        points.extend(turns.iter().filter(|&&t| holds(x, t)));
        points.retain(|&t| !is_pole(t));
        for (name, oracle) in NAMES {
            let (result, raised) = plain(name, &[x]);
            let range = hull(points.iter().map(|&t| value(oracle, &[t])));
            assert_eq!(raised, signals, "{name} {x:?}");
            assert_contains(result, range, (name, x));
            if x.lo == x.hi {
                assert_eq!(result, range, "{name} {x:?}");
            }
        }
    }
}

#[test]
fn poles_between_neighbouring_doubles_count() {
    let even = -(2f64.powi(53));
    assert_plain("gamma", &[Interval::new(even.next_down(), even)], Interval::WHOLE, POLE);
}

/// Around a turning point the lower bound comes from a chord beside each end. Those bounds have so
/// much slack that containment would not show a wrong rounding in them.
#[test]
fn bounds_from_chords_round_outward() {
    let mut draw = Draw::new(42);
    for _ in cases(300) {
        let pole = draw.pick(&[-1.0, -2.0, -3.0]);
        let turn = turning_point(pole, pole + 1.0)[0];
        let x = Interval::new(turn - 0.05 * draw.0.f64() - 1e-3, turn + 0.05 * draw.0.f64() + 1e-3);
        let chord = |end: f64, wall: f64| {
            let step = point(wall).sub(point(end)).mul(point(1e-7)).hi;
            let (probe, at_end) = (point(end).add(point(step)).hi, exact(value("lgamma", &[end]).lo));
            let slope = (exact(value("lgamma", &[probe]).hi) - &at_end) / exact((probe - end).abs());
            at_end - slope * (exact(x.hi) - exact(x.lo))
        };
        let reflection = exact(std::f64::consts::PI.ln() - value("lgamma", &[1.0 - x.lo]).lo.max(0.0));
        let best = chord(x.hi, pole + 1.0).max(chord(x.lo, pole)).max(reflection);
        assert!(exact(plain("log_gamma", &[x]).0.lo) <= best, "{x:?}");
    }
}
