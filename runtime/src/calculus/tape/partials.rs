//! Adds the nodes for the partial derivatives of a tape's functions, mostly by the table's rules.
//!
//! Those nodes have partial derivatives in turn. They soon come round to nodes that are there already, so every
//! order costs about as many nodes as the second.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::node::{Id, Node, Op, Row, Tape, UNLIMITED};
use super::tidy::Sharing;
use crate::backend::pair::Pair;
use crate::env::Env;
use crate::plan::{self, Apply, Script};

/// The lists of what each result needs have at most this many entries in all.
const MOST_LISTED: usize = 1 << 22;

/// Says how much preparation pays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Values and gradients over one box, and nothing else.
    OneGradient,
    OneBox,
    Search,
}

/// By the row, and which of its arguments vary.
type Rules = FxHashMap<(Row, [bool; 2]), Rc<Script>>;

thread_local! {
    static RULES: RefCell<Rules> = RefCell::default();
}

fn rule(row: Row, varies: [bool; 2]) -> Rc<Script> {
    let read = || {
        let count = row.entry().params.len();
        let script =
            Apply::new(row.entry(), &[0, 1][..count], None).and_then(|apply| apply.derivative(&varies));
        Rc::new(script.expect("the recorder takes only rows that have a rule"))
    };
    RULES.with_borrow_mut(|rules| rules.entry((row, varies)).or_insert_with(read).clone())
}

impl Tape {
    /// Makes a recorded tape ready for derivatives up to `order`.
    pub fn finished(mut self, env: &Env, order: usize, purpose: Purpose) -> Self {
        if purpose == Purpose::OneGradient && !self.has_functions {
            (self.costs, self.has_edges) = (vec![self.nodes.len()], !self.guards.is_empty());
            return self;
        }
        let tidies = purpose == Purpose::Search || !self.guards.is_empty();
        let mut new = if tidies { self.tidied() } else { Sharing::new(self) };
        let size = new.tape.nodes.len();
        let mut needed = vec![false; size];
        new.tape.results.iter().for_each(|&id| needed[id as usize] = true);
        new.tape.spread(&mut needed);
        new.share_only(&needed);
        let is_edge = |(node, &is_needed): (&Node, &bool)| !is_needed && !node.op.is_total();
        let has_idle_edge = new.tape.nodes.iter().zip(&needed).any(is_edge);

        let mut start = 0;
        for level in 0..=order {
            let end = new.tape.nodes.len();
            new.tape.levels.push(end);
            let cost: usize = new.tape.nodes[start..].iter().map(|node| node.op.cost()).sum();
            new.tape.costs.push(cost + new.tape.costs.last().unwrap_or(&4));
            new.tape.degrees.reserve(end - start);
            for id in start..end {
                let is_needed = level > 0 || needed.get(id) == Some(&true);
                let degree = if is_needed { new.tape.degree_of(new.tape.nodes[id]) } else { 0 };
                new.tape.degrees.push(degree);
            }
            new.tape.partials.resize(end, [None; 2]);
            for id in start..end {
                let node = new.tape.nodes[id];
                if level < order && !node.op.is_basic() && new.tape.degrees[id] > 0 {
                    new.tape.partials[id] = new.partials(env, id as Id, node, level > 0);
                }
            }
            if end == new.tape.nodes.len() {
                break;
            }
            start = end;
        }
        let mut tape = new.tape;
        let is_guard = |node: &Node| matches!(node.op, Op::Row(row) if row.is_guard());
        tape.has_edges = has_idle_edge || !tape.guards.is_empty() || tape.nodes[size..].iter().any(is_guard);
        if tidies && tape.results.len() * size <= MOST_LISTED {
            tape.needs = tape.results.iter().map(|&id| tape.needs_of(id as usize)).collect();
        }
        tape
    }

    #[inline]
    fn degree_of(&self, node: Node) -> u16 {
        let (a, b) = (|| self.degrees[node.a as usize], || self.degrees[node.b as usize]);
        match node.op {
            Op::Input => 1,
            Op::Constant | Op::Undefined | Op::Slope => 0,
            Op::Row(row) if row.is_guard() => 0,
            Op::Add | Op::Sub | Op::Neg => a().max(b()),
            Op::Mul | Op::Square => a().saturating_add(b()),
            Op::Power(n) => a().saturating_mul(n),
            Op::Div if b() == 0 => a(),
            _ if a() == 0 && b() == 0 => 0,
            _ => UNLIMITED,
        }
    }

    fn needs_of(&self, result: usize) -> Vec<Id> {
        let mut marks = vec![false; result + 1];
        marks[result] = true;
        self.spread(&mut marks);
        (self.inputs..=result)
            .rev()
            .filter(|&id| marks[id] && self.degrees[id] > 0)
            .map(|id| id as Id)
            .collect()
    }
}

impl Sharing {
    fn number(&mut self, x: f64) -> Id {
        self.constant(Pair::point(x))
    }

    fn of_one(&mut self, op: Op, x: Id) -> Id {
        self.node(op, x, x)
    }

