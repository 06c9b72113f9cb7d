//! Guesses, from which the proofs start. Each is finite, and nothing else is promised.

use fortival_factor::{Field, Job, Outcome, Triangle};

use super::matrix::Matrix;
use super::numbers::{greatest, two_to};
use super::outcome::{Fault, Result, filled};
use super::threads;
use crate::env::Env;
use crate::float::Rounding;
use crate::mode;

/// The columns in one job. It is fixed, so that the guess is the same for any number of threads.
const BAND: usize = 192;

/// False if it broke down.
fn run(job: Job) -> Result<bool> {
    match mode::with(Rounding::Nearest, || fortival_factor::run(job)) {
        Outcome::OutOfMemory => Err(Fault::Memory),
        outcome => Ok(outcome == Outcome::Done),
    }
}

fn divide(field: Field, a: &Matrix, triangle: Triangle, skipped: usize, columns: &mut [f64]) -> Result {
    run(Job::Divide { field, n: a.columns, a: a.all(), triangle, skipped, columns }).map(drop)
}

/// `a`, with each element moved by up to `size` times the largest. It is the same on every run.
pub fn disturbed(a: &Matrix, size: f64) -> Result<Matrix> {
    let (size, mut state) = (size * greatest(a.all().iter().map(|x| x.abs())), 1u64);
    Matrix::from_fn(a.rows, a.columns, |i, j| {
        // Knuth's linear congruential generator.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        a[(i, j)] + size * (state as i64 as f64 * two_to(-63))
    })
}

/// Tries `a`, and then a neighbour, in case a pivot has cancelled to exactly zero.
fn of_neighbour<T>(a: &Matrix, guess: impl Fn(Matrix) -> Result<Option<T>>) -> Result<Option<T>> {
    if !a.is_finite() {
        return Ok(None);
    }
    guess(a.copy()?)?.map_or_else(|| guess(disturbed(a, 2.0 * f64::EPSILON)?), |found| Ok(Some(found)))
}

/// Overwrites `a` with L and U, and returns the order of the rows of their product.
fn lu(field: Field, a: &mut Matrix) -> Result<Vec<usize>> {
    let n = a.columns;
    let mut order = filled(2 * n, 0)?;
    run(Job::Lu { field, n, a: a.all_mut(), order: &mut order })?;
    order.truncate(n);
    Ok(order)
}

/// An R for which RA is near the identity.
pub fn inverse(env: &Env, a: &Matrix) -> Result<Option<Matrix>> {
    let n = a.rows;
    of_neighbour(a, |mut a| {
        let order = lu(Field::Real, &mut a)?;
        // Solving for the rows of R makes RA - I small. Its columns would do that for AR - I.
        let mut rows = Matrix::identity(Field::Real, n)?;
        threads::share(
            env,
            threads::count(n * n * n),
            rows.all_mut().chunks_mut(BAND * n).enumerate(),
            |_, (k, band)| {
                divide(Field::Real, &a, Triangle::UpperTransposed, k * BAND, band)?;
                divide(Field::Real, &a, Triangle::LowerTransposed, 0, band)
            },
        )?;
        rows.transpose_into(&mut a, |k| order[k]);
        Ok(a.is_finite().then_some(a))
    })
}

/// With the rows of A in that order, `left`'*A*`right` is near diagonal. Only their strict upper triangles count.
pub struct Elimination {
    pub order: Vec<usize>,
    pub left: Matrix,
    pub right: Matrix,
}

pub fn elimination(field: Field, a: &Matrix) -> Result<Option<Elimination>> {
    let (n, parts) = (a.columns, field as usize);
    of_neighbour(a, |mut a| {
        let order = lu(field, &mut a)?;
        // The last pivot cancels from `right`, and may be zero.
        a[(parts * (n - 1), n - 1)] = 2.0 + a[(parts * (n - 1), n - 1)].abs();
        let mut left = Matrix::identity(field, n)?;
        let mut right = Matrix::from_fn(a.rows, n, |i, j| if i / parts == j { a[(i, j)] } else { 0.0 })?;
        divide(field, &a, Triangle::LowerTransposed, 0, left.all_mut())?;
        divide(field, &a, Triangle::Upper, 0, right.all_mut())?;
        Ok((left.is_finite() && right.is_finite()).then_some(Elimination { order, left, right }))
    })
}

/// The inverse of the upper triangle of `a`.
fn inverse_of_upper(a: &Matrix) -> Result<Option<Matrix>> {
    let mut inverse = Matrix::identity(Field::Real, a.rows)?;
    divide(Field::Real, a, Triangle::Upper, 0, inverse.all_mut())?;
    Ok(inverse.is_finite().then_some(inverse))
}

/// An S for which the columns of AS are near orthonormal.
pub fn orthogonaliser(a: &Matrix) -> Result<Option<Matrix>> {
    let (m, n) = (a.rows, a.columns);
    of_neighbour(a, |mut a| {
        run(Job::Qr { rows: m, columns: n, a: a.all_mut() })?;
        inverse_of_upper(&Matrix::from_fn(n, n, |i, j| a[(i, j)])?)
    })
}

/// For a symmetric A, an X for which X'AX is near a diagonal of ones and minus ones.
pub fn congruence(a: &Matrix) -> Result<Option<Matrix>> {
    let mut upper = a.copy()?;
    if a.is_finite() && run(Job::Cholesky { n: a.rows, a: upper.all_mut() })? {
        return inverse_of_upper(&upper);
    }
    let Some((values, vectors)) = eigen(Field::Real, a)? else { return Ok(None) };
    let least = f64::EPSILON * greatest(values.all().iter().map(|x| x.abs())) + f64::MIN_POSITIVE;
    Matrix::from_fn(a.rows, a.rows, |i, j| vectors[(i, j)] / values[(j, 0)].abs().max(least).sqrt()).map(Some)
}

/// A column of eigenvalues, and the eigenvectors, of a real symmetric matrix or any complex one.
pub fn eigen(field: Field, a: &Matrix) -> Result<Option<(Matrix, Matrix)>> {
    if !a.is_finite() {
        return Ok(None);
    }
    let (mut values, mut vectors) = (Matrix::zeros(a.rows, 1)?, Matrix::zeros(a.rows, a.columns)?);
    if !run(Job::Eigen { field, a: a.all(), values: values.all_mut(), vectors: vectors.all_mut() })? {
        return Ok(None);
    }
    if field == Field::Complex {
        // Gershgorin's discs are small only if the eigenvectors are of one size.
        for vector in vectors.all_mut().chunks_mut(a.rows) {
            let size = greatest(vector.iter().map(|x| x.abs()));
            vector.iter_mut().for_each(|x| *x /= size);
        }
    }
    Ok((values.is_finite() && vectors.is_finite()).then_some((values, vectors)))
}
