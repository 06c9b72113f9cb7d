//! The commands of `fortival`, as a user runs them.

mod support;

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use support::{FORTIVAL, Outcome, Project, assert_contains};

const THIRD: &str = "interval :: x\nx = (<1>) / 3\nprint '(VF5.2)', x\nend\n";
const PRINTED: &str = "(< 0.33, 0.34>)\n";

const SHAPES: &str = "module shapes\ninterval :: side = (<1, 2>)\nend module\n";
const AREA: &str = "use shapes\ninclude 'scale.inc'\nprint '(VF5.1)', scale * side**2\nend\n";

fn names<const N: usize>(names: [&str; N]) -> BTreeSet<String> {
    names.map(String::from).into()
}

fn area_project() -> Project {
    Project::new()
        .file("shapes.f90", SHAPES)
        .file("area.f90", AREA)
        .file("scale.inc", "integer, parameter :: scale = 3\n")
}

#[test]
fn run_orders_modules_and_leaves_nothing() {
    let project = area_project();
    assert_eq!(project.fortival(&["run", "area.f90", "shapes.f90", "-O2"]).printed(), "(<  3.0, 12.0>)\n");
    assert_eq!(project.names(""), names(["area.f90", "scale.inc", "shapes.f90"]));
    assert_eq!(project.temporary_files(), names([]));
}

#[test]
fn run_ignores_an_old_module_file() {
    let project = area_project().file("shapes.f90", "module shapes\nreal :: side = 5\nend module\n");
    project.wrapper(&["-c", "shapes.f90"]).printed();
    project.write("shapes.f90", SHAPES);
    assert_eq!(project.fortival(&["run", "area.f90", "shapes.f90"]).printed(), "(<  3.0, 12.0>)\n");
}

#[test]
fn run_passes_on_arguments_input_and_status() {
    let source = "interval x\ncharacter(9) a\ncall get_command_argument(2, a)\nread *, x\nprint *, a, x\nstop 7\nend\n";
    let project = Project::new().file("it's é.f90", source);
    let mut command = project.command(FORTIVAL, &["run", "it's é.f90", "--", "-o", "--sharpen"]);
    let outcome = Outcome::of(&mut command, b"[1,2]");
    outcome.failure(7);
    assert_eq!(outcome.stdout, " --sharpen (<1.0,2.0>)\n");
}

#[test]
fn options_of_the_translator_may_stand_anywhere() {
    let project = Project::new().file("a.f90", "interval :: x = (<1, 2>)\nprint '(L1)', x == x\nend\n");
    assert_eq!(project.fortival(&["run", "a.f90"]).printed(), "F\n");
    assert_eq!(project.fortival(&["run", "--equality=set", "a.f90"]).printed(), "T\n");
    assert_eq!(project.fortival(&["run", "-O1", "a.f90", "--equality", "set"]).printed(), "T\n");
    assert_contains(&project.fortival(&["run", "a.f90", "--equality=near"]).failure(2), "certain, set");
}

#[test]
fn faults_in_the_source_have_status_1() {
    let project = Project::new()
        .file("ours.f90", "interval x\nreal r\nr = x\nend\n")
        .file("theirs.f90", "interval x\nx = 1\n\ngo to 10\nend\n")
        .file("a.f90", "module a\nuse b\nend module\n")
        .file("b.f90", "module b\nuse a\nend module\n");
    assert_contains(&project.fortival(&["run", "ours.f90"]).failure(1), "ours.f90:3:");
    assert_contains(&project.fortival(&["run", "theirs.f90"]).failure(1), "theirs.f90:4:");
    for command in ["run", "deps"] {
        let message = project.fortival(&[command, "a.f90", "b.f90"]).failure(1);
        assert_contains(&message, "'a.f90' needs 'b.f90' needs 'a.f90'");
    }
}

