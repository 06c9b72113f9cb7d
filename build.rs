//! Generates the parser, and builds the static runtime library that the binaries carry.

#[path = "tools/notices.rs"]
mod notices;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs, thread};

fn main() {
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .emit_rerun_directives(true)
        .process()
        .expect("the grammar is LR(1)");

    let runtime = PathBuf::from(variable("DEP_FORTIVAL_RUNTIME_SOURCE"));
    let factor = PathBuf::from(variable("DEP_FORTIVAL_RUNTIME_FACTOR_SOURCE"));
    for source in [&runtime, &factor] {
        println!("cargo::rerun-if-changed={}", source.join("src").display());
    }
    let mut digest = DefaultHasher::new();
    hash_sources(&runtime.join("src"), &mut digest);
    println!("cargo::rustc-env=FORTIVAL_RUNTIME_DIGEST={:016x}", digest.finish());
    notices::write(&runtime, &factor, &Path::new(&variable("OUT_DIR")).join("notices"));
    let (library, native_libs) = carried_library(&runtime, &factor);
    println!("cargo::rustc-env=FORTIVAL_RUNTIME_LIB={}", library.display());
    println!("cargo::rustc-env=FORTIVAL_NATIVE_LIBS={native_libs}");
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

/// The Fortran modules come from these, whatever the compiler, so a cache of them is named by the digest.
fn hash_sources(folder: &Path, digest: &mut DefaultHasher) {
    let entries = fs::read_dir(folder).expect("the runtime's sources are readable");
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() { hash_sources(&path, digest) } else { fs::read(path).ok().hash(digest) }
    }
}

/// The library, and the system's libraries that it needs.
///
/// The runtime and faer are optimised apart, so that a change to one does not compile the other again.
fn carried_library(runtime: &Path, factor: &Path) -> (PathBuf, String) {
    println!("cargo::rerun-if-env-changed=FORTIVAL_CARRIED_DIR");
    let out = PathBuf::from(variable("OUT_DIR"));
    let work = env::var_os("FORTIVAL_CARRIED_DIR").map_or_else(|| out.join("carried"), PathBuf::from);
    let (own, faer) = thread::scope(|scope| {
        let faer = scope.spawn(|| build_static("factor", factor, true, &work).0);
        (build_static("runtime", runtime, false, &work), faer.join().expect("faer is built"))
    });
    let joined = || {
        let objects = [hide_internals(&own.0, "fortival.o", &out)?, hide_internals(&faer, "factor.o", &out)?];
        fs::remove_file(out.join("libfortival.a")).ok();
        run(binutil("ar").args(["crsD", "libfortival.a"]).args(objects), &out)?;
        Some((out.join("libfortival.a"), own.1))
    };
    joined().unwrap_or_else(|| build_static("runtime", runtime, true, &work))
}

/// Builds a crate through a package of its own, so that it is optimised, and for any CPU,
/// whatever the profile and flags of this build. Returns the archive and the libraries it needs.
fn build_static(name: &str, source: &Path, with_faer: bool, work: &Path) -> (PathBuf, String) {
    let folder = &work.join(if with_faer { format!("{name}-with-faer") } else { name.into() });
    // Calls into faer are long, so it gains nothing from being optimised as a whole.
    let (is_whole, units) = if name == "runtime" { (true, 1) } else { (false, 4) };
    let manifest = format!(
        r#"[package]
name = "fortival-static"
edition = "2024"
[lib]
path = "lib.rs"
crate-type = ["staticlib"]
[dependencies]
fortival-{name} = {{ path = {source:?}, default-features = {with_faer} }}
[profile.carried]
inherits = "release"
opt-level = 3
lto = {is_whole}
codegen-units = {units}
panic = "abort"
debug = false
[profile.carried.package]
# faer has these built, but never runs them on doubles.
gemm-c32.opt-level = 0
gemm-f32.opt-level = 0
nano-gemm-c32.opt-level = 0
nano-gemm-f32.opt-level = 0
[workspace]
"#
    );
    fs::create_dir_all(folder).expect("OUT_DIR is writable");
    // Cargo would take a newer file for a change.
    for (file, text) in [("Cargo.toml", manifest), ("lib.rs", format!("extern crate fortival_{name};\n"))] {
        if fs::read_to_string(folder.join(file)).ok().as_ref() != Some(&text) {
            fs::write(folder.join(file), text).expect("OUT_DIR is writable");
        }
    }
    if let Ok(lock) = fs::read("Cargo.lock") {
        fs::write(folder.join("Cargo.lock"), lock).expect("OUT_DIR is writable");
    }

    let target = variable("TARGET");
    let (built, prebuilt_c) = (folder.join("target"), prebuilt_c(folder));
    let cargo = |flags: &[&str]| -> Output {
        Command::new(variable("CARGO"))
            .args(["rustc", "--profile=carried", "--color=never", "--target", &target])
            .arg("--manifest-path")
            .arg(folder.join("Cargo.toml"))
            .args(flags)
            .args(["--", "--print=native-static-libs"])
            .env("CARGO_TARGET_DIR", &built)
            .env("CARGO_BUILD_BUILD_DIR", &built)
            .env("CARGO_ENCODED_RUSTFLAGS", "-Crelocation-model=pic")
            .env("FORTIVAL_PREBUILT_C", &prebuilt_c)
            .env_remove("RUSTC_WORKSPACE_WRAPPER")
            .output()
            .expect("Cargo runs")
    };
    let mut output = cargo(&["--offline"]);
    if !output.status.success() {
        // `cargo install` ignores the lock file, so it may have downloaded other versions.
        fs::remove_file(folder.join("Cargo.lock")).ok();
        output = cargo(&["--offline"]);
    }
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "cannot build fortival-{name}:\n{log}");
    let native_libs = log.lines().find_map(|line| line.split_once("native-static-libs:"));
    let native_libs = native_libs.expect("rustc lists the native libraries").1;
    // The compiler adds these two itself, and -lgcc_s would break a -static link.
    let native_libs: Vec<_> =
        native_libs.split_whitespace().filter(|l| !["-lgcc_s", "-lc"].contains(l)).collect();
    (built.join(target).join("carried/libfortival_static.a"), native_libs.join(" "))
}

