//! The Fortran modules that declare the runtime.
//!
//! They hold no arithmetic on bounds, so no compiler flag can spoil a result. Every kind is
//! explicit, and none uses the IEEE modules, whose users save and restore the mode in every call.

mod arguments;
mod arrays;
mod c_types;
mod checks;
mod elementals;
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
pub use crate::target::{Flavour, Target};
pub use intrinsics::INTRINSICS;
use module::Module;
pub use names::{ARRAYS, CONSTANTS, CORE, DEFAULT_KINDS, EXPLICIT_KINDS};

/// Faults of a compiler that the modules go round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quirks {
    /// It cannot compile [`SCALAR_EXPRESSION_PROBE`], so `fv_eval` forwards from a procedure without BIND(C).
    pub crashes_on_scalar_expressions: bool,
}

/// gfortran 16 crashes on this.
pub const SCALAR_EXPRESSION_PROBE: &str = "\
type pair
  real :: a, b
end type
interface
  subroutine take(x) bind(c)
    type(*), intent(in) :: x(..)
  end subroutine
end interface
call take(pair(1.0, 2.0))
end
";

fn modules(target: &Target, quirks: Quirks) -> Vec<Module> {
    let mut modules = vec![
        elementals::module(target),
        arrays::module(quirks.crashes_on_scalar_expressions),
        unseen::module(target),
        c_types::module(),
    ];
    modules.extend([sharpen::module(), openmp::module(), checks::module(), kearfott::module(target)]);
    modules.extend([arguments::module(target), intrinsics::module(), regions::module()]);
    modules.extend(Reduction::ALL.map(|reduction| reductions::module(reduction, target)));
    modules
}

/// The name and text of each source file, in the order to compile them.
pub fn sources(target: &Target) -> Vec<(String, String)> {
    sources_with(target, Quirks::default())
}

pub fn sources_with(target: &Target, quirks: Quirks) -> Vec<(String, String)> {
    let io = (format!("{}.f90", crate::io::MODULE), crate::io::fortran_source(target));
    let simini = ("fortival_simini.f90".into(), kearfott::FALLBACK.into());
    modules(target, quirks)
        .iter()
        .map(|module| (format!("{}.f90", module.name), module.text()))
        .chain([io, simini])
        .collect()
}

/// The module that has this public name, given in lower case.
pub fn module_of(name: &str) -> Option<&'static str> {
    static MODULES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
        let modules = modules(&Target::new(Flavour::Gfortran), Quirks::default());
        modules
            .iter()
            .flat_map(|module| module.public.iter().map(|name| (name.clone(), module.name)))
            .collect()
    });
    MODULES.get(name).copied().or_else(|| crate::io::module_of(name))
}
