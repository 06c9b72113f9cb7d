//! The complex interval type.

use crate::convert::Single;
use crate::float::{self, Rounding};
use crate::{Interval, Kind};

/// A rectangle of the complex plane, stored as COMPLEX INTERVAL(8) is. It is empty if either part is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Rectangle {
    pub re: Interval,
    pub im: Interval,
}

/// A point, stored as COMPLEX is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Complex<T = f64> {
    pub re: T,
    pub im: T,
}

impl Rectangle {
    pub const EMPTY: Self = Self { re: Interval::EMPTY, im: Interval::EMPTY };
    pub const WHOLE: Self = Self { re: Interval::WHOLE, im: Interval::WHOLE };
    pub const ZERO: Self = Self { re: Interval::ZERO, im: Interval::ZERO };
    pub const ONE: Self = Self { re: Interval::ONE, im: Interval::ZERO };

    /// The parts as they are, but both empty if one is.
    #[inline]
    pub fn new(re: Interval, im: Interval) -> Self {
        let z = Self { re, im };
        if z.is_empty() { Self::EMPTY } else { z }
    }

    /// The set that the stored numbers stand for: see [`Interval::canonical`].
    #[inline(always)]
    pub fn canonical(self) -> Self {
        Self::new(self.re.canonical(), self.im.canonical())
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.re.is_empty() || self.im.is_empty()
    }

    /// The narrowest rectangle of that kind around this one.
    pub fn narrow(self, kind: Kind) -> Self {
        Self::new(self.re.narrow(kind), self.im.narrow(kind))
    }

    /// For a canonical rectangle.
    #[inline]
    pub(crate) fn holds_zero(self) -> bool {
        self.re.holds_zero() && self.im.holds_zero()
    }

    /// False for the empty set too.
    #[inline]
    pub(crate) fn is_bounded(self) -> bool {
        [self.re.lo, self.re.hi, self.im.lo, self.im.hi].into_iter().all(float::is_finite)
    }
}

impl From<Interval> for Rectangle {
    fn from(x: Interval) -> Self {
        Self::new(x, Interval::ZERO)
    }
}

/// A COMPLEX INTERVAL(4) as it is stored.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct SingleRectangle {
    re: Single,
    im: Single,
}

impl From<SingleRectangle> for Rectangle {
    #[inline]
    fn from(z: SingleRectangle) -> Self {
        Self { re: z.re.into(), im: z.im.into() }
    }
}

impl From<Rectangle> for SingleRectangle {
    /// `z` is canonical.
    #[inline]
    fn from(z: Rectangle) -> Self {
        Self { re: z.re.into(), im: z.im.into() }
    }
}

impl From<Complex> for Complex<f32> {
    /// For a corner or the centre of a rectangle of kind 4, which needs no rounding.
    fn from(z: Complex) -> Self {
        Self { re: float::narrow(z.re, Rounding::Nearest), im: float::narrow(z.im, Rounding::Nearest) }
    }
}
