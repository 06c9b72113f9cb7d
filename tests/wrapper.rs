//! `fortival-gfortran` on the command lines that build tools use.

mod support;

use std::fs;

use support::{Outcome, Project, assert_contains};

const MODULE: &str = "module boxes\ninterval :: box = (<1, 2>)\nend module\n";
const MAIN: &str = "use boxes\nprint '(VF4.1)', 2 * box\nend\n";
const PRINTED: &str = "(< 2.0, 4.0>)\n";

fn project() -> Project {
    Project::new().file("src/boxes.f90", MODULE).file("src/main.f90", MAIN)
}

/// Runs shell commands in which `fc` is the wrapper, built on gfortran.
fn shell(project: &Project, line: &str) -> Outcome {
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
        "fc -O2 -flto -c src/boxes.f90 src/main.f90; fc -O2 -flto boxes.o main.o",
        "fc -c src/boxes.f90 src/main.f90; ar rsT thin.a boxes.o main.o; fc thin.a",
        "fc -static -Wl,--fatal-warnings src/boxes.f90 src/main.f90",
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
        "fc -cpp -Wp,-MD,wp.d -c src/main.f90; cat wp.d",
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
    shell(
        &project,
        "export FORTIVAL_CACHE=cache; fc -c a.f90; fc a.o -o ours; gfortran a.o -o theirs; cmp ours theirs",
    )
    .printed();
    assert!(!project.path("cache").exists());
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

#[test]
fn an_installed_mod_file_needs_nothing_beside_it() {
    let project = Project::new()
        .file("src/kinds.f90", "module kinds\ninteger, parameter :: wp = 4\nend module\n")
        .file(
            "src/inner.f90",
            "module inner\nuse kinds\ninterval(wp), parameter :: tenth = 0.1\nend module\n",
        )
        .file("src/outer.f90", "module outer\nuse inner\nend module\n")
        .file(
            "user/main.f90",
            "use outer\ninterval(wp) :: x = 2*tenth\nprint '(I0, VF4.1)', kind(x), x\nend\n",
        );
    let install = "cd src; for m in kinds inner outer; do fc -c $m.f90; done; cd ..
        mkdir lib; mv src/outer.mod lib; rm -r src; cd user";
    shell(&project, install).printed();
    for build in [
        "fc -I../lib main.f90",
        "fortival translate -I../lib main.f90 -o t.f90; gfortran -I../lib t.f90 $(fortival flags --compile --link)",
    ] {
        assert_eq!(shell(&project, &format!("cd user; {build}; ./a.out")).printed(), "4(< 0.1, 0.3>)\n");
    }
}

#[test]
fn an_unchanged_mod_file_keeps_its_time_and_bytes() {
    let project = project();
    let line = "fc -c src/boxes.f90; touch -d 2001-01-01 boxes.mod; cp -p boxes.mod old
        echo '! more' >> src/boxes.f90; fc -c src/boxes.f90; cmp boxes.mod old; find boxes.mod -newer old";
    assert_eq!(shell(&project, line).printed(), "");
}

#[test]
fn a_kind_may_come_from_a_library_that_was_built_without_fortival() {
    let kinds =
        "module kinds\nuse iso_fortran_env, only: sp => real32\ncharacter(*), parameter :: text = \"it's (\"
        integer, parameter :: list(2) = [8, 8]\ninteger :: dp = 8\nreal :: half = 0.5\nend module\n";
    let project = Project::new()
        .file("lib/kinds.f90", kinds)
        .file("a.f90", "use kinds\ninterval(sp) x\nx = half/2\nprint '(I0, VF5.2)', kind(x), x\nend\n")
        .file("b.f90", "use kinds\ninterval(dp) x\nend\n");
    let line = "(cd lib; gfortran -c kinds.f90; rm kinds.f90); fc -Ilib a.f90 lib/kinds.o; ./a.out";
    assert_eq!(shell(&project, line).printed(), "4(< 0.25, 0.25>)\n");
    assert_contains(&shell(&project, "fc -Ilib b.f90").failure(1), "the kind 'dp' cannot be worked out");
}

#[test]
fn a_module_is_translated_as_the_compiler_will_read_it() {
    let kinds = |kind| format!("module kinds\ninteger, parameter :: wp = {kind}\nend module\n");
    let project = Project::new()
        .file("old/kinds.f90", kinds(8))
        .file("new/kinds.f90", kinds(4))
        .file("edited", kinds(8))
        .file("a.f90", "use kinds\ninterval(wp) x\nprint '(2I2)', wp, kind(x)\nend\n");
    let cleaned = "fc -c old/kinds.f90; rm kinds.mod; mkdir lib; fc -c -Jlib new/kinds.f90";
    let edited = "touch -d 2001-01-01 lib/*; cp edited new/kinds.f90";
    for history in [cleaned, edited] {
        assert_eq!(shell(&project, &format!("{history}; fc -Ilib a.f90; ./a.out")).printed(), " 4 4\n");
    }
}

#[test]
fn every_way_to_reach_the_preprocessor_reaches_the_translator() {
    let project = Project::new()
        .file("a.F90", "#ifndef N\n#include <n.h>\n#endif\ninterval x\nx = N\nprint '(VF4.1)', 10*x\nend\n")
        .file("headers/n.h", "#define N 0.1\n");
    for line in ["fc -Wp,-UX,-DN=0.1", "fc -Xpreprocessor -DN=0.1", "export CPATH=headers; fc"] {
        assert_eq!(shell(&project, &format!("{line} a.F90; ./a.out")).printed(), "(< 0.9, 1.1>)\n", "{line}");
    }
}

#[test]
fn old_standards() {
    let source = "interval x\nnamelist /group/ x\nx = 1\nx = x + x\nwrite (*, nml=group)\nend\n";
    let project = Project::new().file("a.f90", source);
    for standard in ["f95", "f2003"] {
        assert_contains(
            &shell(&project, &format!("fc -std={standard} a.f90; ./a.out")).printed(),
            "(<2.0,2.0>)",
        );
    }
}

#[test]
fn debugging_information_obeys_a_prefix_map() {
    let line =
        "fc -g -ffile-prefix-map=$PWD=/mapped -c $PWD/src/boxes.f90; readelf -wi boxes.o | grep -m1 AT_name";
    assert_contains(&shell(&project(), line).printed(), " /mapped/src/boxes.f90");
}

#[test]
fn odd_names_stay_text() {
    for name in ["a b", "it's", "say \"é\"", "$HOME", "#1", "back\\slash", "-dash"] {
        let source = "interval x(2)\ninclude 'n.inc'\nx(n) = 1\nend\n";
        let project = Project::new()
            .file(&format!("{name}/{name}.f90"), source)
            .file(&format!("{name}/n.inc"), "n = 3\n")
            .file("Makefile", "a.o:\n\t@echo again\n-include a.d\n");
        let script = "set -e; unset FORTIVAL_FC; mkdir \"./$1/tmp\"; export TMPDIR=\"$PWD/$1/tmp\"
            fortival-gfortran -g -fcheck=bounds -cpp -MD -c \"./$1/$1.f90\" -o a.o; fortival-gfortran a.o
            make -s a.o; echo changed; touch -d tomorrow \"./$1/n.inc\"; make -s a.o; ./a.out";
        let outcome = Outcome::of(&mut project.command("sh", &["-c", script, "sh", name]), b"");
        assert_contains(&outcome.failure(2), &format!("At line 3 of file ./{name}/{name}.f90"));
        assert_eq!(outcome.stdout, "changed\nagain\n", "{name}");
        assert!(project.names(&format!("{name}/tmp")).is_empty());
    }
}

#[test]
fn a_failure_after_the_compiler_leaves_no_object() {
    let project =
        project().file("src/main.f90", MAIN.replace("print", "include 'a;b'\nprint")).file("src/a;b", "\n");
    let outcome = shell(&project, "fc -c src/boxes.f90; fc -cpp -MD -c src/main.f90");
    assert_contains(&outcome.failure(2), "a make rule cannot name");
    assert!(!project.names("").iter().any(|name| name.starts_with("main")));
}

#[test]
fn the_compilers_own_macros_follow_its_flags() {
    let source = "interval x\nx = 0\n#ifdef _OPENMP\nx = 1\n#endif\nprint '(VF4.1)', x\nend\n";
    let line = "for flag in -g -fopenmp -g -fopenmp; do fc $flag a.F90; ./a.out; done";
    let printed = shell(&Project::new().file("a.F90", source), line).printed();
    assert_eq!(printed, "(< 0.0, 0.0>)\n(< 1.0, 1.0>)\n".repeat(2));
}
