//! Proves that there is exactly one root near a box, and encloses it as narrowly as rounding allows.

use super::state::Search;
use crate::backend::pair::Pair;
use crate::calculus::boxes;
use crate::calculus::tape::Tape;

const INFLATIONS: [f64; 6] = [0.1, 0.1, 0.1, 0.5, 2.0, 8.0];
const MOST_REFINEMENTS: usize = 60;

impl Search<'_, '_> {
    /// `None` if there is no proof. Otherwise `x` held at most one root, and the inner `None` says that it held none.
    /// If not, `x` becomes the root's enclosure, and the flag says whether that is certainly in the whole box.
    pub fn prove(&mut self, tape: &Tape, x: &mut [Pair]) -> Option<Option<bool>> {
        let mut root = self.isolate(tape, x)?;
        self.refine(tape, &mut root);
        if !boxes::touches(&root, x) {
            return Some(None);
        }
        let is_inside = root.iter().zip(self.whole).all(|(root, &whole)| root.is_within(whole));
        for ((x, root), &whole) in x.iter_mut().zip(root).zip(self.whole) {
            *x = root.meet(whole)?;
        }
        Some(Some(is_inside))
    }

    /// Inflates `x` until a Newton step maps it strictly into itself. Each trial holds `x`, so the root that is
    /// then unique is the only one that `x` can hold.
    fn isolate(&mut self, tape: &Tape, x: &[Pair]) -> Option<Vec<Pair>> {
        let mut trial = x.to_vec();
        // Rounding can throw the image from side to side, so the later trials leave more room.
        for room in INFLATIONS {
            trial.iter_mut().for_each(|x| *x = x.widened(room * x.width() + 4e-16 * x.mag() + 1e-300));
            (boxes::is_bounded(&trial) && self.linearise(tape, &trial).is_some() && self.precondition())
                .then_some(())?;
            let image = self.newton.image(&self.centre, &trial)?;
            if (0..x.len()).all(|at| image[at].is_inside(trial[at]) && self.centre[at].is_inside(trial[at])) {
                return Some(image);
            }
            trial = image.into_iter().zip(x).map(|(image, &x)| image.hull(x)).collect();
        }
        None
    }

    fn refine(&mut self, tape: &Tape, root: &mut Vec<Pair>) {
        for _ in 0..MOST_REFINEMENTS {
            if let Some(point) = self.exact_root(tape, root) {
                return *root = point;
            }
            let mut next = root.clone();
            let is_ready = self.linearise(tape, root).is_some() && self.precondition();
            if !is_ready || self.newton.narrow(self.problem.env, &self.centre, &mut next).is_none() {
                return;
            }
            let has_shrunk = next.iter().zip(&*root).any(|(next, root)| next.width() < 0.95 * root.width());
            *root = next;
            if !has_shrunk {
                return;
            }
        }
    }

    /// The roundest point of the enclosure, if the function is exactly zero there. Nothing else shows that a root
    /// on the boundary is not just outside it.
    fn exact_root(&mut self, tape: &Tape, root: &[Pair]) -> Option<Vec<Pair>> {
        let choose = |(&x, whole): (&Pair, &Pair)| {
            let boundary = [whole.lo(), whole.hi()].into_iter().find(|&end| x.lo() <= end && end <= x.hi());
            Pair::point(boundary.unwrap_or_else(|| roundest(x)))
        };
        let point: Vec<Pair> = root.iter().zip(self.whole).map(choose).collect();
        self.problem.evaluate(tape, 0, &point).ok()?;
        (0..point.len()).all(|number| self.problem.result(tape, number).is_zero()).then_some(point)
    }
}

/// The point of a bounded interval with the fewest binary digits.
fn roundest(x: Pair) -> f64 {
    if x.holds_zero() {
        return 0.0;
    }
    let (least, most) = (x.mig().to_bits(), x.mag().to_bits());
    let spare = ((least - 1) ^ most).ilog2();
    f64::from_bits(most >> spare << spare).copysign(x.hi())
}
