//! Reads the text of a plan. Its expressions look like Fortran's:
//!
//! | Text | Node |
//! |---|---|
//! | `a + b`, `a - b`, `a*b`, `a/b`, `-a`, `a**-2`, `(a)` | that operation |
//! | `exp(a)`, `clt(a, b)`, `scale(a, 10)` | that entry of the table, or that guard |
//! | `to4(a)` | rounded outward to kind 4 |
//! | `7`, `<0.1>`, `<0.5,0.75>` | a whole number; the double nearest to this; the interval between two such |
//! | any other name | whatever the kind of plan makes of it |

use super::graph::{Apply, Graph, Id, Node};
use crate::float::Rounding;
use crate::table::{self, Entry, Type};
use crate::{Interval, mode};

/// The translator writes nothing deeper, and the stack may be a thread's.
const DEEPEST: usize = 500;

/// Reads what follows a name that is no operation, and gives its node.
pub type Leaf<'l, 't> = &'l mut dyn FnMut(&mut Reader<'t>, &'t str, &mut Graph) -> Option<Id>;

/// Every method gives `None` for text that is not as it expects.
pub struct Reader<'t> {
    rest: &'t str,
    depth: usize,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t [u8]) -> Option<Self> {
        Some(Self { rest: str::from_utf8(text).ok()?.trim_ascii_start(), depth: 0 })
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn sees(&self, symbol: &str) -> bool {
        self.rest.starts_with(symbol)
    }

    /// Passes over `symbol`, if that comes next.
    pub fn takes(&mut self, symbol: &str) -> bool {
        self.sees(symbol) && !self.advance(symbol.len()).is_empty()
    }

    pub fn expect(&mut self, symbol: &str) -> Option<()> {
        self.takes(symbol).then_some(())
    }

    fn advance(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_ascii_start();
        taken
    }

    fn run(&mut self, accepts: impl Fn(usize, u8) -> bool) -> Option<&'t str> {
        let length = self
            .rest
            .bytes()
            .enumerate()
            .take_while(|&(at, byte)| byte.is_ascii() && accepts(at, byte))
            .count();
        (length > 0).then(|| self.advance(length))
    }

    pub fn name(&mut self) -> Option<&'t str> {
        self.run(|at, byte| byte.is_ascii_alphabetic() || (at > 0 && (byte.is_ascii_digit() || byte == b'_')))
    }

    /// Passes over a name and an equals sign, if they come next.
    pub fn label(&mut self) -> Option<&'t str> {
        let before = self.rest;
        self.name().filter(|_| self.takes("=")).or_else(|| {
            self.rest = before;
            None
        })
    }

    pub fn integer(&mut self) -> Option<i64> {
        self.run(|at, byte| byte.is_ascii_digit() || (at == 0 && byte == b'-'))?.parse().ok()
    }

    /// Runs `read` one level further in.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let result = if self.depth > DEEPEST { None } else { read(self) };
        self.depth -= 1;
        result
    }

    /// Adds an expression's nodes to the graph.
    pub fn expression(&mut self, graph: &mut Graph, leaf: Leaf<'_, 't>) -> Option<Id> {
        let mut sum = self.term(graph, leaf)?;
        while let Some((_, name)) =
            [("+", "add"), ("-", "sub")].into_iter().find(|(sign, _)| self.takes(sign))
        {
            let next = self.term(graph, leaf)?;
            sum = apply(graph, name, &[sum, next], None)?;
        }
        Some(sum)
    }

    fn term(&mut self, graph: &mut Graph, leaf: Leaf<'_, 't>) -> Option<Id> {
        let mut product = self.factor(graph, leaf)?;
        while let Some((_, name)) =
            [("*", "mul"), ("/", "div")].into_iter().find(|(sign, _)| self.takes(sign))
        {
            let next = self.factor(graph, leaf)?;
            product = apply(graph, name, &[product, next], None)?;
        }
        Some(product)
    }

    fn factor(&mut self, graph: &mut Graph, leaf: Leaf<'_, 't>) -> Option<Id> {
        if self.takes("-") {
            let operand = self.nested(|reader| reader.factor(graph, leaf))?;
            if let Node::Constant(x) = graph.nodes[operand] {
                return Some(graph.push(Node::Constant(x.neg())));
            }
            return apply(graph, "neg", &[operand], None);
        }
        let base = self.nested(|reader| reader.primary(graph, leaf))?;
        if self.takes("**") { apply(graph, "pown", &[base], Some(self.integer()?)) } else { Some(base) }
    }

    fn primary(&mut self, graph: &mut Graph, leaf: Leaf<'_, 't>) -> Option<Id> {
        if self.takes("(") {
            return self.closed(graph, leaf);
        }
        if self.takes("<") {
            let lo = self.double()?;
            let hi = if self.takes(",") { self.double()? } else { lo };
            self.expect(">")?;
            return Some(graph.push(Node::Constant(Interval { lo, hi }.canonical())));
        }
        let Some(name) = self.name() else {
            return Some(graph.push(Node::Constant(Interval::from_i64(self.integer()?))));
        };
        if name == "to4" && self.takes("(") {
            let wide = self.closed(graph, leaf)?;
            return Some(graph.push(Node::Narrow(wide)));
        }
        let Some(entry) = self.function(name) else {
            return leaf(self, name, graph);
        };
        let (mut intervals, mut integer) = (Vec::new(), None);
        for (position, param) in entry.params.iter().enumerate() {
            match param.ty {
                Type::Integer => integer = Some(self.integer()?),
                _ => intervals.push(self.expression(graph, leaf)?),
            }
            self.expect(if position + 1 == entry.params.len() { ")" } else { "," })?;
        }
        Some(graph.push(Node::Apply(Apply::new(entry, &intervals, integer)?)))
    }

    /// Passes over the opening parenthesis.
    fn function(&mut self, name: &str) -> Option<&'static Entry> {
        self.sees("(")
            .then(|| table::find(name).or_else(|| table::find_guard(name)))?
            .filter(|_| self.takes("("))
    }

    fn closed(&mut self, graph: &mut Graph, leaf: Leaf<'_, 't>) -> Option<Id> {
        self.expression(graph, leaf).filter(|_| self.takes(")"))
    }

    fn double(&mut self) -> Option<f64> {
        let text = self.run(|_, byte| !matches!(byte, b',' | b'>'))?;
        // The parser multiplies and divides doubles.
        mode::with(Rounding::Nearest, || text.parse().ok())
    }
}

fn apply(graph: &mut Graph, name: &str, intervals: &[Id], integer: Option<i64>) -> Option<Id> {
    Some(graph.push(Node::Apply(Apply::new(table::find(name)?, intervals, integer)?)))
}
