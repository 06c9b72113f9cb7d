//! Eight lanes, with AVX-512. The optimiser leaves an instruction alone that names its direction.

use std::arch::x86_64::*;

use super::kernels::For;
use super::lanes::{Lanes, methods};
use super::{Block, Kernels, Operation, Strands, TILE_COLUMNS, Tile, instantiate};
use crate::Interval;

instantiate!(Zmm, 2, target_feature(enable = "avx512f,avx512vl"));

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;

#[derive(Clone, Copy)]
struct Zmm(__m512d);

impl Lanes for Zmm {
    const COUNT: usize = 8;

    methods! {
        fn splat(x: f64) -> Self { Self(_mm512_set1_pd(x)) }
        fn load(from: &[f64]) -> Self { Self(_mm512_loadu_pd(from[..8].as_ptr())) }
        fn store(self, to: &mut [f64]) -> () { _mm512_storeu_pd(to[..8].as_mut_ptr(), self.0) }
        fn load_bounds(from: &[Interval]) -> (Self, Self) {
            let from = from[..8].as_ptr().cast::<f64>();
            let (a, b) = (_mm512_loadu_pd(from), _mm512_loadu_pd(from.add(8)));
            let lo = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
            let hi = _mm512_permutex2var_pd(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
            (Self(lo), Self(hi))
        }
        fn store_bounds(lo: Self, hi: Self, to: &mut [Interval]) -> () {
            let to = to[..8].as_mut_ptr().cast::<f64>();
            let (a, b) = (_mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15));
            _mm512_storeu_pd(to, _mm512_permutex2var_pd(lo.0, a, hi.0));
            _mm512_storeu_pd(to.add(8), _mm512_permutex2var_pd(lo.0, b, hi.0));
        }
        fn prefetch(at: *const Interval) -> () {
            _mm_prefetch::<_MM_HINT_T0>(at.cast());
            _mm_prefetch::<_MM_HINT_T0>(at.wrapping_add(4).cast());
        }

        fn add(self, y: Self) -> Self { Self(_mm512_add_round_pd::<UP>(self.0, y.0)) }
        fn sub(self, y: Self) -> Self { Self(_mm512_sub_round_pd::<UP>(self.0, y.0)) }
        fn mul(self, y: Self) -> Self { Self(_mm512_mul_round_pd::<UP>(self.0, y.0)) }
        fn div(self, y: Self) -> Self { Self(_mm512_div_round_pd::<UP>(self.0, y.0)) }
        fn sqrt(self) -> Self { Self(_mm512_sqrt_round_pd::<UP>(self.0)) }
        fn mul_add(self, y: Self, z: Self) -> Self { Self(_mm512_fmadd_round_pd::<UP>(self.0, y.0, z.0)) }
        fn neg_mul_add(self, y: Self, z: Self) -> Self { Self(_mm512_fnmadd_round_pd::<UP>(self.0, y.0, z.0)) }

        fn neg(self) -> Self {
            Self(_mm512_castsi512_pd(_mm512_xor_si512(_mm512_castpd_si512(self.0), _mm512_set1_epi64(i64::MIN))))
        }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn max(self, y: Self) -> Self { Self(_mm512_max_pd(self.0, y.0)) }
        fn min(self, y: Self) -> Self { Self(_mm512_min_pd(self.0, y.0)) }
        fn if_negative(self, then: Self, otherwise: Self) -> Self {
            let negative = _mm512_cmplt_epi64_mask(_mm512_castpd_si512(self.0), _mm512_setzero_si512());
            Self(_mm512_mask_blend_pd(negative, otherwise.0, then.0))
        }
        fn max_bits(self, y: Self) -> Self {
            Self(_mm512_castsi512_pd(_mm512_max_epu32(_mm512_castpd_si512(self.0), _mm512_castpd_si512(y.0))))
        }
        fn largest_bits(self) -> u64 { _mm512_reduce_max_epu64(_mm512_castpd_si512(self.0)) }
    }
}
