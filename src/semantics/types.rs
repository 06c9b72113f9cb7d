//! Types and ranks.

use fortival_runtime::Kind;

use super::ids::TypeId;

/// The kind of an intrinsic type; `None` if it comes from a module that cannot be seen.
pub type KindValue = Option<u8>;

/// `None` if it is not known.
pub type Rank = Option<u8>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer(KindValue),
    Real(KindValue),
    Complex(KindValue),
    Logical(KindValue),
    Character,
    Interval(Kind),
    ComplexInterval(Kind),
    Derived(TypeId),
    /// `CLASS(*)` or `TYPE(*)`.
    Any,
    /// A procedure or a NAMELIST group, which has no value.
    Valueless,
    /// Only the compiler knows.
    Unknown,
    /// A fault has been reported, so nothing more is said about the expression.
    Faulty,
}

impl Type {
    /// Real or complex.
    pub fn is_interval(self) -> bool {
        matches!(self, Self::Interval(_) | Self::ComplexInterval(_))
    }

    pub fn is_real_interval(self) -> bool {
        matches!(self, Self::Interval(_))
    }

    pub fn is_complex_interval(self) -> bool {
        matches!(self, Self::ComplexInterval(_))
    }

    /// COMPLEX or COMPLEX INTERVAL.
    pub fn is_complex(self) -> bool {
        matches!(self, Self::Complex(_) | Self::ComplexInterval(_))
    }

    /// REAL or COMPLEX.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Real(_) | Self::Complex(_))
    }

    pub fn is_number(self) -> bool {
        self.is_point() || self.is_complex() || self.is_interval()
    }

    /// The interval type of that kind which holds the values of this type.
    pub fn enclosure(self, kind: Kind) -> Self {
        if self.is_complex() { Self::ComplexInterval(kind) } else { Self::Interval(kind) }
    }

    /// How many numbers of its kind a value is stored as.
    pub fn numbers(self) -> usize {
        (1 + usize::from(self.is_interval())) * (1 + usize::from(self.is_complex()))
    }

    /// INTEGER or REAL.
    pub fn is_point(self) -> bool {
        matches!(self, Self::Integer(_) | Self::Real(_))
    }

    pub fn kind(self) -> KindValue {
        match self {
            Self::Integer(kind) | Self::Real(kind) | Self::Complex(kind) | Self::Logical(kind) => kind,
            Self::Interval(kind) | Self::ComplexInterval(kind) => Some(kind as u8),
            _ => None,
        }
    }

    /// The least kind of an interval operation with an operand of this type.
    pub fn interval_kind(self) -> Kind {
        match self {
            Self::Interval(kind) | Self::ComplexInterval(kind) => kind,
            Self::Integer(_) | Self::Real(Some(..=4)) | Self::Complex(Some(..=4)) => Kind::Single,
            _ => Kind::Double,
        }
    }

    /// The type of the standard's arithmetic on two operands.
    pub fn promote(self, other: Self) -> Self {
        let wider = self.kind().zip(other.kind()).map(|(a, b)| a.max(b));
        match (self, other) {
            (Self::Integer(_), Self::Integer(_)) => Self::Integer(wider),
            (Self::Integer(_), float @ (Self::Real(_) | Self::Complex(_)))
            | (float @ (Self::Real(_) | Self::Complex(_)), Self::Integer(_)) => float,
            (Self::Real(_), Self::Real(_)) => Self::Real(wider),
            (Self::Real(_) | Self::Complex(_), Self::Real(_) | Self::Complex(_)) => Self::Complex(wider),
            _ => Self::Unknown,
        }
    }
}

/// The rank of an elemental operation on operands of these ranks.
pub fn elemental_rank(ranks: impl IntoIterator<Item = Rank>) -> Rank {
    let mut result = Some(0);
    for rank in ranks {
        match rank {
            Some(0) => {}
            None => result = None,
            array => return array,
        }
    }
    result
}

pub fn conform(a: Rank, b: Rank) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b || a == 0 || b == 0)
}
