//! Turns some nodes of a tape into inputs.

use super::node::{Id, Op, Tape};
use crate::backend::pair::Pair;

/// A narrower constant, for its size, is only a rounded number.
const WIDE: f64 = 1e-13;

impl Tape {
    /// For a tape as it was recorded, without guards: the same with its `most` widest constants as further inputs,
    /// and a result of zero for each. Also gives those constants.
    pub fn with_parameters(&self, most: usize) -> (Self, Vec<Pair>) {
        let breadth =
            |&id: &Id| self.constant_at(id).filter(|x| x.is_bounded()).map_or(0.0, |x| x.width() / x.mag());
        let mut wide: Vec<Id> = (0..self.nodes.len() as Id).filter(|id| breadth(id) > WIDE).collect();
        wide.sort_by(|a, b| breadth(b).total_cmp(&breadth(a)));
        wide.truncate(most);

        let mut new = self.with_inputs_for(&wide);
        let zero = new.number(0.0);
        new.results.extend(wide.iter().map(|_| zero));
        (new, wide.into_iter().filter_map(|id| self.constant_at(id)).collect())
    }

    /// The function's own nodes, with further inputs in the place of the `chosen` ones. It has no guards, so it is
    /// right only where those are decided.
    pub fn with_inputs_for(&self, chosen: &[Id]) -> Self {
        let mut new = Self { is_doubtful: self.is_doubtful, ..Self::with_inputs(self.inputs + chosen.len()) };
        let mut ids: Vec<Id> = (0..self.inputs as Id).collect();
        for (id, node) in (0..).zip(&self.nodes[..self.size()]).skip(self.inputs) {
            let input = chosen.iter().position(|&other| other == id).map(|at| (self.inputs + at) as Id);
            ids.push(input.unwrap_or_else(|| match node.op {
                Op::Constant => new.fixed(self.constants[node.a as usize]),
                Op::Undefined => new.push(Op::Undefined, 0, 0),
                op => new.push(op, ids[node.a as usize], ids[node.b as usize]),
            }));
        }
        new.results = self.results.iter().map(|&id| ids[id as usize]).collect();
        new
    }
}
