//! The module for `--check-branches`. Its functions are elemental, and PLACE is like `'file.f90:12'`.
//!
//! - `fv_checked_lt(x, y, place)`, and so with `le gt ge eq ne`, for X and Y of one kind: the relation.
//!   Complex intervals have `eq` and `ne`.
//! - `fv_checked_int(x, place)`, and so with `nint floor ceiling`: X itself.
//!
//! Each stops the program if the points of its operands disagree, or if an operand has none.

use super::module::{Module, Ty};
use crate::branches::Question;

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_char, c_int32_t, c_int64_t
use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8, fv_to8";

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
    module.interface(&INTERFACE.replace("_check", "_zcheck"));
    let real = Question::ALL.map(|question| (question, false));
    let questions = real.into_iter().chain([(Question::Eq, true), (Question::Ne, true)]);
    for ((question, is_complex), kind) in questions.flat_map(|question| [(question, 4), (question, 8)]) {
        let generic = format!("fv_checked_{}", question.name());
        let (z, ty) = if is_complex { ("z", Ty::Rectangle(kind)) } else { ("", Ty::Interval(kind)) };
        let widened = |x: &str| {
            if is_complex {
                format!("fv_complex8(fv_to8({x}%re), fv_to8({x}%im))")
            } else {
                format!("fv_to8({x})")
            }
        };
        let (operands, y, result, value) = match question.operator() {
            Some(_) => ("x, y", "y", Ty::Logical(4), "answer /= 0"),
            None => ("x", "x", ty, "x"),
        };
        module.overload(&generic, &format!("{generic}_{z}{kind}"));
        module.contain(&format!(
            "elemental function {generic}_{z}{kind}({operands}, place) result(res)
  {ty}, value, intent(in) :: {operands}
  character(len=*), intent(in) :: place
  {result} :: res
  integer(c_int32_t) :: answer
  call c_{z}check({}, {kind}, {}, &
    {}, place, len(place, 8), answer)
  res = {value}
end function",
            question as i32,
            widened("x"),
            widened(y)
        ));
    }
    module
}
