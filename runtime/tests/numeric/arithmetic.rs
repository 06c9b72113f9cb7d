//! The algebraic operations and the measures, against exact rationals.

use fortival_runtime::table::Value;
use fortival_runtime::{Interval, Kind, Signals};
use num_traits::{Signed, Zero};

use crate::support::draw::{Draw, cases};
use crate::support::exact::{Rational, enclose, exact, in_kind_4};
use crate::support::*;

/// The hull of `f` at the corners. An infinite bound stands as a number so large that a result
/// which grows with it overflows, and one that falls with it underflows.
fn at_corners(x: Interval, y: Interval, f: impl Fn(&Rational, &Rational) -> Rational) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    let far = |t: f64| if t.is_finite() { exact(t) } else { exact(t.signum()) * exact(2.0).pow(2200) };
    hull([x.lo, x.hi].map(far).iter().flat_map(|a| [y.lo, y.hi].map(|b| enclose(&f(a, &far(b))))))
}

#[test]
fn sums_and_products_are_the_narrowest() {
    let mut draw = Draw::new(1);
    for _ in cases(1500) {
        let (x, y) = (draw.interval(), draw.interval());
        assert_plain("add", &[x, y], at_corners(x, y, |a, b| a + b), QUIET);
        assert_plain("sub", &[x, y], at_corners(x, y, |a, b| a - b), QUIET);
        assert_plain("mul", &[x, y], at_corners(x, y, |a, b| a * b), QUIET);
        assert_plain("dim", &[x, y], at_corners(x, y, |a, b| (a - b).max(Rational::zero())), QUIET);
    }
}

#[test]
fn quotients_are_the_narrowest() {
    let mut draw = Draw::new(2);
    for _ in cases(3000) {
        let (x, y) = (draw.interval(), draw.interval());
        if holds(y, 0.0) && !x.is_empty() {
            assert_plain("div", &[x, y], Interval::WHOLE, POLE);
        } else {
            // An infinite divisor gives zero as a limit.
            let quotient =
                |a: &Rational, b: &Rational| if b.abs() > exact(f64::MAX) { Rational::zero() } else { a / b };
            assert_plain("div", &[x, y], at_corners(x, y, quotient), QUIET);
        }
    }
}

#[test]
fn scaling_is_the_narrowest() {
    let mut draw = Draw::new(3);
    for _ in cases(1000) {
        let (x, n) = (draw.bounded(), draw.0.i32(-2200..2200) >> draw.0.u8(..8));
        let expected = at_corners(x, x, |a, _| a * exact(2.0).pow(n));
        assert_eq!(plain_with("scale", &[x], Some(n.into())), (expected, QUIET), "{x:?} {n}");
    }
    assert_eq!(Interval::ONE.scale(i64::MAX), Interval::new(f64::MAX, INF));
    assert_eq!(Interval::ONE.scale(i64::MIN), Interval::new(0.0, 5e-324));
}

#[test]
fn piecewise_operations_give_their_range() {
    let mut draw = Draw::new(4);
    for _ in cases(5000) {
        let (x, y) = (draw.interval(), draw.interval());
        let turns = |x: Interval| [x.lo, x.hi, 0.0].into_iter().filter(move |&t| holds(x, t));
        let of_one = |f: fn(f64) -> f64| hull(turns(x).map(|t| point(f(t))));
        let of_two =
            |f: fn(f64, f64) -> f64| hull(turns(x).flat_map(|s| turns(y).map(move |t| point(f(s, t)))));
        assert_plain("neg", &[x], of_one(|t| -t), QUIET);
        assert_plain("abs", &[x], of_one(f64::abs), QUIET);
        assert_plain("aint", &[x], of_one(f64::trunc), QUIET);
        assert_plain("anint", &[x], of_one(f64::round), QUIET);
        assert_plain("max", &[x, y], of_two(f64::max), QUIET);
        assert_plain("min", &[x, y], of_two(f64::min), QUIET);
        assert_plain("sign", &[x, y], of_two(f64::copysign), QUIET);
        assert_plain("ch", &[x, y], hull([x, y]), QUIET);
        assert_plain("is", &[x, y], cut(x, y.lo, y.hi), QUIET);
    }
}

/// Operands whose least or greatest quotient is within a rounding of a whole number.
fn at_a_jump(draw: &mut Draw) -> (Interval, Interval) {
    let (p, whole) = (1.0 + draw.0.f64(), f64::from(draw.0.u8(1..)));
    let p = Interval::new(p, p + draw.pick(&[0.0, 1e-9]));
    let (start, end) = (whole * p.hi, whole * p.lo);
    let a = draw.pick(&[Interval::new(start, start + 0.5), Interval::new(end - 0.5, end)]);
    (draw.pick(&[a, a.neg()]), p)
}

