//! REALs that take no arithmetic, and so do not depend on the rounding mode.

use fortival_runtime::plan::region::{Cell, Int, MEASURES, Order, Real, Statement, Test};
use fortival_runtime::{Kind, decimal};

use super::operands::{Given, Path};
use super::values::{Builder, Memory, Place, Term, cell};
use crate::semantics::tree::{Callee, Node, NodeKind, keyed};
use crate::semantics::types::Type;
use crate::syntax::operator::Operator;

impl<'a> Builder<'_, 'a> {
    /// A scalar, or an INTEGER constant that any REAL holds.
    pub fn real(&mut self, node: &'a Node) -> Option<Real> {
        if let Some(n) = node.literal_integer() {
            return (n.unsigned_abs() <= 1 << 24).then_some(Real::Constant(n as f64));
        }
        if !matches!(node.ty, Type::Real(Some(4 | 8))) || node.rank != Some(0) {
            return None;
        }
        let place = match &node.kind {
            NodeKind::Paren(inner) => return self.real(inner),
            NodeKind::Real(text) => return self.literal(node, text).map(Real::Constant),
            NodeKind::Plain(plain) if let (Operator::Minus, [size]) = (&plain.0, &plain.1[..]) => {
                let Real::Constant(x) = self.real(size)? else { return None };
                return (x != 0.0).then_some(Real::Constant(-x));
            }
            NodeKind::Operation(entry, operands) if let [x] = &operands[..] => {
                let is_fit = MEASURES.contains(&entry.name)
                    && x.ty == Type::Interval(Kind::Double)
                    && !self.is_watched(node);
                let term = self.term(Some(x).filter(|_| is_fit)?)?;
                let number =
                    if let Term::Variable(number) = term { number } else { self.variable_with(&term)? };
                self.calls += usize::from(entry.name == "mid");
                return Some(Real::Measure(entry, number));
            }
            NodeKind::Call(call) if let Callee::Standard(standard) = call.callee => {
                let is_abs =
                    matches!(standard.name, "abs" | "dabs") && self.symbols.unseen_in(self.scope).is_none();
                return Some(Real::Abs(self.real(keyed(&call.arguments, "a").filter(|_| is_abs)?)?.into()));
            }
            NodeKind::Call(_) => self.inline(node)?,
            NodeKind::Variable(..) => self.place(node)?,
            _ => return None,
        };
        let Place::Memory(memory) = place else { return None };
        Some(Real::Load(cell(node.ty)?, memory.address.int())).filter(|_| memory.dimensions.is_empty())
    }

    fn literal(&mut self, node: &Node, text: &str) -> Option<f64> {
        let (text, kind) = (text.to_ascii_lowercase().replace('d', "e"), node.ty.kind()?);
        let value = if kind == 4 { text.parse::<f32>().ok()?.into() } else { text.parse::<f64>().ok()? };
        if decimal::enclose(&text, Kind::Single).is_ok_and(|x| x.lo == x.hi) {
            return Some(value);
        }
        // Flags may give it another kind, and so another value.
        let written = Some(self.context.letters(node.span))
            .filter(|written| self.inlined.is_empty() || !written.contains('_'))?;
        let given = self.operands.ask(Given::Kinds(vec![Path::literal(written)]));
        self.require(Test::Compare(Order::Eq, Int::Operand(given), Int::Constant(kind.into())));
        Some(value).filter(|x| x.is_finite() && x.abs() >= f32::MIN_POSITIVE.into())
    }

    /// The interval of a REAL that lies nowhere yet.
    pub fn point(&mut self, node: &'a Node) -> Option<Term> {
        let (value, address) = (self.real(node)?, self.new_room(8)?);
        self.emit(Statement::StoreReal(address.int(), value))?;
        Some(Term::Memory(Cell::Real8, Memory { address, dimensions: Vec::new(), owner: None }))
    }
}
