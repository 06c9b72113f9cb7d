//! Conversion to intervals and between kinds, in every mode.

use fortival_runtime::{Interval, Kind, Signals};

use crate::support::caller::in_mode;
use crate::support::draw::{Draw, cases};
use crate::support::exact::{Rational, enclose, exact, in_kind_4};
use crate::support::*;

unsafe extern "C" {
    safe fn fortival_wide_real(a: &u128, digits: i32, finite_only: i32, result: &mut Interval);
}

#[track_caller]
fn assert_converts(mode: usize, convert: impl FnOnce() -> Interval, expected: Interval, invalid: bool) {
    let (result, signals) = in_mode(mode, convert);
    assert_eq!(bits(result), bits(expected), "{result:?} for {expected:?}");
    assert!(
        signals.is_none_or(|signals| signals == Signals { invalid, ..QUIET }),
        "{signals:?} {expected:?}"
    );
}

#[test]
fn integers_round_outward() {
    let mut draw = Draw::new(50);
    for mode in cases(3000) {
        let n = draw.0.i128(..) >> draw.0.u8(..128);
        assert_converts(mode, || Interval::from_i128(n), enclose(&Rational::from_integer(n.into())), false);
        let n = n as i64;
        assert_converts(mode, || Interval::from_i64(n), enclose(&Rational::from_integer(n.into())), false);
    }
}

#[test]
fn kinds_narrow_outward_and_widen_exactly() {
    let mut draw = Draw::new(51);
    for mode in cases(20_000) {
        let (x, r) =
            (draw.interval(), f32::from_bits(draw.0.u32(..) >> draw.0.u8(..12) | draw.0.u32(..2) << 31));
        assert_converts(mode, || x.narrow(Kind::Single), in_kind_4(x), false);
        if r.is_finite() {
            assert_converts(mode, || Interval::from_f32(r), point(r.into()), false);
        }
    }
}

#[test]
fn wide_reals_round_outward() {
    let mut draw = Draw::new(52);
    for mode in cases(1000) {
        let (digits, stored) = draw.pick(&[(64, 64), (113, 112)]);
        let fraction = draw.0.u128(..1 << (digits - 1)) >> draw.0.u8(..70) << draw.0.u8(..60)
            & ((1 << (digits - 1)) - 1);
        let (exponent, negative) = (draw.0.i32(-1150..1100), draw.0.bool());
        let mantissa = fraction | 1 << (digits - 1);
        let head = u128::from(negative) << 15 | (exponent + 16383) as u128;
        let real = head << stored | mantissa & ((1 << stored) - 1);
        let size = Rational::from_integer(mantissa.into()) * exact(2.0).pow(exponent - (digits - 1));
        let convert = || {
            let mut result = Interval::ZERO;
            fortival_wide_real(&real, digits, 0, &mut result);
            result
        };
        assert_converts(mode, convert, enclose(&if negative { -size } else { size }), false);
    }
}

#[test]
fn mistakes_give_the_whole_line() {
    let whole = Interval::WHOLE;
    assert_converts(0, || Interval::from_f64(f64::NAN), whole, true);
    assert_converts(0, || Interval::from_f32(f32::NAN), whole, true);
    assert_converts(0, || Interval::from_bounds(2.0, 1.0), whole, true);
    assert_converts(0, || Interval::from_bounds(1.0, f64::NAN), whole, true);
    assert_converts(0, || point(2.0).span(point(1.0)), whole, true);
    assert_converts(0, || Interval::from_bounds(INF, -INF), Interval::EMPTY, false);
    assert_converts(0, || Interval::from_pair(2.0, 1.0), Interval::EMPTY, false);
    assert_converts(0, || Interval::from_bounds(-0.0, -0.0), Interval::ZERO, false);
    assert_converts(0, || Interval::from_f64(INF), Interval::new(f64::MAX, INF), false);
    assert_converts(0, || Interval::from_f32(f32::NEG_INFINITY), Interval::new(-INF, f32::MIN.into()), false);
    assert_converts(
        0,
        || Interval::new(1.0, 5.0).span(Interval::new(0.0, 3.0)),
        Interval::new(1.0, 3.0),
        false,
    );
}
