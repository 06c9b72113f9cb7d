//! Finding files, choosing rules, and writing reports.

use serde_json::Value;

use crate::support::{FORTIVAL, Outcome, Project, assert_contains};
use crate::{HALF, check, found};

#[test]
fn folders_are_searched_as_git_would() {
    let mut project = Project::new().file(".gitignore", "build/\n").file("notes.txt", HALF);
    for name in ["src/a.f90", "src/old/b.F90", "build/c.f90", ".hidden/d.f90"] {
        project = project.file(name, HALF);
    }
    project.fortival(&["translate", "src/a.f90", "-o", "src/translated.f90"]).printed();
    assert_eq!(found(&project, &[]), ["src/a.f90:2 integer-division", "src/old/b.F90:2 integer-division"]);
    assert_eq!(found(&project, &["src", "src/a.f90", "--exclude", "old"]), ["src/a.f90:2 integer-division"]);
    assert_eq!(found(&project, &["build/c.f90"]), ["build/c.f90:2 integer-division"]);
}

#[test]
fn modules_are_resolved_across_folders_without_a_compiler() {
    let project = Project::new()
        .file("lib/m.f90", "module m\ninterval :: x\nreal, parameter :: pi = 3.14\nend\n")
        .file("app/main.f90", "use m\nx = pi\nr = x\nend\n");
    assert_eq!(found(&project, &[]), ["app/main.f90:3 translation-error", "app/main.f90:2 inexact-constant"]);
    let outcome = Outcome::of(project.command(FORTIVAL, &["check"]).env("PATH", ""), b"");
    assert_contains(&outcome.failure(1), "2 problems found");
    assert_eq!(project.names("").len(), 2);
}

#[test]
fn calls_are_checked_against_external_procedures() {
    let project = Project::new()
        .file("lib/s.f90", "subroutine s(x)\ninterval :: x\nend\n")
        .file("right.f90", "call s((<1>))\nend\n")
        .file("wrong.f90", "call s(1d0)\nend\n");
    assert_eq!(found(&project, &[]), ["wrong.f90:1 translation-error"]);
    project.write("lib/rival.f90", "subroutine s(x)\nend\n");
    assert_eq!(found(&project, &[]), ["right.f90:1 unseen-procedure"]);
}

#[test]
fn rules_are_chosen_by_name_code_or_all() {
    let project = Project::new().file("a.f90", "interval :: x\nx = 1/2\nx = x*x\nend\n");
    let (half, square, twice) =
        ("a.f90:2 integer-division", "a.f90:3 self-multiplication", "a.f90:3 repeated-variable");
    let cases: [(&[&str], &[&str]); 7] = [
        (&[], &[half, square]),
        (&["--select", "ALL"], &[half, square, twice]),
        (&["--select", "fv3", "--ignore", "self-multiplication"], &[twice]),
        (&["--select", "FV102,repeated-variable"], &[half, twice]),
        (&["--ignore", "ALL", "--extend-select", "FV301"], &[square]),
        (&["--ignore", "FV1", "--ignore", "FV301"], &[]),
        (&["--select", "ALL", "--sharpen"], &[half]),
    ];
    for (arguments, expected) in cases {
        assert_eq!(found(&project, arguments), expected, "{arguments:?}");
    }
}

#[test]
fn faults_cannot_be_silenced() {
    let project = Project::new()
        .file("a.f90", "r = (<1>) ! fortival: allow(ALL)\nend\n")
        .file("b.f90", b"\xff\xfee\0n\0d\0");
    assert_eq!(
        found(&project, &["--ignore", "ALL"]),
        ["a.f90:1 translation-error", "b.f90:1 translation-error"]
    );
}

#[test]
fn wrong_usage_has_status_two() {
    let project = Project::new().file("a.f90", HALF);
    assert_contains(
        &check(&project, &["--select", "integer-divsion"]).failure(2),
        "did you mean 'integer-division'",
    );
    assert_contains(&check(&project, &["absent.f90"]).failure(2), "cannot read 'absent.f90'");
    assert_contains(&check(&project, &["-", "--fix"]).failure(2), "standard input");
    assert_contains(&project.fortival(&["explain", "nonsense"]).failure(2), "there is no rule 'nonsense'");
}

#[test]
fn each_format_names_the_rule_and_escapes_the_rest() {
    let name = "a \"é\", 5%:.f90";
    let project = Project::new().file(
        name,
        "type t\ninteger :: n\nend type\ntype(t) :: a\ninterval :: x\nprint *, 'é'; x = a%n/2\nend\n",
    );
    let output = |format: &str| {
        let outcome = check(&project, &["--output-format", format]);
        outcome.failure(1);
        outcome.stdout
    };
    let message = "'a%n/2' is INTEGER arithmetic, which drops the remainder";
    assert!(output("full").starts_with(&format!("warning[integer-division]: {message}\n")));
    assert_eq!(output("concise"), format!("{name}:6:19: FV102 integer-division: {message}\n"));
    let annotation = "::warning title=integer-division (FV102),file=a \"é\"%2C 5%25%3A.f90,line=6,endLine=6,col=19,endColumn=24::'a%25n/2' is";
    assert!(output("github").starts_with(annotation) && output("github").lines().count() == 1);

    let json: Value = serde_json::from_str(&output("json")).unwrap();
    assert_eq!(json[0]["filename"], name);
    assert_eq!(json[0]["fix"]["lines"][0]["text"], "print *, 'é'; x = 1.0*a%n/2");

    let sarif: Value = serde_json::from_str(&output("sarif")).unwrap();
    let (run, result) = (&sarif["runs"][0], &sarif["runs"][0]["results"][0]);
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["name"],
        "integer-division"
    );
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%20%22%C3%A9%22%2C%205%25%3A.f90"
    );
}

#[test]
fn standard_input_is_checked() {
    let outcome = Outcome::of(
        &mut Project::new().command(FORTIVAL, &["check", "-", "--output-format=concise"]),
        HALF.as_bytes(),
    );
    assert_contains(&outcome.stdout, ":2:5: FV102");
}
