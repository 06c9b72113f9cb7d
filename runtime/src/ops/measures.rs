//! The numbers that describe an interval.

use crate::env::Env;
use crate::float::{self, Rounding, without_minus_zero};
use crate::mode;
use crate::moderate;
use crate::opaque::opaque;
use crate::{Interval, Kind, decimal};

use super::sets::abs;

pub fn inf(x: Interval) -> f64 {
    x.lo
}

pub fn sup(x: Interval) -> f64 {
    x.hi
}

/// The compiler's own FLOOR would take a subnormal bound for zero under -ffast-math.
pub fn floor(_: &Env, x: Interval) -> f64 {
    without_minus_zero(x.lo.floor())
}

pub fn ceiling(_: &Env, x: Interval) -> f64 {
    without_minus_zero(x.hi.ceil())
}

pub fn mag(x: Interval) -> f64 {
    if x.is_empty() { f64::NAN } else { abs(x).hi }
}

pub fn mig(x: Interval) -> f64 {
    if x.is_empty() { f64::NAN } else { abs(x).lo }
}

pub fn wid(x: Interval) -> f64 {
    if moderate::is_moderate(x) {
        let x = moderate::checked(x);
        without_minus_zero(moderate::add_up(x.hi, -x.lo))
    } else if x.is_empty() {
        f64::NAN
    } else {
        Env::run(|env| env.add_up(x.hi, -x.lo))
    }
}

impl Interval {
    /// The number of that kind nearest to the centre.
    #[inline]
    pub fn mid(self, kind: Kind) -> f64 {
        let mid = if moderate::is_moderate(self) && rounds_to_nearest() {
            let x = moderate::checked(self);
            0.5 * (x.lo + x.hi)
        } else {
            mode::with(Rounding::Nearest, || nearest_mid(self.canonical(), kind))
        };
        match kind {
            // Rounding a sum of two singles first to a double does no harm, as 53 >= 2*24 + 2.
            Kind::Single => float::widen(float::narrow(mid, Rounding::Nearest)),
            Kind::Double => without_minus_zero(mid),
        }
    }

    pub fn ndigits(self, kind: Kind) -> i32 {
        mode::with(Rounding::Nearest, || decimal::ndigits(self.canonical(), kind))
    }
}

/// Each directed mode moves one of these two sums off 1.
#[inline]
fn rounds_to_nearest() -> bool {
    let (one, speck) = (opaque(1.0), 1e-30);
    one + speck == one - speck
}

fn nearest_mid(x: Interval, kind: Kind) -> f64 {
    let huge = if kind == Kind::Single { f32::MAX.into() } else { f64::MAX };
    match (x.lo.is_finite(), x.hi.is_finite()) {
        _ if x.is_empty() => f64::NAN,
        (false, false) => 0.0,
        (false, true) => -huge,
        (true, false) => huge,
        // Either the sum or the halving is exact, so there is one rounding.
        (true, true) if (x.lo + x.hi).is_finite() => 0.5 * (x.lo + x.hi),
        (true, true) => 0.5 * x.lo + 0.5 * x.hi,
    }
}
