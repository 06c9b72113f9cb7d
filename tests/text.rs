//! Strings and file names stay text in generated Fortran, and a stray encoding is named.

mod support;

use support::{Outcome, Project, assert_contains};

const FORMS: [(&str, &str); 3] = [("f90", "&\n"), ("F90", "&\n"), ("F", "\n     &")];

#[test]
fn a_string_prints_as_it_does_beside_reals() {
    let strings =
        ["/* a */ ".repeat(7), "\\".repeat(56), "__LINE__ ".repeat(6), "\x1b[1m\x0c a\\nb é".into()];
    for (suffix, joint) in FORMS {
        let statements = |(label, string): (u32, &String)| {
            format!(
                "      write (*, {label}) x, x\n    {label} format (4f4.1,{joint}'{string}')\n      \
                 if (all(x + x*x + x*x + x*x + x*x + x*x > 0)) print *, len({joint}'{string}')\n"
            )
        };
        let body: String = (1..).zip(&strings).map(statements).collect();
        for flag in ["-fno-backslash", "-fbackslash"] {
            let [intervals, reals] = ["interval x(1)", "real x(2)"].map(|declaration| {
                let (name, text) = (
                    format!("main.{suffix}"),
                    format!("      {declaration}\n      x = 1\n{body}      end\n"),
                );
                Project::new().file(&name, text).fortival(&["run", &name, flag]).printed()
            });
            assert_eq!(intervals, reals, "{suffix} {flag}");
        }
    }
}

#[test]
fn a_message_of_the_program_names_its_file() {
    let program = "      interval x\n      character*9 s\n      s = 'bad'\n      read (s, *) x\n      end\n";
    for (suffix, _) in FORMS {
        for stem in ["a'b\"c&d!é%s".into(), "__LINE__ ".repeat(20), "\\".repeat(150), "'".repeat(150)] {
            let name = format!("{stem}.{suffix}");
            let message = Project::new().file(&name, program).fortival(&["run", &name]).failure(2);
            assert_contains(&message, &format!("At line 4 of file {name}\n"));
        }
    }
}

#[test]
fn fixed_form_ignores_sequence_numbers() {
    let lines = ["      INTERVAL X", "      X = 0.5 +", "     & (<1, 2>)", "      PRINT *, X", "      END"];
    let text: String =
        lines.iter().zip(1..).map(|(line, number)| format!("{line:72}{number:08}\r\n")).collect();
    assert_eq!(Project::new().file("main.f", text).fortival(&["run", "main.f"]).printed(), " (<1.5,2.5>)\n");
}

#[test]
fn a_character_that_only_looks_like_fortran_is_named() {
    assert_contains(&support::faults("interval :: x\nx =\u{a0}1\nend"), "U+00A0");
    assert_contains(&support::faults("interval :: x\nx = \u{2212}1\nend"), "U+2212");
}

#[test]
fn data_in_utf_16_is_named() {
    let project = Project::new().file("main.f90", "interval :: x\nread *, x\nend");
    let input: Vec<u8> = "\u{feff}[1, 2]\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let outcome = Outcome::of(&mut project.command(support::FORTIVAL, &["run", "main.f90"]), &input);
    assert_contains(&outcome.failure(2), "UTF-16");
}
