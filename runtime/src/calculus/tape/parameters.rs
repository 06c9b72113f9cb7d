//! Turns a tape's wide constants into inputs.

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

        let mut new = Self { is_doubtful: self.is_doubtful, ..Self::with_inputs(self.inputs + wide.len()) };
        let mut ids: Vec<Id> = (0..self.inputs as Id).collect();
        for (id, node) in (0..).zip(self.nodes.iter()).skip(self.inputs) {
            let parameter = wide.iter().position(|&wide| wide == id).map(|at| (self.inputs + at) as Id);
            ids.push(parameter.unwrap_or_else(|| match node.op {
                Op::Constant => new.fixed(self.constants[node.a as usize]),
                Op::Undefined => new.push(Op::Undefined, 0, 0),
                op => new.push(op, ids[node.a as usize], ids[node.b as usize]),
            }));
        }
        let zero = new.number(0.0);
        new.results =
            self.results.iter().map(|&id| ids[id as usize]).chain(wide.iter().map(|_| zero)).collect();
        (new, wide.into_iter().filter_map(|id| self.constant_at(id)).collect())
    }
}
