//! The state of a walk through an item's elements and components.

use crate::emit::Code;

/// What the calls for one item have in common.
pub struct Walk {
    pub reads: bool,
    /// The loop indices in use, and the most that ever were.
    pub open_indices: usize,
    pub indices: usize,
    pub associations: usize,
}

/// `dimension` counts from 0.
pub fn bounds(array: &Code, dimension: usize) -> [Code; 2] {
    ["lbound", "ubound"]
        .map(|name| Code::word(name).apply([array.clone(), Code::integer(dimension as i128 + 1, None)]))
}
