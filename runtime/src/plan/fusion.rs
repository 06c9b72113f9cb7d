//! Lets a sum absorb a product that nothing else uses, which saves an evaluator a step.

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
            if let Some([a, b]) = node.arguments_of("add")
                && let Some(([x, y], z)) = product(a).zip(Some(b)).or(product(b).zip(Some(a)))
                && let Some(fused) =
                    table::find("mul_add").and_then(|entry| Apply::new(entry, &[x, y, z], None))
            {
                *node = Node::Apply(fused);
            }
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
