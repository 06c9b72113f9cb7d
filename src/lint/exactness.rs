//! Whether a REAL expression stores the number that it spells.

use std::cell::RefCell;
use std::rc::Rc;

use fortival_runtime::table::{self, Type as Slot, Value};
use fortival_runtime::{Interval, decimal};
use rustc_hash::FxHashMap;

use super::entries;
use super::file::{File, converted, standard_call};
use super::flow;
use crate::semantics::constant::Scalar;
use crate::semantics::standard::Treats;
use crate::semantics::symbols::{Attributes, SymbolId, Symbols};
use crate::semantics::tree::{Argument, ImpliedDo, Node, NodeKind, StmtKind, keyed};
use crate::semantics::types::Type;
use crate::semantics::{arithmetic_name, fold};
use crate::syntax::operator::Operator;

#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    Known(f64),
    PowerOfTwo,
    /// An INTEGER, or a REAL that is given and not computed.
    Given,
    /// Perhaps only an approximation, of which nothing is claimed.
    Unknown,
    Rounded,
}

/// One for each element, or one that stands for all.
pub type Numbers = Vec<Number>;

/// Tells which variables hold a rounded number for now.
type Known<'k> = &'k dyn Fn(&Node) -> bool;

pub struct Exactness<'a> {
    symbols: &'a Symbols,
    initializers: RefCell<FxHashMap<SymbolId, Rc<Numbers>>>,
    /// What holds for a scalar after any of the file's statements that define it.
    scalars: FxHashMap<SymbolId, Number>,
    /// The variables of the implied DOs around the current node.
    indices: RefCell<Vec<(SymbolId, i64)>>,
}

impl<'a> Exactness<'a> {
    pub fn new(file: &File<'a>) -> Self {
        let symbols = file.symbols();
        let (initializers, scalars, indices) = Default::default();
        let mut this = Self { symbols, initializers, scalars, indices };
        // In this order, a long chain of named constants needs no deep recursion.
        for (id, symbol) in symbols.symbols() {
            if symbol.initializer.is_some() && symbol.rank == Some(0) {
                this.note(id, summary(&this.initial(id)));
            }
            this.initial(id);
        }
        for statement in &file.model.statements {
            if let StmtKind::Do(control) = &statement.kind
                && let NodeKind::Variable(id, _) = control.variable.kind
            {
                this.note(id, Number::Given);
            }
            let is_read = matches!(statement.kind, StmtKind::Transfer(_));
            flow::definitions(symbols, statement, &mut |target, value| {
                let Some((id, None)) = flow::variable(target) else { return };
                let number = match value {
                    Some(value) if value.any(&|part| flow::variable(part) == Some((id, None))) => {
                        Number::Unknown
                    }
                    Some(value) if target.ty.is_point() => {
                        summary(&this.stored(value, target.ty, &|_| false))
                    }
                    _ if is_read => Number::Given,
                    _ => Number::Unknown,
                };
                this.note(id, number);
            });
        }
        this
    }

    fn note(&mut self, id: SymbolId, number: Number) {
        let before = self.scalars.get(&id).copied();
        let before = before.or(self.symbols[id].has(Attributes::DUMMY).then_some(Number::Given));
        self.scalars.insert(id, summary(&[before.unwrap_or(number), number]));
    }

    /// The numbers in the symbol's initializer.
    pub fn initial(&self, id: SymbolId) -> Rc<Numbers> {
        let (Some(value), ty @ (Type::Real(_) | Type::Complex(_))) =
            (&self.symbols[id].initializer, self.symbols.type_of(id))
        else {
            return vec![Number::Unknown].into();
        };
        if let Some(known) = self.initializers.borrow().get(&id) {
            return known.clone();
        }
        // A faulty program may define a constant by itself.
        self.initializers.borrow_mut().insert(id, vec![Number::Unknown].into());
        let numbers = Rc::new(self.stored(value, ty, &|_| false));
        self.initializers.borrow_mut().insert(id, numbers.clone());
        numbers
    }

    /// Whether the entries that `node` names are rounded in that symbol's initializer.
    pub fn starts_rounded(&self, id: SymbolId, node: &Node) -> bool {
        self.selected(id, node).contains(&Number::Rounded)
    }

    fn selected(&self, id: SymbolId, node: &Node) -> Numbers {
        let all = self.initial(id);
        let picked = |offsets: Vec<usize>| offsets.into_iter().map(|at| all.get(at).copied()).collect();
        entries::named(self.symbols, node).and_then(picked).unwrap_or_else(|| vec![summary(&all)])
    }

    /// Whether any part of `node` is rounded on its way into the type `ty`.
    pub fn is_rounded(&self, node: &Node, ty: Type, known: Known) -> bool {
        self.stored(node, ty, known).contains(&Number::Rounded)
    }

    pub fn stored(&self, node: &Node, ty: Type, known: Known) -> Numbers {
        self.numbers(node, known).into_iter().map(|number| stored(number, ty)).collect()
    }

