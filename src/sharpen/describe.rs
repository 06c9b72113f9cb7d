//! Forms as Fortran text, for `--explain-sharpening`.

use fortival_runtime::sharpen::Step;

use super::graph::{Graph, Id, Term};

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
        let step = match self.graph.terms[id] {
            _ if self.text.len() > 4 * LONGEST => return,
            Term::Operand(position) => return self.text += &self.operands[position],
            Term::Step(step) => step,
        };
        let own = match step {
            Step::Constant(x) if x.lo == x.hi && x.lo < 0.0 => 1,
            Step::Unary(entry, _) | Step::Binary(entry, ..) | Step::WithInteger(entry, ..) => {
                match entry.name {
                    "add" | "sub" | "neg" => 1,
                    "mul" | "div" => 2,
                    "pown" | "pow" | "powr" => 3,
                    _ => 4,
                }
            }
            _ => 4,
        };
        self.text.extend((own < level).then_some('('));
        match step {
            Step::Constant(x) if x.lo == x.hi => self.text += &x.lo.to_string(),
            Step::Constant(x) => self.text += &format!("(<{:?},{:?}>)", x.lo, x.hi),
            // Any one of the intersected forms says what the value is.
            Step::Binary(entry, a, _) if entry.name == "is" => self.write(a, level),
            Step::Flat(a) => self.write(a, level),
            Step::Floor(a) => self.call("floor", &[a], ""),
            Step::Uncut(..) => self.text.push('0'),
            Step::Unary(_, a) if own == 1 => {
                self.text.push('-');
                self.write(a, 2);
            }
            Step::Unary(entry, a) => self.call(entry.name, &[a], ""),
            Step::WithInteger(_, a, n) if own == 3 => {
                self.write(a, 4);
                self.text += &if n < 0 { format!("**({n})") } else { format!("**{n}") };
            }
            Step::WithInteger(entry, a, n) => self.call(entry.name, &[a], &format!(", {n}")),
            Step::Binary(entry, a, b) if own == 4 => self.call(entry.name, &[a, b], ""),
            Step::Binary(entry, a, b) => {
                self.write(a, if own == 3 { 4 } else { own });
                self.text += match entry.name {
                    "add" => " + ",
                    "sub" => " - ",
                    "mul" => "*",
                    "div" => "/",
                    _ => "**",
                };
                self.write(b, own + 1);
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
