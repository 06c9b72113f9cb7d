//! Constants that are points. REAL kinds above 8 are not followed, nor is rounding below TINY, nor COMPLEX arithmetic.

use std::cmp::Ordering;
use std::num::FpCategory;

use fortival_runtime::{Complex, Interval, Rectangle};

use super::bits;
use super::rounding::{function, is_below_tiny, power, real};
use crate::options::Dialect;

use crate::semantics::constant::Scalar::{self, Integer, Logical, Real};
use crate::semantics::types::Type;
use crate::syntax::operator::{Comparison, Operator};

pub fn literal(text: &str, ty: Type) -> Option<f64> {
    let text = text.replace(['d', 'q'], "e");
    match ty.kind()? {
        4 => text.parse::<f32>().ok().map(f64::from),
        8 => text.parse().ok(),
        _ => None,
    }
    .filter(|&value| value.is_finite() && !is_below_tiny(value, ty))
}

/// The number with these parts, which are both REAL or both intervals.
pub fn complex(re: &Scalar, im: &Scalar) -> Option<Scalar> {
    match (re, im) {
        (&Real(re), &Real(im)) => Some(Scalar::Complex(Complex { re, im })),
        _ => Some(Scalar::Rectangle(Rectangle::new(re.interval()?, im.interval()?))),
    }
}

/// The two parts of any number.
fn parts(value: &Scalar) -> [Scalar; 2] {
    match value {
        Scalar::Complex(c) => [Real(c.re), Real(c.im)],
        Scalar::Rectangle(z) => [Scalar::Interval(z.re), Scalar::Interval(z.im)],
        _ => [value.clone(), Real(0.0)],
    }
}

pub fn convert(value: &Scalar, from: Type, to: Type) -> Option<Scalar> {
    match (value, to) {
        (_, Type::Complex(_) | Type::ComplexInterval(_)) => {
            let to =
                if to.is_interval() { Type::Interval(to.interval_kind()) } else { Type::Real(to.kind()) };
            let [re, im] = parts(value);
            complex(&convert(&re, from, to)?, &convert(&im, from, to)?)
        }
        (Scalar::Complex(c), Type::Real(_)) => real(c.re, to),
        (Integer(n), Type::Interval(kind)) => Some(Scalar::Interval(Interval::from_i128(*n).narrow(kind))),
        (Real(r), Type::Interval(kind)) => {
            let x =
                if from.kind() == Some(4) { Interval::from_f32(*r as f32) } else { Interval::from_f64(*r) };
            Some(Scalar::Interval(x.narrow(kind)))
        }
        (Scalar::Interval(x), Type::Interval(kind)) => Some(Scalar::Interval(x.narrow(kind))),
        _ if from == to => Some(value.clone()),
        (Integer(n), Type::Real(Some(4))) => real(f64::from(*n as f32), to),
        (Integer(n), Type::Real(_)) => real(*n as f64, to),
        (Real(r), Type::Real(_)) => real(*r, to),
        (Real(r), Type::Integer(_)) => (r.abs() < 1e38).then_some(Integer(*r as i128)),
        (Integer(_), Type::Integer(_)) | (Logical(_), Type::Logical(_)) => Some(value.clone()),
        _ => None,
    }
}

pub fn compare(a: &Scalar, b: &Scalar) -> Option<Ordering> {
    match (a, b) {
        (Integer(a), Integer(b)) => Some(a.cmp(b)),
        (Real(a), Real(b)) => a.partial_cmp(b),
        _ => None,
    }
}

/// `types` are those of the operands, and `ty` that of the result.
pub fn operator(
    operator: &Operator,
    operands: &[&Scalar],
    types: &[Type],
    ty: Type,
    dialect: Dialect,
) -> Option<Scalar> {
    let (a, b) = match operands {
        [a] => return unary(operator, a),
        [Real(a), Integer(n)] if *operator == Operator::Power => {
            return power(*a, *n, ty, dialect);
        }
        [Logical(a), Logical(b)] => {
            return Some(Logical(match operator {
                Operator::And => *a && *b,
                Operator::Or => *a || *b,
                Operator::Eqv => a == b,
                Operator::Neqv => a != b,
                _ => return None,
            }));
        }
        [a, b] => {
            let common = types[0].promote(types[1]);
            (convert(a, types[0], common)?, convert(b, types[1], common)?)
        }
        _ => return None,
    };
    match (operator, &a, &b) {
        (Operator::Compare(comparison), ..) => {
            let order = compare(&a, &b)?;
            Some(Logical(match comparison {
                Comparison::Lt => order.is_lt(),
                Comparison::Le => order.is_le(),
                Comparison::Gt => order.is_gt(),
                Comparison::Ge => order.is_ge(),
                Comparison::Eq => order.is_eq(),
                Comparison::Ne => order.is_ne(),
            }))
        }
        (Operator::Plus, Integer(a), Integer(b)) => a.checked_add(*b).map(Integer),
        (Operator::Minus, Integer(a), Integer(b)) => a.checked_sub(*b).map(Integer),
        (Operator::Times, Integer(a), Integer(b)) => a.checked_mul(*b).map(Integer),
        (Operator::Divide, Integer(a), Integer(b)) => a.checked_div(*b).map(Integer),
        (Operator::Power, Integer(a), Integer(b)) => {
            let power = |n: i128| a.checked_pow(n.try_into().ok()?);
            if *b >= 0 { power(*b) } else { 1i128.checked_div(power(2 - b.rem_euclid(2))?) }.map(Integer)
        }
        (Operator::Plus, Real(a), Real(b)) => real(a + b, ty),
        (Operator::Minus, Real(a), Real(b)) => real(a - b, ty),
        (Operator::Times, Real(a), Real(b)) => real(a * b, ty),
        (Operator::Divide, Real(a), Real(b)) => real(a / b, ty),
        (Operator::Power, Real(a), Real(b)) => function("pow", &[*a, *b], ty, dialect),
        _ => None,
    }
}

