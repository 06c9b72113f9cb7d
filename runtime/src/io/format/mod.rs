//! Format specifications, with the interval edit descriptors.

mod cursor;
mod parse;

use std::ops::Range;

pub(super) use cursor::{Control, Cursor};

use super::modes::Setting;

/// The largest field width, number of digits or scale factor.
pub const MAX_WIDTH: u32 = 10_000_000;
/// The largest repeat count or column.
pub const MAX_COUNT: u32 = i32::MAX as u32;

/// A fault in a format, at a range of its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    pub span: Range<usize>,
    pub message: String,
}

/// A parsed format.
#[derive(Clone, Debug)]
pub struct Format {
    text: Vec<u8>,
    steps: Vec<Step>,
    /// The step at which control resumes when items are left at the end.
    reversion: usize,
}

#[derive(Clone, Debug)]
enum Step {
    /// A group, without a count for `*(`.
    Open(Option<u32>),
    Close,
    Data(u32, Descriptor),
    Literal(Vec<u8>),
    Move(Move),
    Slash(u32),
    Colon,
    /// `$`
    KeepRecord,
    Scale(i32),
    Set(Setting),
}

/// A position edit descriptor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    To(u32),
    Left(u32),
    Right(u32),
    Skip(u32),
}

/// A data edit descriptor: `VE12.5E1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor {
    pub letter: Letter,
    pub width: Option<u32>,
    pub digits: Option<u32>,
    pub exponent_digits: Option<u32>,
    /// Where it starts and ends in the format, without its repeat count.
    span: (usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    /// VF, VE and VG.
    Pair(Notation),
    /// SF, SE and SG.
    Single(Notation),
    /// F, E, ES, EN, EX and D.
    Real,
    G,
    A,
    /// I, B, O, Z, L and DT.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    F,
    E,
    G,
}

impl Format {
    /// The data edit descriptors, each once, from left to right.
    pub fn descriptors(&self) -> impl Iterator<Item = Descriptor> {
        self.steps.iter().filter_map(|step| match step {
            Step::Data(_, descriptor) => Some(*descriptor),
            _ => None,
        })
    }

    pub fn has_interval_descriptor(&self) -> bool {
        self.descriptors().any(|descriptor| matches!(descriptor.letter, Letter::Pair(_) | Letter::Single(_)))
    }

    /// False for a malformed format too. Quick for most formats that have none.
    pub fn has_interval_descriptor_in(text: &[u8]) -> bool {
        let might = text.iter().any(|byte| matches!(byte, b'V' | b'v' | b'S' | b's'));
        might && Self::parse(text).is_ok_and(|format| format.has_interval_descriptor())
    }

    pub(super) fn moves_left(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Move(Move::To(_) | Move::Left(_))))
    }
}

impl Descriptor {
    pub fn span(&self) -> Range<usize> {
        self.span.0..self.span.1
    }
}
