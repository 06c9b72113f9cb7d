//! SOLVE, INV and LSTSQ.

use fortival_runtime::Interval;
use fortival_runtime::linalg::{Answer, inv, lstsq, solve};
use num_traits::{Signed, ToPrimitive};

use super::matrices::{Rows, complex, map, real, steps, tries};
use super::oracle::{self, Exact, holds, table, times, transposed};
use crate::support::caller::{MODES, in_mode};
use crate::support::draw::{Draw, cases};
use crate::support::exact::exact;
use crate::support::{QUIET, is_bounded, on_each_backend, point};

/// `None` stands for a member that has no one solution.
#[track_caller]
fn assert_solves(found: &Answer, solution: Option<Exact>, what: impl std::fmt::Debug) {
    assert_eq!(found.shortfall.is_none(), found.value.iter().all(|&x| is_bounded(x)), "{what:?}");
    let Some(solution) = solution else {
        return assert!(found.value.iter().all(|&x| x == Interval::WHOLE), "{what:?}: {found:?}");
    };
    let is_held = found.value.iter().zip(transposed(&solution).concat()).all(|(&x, value)| holds(x, &value));
    assert!(is_held, "{what:?}: {found:?}");
}

#[test]
fn solutions_of_members_are_held() {
    let mut draw = Draw::new(1);
    on_each_backend(|| {
        for case in cases(150) {
            let (n, share, other) = (draw.pick(&[1, 1, 2, 2, 2, 3, 3, 4, 5]), draw.share(), draw.share());
            // Nine right sides are too many for the path of small systems.
            let (a, b) =
                (draw.matrix(n, n, share), draw.matrix(n, if case % 4 == 0 && n < 4 { 9 } else { 1 }, other));
            let (found, flags) = in_mode(case % MODES, || solve(&real(&a), &real(&b)).unwrap());
            assert!(flags.is_none_or(|flags| flags == QUIET));
            for _ in tries(share + other) {
                assert_solves(&found, oracle::solve(&draw.member(&a), &draw.member(&b)), (&a, &b));
            }
        }
    });
}

#[test]
fn points_are_solved_to_the_last_bit() {
    let mut draw = Draw::new(2);
    for _ in cases(40) {
        let (n, distance) = (draw.pick(&[2, 3, 4, 6, 9]), draw.pick(&[1.0, 1e-8, 1e-14, 1e-15]));
        let (a, b) = (draw.ill_conditioned(n, n, distance), draw.uniform(n, 1));
        let found = solve(&real(&a), &real(&b)).unwrap();
        assert_solves(&found, oracle::solve(&draw.member(&a), &draw.member(&b)), (&a, &b));
        assert!(found.value.iter().all(|&x| steps(x) <= 2), "{a:?} {b:?}: {found:?}");
    }
}

/// Large enough for tiles with edges, and for threads.
#[test]
fn large_systems_with_known_solutions_are_exact() {
    let mut draw = Draw::new(3);
    on_each_backend(|| {
        for n in [13, 25, 61, 130] {
            let (a, x) = (draw.whole(n, n), draw.whole(n, 9));
            let b = table(n, 9, |i, j| point((0..n).map(|k| a[i][k].lo * x[k][j].lo).sum()));
            assert_eq!(solve(&real(&a), &real(&b)).unwrap().value, transposed(&x).concat());
        }
    });
}

