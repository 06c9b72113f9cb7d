//! One table of the elemental operations. From it come the methods of [`Interval`], the exported
//! symbols, the Fortran interfaces, and what the translator knows of each.

mod complex_rows;
mod entry;
mod fused;
mod guards;
mod rows;
mod value;

pub(crate) use complex_rows::with_complex_rows;
pub use entry::{Entry, Param};
pub use guards::find_guard;
pub(crate) use rows::{run, with_rows};
pub(crate) use value::Operand;
pub use value::{Type, Value};

use crate::env::Env;
use crate::ops::*;
use crate::{Complex, Interval, Rectangle, complex, convert};
use value::Outcome;

/// The Fortran module that declares the rows.
pub(crate) const MODULE: &str = "fortival_core";
pub(crate) const COMPLEX_MODULE: &str = "fortival_complex";

/// What `intercept::Hook` is to arithmetic, for any row by its generic name.
pub(crate) type RowHook = fn(&str, &[Value]) -> Option<Value>;

pub(crate) static ROW_HOOK: std::sync::OnceLock<RowHook> = std::sync::OnceLock::new();

/// The entry of that name, in lower case and without `fv_`.
pub fn find(name: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.name == name)
}

/// The same among the operations on complex intervals.
pub fn find_complex(name: &str) -> Option<&'static Entry> {
    COMPLEX_ENTRIES.iter().find(|entry| entry.name == name)
}

macro_rules! plain {
    (direct($f:path), $env:ident, $kind:ident, $($x:ident),*) => {
        $f($($x),*)
    };
    (exact($f:path), $env:ident, $kind:ident, $($x:ident),*) => { $f($($x),*) };
    (checked($f:path), $env:ident, $kind:ident, $($x:ident),*) => {
        $f($($x),*).unwrap_or_else(|| {
            $env.signal_invalid();
            Interval::WHOLE
        })
    };
    (by_kind($f:path), $env:ident, $kind:ident, $($x:ident),*) => { $f($($x,)* $kind) };
    ($how:ident($f:path), $env:ident, $kind:ident, $($x:ident),*) => { $f($env, $($x),*) };
}

macro_rules! is_intrinsic {
    (intrinsic) => {
        true
    };
    (internal) => {
        false
    };
}

macro_rules! derivatives {
    () => {
        None
    };
    ($rules:tt) => {
        Some(&$rules)
    };
}

macro_rules! entries {
    ($list:ident, $module:ident, $prefix:literal; $($name:literal $method:ident($($x:ident: $type:ty),*) -> $result:ty, $reach:ident, $how:ident($f:path), $doc:literal $(, $rules:tt)?;)*) => {
        pub static $list: &[Entry] = &[$(Entry {
            name: $name,
            generic: concat!($prefix, $name),
            module: $module,
            intrinsic: is_intrinsic!($reach),
            elemental: true,
            params: &[$(Param { keyword: stringify!($x), ty: <$type as Operand>::TYPE }),*],
            result: <$result as Outcome>::TYPE,
            doc: $doc,
            derivatives: derivatives!($($rules)?),
            plain: |_env, arguments, _kind| {
                let &[$($x),*] = arguments else { return None };
                $(let $x = Operand::canonical(<$type>::from_value($x)?);)*
                Some(plain!($how($f), _env, _kind, $($x),*).into_value())
            },
        }),*];
    };
}

with_rows!(entries, ENTRIES, MODULE, "");
with_complex_rows!(entries, COMPLEX_ENTRIES, COMPLEX_MODULE, "z");

macro_rules! method {
    (by_kind $($rest:tt)*) => {};
    ($how:ident($f:path), $doc:literal, $method:ident($first:ident: Interval $(, $x:ident: $type:ident)*) -> $result:ty) => {
        #[doc = $doc]
        #[inline]
        pub fn $method(self $(, $x: $type)*) -> $result {
            run!($how($f), $method, Kind::Double, self $(, $x)*)
        }
    };
    ($how:ident($f:path), $doc:literal, $method:ident($($x:ident: $type:ident),*) -> $result:ty) => {
        #[doc = $doc]
        #[inline]
        pub fn $method($($x: $type),*) -> $result {
            run!($how($f), $method, Kind::Double, $($x),*)
        }
    };
}

macro_rules! methods {
    ($($name:literal $method:ident($($x:ident: $type:ident),*) -> $result:ty, $reach:ident, $how:ident($f:path), $doc:literal $(, $rules:tt)?;)*) => {
        /// The operations in kind 8, as a program runs them: they raise their signals.
        #[allow(clippy::should_implement_trait, reason = "named as in the table")]
        impl Interval {
            $(method!($how($f), $doc, $method($($x: $type),*) -> $result);)*
        }
    };
}

with_rows!(methods);
