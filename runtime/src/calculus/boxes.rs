//! Splitting, comparing and joining boxes.

use crate::backend::pair::Pair;

/// Where a bounded interval is split. Roots and minima lie at round places more often than not.
const SHARE: f64 = 0.4921875 + 1.0 / 3001.0;

/// A point strictly inside, if there is one. Many orders of magnitude are halved in number.
pub fn split_point(x: Pair) -> Option<f64> {
    let (lo, hi) = (x.lo(), x.hi());
    let outward = |near: f64, far: f64| {
        let near = near.max(1.0);
        if far.is_finite() {
            near.sqrt() * far.sqrt()
        } else {
            (near * near.max(4.0 * SHARE + 1.0)).min(f64::MAX)
        }
    };
    let point = match () {
        _ if x.mag() <= 1e6 * x.mig().max(1.0) && x.is_bounded() => lo * (1.0 - SHARE) + hi * SHARE,
        _ if lo < -1.0 && hi > 1.0 => SHARE - 0.5,
        _ if hi > 1.0 => outward(lo, hi),
        _ => -outward(-hi, -lo),
    };
    [point, x.mid(), lo.next_up()].into_iter().find(|&point| lo < point && point < hi)
}

pub fn halves(x: Vec<Pair>, at: usize) -> [Vec<Pair>; 2] {
    let (side, mut parts) = (x[at], [x.clone(), x]);
    let point = split_point(side).unwrap_or(side.mid());
    (parts[0][at], parts[1][at]) = (Pair::new(side.lo(), point), Pair::new(point, side.hi()));
    parts
}

pub fn centre(x: &[Pair], to: &mut Vec<Pair>) {
    to.clear();
    to.extend(x.iter().map(|x| Pair::point(x.mid())));
}

/// With the next double on each side.
pub fn inflated(x: Pair) -> Pair {
    Pair::new(x.lo().next_down(), x.hi().next_up())
}

pub fn is_bounded(x: &[Pair]) -> bool {
    x.iter().all(|x| x.is_bounded())
}

pub fn touches(x: &[Pair], y: &[Pair]) -> bool {
    x.iter().zip(y).all(|(x, &y)| x.meet(y).is_some())
}

/// Tells which sides of a box are still worth work.
pub struct Scale {
    /// For each side: 1, or the width of the whole box if that is less.
    units: Vec<f64>,
    pub tolerance: f64,
}

impl Scale {
    pub fn new(whole: &[Pair], tolerance: f64) -> Self {
        Self { units: whole.iter().map(|x| x.width().clamp(f64::MIN_POSITIVE, 1.0)).collect(), tolerance }
    }

    #[inline]
    pub fn is_open(&self, at: usize, side: Pair) -> bool {
        side.width() > self.tolerance * side.mig().max(self.units[at])
            && side.lo().next_up() < side.hi()
            && side.mig() < f64::MAX
    }

    /// Whether some open side has come down to that share of its width.
    #[inline]
    pub fn has_shrunk(&self, before: &[Pair], after: &[Pair], share: f64) -> bool {
        (0..before.len())
            .any(|at| after[at].width() < share * before[at].width() && self.is_open(at, before[at]))
    }

    /// The open side with the highest score, and among equals the widest for its size.
    #[inline]
    pub fn best_side(&self, x: &[Pair], score: impl Fn(usize) -> f64) -> Option<usize> {
        let breadth = |at: usize| x[at].width().min(f64::MAX) / x[at].mig().max(self.units[at]);
        let ranks =
            (0..x.len()).filter(|&at| self.is_open(at, x[at])).map(|at| (at, (score(at), breadth(at))));
        ranks.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(at, _)| at)
    }

    /// The side that makes up the largest share of the widths of the rows' linear forms.
    pub fn most_telling(&self, x: &[Pair], rows: &[Pair], shares: &mut Vec<f64>) -> Option<usize> {
        shares.clear();
        shares.resize(x.len(), 0.0);
        for row in rows.chunks(x.len().max(1)) {
            let smear = |at: usize| row[at].mag() * x[at].width();
            let inverse = 1.0 / (0..x.len()).map(smear).sum::<f64>();
            if inverse == 0.0 || inverse.is_nan() {
                return self.best_side(x, |_| 0.0);
            }
            if inverse.is_finite() {
                shares.iter_mut().enumerate().for_each(|(at, share)| *share += smear(at) * inverse);
            }
        }
        self.best_side(x, |at| shares[at])
    }
}

/// Replaces boxes that touch by their hull, until none do. Each has a note, and `joint` is that of a hull. They
/// end in rising order of their lower bounds.
pub fn join<T: Copy>(mut boxes: Vec<(Vec<Pair>, T)>, joint: T) -> Vec<(Vec<Pair>, T)> {
    let order = |x: &[Pair], y: &[Pair]| x.iter().map(|x| x.lo()).partial_cmp(y.iter().map(|y| y.lo()));
    loop {
        boxes.sort_by(|x, y| order(&x.0, &y.0).unwrap_or(std::cmp::Ordering::Equal));
        let (count, mut done, mut open): (_, _, Vec<(Vec<Pair>, T)>) = (boxes.len(), Vec::new(), Vec::new());
        for mut next in boxes {
            done.extend(open.extract_if(.., |(x, _)| x.first().is_some_and(|x| x.hi() < next.0[0].lo())));
            while let Some(at) = open.iter().rposition(|(x, _)| touches(x, &next.0)) {
                let (other, _) = open.swap_remove(at);
                next.0.iter_mut().zip(other).for_each(|(x, y)| *x = x.hull(y));
                next.1 = joint;
            }
            open.push(next);
        }
        done.append(&mut open);
        boxes = done;
        if boxes.len() == count {
            boxes.sort_by(|x, y| order(&x.0, &y.0).unwrap_or(std::cmp::Ordering::Equal));
            return boxes;
        }
    }
}
