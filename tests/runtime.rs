//! The runtime as compiled programs meet it. Its arithmetic is tested in runtime/tests.

mod support;

use fortival_runtime::backend;
use support::{Outcome, Project, assert_contains, run_with};

/// Builds a program, and returns a way to run it on a back end with some input.
fn built(source: &str, flags: &[&str]) -> impl Fn(&str, &str) -> Outcome + use<> {
    let project = Project::new().file("main.f90", source);
    project.wrapper(&[flags, &["main.f90", "-o", "main"]].concat()).printed();
    move |backend, input| {
        let mut command = project.command(project.path("main"), &[]);
        Outcome::of(command.env("FORTIVAL_BACKEND", backend), input.as_bytes())
    }
}

#[test]
fn reductions_and_products_agree_with_those_of_reals() {
    for flags in
        [&["-fcheck=bounds"][..], &["-O2", "-fdefault-integer-8", "-fdefault-real-8", "-fdefault-double-8"]]
    {
        assert_eq!(run_with(include_str!("runtime/reductions.f90"), flags), "done\n");
    }
}

#[test]
fn results_do_not_depend_on_the_back_end_the_mode_or_fast_math() {
    let programs = ["-O0", "-Ofast"].map(|flag| built(include_str!("runtime/modes.f90"), &[flag]));
    let expected = programs[0]("", "").printed();
    assert_eq!(expected.lines().count(), 9);
    for backend in backend::supported() {
        programs.iter().for_each(|program| assert_eq!(program(backend.name(), "").printed(), expected));
    }
}

/// `make test-aarch64` also compares this program's output with that of another CPU.
#[test]
fn every_back_end_gives_the_same_bits_but_for_a_portable_matmul() {
    let program = built(include_str!("runtime/bits.f90"), &["-O2"]);
    let digests = |backend: &str| {
        let printed = program(backend, "").printed();
        Vec::from_iter(printed.lines().filter(|line| !line.contains("matmul")).map(String::from))
    };
    let expected = digests("");
    assert_eq!(expected.len(), 29);
    backend::supported().skip(1).for_each(|backend| assert_eq!(digests(backend.name()), expected));
}

/// Few ARM CPUs have traps, and qemu has none.
#[cfg(target_arch = "x86_64")]
#[test]
fn traps_fire_only_where_the_language_signals() {
    let source = "
        interval :: x(40), y(40), whole
        integer :: fault
        read *, fault
        whole = (<ieee_negative_inf, ieee_positive_inf>)
        x = [whole, (<0>), (<1>) .is. (<2>), (<1D308>), (<1D-320>), spread((<1,2>), 1, 35)]
        y = x*x(40:1:-1) - whole*x + exp(x)/3
        y(1) = sum(x) + x(1)*x(2) + sin(whole) + norm2(x) + x(4)*x(4) + x(5)**2
        if (fault == 1) y(1) = 1/x(2)
        if (fault == 2) y = sqrt(x)
        print '(l1)', isempty(y(1))
        end";
    let program = built(source, &["-ffpe-trap=invalid,zero,overflow,underflow"]);
    for backend in backend::supported().map(|backend| backend.name()) {
        assert_eq!(program(backend, "0").printed(), "T\n");
        ["1", "2"].iter().for_each(|fault| assert_contains(&program(backend, fault).stderr, "SIGFPE"));
    }
}

#[test]
fn faults_in_a_call_stop_the_program_with_a_message() {
    let source = "
        interval :: x(99,99)
        integer :: fault, n
        read *, fault, n
        x = 1
        if (fault == 1) x(1,1) = dot_product(x(:,1), x(:n,1))
        if (fault == 2) x = matmul(x(:,:n), x)
        if (fault == 3) x(:,1) = x(:n,2) + x(:,3)
        if (fault == 4) x(1,1) = sum(x(:,1), n)
        print *, x(1,1)/3
        end";
    let program = built(source, &[]);
    for (input, message) in [
        ("1 98", "DOT_PRODUCT have 99 and 98 elements"),
        ("2 98", "MATRIX_A has 98 columns and MATRIX_B has 99 rows"),
        ("3 98", "differ in shape"),
        ("4 2", "DIM=2 is not a dimension"),
    ] {
        assert_contains(&program("", input).failure(2), message);
    }
    assert_contains(&program("sse9", "0 0").failure(2), "FORTIVAL_BACKEND is 'sse9'");
}

#[test]
fn a_translation_with_postfix_plans_is_refused() {
    let source = "
        use fortival_arrays
        use fortival_sharpen_plans
        interval :: x(9)
        integer :: which
        read *, which
        x = 2
        if (which == 1) call fv_eval('v1 v1 mul', x, x)
        if (which == 2) x = fv_sharpen('1 1 2; 0,3; mul:0,0 pown:0,2 add:0,0', x)
        end";
    let program = built(source, &[]);
    ["1", "2"].iter().for_each(|which| assert_contains(&program("", which).failure(2), "translate it again"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_program_links_only_what_it_uses() {
    let project =
        Project::new().file("main.f90", "interval :: x\nx = (<1,2>)/3\nprint *, x*x + exp(x)\nend\n");
    project.wrapper(&["-s", "main.f90", "-o", "wrapped"]).printed();
    project.fortival(&["translate", "main.f90", "-o", "plain.f90"]).printed();
    let flags = project.fortival(&["flags", "--compile", "--link"]).printed();
    let compiler = std::env::var("FORTIVAL_FC").unwrap_or_else(|_| "gfortran".into());
    let line: Vec<_> =
        ["-s", "plain.f90", "-o", "by_hand"].into_iter().chain(flags.split_whitespace()).collect();
    Outcome::of(&mut project.command(compiler, &line), b"").printed();
    for name in ["wrapped", "by_hand"] {
        let bytes = project.path(name).metadata().unwrap().len();
        assert!(bytes < 1_000_000, "{name} has {bytes} bytes");
        assert_contains(&Outcome::of(&mut project.command(project.path(name), &[]), b"").printed(), "1.506");
    }
}
