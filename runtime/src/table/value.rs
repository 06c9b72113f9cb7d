//! Operands and results of the table's operations, with their types known only at run time.

use crate::float::{self, Rounding};
use crate::{Complex, Interval, Kind, Rectangle};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Interval,
    Real,
    Integer,
    Logical,
    /// A complex interval.
    Rectangle,
    Complex,
}

/// A value of kind 4 is held widened.
#[derive(Clone, Copy, Debug, PartialEq)]
// A wide tag aligns every variant, so that no copy straddles the stores that made it.
#[repr(u64)]
pub enum Value {
    Interval(Interval),
    Real(f64),
    Integer(i64),
    Logical(bool),
    Rectangle(Rectangle),
    Complex(Complex),
}

impl Value {
    /// Rounds a result to its kind. A REAL result that needs it is an upper bound.
    pub(super) fn narrow(self, kind: Kind) -> Self {
        match (self, kind) {
            (Self::Interval(x), Kind::Single) => Self::Interval(x.narrow(kind)),
            (Self::Rectangle(z), Kind::Single) => Self::Rectangle(z.narrow(kind)),
            (Self::Real(r), Kind::Single) => Self::Real(float::widen(float::narrow(r, Rounding::Up))),
            _ => self,
        }
    }
}

/// The Rust type of a parameter.
pub(crate) trait Operand: Sized {
    const TYPE: Type;

    fn from_value(value: Value) -> Option<Self>;

    fn canonical(self) -> Self {
        self
    }
}

impl Operand for Interval {
    const TYPE: Type = Type::Interval;

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Interval(x) = value { Some(x) } else { None }
    }

    #[inline]
    fn canonical(self) -> Self {
        Interval::canonical(self)
    }
}

impl Operand for Rectangle {
    const TYPE: Type = Type::Rectangle;

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Rectangle(z) = value { Some(z) } else { None }
    }

    #[inline]
    fn canonical(self) -> Self {
        Rectangle::canonical(self)
    }
}

impl Operand for Complex {
    const TYPE: Type = Type::Complex;

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Complex(c) = value { Some(c) } else { None }
    }
}

impl Operand for f64 {
    const TYPE: Type = Type::Real;

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Real(r) = value { Some(r) } else { None }
    }
}

impl Operand for i64 {
    const TYPE: Type = Type::Integer;

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Integer(n) = value { Some(n) } else { None }
    }
}

/// The Rust type of a result.
pub(super) trait Outcome {
    const TYPE: Type;

    fn into_value(self) -> Value;
}

macro_rules! outcomes {
    ($($type:ty => $variant:ident),*) => {$(
        impl Outcome for $type {
            const TYPE: Type = Type::$variant;

            fn into_value(self) -> Value {
                Value::$variant(self.into())
            }
        }
    )*};
}

outcomes!(Interval => Interval, f64 => Real, i32 => Integer, bool => Logical, Rectangle => Rectangle, Complex => Complex);
