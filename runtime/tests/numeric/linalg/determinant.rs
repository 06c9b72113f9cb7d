//! DET.

use fortival_runtime::linalg::det;

use super::matrices::{complex, real, steps, tries};
use super::oracle::{self, holds, table, whole};
use crate::support::draw::{Draw, cases};
use crate::support::exact::enclose;
use crate::support::point;

#[test]
fn determinants_of_members_are_held() {
    let mut draw = Draw::new(1);
    for case in cases(400) {
        let (n, share, is_complex) = (draw.0.usize(1..6), draw.share(), case % 3 == 0);
        let re = draw.matrix(n, n, share);
        let im = if is_complex { draw.matrix(n, n, share) } else { table(n, n, |_, _| point(0.0)) };
        let found = det(&if is_complex { complex(&re, &im) } else { real(&re) }).unwrap().value;
        for _ in tries(share) {
            let value = oracle::det(&draw.member(&re), &draw.member(&im));
            assert!(found.iter().zip(&value).all(|(&x, value)| holds(x, value)), "{re:?} {im:?}: {found:?}");
        }
    }
}

#[test]
fn determinants_of_small_whole_numbers_are_exact() {
    let mut draw = Draw::new(2);
    for _ in cases(100) {
        let n = draw.0.usize(1..8);
        let a = draw.whole(n, n);
        let [value, _] = oracle::det(&draw.member(&a), &table(n, n, |_, _| whole(0)));
        assert_eq!(det(&real(&a)).unwrap().value, [enclose(&value)], "{a:?}");
    }
}

#[test]
fn determinants_of_ill_conditioned_points_are_narrow() {
    let mut draw = Draw::new(3);
    for _ in cases(30) {
        let (n, distance) = (draw.0.usize(2..8), draw.pick(&[1.0, 1e-8, 1e-13]));
        let a = draw.ill_conditioned(n, n, distance);
        let found = det(&real(&a)).unwrap().value[0];
        assert!(steps(found) <= 20 * n as u64, "{a:?}: {found:?}");
    }
}

/// A product of rectangles would grow by the square root of two at each turn.
#[test]
fn a_long_complex_product_stays_narrow() {
    let diagonal = |x: f64| table(120, 120, |i, j| point(if i == j { x } else { 0.0 }));
    let found = det(&complex(&diagonal(0.7), &diagonal(0.7))).unwrap().value;
    let value = (crate::support::exact::exact(0.7).pow(2) * whole(2)).pow(60);
    assert!(holds(found[0], &value) && holds(found[1], &whole(0)) && steps(found[0]) < 2000, "{found:?}");
}
