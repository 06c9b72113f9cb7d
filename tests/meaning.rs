//! What depends on flags, on other files, or on how a program ends. Each name means what it means to the compiler.

mod support;

use support::{Project, assert_contains, run, run_with};

const THIRD: &str = "print *, interval(1)/3 .sb. x";

#[test]
fn a_rename_holds_for_every_use_of_its_module() {
    for uses in ["use m, only: c => b\nuse m", "use m\nuse m, c => b", "use m, c => b\nuse m, d => a"] {
        let program = format!(
            "module m\ninteger :: a, b = 7\nend\nmodule relay\n{uses}\nend\n\
             b = 1\ncall direct\ncall through\ncontains\n\
             subroutine direct\n{uses}\ninterval :: x\nx = b/3\n{THIRD}\nend subroutine\n\
             subroutine through\nuse relay\ninterval :: x\nx = b/3\n{THIRD}\nend subroutine\nend"
        );
        assert_eq!(run(&program), " T\n T\n", "{uses}");
    }
}

#[test]
fn module_private_holds_for_the_module_that_was_built_with_it() {
    let project = Project::new()
        .file("m.f90", "module m\ninteger :: r = 7\nend\nmodule open\npublic\ninteger :: s = 1\nend")
        .file(
            "main.f90",
            format!("use m\nuse open\ninterval :: x\nr = 1\nx = r/3 + s/3\n{THIRD}, x < 0.4\nend"),
        );
    let build = "fortival-gfortran --module-private -c m.f90 && fortival-gfortran main.f90 m.o && ./a.out";
    assert_eq!(project.shell(build).printed(), " T T\n");
}

#[test]
fn the_standard_decides_which_names_are_intrinsic() {
    let own = "real function gamma(a)\ngamma = 97 + a\nend\nreal function derf(a)\nderf = a\nend\n\
               subroutine plain()\nprint *, gamma(3.0) > 99\nend";
    let main =
        "interval :: x\nx = gamma(3.0)\nprint *, x > 99\ncall plain()\nx = derf(5.0)\nprint *, x > 4\nend";
    let project = Project::new().file("own.f90", own).file("main.f90", main);
    let under = |standard| project.fortival(&["run", "main.f90", "own.f90", standard]).printed();
    assert_eq!(under("-std=f95"), " T\n T\n T\n");
    assert_eq!(under("--std=f2003"), " T\n T\n T\n");
    assert_eq!(under("-std=f2008"), " F\n F\n T\n");
}

#[test]
fn the_compilers_own_functions_keep_their_types() {
    let program = "interval :: x, y\nx = or(1, 2)/2\ny = lnblnk('abc ')/2 + time()*0\nprint *, x, y\nend";
    assert_eq!(run(program), " (<1.0,1.0>) (<1.0,1.0>)\n");
}

#[test]
fn an_internal_function_hides_an_interval_of_the_module() {
    let program = "module m\ninterval :: x(3) = 5\ncontains\ninterval function z(i)\nz = i\nend function\n\
        subroutine s\ncall inner\nprint *, x(2) == 4\ncontains\nsubroutine inner\nprint *, x(3) == 6, z(1, 2) == 3\nend subroutine\n\
        function x(n)\nx = 2*n\nend function\nfunction z(i, j)\nz = i + j\nend function\nend subroutine\nend module\nuse m\ncall s\nend";
    assert_eq!(run(program), " T T\n T\n");
}

const BY_MACRO: &str = "module m\n#ifdef BIG\ninteger, parameter :: wp = 8\nreal(8), parameter :: c = 1, d = 0.1d0\n#else\n\
                        integer, parameter :: wp = 4, c = 1\nreal, parameter :: d = 0.1\n#endif\nend\n";

