//! A bound as output sees it.

use crate::decimal::Binary;

/// One end of what is to be printed.
#[derive(Clone, Copy, Debug)]
pub(in crate::io) enum Bound {
    Finite(Binary),
    Infinite { negative: bool },
    NotANumber,
}

impl Bound {
    pub fn of(x: f64) -> Self {
        match Binary::of(x) {
            Some(finite) => Self::Finite(finite),
            None if x.to_bits() << 12 == 0 => Self::Infinite { negative: x.is_sign_negative() },
            None => Self::NotANumber,
        }
    }
}
