//! One small, well-conditioned and narrow system, with nothing allocated. The proof is that of `precondition`,
//! with weights of 1. It answers only where the general path could hardly be narrower.

use super::compensated::{allow_for_underflow, least_size, parts};
use super::numbers::{
    around, dot_up, greater, greatest, mag, mid_and_radius, plus, point, simplest, steps, sum_up,
};
use super::product::Take;
use crate::Interval;
use crate::backend::dense::{self, Part, Running};
use crate::env::Env;

pub const LARGEST: usize = 8;

/// Fills `x`, or leaves anything there and gives `None`. The operands are bounded.
pub fn solve(
    env: &Env,
    a: impl Fn(usize, usize) -> Interval,
    b: &[Interval],
    x: &mut [Interval],
) -> Option<()> {
    match b.len() {
        1 => of_order::<1>(env, &a, b, x),
        2 => of_order::<2>(env, &a, b, x),
        3 => of_order::<3>(env, &a, b, x),
        4 => of_order::<4>(env, &a, b, x),
        5 => of_order::<5>(env, &a, b, x),
        6 => of_order::<6>(env, &a, b, x),
        7 => of_order::<7>(env, &a, b, x),
        8 => of_order::<8>(env, &a, b, x),
        _ => None,
    }
}

/// By columns.
type Square<const N: usize> = [[f64; N]; N];

fn of_order<const N: usize>(
    env: &Env,
    a: &impl Fn(usize, usize) -> Interval,
    b: &[Interval],
    found: &mut [Interval],
) -> Option<()> {
    let (mut mid, mut radius, mut side, mut side_radius) = ([[0.0; N]; N], [[0.0; N]; N], [0.0; N], [0.0; N]);
    for j in 0..N {
        (0..N).for_each(|i| (mid[j][i], radius[j][i]) = mid_and_radius(env, a(i, j)));
        (side[j], side_radius[j]) = mid_and_radius(env, b[j]);
    }
    let is_point = radius.as_flattened().iter().chain(&side_radius).all(|&radius| radius == 0.0);
    let r = inverse(mid);
    let add = |c: &mut [f64], take, a: &Square<N>, b: &[f64]| {
        dense::add_columns(env, N, c, take, a.as_flattened(), b)
    };
    let times = |take, b: &[f64; N]| {
        let mut c = [0.0; N];
        add(&mut c, take, &r, b);
        c
    };

    // The sums of the rows of G = |I - RM| + |R| rad(A).
    let (mut above, mut below) = ([[0.0; N]; N], [[0.0; N]; N]);
    (0..N).for_each(|i| (above[i][i], below[i][i]) = (-1.0, 1.0));
    add(above.as_flattened_mut(), Take::Same, &r, mid.as_flattened());
    add(below.as_flattened_mut(), Take::Negated, &r, mid.as_flattened());
    let mut sums: [f64; N] =
        std::array::from_fn(|i| sum_up(env, (0..N).map(|j| greater(above[j][i], below[j][i]))));
    if !is_point {
        add(
            &mut sums,
            Take::Size,
            &r,
            &std::array::from_fn::<_, N, _>(|i| sum_up(env, radius.map(|column| column[i]))),
        );
    }
    // Then |y| is at most twice the greatest |Rr|.
    Some(greatest(sums)).filter(|&ratio| ratio <= 0.5)?;

    let mut x = times(Take::Same, &side);
    for _ in 0..2 {
        let (mut high, mut low, mut drift) = (side, [0.0; N], [0.0; N]);
        let running = Running { high: &mut high, low: &mut low, drift: &mut drift };
        dense::add_compensated(running, -1.0, Part { numbers: mid.as_flattened(), stride: N }, &x);
        allow_for_underflow(env, &mut drift, least_size(mid.as_flattened()), &x);
        let (mut residual, mut reach) = ([0.0; N], [0.0; N]);
        for i in 0..N {
            let (sum, rest) = parts(env, high[i], low[i], drift[i]);
            (residual[i], reach[i]) =
                mid_and_radius(env, plus(env, point(sum), around(env, rest, side_radius[i])));
        }
        if !is_point {
            add(&mut reach, Take::Same, &radius, &x.map(f64::abs));
        }
        let (hi, minus_lo, reach) =
            (times(Take::Same, &residual), times(Take::Negated, &residual), times(Take::Size, &reach));
        let z: [_; N] =
            std::array::from_fn(|i| around(env, Interval { lo: -minus_lo[i], hi: hi[i] }, reach[i]));
        let (size, mut is_narrowest) = (2.0 * greatest(z.map(mag)), true);
        for i in 0..N {
            let tail = dot_up(env, [(sums[i], size)]);
            found[i] = plus(env, point(x[i]), around(env, z[i], tail));
            // The Hansen-Bliek-Rohn bounds gain less than twice the tail.
            is_narrowest &=
                if is_point { steps(found[i]) <= 1 } else { tail < x[i].abs() * (f64::EPSILON / 16.0) };
        }
        if is_narrowest {
            return Some(());
        }
        // The solution may be made of doubles, which only a residual of zero shows.
        x = std::array::from_fn(|i| simplest(found[i]));
    }
    None
}

/// A guess, by Gauss and Jordan's method on columns. For a singular matrix it is not finite.
fn inverse<const N: usize>(mut a: Square<N>) -> Square<N> {
    let mut r = [[0.0; N]; N];
    (0..N).for_each(|i| r[i][i] = 1.0);
    for k in 0..N {
        let best = (k..N).fold(k, |best, j| if a[j][k].abs() > a[best][k].abs() { j } else { best });
        a.swap(k, best);
        r.swap(k, best);
        let reciprocal = 1.0 / a[k][k];
        let (pivot, image) = (a[k].map(|x| x * reciprocal), r[k].map(|x| x * reciprocal));
        for (a, r) in a.iter_mut().zip(&mut r) {
            let multiple = a[k];
            (0..N).for_each(|i| (a[i], r[i]) = (a[i] - multiple * pivot[i], r[i] - multiple * image[i]));
        }
        (a[k], r[k]) = (pivot, image);
    }
    r
}
