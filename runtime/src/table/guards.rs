//! Operations that only plans have. Each signals if a function jumps within the box, so that no
//! derivative is trusted there.

use super::entry::{Entry, Param};
use super::value::{Type, Value};
use crate::Interval;
use crate::env::Env;

macro_rules! guards {
    ($($name:literal($($x:ident),*) = $value:expr, if $is_steady:expr, $rule:literal, $doc:literal;)*) => {
        static GUARDS: &[Entry] = &[$(Entry {
            name: $name,
            generic: $name,
            module: "",
            intrinsic: false,
            elemental: true,
            params: &[$(Param { keyword: stringify!($x), ty: Type::Interval }),*],
            result: Type::Interval,
            doc: $doc,
            derivatives: Some(&[$rule]),
            plain: |env, arguments, _| {
                let &[$(Value::Interval($x)),*] = arguments else { return None };
                Some(guarded(env, $is_steady, $value))
            },
        }),*];
    };
}

guards! {
    "flat"(x) = x, if x.lo == x.hi, "0*dx", "X, which must be one number";
    "flat_floor"(x) = Interval::new(x.lo.floor(), x.hi.floor()), if x.lo.floor() == x.hi.floor(), "0*dx",
        "the floor of X, which must be one number";
    "uncut"(y, x) = Interval::ZERO, if x.lo > 0.0 || y.lo >= 0.0 || y.hi < 0.0, "0*dy + 0*dx",
        "zero, for the Y and X of an ATAN2 that must stay off its cut";
}

fn guarded(env: &Env, is_steady: bool, value: Interval) -> Value {
    if !is_steady {
        env.signal_invalid();
    }
    Value::Interval(value)
}

pub fn find_guard(name: &str) -> Option<&'static Entry> {
    GUARDS.iter().find(|entry| entry.name == name)
}
