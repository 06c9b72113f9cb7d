//! `interval_calculus`, as programs meet it. `FORTIVAL_TEST_SCALE` multiplies the number of generated problems.

#[path = "../support/mod.rs"]
mod support;

use support::{Project, assert_contains};

/// Builds `a.out` from programs of this folder.
fn built(names: &[&str], flags: &[&str]) -> Project {
    let path = |name| format!("{}/tests/calculus/{name}.f90", env!("CARGO_MANIFEST_DIR"));
    let (project, paths) = (Project::new(), Vec::from_iter(names.iter().map(path)));
    project.wrapper(&[flags, &Vec::from_iter(paths.iter().map(String::as_str))].concat()).printed();
    project
}

#[test]
fn poles_jumps_edges_and_parameters_get_true_answers() {
    assert_eq!(built(&["edges"], &["-fcheck=all"]).shell("./a.out").printed(), "done\n");
}

#[test]
fn a_function_means_the_same_however_it_is_written_and_built() {
    for flags in [
        &["-O0", "--fortival-rewrites=never", "--fortival-check-branches"][..],
        &["-O2", "-fopenmp", "--fortival-rewrites=always"],
        &["-O1", "--fortival-sharpen", "-ffpe-trap=invalid,zero"],
    ] {
        let project = built(&["shapes"], flags);
        for backend in fortival_runtime::backend::supported() {
            let outcome = project.shell(&format!("FORTIVAL_BACKEND={} ./a.out", backend.name()));
            assert_eq!(outcome.printed(), "done\n", "{flags:?} on {}", backend.name());
        }
    }
}

#[test]
fn misuse_gets_a_message_and_no_answer() {
    for level in ["-O0", "-O2"] {
        let outcome = built(&["misuse"], &[level]).shell("./a.out");
        insta::assert_snapshot!("misuse", outcome.stdout);
        assert_contains(&outcome.failure(2), "DERIVATIVE: the function applies MID");
    }
}

#[test]
fn bits_that_do_not_depend_on_the_argument_may_be_read() {
    for level in ["-O0", "-Ofast"] {
        assert_eq!(built(&["bits"], &[level]).shell("./a.out").printed().trim(), "(<-8.0,-8.0>)");
    }
}

#[test]
fn run_takes_an_internal_procedure_without_a_warning() {
    let project = Project::new();
    project.write(
        "a.f90",
        "use interval_calculus\nn = 3\nprint *, derivative(f, 1)\ncontains\ninterval function f(x)\n\
         interval, intent(in) :: x\nf = x**n\nend function\nend\n",
    );
    let outcome = project.fortival(&["run", "a.f90"]);
    assert_eq!((outcome.stdout.trim(), outcome.stderr.as_str()), ("(<3.0,3.0>)", ""));
}

/// The program stops on a false answer. Most must be as narrow as asked, too.
#[test]
fn generated_problems_get_their_known_answers() {
    let scale: u32 = std::env::var("FORTIVAL_TEST_SCALE").map_or(1, |text| text.parse().unwrap());
    let project = built(&["formulas", "generated"], &["-O1"]);
    let printed = project.shell(&format!("./a.out 1 {}", 2000 * scale)).printed();
    assert_eq!(printed.lines().count(), 8);
    for line in printed.lines() {
        let counts = Vec::from_iter(line.split_whitespace().skip(1).map(|word| word.parse::<u32>().unwrap()));
        assert!(counts[1] == 250 * scale && 10 * counts[0] >= 7 * counts[1], "{printed}");
    }
}
