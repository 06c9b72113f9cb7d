//! The kernels with fused operations, which give the bits of AVX2.

use super::loops::{self, Part, Running, TILE_COLUMNS, TILE_ROWS, Take, Tile};

#[inline(never)]
pub fn add_tile(tile: &mut Tile, a: &[[f64; TILE_ROWS]], b: &[[f64; TILE_COLUMNS]]) {
    loops::add_tile::<8>(tile, a, b, f64::mul_add);
}

#[inline(never)]
pub fn add_columns(rows: usize, c: &mut [f64], take: Take, a: &[f64], b: &[f64]) {
    loops::add_columns(rows, c, take, a, b, f64::mul_add);
}

#[inline(never)]
pub fn add_compensated(sums: Running, sign: f64, a: Part, b: &[f64]) {
    loops::add_compensated(sums, sign, a, b, f64::mul_add);
}
