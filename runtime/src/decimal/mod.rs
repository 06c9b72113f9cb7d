//! Exact conversion between decimal text and interval bounds.
