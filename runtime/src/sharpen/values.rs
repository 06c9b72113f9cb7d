//! Two ways to compute a plan's nodes over two boxes. Where both succeed, they give the same bits.

use super::plan::{Plan, Stage};
use crate::backend::elementary::Function;
use crate::backend::tape::{Operation, Tape};
use crate::env::Env;
use crate::plan::{Apply, Id, Node};
use crate::{Interval, Kind, Signals, cpu};

/// The value of each node over each of two boxes.
pub trait Values {
    fn get(&self, id: Id) -> [Interval; 2];
    fn set(&mut self, id: Id, values: [Interval; 2]);
    /// Computes one stage over the first box, which the second equals. False if a step signals.
    fn holds(&mut self, env: &Env, plan: &Plan, stage: Stage) -> bool;
    /// Computes all stages up to `last`, and gives one node. Where a step signals, that is the whole line.
    fn on_both(&mut self, env: &Env, plan: &Plan, last: Stage, id: Id) -> [Interval; 2];
}

/// Takes any intervals, on any CPU.
pub struct General([Vec<Interval>; 2]);

impl General {
    pub fn new(plan: &Plan) -> Self {
        Self([(); 2].map(|()| vec![Interval::WHOLE; plan.graph.nodes.len()]))
    }

    pub fn run(&mut self, env: &Env, plan: &Plan, which: usize, first: Stage, last: Stage) {
        let values = &mut self.0[which];
        for id in plan.starts[first as usize]..plan.starts[last as usize + 1] {
            values[id] = step(env, &plan.graph.nodes[id], |id| values[id]).unwrap_or(values[id]);
        }
    }
}

impl Values for General {
    fn get(&self, id: Id) -> [Interval; 2] {
        [self.0[0][id], self.0[1][id]]
    }

    fn set(&mut self, id: Id, values: [Interval; 2]) {
        [self.0[0][id], self.0[1][id]] = values;
    }

    fn holds(&mut self, env: &Env, plan: &Plan, stage: Stage) -> bool {
        self.run(env, plan, 0, stage, stage);
        env.take_signals() == Signals::default()
    }

    fn on_both(&mut self, env: &Env, plan: &Plan, last: Stage, id: Id) -> [Interval; 2] {
        [0, 1].map(|which| {
            self.run(env, plan, which, Stage::Plain, last);
            if env.take_signals() == Signals::default() { self.0[which][id] } else { Interval::WHOLE }
        })
    }
}

/// `None` for an input.
#[inline]
fn step(env: &Env, node: &Node, value: impl Fn(Id) -> Interval) -> Option<Interval> {
    Some(match *node {
        Node::Input(_) => return None,
        Node::Constant(x) => x,
        Node::Narrow(id) => value(id).narrow(Kind::Single),
        // What never signals takes the back end's fast path.
        Node::Apply(apply) => match (apply.entry.name, apply.arguments(), apply.integer) {
            ("add", &[a, b], _) => value(a).add(value(b)),
            ("sub", &[a, b], _) => value(a).sub(value(b)),
            ("mul", &[a, b], _) => value(a).mul(value(b)),
            ("pown", &[a], Some(n @ 0..)) => value(a).pown(n),
            _ => apply.evaluate(env, value),
        },
    })
}

/// Has both boxes in one register, and fails at a signal or an empty or unbounded interval.
pub struct Quick {
    /// Its registers are the plan's nodes.
    tape: Tape,
    /// The first step of each stage, and the number of steps.
    starts: [usize; 4],
    has_failed: bool,
}

impl Quick {
    pub fn new(plan: &Plan) -> Self {
        let nodes = &plan.graph.nodes;
        let (mut tape, mut computed) = (Tape::new(nodes.len()), Vec::new());
        for (id, node) in nodes.iter().enumerate() {
            let (operation, arguments) = match *node {
                Node::Input(_) => continue,
                Node::Constant(x) if x.lo.is_finite() && x.hi.is_finite() => {
                    tape.set(id, [x; 2]);
                    continue;
                }
                Node::Apply(apply) => operation(nodes, &apply),
                Node::Constant(_) | Node::Narrow(_) => (Operation::Call, Vec::new()),
            };
            tape.push(operation, id, &arguments);
            computed.push(id);
        }
        let starts = plan.starts.map(|start| computed.partition_point(|&id| id < start));
        Self { tape, starts, has_failed: false }
    }

    /// False if the back end in use runs no tapes.
    #[inline]
    pub fn begin(&mut self) -> bool {
        self.has_failed = !cpu::has_avx2();
        !self.has_failed
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    #[inline]
    fn run(&mut self, env: &Env, plan: &Plan, first: Stage, last: Stage) -> bool {
        let call = |tape: &Tape, id: Id| {
            let node = &plan.graph.nodes[id];
            let on = |which: usize| step(env, node, |id| tape.get(id)[which]).unwrap_or(Interval::WHOLE);
            let first = on(0);
            [
                first,
                if node.arguments().iter().all(|&id| tape.get(id)[0] == tape.get(id)[1]) {
                    first
                } else {
                    on(1)
                },
            ]
        };
        let steps = self.starts[first as usize]..self.starts[last as usize + 1];
        self.has_failed |= !self.tape.run(env, steps, &call) | (env.take_signals() != Signals::default());
        !self.has_failed
    }
}

/// The tape's operation for a node, and the arguments in its order.
fn operation(nodes: &[Node], apply: &Apply) -> (Operation, Vec<Id>) {
    let is_factor = |id: Id| matches!(nodes[id], Node::Constant(x) if x.lo == x.hi && x.lo > 0.0);
    let mut arguments = apply.arguments().to_vec();
    if matches!(apply.entry.name, "mul" | "mul_add") && is_factor(arguments[0]) {
        arguments.swap(0, 1);
    }
    let operation = match (apply.entry.name, apply.integer) {
        ("add", _) => Operation::Add,
        ("sub", _) => Operation::Sub,
        ("mul", _) if is_factor(arguments[1]) => Operation::Scale,
        ("mul", _) => Operation::Mul,
        ("mul_add", _) if is_factor(arguments[1]) => Operation::ScaleAdd,
        ("mul_add", _) => Operation::MulAdd,
        ("two_products", _) => Operation::TwoProducts,
        ("div", _) => Operation::Div,
        ("neg", _) => Operation::Neg,
        ("abs", _) => Operation::Abs,
        ("is", _) => Operation::Meet,
        ("pown", Some(2)) => Operation::Square,
        ("pown", Some(n @ 3..=32)) => Operation::Power(n as u8),
        (name, _) if let Some(function) = Function::named(name) => Operation::Elementary(function),
        _ => return (Operation::Call, Vec::new()),
    };
    (operation, arguments)
}

impl Values for Quick {
    #[inline]
    fn get(&self, id: Id) -> [Interval; 2] {
        self.tape.get(id)
    }

    #[inline]
    fn set(&mut self, id: Id, values: [Interval; 2]) {
        self.tape.set(id, values);
    }

    #[inline]
    fn holds(&mut self, env: &Env, plan: &Plan, stage: Stage) -> bool {
        self.run(env, plan, stage, stage)
    }

    #[inline]
    fn on_both(&mut self, env: &Env, plan: &Plan, last: Stage, id: Id) -> [Interval; 2] {
        if self.run(env, plan, Stage::Plain, last) { self.get(id) } else { [Interval::WHOLE; 2] }
    }
}
