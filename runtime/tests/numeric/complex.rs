//! Complex intervals, against MPC and exact rationals.

use fortival_runtime::arrays::{Reduction, complex};
use fortival_runtime::table::{self, Value};
use fortival_runtime::{Interval, Kind, Rectangle, Signals};

use crate::support::caller::in_mode;
use crate::support::draw::{Draw, cases};
use crate::support::exact::{enclose, exact};
use crate::support::{
    INF, POLE, QUIET, assert_contains, bits, hull, is_bounded, mpc, on_each_backend, point,
};

const FUNCTIONS: [&str; 15] = [
    "sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh",
    "acosh", "atanh",
];

type Point = [f64; 2];

fn at([re, im]: Point) -> Rectangle {
    Rectangle { re: point(re), im: point(im) }
}

fn rectangle(re: [f64; 2], im: [f64; 2]) -> Rectangle {
    Rectangle { re: Interval::new(re[0], re[1]), im: Interval::new(im[0], im[1]) }
}

fn evaluate(name: &str, arguments: &[Value]) -> (Rectangle, Signals) {
    match table::find_complex(name).unwrap().evaluate(arguments, Kind::Double).unwrap() {
        (Value::Rectangle(z), signals) => (z, signals),
        other => panic!("{name} gave {other:?}"),
    }
}

fn apply(name: &str, operands: &[Rectangle]) -> (Rectangle, Signals) {
    evaluate(name, &Vec::from_iter(operands.iter().map(|&z| Value::Rectangle(z))))
}

#[track_caller]
fn assert_holds(result: Rectangle, value: Rectangle, what: impl std::fmt::Debug + Copy) {
    assert_eq!(result, result.canonical(), "{what:?}");
    assert_contains(result.re, value.re, (what, "real part"));
    assert_contains(result.im, value.im, (what, "imaginary part"));
}

fn width(z: Rectangle) -> f64 {
    (z.re.hi - z.re.lo).max(z.im.hi - z.im.lo)
}

/// Of a value that is all but a point, and at most its modulus.
fn size(z: Rectangle) -> f64 {
    z.re.lo.abs().max(z.im.lo.abs())
}

/// Whether both parts are far enough from overflow for a few roundings.
fn is_in_range(z: Rectangle) -> bool {
    is_bounded(z.re) && is_bounded(z.im) && size(z) < 0.999_999 * f64::MAX
}

fn is_pole(name: &str, [x, y]: Point) -> bool {
    match name {
        "log" => x == 0.0 && y == 0.0,
        "atanh" => x.abs() == 1.0 && y == 0.0,
        "atan" => x == 0.0 && y.abs() == 1.0,
        _ => false,
    }
}

/// MPC needs as many bits as two exponents lie apart, or as the tangent is near its limit.
fn is_slow(name: &str, [x, y]: Point) -> bool {
    matches!(name, "tan" if y.abs() > 2e3) || matches!(name, "tanh" if x.abs() > 2e3)
}

impl Draw {
    /// Often beside a zero, a branch point or the edge of overflow.
    fn coordinate(&mut self) -> f64 {
        let small = self.0.f64() * 10f64.powi(-self.0.i32(0..20));
        let (any, edge) = (self.number(), 709.0 + 3.0 * self.0.f64());
        self.pick(&[0.0, 1.0, small, 1.0 + small, 1.0 - small, edge, any, any, any]) * self.pick(&[1.0, -1.0])
    }

    fn complex(&mut self) -> Point {
        let angle = self.0.f64() * self.pick(&[7.0, 1e-3, 1e-9]);
        let any = [self.coordinate(), self.coordinate()];
        self.pick(&[any, any, any, any, [angle.cos(), angle.sin()]])
    }

    fn rectangle(&mut self) -> Rectangle {
        let [re, im] = [(); 2].map(|()| {
            let (a, b) = (self.coordinate(), self.coordinate());
            let choices =
                [self.interval(), self.tame(), self.tame(), Interval::new(a.min(b), a.max(b)), point(a)];
            self.pick(&choices)
        });
        Rectangle::new(re, im)
    }

    fn point_of(&mut self, z: Rectangle) -> Point {
        [z.re, z.im].map(|x| {
            let points = self.points(x);
            self.pick(&points)
        })
    }
}

#[test]
fn functions_hold_their_values_at_all_points() {
    let mut draw = Draw::new(1);
    for name in FUNCTIONS {
        for _ in cases(120) {
            let z = draw.rectangle();
            let (result, _) = apply(name, &[z]);
            if z.is_empty() {
                assert_eq!(result, Rectangle::EMPTY, "{name}");
                continue;
            }
            for c in (0..4).map(|_| draw.point_of(z)).filter(|&c| !is_pole(name, c) && !is_slow(name, c)) {
                assert_holds(result, mpc::value(name, &[c]), (name, z, c));
            }
        }
    }
}

