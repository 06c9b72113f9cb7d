//! Constant expressions. Interval operations run in the runtime's own code, so an initializer has
//! the value that the same expression has at run time. Whatever is not certain has no value.

mod arrays;
mod bits;
mod numbers;
mod rounding;

use std::rc::Rc;

use fortival_runtime::branches::Question;
use fortival_runtime::table::{Entry, Param};
use fortival_runtime::{Interval, Kind};

use super::constant::{Constant, Scalar};
use super::standard::Treats;
use super::symbols::{Attributes, Symbol, SymbolId, Symbols, TypeId};
use super::tree::{Argument, Callee, ImpliedDo, Loop, Node, NodeKind, Part, Routine, Subscript};
use super::types::Type;
use crate::limits;

pub fn value(symbols: &Symbols, node: &Node) -> Option<Constant> {
    Folder::new(symbols).value(node)
}

/// The value after assignment to the type `ty`.
pub fn value_as(symbols: &Symbols, node: &Node, ty: Type) -> Option<Constant> {
    Folder::new(symbols).value_as(node, ty)
}

/// The number of elements, which may be known when the value is not.
pub fn size(symbols: &Symbols, node: &Node) -> Option<u64> {
    Folder::new(symbols)
        .shape(node)?
        .into_iter()
        .try_fold(1u64, |size, extent| size.checked_mul(extent as u64))
}

pub fn trips(symbols: &Symbols, control: &Loop) -> Option<u64> {
    Some(Folder::new(symbols).steps(control)?.count as u64)
}

/// Whether all points of the operands agree on the relation or function of that name.
pub fn is_decided(symbols: &Symbols, question: &str, operands: &[Node]) -> bool {
    let Some(question) = Question::ALL.into_iter().find(|known| known.name() == question) else {
        return false;
    };
    let answer = |values: &[&Scalar]| {
        match (values[0], values.last()?) {
            (&Scalar::Rectangle(z), &&Scalar::Rectangle(w)) => question.complex_answer(z, w),
            (x, y) => question.answer(x.interval()?, y.interval()?),
        }
        .map(Scalar::Logical)
    };
    Folder::new(symbols).elemental(operands, answer).is_some()
}

/// A value in the shape that its symbol is declared with.
pub fn shaped_like(symbol: &Symbol, value: Constant) -> Option<Constant> {
    if symbol.rank == Some(0) {
        return Some(value).filter(|value| value.shape.is_empty());
    }
    let shape = extents(symbol.bounds.as_ref()?);
    let Some(scalar) = value.scalar() else { return Some(value).filter(|value| value.shape == shape) };
    Some(Constant { elements: vec![scalar.clone(); count(&shape)?], shape })
}

fn extents(bounds: &[(i64, i64)]) -> Vec<usize> {
    bounds.iter().map(|&(lower, upper)| Steps::new(lower, upper, 1).map_or(0, |steps| steps.count)).collect()
}

/// The elements in a shape, if they are few enough to compute.
fn count(shape: &[usize]) -> Option<usize> {
    shape
        .iter()
        .try_fold(1usize, |count, &extent| count.checked_mul(extent))
        .filter(|&count| count <= limits::CONSTANT_ELEMENTS)
}

/// The values of a DO variable or a subscript range.
#[derive(Clone, Copy)]
struct Steps {
    first: i64,
    step: i64,
    count: usize,
}

impl Steps {
    fn new(first: i64, last: i64, step: i64) -> Option<Self> {
        let count = (i128::from(last) - i128::from(first) + i128::from(step)).checked_div(step.into())?;
        Some(Self { first, step, count: count.max(0).try_into().ok()? })
    }

    fn values(self) -> impl Iterator<Item = i64> {
        (0..self.count).map(move |index| self.first.wrapping_add(self.step.wrapping_mul(index as i64)))
    }
}

struct Folder<'a> {
    symbols: &'a Symbols,
    /// The variables of the implied DOs around the current node.
    indices: Vec<(SymbolId, i64)>,
    /// How many more elements may be computed.
    fuel: usize,
}

impl<'a> Folder<'a> {
    fn new(symbols: &'a Symbols) -> Self {
        Self { symbols, indices: Vec::new(), fuel: 30 * limits::CONSTANT_ELEMENTS }
    }

    fn spend(&mut self, elements: usize) -> Option<()> {
        self.fuel = self.fuel.checked_sub(elements.max(1))?;
        Some(())
    }

