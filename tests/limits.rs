//! Input at and past each limit, with 2 GB of address space.

mod support;

use fortival::limits;
use support::{Outcome, Project, assert_contains};

const HEAD: &str = "interval :: x\n";

fn capped(project: Project, kilobytes: u32) -> Outcome {
    project.shell(&format!("ulimit -v {kilobytes} && fortival translate main.f90 -o out.f90"))
}

fn translated(project: Project, body: &str) -> Outcome {
    capped(project.file("main.f90", format!("{HEAD}{body}\nend\n")), 2 << 20)
}

/// `body` makes a program of a given size, which is taken at `most` and refused at `too_many`.
#[track_caller]
fn limit(most: usize, too_many: usize, message: &str, body: impl Fn(usize) -> String) {
    translated(Project::new(), &body(most)).printed();
    assert_contains(&translated(Project::new(), &body(too_many)).failure(1), message);
}

#[test]
fn brackets() {
    for (open, close) in [("(", ")"), ("sin(", ")"), ("-(x*", ")"), ("[", "]")] {
        let nested = |n| format!("x = sum([{}x{}])", open.repeat(n), close.repeat(n));
        limit(limits::NESTING - 3, 100 * limits::NESTING, "1000 brackets", nested);
    }
}

#[test]
fn operators() {
    for (head, link) in
        [("x = x", "+x"), ("x = x", "**x"), ("x = 0.1", "*r"), ("!$interval sharpen\nx = x", "-x")]
    {
        let chain = |n| format!("{head}{}", link.repeat(n));
        limit(limits::EXPRESSION_DEPTH - 1, 30 * limits::EXPRESSION_DEPTH, "10000 operators", chain);
    }
}

#[test]
fn constructs_with_a_scope() {
    let nested = |n| format!("{}x = 1\n{}", "block\n".repeat(n), "end block\n".repeat(n));
    limit(limits::NESTING - 1, 20 * limits::NESTING, "nested more than 1000 deep", nested);
}

#[test]
fn a_statement_and_the_digits_in_it() {
    for head in ["x = 0.", "x = 1e", "x = 1e-"] {
        let literal = |n| format!("{head}{}", "7".repeat(n));
        limit(limits::STATEMENT_BYTES - 10, limits::STATEMENT_BYTES, "longer than 1000000", literal);
    }
}

#[test]
fn long_lists_need_no_deep_stack() {
    translated(Project::new(), &format!("x = max(x{})", ",x".repeat(400_000))).printed();
    translated(Project::new(), &format!("print *, x, '{}'", "''(v".repeat(200_000))).printed();
}

#[test]
fn elements_of_an_initializer() {
    let array = |n| format!("interval, parameter :: a({n}) = 0.1\ninterval :: b = a(1)*2");
    limit(limits::CONSTANT_ELEMENTS, 2_000_000_000, "cannot be computed", array);
}

#[test]
fn components_of_an_item() {
    let doubling = |n: usize| {
        let types: String =
            (0..n).map(|i| format!("type t{}\ntype(t{i}) :: a, b\nend type\n", i + 1)).collect();
        format!("type t0\ninterval :: a\nend type\n{types}type(t{n}) :: z\nprint *, z")
    };
    limit(8, 70, "more than 100000 components", doubling);
}

#[test]
fn widths_and_counts_in_a_format() {
    limit(10_000_000, 10_000_001, "10000000", |n| format!("print '(VF{n}.2)', x"));
    limit(i32::MAX as usize, 1 << 31, "2147483647", |n| format!("print '({n}VF9.2)', x"));
}

/// Each file includes the next so many times.
fn including(depth: usize, times: usize) -> Outcome {
    let project = Project::new().file(&format!("{depth}.inc"), "x = 1\n");
    (0..depth)
        .for_each(|i| project.write(&format!("{i}.inc"), format!("include '{}.inc'\n", i + 1).repeat(times)));
    translated(project, "include '0.inc'")
}

