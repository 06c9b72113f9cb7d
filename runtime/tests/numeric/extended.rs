//! The arithmetic of `interval_extended`, against exact rationals.

use fortival_runtime::Interval;
use fortival_runtime::extended::{Directed, cancel_minus, divide};
use num_traits::{Signed, Zero};

use crate::support::caller::in_mode;
use crate::support::draw::{Draw, cases};
use crate::support::exact::{Rational, enclose, exact};
use crate::support::{INF, POLE, QUIET, bits, hull, is_bounded};

/// The closure of a/b for b from `near` to `far`, which have one sign or are zero at `near`.
fn quotients(a: Interval, near: f64, far: f64) -> Interval {
    let quotient = |a: f64, b: f64| match b {
        0.0 => Interval { lo: INF * a.signum() * far.signum(), hi: INF * a.signum() * far.signum() },
        _ => enclose(&(exact(a) / exact(b))),
    };
    hull([a.lo, a.hi].into_iter().flat_map(|a| [quotient(a, near), quotient(a, far)]))
}

#[test]
fn division_gives_the_narrowest_two_pieces() {
    let mut draw = Draw::new(1);
    for case in cases(3000) {
        let (a, mut b) = (draw.bounded(), draw.bounded());
        b = draw.pick(&[b, b, Interval::new(b.lo.min(0.0), 0.0), Interval::new(0.0, b.hi.max(0.0))]);
        let holds_zero = |x: Interval| x.lo <= 0.0 && 0.0 <= x.hi;
        let mut expected = match (holds_zero(a), holds_zero(b)) {
            (true, true) => vec![Interval::WHOLE],
            (_, false) => vec![quotients(a, b.lo, b.hi)],
            _ => {
                [b.lo, b.hi].into_iter().filter(|&far| far != 0.0).map(|far| quotients(a, 0.0, far)).collect()
            }
        };
        expected.sort_by(|x, y| x.lo.total_cmp(&y.lo));
        expected.resize(2, Interval::EMPTY);
        let (pieces, signals) = in_mode(case, || divide(a, b));
        assert_eq!(pieces.map(bits), [bits(expected[0]), bits(expected[1])], "{a:?} {b:?}");
        assert_eq!(signals.unwrap_or(QUIET), QUIET);
    }
}

#[test]
fn division_of_empty_and_unbounded_sets() {
    let (x, none) = (Interval::new(1.0, 2.0), Interval::EMPTY);
    assert_eq!(divide(none, x), [none; 2]);
    assert_eq!(divide(x, none), [none; 2]);
    assert_eq!(divide(x, Interval::WHOLE), [Interval::new(-INF, 0.0), Interval::new(0.0, INF)]);
    assert_eq!(
        divide(Interval::new(-INF, -1.0), Interval::new(-4.0, 2.0)),
        [Interval::new(-INF, -0.5), Interval::new(0.25, INF)]
    );
}

#[test]
fn cancellation_is_the_narrowest_solution() {
    let mut draw = Draw::new(2);
    for case in cases(3000) {
        let (y, other) = (draw.interval(), draw.interval());
        // A shift gives widths that differ by less than a rounding.
        let shift = draw.number();
        let x = draw.pick(&[other, Interval::new(y.lo + shift, y.hi + shift).canonical()]);
        let expected = if x.is_empty() && (y.is_empty() || is_bounded(y)) {
            Interval::EMPTY
        } else if is_bounded(x) && is_bounded(y) && exact(x.lo) - exact(y.lo) <= exact(x.hi) - exact(y.hi) {
            Interval::new(enclose(&(exact(x.lo) - exact(y.lo))).lo, enclose(&(exact(x.hi) - exact(y.hi))).hi)
        } else {
            Interval::WHOLE
        };
        let (z, signals) = in_mode(case, || cancel_minus(x, y));
        assert_eq!((bits(z), signals.unwrap_or(QUIET)), (bits(expected), QUIET), "{x:?} {y:?}");
    }
}

type Pair = [Rational; 2];

