//! The kernels with AVX2 and FMA, and with AVX-512. Both give the same bits.

/// The registers hold `$vectors` by `$columns` of the tile at a time. Three by four would just fit those of AVX2, but
/// the compiler then spills a sum, which halves the speed.
macro_rules! kernels {
    ($name:ident, $features:literal, $vector:ty, $vectors:literal, $columns:literal, $splat:ident, $mul_add:ident) => {
        pub mod $name {
            use std::arch::x86_64::*;
            use std::mem::transmute;

            use crate::backend::dense::loops::{self, Part, Running, TILE_COLUMNS, TILE_ROWS, Take, Tile};

            type Vectors = [$vector; $vectors];
            const ROWS: usize = size_of::<Vectors>() / size_of::<f64>();

            #[inline(never)]
            #[target_feature(enable = $features)]
            pub fn add_tile(tile: &mut Tile, a: &[[f64; TILE_ROWS]], b: &[[f64; TILE_COLUMNS]]) {
                // SAFETY: here and below, both types are the same number of doubles.
                let load = |from: &[f64; TILE_ROWS], part: usize| unsafe {
                    transmute::<[f64; ROWS], Vectors>(from.as_chunks().0[part])
                };
                for part in 0..TILE_ROWS / ROWS {
                    for (left, tile) in tile.as_chunks_mut::<$columns>().0.iter_mut().enumerate() {
                        let mut sums = [[$splat(0.0); $vectors]; $columns];
                        for j in 0..$columns {
                            sums[j] = load(&tile[j], part);
                        }
                        for (a, b) in a.iter().zip(b) {
                            let (a, b) = (load(a, part), &b.as_chunks::<$columns>().0[left]);
                            for j in 0..$columns {
                                for i in 0..$vectors {
                                    sums[j][i] = $mul_add(a[i], $splat(b[j]), sums[j][i]);
                                }
                            }
                        }
                        for j in 0..$columns {
                            // SAFETY: as above.
                            tile[j].as_chunks_mut().0[part] =
                                unsafe { transmute::<Vectors, [f64; ROWS]>(sums[j]) };
                        }
                    }
                }
            }

            #[inline(never)]
            #[target_feature(enable = $features)]
            pub fn add_columns(rows: usize, c: &mut [f64], take: Take, a: &[f64], b: &[f64]) {
                loops::add_columns(rows, c, take, a, b, f64::mul_add);
            }

            #[inline(never)]
            #[target_feature(enable = $features)]
            pub fn add_compensated(sums: Running, sign: f64, a: Part, b: &[f64]) {
                loops::add_compensated(sums, sign, a, b, f64::mul_add);
            }
        }
    };
}

kernels!(avx2, "avx2,fma", __m256d, 2, 4, _mm256_set1_pd, _mm256_fmadd_pd);
kernels!(avx512, "avx512f,avx512vl,avx2,fma", __m512d, 3, 8, _mm512_set1_pd, _mm512_fmadd_pd);
