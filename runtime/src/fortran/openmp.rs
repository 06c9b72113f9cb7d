//! The module of the combiners of OpenMP reductions. gfortran takes no generic name there.

use super::module::{Module, Ty, function};

pub fn module() -> Module {
    let mut module = Module::new("fortival_openmp", "Combiners for OpenMP reductions.", "use fortival_core");
    for operation in ["add", "mul", "ch", "is", "max", "min"] {
        for kind in [4, 8] {
            let (name, ty) = (format!("fv_combine_{operation}{kind}"), Ty::Interval(kind));
            module.contain(&function(
                "elemental",
                &name,
                &[("a", ty), ("b", ty)],
                ty,
                &format!("res = fv_{operation}(a, b)"),
            ));
            module.public.push(name);
        }
    }
    module
}
