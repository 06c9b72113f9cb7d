//! Imports point one way: between the crate's modules, and between those of each folder.

#[path = "../runtime/tests/layering/mod.rs"]
mod layering;

#[test]
fn imports_form_no_cycle() {
    let stages = [
        "source",
        "syntax",
        "semantics",
        "emit",
        "regions",
        "lower",
        "translate",
        "lint",
        "server",
        "plot",
        "driver",
    ];
    let mistakes = [
        ("semantics::library::scan", "use crate::emit::Code;"),
        ("driver::failure", "use super::cache;"),
        // Only a file that adds methods to a type may take it from its folder's own file.
        ("lower::stand_in", "use super::Lowerer;"),
    ];
    layering::assert_no_cycle(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref(), &stages, &mistakes);
}
