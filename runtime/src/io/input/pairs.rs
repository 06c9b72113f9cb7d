//! Input for Kearfott's modules, whose interval is a structure of two REALs.

use crate::io::failure::Result;
use crate::io::modes::Style;
use crate::io::text::{self, Lone};
use crate::{Interval, Kind};

/// Whether a value is a whole interval rather than one bound.
pub fn is_whole(text: &[u8]) -> bool {
    let text = text.trim_ascii();
    matches!(text, [b'(' | b'[', ..]) || text.eq_ignore_ascii_case(b"EMPTY")
}

/// The enclosure of one bound, or `None` for a null value.
pub fn bound(text: &[u8], kind: Kind, style: Style) -> Result<Option<Interval>> {
    match text {
        [] => Ok(None),
        _ if is_whole(text) => Err(text::bad(text, "a plain number must follow a plain lower bound")),
        _ => text::read(text, kind, Lone::Exact, style).map(Some),
    }
}
