//! The periodic functions and the angles, against MPFR.

use fortival_runtime::{Interval, Signals};

use crate::support::draw::{Draw, cases};
use crate::support::mpfr::{Real, value};
use crate::support::*;

/// For each k from 0 to 3, whether `x` holds a point k*pi/2 + 2*n*pi.
fn quarter_turns(x: Interval) -> [bool; 4] {
    if !is_bounded(x) {
        return [!x.is_empty(); 4];
    }
    let quarter = Real::precise("div", &[&Real::precise("const_pi", &[]), &Real::of(2.0)]);
    let turns = |t: f64, whole| Real::precise(whole, &[&Real::precise("div", &[&Real::of(t), &quarter])]);
    let (first, last) = (turns(x.lo, "rint_ceil"), turns(x.hi, "rint_floor"));
    let more = Real::precise("sub", &[&last, &first]).to_f64();
    let first = Real::precise("fmod", &[&first, &Real::of(4.0)]).to_f64();
    [0.0, 1.0, 2.0, 3.0].map(|k: f64| (k - first).rem_euclid(4.0) <= more)
}

fn at_ends(name: &str, x: Interval) -> Interval {
    hull([x.lo, x.hi].into_iter().filter(|t| t.is_finite()).map(|t| value(name, &[t])))
}

/// The double closest to a multiple of pi/2 is among them.
fn operands(seed: u64) -> Vec<Interval> {
    let (mut draw, closest) = (Draw::new(seed), 6381956970095103.0 * 2f64.powi(797));
    cases(6000).map(|_| draw.interval()).chain([point(closest), point(-closest)]).collect()
}

#[test]
fn sine_cosine_and_tangent_are_the_narrowest() {
    for x in operands(20) {
        let held = quarter_turns(x);
        let wave = |name, peak: usize, trough: usize| {
            let extremes = [(peak, 1.0), (trough, -1.0)].into_iter().filter(|&(k, _)| held[k]);
            hull(extremes.map(|(_, extreme)| point(extreme)).chain([at_ends(name, x)]))
        };
        let (sin, cos) = (wave("sin", 1, 3), wave("cos", 0, 2));
        let (tan, signals) =
            if held[1] || held[3] { (Interval::WHOLE, POLE) } else { (at_ends("tan", x), QUIET) };
        on_each_backend(|| {
            assert_plain("sin", &[x], sin, QUIET);
            assert_plain("cos", &[x], cos, QUIET);
            assert_plain("tan", &[x], tan, signals);
        });
    }
}

#[test]
fn cotangent_is_within_a_few_steps() {
    for x in operands(21) {
        let (result, signals) = plain("cot", &[x]);
        let held = quarter_turns(x);
        assert_eq!(
            signals,
            Signals { invalid: x == Interval::ZERO, divide_by_zero: held[0] || held[2] },
            "{x:?}"
        );
        let inner =
            Interval::new(if x.lo == 0.0 { 5e-324 } else { x.lo }, if x.hi == 0.0 { -5e-324 } else { x.hi });
        let range = match quarter_turns(inner) {
            _ if x == Interval::ZERO => Interval::EMPTY,
            [true, ..] | [_, _, true, _] => Interval::WHOLE,
            _ => at_ends("cot", inner),
        };
        assert_contains(result, range, x);
        // The tangent of a subnormal number has fewer digits.
        let steps = if inner.mig() < f64::MIN_POSITIVE { 12 } else { 3 };
        let slack = (0..steps).fold(range, |x, _| Interval { lo: x.lo.next_down(), hi: x.hi.next_up() });
        assert_contains(slack, result, x);
    }
}

#[test]
fn angles_are_the_narrowest() {
    on_each_backend(|| {
        let mut draw = Draw::new(22);
        for _ in cases(2000) {
            let (y, x) = (draw.interval(), draw.interval());
            let turns = |x: Interval| [x.lo, x.hi, 0.0].into_iter().filter(move |&t| holds(x, t));
            // The cut is approached from below as -0.
            let below_cut = (y.lo < 0.0 && y.hi >= 0.0).then_some(-0.0);
            let corners = turns(y).chain(below_cut).flat_map(|s| turns(x).map(move |t| [s, t]));
            let range =
                hull(corners.filter(|&corner| corner != [0.0, 0.0]).map(|corner| value("atan2", &corner)));
            assert_plain(
                "atan2",
                &[y, x],
                range,
                Signals { invalid: holds(x, 0.0) && holds(y, 0.0), ..QUIET },
            );
            assert_plain("acot", &[x], hull(turns(x).map(|t| value("atan2", &[1.0, t]))), QUIET);
        }
    });
}
