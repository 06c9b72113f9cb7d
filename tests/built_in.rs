//! The modules that come with the language, as programs and builds meet them.

mod support;

use support::{Project, STRICT, assert_contains, faults, run_with};

const OWN: &str = "module interval_extended\ninteger, parameter :: dual = 7\nend module\n";

#[test]
fn every_name_of_interval_extended_works() {
    let program = "
        use interval_extended, flip => dual
        implicit none
        interval :: left(2), right(2)
        type(directed_interval) :: d, e
        call divide(1, [(<-1, 2>), (<2, 4>)], right=right, left=left)
        print *, left, right
        print *, cancel_minus((<1, 5>), (<0, 2>)), cancel_minus(1, (<0, 2>))
        d = directed((<1, 2>))
        e = directed_interval(8, 4)
        print '(*(f5.1))', d + e, d - e, d*e, e/d, -d, +d, flip(d), meet(d, e), join(d, e)
        print *, pro(e), is_proper([d, e])
        end";
    let expected = " (<-Inf,-1.0>) (<0.25,0.5>) (<0.5,+Inf>) (<EMPTY>)
 (<1.0,3.0>) (<-Inf,+Inf>)
  9.0  6.0 -3.0 -6.0  8.0  8.0  4.0  4.0 -2.0 -1.0  1.0  2.0  2.0  1.0  8.0  2.0  1.0  4.0
 (<4.0,8.0>) T F
";
    assert_eq!(run_with(program, STRICT), expected);
}

#[test]
fn a_module_passes_one_on_without_any_source() {
    let project = Project::new()
        .file("a.f", "      MODULE A\n      USE INTERVAL_EXTENDED, ONLY: CANCEL_MINUS\n      END MODULE\n")
        .file("main.f90", "use a\nprint *, cancel_minus(3, 0.5)\nend\n");
    assert_eq!(project.fortival(&["deps", "a.f", "main.f90"]).printed(), "a.o: a.f\nmain.o: main.f90 a.o\n");
    project.wrapper(&["-c", "a.f"]).printed();
    std::fs::remove_file(project.path("a.f")).unwrap();
    project.wrapper(&["main.f90", "a.o"]).printed();
    assert_eq!(project.shell("./a.out").printed(), " (<2.5,2.5>)\n");
}

#[test]
fn a_module_of_the_users_hides_one() {
    let main = "use interval_extended\nprint *, dual*(<1>)\ncall other\nend\n";
    let other =
        "subroutine other\nuse, intrinsic :: interval_extended\nprint *, pro(dual(directed(2)))\nend\n";
    let expected = " (<7.0,7.0>)\n (<2.0,2.0>)\n";
    assert_eq!(run_with(&[OWN, main, other].concat(), &[]), expected);

    // It hides it just as well when only its `.mod` file is left.
    let project = Project::new().file("own.f90", OWN).file("main.f90", [main, other].concat());
    project.wrapper(&["-c", "own.f90"]).printed();
    project.shell("rm own.f90 *.fvmod").printed();
    project.wrapper(&["main.f90", "own.o"]).printed();
    assert_eq!(project.shell("./a.out").printed(), expected);
}

#[test]
fn a_file_that_asks_for_the_users_module_is_left_alone() {
    let text = "use, non_intrinsic :: interval_extended\nprint *, dual\nend\n";
    assert_eq!(Project::new().file("main.f90", text).fortival(&["translate", "main.f90"]).printed(), text);
}

#[test]
fn a_wrong_argument_is_refused() {
    let messages = faults("use interval_extended\nreal :: a, b\ncall divide(1, 2, a, b)\nend");
    assert_contains(&messages, "the dummy 'left' of 'divide' is INTERVAL(8)");
}
