//! The module of `fv_region`, which runs the plan of a region if it can, and says whether it has.

use super::module::Module;
use crate::plan::region::Group;

/// Each entry point without its `fv_`, and how many operands of each group it takes. Even absent ones cost time.
pub const ENTRY_POINTS: [(&str, usize); 3] = [("region", 4), ("medium_region", 8), ("large_region", 20)];

pub(super) fn module() -> Module {
    let uses = "use, intrinsic :: iso_c_binding, only: c_char, c_int32_t, c_int64_t";
    let mut module = Module::new("fortival_regions", "Loops that the runtime takes whole.", uses);
    for (name, count) in ENTRY_POINTS {
        let names = |group: Group| {
            (1..=count).map(|number| format!("{}{number}", group.letter())).collect::<Vec<_>>().join(", ")
        };
        let declaration = |group: Group| {
            let (intent, shape) = match group {
                Group::Array => ("in", ", dimension(*)"),
                Group::ChangedArray => ("inout", ", dimension(*)"),
                Group::Scalar => ("in", ""),
                Group::ChangedScalar => ("inout", ""),
                Group::Strided => ("in", ", dimension(..)"),
                Group::ChangedStrided => ("inout", ", dimension(..)"),
            };
            format!("  type(*), intent({intent}), optional, target{shape} :: &\n    {}\n", names(group))
        };
        module.public.push(format!("fv_{name}"));
        module.interface(&format!(
            "pure subroutine fv_{name}(plan, declined, n, &\n    {}) &\n    bind(c, name='fortival_{name}')
  import :: c_char, c_int32_t, c_int64_t
  character(len=*, kind=c_char), intent(in) :: plan
  integer(c_int32_t), intent(out) :: declined
  integer(c_int64_t), intent(in), optional :: n(*)
{}end subroutine",
            Group::ALL.map(names).join(", &\n    "),
            Group::ALL.map(declaration).concat()
        ));
    }
    module
}
