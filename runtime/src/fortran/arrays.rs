//! The modules of DOT_PRODUCT and MATMUL, and of `fv_eval`.

use super::module::{Module, Ty};
use super::{ARRAYS, Flavour, Target};
use crate::arrays::MAX_OPERANDS;

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_char
use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8";

pub fn module(target: &Target) -> Module {
    let mut module = Module::new(ARRAYS, "Products of interval arrays, and whole-array assignment.", USES);
    eval(&mut module, target.flavour == Flavour::Gfortran);
    products(&mut module, "", Ty::Interval);
    module
}

pub fn complex_module() -> Module {
    let mut module = Module::new("fortival_zarrays", "Products of arrays of complex intervals.", USES);
    products(&mut module, "z", Ty::Rectangle);
    module
}

fn products(module: &mut Module, prefix: &str, ty: fn(u8) -> Ty) {
    let [dot_product, matmul] = ["dot_product", "matmul"].map(|name| format!("{prefix}{name}"));
    for name in [&dot_product, &matmul] {
        module.interface(&format!(
            "pure subroutine c_{name}(res, a, b) bind(c, name='fortival_{name}')
  type(*), intent(inout) :: res(..)
  type(*), intent(in) :: a(..), b(..)
end subroutine"
        ));
    }
    for ty in [4, 8].map(ty) {
        product(module, &dot_product, ty, "vector_a(:), vector_b(:)", "");
        let (rows, columns) = ("size(matrix_a, 1, 8)", "size(matrix_b, 2, 8)");
        product(module, &matmul, ty, "matrix_a(:,:), matrix_b(:,:)", &format!("({rows}, {columns})"));
        product(module, &matmul, ty, "matrix_a(:,:), matrix_b(:)", &format!("({rows})"));
        product(module, &matmul, ty, "matrix_a(:), matrix_b(:,:)", &format!("({columns})"));
    }
}

/// With `forwards`, `fv_eval` has no BIND(C). gfortran makes C's descriptors inline at each call of one that has,
/// which is slow to compile, and version 16 crashes there on a scalar expression.
fn eval(module: &mut Module, forwards: bool) {
    let names: Vec<_> = (1..=MAX_OPERANDS).map(|i| format!("a{i}")).collect();
    let names = names.join(", ");
    let dummies = format!(
        "  character(len=*, kind=c_char), intent(in) :: program
  type(*), target, intent(inout) :: res(..)
  type(*), target, intent(in), optional, dimension(..) :: {names}"
    );
    module.public.push("fv_eval".into());
    module.interface(&format!(
        "pure subroutine {}(program, res, {names}) &
    bind(c, name='fortival_eval')
  import :: c_char
{dummies}
end subroutine",
        if forwards { "c_eval" } else { "fv_eval" }
    ));
    if forwards {
        module.contain(&format!(
            "pure subroutine fv_eval(program, res, {names})
{dummies}
  call c_eval(program, res, {names})
end subroutine"
        ));
    }
}

fn product(module: &mut Module, name: &str, ty: Ty, dummies: &str, shape: &str) {
    let (a, b) = dummies.split_once(", ").unwrap_or_default();
    let specific = format!("{name}_{}_{}{}", ty.tag(), a.matches(':').count(), b.matches(':').count());
    let names = dummies.replace("(:,:)", "").replace("(:)", "");
    module.overload(&format!("fv_{name}"), &specific);
    module.contain(&format!(
        "pure function {specific}({names}) result(res)
  {ty}, intent(in) :: {dummies}
  {ty} :: res{shape}
  call c_{name}(res, {names})
end function"
    ));
}
