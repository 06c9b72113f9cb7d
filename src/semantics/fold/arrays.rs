//! Intrinsic functions in constant expressions, above all those of arrays.

use std::mem::discriminant;

use fortival_runtime::arrays::{self, Reduction};
use fortival_runtime::{Interval, Rectangle};

use super::{Folder, bits, count, numbers, rounding};
use crate::options::Dialect;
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

fn rectangles<'a>(elements: impl IntoIterator<Item = &'a Scalar>) -> Option<Vec<Rectangle>> {
    elements.into_iter().map(Scalar::rectangle).collect()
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
        let name = if let Treats::Enclosed(generic) | Treats::Complex(generic) = standard.treats {
            generic
        } else {
            standard.name
        };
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
            "transfer" => self.transfer(first, ty, given("mold")?.rank? > 0, given("size")),
            _ if standard.shape == Shape::Located => self.location(name, arguments),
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
                let dialect = self.symbols.dialect;
                self.elemental(arguments.iter().map(|argument| &argument.value), |values| {
                    numbers::elemental(name, values, first.ty, ty, dialect)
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
            reduce(name, ty, &chosen, self.symbols.dialect)
        };
        Some(Constant {
            elements: (0..count(&lanes.rest)?).map(of_lane).collect::<Option<_>>()?,
            shape: lanes.rest.clone(),
        })
    }

    fn transfer(&mut self, source: &Node, ty: Type, is_array: bool, size: Option<&Node>) -> Option<Constant> {
        let stored = self
            .value(source)?
            .elements
            .iter()
            .map(|element| bits::bytes(element, source.ty))
            .collect::<Option<Vec<_>>>()?
            .concat();
        let each = usize::from(ty.kind()?) * ty.numbers();
        let length = match size {
            Some(size) => self.integer(size)?.try_into().ok()?,
            None if is_array => stored.len().div_ceil(each),
            None => 1,
        };
        let chunks = stored.get(..each.checked_mul(length)?)?.chunks(each.max(1));
        let elements = chunks.map(|bytes| bits::from_bytes(bytes, ty)).collect::<Option<_>>()?;
        Some(Constant { shape: if is_array || size.is_some() { vec![length] } else { Vec::new() }, elements })
    }

    /// MAXLOC, MINLOC and FINDLOC.
    fn location(&mut self, name: &str, arguments: &[Argument]) -> Option<Constant> {
        let mut given = |keyword, default: Scalar| {
            keyed(arguments, keyword).map_or(Some(default.into()), |node| self.value(node))
        };
        let (array, sought) = (given("array", integer(0))?, given("value", integer(0))?);
        let (mask, dim) = (given("mask", Scalar::Logical(true))?, given("dim", integer(0))?.integer()?);
        let from_back = given("back", Scalar::Logical(false))?.scalar()?.logical()?;
        let lanes = if dim == 0 {
            Lanes::along(&[array.elements.len()], 1)
        } else {
            Lanes::along(&array.shape, dim)
        }?;
        let find = |lane: usize| {
            let mut best = None;
            for step in (0..lanes.length).map(|step| if from_back { lanes.length - 1 - step } else { step }) {
                let element = |step| &array.elements[lanes.offset(lane, step)];
                let is_better = match (name, best) {
                    ("findloc", Some(_)) => false,
                    ("findloc", None) => {
                        let sought = sought
                            .scalar()
                            .filter(|sought| discriminant(*sought) == discriminant(element(step)))?;
                        element(step) == sought
                    }
                    (_, None) => true,
                    ("maxloc", Some(best)) => numbers::compare(element(step), element(best))?.is_gt(),
                    (_, Some(best)) => numbers::compare(element(step), element(best))?.is_lt(),
                };
                best = if is_better && mask.at(lanes.offset(lane, step))?.logical()? {
                    Some(step)
                } else {
                    best
                };
            }
            Some(best)
        };
        let counted = |step: Option<usize>| integer(step.map_or(0, |step| step as i64 + 1));
        if dim != 0 {
            let elements =
                (0..count(&lanes.rest)?).map(|lane| find(lane).map(counted)).collect::<Option<_>>()?;
            return Some(Constant { shape: lanes.rest.clone(), elements });
        }
        let offset = find(0)?;
        let along = |dim| {
            Lanes::along(&array.shape, dim as i64)
                .map(|lanes| counted(offset.map(|offset| lanes.place(offset).1)))
        };
        Some(Constant::vector((1..=array.shape.len()).map(along).collect::<Option<_>>()?))
    }

    /// DOT_PRODUCT and MATMUL.
    fn product(&mut self, ty: Type, a: &Node, b: &Node) -> Option<Constant> {
        let (a, b) = (self.value_as(a, ty)?, self.value_as(b, ty)?);
        let ((inner, rows), (other, columns)) = (a.shape.split_last()?, b.shape.split_first()?);
        let shape = [rows, columns].concat();
        let (size, height) = (count(&shape).filter(|_| inner == other)?, rows.iter().product::<usize>());
        self.spend(size.checked_mul(*inner)?)?;
        if let Type::ComplexInterval(kind) = ty {
            let (mut product, x, y) =
                (vec![Rectangle::ZERO; size], rectangles(&a.elements)?, rectangles(&b.elements)?);
            if shape.is_empty() {
                product[0] = arrays::complex::dot_product(&x, &y);
            } else {
                arrays::complex::matmul(&x, &y, [height, *inner, columns.iter().product()], &mut product);
            }
            return Some(Constant {
                shape,
                elements: product.into_iter().map(|z| Scalar::Rectangle(z.narrow(kind))).collect(),
            });
        }
        let Type::Interval(kind) = ty else {
            let dialect = self.symbols.dialect;
            let element = |offset: usize| {
                let factors = |k: usize| {
                    [&a.elements[offset % height + height * k], &b.elements[k + inner * (offset / height)]]
                };
                let term = |k| numbers::operator(&Operator::Times, &factors(k), &[ty, ty], ty, dialect);
                let terms = (0..*inner).map(term).collect::<Option<Vec<_>>>()?;
                // No compiler compensates this sum.
                reduce("sum", ty, &terms.iter().collect::<Vec<_>>(), Dialect::Gnu)
            };
            return Some(Constant { elements: (0..size).map(element).collect::<Option<_>>()?, shape });
        };
        let mut product = vec![Interval::ZERO; size];
        let (x, y) = (intervals(&a.elements)?, intervals(&b.elements)?);
        if shape.is_empty() {
            product[0] = arrays::dot_product(&x, &y);
        } else {
            arrays::matmul(&x, &y, [height, *inner, columns.iter().product()], &mut product);
        }
        Some(Constant {
            shape,
            elements: product.into_iter().map(|x| Scalar::Interval(x.narrow(kind))).collect(),
        })
    }
}

