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
        for (copy, way, from, to) in [("fv_to_c", "as_c", &own, &twin), ("fv_from_c", "from_c", &twin, &own)]
        {
            add_rest(&mut module, &format!("fv_rest_{way}{kind}"), from, to);
            add_copy(&mut module, copy, kind, from, to);
            (0..=7).for_each(|rank| add_view(&mut module, &format!("fv_view_{way}"), kind, rank, from, to));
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

/// The two types have one layout, so a pointer to one, with its strides, is a pointer to the other.
fn add_view(module: &mut Module, generic: &str, kind: u8, rank: usize, from: &str, to: &str) {
    let name = format!("{generic}_{kind}_{rank}");
    let bounds = if rank == 0 { String::new() } else { format!("({})", vec![":"; rank].join(",")) };
    module.overload(generic, &name);
    module.contain(&format!(
        "function {name}(x) result(res)
  type({from}), target :: x{bounds}
  type({to}), pointer :: res{bounds}
  type given
    type({from}), pointer :: p{bounds}
  end type
  type wanted
    type({to}), pointer :: p{bounds}
  end type
  type(given) :: before
  type(wanted) :: after
  before%p => x
  after = transfer(before, after)
  res => after%p
end function"
    ));
}

/// For a dummy that takes the elements from X on, however many there are.
fn add_rest(module: &mut Module, name: &str, from: &str, to: &str) {
    module.public.push(name.into());
    module.contain(&format!(
        "function {name}(x) result(res)
  type({from}), target :: x(*)
  type({to}), pointer, contiguous :: res(:)
  call c_f_pointer(c_loc(x), res, [2_8**40])
end function"
    ));
}