#[test]
fn scaling_by_powers_of_two_changes_nothing() {
    let mut draw = Draw::new(4);
    for _ in cases(150) {
        let (n, share, distance) = (draw.0.usize(1..11), draw.share(), draw.pick(&[1.0, 1e-12]));
        let a = if draw.0.bool() { draw.whole(n, n) } else { draw.ill_conditioned(n, n, distance) };
        let (a, b) = (draw.widened(&a, share), draw.whole(n, 2));
        let powers = table(2, n, |_, _| 2f64.powi(draw.0.i32(-200..200)));
        let by = |x: Interval, factor: f64| Interval::new(x.lo * factor, x.hi * factor);
        let scaled = table(n, n, |i, j| by(a[i][j], powers[0][i] * powers[1][j]));
        let other = solve(&real(&scaled), &real(&table(n, 2, |i, j| by(b[i][j], powers[0][i])))).unwrap();
        for (at, x) in solve(&real(&a), &real(&b)).unwrap().value.into_iter().enumerate() {
            let y = by(other.value[at], powers[1][at % n]);
            // The range of doubles ends elsewhere for each.
            assert!(x == y || x.hi - x.lo < 1e-200 && y.hi - y.lo < 1e-200, "{a:?} {b:?}: {x:?} {y:?}");
        }
    }
}

#[test]
fn wide_systems_are_no_wider_than_hansen_bliek_rohn() {
    let (mut draw, mut compared) = (Draw::new(5), 0);
    let mid = |a: &Rows| map(a, |x| (exact(x.lo) + exact(x.hi)) / exact(2.0));
    let radius = |a: &Rows| map(a, |x| (exact(x.hi) - exact(x.lo)) / exact(2.0));
    for _ in cases(120) {
        let (n, share) = (draw.0.usize(1..5), draw.pick(&[1e-10, 1e-6, 1e-3, 0.0625, 0.25]));
        let (a, b) = if draw.0.bool() {
            (draw.whole(n, n), draw.whole(n, 1))
        } else {
            (draw.uniform(n, n), draw.uniform(n, 1))
        };
        let (a, b) = (draw.widened(&a, share), draw.widened(&b, share));
        let Some(bounds) = oracle::hansen_bliek_rohn([&mid(&a), &radius(&a)], [&mid(&b), &radius(&b)]) else {
            continue;
        };
        let found = solve(&real(&a), &real(&b)).unwrap();
        let size = bounds.iter().flatten().map(|bound| bound.abs().to_f64().unwrap()).fold(0.0, f64::max);
        for (x, [lo, hi]) in found.value.iter().zip(bounds) {
            let width = (hi - lo).to_f64().unwrap();
            assert!(x.hi - x.lo <= width * (1.0 + 1e-9) + 1e-13 * size, "{a:?} {b:?}: {x:?}, and {width:e}");
        }
        compared += 1;
    }
    assert!(compared > 60);
}

/// Around a diagonal those bounds are the hull, and corners reach it, so that any error in them shows.
#[test]
fn the_corners_of_systems_around_a_diagonal_are_held() {
    let mut draw = Draw::new(6);
    for _ in cases(60) {
        let mut around = |mid: f64, size: f64| {
            let radius = (draw.0.f64() * size * 2f64.powi(40)).round() / 2f64.powi(40);
            Interval::new(mid - radius, mid + radius)
        };
        let size = [1e-9, 1e-4, 0.02, 0.4][(around(0.0, 3.99).hi) as usize];
        let a = table(2, 2, |i, j| around(f64::from(u8::from(i == j)), size));
        let b = table(2, 1, |i, _| around(1.0 - 1.25 * i as f64, size));
        let found = solve(&real(&a), &real(&b)).unwrap();
        for corner in 0..64 {
            let at = |x: Interval, bit: usize| exact(if corner >> bit & 1 == 0 { x.lo } else { x.hi });
            let member = (table(2, 2, |i, j| at(a[i][j], 2 * i + j)), table(2, 1, |i, _| at(b[i][0], 4 + i)));
            assert_solves(&found, oracle::solve(&member.0, &member.1), (&a, &b));
        }
    }
}