#[test]
fn functions_of_a_point_are_within_1e_minus_14_of_their_modulus() {
    let mut draw = Draw::new(2);
    for name in FUNCTIONS {
        let known = [[1000.0, 1.0], [1.0, 1000.0], [1.0, 1e-300], [f64::MAX, f64::MAX], [5e-324, -5e-324]];
        let drawn = Vec::from_iter(cases(200).map(|_| draw.complex()));
        for c in drawn.into_iter().chain(known).filter(|&c| !is_pole(name, c) && !is_slow(name, c)) {
            let ((result, signals), value) = (apply(name, &[at(c)]), mpc::value(name, &[c]));
            assert_holds(result, value, (name, c));
            assert_eq!(signals, QUIET, "{name} {c:?}");
            let allowed = 1e-14 * size(value) + 1e-322;
            assert!(
                !is_in_range(value) || width(result) <= allowed,
                "{name} {c:?}: {result:?} for {value:?}"
            );
        }
    }
}

#[test]
fn the_width_shrinks_with_the_rectangle() {
    let mut draw = Draw::new(3);
    for name in FUNCTIONS {
        for _ in cases(30) {
            // Off the axes, where all cuts and poles lie.
            let [x, y] = [(); 2].map(|()| (0.1 + 3.0 * draw.0.f64()) * draw.pick(&[1.0, -1.0]));
            let side = 10f64.powi(-draw.0.i32(3..12));
            let corners = [[x, y], [x + side, y], [x, y + side], [x + side, y + side]];
            let values = corners.map(|c| mpc::value(name, &[c]));
            let range = Rectangle { re: hull(values.map(|z| z.re)), im: hull(values.map(|z| z.im)) };
            let (result, _) = apply(name, &[rectangle([x, x + side], [y, y + side])]);
            let factor = if name.contains("tan") { 12.0 } else { 1.01 };
            assert!(
                width(result) <= factor * width(range) + 1e-14,
                "{name} {x} {y} {side}: {result:?} for {range:?}"
            );
        }
    }
}

#[test]
fn a_product_is_the_narrowest_but_for_rounding() {
    let mut draw = Draw::new(4);
    for _ in cases(400) {
        let [a, b, c, d] = [(); 4].map(|()| draw.bounded());
        let (product, _) = apply("mul", &[Rectangle { re: a, im: b }, Rectangle { re: c, im: d }]);
        let corners = |x: Interval, y: Interval, sign: f64| {
            let mut all = [(x.lo, y.lo), (x.lo, y.hi), (x.hi, y.lo), (x.hi, y.hi)]
                .map(|(x, y)| exact(sign * x) * exact(y));
            all.sort();
            all
        };
        let terms = [(corners(a, c, 1.0), corners(b, d, -1.0)), (corners(a, d, 1.0), corners(b, c, 1.0))];
        for (part, (p, q)) in [product.re, product.im].into_iter().zip(terms) {
            let range = Interval::new(enclose(&(&p[0] + &q[0])).lo, enclose(&(&p[3] + &q[3])).hi);
            assert_contains(part, range, (a, b, c, d));
            let slack = [&p[0], &p[3], &q[0], &q[3]].map(|term| enclose(&(term * exact(1e-15))).mag());
            let slack = slack.into_iter().fold(2e-323, f64::max);
            assert_contains(
                Interval::new(range.lo - slack, range.hi + slack),
                part,
                (a, b, c, d, "too wide"),
            );
        }
    }
}

#[test]
fn quotients_and_powers_hold_their_values() {
    let mut draw = Draw::new(5);
    for _ in cases(1200) {
        let (z, w) = (draw.rectangle(), draw.rectangle());
        let (quotient, signals) = apply("div", &[z, w]);
        if z.is_empty() || w.is_empty() {
            assert_eq!([quotient, apply("pow", &[z, w]).0], [Rectangle::EMPTY; 2]);
            continue;
        }
        if [w.re, w.im].iter().all(|x| x.lo <= 0.0 && 0.0 <= x.hi) {
            assert_eq!((quotient, signals), (Rectangle::WHOLE, POLE));
        } else {
            assert_eq!(signals, QUIET);
            for pair in (0..3).map(|_| [draw.point_of(z), draw.point_of(w)]) {
                assert_holds(quotient, mpc::value("div", &pair), (z, w, pair));
            }
        }
        let (c, n) = (draw.point_of(z), draw.pick(&[-9, -3, -2, -1, 0, 1, 2, 3, 4, 5, 17]));
        let w = Rectangle { re: draw.tame(), im: draw.tame() };
        let e = draw.point_of(w);
        if c != [0.0; 2] {
            let (power, _) = evaluate("pown", &[Value::Rectangle(z), Value::Integer(n)]);
            assert_holds(power, mpc::value("pow", &[c, [n as f64, 0.0]]), (z, n, c));
            assert_holds(apply("pow", &[z, w]).0, mpc::value("pow", &[c, e]), (z, w, c, e));
        }
    }
}

