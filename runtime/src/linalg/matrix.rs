//! Matrices of doubles.

use std::ops::{Index, IndexMut};

use fortival_factor::Field;

use super::outcome::{Result, filled};

/// By columns. A complex matrix has a row of real parts and then one of imaginary parts for each of its own.
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    store: Vec<f64>,
    /// Where a cache line starts, so that vector code splits its sums in the same way on every run.
    start: usize,
}

impl Matrix {
    #[inline]
    pub fn zeros(rows: usize, columns: usize) -> Result<Self> {
        let mut store = filled(rows * columns + 7, 0.0)?;
        let start = store.as_ptr().align_offset(64).min(7);
        store.truncate(start + rows * columns);
        Ok(Self { rows, columns, store, start })
    }

    #[inline]
    pub fn from_fn(rows: usize, columns: usize, mut at: impl FnMut(usize, usize) -> f64) -> Result<Self> {
        let mut matrix = Self::zeros(rows, columns)?;
        for j in 0..columns {
            matrix.column_mut(j).iter_mut().enumerate().for_each(|(i, x)| *x = at(i, j));
        }
        Ok(matrix)
    }

    pub fn identity(field: Field, n: usize) -> Result<Self> {
        let mut matrix = Self::zeros(field as usize * n, n)?;
        (0..n).for_each(|j| matrix[(field as usize * j, j)] = 1.0);
        Ok(matrix)
    }

    pub fn of_column(numbers: &[f64]) -> Result<Self> {
        Self::from_fn(numbers.len(), 1, |i, _| numbers[i])
    }

    #[inline]
    pub fn all(&self) -> &[f64] {
        &self.store[self.start..]
    }

    #[inline]
    pub fn all_mut(&mut self) -> &mut [f64] {
        &mut self.store[self.start..]
    }

    #[inline]
    pub fn column(&self, j: usize) -> &[f64] {
        &self.store[self.start + j * self.rows..][..self.rows]
    }

    #[inline]
    pub fn column_mut(&mut self, j: usize) -> &mut [f64] {
        &mut self.store[self.start + j * self.rows..][..self.rows]
    }

    pub fn is_finite(&self) -> bool {
        self.all().iter().fold(true, |all, x| all & x.is_finite())
    }

    #[inline]
    pub fn map(&self, each: impl Fn(f64) -> f64) -> Result<Self> {
        let mut matrix = Self::zeros(self.rows, self.columns)?;
        matrix.update(self, |_, x| each(x));
        Ok(matrix)
    }

    pub fn copy(&self) -> Result<Self> {
        self.map(|x| x)
    }

    /// Replaces each element by a function of it and its twin in `other`.
    #[inline]
    pub fn update(&mut self, other: &Self, each: impl Fn(f64, f64) -> f64) {
        self.all_mut().iter_mut().zip(other.all()).for_each(|(x, &y)| *x = each(*x, y));
    }

    pub fn transposed(&self) -> Result<Self> {
        let mut matrix = Self::zeros(self.columns, self.rows)?;
        self.transpose_into(&mut matrix, |i| i);
        Ok(matrix)
    }

    /// Row i becomes column `place(i)`.
    #[inline]
    pub fn transpose_into(&self, to: &mut Self, place: impl Fn(usize) -> usize) {
        const BAND: usize = 32;
        for left in (0..self.columns).step_by(BAND) {
            for i in 0..self.rows {
                let band = to.column_mut(place(i))[left..].iter_mut().take(BAND);
                band.enumerate().for_each(|(j, x)| *x = self[(i, left + j)]);
            }
        }
    }

    /// The real matrix that acts as this complex one does: a + bi becomes [a, -b; b, a].
    pub fn real_form(&self) -> Result<Self> {
        Self::from_fn(self.rows, 2 * self.columns, |i, j| match (i % 2, j % 2) {
            (_, 0) => self[(i, j / 2)],
            (0, _) => -self[(i + 1, j / 2)],
            _ => self[(i - 1, j / 2)],
        })
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.store[self.start + j * self.rows + i]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.store[self.start + j * self.rows + i]
    }
}
