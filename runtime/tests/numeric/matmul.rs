//! MATMUL, against the plain triple loop and exact sums.

use fortival_runtime::arrays::{dot_product, matmul};
use fortival_runtime::{Interval, Kind};

use crate::support::caller::in_mode;
use crate::support::draw::{Draw, cases};
use crate::support::*;

fn product(mode: usize, a: &[Interval], b: &[Interval], shape @ [m, _, n]: [usize; 3]) -> Vec<Interval> {
    let mut product = vec![point(7.0); m * n];
    let ((), signals) = in_mode(mode, || matmul(a, b, shape, &mut product));
    assert!(signals.is_none_or(|signals| signals == QUIET), "{signals:?}");
    product
}

/// The pairs of factors of each element, in element order.
fn terms<T: Copy>(a: &[T], b: &[T], [m, k, n]: [usize; 3]) -> impl Iterator<Item = Vec<(T, T)>> {
    (0..m * n).map(move |at| (0..k).map(|l| (a[l * m + at % m], b[at / m * k + l])).collect())
}

fn triple_loop(terms: &[(Interval, Interval)]) -> Interval {
    terms.iter().fold(Interval::ZERO, |sum, &(x, y)| sum.add(x.mul(y)))
}

fn large_shape(draw: &mut Draw) -> [usize; 3] {
    [draw.0.usize(32..75), draw.0.usize(32..40), draw.0.usize(32..40)]
}

#[test]
fn small_products_have_the_bits_of_the_triple_loop() {
    on_each_backend(|| {
        let mut draw = Draw::new(90);
        for mode in cases(300) {
            let shape @ [m, k, n] =
                [draw.0.usize(..150) >> draw.0.u8(..6), draw.0.usize(..20), draw.0.usize(..4)];
            let (a, b) = (draw.array(m * k), draw.array(k * n));
            for (result, terms) in product(mode, &a, &b, shape).into_iter().zip(terms(&a, &b, shape)) {
                let (row, column): (Vec<_>, Vec<_>) = terms.iter().copied().unzip();
                let expected = if m < 4 { dot_product(&row, &column) } else { triple_loop(&terms) };
                assert!(bits(result) == bits(expected), "{result:?}, not {expected:?}, for {terms:?}");
            }
        }
    });
}

/// Whole numbers of up to 53 bits make every operation round, and have an exact range in i128.
/// Powers of two then move the product to where it underflows or overflows.
#[test]
fn large_products_contain_the_range_and_are_within_one_percent() {
    on_each_backend(|| {
        let mut draw = Draw::new(91);
        for mode in cases(48) {
            let shape @ [m, k, n] = if mode == 0 { [40, 3500, 70] } else { large_shape(&mut draw) };
            let mut matrix = |len: usize| -> Vec<[i128; 2]> {
                let (width, sparse) =
                    (draw.pick(&[0, 0, 1, 3, 1 << 20, 1 << 44, 1 << 47, 1 << 52]), draw.0.u8(..4) == 0);
                let width = if mode == 0 { 1 << 20 } else { width };
                let mut element =
                    |_| match draw.0.i128(-1 << 53..(1 << 53) - width) >> draw.pick(&[0, 0, 0, 9]) {
                        _ if sparse && draw.0.u8(..8) != 0 => [0, 0],
                        lo => [lo, lo + draw.0.i128(0..=width)],
                    };
                (0..len).map(&mut element).collect()
            };
            let (a, b) = (matrix(m * k), matrix(k * n));
            let exponent = if mode == 0 { 0 } else { draw.pick(&[0, 0, 0, -585, 458]) };
            let [x, y] = [&a, &b].map(|matrix| {
                let scaled = |bound: i128| bound as f64 * 2f64.powi(exponent);
                matrix.iter().map(|&[lo, hi]| Interval::new(scaled(lo), scaled(hi))).collect::<Vec<_>>()
            });
            for (result, terms) in product(mode, &x, &y, shape).into_iter().zip(terms(&a, &b, shape)) {
                let (mut lo, mut hi, mut size) = (0, 0, 0.0);
                for (x, y) in terms {
                    let corners = [x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]];
                    let (least, most) =
                        (corners.into_iter().min().unwrap(), corners.into_iter().max().unwrap());
                    (lo, hi, size) = (lo + least, hi + most, size + most.max(-least) as f64);
                }
                let range = Interval::from_i128(lo).ch(Interval::from_i128(hi)).scale((2 * exponent).into());
                assert_contains(result, range, shape);
                let allowed = 1.01 * (hi - lo) as f64 + 4.0 * k as f64 * f64::EPSILON * size;
                assert!(exponent != 0 || result.hi - result.lo <= allowed, "{result:?} for {range:?}");
            }
        }
    });
}

