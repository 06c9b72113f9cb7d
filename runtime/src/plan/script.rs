//! Several expressions over one graph: `t1 = v1*v2; t1 + exp(t1)`.
//!
//! Statements are separated by semicolons. One that has a name lends its value to those after it.

use super::graph::{Graph, Id, Node};
use super::reader::Reader;
use crate::env::Env;
use crate::{Interval, Signals};

/// A deeper part gets a name, for the sake of the reader's stack and of people.
const DEEPEST: usize = 24;

#[derive(Clone, Debug)]
pub struct Statement {
    /// May be empty.
    pub name: String,
    pub value: Id,
    /// The nodes before this one are those of the statements so far.
    pub end: Id,
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    /// Each input has one node, however often it is named.
    pub graph: Graph,
    pub statements: Vec<Statement>,
}

impl Script {
    /// `input` gives the number of the input that a name stands for. `None` if the text is no script.
    pub fn read(text: &[u8], mut input: impl FnMut(&str) -> Option<usize>) -> Option<Self> {
        let (mut reader, mut script, mut inputs) = (Reader::new(text)?, Self::default(), Vec::new());
        loop {
            let name = reader.label().unwrap_or_default().to_owned();
            let value = reader.expression(&mut script.graph, &mut |_, name, graph| {
                if let Some(earlier) = script.statements.iter().rfind(|earlier| earlier.name == name) {
                    return Some(earlier.value);
                }
                let number = input(name)?;
                if !inputs.iter().any(|&(known, _)| known == number) {
                    inputs.push((number, graph.push(Node::Input(number))));
                }
                inputs.iter().find(|&&(known, _)| known == number).map(|&(_, id)| id)
            })?;
            script.statements.push(Statement { name, value, end: script.graph.nodes.len() });
            if !reader.takes(";") {
                return reader.is_done().then_some(script);
            }
        }
    }

    /// The value of the last statement.
    pub fn result(&self) -> Id {
        self.statements.last().map_or(0, |last| last.value)
    }

    /// The result by the plain definitions, and what any statement signals. Raises no flag.
    pub fn evaluate(&self, inputs: &[Interval]) -> (Interval, Signals) {
        let input = |number: usize| inputs.get(number).map_or(Interval::WHOLE, |x| x.canonical());
        let mut values = Vec::new();
        let (_, signals) = Env::capture(|env| self.graph.evaluate(env, input, &mut values));
        (values.get(self.result()).copied().unwrap_or(Interval::WHOLE), signals)
    }
}

impl Graph {
    /// The text of a script with these statements, each a name and a node. Shared nodes become `t1`,
    /// `t2` and so on, just before the first statement that needs them. `input` names an input.
    pub fn script(&self, statements: &[(String, Id)], input: &dyn Fn(usize) -> String) -> String {
        let uses = self.uses(statements.iter().map(|&(_, id)| id));
        let mut names: Vec<Option<String>> = vec![None; self.nodes.len()];
        let (mut done, mut depths) = (vec![false; self.nodes.len()], vec![0; self.nodes.len()]);
        let (mut lines, mut temporaries) = (Vec::new(), 0);
        for (name, root) in statements {
            for id in self.needed([*root], &mut done) {
                let node = &self.nodes[id];
                let is_brief = match *node {
                    Node::Input(number) => {
                        names[id] = Some(input(number));
                        true
                    }
                    Node::Constant(x) => x.lo == x.hi,
                    Node::Apply(_) | Node::Narrow(_) => false,
                };
                depths[id] = node.arguments().iter().map(|&id| depths[id] + 1).max().unwrap_or(0);
                if !is_brief && (uses[id] > 1 || depths[id] > DEEPEST) && (id != *root || name.is_empty()) {
                    temporaries += 1;
                    lines.push(format!("t{temporaries} = {}", self.text(id, &|id| names[id].clone())));
                    (names[id], depths[id]) = (Some(format!("t{temporaries}")), 0);
                }
            }
            let text = self.text(*root, &|id| names[id].clone());
            lines.push(if name.is_empty() { text } else { format!("{name} = {text}") });
            if !name.is_empty() && !self.nodes[*root].arguments().is_empty() {
                (names[*root], depths[*root]) = (Some(name.clone()), 0);
            }
        }
        lines.join("; ")
    }
}