fn reduce(name: &str, ty: Type, elements: &[&Scalar], dialect: Dialect) -> Option<Scalar> {
    if let Type::Interval(kind) | Type::ComplexInterval(kind) = ty {
        let reduction = Reduction::ALL.into_iter().find(|reduction| reduction.name() == name)?;
        if ty.is_complex() {
            return arrays::complex::reduce(reduction, &rectangles(elements.iter().copied())?, kind)
                .map(Scalar::Rectangle);
        }
        return Some(Scalar::Interval(reduction.of(&intervals(elements.iter().copied())?, kind)));
    }
    let truths = || elements.iter().map(|element| element.logical()).collect::<Option<Vec<bool>>>();
    let fold = |operator: Operator, start: i64| {
        let start = numbers::convert(&integer(start), Type::Integer(None), ty)?;
        elements.iter().try_fold(start, |result, next| {
            numbers::operator(&operator, &[&result, next], &[ty, ty], ty, dialect)
        })
    };
    let reals = || {
        elements
            .iter()
            .map(|element| if let Scalar::Real(r) = element { Some(*r) } else { None })
            .collect::<Option<Vec<_>>>()
    };
    let of_bits = |name: &str, start: i64| {
        elements.iter().try_fold(integer(start), |result, next| {
            numbers::elemental(name, &[&result, next], ty, ty, dialect)
        })
    };
    match name {
        "sum" if matches!(ty, Type::Real(_)) => rounding::sum(reals()?.into_iter(), ty, dialect),
        "sum" => fold(Operator::Plus, 0),
        "norm2" => rounding::norm2(&reals()?, ty, dialect),
        "iall" => of_bits("iand", -1),
        "iany" => of_bits("ior", 0),
        "iparity" => of_bits("ieor", 0),
        "parity" => Some(Scalar::Logical(truths()?.into_iter().fold(false, |odd, holds| odd != holds))),
        "product" => fold(Operator::Times, 1),
        "maxval" | "minval" => numbers::elemental(&name[..3], elements, ty, ty, dialect),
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
