//! A product of large matrices in midpoint and radius: four fused operations for each term.
//!
//! The radius of a term is taken as |ma|*rb + ra*|mb| + ra*rb, and the true one is at least the
//! first two of these. So an element's radius is too large by at most the sum of ra*rb, which by
//! Cauchy's inequality is at most the norm of its row's radii times that of its column's.
//!
//! However small, that excess must not cost a bound the sign that the plain triple loop gives it.

use super::factors::Factors;
use crate::backend::vector::{TILE_COLUMNS, Tile};
use crate::env::Env;
use crate::float::power_of_two_bits;
use crate::{Interval, backend};

/// The share of a radius that may be excess. It keeps the result within 1% of the true width.
const EXCESS: f64 = 1.0 / 128.0;
/// The converted part of A stays in the second-level cache while that of B passes by from the third.
const PANEL_BYTES: usize = 400 << 10;
const SLAB_BYTES: usize = 5 << 20;

/// Stands for an element that would be noticeably too wide, or that has an operand that is not ordinary.
const UNSETTLED: Interval = Interval { lo: f64::NAN, hi: f64::NAN };

/// The least positive REAL(4). A bound below it becomes zero in kind 4.
const LEAST_SINGLE: f64 = f64::from_bits(power_of_two_bits(-149));

/// The Euclidean norms of a row or a column, rounded upward.
#[derive(Clone, Copy, Default)]
struct Norms {
    radii: f64,
    midpoints: f64,
}

impl Norms {
    #[inline]
    fn add_squares(&mut self, mid: f64, radius: f64) {
        self.radii += radius * radius;
        self.midpoints += mid * mid;
    }

    fn roots(self) -> Self {
        Self { radii: self.radii.sqrt(), midpoints: self.midpoints.sqrt() }
    }
}

type Term = [[f64; 3]; TILE_COLUMNS];

/// Stores the product, with NaN for the elements that must be computed from bounds.
pub(super) fn multiply(env: &Env, factors: Factors, product: &mut [Interval]) {
    let Factors { m, k, n, .. } = factors;
    let kernels = backend::active().kernels;
    let rows = kernels.tile_rows;
    let panel_rows = (PANEL_BYTES / (16 * k * rows)).clamp(1, m.div_ceil(rows)) * rows;
    let slab_columns = (SLAB_BYTES / (size_of::<Term>() * k)).max(16) * TILE_COLUMNS;
    let (mut panel, mut slab, mut tile) = (Panel::new(panel_rows, rows, k), Slab::default(), Tile::default());

    for left in (0..n).step_by(slab_columns) {
        slab.convert(env, &factors.b[left * k..n.min(left + slab_columns) * k], k);
        for top in (0..m).step_by(panel_rows) {
            panel.convert(env, factors, top);
            for (across, (b, b_norms)) in
                slab.terms.chunks(k).zip(slab.norms.chunks(TILE_COLUMNS)).enumerate()
            {
                for (down, (a, a_norms)) in panel.strips().enumerate() {
                    kernels.tile(env, a, b, &mut tile);
                    let corner = (left + across * TILE_COLUMNS) * m + top + down * rows;
                    for (j, b_norm) in b_norms.iter().enumerate() {
                        for (i, a_norm) in a_norms.iter().enumerate() {
                            product[corner + j * m + i] = settle(env, &tile, i, j, k, [a_norm, b_norm]);
                        }
                    }
                }
            }
        }
    }
}

#[inline]
fn settle(env: &Env, tile: &Tile, i: usize, j: usize, k: usize, [a, b]: [&Norms; 2]) -> Interval {
    let (mid, minus_mid, radius) = (tile.mid[j][i], tile.minus_mid[j][i], tile.radius[j][i]);
    let (minus_lo, hi) = (env.add_up(minus_mid, radius), env.add_up(mid, radius));
    // An operand that is not ordinary has made the radius NaN or infinite.
    let narrow = a.radii * b.radii <= EXCESS * radius || radius == 0.0;
    if !(narrow && (hi + minus_lo).is_finite()) {
        return UNSETTLED;
    }
    // Rounding is monotone, so the triple loop's bounds lie outside the two sums of the midpoints' products.
    // They also lie outside the true range, which reaches from the exact sum at least as far as -`minus_reach`.
    if (minus_lo > -LEAST_SINGLE) & (minus_mid <= 0.0) | (hi > -LEAST_SINGLE) & (mid <= 0.0) {
        let minus_reach = env.add_up(overestimate(radius, k, a, b), -radius);
        let may_lose_sign = |bound: f64, inner: f64, outer: f64| {
            sign_class(inner.min(env.add_up(outer, minus_reach))) > sign_class(bound)
        };
        if may_lose_sign(-minus_lo, -minus_mid, mid) || may_lose_sign(-hi, -mid, minus_mid) {
            return UNSETTLED;
        }
    }
    Interval::new(-minus_lo, hi)
}

