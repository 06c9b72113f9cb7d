//! Lets a sum absorb products that nothing else uses, which saves an evaluator steps.

use super::graph::{Apply, Id, Node};
use super::script::Script;
use crate::table;

impl Script {
    /// A script with the same values, bit for bit, and without nodes that no statement needs.
    pub fn fused(&self) -> Self {
        let roots = || self.statements.iter().map(|statement| statement.value);
        let (mut graph, uses) = (self.graph.clone(), self.graph.uses(roots()));
        let product = |id: Id| self.graph.nodes[id].arguments_of("mul").filter(|_| uses[id] == 1);
        for node in &mut graph.nodes {
            let Some([a, b]) = node.arguments_of("add") else { continue };
            let (name, arguments) = match (product(a), product(b)) {
                (Some([x, y]), Some([u, v])) => ("two_products", &[x, y, u, v][..]),
                (Some([x, y]), None) => ("mul_add", &[x, y, b][..]),
                (None, Some([x, y])) => ("mul_add", &[x, y, a][..]),
                (None, None) => continue,
            };
            *node = table::find(name)
                .and_then(|entry| Apply::new(entry, arguments, None))
                .map_or(*node, Node::Apply);
        }
        let kept = graph.needed(roots(), &mut vec![false; graph.nodes.len()]);
        let place = |id: Id| kept.partition_point(|&other| other < id);
        let mut statements = self.statements.clone();
        for statement in &mut statements {
            (statement.value, statement.end) = (place(statement.value), place(statement.end));
        }
        graph.nodes = kept.iter().map(|&id| graph.nodes[id].renumbered(place)).collect();
        Self { graph, statements }
    }
}
