//! I/O statements end to end: the programs in tests/io/, and faults.

mod support;

use std::fs;
use std::path::Path;

use support::{FORTIVAL, Outcome, Project, STRICT, assert_contains, faults, run, run_with};

/// Runs tests/io/NAME and compares with the `.out` file beside it.
fn check(name: &str, flags: &[&str]) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/io").join(name);
    let printed = Project::new().fortival(&[&["run", source.to_str().unwrap()], flags].concat()).printed();
    assert_eq!(printed, fs::read_to_string(source.with_extension("out")).unwrap(), "{name} {flags:?}");
}

fn check_under_all_flags(name: &str) {
    check(name, STRICT);
    check(name, &["-O3", "-fdefault-real-8", "-fopenmp"]);
}

#[test]
fn lists() {
    check_under_all_flags("lists.f90");
}

#[test]
fn formats() {
    check_under_all_flags("formats.f90");
}

#[test]
fn files() {
    check_under_all_flags("files.f90");
    check("files.f90", &["-fdefault-integer-8"]);
}

#[test]
fn failures() {
    check_under_all_flags("failures.f90");
}

#[test]
fn namelists() {
    check_under_all_flags("namelists.f90");
}

#[test]
fn types() {
    check_under_all_flags("types.f90");
}

#[test]
fn complex_intervals() {
    check("complex.f90", STRICT);
}

#[test]
fn children() {
    check("children.F90", &[]);
}

/// There the runtime first finds out whether a READ is a child, which must leave no trace.
#[test]
fn a_procedure_reads_as_a_main_program_does() {
    for name in ["lists", "formats", "files", "failures", "namelists"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/io").join(name);
        let source = fs::read_to_string(path.with_extension("f90")).unwrap();
        let source =
            source.replace("\nprogram ", "\nsubroutine ").replace("\nend program", "\nend subroutine");
        let printed = run(&format!("{source}call {name}\nend\n"));
        assert_eq!(printed, fs::read_to_string(path.with_extension("out")).unwrap(), "{name}");
    }
}

#[test]
fn pairs_for_kearfotts_modules() {
    check("pairs.f90", &[]);
}

#[test]
fn utf16_is_named_by_every_kind_of_read() {
    let source = "
        interval :: x
        character(80) :: message
        character(3) :: word
        namelist /box/ x
        do kind = 1, 6
          open (10, file='data', action='read')
          if (kind == 1) read (10, *, iostat=status, iomsg=message) x
          if (kind == 2) read (10, *, iostat=status, iomsg=message) n, x
          if (kind == 3) read (10, '(VF3.1)', iostat=status, iomsg=message) x
          if (kind == 4) read (10, '(2F3.1)', iostat=status, iomsg=message) x
          if (kind == 5) read (10, '(A/////I2,G9.2)', iostat=status, iomsg=message) word, n, x
          if (kind == 6) read (10, box, iostat=status, iomsg=message)
          print '(2L1)', status > 0, index(message, 'UTF-16') > 0
          close (10)
        end do
        end";
    let project = Project::new().file("a.f90", format!("integer :: status{source}"));
    project.wrapper(&["a.f90", "-o", "a"]).printed();
    for mark in ["", "\u{feff}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text = format!("{mark}12 [1,2]\r\n&box x=[1,2] /\r\n");
            project.write("data", text.encode_utf16().flat_map(bytes).collect::<Vec<_>>());
            assert_eq!(project.shell("./a").printed(), "TT\n".repeat(6), "{mark:?}");
        }
    }
}

#[test]
fn fixed_form() {
    check("fixed.f", &["-std=legacy"]);
}

#[test]
fn data_as_people_save_it() {
    let source = "interval :: v(4)\nread *, v(:3)\nread '(VF9.1)', v(4)\nprint '(4VF5.2)', v\nread (*, *, end=9) v\nstop 1\n9 end\n";
    let data = format!("\u{feff}[1,\t2D0]\t3\r\n\r\n0.{}\r\n[4,5]", "3".repeat(5000));
    for source in [source.into(), format!("subroutine s\n{source}call s\nend\n")] {
        let project = Project::new().file("a.f90", source);
        let printed =
            Outcome::of(&mut project.command(FORTIVAL, &["run", "a.f90"]), data.as_bytes()).printed();
        assert_eq!(printed, "(< 1.00, 2.00>)(< 3.00, 3.00>)(< 0.33, 0.34>)(< 4.00, 5.00>)\n");
    }
}

#[test]
fn unhandled_bad_data_stops_the_program_with_its_line_and_text() {
    let source = "interval :: x\ncharacter(9) :: line = '[1,two]'\nprint '(A)', 'before'\nread (line, *, end=9) x\n9 end\n";
    let outcome = Project::new().file("it's.f90", source).fortival(&["run", "it's.f90"]);
    assert_contains(
        &outcome.failure(2),
        "At line 4 of file it's.f90\nFortran runtime error: Bad interval '[1,two]'",
    );
    assert_eq!(outcome.stdout, "before\n");
}

