//! The module that shows the runtime what a program reads as bits, since that raises no flag which
//! `interval_calculus` could notice.
//!
//! `fv_inspected(x)` is X. It is elemental for intervals and for REALs, which may be their bounds.
//! It also takes a vector of bytes, for a derived type that holds intervals.

use super::module::{INTERVAL_TYPES, Module, Ty};

const USES: &str = "\
use, intrinsic :: iso_c_binding, only: c_int8_t, c_int64_t
use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8";

/// INTENT(INOUT) keeps an optimiser from dropping the calls.
const INTERFACE: &str = "\
pure subroutine c_inspect_bytes(bytes, count) bind(c, name='fortival_inspect_bytes')
  import :: c_int8_t, c_int64_t
  integer(c_int8_t), intent(inout) :: bytes(*)
  integer(c_int64_t), value, intent(in) :: count
end subroutine";

const OF_BYTES: &str = "\
pure function fv_inspected_bytes(bytes) result(res)
  integer(c_int8_t), intent(in) :: bytes(:)
  integer(c_int8_t), allocatable :: res(:)
  allocate (res(size(bytes, kind=8)))
  res(:) = bytes
  call c_inspect_bytes(res, size(res, kind=8))
end function";

pub fn module() -> Module {
    let mut module = Module::new("fortival_inspection", "Values that are read as bits.", USES);
    module.interface(INTERFACE);
    module.interface(&INTERFACE.replace("inspect_bytes", "inspect_bound"));
    let bounds = [4, 8].map(|kind| (Ty::Real(kind), "bound"));
    // Only bytes are copied, since a conversion could change a NaN or a subnormal.
    for (ty, what) in INTERVAL_TYPES.map(|(.., ty)| (ty, "bytes")).into_iter().chain(bounds) {
        let body = format!(
            "integer(c_int8_t) :: bytes(storage_size(x)/8)\nbytes = transfer(x, bytes)\n\
             call c_inspect_{what}(bytes, size(bytes, kind=8))\nres = transfer(bytes, res)"
        );
        module.elemental("fv_inspected", &[("x", ty)], ty, &body);
    }
    module.overload("fv_inspected", "fv_inspected_bytes");
    module.contain(OF_BYTES);
    module
}
