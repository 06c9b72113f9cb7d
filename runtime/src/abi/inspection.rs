//! The calls of the module `fortival_inspection`.

use std::slice;

use crate::{float, symbol};

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_inspect_bound(first: *const u8, count: i64) {
    // SAFETY: the module passes a REAL of that size.
    let bound = unsafe {
        match count {
            4 => float::widen(first.cast::<f32>().read_unaligned()),
            _ => first.cast::<f64>().read_unaligned(),
        }
    };
    symbol::refuse([bound; 2], symbol::BOUNDS);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_inspect_bytes(first: *const u8, count: i64) {
    if count <= 0 || !symbol::has_ever_recorded() {
        return;
    }
    // SAFETY: the module passes that many.
    let bytes = unsafe { slice::from_raw_parts(first, count as usize) };
    // A derived type may have an interval of either kind at any place.
    let doubles = bytes.windows(16).map(|pair| bounds(pair, f64::from_le_bytes));
    let singles = bytes.windows(8).map(|pair| bounds(pair, |half| float::widen(f32::from_le_bytes(half))));
    for found in doubles.chain(singles).filter(|&bounds| symbol::is_live(bounds)) {
        symbol::refuse(found, "TRANSFER or EQUIVALENCE");
    }
}

fn bounds<const SIZE: usize>(pair: &[u8], read: impl Fn([u8; SIZE]) -> f64) -> [f64; 2] {
    [0, 1].map(|half| read(pair.as_chunks().0[half]))
}
