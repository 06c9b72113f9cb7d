//! Formatted and list-directed input.

mod child;
mod formatted;
mod list;
pub mod pairs;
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
