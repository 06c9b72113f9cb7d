//! Adds nodes to a tape.

use super::node::{Id, Node, Op, Tape};
use super::recycled::Recycled;
use crate::backend::pair::Pair;
use crate::{Interval, float};

/// The largest exponent of one [`Op::Power`].
const LARGEST_POWER: u64 = 1 << 15;

impl Tape {
    pub fn with_inputs(inputs: usize) -> Self {
        let mut nodes = Recycled::default();
        nodes.extend((0..inputs as Id).map(|a| Node { op: Op::Input, a, b: a }));
        Self { nodes, inputs, ..Self::default() }
    }

    #[inline(always)]
    pub fn push(&mut self, op: Op, a: Id, b: Id) -> Id {
        self.has_functions |= !op.is_basic();
        self.nodes.push(Node { op, a, b });
        self.nodes.len() as Id - 1
    }

    #[inline]
    pub(super) fn fixed(&mut self, x: Pair) -> Id {
        let place = self.constants.len() as Id;
        self.constants.push(x);
        self.push(Op::Constant, place, place)
    }

    /// `x` is canonical. This works in any mode.
    #[inline]
    pub fn constant(&mut self, x: Interval) -> Id {
        if x.is_empty() { self.push(Op::Undefined, 0, 0) } else { self.fixed(Pair::new(x.lo, x.hi)) }
    }

    pub fn number(&mut self, x: f64) -> Id {
        self.fixed(Pair::point(x))
    }

    #[inline]
    pub fn constant_at(&self, id: Id) -> Option<Pair> {
        let node = self.nodes[id as usize];
        (node.op == Op::Constant).then(|| self.constants[node.a as usize])
    }

    /// The number that a node is. Bits are compared, since the program's mode may take a subnormal for zero.
    #[inline]
    pub fn number_at(&self, id: Id) -> Option<f64> {
        let x = self.constant_at(id)?.interval();
        (x.lo.to_bits() == x.hi.to_bits()).then_some(x.lo)
    }

    pub fn is(&self, id: Id, number: f64) -> bool {
        self.number_at(id).is_some_and(|x| float::bits(x) == number.to_bits())
    }

    /// A node that has the operation's value wherever its arguments have one, by a rule of algebra.
    pub(super) fn shortcut(&self, op: Op, a: Id, b: Id) -> Result<Id, Node> {
        let node = |op, a, b| Err(Node { op, a, b });
        match op {
            Op::Add | Op::Sub if self.is(b, 0.0) => Ok(a),
            Op::Add if self.is(a, 0.0) => Ok(b),
            Op::Sub if self.is(a, 0.0) => node(Op::Neg, b, b),
            Op::Neg if self.is(a, 0.0) => Ok(a),
            Op::Neg if self.nodes[a as usize].op == Op::Neg => Ok(self.nodes[a as usize].a),
            Op::Mul if self.is(a, 0.0) || self.is(b, 1.0) => Ok(a),
            Op::Mul if self.is(b, 0.0) || self.is(a, 1.0) => Ok(b),
            Op::Div if self.is(b, 1.0) => Ok(a),
            Op::Mul if a == b => node(Op::Square, a, a),
            Op::Add | Op::Mul => node(op, a.min(b), a.max(b)),
            _ => node(op, a, b),
        }
    }

    /// As `push`, but with no node for a sum with zero and the like.
    pub fn simplified(&mut self, op: Op, a: Id, b: Id) -> Id {
        self.shortcut(op, a, b).unwrap_or_else(|node| self.push(node.op, node.a, node.b))
    }

    #[inline]
    pub fn power(&mut self, x: Id, n: i64) -> Id {
        if n == 2 {
            return self.push(Op::Square, x, x);
        }
        if n >= 0 {
            return self.positive_power(x, n.unsigned_abs());
        }
        let one = self.number(1.0);
        let reciprocal = self.push(Op::Div, one, x);
        self.positive_power(reciprocal, n.unsigned_abs())
    }

    fn positive_power(&mut self, x: Id, n: u64) -> Id {
        match n {
            0 => self.number(1.0),
            1 => x,
            2 => self.push(Op::Square, x, x),
            3..=LARGEST_POWER => self.push(Op::Power(n as u16), x, x),
            _ => {
                let large = self.positive_power(x, LARGEST_POWER);
                let (most, rest) = (
                    self.positive_power(large, n / LARGEST_POWER),
                    self.positive_power(x, n % LARGEST_POWER),
                );
                self.simplified(Op::Mul, most, rest)
            }
        }
    }
}