#[test]
fn division_abs_and_sqrt_lose_no_part_to_overflow_or_underflow() {
    let mut draw = Draw::new(6);
    let is_close =
        |x: Interval, value: Interval| value.mag() >= 1e308 || x.hi - x.lo <= 1e-14 * value.mag() + 1e-322;
    for _ in cases(600) {
        let [a, b, c, d] = [(); 4].map(|()| f64::from_bits(draw.0.u64(1..INF.to_bits())));
        // With these signs, neither part's numerator cancels.
        let (first, value) =
            (apply("div", &[at([a, b]), at([c, d])]).0, mpc::value("div", &[[a, b], [c, d]]));
        assert!(is_close(first.re, value.re), "{:?}: {first:?} for {value:?}", [a, b, c, d]);
        let (second, value) =
            (apply("div", &[at([-a, b]), at([c, d])]).0, mpc::value("div", &[[-a, b], [c, d]]));
        assert!(is_close(second.im, value.im), "{:?}: {second:?} for {value:?}", [a, b, c, d]);
        let (root, value) = (apply("sqrt", &[at([-a, b])]).0, mpc::value("sqrt", &[[-a, b]]));
        assert!(is_close(root.re, value.re) && is_close(root.im, value.im), "{a:e} {b:e}: {root:?}");
        let abs =
            table::find_complex("abs").unwrap().evaluate(&[Value::Rectangle(at([a, -b]))], Kind::Double);
        assert_eq!(abs, Some((Value::Interval(crate::support::mpfr::value("hypot", &[a, b])), QUIET)));
    }
}

#[test]
fn a_reciprocal_is_the_narrowest_but_for_rounding() {
    let (result, _) = apply("div", &[Rectangle::ONE, rectangle([1.0, 4.0], [-2.0, 2.0])]);
    assert_eq!(result, rectangle([0.2f64.next_down(), 1.0], [-0.5, 0.5]));
    let (result, _) = apply("div", &[Rectangle::ONE, rectangle([1.0, INF], [-INF, INF])]);
    assert_eq!(result, rectangle([0.0, 1.0], [-0.5, 0.5]));
}

#[test]
fn only_poles_signal() {
    let (around_zero, across_cut) =
        (rectangle([-0.5, 0.5], [-0.5, 0.5]), rectangle([-3.0, -2.0], [-0.1, 0.1]));
    let no_value = (Rectangle::EMPTY, Signals { invalid: true, divide_by_zero: true });
    for name in FUNCTIONS {
        assert_eq!(apply(name, &[around_zero]).1, if name == "log" { POLE } else { QUIET }, "{name}");
        assert_eq!(apply(name, &[across_cut]).1, QUIET, "{name}");
    }
    assert_eq!(
        [("log", [0.0, 0.0]), ("atanh", [-1.0, 0.0]), ("atan", [0.0, 1.0])]
            .map(|(name, c)| apply(name, &[at(c)])),
        [no_value; 3]
    );
    assert_eq!(apply("tan", &[rectangle([1.0, 2.0], [0.0, 1.0])]), (Rectangle::WHOLE, POLE));
    assert_eq!(apply("tanh", &[rectangle([0.0, 1.0], [1.0, 2.0])]), (Rectangle::WHOLE, POLE));
    assert_eq!(apply("atanh", &[rectangle([0.0, 1.0], [0.0, 1.0])]).1, POLE);
    assert_eq!(
        evaluate("pown", &[Value::Rectangle(around_zero), Value::Integer(-2)]),
        (Rectangle::WHOLE, POLE)
    );
    assert_eq!(apply("pow", &[Rectangle::ZERO, at([0.5, 3.0])]), (Rectangle::ZERO, QUIET));
    assert_eq!(apply("pow", &[Rectangle::ZERO, at([-0.5, 3.0])]), no_value);
    assert_holds(
        apply("pow", &[rectangle([0.0, 1.0], [0.0, 1.0]), at([0.5, 0.0])]).0,
        Rectangle::ZERO,
        "zero",
    );
}

unsafe extern "C" {
    safe fn fortival_zadd_8(z: &Rectangle, w: &Rectangle, result: &mut Rectangle);
    safe fn fortival_zsub_8(z: &Rectangle, w: &Rectangle, result: &mut Rectangle);
    safe fn fortival_zmul_8(z: &Rectangle, w: &Rectangle, result: &mut Rectangle);
    safe fn fortival_zdiv_8(z: &Rectangle, w: &Rectangle, result: &mut Rectangle);
    safe fn fortival_zmul_add_8(z: &Rectangle, w: &Rectangle, c: &Rectangle, result: &mut Rectangle);
}

