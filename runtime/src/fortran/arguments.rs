//! The module for arguments that need care: those that may be absent, and pointers to components.
//!
//! The elements of `p => t%v` have gaps between them. gfortran overlooks that when it passes such a
//! pointer to a procedure, or points at a section of it.

use super::module::{INTERVAL_TYPES, Module, Ty};
use super::{Flavour, Target};

const USES: &str = "\
use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8, fv_max, fv_min, fv_to4, fv_to8
use fortival_c, only: fv_c_interval4, fv_c_interval8, fv_c_complex4, fv_c_complex8, fv_from_c";

/// Where gfortran knows of the gaps, it passes a copy here, and to the user's procedure too.
const HAS_GAPS: &str = "\
function fv_has_gaps(p) result(res)
  type(*), intent(in), optional :: p(..)
  logical(4) :: res";

const HAS_ELEMENTS: &str = "\
pure function fv_has_elements(p) result(res)
  type(*), intent(in) :: p(..)
  logical(4) :: res
  res = size(p, kind=8) > 0
end function";

const REFUSE_GAPS: &str = "\
pure subroutine fv_refuse_gaps(has_gaps, place)
  logical(4), intent(in) :: has_gaps
  character(len=*), intent(in) :: place
  if (has_gaps) error stop place // ': gfortran would misread this pointer to components; ' // &
    'copy its target to an array first'
end subroutine";

pub fn module(target: &Target) -> Module {
    let mut module = Module::new("fortival_arguments", "Arguments that may be absent, or have gaps.", USES);
    let twins = [4, 8].map(|kind| (format!("c{kind}"), format!("type(fv_c_interval{kind})"), "fv_from_c(b)"));
    let others = target.numbers().chain([4, 8].map(Ty::Interval)).map(|ty| (ty.tag(), ty.to_string(), "b"));
    for (tag, ty, value) in others.chain(twins) {
        for (name, kind) in ["max", "min", "replace"].into_iter().flat_map(|name| [(name, 4), (name, 8)]) {
            let b = format!("fv_to{kind}({value})");
            let if_present = if name == "replace" { b } else { format!("fv_{name}(a, {b})") };
            // An OPTIONAL dummy cannot tell the specifics of a generic name apart.
            let generic = format!("fv_{name}_if_{tag}");
            module.overload(&generic, &format!("{generic}_{kind}"));
            module.contain(&format!(
                "elemental function {generic}_{kind}(a, b, given) result(res)
  type(fv_interval{kind}), intent(in) :: a
  {ty}, intent(in), optional :: b
  logical(8), intent(in), optional :: given
  type(fv_interval{kind}) :: res
  res = a
  if (present(given)) then
    if (.not. given) return
  end if
  if (present(b)) res = {if_present}
end function"
            ));
        }
    }
    for (_, kind, ty) in INTERVAL_TYPES {
        ["", "c_"].into_iter().for_each(|twin| copy_back(&mut module, twin, ty));
        // Makes P, which has elements, begin at FIRST.
        let head = format!(
            "subroutine fv_aim{kind}(p, first)
  {ty}, pointer, intent(inout) :: p(..)
  {ty}, target, intent(in) :: first"
        );
        for_gfortran(&mut module, target.flavour, &format!("fv_aim{kind}"), &head, "");
    }
    for_gfortran(&mut module, target.flavour, "fv_has_gaps", HAS_GAPS, "  res = .false.\n");
    module.public.extend(["fv_has_elements".into(), "fv_refuse_gaps".into()]);
    module.contain(HAS_ELEMENTS);
    module.contain(REFUSE_GAPS);
    module
}

/// Stores only what the procedure changed, since its statement may have assigned to the rest.
fn copy_back(module: &mut Module, twin: &str, ty: Ty) {
    let name = format!("copy_back_{twin}{}", ty.tag());
    let body = match ty {
        Ty::Interval(kind) => ["lower", "upper"].map(|x| {
            format!("if (transfer(new%{x}, 0_{kind}) /= transfer(old%{x}, 0_{kind})) x%{x} = new%{x}")
        }),
        _ => ["re", "im"].map(|x| format!("call fv_copy_back(x%{x}, new%{x}, old%{x})")),
    };
    let (ty, body) = (ty.to_string().replace("fv_", &format!("fv_{twin}")), body.join("\n  "));
    module.overload("fv_copy_back", &name);
    module.contain(&format!(
        "elemental subroutine {name}(x, new, old)
  {ty}, intent(inout) :: x
  {ty}, intent(in) :: new, old
  {body}
end subroutine"
    ));
}

/// A procedure that `abi::gfortran` defines, and that has `body` for any other compiler.
fn for_gfortran(module: &mut Module, flavour: Flavour, name: &str, head: &str, body: &str) {
    let word = head.split(' ').next().unwrap_or_default();
    module.public.push(name.into());
    match flavour {
        Flavour::Gfortran => module.interface(&format!("pure module {head}\nend {word}")),
        Flavour::Standard => module.contain(&format!("pure {head}\n{body}end {word}")),
    }
}