fn unary(operator: &Operator, operand: &Scalar) -> Option<Scalar> {
    match (operator, operand) {
        (Operator::Plus, _) => Some(operand.clone()),
        (Operator::Minus, Integer(n)) => n.checked_neg().map(Integer),
        (Operator::Minus, Real(r)) => Some(Real(-r)),
        (Operator::Minus, Scalar::Complex(c)) => complex(&Real(-c.re), &Real(-c.im)),
        (Operator::Not, Logical(value)) => Some(Logical(!value)),
        _ => None,
    }
}

/// An elemental function, by its generic name, without its KIND argument.
pub fn elemental(
    name: &str,
    arguments: &[&Scalar],
    first: Type,
    ty: Type,
    dialect: Dialect,
) -> Option<Scalar> {
    let whole = |r: f64| convert(&Real(r), first, ty);
    match (name, arguments) {
        ("real" | "float" | "sngl" | "dble" | "dfloat" | "int" | "ifix" | "idint" | "logical", [a]) => {
            convert(a, first, ty)
        }
        ("cmplx", [a]) => convert(a, first, ty),
        ("aimag", [Scalar::Complex(c)]) => Some(Real(c.im)),
        ("conjg", [Scalar::Complex(c)]) => complex(&Real(c.re), &Real(-c.im)),
        ("nint" | "idnint" | "anint", [Real(r)]) => whole(r.round()),
        ("aint", [Real(r)]) => whole(r.trunc()),
        ("floor", [Real(r)]) => whole(r.floor()),
        ("ceiling", [Real(r)]) => whole(r.ceil()),
        ("abs" | "iabs", [Integer(n)]) => n.checked_abs().map(Integer),
        ("abs", [Real(r)]) => Some(Real(r.abs())),
        ("max" | "max0" | "amax0" | "max1" | "min" | "min0" | "amin0" | "min1", [head, rest @ ..]) => {
            let wanted = if name.contains("max") { Ordering::Greater } else { Ordering::Less };
            rest.iter()
                .try_fold(*head, |best, &next| Some(if compare(next, best)? == wanted { next } else { best }))
                .and_then(|best| {
                    if first.kind() == ty.kind() || matches!(name, "amax0" | "amin0" | "max1" | "min1") {
                        convert(best, first, ty)
                    } else {
                        Some(best.clone())
                    }
                })
        }
        ("mod", [Integer(a), Integer(p)]) => a.checked_rem(*p).map(Integer),
        ("modulo", [Integer(a), Integer(p)]) => {
            a.checked_rem(*p)?.checked_add(*p)?.checked_rem(*p).map(Integer)
        }
        ("mod", [Real(a), Real(p)]) => real(a % p, ty),
        ("sign" | "isign", [Integer(a), Integer(b)]) => {
            Some(Integer(if *b < 0 { -a.checked_abs()? } else { a.checked_abs()? }))
        }
        ("sign", [Real(a), Real(b)]) => Some(Real(a.copysign(*b))),
        ("dim" | "idim", [Integer(a), Integer(b)]) => Some(Integer(a.checked_sub(*b)?.max(0))),
        ("dim", [Real(a), Real(b)]) => real((a - b).max(0.0), ty),
        ("mul", [Real(a), Real(b)]) => real(a * b, ty),
        ("modulo", [Real(a), Real(p)]) => {
            let rest = a % p;
            real(if rest != 0.0 && (rest < 0.0) != (*p < 0.0) { rest + p } else { rest }, ty)
        }
        ("exponent", [Real(r)]) => Some(Integer(split(*r)?.1.into())),
        ("fraction", [Real(r)]) => Some(Real(split(*r)?.0)),
        ("set_exponent", [Real(r), Integer(n)]) => {
            elemental("scale", &[&Real(split(*r)?.0), &Integer(*n)], first, ty, dialect)
        }
        ("rrspacing", [Real(r)]) => real(split(*r)?.0.abs() * two_to(digits(ty)?)?, ty),
        ("spacing", [Real(r)]) => {
            let Real(tiny) = inquiry("tiny", ty)? else { return None };
            let step = two_to(split(*r)?.1 - digits(ty)?).filter(|_| *r != 0.0);
            Some(Real(step.map_or(tiny, |step| step.max(tiny))))
        }
        ("scale", [Real(r), Integer(n)]) => real(r * two_to((*n).try_into().ok()?)?, ty),
        ("nearest", [Real(r), Real(towards)]) => {
            let single = *r as f32;
            let steps = if ty.kind()? == 4 {
                (single.next_down().into(), single.next_up().into())
            } else {
                (r.next_down(), r.next_up())
            };
            Some(if *towards > 0.0 { steps.1 } else { steps.0 }).filter(|next| next.is_finite()).map(Real)
        }
        ("sqrt", [Real(r)]) => real(r.sqrt(), ty),
        (_, [Real(x)]) => function(name, &[*x], ty, dialect),
        (_, [Real(x), Real(y)]) => {
            function(if name == "atan" { "atan2" } else { name }, &[*x, *y], ty, dialect)
        }
        _ => bits::function(
            name,
            &arguments
                .iter()
                .map(|n| if let Integer(n) = n { Some(*n) } else { None })
                .collect::<Option<Vec<_>>>()?,
            first,
            ty,
        ),
    }
}

