//! Takes every row of the table through a recording, so that a new row cannot be forgotten.

use super::{Budget, Function, Problem};
use crate::backend::pair::Pair;
use crate::env::Env;
use crate::mpfr::{NEAREST, Real};
use crate::table::{COMPLEX_ENTRIES, ENTRIES, Entry, Type, Value};
use crate::{Interval, Kind, Rectangle, mode};

const ORDER: usize = 6;

fn point(x: f64) -> Interval {
    Interval::new(x, x)
}

/// The arguments at the time `t`. Each interval of them starts at one number and moves at the rate of another.
fn arguments(entry: &Entry, lines: &[[f64; 2]], integer: i64, t: Interval) -> Vec<Value> {
    let mut parts = lines
        .iter()
        .map(|&[start, rate]| if rate == 0.0 { point(start) } else { point(start).add(point(rate).mul(t)) });
    let mut next = || parts.next().unwrap();
    let argument = |ty| match ty {
        Type::Interval => Value::Interval(next()),
        Type::Rectangle => Value::Rectangle(Rectangle { re: next(), im: next() }),
        Type::Integer => Value::Integer(integer),
        Type::Complex => Value::Complex(crate::Complex { re: 0.0, im: 0.0 }),
        _ => Value::Real(0.0),
    };
    entry.params.iter().map(|param| param.ty).map(argument).collect()
}

fn part(value: Value, number: usize) -> Interval {
    match value {
        Value::Rectangle(z) => [z.re, z.im][number],
        Value::Interval(x) => x,
        _ => Interval::ZERO,
    }
}

/// The Taylor coefficients in time of one part of a row's result, or the message about its misuse.
fn taylor(
    entry: &Entry,
    lines: &[[f64; 2]],
    integer: i64,
    number: usize,
    t: Interval,
) -> Result<Vec<Interval>, String> {
    let mut procedure = |t: &[Interval], y: &mut [Interval]| {
        y[0] = part(
            crate::table::ROW_HOOK.get().unwrap()(entry.generic, &arguments(entry, lines, integer, t[0]))
                .unwrap(),
            number,
        );
    };
    let (mode, mut coefficients) = (mode::current(), vec![Interval::WHOLE; ORDER + 1]);
    let (misuse, _) = Env::capture(|env| {
        let mut problem =
            Problem::new(env, Function::new(&mut procedure, &mode, 1), Budget::new("", None), None);
        problem.taylor(Pair::of(t).unwrap(), &mut coefficients);
        problem.function.misuse
    });
    misuse.map_or(Ok(coefficients), Err)
}

fn apply(name: &str, arguments: &[&Real]) -> Real {
    Real::rounded(name, arguments, 900, NEAREST)
}

/// A real row in MPFR.
fn exactly(name: &str, x: &[&Real], n: i64) -> Real {
    let (zero, one, n) = (Real::of(0.0), Real::of(1.0), Real::of_integer(n));
    match name {
        "pown" => apply("pow", &[x[0], &n]),
        "powr" => apply("pow", x),
        "scale" => apply("mul", &[x[0], &apply("exp2", &[&n])]),
        "mul_add" => apply("add", &[&apply("mul", &x[..2]), x[2]]),
        "two_products" => apply("add", &[&apply("mul", &x[..2]), &apply("mul", &x[2..])]),
        "sign" => apply("copysign", x),
        "dim" => apply("max", &[&apply("sub", x), &zero]),
        "mod" => apply("fmod", x),
        "modulo" => apply("sub", &[x[0], &apply("mul", &[x[1], &apply("rint_floor", &[&apply("div", x)])])]),
        "aint" => apply("rint_trunc", x),
        "anint" => apply("rint_round", x),
        "acot" => apply("atan2", &[&one, x[0]]),
        "log_gamma" => apply("log", &[&apply("abs", &[&apply("gamma", x)])]),
        _ => apply(name, x),
    }
}

/// Forward differences with a step of 2**-100 err by about that much.
fn exact_coefficients(entry: &Entry, lines: &[[f64; 2]], integer: i64) -> Vec<f64> {
    let (step, count) =
        (0.5f64.powi(100), entry.params.iter().filter(|param| param.ty == Type::Interval).count());
    let value = |k: usize| {
        let at =
            |&[start, rate]: &[f64; 2]| apply("add", &[&Real::of(start), &Real::of(rate * step * k as f64)]);
        let x: Vec<Real> = lines[..count].iter().map(at).collect();
        exactly(entry.name, &x.iter().collect::<Vec<_>>(), integer)
    };
    let mut differences: Vec<Real> = (0..=ORDER).map(value).collect();
    let coefficient = |k: usize| {
        let first = differences[0].to_f64();
        let next = |pair: &[Real]| {
            apply("div", &[&apply("sub", &[&pair[1], &pair[0]]), &Real::of(step * (k + 1) as f64)])
        };
        differences = differences.windows(2).map(next).collect();
        first
    };
    (0..=ORDER).map(coefficient).collect()
}

/// The last argument may stand still, and the first if there are others.
fn lines(rng: &mut fastrand::Rng, entry: &Entry) -> Vec<[f64; 2]> {
    let mut lines: Vec<[f64; 2]> = (0..6)
        .map(|_| [6.0 * rng.f64() - 3.0, f64::from(rng.i8(1..8)) / if rng.bool() { 4.0 } else { -4.0 }])
        .collect();
    let count: usize = entry
        .params
        .iter()
        .map(|param| usize::from(param.ty == Type::Interval) + 2 * usize::from(param.ty == Type::Rectangle))
        .sum();
    if entry.name == "powr" {
        lines[1][1] = 0.0;
    } else if count > 1 && rng.bool() {
        lines[rng.usize(..count)][1] = 0.0;
    }
    lines
}