#[test]
fn a_source_is_not_trusted_against_its_compiled_module() {
    let project = Project::new().file("m.F90", BY_MACRO);
    let build = |flags: &str, main: &str| {
        project.write("main.f90", format!("use m\n{main}\nend"));
        project.shell(&format!(
            "${{FORTIVAL_FC:-gfortran}} {flags} -c m.F90 && fortival-gfortran main.f90 m.o && ./a.out"
        ))
    };
    assert_eq!(
        build("-DBIG", &format!("interval(wp) :: x\nx = c/3\n{THIRD}, kind(x) == 8")).printed(),
        " T T\n"
    );
    assert_contains(&build("-DBIG", "interval :: x = d + 1").failure(1), "cannot be computed");
    assert_eq!(build("", "interval :: x = d + 1\nprint *, d + 1 .in. x").printed(), " T\n");
}

#[test]
fn the_compiler_confirms_what_a_summary_says() {
    let project = Project::new().file("m.F90", BY_MACRO);
    for (main, complaint) in [
        ("interval(wp) :: x", "constant_differs"),
        ("interval :: x = d + 1", "constant_differs"),
        ("interval :: x\nx = c/3", "fv_of_integer"),
    ] {
        project.write("main.f90", format!("use m\n{main}\nend"));
        let build = "fortival-gfortran -c m.F90 && ${FORTIVAL_FC:-gfortran} -DBIG -c m.F90 && fortival-gfortran -c main.f90";
        assert_contains(&project.shell(build).failure(1), complaint);
    }
}

#[test]
fn an_array_of_a_hidden_module_keeps_its_bounds() {
    let main = "use m\ninterval, allocatable :: a(:)\na = r\nprint *, lbound(a, 1) == 0\na = s\nprint *, all(a == 7), size(a) == 3\nend";
    let project =
        Project::new().file("far/m.f90", "module m\nreal :: r(0:2) = 1, s = 7\nend").file("main.f90", main);
    let build = "${FORTIVAL_FC:-gfortran} -c far/m.f90 && fortival-gfortran main.f90 m.o && ./a.out";
    assert_eq!(project.shell(build).printed(), " T\n T T\n");
}

#[test]
fn every_flag_for_openmp_turns_its_lines_on() {
    let program = "interval :: x\nx = 1 &\n!$ + 0.5 &\n+ 1\n!$ x = 2*x\nprint *, x\nend";
    for flag in ["-fopenmp", "--openmp", "-fopenmp-simd"] {
        assert_eq!(run_with(program, &[flag]), " (<5.0,5.0>)\n", "{flag}");
    }
    assert_eq!(run(program), " (<2.0,2.0>)\n");
    assert_contains(&support::faults(program), "only OpenMP turns on");
}

#[test]
fn openacc_clauses_take_intervals() {
    let program = "interval :: x = 1\n!$acc parallel if (x > 0) copy(k)\nk = 1\n!$acc end parallel\nprint *, k == 1\nend";
    assert_eq!(run_with(program, &["-fopenacc"]), " T\n");
}

#[test]
fn an_interface_is_compared_with_a_procedure_of_another_file() {
    let main = "interface\nsubroutine fill(x)\nreal(8) :: x(9)\nend subroutine\nend interface\nend";
    let project = Project::new()
        .file("main.f90", main)
        .file("fill.f90", "subroutine fill(x)\ninterval :: x(9)\nx = 1\nend");
    assert_contains(&project.fortival(&["run", "main.f90", "fill.f90"]).failure(1), "REAL in the interface");
}

#[test]
fn an_undecided_branch_stops_a_checked_program() {
    let with = |statement: &str| {
        let program = format!(
            "interval :: x = (<1.25, 2.25>), v(200) = 1\nv(200) = x\n{statement}\nprint '(a)', 'end'\nend"
        );
        Project::new().file("main.f90", program).fortival(&["run", "main.f90", "--check-branches"])
    };
    for undecided in [
        "if (x < 2) k = 1",
        "k = count(2 .ge. v)",
        "where (v == 2) v = 2*v + 1",
        "k = int(x)",
        "k = nint(x)",
        "k = floor(x)",
        "k = ceiling(x)",
        "if (x /= x) k = 1",
    ] {
        let outcome = with(undecided);
        assert!(!outcome.status.success() && outcome.stdout.is_empty(), "{undecided}");
        assert_contains(&outcome.stderr, "main.f90:3");
        assert_contains(&outcome.stderr, "(<1.25,2.25>)");
    }
    assert_eq!(
        with("if (x < 3 .and. x /= 0 .and. (x .plt. 2) .and. .not. (x .clt. 2)) k = int(x/3)").printed(),
        "end\n"
    );
    let constant = Project::new().file("main.f90", "logical, parameter :: b = (<1, 3>) < 2\nend");
    assert_contains(
        &constant.fortival(&["translate", "main.f90", "--check-branches"]).failure(1),
        "differs between the points",
    );
}

