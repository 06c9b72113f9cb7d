//! An item of an I/O list, seen as a type and the bytes that hold it.

use super::edit::Bound;
use crate::decimal::{Binary, narrow_exactly, widen};
use crate::{Interval, Kind, Rectangle};

/// A type with its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer(u8),
    Logical(u8),
    Real(u8),
    Complex(u8),
    Character,
    Interval(Kind),
    ComplexInterval(Kind),
}

impl Type {
    /// The number by which the Fortran module knows this type.
    pub fn code(self) -> i32 {
        let (hundreds, kind) = match self {
            Self::Integer(kind) => (1, kind),
            Self::Logical(kind) => (2, kind),
            Self::Real(kind) => (3, kind),
            Self::Complex(kind) => (4, kind),
            Self::Character => (5, 1),
            Self::Interval(kind) => (6, kind as u8),
            Self::ComplexInterval(kind) => (7, kind as u8),
        };
        100 * hundreds + i32::from(kind)
    }

    /// The type of each half of a complex item, which takes an edit descriptor of its own.
    pub fn part(self) -> Option<Self> {
        match self {
            Self::Complex(kind) => Some(Self::Real(kind)),
            Self::ComplexInterval(kind) => Some(Self::Interval(kind)),
            _ => None,
        }
    }

    pub fn from_code(code: i32) -> Self {
        match (code / 100, (code % 100) as u8) {
            (1, kind) => Self::Integer(kind),
            (2, kind) => Self::Logical(kind),
            (3, kind) => Self::Real(kind),
            (4, kind) => Self::Complex(kind),
            (6, 4) => Self::Interval(Kind::Single),
            (6, _) => Self::Interval(Kind::Double),
            (7, 4) => Self::ComplexInterval(Kind::Single),
            (7, _) => Self::ComplexInterval(Kind::Double),
            _ => Self::Character,
        }
    }
}

pub fn load_interval(bytes: &[u8], kind: Kind) -> Interval {
    let (lo, hi) = bytes.split_at(bytes.len() / 2);
    let x = Interval { lo: load_bound(lo, kind), hi: load_bound(hi, kind) };
    crate::intercept::refuse([x], "output");
    x
}

pub fn load_rectangle(bytes: &[u8], kind: Kind) -> Rectangle {
    let (re, im) = bytes.split_at(bytes.len() / 2);
    Rectangle { re: load_interval(re, kind), im: load_interval(im, kind) }
}

pub fn store_rectangle(bytes: &mut [u8], z: Rectangle, kind: Kind) {
    let (re, im) = bytes.split_at_mut(bytes.len() / 2);
    store_interval(re, z.re, kind);
    store_interval(im, z.im, kind);
}

fn load_bound(bytes: &[u8], kind: Kind) -> f64 {
    match kind {
        Kind::Single => widen(f32::from_ne_bytes(bytes.try_into().unwrap_or_default())),
        Kind::Double => f64::from_ne_bytes(bytes.try_into().unwrap_or_default()),
    }
}

pub fn store_interval(bytes: &mut [u8], x: Interval, kind: Kind) {
    for (bytes, bound) in bytes.chunks_exact_mut(kind as usize).zip([x.lo, x.hi]) {
        match kind {
            Kind::Single => bytes.copy_from_slice(&narrow_exactly(bound).to_ne_bytes()),
            Kind::Double => bytes.copy_from_slice(&bound.to_ne_bytes()),
        }
    }
}

pub fn load_real(bytes: &[u8], kind: u8) -> Bound {
    // The x87 format stores its leading bit, and IEEE 754 binary128 does not. Both have 15 exponent bits.
    let (stored_bits, fraction_bits) = match kind {
        4 => return Bound::of(load_bound(bytes, Kind::Single)),
        8 => return Bound::of(load_bound(bytes, Kind::Double)),
        10 => (64, 63),
        _ => (112, 112),
    };
    let mut padded = [0; 16];
    padded.iter_mut().zip(bytes).for_each(|(place, &byte)| *place = byte);
    let bits = u128::from_ne_bytes(padded);
    let fraction = bits & ((1 << fraction_bits) - 1);
    let negative = bits >> (stored_bits + 15) & 1 == 1;
    match (bits >> stored_bits) as i32 & 0x7fff {
        0x7fff if fraction == 0 => Bound::Infinite { negative },
        0x7fff => Bound::NotANumber,
        biased => Bound::Finite(Binary {
            negative,
            mantissa: fraction | u128::from(biased != 0) << fraction_bits,
            exponent: biased.max(1) - 16383 - fraction_bits,
        }),
    }
}
