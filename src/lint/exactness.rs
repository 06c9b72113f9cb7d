//! Whether a constant REAL expression stores the number that it spells.

use std::cell::RefCell;

use fortival_runtime::table::{self, Type as Slot, Value};
use fortival_runtime::{Interval, decimal};
use rustc_hash::FxHashMap;

use super::file::{converted, standard_call};
use crate::semantics::constant::Scalar;
use crate::semantics::standard::Treats;
use crate::semantics::symbols::{Attributes, SymbolId, Symbols};
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::semantics::{arithmetic_name, fold};

#[derive(Clone, Copy, PartialEq)]
enum Constant {
    /// With its value, if that is one known number.
    Exact(Option<f64>),
    Rounded,
}

/// Tells which variables hold a rounded constant for now.
type Known<'k> = &'k dyn Fn(&Node) -> bool;

pub struct Exactness<'a> {
    symbols: &'a Symbols,
    initializers: RefCell<FxHashMap<SymbolId, bool>>,
}

impl<'a> Exactness<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        let this = Self { symbols, initializers: RefCell::default() };
        // In this order, a long chain of named constants needs no deep recursion.
        symbols.symbols().for_each(|(id, _)| _ = this.starts_rounded(id));
        this
    }

    /// Whether the symbol's initializer is a rounded constant.
    pub fn starts_rounded(&self, id: SymbolId) -> bool {
        let (Some(value), ty @ Type::Real(_)) = (&self.symbols[id].initializer, self.symbols.type_of(id))
        else {
            return false;
        };
        if let Some(&known) = self.initializers.borrow().get(&id) {
            return known;
        }
        // A faulty program may define a constant by itself.
        self.initializers.borrow_mut().insert(id, false);
        let is_rounded = self.is_rounded(value, ty, &|_| false);
        self.initializers.borrow_mut().insert(id, is_rounded);
        is_rounded
    }

    /// Whether `node` is a constant that is rounded on its way into the type `ty`.
    pub fn is_rounded(&self, node: &Node, ty: Type, known: Known) -> bool {
        self.constant(node, known).is_some_and(|constant| stored(constant, ty) == Constant::Rounded)
    }

    fn folded(&self, node: &Node) -> Option<Constant> {
        Some(Constant::Exact(match fold::value(self.symbols, node)?.scalar() {
            Some(&Scalar::Real(value)) => Some(value),
            Some(&Scalar::Integer(value)) => Some(value as f64),
            _ => None,
        }))
    }

    fn constant(&self, node: &Node, known: Known) -> Option<Constant> {
        if !matches!(node.ty, Type::Real(_)) {
            return self.folded(node);
        }
        let constant = match &node.kind {
            NodeKind::Real(text) => point(decimal::enclose(text, node.ty.interval_kind()).ok()?),
            NodeKind::Variable(..) if known(node) => Constant::Rounded,
            NodeKind::Variable(id, _)
                if self.symbols[*id].has(Attributes::PARAMETER) && self.starts_rounded(*id) =>
            {
                Constant::Rounded
            }
            NodeKind::Paren(inner) => self.constant(inner, known)?,
            NodeKind::Plain(plain) => {
                self.apply(arithmetic_name(&plain.0, plain.1.len()), &plain.1, known)?
            }
            NodeKind::Array(_, items) => self.any_of(items, known),
            NodeKind::ImpliedDo(implied) => self.any_of(&implied.items, known),
            _ if let Some(argument) = converted(node) => self.constant(argument, known)?,
            _ if let Some((standard, arguments)) = standard_call(node) => {
                let values = arguments.iter().filter(|argument| argument.keyword.as_deref() != Some("kind"));
                let values = values.map(|argument| &argument.value);
                match standard.treats {
                    Treats::Enclosed(name) => self.apply(Some(name), values, known)?,
                    Treats::Moves(_) | Treats::Reduces => self.apply(None, values, known)?,
                    _ => self.folded(node)?,
                }
            }
            _ => self.folded(node)?,
        };
        Some(stored(constant, node.ty))
    }

    fn any_of(&self, items: &[Node], known: Known) -> Constant {
        let is_rounded = items.iter().any(|item| self.constant(item, known) == Some(Constant::Rounded));
        if is_rounded { Constant::Rounded } else { Constant::Exact(None) }
    }

    /// An operation is exact if its enclosure is one point.
    fn apply<'n>(
        &self,
        name: Option<&str>,
        operands: impl IntoIterator<Item = &'n Node>,
        known: Known,
    ) -> Option<Constant> {
        let operands: Vec<_> =
            operands.into_iter().map(|operand| self.constant(operand, known)).collect::<Option<_>>()?;
        if operands.contains(&Constant::Rounded) {
            return Some(Constant::Rounded);
        }
        let enclosure = || {
            let entry = table::find(if name? == "pow" { "powr" } else { name? })?;
            let value = |(operand, param): (&Constant, &table::Param)| match (*operand, param.ty) {
                (Constant::Exact(Some(x)), Slot::Interval) => Some(Value::Interval(Interval::new(x, x))),
                (Constant::Exact(Some(n)), Slot::Integer) => Some(Value::Integer(n as i64)),
                _ => None,
            };
            let values: Vec<_> = operands.iter().zip(entry.params).map(value).collect::<Option<_>>()?;
            match entry.evaluate(&values, fortival_runtime::Kind::Double)?.0 {
                Value::Interval(x) if operands.len() == values.len() => Some(x),
                _ => None,
            }
        };
        Some(enclosure().map_or(Constant::Exact(None), point))
    }
}

fn point(x: Interval) -> Constant {
    if x.lo == x.hi { Constant::Exact(Some(x.lo)) } else { Constant::Rounded }
}

fn stored(constant: Constant, ty: Type) -> Constant {
    match (constant, ty) {
        (Constant::Exact(Some(x)), Type::Real(Some(4))) if f64::from(x as f32) != x => Constant::Rounded,
        _ => constant,
    }
}
