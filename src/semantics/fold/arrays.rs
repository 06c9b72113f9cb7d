//! Intrinsic functions in constant expressions, above all those of arrays.

use fortival_runtime::Interval;
use fortival_runtime::arrays::{self, Reduction};

use super::{Folder, count, numbers};
use crate::semantics::constant::{Constant, Scalar};
use crate::semantics::standard::{Shape, Standard, Treats};
use crate::semantics::tree::{Argument, Node, keyed};
use crate::semantics::types::Type;
use crate::syntax::operator::Operator;

fn integer(value: i64) -> Scalar {
    Scalar::Integer(value.into())
}

fn intervals<'a>(elements: impl IntoIterator<Item = &'a Scalar>) -> Option<Vec<Interval>> {
    elements.into_iter().map(Scalar::interval).collect()
}

/// An array seen along one dimension: its elements there lie `stride` apart.
struct Lanes {
    stride: usize,
    length: usize,
    /// The shape without that dimension.
    rest: Vec<usize>,
}

impl Lanes {
    fn along(shape: &[usize], dim: i64) -> Option<Self> {
        let dim = usize::try_from(dim).ok()?.checked_sub(1)?;
        let length = *shape.get(dim)?;
        Some(Self {
            stride: shape[..dim].iter().product(),
            length,
            rest: [&shape[..dim], &shape[dim + 1..]].concat(),
        })
    }

    /// The offset of an element of a lane.
    fn offset(&self, lane: usize, step: usize) -> usize {
        lane % self.stride + self.stride * (step + self.length * (lane / self.stride))
    }

    /// The lane and the step in it of an offset.
    fn place(&self, offset: usize) -> (usize, usize) {
        (
            offset % self.stride + self.stride * (offset / self.stride / self.length),
            offset / self.stride % self.length,
        )
    }
}

