//! Kernels for products of matrices of doubles, which lie by columns.
//!
//! Each element of a product takes its terms in order, so no way of splitting the work changes it.

mod loops;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use loops::{Part, Running, TILE_COLUMNS, TILE_ROWS, Take, Tile};

use crate::env::Env;
use crate::float::Rounding;
use crate::{cpu, mode};

/// Runs the kernel of that name. None is inlined, so the optimiser cannot move a sign through its products.
macro_rules! dispatch {
    ($name:ident($($argument:expr),*)) => {{
        // SAFETY: the CPU supports the level in use.
        match cpu::active() {
            #[cfg(target_arch = "x86_64")]
            cpu::Level::Avx512 => unsafe { x86::avx512::$name($($argument),*) },
            #[cfg(target_arch = "x86_64")]
            cpu::Level::Avx2 => unsafe { x86::avx2::$name($($argument),*) },
            #[cfg(target_arch = "aarch64")]
            cpu::Level::Neon => neon::$name($($argument),*),
            _ => portable::$name($($argument),*),
        }
    }};
}

/// Adds to the tile, rounding upward. For each term, `a` has the factors of the rows and `b` those of the columns.
pub(crate) fn add_tile(_: &Env, tile: &mut Tile, a: &[[f64; TILE_ROWS]], b: &[[f64; TILE_COLUMNS]]) {
    dispatch!(add_tile(tile, a, b))
}

/// Adds `take(a)*b` to `c`, rounding upward. `a` and `c` have that many rows, and nothing is empty.
pub(crate) fn add_columns(_: &Env, rows: usize, c: &mut [f64], take: Take, a: &[f64], b: &[f64]) {
    dispatch!(add_columns(rows, c, take, a, b))
}

/// Adds `sign*a*b` to one column in twice the precision. `a` has a column for each number of `b`.
pub(crate) fn add_compensated(sums: Running, sign: f64, a: Part, b: &[f64]) {
    mode::with(Rounding::Nearest, || dispatch!(add_compensated(sums, sign, a, b)));
}
