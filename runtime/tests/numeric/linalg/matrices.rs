//! Seeded matrices of intervals, as lists of rows, and their members.

use fortival_runtime::Interval;
use fortival_runtime::linalg::{Field, Operand};

use super::oracle::{Exact, table, transposed};
use crate::support::draw::Draw;
use crate::support::exact::exact;
use crate::support::point;

pub type Rows = Vec<Vec<Interval>>;

pub fn real(a: &Rows) -> Operand<'static> {
    Operand::new(Field::Real, a.len(), a[0].len(), transposed(a).concat().into()).unwrap()
}

pub fn complex(re: &Rows, im: &Rows) -> Operand<'static> {
    let parts = transposed(re).concat().into_iter().zip(transposed(im).concat()).flat_map(<[_; 2]>::from);
    Operand::new(Field::Complex, re.len(), re[0].len(), parts.collect()).unwrap()
}

pub fn map<T>(a: &Rows, mut each: impl FnMut(Interval) -> T) -> Vec<Vec<T>> {
    table(a.len(), a[0].len(), |i, j| each(a[i][j]))
}

pub fn mirrored<T: Clone>(a: &[Vec<T>]) -> Vec<Vec<T>> {
    table(a.len(), a.len(), |i, j| a[i.min(j)][i.max(j)].clone())
}

/// How many doubles lie above the lower bound, up to the upper one.
pub fn steps(x: Interval) -> u64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    rank(x.hi).abs_diff(rank(x.lo))
}

impl Draw {
    pub fn uniform(&mut self, rows: usize, columns: usize) -> Rows {
        table(rows, columns, |_, _| point(2.0 * self.0.f64() - 1.0))
    }

    /// Small whole numbers, often zero.
    pub fn whole(&mut self, rows: usize, columns: usize) -> Rows {
        table(rows, columns, |_, _| point(self.pick(&[0, 0, 1, 1, -1, 2, -3, 7]).into()))
    }

    /// The last column is within about `distance` of a combination of the others.
    pub fn ill_conditioned(&mut self, rows: usize, columns: usize, distance: f64) -> Rows {
        let (mut a, weights) = (self.uniform(rows, columns), self.uniform(1, columns).concat());
        for row in &mut a {
            let (last, others) = row.split_last_mut().unwrap();
            *last = point(
                others.iter().zip(&weights).map(|(x, w)| x.lo * w.lo).sum::<f64>() + distance * last.lo,
            );
        }
        a
    }

    /// Of any sort, with elements from the least to the greatest double in some.
    pub fn point_matrix(&mut self, rows: usize, columns: usize) -> Rows {
        let distance = self.pick(&[1e-6, 1e-13, 1e-15, 0.0]);
        match self.0.u8(..8) {
            0 | 1 => self.whole(rows, columns),
            2 | 3 => self.ill_conditioned(rows, columns, distance),
            4 if rows <= 3 => table(rows, columns, |_, _| point(self.number())),
            5 => table(rows, columns, |_, _| point((self.0.f64() - 0.5) * 2f64.powi(self.0.i32(-40..40)))),
            _ => self.uniform(rows, columns),
        }
    }

    /// Most elements grow by about that share.
    pub fn widened(&mut self, a: &Rows, share: f64) -> Rows {
        map(a, |x| {
            let radius = share * x.lo.abs().max(self.pick(&[0.0, 1.0])) * self.pick(&[0.0, 0.3, 1.0, 1.0]);
            Interval::new((x.lo - radius).max(f64::MIN), (x.hi + radius).min(f64::MAX))
        })
    }

    pub fn share(&mut self) -> f64 {
        self.pick(&[0.0, 0.0, 0.0, 2e-16, 1e-12, 1e-6, 1e-2, 0.1, 0.5])
    }

    pub fn matrix(&mut self, rows: usize, columns: usize, share: f64) -> Rows {
        let a = self.point_matrix(rows, columns);
        self.widened(&a, share)
    }

    /// A corner, or at times a member inside.
    pub fn member(&mut self, a: &Rows) -> Exact {
        let inside = self.pick(&[0.0, 0.0, 0.0, 0.25]);
        map(a, |x| {
            let t = exact(self.pick(&[inside, 1.0 - inside]));
            exact(x.lo) * &t + exact(x.hi) * (exact(1.0) - t)
        })
    }
}

/// How many members to try.
pub fn tries(share: f64) -> std::ops::Range<usize> {
    0..if share == 0.0 { 1 } else { 4 }
}
