//! The module of the combiners of OpenMP reductions. gfortran takes no generic name there.

use super::module::{Module, Ty, function};
use crate::table::Entry;

/// Of those among `entries` that a reduction may name.
pub fn module(name: &'static str, entries: &[Entry]) -> Module {
    let mut module =
        Module::new(name, "Combiners for OpenMP reductions.", "use fortival_core\nuse fortival_complex");
    for entry in
        entries.iter().filter(|entry| matches!(entry.name, "add" | "mul" | "ch" | "is" | "max" | "min"))
    {
        for kind in [4, 8] {
            let name = format!("fv_combine_{}{kind}", entry.generic);
            let ty = if entry.is_complex() { Ty::Rectangle(kind) } else { Ty::Interval(kind) };
            let body = format!("res = fv_{}(a, b)", entry.generic);
            module.contain(&function("elemental", &name, &[("a", ty), ("b", ty)], ty, &body));
            module.public.push(name);
        }
    }
    module
}