#[test]
fn every_back_end_gives_the_bits_of_real_arithmetic_in_every_mode() {
    on_each_backend(|| {
        let mut draw = Draw::new(7);
        for case in cases(6000) {
            let [z, w, c] = [(); 3].map(|()| {
                let choices = [
                    draw.tame(),
                    draw.tame(),
                    point(f64::from(draw.0.i8(-3..4))),
                    draw.bounded(),
                    draw.stored(),
                ];
                let choices = &choices[..3 + case / 8 % 3];
                Rectangle { re: draw.pick(choices), im: draw.pick(choices) }
            });
            let check = |call: &dyn Fn(&mut Rectangle), (expected, raised): (Rectangle, Signals)| {
                let mut got = Rectangle::ZERO;
                let ((), signals) = in_mode(case, || call(&mut got));
                assert_eq!(
                    [got.re, got.im].map(bits),
                    [expected.re, expected.im].map(bits),
                    "{z:?} {w:?} {c:?}"
                );
                assert_eq!(signals.unwrap_or(raised), raised);
            };
            let sum = |z: Rectangle, w: Rectangle| (Rectangle::new(z.re.add(w.re), z.im.add(w.im)), QUIET);
            check(&|got| fortival_zadd_8(&z, &w, got), sum(z, w));
            check(
                &|got| fortival_zsub_8(&z, &w, got),
                (Rectangle::new(z.re.sub(w.re), z.im.sub(w.im)), QUIET),
            );
            check(&|got| fortival_zdiv_8(&z, &w, got), apply("div", &[z, w]));
            let product =
                Rectangle::new(z.re.mul(w.re).sub(z.im.mul(w.im)), z.re.mul(w.im).add(z.im.mul(w.re)));
            let product = if is_bounded(product.re) && is_bounded(product.im) {
                product
            } else {
                apply("mul", &[z, w]).0
            };
            check(&|got| fortival_zmul_8(&z, &w, got), (product, QUIET));
            check(&|got| fortival_zmul_add_8(&z, &w, &c, got), sum(product, c));
        }
    });
}

#[test]
fn every_back_end_gives_the_same_bits_of_sqrt_and_exp() {
    let mut draw = Draw::new(8);
    let arguments = Vec::from_iter(cases(10_000).map(|_| draw.rectangle()));
    let mut first = std::collections::HashMap::new();
    on_each_backend(|| {
        for (case, &z) in arguments.iter().enumerate() {
            for name in ["sqrt", "exp"] {
                let (value, signals) = apply(name, &[z]);
                let got = ([value.re, value.im].map(bits), signals);
                assert_eq!(got, *first.entry((name, case)).or_insert(got), "{name} {z:?}");
            }
        }
    });
}

#[test]
fn array_functions_of_whole_numbers_are_exact() {
    let mut draw = Draw::new(8);
    let times = |[a, b]: Point, [c, d]: Point| [a * c - b * d, a * d + b * c];
    let total =
        |terms: &mut dyn Iterator<Item = Point>| at(terms.fold([0.0; 2], |s, t| [s[0] + t[0], s[1] + t[1]]));
    for [m, k, n] in [[0, 2, 2], [2, 0, 3], [1, 5, 3], [3, 4, 1], [17, 40, 33]] {
        let [a, b] = [m * k, k * n]
            .map(|len| Vec::from_iter((0..len).map(|_| [(); 2].map(|()| f64::from(draw.0.i8(-9..10))))));
        let [x, y] = [&a, &b].map(|points| Vec::from_iter(points.iter().copied().map(at)));
        let mut product = vec![Rectangle::WHOLE; m * n];
        complex::matmul(&x, &y, [m, k, n], &mut product);
        for (place, &got) in product.iter().enumerate() {
            assert_eq!(got, total(&mut (0..k).map(|l| times(a[place % m + l * m], b[l + place / m * k]))));
        }
        let len = a.len().min(b.len());
        assert_eq!(
            complex::dot_product(&x[..len], &y[..len]),
            total(&mut a.iter().zip(&b).map(|(a, &b)| times([a[0], -a[1]], b)))
        );
        assert_eq!(complex::reduce(Reduction::Sum, &x, Kind::Double), Some(total(&mut a.iter().copied())));
        let few = a.len().min(11);
        let expected = at(a[..few].iter().copied().fold([1.0, 0.0], times));
        assert_eq!(complex::reduce(Reduction::Product, &x[..few], Kind::Double), Some(expected));
    }
}
