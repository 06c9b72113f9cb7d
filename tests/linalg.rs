//! `interval_linalg`, as programs meet it.

mod support;

use support::{Project, assert_contains};

#[test]
fn misuse_without_stat_stops_the_program_with_a_message() {
    let project = Project::new().file(
        "main.f90",
        "use interval_linalg
        interval :: a(2, 3) = 1
        character(8) :: choice
        call get_command_argument(1, choice)
        print '(a)', 'before'
        if (choice == 'det') print *, det(a)
        if (choice == 'lstsq') print *, lstsq(a, [1, 2, 3])
        if (choice == 'dot') print *, exact_dot(a(1, :), a(:, 1))
        end",
    );
    project.wrapper(&["main.f90"]).printed();
    for (choice, message) in [
        ("det", "DET: A is 2 by 3, and must be square"),
        ("lstsq", "LSTSQ: A has 2 rows, and B has 3"),
        ("dot", "EXACT_DOT: X has 3 elements, and Y has 2"),
    ] {
        let outcome = project.shell(&format!("./a.out {choice}"));
        assert_eq!((outcome.status.code(), outcome.stdout.as_str()), (Some(2), "before\n"));
        assert_contains(&outcome.stderr, message);
    }
}

#[test]
fn the_answer_is_the_same_for_any_number_of_threads() {
    let project = Project::new().file(
        "main.f90",
        "use interval_linalg
        integer, parameter :: n = 330
        interval :: a(n, n)
        real(8) :: r(n, n)
        r = reshape([((sin(real(i*j, 8)**2), i = 1, n), j = 1, n)], [n, n])
        a = r + (<-1d-12, 1d-12>)
        associate (x => [solve(a, r(:, 1) + 1), reshape(inv(r), [n*n]), eigvalsh(a), det(a/16)])
          print *, all(wid(x) < 1d-3*max(mag(x), 1d0)), iparity(transfer(x, [0_8]))
        end associate
        end",
    );
    project.wrapper(&["main.f90"]).printed();
    let [one, three] =
        [1, 3].map(|count| project.shell(&format!("OMP_NUM_THREADS={count} ./a.out")).printed());
    assert!(one == three && one.starts_with(" T"), "{one}{three}");
}

#[test]
fn running_out_of_memory_is_a_status() {
    let project = Project::new().file(
        "main.f90",
        "use interval_linalg
        interval, allocatable :: a(:, :), x(:), y(:, :)
        character(60) :: message
        allocate (a(4000, 4000))
        a = 1
        x = solve(a, a(:, 1), stat=i, errmsg=message)
        print '(i0, l2, 1x, a)', i, all(wid(x) > huge(1d0)), trim(message)
        y = inv(a, stat=i, errmsg=message)
        print '(i0, 1x, i0, 1x, a)', i, size(y), trim(message)
        end",
    );
    project.wrapper(&["main.f90"]).printed();
    assert_eq!(
        project.shell("ulimit -v 480000 && ./a.out").printed(),
        "2 T SOLVE: there is not enough memory\n2 0 INV: there is not enough memory\n"
    );
}