#[test]
fn kearfotts_modules_keep_what_a_proof_rests_on() {
    let main = "use interval_arithmetic\ntype(interval) :: x, y\ndouble precision :: r = 0.1d0\n\
        common /erflgs/ isig, ierr\ncall simini\nx = 2*r\ny = ivl(r - r)\nprint *, 0.2d0 .in. x, y == zero\n\
        do i = 1, 2\ny = sqrt(x - one)\nend do\nprint *, ierr == 7\ny = sqrt(x)\nprint *, ierr == 0\ncall own\nend\n\
        subroutine own\nuse ivl_def\ntype(interval) :: x\nx%lower = 1\none = x%lower/4\ncall assigned\nend\n\
        subroutine assigned\nuse interval_arithmetic\nif (.true.) one = 2\nprint *, one > 1.5\nend";
    let project =
        Project::new().file("main.f90", main).file("simini.f90", "subroutine simini\nprint *, 'set up'\nend");
    let outcome = project
        .shell("fortival-gfortran -c simini.f90 && fortival-gfortran -O2 main.f90 simini.o && ./a.out");
    assert_eq!(outcome.printed(), " set up\n T T\n T\n T\n T\n");
    assert_eq!(outcome.stderr.matches("main.f90:10").count(), 1, "{}", outcome.stderr);
}

#[test]
fn an_undeclared_variable_outlives_the_statement_that_first_names_it() {
    let program = "type t\ninterval :: v = 2\ninteger :: tag\nend type\ntype(t), target :: y(4)\n\
        interval, pointer :: p(:)\ncharacter(9) :: line = '3 1 5'\np => y%v\n\
        call count(p, k)\nif (any(same(p, l) > 1)) then\nm = 6\nend if\nread (line, *) n, p(:2)\n\
        print '(5i2)', k, l, m, n, int(p(2))\ncontains\n\
        subroutine count(v, k)\ninterval :: v(:)\nk = size(v)\nend subroutine\n\
        function same(v, l)\ninterval :: v(:), same(4)\nl = 7\nsame = v\nend function\nend";
    assert_eq!(run(program), " 4 7 6 3 5\n");
}

#[test]
fn a_blocks_variable_may_have_the_name_of_an_intrinsic() {
    let program = "interval :: c(200) = 2\nprint *, ubound(c) == 200\n\
        block\ninterval :: ubound(200)\nubound = c*c\ncall show(ubound)\nend block\n\
        contains\nsubroutine show(x)\ninterval :: x(:)\nprint *, x(9)\nend subroutine\nend";
    assert_eq!(run(program), " T\n (<4.0,4.0>)\n");
}

#[test]
fn workshare_takes_an_elemental_function_that_sums() {
    let program = "module m\ncontains\n\
        elemental interval function f(x)\ninterval, intent(in) :: x\nf = sum([x, x])\nend function\n\
        subroutine s(c)\ninterval :: c(9)\n!$omp parallel workshare\nc = f(c)\n!$omp end parallel workshare\nend subroutine\nend module\n\
        use m\ninterval :: c(9) = 2\ncall s(c)\nprint *, c(9)\nend";
    assert_eq!(run_with(program, &["-fopenmp"]), " (<4.0,4.0>)\n");
}

#[test]
fn rewrites_follow_their_option() {
    let project =
        Project::new().file("main.f90", "interval :: a(2), b(300)\na = a*a + 1\nprint *\nb = b*b + 1\nend");
    let calls =
        |when| project.fortival(&["translate", "main.f90", when]).printed().matches("call fv_region").count();
    assert_eq!(["--rewrites=never", "--rewrites=auto", "--rewrites=always"].map(calls), [0, 1, 2]);
}
