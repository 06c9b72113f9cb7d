//! The code of a graph. It computes as if all were well, and gathers its doubts: an operand that is
//! empty or no interval, a divisor that holds zero, and the like. One branch at the end leads from any
//! doubt to slower code, which starts again from the inputs. Nothing has been stored by then.

use super::calls;
use super::frame::Emitter;
use super::integers::split;
use super::machine::*;
use super::operations::{Doubts, Point, Value};
use crate::plan::region::{Cell, Formula, Input, Int, is_inline};
use crate::plan::{Id, Node};

/// For a value that has no register, and for a statement's result.
pub const SPARE: Vector = Vector(4);

/// What an input of a graph is.
pub enum Leaf {
    One(Input),
    /// The same input in two iterations, side by side in 256 bits.
    Two(Input, Input),
    /// A copy of one of them. An operation on one interval can also read the lower one where it is.
    Half {
        of: Id,
        is_upper: bool,
    },
}

pub struct Work {
    pub nodes: &'static [Node],
    pub leaves: Vec<Leaf>,
    /// For each node: whether it is of two intervals.
    pub is_wide: Vec<bool>,
}

impl From<&'static Formula> for Work {
    fn from(formula: &'static Formula) -> Self {
        let (nodes, leaves) = (&formula.graph.nodes, formula.inputs.iter().cloned().map(Leaf::One).collect());
        Self { nodes, leaves, is_wide: vec![false; nodes.len()] }
    }
}

impl Work {
    fn arguments(&self, id: Id) -> &[Id] {
        match &self.nodes[id] {
            Node::Input(number) if let Leaf::Half { of, .. } = &self.leaves[*number] => {
                std::slice::from_ref(of)
            }
            node => node.arguments(),
        }
    }
}

/// A graph while its code is being written.
pub struct Progress<'w> {
    work: &'w Work,
    /// Where a doubt leads.
    doubted: Label,
    doubts: Doubts,
    values: Vec<Option<Value>>,
    /// For each node: its uses still to come, and whether its place is its own.
    uses: Vec<(usize, bool)>,
}

