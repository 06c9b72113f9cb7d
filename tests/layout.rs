//! The text of a translation: source forms, widths, comments, and the user's own line numbers.

mod support;

use support::{Outcome, Project, WRAPPER, assert_contains};

#[test]
fn a_file_without_intervals_keeps_every_byte() {
    let text = b"\xEF\xBB\xBFprogram p ! caf\xE9\r\n\tinterval = 3; mid = interval\x0c\r\n#if X\r\n print *, 'INTERVAL :: x = (<1,2>)', &\r\n mid +* \r\nend";
    let project = Project::new().file("main.F90", text);
    project.fortival(&["translate", "main.F90", "-o", "out.F90"]).printed();
    assert_eq!(std::fs::read(project.path("out.F90")).unwrap(), text);
}

#[test]
fn files_as_people_save_them_give_one_result() {
    let clean = "program p\n  interval :: x ! a comment\n  x = 0.1 + &\n    (<1, 2>)\n  print *, x\nend\n";
    let expected = support::run(clean);
    let latin1: Vec<u8> =
        clean.replace("comment", "caf?").bytes().map(|byte| if byte == b'?' { 0xe9 } else { byte }).collect();
    let variants = [
        clean.replace('\n', "\r\n").into_bytes(),
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace("  ", "\t").replace("program", "\x0c\nprogram").into_bytes(),
        clean.to_uppercase().trim_end().into(),
        latin1,
    ];
    for variant in variants {
        let name = "d'\u{e9}t\u{e9} \"1\".f90";
        assert_eq!(Project::new().file(name, variant).fortival(&["run", name]).printed(), expected);
    }
}

#[test]
fn declarations_come_from_macros_conditions_and_included_files() {
    let project = Project::new()
        .file("inc/number.h", "#ifdef VERIFIED\n#define NUMBER(k) interval(k)\n#else\n#define NUMBER(k) real(k)\n#endif\n")
        .file("inc/step.inc", "x = x + 0.1\n")
        .file("main.F90", "#include \"number.h\"\nNUMBER(8) :: x\nx = 0\ninclude 'step.inc'\nprint '(l1)', storage_size(x) == 128\nend\n");
    assert_eq!(project.fortival(&["run", "main.F90", "-I", "inc", "-DVERIFIED"]).printed(), "T\n");
    assert_eq!(project.fortival(&["run", "main.F90", "-I", "inc"]).printed(), "F\n");
}

#[test]
fn long_statements_are_wrapped_at_any_place() {
    // The string's start moves through every column, and the sum is far longer than a line once translated.
    let string = "a ''quoted'' & ! string ".repeat(9);
    for (name, width) in [("main.f90", 132), ("main.f", 72)] {
        let mut text = "      interval x\n      character(300) s\n      n = 0\n".to_owned();
        for pad in 0..70 {
            let statement = format!(
                "if (x{} .sb. x{}) s = '{string}'",
                "+0.1".repeat(pad % 7),
                "+0.1".repeat(pad % 7) + &" ".repeat(pad)
            );
            let lines: Vec<_> =
                statement.as_bytes().chunks(66).map(|chunk| str::from_utf8(chunk).unwrap()).collect();
            let joint = if width == 72 { "\n     &" } else { "&\n     &" };
            text += &format!(
                "      x = {pad}\n      s = ' '\n      {}\n      if (len_trim(s) == 197) n = n + 1\n",
                lines.join(joint)
            );
        }
        let project = Project::new().file(name, text + "      print '(i0)', n\n      end\n");
        assert_eq!(project.fortival(&["run", name]).printed(), "70\n");
        let translation = project.fortival(&["translate", name]).printed();
        assert!(translation.lines().all(|line| line.len() <= width), "{translation}");
    }
}

#[test]
fn comments_stay() {
    let text = "interval :: x ! first\nx = 1 + & ! second\n! third\n  (<1, & ! fourth\n 2>) * x; n = 1 ! fifth\nend ! sixth\n";
    let translation = Project::new().file("main.f90", text).fortival(&["translate", "main.f90"]).printed();
    for comment in ["first", "second", "third", "fourth", "fifth", "sixth"] {
        assert_eq!(translation.matches(&format!("! {comment}")).count(), 1, "{translation}");
    }
}

#[test]
fn the_compiler_names_the_users_file_and_line() {
    let long = "x = x".to_owned() + &" + 0.1*x".repeat(15);
    let project = Project::new()
        .file("part.inc", format!("{long}\nx = x + missing_here\n"))
        .file("main.f90", format!("implicit none\ninterval :: x\n{long}\nx = missing_before + x\ninclude 'part.inc'\nx = x + &\n missing_after\nend\n"));
    let messages = project.fortival(&["run", "main.f90"]).failure(1);
    for place in ["main.f90:4:", "part.inc:2:", "main.f90:7:"] {
        assert_contains(&messages, place);
    }
}

#[test]
fn a_short_number_is_a_name_with_the_value_of_its_text() {
    let numbers = ["0", "2", "-2", "0.25", "0.1", "-0.1", "1e-3", "1e9", "1e10", "0.3", "12345.678", "0.5d0"];
    let check = |number: &&str| {
        format!(
            "x = {number}\ntext = '{number}'\nread (text, '(VF12.0)') y\nif (.not. (x .seq. y)) print *, text\n"
        )
    };
    // With this IMPLICIT rule, a name that was not declared would be a variable.
    let text = format!(
        "module m\nimplicit interval (f, x-y)\ncharacter(12) text\ncontains\nsubroutine s()\n{}end subroutine\nend module\n\
         use m\ninterval :: z\nz = 2\n!$ z = z + 7\ncall s()\nprint '(VF4.1)', z\nend\n",
        String::from_iter(numbers.iter().map(check))
    );
    let project = Project::new().file("main.f90", text);
    let translation = project.fortival(&["translate", "main.f90"]).printed();
    for line in ["x = fv_0p25\n", "x = fv_minus_0p1\n", "z = fv_2\n"] {
        assert_contains(&translation, line);
    }
    let printed = project.fortival(&["run", "main.f90", "-Wall", "-Wextra", "-Werror"]).printed();
    assert_eq!(printed, "(< 2.0, 2.0>)\n");
}

#[test]
fn the_debugger_sees_the_lines_of_statements_and_no_others() {
    let lines = [
        "subroutine s(n, x, y)",
        "  integer :: n, i",
        "  interval :: x(n), y(n)",
        "",
        "",
        "  x = x*y + 0.1",
        "",
        "",
        "  if (n > 1) print '(VF9.3)', x, y",
        "",
        "",
        "  do i = 1, n",
        "    y(i) = 2*y(i) + x(i)",
        "  end do",
        "",
        "",
        "end",
    ];
    let project = Project::new().file("s.f90", lines.join("\n"));
    Outcome::of(project.command(WRAPPER, &["-g", "-S", "s.f90"]).env("FORTIVAL_FC", "gfortran"), b"")
        .printed();
    let assembly = project.read("s.s");
    let number = |line: &str| line.trim().strip_prefix(".loc ")?.split(' ').nth(1)?.parse::<usize>().ok();
    let seen = std::collections::BTreeSet::from_iter(assembly.lines().filter_map(number));
    assert!([6, 9, 12, 13].iter().all(|line| seen.contains(line)), "{seen:?}");
    assert!(seen.iter().all(|line| lines.get(line - 1).is_some_and(|text| !text.is_empty())), "{seen:?}");
}
