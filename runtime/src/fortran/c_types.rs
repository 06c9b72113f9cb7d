//! The module of the interoperable twins of the interval types, which as SEQUENCE types cannot be BIND(C).

use super::module::Module;

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_float, c_loc
use fortival_core, only: fv_interval4, fv_interval8";

pub fn module() -> Module {
    let mut module = Module::new("fortival_c", "Intervals in BIND(C) interfaces.", USES);
    for (kind, c_kind) in [(4, "c_float"), (8, "c_double")] {
        let (own, twin) = (format!("fv_interval{kind}"), format!("fv_c_interval{kind}"));
        module.declare(&format!("type, bind(c) :: {twin}\n  real({c_kind}) :: lower, upper\nend type"));
        for (copy, view, from, to) in
            [("fv_to_c", "fv_view_as_c", &own, &twin), ("fv_from_c", "fv_view_from_c", &twin, &own)]
        {
            add_copy(&mut module, copy, kind, from, to);
            (0..=7).for_each(|rank| add_view(&mut module, view, kind, rank, from, to));
        }
        module.public.push(twin);
    }
    module
}

fn add_copy(module: &mut Module, generic: &str, kind: u8, from: &str, to: &str) {
    let name = format!("{generic}_{kind}");
    module.overload(generic, &name);
    module.contain(&format!(
        "elemental function {name}(x) result(res)
  type({from}), intent(in) :: x
  type({to}) :: res
  res = {to}(x%lower, x%upper)
end function"
    ));
}

fn add_view(module: &mut Module, generic: &str, kind: u8, rank: usize, from: &str, to: &str) {
    let name = format!("{generic}_{kind}_{rank}");
    let (bounds, check, shape) = match rank {
        0 => (String::new(), "", ""),
        _ => (
            format!("({})", vec![":"; rank].join(",")),
            "  if (.not. is_contiguous(x)) error stop 'fortival: an INTERVAL array for a BIND(C) interface is not contiguous'\n",
            ", shape(x, 8)",
        ),
    };
    module.overload(generic, &name);
    module.contain(&format!(
        "function {name}(x) result(res)
  type({from}), target :: x{bounds}
  type({to}), pointer :: res{bounds}
{check}  call c_f_pointer(c_loc(x), res{shape})
end function"
    ));
}
