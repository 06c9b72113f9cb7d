//! `fortival-gfortran` on the command lines that build tools use.

mod support;

use std::fs;

use support::{Project, assert_contains};

const MODULE: &str = "module boxes\ninterval :: box = (<1, 2>)\nend module\n";
const MAIN: &str = "use boxes\nprint '(VF4.1)', 2 * box\nend\n";
const PRINTED: &str = "(< 2.0, 4.0>)\n";

fn project() -> Project {
    Project::new().file("src/boxes.f90", MODULE).file("src/main.f90", MAIN)
}

/// Runs shell commands in which `fc` is the wrapper, built on gfortran.
fn shell(project: &Project, line: &str) -> support::Outcome {
    project.shell(&format!("unset FORTIVAL_FC; set -e; fc() {{ fortival-gfortran \"$@\"; }}; {line}"))
}

#[test]
fn files_land_where_gfortran_puts_them() {
    let project = project();
    let line =
        "mkdir mods; fc -c -Jmods src/boxes.f90; fc -I mods -c src/main.f90 -o m.o; fc m.o boxes.o; ./a.out";
    assert_eq!(shell(&project, line).printed(), PRINTED);
    assert!(project.names("mods").contains("boxes.mod"));
    assert_eq!(Vec::from_iter(project.names("")), ["a.out", "boxes.o", "m.o", "mods", "src"]);
    assert!(project.temporary_files().is_empty());
}

#[test]
fn ways_to_name_inputs_and_to_link() {
    for line in [
        "echo 'int unused;' > c.c; fc src/boxes.f90 c.c src/main.f90",
        "echo \"'src/boxes.f90' @more\" > args; echo src/main.f90 > more; fc @args",
        "cp src/main.f90 main.txt; fc src/boxes.f90 -ffree-form -x f95 main.txt",
        "fc -c src/boxes.f90; fc boxes.o -ffree-form -x f95 - < src/main.f90",
        "fc -static src/boxes.f90 src/main.f90",
        "fc -shared -fPIC src/boxes.f90 -o libboxes.so; fc src/main.f90 -L. -lboxes -Wl,-rpath,.",
        "fc -c src/boxes.f90 src/main.f90; ar rs liball.a boxes.o main.o; fc -L. -lall",
    ] {
        assert_eq!(shell(&project(), &format!("{line}; ./a.out")).printed(), PRINTED, "{line}");
    }
}

#[test]
fn flags_decide_how_a_source_is_read() {
    let long = format!("      interval x\n      x = 1{:70}+ 1\n      print '(VF4.1)', x\n      end\n", "");
    let macros = "interval x\n#undef x\nx = N\nprint '(VF4.1)', x\nend\n";
    let project = Project::new().file("long.f90", long).file("macros.f90", macros);
    let print = |flags| shell(&project, &format!("fc {flags}; ./a.out")).printed();
    assert_eq!(print("-ffixed-form long.f90"), "(< 1.0, 1.0>)\n");
    assert_eq!(print("-ffixed-form -ffixed-line-length-none long.f90"), "(< 2.0, 2.0>)\n");
    assert_eq!(print("-cpp -DN=3 -Dx=y macros.f90 -Dlower=0 -Ux"), "(< 3.0, 3.0>)\n");
    assert_eq!(print("-cpp '-DN=__GNUC__/__GNUC__' macros.f90"), "(< 1.0, 1.0>)\n");
}

#[test]
fn a_preprocessed_file_is_translated_when_it_is_compiled() {
    let project = Project::new().file("a.F90", "TYPE_ x(2)\n\ni = 3\nx(i) = 1\nend\n");
    let outcome = shell(
        &project,
        "fc -cpp -DTYPE_=interval -E a.F90 -o pp.f90; fc -fpreprocessed -fcheck=all pp.f90; ./a.out",
    );
    assert_contains(&project.read("pp.f90"), "interval x(2)");
    assert_contains(&outcome.failure(2), "At line 4 of file a.F90");
}

#[test]
fn dependency_files_name_the_users_files() {
    let project = project()
        .file("src/main.f90", MAIN.replace("print", "include 'n.inc'\nprint"))
        .file("src/n.inc", "\n");
    shell(&project, "fc -c src/boxes.f90").printed();
    for line in [
        "fc -cpp -MD -c src/main.f90; cat main.d",
        "fc -cpp -MMD -MP -c src/main.f90 -o src/m.o; cat src/m.d",
        "fc -cpp -MD -MF rules -c src/main.f90; cat rules",
        "fc -cpp -M src/main.f90",
    ] {
        let rules = shell(&project, line).printed();
        for name in [" src/main.f90", " src/n.inc", " boxes.mod"] {
            assert_contains(&rules, name);
        }
        assert!(!rules.contains("fortival"), "{rules}");
    }
}

#[test]
fn objects_do_not_depend_on_temporary_names() {
    let project = project();
    shell(&project, "fc -g -c src/boxes.f90 -o one.o; fc -g -c src/boxes.f90 -o two.o; cmp one.o two.o")
        .printed();
}

#[test]
fn a_plain_file_is_the_compilers_own() {
    let project = Project::new()
        .file("a.f90", "real mid\nmid = 1\nprint *, mid\nend\n")
        .file("bad.f90", "x = = 1\nend\n");
    shell(&project, "fc -g -freal-8-real-4 a.f90 -o ours; gfortran -g -freal-8-real-4 a.f90 -o theirs")
        .printed();
    assert!(fs::read(project.path("ours")).unwrap() == fs::read(project.path("theirs")).unwrap());
    for arguments in [
        "-c bad.f90",
        "-c absent.f90",
        "",
        "--version",
        "-print-sysroot",
        "-E -dM - < /dev/null",
        "-Wl,--version",
    ] {
        let [ours, theirs] = ["fc", "gfortran"].map(|fc| shell(&project, &format!("{fc} {arguments}")));
        assert_eq!((ours.status, ours.stdout), (theirs.status, theirs.stdout), "{arguments}");
        assert!(arguments.starts_with("-Wl") || ours.stderr == theirs.stderr, "{}", ours.stderr);
    }
}

#[test]
fn the_translators_options_have_a_prefix() {
    let project = Project::new().file("a.f90", "interval :: x = (<1, 2>)\nprint '(L1)', x == x\nend\n");
    assert_eq!(
        shell(&project, "fc --fortival-equality=set -c a.f90; fc --fortival-sharpen a.o; ./a.out").printed(),
        "T\n"
    );
    assert_contains(&shell(&project, "fc --fortival-sharp a.f90").failure(2), "--fortival-sharpen");
}

#[test]
fn refusals() {
    let project = project();
    assert_contains(&shell(&project, "fc -c src/boxes.f90 -o src/boxes.f90").failure(2), "would overwrite");
    assert_eq!(project.read("src/boxes.f90"), MODULE);
    assert_contains(
        &shell(&project, "FORTIVAL_FC=fortival-gfortran fc --version").failure(2),
        "leads back to fortival",
    );
}
