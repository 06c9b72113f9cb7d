//! What a tape holds.

use super::recycled::{Recycled, kept};
use crate::backend::pair::Pair;
use crate::table::{self, Entry};

/// A node's place in its tape.
pub type Id = u32;

/// A row of the table, or one of its guards, with one or two intervals as arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    Table(u8),
    Flat,
    FlatFloor,
    Uncut,
}

impl Row {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "flat" => Some(Self::Flat),
            "flat_floor" => Some(Self::FlatFloor),
            "uncut" => Some(Self::Uncut),
            _ => table::ENTRIES.iter().position(|entry| entry.name == name).map(|at| Self::Table(at as u8)),
        }
    }

    pub fn entry(self) -> &'static Entry {
        let guard = |name| table::find_guard(name).expect("the table has these guards");
        match self {
            Self::Table(at) => &table::ENTRIES[usize::from(at)],
            Self::Flat => guard("flat"),
            Self::FlatFloor => guard("flat_floor"),
            Self::Uncut => guard("uncut"),
        }
    }

    /// Whether it is there to signal a jump.
    pub fn is_guard(self) -> bool {
        !matches!(self, Self::Table(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Input,
    /// Its argument is a place in [`Tape::constants`].
    Constant,
    /// Has no value anywhere.
    Undefined,
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Square,
    /// By a whole number above 2.
    Power(u16),
    Abs,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    /// The slope of ABS: both -1 and 1 at zero.
    Slope,
    /// Hurwitz's zeta function of this order, and minus the digamma function for order 1.
    Zeta(u16),
    Row(Row),
    /// A row inside a formula that has a value even where the row has none, as the angle in SQRT(0).
    Lenient(Row),
}

impl Op {
    /// The operation for a function of the table.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "add" => Self::Add,
            "sub" => Self::Sub,
            "mul" => Self::Mul,
            "div" => Self::Div,
            "neg" => Self::Neg,
            "abs" => Self::Abs,
            "sqrt" => Self::Sqrt,
            "exp" => Self::Exp,
            "log" => Self::Log,
            "sin" => Self::Sin,
            "cos" => Self::Cos,
            _ => Self::Row(Row::named(name)?),
        })
    }

    #[inline]
    pub fn has_arguments(self) -> bool {
        !matches!(self, Self::Input | Self::Constant | Self::Undefined)
    }

    /// Whether its derivatives follow from its arguments and value, with no further node.
    #[inline]
    pub fn is_basic(self) -> bool {
        !self.has_arguments()
            || matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div | Self::Neg | Self::Square)
    }

    #[inline]
    pub(super) fn cost(self) -> usize {
        match self {
            Self::Zeta(s) => 400 + 20 * usize::from(s),
            Self::Row(_) | Self::Lenient(_) | Self::Power(13..) => 30,
            Self::Exp | Self::Log | Self::Sin | Self::Cos => 8,
            Self::Sqrt | Self::Power(_) => 3,
            _ => 1,
        }
    }

    /// Whether it has a value for all arguments.
    pub fn is_total(self) -> bool {
        !matches!(self, Self::Undefined | Self::Div | Self::Sqrt | Self::Log | Self::Zeta(_) | Self::Row(_))
    }
}

/// An operation of one argument has it as both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub a: Id,
    pub b: Id,
}

/// A set of the three ways in which two numbers can compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders(u8);

impl Orders {
    pub const NONE: Self = Self(0);
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);

    /// Those that some points of the two have.
    #[inline]
    pub fn possible(x: Pair, y: Pair) -> Self {
        let overlap = x.lo() <= y.hi() && y.lo() <= x.hi();
        Self(u8::from(x.lo() < y.hi()) | u8::from(overlap) << 1 | u8::from(x.hi() > y.lo()) << 2)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn others(self) -> Self {
        Self(self.0 ^ 7)
    }

    pub fn meets(self, other: Self) -> bool {
        self.and(other) != Self::NONE
    }
}

/// The way is taken only where `a` compares with `b` in one of these orders.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub a: Id,
    pub b: Id,
    pub orders: Orders,
    /// How many nodes come before it.
    pub place: usize,
}

/// A node comes after those that it uses, and the inputs come first.
#[derive(Default)]
pub struct Tape {
    pub(super) nodes: Recycled<Node>,
    /// Each stands for one unknown number of its interval.
    pub(super) constants: Recycled<Pair>,
    pub inputs: usize,
    pub guards: Vec<Guard>,
    pub results: Vec<Id>,
    /// A step that the tape does not show may be undefined.
    pub is_doubtful: bool,
    /// The function's own nodes end at the first. Those up to the next give their partial derivatives, and so on.
    pub(super) levels: Vec<usize>,
    /// Of evaluating the nodes up to each of those ends, in steps as cheap as a product.
    pub(super) costs: Vec<usize>,
    /// The function's last nodes may be the side of a MERGE that is not chosen. Where one of those is undefined,
    /// the function is taken for neither defined nor undefined.
    pub(super) spare: usize,
    /// By each argument, for a node that is not basic. `None` is zero.
    pub(super) partials: Recycled<[Option<Id>; 2]>,
    /// As a polynomial in the inputs. Zero for a node that is constant between its kinks, or is not needed.
    pub(super) degrees: Vec<u16>,
    /// For each result, the nodes that it needs and that vary, last first. Empty if they are not listed.
    pub(super) needs: Vec<Vec<Id>>,
    /// Whether a box can be free of flaws, while its neighbourhood is not.
    pub has_edges: bool,
    /// Whether any node is not basic.
    pub(super) has_functions: bool,
}

kept!(Node, Pair, [Option<Id>; 2]);

/// The degree of what is no polynomial.
pub const UNLIMITED: u16 = u16::MAX;

impl Tape {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// How many nodes the function itself has.
    #[inline]
    pub fn size(&self) -> usize {
        self.end(0)
    }

    /// How many nodes the derivatives up to that order take.
    #[inline]
    pub fn end(&self, level: usize) -> usize {
        self.levels.get(level).copied().unwrap_or(self.nodes.len())
    }

    #[inline]
    pub fn cost(&self, level: usize) -> usize {
        self.costs[level.min(self.costs.len() - 1)]
    }

    #[inline]
    pub fn gradient_cost(&self, number: usize) -> usize {
        self.inputs / 4 + 2 * self.needs.get(number).map_or(self.size(), Vec::len)
    }

    /// Of the first result, if it is a polynomial.
    pub fn degree(&self) -> Option<usize> {
        Some(self.degrees[self.results[0] as usize]).filter(|&degree| degree != UNLIMITED).map(usize::from)
    }
}
