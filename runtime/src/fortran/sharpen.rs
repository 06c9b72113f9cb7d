//! The module of `fv_sharpen`. It is elemental, so it serves in any expression, and its operands
//! are evaluated once.

use super::module::Module;
use crate::sharpen::MAX_OPERANDS;

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_char, c_int64_t
use fortival_core, only: fv_interval8";

const INTERFACE: &str = "\
pure subroutine c_sharpen(plan, length, operands, count, res) bind(c, name='fortival_sharpen')
  import :: c_char, c_int64_t
  character(kind=c_char), intent(in) :: plan(*)
  integer(c_int64_t), value, intent(in) :: length, count
  type(*), intent(in) :: operands(*)
  type(*), intent(inout) :: res
end subroutine";

pub fn module() -> Module {
    let mut module = Module::new("fortival_sharpen_plans", "Sharpened expressions.", USES);
    let names: Vec<_> = (1..=MAX_OPERANDS).map(|i| format!("a{i}")).collect();
    let names = names.chunks(12).map(|names| names.join(", ")).collect::<Vec<_>>().join(", &\n    ");
    let gather: String = (1..=MAX_OPERANDS)
        .map(|i| {
            format!("    if (.not. present(a{i})) exit gather\n    count = {i}\n    operands({i}) = a{i}\n")
        })
        .collect();
    module.public.push("fv_sharpen".into());
    module.interface(INTERFACE);
    module.contain(&format!(
        "elemental function fv_sharpen(plan, {names}) result(res)
  character(len=*), intent(in) :: plan
  type(fv_interval8), intent(in), optional :: {names}
  type(fv_interval8) :: res, operands({MAX_OPERANDS})
  integer(8) :: count
  count = 0
  gather: block
{gather}  end block gather
  call c_sharpen(plan, len(plan, 8), operands, count, res)
end function"
    ));
    module
}
