//! Upper bounds on products of matrices.
//!
//! Every operation rounds upward, and a sum rises with its terms, so the result is at least the exact one.

use super::matrix::Matrix;
use super::outcome::Result;
use super::threads;
pub(super) use crate::backend::dense::Take;
use crate::backend::dense::{self, TILE_COLUMNS, TILE_ROWS, Tile};
use crate::env::Env;

/// A strip of B of this many terms stays in the first-level cache, and this many rows of A in the second.
const TERMS: usize = 256;
const PANEL_ROWS: usize = 5 * TILE_ROWS;
const SLAB_COLUMNS: usize = 1024;

/// At least `take(a)*b`.
#[inline]
pub fn product_up(env: &Env, take: Take, a: &Matrix, b: &Matrix) -> Result<Matrix> {
    let mut c = Matrix::zeros(a.rows, b.columns)?;
    add_product_up(env, &mut c, take, a, b)?;
    Ok(c)
}

/// Makes `c` at least `c + take(a)*b`. No matrix is empty.
pub fn add_product_up(env: &Env, c: &mut Matrix, take: Take, a: &Matrix, b: &Matrix) -> Result {
    if b.columns < TILE_COLUMNS / 2 || a.rows < TILE_ROWS / 2 {
        dense::add_columns(env, a.rows, c.all_mut(), take, a.all(), b.all());
        return Ok(());
    }
    let threads = threads::count(a.all().len() * b.columns);
    let width = b.columns.div_ceil(threads).next_multiple_of(TILE_COLUMNS).min(SLAB_COLUMNS);
    let slabs = c.all_mut().chunks_mut(width * a.rows).zip(b.all().chunks(width * b.rows));
    threads::share(env, threads, slabs, |env, (c, b)| add_slab(env, c, take, a, b))
}

fn add_slab(env: &Env, c: &mut [f64], take: Take, a: &Matrix, b: &[f64]) -> Result {
    let (m, k, n) = (a.rows, a.columns, c.len() / a.rows);
    let mut panel = Matrix::zeros(m.next_multiple_of(TILE_ROWS).min(PANEL_ROWS), k.min(TERMS))?;
    let mut slab = Matrix::zeros(k.min(TERMS), n.next_multiple_of(TILE_COLUMNS))?;
    let (panel, slab) = (panel.all_mut().as_chunks_mut().0, slab.all_mut().as_chunks_mut::<TILE_COLUMNS>().0);
    for first in (0..k).step_by(TERMS) {
        let terms = TERMS.min(k - first);
        for (j, column) in b.chunks_exact(k).enumerate() {
            let strip = slab[j / TILE_COLUMNS * terms..].iter_mut();
            strip.zip(&column[first..first + terms]).for_each(|(term, &x)| term[j % TILE_COLUMNS] = x);
        }
        for top in (0..m).step_by(PANEL_ROWS) {
            let bottom = m.min(top + PANEL_ROWS);
            for l in 0..terms {
                for (strip, part) in a.column(first + l)[top..bottom].chunks(TILE_ROWS).enumerate() {
                    panel[strip * terms + l] = taken(take, part);
                }
            }
            for (c, b) in c.chunks_mut(TILE_COLUMNS * m).zip(slab.chunks_exact(terms)) {
                for (i, a) in (top..bottom).step_by(TILE_ROWS).zip(panel.chunks_exact(terms)) {
                    add_tile(env, &mut c[i..], m, TILE_ROWS.min(bottom - i), a, b);
                }
            }
        }
    }
    Ok(())
}

#[inline]
fn taken(take: Take, part: &[f64]) -> [f64; TILE_ROWS] {
    let mut numbers = [0.0; TILE_ROWS];
    copy(&mut numbers, part, part.len());
    match take {
        Take::Same => numbers,
        Take::Negated => numbers.map(|x| -x),
        Take::Size => numbers.map(f64::abs),
    }
}

#[inline]
fn add_tile(
    env: &Env,
    c: &mut [f64],
    stride: usize,
    rows: usize,
    a: &[[f64; TILE_ROWS]],
    b: &[[f64; TILE_COLUMNS]],
) {
    let mut tile = Tile::default();
    tile.iter_mut().zip(c.chunks(stride)).for_each(|(to, from)| copy(to, from, rows));
    dense::add_tile(env, &mut tile, a, b);
    c.chunks_mut(stride).zip(&tile).for_each(|(to, from)| copy(to, from, rows));
}

/// A whole column of a tile needs no call.
#[inline(always)]
fn copy(to: &mut [f64], from: &[f64], count: usize) {
    if count == TILE_ROWS {
        to[..TILE_ROWS].copy_from_slice(&from[..TILE_ROWS]);
    } else {
        to.iter_mut().zip(from).take(count).for_each(|(to, from)| *to = *from);
    }
}
