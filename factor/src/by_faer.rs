//! The jobs, done by faer.

use std::cell::Cell;
use std::hint::black_box;

use bytemuck::{cast_slice, cast_slice_mut};
use faer::diag::DiagMut;
use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::cholesky::llt::factor as llt;
use faer::linalg::evd::{self, ComputeEigenvectors, tridiag};
use faer::linalg::householder as reflections;
use faer::linalg::lu::partial_pivoting::factor as plu;
use faer::linalg::matmul::matmul;
use faer::linalg::qr::no_pivoting::factor as householder;
use faer::linalg::triangular_solve as triangular;
use faer::linalg::{temp_mat_scratch, temp_mat_zeroed};
use faer::mat::AsMatMut;
use faer::traits::ComplexField;
use faer::{Accum, Conj, MatMut, MatRef, Par, c64};

use crate::job::{Field, Job, Outcome, Triangle};
use crate::tridiagonal;

type Result<T = ()> = std::result::Result<T, Outcome>;

#[unsafe(no_mangle)]
#[expect(improper_ctypes_definitions, reason = "the other side is this crate too, from the same compiler")]
pub extern "C" fn fortival_factor_run(job: Job) -> Outcome {
    let result = match job {
        Job::Lu { field, n, a, order } => lu(field, n, a, order),
        Job::Divide { field, n, a, triangle, skipped, columns } => {
            divide(field, n, a, triangle, skipped, columns)
        }
        Job::Cholesky { n, a } => cholesky(n, a),
        Job::Qr { rows, columns, a } => qr(rows, columns, a),
        Job::Eigen { field: Field::Real, a, values, vectors } => symmetric_eigen(a, values, vectors),
        Job::Eigen { field: Field::Complex, a, values, vectors } => complex_eigen(a, values, vectors),
    };
    result.err().unwrap_or(Outcome::Done)
}

fn lu(field: Field, n: usize, a: &mut [f64], order: &mut [usize]) -> Result {
    fn factor<T: ComplexField>(n: usize, a: &mut [T], order: &mut [usize]) -> Result {
        let needs = plu::lu_in_place_scratch::<usize, T>(n, n, Par::Seq, Default::default());
        let (forward, back) = order.split_at_mut(n);
        with_stack(needs, n, |stack| {
            plu::lu_in_place(square(a, n), forward, back, Par::Seq, stack, Default::default());
        })
    }
    match field {
        Field::Real => factor(n, a, order),
        Field::Complex => factor::<c64>(n, cast_slice_mut(a), order),
    }
}

fn divide(
    field: Field,
    n: usize,
    a: &[f64],
    triangle: Triangle,
    skipped: usize,
    columns: &mut [f64],
) -> Result {
    fn solve<T: ComplexField>(n: usize, a: &[T], triangle: Triangle, skipped: usize, columns: &mut [T]) {
        let a = MatRef::from_column_major_slice(a, n, n).get(skipped.., skipped..);
        let count = columns.len() / n;
        let x = MatMut::from_column_major_slice_mut(columns, n, count).get_mut(skipped.., ..);
        match triangle {
            Triangle::LowerTransposed => {
                triangular::solve_unit_upper_triangular_in_place(a.transpose(), x, Par::Seq);
            }
            Triangle::Upper => triangular::solve_upper_triangular_in_place(a, x, Par::Seq),
            Triangle::UpperTransposed => {
                triangular::solve_lower_triangular_in_place(a.transpose(), x, Par::Seq);
            }
        }
    }
    check_headroom(n)?;
    match field {
        Field::Real => solve(n, a, triangle, skipped, columns),
        Field::Complex => solve::<c64>(n, cast_slice(a), triangle, skipped, cast_slice_mut(columns)),
    }
    Ok(())
}

fn cholesky(n: usize, a: &mut [f64]) -> Result {
    let needs = llt::cholesky_in_place_scratch::<f64>(n, Par::Seq, Default::default());
    let mut a = square(a, n);
    let outcome = with_stack(needs, n, |stack| {
        llt::cholesky_in_place(a.as_mut(), Default::default(), Par::Seq, stack, Default::default())
    })?;
    (0..n).for_each(|j| (0..j).for_each(|i| a[(i, j)] = a[(j, i)]));
    outcome.map(drop).map_err(|_| Outcome::BrokeDown)
}

