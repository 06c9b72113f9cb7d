//! DET. Triangular factors with ones on their diagonals leave it as it is, and bring the matrix near diagonal.

use fortival_factor::Field;

use super::approximate;
use super::balance::{Balance, Start};
use super::ball::Ball;
use super::boxes::{self, around, gap, meet, modulus};
use super::compensated::sandwich;
use super::factors::{product, unscaled_product};
use super::matrix::Matrix;
use super::numbers::{dot_up, lowest_bit, norm_up, scaled};
use super::operand::Operand;
use super::outcome::{Answer, Result, UNBOUNDED, collected};
use crate::complex::arithmetic::{div, mul};
use crate::env::Env;
use crate::ops::arithmetic::sub;
use crate::ops::sets::neg;
use crate::{Interval, Rectangle};

/// The largest order that also gets elimination on intervals, which has no fast kernel.
const ELIMINATED: usize = 100;

pub fn det(a: &Operand) -> Result<Answer> {
    let (n, parts) = (a.order()?, a.field as usize);
    if a.has_empty {
        return Answer::empty(parts);
    }
    if !a.is_bounded {
        return Answer::unproved(parts, UNBOUNDED);
    }
    let z = if n == 0 { Rectangle::ONE } else { Env::capture(|env| enclose(env, a)).0? };
    Ok(Answer::of(collected([z.re, z.im].into_iter().take(parts))?))
}

fn enclose(env: &Env, a: &Operand) -> Result<Rectangle> {
    let (n, field) = (a.rows, a.field);
    let Some(Balance { rows, columns }) = Balance::of(a, Start::AsGiven)? else { return Ok(Rectangle::ZERO) };
    let power = -rows.iter().chain(&columns).sum::<i32>();
    let at = |i, j| scaled(env, a.at(i, j), rows[i / field as usize] + columns[j]);
    let (mut b, mut found) = (Ball::from_fn(env, a.height(), n, at)?, Rectangle::WHOLE);
    // A second reduction gains as a second preconditioner does, but not against the width of A.
    let reductions = if a.is_point { 2 } else { 1 };
    for done in 0..=reductions {
        let (estimate, is_sharp) = by_diagonal(env, field, &b, power)?;
        found = meet(found, estimate);
        if is_sharp {
            break;
        }
        if n <= ELIMINATED && (!a.is_point || done == reductions) {
            found = meet(found, by_elimination(env, field, &b, power)?);
        }
        if done < reductions {
            let Some(reduced) = reduced(env, field, &b)? else { break };
            b = reduced;
        }
    }
    Ok(if a.is_point { on_lattice(env, a, found) } else { found })
}

/// Holds a matrix with the determinant of each member of `b`.
fn reduced(env: &Env, field: Field, b: &Ball) -> Result<Option<Ball>> {
    let (n, parts) = (b.mid.columns, field as usize);
    let Some(guess) = approximate::elimination(field, &b.mid)? else { return Ok(None) };
    let Some(sign) = sign(collected(guess.order.iter().copied())?) else { return Ok(None) };
    let unit = |upper: &Matrix, i: usize, j: usize, part: usize| {
        if i < j { upper[(parts * i + part, j)] } else { f64::from(u8::from(i == j && part == 0)) }
    };
    // The sign of the first column undoes that of the order.
    let right = |i: usize, j| unit(&guess.right, i / parts, j, i % parts) * if j == 0 { sign } else { 1.0 };
    let mut left = Matrix::zeros(parts * n, n)?;
    for (k, &j) in guess.order.iter().enumerate() {
        (0..parts * n).for_each(|i| left[(i, j)] = unit(&guess.left, k, i / parts, i % parts));
    }
    let right = Matrix::from_fn(parts * n, n, right)?;
    match field {
        Field::Real => sandwich(env, &left, b, &right),
        Field::Complex => sandwich(env, &left.real_form()?, &b.real_form()?, &right),
    }
    .map(Some)
}

/// That of a permutation, or `None` if it is none.
fn sign(mut order: Vec<usize>) -> Option<f64> {
    let mut sign = 1.0;
    for i in 0..order.len() {
        while order[i] != i {
            let j = order[i];
            order.get(j).filter(|&&next| next != j)?;
            order.swap(i, j);
            sign = -sign;
        }
    }
    Some(sign)
}