impl Emitter {
    /// The caller is to ask for each of `roots`, and to say when it has `used` it.
    pub fn begin<'w>(&mut self, work: &'w Work, roots: &[Id], doubted: Label) -> Progress<'w> {
        let mut uses = vec![(0, false); work.nodes.len()];
        roots.iter().for_each(|&id| uses[id].0 += 1);
        for id in (0..uses.len()).rev() {
            if uses[id].0 > 0 {
                work.arguments(id).iter().for_each(|&argument| uses[argument].0 += 1);
            }
        }
        for leaf in &work.leaves {
            if let Leaf::One(Input::Variable(number)) | Leaf::Two(Input::Variable(number), _) = *leaf {
                self.code.alu_small(Alu::Cmp, self.frame.variables[number].is_odd, 0);
                self.code.jump(Some(When::NotEqual), doubted);
            }
        }
        let doubts = Doubts { any: false, is_wide: work.is_wide.contains(&true) };
        Progress { work, doubted, doubts, values: vec![None; uses.len()], uses }
    }

    /// Leaves if there is a doubt so far.
    pub fn settle(&mut self, progress: &mut Progress) {
        if std::mem::take(&mut progress.doubts.any) {
            self.at_width(progress.doubts.is_wide, Self::test_doubts);
            self.code.jump(Some(When::NotEqual), progress.doubted);
        }
    }

    pub fn used(&mut self, progress: &mut Progress, id: Id) {
        progress.uses[id].0 -= 1;
        if let ((0, true), Some(value)) = (progress.uses[id], progress.values[id]) {
            self.frame.release_value(value.place);
        }
    }

    pub fn value(&mut self, progress: &mut Progress, id: Id) -> Value {
        if let Some(value) = progress.values[id] {
            return value;
        }
        let work = progress.work;
        let value = match &work.nodes[id] {
            Node::Constant(x) => {
                if x.is_empty() {
                    self.code.jump(None, progress.doubted);
                }
                let point = match x.lo {
                    _ if x.lo != x.hi => Point::No,
                    0.0 => Point::Some,
                    point => Point::Is(point),
                };
                let place = self.code.constant([(-x.lo).to_bits(), x.hi.to_bits()]);
                Value { place, is_bounded: x.lo.is_finite() && x.hi.is_finite(), point }
            }
            Node::Input(number) if let Leaf::One(Input::Variable(number)) = work.leaves[*number] => {
                Value { place: self.frame.variables[number].home, is_bounded: false, point: Point::No }
            }
            node => {
                let arguments: Vec<_> =
                    work.arguments(id).iter().map(|&id| self.value(progress, id)).collect();
                work.arguments(id).iter().for_each(|&id| self.used(progress, id));
                let place = self.frame.value();
                let to = if let Rm::Vector(register) = place { register } else { SPARE };
                progress.uses[id].1 = true;
                self.at_width(work.is_wide[id], |this| {
                    let (is_bounded, point) = this.node(progress, node, to, &arguments);
                    this.copy(place, to.into());
                    Value { place, is_bounded, point }
                })
            }
        };
        progress.values[id] = Some(value);
        value
    }

    /// Computes a node into `to`. Gives whether its value is bounded, and whether a point.
    fn node(
        &mut self,
        progress: &mut Progress,
        node: &'static Node,
        to: Vector,
        arguments: &[Value],
    ) -> (bool, Point) {
        match node {
            Node::Input(number) => return self.leaf(progress, &progress.work.leaves[*number], to, arguments),
            Node::Apply(apply) if is_inline(apply) => {
                self.operation(&mut progress.doubts, apply, to, arguments[0], arguments[arguments.len() - 1]);
            }
            Node::Apply(apply) => {
                // What it signals counts, so its arguments must be right.
                self.settle(progress);
                let buffer = self.frame.slot(64);
                for (argument, offset) in arguments.iter().zip((0..).step_by(16)) {
                    self.copy(buffer.plus(offset), argument.place);
                }
                self.call(calls::operation, apply, buffer);
                self.copy(to.into(), buffer);
                self.frame.release(64, buffer);
                self.code.alu_small(Alu::Cmp, RESULT, 0);
                self.code.jump(Some(When::NotEqual), progress.doubted);
            }
            Node::Narrow(_) => {
                self.code.op2(Op2::Narrow, to, arguments[0].place);
                self.code.op2(Op2::Widen, to, to);
            }
            Node::Constant(_) => {}
        }
        (false, Point::No)
    }

    fn leaf(
        &mut self,
        progress: &mut Progress,
        leaf: &Leaf,
        to: Vector,
        arguments: &[Value],
    ) -> (bool, Point) {
        let fetch = |this: &mut Self, input: &Input, to: Vector| {
            this.at_width(false, |this| this.fetch(input, to));
            // Beyond 2**53 it may have been rounded.
            if matches!(input, Input::Integer(n) if !matches!(n, Int::Wrap(..) | Int::Load(..8, _))) {
                this.code.shift_right(53);
                this.code.alu_small(Alu::Add, RESULT, 1);
                this.code.alu_small(Alu::Cmp, RESULT, 1);
                this.code.jump(Some(When::Above), progress.doubted);
            }
        };
        let input = match leaf {
            Leaf::Half { is_upper, .. } => {
                match arguments[0].place {
                    Rm::Vector(both) if *is_upper => self.upper_half(to.into(), both),
                    both => self.copy(to.into(), both.plus(if *is_upper { 16 } else { 0 })),
                }
                return (arguments[0].is_bounded, arguments[0].point);
            }
            Leaf::One(input) => (fetch(self, input, to), input).1,
            Leaf::Two(input @ Input::Load(Cell::Interval8, first), Input::Load(_, second))
                if let Some(distance @ (0 | 16)) = distance(first, second) =>
            {
                let place = self.address(first);
                if distance == 0 {
                    self.code.across(Across::LoadTwice, to, place)
                } else {
                    self.code.op2(Op2::Load, to, place)
                }
                input
            }
            Leaf::Two(first, second) => {
                fetch(self, first, to);
                let upper = match second {
                    _ if first == second => to.into(),
                    Input::Load(Cell::Interval8, address) => self.address(address),
                    _ => (fetch(self, second, Vector(0)), Vector(0).into()).1,
                };
                self.code.across(Across::Insert, to, upper);
                first
            }
        };
        if matches!(input, Input::Variable(_)) {
            return (false, Point::No);
        }
        let is_interval = matches!(input, Input::Load(Cell::Interval8 | Cell::Interval4, _));
        if matches!(input, Input::Load(..)) && !is_interval {
            self.doubt_size(&mut progress.doubts, to);
        }
        self.flip(to, to);
        if is_interval {
            self.doubt_width(&mut progress.doubts, to);
        }
        (true, if is_interval { Point::No } else { Point::Some })
    }

    pub fn upper_half(&mut self, to: Rm, both: Vector) {
        self.at_width(true, |this| this.code.across(Across::Extract, both, to));
    }

    /// Puts an input in a register, whatever its numbers are.
    pub fn input(&mut self, input: &Input, to: Vector) {
        self.fetch(input, to);
        if !matches!(input, Input::Variable(_)) {
            self.flip(to, to);
        }
    }

    /// A variable as it is kept, and anything else as its bounds. An INTEGER stays in RESULT too.
    fn fetch(&mut self, input: &Input, to: Vector) {
        match input {
            Input::Variable(number) => self.copy(to.into(), self.frame.variables[*number].home),
            Input::Load(cell, address) => self.fetch_at(*cell, address, to),
            Input::Integer(n) => {
                self.integer(n);
                self.code.convert(to);
                self.code.op2(Op2::Duplicate, to, to);
            }
        }
    }

    pub fn fetch_at(&mut self, cell: Cell, address: &Int, to: Vector) {
        let place = self.address(address);
        match cell {
            Cell::Interval8 => self.code.op2(Op2::Load, to, place),
            Cell::Interval4 => self.code.op2(Op2::Widen, to, place),
            Cell::Real8 => self.code.op2(Op2::Duplicate, to, place),
            Cell::Real4 => {
                self.code.op2(Op2::LoadSingle, to, place);
                self.code.op2(Op2::Widen, to, to);
                self.code.op2(Op2::Duplicate, to, to);
            }
        }
    }
}

/// From one address to another, if that is a constant.
pub fn distance(from: &Int, to: &Int) -> Option<i64> {
    let ((from, start), (to, end)) = (split(from), split(to));
    (from == to).then_some(i64::from(end) - i64::from(start))
}