#[test]
fn every_real_function_has_the_derivatives_of_mpfr() {
    let mut rng = fastrand::Rng::with_seed(1);
    for entry in ENTRIES.iter().filter(|entry| entry.derivatives.is_some()) {
        let mut narrow = 0;
        for _ in 0..40 {
            let (lines, integer) = (lines(&mut rng, entry), rng.i64(-5..16));
            let (found, exact) = (
                taylor(entry, &lines, integer, 0, Interval::ZERO).unwrap(),
                exact_coefficients(entry, &lines, integer),
            );
            for (k, (x, exact)) in
                found.iter().zip(&exact).enumerate().filter(|(_, (_, exact))| !exact.is_nan())
            {
                assert!(
                    x.lo - 1e-20 <= *exact && *exact <= x.hi + 1e-20,
                    "{} {lines:?} {integer}, order {k}: {x:?} lacks {exact}",
                    entry.name
                );
            }
            assert!(
                !exact[0].is_nan() || found[0].is_empty() && found[1] == Interval::WHOLE,
                "{} {lines:?}",
                entry.name
            );
            narrow += usize::from(found.iter().all(|x| x.wid() <= 1e-9 * x.mag().max(1.0)));
        }
        assert!(narrow >= 5, "{} has {narrow} narrow answers", entry.name);
    }
}

/// Those rows are compared with multiple precision elsewhere. Here each must obey Taylor's formula, also along a cut.
#[test]
fn every_complex_function_follows_its_series() {
    let mut rng = fastrand::Rng::with_seed(2);
    let is_function = |entry: &&Entry| {
        matches!(entry.result, Type::Interval | Type::Rectangle) && !["is", "ch"].contains(&entry.name)
    };
    for entry in COMPLEX_ENTRIES.iter().filter(is_function) {
        let mut narrow = 0;
        for round in 0..120 {
            let (mut lines, integer, number) = (lines(&mut rng, entry), rng.i64(-4..7), round % 2);
            if round % 3 == 0 {
                let axis = rng.usize(..2);
                (lines[axis], lines[1 - axis][1]) = ([0.0; 2], 0.5);
            }
            let step = point(1.0 / 128.0);
            let at_start = taylor(entry, &lines, integer, number, Interval::ZERO).unwrap();
            let over_step = taylor(entry, &lines, integer, number, step.ch(Interval::ZERO)).unwrap();
            let plain = |t| {
                part(entry.evaluate(&arguments(entry, &lines, integer, t), Kind::Double).unwrap().0, number)
            };
            assert!(
                at_start[0].peq(plain(Interval::ZERO)) && at_start[0].wid() < 1e-6,
                "{} {lines:?} {integer}",
                entry.name
            );
            for order in [1, ORDER] {
                let sum = at_start[..order]
                    .iter()
                    .rev()
                    .fold(over_step[order], |sum, &term| sum.mul(step).add(term));
                assert!(sum.peq(plain(step)), "{} {lines:?} {integer}, part {number}: {sum:?}", entry.name);
                narrow += usize::from(order == ORDER && sum.wid() < 1e-9);
            }
        }
        assert!(narrow >= 40, "{} has {narrow} narrow answers", entry.name);
    }
}

#[test]
fn every_other_row_is_a_branch_or_is_refused_by_name() {
    let lines = [[1.0, 1.0], [2.0, 1.0], [4.0, 1.0], [8.0, 1.0], [9.0, 1.0], [9.0, 1.0]];
    for entry in ENTRIES.iter().filter(|entry| entry.derivatives.is_none()).chain(COMPLEX_ENTRIES) {
        let is_relation = entry.doc.contains("certainly") || entry.doc.contains("possibly");
        let is_function = entry.is_complex()
            && matches!(entry.result, Type::Interval | Type::Rectangle)
            && !["is", "ch"].contains(&entry.name);
        match taylor(entry, &lines, 2, 0, Interval::ZERO) {
            Ok(_) => assert!(is_relation || is_function, "{} is not refused", entry.generic),
            Err(message) => assert!(
                !is_relation && !is_function && !message.contains("no derivative"),
                "{}: {message}",
                entry.generic
            ),
        }
    }
}

/// Newton's method on the Legendre polynomial, from the table's nodes.
#[test]
fn the_nodes_and_weights_of_the_quadrature_are_the_nearest_doubles() {
    let (number, count) = (Real::of_integer, 2 * super::integral::RULE.len() as i64);
    for (node, weight) in super::integral::RULE {
        let (mut x, mut exact_weight) = (Real::of(node), number(0));
        for _ in 0..4 {
            let (mut below, mut value) = (number(0), number(1));
            for k in 0..count {
                let first = apply("mul", &[&number(2 * k + 1), &apply("mul", &[&x, &value])]);
                let next = apply(
                    "div",
                    &[&apply("sub", &[&first, &apply("mul", &[&number(k), &below])]), &number(k + 1)],
                );
                (below, value) = (value, next);
            }
            let gap = apply("sub", &[&number(1), &apply("sqr", &[&x])]);
            let slope = apply(
                "div",
                &[
                    &apply("mul", &[&number(count), &apply("sub", &[&below, &apply("mul", &[&x, &value])])]),
                    &gap,
                ],
            );
            exact_weight = apply("div", &[&number(2), &apply("mul", &[&gap, &apply("sqr", &[&slope])])]);
            x = apply("sub", &[&x, &apply("div", &[&value, &slope])]);
        }
        assert_eq!((x.to_f64(), exact_weight.to_f64()), (node, weight));
    }
}
