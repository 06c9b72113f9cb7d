//! Carries what is asked of the results back to the inputs, as in the method HC4.

use super::functions::{self, NONNEGATIVE};
use super::node::{Op, Tape};
use super::slopes::Work;
use crate::backend::pair::Pair;
use crate::env::Env;
use crate::ops::arithmetic;

/// The points of `within` whose product with a point of `factor` lies in `product`.
#[inline(always)]
fn cofactor(env: &Env, product: Pair, factor: Pair, within: Pair) -> Option<Pair> {
    match (factor.holds_zero(), product.holds_zero()) {
        (false, _) => Some(product.divided(factor)),
        (true, true) => Some(within),
        (true, false) => {
            Pair::of(arithmetic::divix(env, product.interval(), factor.interval(), within.interval()))
        }
    }
}

/// The points of `within` that are in `above`, or whose negatives are in `below`.
fn either_sign(above: Option<Pair>, below: Option<Pair>, within: Pair) -> Option<Pair> {
    match (above.and_then(|x| x.meet(within)), below.and_then(|x| (-x).meet(within))) {
        (Some(x), Some(y)) => Some(x.hull(y)),
        (x, y) => x.or(y),
    }
}

impl Tape {
    /// Cuts the box that was just evaluated down to the points at which each result can lie in what `wanted` gives
    /// for its number. `None` if there is none. This spoils the values for derivatives.
    pub fn narrow(
        &self,
        env: &Env,
        wanted: impl Fn(usize) -> Pair,
        work: &mut Work,
        x: &mut [Pair],
    ) -> Option<()> {
        let (end, Work { values, changed, .. }) = (self.size() - self.spare, work);
        changed.clear();
        changed.resize(end, false);
        let cut = |id: usize, to: Pair, values: &mut [Pair], changed: &mut [bool]| {
            changed[id] |= !values[id].is_within(to);
            values[id] = values[id].meet(to)?;
            Some(())
        };
        for (number, &id) in self.results.iter().enumerate() {
            cut(id as usize, wanted(number), values, changed)?;
        }
        // The evaluation has cut these.
        self.guards
            .iter()
            .for_each(|guard| (changed[guard.a as usize], changed[guard.b as usize]) = (true, true));
        for id in (self.inputs..end).rev() {
            let node = self.nodes[id];
            let (a, b, z) = (node.a as usize, node.b as usize, values[id]);
            if !changed[id] {
                if matches!(node.op, Op::Sqrt | Op::Log) {
                    cut(a, NONNEGATIVE, values, changed)?;
                }
                continue;
            }
            let first = match node.op {
                Op::Add => z - values[b],
                Op::Sub => z + values[b],
                Op::Neg => -z,
                Op::Mul => cofactor(env, z, values[b], values[a])?,
                Op::Div => z * values[b],
                Op::Square => {
                    let root = functions::sqrt(env, z);
                    either_sign(root, root, values[a])?
                }
                Op::Power(n) => {
                    let above = functions::root(env, z, n);
                    either_sign(
                        above,
                        if n % 2 == 0 { above } else { functions::root(env, -z, n) },
                        values[a],
                    )?
                }
                Op::Abs => either_sign(Some(z), Some(z), values[a])?,
                Op::Sqrt => z.square(),
                Op::Exp => functions::log(env, z)?,
                Op::Log => functions::exp(env, z)?,
                _ => continue,
            };
            cut(a, first, values, changed)?;
            let second = match node.op {
                Op::Add => z - values[a],
                Op::Sub => values[a] - z,
                Op::Mul => cofactor(env, z, values[a], values[b])?,
                Op::Div => cofactor(env, values[a], z, values[b])?,
                _ => continue,
            };
            cut(b, second, values, changed)?;
        }
        x.copy_from_slice(&values[..self.inputs]);
        Some(())
    }
}
