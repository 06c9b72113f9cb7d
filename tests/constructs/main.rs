//! Generates programs out of Fortran's constructs, and runs each as INTERVAL under fortival and as its REAL
//! twin under plain gfortran. Their numbers are small, so both are exact, and every variable must agree.
//!
//! `FORTIVAL_TEST_SEED` picks other programs, `FORTIVAL_TEST_SCALE` multiplies their number, and
//! `FORTIVAL_TEST_FLAGS` adds flags for the INTERVAL form. `FORTIVAL_TEST_WRAPPER` names another
//! `fortival-gfortran` to try, with its own choice of rewrites.

mod association;
mod build;
mod compiler;
mod designator;
mod expression;
mod loops;
mod procedure;
mod program;
mod scope;
mod statement;
#[path = "../support/mod.rs"]
mod support;
mod writer;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{env, fs, iter, thread};

use build::{Build, Run};
use compiler::compiler;
use program::Program;

const PROGRAMS: u64 = 2;
const STATEMENTS: usize = 500;
/// Only so many faults are traced to their statement, since each takes two more builds.
const TRACED: usize = 50;
const DIFFER: &str = "the weighted sums of the bounds differ";

#[derive(Default)]
struct Tally {
    statements: usize,
    /// Those in steps whose twin rounded.
    inexact: usize,
    features: BTreeSet<&'static str>,
    faulty_programs: BTreeSet<u64>,
    faults: Vec<String>,
}

fn variable(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect(name))
}

fn builds(is_complex: bool) -> Vec<Build> {
    let flags = format!("-fopenmp -w {}", env::var("FORTIVAL_TEST_FLAGS").unwrap_or_default());
    let own = |mode| format!("fortival-gfortran --fortival-rewrites={mode}");
    let commands = env::var("FORTIVAL_TEST_WRAPPER")
        .map_or(["auto", "always", "never"].map(own).into(), |other| vec![other]);
    commands
        .into_iter()
        .map(|command| {
            Build::new(format!("FORTIVAL_FC='{}' {command} {flags}", compiler()), false, is_complex)
        })
        .collect()
}

/// Leaves a program of that one step in the target folder.
fn keep(program: &Program, step: usize) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("constructs-{}-{step}", program.seed));
    fs::create_dir_all(&folder).unwrap();
    for (name, is_twin) in [("main.f90", false), ("twin.f90", true)] {
        fs::write(
            folder.join(name),
            build::frame(is_twin, program.is_complex) + &program.source(&[step], is_twin).0,
        )
        .unwrap();
    }
    folder
}

fn difference(expected: &[String], run: &Run) -> Option<String> {
    match run {
        Run::Finished(found, _) if found == expected => None,
        Run::Finished(found, _) => {
            let (expected, found) = expected.iter().zip(found).find(|(expected, found)| expected != found)?;
            Some(format!("{DIFFER}\n  REAL      {expected}\n  INTERVAL  {found}"))
        }
        Run::Refused(message) => Some(format!("it is refused\n{message}")),
        Run::Crashed(message) => Some(format!("it crashes with {message}")),
    }
}

/// The probe after the first statement of the step that disagrees, if running it again shows one.
fn trace(program: &Program, step: usize, twin: &Build, build: &Build) -> Option<usize> {
    let traced = Program { is_traced: true, ..program.clone() };
    let [Run::Finished(expected, _), Run::Finished(found, _)] =
        [twin, build].map(|one| one.run(&traced, vec![step]).remove(&step).unwrap())
    else {
        return None;
    };
    let first = expected.iter().zip(&found).position(|(expected, found)| expected != found)?;
    expected[first..].iter().find_map(|line| line.strip_prefix("probe ")?.parse().ok())
}

fn try_program(program: &Program, twin: &Build, builds: &[Build], tally: &Mutex<Tally>) {
    let tally = || tally.lock().unwrap();
    let fault = |step: usize, build: &Build, message: String| {
        let place = (message.starts_with(DIFFER) && tally().faults.len() < TRACED)
            .then(|| trace(program, step, twin, build));
        let (kept, text) = (keep(program, step), program.steps[step].marked(place.flatten().unwrap_or(0)));
        tally().faulty_programs.insert(program.seed);
        tally().faults.push(format!("{}: under `{}` {message}\n{text}", kept.display(), build.command));
    };
    let mut expected = Vec::new();
    for (step, run) in twin.run(program, (0..program.steps.len()).collect()) {
        match run {
            Run::Finished(lines, true) => expected.push((step, lines)),
            Run::Finished(..) => tally().inexact += program.steps[step].statements,
            other => fault(step, twin, difference(&[], &other).unwrap()),
        }
    }
    let chosen = Vec::from_iter(expected.iter().map(|(step, _)| *step));
    let runs = Vec::from_iter(builds.iter().map(|build| (build, build.run(program, chosen.clone()))));
    for (step, lines) in expected {
        tally().statements += program.steps[step].statements;
        tally().features.extend(&program.steps[step].features);
        if let Some((build, message)) =
            runs.iter().find_map(|(build, runs)| Some((build, difference(&lines, &runs[&step])?)))
        {
            fault(step, build, message);
        }
    }
}

#[test]
fn interval_programs_agree_with_their_real_twins() {
    agree(false, STATEMENTS);
}

#[test]
fn complex_interval_programs_agree_with_their_complex_twins() {
    agree(true, STATEMENTS / 2);
}

fn agree(is_complex: bool, length: usize) {
    let (first, programs) =
        (variable("FORTIVAL_TEST_SEED", 0), PROGRAMS * variable("FORTIVAL_TEST_SCALE", 1));
    let (next, tally) = (AtomicU64::new(first), Mutex::new(Tally::default()));
    let work = || {
        let twin =
            Build::new(format!("{} -fopenmp -w -std=f2018 -fcheck=bounds,do", compiler()), true, is_complex);
        let builds = builds(is_complex);
        for seed in
            iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|seed| *seed < first + programs)
        {
            try_program(&Program::new(seed, length, is_complex), &twin, &builds, &tally);
        }
    };
    let workers = thread::available_parallelism().map_or(1, usize::from).min((programs / PROGRAMS) as usize);
    thread::scope(|scope| (0..workers).for_each(|_| drop(scope.spawn(work))));
    let Tally { statements, inexact, features, faulty_programs, faults } = tally.into_inner().unwrap();
    println!(
        "{statements} statements with {} kinds of construct were compared, and {inexact} more were inexact; {} of {programs} programs have faults",
        features.len(),
        faulty_programs.len()
    );
    assert!(faults.is_empty(), "{} steps disagree\n\n{}", faults.len(), faults.join("\n"));
    assert!(statements > 2 * inexact && features.len() > 25, "too little was checked: {features:?}");
}
