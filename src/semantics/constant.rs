//! Values known at translation time.

use std::rc::Rc;

use fortival_runtime::table::{Type as Slot, Value};
use fortival_runtime::{Complex, Interval, Rectangle};

use super::ids::SymbolId;

#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Integer(i128),
    /// A REAL(4) is held widened.
    Real(f64),
    Logical(bool),
    Interval(Interval),
    Complex(Complex),
    Rectangle(Rectangle),
    /// The components whose values are known.
    Structure(Rc<Vec<(SymbolId, Constant)>>),
}

/// A scalar or an array, in array element order.
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    pub shape: Vec<usize>,
    pub elements: Vec<Scalar>,
}

impl From<Scalar> for Constant {
    fn from(value: Scalar) -> Self {
        Self { shape: Vec::new(), elements: vec![value] }
    }
}

impl Constant {
    pub fn vector(elements: Vec<Scalar>) -> Self {
        Self { shape: vec![elements.len()], elements }
    }

    pub fn scalar(&self) -> Option<&Scalar> {
        self.elements.first().filter(|_| self.shape.is_empty())
    }

    pub fn integer(&self) -> Option<i64> {
        self.scalar()?.integer()
    }

    pub fn integers(&self) -> Option<Vec<i64>> {
        self.elements.iter().map(Scalar::integer).collect()
    }

    /// The element at `index`; a scalar stands for every element.
    pub fn at(&self, index: usize) -> Option<&Scalar> {
        self.elements.get(if self.shape.is_empty() { 0 } else { index })
    }
}

impl Scalar {
    pub fn integer(&self) -> Option<i64> {
        if let Self::Integer(n) = self { i64::try_from(*n).ok() } else { None }
    }

    pub fn logical(&self) -> Option<bool> {
        if let Self::Logical(value) = self { Some(*value) } else { None }
    }

    pub fn interval(&self) -> Option<Interval> {
        if let Self::Interval(x) = self { Some(*x) } else { None }
    }

    pub fn rectangle(&self) -> Option<Rectangle> {
        if let Self::Rectangle(z) = self { Some(*z) } else { None }
    }

    /// As an argument of that type for the runtime's table, if nothing is rounded on the way.
    pub fn argument(&self, slot: Slot) -> Option<Value> {
        Some(match (self, slot) {
            (&Self::Interval(x), _) => Value::Interval(x),
            (&Self::Rectangle(z), _) => Value::Rectangle(z),
            (&Self::Complex(c), _) => Value::Complex(c),
            (&Self::Real(re), Slot::Complex) => Value::Complex(Complex { re, im: 0.0 }),
            (&Self::Real(r), _) => Value::Real(r),
            (&Self::Integer(n), Slot::Real | Slot::Complex) => {
                return Self::Real(n as f64).argument(slot).filter(|_| n.unsigned_abs() <= 1 << 53);
            }
            (&Self::Integer(n), _) => Value::Integer(n.try_into().ok()?),
            (Self::Logical(_) | Self::Structure(_), _) => return None,
        })
    }
}

impl From<Value> for Scalar {
    fn from(value: Value) -> Self {
        match value {
            Value::Interval(x) => Self::Interval(x),
            Value::Rectangle(z) => Self::Rectangle(z),
            Value::Complex(c) => Self::Complex(c),
            Value::Real(r) => Self::Real(r),
            Value::Integer(n) => Self::Integer(n.into()),
            Value::Logical(holds) => Self::Logical(holds),
        }
    }
}
