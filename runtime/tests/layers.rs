//! Imports point one way: between the crate's modules, and between those of each folder.

mod layering;

#[test]
fn imports_form_no_cycle() {
    // The check sees a cycle through a re-exported name, an inline path, and a folder's own file.
    let mistakes = [
        ("float", "use crate::{Interval, Kind};"),
        ("env", "crate::abi::eval::f()"),
        ("backend::vector", "use super::active;"),
    ];
    layering::assert_no_cycle(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref(), &[], &mistakes);
}