fn two_to(exponent: i32) -> Option<f64> {
    (-1022..=1023).contains(&exponent).then(|| f64::from_bits(((exponent + 1023) as u64) << 52))
}

fn digits(ty: Type) -> Option<i32> {
    inquiry("digits", ty)?.integer()?.try_into().ok()
}

/// FRACTION and EXPONENT.
fn split(r: f64) -> Option<(f64, i32)> {
    const EXPONENT: u64 = 0x7ff << 52;
    match r.classify() {
        FpCategory::Zero => Some((r, 0)),
        FpCategory::Normal => Some((
            f64::from_bits(r.to_bits() & !EXPONENT | 1022 << 52),
            ((r.to_bits() & EXPONENT) >> 52) as i32 - 1022,
        )),
        _ => None,
    }
}

/// Kind, digits, least and greatest exponent, precision and range of gfortran's REALs.
const REALS: [[i64; 6]; 4] = [
    [4, 24, -125, 128, 6, 37],
    [8, 53, -1021, 1024, 15, 307],
    [10, 64, -16381, 16384, 18, 4931],
    [16, 113, -16381, 16384, 33, 4931],
];
/// Kind and range of its INTEGERs.
const INTEGERS: [[i64; 2]; 5] = [[1, 2], [2, 4], [4, 9], [8, 18], [16, 38]];

pub fn selected_real_kind(precision: i64, range: i64) -> i64 {
    // Only x86 has kind 10. A translator carries the runtime of its own CPU, so that is the program's too.
    let mut kinds = REALS.iter().filter(|row| row[0] != 10 || cfg!(target_arch = "x86_64"));
    kinds.find(|row| row[4] >= precision && row[5] >= range).map_or(-1, |row| row[0])
}

pub fn selected_int_kind(range: i64) -> i64 {
    INTEGERS.iter().find(|row| row[1] >= range).map_or(-1, |row| row[0])
}

/// An inquiry about the number model of `ty`.
pub fn inquiry(name: &str, ty: Type) -> Option<Scalar> {
    let kind = i64::from(ty.kind()?);
    let column = |index: usize| REALS.iter().find(|row| row[0] == kind).map(|row| row[index]);
    let of_real = |single: f32, double: f64| real(if kind == 4 { single.into() } else { double }, ty);
    let value = match (name, ty) {
        ("kind", _) => kind,
        ("radix", _) => 2,
        ("bit_size" | "storage_size", Type::Integer(_) | Type::Logical(_) | Type::Real(Some(4 | 8))) => {
            8 * kind
        }
        ("storage_size", _) if ty.is_interval() => 8 * kind * ty.numbers() as i64,
        ("digits", Type::Integer(_)) => 8 * kind - 1,
        ("range", Type::Integer(_)) => INTEGERS.iter().find(|row| row[0] == kind)?[1],
        ("huge", Type::Integer(Some(1..=16))) => return Some(Integer(i128::MAX >> (128 - 8 * kind))),
        ("digits", _) => column(1)?,
        ("minexponent", _) => column(2)?,
        ("maxexponent", _) => column(3)?,
        ("precision", _) => column(4)?,
        ("range", _) => column(5)?,
        ("huge", _) => return of_real(f32::MAX, f64::MAX),
        ("tiny", _) => return of_real(f32::MIN_POSITIVE, f64::MIN_POSITIVE),
        ("epsilon", _) => return of_real(f32::EPSILON, f64::EPSILON),
        _ => return None,
    };
    Some(Integer(value.into()))
}
