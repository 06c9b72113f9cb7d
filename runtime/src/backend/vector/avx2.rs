//! Four lanes, with AVX2 and FMA.

use std::arch::asm;
use std::arch::x86_64::*;

use super::kernels::For;
use super::lanes::{Lanes, methods};
use super::{Block, Kernels, Operation, Strands, TILE_COLUMNS, Tile, instantiate};
use crate::Interval;

instantiate!(Ymm, 1, target_feature(enable = "avx2,fma"));

/// An instruction that the optimiser cannot see into. A fused one adds to `sum`.
macro_rules! rounded {
    (@result $template:literal, [$($result:tt)*], $($x:ident),*) => {
        asm!($template, $($result)*, $($x = in(ymm_reg) $x,)* options(pure, nomem, nostack, preserves_flags))
    };
    ($template:literal, $($x:ident = $value:expr),*) => {{
        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn instruction($($x: __m256d),*) -> __m256d {
            let result;
            // SAFETY: works on registers alone.
            unsafe { rounded!(@result $template, [lateout(ymm_reg) result], $($x),*) };
            result
        }
        Ymm(instruction($($value.0),*))
    }};
    ($template:literal, $($x:ident = $value:expr),*; sum = $sum:expr) => {{
        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn instruction(mut sum: __m256d, $($x: __m256d),*) -> __m256d {
            // SAFETY: works on registers alone.
            unsafe { rounded!(@result $template, [inout(ymm_reg) sum], $($x),*) };
            sum
        }
        Ymm(instruction($sum.0, $($value.0),*))
    }};
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(in crate::backend) struct Ymm(pub __m256d);

/// A comparison sets all bits of the lanes in which it holds, and never holds for a NaN.
impl Ymm {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn equals(self, y: Self) -> Self {
        Self(_mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, y.0))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn is_below(self, y: Self) -> Self {
        Self(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, y.0))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn and(self, y: Self) -> Self {
        Self(_mm256_and_pd(self.0, y.0))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn bits(self) -> __m256i {
        _mm256_castpd_si256(self.0)
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn from_bits(bits: __m256i) -> Self {
        Self(_mm256_castsi256_pd(bits))
    }

    /// A bit for each lane.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn signs(self) -> i32 {
        _mm256_movemask_pd(self.0)
    }
}

impl Lanes for Ymm {
    const COUNT: usize = 4;

    methods! {
        fn splat(x: f64) -> Self { Self(_mm256_set1_pd(x)) }
        fn load(from: &[f64]) -> Self { Self(_mm256_loadu_pd(from[..4].as_ptr())) }
        fn store(self, to: &mut [f64]) -> () { _mm256_storeu_pd(to[..4].as_mut_ptr(), self.0) }
        fn load_bounds(from: &[Interval]) -> (Self, Self) {
            let from = from[..4].as_ptr().cast::<f64>();
            let (even, odd) = (_mm256_loadu2_m128d(from.add(4), from), _mm256_loadu2_m128d(from.add(6), from.add(2)));
            (Self(_mm256_unpacklo_pd(even, odd)), Self(_mm256_unpackhi_pd(even, odd)))
        }
        fn store_bounds(lo: Self, hi: Self, to: &mut [Interval]) -> () {
            let to = to[..4].as_mut_ptr().cast::<f64>();
            _mm256_storeu2_m128d(to.add(4), to, _mm256_unpacklo_pd(lo.0, hi.0));
            _mm256_storeu2_m128d(to.add(6), to.add(2), _mm256_unpackhi_pd(lo.0, hi.0));
        }
        fn prefetch(at: *const Interval) -> () { _mm_prefetch::<_MM_HINT_T0>(at.cast()) }

        fn add(self, y: Self) -> Self { rounded!("vaddpd {}, {x}, {y}", x = self, y = y) }
        fn sub(self, y: Self) -> Self { rounded!("vsubpd {}, {x}, {y}", x = self, y = y) }
        fn mul(self, y: Self) -> Self { rounded!("vmulpd {}, {x}, {y}", x = self, y = y) }
        fn div(self, y: Self) -> Self { rounded!("vdivpd {}, {x}, {y}", x = self, y = y) }
        fn sqrt(self) -> Self { rounded!("vsqrtpd {}, {x}", x = self) }
        fn mul_add(self, y: Self, z: Self) -> Self { rounded!("vfmadd231pd {}, {x}, {y}", x = self, y = y; sum = z) }
        fn neg_mul_add(self, y: Self, z: Self) -> Self { rounded!("vfnmadd231pd {}, {x}, {y}", x = self, y = y; sum = z) }

        fn neg(self) -> Self { Self(_mm256_xor_pd(self.0, _mm256_set1_pd(-0.0))) }
        fn abs(self) -> Self { Self(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0)) }
        fn max(self, y: Self) -> Self { Self(_mm256_max_pd(self.0, y.0)) }
        fn min(self, y: Self) -> Self { Self(_mm256_min_pd(self.0, y.0)) }
        fn if_negative(self, then: Self, otherwise: Self) -> Self { Self(_mm256_blendv_pd(otherwise.0, then.0, self.0)) }
        fn max_bits(self, y: Self) -> Self {
            Self(_mm256_castsi256_pd(_mm256_max_epu32(_mm256_castpd_si256(self.0), _mm256_castpd_si256(y.0))))
        }
        fn largest_bits(self) -> u64 {
            let [a, b, c, d] = std::mem::transmute::<__m256d, [u64; 4]>(self.0);
            a.max(b).max(c.max(d))
        }
    }
}
