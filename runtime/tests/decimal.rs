//! Decimal conversion against exact rationals.

mod decimal_oracle;

use std::cmp::Ordering;

use decimal_oracle::*;
use fortival_runtime::decimal::{compare, enclose, ndigits};
use fortival_runtime::{Interval, Kind};

fn check(text: &str) {
    let value = value_and_unit(text).0;
    for kind in [Kind::Single, Kind::Double] {
        let x = enclose(text, kind).unwrap();
        assert_narrowest((x.lo, x.hi), &value, &value, kind, text);
    }
}

#[test]
fn enclosures_are_narrowest() {
    let mut random = fastrand::Rng::with_seed(1);
    (0..4000).for_each(|_| check(&any_number(&mut random)));
}

#[test]
fn edges_of_the_range() {
    let edges = "0 -0.0 1.5 1e22 1e23 9007199254740993 1.7976931348623157e308 1.7976931348623159e308 -1e309 \
                 4.9e-324 5e-324 -2e-324 2.2250738585072011e-308 3.4028235e38 1.4e-45 1e-400 1e331 .1-300";
    edges.split_whitespace().for_each(check);
}

#[test]
fn a_far_digit_counts() {
    check(&format!("0.5{}1", "0".repeat(3000)));
    check(&format!("0.4{}", "9".repeat(3000)));
    check(&format!("0.{}5e3000", "0".repeat(3000)));
}

#[test]
fn exponents_of_any_size() {
    let huge = "9".repeat(40);
    let value = |text: String| enclose(&text, Kind::Double).unwrap();
    assert_eq!(value(format!("1e{huge}")), Interval { lo: f64::MAX, hi: f64::INFINITY });
    assert_eq!(value(format!("-1e-{huge}")), Interval { lo: -5e-324, hi: 0.0 });
    assert_eq!(value(format!("0e{huge}")), Interval { lo: 0.0, hi: 0.0 });
    assert_eq!(compare(&format!("1e{huge}9"), &format!("10e{huge}8")), Ok(Ordering::Equal));
    assert_eq!(compare(&format!("1e{huge}9"), &format!("9e{huge}8")), Ok(Ordering::Greater));
    assert_eq!(compare(&format!("1e-{huge}"), "0"), Ok(Ordering::Greater));
}

#[test]
fn other_text_is_refused() {
    for text in ["", ".", "-", "e5", "1e", "1e+", "1.2.3", "1_8", "1 ", "--1", "inf", "1e5.0"] {
        assert!(enclose(text, Kind::Double).is_err(), "{text}");
    }
}

#[test]
fn comparison_is_exact() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..1500 {
        let x = any_double(&mut random);
        let [a, b] = [(); 2].map(|()| match random.bool() {
            true => format!("{x:.*e}", random.usize(..25)),
            false => any_number(&mut random),
        });
        assert_eq!(compare(&a, &b), Ok(value_and_unit(&a).0.cmp(&value_and_unit(&b).0)), "{a} {b}");
    }
}

#[test]
fn agreeing_digits() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..400 {
        let (lo, hi) = any_bounds(&mut random);
        let rounded = |x: f64, n: i32| match x {
            0.0 => exact(x),
            _ => nearest(&exact(x), &ten_to(decimal_exponent(&exact(x)) - n)),
        };
        let expected = (1..=16).rev().find(|&n| rounded(lo, n) == rounded(hi, n)).unwrap_or(0);
        assert_eq!(ndigits(Interval { lo, hi }, Kind::Double), expected, "{lo:e} {hi:e}");
    }
    assert_eq!(ndigits(Interval { lo: 0.1996, hi: 0.2004 }, Kind::Double), 3);
    assert_eq!(ndigits(Interval { lo: 2.0, hi: 2.0 }, Kind::Single), 7);
    assert_eq!(ndigits(Interval::EMPTY, Kind::Double), 0);
    assert_eq!(ndigits(Interval::WHOLE, Kind::Double), 0);
}
