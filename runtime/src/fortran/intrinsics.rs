//! The module from which a translation takes Fortran's own functions, where the user's names hide them.

use super::module::Module;

pub const INTRINSICS: [&str; 15] = [
    "all",
    "allocated",
    "associated",
    "int",
    "kind",
    "lbound",
    "merge",
    "null",
    "present",
    "real",
    "reshape",
    "size",
    "storage_size",
    "transfer",
    "ubound",
];

pub(super) fn module() -> Module {
    let mut module =
        Module::new("fortival_intrinsics", "Intrinsic functions, to be used under other names.", "");
    for name in INTRINSICS {
        module.declare(&format!("intrinsic :: {name}"));
        module.public.push(name.into());
    }
    module
}
