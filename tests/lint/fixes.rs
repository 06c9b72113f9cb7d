//! A fix changes what it must, and no other byte.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Project, assert_contains};
use crate::{HALF, check, found};

#[track_caller]
fn fixed(name: &str, text: &[u8]) -> Vec<u8> {
    let project = Project::new().file(name, text);
    check(&project, &["--fix", "--unsafe-fixes"]);
    assert_eq!(project.names("").len(), 1);
    fs::read(project.path(name)).unwrap()
}

#[test]
fn safe_fixes_keep_every_result() {
    let source = "\
interval :: v(5), a, b, c
v = [(<1>), (<1, 2>), (<2, 4>), (<-1, 0>), (<1>) .is. (<2>)]
do i = 1, 5; do j = 1, 5
  a = v(i); b = v(j); c = v(mod(i + j, 5) + 1)
  print *, a == b, a /= b, 1 == a, .not. (a < b), .not. a >= b, .not. (a <= 1) .eqv. .not. (c .gt. b)
  print *, a + b .is. c, -a .is. b*c, a .ch. b - c .is. a, a .ch. &
    b + c
end do; end do
end
";
    for equality in ["--equality=certain", "--equality=set"] {
        let project = Project::new().file("a.f90", source);
        let before = project.fortival(&["run", "a.f90", equality]).printed();
        assert_eq!(found(&project, &["--fix", equality]), [""; 0]);
        assert!(!project.read("a.f90").contains(".not."));
        assert_eq!(project.fortival(&["run", "a.f90", equality]).printed(), before);
    }
}

#[test]
fn unsafe_fixes_need_asking_and_give_what_was_meant() {
    let source = "interval :: x\nn = 2\nx = (<-1, 2>)\nprint *, x*x, x + 1/n/2 + n**(-2)\nend\n";
    let project = Project::new().file("a.f90", source);
    for arguments in [["--fix"], ["--unsafe-fixes"]] {
        assert_contains(&check(&project, &arguments).failure(1), "--fix --unsafe-fixes mends 3");
        assert_eq!(project.read("a.f90"), source);
    }
    assert_eq!(found(&project, &["--fix", "--unsafe-fixes"]), [""; 0]);
    assert_eq!(project.fortival(&["run", "a.f90"]).printed(), " (<0.0,4.0>) (<-0.5,2.5>)\n");
}

#[test]
fn encodings_and_line_ends_stay() {
    let file = |head: &[u8], comment: &[u8], relation: &[u8]| {
        [head, b"interval :: x\r\n", comment, b"\tprint *, '\xe9', x ", relation, b" 1 ! \xfc\r\nend"]
            .concat()
    };
    for head in [&b""[..], b"\xef\xbb\xbf"] {
        assert_eq!(
            fixed("a.f90", &file(head, b" ! fortival: allow(FV102)\r\n", b"==")),
            file(head, b"", b".ceq.")
        );
    }
}

#[test]
fn fixed_form_keeps_its_margin() {
    let deck = |line: &str| format!("      INTERVAL X\n{line:72}SEQ00020\n      END\n").into_bytes();
    assert_eq!(fixed("a.f", &deck("      IF (X == 1) X = X*X*X")), deck("      IF (X .CEQ. 1) X = X**3"));
    let full = deck(&format!("{:>71}", "X = 1/2"));
    assert_eq!(fixed("a.f", &full), full);
    // The string holds the blanks up to the margin.
    let continued = b"      INTERVAL X\n      PRINT *, X == 1, 'A\n     &B'\n      END\n";
    assert_eq!(fixed("a.f", continued), continued);
}

#[test]
fn macros_and_included_files_are_reported_but_not_changed() {
    let main = "#define HALF 1/2\ninterval :: x\nx = HALF\ninclude 'part.f90'\nend\n";
    let project = Project::new().file("a.F90", main).file("b.F90", main).file("part.f90", "x = 1/3\n");
    let expected = ["a.F90:3 integer-division", "part.f90:1 integer-division", "b.F90:3 integer-division"];
    assert_eq!(found(&project, &["--fix", "--unsafe-fixes"]), expected);
    assert_eq!(project.read("a.F90"), main);
}

#[test]
fn permissions_and_links_stay() {
    let project = Project::new().file("real/a.f90", HALF);
    fs::set_permissions(project.path("real/a.f90"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real/a.f90", project.path("link.f90")).unwrap();
    assert_contains(&check(&project, &["--fix", "--unsafe-fixes"]).failure(0), "1 problem fixed");
    assert_contains(&project.read("real/a.f90"), "1.0/2");
    assert!(project.path("link.f90").is_symlink());
    assert_eq!(fs::metadata(project.path("real/a.f90")).unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn a_diff_changes_nothing() {
    let project = Project::new().file("a.f90", HALF);
    let outcome = check(&project, &["--diff", "--fix", "--unsafe-fixes"]);
    outcome.failure(1);
    assert_eq!(
        outcome.stdout,
        "--- a.f90\n+++ a.f90\n@@ -1,3 +1,3 @@\n interval :: x\n-x = 1/2\n+x = 1.0/2\n end\n"
    );
    assert_eq!(project.read("a.f90"), HALF);
}
