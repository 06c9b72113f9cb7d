//! The kernels as plain loops, which the compiler vectorises for the back end that inlines them.

use crate::opaque::opaque;

pub const TILE_ROWS: usize = 24;
pub const TILE_COLUMNS: usize = 8;
const LANES: usize = 4;

pub type Tile = [[f64; TILE_ROWS]; TILE_COLUMNS];

/// What a product takes of each element of its left factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Take {
    Same,
    Negated,
    Size,
}

/// Columns that start `stride` apart.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub numbers: &'a [f64],
    pub stride: usize,
}

/// Sums `high + low`, in which only `low` is ever rounded. `drift` adds up the size of every `low` so far.
pub struct Running<'a> {
    pub high: &'a mut [f64],
    pub low: &'a mut [f64],
    pub drift: &'a mut [f64],
}

/// `ROWS` by 4 of the tile at a time, which the registers are to hold.
#[inline(always)]
pub fn add_tile<const ROWS: usize>(
    tile: &mut Tile,
    a: &[[f64; TILE_ROWS]],
    b: &[[f64; TILE_COLUMNS]],
    mul_add: impl Fn(f64, f64, f64) -> f64,
) {
    for (left, tile) in tile.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        for part in 0..TILE_ROWS / ROWS {
            let mut sums: [[f64; ROWS]; 4] = std::array::from_fn(|j| tile[j].as_chunks().0[part]);
            for (a, b) in a.iter().zip(b) {
                let (a, b) = (a.as_chunks::<ROWS>().0[part], b.as_chunks::<4>().0[left]);
                for (sums, b) in sums.iter_mut().zip(b) {
                    sums.iter_mut().zip(a).for_each(|(sum, a)| *sum = mul_add(a, b, *sum));
                }
            }
            tile.iter_mut().zip(sums).for_each(|(column, sums)| column.as_chunks_mut().0[part] = sums);
        }
    }
}

#[inline(always)]
pub fn add_columns(
    rows: usize,
    c: &mut [f64],
    take: Take,
    a: &[f64],
    b: &[f64],
    mul_add: impl Fn(f64, f64, f64) -> f64,
) {
    let terms = a.len() / rows;
    let kept = if take == Take::Size { u64::MAX >> 1 } else { u64::MAX };
    for (c, b) in c.chunks_exact_mut(rows).zip(b.chunks_exact(terms)) {
        let (c, c_rest) = c.as_chunks_mut::<LANES>();
        for (l, &b) in b.iter().enumerate() {
            let b = opaque(if take == Take::Negated { -b } else { b });
            let step = |a: f64, c: f64| mul_add(f64::from_bits(a.to_bits() & kept), b, c);
            let (a, a_rest) = a[l * rows..][..rows].as_chunks::<LANES>();
            for (c, a) in c.iter_mut().zip(a) {
                *c = [step(a[0], c[0]), step(a[1], c[1]), step(a[2], c[2]), step(a[3], c[3])];
            }
            c_rest.iter_mut().zip(a_rest).for_each(|(c, &a)| *c = step(a, *c));
        }
    }
}

/// Ogita, Rump and Oishi's Dot2, for rounding to nearest. `fma` rounds once.
#[inline(always)]
pub fn add_compensated(sums: Running, sign: f64, a: Part, b: &[f64], fma: impl Fn(f64, f64, f64) -> f64) {
    let rows = sums.high.len();
    for (l, &b) in b.iter().enumerate().filter(|(_, b)| **b != 0.0) {
        add_scaled(sums.high, sums.low, sums.drift, &a.numbers[l * a.stride..][..rows], sign * b, &fma);
    }
}

#[inline(always)]
fn add_scaled(
    high: &mut [f64],
    low: &mut [f64],
    drift: &mut [f64],
    a: &[f64],
    b: f64,
    fma: impl Fn(f64, f64, f64) -> f64,
) {
    for (((high, low), drift), &a) in high.iter_mut().zip(low).zip(drift).zip(a) {
        let product = a * b;
        let sum = *high + product;
        let added = sum - *high;
        *low += (*high - (sum - added)) + (product - added) + fma(a, b, -product);
        *high = sum;
        *drift += low.abs();
    }
}
