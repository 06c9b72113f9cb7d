//! The functions that are monotone in their argument or its size, against MPFR.

use fortival_runtime::{Interval, Signals, nearest};

use crate::support::draw::{Draw, cases};
use crate::support::mpfr::{Real, value};
use crate::support::*;

/// The name, the ends of the domain, and whether those that are finite are poles.
const FUNCTIONS: [(&str, f64, f64, bool); 15] = [
    ("sqrt", 0.0, INF, false),
    ("exp", -INF, INF, false),
    ("log", 0.0, INF, true),
    ("log10", 0.0, INF, true),
    ("asin", -1.0, 1.0, false),
    ("acos", -1.0, 1.0, false),
    ("atan", -INF, INF, false),
    ("sinh", -INF, INF, false),
    ("cosh", -INF, INF, false),
    ("tanh", -INF, INF, false),
    ("asinh", -INF, INF, false),
    ("acosh", 1.0, INF, false),
    ("atanh", -1.0, 1.0, true),
    ("erf", -INF, INF, false),
    ("erfc", -INF, INF, false),
];

#[test]
fn monotone_functions_are_the_narrowest() {
    let mut draw = Draw::new(10);
    let exact_values =
        (0..=22).map(|n| point(format!("1e{n}").parse().unwrap())).chain([0.0, -1.0].map(point));
    let operands: Vec<_> = cases(2500).map(|_| draw.interval()).chain(exact_values).collect();
    for (name, lo, hi, poles) in FUNCTIONS {
        let expected = operands.iter().map(|&x| {
            let part = cut(x, lo, hi);
            let at_pole = poles && [lo, hi].iter().any(|&end| end.is_finite() && holds(part, end));
            let no_value = at_pole && part.lo == part.hi;
            let extremes = [part.lo, part.hi, 0.0].into_iter().filter(|&t| holds(part, t) && !no_value);
            (
                hull(extremes.map(|t| value(name, &[t]))),
                Signals { invalid: part != x || no_value, divide_by_zero: at_pole },
            )
        });
        let expected: Vec<_> = expected.collect();
        on_each_backend(|| {
            for (&x, &(range, signals)) in operands.iter().zip(&expected) {
                assert_plain(name, &[x], range, signals);
            }
        });
    }
}

#[test]
fn hypot_is_the_narrowest() {
    on_each_backend(|| {
        let mut draw = Draw::new(11);
        for _ in cases(2000) {
            let (x, y) = (draw.interval(), draw.interval());
            let turns = |x: Interval| [x.lo, x.hi, 0.0].into_iter().filter(move |&t| holds(x, t));
            let range = hull(turns(x).flat_map(|s| turns(y).map(move |t| value("hypot", &[s, t]))));
            assert_plain("hypot", &[x, y], range, QUIET);
        }
    });
}

#[test]
fn real_constants_fold_to_the_nearest_double() {
    let mut draw = Draw::new(12);
    for _ in cases(100) {
        let (x, y) = (draw.0.f64(), draw.0.f64());
        for name in ["sqrt", "exp", "log", "sin", "acos", "tanh", "erfc", "gamma"] {
            assert_eq!(
                nearest(name, &[x]),
                Some(Real::precise(name, &[&Real::of(x)]).to_f64()),
                "{name} {x}"
            );
        }
        for name in ["pow", "atan2", "hypot"] {
            assert_eq!(
                nearest(name, &[x, y]),
                Some(Real::precise(name, &[&Real::of(x), &Real::of(y)]).to_f64())
            );
        }
    }
    assert_eq!(nearest("exp", &[1.0, 2.0]), None);
}
