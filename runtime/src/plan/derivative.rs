//! Reads the table's derivative rules. `table/rows.rs` says how they are written.

use super::graph::{Apply, Node};
use super::script::Script;

impl Apply {
    /// The rule for the derivative where just these arguments vary, if the table has one.
    ///
    /// The script's inputs are the arguments, then the derivative of each, and last the operation's
    /// own value. Its result is the derivative, provided that none of its statements signals.
    pub fn derivative(&self, varies: &[bool]) -> Option<Script> {
        let count = self.arguments().len();
        let argument = |name: &str| self.entry.params[..count].iter().position(|param| param.keyword == name);
        let input = |name: &str| match name {
            "f" => Some(2 * count),
            _ => argument(name).or_else(|| Some(count + argument(name.strip_prefix('d')?)?)),
        };
        self.entry.derivatives?.iter().find_map(|&rule| {
            let text = match self.integer {
                Some(n) => {
                    rule.replace("{n}", &n.to_string()).replace("{n-1}", &n.checked_sub(1)?.to_string())
                }
                None => rule.to_owned(),
            };
            let script = Script::read(text.as_bytes(), input)?;
            let names =
                |number| script.graph.nodes.iter().any(|node| matches!(*node, Node::Input(n) if n == number));
            (0..count).all(|position| !varies[position] || names(count + position)).then_some(script)
        })
    }
}
