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

#[test]
fn a_recorded_function_may_pass_constants_but_not_its_argument() {
    let project = Project::new().file(
        "main.f90",
        "use interval_calculus
        use interval_linalg
        interval :: slope, a(2, 2)
        character(200) :: message
        a = reshape([2, 1, 1, 2], [2, 2])
        do k = 0, 13
          message = ''
          slope = derivative(f, (<1>), stat=i, errmsg=message)
          print '(i0, 2l2, 1x, a)', i, slope == 3, wid(slope) > huge(1d0), trim(message)
        end do
        contains
        interval function f(x)
          interval, intent(in) :: x
          interval :: m(2, 2)
          m = a
          m(2, 2) = x
          select case (k)
          case (0); f = x*det(a)
          case (1); f = sum(solve(m, [1, 1], stat=j))
          case (2); f = sum(solve(a, m(:, 2)))
          case (3); f = sum(inv(m))
          case (4); f = det(m)
          case (5); f = real(det(cmplx(a, m)))
          case (6); f = det(interval(m, kind=4))
          case (7); f = sum(lstsq(a(:, :1), m))
          case (8); f = sum(eigvalsh(m))
          case (9); f = sum(real(eigvals(m)))
          case (10); f = merge(x, -x, is_positive_definite(m))
          case (11); f = exact_sum(m(:, 2))
          case (12); f = exact_dot(a(:, 1), m(:, 2))
          case (13)
            !$omp parallel num_threads(2)
            block
              use omp_lib
              if (omp_get_thread_num() == 1) f = det(m)
            end block
            !$omp end parallel
          end select
        end function
        end",
    );
    project.wrapper(&["-fopenmp", "main.f90"]).printed();
    let printed = project.shell("./a.out").printed();
    let names = "SOLVE SOLVE INV DET DET DET LSTSQ EIGVALSH EIGVALS IS_POSITIVE_DEFINITE EXACT_SUM EXACT_DOT";
    let lines = Vec::from_iter(printed.lines());
    assert_eq!((lines.len(), lines[0].trim()), (14, "0 T F"));
    for (line, name) in lines[1..].iter().zip(names.split(' ').chain(["an operation on another thread"])) {
        assert_contains(line, &format!("1 F T DERIVATIVE: the function applies {name} "));
    }
}