    fn folded(&self, node: &Node) -> Option<Numbers> {
        let number = |element: &Scalar| match *element {
            Scalar::Real(value) => Number::Known(value),
            Scalar::Integer(value) => Number::Known(value as f64),
            _ => Number::Given,
        };
        Some(fold::value(self.symbols, node)?.elements.iter().map(number).collect())
    }

    fn numbers(&self, node: &Node, known: Known) -> Numbers {
        match node.ty {
            Type::Real(_) | Type::Complex(_) => {
                self.real(node, known).into_iter().map(|one| stored(one, node.ty)).collect()
            }
            Type::Integer(_) => self.folded(node).unwrap_or_else(|| vec![self.whole(node)]),
            _ => self.folded(node).unwrap_or_else(|| vec![Number::Unknown]),
        }
    }

    /// An INTEGER that is no constant expression.
    fn whole(&self, node: &Node) -> Number {
        let of = |node: &Node| summary(&self.numbers(node, &|_| false));
        let number = match &node.without_parens().kind {
            NodeKind::Variable(id, parts) if parts.is_empty() => {
                let index = self.indices.borrow().iter().rev().find(|index| index.0 == *id).copied();
                index.map(|index| Number::Known(index.1 as f64)).or(self.scalars.get(id).copied())
            }
            NodeKind::Plain(plain) if plain.0 != Operator::Divide => arithmetic_name(&plain.0, plain.1.len())
                .map(|name| apply(name, &Vec::from_iter(plain.1.iter().map(of)))),
            _ => None,
        };
        let is_whole = |number: &Number| match number {
            Number::Known(value) => value.fract() == 0.0,
            other => *other == Number::PowerOfTwo,
        };
        number.filter(is_whole).unwrap_or(Number::Given)
    }

    fn real(&self, node: &Node, known: Known) -> Numbers {
        let unknown = || vec![Number::Unknown];
        match &node.kind {
            NodeKind::Real(text) => {
                vec![decimal::enclose(text, node.ty.interval_kind()).map_or(Number::Unknown, point)]
            }
            NodeKind::Variable(id, _)
                if self.symbols[*id].has(Attributes::PARAMETER)
                    && self.symbols[*id].initializer.is_some()
                    && flow::variable(node) == Some((*id, None)) =>
            {
                self.selected(*id, node)
            }
            NodeKind::Variable(..) if known(node) => vec![Number::Rounded],
            NodeKind::Variable(id, parts) if parts.is_empty() && node.rank == Some(0) => {
                // Whether it is rounded at this place is for `known` to say.
                let number = self.scalars.get(id).copied().unwrap_or(Number::Given);
                vec![if number == Number::Rounded { Number::Unknown } else { number }]
            }
            NodeKind::Paren(inner) => self.numbers(inner, known),
            NodeKind::Plain(plain) => match arithmetic_name(&plain.0, plain.1.len()) {
                Some(name) => self.elemental(name, &plain.1, known),
                None => self.numbers(&plain.1[0], known),
            },
            NodeKind::Array(_, items) => {
                let mut numbers = Vec::new();
                let is_counted = self.items(items, known, &mut numbers);
                if is_counted { numbers } else { vec![summary(&numbers)] }
            }
            _ if let Some(parts) = node.complex_parts() => self.joined(parts.iter(), node.ty, known),
            _ if let Some(argument) = converted(node) => self.numbers(argument, known),
            _ if let Some((standard, arguments)) = standard_call(node) => match standard.treats {
                Treats::Complex("cmplx" | "conjg" | "real" | "aimag") => {
                    self.joined(values(arguments), node.ty, known)
                }
                Treats::Enclosed(name) | Treats::Complex(name) => {
                    self.elemental(name, values(arguments), known)
                }
                Treats::Moves(_)
                    if standard.name == "reshape"
                        && arguments.len() == 2
                        && let Some(source) = keyed(arguments, "source") =>
                {
                    self.numbers(source, known)
                }
                Treats::Moves(_) | Treats::Reduces => {
                    let data = values(arguments).filter(|value| matches!(value.ty, Type::Real(_)));
                    let all = Vec::from_iter(data.map(|value| summary(&self.numbers(value, known))));
                    let number = if all.contains(&Number::Unknown) { Number::Unknown } else { summary(&all) };
                    vec![if number == Number::Rounded { number } else { summary(&[number, Number::Given]) }]
                }
                _ => self.folded(node).unwrap_or_else(unknown),
            },
            _ => self.folded(node).unwrap_or_else(unknown),
        }
    }

