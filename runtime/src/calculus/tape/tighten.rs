//! Shows that a function of one variable is defined up to the edge of its domain, as SQRT(X - X**2) is from 0 on.

use super::evaluate::Flaws;
use super::node::Tape;
use super::slopes::Work;
use crate::backend::pair::Pair;
use crate::env::Env;

impl Tape {
    /// The first result over the bounded `x`, if the function is defined on all of it. A node that is monotone
    /// there takes only the values between those at the ends.
    pub fn tightened(&self, env: &Env, x: Pair, work: &mut Work) -> Option<Pair> {
        let mut at = |end: f64| {
            let flaws = self.evaluate(env, &[Pair::point(end)], &mut work.values).ok()?;
            flaws.is_smooth().then(|| work.values[..self.size()].to_vec())
        };
        let (first, last) = (at(x.lo())?, at(x.hi())?);
        let Work { values, tangents, .. } = work;
        if self.evaluate_to(env, 1, &[x], values).ok()?.has(Flaws::UNDECIDED | Flaws::JUMP) {
            return None;
        }
        tangents.clear();
        tangents.push(Pair::ONE);
        env.take_signals();
        for id in 1..self.size() {
            values[id] = self.value(env, self.nodes[id], values).filter(|_| !env.has_signals())?;
            let slope = self.tangent(id, values, tangents);
            tangents.push(slope);
            if self.degrees[id] > 0 && (slope.lo() >= 0.0 || slope.hi() <= 0.0) {
                values[id] = values[id].meet(first[id].hull(last[id]))?;
            }
        }
        Some(self.result(0, values))
    }
}
