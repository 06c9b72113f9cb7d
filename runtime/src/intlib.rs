//! What Kearfott's modules do besides computing: their widening, and their account of errors.
//! `fortran::kearfott` has the facts that this follows.

use crate::float::{is_finite, rank};
use crate::{Interval, Kind};

impl Interval {
    /// Moves each bound outward to the next REAL of that kind. A bound of zero stays.
    pub fn widened(self, kind: Kind) -> Self {
        let step = |bound: f64, outward: i64| match rank(bound) {
            at if at == 0 || !is_finite(bound) => bound,
            at => f64::from_bits(bound.to_bits().wrapping_add_signed(outward * at.signum())),
        };
        let x = self.canonical();
        Self { lo: step(x.lo, -1), hi: step(x.hi, 1) }.narrow(kind)
    }
}

/// The operations that set IERR, named as in the table, with their number in IROUT.
pub const ROUTINES: [(&str, i64); 17] = [
    ("div", 3),
    ("is", 13),
    ("pown", 7),
    ("pow", 14),
    ("powr", 14),
    ("sqrt", 5),
    ("exp", 1),
    ("log", 4),
    ("sin", 2),
    ("cos", 2),
    ("tan", 3),
    ("cot", 3),
    ("asin", 9),
    ("acos", 8),
    ("atan", 11),
    ("acot", 11),
    ("sinh", 6),
];

/// Ends the text of an operation if /ERFLGS/ holds INTEGER(8).
pub const LONG_INTEGERS: &str = "/8";

/// The values of IERR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    Crossed = 1,
    Underflow = 2,
    LowerOverflow = 3,
    UpperOverflow = 4,
    LargeAngle = 5,
    ZeroDivisor = 6,
    NotPositive = 7,
    NegativePower = 8,
    AboveOne = 9,
    BelowMinusOne = 10,
    Disjoint = 13,
    ZeroToZero = 14,
    ZeroToNegative = 15,
}

use Error::*;

/// The severity from which the module stops, unless the program sets ISEVER.
const FATAL: i64 = 3;
/// LOG(HUGE/4) - 1, beyond which INTLIB takes EXP to overflow.
const LARGEST_EXPONENT: f64 = 707.396_418_532_264_1;
/// Pi times the largest INTEGER.
const LARGEST_ANGLE: f64 = i32::MAX as f64 * std::f64::consts::PI;

impl Error {
    /// What ISIG receives. The last two errors pass without it.
    pub fn severity(self) -> Option<i64> {
        match self {
            LargeAngle | Disjoint => Some(0),
            Underflow => Some(1),
            Crossed | LowerOverflow | UpperOverflow | ZeroDivisor | NegativePower => Some(2),
            NotPositive | AboveOne | BelowMinusOne => Some(FATAL),
            ZeroToZero | ZeroToNegative => None,
        }
    }

    /// Whether to tell the user, given ISEVER and IPRTCL. An ISEVER of 0 has not been set.
    pub fn is_reported(self, stops_from: i64, prints_from: i64) -> bool {
        self.severity().is_some_and(|severity| {
            (1..=severity).contains(&stops_from) || severity == FATAL && stops_from.min(prints_from) <= FATAL
        })
    }

    /// The error of an operation of [`ROUTINES`]. Y is the second operand or the exponent, and the
    /// operands are as stored. The thread must have no trap enabled.
    pub fn of(operation: &str, x: Interval, y: Interval) -> Option<Self> {
        let when = |holds: bool, error| holds.then_some(error);
        // INTLIB swaps crossed bounds and goes on.
        let is_crossed = x.is_empty();
        let swapped = if is_crossed { Interval { lo: x.hi, hi: x.lo } } else { x }.canonical();
        let (Interval { lo, hi }, y) = (swapped, y.canonical());
        let error = match operation {
            "div" => return when(y.holds_zero(), ZeroDivisor),
            "is" => return when(x.is(y).is_empty(), Disjoint),
            "pown" => when(y.hi < 0.0 && lo < 0.0 && 0.0 < hi, NegativePower),
            "pow" | "powr" if lo == 0.0 && y.lo < 0.0 && y.hi >= 0.0 => Some(ZeroToZero),
            "pow" | "powr" if lo < 0.0 || hi == 0.0 => Some(NotPositive),
            "pow" | "powr" if lo == 0.0 && y.lo < 0.0 => Some(ZeroToNegative),
            "pow" | "powr" => {
                let base = Interval { lo: if lo == 0.0 { hi } else { lo }, hi };
                Self::of("exp", base.log().mul(y), y)
            }
            "sqrt" => when(lo < 0.0, NotPositive),
            "log" => when(lo <= 0.0, NotPositive),
            "exp" => when(lo > LARGEST_EXPONENT, LowerOverflow)
                .or(when(hi > LARGEST_EXPONENT, UpperOverflow))
                .or(when(lo < -LARGEST_EXPONENT, Underflow)),
            "sin" | "cos" => when(swapped.mag() >= LARGEST_ANGLE, LargeAngle),
            "tan" => when(swapped.mag() >= LARGEST_ANGLE || swapped.cos().holds_zero(), ZeroDivisor),
            "cot" => when(swapped.mag() >= LARGEST_ANGLE || swapped.sin().holds_zero(), ZeroDivisor),
            "asin" | "acos" => {
                when(hi > 1.0 - f64::EPSILON, AboveOne).or(when(lo < 2.0 * f64::EPSILON - 1.0, BelowMinusOne))
            }
            _ => None,
        };
        error.or(when(is_crossed, Crossed))
    }
}
