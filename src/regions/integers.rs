//! INTEGER and LOGICAL expressions.

use fortival_runtime::plan::region::{Arithmetic, Int, Order, Poly, Statement, Test};

use super::operands::Variable;
use super::values::{Builder, Dimension, Extent, Place, size_of};
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, keyed};
use crate::semantics::types::Type;
use crate::syntax::operator::{Comparison, Operator};

impl<'a> Builder<'_, 'a> {
    /// The value of a scalar in 64 bits, which is Fortran's unless that overflows.
    pub fn integer(&mut self, node: &'a Node) -> Option<Poly> {
        if !matches!(node.ty, Type::Integer(Some(..=8))) || node.rank != Some(0) {
            return None;
        }
        match &node.kind {
            NodeKind::Integer(n) => Some((*n).into()),
            NodeKind::Paren(inner) => self.integer(inner),
            NodeKind::Variable(..) => self.place(node).and_then(|place| self.fetch(place, node.ty)),
            NodeKind::Plain(plain) => match (&plain.0, &plain.1[..]) {
                (Operator::Plus, [a]) => self.integer(a),
                (Operator::Minus, [a]) => Some(self.integer(a)? * -1),
                // An operand of a shorter kind has overflowed in that.
                (_, [a, b])
                    if a.ty.kind() != b.ty.kind()
                        && matches!(plain.0, Operator::Plus | Operator::Minus | Operator::Times) =>
                {
                    let (a, b) = (self.wrapped(a)?, self.wrapped(b)?);
                    Some(match plain.0 {
                        Operator::Plus => a + b,
                        Operator::Minus => a - b,
                        _ => a * b,
                    })
                }
                (Operator::Plus, [a, b]) => Some(self.integer(a)? + self.integer(b)?),
                (Operator::Minus, [a, b]) => Some(self.integer(a)? - self.integer(b)?),
                (Operator::Times, [a, b]) => Some(self.integer(a)? * self.integer(b)?),
                (Operator::Divide, [a, b]) => Some(self.wrapped(a)?.apply(Arithmetic::Div, self.wrapped(b)?)),
                (Operator::Power, [a, b]) if a.without_parens().literal_integer() == Some(-1) => {
                    Some(Poly::from(1) - self.integer(b)?.apply(Arithmetic::And, 1.into()) * 2)
                }
                (Operator::Power, [a, b]) => {
                    let (base, n) = (self.integer(a)?, b.literal_integer().filter(|n| (0..=4).contains(n))?);
                    Some((0..n).fold(Poly::from(1), |power, _| power * base.clone()))
                }
                _ => None,
            },
            NodeKind::Call(call) => match call.callee {
                Callee::Standard(standard) if self.symbols.unseen_in(self.scope).is_none() => {
                    self.intrinsic(standard.name, node, &call.arguments)
                }
                _ => self.inline(node).and_then(|place| self.fetch(place, node.ty)),
            },
            _ => None,
        }
    }

    /// The value as a compiler's code has it, even where that overflows.
    pub fn wrapped(&mut self, node: &'a Node) -> Option<Poly> {
        self.converted(node, node.ty)
    }

    /// The same after conversion to the type `to`.
    pub fn converted(&mut self, node: &'a Node, to: Type) -> Option<Poly> {
        let value = self.integer(node)?;
        let value = if value.is_simple() { value } else { wrap(value, node.ty)? };
        if to.kind() < node.ty.kind() { wrap(value, to) } else { Some(value) }
    }

    /// The INTEGER or LOGICAL scalar at a place.
    fn fetch(&mut self, place: Place, ty: Type) -> Option<Poly> {
        match place {
            Place::Integer(value) => Some(value),
            Place::Variable(variable @ Variable::Integer(number)) => {
                self.note_read(variable).map(|()| Int::Variable(number).into())
            }
            Place::Memory(memory) if memory.dimensions.is_empty() => {
                Some(Int::Load(size_of(ty)? as u8, memory.address.int().into()).into())
            }
            _ => None,
        }
    }

    fn intrinsic(&mut self, name: &str, node: &Node, arguments: &'a [Argument]) -> Option<Poly> {
        let mut of = |keyword| self.wrapped(keyed(arguments, keyword)?);
        match name {
            "int" => self.converted(keyed(arguments, "a")?, node.ty),
            "abs" | "iabs" => of("a").map(|a| a.clone().apply(Arithmetic::Max, a * -1)),
            "merge" => {
                let variable = self.new_integer();
                self.merged(arguments, &|this, value| {
                    Some(Statement::SetInteger(variable, this.wrapped(value)?.int()))
                })?;
                Some(Int::Variable(variable).into())
            }
            "iand" => Some(of("i")?.apply(Arithmetic::And, of("j")?)),
            "mod" => Some(of("a")?.apply(Arithmetic::Mod, of("p")?)),
            "modulo" if node.ty.kind() < Some(8) => {
                let (a, p) = (of("a")?, of("p")?);
                Some((a.apply(Arithmetic::Mod, p.clone()) + p.clone()).apply(Arithmetic::Mod, p))
            }
            "max" | "max0" | "min" | "min0" => {
                let values = arguments
                    .iter()
                    .map(|argument| self.wrapped(&argument.value))
                    .collect::<Option<Vec<_>>>()?;
                values.into_iter().reduce(|a, b| {
                    a.apply(if name.starts_with("max") { Arithmetic::Max } else { Arithmetic::Min }, b)
                })
            }
            "size" => {
                let array = self.dimensions(keyed(arguments, "array")?)?;
                let dimensions = match keyed(arguments, "dim") {
                    Some(dim) => {
                        std::slice::from_ref(array.get(usize::try_from(dim.literal_integer()? - 1).ok()?)?)
                    }
                    None => &array,
                };
                dimensions
                    .iter()
                    .try_fold(Poly::from(1), |size, dimension| Some(size * self.count(dimension)?))
            }
            "lbound" | "ubound" => {
                let node = keyed(arguments, "array").filter(|array| self.symbols.whole(array).is_some())?;
                let array = self.dimensions(node)?;
                let dimension =
                    array.get(usize::try_from(keyed(arguments, "dim")?.literal_integer()? - 1).ok()?)?;
                // An empty dimension runs from 1 to 0.
                let count = self.count(dimension)?;
                let below = (dimension.lower.clone() - 1) * count.clone().apply(Arithmetic::Min, 1.into());
                Some(below + if name == "lbound" { 1.into() } else { count })
            }
            _ => None,
        }
    }

    /// MERGE of scalars. `set` gives the statement that takes one of the two.
    pub fn merged(
        &mut self,
        arguments: &'a [Argument],
        set: &dyn Fn(&mut Self, &'a Node) -> Option<Statement>,
    ) -> Option<()> {
        let test = self.test(keyed(arguments, "mask")?)?;
        let mut branch = |keyword| {
            let value = keyed(arguments, keyword).filter(|value| value.rank == Some(0))?;
            Some(self.block(|this| set(this, value).and_then(|statement| this.emit(statement)))?.0)
        };
        let (then, otherwise) = (branch("tsource")?, branch("fsource")?);
        self.emit(Statement::If(test, then, otherwise))
    }

    /// The number of elements along a dimension.
    pub fn count(&mut self, dimension: &Dimension) -> Option<Poly> {
        let extent = self.extent(dimension)?;
        Some(if matches!(dimension.extent, Extent::Given(_)) {
            extent
        } else {
            extent.apply(Arithmetic::Max, 0.into())
        })
    }

    pub fn test(&mut self, node: &'a Node) -> Option<Test> {
        let is_set = |value: Poly| Test::Compare(Order::Ne, value.int(), Int::Constant(0));
        if !matches!(node.ty, Type::Logical(_)) || node.rank != Some(0) {
            return None;
        }
        match &node.kind {
            NodeKind::Logical(holds) => Some(is_set(i64::from(*holds).into())),
            NodeKind::Paren(inner) => self.test(inner),
            NodeKind::Variable(..) => {
                self.place(node).and_then(|place| self.fetch(place, node.ty)).map(is_set)
            }
            NodeKind::Call(_) => self.inline(node).and_then(|place| self.fetch(place, node.ty)).map(is_set),
            NodeKind::Operation(..) => {
                self.term(node).and_then(|relation| self.formula(&relation, &[])).map(Test::Holds)
            }
            NodeKind::Plain(plain) => match (&plain.0, &plain.1[..]) {
                (Operator::Not, [a]) => Some(Test::Not(self.test(a)?.into())),
                (Operator::And, [a, b]) => Some(Test::All(vec![self.test(a)?, self.test_in_place(b)?])),
                (Operator::Or, [a, b]) => Some(Test::Any(vec![self.test(a)?, self.test_in_place(b)?])),
                (Operator::Compare(comparison), [a, b]) => {
                    let order = match comparison {
                        Comparison::Lt => Order::Lt,
                        Comparison::Le => Order::Le,
                        Comparison::Gt => Order::Gt,
                        Comparison::Ge => Order::Ge,
                        Comparison::Eq => Order::Eq,
                        Comparison::Ne => Order::Ne,
                    };
                    if matches!(a.ty, Type::Real(_)) || matches!(b.ty, Type::Real(_)) {
                        return Some(Test::CompareReals(order, self.real(a)?, self.real(b)?));
                    }
                    Some(Test::Compare(order, self.wrapped(a)?.int(), self.wrapped(b)?.int()))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Programs count on a first operand to guard the second, though Fortran does not promise it.
    /// So nothing of the second may run ahead.
    fn test_in_place(&mut self, node: &'a Node) -> Option<Test> {
        let before = self.statements.len();
        self.test(node).filter(|_| self.statements.len() == before)
    }
}

fn wrap(value: Poly, ty: Type) -> Option<Poly> {
    let bytes = size_of(ty)? as u8;
    let fits = value.constant().is_some_and(|n| n >> (8 * bytes - 1) == n >> 63);
    Some(if bytes == 8 || fits { value } else { Int::Wrap(bytes, value.int().into()).into() })
}
