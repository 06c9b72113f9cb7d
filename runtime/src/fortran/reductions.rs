//! The modules of SUM, PRODUCT, MAXVAL, MINVAL and NORM2.
//!
//! With DIM, each rank needs a function of its own. Each name has a module, since the compiler
//! reads all of a module at every USE.

use super::module::{Module, Ty};
use super::{Flavour, Target};
use crate::arrays::Reduction;

const MAX_RANK: usize = 15;

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_int, c_int64_t
use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8";

const REDUCE: &str = "\
pure subroutine reduce(which, res, array, dim, mask) bind(c, name='fortival_reduce')
  import :: c_int, c_int64_t
  integer(c_int), value, intent(in) :: which
  type(*), intent(inout) :: res(..)
  type(*), intent(in) :: array(..)
  integer(c_int64_t), intent(in), optional :: dim
  type(*), intent(in), optional :: mask(..)
end subroutine";

/// For complex intervals, each name has a `z` before it.
pub fn module(reduction: Reduction, is_complex: bool, target: &Target) -> Module {
    let name = match reduction {
        Reduction::Sum if is_complex => "fortival_zsum",
        Reduction::Product if is_complex => "fortival_zproduct",
        Reduction::Sum => "fortival_sum",
        Reduction::Product => "fortival_product",
        Reduction::Maxval => "fortival_maxval",
        Reduction::Minval => "fortival_minval",
        Reduction::Norm2 => "fortival_norm2",
    };
    let mut module = Module::new(name, "A reduction of interval arrays.", USES);
    module.interface(&match target.flavour {
        // BIND(C) would trust a part of gfortran's descriptors that it may leave unset.
        Flavour::Gfortran => REDUCE
            .replace("pure", "pure module")
            .replace(" bind(c, name='fortival_reduce')", "")
            .replace("  import :: c_int, c_int64_t\n", ""),
        _ => REDUCE.replace("fortival_", if is_complex { "fortival_z" } else { "fortival_" }),
    });
    let masked = reduction != Reduction::Norm2;
    for ty in [4, 8].map(if is_complex { Ty::Rectangle } else { Ty::Interval }) {
        let mut add = |tag: &str, along, mask: Option<&str>| {
            Specific { reduction, ty, tag, along, mask }.add_to(&mut module, target.flavour);
        };
        add("all", None, masked.then_some("logical(4), optional"));
        // Without DIM, a MASK of any type would be ambiguous with it.
        for kind in [1, 2, 8].into_iter().filter(|_| masked) {
            add(&format!("l{kind}"), None, Some(&format!("logical({kind})")));
        }
        for rank in 1..=MAX_RANK {
            for dim in [Ty::Integer(4), Ty::Integer(8)] {
                add(
                    &format!("{rank}_{}", dim.tag()),
                    Some((rank, dim)),
                    masked.then_some("type(*), optional"),
                );
            }
        }
    }
    module
}

struct Specific<'a> {
    reduction: Reduction,
    ty: Ty,
    tag: &'a str,
    /// The rank of the array, and the type of DIM.
    along: Option<(usize, Ty)>,
    /// The type and attributes of MASK.
    mask: Option<&'a str>,
}

impl Specific<'_> {
    fn add_to(&self, module: &mut Module, flavour: Flavour) {
        let Self { reduction, ty, tag, .. } = *self;
        let specific = format!("{}_{}_{tag}", reduction.name(), ty.tag());
        let array = if reduction == Reduction::Norm2 { "x" } else { "array" };
        let (mut dummies, mut arguments) = (array.to_string(), array.to_string());
        let (mut declarations, mut shape) = (format!("  {ty}, intent(in) :: {array}(..)\n"), String::new());
        if let Some((rank, dim)) = self.along {
            dummies += ", dim";
            arguments += ", int(dim, c_int64_t)";
            declarations = declarations.replace("..", &vec![":"; rank].join(","));
            declarations += &format!("  {dim}, intent(in) :: dim\n");
            let extent = |i| format!("size({array}, merge({i}_4, {}_4, {i} < dim), 8)", i + 1);
            let extents: Vec<_> = (1..rank).map(extent).collect();
            if rank > 1 {
                shape = format!("({})", extents.join(", &\n    "));
            }
        }
        if let Some(mask) = self.mask {
            dummies += ", mask";
            arguments += ", mask=mask";
            declarations += &format!("  {mask}, intent(in) :: mask(..)\n");
        }
        let head = format!("function {specific}({dummies}) result(res)\n{declarations}  {ty} :: res{shape}");
        module.overload(&module.name.replace("fortival_", "fv_"), &specific);
        if flavour == Flavour::Gfortran && !shape.is_empty() {
            // `abi::gfortran` defines these. Their bodies would take gfortran half a minute.
            module.interface(&format!("pure module {head}\nend function"));
        } else {
            let which = reduction as usize;
            module.contain(&format!(
                "pure {head}\n  call reduce({which}_c_int, res, {arguments})\nend function"
            ));
        }
    }
}
