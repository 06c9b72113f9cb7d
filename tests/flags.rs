//! Compiler flags that would defeat an enclosure if the translation let them.

mod support;

use support::{Outcome, Project, assert_contains};

/// Builds and runs by the explicit route, with flags of its own for each step.
fn explicitly(program: &str, translating: &str, compiling: &str) -> Outcome {
    Project::new().file("main.f90", program).shell(&format!(
        "fortival translate {translating} main.f90 -o out.f90 && \
         ${{FORTIVAL_FC:-gfortran}} {compiling} $(fortival flags --compile) out.f90 $(fortival flags --link) && ./a.out"
    ))
}

const REFUSAL: &str = "translate_needs_the_same_kind_flags";

#[test]
fn flags_that_change_explicit_kinds_stop_the_compiler() {
    for flag in ["-freal-8-real-4", "-freal-4-real-8", "-freal-8-real-16"] {
        let outcome = explicitly("interval :: x\nx = 0.1\nprint *, x\nend", "", flag);
        assert_contains(&outcome.failure(1), "flags_must_not_change_real_4_or_8");
    }
}

#[test]
fn an_initializer_needs_the_same_default_kinds_in_both_steps() {
    let program = "real, parameter :: r = 0.1\ninterval :: x = r\nprint '(l1)', r .in. x\nend";
    let flag = "-fdefault-real-8";
    assert_eq!(explicitly(program, flag, flag).printed(), "T\n");
    assert_contains(&explicitly(program, "", flag).failure(1), REFUSAL);
    assert_contains(&explicitly(program, flag, "").failure(1), REFUSAL);
    let program = "interval :: x = huge(1)\nprint '(l1)', huge(1) .in. x\nend";
    assert_contains(&explicitly(program, "", "-fdefault-integer-8").failure(1), REFUSAL);
}

#[test]
fn other_code_holds_whatever_default_kinds_the_compiler_has() {
    let program = "interval :: x(99), third = (<1>)/3\nreal :: r(99) = 0.1\nx = r*1 + third*0\n\
                   print '(l1)', all(r .in. x) .and. all(wid(x) < 1d-15)\nend";
    assert_eq!(explicitly(program, "", "-fdefault-real-8 -fdefault-integer-8").printed(), "T\n");
}

#[test]
fn floor_and_ceiling_see_a_subnormal_bound_under_flush_to_zero() {
    let program = "interval, volatile :: x = (<-1d-320, 1d-320>)\ninterval(4), volatile :: y = (<-1e-42, 1e-42>)\n\
                   print '(4i3)', floor(x), ceiling(x), floor(y), ceiling(y, 8)\nend";
    assert_eq!(support::run_with(program, &["-Ofast"]), " -1  1 -1  1\n");
}

#[test]
fn an_initializer_does_not_guess_how_the_compiler_rounds_below_tiny() {
    for value in ["3d-324", "1d-160*1d-160", "1e-45"] {
        let start = format!("real(8), parameter :: r = {value}\ninterval :: x =");
        assert_eq!(support::run_with(&format!("{start} r\nprint *, x == r\nend"), &["-w"]), " T\n");
        assert_contains(
            &support::faults(&format!("{start} r + 1\nend")),
            "cannot be computed at translation time",
        );
    }
}