/// The runtime's C library, in a folder that is named by its contents. Clippy and each profile compile the same
/// library into another folder, and Cargo would take a new path for a change.
fn prebuilt_c(folder: &Path) -> PathBuf {
    const NAME: &str = "libfortival_c.a";
    let library = fs::read(Path::new(&variable("DEP_FORTIVAL_RUNTIME_PREBUILT_C")).join(NAME));
    let (library, mut digest) = (library.expect("the runtime has built its C"), DefaultHasher::new());
    library.hash(&mut digest);
    let folder = folder.join(format!("c-{:016x}", digest.finish()));
    if fs::read(folder.join(NAME)).ok().as_ref() != Some(&library) {
        fs::create_dir_all(&folder).expect("OUT_DIR is writable");
        fs::write(folder.join(NAME), library).expect("OUT_DIR is writable");
    }
    folder
}

/// A cross linker such as `aarch64-linux-gnu-gcc` has the target's tools beside it.
fn binutil(name: &str) -> Command {
    let linker = env::var("RUSTC_LINKER").ok().filter(|_| variable("TARGET") != variable("HOST"));
    let prefix = linker.as_deref().and_then(|linker| linker.strip_suffix("gcc"));
    Command::new(format!("{}{name}", prefix.unwrap_or_default()))
}

/// Rust's archive also defines `fmod`, `__addtf3`, `rust_eh_personality` and the like, which would
/// replace or clash with a program's own. Links it into one object that exports the ABI alone.
/// `None` where GNU binutils are missing.
fn hide_internals<'a>(archive: &Path, object: &'a str, folder: &Path) -> Option<&'a str> {
    let run = |command: &mut Command| run(command, folder);
    // A table of contents from readelf, since nm hands objects with LLVM bitcode to a plug-in.
    let symbols = run(binutil("readelf").arg("-sW").arg(archive))?.stdout;
    let symbols = String::from_utf8_lossy(&symbols);
    let exported: Vec<&str> = symbols
        .lines()
        .filter(|line| line.contains(" GLOBAL ") && !line.contains(" UND "))
        .filter_map(|line| line.split_whitespace().last())
        .filter(|name| name.trim_start_matches('_').starts_with("fortival_"))
        .collect();
    // Sections of one name stay apart, so that a program's link can drop each on its own.
    run(binutil("ld")
        .args(["-r", "--gc-sections", "--unique=.text*", "--unique=.rodata*", "--unique=.data*"])
        .args(["--force-group-allocation", "-o", object])
        .args(exported.iter().map(|name| format!("--undefined={name}")))
        .arg(archive))?;
    run(binutil("objcopy")
        .args(["--strip-debug", "--remove-section=.llvmbc", "--remove-section=.llvmcmd", object])
        // No code is left that calls these, but a static link warns of their very names.
        .args(["--strip-symbol=getaddrinfo", "--strip-symbol=getpwuid_r"])
        .args(exported.iter().map(|name| format!("--keep-global-symbol={name}"))))?;
    Some(object)
}

/// `None` if it fails.
fn run(command: &mut Command, folder: &Path) -> Option<Output> {
    command.current_dir(folder).output().ok().filter(|output| output.status.success())
}
