//! Generates whole programs, builds them under each set of flags, runs them on each back end and in
//! each rounding mode, and checks every result against a multiple-precision evaluation.
//!
//! `FORTIVAL_TEST_SEED` picks other programs, `FORTIVAL_TEST_SCALE` multiplies their number, and
//! `FORTIVAL_TEST_FLAGS` adds to each set of flags.

mod case;
mod complex;
mod data;
mod expression;
mod judge;
mod mpfr;
mod operations;
mod oracle;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;

use case::Case;
use data::Data;
use fastrand::Rng;
use judge::{Judge, Output, Tally};
use support::{Outcome, Project};

const CASES: usize = 50;
const ROWS: usize = 240;

const WRAPPER: &str = "fortival-gfortran $FLAGS main.f90 -o main";
const EXPLICIT: &str = "fortival translate main.f90 -o out.f90 && ${FORTIVAL_FC:-gfortran} $FLAGS $(fortival flags --compile) -c out.f90";

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// Breaks long lines, at any character.
fn laid_out(text: &str, fixed: bool) -> String {
    let (margin, joint) = if fixed { ("      ", "\n     &") } else { ("", "&\n&") };
    let fold = |line: &str| {
        if line.starts_with('!') {
            return format!("{line}\n");
        }
        let pieces: Vec<_> = line.as_bytes().chunks(66).map(String::from_utf8_lossy).collect();
        format!("{margin}{}\n", pieces.join(joint))
    };
    text.lines().map(fold).collect()
}

fn source(cases: impl Iterator<Item = String>, fixed: bool) -> String {
    let (calls, bodies): (String, String) =
        cases.enumerate().map(|(number, text)| (format!("call case{number}()\n"), text)).unzip();
    let cases = format!("\n{bodies}subroutine all_cases()\n{calls}end subroutine");
    laid_out(
        &include_str!("frame.f90").replace("= ROWS", &format!("= {ROWS}")).replace("\nCASES", &cases),
        fixed,
    )
}

fn outputs(cases: &[Case], mut bytes: &[u8], printed: &str) -> Vec<Output> {
    let mut lines = printed.lines().map(String::from);
    let output = |case: &Case| {
        let mut bound = || match bytes.split_off(..if case.target.single { 4 } else { 8 }).unwrap() {
            &[a, b, c, d] => f32::from_ne_bytes([a, b, c, d]).into(),
            double => f64::from_ne_bytes(double.try_into().unwrap()),
        };
        let elements = (0..ROWS).map(|_| [bound(), bound()]).collect();
        Output {
            elements,
            lines: lines.by_ref().take(case.printed.map_or(0, |_| case.indices.len())).collect(),
        }
    };
    cases.iter().map(output).collect()
}

/// Tries one program. A fault leaves it in the target folder.
fn try_program(seed: u64, build: &str, tally: &mut Tally) {
    let mut rng = Rng::with_seed(seed);
    let data = Data::new(&mut rng, ROWS);
    let quiet = build.contains("-ffpe-trap");
    let cases: Vec<_> = (0..CASES).map(|_| Case::new(&mut rng, ROWS as i64, quiet)).collect();
    let project = Project::new()
        .file(
            "main.f90",
            source(
                cases.iter().enumerate().map(|(number, case)| case.text(number)),
                build.contains("-ffixed-form"),
            ),
        )
        .file("input", data.bytes());
    let fault = |tally: &mut Tally, message: String| {
        let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("containment-{seed}"));
        fs::create_dir_all(&kept).unwrap();
        for name in ["main.f90", "input"] {
            fs::copy(project.path(name), kept.join(name)).unwrap();
        }
        tally.faults.push(format!("{}: {message}", kept.display()));
    };
    let built = project.shell(build);
    if !built.status.success() {
        return fault(tally, built.stderr);
    }
    let judge = Judge { data: &data, default_real_is_double: build.contains("-fdefault-real-") };
    let mut judged: Vec<Vec<Output>> = cases.iter().map(|_| Vec::new()).collect();
    for backend in fortival_runtime::backend::supported().map(|backend| backend.name()) {
        for mode in ["nearest", "up", "down", "zero"] {
            let mut command = project.command(project.path("main"), &[mode]);
            let run = Outcome::of(command.env("FORTIVAL_BACKEND", backend).env("OMP_NUM_THREADS", "3"), b"");
            if !run.status.success() {
                return fault(tally, format!("{backend}, {mode}: {}", run.stderr));
            }
            let outputs = outputs(&cases, &fs::read(project.path("output")).unwrap(), &run.stdout);
            for (number, output) in outputs.into_iter().enumerate() {
                if judged[number].contains(&output) {
                    continue;
                }
                // A result counts once, however many runs give it.
                let counted = if judged[number].is_empty() { &mut *tally } else { &mut Tally::default() };
                if let Err(message) = judge.case(&cases[number], &output, counted) {
                    fault(tally, format!("{backend}, {mode}: {message}\n{}", cases[number].text(number)));
                }
                judged[number].push(output);
            }
        }
    }
}

