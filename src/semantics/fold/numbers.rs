//! INTEGER, REAL and LOGICAL constants, as gfortran computes them: each REAL operation is
//! correctly rounded. REAL kinds above 8 are not followed, nor is rounding below TINY.

use std::cmp::Ordering;

use fortival_runtime::{Interval, nearest};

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

/// There gfortran rounds twice, and flushes to zero some numbers that are nearer to a subnormal.
fn is_below_tiny(value: f64, ty: Type) -> bool {
    value != 0.0
        && value.abs() < if ty.kind() == Some(4) { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE }
}

/// A result that is exact as a double, or that of `+ - * /` or SQRT, where rounding twice does no harm.
fn real(value: f64, ty: Type) -> Option<Scalar> {
    let value = match ty.kind()? {
        4 => f64::from(value as f32),
        8 => value,
        _ => return None,
    };
    (value.is_finite() && !is_below_tiny(value, ty)).then_some(Real(value))
}

/// A function's correctly rounded value. Rounding twice could err only from a tie between two REAL(4)s.
fn function(name: &str, arguments: &[f64], ty: Type) -> Option<Scalar> {
    let value = nearest(name, arguments)?;
    let is_tie = ty.kind() == Some(4) && value.next_down() as f32 != value.next_up() as f32;
    if is_tie { None } else { real(value, ty) }
}

pub fn convert(value: &Scalar, from: Type, to: Type) -> Option<Scalar> {
    match (value, to) {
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
pub fn operator(operator: &Operator, operands: &[&Scalar], types: &[Type], ty: Type) -> Option<Scalar> {
    let (a, b) = match operands {
        [a] => return unary(operator, a),
        [Real(a), Integer(n)] if *operator == Operator::Power => {
            return function("pow", &[*a, *n as f64], ty);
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
        (Operator::Power, Real(a), Real(b)) => function("pow", &[*a, *b], ty),
        _ => None,
    }
}

fn unary(operator: &Operator, operand: &Scalar) -> Option<Scalar> {
    match (operator, operand) {
        (Operator::Plus, _) => Some(operand.clone()),
        (Operator::Minus, Integer(n)) => n.checked_neg().map(Integer),
        (Operator::Minus, Real(r)) => Some(Real(-r)),
        (Operator::Not, Logical(value)) => Some(Logical(!value)),
        _ => None,
    }
}

/// An elemental function, by its generic name, without its KIND argument.
pub fn elemental(name: &str, arguments: &[&Scalar], first: Type, ty: Type) -> Option<Scalar> {
    let whole = |r: f64| convert(&Real(r), first, ty);
    match (name, arguments) {
        ("real" | "float" | "sngl" | "dble" | "dfloat" | "int" | "ifix" | "idint" | "logical", [a]) => {
            convert(a, first, ty)
        }
        ("nint" | "idnint" | "anint", [Real(r)]) => whole(r.round()),
        ("aint", [Real(r)]) => whole(r.trunc()),
        ("floor", [Real(r)]) => whole(r.floor()),
        ("ceiling", [Real(r)]) => whole(r.ceil()),
        ("abs" | "iabs", [Integer(n)]) => n.checked_abs().map(Integer),
        ("abs", [Real(r)]) => Some(Real(r.abs())),
        ("max" | "max0" | "min" | "min0", [head, rest @ ..]) => {
            let wanted = if name.starts_with("max") { Ordering::Greater } else { Ordering::Less };
            rest.iter()
                .try_fold(*head, |best, &next| Some(if compare(next, best)? == wanted { next } else { best }))
                .cloned()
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
        ("iand", [Integer(a), Integer(b)]) => Some(Integer(a & b)),
        ("ior", [Integer(a), Integer(b)]) => Some(Integer(a | b)),
        ("ieor", [Integer(a), Integer(b)]) => Some(Integer(a ^ b)),
        ("ishft" | "shiftl", [Integer(a @ 0..=0xffff), Integer(n @ 0..=14)]) if ty.kind() >= Some(4) => {
            Some(Integer(a << n))
        }
        ("scale", [Real(r), Integer(n @ -1022..=1023)]) => {
            real(r * f64::from_bits(((n + 1023) as u64) << 52), ty)
        }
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
        (_, [Real(x)]) => function(name, &[*x], ty),
        (_, [Real(x), Real(y)]) => function(if name == "atan" { "atan2" } else { name }, &[*x, *y], ty),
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
    REALS.iter().find(|row| row[4] >= precision && row[5] >= range).map_or(-1, |row| row[0])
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
        ("storage_size", Type::Interval(_)) => 16 * kind,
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