#[test]
fn remainders_contain_every_value_and_are_the_narrowest_within_one_period() {
    let mut draw = Draw::new(5);
    for _ in cases(900) {
        let (a, p) =
            if draw.0.u8(..3) == 0 { at_a_jump(&mut draw) } else { (draw.interval(), draw.interval()) };
        for (name, whole) in
            [("mod", Rational::trunc as fn(&Rational) -> Rational), ("modulo", Rational::floor)]
        {
            let (result, signals) = plain(name, &[a, p]);
            assert_eq!(signals, Signals { invalid: holds(p, 0.0) && !a.is_empty(), ..QUIET });
            let (mut values, mut quotients) = (Vec::new(), Vec::new());
            let (dividends, divisors) = (draw.points(a), draw.points(p));
            let corners = dividends.iter().take(2).flat_map(|s| divisors.iter().take(2).map(move |t| (s, t)));
            for (&s, &t) in
                corners.chain(dividends.iter().zip(divisors.iter().rev())).filter(|(_, t)| **t != 0.0)
            {
                let quotient = whole(&(exact(s) / exact(t)));
                values.push(enclose(&(exact(s) - &quotient * exact(t))));
                quotients.push(quotient);
            }
            let range = hull(values);
            assert_contains(result, range, (name, a, p));
            let one_period = quotients.windows(2).all(|pair| pair[0] == pair[1]);
            if one_period && is_bounded(a) && is_bounded(p) && !holds(p, 0.0) {
                assert_eq!(result, range, "{name} {a:?} {p:?}");
            }
        }
    }
}

#[test]
fn divix_keeps_every_solution_and_no_more() {
    let mut draw = Draw::new(6);
    for _ in cases(1500) {
        let (a, b, c) = (draw.bounded(), draw.bounded(), draw.interval());
        let beside_zero =
            |t: f64, side: f64| if t == 0.0 { exact(side) / exact(2.0).pow(2200) } else { exact(t) };
        let by_side = |side: f64, b: Interval| {
            if b.is_empty() || b == Interval::ZERO {
                return Interval::EMPTY;
            }
            let corners =
                [a.lo, a.hi].map(|s| [b.lo, b.hi].map(|t| enclose(&(exact(s) / beside_zero(t, side)))));
            cut(hull(corners.into_iter().flatten()), c.lo, c.hi)
        };
        let parts = hull([by_side(1.0, cut(b, 0.0, INF)), by_side(-1.0, cut(b, -INF, 0.0))]);
        assert_plain("divix", &[a, b, c], if holds(a, 0.0) && holds(b, 0.0) { c } else { parts }, QUIET);
    }
    let (one, whole, empty) = (Interval::ONE, Interval::WHOLE, Interval::EMPTY);
    assert_plain("divix", &[one, Interval::new(0.0, INF), whole], Interval::new(0.0, INF), QUIET);
    for operands in [[empty, whole, whole], [whole, empty, whole], [whole, whole, empty]] {
        assert_plain("divix", &operands, empty, QUIET);
    }
}

fn measure(name: &str, x: Interval, kind: Kind) -> f64 {
    let (Value::Real(r), QUIET) = evaluate(name, &[Value::Interval(x)], kind) else { panic!("{name} {x:?}") };
    r
}

#[test]
fn measures_are_exact_or_correctly_rounded() {
    let mut draw = Draw::new(7);
    for _ in cases(2000) {
        let x = draw.bounded();
        for (x, kind) in [(x, Kind::Double), (in_kind_4(x), Kind::Single)] {
            if !is_bounded(x) {
                continue;
            }
            let in_kind = |x| if kind == Kind::Single { in_kind_4(x) } else { x };
            let measure = |name| measure(name, x, kind);
            assert_eq!(measure("wid"), in_kind(enclose(&(exact(x.hi) - exact(x.lo)))).hi, "{x:?}");
            let centre = (exact(x.lo) + exact(x.hi)) / exact(2.0);
            let (around, distance) = (in_kind(enclose(&centre)), |t: f64| (exact(t) - &centre).abs());
            assert_eq!(distance(measure("mid")), distance(around.lo).min(distance(around.hi)), "{x:?}");
            assert_eq!([measure("inf"), measure("sup")], [x.lo, x.hi]);
            assert_eq!([measure("floor"), measure("ceiling")], [x.lo.floor(), x.hi.ceil()]);
            assert_eq!(measure("mag"), x.lo.abs().max(x.hi.abs()));
            assert_eq!(measure("mig"), 0f64.clamp(x.lo, x.hi).abs());
        }
    }
}

#[test]
fn measures_of_empty_and_unbounded_sets() {
    for (kind, huge) in [(Kind::Double, f64::MAX), (Kind::Single, f32::MAX.into())] {
        assert!(
            ["mid", "wid", "mag", "mig"].iter().all(|name| measure(name, Interval::EMPTY, kind).is_nan())
        );
        assert_eq!(["inf", "sup"].map(|name| measure(name, Interval::EMPTY, kind)), [INF, -INF]);
        let unbounded = [Interval::WHOLE, Interval::new(1.0, INF), Interval::new(-INF, 1.0)];
        assert_eq!(unbounded.map(|x| measure("mid", x, kind)), [0.0, huge, -huge]);
        assert_eq!(unbounded.map(|x| measure("wid", x, kind)), [INF; 3]);
    }
}
