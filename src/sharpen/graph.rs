//! Expressions as a graph in which equal subexpressions are one node. One node is one real number
//! at each point of the box, so two nodes may be merged only if they are certainly equal.

use fortival_runtime::sharpen::Step;
use fortival_runtime::table::{self, Entry, Value};
use fortival_runtime::{Interval, Kind, Signals};
use rustc_hash::FxHashMap;

pub type Id = usize;

#[derive(Clone, Copy, Debug)]
pub enum Term {
    /// By its position among the operands.
    Operand(usize),
    Step(Step),
}

#[derive(Default)]
pub struct Graph {
    /// A node comes after those that it uses.
    pub terms: Vec<Term>,
    known: FxHashMap<(&'static str, u64, u64), Id>,
}

impl Graph {
    pub fn push(&mut self, term: Term) -> Id {
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn shared(&mut self, key: (&'static str, u64, u64), step: Step) -> Id {
        if let Some(&id) = self.known.get(&key) {
            return id;
        }
        let id = self.push(Term::Step(step));
        self.known.insert(key, id);
        id
    }

    /// Two constants with one enclosure may be different numbers, so only points are shared.
    pub fn constant(&mut self, x: Interval) -> Id {
        if x.lo == x.hi {
            self.shared(("", x.lo.to_bits(), 0), Step::Constant(x))
        } else {
            self.push(Term::Step(Step::Constant(x)))
        }
    }

    pub fn integer(&mut self, n: i64) -> Id {
        self.constant(Interval::from_i64(n))
    }

    pub fn value(&self, id: Id) -> Option<Interval> {
        if let Term::Step(Step::Constant(x)) = self.terms[id] { Some(x) } else { None }
    }

    pub fn is(&self, id: Id, n: f64) -> bool {
        self.value(id) == Some(Interval::new(n, n))
    }

    /// A step as it is, computed now if its inputs are constants and it signals nothing.
    pub fn step(&mut self, step: Step) -> Id {
        let interval = |id: Id| self.value(id).map(Value::Interval);
        let (entry, key, arguments) = match step {
            Step::Constant(x) => return self.constant(x),
            Step::Floor(a) => return self.shared(("floor", a as u64, 0), step),
            Step::Flat(a) => return self.shared(("flat", a as u64, 0), step),
            Step::Uncut(y, x) => return self.shared(("uncut", y as u64, x as u64), step),
            Step::Unary(entry, a) => (entry, (a as u64, 0), vec![interval(a)]),
            Step::WithInteger(entry, a, n) => {
                (entry, (a as u64, n as u64), vec![interval(a), Some(Value::Integer(n))])
            }
            Step::Binary(entry, a, b) => {
                let key = if matches!(entry.name, "add" | "mul") { (a.min(b), a.max(b)) } else { (a, b) };
                (entry, (key.0 as u64, key.1 as u64), vec![interval(a), interval(b)])
            }
        };
        let key = (entry.name, key.0, key.1);
        let value = arguments
            .into_iter()
            .collect::<Option<Vec<_>>>()
            .and_then(|arguments| entry.evaluate(&arguments, Kind::Double));
        match value {
            Some((Value::Interval(x), signals)) if signals == Signals::default() && x.lo == x.hi => {
                self.constant(x)
            }
            Some((Value::Interval(x), signals)) if signals == Signals::default() => {
                self.shared(key, Step::Constant(x))
            }
            _ => self.shared(key, step),
        }
    }

    pub fn unary(&mut self, name: &str, a: Id) -> Id {
        self.step(Step::Unary(entry(name), a))
    }

    pub fn binary(&mut self, name: &str, a: Id, b: Id) -> Id {
        self.step(Step::Binary(entry(name), a, b))
    }

    // These leave out what changes nothing.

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
            _ => self.step(Step::WithInteger(entry("pown"), a, n)),
        }
    }

    /// The nodes that `roots` need and `done` lacks, in order. They are added to `done`.
    pub fn needed(&self, roots: impl IntoIterator<Item = Id>, done: &mut [bool]) -> Vec<Id> {
        let (mut waiting, mut found): (Vec<Id>, _) = (roots.into_iter().collect(), Vec::new());
        while let Some(id) = waiting.pop() {
            if let (false, Term::Step(step)) = (std::mem::replace(&mut done[id], true), self.terms[id]) {
                found.push(id);
                waiting.extend(step.inputs());
            }
        }
        found.sort_unstable();
        found
    }
}

fn entry(name: &str) -> &'static Entry {
    table::find(name).expect("sharpening names only entries of the table")
}
