//! Reading an interval from text. What is read contains the text.

use super::failure::{Failure, Result, quote};
use super::modes::Style;
use crate::decimal::{Decimal, Number};
use crate::float::rank;
use crate::{Interval, Kind, Rectangle};

/// What a lone number with a decimal point stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lone {
    Exact,
    /// Half a unit in its last digit either way.
    HalfAUnit,
}

#[derive(Clone, Copy)]
enum End<'a> {
    Finite(Number<'a>),
    Infinite { negative: bool },
}

pub(super) fn bad(text: &[u8], why: &str) -> Failure {
    let is_wide = text.contains(&0) || text.starts_with(b"\xff\xfe") || text.starts_with(b"\xfe\xff");
    let why = if is_wide { "the input seems to be UTF-16; save it as UTF-8" } else { why };
    Failure::bad_value(format!("Bad interval {}: {why}", quote(text)))
}

/// Reads `(<a,b>)`, `(<a>)`, `[a,b]`, `[a]`, `(a,b)`, `a` or `EMPTY`.
pub fn read(text: &[u8], kind: Kind, lone: Lone, style: Style) -> Result<Interval> {
    let bad = |why: &str| bad(text, why);
    let (inside, parts) = match text.trim_ascii() {
        [] => return Err(bad("the field is blank")),
        [b'(', inside @ .., b')'] => match inside.trim_ascii() {
            [b'<', inside @ .., b'>'] => (inside, 1..=2),
            inside => (inside, 2..=2),
        },
        [b'[', inside @ .., b']'] => (inside, 1..=2),
        [b'(' | b'[', ..] => return Err(bad("it does not end with the closing bracket")),
        bare => (bare, 1..=1),
    };
    if inside.trim_ascii().eq_ignore_ascii_case(b"EMPTY") {
        return Ok(Interval::EMPTY);
    }
    let no_number = |text: &[u8]| Err(bad(&format!("{} is not a number", quote(text))));
    let separator = style.separator();
    match inside.iter().position(|&byte| byte == separator) {
        None if parts.contains(&1) => {
            parse(inside, style).map_or_else(|| no_number(inside), |end| Ok(around(&end, kind, lone)))
        }
        Some(at) if parts.contains(&2) => {
            let (first, second) = (&inside[..at], &inside[at + 1..]);
            let Some(lo) = &parse(first, style) else { return no_number(first) };
            let Some(hi) = &parse(second, style) else { return no_number(second) };
            between(lo, hi, kind).ok_or_else(|| bad("the lower bound exceeds the upper"))
        }
        _ => Err(bad("two bounds go in brackets, and one number stands alone or in (< >)")),
    }
}

/// Reads `(x,y)` with any form of interval for each part, or `EMPTY`.
pub fn read_rectangle(text: &[u8], kind: Kind, style: Style) -> Result<Rectangle> {
    let bad = || {
        Failure::bad_value(format!("Bad complex interval {}: its two parts go in parentheses", quote(text)))
    };
    let inside = match text.trim_ascii() {
        [b'(', inside @ .., b')'] if !inside.trim_ascii_start().starts_with(b"<") => inside,
        word if word.eq_ignore_ascii_case(b"EMPTY") => return Ok(Rectangle::EMPTY),
        _ => return Err(bad()),
    };
    let mut depth = 0;
    let is_between = |byte: &u8| {
        depth += i32::from(b"([".contains(byte)) - i32::from(b")]".contains(byte));
        depth == 0 && *byte == style.separator()
    };
    let at = inside.iter().position(is_between).ok_or_else(bad)?;
    let part = |text| read(text, kind, Lone::Exact, style);
    Ok(Rectangle { re: part(&inside[..at])?, im: part(&inside[at + 1..])? })
}

/// Reads the bounds from two REAL fields that hold no blanks, each with its implied decimals and its modes.
pub(super) fn read_fields(fields: [(&[u8], u32, Style); 2], kind: Kind, may_cross: bool) -> Result<Interval> {
    let bad = |why: &str| {
        Failure::bad_value(format!(
            "Bad interval bounds {} and {}: {why}",
            quote(fields[0].0),
            quote(fields[1].0)
        ))
    };
    let [lo, hi] = fields.map(|(text, decimals, style)| match parse(text, style) {
        Some(End::Finite(number)) => Ok(End::Finite(number.with_implied_decimals(decimals))),
        end => end.ok_or_else(|| bad("both must be numbers")),
    });
    let (lo, hi) = (lo?, hi?);
    let crossed = || may_cross.then(|| Interval { lo: enclose(&lo, kind).lo, hi: enclose(&hi, kind).hi });
    between(&lo, &hi, kind).or_else(crossed).ok_or_else(|| bad("the lower bound exceeds the upper"))
}

#[inline(always)]
fn parse(text: &[u8], style: Style) -> Option<End<'_>> {
    let text = text.trim_ascii();
    if let Ok(number) = Number::parse_with_point(text, style.point()) {
        return Some(End::Finite(number.with_scale_factor(style.scale)));
    }
    match &text.to_ascii_uppercase()[..] {
        b"INF" | b"+INF" | b"INFINITY" | b"+INFINITY" | b"IEEE_POSITIVE_INF" => {
            Some(End::Infinite { negative: false })
        }
        b"-INF" | b"-INFINITY" | b"IEEE_NEGATIVE_INF" => Some(End::Infinite { negative: true }),
        _ => None,
    }
}

fn around(end: &End, kind: Kind, lone: Lone) -> Interval {
    match end {
        End::Finite(number) if lone == Lone::HalfAUnit => match number.within_half_a_unit() {
            Some((lo, hi)) => Interval { lo: lo.enclose(kind).lo, hi: hi.enclose(kind).hi },
            None => enclose(end, kind),
        },
        _ => enclose(end, kind),
    }
}

/// `None` if the ends are crossed, except that (+Inf,-Inf) is the empty set as it is in a constant.
fn between(lo: &End, hi: &End, kind: Kind) -> Option<Interval> {
    let (low, high) = (enclose(lo, kind), enclose(hi, kind));
    let ordered = match (lo, hi) {
        (End::Finite(lo), End::Finite(hi)) => rank(low.hi) <= rank(high.lo) || lo.compare(hi).is_le(),
        (End::Infinite { negative: false }, End::Infinite { negative: true }) => {
            return Some(Interval::EMPTY);
        }
        (End::Infinite { negative: true }, _) | (_, End::Infinite { negative: false }) => true,
        _ => false,
    };
    ordered.then_some(Interval { lo: low.lo, hi: high.hi })
}

/// An infinity alone is [HUGE,+Inf], as any number beyond the range is.
fn enclose(end: &End, kind: Kind) -> Interval {
    match end {
        End::Finite(number) => number.enclose(kind),
        End::Infinite { negative } => Decimal::new(*negative, vec![b'1'], i32::MAX.into()).enclose(kind),
    }
}
