//! Writes a graph as the text that `reader` reads.

use super::graph::{Graph, Id, Node};

/// How tightly a text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Factor,
    Primary,
}

impl Graph {
    /// The expression of a node. `name` gives that of each input, and of any other node that has one.
    pub fn text(&self, id: Id, name: &dyn Fn(Id) -> Option<String>) -> String {
        self.at_least(Level::Sum, id, name)
    }

    fn at_least(&self, least: Level, id: Id, name: &dyn Fn(Id) -> Option<String>) -> String {
        let (level, text) = name(id).map_or_else(|| self.unnamed(id, name), |name| (Level::Primary, name));
        if level < least { format!("({text})") } else { text }
    }

    fn unnamed(&self, id: Id, name: &dyn Fn(Id) -> Option<String>) -> (Level, String) {
        use Level::*;
        let part = |least, id| self.at_least(least, id, name);
        let apply = match self.nodes[id] {
            Node::Input(number) => return (Primary, format!("v{}", number + 1)),
            Node::Constant(x) if x.lo.to_bits() == x.hi.to_bits() => {
                let size = x.lo.abs();
                let whole = size as u32;
                let text = if size == f64::from(whole) { whole.to_string() } else { format!("<{size:?}>") };
                return if x.lo < 0.0 { (Factor, format!("-{text}")) } else { (Primary, text) };
            }
            Node::Constant(x) => return (Primary, format!("<{:?},{:?}>", x.lo, x.hi)),
            Node::Narrow(wide) => return (Primary, format!("to4({})", part(Sum, wide))),
            Node::Apply(apply) => apply,
        };
        match (apply.entry.name, apply.arguments(), apply.integer) {
            ("add", &[a, b], _) => (Sum, format!("{} + {}", part(Sum, a), part(Product, b))),
            ("sub", &[a, b], _) => (Sum, format!("{} - {}", part(Sum, a), part(Product, b))),
            ("mul", &[a, b], _) => (Product, format!("{}*{}", part(Product, a), part(Factor, b))),
            ("div", &[a, b], _) => (Product, format!("{}/{}", part(Product, a), part(Factor, b))),
            ("neg", &[a], _) => (Factor, format!("-{}", part(Factor, a))),
            ("pown", &[a], Some(n)) => (Factor, format!("{}**{n}", part(Primary, a))),
            (function, arguments, integer) => {
                let arguments =
                    arguments.iter().map(|&id| part(Sum, id)).chain(integer.map(|n| n.to_string()));
                (Primary, format!("{function}({})", arguments.collect::<Vec<_>>().join(", ")))
            }
        }
    }
}
