//! Interval input and output.
