//! `fortival check`: its rules, its fixes, and the command around them.

mod command;
mod fixes;
mod rules;
mod settings;
#[path = "../support/mod.rs"]
mod support;

use support::{Outcome, Project};

/// A line with a finding that only an unsafe fix mends.
const HALF: &str = "interval :: x\nx = 1/2\nend\n";

fn check(project: &Project, arguments: &[&str]) -> Outcome {
    project.fortival(&[&["check"], arguments].concat())
}

/// `file:line rule` for each problem, once the exit status is seen to agree.
#[track_caller]
fn found(project: &Project, arguments: &[&str]) -> Vec<String> {
    let outcome = check(project, &[&["--output-format=json"], arguments].concat());
    let problems: Vec<serde_json::Value> = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    outcome.failure(i32::from(!problems.is_empty()));
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    problems
        .iter()
        .map(|one| format!("{}:{} {}", text(&one["filename"]), one["location"]["row"], text(&one["name"])))
        .collect()
}