fn qr(rows: usize, columns: usize, a: &mut [f64]) -> Result {
    let block = householder::recommended_block_size::<f64>(rows, columns);
    let needs = householder::qr_in_place_scratch::<f64>(rows, columns, block, Par::Seq, Default::default());
    with_stack(needs.and(temp_mat_scratch::<f64>(block, columns)), rows, |stack| {
        let (mut factors, stack) = temp_mat_zeroed::<f64, _, _>(block, columns, stack);
        let (a, factors) = (MatMut::from_column_major_slice_mut(a, rows, columns), factors.as_mat_mut());
        householder::qr_in_place(a, factors, Par::Seq, stack, Default::default());
    })
}

fn symmetric_eigen(a: &[f64], values: &mut [f64], vectors: &mut [f64]) -> Result {
    let n = values.len();
    if n < 2 {
        values.copy_from_slice(a);
        vectors.fill(1.0);
        return Ok(());
    }
    let (block, room) = (householder::recommended_block_size::<f64>(n, n), temp_mat_scratch::<f64>);
    let needs = StackReq::all_of(&[
        room(n, n),
        room(block, n),
        StackReq::new::<f64>(n),
        tridiag::tridiag_in_place_scratch::<f64>(n, Par::Seq, Default::default()),
        reflections::apply_block_householder_sequence_on_the_left_in_place_scratch::<f64>(n - 1, block, n),
    ]);
    with_stack(needs, n, |stack| {
        let (mut reduced, stack) = temp_mat_zeroed::<f64, _, _>(n, n, stack);
        let (mut factors, stack) = temp_mat_zeroed::<f64, _, _>(block, n - 1, stack);
        let (mut reduced, mut factors) = (reduced.as_mat_mut(), factors.as_mat_mut());
        reduced.copy_from_triangular_lower(MatRef::from_column_major_slice(a, n, n));
        tridiag::tridiag_in_place(reduced.as_mut(), factors.as_mut(), Par::Seq, stack, Default::default());

        values.iter_mut().enumerate().for_each(|(i, value)| *value = reduced[(i, i)]);
        let (mut beside, stack) = stack.make_with(n, |i| if i + 1 < n { reduced[(i + 1, i)] } else { 0.0 });
        tridiagonal::eigen(values, &mut beside, vectors)?;
        reflections::apply_block_householder_sequence_on_the_left_in_place_with_conj(
            reduced.as_ref().get(1.., ..n - 1),
            factors.as_ref(),
            Conj::No,
            square(vectors, n).get_mut(1.., ..),
            Par::Seq,
            stack,
        );
        Ok(())
    })?
}

fn complex_eigen(a: &[f64], values: &mut [f64], vectors: &mut [f64]) -> Result {
    let n = values.len() / 2;
    let (left, right) = (ComputeEigenvectors::No, ComputeEigenvectors::Yes);
    let needs = evd::evd_scratch::<c64>(n, left, right, Par::Seq, Default::default());
    let a = MatRef::<c64>::from_column_major_slice(cast_slice(a), n, n);
    let vectors = Some(square(cast_slice_mut(vectors), n));
    let outcome = with_stack(needs, n, |stack| {
        let values = DiagMut::from_slice_mut(cast_slice_mut(values));
        evd::evd_cplx(a, values, None, vectors, Par::Seq, stack, Default::default())
    })?;
    outcome.map_err(|_| Outcome::BrokeDown)
}

fn square<T>(a: &mut [T], n: usize) -> MatMut<'_, T> {
    MatMut::from_column_major_slice_mut(a, n, n)
}

fn with_stack<T>(needs: StackReq, n: usize, work: impl FnOnce(&mut MemStack) -> T) -> Result<T> {
    let mut buffer = MemBuffer::try_new(needs).map_err(|_| Outcome::OutOfMemory)?;
    check_headroom(n)?;
    Ok(work(MemStack::new(&mut buffer)))
}

/// A thread's first large product has faer allocate a buffer of twice the CPU's largest cache, and
/// abort if it cannot. So this sees that there is room, and then has it allocated at once.
fn check_headroom(n: usize) -> Result {
    const SMALL: usize = 16;
    const HEADROOM: usize = 128 << 20;
    thread_local!(static HAS_BUFFER: Cell<bool> = const { Cell::new(false) });
    if n > SMALL && !HAS_BUFFER.get() {
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(HEADROOM).map_err(|_| Outcome::OutOfMemory)?;
        drop(black_box(room));
        let (factor, mut product) = ([0.0; 24 * 24], [0.0; 24 * 24]);
        let factor = MatRef::from_column_major_slice(&factor, 24, 24);
        matmul(square(&mut product, 24), Accum::Replace, factor, factor, 1.0, Par::Seq);
        HAS_BUFFER.set(true);
    }
    Ok(())
}
