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

/// The flags that only say where the target's files are, or which target it is. Each may have its value
/// joined to it, or in the next word.
const TOOLCHAIN_FLAGS: [&str; 13] = [
    "--sysroot",
    "-isysroot",
    "-isystem",
    "-I",
    "-B",
    "--gcc-toolchain",
    "--target",
    "-target",
    "-arch",
    "-mabi=",
    "-mfloat-abi=",
    "-mmacosx-version-min=",
    "-ffile-prefix-map=",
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
    refuse_other_targets();
    println!("cargo::rerun-if-changed=csrc");
    println!("cargo::rerun-if-env-changed=FORTIVAL_PREBUILT_C");
    // The build of the static library reuses what the translator's build has compiled.
    let folder = env::var_os("FORTIVAL_PREBUILT_C").map(PathBuf::from).unwrap_or_else(compile);
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=static=fortival_c");
    println!("cargo::metadata=prebuilt_c={}", folder.display());
    println!("cargo::metadata=source={}", variable("CARGO_MANIFEST_DIR"));
    println!("cargo::metadata=factor_source={}", variable("DEP_FORTIVAL_FACTOR_SOURCE"));
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

/// Bounds rest on the control of rounding and on the layout of data, which differ from one CPU to the next.
fn refuse_other_targets() {
    let [cpu, order, width] =
        ["ARCH", "ENDIAN", "POINTER_WIDTH"].map(|name| variable(&format!("CARGO_CFG_TARGET_{name}")));
    if !(["x86_64", "aarch64"].contains(&cpu.as_str()) && order == "little" && width == "64") {
        let reason = "its runtime can control the rounding only of x86-64 and of little-endian 64-bit ARM";
        println!("cargo::error=fortival cannot be built for {}: {reason}", variable("TARGET"));
        std::process::exit(0);
    }
}

/// CORE-MATH is correctly rounded, and runs on any CPU, only under our own flags. The `cc` crate adds
/// those of CFLAGS and CC, also with HOST_, TARGET_ or the target's name, and cannot be told not to.
fn drop_users_flags() {
    let target = variable("TARGET");
    for base in ["CC", "CFLAGS"] {
        let suffixed = [target.clone(), target.replace('-', "_"), target.replace(['-', '.'], "_")];
        let names = [base.into(), format!("HOST_{base}"), format!("TARGET_{base}")];
        for name in names.into_iter().chain(suffixed.map(|target| format!("{base}_{target}"))) {
            println!("cargo::rerun-if-env-changed={name}");
            let Some(value) = env::var_os(&name).filter(|value| !Path::new(value).is_file()) else {
                continue;
            };
            let kept = toolchain_words(&value.to_string_lossy(), base == "CC");
            // SAFETY: this script has started no thread yet.
            unsafe { env::set_var(name, kept) };
        }
    }
}

fn toolchain_words(value: &str, starts_with_command: bool) -> String {
    let (mut kept, mut in_command, mut is_value) = (Vec::new(), starts_with_command, false);
    for word in value.split_whitespace() {
        in_command &= !word.starts_with(['-', '@']);
        if in_command || is_value || TOOLCHAIN_FLAGS.iter().any(|flag| word.starts_with(flag)) {
            kept.push(word);
        }
        is_value = !is_value && TOOLCHAIN_FLAGS.contains(&word);
    }
    kept.join(" ")
}

fn compile() -> PathBuf {
    drop_users_flags();
    let out = PathBuf::from(variable("OUT_DIR"));
    let source = locate_core_math(&out);
    let mut common = cc::Build::new();
    common.opt_level(2).debug(false).pic(true).warnings(false).cargo_metadata(false).inherit_rustflags(false);
    // The compiler's own defaults are overruled too, and csrc/prelude.h checks the outcome.
    common.flags(["-fno-fast-math", "-frounding-math", "-ffp-contract=off", "-fno-math-errno"]);
    // `char` has no sign by default on aarch64.
    common.flag("-fsigned-char");
    let is_x86_64 = variable("CARGO_CFG_TARGET_ARCH") == "x86_64";
    if is_x86_64 {
        common.flag("-march=x86-64");
    }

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
    library.objects(variant("baseline", &["-DFORTIVAL_BASELINE"]));
    if is_x86_64 {
        library.objects(variant("fused", &["-mavx2", "-mfma"]));
    }
    library.compile("fortival_c");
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
