//! Powers, against MPFR.

use fortival_runtime::{Interval, Signals};

use crate::support::draw::{Draw, cases};
use crate::support::mpfr::{Real, value};
use crate::support::*;

/// Zero is approached from each side on which `x` has points.
fn whole_power(x: Interval, n: &Real) -> (Interval, Signals) {
    let negative = n.to_f64() < 0.0;
    let signals =
        Signals { invalid: negative && x == Interval::ZERO, divide_by_zero: negative && holds(x, 0.0) };
    let ends = [x.lo, x.hi].into_iter().filter(|&t| t != 0.0 && !x.is_empty());
    let zeros = [(0.0, x.hi > 0.0 || !negative), (-0.0, x.lo < 0.0)];
    let zeros = zeros.into_iter().filter(|&(_, near)| near && holds(x, 0.0)).map(|(zero, _)| zero);
    (hull(ends.chain(zeros).map(|t| Real::enclose("pow", &[&Real::of(t), n]))), signals)
}

#[test]
fn whole_powers_are_the_narrowest() {
    on_each_backend(|| {
        let mut draw = Draw::new(30);
        for _ in cases(4000) {
            let (x, large) = (draw.interval(), draw.0.i64(-1 << 53..1 << 53) >> draw.0.u8(..50));
            let n = if draw.0.u8(..4) == 0 { large } else { draw.0.i64(-6..20) };
            let expected = whole_power(x, &Real::of_integer(n));
            assert_eq!(plain_with("pown", &[x], Some(n)), expected, "{x:?} {n}");
            assert_plain("powr", &[x, point(n as f64)], expected.0, expected.1);
        }
    });
}

#[test]
fn exponents_beyond_the_doubles_keep_containment() {
    let mut draw = Draw::new(31);
    for _ in cases(1000) {
        let near_one = f64::from_bits(1f64.to_bits().wrapping_add_signed(draw.0.i64(-20..20)));
        let any = draw.interval();
        let (x, n) =
            (draw.pick(&[any, point(near_one), point(-near_one)]), draw.0.i64(..) >> draw.0.u8(..10));
        let range = whole_power(x, &Real::of_integer(n)).0;
        assert_contains(plain_with("pown", &[x], Some(n)).0, range, (x, n));
        assert_contains(plain("powr", &[x, Interval::from_i64(n)]).0, range, (x, n));
    }
}

#[test]
fn real_powers_are_the_narrowest() {
    on_each_backend(|| {
        let mut draw = Draw::new(32);
        for _ in cases(3000) {
            let (x, y) = (draw.interval(), draw.interval());
            let base = if y.is_empty() { y } else { cut(x, 0.0, INF) };
            let range = match base {
                _ if base.is_empty() => base,
                Interval::ZERO => {
                    if y.hi > 0.0 {
                        base
                    } else {
                        Interval::EMPTY
                    }
                }
                _ => hull(
                    [base.lo, base.hi].into_iter().flat_map(|s| [y.lo, y.hi].map(|t| value("pow", &[s, t]))),
                ),
            };
            let at_zero = holds(base, 0.0);
            let no_value = at_zero && (holds(y, 0.0) || range.is_empty());
            let signals = Signals {
                invalid: x.lo < 0.0 && !y.is_empty() || no_value,
                divide_by_zero: at_zero && y.lo < 0.0,
            };
            assert_plain("pow", &[x, y], range, signals);
            if y.lo == y.hi && y.lo.fract() != 0.0 {
                assert_plain("powr", &[x, y], range, signals);
            }
        }
    });
}
