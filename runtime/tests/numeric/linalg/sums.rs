//! EXACT_SUM and EXACT_DOT.

use fortival_runtime::Interval;
use fortival_runtime::linalg::{exact_dot, exact_dot_of_points, exact_sum};

use crate::support::caller::{MODES, in_mode};
use crate::support::draw::{Draw, cases};
use crate::support::exact::{Rational, enclose, exact};
use crate::support::{INF, bits, point};

fn range(x: &[Interval], y: &[Interval]) -> Interval {
    let corners = |(x, y): (&Interval, &Interval)| {
        [(x.lo, y.lo), (x.lo, y.hi), (x.hi, y.lo), (x.hi, y.hi)].map(|(a, b)| exact(a) * exact(b)).into_iter()
    };
    let lo: Rational = x.iter().zip(y).filter_map(|pair| corners(pair).min()).sum();
    let hi: Rational = x.iter().zip(y).filter_map(|pair| corners(pair).max()).sum();
    Interval::new(enclose(&lo).lo, enclose(&hi).hi)
}

#[test]
fn sums_are_the_narrowest_in_every_mode() {
    let mut draw = Draw::new(1);
    for case in cases(300) {
        let (n, is_point) = (draw.0.usize(..5), case % 3 == 0);
        let mut terms =
            || (0..n).map(|_| if is_point { point(draw.number()) } else { draw.bounded() }).collect();
        let (mut x, mut y): (Vec<_>, Vec<_>) = (terms(), terms());
        // All but the last term cancel.
        for k in 0..n.saturating_sub(1) * (case % 2) {
            x.push(Interval::new(-x[k].hi, -x[k].lo));
            y.push(y[k]);
        }
        let lower = |x: &[Interval]| x.iter().map(|x| x.lo).collect::<Vec<_>>();
        let (dot, sum) = in_mode(case % MODES, || (exact_dot(&x, &y).unwrap(), exact_sum(&x))).0;
        assert_eq!(bits(dot), bits(range(&x, &y)), "{x:?} {y:?}");
        assert_eq!(bits(sum), bits(range(&x, &vec![Interval::ONE; x.len()])), "{x:?}");
        assert!(!is_point || exact_dot_of_points(&lower(&x), &lower(&y)) == Ok(dot));
    }
}

#[test]
fn carries_survive_millions_of_the_largest_terms() {
    let (n, x) = (5 << 20, 2f64.powi(13).next_down());
    let expected = enclose(&(exact(x) * exact(-x) * exact(n as f64)));
    assert_eq!(exact_dot_of_points(&vec![x; n], &vec![-x; n]), Ok(expected));
    let wide = exact_dot(&vec![Interval::new(0.0, x); n], &vec![point(-x); n]);
    assert_eq!(wide, Ok(Interval::new(expected.lo, 0.0)));
}

#[test]
fn long_sums_cancel_exactly() {
    let mut draw = Draw::new(2);
    for _ in cases(20) {
        let mut terms: Vec<_> = (0..300).map(|_| (point(draw.number()), point(draw.number()))).collect();
        terms.extend(terms.clone().into_iter().map(|(x, y)| (y, point(-x.lo))));
        let (x, y) = ([draw.bounded(), point(draw.number())], [draw.bounded(), point(draw.number())]);
        terms.extend(x.into_iter().zip(y));
        draw.0.shuffle(&mut terms);
        let (all_x, all_y): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        assert_eq!(exact_dot(&all_x, &all_y), Ok(range(&x, &y)));
    }
}

#[test]
fn special_terms_mean_their_sets() {
    let above = Interval::new(1.0, INF);
    assert_eq!(exact_dot(&[above, above], &[point(0.0), point(-2.0)]), Ok(Interval::new(-INF, -2.0)));
    assert_eq!(exact_sum(&[Interval::WHOLE, Interval::EMPTY]), Interval::EMPTY);
    assert_eq!(exact_dot_of_points(&[INF, f64::MAX], &[1.0, -1.0]), Ok(Interval::new(0.0, INF)));
    assert_eq!(exact_dot_of_points(&[f64::NAN], &[1.0]), Ok(Interval::WHOLE));
}