#[test]
fn threads_keep_their_records_whole() {
    let source = "
        interval :: x, y
        character(600) :: line
        logical :: whole = .true.
        open (10, status='scratch')
        !$omp parallel do num_threads(4) private(x, line)
        do i = 1, 2000
          write (line, *) interval(i)
          read (line, *) x
          write (10, '(I4,1X,VF6.0,T500,VF6.0)') i, x, x
        end do
        rewind (10)
        !$omp parallel do num_threads(4) private(x, y, n) reduction(.and.:whole)
        do i = 1, 2000
          read (10, *) n, x, y
          whole = whole .and. x == n .and. y == n
        end do
        print '(L1)', whole
        end";
    assert_eq!(run_with(source, &["-fopenmp"]), "T\n");
}

#[test]
fn subnormals_survive_flush_to_zero_and_any_rounding_mode() {
    let source = "
        use ieee_arithmetic
        interval :: x
        interval(4) :: y
        character(80) :: lines(4)
        namelist /g/ x, y
        call ieee_set_rounding_mode(ieee_down)
        lines = '&g x=1e-320 y=1e-44 /'
        read (lines, g)
        print '(2VE11.3E3)', x, y
        write (lines, g)
        x = 0; y = 0
        read (lines, g)
        print '(2L1)', (<1e-320>) .sb. x, (<1e-44>)_4 .sb. y
        lines(1) = '1e-320 1e-44'
        read (lines(1), *) x, y
        print '(2VE11.3E3)', x, y
        end";
    let both = "(< 0.999E-320, 0.101E-319>)(< 0.980E-044, 0.113E-043>)\n";
    assert_eq!(run_with(source, &["-Ofast"]), format!("{both}TT\n{both}"));
}

#[test]
fn a_file_of_reals_may_use_vf() {
    assert_eq!(run("print '(VF5.2)', 0.1d0\nend\n"), "(< 0.10, 0.11>)\n");
    assert_eq!(run("print 1, 0.1d0\n1 format (VF5.2)\nend\n"), "(< 0.10, 0.11>)\n");
}

#[test]
fn a_malformed_format_has_the_caret_inside_it() {
    for (statement, place, message) in [
        ("print '(''a'',VF6,A)', x", "main.f90:2:15", "VF needs a width and a number of digits"),
        ("print 1, x\n1 format (I2, &\n  VQ6.2)", "main.f90:4:3", "not an edit descriptor"),
        ("read '(VF0.2)', x", "main.f90:2:8", "needs a positive width"),
        ("print '(I3)', x", "main.f90:2:9", "cannot edit an INTERVAL"),
        ("print 1, x", "main.f90:2:7", "no FORMAT statement"),
    ] {
        let said = faults(&format!("interval :: x\n{statement}\nend\n"));
        assert_contains(&said, place);
        assert_contains(&said, message);
    }
}

#[test]
fn what_the_runtime_cannot_transfer_is_refused_with_a_way_out() {
    let with_pointer =
        "type t\ninteger, pointer :: p\nend type\ntype(t) :: s\ninterval :: x\nprint *, x, s\nend\n";
    let in_pure = "pure subroutine s(line, x)\ncharacter(*), intent(out) :: line\ninterval, intent(in) :: x\n\
                   namelist /g/ x\nwrite (line, g)\nend\n";
    assert_contains(&faults(with_pointer), "name its components one by one");
    assert_contains(&faults(in_pure), "a PURE procedure");
    assert_contains(&faults("interval :: x\nwrite (9, *, asynchronous='yes', id=n) x\nend\n"), "except ID=");
}

#[test]
fn statements_without_intervals_keep_their_text() {
    let statements = ["print 1, r", "1 format (F6.2)", "print fixed, r", "write (9) x"];
    let source = format!(
        "interval :: x\ncharacter(*), parameter :: fixed = '(F6.2)'\nprint 1, x\n{}\nend\n",
        statements.join("\n")
    );
    let translated = Project::new().file("a.f90", source).fortival(&["translate", "a.f90"]).printed();
    for statement in statements {
        assert!(translated.lines().any(|line| line == statement), "{statement} is not in:\n{translated}");
    }
}

#[test]
fn a_format_stays_for_an_assign_in_a_logical_if() {
    let program = "interval :: x = (<1>)\nif (x > 0) assign 10 to label\nprint 10, x\nprint label, 2.0, 3.0\n\
                   10 format (2F4.1)\nend";
    assert_eq!(support::run_with(program, &["-std=legacy"]), " 1.0 1.0\n 2.0 3.0\n");
}
