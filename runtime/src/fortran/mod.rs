//! The Fortran modules that declare the runtime.
//!
//! They hold no arithmetic on bounds, so no compiler flag can spoil a result. Every kind is
//! explicit, and none uses the IEEE modules, whose users save and restore the mode in every call.

mod arguments;
mod arrays;
mod c_types;
mod checks;
mod complex;
mod elementals;
mod inspection;
mod intrinsics;
pub mod kearfott;
mod module;
mod names;
mod openmp;
mod reductions;
pub mod regions;
mod sharpen;
mod unseen;

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::arrays::Reduction;
use crate::table::{COMPLEX_ENTRIES, ENTRIES};
pub use crate::target::{Flavour, Target};
pub use intrinsics::INTRINSICS;
use module::Module;
pub use names::{ARRAYS, CONSTANTS, CORE, DEFAULT_KINDS, EXPLICIT_KINDS};

fn modules(target: &Target) -> Vec<Module> {
    let mut modules = vec![
        elementals::module(target),
        arrays::module(target),
        unseen::module(target),
        c_types::module(),
        complex::module(target),
    ];
    modules.extend([sharpen::module(), checks::module(), inspection::module(), kearfott::module(target)]);
    modules.extend([arguments::module(target), intrinsics::module(), regions::module()]);
    modules.extend(Reduction::ALL.map(|reduction| reductions::module(reduction, false, target)));
    modules.extend(
        [Reduction::Sum, Reduction::Product].map(|reduction| reductions::module(reduction, true, target)),
    );
    modules.push(arrays::complex_module());
    modules.push(openmp::module("fortival_openmp", ENTRIES));
    modules.push(openmp::module("fortival_zopenmp", COMPLEX_ENTRIES));
    modules
}

/// The name and text of each source file, in the order to compile them.
pub fn sources(target: &Target) -> Vec<(String, String)> {
    let io = (format!("{}.f90", crate::io::MODULE), crate::io::fortran_source(target));
    let simini = ("fortival_simini.f90".into(), kearfott::FALLBACK.into());
    modules(target)
        .iter()
        .map(|module| (format!("{}.f90", module.name), module.text()))
        .chain([io, simini])
        .collect()
}

/// The module that has this public name, given in lower case.
pub fn module_of(name: &str) -> Option<&'static str> {
    static MODULES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
        let modules = modules(&Target::new(Flavour::Gfortran));
        modules
            .iter()
            .flat_map(|module| module.public.iter().map(|name| (name.clone(), module.name)))
            .collect()
    });
    MODULES.get(name).copied().or_else(|| crate::io::module_of(name))
}