#[test]
fn a_wrong_set_up_gets_one_line_and_status_2() {
    let project = Project::new().file("a.f90", THIRD);
    for (line, message) in [
        ("FORTIVAL_FC=absent fortival run a.f90", "cannot find the Fortran compiler 'absent'"),
        ("FORTIVAL_FC=absent fortival flags --link", "cannot find the Fortran compiler 'absent'"),
        ("fortival run b.f90", "cannot read 'b.f90': No such file"),
        ("fortival translate .", "cannot read '.': Is a directory"),
        ("fortival translate a.f90 -o no/b.f90", "cannot write 'no/b.f90': No such file"),
        ("fortival translate a.f90 -o /dev/full", "No space left"),
        ("fortival translate a.f90 > /dev/full", "No space left"),
        ("fortival run a.f90 -freal-8-real-4", "cannot be compiled with -freal-8-real-4"),
        ("fortival run a.f90 -c", "use fortival-gfortran"),
    ] {
        let said = project.shell(line).failure(2);
        assert_contains(&said, message);
        assert_eq!(said.lines().count(), 1, "{said}");
    }
    assert_eq!(project.temporary_files(), names([]));
}

#[test]
fn translate_needs_no_compiler_and_keeps_a_plain_file_as_it_is() {
    let plain = b"\xEF\xBB\xBF! caf\xE9\r\nprint *, 1\r\nend";
    let project = Project::new().file("plain.f90", plain).file("a.f90", THIRD);
    project
        .shell(
            "export FORTIVAL_FC=absent; fortival translate plain.f90 -o out.f90 && fortival translate a.f90",
        )
        .printed();
    assert_eq!(fs::read(project.path("out.f90")).unwrap(), plain);
}

#[test]
fn translate_never_overwrites_an_input() {
    let project = area_project();
    symlink("area.f90", project.path("soft.f90")).unwrap();
    fs::hard_link(project.path("area.f90"), project.path("hard.f90")).unwrap();
    for output in ["./area.f90", "soft.f90", "hard.f90", "scale.inc"] {
        assert_contains(
            &project.fortival(&["translate", "area.f90", "-o", output]).failure(2),
            "would overwrite",
        );
    }
    assert_eq!(project.read("area.f90"), AREA);
}

