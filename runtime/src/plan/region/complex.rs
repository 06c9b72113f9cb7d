//! An operation on complex intervals, which a plan holds as their parts.

use super::tree::Complex;
use crate::plan::graph::{Apply, Graph, Id, Node};
use crate::table::{self, Entry, Type};

/// The intervals that stand for a value. An INTEGER or a truth value is a point.
fn width(ty: Type) -> Option<usize> {
    match ty {
        Type::Rectangle => Some(2),
        Type::Interval | Type::Integer | Type::Logical => Some(1),
        Type::Real | Type::Complex => None,
    }
}

impl Complex {
    /// How many intervals the entry takes and gives. `None` if a plan cannot hold it.
    pub fn widths(entry: &Entry) -> Option<(usize, usize)> {
        Some((entry.params.iter().map(|param| width(param.ty)).sum::<Option<_>>()?, width(entry.result)?))
    }

    /// The arguments' graph with real operations added, and the nodes of the results. These have the bits
    /// of the definition if no part of an argument is empty, and no `span` meets an unbounded interval.
    pub fn by_parts(&self) -> Option<(Graph, Vec<Id>)> {
        let mut graph = self.arguments.graph.clone();
        let mut apply = |name: &str, arguments: &[Id]| {
            Some(graph.push(Node::Apply(Apply::new(table::find(name)?, arguments, None)?)))
        };
        let results = match (self.entry.name, &self.roots[..]) {
            (name @ ("add" | "sub"), &[a, b, c, d]) => vec![apply(name, &[a, c])?, apply(name, &[b, d])?],
            ("mul", &[a, b, c, d]) => {
                let mut part = |name: &str, first: [Id; 2], second: [Id; 2]| {
                    let products = [apply("mul", &first)?, apply("mul", &second)?];
                    let part = apply(name, &products)?;
                    apply("span", &[part, part])
                };
                vec![part("sub", [a, c], [b, d])?, part("add", [a, d], [b, c])?]
            }
            ("neg", &[a, b]) => vec![apply("neg", &[a])?, apply("neg", &[b])?],
            ("conjg", &[a, b]) => vec![a, apply("neg", &[b])?],
            ("cmplx", &[a, b]) => vec![a, b],
            ("real", &[part, _]) | ("aimag", &[_, part]) => vec![part],
            _ => return None,
        };
        Some((graph, results))
    }
}