/// The product of the diagonal, and whether the rest of the matrix is lost in its rounding.
///
/// Let d(i) >= |b(i,i)|, E = |b(i,j)|/sqrt(d(i) d(j)) off the diagonal, and s >= its Frobenius norm. Every other
/// term of the determinant is a set of disjoint cycles. Together they are at most the product of d times
/// exp(t) - 1, where t is the sum of trace(E**k)/k <= s**k/k from k = 2. For s <= 1/2 that is under 2 s**2.
/// For a larger s, there is Hadamard's bound.
fn by_diagonal(env: &Env, field: Field, b: &Ball, power: i32) -> Result<(Rectangle, bool)> {
    let (n, at) = (b.mid.columns, |i, j| b.element(env, field, i, j));
    let d = collected((0..n).map(|i| modulus(env, at(i, i)).max(f64::MIN_POSITIVE)))?;
    let off_diagonal = (0..n).flat_map(|j| (0..n).filter(move |&i| i != j).map(move |i| (i, j)));
    let quotients =
        |(i, j): (usize, usize)| [d[i], d[j]].map(|d| env.div_up(modulus(env, at(i, j)), d)).into();
    let squared = dot_up(env, off_diagonal.map(quotients));
    if squared <= 0.25 {
        let (rest, rest_power) = unscaled_product(env, d.iter().chain(&[squared, 2.0]).map(|&d| up_to(d)));
        let (diagonal, own) = unscaled_product(env, (0..n).map(|i| at(i, i)));
        // They are added before the scaling, so that a determinant that overflows keeps its sign.
        let top = own.max(rest_power);
        let rest = boxes::scaled(env, rest, rest_power - top).re.hi;
        let sum = widened(env, field, boxes::scaled(env, diagonal, own - top), rest);
        return Ok((boxes::scaled(env, sum, top + power), squared <= f64::EPSILON));
    }
    let bound = product(env, power, hadamard(env, 0..n, at)?);
    Ok((widened(env, field, Rectangle::ZERO, bound.re.hi), false))
}

/// A real determinant stays real.
fn widened(env: &Env, field: Field, z: Rectangle, radius: f64) -> Rectangle {
    let z = around(env, z, radius);
    if field == Field::Real { z.re.into() } else { z }
}

/// From zero up to a size, which may have overflowed.
fn up_to(size: f64) -> Rectangle {
    Interval { lo: 0.0, hi: if size.is_nan() { f64::INFINITY } else { size } }.into()
}

/// Factors whose product bounds the size of the determinant of those rows and columns.
fn hadamard(
    env: &Env,
    places: std::ops::Range<usize>,
    at: impl Fn(usize, usize) -> Rectangle,
) -> Result<Vec<Rectangle>> {
    let mut sizes = collected(places.clone().map(|_| 0.0))?;
    collected(places.clone().map(|i| {
        sizes.iter_mut().zip(places.clone()).for_each(|(size, j)| *size = modulus(env, at(i, j)));
        up_to(norm_up(env, &sizes))
    }))
}

/// Gauss's method for as long as there is a pivot without zero, which suits a wide or singular matrix.
fn by_elimination(env: &Env, field: Field, b: &Ball, power: i32) -> Result<Rectangle> {
    let n = b.mid.columns;
    let mut rows = collected((0..n * n).map(|at| b.element(env, field, at / n, at % n)))?;
    let less = |z: Rectangle, w: Rectangle| Rectangle { re: sub(env, z.re, w.re), im: sub(env, z.im, w.im) };
    let mut factors = collected((0..n).map(|_| Rectangle::ONE))?;
    for k in 0..n {
        let at = |i: usize, j: usize| rows[i * n + j];
        if n - k <= 2 {
            // Each element occurs once, so this is the exact range.
            let cross = || less(mul(env, at(k, k), at(k + 1, k + 1)), mul(env, at(k, k + 1), at(k + 1, k)));
            factors[k] = if n == 1 { at(0, 0) } else { cross() };
            break;
        }
        let places = (k..n).flat_map(|i| (k..n).map(move |j| (i, j)));
        let sizes = places.map(|(i, j)| (gap(env, at(i, j), Rectangle::ZERO), i, j));
        let Some((_, row, column)) = sizes.filter(|x| x.0 > 0.0).max_by(|x, y| x.0.total_cmp(&y.0)) else {
            let rest = hadamard(env, k..n, at)?;
            let pivots = factors[..k].iter().map(|&z| up_to(modulus(env, z)));
            return Ok(widened(env, field, Rectangle::ZERO, product(env, power, pivots.chain(rest)).re.hi));
        };
        (0..n).for_each(|j| rows.swap(k * n + j, row * n + j));
        (0..n).for_each(|i| rows.swap(i * n + k, i * n + column));
        let pivot = rows[k * n + k];
        let is_odd = (row == k) != (column == k);
        factors[k] = if is_odd { Rectangle { re: neg(pivot.re), im: neg(pivot.im) } } else { pivot };
        for i in k + 1..n {
            let multiple = div(env, rows[i * n + k], pivot);
            (k + 1..n)
                .for_each(|j| rows[i * n + j] = less(rows[i * n + j], mul(env, multiple, rows[k * n + j])));
        }
    }
    Ok(product(env, power, factors))
}

/// The determinant of points is a multiple of the product of the last bits of their columns. So that of
/// small whole numbers is exact.
fn on_lattice(env: &Env, a: &Operand, z: Rectangle) -> Rectangle {
    let unit = (0..a.columns).filter_map(|j| lowest_bit(a.column(j).iter().map(|x| x.lo))).sum::<i32>();
    let whole = |x: Interval| Interval { lo: x.lo.ceil(), hi: x.hi.floor() };
    let units = boxes::scaled(env, z, -unit);
    meet(z, boxes::scaled(env, Rectangle { re: whole(units.re), im: whole(units.im) }, unit))
}
