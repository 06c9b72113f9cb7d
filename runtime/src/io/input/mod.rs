//! Formatted and list-directed input.

mod formatted;
mod list;
mod records;
mod scanner;

pub use formatted::FormattedReader;
pub use list::ListReader;
pub use records::{Records, Source};
pub use scanner::{Scanner, Syntax, Word};

/// Assigns to a CHARACTER variable.
pub fn assign(item: &mut [u8], value: &[u8]) {
    let (head, tail) = item.split_at_mut(value.len().min(item.len()));
    head.copy_from_slice(&value[..head.len()]);
    tail.fill(b' ');
}