    fn integer(&mut self, node: &Node) -> Option<i64> {
        self.value(node)?.integer()
    }

    fn value(&mut self, node: &Node) -> Option<Constant> {
        let value = match &node.kind {
            NodeKind::Integer(n) => Scalar::Integer((*n).into()).into(),
            NodeKind::Real(text) => Scalar::Real(numbers::literal(text, node.ty)?).into(),
            NodeKind::Logical(value) => Scalar::Logical(*value).into(),
            NodeKind::Interval(x) => Scalar::Interval(*x).into(),
            NodeKind::Folded(folded) => folded.1.clone(),
            NodeKind::Paren(inner) => self.value(inner)?,
            NodeKind::Convert(inner) => self.value_as(inner, node.ty)?,
            NodeKind::Variable(id, parts) => self.variable(*id, parts)?,
            NodeKind::Plain(plain) => {
                let types: Vec<_> = plain.1.iter().map(|operand| operand.ty).collect();
                let dialect = self.symbols.dialect;
                self.elemental(plain.1.iter(), |operands| {
                    numbers::operator(&plain.0, operands, &types, node.ty, dialect)
                })?
            }
            NodeKind::Operation(entry, operands) => self.operation(entry, operands)?,
            NodeKind::Array(_, items) => {
                let mut elements = Vec::new();
                self.items(items, node.ty, &mut elements)?;
                Constant::vector(elements)
            }
            NodeKind::Call(call) => match call.callee {
                Callee::Standard(standard)
                    if standard.treats == Treats::Complex("cmplx")
                        && call.arguments.iter().any(|one| one.keyword.as_deref() == Some("y")) =>
                {
                    self.cmplx(node.ty, &call.arguments)?
                }
                Callee::Standard(standard) => self.standard(standard, node.ty, &call.arguments)?,
                Callee::Constructor(ty) => self.structure(ty, &call.arguments)?,
                _ => return None,
            },
            NodeKind::Conditional(parts) => {
                let holds = self.value(&parts[0])?.scalar()?.logical()?;
                self.value_as(&parts[if holds { 1 } else { 2 }], node.ty)?
            }
            NodeKind::Runtime(routine, arguments) => self.routine(*routine, node.ty, arguments)?,
            _ if let Some([re, im]) = node.complex_parts() => {
                let part = Type::Real(node.ty.kind());
                numbers::complex(self.value_as(re, part)?.scalar()?, self.value_as(im, part)?.scalar()?)?
                    .into()
            }
            _ => return None,
        };
        self.spend(value.elements.len())?;
        Some(value)
    }

    fn value_as(&mut self, node: &Node, ty: Type) -> Option<Constant> {
        self.elemental([node], |operands| numbers::convert(operands[0], node.ty, ty))
    }

