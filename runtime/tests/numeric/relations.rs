//! The relations, against their definitions on sets of points.

use fortival_runtime::table::Value;
use fortival_runtime::{Interval, Kind};

use crate::support::*;

/// Every interval with these bounds. The points between and beyond them tell any two apart.
const BOUNDS: [f64; 6] = [-INF, -2.0, 0.0, 2.0, 4.0, INF];

fn intervals() -> Vec<Interval> {
    let pairs = BOUNDS.iter().flat_map(|&lo| BOUNDS.map(|hi| Interval { lo, hi }));
    pairs.filter(|x| x.lo <= x.hi && x.lo < INF && x.hi > -INF).chain([Interval::EMPTY]).collect()
}

fn points(x: Interval) -> Vec<i32> {
    (-4..=6).filter(|&t| holds(x, t.into())).collect()
}

fn relates(name: &str, arguments: &[Value]) -> bool {
    let (Value::Logical(truth), QUIET) = evaluate(name, arguments, Kind::Double) else { panic!("{name}") };
    truth
}

#[test]
fn relations_of_two_intervals() {
    for (x, y) in intervals().into_iter().flat_map(|x| intervals().into_iter().map(move |y| (x, y))) {
        let (xs, ys) = (points(x), points(y));
        let certainly = |f: fn(&i32, &i32) -> bool| xs.iter().all(|s| ys.iter().all(|t| f(s, t)));
        let possibly = |f: fn(&i32, &i32) -> bool| xs.iter().any(|s| ys.iter().any(|t| f(s, t)));
        let (inside, around) = (xs.iter().all(|s| ys.contains(s)), ys.iter().all(|t| xs.contains(t)));
        let one_point = xs.len() == 1 && xs == ys;
        let expected = [
            ("sb", inside),
            ("sp", around),
            ("psb", inside && !around),
            ("psp", around && !inside),
            ("interior", xs.iter().all(|&s| holds(y, f64::from(s) - 0.5) && holds(y, f64::from(s) + 0.5))),
            ("dj", certainly(i32::ne)),
            ("seq", xs == ys),
            ("sne", xs != ys),
            ("encloses", inside && !xs.is_empty()),
            ("clt", certainly(i32::lt)),
            ("cle", certainly(i32::le)),
            ("cgt", certainly(i32::gt)),
            ("cge", certainly(i32::ge)),
            ("ceq", one_point),
            ("plt", possibly(i32::lt)),
            ("ple", possibly(i32::le)),
            ("pgt", possibly(i32::gt)),
            ("pge", possibly(i32::ge)),
            ("peq", possibly(i32::eq)),
            ("pne", !one_point),
        ];
        for (name, truth) in expected {
            assert_eq!(relates(name, &[Value::Interval(x), Value::Interval(y)]), truth, "{name} {x:?} {y:?}");
        }
    }
}

#[test]
fn membership_and_emptiness() {
    for x in intervals() {
        assert_eq!(relates("isempty", &[Value::Interval(x)]), points(x).is_empty());
        for r in BOUNDS.into_iter().chain([f64::NAN, -0.0, 1.0, 5e-324, f64::MAX]) {
            let expected = r.is_finite() && holds(x, r);
            assert_eq!(relates("in", &[Value::Real(r), Value::Interval(x)]), expected, "{r} {x:?}");
        }
    }
}
