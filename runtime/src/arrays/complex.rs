//! The array functions of complex intervals, by way of those of real ones. None signals.

use std::slice;

use super::matmul::matmul as real_matmul;
use super::reduce::{Reduction, dot_product as real_dot_product};
use crate::complex::fast;
use crate::complex::sets::{conjg, intersection};
use crate::ops::sets::neg;
use crate::{Interval, Kind, Rectangle};

/// The real and imaginary part of each element in turn.
fn parts(z: &[Rectangle]) -> &[Interval] {
    // SAFETY: a rectangle is two intervals.
    unsafe { slice::from_raw_parts(z.as_ptr().cast(), 2 * z.len()) }
}

/// The parts of i times each element.
fn turned(z: &[Rectangle]) -> impl Iterator<Item = Interval> {
    z.iter().flat_map(|z| [neg(z.im), z.re])
}

/// The result in that kind. `None` for a reduction that COMPLEX does not have.
pub fn reduce(reduction: Reduction, z: &[Rectangle], kind: Kind) -> Option<Rectangle> {
    let sum = |part: fn(&Rectangle) -> Interval| reduction.of(&Vec::from_iter(z.iter().map(part)), kind);
    match reduction {
        Reduction::Sum => Some(Rectangle::new(sum(|z| z.re), sum(|z| z.im))),
        Reduction::Product => Some(product(z).narrow(kind)),
        Reduction::Maxval | Reduction::Minval | Reduction::Norm2 => None,
    }
}

/// In pairs, so that a factor's rectangle is turned and wrapped log n times, and not n times.
fn product(z: &[Rectangle]) -> Rectangle {
    match z {
        [] => Rectangle::ONE,
        [only] => only.canonical(),
        _ => {
            let (first, second) = z.split_at(z.len() / 2);
            fast::mul(product(first), product(second))
        }
    }
}

/// The sum of conj(x)*y. As real vectors, that is x.y + i (ix).y.
pub fn dot_product(x: &[Rectangle], y: &[Rectangle]) -> Rectangle {
    despite_overflow(plain_dot_product(x, y), || [x, y].map(<[_]>::to_vec))
}

/// Terms may overflow where their sum does not. With both factors this much smaller, none does.
const SHRINK: i64 = 544;

/// Narrows a dot product of the two factors, if it is unbounded.
fn despite_overflow(sum: Rectangle, factors: impl FnOnce() -> [Vec<Rectangle>; 2]) -> Rectangle {
    if sum.is_bounded() || sum.is_empty() {
        return sum;
    }
    let scaled = |z: Rectangle, n: i64| Rectangle::new(z.re.scale(n), z.im.scale(n));
    let [x, y] = factors().map(|factor| Vec::from_iter(factor.into_iter().map(|z| scaled(z, -SHRINK))));
    intersection(sum, scaled(plain_dot_product(&x, &y), 2 * SHRINK))
}

fn plain_dot_product(x: &[Rectangle], y: &[Rectangle]) -> Rectangle {
    Rectangle::new(
        real_dot_product(parts(x), parts(y)),
        real_dot_product(&Vec::from_iter(turned(x)), parts(y)),
    )
}

/// As the real MATMUL. B and the product are real matrices with twice the rows as they stand, and A is
/// one once each column is followed by i times itself.
pub fn matmul(a: &[Rectangle], b: &[Rectangle], [m, k, n]: [usize; 3], product: &mut [Rectangle]) {
    let mut doubled = Vec::with_capacity(4 * a.len());
    for column in a.chunks_exact(m.max(1)) {
        doubled.extend_from_slice(parts(column));
        doubled.extend(turned(column));
    }
    // SAFETY: a rectangle is two intervals.
    let reals = unsafe { slice::from_raw_parts_mut(product.as_mut_ptr().cast(), 2 * product.len()) };
    real_matmul(&doubled, parts(b), [2 * m, 2 * k, n], reals);
    for (at, element) in product.iter_mut().enumerate() {
        let row = || a[at % m..].iter().step_by(m).map(|&z| conjg(z.canonical())).collect();
        *element = despite_overflow(*element, || [row(), b[at / m * k..][..k].to_vec()]);
    }
}
