//! What a search for roots keeps from box to box.

use crate::backend::pair::Pair;
use crate::calculus::boxes::{self, Scale};
use crate::calculus::newton::{MOST_UNKNOWNS, Newton};
use crate::calculus::problem::Problem;
use crate::calculus::tape::Tape;

pub struct Search<'p, 'a> {
    pub problem: &'p mut Problem<'a>,
    pub whole: &'p [Pair],
    pub scale: Scale,
    pub newton: Newton,
    /// These three are the mean-value form of the last box. The first is empty if there are too many unknowns.
    pub jacobian: Vec<Pair>,
    pub centre: Vec<Pair>,
    pub residual: Vec<Pair>,
    pub before: Vec<Pair>,
    pub sums: Vec<Pair>,
    pub shares: Vec<f64>,
}

impl<'p, 'a> Search<'p, 'a> {
    pub fn new(problem: &'p mut Problem<'a>, whole: &'p [Pair]) -> Self {
        let (n, scale) = (whole.len(), Scale::new(whole, problem.tolerance()));
        let jacobian = vec![Pair::ZERO; if n <= MOST_UNKNOWNS { n * n } else { 0 }];
        let ([centre, residual, before, sums], shares) = Default::default();
        Self {
            problem,
            whole,
            scale,
            newton: Newton::default(),
            jacobian,
            centre,
            residual,
            before,
            sums,
            shares,
        }
    }

    /// Finds the mean-value form on `x`, if there is one.
    pub fn linearise(&mut self, tape: &Tape, x: &[Pair]) -> Option<()> {
        (!self.jacobian.is_empty() && self.problem.evaluate(tape, 1, x).ok()?.is_lipschitz()).then_some(())?;
        self.problem.jacobian(tape, &mut self.jacobian);
        if let Some([_, slope]) = self.problem.taylor_form(tape, x) {
            self.jacobian[0] = self.jacobian[0].meet(slope)?;
        }
        boxes::centre(x, &mut self.centre);
        self.problem.evaluate(tape, 0, &self.centre).ok()?;
        self.residual.clear();
        self.residual.extend((0..x.len()).map(|number| self.problem.result(tape, number)));
        Some(())
    }

    pub fn precondition(&mut self) -> bool {
        self.newton.prepare(&self.jacobian, &self.residual, &mut self.problem.budget.work)
    }
}
