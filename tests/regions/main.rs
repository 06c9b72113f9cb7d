//! Loops that the runtime takes whole give what the same loops give one call at a time.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;

use support::{Project, assert_contains};

const DECLINED: &str = "if (fv_declined /= 0) then";

fn project(name: &str) -> Project {
    let read =
        |name| fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/regions").join(name)).unwrap();
    Project::new().file(name, read(name)).file("show.inc", read("show.inc"))
}

fn has_regions() -> bool {
    fortival_runtime::backend::active().name() != "portable"
}

/// The translation, with a stop in each loop marked `! region` for when the runtime does not take it.
fn insisting(project: &Project, name: &str) -> String {
    let marked = |line: &str| line.ends_with("! region");
    let text = project.fortival(&["translate", name, "-fopenmp"]).printed();
    let (mut lines, mut is_open, mut found) = (Vec::new(), false, 0);
    for line in text.lines() {
        is_open = line.trim() == DECLINED || (is_open && line.trim() != "end block");
        if marked(line) {
            assert!(is_open, "this is no region: {line}");
            found += 1;
            lines.extend(has_regions().then(|| format!("      error stop {found}")));
        }
        lines.push(line.into());
    }
    assert_eq!(found, project.read(name).lines().filter(|line| marked(line)).count());
    lines.join("\n")
}

fn agrees(name: &str, flags: &[&str]) {
    let project = project(name);
    let printed =
        |name, own: &[&str]| project.fortival(&[&["run", name, "-fopenmp"], own, flags].concat()).printed();
    let expected = printed(name, &["--rewrites=never"]);
    assert_eq!(printed(name, &["--rewrites=always", "-O2"]), expected);
    let translated = format!("translated_{name}");
    project.write(&translated, insisting(&project, name));
    let build = format!(
        "${{FORTIVAL_FC:-gfortran}} -fopenmp {} $(fortival flags --compile) {translated} $(fortival flags --link) && ./a.out",
        flags.join(" ")
    );
    assert_eq!(project.shell(&build).printed(), expected);
}

#[test]
fn control() {
    agrees("control.f90", &[]);
}

#[test]
fn storage() {
    agrees("storage.f90", &[]);
}

#[test]
fn calls() {
    agrees("calls.f90", &[]);
}

#[test]
fn specials() {
    agrees("specials.f90", &[]);
}

#[test]
fn complex() {
    agrees("complex.f90", &[]);
}

#[test]
fn threads() {
    agrees("threads.f90", &[]);
}

#[test]
fn fortran_77() {
    agrees("legacy.f", &["-w"]);
}

const FAULTY: &str = "interval :: a(9), s\na = 1\ns = 0\nn = 9 + command_argument_count()\n\
                      do i = 1, n\ns = s + a(i + k())/(i - 5)\nend do\nprint *, s\ncontains\npure function k()\nk = 1\nend function\nend";

#[test]
fn the_compilers_checks_see_each_statement() {
    let outcome = Project::new().file("main.f90", FAULTY).fortival(&["run", "main.f90", "-fcheck=bounds"]);
    assert_contains(&outcome.failure(2), "line 6");
}

/// Few ARM CPUs have traps, and qemu has none.
#[cfg(target_arch = "x86_64")]
#[test]
fn a_trap_stops_at_its_own_line() {
    let project = Project::new().file("main.f90", FAULTY.replace("a(9)", "a(10)"));
    let outcome = project.fortival(&["run", "main.f90", "-g", "-ffpe-trap=zero,invalid"]);
    assert_contains(&outcome.stderr, "SIGFPE");
    assert_contains(&outcome.stderr, "main.f90:6");
}

/// gdb is not needed for the other tests, and a container may forbid it to trace.
#[test]
fn a_debugger_stops_at_each_line_of_the_loop() {
    let project = Project::new().file("main.f90", FAULTY.replace("a(9)", "a(10)"));
    if !project.shell("gdb -q -batch -ex run /bin/true | grep 'exited normally'").status.success() {
        return eprintln!("skipped: gdb cannot run here");
    }
    let commands = "fortival-gfortran -g main.f90 && gdb -q -batch -ex 'break main.f90:6' -ex run -ex continue -ex 'print i' a.out";
    assert_contains(&project.shell(commands).printed(), "$1 = 2");
}
