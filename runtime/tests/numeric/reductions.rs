//! The reductions, against the plain operations and exact rationals.

use fortival_runtime::arrays::{Reduction, dot_product};
use fortival_runtime::{Interval, Kind};

use crate::support::caller::{Descriptor, Section, in_mode};
use crate::support::draw::{Draw, cases};
use crate::support::exact::{Rational, exact, in_kind_4};
use crate::support::*;

unsafe extern "C" {
    fn fortival_reduce(
        which: i32,
        result: &Descriptor,
        array: &Descriptor,
        dim: Option<&i64>,
        mask: Option<&Descriptor>,
    );
}

fn fold(name: &str, first: Interval, rest: impl IntoIterator<Item = Interval>) -> Interval {
    rest.into_iter().fold(first, |a, b| plain(name, &[a, b]).0)
}

/// Sixteen running sums, as the manual says.
fn dealt_sum(terms: &[Interval]) -> Interval {
    let strand = |i| fold("add", Interval::ZERO, terms.iter().copied().skip(i).step_by(16));
    fold("add", Interval::ZERO, (0..16).map(strand))
}

#[track_caller]
fn assert_quietly(mode: usize, reduce: impl FnOnce() -> Interval, expected: Interval) {
    let (result, signals) = in_mode(mode, reduce);
    assert!(bits(result) == bits(expected), "{result:?}, not {expected:?}");
    assert!(signals.is_none_or(|signals| signals == QUIET), "{signals:?}");
}

#[test]
fn reductions_agree_with_the_plain_operations() {
    on_each_backend(|| {
        let mut draw = Draw::new(80);
        for mode in cases(300) {
            let len = 1 + (draw.0.usize(..2500) >> draw.0.u8(..9));
            let (x, y) = (draw.array(len), draw.array(len));
            let products: Vec<_> = x.iter().zip(&y).map(|(&x, &y)| plain("mul", &[x, y]).0).collect();
            assert_quietly(mode, || dot_product(&x, &y), dealt_sum(&products));
            for (reduction, expected) in [
                (Reduction::Sum, dealt_sum(&x)),
                (Reduction::Product, fold("mul", Interval::ONE, x.clone())),
                (Reduction::Maxval, fold("max", x[0], x.clone())),
                (Reduction::Minval, fold("min", x[0], x.clone())),
            ] {
                assert_quietly(mode, || reduction.of(&x, Kind::Double), expected);
                assert_quietly(mode, || reduction.of(&x, Kind::Single), in_kind_4(expected));
            }
        }
    });
}

#[test]
fn norm2_is_close_at_any_scale() {
    let mut draw = Draw::new(81);
    for mode in cases(300) {
        let (len, scale) = (draw.0.usize(1..24), draw.pick(&[1.0, 1e-300, 1e-170, 1e170, 1e300]));
        let x: Vec<_> =
            (0..len).map(|_| draw.tame()).map(|x| Interval::new(x.lo * scale, x.hi * scale)).collect();
        let norm = Reduction::Norm2.of(&x, Kind::Double);
        assert_quietly(mode, || Reduction::Norm2.of(&x, Kind::Double), norm);
        let squares = |size: fn(&Interval) -> f64| x.iter().map(|x| exact(size(x)).pow(2)).sum::<Rational>();
        let (least, most) = (squares(|x| 0f64.clamp(x.lo, x.hi)), squares(|x| x.hi.max(-x.lo)));
        let (lo, hi, slack) = (exact(norm.lo).pow(2), exact(norm.hi).pow(2), exact(1.0 + 1e-13));
        assert!(lo <= least && least <= &lo * &slack && most <= hi && hi <= &most * &slack, "{x:?}");
    }
    let norm = |x: &[Interval]| Reduction::Norm2.of(x, Kind::Double);
    assert_eq!(norm(&[point(3.0), Interval::new(-INF, -4.0)]), Interval::new(5.0, INF));
    assert_eq!(norm(&[point(3.0), Interval::EMPTY]), Interval::EMPTY);
}

#[test]
fn no_elements_give_what_they_give_for_reals() {
    for (kind, huge) in [(Kind::Double, f64::MAX), (Kind::Single, f32::MAX.into())] {
        assert_eq!(
            Reduction::ALL.map(|reduction| reduction.of(&[], kind)),
            [0.0, 1.0, -huge, huge, 0.0].map(point)
        );
    }
}

#[test]
fn dim_and_mask_choose_the_elements() {
    let mut draw = Draw::new(82);
    for _ in cases(300) {
        let extents = [(); 3].map(|()| draw.0.usize(..5));
        let section = Section { first: 4, dimensions: extents.into_iter().zip([-1, 10, 50]).collect() };
        let values: Vec<_> = (0..250).map(|_| point(draw.0.u16(..).into())).collect();
        let mask: Vec<_> = (0..250).map(|_| draw.0.i32(0..2)).collect();
        let dim = draw.0.usize(..3);
        let mut starts = section.clone();
        let (extent, stride) = starts.dimensions.remove(dim);
        let line_sum = |first| {
            let line = Section { first, dimensions: vec![(extent, stride)] }.places();
            point(line.into_iter().map(|at| values[at].lo * f64::from(mask[at])).sum())
        };
        let expected: Vec<_> = starts.places().into_iter().map(line_sum).collect();

        let (rows, columns) = (starts.dimensions[0].0, starts.dimensions[1].0);
        let shape = Section { first: 0, dimensions: vec![(rows, 1), (columns, rows as isize)] };
        let (mut sums, mut total) = (vec![Interval::ONE; rows * columns], Interval::ONE);
        let (array, mask) = (section.of(values.as_ptr()), section.of(mask.as_ptr()));
        unsafe {
            fortival_reduce(0, &shape.of(sums.as_mut_ptr()), &array, Some(&(dim as i64 + 1)), Some(&mask));
            fortival_reduce(0, &Section::scalar(0).of(&raw mut total), &array, None, Some(&mask));
        }
        assert_eq!(sums, expected);
        assert_eq!(total, fold("add", Interval::ZERO, expected));
    }
}
