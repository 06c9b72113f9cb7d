//! What the parts of a statement have become while a region is being built.

use fortival_runtime::plan::region::{Cell, Int, Poly};
use fortival_runtime::table::{self, Entry};
use fortival_runtime::{Interval, Kind};

use super::operands::{Given, Variable};
use crate::semantics::types::Type;

pub type Builder<'c, 'a> = super::builder::Builder<'c, 'a, Place>;

#[derive(Clone)]
pub enum Place {
    Variable(Variable),
    /// What is no variable here: an INTEGER or LOGICAL, or an interval.
    Integer(Poly),
    Term(Term),
    Memory(Memory),
}

#[derive(Clone)]
pub struct Memory {
    /// That of the first element.
    pub address: Poly,
    pub dimensions: Vec<Dimension>,
    /// Whose it is among the operands; `None` for the plan's own.
    pub owner: Option<usize>,
}

#[derive(Clone)]
pub struct Dimension {
    pub lower: Poly,
    pub extent: Extent,
    /// In bytes.
    pub stride: Poly,
}

#[derive(Clone)]
pub enum Extent {
    /// Negative for no elements.
    Known(Poly),
    /// The call passes it only if it is needed.
    Given(Given),
    /// The last of an assumed size.
    Open,
}

/// The bytes of a value of any type that a region takes.
pub fn size_of(ty: Type) -> Option<i64> {
    match ty {
        Type::Interval(kind) => Some(2 * kind as i64),
        Type::ComplexInterval(Kind::Double) => Some(32),
        Type::Real(Some(kind @ (4 | 8)))
        | Type::Integer(Some(kind @ ..=8))
        | Type::Logical(Some(kind @ ..=8)) => Some(kind.into()),
        _ => None,
    }
}

#[derive(Clone)]
pub enum Term {
    Constant(Interval),
    Variable(usize),
    Integer(Poly),
    Memory(Cell, Memory),
    /// An array constructor of scalars.
    List(Vec<Term>),
    Apply(&'static Entry, Vec<Term>, Option<i64>),
    Narrow(Box<Term>),
    /// The parts of a complex interval, as they are stored.
    Pair(Box<[Term; 2]>),
    /// A row of the complex table.
    Complex(&'static Entry, Vec<Term>),
}

/// Of each part, for a complex interval.
pub fn cell(ty: Type) -> Option<Cell> {
    match ty {
        Type::Interval(Kind::Double) | Type::ComplexInterval(Kind::Double) => Some(Cell::Interval8),
        Type::Interval(Kind::Single) => Some(Cell::Interval4),
        Type::Real(Some(8)) => Some(Cell::Real8),
        Type::Real(Some(4)) => Some(Cell::Real4),
        _ => None,
    }
}

impl Term {
    /// The table's operation of that name.
    pub fn of(name: &str, terms: Vec<Self>) -> Option<Self> {
        Some(Self::Apply(table::find(name)?, terms, None))
    }

    pub fn parts(&self) -> &[Term] {
        match self {
            Self::List(parts) | Self::Apply(_, parts, _) | Self::Complex(_, parts) => parts,
            Self::Pair(parts) => &**parts,
            Self::Narrow(wide) => std::slice::from_ref(wide),
            Self::Constant(_) | Self::Variable(_) | Self::Integer(_) | Self::Memory(..) => &[],
        }
    }

    pub fn is_complex(&self) -> bool {
        match self {
            Self::Pair(_) => true,
            Self::Complex(entry, _) => entry.result == table::Type::Rectangle,
            Self::List(items) => items.iter().any(Self::is_complex),
            _ => false,
        }
    }

    pub fn is_array(&self) -> bool {
        match self {
            Self::List(_) => true,
            Self::Memory(_, memory) => !memory.dimensions.is_empty(),
            _ => self.parts().iter().any(Self::is_array),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// Of that kind, which this is not yet rounded to.
    pub fn of_kind(self, ty: Type) -> Self {
        match self {
            _ if ty != Type::Interval(Kind::Single) => self,
            Self::Constant(x) => Self::Constant(x.narrow(Kind::Single)),
            _ => Self::Narrow(self.into()),
        }
    }
}

/// The address of an element of an array, or of a scalar.
pub fn element(memory: &Memory, offsets: &[Poly]) -> Option<Int> {
    let steps = memory
        .dimensions
        .iter()
        .zip(offsets)
        .map(|(dimension, offset)| dimension.stride.clone() * offset.clone());
    (memory.dimensions.is_empty() || memory.dimensions.len() == offsets.len())
        .then(|| steps.fold(memory.address.clone(), |sum, step| sum + step).int())
}