/// The same at an order for which |R| rad(A) is not formed, and with a right side wide enough for its effect to show.
#[test]
fn large_narrow_systems_around_a_diagonal_get_their_hull() {
    let mut draw = Draw::new(10);
    for _ in cases(4) {
        let diagonal = table(9, 9, |i, j| if i == j { draw.pick(&[3.0, -5.0, 1.0]) } else { 0.0 });
        let radius = table(9, 9, |_, _| f64::from(draw.0.u8(..)) * 2f64.powi(-32));
        let (side, reach) =
            (table(9, 1, |_, _| f64::from(draw.0.i8(..))), table(9, 1, |_, _| f64::from(draw.0.u8(..))));
        let around = |mid: &[Vec<f64>], radius: &[Vec<f64>]| {
            table(9, mid[0].len(), |i, j| Interval::new(mid[i][j] - radius[i][j], mid[i][j] + radius[i][j]))
        };
        let found = solve(&real(&around(&diagonal, &radius)), &real(&around(&side, &reach))).unwrap();
        let [a, da, b, db] =
            [diagonal, radius, side, reach].map(|a| table(9, a[0].len(), |i, j| exact(a[i][j])));
        for (&x, [lo, hi]) in found.value.iter().zip(oracle::hansen_bliek_rohn([&a, &da], [&b, &db]).unwrap())
        {
            assert!(holds(x, &lo) && holds(x, &hi), "{x:?}");
            assert!(x.hi - x.lo <= (hi - lo).to_f64().unwrap() * (1.0 + 1e-11) + 1e-13, "{x:?}");
        }
    }
}

/// The bounds are one product, with no slack.
#[test]
fn a_right_side_around_zero_is_divided_outward() {
    for a in (3..40).map(|a| vec![vec![point(a.into())]]) {
        let found = solve(&real(&a), &real(&vec![vec![Interval::new(-1.0, 1.0)]])).unwrap();
        assert_solves(&found, Some(vec![vec![exact(a[0][0].lo).recip()]]), &a);
    }
}

#[test]
fn complex_inverses_are_held() {
    let mut draw = Draw::new(7);
    for _ in cases(40) {
        let (n, share) = (draw.0.usize(1..4), draw.share());
        let (re, im) = (draw.matrix(n, n, share), draw.whole(n, n));
        let found = inv(&complex(&re, &im)).unwrap();
        let (x, y) = (draw.member(&re), draw.member(&im));
        let form = table(2 * n, 2 * n, |i, j| match (i % 2, j % 2) {
            (1, 0) => y[i / 2][j / 2].clone(),
            (0, 1) => -&y[i / 2][j / 2],
            _ => x[i / 2][j / 2].clone(),
        });
        let ones = table(2 * n, n, |i, j| oracle::whole((i == 2 * j).into()));
        assert_solves(&found, oracle::solve(&form, &ones), (&re, &im));
    }
}

fn normal_equations(a: &Exact, b: &Exact) -> Option<Exact> {
    oracle::solve(&times(&transposed(a), a), &times(&transposed(a), b))
}

#[test]
fn least_squares_of_members_are_held() {
    let mut draw = Draw::new(8);
    for _ in cases(200) {
        let (n, share, other) = (draw.0.usize(1..4), draw.share(), draw.share());
        let m = n + draw.0.usize(1..3);
        let (a, b) = (draw.matrix(m, n, share), draw.matrix(m, 2, other));
        let found = lstsq(&real(&a), &real(&b)).unwrap();
        for _ in tries(share + other) {
            assert_solves(&found, normal_equations(&draw.member(&a), &draw.member(&b)), (&a, &b));
        }
    }
}

#[test]
fn least_squares_of_points_are_narrow() {
    let mut draw = Draw::new(9);
    for _ in cases(20) {
        let distance = draw.pick(&[1.0, 1e-4, 1e-6]);
        let (a, b) = (draw.ill_conditioned(30, 4, distance), draw.uniform(30, 1));
        let found = lstsq(&real(&a), &real(&b)).unwrap();
        assert_solves(&found, normal_equations(&draw.member(&a), &draw.member(&b)), (&a, &b));
        assert!(found.value.iter().all(|&x| steps(x) <= 4), "{distance:e}: {found:?}");
    }
}
