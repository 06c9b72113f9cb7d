//! The eigenvectors of a symmetric tridiagonal matrix, by QL steps with Wilkinson's shift.
//!
//! faer's own solver calls code that is under the MPL, and programs are to link only what is permissive.

use crate::job::Outcome;

/// The vectors are kept in bands of this many rows, so that a band stays in the cache for many steps.
const ROWS: usize = 16;
const MOST_KEPT: usize = 8192;

/// The steps that one eigenvalue may take. After a fifth of them, an error of the largest one's size will do.
const MOST_STEPS: usize = 60;

/// Mixes a column with the next.
#[derive(Clone, Copy)]
struct Rotation {
    column: usize,
    cosine: f64,
    sine: f64,
}

/// The product of all rotations, of which the last have not yet been applied.
struct Vectors {
    n: usize,
    bands: Vec<[f64; ROWS]>,
    kept: Vec<Rotation>,
}

fn with_room<T>(count: usize) -> Result<Vec<T>, Outcome> {
    let mut list = Vec::new();
    list.try_reserve_exact(count).map_err(|_| Outcome::OutOfMemory)?;
    Ok(list)
}

impl Vectors {
    fn identity(n: usize) -> Result<Self, Outcome> {
        let mut bands = with_room(n * n.div_ceil(ROWS))?;
        bands.resize(n * n.div_ceil(ROWS), [0.0; ROWS]);
        (0..n).for_each(|i| bands[i / ROWS * n + i][i % ROWS] = 1.0);
        Ok(Self { n, bands, kept: with_room(MOST_KEPT.min(n * n))? })
    }

    fn rotate(&mut self, rotation: Rotation) {
        if self.kept.len() == self.kept.capacity() {
            self.catch_up();
        }
        self.kept.push(rotation);
    }

    fn catch_up(&mut self) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx") {
            #[target_feature(enable = "avx")]
            fn with_avx(vectors: &mut Vectors) {
                vectors.apply();
            }
            // SAFETY: the CPU has it.
            return unsafe { with_avx(self) };
        }
        self.apply();
    }

    /// Within a step each rotation shares a column with the next, which stays in registers.
    #[inline(always)]
    fn apply(&mut self) {
        for band in self.bands.chunks_exact_mut(self.n) {
            let (mut held, mut right) = (0, band[0]);
            for &Rotation { column, cosine, sine } in &self.kept {
                if held != column + 1 {
                    band[held] = right;
                    right = band[column + 1];
                }
                let (left, mut done) = (band[column], [0.0; ROWS]);
                for row in 0..ROWS {
                    done[row] = sine * left[row] + cosine * right[row];
                    right[row] = cosine * left[row] - sine * right[row];
                }
                (band[column + 1], held) = (done, column);
            }
            band[held] = right;
        }
        self.kept.clear();
    }
}

/// `values` begins as the diagonal, and ends as the eigenvalues in rising order. `beside` has as many elements:
/// those beside the diagonal, and a zero. There is at least one.
pub fn eigen(values: &mut [f64], beside: &mut [f64], columns: &mut [f64]) -> Result<(), Outcome> {
    let n = values.len();
    let largest = values.iter().chain(&*beside).fold(0.0, |largest, x| x.abs().max(largest));
    let scale = f64::from_bits(largest.clamp(1e-300, 1e300).to_bits() >> 52 << 52);
    values.iter_mut().chain(&mut *beside).for_each(|x| *x /= scale);

    let mut vectors = Vectors::identity(n)?;
    for first in 0..n {
        for steps in 0.. {
            let least = if steps > MOST_STEPS / 5 { f64::EPSILON } else { f64::MIN_POSITIVE };
            let splits = |&i: &usize| {
                beside[i].abs() <= (0.5 * f64::EPSILON * (values[i].abs() + values[i + 1].abs())).max(least)
            };
            let last = (first..n - 1).find(splits).unwrap_or(n - 1);
            beside[last] = 0.0;
            if last == first {
                break;
            }
            if steps == MOST_STEPS {
                return Err(Outcome::BrokeDown);
            }
            step(values, beside, first, last, &mut vectors);
        }
    }
    vectors.catch_up();

    let mut order = with_room(n)?;
    order.extend(values.iter().map(|x| x * scale).zip(0..n));
    order.sort_unstable_by(|x, y| x.0.total_cmp(&y.0));
    for ((value, column), (found, place)) in values.iter_mut().zip(columns.chunks_mut(n)).zip(order) {
        *value = found;
        for (rows, band) in column.chunks_mut(ROWS).zip(vectors.bands.chunks(n)) {
            rows.copy_from_slice(&band[place][..rows.len()]);
        }
    }
    Ok(())
}

fn length(x: f64, y: f64) -> f64 {
    let square = x * x + y * y;
    if (1e-280..1e280).contains(&square) { square.sqrt() } else { x.hypot(y) }
}

/// Chases the bulge that the shift makes from the block's last row up to its first.
fn step(diagonal: &mut [f64], beside: &mut [f64], first: usize, last: usize, vectors: &mut Vectors) {
    let half_gap = 0.5 * (diagonal[first + 1] - diagonal[first]);
    let ratio = beside[first] / (half_gap + length(half_gap, beside[first]).copysign(half_gap));
    let mut pivot = diagonal[last] - (diagonal[first] - beside[first] * ratio);
    let (mut cosine, mut sine, mut moved) = (1.0, 1.0, 0.0);
    for column in (first..last).rev() {
        let (bulge, rest) = (sine * beside[column], cosine * beside[column]);
        let size = length(bulge, pivot);
        beside[column + 1] = if column + 1 == last { 0.0 } else { size };
        if size < f64::MIN_POSITIVE {
            // An underflow has split the block.
            diagonal[column + 1] -= moved;
            return;
        }
        (sine, cosine) = (bulge / size, pivot / size);
        let below = diagonal[column + 1] - moved;
        let turn = (diagonal[column] - below) * sine + 2.0 * cosine * rest;
        moved = sine * turn;
        diagonal[column + 1] = below + moved;
        pivot = cosine * turn - rest;
        vectors.rotate(Rotation { column, cosine, sine });
    }
    diagonal[first] -= moved;
    beside[first] = pivot;
}
