//! Output editing of intervals. Every field that is written contains the value.

mod bound;
mod number;
mod single;

use super::failure::{Failure, Result};
use super::format::{Descriptor, Letter, Notation};
use super::modes::Style;
use crate::decimal::{Binary, Rounding};
use crate::float::rank;
use crate::{Interval, Kind};
pub(super) use bound::Bound;
use number::{Field, justify};

/// The bounds of `x`, or `None` if they are crossed. Floating-point comparison may ignore subnormal numbers.
pub(super) fn bounds(x: Interval) -> Option<(Bound, Bound)> {
    match (Bound::of(x.lo), Bound::of(x.hi)) {
        pair @ ((Bound::NotANumber, _) | (_, Bound::NotANumber)) => Some(pair),
        pair => (rank(x.lo) <= rank(x.hi)).then_some(pair),
    }
}

/// Appends the field for `x` under an interval edit descriptor or G.
pub fn formatted(
    out: &mut Vec<u8>,
    x: Interval,
    kind: Kind,
    descriptor: Descriptor,
    style: Style,
) -> Result<()> {
    let field = Field::new(descriptor, style);
    let bounds = bounds(x);
    match (descriptor.letter, descriptor.width, descriptor.digits) {
        (Letter::Pair(notation), ..) => return pair(out, bounds, notation, field),
        (Letter::Single(notation), ..) => single(out, bounds, notation, field),
        (Letter::G, Some(0), None) => list_directed(out, x, kind, style),
        (Letter::G, _, Some(_)) => {
            match bounds.and_then(|bounds| single::good_digits(bounds, field.digits)) {
                Some((value, digits)) => bracket(out, |out| single::general(out, &value, digits, field)),
                None => return pair(out, bounds, Notation::G, field),
            }
        }
        _ => return Err(Failure::bad_format("An INTERVAL item needs VF, VE, VG, SF, SE, SG, Gw.d or G0")),
    }
    Ok(())
}

/// Appends the pair that encloses the REAL `x` under VF, VE or VG.
pub(super) fn real(
    out: &mut Vec<u8>,
    x: Bound,
    notation: Notation,
    descriptor: Descriptor,
    style: Style,
) -> Result<()> {
    pair(out, Some((x, x)), notation, Field::new(descriptor, style))
}

/// Appends `x` as list-directed and NAMELIST output have it.
pub fn list_directed(out: &mut Vec<u8>, x: Interval, kind: Kind, style: Style) {
    let digits = match kind {
        Kind::Single => 9,
        Kind::Double => 17,
    };
    outward(out, bounds(x), 0, style, |out, x, rounding| {
        number::shortest(out, &x.to_decimal(digits).significant(digits, rounding), style);
    });
}

/// `((<1.0,2.0>),(<3.0,4.0>))`
pub fn list_directed_rectangle(out: &mut Vec<u8>, z: crate::Rectangle, kind: Kind, style: Style) {
    for (before, part) in [(b'(', z.re), (style.separator(), z.im)] {
        out.push(before);
        list_directed(out, part, kind, style);
    }
    out.push(b')');
}

fn pair(out: &mut Vec<u8>, bounds: Option<(Bound, Bound)>, notation: Notation, field: Field) -> Result<()> {
    if notation != Notation::F && field.significant_digits().is_none() {
        let Field { digits, style, .. } = field;
        return Err(Failure::bad_format(format!(
            "The scale factor {} is out of range for {digits} digits after the point",
            style.scale
        )));
    }
    outward(out, bounds, field.width, field.style, |out, x, rounding| {
        field.round(out, x, notation, rounding)
    });
    Ok(())
}

fn outward(
    out: &mut Vec<u8>,
    bounds: Option<(Bound, Bound)>,
    width: usize,
    style: Style,
    finite: impl Fn(&mut Vec<u8>, Binary, Rounding),
) {
    let put = |out: &mut Vec<u8>, bound: Bound, rounding: Rounding| match bound {
        Bound::Finite(x) => finite(out, x, rounding),
        Bound::Infinite { negative } => word(out, if negative { "-Inf" } else { "+Inf" }, width),
        Bound::NotANumber => word(out, "NaN", width),
    };
    bracket(out, |out| match bounds {
        None => word(out, "EMPTY", if width == 0 { 0 } else { 2 * width + 1 }),
        Some((lo, hi)) => {
            put(out, lo, Rounding::Down);
            out.push(style.separator());
            put(out, hi, Rounding::Up);
        }
    });
}

fn single(out: &mut Vec<u8>, bounds: Option<(Bound, Bound)>, notation: Notation, field: Field) {
    bracket(out, |out| match bounds {
        None => word(out, "EMPTY", field.width),
        Some((Bound::Finite(lo), Bound::Finite(hi))) => single::write(out, lo, hi, notation, field),
        Some(_) => field.asterisks(out),
    });
}

fn bracket(out: &mut Vec<u8>, inside: impl FnOnce(&mut Vec<u8>)) {
    out.extend_from_slice(b"(<");
    inside(out);
    out.extend_from_slice(b">)");
}

fn word(out: &mut Vec<u8>, word: &str, width: usize) {
    let start = out.len();
    out.extend_from_slice(word.as_bytes());
    justify(out, start, width);
}