    fn times(&mut self, factor: f64, x: Id) -> Id {
        let factor = self.number(factor);
        self.node(Op::Mul, factor, x)
    }

    fn over(&mut self, dividend: f64, x: Id) -> Id {
        let dividend = self.number(dividend);
        self.node(Op::Div, dividend, x)
    }

    /// `n` is positive.
    fn power(&mut self, x: Id, n: u16, is_deep: bool) -> Id {
        if n > 2 && !is_deep {
            return self.of_one(Op::Power(n), x);
        }
        (0..n.ilog2()).rev().fold(x, |power, bit| {
            let square = self.of_one(Op::Square, power);
            if n >> bit & 1 == 1 { self.node(Op::Mul, square, x) } else { square }
        })
    }

    /// `is_deep` says that the node is itself part of a derivative.
    fn partials(&mut self, env: &Env, f: Id, node: Node, is_deep: bool) -> [Option<Id>; 2] {
        let x = node.a;
        let by_first = match node.op {
            Op::Power(n) => {
                let lower = self.power(x, n - 1, is_deep);
                self.times(n.into(), lower)
            }
            Op::Abs => self.of_one(Op::Slope, x),
            Op::Sqrt => self.over(0.5, f),
            Op::Exp => f,
            Op::Log => self.over(1.0, x),
            Op::Sin => self.of_one(Op::Cos, x),
            Op::Cos => {
                let sine = self.of_one(Op::Sin, x);
                self.of_one(Op::Neg, sine)
            }
            Op::Zeta(s) => {
                let next = self.of_one(Op::Zeta(s + 1), x);
                self.times(-f64::from(s), next)
            }
            Op::Row(row) | Op::Lenient(row) => return self.row_partials(env, f, row, node, is_deep),
            _ => unreachable!("the other operations are basic, or do not vary"),
        };
        [Some(by_first), None]
    }

    fn row_partials(&mut self, env: &Env, f: Id, row: Row, node: Node, is_deep: bool) -> [Option<Id>; 2] {
        let (name, count) = (row.entry().name, row.entry().params.len());
        let varies = [0, 1].map(|at| at < count && self.tape.degrees[[node.a, node.b][at] as usize] > 0);
        if name == "gamma" || name == "log_gamma" {
            let zeta = self.of_one(Op::Zeta(1), node.a);
            let digamma = self.of_one(Op::Neg, zeta);
            return [Some(if name == "gamma" { self.node(Op::Mul, f, digamma) } else { digamma }), None];
        }
        if name == "pow" || name == "powr" {
            // This signals at the edge of the domain, whatever the exponent.
            let reciprocal = self.over(1.0, node.a);
            if is_deep && !varies[1] {
                // The table's rule would lead to ever new exponents.
                let lower = self.node(Op::Mul, f, reciprocal);
                return [Some(self.node(Op::Mul, node.b, lower)), None];
            }
        }
        let script = rule(row, varies);
        [0, 1].map(|at| {
            varies[at].then_some(())?;
            let seeds = [0, 1].map(|other| self.number(f64::from(u8::from(other == at))));
            let inputs = [&[node.a, node.b][..count], &seeds[..count], &[f]].concat();
            Some(self.follow(env, &script, &inputs)).filter(|&id| !self.tape.is(id, 0.0))
        })
    }

    /// Adds every step of a rule, even one that a zero makes idle, since it may be there to signal.
    fn follow(&mut self, env: &Env, script: &Script, inputs: &[Id]) -> Id {
        let steps = &script.graph.nodes;
        let mut ids: Vec<Id> = Vec::with_capacity(steps.len());
        for (place, step) in steps.iter().enumerate() {
            let id = match step {
                plan::Node::Input(number) => inputs[*number],
                plan::Node::Constant(x) => self.constant(Pair::new(x.lo, x.hi)),
                plan::Node::Narrow(_) => unreachable!("rules are of kind 8"),
                plan::Node::Apply(apply) => {
                    let (a, b) =
                        (ids[apply.arguments()[0]], ids[apply.arguments()[apply.arguments().len() - 1]]);
                    let is_guarded = steps.iter().any(|later| later.arguments_of("flat") == Some([place]));
                    match (apply.entry.name, apply.integer) {
                        ("pown", Some(n)) => self.power(a, n as u16, true),
                        ("sign", _)
                            if self.tape.is(a, 1.0) && self.tape.constant_at(b).is_none() && !is_guarded =>
                        {
                            self.of_one(Op::Slope, b)
                        }
                        (name, _) => self.folded(env, Op::named(name).expect("rules use the table"), a, b),
                    }
                }
            };
            ids.push(id);
        }
        ids[script.result()]
    }

    fn folded(&mut self, env: &Env, op: Op, a: Id, b: Id) -> Id {
        if let (Some(x), Some(y)) = (self.tape.constant_at(a), self.tape.constant_at(b)) {
            env.take_signals();
            if let Some(value) =
                self.tape.value(env, Node { op, a: 0, b: 1 }, &[x, y]).filter(|_| !env.has_signals())
            {
                return self.constant(value);
            }
        }
        self.node(op, a, b)
    }
}
