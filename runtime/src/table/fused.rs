//! The rows that stand for several operations in one call.

use crate::{Interval, Kind, backend};

impl Interval {
    /// `self*y + z`, with the product rounded to `kind` as it would be on its own.
    #[inline]
    pub fn mul_add(self, y: Self, z: Self, kind: Kind) -> Self {
        match kind {
            Kind::Single => self.mul(y).narrow(kind).add(z),
            Kind::Double => backend::mul_add(self, y, z),
        }
    }

    /// `self*y + u*v`, likewise.
    #[inline]
    pub fn two_products(self, y: Self, u: Self, v: Self, kind: Kind) -> Self {
        match kind {
            Kind::Single => self.mul_add(y, u.mul(v).narrow(kind), kind),
            Kind::Double => backend::two_products(self, y, u, v),
        }
    }
}
