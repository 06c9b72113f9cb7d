//! Small square matrices, stored row by row. Nothing in floating point is trusted.

use crate::backend::pair::Pair;

/// Inverts in place, by Gauss-Jordan elimination. False if that fails.
pub fn invert(a: &mut [f64], n: usize, pivots: &mut Vec<usize>) -> bool {
    pivots.clear();
    for k in 0..n {
        let pivot = (k..n)
            .reduce(|best, i| if a[i * n + k].abs() > a[best * n + k].abs() { i } else { best })
            .unwrap_or(k);
        pivots.push(pivot);
        (0..n).for_each(|j| a.swap(k * n + j, pivot * n + j));
        let (above, rest) = a.split_at_mut(k * n);
        let (row, below) = rest.split_at_mut(n);
        let factor = 1.0 / std::mem::replace(&mut row[k], 1.0);
        if !factor.is_finite() {
            return false;
        }
        row.iter_mut().for_each(|x| *x *= factor);
        for other in
            above.chunks_exact_mut(n).chain(below.chunks_exact_mut(n)).filter(|other| other[k] != 0.0)
        {
            let factor = std::mem::replace(&mut other[k], 0.0);
            other.iter_mut().zip(&*row).for_each(|(x, y)| *x -= factor * y);
        }
    }
    for (k, &pivot) in pivots.iter().enumerate().rev().filter(|(k, pivot)| k != *pivot) {
        (0..n).for_each(|i| a.swap(i * n + k, i * n + pivot));
    }
    a.iter().all(|x| x.abs() < 1e300)
}

/// The transpose of Q in the QR factorisation of the matrix with these columns, by Householder reflections.
pub fn orthogonal_rows(mut columns: Vec<Vec<f64>>) -> Vec<f64> {
    let n = columns.len();
    let mut rows: Vec<f64> = (0..n * n).map(|at| f64::from(u8::from(at % (n + 1) == 0))).collect();
    for k in 0..n {
        let size = columns[k][k..].iter().fold(0.0, |size, x| x.abs().max(size));
        if columns[k][k + 1..].iter().all(|&x| x == 0.0) {
            continue;
        }
        let mut v: Vec<f64> = columns[k][k..].iter().map(|x| x / size).collect();
        v[0] += dot(&v, &v).sqrt().copysign(v[0]);
        let factor = 2.0 / dot(&v, &v);
        for column in &mut columns[k + 1..] {
            let share = factor * dot(&v, &column[k..]);
            column[k..].iter_mut().zip(&v).for_each(|(x, v)| *x -= share * v);
        }
        for j in 0..n {
            let share = factor * (k..n).map(|i| v[i - k] * rows[i * n + j]).sum::<f64>();
            (k..n).for_each(|i| rows[i * n + j] -= share * v[i - k]);
        }
    }
    rows
}

pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

/// Of a matrix with `n` columns and one with `n` rows, such as a vector.
pub fn product(a: &[Pair], b: &[Pair], n: usize) -> Vec<Pair> {
    let columns = b.len() / n;
    let mut result = vec![Pair::ZERO; a.len() / n * columns];
    for (row, to) in a.chunks_exact(n).zip(result.chunks_exact_mut(columns)) {
        for (&factor, other) in
            row.iter().zip(b.chunks_exact(columns)).filter(|(factor, _)| !factor.is_zero())
        {
            to.iter_mut().zip(other).for_each(|(sum, &x)| *sum += factor * x);
        }
    }
    result
}
