//! The kinds of INTERVAL.

/// The kind of an interval's bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Single = 4,
    Double = 8,
}
