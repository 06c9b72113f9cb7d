//! Linear algebra on exact rationals. A matrix is a list of rows.

use fortival_runtime::Interval;
use num_traits::{One, Signed, Zero};

use crate::support::INF;
use crate::support::exact::{Rational, exact};

pub type Exact = Vec<Vec<Rational>>;

pub fn table<T>(rows: usize, columns: usize, mut at: impl FnMut(usize, usize) -> T) -> Vec<Vec<T>> {
    (0..rows).map(|i| (0..columns).map(|j| at(i, j)).collect()).collect()
}

pub fn whole(n: i64) -> Rational {
    Rational::from_integer(n.into())
}

pub fn identity(n: usize) -> Exact {
    table(n, n, |i, j| whole((i == j).into()))
}

pub fn transposed<T: Clone>(a: &[Vec<T>]) -> Vec<Vec<T>> {
    table(a[0].len(), a.len(), |i, j| a[j][i].clone())
}

pub fn times(a: &Exact, b: &Exact) -> Exact {
    table(a.len(), b[0].len(), |i, j| a[i].iter().zip(b).map(|(x, row)| x * &row[j]).sum())
}

pub fn holds(x: Interval, value: &Rational) -> bool {
    x.lo <= x.hi && (x.lo == -INF || exact(x.lo) <= *value) && (x.hi == INF || *value <= exact(x.hi))
}

/// `None` if `a` is singular.
pub fn solve(a: &Exact, b: &Exact) -> Option<Exact> {
    let n = a.len();
    let mut rows: Exact = a.iter().zip(b).map(|(a, b)| [a.clone(), b.clone()].concat()).collect();
    for k in 0..n {
        let found = (k..n).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, found);
        let pivot: Vec<_> = rows[k].iter().map(|x| x / &rows[k][k]).collect();
        for row in &mut rows {
            let multiple = row[k].clone();
            row.iter_mut().zip(&pivot).skip(k).for_each(|(x, pivot)| *x -= &multiple * pivot);
        }
        rows[k] = pivot;
    }
    Some(rows.into_iter().map(|row| row[n..].to_vec()).collect())
}

/// The real and imaginary parts of the determinant, by expansion in minors.
pub fn det(re: &Exact, im: &Exact) -> [Rational; 2] {
    let mut minors = vec![[Rational::one(), Rational::zero()]];
    for columns in 1..1usize << re.len() {
        let (i, mut sum) = (columns.count_ones() as usize - 1, [Rational::zero(), Rational::zero()]);
        for j in (0..re.len()).filter(|j| columns >> j & 1 == 1) {
            let ([c, d], sign) =
                (&minors[columns ^ 1 << j], whole(1 - 2 * i64::from((columns >> j >> 1).count_ones() % 2)));
            sum[0] += (&re[i][j] * c - &im[i][j] * d) * &sign;
            sum[1] += (&re[i][j] * d + &im[i][j] * c) * &sign;
        }
        minors.push(sum);
    }
    minors.pop().unwrap()
}

/// How many eigenvalues of a symmetric matrix lie below `t`, and how many above, by Sylvester's law.
pub fn inertia(a: &Exact, t: f64) -> (usize, usize) {
    let n = a.len();
    if t.is_infinite() {
        return if t > 0.0 { (n, 0) } else { (0, n) };
    }
    let mut a = table(n, n, |i, j| if i == j { &a[i][j] - exact(t) } else { a[i][j].clone() });
    let (mut below, mut above) = (0, 0);
    while let Some((i, j)) =
        (0..n * n).map(|at| (at / n, (at / n + at) % n)).find(|&(i, j)| !a[i][j].is_zero())
    {
        // The vector with ones at i and at j, or only at one of them, has a form that is not zero.
        let places = if !a[i][i].is_zero() {
            vec![i]
        } else if !a[j][j].is_zero() {
            vec![j]
        } else {
            vec![i, j]
        };
        let image: Vec<Rational> = a.iter().map(|row| places.iter().map(|&k| &row[k]).sum()).collect();
        let form: Rational = places.iter().map(|&k| &image[k]).sum();
        *(if form.is_positive() { &mut above } else { &mut below }) += 1;
        a = table(n, n, |i, j| &a[i][j] - &image[i] * &image[j] / &form);
    }
    (below, above)
}

/// The bounds of Hansen, Bliek and Rohn for one right side, if the matrix is strongly regular.
pub fn hansen_bliek_rohn(a: [&Exact; 2], b: [&Exact; 2]) -> Option<Vec<[Rational; 2]>> {
    let ([mid, radius], n) = (a, a[0].len());
    let size = |a: &Exact| table(a.len(), a[0].len(), |i, j| a[i][j].abs());
    let inverse = solve(mid, &identity(n))?;
    let (h, centre, spread) =
        (times(&size(&inverse), radius), times(&inverse, b[0]), times(&size(&inverse), b[1]));
    let m = solve(&table(n, n, |i, j| whole((i == j).into()) - &h[i][j]), &identity(n))?;
    m.iter().flatten().all(|x| !x.is_negative()).then_some(())?;
    let far = times(&m, &table(n, 1, |i, _| centre[i][0].abs() + &spread[i][0]));
    let bounds = |i: usize| {
        let (c, m) = (&centre[i][0], &m[i][i]);
        let (lo, hi, shrink) =
            ((c + c.abs()) * m - &far[i][0], (c - c.abs()) * m + &far[i][0], m + m - whole(1));
        [(&lo / &shrink).min(lo), (&hi / &shrink).max(hi)]
    };
    Some((0..n).map(bounds).collect())
}
