//! How each compiler rounds REAL constants. gfortran rounds every operation correctly. flang multiplies
//! powers out, compensates its sums, and takes functions from the system's library. The compiler confirms
//! each value that a translation rests on, so a difference stops the build.

use fortival_runtime::nearest;

use crate::options::Dialect;
use crate::semantics::constant::Scalar::{self, Real};
use crate::semantics::types::Type;

/// There gfortran rounds twice, and flushes to zero some numbers that are nearer to a subnormal.
pub fn is_below_tiny(value: f64, ty: Type) -> bool {
    value != 0.0
        && value.abs() < if ty.kind() == Some(4) { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE }
}

/// A result that is exact as a double, or that of `+ - * /` or SQRT, where rounding twice does no harm.
pub fn real(value: f64, ty: Type) -> Option<Scalar> {
    let value = match ty.kind()? {
        4 => f64::from(value as f32),
        8 => value,
        _ => return None,
    };
    (value.is_finite() && !is_below_tiny(value, ty)).then_some(Real(value))
}

/// One operation's result, rounded to the type.
fn step(value: f64, ty: Type) -> f64 {
    if ty.kind() == Some(4) { f64::from(value as f32) } else { value }
}

pub fn function(name: &str, arguments: &[f64], ty: Type, dialect: Dialect) -> Option<Scalar> {
    match (dialect, name, arguments) {
        (Dialect::Flang, "hypot", &[x, y]) => {
            let (large, small) = (x.abs().max(y.abs()), x.abs().min(y.abs()));
            let ratio = if large == 0.0 { 0.0 } else { step(small / large, ty) };
            real(step(step(step(ratio * ratio, ty) + 1.0, ty).sqrt(), ty) * large, ty)
        }
        (Dialect::Flang, ..) => real(system::call(name, arguments, ty.kind() == Some(4))?, ty),
        (Dialect::Gnu, ..) => {
            // Rounding twice could err only from a tie between two REAL(4)s.
            let value = nearest(name, arguments)?;
            let is_tie = ty.kind() == Some(4) && value.next_down() as f32 != value.next_up() as f32;
            if is_tie { None } else { real(value, ty) }
        }
    }
}

pub fn power(base: f64, exponent: i128, ty: Type, dialect: Dialect) -> Option<Scalar> {
    if dialect == Dialect::Gnu {
        return function("pow", &[base, exponent as f64], ty, dialect);
    }
    let (mut result, mut square, mut rest) = (1.0, base, exponent.unsigned_abs());
    while rest > 0 {
        if rest & 1 == 1 {
            result = step(if exponent < 0 { result / square } else { result * square }, ty);
        }
        (square, rest) = (step(square * square, ty), rest >> 1);
    }
    real(result, ty)
}

pub fn sum(terms: impl Iterator<Item = f64>, ty: Type, dialect: Dialect) -> Option<Scalar> {
    let (mut total, mut correction) = (0.0, 0.0);
    for term in terms {
        let next = step(step(term, ty) + correction, ty);
        let sum = step(total + next, ty);
        if dialect == Dialect::Flang {
            correction = step(step(sum - total, ty) - next, ty);
        }
        total = sum;
    }
    real(total + correction, ty)
}

pub fn norm2(elements: &[f64], ty: Type, dialect: Dialect) -> Option<Scalar> {
    let largest = elements.iter().fold(0.0, |largest, element| element.abs().max(largest));
    let scale = if dialect == Dialect::Flang && largest > 0.0 { largest } else { 1.0 };
    let squares = elements.iter().map(|element| step(element / scale, ty)).map(|ratio| ratio * ratio);
    let Real(total) = sum(squares, ty, dialect)? else { return None };
    real(step(total.sqrt(), ty) * scale, ty)
}

mod system {
    macro_rules! functions {
        ($($name:literal $double:ident $single:ident($($x:ident),*);)*) => {
            unsafe extern "C" {$(
                safe fn $double($($x: f64),*) -> f64;
                safe fn $single($($x: f32),*) -> f32;
            )*}

            /// A function of the C library, by its name in Fortran.
            pub fn call(name: &str, arguments: &[f64], is_single: bool) -> Option<f64> {
                match (name, arguments) {
                    $(($name, &[$($x),*]) => Some(if is_single { $single($($x as f32),*).into() } else { $double($($x),*) }),)*
                    _ => None,
                }
            }
        };
    }

    functions! {
        "exp" exp expf(x); "log" log logf(x); "log10" log10 log10f(x); "pow" pow powf(x, y);
        "sin" sin sinf(x); "cos" cos cosf(x); "tan" tan tanf(x);
        "asin" asin asinf(x); "acos" acos acosf(x); "atan" atan atanf(x); "atan2" atan2 atan2f(y, x);
        "sinh" sinh sinhf(x); "cosh" cosh coshf(x); "tanh" tanh tanhf(x);
        "asinh" asinh asinhf(x); "acosh" acosh acoshf(x); "atanh" atanh atanhf(x);
        "erf" erf erff(x); "erfc" erfc erfcf(x); "gamma" tgamma tgammaf(x); "log_gamma" lgamma lgammaf(x);
    }
}
