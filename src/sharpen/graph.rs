//! Expressions as a graph in which equal subexpressions are one node. One node is one real number
//! at each point of the box, so two nodes may be merged only if they are certainly equal.

use fortival_runtime::plan::{self, Apply, Id, Node};
use fortival_runtime::table::{self, Value};
use fortival_runtime::{Interval, Kind, Signals};
use rustc_hash::FxHashMap;

/// An entry's name, with its arguments and then its INTEGER; or a number's bits.
type Key = (&'static str, [u64; 4]);

/// Its inputs are the operands, by position.
#[derive(Default)]
pub struct Graph {
    pub plan: plan::Graph,
    known: FxHashMap<Key, Id>,
}

impl Graph {
    pub fn node(&self, id: Id) -> Node {
        self.plan.nodes[id]
    }

    fn shared(&mut self, key: Key, node: Node) -> Id {
        *self.known.entry(key).or_insert_with(|| self.plan.push(node))
    }

    /// Two constants with one enclosure may be different numbers, so only points are shared.
    pub fn constant(&mut self, x: Interval) -> Id {
        if x.lo == x.hi {
            self.shared(("", [x.lo.to_bits(); 4]), Node::Constant(x))
        } else {
            self.plan.push(Node::Constant(x))
        }
    }

    pub fn integer(&mut self, n: i64) -> Id {
        self.constant(Interval::from_i64(n))
    }

    pub fn value(&self, id: Id) -> Option<Interval> {
        if let Node::Constant(x) = self.node(id) { Some(x) } else { None }
    }

    pub fn is(&self, id: Id, n: f64) -> bool {
        self.value(id) == Some(Interval::new(n, n))
    }

    /// A node as it is, computed now if its arguments are constants and it signals nothing.
    pub fn step(&mut self, node: Node) -> Id {
        let apply = match node {
            Node::Constant(x) => return self.constant(x),
            Node::Input(_) | Node::Narrow(_) => return self.plan.push(node),
            Node::Apply(apply) => apply,
        };
        let mut key = (apply.entry.name, [apply.integer.unwrap_or(0) as u64; 4]);
        key.1.iter_mut().zip(apply.arguments()).for_each(|(part, &id)| *part = id as u64);
        if matches!(apply.entry.name, "add" | "mul") {
            key.1[..2].sort_unstable();
        }
        let intervals = apply.arguments().iter().map(|&id| self.value(id).map(Value::Interval));
        let value = intervals
            .chain(apply.integer.map(|n| Some(Value::Integer(n))))
            .collect::<Option<Vec<_>>>()
            .and_then(|arguments| apply.entry.evaluate(&arguments, Kind::Double));
        match value {
            Some((Value::Interval(x), signals)) if signals == Signals::default() && x.lo == x.hi => {
                self.constant(x)
            }
            Some((Value::Interval(x), signals)) if signals == Signals::default() => {
                self.shared(key, Node::Constant(x))
            }
            _ => self.shared(key, node),
        }
    }

    pub fn unary(&mut self, name: &str, a: Id) -> Id {
        self.step(applied(name, &[a], None))
    }

    pub fn binary(&mut self, name: &str, a: Id, b: Id) -> Id {
        self.step(applied(name, &[a, b], None))
    }

    // These leave out what changes nothing.

    pub fn simplified(&mut self, node: Node) -> Id {
        let Node::Apply(apply) = node else { return self.step(node) };
        match (apply.entry.name, apply.arguments(), apply.integer) {
            ("add", &[a, b], _) => self.add(a, b),
            ("sub", &[a, b], _) => self.sub(a, b),
            ("mul", &[a, b], _) => self.mul(a, b),
            ("pown", &[a], Some(n)) => self.power(a, n),
            _ => self.step(node),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        match (self.is(a, 0.0), self.is(b, 0.0)) {
            (true, _) => b,
            (_, true) => a,
            _ => self.binary("add", a, b),
        }
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        match (self.is(a, 0.0), self.is(b, 0.0)) {
            (_, true) => a,
            (true, _) => self.unary("neg", b),
            _ => self.binary("sub", a, b),
        }
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        for (factor, other) in [(a, b), (b, a)] {
            match self.value(factor).filter(|x| x.lo == x.hi).map(|x| x.lo) {
                Some(0.0) => return factor,
                Some(1.0) => return other,
                Some(-1.0) => return self.unary("neg", other),
                _ => {}
            }
        }
        self.binary("mul", a, b)
    }

    pub fn power(&mut self, a: Id, n: i64) -> Id {
        match n {
            0 => self.integer(1),
            1 => a,
            _ => self.step(applied("pown", &[a], Some(n))),
        }
    }
}

fn applied(name: &str, arguments: &[Id], integer: Option<i64>) -> Node {
    let apply = table::find(name).and_then(|entry| Apply::new(entry, arguments, integer));
    Node::Apply(apply.expect("sharpening applies entries of the table as they are declared"))
}
