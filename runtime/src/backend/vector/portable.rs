//! One lane, for any CPU.

use std::hint::select_unpredictable as select;

use super::kernels::For;
use super::lanes::Lanes;
use super::{Block, Kernels, Operation, Strands, TILE_COLUMNS, Tile, instantiate};
use crate::Interval;
use crate::opaque::opaque;

instantiate!(One, 1, inline(never));

#[derive(Clone, Copy)]
struct One(f64);

macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

impl Lanes for One {
    const COUNT: usize = 1;

    inlined! {
        fn splat(x: f64) -> Self { Self(x) }
        fn load(from: &[f64]) -> Self { Self(from[0]) }
        fn store(self, to: &mut [f64]) { to[0] = self.0 }
        fn load_bounds(from: &[Interval]) -> (Self, Self) { (Self(from[0].lo), Self(from[0].hi)) }
        fn store_bounds(lo: Self, hi: Self, to: &mut [Interval]) { to[0] = Interval { lo: lo.0, hi: hi.0 } }
        fn prefetch(_: *const Interval) {}

        fn add(self, y: Self) -> Self { Self(opaque(opaque(self.0) + opaque(y.0))) }
        fn sub(self, y: Self) -> Self { Self(opaque(opaque(self.0) - opaque(y.0))) }
        fn mul(self, y: Self) -> Self { Self(opaque(opaque(self.0) * opaque(y.0))) }
        fn div(self, y: Self) -> Self { Self(opaque(opaque(self.0) / opaque(y.0))) }
        fn sqrt(self) -> Self { Self(opaque(opaque(self.0).sqrt())) }
        // Two roundings, since a fused one is very slow on a CPU that lacks it.
        fn mul_add(self, y: Self, z: Self) -> Self { self.mul(y).add(z) }
        fn neg_mul_add(self, y: Self, z: Self) -> Self { self.neg().mul(y).add(z) }

        fn neg(self) -> Self { Self(-self.0) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn max(self, y: Self) -> Self { if self.0 > y.0 { self } else { y } }
        fn min(self, y: Self) -> Self { if self.0 < y.0 { self } else { y } }
        fn if_negative(self, then: Self, otherwise: Self) -> Self {
            Self(f64::from_bits(select(self.0.is_sign_negative(), then.0.to_bits(), otherwise.0.to_bits())))
        }
        fn max_bits(self, y: Self) -> Self { Self(f64::from_bits(self.0.to_bits().max(y.0.to_bits()))) }
        fn largest_bits(self) -> u64 { self.0.to_bits() }
    }
}
