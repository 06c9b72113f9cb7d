//! The calls of the module `interval_extended`. All arguments come by reference.

use crate::extended::{self, Directed};
use crate::{Interval, intercept};

macro_rules! export {
    ($($name:literal($($x:ident: $type:ty),*) -> $result:ty = $value:expr;)*) => {$(
        const _: () = {
            #[unsafe(export_name = concat!("fortival_extended_", $name))]
            unsafe extern "C" fn function($($x: *const $type,)* result: *mut $result) {
                // SAFETY: the module passes variables of these types.
                unsafe {
                    $(let $x = $x.read_unaligned();)*
                    result.write_unaligned($value);
                }
            }
        };
    )*};
}

export! {
    "cancel_minus"(x: Interval, y: Interval) -> Interval = {
        intercept::refuse([x, y], "CANCEL_MINUS");
        extended::cancel_minus(x, y)
    };
    "add"(d: Directed, e: Directed) -> Directed = d + e;
    "sub"(d: Directed, e: Directed) -> Directed = d - e;
    "mul"(d: Directed, e: Directed) -> Directed = d * e;
    "div"(d: Directed, e: Directed) -> Directed = d / e;
    "meet"(d: Directed, e: Directed) -> Directed = d.meet(e);
    "join"(d: Directed, e: Directed) -> Directed = d.join(e);
    "pro"(d: Directed) -> Interval = d.pro();
    "is_proper"(d: Directed) -> i32 = d.is_proper().into();
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_extended_divide(
    a: *const Interval,
    b: *const Interval,
    left: *mut Interval,
    right: *mut Interval,
) {
    // SAFETY: the module passes intervals.
    unsafe {
        let (a, b) = (a.read_unaligned(), b.read_unaligned());
        intercept::refuse([a, b], "DIVIDE");
        let pieces = extended::divide(a, b);
        left.write_unaligned(pieces[0]);
        right.write_unaligned(pieces[1]);
    }
}
