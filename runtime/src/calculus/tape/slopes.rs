//! First and second derivatives, by sweeps over a tape whose nodes have been evaluated.

use super::node::{Id, Op, Tape};
use super::recycled::Recycled;
use crate::backend::pair::Pair;

/// Space for the sweeps, kept between them.
#[derive(Default)]
pub struct Work {
    pub values: Recycled<Pair>,
    adjoints: Recycled<Pair>,
    pub(super) tangents: Vec<Pair>,
    pub(super) changed: Vec<bool>,
}

/// The divisor of a tape may hold zero, and is then flawed.
#[inline(always)]
pub(super) fn ratio(x: Pair, y: Pair) -> Pair {
    if y.holds_zero() { Pair::WHOLE } else { x.divided(y) }
}

impl Tape {
    /// Hands each argument of a node its share of `weight`.
    #[inline(always)]
    fn hand_back(&self, id: usize, weight: Pair, values: &[Pair], to: &mut [Pair]) {
        let node = self.nodes[id];
        let (a, b) = (node.a as usize, node.b as usize);
        match node.op {
            Op::Add => {
                to[a] += weight;
                to[b] += weight;
            }
            Op::Sub => {
                to[a] += weight;
                to[b] += -weight;
            }
            Op::Neg => to[a] += -weight,
            Op::Mul => {
                to[a] += weight * values[b];
                to[b] += weight * values[a];
            }
            Op::Square => to[a] += weight * (values[a] + values[a]),
            Op::Div => {
                let share = ratio(weight, values[b]);
                to[a] += share;
                to[b] += -(share * values[id]);
            }
            Op::Constant => {}
            _ => {
                for (argument, partial) in [a, b].into_iter().zip(self.partials[id]) {
                    if let Some(partial) = partial {
                        to[argument] += weight * values[partial as usize];
                    }
                }
            }
        }
    }

    /// Of one result. The nodes of the first order have been evaluated.
    pub fn gradient(&self, number: usize, work: &mut Work, gradient: &mut [Pair]) {
        let (result, Work { values, adjoints, .. }) = (self.results[number] as usize, work);
        if let Some(needs) = self.needs.get(number) {
            let size = adjoints.len().max(self.size());
            adjoints.resize(size, Pair::ZERO);
            adjoints[..self.inputs].fill(Pair::ZERO);
            needs.iter().for_each(|&id| adjoints[id as usize] = Pair::ZERO);
            adjoints[result] = Pair::ONE;
            let (values, adjoints) = (&values[..], &mut adjoints[..]);
            needs.iter().for_each(|&id| self.hand_back(id as usize, adjoints[id as usize], values, adjoints));
        } else {
            adjoints.clear();
            adjoints.resize(self.inputs.max(result + 1), Pair::ZERO);
            adjoints[result] = Pair::ONE;
            let (values, adjoints) = (&values[..], &mut adjoints[..]);
            for id in (self.inputs..=result).rev() {
                if !adjoints[id].is_zero() {
                    self.hand_back(id, adjoints[id], values, adjoints);
                }
            }
        }
        gradient.copy_from_slice(&adjoints[..self.inputs]);
    }

    /// The derivative of a node along a direction, from those of its arguments.
    #[inline(always)]
    pub(super) fn tangent(&self, id: usize, values: &[Pair], tangents: &[Pair]) -> Pair {
        if self.degrees[id] == 0 {
            return Pair::ZERO;
        }
        let node = self.nodes[id];
        let (a, b) = (node.a as usize, node.b as usize);
        match node.op {
            Op::Add => tangents[a] + tangents[b],
            Op::Sub => tangents[a] - tangents[b],
            Op::Neg => -tangents[a],
            Op::Mul => tangents[a] * values[b] + values[a] * tangents[b],
            Op::Square => (values[a] + values[a]) * tangents[a],
            Op::Div => ratio(tangents[a] - values[id] * tangents[b], values[b]),
            _ => {
                let term = |(argument, partial): (usize, Option<Id>)| {
                    Some(values[partial? as usize] * tangents[argument])
                };
                [a, b].into_iter().zip(self.partials[id]).filter_map(term).sum()
            }
        }
    }

    /// The derivative of the first result's gradient by one input. The nodes of the second order have been
    /// evaluated, and that gradient was the last one taken.
    pub fn hessian_row(&self, input: usize, work: &mut Work, row: &mut [Pair]) {
        let (result, end) = (self.results[0] as usize, self.end(1));
        let Work { values, adjoints, tangents, .. } = work;
        tangents.clear();
        tangents.resize(end + self.size(), Pair::ZERO);
        let (tangents, changes) = tangents.split_at_mut(end);
        tangents[input] = Pair::ONE;
        for id in self.inputs..end {
            tangents[id] = self.tangent(id, values, tangents);
        }
        let mut visit = |id: usize| {
            self.hand_back(id, changes[id], values, changes);
            // The same step, with the partial derivatives' own derivatives.
            let (node, weight) = (self.nodes[id], adjoints[id]);
            let (a, b) = (node.a as usize, node.b as usize);
            match node.op {
                Op::Add | Op::Sub | Op::Neg => {}
                Op::Div => {
                    let share = ratio(weight, values[b]);
                    let change = ratio(share * tangents[b], values[b]);
                    changes[a] += -change;
                    changes[b] += change * values[id] - share * tangents[id];
                }
                _ => self.hand_back(id, weight, tangents, changes),
            }
        };
        match self.needs.first() {
            Some(needs) => needs.iter().for_each(|&id| visit(id as usize)),
            None => (self.inputs..=result).rev().filter(|&id| self.degrees[id] > 0).for_each(visit),
        }
        row.copy_from_slice(&changes[..self.inputs]);
    }
}