impl Folder<'_> {
    pub(super) fn standard(
        &mut self,
        standard: &Standard,
        ty: Type,
        arguments: &[Argument],
    ) -> Option<Constant> {
        let given = |keyword: &str| keyed(arguments, keyword);
        let first = standard
            .keywords()
            .next()
            .and_then(given)
            .or(arguments.first().map(|argument| &argument.value))?;
        let name = if let Treats::Enclosed(generic) = standard.treats { generic } else { standard.name };
        let mut optional = |keyword: &str| given(keyword).map_or(Some(0), |node| self.integer(node));
        match name {
            "selected_real_kind" | "ieee_selected_real_kind" => {
                Some(integer(numbers::selected_real_kind(optional("p")?, optional("r")?)).into())
            }
            "selected_int_kind" => Some(integer(numbers::selected_int_kind(optional("r")?)).into()),
            "bit_size" | "storage_size" => numbers::inquiry(name, first.ty).map(Constant::from),
            _ if standard.treats == Treats::Model => numbers::inquiry(name, first.ty).map(Constant::from),
            "size" | "shape" | "lbound" | "ubound" => self.extent(name, first, given("dim")),
            "merge" => self.elemental([first, given("fsource")?, given("mask")?], |values| {
                Some(values[usize::from(!values[2].logical()?)].clone())
            }),
            "dot_product" | "matmul" => self.product(ty, first, given(standard.keywords().nth(1)?)?),
            _ if standard.shape == Shape::Reduced => {
                self.reduction(name, ty, first, given("dim"), given("mask"))
            }
            _ if standard.shape == Shape::Elemental => {
                let mut arguments: Vec<_> =
                    arguments.iter().filter(|argument| argument.keyword.as_deref() != Some("kind")).collect();
                arguments.sort_by_key(|argument| {
                    standard
                        .keywords()
                        .position(|keyword| argument.keyword.as_deref() == Some(keyword))
                        .unwrap_or(usize::MAX)
                });
                self.elemental(arguments.iter().map(|argument| &argument.value), |values| {
                    numbers::elemental(name, values, first.ty, ty)
                })
            }
            _ => {
                let source = self.value(first)?;
                let mut values = Vec::new();
                for argument in arguments {
                    values.push((argument.keyword.as_deref()?, self.value(&argument.value)?));
                }
                rearrange(name, &source, &|keyword| {
                    values.iter().find(|value| value.0 == keyword).map(|value| &value.1)
                })
            }
        }
    }

    fn extent(&mut self, name: &str, array: &Node, dim: Option<&Node>) -> Option<Constant> {
        let shape = self.shape(array)?;
        let declared = self.declared_bounds(array);
        let of_dimension = |(at, &extent): (usize, &usize)| {
            let lower = declared.filter(|_| extent > 0).map_or(1, |bounds| bounds[at].0);
            match name {
                "lbound" => Some(lower),
                "ubound" => lower.checked_add(i64::try_from(extent).ok()? - 1),
                _ => extent.try_into().ok(),
            }
        };
        let values: Vec<i64> = shape.iter().enumerate().map(of_dimension).collect::<Option<_>>()?;
        Some(match dim {
            Some(dim) => {
                integer(*values.get(usize::try_from(self.integer(dim)?).ok()?.checked_sub(1)?)?).into()
            }
            None if name == "size" => integer(values.into_iter().try_fold(1i64, i64::checked_mul)?).into(),
            None => Constant::vector(values.into_iter().map(integer).collect()),
        })
    }

    fn reduction(
        &mut self,
        name: &str,
        ty: Type,
        array: &Node,
        dim: Option<&Node>,
        mask: Option<&Node>,
    ) -> Option<Constant> {
        let is_logical = matches!(array.ty, Type::Logical(_));
        let mask = mask
            .filter(|_| !is_logical)
            .map_or(Some(Scalar::Logical(true).into()), |mask| self.value(mask))?;
        let array = self.value(array)?;
        let lanes = match dim {
            Some(dim) => Lanes::along(&array.shape, self.integer(dim)?)?,
            None => Lanes::along(&[array.elements.len()], 1)?,
        };
        let of_lane = |lane: usize| {
            let mut chosen = Vec::new();
            for offset in (0..lanes.length).map(|step| lanes.offset(lane, step)) {
                chosen.extend(mask.at(offset)?.logical()?.then_some(&array.elements[offset]));
            }
            reduce(name, ty, &chosen)
        };
        Some(Constant {
            elements: (0..count(&lanes.rest)?).map(of_lane).collect::<Option<_>>()?,
            shape: lanes.rest.clone(),
        })
    }

    /// DOT_PRODUCT and MATMUL of intervals.
    fn product(&mut self, ty: Type, a: &Node, b: &Node) -> Option<Constant> {
        let (a, b, Type::Interval(kind)) = (self.value(a)?, self.value(b)?, ty) else { return None };
        let ((inner, rows), (other, columns)) = (a.shape.split_last()?, b.shape.split_first()?);
        let shape = [rows, columns].concat();
        let mut product = vec![Interval::ZERO; count(&shape).filter(|_| inner == other)?];
        self.spend(product.len().checked_mul(*inner)?)?;
        let (x, y) = (intervals(&a.elements)?, intervals(&b.elements)?);
        if shape.is_empty() {
            product[0] = arrays::dot_product(&x, &y);
        } else {
            arrays::matmul(&x, &y, [rows.iter().product(), *inner, columns.iter().product()], &mut product);
        }
        Some(Constant {
            shape,
            elements: product.into_iter().map(|x| Scalar::Interval(x.narrow(kind))).collect(),
        })
    }
}

