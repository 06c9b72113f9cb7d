//! Forms as Fortran text, for `--explain-sharpening`.

use fortival_runtime::plan::{Graph, Id, Node};

/// Longer text is cut, since a graph may unfold into a huge expression.
const LONGEST: usize = 160;

pub fn describe(graph: &Graph, id: Id, operands: &[String]) -> String {
    let mut writer = Writer { graph, operands, text: String::new() };
    writer.write(id, 0);
    match writer.text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{} ...", &writer.text[..cut]),
        None => writer.text,
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    operands: &'a [String],
    text: String,
}

impl Writer<'_> {
    /// Writes a node, in parentheses if it binds less tightly than `level`.
    fn write(&mut self, id: Id, level: u8) {
        let apply = match self.graph.nodes[id] {
            _ if self.text.len() > 4 * LONGEST => return,
            Node::Input(position) => return self.text += &self.operands[position],
            Node::Constant(x) if x.lo != x.hi => return self.text += &format!("(<{:?},{:?}>)", x.lo, x.hi),
            Node::Constant(x) if x.lo < 0.0 && level > 1 => return self.text += &format!("({})", x.lo),
            Node::Constant(x) => return self.text += &x.lo.to_string(),
            Node::Narrow(wide) => return self.write(wide, level),
            Node::Apply(apply) => apply,
        };
        let (own, symbol) = match apply.entry.name {
            "add" => (1, " + "),
            "sub" => (1, " - "),
            "neg" => (1, "-"),
            "mul" => (2, "*"),
            "div" => (2, "/"),
            "pown" | "pow" | "powr" => (3, "**"),
            _ => (4, ""),
        };
        self.text.extend((own < level).then_some('('));
        match (apply.entry.name, apply.arguments(), apply.integer) {
            // Any one of the intersected forms says what the value is.
            ("is" | "flat", &[a, ..], _) => self.write(a, level),
            ("flat_floor", arguments, _) => self.call("floor", arguments, ""),
            ("neg", &[a], _) => {
                self.text += symbol;
                self.write(a, 2);
            }
            ("pown", &[a], Some(n)) => {
                self.write(a, 4);
                self.text += &if n < 0 { format!("**({n})") } else { format!("**{n}") };
            }
            (_, &[a, b], _) if own < 4 => {
                self.write(a, if own == 3 { 4 } else { own });
                self.text += symbol;
                self.write(b, own + 1);
            }
            (name, arguments, n) => {
                self.call(name, arguments, &n.map_or(String::new(), |n| format!(", {n}")))
            }
        }
        self.text.extend((own < level).then_some(')'));
    }

    fn call(&mut self, name: &str, arguments: &[Id], more: &str) {
        self.text += name;
        for (position, &argument) in arguments.iter().enumerate() {
            self.text += if position == 0 { "(" } else { ", " };
            self.write(argument, 0);
        }
        self.text += more;
        self.text.push(')');
    }
}
