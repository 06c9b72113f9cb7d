//! Compiles the CORE-MATH functions that the runtime uses.
//!
//! Their source comes from the `core-math-sys` crate, whose own build is of no use here: it targets
//! the building machine's CPU and lets the C compiler assume rounding to nearest. So Cargo.toml
//! names that crate for no platform, and this script asks Cargo where its source is.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const FUNCTIONS: [&str; 22] = [
    "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh",
    "asinh", "acosh", "atanh", "hypot", "erf", "erfc", "tgamma", "lgamma", "pow",
];

const LOCATOR_MANIFEST: &str = r#"
[package]
name = "locator"
edition = "2024"
[lib]
path = "lib.rs"
[dependencies]
core-math-sys = "=1.4.0"
[workspace]
"#;

fn main() {
    println!("cargo::rerun-if-changed=csrc");
    println!("cargo::rerun-if-env-changed=FORTIVAL_PREBUILT_C");
    // The build of the static library reuses what the translator's build has compiled.
    let folder = env::var_os("FORTIVAL_PREBUILT_C").map(PathBuf::from).unwrap_or_else(compile);
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=static=fortival_c");
    println!("cargo::metadata=prebuilt_c={}", folder.display());
    println!("cargo::metadata=source={}", variable("CARGO_MANIFEST_DIR"));
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

fn compile() -> PathBuf {
    let out = PathBuf::from(variable("OUT_DIR"));
    let source = locate_core_math(&out);
    let mut common = cc::Build::new();
    common.opt_level(2).debug(false).pic(true).warnings(false).cargo_metadata(false).inherit_rustflags(false);
    common.flag("-frounding-math").flag("-ffp-contract=off").flag("-fno-math-errno");

    let variant = |name: &str, flags: &[&str]| {
        let mut build = common.clone();
        build.out_dir(out.join(name)).flags(flags).flag("-include").flag("csrc/prelude.h");
        for function in FUNCTIONS {
            build.file(source.join(function).join(format!("{function}.c")));
            build.define(&format!("cr_{function}"), format!("fortival_{name}_{function}").as_str());
        }
        build.compile_intermediates()
    };
    let mut library = common.clone();
    library.objects(variant("baseline", &[]));
    if variable("CARGO_CFG_TARGET_ARCH") == "x86_64" {
        library.objects(variant("fused", &["-mavx2", "-mfma"]));
    }
    library.file("csrc/mode.c").compile("fortival_c");
    out
}

/// The folder of the binary64 functions. Cargo downloads the crate if it is not at hand.
fn locate_core_math(out: &Path) -> PathBuf {
    let manifest = out.join("locator/Cargo.toml");
    fs::create_dir_all(out.join("locator")).expect("OUT_DIR is writable");
    fs::write(&manifest, LOCATOR_MANIFEST).expect("OUT_DIR is writable");
    let metadata = |flags: &[&str]| {
        Command::new(variable("CARGO"))
            .args(["metadata", "--format-version=1", "--filter-platform", &variable("HOST")])
            .arg("--manifest-path")
            .arg(&manifest)
            .args(flags)
            .output()
            .expect("Cargo runs")
    };
    let mut output = metadata(&["--offline"]);
    if !output.status.success() {
        output = metadata(&[]);
    }
    assert!(
        output.status.success(),
        "cannot get core-math-sys:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout)
        .split("\"manifest_path\":\"")
        .filter_map(|rest| rest.split('"').next())
        .map(|manifest| Path::new(manifest).with_file_name("vendor/src/binary64"))
        .find(|folder| folder.is_dir())
        .expect("core-math-sys carries the CORE-MATH sources")
}