fn reduce(name: &str, ty: Type, elements: &[&Scalar]) -> Option<Scalar> {
    if let Type::Interval(kind) = ty {
        let reduction = Reduction::ALL.into_iter().find(|reduction| reduction.name() == name)?;
        return Some(Scalar::Interval(reduction.of(&intervals(elements.iter().copied())?, kind)));
    }
    let truths = || elements.iter().map(|element| element.logical()).collect::<Option<Vec<bool>>>();
    let fold = |operator: Operator, start: i64| {
        let start = numbers::convert(&integer(start), Type::Integer(None), ty)?;
        elements
            .iter()
            .try_fold(start, |result, next| numbers::operator(&operator, &[&result, next], &[ty, ty], ty))
    };
    match name {
        "sum" => fold(Operator::Plus, 0),
        "product" => fold(Operator::Times, 1),
        "maxval" | "minval" => numbers::elemental(&name[..3], elements, ty, ty),
        "all" => Some(Scalar::Logical(!truths()?.contains(&false))),
        "any" => Some(Scalar::Logical(truths()?.contains(&true))),
        "count" => Some(integer(truths()?.into_iter().map(i64::from).sum())),
        _ => None,
    }
}

/// The functions that only move elements.
fn rearrange<'a>(
    name: &str,
    source: &Constant,
    given: &dyn Fn(&str) -> Option<&'a Constant>,
) -> Option<Constant> {
    let build = |shape: Vec<usize>, element: &mut dyn FnMut(usize) -> Option<Scalar>| {
        Some(Constant { elements: (0..count(&shape)?).map(element).collect::<Option<_>>()?, shape })
    };
    let at = |offset: usize| source.elements.get(offset).cloned();
    let dim = || given("dim").map_or(Some(1), Constant::integer);
    match name {
        "reshape" => {
            let sizes = |constant: &Constant| {
                constant.integers()?.into_iter().map(|n| usize::try_from(n).ok()).collect::<Option<Vec<_>>>()
            };
            let shape = sizes(given("shape")?)?;
            let order = given("order").map_or(Some((1..=shape.len()).collect()), sizes)?;
            let pad = given("pad").map_or(&[][..], |pad| &pad.elements);
            build(shape.clone(), &mut |offset| {
                let (mut position, mut stride) = (0, 1);
                for &dim in &order {
                    let lanes = Lanes::along(&shape, dim.try_into().ok()?)?;
                    position += stride * lanes.place(offset).1;
                    stride = stride.checked_mul(lanes.length)?;
                }
                at(position)
                    .or_else(|| pad.get((position - source.elements.len()).checked_rem(pad.len())?).cloned())
            })
        }
        "transpose" => {
            let [rows, columns] = source.shape[..] else { return None };
            build(vec![columns, rows], &mut |offset| at(offset / columns + rows * (offset % columns)))
        }
        "spread" => {
            let mut shape = source.shape.clone();
            let place = usize::try_from(dim()?).ok()?.checked_sub(1).filter(|&place| place <= shape.len())?;
            shape.insert(place, given("ncopies")?.integer()?.max(0).try_into().ok()?);
            count(&shape)?;
            let lanes = Lanes::along(&shape, dim()?)?;
            build(shape, &mut |offset| at(lanes.place(offset).0))
        }
        "cshift" | "eoshift" => {
            let lanes = Lanes::along(&source.shape, dim()?)?;
            build(source.shape.clone(), &mut |offset| {
                let ((lane, step), length) = (lanes.place(offset), lanes.length as i64);
                let from = given("shift")?.at(lane)?.integer()?.checked_add(step as i64)?;
                let is_inside = name == "cshift" || (0..length).contains(&from);
                if is_inside {
                    at(lanes.offset(lane, from.rem_euclid(length) as usize))
                } else {
                    given("boundary")?.at(lane).cloned()
                }
            })
        }
        "pack" => {
            let mut elements = Vec::new();
            for (offset, element) in source.elements.iter().enumerate() {
                elements.extend(given("mask")?.at(offset)?.logical()?.then(|| element.clone()));
            }
            elements.extend(
                given("vector").into_iter().flat_map(|vector| &vector.elements).skip(elements.len()).cloned(),
            );
            Some(Constant::vector(elements))
        }
        "unpack" => {
            let (mask, mut next) = (given("mask")?, source.elements.iter());
            build(mask.shape.clone(), &mut |offset| {
                if mask.at(offset)?.logical()? { next.next() } else { given("field")?.at(offset) }.cloned()
            })
        }
        _ => None,
    }
}