#[test]
fn an_output_is_whole_or_as_it_was() {
    let long = format!("{}{THIRD}", "! padding\n".repeat(1000));
    let project = Project::new()
        .file("bad.f90", "interval :: x = (<2, 1>)\nend\n")
        .file("a.f90", long)
        .file("out.f90", "old");
    project.fortival(&["translate", "bad.f90", "-o", "out.f90"]).failure(1);
    assert_contains(
        &project.shell("ulimit -f 1; fortival translate a.f90 -o out.f90").failure(2),
        "File too large",
    );
    assert_eq!(project.read("out.f90"), "old");
    assert_eq!(project.names(""), names(["a.f90", "bad.f90", "out.f90"]));

    fs::set_permissions(project.path("out.f90"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out.f90", project.path("link.f90")).unwrap();
    project.fortival(&["translate", "a.f90", "-o", "link.f90"]).printed();
    assert_contains(&project.read("out.f90"), "! padding");
    assert_eq!(fs::metadata(project.path("out.f90")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let project = Project::new().file("a.f90", format!("{}end\n", "! padding\n".repeat(50_000)));
    let outcome = project.shell("fortival translate a.f90 | head -n 1");
    assert_eq!((outcome.printed().as_str(), outcome.stderr.as_str()), ("! padding\n", ""));
}

#[test]
fn an_interrupt_stops_the_compiler_and_leaves_nothing() {
    // The compiler interrupts its parent once it is given the user's file.
    let compiler = r#"case "$*" in *a.f90*) kill -TERM $PPID; exec sleep 60;; esac; exec gfortran "$@""#;
    let project = Project::new().file("a.f90", "end\n").script("fc", compiler);
    assert_eq!(project.shell("FORTIVAL_FC=./fc fortival run a.f90; echo $?").printed(), "143\n");
    assert_eq!(project.temporary_files(), names([]));
}

#[test]
fn the_explicit_route_rebuilds_what_a_change_affects() {
    let makefile = "\
area: area.o shapes.o
\t$(FC) -o $@ $^ $(shell fortival flags --link)
%.o: %.f90
\tfortival translate $< -o $*.std.f90
\t$(FC) $(shell fortival flags --compile) -c $*.std.f90 -o $@
deps.mk: area.f90 shapes.f90
\tfortival deps $^ > $@
include deps.mk
";
    let project = area_project().file("Makefile", makefile);
    let make = || {
        project
            .shell("make -s -j4 FC=${FORTIVAL_FC:-gfortran} && ./area && touch -d '1 hour ago' *")
            .printed()
    };
    assert_eq!(make(), "(<  3.0, 12.0>)\n");
    project.write("scale.inc", "integer, parameter :: scale = 4\n");
    assert_eq!(make(), "(<  4.0, 16.0>)\n");
    project.write("shapes.f90", SHAPES.replace("interval ::", "interval(4) ::"));
    assert_eq!(make(), "(<  4.0, 16.0>)\n");
}

#[test]
fn deps_names_targets_by_pattern() {
    let rules =
        area_project().fortival(&["deps", "area.f90", "shapes.f90", "--target=o/%.o", "--target=t/%.f90"]);
    let expected = "o/area.o t/area.f90: area.f90 scale.inc o/shapes.o\no/shapes.o t/shapes.f90: shapes.f90\nscale.inc:\n";
    assert_eq!(rules.printed(), expected);
}

#[test]
fn make_reads_odd_file_names_as_text() {
    let name = "a b#$(c):d=e.f90";
    let project = Project::new().file(name, "end\n");
    project.write("Makefile", project.fortival(&["deps", name]).printed() + "\t@printf '%s\\n' '$<' '$@'\n");
    assert_eq!(project.shell("make").printed(), format!("{name}\n{}\n", name.replace(".f90", ".o")));
}

#[test]
fn an_exported_runtime_builds_translated_code() {
    let project = Project::new().file("a.f90", THIRD);
    let line = "fortival runtime --out made && mv made rt && fortival translate a.f90 -o b.f90 && \
                ${FORTIVAL_FC:-gfortran} b.f90 $(sed -n 's/^\\(Cflags\\|Libs\\)://p' rt/fortival.pc | sed 's/${pcfiledir}/rt/') && ./a.out";
    assert_eq!(project.shell(line).printed(), PRINTED);
    assert!(project.names("rt").contains("fortival_core.f90"));
}

#[test]
fn an_exported_runtime_has_a_notice_for_each_crate_in_it() {
    let project = Project::new();
    project.fortival(&["runtime", "--out", "rt"]).printed();
    let notices = project.read("rt/NOTICES.txt");
    let tree =
        "tree --offline --package=fortival-runtime --edges=normal,no-proc-macro --prefix=none --color=never";
    let mut cargo = std::process::Command::new(env!("CARGO"));
    let linked =
        support::Outcome::of(cargo.args(tree.split(' ')).current_dir(env!("CARGO_MANIFEST_DIR")), b"")
            .printed();
    assert_contains(&linked, "num-traits");
    for line in linked.lines().chain(["core-math-sys"]) {
        let name = Vec::from_iter(line.split(' ').take(2)).join(" ").replace(" v", " ");
        assert!(notices.lines().any(|line| line.starts_with("From ") && line.contains(&name)), "{name}");
    }
    assert_contains(&notices, "Alexei Sibidanov");
    assert_contains(&notices, "Copyright (c) the authors of faer ");
    let archive = project.shell("readelf -sW rt/libfortival.a").printed();
    // faer's SVD is under the MPL. Its tridiagonal eigensolver is the only other code that calls it, perhaps inlined.
    assert!(
        archive.contains("tridiag_in_place") && !archive.contains("svd") && !archive.contains("tridiag_evd")
    );
    assert!(!notices.contains("libloading") && !notices.contains("clap"));
    assert_contains(&project.read("rt/NOTICES-rust.html"), "Apache");
}

#[test]
fn completions_and_the_manual_cover_the_commands() {
    let project = Project::new();
    assert_contains(&project.fortival(&["completions", "bash"]).printed(), "--explain-sharpening");
    assert_contains(&project.fortival(&["man"]).printed(), "FORTIVAL TRANSLATE");
    project.fortival(&["flags"]).failure(2);
}
