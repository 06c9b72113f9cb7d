//! EIGVALSH, IS_POSITIVE_DEFINITE and EIGVALS.

use fortival_runtime::Interval;
use fortival_runtime::linalg::{eigvals, eigvalsh, is_positive_definite};

use super::matrices::{Rows, complex, map, mirrored, real, steps, tries};
use super::oracle::{inertia, table};
use crate::support::draw::{Draw, cases};
use crate::support::exact::exact;
use crate::support::{holds, point};

#[test]
fn the_kth_eigenvalue_of_members_is_held() {
    let mut draw = Draw::new(1);
    for _ in cases(150) {
        let (n, share) = (draw.0.usize(1..5), draw.share());
        let a = mirrored(&draw.matrix(n, n, share));
        let found = eigvalsh(&real(&a)).unwrap().value;
        for _ in tries(share) {
            let member = mirrored(&draw.member(&a));
            for (k, x) in found.iter().enumerate() {
                assert!(
                    inertia(&member, x.lo).0 <= k && inertia(&member, x.hi).1 < n - k,
                    "{a:?}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn eigenvalues_that_lie_apart_are_found_to_the_last_bit() {
    let found = eigvalsh(&real(&mirrored(&Draw::new(2).uniform(40, 40)))).unwrap().value;
    assert!(found.iter().all(|&x| steps(x) <= 2), "{found:?}");
}

/// Hadamard's matrix of order 16, over 4, is orthogonal.
#[test]
fn clusters_of_symmetric_matrices_are_narrow() {
    let mut draw = Draw::new(3);
    let sign = |i: usize, j: usize| 0.25 - 0.5 * f64::from((i & j).count_ones() % 2);
    for _ in cases(20) {
        let mut values: Vec<_> =
            (0..16).map(|_| draw.pick(&[-3.0, 0.0, 1.0, 1.0 + 2f64.powi(-42), 5.0])).collect();
        let a = table(16, 16, |i, j| point((0..16).map(|k| sign(i, k) * values[k] * sign(j, k)).sum()));
        values.sort_by(f64::total_cmp);
        let found = eigvalsh(&real(&a)).unwrap().value;
        assert!(found.iter().zip(&values).all(|(&x, &t)| holds(x, t) && x.hi - x.lo < 1e-13), "{found:?}");
    }
}

#[test]
fn positive_definiteness_agrees_with_every_corner() {
    let (mut draw, mut counts) = (Draw::new(4), [0; 2]);
    for _ in cases(200) {
        let (n, share, distance) =
            (draw.0.usize(1..5), draw.share(), draw.pick(&[1.0, 1.0, 1e-4, 1e-8, 0.0]));
        let (b, powers) =
            (draw.ill_conditioned(n + 2, n, distance), table(1, n, |_, _| draw.0.i32(-30..30)).concat());
        let gram = table(n, n, |i, j| point(b.iter().map(|row| row[i].lo * row[j].lo).sum()));
        let gram = mirrored(&draw.widened(&gram, share));
        let scaled = |x: f64, i: usize, j: usize| x * 2f64.powi(powers[i] + powers[j]);
        let a = table(n, n, |i, j| Interval::new(scaled(gram[i][j].lo, i, j), scaled(gram[i][j].hi, i, j)));
        let corner =
            |signs: usize| table(n, n, |i, j| exact([a[i][j].lo, a[i][j].hi][(signs >> i ^ signs >> j) & 1]));
        let expected = (0..1 << (n - 1)).all(|signs| inertia(&corner(signs), 0.0).1 == n);
        let found = is_positive_definite(&real(&a)).unwrap();
        // Only a singular corner is left undecided.
        assert!(found.value == expected && (found.shortfall.is_none() || !expected), "{a:?}: {found:?}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn a_large_wide_matrix_is_positive_definite_up_to_its_least_eigenvalue() {
    // The least eigenvalue of a member is 1 - 15 times the radius.
    let with =
        |radius: f64| table(16, 16, |i, j| if i == j { point(1.0) } else { Interval::new(-radius, radius) });
    assert!(is_positive_definite(&real(&with(0.0666))).unwrap().value);
    assert!(!is_positive_definite(&real(&with(0.0667))).unwrap().value);
}

/// Whether each value has a rectangle of its own, by augmenting paths.
fn can_match(found: &[Interval], values: &[[f64; 2]]) -> bool {
    fn place(k: usize, fits: &[Vec<bool>], owners: &mut [Option<usize>], is_seen: &mut [bool]) -> bool {
        (0..owners.len()).any(|i| {
            let is_free = fits[k][i]
                && !std::mem::replace(&mut is_seen[i], true)
                && owners[i].is_none_or(|other| place(other, fits, owners, is_seen));
            owners[i] = if is_free { Some(k) } else { owners[i] };
            is_free
        })
    }
    let n = values.len();
    let fits = table(n, n, |k, i| holds(found[2 * i], values[k][0]) && holds(found[2 * i + 1], values[k][1]));
    let mut owners = vec![None; n];
    (0..n).all(|k| place(k, &fits, &mut owners, &mut vec![false; n]))
}

/// Small whole numbers with known eigenvalues, and the order of the longest Jordan block.
fn disguised(draw: &mut Draw, n: usize, is_complex: bool) -> ([Rows; 2], Vec<[f64; 2]>, usize) {
    let (mut parts, mut values) =
        ([table(n, n, |_, _| 0.0), table(n, n, |_, _| 0.0)], Vec::<[f64; 2]>::new());
    let (mut run, mut longest) = (1, 1);
    while values.len() < n {
        let (k, x, y) = (values.len(), f64::from(draw.0.i8(-4..5)), f64::from(draw.0.i8(-2..3)));
        let continues = k > 0 && draw.0.u8(..3) == 0 && (is_complex || values[k - 1][1] == 0.0);
        run = if continues { run + 1 } else { 1 };
        longest = longest.max(run);
        if !is_complex && !continues && k + 1 < n && draw.0.bool() {
            (parts[0][k][k], parts[0][k][k + 1], parts[0][k + 1][k], parts[0][k + 1][k + 1]) = (x, y, -y, x);
            values.extend([[x, y], [x, -y]]);
            continue;
        }
        values.push(if continues { values[k - 1] } else { [x, if is_complex { y } else { 0.0 }] });
        (parts[0][k][k], parts[1][k][k]) = values[k].into();
        if continues {
            parts[0][k - 1][k] = 1.0;
        }
    }
    for _ in 0..2 * n {
        let (i, j, sign) = (draw.0.usize(..n), draw.0.usize(..n), draw.pick(&[1.0, -1.0]));
        for a in parts.iter_mut().filter(|_| i != j) {
            (0..n).for_each(|k| a[i][k] += sign * a[j][k]);
            a.iter_mut().for_each(|row| row[j] -= sign * row[i]);
        }
    }
    let powers = table(1, n, |_, _| draw.0.i32(-100..100)).concat();
    (parts.map(|a| table(n, n, |i, j| point(a[i][j] * 2f64.powi(powers[i] - powers[j])))), values, longest)
}

#[test]
fn known_eigenvalues_are_matched() {
    let mut draw = Draw::new(5);
    for case in cases(300) {
        let (n, share, is_complex) = (draw.0.usize(1..8), draw.share(), case % 2 == 0);
        let (parts, values, longest) = disguised(&mut draw, n, is_complex);
        // The known member is a corner.
        let [re, im] = parts.map(|a| {
            map(&a, |x| {
                let other = x.lo * (1.0 + share * draw.pick(&[-1.0, 0.0, 1.0]));
                Interval::new(x.lo.min(other), x.lo.max(other))
            })
        });
        let found = eigvals(&if is_complex { complex(&re, &im) } else { real(&re) }).unwrap();
        assert!(found.shortfall.is_none() && can_match(&found.value, &values), "{re:?} {im:?}: {found:?}");
        let limit = 100.0 * 1e-13f64.powf(1.0 / longest as f64);
        assert!(
            share > 0.0 || found.value.iter().all(|x| x.hi - x.lo < limit),
            "{values:?} {longest}: {found:?}"
        );
    }
}

/// The roots of a real matrix that are no doubles, against the signs of its characteristic polynomial.
#[test]
fn simple_real_eigenvalues_are_proved_real_and_narrow() {
    let mut draw = Draw::new(6);
    for _ in cases(30) {
        let n = draw.0.usize(2..6);
        let a = draw.uniform(n, n);
        let (found, member) = (eigvals(&real(&a)).unwrap().value, draw.member(&a));
        let is_positive = |t: f64| {
            let shifted = table(n, n, |i, j| &member[i][j] - exact(if i == j { t } else { 0.0 }));
            super::oracle::det(&shifted, &table(n, n, |_, _| exact(0.0)))[0] > exact(0.0)
        };
        for z in found.chunks(2) {
            assert!(steps(z[0]) <= 4 && steps(z[1]) <= 4, "{a:?}: {found:?}");
            assert!(z[1] != point(0.0) || is_positive(z[0].lo) != is_positive(z[0].hi), "{a:?}: {found:?}");
        }
    }
}
