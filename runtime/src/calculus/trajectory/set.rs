//! The set of states, in Lohner's form, which turns with the flow and so is not wrapped anew at each step.

use crate::backend::pair::Pair;
use crate::calculus::matrix::{self, product};

/// Holds each state as `centre` + `shape` `start` + `axes` `errors`, for some points of the two boxes. The matrices
/// hold points. The first box never changes, and the second collects all errors.
pub struct Set {
    pub centre: Vec<Pair>,
    shape: Vec<Pair>,
    start: Vec<Pair>,
    axes: Vec<Pair>,
    errors: Vec<Pair>,
    /// Holds the states and the centre.
    pub hull: Vec<Pair>,
}

pub fn identity(n: usize) -> Vec<Pair> {
    (0..n * n).map(|at| if at % (n + 1) == 0 { Pair::ONE } else { Pair::ZERO }).collect()
}

fn centres(x: &[Pair]) -> Vec<Pair> {
    x.iter().map(|x| Pair::point(x.mid())).collect()
}

fn each(x: &[Pair], y: &[Pair], operation: impl Fn(Pair, Pair) -> Pair) -> Vec<Pair> {
    x.iter().zip(y).map(|(&x, &y)| operation(x, y)).collect()
}

/// A step of the flow: a state x goes to `centre` + `shift` + `slopes` (x - `centre`), and lies in `direct`.
pub struct Map {
    pub shift: Vec<Pair>,
    pub slopes: Vec<Pair>,
    pub direct: Vec<Pair>,
}

impl Set {
    pub fn new(x: &[Pair]) -> Self {
        let (n, centre) = (x.len(), centres(x));
        let start = each(x, &centre, |x, centre| x - centre);
        Self {
            centre,
            shape: identity(n),
            start,
            axes: identity(n),
            errors: vec![Pair::ZERO; n],
            hull: x.to_vec(),
        }
    }

    /// The two matrices after a step.
    fn turned(&self, map: &Map) -> [Vec<Pair>; 2] {
        [&self.shape, &self.axes].map(|matrix| product(&map.slopes, matrix, self.centre.len()))
    }

    fn enclosure(&self, map: &Map, [shape, axes]: &[Vec<Pair>; 2]) -> Vec<Pair> {
        let n = self.centre.len();
        let (first, second) = (product(shape, &self.start, n), product(axes, &self.errors, n));
        let side = |i: usize| (self.centre[i] + (map.shift[i] + first[i] + second[i])).meet(map.direct[i]);
        (0..n).map(|i| side(i).unwrap_or(Pair::WHOLE)).collect()
    }

    /// A box around the states after a step.
    pub fn image(&self, map: &Map) -> Vec<Pair> {
        self.enclosure(map, &self.turned(map))
    }

    pub fn advance(&mut self, map: &Map) {
        let (n, turned) = (self.centre.len(), self.turned(map));
        let (hull, [shape, axes]) = (self.enclosure(map, &turned), turned);
        let centre = centres(&each(&self.centre, &map.shift, |centre, shift| centre + shift));
        // The difference of the centres is exact or nearly so, and keeps the digits that their sum would lose.
        let lost =
            each(&each(&self.centre, &centre, |old, new| old - new), &map.shift, |back, shift| back + shift);
        self.shape = centres(&shape);
        let bent = product(&each(&shape, &self.shape, |x, centre| x - centre), &self.start, n);
        let new_errors = each(&lost, &bent, |x, y| x + y);

        // The first axis follows the longest edge of the errors.
        let mut columns: Vec<(f64, Vec<f64>)> = Vec::with_capacity(n);
        for (j, error) in self.errors.iter().enumerate() {
            let column: Vec<f64> = (0..n).map(|i| axes[i * n + j].mid()).collect();
            columns.push((matrix::dot(&column, &column).sqrt() * error.width(), column));
        }
        columns.sort_by(|x, y| y.0.total_cmp(&x.0));
        let rows = matrix::orthogonal_rows(columns.into_iter().map(|(_, column)| column).collect());
        let (new_axes, inverse) = with_inverse(&rows, n).unwrap_or_else(|| (identity(n), identity(n)));
        let carried = product(&product(&inverse, &axes, n), &self.errors, n);
        self.errors = each(&carried, &product(&inverse, &new_errors, n), |x, y| x + y);

        // Where the flow bends the set much, a plain box can be the smaller one.
        let spans =
            each(&product(&self.shape, &self.start, n), &product(&new_axes, &self.errors, n), |x, y| x + y);
        if spans.iter().zip(&hull).all(|(span, side)| span.width() > 2.0 * side.width()) {
            return *self = Self::new(&hull);
        }
        (self.hull, self.centre, self.axes) = (each(&hull, &centre, Pair::hull), centre, new_axes);
    }
}

/// The transpose Q of a nearly orthogonal matrix R, and an enclosure of Q's inverse. With E = I - RQ of a norm
/// below 1, that inverse is within |E| |R| / (1 - |E|) of R.
fn with_inverse(rows: &[f64], n: usize) -> Option<(Vec<Pair>, Vec<Pair>)> {
    rows.iter().all(|x| x.abs() < 2.0).then_some(())?;
    let rows: Vec<Pair> = rows.iter().map(|&x| Pair::point(x)).collect();
    let transpose: Vec<Pair> = (0..n * n).map(|at| rows[at % n * n + at / n]).collect();
    let norm = |matrix: &[Pair]| {
        matrix.chunks(n).map(|row| row.iter().map(|x| x.abs()).sum::<Pair>().hi()).fold(0.0, f64::max)
    };
    let error = norm(&each(&identity(n), &product(&rows, &transpose, n), |x, y| x - y));
    (error < 0.5).then_some(())?;
    let radius = (Pair::point(error) * Pair::point(norm(&rows))).divided(Pair::ONE - Pair::point(error)).hi();
    Some((transpose, rows.into_iter().map(|x| x.widened(radius)).collect()))
}
