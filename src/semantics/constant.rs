//! Values known at translation time.

use std::rc::Rc;

use fortival_runtime::Interval;

use super::ids::SymbolId;

#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Integer(i128),
    /// A REAL(4) is held widened.
    Real(f64),
    Logical(bool),
    Interval(Interval),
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
}
