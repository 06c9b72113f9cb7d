//! A part of `build.rs`: writes the licence notices of all that is linked, from Cargo's own graph.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::variable;

/// The runtime's build compiles the C files in this folder of this crate, and links nothing else of it.
const CORE_MATH: (&str, &str) = ("core-math-sys", "vendor/src/binary64");
const RUST: &str = "NOTICES-rust.html";

/// Fills `folder` with the runtime's notices, and for a wheel with those of the commands.
pub fn write(runtime: &Path, factor: &Path, folder: &Path) {
    println!("cargo::rerun-if-changed=Cargo.lock");
    fs::create_dir_all(folder).expect("OUT_DIR is writable");
    let save = |name: &str, text: String| fs::write(folder.join(name), text).expect("OUT_DIR is writable");
    save(RUST, of_standard_library());
    let graph = |name: &str, source: &Path| {
        graph(name, source, [runtime, factor], &folder.with_file_name(format!("{name}-graph")))
    };
    save("runtime.txt", notices("libfortival.a", &graph("fortival-runtime", runtime)));
    if std::env::var_os("CARGO_FEATURE_WHEEL").is_some() {
        save("NOTICES.txt", notices("fortival", &graph("fortival", variable("CARGO_MANIFEST_DIR").as_ref())));
    }
}

/// The Rust project's own list, which covers the crates inside the library too.
fn of_standard_library() -> String {
    let root = Command::new(variable("RUSTC")).arg("--print=sysroot").output().expect("rustc runs").stdout;
    let path =
        Path::new(String::from_utf8_lossy(&root).trim_end()).join("share/doc/rust/COPYRIGHT-library.html");
    fs::read_to_string(path).unwrap_or_else(|_| {
        "<p>Rust's standard library is under MIT OR Apache-2.0. This toolchain came without its \
         COPYRIGHT-library.html: see the copyright file of its package, or https://www.rust-lang.org/policies/licenses.</p>\n"
            .into()
    })
}

/// It is seen from a package that depends on that one, so that no dependency of a test counts or is downloaded.
fn graph(name: &str, source: &Path, [runtime, factor]: [&Path; 2], folder: &Path) -> Value {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
         [dependencies]\n{name}.path = {source:?}\n{} = '1'\n\
         [patch.crates-io]\nfortival-runtime.path = {runtime:?}\nfortival-factor.path = {factor:?}\n",
        CORE_MATH.0
    );
    fs::create_dir_all(folder).expect("OUT_DIR is writable");
    fs::write(folder.join("Cargo.toml"), manifest).expect("OUT_DIR is writable");
    if let Ok(lock) = fs::read("Cargo.lock") {
        fs::write(folder.join("Cargo.lock"), lock).expect("OUT_DIR is writable");
    }
    let metadata = |flags: &[&str]| {
        Command::new(variable("CARGO"))
            .args(["metadata", "--format-version=1", "--filter-platform", &variable("TARGET")])
            .arg("--manifest-path")
            .arg(folder.join("Cargo.toml"))
            .args(flags)
            .output()
            .expect("Cargo runs")
    };
    let output = Some(metadata(&["--offline"]))
        .filter(|output| output.status.success())
        .unwrap_or_else(|| metadata(&[]));
    assert!(
        output.status.success(),
        "cannot list what is linked:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).expect("Cargo prints JSON")
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// By name and version. Macros, and what build scripts use, leave no code in a program.
fn linked(graph: &Value) -> BTreeMap<String, &Value> {
    let (mut found, root) = (BTreeMap::new(), &graph["resolve"]["root"]);
    let mut waiting = vec![root];
    while let Some(id) = waiting.pop() {
        let [package, node] = [&graph["packages"], &graph["resolve"]["nodes"]]
            .map(|all| list(all).iter().find(|one| one["id"] == *id).expect("the graph is whole"));
        let is_macro = list(&package["targets"]).iter().any(|target| target["kind"][0] == "proc-macro");
        let name = format!("{} {}", text(&package["name"]), text(&package["version"]));
        if is_macro || id != root && found.insert(name, package).is_some() || package["name"] == CORE_MATH.0 {
            continue;
        }
        let is_normal = |edge: &&Value| list(&edge["dep_kinds"]).iter().any(|kind| kind["kind"].is_null());
        waiting.extend(list(&node["deps"]).iter().filter(is_normal).map(|edge| &edge["pkg"]));
    }
    found
}

/// In order, down to that depth.
fn files(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let paths =
        BTreeSet::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()));
    let below = |path: PathBuf| match path.is_dir() {
        true if depth == 0 || path.ends_with("tests") => Vec::new(),
        true => files(&path, depth - 1),
        false => vec![path],
    };
    paths.into_iter().flat_map(below).collect()
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).expect("a crate's files are readable"))
        .replace('\r', "")
        .trim_end()
        .into()
}

/// A crate's own, and those of any C code, font or table that it carries.
fn licences(package: &Value) -> Vec<String> {
    let folder = Path::new(text(&package["manifest_path"])).with_file_name("");
    let is_licence = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        ["LICEN", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|head| name.starts_with(head))
            && !name.ends_with(".RS")
    };
    // Below a checkout lies whatever its owner has put there.
    let depth = if package["source"].is_null() { 0 } else { 4 };
    let mut texts =
        Vec::from_iter(files(&folder, depth).into_iter().filter(is_licence).map(|path| read(&path)));
    if package["name"] == CORE_MATH.0 {
        let sources =
            String::from_iter(files(&folder.join(CORE_MATH.1), 1).iter().map(|path| read(path) + "\n"));
        let holders =
            BTreeSet::from_iter(sources.lines().map(str::trim).filter(|line| line.starts_with("Copyright")));
        texts.push(format!(
            "The authors of CORE-MATH, under its MIT licence:\n\n{}",
            Vec::from_iter(holders).join("\n")
        ));
    }
    // faer carries only the licences of code that it has ported.
    let lacks_own =
        package["license"] == "MIT" && !texts.iter().any(|text| text.contains("Permission is hereby"));
    if texts.is_empty() || lacks_own {
        let name = text(&package["name"]);
        assert!(text(&package["license"]).contains("MIT"), "the crate {name} carries no text of its licence");
        let terms = include_str!("../LICENSE-MIT");
        let terms = &terms[terms.find("Permission").expect("this is the MIT licence")..];
        let authors = Vec::from_iter(list(&package["authors"]).iter().map(text)).join(", ");
        texts.push(format!("Copyright (c) the authors of {name} {authors}\n\n{}", terms.trim_end()));
    }
    texts
}

fn notices(product: &str, graph: &Value) -> String {
    let mut page = format!(
        "{product} holds parts of Rust's standard library, for which see {RUST}, and of these crates.\n\n"
    );
    let mut owners = BTreeMap::<String, BTreeSet<String>>::new();
    for (name, package) in linked(graph) {
        let line = format!("{name}: {} {}", text(&package["license"]), text(&package["repository"]));
        writeln!(page, "{}", line.trim_end()).ok();
        for licence in licences(package) {
            owners.entry(licence).or_default().insert(name.clone());
        }
    }
    let mut sections =
        Vec::from_iter(owners.into_iter().map(|(licence, names)| (Vec::from_iter(names), licence)));
    sections.sort();
    for (names, licence) in sections {
        write!(page, "\n{}\nFrom {}:\n\n{licence}\n", "=".repeat(80), names.join(", ")).ok();
    }
    page
}