#[test]
fn included_files() {
    including(limits::INCLUDE_DEPTH - 2, 1).printed();
    assert_contains(&including(limits::INCLUDE_DEPTH, 1).failure(1), "nested more than 200 deep");
    assert_contains(&including(40, 2).failure(1), "more than 200000 times");
    let cycle = Project::new().file("a.inc", "include 'b.inc'\n").file("b.inc", "include 'a.inc'\n");
    assert_contains(&translated(cycle, "include 'a.inc'").failure(1), "includes itself");
}

#[test]
fn macros() {
    let outcome = |depth: usize, uses: usize| {
        let define = |i: usize| format!("#define M{} {}\n", i + 1, format!("M{i} ").repeat(uses));
        let text =
            format!("#define M0 +1\n{}{HEAD}x = M{depth}\nend\n", (0..depth).map(define).collect::<String>());
        Project::new().file("main.F90", text).shell("ulimit -v 2097152 && fortival translate main.F90")
    };
    outcome(limits::MACRO_DEPTH - 1, 1).printed();
    for (depth, uses) in [(limits::MACRO_DEPTH + 1, 1), (60, 2)] {
        assert_contains(&outcome(depth, uses).failure(1), "too deeply or to too much text");
    }
}

#[test]
fn modules() {
    let chain = |length: usize, last: &str| {
        let project = Project::new().file("main.f90", "use m0\nx = 1\nend\n");
        (0..length)
            .for_each(|i| project.write(&format!("m{i}.f90"), format!("module m{i}\nuse m{}\nend\n", i + 1)));
        capped(project.file("last.f90", format!("module m{length}\n{last}\n{HEAD}end\n")), 2 << 20)
    };
    chain(limits::USE_DEPTH - 2, "").printed();
    assert_contains(&chain(limits::USE_DEPTH + 1, "").failure(1), "more than 1000 deep");
    assert_contains(&chain(3, "use m1").failure(1), "uses itself");
}

#[test]
fn files() {
    let project = Project::new().file("main.f90", "");
    std::fs::File::create(project.path("main.f90")).unwrap().set_len(limits::FILE_BYTES + 1).unwrap();
    assert_contains(&capped(project, 2 << 20).failure(2), "larger than 256");
    assert_contains(&translated(Project::new(), &"\n".repeat(limits::LINES)).failure(1), "8000000 lines");
}

#[test]
fn the_end_of_memory_has_a_message() {
    let arrays: String = (0..200).map(|i| format!("interval, parameter :: a{i}(1000000) = 1\n")).collect();
    assert_contains(
        &capped(Project::new().file("main.f90", arrays + "end\n"), 600_000).failure(2),
        "out of memory",
    );
}

#[test]
fn a_chain_of_modules_shares_the_names_that_it_passes_on() {
    let module = |i| format!("module m{}\nuse m{i}\nreal :: a{i}, b{i}, c{i}, d{i}\nend\n", i + 1);
    let modules = String::from_iter((0..5000).map(module));
    let text = format!("module m0\n{HEAD}end\n{modules}use m5000\nx = a0\nend\n");
    let project = Project::new().file("main.f90", text);
    let limited = "ulimit -v 2097152 && fortival translate main.f90";
    assert_contains(&project.shell(limited).printed(), "x = fv_of_real(a0)");
}

#[test]
fn a_long_format_is_written_once() {
    let format = format!("1 format (VF4.1{})", ", 'x' &\n".repeat(100));
    let project =
        Project::new().file("main.f90", format!("{HEAD}{format}\nx = 1\n{}end\n", "print 1, x\n".repeat(3)));
    assert_eq!(project.fortival(&["translate", "main.f90"]).printed().matches("VF4.1").count(), 1);
    let printed = project.fortival(&["run", "main.f90", "-Wall", "-Wextra", "-Werror"]).printed();
    assert_eq!(printed, format!("(< 1.0, 1.0>){}\n", "x".repeat(100)).repeat(3));
}