    /// Of a COMPLEX, only whether some part is rounded is followed.
    fn joined<'n>(&self, parts: impl Iterator<Item = &'n Node>, ty: Type, known: Known) -> Numbers {
        let numbers = parts.flat_map(|part| self.stored(part, Type::Real(ty.kind()), known));
        vec![summary(&Vec::from_iter(numbers.chain([Number::Given])))]
    }

    /// Adds a constructor's items. True if each element has a number of its own.
    fn items(&self, items: &[Node], known: Known, numbers: &mut Numbers) -> bool {
        let mut is_counted = true;
        for item in items {
            if let NodeKind::ImpliedDo(implied) = &item.kind {
                is_counted &= self.implied_do(implied, known, numbers);
                continue;
            }
            let more = self.numbers(item, known);
            is_counted &= item.rank == Some(0) || fold::size(self.symbols, item) == Some(more.len() as u64);
            numbers.extend(more);
        }
        is_counted
    }

    fn implied_do(&self, implied: &ImpliedDo, known: Known, numbers: &mut Numbers) -> bool {
        let control = &implied.control;
        let values = entries::steps(self.symbols, control).filter(|values| !values.is_empty());
        let (Some(values), NodeKind::Variable(id, _)) = (values, &control.variable.kind) else {
            self.items(&implied.items, known, numbers);
            return false;
        };
        values.into_iter().fold(true, |is_counted, value| {
            self.indices.borrow_mut().push((*id, value));
            let fits = numbers.len() < entries::MOST && self.items(&implied.items, known, numbers);
            self.indices.borrow_mut().pop();
            is_counted && fits
        })
    }

    fn elemental<'n>(
        &self,
        name: &str,
        operands: impl IntoIterator<Item = &'n Node>,
        known: Known,
    ) -> Numbers {
        let operands = Vec::from_iter(operands.into_iter().map(|operand| self.numbers(operand, known)));
        let element = |at: usize| {
            let pick =
                |numbers: &Numbers| numbers.get(at).or(numbers.first()).copied().unwrap_or(Number::Given);
            apply(name, &Vec::from_iter(operands.iter().map(pick)))
        };
        (0..operands.iter().map(Vec::len).max().unwrap_or(1)).map(element).collect()
    }
}

fn values(arguments: &[Argument]) -> impl Iterator<Item = &Node> {
    arguments.iter().filter(|argument| argument.keyword.as_deref() != Some("kind")).map(|one| &one.value)
}

/// What can be said of any one of them.
fn summary(numbers: &[Number]) -> Number {
    match numbers {
        [first, rest @ ..] if rest.iter().all(|number| number == first) => *first,
        _ if numbers.contains(&Number::Rounded) => Number::Rounded,
        _ if numbers.contains(&Number::Unknown) => Number::Unknown,
        _ if !numbers.is_empty() && numbers.iter().all(is_power_of_two) => Number::PowerOfTwo,
        _ => Number::Given,
    }
}

fn is_power_of_two(number: &Number) -> bool {
    match number {
        Number::Known(value) => value.is_normal() && value.to_bits() << 12 == 0,
        other => *other == Number::PowerOfTwo,
    }
}

fn apply(name: &str, operands: &[Number]) -> Number {
    if let Some(worst) = [Number::Unknown, Number::Rounded].into_iter().find(|one| operands.contains(one)) {
        return worst;
    }
    // An operation on known numbers is exact if its enclosure is one point.
    let enclosure = || {
        let entry = table::find(if name == "pow" { "powr" } else { name })?;
        let value = |(operand, param): (&Number, &table::Param)| match (*operand, param.ty) {
            (Number::Known(x), Slot::Interval) => Some(Value::Interval(Interval::new(x, x))),
            (Number::Known(n), Slot::Integer) => Some(Value::Integer(n as i64)),
            _ => None,
        };
        let values: Vec<_> = operands.iter().zip(entry.params).map(value).collect::<Option<_>>()?;
        match entry.evaluate(&values, fortival_runtime::Kind::Double)?.0 {
            Value::Interval(x) if operands.len() == values.len() => Some(x),
            _ => None,
        }
    };
    enclosure().map(point).unwrap_or_else(|| match (name, operands) {
        ("pow" | "scale", [base, _]) if is_power_of_two(base) => Number::PowerOfTwo,
        ("mul" | "div" | "neg", _) if operands.iter().all(is_power_of_two) => Number::PowerOfTwo,
        ("div", [_, divisor]) if is_power_of_two(divisor) => Number::Given,
        ("pow", [_, Number::Known(n)]) if n.fract() != 0.0 || *n < 0.0 => Number::Rounded,
        // Sums and products of counts and of short numbers are usually exact.
        ("add" | "sub" | "mul" | "neg" | "pow" | "scale" | "abs" | "max" | "min" | "sign" | "dim", _)
        | ("mod" | "modulo" | "aint" | "anint", _) => Number::Given,
        _ => Number::Rounded,
    })
}

fn point(x: Interval) -> Number {
    if x.lo == x.hi { Number::Known(x.lo) } else { Number::Rounded }
}

fn stored(number: Number, ty: Type) -> Number {
    match (number, ty) {
        (Number::Known(x), Type::Real(Some(4))) if f64::from(x as f32) != x => Number::Rounded,
        (Number::Known(x), Type::Integer(_)) => Number::Known(x.trunc()),
        _ => number,
    }
}
