//! The module of the elemental operations on complex intervals. Its names begin with `fv_z`.

use super::Target;
use super::elementals::Core;
use super::module::Module;
use super::module::Ty::{Complex, Interval, Logical, Rectangle};
use crate::table::{COMPLEX_ENTRIES, COMPLEX_MODULE};

const USES: &str =
    "use fortival_core, only: fv_interval4, fv_interval8, fv_complex4, fv_complex8, fv_in, fv_to4, fv_to8";

pub fn module(target: &Target) -> Module {
    let mut core =
        Core { module: Module::new(COMPLEX_MODULE, "The operations on complex intervals.", USES), target };
    for kind in [4, 8] {
        COMPLEX_ENTRIES.iter().for_each(|entry| core.operation(entry, kind));
    }
    let mut module = core.module;
    let points = || target.numbers().chain(target.real_kinds.iter().map(|&kind| Complex(kind)));
    let parts = |ty, name: &str| match ty {
        Complex(_) => [format!("real({name})"), format!("aimag({name})")],
        Rectangle(_) => [format!("{name}%re"), format!("{name}%im")],
        _ => [name.into(), "0".into()],
    };
    for kind in [4, 8] {
        for from in points().chain([4, 8].map(Interval)).chain([4, 8].map(Rectangle)) {
            let [re, im] = parts(from, "a");
            let body = format!("res = fv_zcmplx(fv_to{kind}({re}), fv_to{kind}({im}))");
            module.elemental(&format!("fv_zto{kind}"), &[("a", from)], Rectangle(kind), &body);
        }
        for point in points().filter(|&point| point != Complex(8)) {
            let [re, im] = parts(point, "r");
            let body = format!("res = fv_in({re}, x%re) .and. fv_in({im}, x%im)");
            module.elemental("fv_zin", &[("r", point), ("x", Rectangle(kind))], Logical(4), &body);
        }
    }
    module
}
