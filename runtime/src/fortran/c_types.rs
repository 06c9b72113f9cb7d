//! The module of the interoperable twins of the interval types, which as SEQUENCE types cannot be BIND(C).

use super::module::{INTERVAL_TYPES, Module, Ty};

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_float, c_loc
use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8";

pub fn module() -> Module {
    let mut module = Module::new("fortival_c", "Intervals in BIND(C) interfaces.", USES);
    for (name, kind, ty) in INTERVAL_TYPES {
        let (own, twin) = (format!("fv_{name}"), format!("fv_c_{name}"));
        let components = match ty {
            Ty::Rectangle(kind) => format!("type(fv_c_interval{kind}) :: re, im"),
            Ty::Interval(4) => "real(c_float) :: lower, upper".into(),
            _ => "real(c_double) :: lower, upper".into(),
        };
        module.declare(&format!("type, bind(c) :: {twin}\n  {components}\nend type"));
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

fn add_copy(module: &mut Module, generic: &str, kind: &str, from: &str, to: &str) {
    let parts = match kind.strip_prefix('z') {
        Some(kind) => format!("{generic}_{kind}(x%re), {generic}_{kind}(x%im)"),
        None => "x%lower, x%upper".into(),
    };
    let name = format!("{generic}_{kind}");
    module.overload(generic, &name);
    module.contain(&format!(
        "elemental function {name}(x) result(res)
  type({from}), intent(in) :: x
  type({to}) :: res
  res = {to}({parts})
end function"
    ));
}

/// The two types have one layout, so a pointer to one, with its strides, is a pointer to the other.
fn add_view(module: &mut Module, generic: &str, kind: &str, rank: usize, from: &str, to: &str) {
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
