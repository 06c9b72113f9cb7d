//! Expressions as graphs of the table's operations, and their evaluation on intervals.

use crate::env::Env;
use crate::table::{Entry, Type, Value};
use crate::{Interval, Kind};

/// A node's place in its graph.
pub type Id = usize;

#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// Whoever holds the graph says what its inputs are.
    Input(usize),
    Constant(Interval),
    Apply(Apply),
    /// Rounded outward to kind 4. All else is of kind 8.
    Narrow(Id),
}

/// An operation of the table. A relation gives one if it holds, and otherwise zero.
#[derive(Clone, Copy, Debug)]
pub struct Apply {
    pub entry: &'static Entry,
    /// For an entry whose last parameter is an INTEGER.
    pub integer: Option<i64>,
    arguments: [Id; 4],
}

/// A node comes after those that it uses.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
}

impl Apply {
    /// `None` unless the entry takes these arguments, and gives an interval or a truth value.
    pub fn new(entry: &'static Entry, intervals: &[Id], integer: Option<i64>) -> Option<Self> {
        let given = intervals.iter().map(|_| Type::Interval).chain(integer.map(|_| Type::Integer));
        if !given.eq(entry.params.iter().map(|param| param.ty))
            || !matches!(entry.result, Type::Interval | Type::Logical)
        {
            return None;
        }
        let mut arguments = [0; 4];
        arguments.get_mut(..intervals.len())?.copy_from_slice(intervals);
        Some(Self { entry, integer, arguments })
    }

    pub fn arguments(&self) -> &[Id] {
        &self.arguments[..self.entry.params.len() - usize::from(self.integer.is_some())]
    }

    /// By the plain definition. `value` gives that of an argument.
    pub(crate) fn evaluate(&self, env: &Env, value: impl Fn(Id) -> Interval) -> Interval {
        let mut values = [Value::Integer(self.integer.unwrap_or(0)); 4];
        values.iter_mut().zip(self.arguments()).for_each(|(to, &id)| *to = Value::Interval(value(id)));
        match (self.entry.plain)(env, &values[..self.entry.params.len()], Kind::Double) {
            Some(Value::Interval(x)) => x,
            Some(Value::Logical(holds)) => {
                if holds {
                    Interval::ONE
                } else {
                    Interval::ZERO
                }
            }
            _ => Interval::WHOLE,
        }
    }
}

impl Node {
    pub fn arguments(&self) -> &[Id] {
        match self {
            Self::Input(_) | Self::Constant(_) => &[],
            Self::Apply(apply) => apply.arguments(),
            Self::Narrow(id) => std::slice::from_ref(id),
        }
    }

    /// Its arguments, if it applies the entry of that name.
    pub fn arguments_of<const N: usize>(&self, name: &str) -> Option<[Id; N]> {
        let Self::Apply(apply) = self else { return None };
        apply.arguments().try_into().ok().filter(|_| apply.entry.name == name)
    }

    /// The same operation on other nodes.
    pub fn renumbered(mut self, new: impl Fn(Id) -> Id) -> Self {
        let count = self.arguments().len();
        match &mut self {
            Self::Input(_) | Self::Constant(_) => {}
            Self::Apply(apply) => apply.arguments[..count].iter_mut().for_each(|id| *id = new(*id)),
            Self::Narrow(id) => *id = new(*id),
        }
        self
    }
}

impl Graph {
    pub fn push(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The nodes that `roots` need and `done` lacks, in order. They are added to `done`.
    pub fn needed(&self, roots: impl IntoIterator<Item = Id>, done: &mut [bool]) -> Vec<Id> {
        let (mut waiting, mut found): (Vec<Id>, _) = (roots.into_iter().collect(), Vec::new());
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut done[id], true) {
                found.push(id);
                waiting.extend(self.nodes[id].arguments());
            }
        }
        found.sort_unstable();
        found
    }

    /// How often each node is a root, or an argument of a node that the roots need.
    pub fn uses(&self, roots: impl IntoIterator<Item = Id>) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        roots.into_iter().for_each(|id| uses[id] += 1);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if uses[id] > 0 {
                node.arguments().iter().for_each(|&argument| uses[argument] += 1);
            }
        }
        uses
    }

    /// The value of the last node, by the plain definitions. `values` is work space.
    pub(crate) fn evaluate(
        &self,
        env: &Env,
        input: impl Fn(usize) -> Interval,
        values: &mut Vec<Interval>,
    ) -> Interval {
        values.clear();
        for node in &self.nodes {
            values.push(match *node {
                Node::Input(number) => input(number),
                Node::Constant(x) => x,
                Node::Apply(apply) => apply.evaluate(env, |id| values[id]),
                Node::Narrow(id) => values[id].canonical().narrow(Kind::Single),
            });
        }
        values.last().copied().unwrap_or(Interval::WHOLE)
    }
}
