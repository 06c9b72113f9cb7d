//! Two lanes, with NEON.

use std::arch::aarch64::*;
use std::arch::asm;

use super::kernels::For;
use super::lanes::{Lanes, methods};
use super::{Block, Kernels, Operation, Strands, TILE_COLUMNS, Tile, instantiate};
use crate::Interval;

instantiate!(Two, 2, inline(never));

/// An instruction that the optimiser cannot see into. A fused one adds to `sum`.
macro_rules! rounded {
    ($template:literal, $($x:expr),*) => {{
        let result;
        asm!($template, lateout(vreg) result, $(in(vreg) $x.0,)* options(pure, nomem, nostack));
        Two(result)
    }};
    ($template:literal, $($x:expr),*; sum = $sum:expr) => {{
        let mut sum = $sum.0;
        asm!($template, inout(vreg) sum, $(in(vreg) $x.0,)* options(pure, nomem, nostack));
        Two(sum)
    }};
}

#[derive(Clone, Copy)]
struct Two(float64x2_t);

impl Lanes for Two {
    const COUNT: usize = 2;

    methods! {
        fn splat(x: f64) -> Self { Self(vdupq_n_f64(x)) }
        fn load(from: &[f64]) -> Self { Self(vld1q_f64(from[..2].as_ptr())) }
        fn store(self, to: &mut [f64]) -> () { vst1q_f64(to[..2].as_mut_ptr(), self.0) }
        fn load_bounds(from: &[Interval]) -> (Self, Self) {
            let bounds = vld2q_f64(from[..2].as_ptr().cast());
            (Self(bounds.0), Self(bounds.1))
        }
        fn store_bounds(lo: Self, hi: Self, to: &mut [Interval]) -> () {
            vst2q_f64(to[..2].as_mut_ptr().cast(), float64x2x2_t(lo.0, hi.0))
        }

        fn add(self, y: Self) -> Self { rounded!("fadd {:v}.2d, {:v}.2d, {:v}.2d", self, y) }
        fn sub(self, y: Self) -> Self { rounded!("fsub {:v}.2d, {:v}.2d, {:v}.2d", self, y) }
        fn mul(self, y: Self) -> Self { rounded!("fmul {:v}.2d, {:v}.2d, {:v}.2d", self, y) }
        fn div(self, y: Self) -> Self { rounded!("fdiv {:v}.2d, {:v}.2d, {:v}.2d", self, y) }
        fn sqrt(self) -> Self { rounded!("fsqrt {:v}.2d, {:v}.2d", self) }
        fn mul_add(self, y: Self, z: Self) -> Self { rounded!("fmla {:v}.2d, {:v}.2d, {:v}.2d", self, y; sum = z) }
        fn neg_mul_add(self, y: Self, z: Self) -> Self { rounded!("fmls {:v}.2d, {:v}.2d, {:v}.2d", self, y; sum = z) }

        fn neg(self) -> Self { Self(vnegq_f64(self.0)) }
        fn abs(self) -> Self { Self(vabsq_f64(self.0)) }
        fn max(self, y: Self) -> Self { Self(vmaxq_f64(self.0, y.0)) }
        fn min(self, y: Self) -> Self { Self(vminq_f64(self.0, y.0)) }
        fn if_negative(self, then: Self, otherwise: Self) -> Self { Self(vbslq_f64(vcltzq_f64(self.0), then.0, otherwise.0)) }
        fn max_bits(self, y: Self) -> Self {
            Self(vreinterpretq_f64_u32(vmaxq_u32(vreinterpretq_u32_f64(self.0), vreinterpretq_u32_f64(y.0))))
        }
        fn largest_bits(self) -> u64 {
            let [a, b] = std::mem::transmute::<float64x2_t, [u64; 2]>(self.0);
            a.max(b)
        }
    }

    fn prefetch(_: *const Interval) {}
}