/// Kaucher's four classes: positive, zero within a proper one, negative, and zero within an improper one.
fn class([first, second]: &Pair) -> usize {
    match (first.is_negative(), second.is_negative()) {
        (false, false) => 0,
        (true, false) => 1,
        (true, true) => 2,
        (false, true) => 3,
    }
}

/// Kaucher's own table.
fn kaucher(a: &Pair, b: &Pair) -> Pair {
    let p = |i: usize, j: usize| &a[i - 1] * &b[j - 1];
    match (class(a), class(b)) {
        (0, 0) => [p(1, 1), p(2, 2)],
        (0, 1) => [p(2, 1), p(2, 2)],
        (0, 2) => [p(2, 1), p(1, 2)],
        (0, 3) => [p(1, 1), p(1, 2)],
        (1, 0) => [p(1, 2), p(2, 2)],
        (1, 1) => [p(1, 2).min(p(2, 1)), p(1, 1).max(p(2, 2))],
        (1, 2) => [p(2, 1), p(1, 1)],
        (2, 0) => [p(1, 2), p(2, 1)],
        (2, 1) => [p(1, 2), p(1, 1)],
        (2, 2) => [p(2, 2), p(1, 1)],
        (2, 3) => [p(2, 2), p(2, 1)],
        (3, 0) => [p(1, 1), p(2, 1)],
        (3, 2) => [p(2, 2), p(1, 2)],
        (3, 3) => [p(1, 1).max(p(2, 2)), p(1, 2).min(p(2, 1))],
        _ => [Rational::zero(), Rational::zero()],
    }
}

#[test]
fn directed_arithmetic_rounds_once_in_all_sixteen_cases() {
    let (mut draw, mut seen) = (Draw::new(3), [[0; 4]; 4]);
    for case in cases(1500) {
        let [d, e] = [(); 2].map(|()| Directed { first: draw.number(), second: draw.number() });
        let [a, b] = [d, e].map(|d| [exact(d.first), exact(d.second)]);
        seen[class(&a)][class(&b)] += 1;
        let check = |operation: fn(Directed, Directed) -> Directed, [first, second]: Pair| {
            let (got, signals) = in_mode(case, || operation(d, e));
            let expected = [enclose(&first).lo, enclose(&second).hi].map(f64::to_bits);
            assert_eq!([got.first, got.second].map(f64::to_bits), expected, "{d:?} {e:?} gave {got:?}");
            assert_eq!(signals.unwrap_or(QUIET), QUIET);
        };
        check(|d, e| d + e, [&a[0] + &b[0], &a[1] + &b[1]]);
        check(|d, e| d - e, [&a[0] - &b[1], &a[1] - &b[0]]);
        check(|d, e| d * e, kaucher(&a, &b));
        check(Directed::meet, [(&a[0]).max(&b[0]).clone(), (&a[1]).min(&b[1]).clone()]);
        check(Directed::join, [(&a[0]).min(&b[0]).clone(), (&a[1]).max(&b[1]).clone()]);
        if (&b[0] * &b[1]).is_positive() {
            check(|d, e| d / e, kaucher(&a, &[b[1].recip(), b[0].recip()]));
        } else {
            let (got, signals) = in_mode(case, || d / e);
            assert_eq!((got, signals.unwrap_or(POLE)), (Directed { first: -INF, second: INF }, POLE));
        }
        assert_eq!(in_mode(case, || d.is_proper()).0, a[0] <= a[1]);
    }
    assert!(seen.iter().flatten().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn proper_operands_give_what_intervals_give() {
    let mut draw = Draw::new(4);
    for _ in cases(3000) {
        let (x, y) = (draw.interval(), draw.interval());
        if !x.is_empty() && !y.is_empty() {
            let [d, e] = [x, y].map(|x| Directed { first: x.lo, second: x.hi });
            let got = [d + e, d - e, d * e, d / e].map(Directed::pro);
            assert_eq!(got, [x.add(y), x.sub(y), x.mul(y), x.div(y)], "{x:?} {y:?}");
        }
    }
}