/// One term, or none, has any rounding error, so that no other can make up for a wrong direction.
#[test]
fn a_single_term_is_enclosed_at_any_size() {
    on_each_backend(|| {
        let mut draw = Draw::new(92);
        for mode in cases(60) {
            let shape @ [m, k, n] = large_shape(&mut draw);
            let (mut a, mut b) = (vec![Interval::ZERO; m * k], vec![Interval::ZERO; k * n]);
            let mut any = |points: bool| {
                let (x, tame) = (draw.bounded(), draw.tame());
                let x = draw.pick(&[x, tame, tame]);
                if points { point(x.hi) } else { x }
            };
            a[..m].fill_with(|| any(mode % 3 == 0));
            b.iter_mut().step_by(k).for_each(|y| *y = any(mode % 3 == 1));
            for (at, result) in product(mode, &a, &b, shape).into_iter().enumerate() {
                let (x, y) = (a[at % m], b[at / m * k]);
                assert_contains(result, x.mul(y), (x, y));
            }
        }
    });
}

#[test]
fn exact_products_stay_exact_and_odd_operands_spoil_only_their_own() {
    on_each_backend(|| {
        let mut draw = Draw::new(93);
        for mode in cases(24) {
            let shape @ [m, k, n] = large_shape(&mut draw);
            let [a, b] = [m * k, k * n].map(|len| {
                let mut matrix: Vec<_> = (0..len).map(|_| point(draw.0.i8(-3..4).into())).collect();
                let odd = [
                    (INF, -INF),
                    (-INF, INF),
                    (1.0, INF),
                    (-INF, 0.0),
                    (2.0, 1.0),
                    (f64::NAN, 1.0),
                    (INF, INF),
                ];
                for _ in 0..mode % 3 {
                    let (lo, hi) = draw.pick(&odd);
                    matrix[draw.0.usize(..len)] = Interval { lo, hi };
                }
                matrix
            });
            for (result, terms) in product(mode, &a, &b, shape).into_iter().zip(terms(&a, &b, shape)) {
                assert!(bits(result) == bits(triple_loop(&terms)), "{result:?} for {terms:?}");
            }
        }
    });
}

/// Factors of one sign, with bounds at or near zero, signs that cancel, and products that underflow in either kind.
#[test]
fn large_products_prove_every_sign_that_the_triple_loop_proves() {
    on_each_backend(|| {
        let mut draw = Draw::new(94);
        let mut proved = 0;
        for mode in cases(90) {
            let shape @ [m, k, n] = [32, draw.0.usize(32..36), 32];
            let exponent = draw.pick(&[0, 0, 0, -74, -76, -536, -539]);
            let (near_zero, width) = (draw.pick(&[0.0, 1e-4, 1e-17]), draw.pick(&[0.0, 1e-16, 1e-9, 1e-3]));
            let (zeros, flips) = (draw.pick(&[0, 0, 7]), draw.pick(&[0, 0, 1, 4]));
            let mut matrix = |len: usize, is_wide: bool| -> Vec<Interval> {
                let mut element = |_| {
                    let hi = 1.0 + if mode % 2 == 0 { draw.0.f64() } else { 0.0 };
                    let x = Interval::new(if is_wide { near_zero * hi } else { hi - width * hi }, hi);
                    let x = if draw.0.u8(..8) < zeros { Interval::ZERO } else { x.scale(exponent) };
                    if draw.0.u8(..8) < flips { x.neg() } else { x }
                };
                (0..len).map(&mut element).collect()
            };
            let (mut a, b) = (matrix(m * k, mode % 3 == 0), matrix(k * n, mode % 3 == 1));
            a.iter_mut().step_by(2).for_each(|x| *x = x.neg());
            for (result, terms) in product(mode, &a, &b, shape).into_iter().zip(terms(&a, &b, shape)) {
                let plain = triple_loop(&terms);
                for kind in [Kind::Double, Kind::Single] {
                    let signs = |x: Interval| [x.lo >= 0.0, x.lo > 0.0, x.hi <= 0.0, x.hi < 0.0];
                    let (got, plain) = (result.narrow(kind), plain.narrow(kind));
                    assert!(
                        signs(got).iter().zip(signs(plain)).all(|(&got, plain)| got >= plain),
                        "{got:?} for {plain:?}"
                    );
                    proved += usize::from(signs(plain).contains(&true));
                }
            }
        }
        assert!(proved > 10_000, "{proved}");
    });
}
