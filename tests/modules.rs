//! Intervals across files, and modules that cannot be seen.

mod support;

use support::{Project, assert_contains};

const KINDS: &str =
    "module kinds\nuse iso_fortran_env, only: wp => real32\nreal(wp), parameter :: third = 1.0_wp/3\nend";
const STORE: &str = "module store
use kinds
private
public :: wp, held, scaled, third
interval(wp) :: held = 0.1
contains
elemental interval function scaled(x)
  interval(wp), intent(in) :: x
  scaled = 10*x
end function
end";
const RELAY: &str = "module relay\nuse store, only: kept => held, scaled, third\nend";
/// It has no interval syntax of its own.
const MAIN: &str = "use relay\nkept = kept + 0.1\nprint '(l1, i2)', scaled(kept) > 1.99, kind(kept)\nprint *, scaled(kept)/scaled(kept)*0\nend";
const PRINTED: &str = "T 4\n (<0.0,0.0>)\n";

fn project() -> Project {
    Project::new()
        .file("base/kinds.f90", KINDS)
        .file("lib/store.f90", STORE)
        .file("lib/relay.f90", RELAY)
        .file("main.f90", MAIN)
}

#[test]
fn sources_named_together_see_each_other() {
    let files = ["run", "main.f90", "lib/relay.f90", "lib/store.f90", "base/kinds.f90"];
    assert_eq!(project().fortival(&files).printed(), PRINTED);
}

