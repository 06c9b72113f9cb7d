//! The elemental operations and conversions.
//!
//! Each has two symbols. gfortran calls the first as a procedure of the module that declares it,
//! with the bounds in registers. Any compiler can call the second through BIND(C), by reference.

use super::recorded::{self, Carried};
use crate::convert::{self, Single, WideReal};
use crate::env::Env;
use crate::float::{self, Rounding};
use crate::ops::*;
use crate::rectangle::SingleRectangle;
use crate::stop::stop;
use crate::table::{Operand, run, with_complex_rows, with_rows};
use crate::{Complex, Interval, Kind, Rectangle, complex, symbol};

macro_rules! export {
    ($name:expr, ($($x:ident: $type:ty),*) -> $result:ty, $body:expr) => {
        export!(in "core", $name, ($($x: $type),*) -> $result, $body);
    };
    (in $module:literal, $name:expr, ($($x:ident: $type:ty),*) -> $result:ty, $body:expr) => {
        const _: () = {
            #[unsafe(export_name = concat!("__fortival_", $module, "_MOD_fv_", $name))]
            extern "C" fn by_value($($x: $type),*) -> $result {
                $body
            }

            #[unsafe(export_name = concat!("fortival_", $name))]
            unsafe extern "C" fn by_reference($($x: *const $type,)* result: *mut $result) {
                // SAFETY: the generated interface passes variables of these types.
                unsafe { result.write_unaligned(by_value($($x.read_unaligned()),*)) }
            }
        };
    };
}

/// The type that stands for a parameter or result of the table in each kind.
macro_rules! stored {
    (Single, Interval) => {
        Single
    };
    (Single, Rectangle) => { SingleRectangle };
(Single, result Complex) => { Complex<f32> };
(Single, result f64) => {
        f32
    };
    ($kind:ident, result bool) => {
        i32
    };
    ($kind:ident, result $type:ident) => {
        stored!($kind, $type)
    };
    ($kind:ident, $type:ident) => {
        $type
    };
}

macro_rules! store {
    // A REAL result that needs rounding is an upper bound.
    (Single, f64, $value:expr) => {
        float::narrow($value, Rounding::Up)
    };
    ($kind:ident, $type:ident, $value:expr) => {
        $value.into()
    };
}

/// Runs a row, unless a recording takes it. Real arithmetic meets its symbols in the back end.
macro_rules! recorded_or_run {
    ($name:expr, fast($f:path), $method:ident, $kind:expr, $result:ty, $($x:ident: $type:ident),*) => {
        run!(fast($f), $method, $kind, $($type::from($x)),*)
    };
    ($name:expr, $how:ident($f:path), $method:ident, $kind:expr, $result:ty, $($x:ident: $type:ident),*) => {{
        #[cold]
        #[inline(never)]
        fn while_recording($($x: $type),*) -> $result {
            recorded::row($name, &[$($x.value()),*]).unwrap_or_else(|| run!($how($f), $method, $kind, $($x),*))
        }
        $(let $x = $type::from($x);)*
        if may_record!($method $($type)*) && symbol::is_recording() { while_recording($($x),*) } else { run!($how($f), $method, $kind, $($x),*) }
    }};
}

macro_rules! may_record {
    (two_products $($type:ident)*) => {
        false
    };
    (mul_add Interval $($type:ident)*) => {
        false
    };
    ($method:ident $($type:ident)*) => {
        true
    };
}

macro_rules! export_rows {
    ($module:literal, $prefix:literal; $($name:literal $method:ident($($x:ident: $type:ident),*) -> $result:ident, $reach:ident, $how:ident($f:path), $doc:literal $(, $rules:tt)?;)*) => {$(
        export!(in $module, concat!($prefix, $name, "_4"), ($($x: stored!(Single, $type)),*) -> stored!(Single, result $result),
            store!(Single, $result, recorded_or_run!(concat!($prefix, $name), $how($f), $method, Kind::Single, $result, $($x: $type),*)));
        export!(in $module, concat!($prefix, $name, "_8"), ($($x: $type),*) -> stored!(Double, result $result),
            store!(Double, $result, recorded_or_run!(concat!($prefix, $name), $how($f), $method, Kind::Double, $result, $($x: $type),*)));
    )*};
}

with_rows!(export_rows, "core", "");
with_complex_rows!(export_rows, "complex", "z");

export!("to8_i4", (a: i32) -> Interval, Interval::from_i64(a.into()));
export!("to8_i8", (a: i64) -> Interval, Interval::from_i64(a));
export!("to8_r4", (a: f32) -> Interval, Interval::from_f32(a));
export!("to8_r8", (a: f64) -> Interval, Interval::from_f64(a));
export!("to8_v4", (a: Single) -> Interval, Interval::from(a).canonical_or_symbol());
export!("to4_v8", (a: Interval) -> Single, a.canonical_or_symbol().into());
export!("widen", (a: f32) -> f64, float::widen(a));
export!("bounds_r8_r8", (r: f64, s: f64) -> Interval, Interval::from_bounds(r, s));
export!("pair_bounds_r8_r8", (r: f64, s: f64) -> Interval, Interval::from_pair(r, s));

/// An INTEGER(16).
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_wide_integer(a: *const i128, result: *mut Interval) {
    // SAFETY: the generated interface passes variables of these types.
    unsafe { result.write_unaligned(Interval::from_i128(a.read_unaligned())) }
}

/// A REAL(10) or REAL(16) with that many binary `digits`. Unless `finite_only` is 0, an infinity
/// or a NaN gives the empty set and no signal.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_wide_real(
    a: *const u128,
    digits: i32,
    finite_only: i32,
    result: *mut Interval,
) {
    if ![64, 113].contains(&digits) {
        stop(&format!("a REAL with {digits} binary digits cannot be converted to INTERVAL"));
    }
    // SAFETY: both formats take 16 bytes, and the result is an INTERVAL(8).
    unsafe {
        result.write_unaligned(match WideReal::decode(a.read_unaligned(), digits) {
            WideReal::Other(_) if finite_only != 0 => Interval::EMPTY,
            real => convert::or_invalid(real.enclosure()),
        });
    }
}
