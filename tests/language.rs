//! Whole programs that check themselves: translated, compiled and run.

mod support;

use std::fs;
use std::path::Path;

use support::{Project, STRICT};

/// Runs a program of tests/programs, and sees that it reached all its checks.
fn passes(name: &str, flags: &[&str]) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs").join(name);
    let text = fs::read_to_string(&path).unwrap();
    let checks = text.matches("call expect(").count() + text.matches("STOP ").count();
    let printed = Project::new().fortival(&[&["run", path.to_str().unwrap()], flags].concat()).printed();
    assert_eq!(printed, format!("{checks} passed\n"));
}

macro_rules! strict_and_optimised {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let file = concat!(stringify!($name), ".f90");
            passes(file, &[STRICT, &["-fopenmp"]].concat());
            passes(file, &[STRICT, &["-fopenmp", "--rewrites=always"]].concat());
            passes(file, &["-O2", "-Wall", "-Werror", "-fopenmp"]);
            passes(file, &["-fopenmp", "--rewrites=never"]);
        }
    )*};
}

/// A routine with STAT is not PURE, which gfortran remarks on beside `.and.`. It also warns, wrongly, of an
/// assignment that allocates.
#[test]
fn linalg() {
    let flags = ["-Wno-function-elimination", "-Wno-maybe-uninitialized", "--rewrites=always"];
    passes("linalg.f90", &[STRICT, &flags].concat());
    passes("linalg.f90", &["-O2"]);
}

strict_and_optimised!(
    array_statements,
    complex_intervals,
    conditionals,
    constants,
    context,
    conversions,
    directives,
    initializers,
    interoperable,
    kearfott,
    modern,
    openmp,
    own_names,
    pointers,
    sharpening
);

#[test]
fn rewrites_change_no_meaning() {
    for when in ["--rewrites=auto", "--rewrites=always", "--rewrites=never"] {
        passes("rewrites.f90", &[when, "-O2"]);
    }
}

#[test]
fn fortran_77() {
    passes("legacy.f", &["-std=legacy"]);
}

#[test]
fn other_default_kinds() {
    for name in ["array_statements.f90", "kearfott.f90", "own_names.f90"] {
        passes(name, &["-fdefault-integer-8", "-fdefault-real-8", "-fdefault-double-8"]);
    }
}

#[test]
fn an_allocatable_coarray_keeps_its_shape() {
    let program =
        "interval, allocatable :: a(:)[:]\nallocate (a(99)[*])\na = 2\na = a*a + 1\nprint *, a(99)[1]\nend";
    assert_eq!(support::run_with(program, &["-fcoarray=single"]), " (<5.0,5.0>)\n");
}

#[test]
fn equality_may_compare_sets() {
    let program = "interval :: x = (<1, 2>)\nprint '(2l2)', x == x, x /= x\nend";
    assert_eq!(support::run(program), " F T\n");
    assert_eq!(support::run_with(program, &["--equality=set"]), " T F\n");
}

#[test]
fn an_undeclared_interval_function_is_the_conversion_only_beside_intervals() {
    let call = "print *, interval(2.5)";
    assert_eq!(support::run(&format!("implicit none\n{call}\nend")), " (<2.5,2.5>)\n");
    assert_eq!(support::run(&format!("{call}\nprint *, (<1>)\nend")), " (<2.5,2.5>)\n (<1.0,1.0>)\n");
    let project = Project::new()
        .file("main.f90", "print '(i0)', interval(2.5)\nend")
        .file("own.f90", "function interval(x)\ninterval = 7\nend");
    assert_eq!(project.fortival(&["run", "main.f90", "own.f90"]).printed(), "7\n");
}
