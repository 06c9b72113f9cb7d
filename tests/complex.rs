//! COMPLEX INTERVAL where the source form, the flags or other files matter.

mod support;

use support::{Project, assert_contains, run, run_with};

fn is_left_alone(name: &str, text: &str) {
    assert_eq!(Project::new().file(name, text).fortival(&["translate", name]).printed(), text);
}

#[test]
fn standard_statements_keep_their_meaning() {
    for declaration in
        ["interval", "interval(8)", "interval(8), b", "interval*16", "interval, a(size([integer :: 1]))"]
    {
        is_left_alone("a.f90", &format!("complex {declaration}\nend\n"));
    }
    is_left_alone("a.f90", "complex function interval(x)\ninterval = x\nend\n");
    is_left_alone("a.f", "      COMPLEX INTERVAL Z\n      END\n");
    let own = "      TYPE COMPLEXINTERVAL\n      END TYPE\n      CLASS(*), ALLOCATABLE :: A\n";
    is_left_alone("a.f", &format!("{own}      ALLOCATE (COMPLEX INTERVAL :: A)\n      END\n"));
    is_left_alone("a.f90", "use hidden\nallocate (complexinterval :: a)\nz = dcmplx(a%x)*conjg(z)\nend\n");
}

#[test]
fn fixed_form() {
    let program = "      COMPLEX INTERVAL FUNCTION F(Z)
      IMPLICIT COMPLEX INTERVAL (Z)
      COMMON /C/ ZC
      F = DCONJG(Z)*ZC + DCMPLX(CDABS(Z), DIMAG(Z))
      END
      COMPLEX INTERVAL :: F, C, G, U, V(1)
      COMPLEX INTERVAL(4) S
      INTERVAL PARTS(2)
      PARAMETER (U = (0.0D+0, 1.0D+0))
      COMMON /C/ C
      EQUIVALENCE (V, PARTS)
      G(C) = C*C
      C = U
      S = 1
      V = F(3 + 4*U) + G(U) + S
      PRINT *, PARTS
      END
";
    let project = Project::new().file("main.f", program);
    assert_eq!(project.fortival(&["run", "main.f"]).printed(), " (<9.0,9.0>) (<7.0,7.0>)\n");
}

#[test]
fn equality_is_checked_with_the_branches() {
    let program = "
        complex interval :: z
        z = ((<1, 2>), 3)
        print '(3l2)', z == (1, 4), z /= 0, z - z%re*0 - z*0 == 7
        print *, z == (1, 3)
        end";
    let outcome = Project::new().file("main.f90", program).fortival(&["run", "main.f90", "--check-branches"]);
    assert_eq!(outcome.stdout, " F T F\n");
    assert_contains(
        &outcome.failure(2),
        "main.f90:5: ((<1.0,2.0>),(<3.0,3.0>)) == ((<1.0,1.0>),(<3.0,3.0>)) is not",
    );
    assert_eq!(
        run_with("complex interval :: z = (<1, 2>)\nprint '(l1)', z == z\nend", &["--equality=set"]),
        "T\n"
    );
}

#[test]
fn a_value_of_a_module_that_cannot_be_seen_may_be_complex() {
    let project = Project::new()
        .file("lib/hidden.f90", "module hidden\ncomplex :: c = (1, 2)\nreal :: r = 3\ninteger :: n = 2\nend module\n")
        .file("main.f90", "use hidden\ncomplex interval :: z\nz = c\nz = z**n + (c*r - n) + n/3\nprint *, z, c .in. z\nend\n");
    project.shell("cd lib && ${FORTIVAL_FC:-gfortran} -c hidden.f90 && rm hidden.f90").printed();
    project.wrapper(&["-Ilib", "main.f90", "lib/hidden.o"]).printed();
    assert_eq!(project.shell("./a.out").printed(), " ((<-2.0,-2.0>),(<10.0,10.0>)) F\n");
}

#[test]
fn the_compiler_confirms_a_complex_constant_of_another_file() {
    let module = |value: &str| format!("module table\ncomplex(8), parameter :: c = {value}\nend module\n");
    let main = "use table\ncomplex interval, parameter :: z = 2*c\nprint *, z\nend\n";
    let project = Project::new().file("table.f90", module("(1, 2)")).file("main.f90", main);
    assert_eq!(project.fortival(&["run", "table.f90", "main.f90"]).printed(), " ((<2.0,2.0>),(<4.0,4.0>))\n");
    project.fortival(&["translate", "main.f90", "-o", "out.f90"]).printed();
    project.write("table.f90", module("(1, 3)"));
    let outcome = project.shell("${FORTIVAL_FC:-gfortran} -c table.f90 out.f90 $(fortival flags --compile)");
    assert_contains(&outcome.failure(1), "a_constant_differs");
}

#[test]
fn the_linter_follows_complex_values() {
    let program = "complex, parameter :: rounded = (0.1, 0), exact = (0.5, 1)
complex interval :: z, w
w = z*exact + rounded
w = z*z
w = z*(1/3)
w = z/((<-1, 1>), 0)
if (w == z) print '(vf9.2, 2f9.2)', w
w = w .is. z
print *, mid(w), real(z)*z
end
";
    let outcome = Project::new().file("main.f90", program).fortival(&["check", "--output-format=concise"]);
    let found = Vec::from_iter(outcome.stdout.lines().filter_map(|line| {
        let (place, rest) = line.strip_prefix("main.f90:")?.split_once(' ')?;
        Some(format!(
            "{} {}",
            place.split(':').next()?,
            rest.split(' ').find(|word| word.contains("FV"))?.trim_matches(':')
        ))
    }));
    assert_eq!(
        found,
        ["3 FV101", "4 FV301", "5 FV102", "6 FV205", "7 FV201", "7 FV105", "9 FV204"],
        "{outcome:?}"
    );
}

#[test]
fn terms_may_overflow_where_their_sum_does_not() {
    let program = "complex interval :: x(3), y(3), z(1), big\nbig = cmplx(scale(interval(1), 520), scale(interval(1), 519))\n\
        x = [big, -big, big]\ny = [big, big, 4/big]\nz = matmul(reshape(x, [1, 3]), y)\n\
        print *, (4, 0) .in. z(1), mag(z(1)) < 1d300, mag(dot_product(x, y)) < 1d300\nend";
    assert_eq!(run(program), " T T T\n");
}
