//! Conversion to intervals and between their kinds, always outward and in any floating-point mode.

use crate::float::{self, Dyadic, INFINITE_RANK, Rounding, is_finite, is_nan, rank};
use crate::{Interval, Kind, Signals, symbol};

/// An INTERVAL(4) as it is stored.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Single {
    pub lo: f32,
    pub hi: f32,
}

impl From<Single> for Interval {
    #[inline]
    fn from(x: Single) -> Self {
        let (lo, hi) = (float::widen(x.lo), float::widen(x.hi));
        // Beyond the largest REAL(4) is all that is known of (+Inf,+Inf).
        match float::bits(lo) == float::bits(hi) {
            true if rank(lo) == INFINITE_RANK => Self { lo: f32::MAX as f64, hi },
            true if rank(hi) == -INFINITE_RANK => Self { lo, hi: f32::MIN as f64 },
            _ => Self { lo, hi },
        }
    }
}

impl From<Interval> for Single {
    /// `x` is canonical.
    #[inline]
    fn from(x: Interval) -> Self {
        Self { lo: float::narrow(x.lo, Rounding::Down), hi: float::narrow(x.hi, Rounding::Up) }
    }
}

impl From<Dyadic> for Interval {
    fn from(x: Dyadic) -> Self {
        Self::new(x.to_f64(Rounding::Down), x.to_f64(Rounding::Up))
    }
}

impl Interval {
    /// The narrowest interval of that kind around this one.
    #[inline]
    pub fn narrow(self, kind: Kind) -> Self {
        match kind {
            Kind::Single => Single::from(self.canonical_or_symbol()).into(),
            Kind::Double => self.canonical_or_symbol(),
        }
    }

    #[inline]
    pub fn from_i64(n: i64) -> Self {
        if n.unsigned_abs() <= 1 << 53 { Self::new(n as f64, n as f64) } else { Self::from_i128(n.into()) }
    }

    pub fn from_i128(n: i128) -> Self {
        Dyadic { negative: n < 0, mantissa: n.unsigned_abs(), exponent: 0 }.into()
    }

    /// INTERVAL(R). +Inf gives [HUGE,+Inf]. A NaN gives the whole line and signals.
    #[inline]
    pub fn from_f64(r: f64) -> Self {
        if is_finite(r) { Self::new(r, r) } else { Self::from_bounds(r, r) }
    }

    /// As [`from_f64`](Self::from_f64), but +Inf gives the interval from the largest REAL(4) up.
    #[inline]
    pub fn from_f32(r: f32) -> Self {
        let x = Self::from(Single { lo: r, hi: r });
        Self::from_bounds(x.lo, x.hi)
    }

    /// INTERVAL(R,S). (+Inf,-Inf) is empty. Another crossed pair or a NaN gives the whole line and signals.
    #[inline]
    pub fn from_bounds(lo: f64, hi: f64) -> Self {
        or_invalid(bounds(lo, hi))
    }

    /// As [`from_bounds`](Self::from_bounds), but every crossed pair is empty.
    #[inline]
    pub fn from_pair(lo: f64, hi: f64) -> Self {
        or_invalid(pair_bounds(lo, hi))
    }
}

/// The result of a conversion that has none: the whole line, with a signal.
#[inline]
pub(crate) fn or_invalid(x: Option<Interval>) -> Interval {
    x.unwrap_or_else(|| {
        Signals::INVALID.raise();
        Interval::WHOLE
    })
}

#[inline]
pub(crate) fn pair_bounds(lo: f64, hi: f64) -> Option<Interval> {
    if is_nan(lo) || is_nan(hi) {
        symbol::refuse([lo, hi], symbol::BOUNDS);
        return None;
    }
    Some(Interval { lo, hi }.canonical())
}

#[inline]
fn bounds(lo: f64, hi: f64) -> Option<Interval> {
    let is_empty_set = rank(lo) == INFINITE_RANK && rank(hi) == -INFINITE_RANK;
    pair_bounds(lo, hi).filter(|_| rank(lo) <= rank(hi) || is_empty_set)
}

#[inline]
pub(crate) fn span(x: Interval, y: Interval) -> Option<Interval> {
    bounds(x.lo, y.hi)
}

#[inline]
pub(crate) fn pair(x: Interval, y: Interval) -> Interval {
    Interval { lo: x.lo, hi: y.hi }.canonical()
}

/// A REAL that is wider than a double.
pub(crate) enum WideReal {
    Finite(Dyadic),
    /// An infinity or a NaN.
    Other(f64),
}

impl WideReal {
    /// Reads x87's format if `digits` is 64, and IEEE binary128 otherwise.
    pub fn decode(bits: u128, digits: i32) -> Self {
        let stored_bits = if digits == 64 { 64 } else { 112 };
        let negative = bits >> (stored_bits + 15) & 1 != 0;
        let field = (bits >> stored_bits) as i64 & 0x7fff;
        let leading = 1 << (digits - 1);
        let fraction = bits & (leading - 1);
        match field {
            0x7fff if fraction != 0 => Self::Other(f64::NAN),
            0x7fff => Self::Other(if negative { f64::NEG_INFINITY } else { f64::INFINITY }),
            _ => {
                let mantissa = if field == 0 { fraction } else { fraction | leading };
                Self::Finite(Dyadic {
                    negative,
                    mantissa,
                    exponent: field.max(1) - 16382 - i64::from(digits),
                })
            }
        }
    }

    /// `None` for a NaN.
    pub fn enclosure(self) -> Option<Interval> {
        match self {
            Self::Finite(x) => Some(x.into()),
            Self::Other(x) => pair_bounds(x, x),
        }
    }
}
