//! From the statements of a region to its text.

use std::fmt::{Display, Formatter, Result};

use super::tree::*;
use crate::plan::graph::Node;

fn spelling<T: PartialEq>(table: &[(&'static str, T)], meant: T) -> &'static str {
    table.iter().find(|(_, known)| *known == meant).map_or("", |(spelling, _)| spelling)
}

fn joined(f: &mut Formatter, items: impl IntoIterator<Item = impl Display>, separator: &str) -> Result {
    items
        .into_iter()
        .enumerate()
        .try_for_each(|(at, item)| write!(f, "{}{item}", if at > 0 { separator } else { "" }))
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match *self {
            Self::Given(number) => write!(f, "n{}", number + 1),
            Self::Address(group, number) => write!(f, "{}{}", group.letter(), number + 1),
            Self::Stride(group, number, dimension) => {
                write!(f, "{}{}_{}", group.letter(), number + 1, dimension + 1)
            }
            Self::Room => f.write_str("m"),
        }
    }
}

impl Int {
    /// 0 for a sum, 1 for a product, and 2 for what binds tighter.
    fn level(&self) -> u8 {
        match self {
            Self::Binary(Arithmetic::Add | Arithmetic::Sub, _) => 0,
            Self::Binary(Arithmetic::Mul | Arithmetic::Div, _) => 1,
            _ => 2,
        }
    }
}

impl Display for Int {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let (operation, [a, b]) = match self {
            Self::Operand(operand) => return operand.fmt(f),
            Self::Variable(number) => return write!(f, "k{}", number + 1),
            Self::Load(bytes, address) => return write!(f, "i{bytes}[{address}]"),
            Self::Wrap(bytes, wide) => return write!(f, "wrap({wide}, {bytes})"),
            Self::Constant(n) => return n.fmt(f),
            Self::Binary(operation, sides) => (*operation, &**sides),
        };
        let symbol = match operation {
            Arithmetic::Add => " + ",
            Arithmetic::Sub => " - ",
            Arithmetic::Mul => "*",
            Arithmetic::Div => "/",
            _ => return write!(f, "{}({a}, {b})", spelling(&FUNCTIONS, operation)),
        };
        let side = |side: &Self, least: u8| {
            if side.level() < least { format!("({side})") } else { side.to_string() }
        };
        write!(f, "{}{symbol}{}", side(a, self.level()), side(b, self.level() + 1))
    }
}

impl Formula {
    fn text(&self, root: usize) -> String {
        let name = |id: usize| {
            let Node::Input(number) = self.graph.nodes[id] else { return None };
            Some(match &self.inputs[number] {
                Input::Variable(number) => format!("x{}", number + 1),
                Input::Load(cell, address) => format!("{}[{address}]", spelling(&CELLS, *cell)),
                Input::Integer(n) => format!("int({n})"),
            })
        };
        self.graph.text(root, &name)
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&self.text(self.graph.nodes.len() - 1))
    }
}

impl Display for Real {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Constant(x) => write!(f, "<{x:?}>"),
            Self::Load(cell, address) => write!(f, "{}[{address}]", spelling(&CELLS, *cell)),
            Self::Measure(entry, number) => write!(f, "{}(x{})", entry.name, number + 1),
            Self::Abs(signed) => write!(f, "abs({signed})"),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let part = |test: &Self| {
            if matches!(test, Self::All(_) | Self::Any(_)) { format!("{{{test}}}") } else { test.to_string() }
        };
        match self {
            Self::Compare(order, a, b) => write!(f, "{a} {} {b}", spelling(&ORDERS, *order)),
            Self::CompareReals(order, a, b) => write!(f, "#{a} {} {b}", spelling(&ORDERS, *order)),
            Self::Holds(relation) => write!(f, "?{relation}"),
            Self::Not(test) => write!(f, "!{}", part(test)),
            Self::All(tests) => joined(f, tests.iter().map(part), " & "),
            Self::Any(tests) => joined(f, tests.iter().map(part), " | "),
        }
    }
}

struct Block<'s>(&'s [Statement]);

impl Display for Block<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str("{ ")?;
        self.0.iter().try_for_each(|statement| write!(f, "{statement} "))?;
        f.write_str("}")
    }
}

impl Statement {
    /// What comes before the body of one that has one.
    fn head(&self) -> String {
        match self {
            Self::Do(Do { variable, start, end, step, is_independent, .. }) => {
                let word = if *is_independent { "each" } else { "do" };
                format!("{word} k{} = {start}, {end}, {step}", variable + 1)
            }
            Self::If(test, ..) => format!("if {test}"),
            _ => "loop".into(),
        }
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Set(number, value) => write!(f, "x{} = {value};", number + 1),
            Self::Store(cell, address, value) => {
                write!(f, "{}[{address}] = {value};", spelling(&CELLS, *cell))
            }
            Self::SetInteger(number, value) => write!(f, "k{} = {value};", number + 1),
            Self::StoreInteger(bytes, address, value) => write!(f, "i{bytes}[{address}] = {value};"),
            Self::StoreReal(address, value) => write!(f, "r[{address}] = {value};"),
            Self::Complex(Complex { entry, arguments, roots, results }) => {
                joined(f, results.iter().map(|number| format!("x{}", number + 1)), ", ")?;
                write!(f, " = complex {}(", entry.name)?;
                joined(f, roots.iter().map(|&root| arguments.text(root)), ", ")?;
                f.write_str(");")
            }
            Self::Reduce(number, arguments) => {
                write!(f, "x{} = {}(", number + 1, if arguments.len() == 3 { "sum" } else { "dot" })?;
                joined(f, arguments, ", ")?;
                f.write_str(");")
            }
            Self::Do(Do { body, .. }) | Self::Loop(body) => write!(f, "{} {}", self.head(), Block(body)),
            Self::If(_, then, otherwise) if otherwise.is_empty() => {
                write!(f, "{} {}", self.head(), Block(then))
            }
            Self::If(_, then, otherwise) => {
                write!(f, "{} {} else {}", self.head(), Block(then), Block(otherwise))
            }
            Self::Exit(out) => write!(f, "exit {out};"),
            Self::Cycle(out) => write!(f, "cycle {out};"),
            Self::Require(test) => write!(f, "require {test};"),
            Self::Room(bytes) => write!(f, "room {bytes};"),
        }
    }
}

impl Display for Region {
    fn fmt(&self, f: &mut Formatter) -> Result {
        joined(f, &self.statements, " ")
    }
}

impl Region {
    /// The text with a statement on each line, indented.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        add_lines(&self.statements, 0, &mut lines);
        lines
    }
}

fn add_lines(statements: &[Statement], indent: usize, lines: &mut Vec<String>) {
    const SHORT: usize = 50;
    for statement in statements {
        let text = statement.to_string();
        let (body, otherwise): (&[_], &[_]) = match statement {
            Statement::Do(Do { body, .. }) | Statement::Loop(body) => (body, &[]),
            Statement::If(_, then, otherwise) if text.len() > SHORT => (then, otherwise),
            _ => {
                lines.push(format!("{:indent$}{text}", ""));
                continue;
            }
        };
        lines.push(format!("{:indent$}{} {{", "", statement.head()));
        add_lines(body, indent + 2, lines);
        if !otherwise.is_empty() {
            lines.push(format!("{:indent$}}} else {{", ""));
            add_lines(otherwise, indent + 2, lines);
        }
        lines.push(format!("{:indent$}}}", ""));
    }
}
