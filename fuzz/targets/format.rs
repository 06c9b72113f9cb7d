//! The format parser, and editing by each descriptor that it accepts: a pair reads back around its value.
#![no_main]

use fortival_runtime::io::format::{Format, Letter, Notation};
use fortival_runtime::io::text::{Lone, read};
use fortival_runtime::io::{Style, edit};
use fortival_runtime::{Interval, Kind};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((text, tail)) = input.split_last_chunk::<17>() else { return };
    let format = match Format::parse(text) {
        Ok(format) => format,
        Err(error) => return assert!(error.span.start <= text.len() && !error.message.is_empty()),
    };
    let [a, b] = [0, 8].map(|at| f64::from_le_bytes(tail[at..at + 8].try_into().unwrap()));
    let x = Interval { lo: a.min(b), hi: a.max(b) }.canonical();
    let style =
        Style { plus: tail[16] & 1 != 0, comma: tail[16] & 2 != 0, scale: i32::from(tail[16] as i8 >> 5) };
    for descriptor in format.descriptors().take(4) {
        assert!(!text[descriptor.span()].is_empty());
        let sizes = [descriptor.width, descriptor.digits, descriptor.exponent_digits];
        let mut field = Vec::new();
        if sizes.iter().any(|&size| size > Some(2000))
            || edit::formatted(&mut field, x, Kind::Double, descriptor, style).is_err()
            || field.contains(&b'*')
        {
            continue;
        }
        // The scale factor acts on input too, but not always to undo what G printed.
        if style.scale == 0 || matches!(descriptor.letter, Letter::Pair(notation) if notation != Notation::G)
        {
            let back = read(&field, Kind::Double, Lone::HalfAUnit, style);
            assert!(
                back.is_ok_and(|back| back.lo <= x.lo && x.hi <= back.hi),
                "{x:?} {}",
                field.escape_ascii()
            );
        }
    }
});
