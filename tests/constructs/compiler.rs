//! The compiler that builds both forms of a program.

use std::env;
use std::process::Command;
use std::sync::LazyLock;

/// Any gfortran. flang 19 miscompiles an equivalenced DO variable, also in the twin.
pub fn compiler() -> String {
    env::var("FORTIVAL_FC").ok().filter(|name| name.contains("gfortran")).unwrap_or("gfortran".into())
}

/// gfortran 13 to 16 miscount the elements of a CLASS dummy whose lower bound is not 1, in the twin too.
pub static KEEPS_CLASS_BOUNDS: LazyLock<bool> = LazyLock::new(|| {
    let version = Command::new(compiler()).arg("-dumpversion").output().unwrap().stdout;
    version.starts_with(b"12")
});