/// How much a lower bound proves: nothing, not negative, positive, or positive in kind 4 too.
#[inline]
fn sign_class(bound: f64) -> u8 {
    u8::from(bound >= 0.0) + u8::from(bound > 0.0) + u8::from(bound >= LEAST_SINGLE)
}

/// By how much a radius of `k` terms can exceed the distance from the exact sum of the midpoints'
/// products to either end of the true range.
#[inline]
fn overestimate(radius: f64, k: usize, a: &Norms, b: &Norms) -> f64 {
    // The corner ma*mb - |ma|*rb - ra*|mb| + ra*rb lies 2*ra*rb inside the term's enclosure.
    let of_formula = 2.0 * a.radii * b.radii;
    // Conversion moves a bound outward by at most 2*EPSILON of the magnitude, and each factor has one.
    let of_conversion = 8.0 * f64::EPSILON * ((a.midpoints + a.radii) * (b.midpoints + b.radii));
    let of_rounding = (2 * k + 4) as f64 * f64::EPSILON * radius + f64::MIN_POSITIVE;
    of_formula + of_conversion + of_rounding
}

/// The midpoint is rounded upward, so the radius that reaches the lower bound reaches the upper too.
/// It is NaN or infinite for an interval that is not ordinary.
#[inline]
fn mid_and_radius(env: &Env, x: Interval) -> (f64, f64) {
    let mid = env.mul_up(0.5, env.add_up(x.lo, x.hi));
    (mid, if x.lo <= x.hi { env.add_up(mid, -x.lo) } else { f64::NAN })
}

/// Some rows of A, in strips as high as a tile.
struct Panel {
    numbers: Vec<f64>,
    /// Of each row.
    norms: Vec<Norms>,
    height: usize,
    strip_rows: usize,
    strip_len: usize,
    /// Where the first cache line starts in `numbers`.
    start: usize,
}

impl Panel {
    fn new(height: usize, strip_rows: usize, k: usize) -> Self {
        let numbers = vec![0.0; 2 * height * k + 8];
        let start = numbers.as_ptr().align_offset(64).min(8);
        Self { numbers, norms: Vec::new(), height, strip_rows, strip_len: 2 * strip_rows * k, start }
    }

    fn convert(&mut self, env: &Env, Factors { a, m, .. }: Factors, top: usize) {
        let (rows, bottom) = (self.strip_rows, m.min(top + self.height));
        self.norms.clear();
        self.norms.resize(bottom - top, Norms::default());
        for (l, column) in a.chunks_exact(m).enumerate() {
            let strips = self.numbers[self.start..].chunks_exact_mut(self.strip_len);
            for ((strip, x), squares) in
                strips.zip(column[top..bottom].chunks(rows)).zip(self.norms.chunks_mut(rows))
            {
                let (mids, radii) = strip[2 * rows * l..][..2 * rows].split_at_mut(rows);
                for (((mid, radius), &x), squares) in mids.iter_mut().zip(radii).zip(x).zip(squares) {
                    (*mid, *radius) = mid_and_radius(env, x);
                    squares.add_squares(*mid, *radius);
                }
            }
        }
        self.norms.iter_mut().for_each(|norm| *norm = norm.roots());
    }

    fn strips(&self) -> impl Iterator<Item = (&[f64], &[Norms])> {
        self.numbers[self.start..].chunks_exact(self.strip_len).zip(self.norms.chunks(self.strip_rows))
    }
}

/// Some columns of B, in strips as wide as a tile.
#[derive(Default)]
struct Slab {
    terms: Vec<Term>,
    /// Of each column.
    norms: Vec<Norms>,
}

impl Slab {
    fn convert(&mut self, env: &Env, b: &[Interval], k: usize) {
        self.terms.resize((b.len() / k).div_ceil(TILE_COLUMNS) * k, Term::default());
        self.norms.clear();
        for (j, column) in b.chunks_exact(k).enumerate() {
            let mut squares = Norms::default();
            for (term, &x) in self.terms[j / TILE_COLUMNS * k..].iter_mut().zip(column) {
                let (mid, radius) = mid_and_radius(env, x);
                term[j % TILE_COLUMNS] = [mid, radius, env.add_up(mid.abs(), radius)];
                squares.add_squares(mid, radius);
            }
            self.norms.push(squares.roots());
        }
    }
}
