//! Where the fast paths end up with operands that they do not take.

use crate::Interval;
use crate::env::Env;
use crate::intercept::{self, Arithmetic};
use crate::ops::{arithmetic, power};

macro_rules! plain {
    ($($name:ident($($x:ident),*) = $operation:ident($first:ident, $second:ident);)*) => {$(
        #[cold]
        #[inline(never)]
        pub extern "C" fn $name($($x: Interval),*) -> Interval {
            intercept::arithmetic(Arithmetic::$operation, $first, $second)
                .unwrap_or_else(|| Env::run(|env| arithmetic::$name(env, $($x.canonical()),*)))
        }
    )*};
}

plain! {
    add(x, y) = Add(x, y);
    sub(x, y) = Sub(x, y);
    mul(x, y) = Mul(x, y);
    div(x, y) = Div(x, y);
    sqrt(x) = Sqrt(x, x);
}

#[cold]
#[inline(never)]
pub extern "C" fn mul_add(x: Interval, y: Interval, z: Interval) -> Interval {
    add(mul(x, y), z)
}

#[cold]
#[inline(never)]
pub extern "C" fn two_products(x: Interval, y: Interval, u: Interval, v: Interval) -> Interval {
    add(mul(x, y), mul(u, v))
}

#[inline(never)]
pub extern "C" fn pown(x: Interval, n: i64) -> Interval {
    intercept::arithmetic(Arithmetic::Pown(n), x, x)
        .unwrap_or_else(|| Env::run(|env| power::pown(env, x.canonical(), n)))
}
