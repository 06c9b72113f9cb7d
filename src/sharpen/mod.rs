//! Sharpening: from a typed expression in which a variable repeats, a plan for the runtime that
//! holds the expression, its algebraic forms and its derivatives.

mod algebra;
mod derivative;
mod describe;
mod graph;
mod polynomial;

use fortival_runtime::Interval;
use fortival_runtime::plan::{self, Apply, Id};
use fortival_runtime::sharpen::{MAX_OPERANDS, Plan};
use fortival_runtime::table::{self, Type as Slot};

use crate::limits::SHARPENED_OPERATIONS;
use crate::semantics::symbols::{Attributes, Symbols};
use crate::semantics::tree::{Node, NodeKind};
use crate::source::Source;
use algebra::Algebra;
use describe::describe;
use graph::Graph;

pub struct Sharpened<'a> {
    /// The text of a [`Plan`].
    pub plan: String,
    /// Intervals of either kind, and points.
    pub operands: Vec<&'a Node>,
    /// One line for each form.
    pub forms: Vec<String>,
}

struct Operand<'a> {
    node: &'a Node,
    id: Id,
    occurrences: usize,
}

impl Operand<'_> {
    fn repeats(&self) -> bool {
        self.occurrences > 1 && self.node.ty.is_interval()
    }
}

/// Reads a typed expression into a graph.
struct Reader<'a> {
    source: &'a Source,
    symbols: &'a Symbols,
    graph: Graph,
    operands: Vec<Operand<'a>>,
    /// The real literals so far; those written alike are one number.
    literals: Vec<(&'a Node, Id)>,
    operations: usize,
}

/// Whether sharpening would change any part of the expression.
pub fn applies(source: &Source, symbols: &Symbols, node: &Node) -> bool {
    node.any(&|part| Reader::read(source, symbols, part).is_some())
}

/// `None` if no variable repeats, or if the expression is too large to be sharpened as a whole.
pub fn sharpen<'a>(source: &'a Source, symbols: &'a Symbols, node: &'a Node) -> Option<Sharpened<'a>> {
    let (Reader { mut graph, operands, .. }, plain) = Reader::read(source, symbols, node)?;
    let mut algebra = Algebra::new(&mut graph);
    let form = algebra.sharpen(plain);
    let forms = std::mem::take(&mut algebra.forms);
    let (mut slopes, mut guards) = (Vec::new(), Vec::new());
    for (position, operand) in operands.iter().enumerate().filter(|(_, operand)| operand.repeats()) {
        if let (false, Ok((slope, more))) =
            (algebra.is_full(), derivative::derivative(algebra.graph, plain, operand.id))
        {
            slopes.push((position, slope));
            guards.extend(more);
        }
    }
    slopes.iter_mut().for_each(|(_, slope)| *slope = algebra.sharpen(*slope));

    let names: Vec<_> = operands.iter().map(|operand| source.excerpt(operand.node.span)).collect();
    let algebraic =
        forms.iter().map(|&(name, form)| format!("{name}: {}", describe(&graph.plan, form, &names)));
    let by_slope = slopes.iter().map(|&(position, slope)| {
        format!(
            "monotonicity and mean-value form in {}, by the derivative {}",
            names[position],
            describe(&graph.plan, slope, &names)
        )
    });
    let forms = algebraic.chain(by_slope).collect();

    let plan = Plan::text(&graph.plan, plain, form, &slopes, &guards);
    Some(Sharpened { plan, operands: operands.into_iter().map(|operand| operand.node).collect(), forms })
}

/// Whether the operation is a function of points. The set operators are not.
fn is_pointwise(node: &Node) -> bool {
    let NodeKind::Operation(entry, operands) = &node.kind else { return false };
    let is_scaled_by_variable = entry.name == "scale" && operands[1].literal_integer().is_none();
    entry.derivatives.is_some() && !is_scaled_by_variable
}

impl<'a> Reader<'a> {
    fn read(source: &'a Source, symbols: &'a Symbols, node: &'a Node) -> Option<(Self, Id)> {
        if !is_pointwise(node) {
            return None;
        }
        let mut reader = Self {
            source,
            symbols,
            graph: Graph::default(),
            operands: Vec::new(),
            literals: Vec::new(),
            operations: 0,
        };
        let root = reader.node(node)?;
        reader.operands.iter().any(Operand::repeats).then_some((reader, root))
    }

    fn node(&mut self, node: &'a Node) -> Option<Id> {
        if let Some(n) = node.literal_integer() {
            return Some(self.graph.integer(n));
        }
        match &node.kind {
            NodeKind::Paren(inner) | NodeKind::Convert(inner) => self.node(inner),
            NodeKind::Interval(x) => Some(self.constant(node, *x)),
            NodeKind::Operation(entry, operands) if is_pointwise(node) => {
                self.operations += 1;
                if self.operations > SHARPENED_OPERATIONS {
                    return None;
                }
                let (last, rest) = operands.split_last()?;
                let (entry, intervals, integer) = match entry.params.last()?.ty {
                    Slot::Integer if let Some(n) = last.literal_integer() => (*entry, rest, Some(n)),
                    // A whole REAL exponent acts as an INTEGER one does.
                    Slot::Integer => (table::find("powr")?, &operands[..], None),
                    _ => (*entry, &operands[..], None),
                };
                let arguments: Vec<_> =
                    intervals.iter().map(|operand| self.node(operand)).collect::<Option<_>>()?;
                Some(self.graph.step(plan::Node::Apply(Apply::new(entry, &arguments, integer)?)))
            }
            _ => self.operand(node),
        }
    }

    fn constant(&mut self, node: &'a Node, x: Interval) -> Id {
        let is_literal =
            self.source.slice(node.span).first().is_some_and(|&byte| byte.is_ascii_digit() || byte == b'.');
        if let Some(&(_, id)) =
            self.literals.iter().find(|(known, _)| known.is_written_like(node, self.source))
        {
            return id;
        }
        let id = self.graph.constant(x);
        self.literals.extend(is_literal.then_some((node, id)));
        id
    }

    fn operand(&mut self, node: &'a Node) -> Option<Id> {
        // A named interval constant is a set, and each mention may mean another of its points.
        let symbols = self.symbols;
        let scope = match node.twin().unwrap_or(node).kind {
            NodeKind::Variable(id, _)
                if !(node.ty.is_interval() && symbols[id].has(Attributes::PARAMETER)) =>
            {
                Some(symbols[id].scope)
            }
            _ => None,
        };
        let is_same =
            |known: &&mut Operand| scope.is_some_and(|scope| symbols.is_same_value(scope, known.node, node));
        if let Some(known) = self.operands.iter_mut().find(is_same) {
            known.occurrences += 1;
            return Some(known.id);
        }
        let id = self.graph.step(plan::Node::Input(self.operands.len()));
        self.operands.push(Operand { node, id, occurrences: 1 });
        (self.operands.len() <= MAX_OPERANDS).then_some(id)
    }
}
