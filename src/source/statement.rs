//! Logical statements, and where their parts stand among the physical lines.

use super::span::Span;

/// What kind of line a statement was written on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    /// Code behind OpenMP's `!$` sentinel.
    Conditional,
    /// The text after `!$OMP`.
    OpenMp,
    /// The text after `!$ACC`.
    OpenAcc,
    /// The text after `!$INTERVAL`.
    Directive,
}

impl Role {
    /// Whether it is a statement of Fortran, and no directive.
    pub fn is_code(self) -> bool {
        matches!(self, Self::Code | Self::Conditional)
    }
}

/// One logical statement.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub span: Span,
    pub label: Option<u32>,
    pub role: Role,
    /// Indices into [`Lines`](super::Lines).
    pub first_line: u32,
    pub last_line: u32,
}

/// From byte `at`, the joined text continues with physical line `line` at byte `column`.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub at: u32,
    pub line: u32,
    pub column: u32,
}

/// A comment that starts at byte `column` of physical line `line`.
#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub line: u32,
    pub column: u32,
}
