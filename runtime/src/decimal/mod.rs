//! Exact conversion between decimal text and interval bounds.
//!
//! Everything here works on bits and integers, so no result depends on the rounding mode or on
//! flush-to-zero, and no IEEE flag is raised.

mod binary;
mod digits;
mod error;
mod number;
mod powers;
mod read;
mod write;

use std::cmp::Ordering;

pub(crate) use binary::{Binary, narrow_exactly, widen};
pub(crate) use digits::{Decimal, Rounding};
pub use error::Error;
pub(crate) use number::Number;

use crate::{Interval, Kind};

/// The narrowest interval of `kind` around a signed Fortran number without a kind suffix.
pub fn enclose(text: &str, kind: Kind) -> Result<Interval, Error> {
    Ok(Number::parse(text.as_bytes())?.enclose(kind))
}

/// Compares two signed Fortran numbers exactly.
pub fn compare(a: &str, b: &str) -> Result<Ordering, Error> {
    Ok(Number::parse(a.as_bytes())?.compare(&Number::parse(b.as_bytes())?))
}

/// The largest n up to PRECISION+1 at which both bounds round to the same n significant digits, else 0.
pub fn ndigits(x: Interval, kind: Kind) -> i32 {
    let most = match kind {
        Kind::Single => 7,
        Kind::Double => 16,
    };
    let (Some(lo), Some(hi)) = (Binary::of(x.lo), Binary::of(x.hi)) else { return 0 };
    let (lo, hi) = (lo.to_decimal(most.into()), hi.to_decimal(most.into()));
    if lo > hi {
        return 0;
    }
    let agree = |n: i64| lo.significant(n, Rounding::HalfEven) == hi.significant(n, Rounding::HalfEven);
    (1..=most).rev().find(|&n| agree(n.into())).unwrap_or(0)
}
