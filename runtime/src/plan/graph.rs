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
}

impl Graph {
    pub fn push(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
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
