//! In `rules/NAME.f90` the rule fires on the lines marked so, and in `rules/NAME.silent.f90` nowhere.

use std::fs;
use std::path::Path;

use fortival::lint::rules::{ALL, Rule};

use crate::support::{Project, assert_contains};
use crate::{check, found};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn fixture(rule: &Rule, suffix: &str) -> (Project, String) {
    let text = fs::read_to_string(root().join(format!("tests/lint/rules/{}{suffix}", rule.name))).unwrap();
    (Project::new().file("a.f90", &text), text)
}

#[test]
fn each_rule_fires_where_it_should() {
    for rule in ALL {
        let (project, text) = fixture(rule, ".f90");
        let marked = (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("! fires"));
        let expected: Vec<_> = marked.map(|(number, _)| format!("a.f90:{number} {}", rule.name)).collect();
        assert_eq!(found(&project, &["--select", rule.name]), expected);
        let messages = check(&project, &["--select", rule.code]).stdout;
        let mends = check(&project, &["--select", rule.code, "--diff", "--unsafe-fixes"]).stdout;
        insta::with_settings!({ snapshot_path => "rules", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(rule.name, messages + &mends);
        });
    }
}

#[test]
fn each_rule_is_silent_where_it_should_be() {
    for rule in ALL {
        assert_eq!(found(&fixture(rule, ".silent.f90").0, &["--select", rule.name]), [""; 0]);
    }
}

/// In `programs/`, a comment names the one rule that fires on its line.
#[test]
fn careless_code_is_told_from_careful_code() {
    for entry in fs::read_dir(root().join("tests/lint/programs")).unwrap() {
        let (path, name) =
            entry.map(|entry| (entry.path(), entry.file_name().into_string().unwrap())).unwrap();
        let text = fs::read_to_string(path).unwrap();
        let mark =
            |(number, line): (u32, &str)| Some(format!("{name}:{number} {}", line.split_once("  ! ")?.1));
        let expected: Vec<_> = (1..).zip(text.lines()).filter_map(mark).collect();
        assert_eq!(found(&Project::new().file(&name, &text), &[]), expected);
    }
}

#[test]
fn each_page_shows_a_finding_and_its_mend() {
    for rule in ALL {
        let page = rule.page();
        let blocks: Vec<_> = page.split("```").filter_map(|block| block.strip_prefix("fortran\n")).collect();
        let [wrong, right] = blocks[..] else { panic!("{} needs two examples", rule.name) };
        let lint = |code: &str| {
            found(&Project::new().file("a.f90", format!("{code}end\n")), &["--extend-select", rule.name])
        };
        assert_contains(&lint(wrong).concat(), rule.name);
        assert_eq!(lint(right), [""; 0]);
    }
}

#[test]
fn the_manual_has_each_page() {
    let index = fs::read_to_string(root().join("docs/linter.md")).unwrap();
    for rule in ALL {
        let page = Project::new().fortival(&["explain", rule.name]).printed();
        let path = root().join(format!("docs/rules/{}.md", rule.name));
        if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            fs::write(&path, &page).unwrap();
        }
        assert_eq!(fs::read_to_string(path).unwrap(), page, "INSTA_UPDATE=always rewrites the pages");
        assert_contains(
            &index,
            &format!("| {} | [{1}](rules/{1}.md) | {2}", rule.code, rule.name, rule.summary()),
        );
    }
    assert_eq!(fs::read_dir(root().join("docs/rules")).unwrap().count(), ALL.len());
}

#[test]
fn the_examples_are_clean() {
    let outcome = check(&Project::new(), &[root().join("examples").to_str().unwrap()]);
    assert_eq!(outcome.printed(), "");
    assert!(!outcome.stderr.starts_with("0 files"));
}
