//! What instructions work on, and what they do, on any CPU.

/// A general register, by its number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Gpr(pub u8);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Vector(pub u8);

/// An operand that may be a register or memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rm {
    Gpr(Gpr),
    Vector(Vector),
    At(Gpr, i32),
    /// One of the constants that follow the code, by its number.
    Constant(usize),
}

impl From<Gpr> for Rm {
    fn from(register: Gpr) -> Self {
        Self::Gpr(register)
    }
}

impl From<Vector> for Rm {
    fn from(register: Vector) -> Self {
        Self::Vector(register)
    }
}

impl Rm {
    /// Memory so many bytes further on.
    pub fn plus(self, bytes: i32) -> Self {
        if let Self::At(base, offset) = self { Self::At(base, offset + bytes) } else { self }
    }
}

/// An operation on a vector register and one other operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op2 {
    Load,
    Store,
    StoreLow,
    LoadSingle,
    /// The lower half, into both.
    Duplicate,
    /// Compares the lower halves, for the conditions without a sign and for `Unordered`.
    Order,
    Sqrt,
    Widen,
    Narrow,
}

/// An operation on two vectors, into a third.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op3 {
    And,
    Xor,
    Add,
    Mul,
    Div,
    /// What these two make of a NaN, and of zeros of both signs, depends on the CPU.
    Min,
    Max,
    AddIntegers,
    /// Of each 32 bits.
    MaxUnsigned,
    /// `to*a + b` and `to*a - b`, rounded once.
    MulAdd,
    MulSub,
}

/// An operation between the two intervals of a wide register.
#[derive(Clone, Copy)]
pub enum Across {
    LoadTwice,
    Insert,
    Extract,
}

/// A comparison of halves, which sets all bits of those for which it holds. Only the last three hold for a NaN.
/// The order is that of x86-64's numbers.
#[derive(Clone, Copy)]
pub enum Predicate {
    Equal,
    Less,
    AtMost,
    Unordered,
    NotEqual,
    NotLess,
}

/// An operation on a general register and another operand, which sets the conditions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alu {
    Add,
    And,
    Sub,
    Cmp,
}

/// The first four compare without a sign.
#[derive(Clone, Copy)]
pub enum When {
    Below,
    NotBelow,
    NotAbove,
    Above,
    Unordered,
    Equal,
    NotEqual,
    Less,
    AtLeast,
    AtMost,
    Greater,
}
