//! The modules `fortival_checks` and `fortival_kearfott`, called as a translation calls them.

mod support;

use support::{Outcome, Project, assert_contains};

/// Builds `main` from standard Fortran that uses the runtime's modules.
const BUILD: &str = "${FORTIVAL_FC:-gfortran} $(fortival flags --compile) -O2";

fn build(project: &Project, arguments: &str) {
    project.shell(&format!("{BUILD} {arguments} $(fortival flags --link) -o main")).printed();
}

fn run(project: &Project, input: &str) -> Outcome {
    Outcome::of(&mut project.command(project.path("main"), &[]), input.as_bytes())
}

#[test]
fn a_branch_passes_only_if_all_points_agree() {
    let project = Project::new().file("main.f90", include_str!("runtime/checks.f90"));
    build(&project, "main.f90");
    // Quarters are fine enough to meet every answer between bounds that are halves.
    let points =
        |(lo, hi): (f64, f64)| (0..).map(move |i| lo + f64::from(i) / 4.0).take_while(move |&p| p <= hi);
    let questions: [fn(f64, f64) -> f64; 10] = [
        |a, b| (a < b).into(),
        |a, b| (a <= b).into(),
        |a, b| (a > b).into(),
        |a, b| (a >= b).into(),
        |a, b| (a == b).into(),
        |a, b| (a != b).into(),
        |a, _| a.trunc(),
        |a, _| a.round(),
        |a, _| a.floor(),
        |a, _| a.ceil(),
    ];
    let ranges = [(-0.5, 0.5), (0.0, 0.5), (0.5, 0.5), (0.5, 1.0), (1.0, 1.5), (-1.0, -0.5)];
    for (number, question) in questions.iter().enumerate() {
        for (x, y) in ranges.into_iter().flat_map(|x| [(x, (0.5, 0.5)), (x, (0.5, 1.0))]) {
            let answers: Vec<_> = points(x).flat_map(|a| points(y).map(move |b| question(a, b))).collect();
            let kind = if y.1 == 1.0 { 4 } else { 8 };
            let outcome = run(&project, &format!("{number} {kind} {} {} {} {}", x.0, x.1, y.0, y.1));
            if answers.iter().all(|&answer| answer == answers[0]) {
                let expected = if number >= 6 || answers[0] == 1.0 { "T" } else { "F" };
                assert_eq!(outcome.printed(), format!("before\n{expected}\n"), "{number} {x:?} {y:?}");
            } else {
                assert_contains(&outcome.failure(2), "main.f90:7: ");
                assert_eq!(outcome.stdout.trim(), "before");
            }
        }
    }
    assert_contains(&run(&project, "1 8 0 2 1 1").stderr, "(<0.0,2.0>) <= (<1.0,1.0>) is not decided");
    assert_contains(&run(&project, "7 4 0 2 1 1").stderr, "NINT((<0.0,2.0>)) is not decided");
    assert_contains(&run(&project, "0 8 0 0 2 1").failure(2), "an empty operand");
}

#[test]
fn ierr_and_widening_are_those_of_the_module() {
    let project = Project::new().file("main.F90", include_str!("runtime/intlib.F90"));
    for flags in ["-DLONG=\"''\"", "-DLONG=\"'/8'\" -fdefault-integer-8 -fno-underscoring"] {
        build(&project, &format!("{flags} main.F90"));
        let outcome = run(&project, "");
        assert_eq!(outcome.printed(), "done\n");
        let places: Vec<_> = outcome.stderr.lines().filter_map(|line| line.split(": ").nth(1)).collect();
        assert_eq!(places, ["table", "pure", "strict"], "{}", outcome.stderr);
        assert_contains(&outcome.stderr, "SQRT((<-1.0,4.0>)) leaves the domain");
    }
}

#[test]
fn simini_is_the_users_if_one_is_linked() {
    let project = Project::new()
        .file("main.f90", "use fortival_kearfott, only: fv_simini\ncall fv_simini\nprint '(a)', 'main'\nend")
        .file("own.f90", "subroutine simini\nopen (9, file='called')\nclose (9)\nend");
    let libraries = format!(
        "{BUILD} -fPIC -c own.f90 && ar rc libstatic.a own.o && {BUILD} -shared own.o -o libshared.so"
    );
    project.shell(&libraries).printed();
    for own in ["", "own.o", "-L. -lstatic", "-L. -lshared -Wl,-rpath,$PWD"] {
        build(&project, &format!("main.f90 {own}"));
        assert_eq!(run(&project, "").printed(), "main\n");
        assert_eq!(std::fs::remove_file(project.path("called")).is_ok(), !own.is_empty(), "{own}");
    }
}
