//! The statements and expressions of a region, and their spellings.

use crate::plan::graph::{Apply, Graph, Id};
use crate::table::Entry;

/// Up to this length, SUM and DOT_PRODUCT add their terms in order.
pub const SHORT_SUM: usize = crate::backend::vector::STRANDS;

/// How an operand is passed. The letter names it, in the plan and in the call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Group {
    Array,
    ChangedArray,
    Scalar,
    ChangedScalar,
    /// With a descriptor, since its elements need not lie side by side.
    Strided,
    ChangedStrided,
}

impl Group {
    pub const ALL: [Self; 6] = [
        Self::Array,
        Self::ChangedArray,
        Self::Scalar,
        Self::ChangedScalar,
        Self::Strided,
        Self::ChangedStrided,
    ];

    pub fn letter(self) -> char {
        char::from(b"abstde"[self as usize])
    }

    pub fn has_descriptor(self) -> bool {
        self >= Self::Strided
    }
}

/// An INTEGER that stays as it is while the region runs. Numbers count from 0 here, and from 1 in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    /// `n1`: one of the program's INTEGERs.
    Given(usize),
    /// `a1`: the address of a scalar, or of an array's first element.
    Address(Group, usize),
    /// `d1_2`: the bytes from one element to the next along a dimension.
    Stride(Group, usize, usize),
    /// `m`
    Room,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    /// These two round towards zero.
    Div,
    Mod,
    Min,
    Max,
    And,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Int {
    Operand(Operand),
    Variable(usize),
    /// The bytes that it has, and its address.
    Load(u8, Box<Int>),
    /// Cut to so many bytes.
    Wrap(u8, Box<Int>),
    Binary(Arithmetic, Box<[Int; 2]>),
    Constant(i64),
}

/// What lies at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Interval8,
    Interval4,
    Real8,
    Real4,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Variable(usize),
    Load(Cell, Int),
    Integer(Int),
}

/// A graph whose last node is its value, with what its inputs are.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub graph: Graph,
    pub inputs: Vec<Input>,
}

/// A row of the complex table, on the parts of its arguments.
#[derive(Clone, Debug)]
pub struct Complex {
    pub entry: &'static Entry,
    pub arguments: Formula,
    /// The node of each part.
    pub roots: Vec<Id>,
    /// The variables for the parts of its value. The arguments read none of them.
    pub results: Vec<usize>,
}

/// A REAL that takes none of the program's arithmetic.
#[derive(Clone, Debug)]
pub enum Real {
    Constant(f64),
    Load(Cell, Int),
    /// One of [`MEASURES`], of an interval variable.
    Measure(&'static Entry, usize),
    Abs(Box<Real>),
}

pub const MEASURES: [&str; 6] = ["inf", "sup", "mid", "wid", "mag", "mig"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Le,
    Ge,
    Eq,
    Ne,
    Lt,
    Gt,
}

#[derive(Clone, Debug)]
pub enum Test {
    Compare(Order, Int, Int),
    CompareReals(Order, Real, Real),
    Holds(Formula),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

#[derive(Clone, Debug)]
pub struct Do {
    pub variable: usize,
    pub start: Int,
    pub end: Int,
    pub step: Int,
    pub is_independent: bool,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Set(usize, Formula),
    /// To an INTERVAL(4) only what is of that kind already.
    Store(Cell, Int, Formula),
    SetInteger(usize, Int),
    StoreInteger(u8, Int, Int),
    StoreReal(Int, Real),
    Complex(Complex),
    /// SUM of one array or DOT_PRODUCT of two: the address and stride of each, and then their length.
    Reduce(usize, Vec<Int>),
    Do(Do),
    Loop(Vec<Statement>),
    If(Test, Vec<Statement>, Vec<Statement>),
    Exit(usize),
    Cycle(usize),
    Require(Test),
    Room(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Region {
    pub statements: Vec<Statement>,
}

/// Whether a region's code does it without a call.
pub fn is_inline(apply: &Apply) -> bool {
    let name = apply.entry.name;
    matches!(name, "add" | "sub" | "mul" | "div" | "neg" | "abs" | "sqrt" | "max" | "min" | "ch" | "is")
        || matches!((name, apply.integer), ("pown", Some(2..=16)) | ("span", _))
}

impl Int {
    pub fn binary(operation: Arithmetic, a: Self, b: Self) -> Self {
        Self::Binary(operation, [a, b].into())
    }
}

impl Cell {
    pub fn bytes(self) -> i64 {
        match self {
            Self::Interval8 => 16,
            Self::Interval4 | Self::Real8 => 8,
            Self::Real4 => 4,
        }
    }
}

impl Order {
    /// What holds of two numbers when this does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Le => Self::Gt,
            Self::Ge => Self::Lt,
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Gt => Self::Le,
        }
    }
}

pub(super) const CELLS: [(&str, Cell); 4] =
    [("v", Cell::Interval8), ("u", Cell::Interval4), ("r", Cell::Real8), ("q", Cell::Real4)];
pub(super) const ORDERS: [(&str, Order); 6] = [
    ("<=", Order::Le),
    (">=", Order::Ge),
    ("==", Order::Eq),
    ("!=", Order::Ne),
    ("<", Order::Lt),
    (">", Order::Gt),
];
pub(super) const FUNCTIONS: [(&str, Arithmetic); 4] =
    [("mod", Arithmetic::Mod), ("min", Arithmetic::Min), ("max", Arithmetic::Max), ("and", Arithmetic::And)];
