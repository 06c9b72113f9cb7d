//! EIGVALS. For guesses X and D at the eigenvectors and eigenvalues, A is similar to D + inv(X) (AX - XD).

use fortival_factor::Field;

use super::ball::{Ball, times_size};
use super::boxes::{self, gap, meet};
use super::compensated::Sum;
use super::discs::{Spectrum, spectrum};
use super::matrix::Matrix;
use super::numbers::{greatest, plus, point};
use super::operand::Operand;
use super::outcome::{Answer, Result, collected, filled, room};
use super::precondition::Preconditioner;
use super::{approximate, blocks};
use crate::complex::sets::hull;
use crate::env::Env;
use crate::float::rank;
use crate::ops::sets::neg;
use crate::{Interval, Rectangle};

/// For each row, the size of a cluster that has enough eigenvectors.
const NARROW: f64 = 1e-12;

/// Two intervals for each eigenvalue, in rising order of the real part's lower bound and then the other's.
pub fn eigvals(a: &Operand) -> Result<Answer> {
    let n = a.order()?;
    if a.has_empty {
        return Answer::empty(2 * n);
    }
    let work = |env: &Env| {
        let mut values = room(n)?;
        blocks::for_each(a, |block| of_block(env, block).map(|found| values.extend(found)))?;
        let key = |z: &Rectangle| [z.re.lo, z.im.lo, z.re.hi, z.im.hi].map(rank);
        values.sort_unstable_by_key(key);
        Ok(Answer::of(collected((0..2 * n).map(|at| [values[at / 2].re, values[at / 2].im][at % 2]))?))
    };
    Env::capture(work).0
}

fn of_block(env: &Env, a: &Operand) -> Result<Vec<Rectangle>> {
    let n = a.rows;
    if n == 1 || !a.is_bounded {
        return filled(n, if n == 1 { a.element(0, 0) } else { Rectangle::WHOLE });
    }
    let (shifts, power) = balance(a)?;
    let at = |i: usize, j: usize| boxes::scaled(env, a.element(i, j), shifts[j] - shifts[i] - power);
    let ball =
        Ball::from_fn(env, 2 * n, n, |i, j| if i % 2 == 0 { at(i / 2, j).re } else { at(i / 2, j).im })?;
    let real_form = ball.real_form()?;
    let mut best = spectrum(env, n, at)?.boxes;
    // A multiple eigenvalue may have too few eigenvectors. A neighbour has enough, and they serve best
    // if it is about as far away as the members of A are.
    let width = ball.radius.as_ref().map_or(0.0, |radius| greatest(radius.all().iter().copied()));
    let further = [width, 8.0 * width].into_iter().filter(|&distance| distance > 4.0 * f64::EPSILON);
    for distance in [0.0, 4.0 * f64::EPSILON, 256.0 * f64::EPSILON].into_iter().chain(further) {
        let neighbour = approximate::disturbed(&ball.mid, distance)?;
        let Some(found) = by_eigenvectors(env, &real_form, &neighbour)? else { continue };
        best = better(best, found.boxes);
        if found.are_apart || best.iter().all(|z| extent(z) < NARROW * n as f64) {
            break;
        }
    }
    if a.field == Field::Real {
        find_real(env, &mut best);
    }
    collected(best.into_iter().map(|z| boxes::scaled(env, z, power)))
}

/// Exponents of a diagonal similarity that evens out rows and columns (Osborne), and that of the largest element then.
fn balance(a: &Operand) -> Result<(Vec<i32>, i32)> {
    let (n, mut shifts) = (a.rows, filled(a.rows, 0)?);
    let exponent = |shifts: &[i32], i: usize, j: usize| Some(a.leading_bit(i, j)? + shifts[j] - shifts[i]);
    for _ in 0..64 {
        let mut has_moved = false;
        for k in 0..n {
            let others = || (0..n).filter(|&other| other != k);
            let row = others().filter_map(|j| exponent(&shifts, k, j)).max().unwrap_or(0);
            let column = others().filter_map(|i| exponent(&shifts, i, k)).max().unwrap_or(0);
            has_moved |= (row - column).abs() >= 2;
            shifts[k] += (row - column) / 2;
        }
        if !has_moved {
            break;
        }
    }
    let power = (0..n * n).filter_map(|at| exponent(&shifts, at % n, at / n)).max().unwrap_or(0);
    Ok((shifts, power))
}

/// `a` is a real form.
fn by_eigenvectors(env: &Env, a: &Ball, neighbour: &Matrix) -> Result<Option<Spectrum>> {
    let n = neighbour.columns;
    let Some((d, x)) = approximate::eigen(Field::Complex, neighbour)? else { return Ok(None) };
    let real_form = x.real_form()?;
    let Some(r) = Preconditioner::new(env, &real_form, 1.0 / 64.0)? else { return Ok(None) };
    let mut residual = Sum::product(env, &a.mid, &x)?;
    residual.subtract_scaled(env, &x, |j| d[(2 * j, 0)]);
    // The odd columns of a real form are i times the even ones.
    let turned = Matrix::from_fn(2 * n, n, |i, j| real_form[(i, 2 * j + 1)])?;
    residual.subtract_scaled(env, &turned, |j| d[(2 * j + 1, 0)]);
    let mut rest = r.times(env, &residual)?;
    if let Some(radius) = &a.radius {
        rest.grow_by(env, &r.size_times(env, &times_size(env, radius, &x)?)?)?;
    }
    rest.grow_by(env, &r.tail(env, &rest)?)?;
    let at = |i: usize, j: usize| {
        let z = rest.element(env, Field::Complex, i, j);
        let part = |x, part| if i == j { plus(env, x, point(d[(2 * i + part, 0)])) } else { x };
        Rectangle { re: part(z.re, 0), im: part(z.im, 1) }
    };
    spectrum(env, n, at).map(Some)
}

fn extent(z: &Rectangle) -> f64 {
    (z.re.hi - z.re.lo) + (z.im.hi - z.im.lo)
}

/// Two matchings cannot be mixed, but every eigenvalue lies in the hull of each.
fn better(first: Vec<Rectangle>, second: Vec<Rectangle>) -> Vec<Rectangle> {
    let total = |boxes: &[Rectangle]| boxes.iter().map(extent).sum::<f64>();
    let (mut kept, other) = if total(&second) < total(&first) { (second, first) } else { (first, second) };
    let all = other.into_iter().fold(Rectangle::EMPTY, hull);
    kept.iter_mut().for_each(|z| *z = meet(*z, all));
    kept
}

/// The conjugate of an eigenvalue of a real matrix is one too. If no other box can hold it, the two are the same.
fn find_real(env: &Env, boxes: &mut [Rectangle]) {
    for i in 0..boxes.len() {
        let mirrored = Rectangle { re: boxes[i].re, im: neg(boxes[i].im) };
        if boxes.iter().enumerate().all(|(j, &other)| j == i || gap(env, mirrored, other) > 0.0) {
            boxes[i].im = Interval::ZERO;
        }
    }
}
