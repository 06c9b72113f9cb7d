//! The plan of a sharpened expression: a script over the operands `v1`, `v2` and so on.
//!
//! | Statement | Its value |
//! |---|---|
//! | `plain` | the expression as it is written. Nothing before it serves anything else |
//! | `form` | the same in its algebraic forms. Only derivatives come after it |
//! | `d2` | the derivative by `v2` |
//! | one without a name | a guard: it signals if the derivatives do not hold |

use crate::plan::{Graph, Id, Node, Script};

/// How many operands `fv_sharpen` takes.
pub const MAX_OPERANDS: usize = 24;

#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) graph: Graph,
    /// The position of each operand that is named, and its node.
    pub(super) operands: Vec<(usize, Id)>,
    pub(super) plain: Id,
    pub(super) form: Id,
    /// The node of an operand, and that of the derivative by it.
    pub(super) slopes: Vec<(Id, Id)>,
    /// The first node of each [`Stage`], and the number of nodes.
    pub(super) starts: [Id; 4],
}

/// The stretches of a plan's nodes, in their order.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    Plain,
    Form,
    Slopes,
}

impl Plan {
    /// The text that `fv_sharpen` takes. A slope comes with the position of its operand.
    pub fn text(graph: &Graph, plain: Id, form: Id, slopes: &[(usize, Id)], guards: &[Id]) -> String {
        let mut statements = vec![("plain".to_owned(), plain), ("form".to_owned(), form)];
        statements.extend(slopes.iter().map(|&(position, slope)| (format!("d{}", position + 1), slope)));
        let mut done = vec![false; graph.nodes.len()];
        graph.needed(statements.iter().map(|&(_, id)| id), &mut done);
        for &guard in guards {
            if !graph.needed([guard], &mut done).is_empty() {
                statements.push((String::new(), guard));
            }
        }
        graph.script(&statements, &|position| format!("v{}", position + 1))
    }

    /// The node of the expression as it is written.
    pub(crate) fn as_written(&self) -> (&Graph, Id) {
        (&self.graph, self.plain)
    }

    /// `None` unless the text is such a plan.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let position = |name: &str, letter: char| {
            name.strip_prefix(letter)?.parse::<usize>().ok()?.checked_sub(1).filter(|&n| n < MAX_OPERANDS)
        };
        let Script { graph, statements } = Script::read(text, |name| position(name, 'v'))?.fused();
        let operand = |(id, node): (Id, &Node)| if let Node::Input(n) = *node { Some((n, id)) } else { None };
        let operands: Vec<_> = graph.nodes.iter().enumerate().filter_map(operand).collect();
        let named = |name: &str| statements.iter().find(|statement| statement.name == name);
        let (plain, form) = (named("plain")?, named("form")?);
        let slope = |&(operand, id): &(usize, Id)| {
            let slope =
                statements.iter().find(|statement| position(&statement.name, 'd') == Some(operand))?;
            Some((operand, id, slope.value))
        };
        // The terms of the mean-value form are added in the order of the operands.
        let mut slopes: Vec<_> = operands.iter().filter_map(slope).collect();
        slopes.sort_by_key(|&(operand, ..)| operand);
        let slopes = slopes.into_iter().map(|(_, id, slope)| (id, slope)).collect();
        let starts = [0, plain.end, form.end, graph.nodes.len()];
        starts.is_sorted().then_some(Self {
            graph,
            operands,
            plain: plain.value,
            form: form.value,
            slopes,
            starts,
        })
    }
}
