//! The inverses of multiplication and of addition. Neither signals.

use num_bigint::BigInt;

use crate::Interval;
use crate::env::Env;
use crate::float::{Dyadic, is_finite, rank};
use crate::ops::{arithmetic, sets};

/// IEEE 1788's `mulRevToPair(b, a)`: the numbers c with b*c = a, as two intervals in rising order.
/// The second is empty if one is enough.
pub fn divide(a: Interval, b: Interval) -> [Interval; 2] {
    let (a, b) = (a.canonical(), b.canonical());
    if a.holds_zero() && b.holds_zero() {
        return [Interval::WHOLE, Interval::EMPTY];
    }
    let [first, second] = Env::run(|env| {
        let by_positive = |a, b| arithmetic::divix(env, a, sets::nonnegative(b), Interval::WHOLE);
        [by_positive(a, b), by_positive(sets::neg(a), sets::neg(b))]
    });
    // The empty set starts at +Inf, so it comes last.
    if rank(first.lo) <= rank(second.lo) { [first, second] } else { [second, first] }
}

/// IEEE 1788's `cancelMinus`: the narrowest Z for which Y + Z holds X. The whole line if X is
/// narrower than Y, or either is unbounded.
pub fn cancel_minus(x: Interval, y: Interval) -> Interval {
    let (x, y) = (x.canonical(), y.canonical());
    let is_bounded = |x: Interval| is_finite(x.lo) && is_finite(x.hi);
    if x.is_empty() && (y.is_empty() || is_bounded(y)) {
        Interval::EMPTY
    } else if is_bounded(x) && is_bounded(y) {
        Env::run(|env| {
            if is_narrower(env, x, y) {
                Interval::WHOLE
            } else {
                Interval::new(env.add_down(x.lo, -y.lo), env.add_up(x.hi, -y.hi))
            }
        })
    } else {
        Interval::WHOLE
    }
}

/// Rounding is monotone, so only widths that round alike need their exact values.
fn is_narrower(env: &Env, x: Interval, y: Interval) -> bool {
    let [first, second] = [x, y].map(|x| env.add_up(x.hi, -x.lo));
    let units = |bound: f64| {
        let Dyadic { negative, mantissa, exponent } = Dyadic::of(bound);
        let size = BigInt::from(mantissa) << (exponent + 1074);
        if negative { -size } else { size }
    };
    first < second || first == second && units(x.hi) - units(x.lo) < units(y.hi) - units(y.lo)
}
