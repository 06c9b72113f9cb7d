//! The table's derivative rules, against differences of MPFR's functions.
//!
//! By the mean-value theorem, f(b) - f(a) lies in the rule's value over a box that holds a and b, with
//! b - a for the derivatives of the arguments. A tiny box tests the formula, and a wide one its guards.

use fortival_runtime::Interval;
use fortival_runtime::plan::Apply;
use fortival_runtime::table::{ENTRIES, Entry, Type};

use crate::support::draw::{Draw, cases};
use crate::support::mpfr::Real;
use crate::support::*;

fn apply(name: &str, arguments: &[&Real]) -> Real {
    Real::rounded(name, arguments, 300, 0)
}

/// A row that is not listed here is MPFR's function of the same name.
fn precisely(name: &str, point: &[f64], integer: Option<i64>) -> Real {
    let reals: Vec<_> = point.iter().map(|&x| Real::of(x)).chain(integer.map(Real::of_integer)).collect();
    let x: Vec<_> = reals.iter().collect();
    match name {
        "mul_add" => apply("add", &[&apply("mul", &x[..2]), x[2]]),
        "two_products" => apply("add", &[&apply("mul", &x[..2]), &apply("mul", &x[2..])]),
        "pown" | "powr" => apply("pow", &x),
        "scale" => apply("mul", &[x[0], &apply("exp2", &x[1..])]),
        "sign" => Real::of(if point[1] < 0.0 { -point[0].abs() } else { point[0].abs() }),
        "mod" => apply("fmod", &x),
        "modulo" => apply("sub", &[x[0], &apply("mul", &[x[1], &apply("rint_floor", &[&apply("div", &x)])])]),
        "aint" => apply("rint_trunc", &x),
        "anint" => apply("rint_round", &x),
        "acot" => apply("atan2", &[&Real::of(1.0), x[0]]),
        _ => apply(name, &x),
    }
}

/// Whether the rule held over the box, and was sharp enough to show a wrong formula.
fn check(draw: &mut Draw, entry: &'static Entry) -> bool {
    let count = entry.params.iter().filter(|param| param.ty == Type::Interval).count();
    let integer = (count < entry.params.len()).then(|| draw.0.i64(-3..6));
    let width = draw.pick(&[1e-9, 1e-9, 0.25, 0.5, 2.0]);
    let varies: Vec<_> = (0..count).map(|_| draw.0.u8(..4) > 0).collect();
    let applied = Apply::new(entry, &[0, 1, 2, 3][..count], integer).unwrap();
    let Some(rule) = applied.derivative(&varies) else {
        assert!(entry.name == "powr" && varies[1], "{} has no rule where {varies:?} vary", entry.name);
        return false;
    };
    let [mut a, mut b, mut sides, mut steps] = [(); 4].map(|()| Vec::new());
    for varies in varies {
        let (round, any) = (f64::from(draw.0.i8(-8..8)) / 4.0, draw.0.f64() * 6.0 - 3.0);
        let from = draw.pick(&[round, any]);
        let to = from + if varies { draw.pick(&[width, -width, width / 3.0]) } else { 0.0 };
        sides.push(hull([point(from), point(to)]));
        steps.push(plain("sub", &[point(to), point(from)]).0);
        a.push(point(from));
        b.push(point(to));
    }
    let (own, own_signals) = plain_with(entry.name, &sides, integer);
    let (change, signals) = rule.evaluate(&[&sides[..], &steps, &[own]].concat());
    if own_signals != QUIET || signals != QUIET {
        return false;
    }
    let at = |end: &[Interval]| precisely(entry.name, &end.iter().map(|x| x.lo).collect::<Vec<_>>(), integer);
    let expected = Real::enclose("sub", &[&at(&b), &at(&a)]);
    // The oracle's own rounding may put one of its bounds outside.
    assert!(
        change.peq(expected),
        "{} from {a:?} to {b:?}, {integer:?}: {change:?} misses {expected:?}",
        entry.name
    );
    change.hi - change.lo <= 1e-5 * expected.hi.abs()
}

#[test]
fn every_rule_obeys_the_mean_value_theorem() {
    let mut draw = Draw::new(90);
    for entry in ENTRIES.iter().filter(|entry| entry.derivatives.is_some_and(|rules| !rules.is_empty())) {
        let sharp = cases(600).filter(|_| check(&mut draw, entry)).count();
        assert!(sharp >= 20, "the rule of {} was sharp only {sharp} times", entry.name);
    }
}

#[test]
fn every_interval_function_has_a_rule_or_a_reason() {
    let named = |rules: Option<&[&str]>| -> Vec<_> {
        let chosen =
            ENTRIES.iter().filter(|entry| entry.result == Type::Interval && entry.derivatives == rules);
        chosen.map(|entry| entry.name).collect()
    };
    assert_eq!(named(None), ["is", "ch", "span", "pair", "divix"], "these are functions of sets");
    assert_eq!(named(Some(&[])), ["gamma", "log_gamma"], "these would need a digamma");
}
