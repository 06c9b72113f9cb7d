//! Exact rationals as an oracle.

use fortival_runtime::Interval;
pub use num_rational::BigRational as Rational;
use num_traits::ToPrimitive;

use super::INF;

pub fn exact(x: f64) -> Rational {
    Rational::from_float(x).unwrap()
}

/// The narrowest interval around a number. The conversion only suggests where to look.
pub fn enclose(value: &Rational) -> Interval {
    let mut lo = value.to_f64().unwrap().clamp(f64::MIN, f64::MAX);
    while lo > -INF && exact(lo) > *value {
        lo = lo.next_down();
    }
    while lo < f64::MAX && exact(lo.next_up()) <= *value {
        lo = lo.next_up();
    }
    Interval::new(lo, if lo > -INF && exact(lo) == *value { lo } else { lo.next_up() })
}

/// The narrowest interval of kind 4 around one of kind 8.
pub fn in_kind_4(x: Interval) -> Interval {
    let (lo, hi) = (x.lo as f32, x.hi as f32);
    let lo = if f64::from(lo) > x.lo { lo.next_down() } else { lo };
    let hi = if f64::from(hi) < x.hi { hi.next_up() } else { hi };
    Interval::new(lo.into(), hi.into())
}