#[test]
fn summaries_serve_when_the_sources_are_gone() {
    let script = "(cd base && fortival-gfortran -c kinds.f90 && rm kinds.f90) &&
        (cd lib && fortival-gfortran -I../base -c store.f90 relay.f90 && rm *.f90) &&
        fortival-gfortran -Ilib main.f90 lib/*.o && ./a.out";
    assert_eq!(project().shell(script).printed(), PRINTED);
}

#[test]
fn sources_are_found_in_the_include_folders() {
    let translation = project().fortival(&["translate", "main.f90", "-I", "lib", "-I", "base"]).printed();
    assert_contains(&translation, "kept = fv_add(kept, fv_interval4(");
}

#[test]
fn an_edited_source_beats_its_old_summary() {
    let project =
        Project::new().file("m.f90", "module m\nreal :: x\nend").file("main.f90", "use m\nx = 0.1\nend");
    project.fortival(&["translate", "m.f90"]).printed();
    project.write("m.f90", "module m\ninterval :: x\nend");
    assert_contains(&project.fortival(&["translate", "main.f90"]).printed(), "fv_interval8(");
}

#[test]
fn a_compiled_module_with_intervals_is_never_taken_for_a_plain_one() {
    let project = Project::new()
        .file("m.f90", "module m\ninterval :: x = 0.1\nend")
        .file("main.f90", "use m\nprint *, x\nend");
    let outcome =
        project.shell("fortival translate m.f90 -o t.f90 && ${FORTIVAL_FC:-gfortran} -c t.f90 $(fortival flags --compile) && \
         rm m.f90 m.fvmod && fortival translate main.f90");
    assert_contains(&outcome.failure(1), "its summary 'm.fvmod' is missing");
}

#[test]
fn two_definitions_and_cycles_are_refused() {
    let rivals = Project::new()
        .file("a.f90", "module m\ninterval :: x\nend")
        .file("b.f90", "module m\nreal :: x\nend");
    rivals.write("main.f90", "use m\nx = 1\nend");
    assert_contains(&rivals.fortival(&["translate", "main.f90"]).failure(1), "define the module 'm'");
    let cycle = Project::new()
        .file("a.f90", "module a\nuse b\ninterval :: x\nend")
        .file("b.f90", "module b\nuse a\nend");
    assert_contains(&cycle.fortival(&["translate", "a.f90"]).failure(1), "uses itself");
}

#[test]
fn a_submodule_in_its_own_file_has_its_ancestors_names() {
    let project = Project::new()
        .file("m.f90", "module m\ninterval, private :: c = 0.1\ninterface\ninterval module function f()\nend function\nend interface\nend")
        .file("s.f90", "submodule (m) s\ncontains\nsubroutine unused()\nc = c + c\nend subroutine\nend")
        .file("t.f90", "submodule (m:s) t\ncontains\nmodule procedure f\nf = c - c + 0\nend procedure\nend")
        .file("main.f90", "use m\nprint '(l1)', (0 .in. f()) .and. wid(f()) > 0\nend");
    assert_eq!(project.fortival(&["run", "t.f90", "main.f90", "s.f90", "m.f90"]).printed(), "T\n");
}

#[test]
fn arguments_are_checked_against_the_other_files_of_a_program() {
    let project = Project::new()
        .file("real.f90", "subroutine takes_real(r)\nend\nsubroutine other()\ncall takes_interval(1.0)\nend")
        .file("main.f90", "call takes_real((<1>))\nend\nsubroutine takes_interval(x)\ninterval :: x\nend");
    let messages = project.fortival(&["run", "main.f90", "real.f90"]).failure(1);
    assert_contains(&messages, "the dummy 'r' of 'takes_real' is REAL");
    assert_contains(&messages, "the dummy 'x' of 'takes_interval' is INTERVAL(8)");
}

/// Builds `main` against a module that only the compiler can see.
fn with_hidden(module: &str, main: &str) -> support::Outcome {
    let project = Project::new().file("hidden.f90", module).file("main.f90", main);
    project.shell("${FORTIVAL_FC:-gfortran} -c hidden.f90 && rm hidden.f90 && fortival-gfortran main.f90 hidden.o && ./a.out")
}

#[test]
fn hidden_names_have_the_compilers_types() {
    // Each has the opposite type to the one that its initial letter implies.
    let module = "module hidden\ninteger :: a = 7, b(2) = [1, 2]\nreal :: n = 7\nreal(8) :: m = 0.1d0\nend";
    let main = "use hidden
interval :: x, v(2)
x = a/2;             print '(l1)', x == 3
x = n/2;             print '(l1)', x == 3.5
x = max(a, 2)/2*1.0; print '(l1)', x == 3
x = 2**(-a);         print '(l1)', x == 0
x = m*m;             print '(l1)', x .seq. interval(m)**2
x = sqrt(n);         print '(l1)', x .seq. sqrt((<7>))
v = b/2;             print '(l1)', all(v == [0, 1])
x = (<-2>)**a;       print '(l1)', x == -128
print '(l1)', a > 0 .and. m .in. (<0.1>) .and. x .sb. x + b(1) .ch. x
end";
    assert_eq!(with_hidden(module, main).printed(), "T\n".repeat(9));
}

#[test]
fn a_hidden_function_with_an_intrinsics_name_stops_the_build() {
    let module = "module hidden\ncontains\nreal function erf(x)\nerf = 5\nend function\nend";
    let outcome = with_hidden(module, "use hidden\ninterval :: x\nx = erf(1.0)\nprint *, x\nend");
    assert!(!outcome.status.success(), "{}", outcome.stdout);
}

#[test]
fn a_users_module_with_kearfotts_name_is_left_alone() {
    let text = "module interval_arithmetic\ntype interval\nreal :: lower, upper\nend type\nend\n\
                use interval_arithmetic\ntype(interval) :: x\nx = interval(2, 1)\nend\n";
    assert_eq!(Project::new().file("main.f90", text).fortival(&["translate", "main.f90"]).printed(), text);
}

#[test]
fn a_kind_in_a_functions_prefix_may_come_from_its_use_and_import_statements() {
    let source = "\
module kinds
  integer, parameter :: sp = 4
  interface
    interval(sp) function third(x)
      import :: sp
      interval(sp) :: x
    end function
  end interface
end module
interval(sp) function third(x)
  use iso_fortran_env
  use kinds, only: sp
  interval(sp) :: x
  third = x/3
end function
real(sp) function half()
  use kinds, only: sp
  interval(sp), parameter :: one = 1
  half = mid(one)/2
end function
use kinds
print '(I0, VF6.3, F4.1)', kind(third((<1>)_sp)), third((<1>)_sp), half()
end
";
    assert_eq!(support::run(source), "4(< 0.333, 0.334>) 0.5\n");
}

/// `x = f(...)/2` divides as INTEGER or as REAL by the result's type, and the compiler refuses a wrong guess.
#[test]
fn a_large_generic_resolves_as_the_compiler_does() {
    let mut dummies = Vec::from_iter((0..8).map(|i| (format!("type(t{i})"), "", format!("t{i}(0)"))));
    dummies.push(("class(base)".into(), "", "child(0)".into()));
    for (ty, value) in [
        ("integer", "1"),
        ("integer(8)", "1_8"),
        ("real", "r"),
        ("logical", ".true."),
        ("character(*)", "'a'"),
    ] {
        dummies.extend([(ty.into(), "", value.into()), (ty.into(), "(:)", format!("[{value}]"))]);
    }
    let (mut types, mut names, mut bodies, mut calls) =
        (String::new(), String::new(), String::new(), String::new());
    for (i, (ty, shape, actual)) in dummies.iter().enumerate() {
        let (result, half) = if i % 2 == 0 { ("integer", "0") } else { ("real", "0.5") };
        types += &format!("type t{i}\ninteger n\nend type\n");
        names += &format!("module procedure f{i}\n");
        bodies += &format!(
            "{result} function f{i}(a, b)\n{ty} :: a{shape}\ninterval, intent(in), optional :: b\nf{i} = 1\nend function\n"
        );
        for arguments in [actual.clone(), format!("{actual}, 0.1"), format!("b=x, a={actual}")] {
            calls += &format!("x = f({arguments})/2\nif (.not. ({half} .in. x)) print *, {i}\n");
        }
    }
    let text = format!(
        "module m\n{types}type base\ninteger n\nend type\ntype, extends(base) :: child\nend type\n\
         interface f\n{names}module procedure each\nend interface\ncontains\n{bodies}\
         elemental integer function each(z)\ncomplex, intent(in) :: z\neach = 1\nend function\nend module\n\
         use m\ninterval :: x, v(2)\nx = 0\nr = 0\n{calls}v = f([(1, 1), (2, 2)])/2\nprint *, v .seq. x*0\nend\n"
    );
    assert_eq!(support::run(&text), " T T\n");
}

#[test]
fn many_uses_keep_their_renames_and_private_names() {
    let module = |i| format!("module m{i}\ninteger :: a{i} = 1, b{i} = 1, c{i} = 1\nend\n");
    let halves = |names: &[&str]| {
        String::from_iter(names.iter().map(|name| format!("x = {name}/2\nprint *, x > 0\n")))
    };
    let uses = String::from_iter((0..12).map(|i| format!("use m{i}\nuse m{i}, only: d{i} => b{i}\n")));
    let text = format!(
        "{}module open\n{uses}private :: c3\nend\nmodule closed\nuse open\nprivate\npublic :: a5, d5\nend\n\
         call one\ncall other\ncontains\n\
         subroutine one\nuse open\ninterval :: x\nb3 = 1\nc3 = 1\n{}end subroutine\n\
         subroutine other\nuse closed\ninterval :: x\na6 = 1\n{}end subroutine\nend\n",
        String::from_iter((0..12).map(module)),
        halves(&["a3", "d3", "c4", "b3", "c3"]),
        halves(&["a5", "d5", "a6"]),
    );
    // A name that no USE gives is an implicit REAL.
    let is_real = Vec::from_iter(support::run(&text).split_whitespace().map(|word| word == "T"));
    assert_eq!(is_real, [false, false, false, true, true, false, false, true]);
}
