//! MPC's functions, from the library that gfortran itself needs.

use std::ffi::{c_int, c_long};
use std::sync::LazyLock;

use libloading::Library;

use super::Real;

/// An `mpc_t`.
pub type Number = [Real; 2];

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let names = ["libmpc.so.3", "libmpc.so", "libmpc.dylib", "/opt/homebrew/lib/libmpc.dylib"];
    let library = names.iter().find_map(|name| unsafe { Library::new(name) }.ok());
    library.expect("these tests need MPC, which is installed along with gfortran")
});

/// The value of the function of that name, with both parts rounded one way, and whether each part is exact.
pub fn rounded(name: &str, arguments: &[&Number], bits: c_long, rounding: c_int) -> (Number, [bool; 2]) {
    type Unary = unsafe extern "C" fn(&mut Number, &Number, c_int) -> c_int;
    type Binary = unsafe extern "C" fn(&mut Number, &Number, &Number, c_int) -> c_int;
    let (symbol, mut result, both) = (format!("mpc_{name}"), [bits; 2].map(Real::with_bits), rounding * 17);
    let inexact = match arguments {
        [z] => unsafe { LIBRARY.get::<Unary>(symbol.as_bytes()).unwrap()(&mut result, z, both) },
        [z, w] => unsafe { LIBRARY.get::<Binary>(symbol.as_bytes()).unwrap()(&mut result, z, w, both) },
        _ => panic!("{name}"),
    };
    (result, [inexact & 3 == 0, inexact >> 2 == 0])
}
