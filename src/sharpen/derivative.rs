//! Symbolic derivatives, by the chain rule and the rules in the runtime's table.

use fortival_runtime::plan::{Apply, Id, Node};
use rustc_hash::FxHashMap;

use super::graph::Graph;

/// Some function on the way has no rule.
pub struct Unknown;

struct Differentiator<'g> {
    graph: &'g mut Graph,
    variable: Id,
    /// `None` for a node that does not depend on the variable.
    slopes: FxHashMap<Id, Option<Id>>,
    /// Nodes that must be computed for their signals, even if no derivative uses their values.
    guards: Vec<Id>,
}

/// The derivative of `root` by `variable`, and its guards.
pub fn derivative(graph: &mut Graph, root: Id, variable: Id) -> Result<(Id, Vec<Id>), Unknown> {
    let mut differentiator =
        Differentiator { graph, variable, slopes: FxHashMap::default(), guards: Vec::new() };
    let slope = differentiator.slope(root)?.ok_or(Unknown)?;
    Ok((slope, differentiator.guards))
}

impl Differentiator<'_> {
    fn slope(&mut self, id: Id) -> Result<Option<Id>, Unknown> {
        if let Some(&known) = self.slopes.get(&id) {
            return Ok(known);
        }
        let slope = match self.graph.node(id) {
            Node::Input(_) => (id == self.variable).then(|| self.graph.integer(1)),
            Node::Constant(_) => None,
            Node::Apply(apply) => self.by_rule(id, apply)?,
            Node::Narrow(_) => return Err(Unknown),
        };
        self.slopes.insert(id, slope);
        Ok(slope)
    }

    fn by_rule(&mut self, own: Id, apply: Apply) -> Result<Option<Id>, Unknown> {
        let slopes: Vec<_> = apply.arguments().iter().map(|&id| self.slope(id)).collect::<Result<_, _>>()?;
        let varies: Vec<_> = slopes.iter().map(Option::is_some).collect();
        if !varies.contains(&true) {
            return Ok(None);
        }
        let (rule, zero) = (apply.derivative(&varies).ok_or(Unknown)?, self.graph.integer(0));
        let slopes = slopes.into_iter().map(|slope| slope.unwrap_or(zero));
        let inputs: Vec<_> = apply.arguments().iter().copied().chain(slopes).chain([own]).collect();
        let mut ids = Vec::new();
        for node in &rule.graph.nodes {
            let node = node.renumbered(|id| ids[id]);
            // A factor must hold even if the derivative after it is zero.
            self.guards.extend(node.arguments_of("mul").filter(|&[_, b]| b == zero).map(|[a, _]| a));
            ids.push(if let Node::Input(number) = node {
                inputs[number]
            } else {
                self.graph.simplified(node)
            });
        }
        self.guards.extend(rule.statements.iter().rev().skip(1).map(|statement| ids[statement.value]));
        Ok(Some(ids[rule.result()]))
    }
}