    fn elemental<'n>(
        &mut self,
        operands: impl IntoIterator<Item = &'n Node>,
        mut apply: impl FnMut(&[&Scalar]) -> Option<Scalar>,
    ) -> Option<Constant> {
        let operands: Vec<Constant> =
            operands.into_iter().map(|operand| self.value(operand)).collect::<Option<_>>()?;
        let mut shapes = operands.iter().map(|operand| &operand.shape).filter(|shape| !shape.is_empty());
        let shape = shapes.next().cloned().unwrap_or_default();
        if shapes.any(|other| *other != shape) {
            return None;
        }
        let element =
            |index| apply(&operands.iter().map(|operand| operand.at(index)).collect::<Option<Vec<_>>>()?);
        Some(Constant { elements: (0..count(&shape)?).map(element).collect::<Option<_>>()?, shape })
    }

    fn operation(&mut self, entry: &Entry, operands: &[Node]) -> Option<Constant> {
        let kind = operands.iter().find(|operand| operand.ty.is_interval())?.ty.interval_kind();
        self.elemental(operands, |operands| {
            let value = |(operand, param): (&&Scalar, &Param)| operand.argument(param.ty);
            let values: Vec<_> = operands.iter().zip(entry.params).map(value).collect::<Option<_>>()?;
            // No COMPLEX constant spells a NaN.
            Some(entry.evaluate(&values, kind)?.0.into())
                .filter(|result| !matches!(result, Scalar::Complex(c) if c.re.is_nan()))
        })
    }

    /// CMPLX of two points.
    fn cmplx(&mut self, ty: Type, arguments: &[Argument]) -> Option<Constant> {
        let [x, y] = [super::tree::keyed(arguments, "x")?, super::tree::keyed(arguments, "y")?];
        let part = |value: &Scalar, from: &Node| numbers::convert(value, from.ty, Type::Real(ty.kind()));
        self.elemental([x, y], |parts| numbers::complex(&part(parts[0], x)?, &part(parts[1], y)?))
    }

    fn routine(&mut self, routine: Routine, ty: Type, arguments: &[Argument]) -> Option<Constant> {
        let values = arguments.iter().map(|argument| &argument.value);
        let pair = match routine {
            Routine::ToTwin | Routine::FromTwin => return self.value(&arguments.first()?.value),
            Routine::Reduction(name) | Routine::Standard(name) => {
                return self.standard(super::standard::find(name)?, ty, arguments);
            }
            Routine::ToComplex => return self.value_as(&arguments.first()?.value, ty),
            Routine::Widened => {
                let kind = arguments.first()?.value.ty.interval_kind();
                return self.elemental(values, |x| Some(Scalar::Interval(x[0].interval()?.widened(kind))));
            }
            Routine::Bounds => Interval::from_bounds,
            Routine::PairBounds => Interval::from_pair,
            _ => return None,
        };
        self.elemental(values, |bounds| match bounds {
            [Scalar::Real(lo), Scalar::Real(hi)] => {
                Some(Scalar::Interval(pair(*lo, *hi).narrow(Kind::Double)))
            }
            _ => None,
        })
    }

    fn items(&mut self, items: &[Node], ty: Type, elements: &mut Vec<Scalar>) -> Option<()> {
        for item in items {
            match &item.kind {
                NodeKind::ImpliedDo(implied) => {
                    let ImpliedDo { items, control } = &**implied;
                    let NodeKind::Variable(id, _) = control.variable.kind else { return None };
                    for index in self.steps(control)?.values() {
                        self.spend(1)?;
                        self.indices.push((id, index));
                        self.items(items, ty, elements)?;
                        self.indices.pop();
                    }
                }
                _ => elements.extend(self.value_as(item, ty)?.elements),
            }
            count(&[elements.len()])?;
        }
        Some(())
    }

    fn steps(&mut self, control: &Loop) -> Option<Steps> {
        let step = control.step.as_ref().map_or(Some(1), |step| self.integer(step))?;
        Steps::new(self.integer(&control.start)?, self.integer(&control.end)?, step)
    }

    fn structure(&mut self, ty: TypeId, arguments: &[Argument]) -> Option<Constant> {
        let symbols = self.symbols;
        let is_component = |argument: &Argument| {
            symbols[ty].components.iter().any(|&id| Some(&symbols[id].name) == argument.keyword.as_ref())
        };
        // A parent given as a whole would hide the values that the defaults stand for here.
        if !arguments.iter().all(is_component) {
            return None;
        }
        let mut component = |&id: &SymbolId| match super::tree::keyed(arguments, &symbols[id].name) {
            Some(given) => Some((id, shaped_like(&symbols[id], self.value_as(given, symbols.type_of(id))?)?)),
            None => Some((id, symbols[id].value.as_deref()?.clone())),
        };
        Some(
            Scalar::Structure(Rc::new(symbols[ty].components.iter().filter_map(&mut component).collect()))
                .into(),
        )
    }

    fn variable(&mut self, id: SymbolId, parts: &[Part]) -> Option<Constant> {
        if let Some(&(_, index)) = self.indices.iter().rfind(|(variable, _)| *variable == id) {
            return Some(Scalar::Integer(index.into()).into());
        }
        let symbols = self.symbols;
        let whole = symbols[id].value.as_deref().filter(|_| symbols[id].has(Attributes::PARAMETER))?;
        self.select(id, whole, parts)
    }

    /// The part of `whole`, the value of the symbol `id`, that `parts` name.
    fn select(&mut self, id: SymbolId, whole: &Constant, parts: &[Part]) -> Option<Constant> {
        match parts {
            [] => Some(whole.clone()),
            [Part::Subscripts(subscripts), rest @ ..] => {
                let section = self.section(whole, self.symbols[id].bounds.as_ref()?, subscripts)?;
                self.select(id, &section, rest)
            }
            [Part::Component(component), rest @ ..] => {
                let mut of_element = |element: &Scalar| {
                    if let Scalar::Rectangle(z) = element {
                        let part = if self.symbols[*component].name == "re" { z.re } else { z.im };
                        return Some(Scalar::Interval(part).into()).filter(|_| rest.is_empty());
                    }
                    let Scalar::Structure(fields) = element else { return None };
                    self.select(*component, &fields.iter().find(|field| field.0 == *component)?.1, rest)
                };
                if let Some(element) = whole.scalar() {
                    return of_element(element);
                }
                let elements = whole.elements.iter().map(|element| of_element(element)?.scalar().cloned());
                Some(Constant { shape: whole.shape.clone(), elements: elements.collect::<Option<_>>()? })
            }
            [Part::Other(_), ..] => None,
        }
    }

    fn range(&mut self, range: &[Option<Node>; 3], (lower, upper): (i64, i64)) -> Option<Steps> {
        let mut part =
            |index: usize, default| range[index].as_ref().map_or(Some(default), |part| self.integer(part));
        Steps::new(part(0, lower)?, part(1, upper)?, part(2, 1)?)
    }

    fn section(
        &mut self,
        whole: &Constant,
        bounds: &[(i64, i64)],
        subscripts: &[Subscript],
    ) -> Option<Constant> {
        if subscripts.len() != whole.shape.len() || bounds.len() != whole.shape.len() {
            return None;
        }
        let (mut offsets, mut shape, mut stride) = (vec![0], Vec::new(), 1);
        for ((subscript, &bounds), &extent) in subscripts.iter().zip(bounds).zip(&whole.shape) {
            let indices = match subscript {
                Subscript::Index(index) => {
                    let index = self.value(index)?;
                    shape.extend(&index.shape);
                    index.integers()?
                }
                Subscript::Range(range) => {
                    let steps = self.range(range, bounds)?;
                    shape.push(count(&[steps.count])?);
                    steps.values().collect()
                }
            };
            count(&shape)?;
            let position = |index: i64| {
                usize::try_from(index.checked_sub(bounds.0)?).ok().filter(|&position| position < extent)
            };
            let positions: Vec<usize> = indices.into_iter().map(position).collect::<Option<_>>()?;
            offsets = positions
                .iter()
                .flat_map(|position| offsets.iter().map(move |offset| offset + position * stride))
                .collect();
            stride *= extent;
        }
        Some(Constant {
            shape,
            elements: offsets
                .into_iter()
                .map(|offset| whole.elements.get(offset).cloned())
                .collect::<Option<_>>()?,
        })
    }

    /// The declared bounds of a whole array or array component.
    fn declared_bounds(&self, node: &Node) -> Option<&'a [(i64, i64)]> {
        let NodeKind::Variable(id, parts) = &node.kind else { return None };
        let symbol = match parts.last() {
            None => &self.symbols[*id],
            Some(Part::Component(component)) => &self.symbols[*component],
            Some(_) => return None,
        };
        symbol
            .bounds
            .as_deref()
            .filter(|_| !symbol.has(Attributes::ASSUMED_SIZE | Attributes::ALLOCATABLE | Attributes::POINTER))
    }

    fn shape(&mut self, node: &Node) -> Option<Vec<usize>> {
        if node.rank == Some(0) {
            return Some(Vec::new());
        }
        if let Some(bounds) = self.declared_bounds(node) {
            return Some(extents(bounds));
        }
        let symbols = self.symbols;
        match &node.kind {
            NodeKind::Paren(inner) => self.shape(inner),
            NodeKind::Array(_, items) if items.iter().all(|item| item.rank == Some(0)) => {
                Some(vec![items.len()])
            }
            NodeKind::Call(call) if matches!(call.callee, Callee::Standard(standard) if standard.name == "shape") => {
                Some(vec![call.arguments.first()?.value.rank?.into()])
            }
            NodeKind::Variable(id, parts)
                if let [Part::Subscripts(subscripts)] = &parts[..]
                    && let Some(bounds) = symbols[*id]
                        .bounds
                        .as_ref()
                        .filter(|_| !symbols[*id].has(Attributes::ASSUMED_SIZE)) =>
            {
                let extent = |(subscript, &bounds): (&Subscript, &(i64, i64))| match subscript {
                    Subscript::Index(index) => self.shape(index),
                    Subscript::Range(range) => Some(vec![self.range(range, bounds)?.count]),
                };
                Some(subscripts.iter().zip(bounds).map(extent).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => Some(self.value(node)?.shape),
        }
    }
}
