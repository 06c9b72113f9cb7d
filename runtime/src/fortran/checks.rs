//! The module for `--check-branches`. Its functions are elemental, and PLACE is like `'file.f90:12'`.
//!
//! - `fv_checked_lt(x, y, place)`, and so with `le gt ge eq ne`, for X and Y of one kind: the relation.
//! - `fv_checked_int(x, place)`, and so with `nint floor ceiling`: X itself.
//!
//! Each stops the program if the points of its operands disagree, or if an operand has none.

use super::module::{Module, Ty};
use crate::branches::Question;

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_char, c_int32_t, c_int64_t
use fortival_core, only: fv_interval4, fv_interval8, fv_to8";

const INTERFACE: &str = "\
pure subroutine c_check(question, kind, x, y, place, length, answer) bind(c, name='fortival_check')
  import :: c_char, c_int32_t, c_int64_t
  integer(c_int32_t), value, intent(in) :: question, kind
  type(*), intent(in) :: x, y
  character(kind=c_char), intent(in) :: place(*)
  integer(c_int64_t), value, intent(in) :: length
  integer(c_int32_t), intent(out) :: answer
end subroutine";

pub fn module() -> Module {
    let mut module = Module::new("fortival_checks", "Branches that every point must agree on.", USES);
    module.interface(INTERFACE);
    for (question, kind) in Question::ALL.into_iter().flat_map(|question| [(question, 4), (question, 8)]) {
        let (generic, ty) = (format!("fv_checked_{}", question.name()), Ty::Interval(kind));
        let (operands, y, result, value) = match question.operator() {
            Some(_) => ("x, y", "y", Ty::Logical(4), "answer /= 0"),
            None => ("x", "x", ty, "x"),
        };
        module.overload(&generic, &format!("{generic}_{kind}"));
        module.contain(&format!(
            "elemental function {generic}_{kind}({operands}, place) result(res)
  {ty}, value, intent(in) :: {operands}
  character(len=*), intent(in) :: place
  {result} :: res
  integer(c_int32_t) :: answer
  call c_check({}, {kind}, fv_to8(x), fv_to8({y}), place, len(place, 8), answer)
  res = {value}
end function",
            question as i32
        ));
    }
    module
}