fn holds(name: &str, flags: &str, build: &str) {
    let more = std::env::var("FORTIVAL_TEST_FLAGS").unwrap_or_default();
    let build = format!("FLAGS='{flags} {more}'; {build}");
    let own = name.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let (first, programs) = (variable("FORTIVAL_TEST_SEED", 0), variable("FORTIVAL_TEST_SCALE", 1));
    let mut tally = Tally::default();
    (first..first + programs).for_each(|seed| try_program(seed << 32 | u64::from(own), &build, &mut tally));
    println!(
        "{name}: {} results contain their values, and {} had a bound on their width",
        tally.contained, tally.narrow
    );
    assert!(tally.faults.is_empty(), "{build}\n{}", tally.faults.join("\n"));
    let least = programs as usize * CASES * ROWS / 8;
    assert!(tally.contained > least && tally.narrow > least / 4, "too little was checked: {tally:?}");
}

/// Every back end and every mode must give the same bits, so one run is judged.
#[test]
fn complex_intervals() {
    let (first, programs) = (variable("FORTIVAL_TEST_SEED", 0), 2 * variable("FORTIVAL_TEST_SCALE", 1));
    let (mut contained, mut narrow) = (0, 0);
    for seed in first..first + programs {
        let (mut rng, flags) =
            (Rng::with_seed(seed), ["-Ofast", "-fcheck=bounds -ffixed-form"][seed as usize % 2]);
        let data = Data::new(&mut rng, ROWS);
        let cases = Vec::from_iter((0..CASES).map(|_| complex::Case::new(&mut rng)));
        let text = source(cases.iter().enumerate().map(|(number, case)| case.text(number)), seed % 2 == 1);
        let project = Project::new().file("main.f90", text).file("input", data.bytes());
        project.shell(&format!("FLAGS=\"{flags} $FORTIVAL_TEST_FLAGS\"; {WRAPPER}")).printed();
        let backends = fortival_runtime::backend::supported().map(|backend| backend.name());
        let runs = Vec::from_iter(backends.flat_map(|backend| {
            ["nearest", "up", "down", "zero"].map(|mode| {
                project.shell(&format!("FORTIVAL_BACKEND={backend} ./main {mode}")).printed();
                fs::read(project.path("output")).unwrap()
            })
        }));
        assert!(runs.iter().all(|run| *run == runs[0]), "the runs of seed {seed} differ");
        let bounds = Vec::from_iter(runs[0].as_chunks().0.iter().copied().map(f64::from_ne_bytes));
        let results = bounds.as_chunks().0.as_chunks().0;
        assert_eq!(results.len(), CASES * ROWS);
        for (case, results) in cases.iter().zip(results.chunks(ROWS)) {
            let counts = case
                .judge(&data, results)
                .unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n{}", case.text(0)));
            (contained, narrow) = (contained + counts[0], narrow + counts[1]);
        }
    }
    println!("{contained} results contain their values, and {narrow} are narrow");
    assert!(contained > programs as usize * CASES * ROWS / 8 && narrow > contained / 3);
}

macro_rules! settings {
    ($($name:ident: $flags:literal, $build:expr;)*) => {$(
        #[test]
        fn $name() {
            holds(stringify!($name), $flags, &$build);
        }
    )*};
}

settings! {
    unoptimised: "-O0", WRAPPER;
    native: "-O3 -march=native -flto", WRAPPER;
    fast: "-Ofast", WRAPPER;
    default_real_8: "-O1 -fdefault-real-8", WRAPPER;
    default_integer_8: "-fdefault-integer-8", WRAPPER;
    checked: "-fcheck=all -ffixed-form", WRAPPER;
    openmp: "-O2 -fopenmp", WRAPPER;
    trapping: "-ffpe-trap=invalid,zero", WRAPPER;
    fast_link: "-O0", "fortival-gfortran $FLAGS -c main.f90 && fortival-gfortran -ffast-math main.o -o main";
    explicit_fast_link: "-O0", format!("{EXPLICIT} && ${{FORTIVAL_FC:-gfortran}} -ffast-math out.o $(fortival flags --link) -o main");
}
