//! One way to compile programs, and what each step then does.

use std::collections::BTreeMap;

use crate::program::Program;
use crate::support::{Outcome, Project};
use crate::writer::{rendered, typed};

pub enum Run {
    /// A line for each variable, and whether the arithmetic was exact.
    Finished(Vec<String>, bool),
    Refused(String),
    Crashed(String),
}

pub struct Build {
    pub command: String,
    is_twin: bool,
    /// It holds the compiled frame.
    project: Project,
}

pub fn frame(is_twin: bool, is_complex: bool) -> String {
    rendered(&typed(include_str!("frame.f90"), is_complex), is_twin)
}

impl Build {
    pub fn new(command: String, is_twin: bool, is_complex: bool) -> Self {
        let project = Project::new().file("frame.f90", frame(is_twin, is_complex));
        project.shell(&format!("{command} -c frame.f90")).printed();
        Self { command, is_twin, project }
    }

    /// By the step's number. A step that fails does not keep the others from their turn.
    pub fn run(&self, program: &Program, mut chosen: Vec<usize>) -> BTreeMap<usize, Run> {
        let mut runs = BTreeMap::new();
        while !chosen.is_empty() {
            let (source, starts) = program.source(&chosen, self.is_twin);
            self.project.write("main.f90", source);
            let built = self.project.shell(&format!("{} main.f90 frame.o -o main", self.command));
            if built.status.success() {
                self.execute(&chosen, &mut runs);
                break;
            }
            let line = |rest: &str| rest.split(':').next()?.parse::<usize>().ok();
            let blamed = built.stderr.split("main.f90:").find_map(line);
            let Some(at) =
                blamed.and_then(|line| starts.partition_point(|&start| start <= line).checked_sub(1))
            else {
                runs.extend(self.halves(program, &chosen, built.stderr));
                break;
            };
            runs.insert(chosen.remove(at), Run::Refused(head(&built.stderr)));
        }
        runs
    }

    /// For a failure that names no line.
    fn halves(&self, program: &Program, chosen: &[usize], message: String) -> Vec<(usize, Run)> {
        if let [only] = chosen {
            return vec![(*only, Run::Refused(head(&message)))];
        }
        chosen.chunks(chosen.len().div_ceil(2)).flat_map(|half| self.run(program, half.to_vec())).collect()
    }

    fn execute(&self, mut chosen: &[usize], runs: &mut BTreeMap<usize, Run>) {
        while let [first, ..] = chosen {
            let mut command = self.project.command("timeout", &["60", "./main", &first.to_string()]);
            // The twin's exception flags are those of one thread.
            command
                .env("OMP_NUM_THREADS", if self.is_twin { "1" } else { "3" })
                .env("OMP_WAIT_POLICY", "passive");
            let outcome = Outcome::of(command.env("GFORTRAN_ERROR_BACKTRACE", "0"), b"");
            let mut lines = Vec::new();
            for line in outcome.stdout.lines() {
                if !line.starts_with("step ") {
                    lines.push(line.to_owned());
                } else if let Some(number) = chosen.split_off_first() {
                    runs.insert(*number, Run::Finished(std::mem::take(&mut lines), line.ends_with('T')));
                }
            }
            if let Some(number) = chosen.split_off_first() {
                runs.insert(*number, Run::Crashed(format!("{}: {}", outcome.status, head(&outcome.stderr))));
            }
        }
    }
}

fn head(message: &str) -> String {
    Vec::from_iter(message.lines().filter(|line| !line.is_empty()).take(8)).join("\n")
}
