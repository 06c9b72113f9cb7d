//! Makes a recorded tape cheaper to evaluate many times, and tighter: each value is computed once.

use rustc_hash::FxHashMap;

use super::node::{Guard, Id, Node, Op, Tape};
use crate::backend::pair::Pair;

/// Adds to a tape only the nodes that it lacks.
pub(super) struct Sharing {
    pub tape: Tape,
    nodes: FxHashMap<Node, Id>,
    numbers: FxHashMap<u64, Id>,
}

impl Sharing {
    pub fn new(tape: Tape) -> Self {
        Self { tape, nodes: FxHashMap::default(), numbers: FxHashMap::default() }
    }

    /// Two constants with the same bounds are the same number only if they are points.
    pub fn constant(&mut self, x: Pair) -> Id {
        if !x.is_point() {
            return self.tape.fixed(x);
        }
        *self.numbers.entry(x.interval().lo.to_bits()).or_insert_with(|| self.tape.fixed(x))
    }

    /// Later nodes will use none of the others, which get no derivatives and may have no value.
    pub fn share_only(&mut self, needed: &[bool]) {
        self.nodes.retain(|_, id| needed[*id as usize]);
    }

    pub fn node(&mut self, op: Op, a: Id, b: Id) -> Id {
        let Self { tape, nodes, .. } = self;
        tape.shortcut(op, a, b)
            .unwrap_or_else(|node| *nodes.entry(node).or_insert_with(|| tape.push(node.op, node.a, node.b)))
    }
}

impl Tape {
    /// Marks the arguments of what is marked, and theirs.
    pub(super) fn spread(&self, marks: &mut [bool]) {
        for (id, node) in self.nodes[..marks.len()].iter().enumerate().rev() {
            if marks[id] && node.op.has_arguments() {
                (marks[node.a as usize], marks[node.b as usize]) = (true, true);
            }
        }
    }

    /// The same function with no node twice, and none that neither gives a value nor bounds the domain.
    pub(super) fn tidied(&self) -> Sharing {
        let mut needed = vec![false; self.nodes.len()];
        let sides = self.guards.iter().flat_map(|guard| [guard.a, guard.b]);
        self.results.iter().copied().chain(sides).for_each(|id| needed[id as usize] = true);
        self.spread(&mut needed);
        let mut bounding: Vec<bool> = self.nodes.iter().map(|node| !node.op.is_total()).collect();
        self.spread(&mut bounding);

        let mut new = Sharing::new(Self { is_doubtful: self.is_doubtful, ..Self::with_inputs(self.inputs) });
        let mut ids: Vec<Id> = (0..self.nodes.len() as Id).collect();
        let copy = |new: &mut Sharing, ids: &mut [Id], id: usize| {
            let node = self.nodes[id];
            ids[id] = match node.op {
                Op::Input => node.a,
                Op::Constant => new.constant(self.constants[node.a as usize]),
                Op::Undefined => new.tape.push(Op::Undefined, 0, 0),
                op => new.node(op, ids[node.a as usize], ids[node.b as usize]),
            };
        };
        // The constants come first, where they cost an evaluation least.
        let is_constant = |id: usize| self.nodes[id].op == Op::Constant;
        (0..ids.len())
            .filter(|&id| is_constant(id) && (needed[id] || bounding[id]))
            .for_each(|id| copy(&mut new, &mut ids, id));
        let mut guards = self.guards.iter().peekable();
        for (id, &is_needed) in needed.iter().chain([&false]).enumerate() {
            while let Some(guard) = guards.next_if(|guard| guard.place == id) {
                let (a, b, place) = (ids[guard.a as usize], ids[guard.b as usize], new.tape.nodes.len());
                new.tape.guards.push(Guard { a, b, place, ..*guard });
            }
            if is_needed && !is_constant(id) {
                copy(&mut new, &mut ids, id);
            }
        }
        let certain = new.tape.nodes.len();
        (0..ids.len())
            .filter(|&id| bounding[id] && !needed[id] && !is_constant(id))
            .for_each(|id| copy(&mut new, &mut ids, id));
        if !self.guards.is_empty() {
            new.tape.spare = new.tape.nodes.len() - certain;
        }
        new.tape.results = self.results.iter().map(|&id| ids[id as usize]).collect();
        new
    }
}
