//! A program: steps that each start from fresh values, so that each can be judged alone.

use std::collections::BTreeSet;

use crate::writer::{PROBE, Writer, indented, rendered, typed};

#[derive(Clone)]
pub struct Step {
    /// Its subroutine, and those that it calls.
    pub text: String,
    pub features: BTreeSet<&'static str>,
    pub statements: usize,
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub is_complex: bool,
    pub steps: Vec<Step>,
    /// The variables are printed after each statement outside loops.
    pub is_traced: bool,
}

impl Step {
    /// With a line for each one that records the variables, by its number, or `None` to leave it out.
    fn with_probes(&self, replace: impl Fn(usize, &str) -> Option<String>) -> String {
        let line = |(at, line): (usize, &str)| match line.trim_start().strip_prefix(PROBE) {
            Some(keeps) => replace(at + 1, keeps).map(|text| text + "\n"),
            None => Some(format!("{line}\n")),
        };
        self.text.lines().enumerate().filter_map(line).collect()
    }

    /// For a message, with a mark at that probe.
    pub fn marked(&self, place: usize) -> String {
        let mark = |at, _: &str| {
            (at == place).then(|| "! ^^^^^^ the first statement that disagrees ends here".into())
        };
        rendered(&self.with_probes(mark), false)
    }
}

impl Program {
    pub fn new(seed: u64, statements: usize, is_complex: bool) -> Self {
        let (mut writer, mut steps) = (Writer::new(seed, is_complex), Vec::new());
        while writer.statements < statements {
            let before = writer.statements;
            let text = writer.step(&format!("step_{}", steps.len()));
            let text = typed(&(text + &std::mem::take(&mut writer.procedures).concat()), is_complex);
            let features = std::mem::take(&mut writer.features);
            steps.push(Step { text, features, statements: writer.statements - before });
        }
        Self { seed, is_complex, steps, is_traced: false }
    }

    /// The source with these steps, and the line on which each begins. It runs them from the one that its
    /// argument names.
    pub fn source(&self, chosen: &[usize], is_twin: bool) -> (String, Vec<usize>) {
        let mut text = "module steps\n  use state\n  implicit none\ncontains\n".to_owned();
        let (mut starts, mut line, mut calls) = (Vec::new(), 5, String::new());
        for &number in chosen {
            let probe = |at, keeps: &str| self.is_traced.then(|| format!("{keeps}call probe({at})"));
            let step = rendered(&indented(&self.steps[number].with_probes(probe)), is_twin);
            starts.push(line);
            line += step.lines().count();
            text += &step;
            calls += &format!("  call try({number}, step_{number})\n");
        }
        (text + &include_str!("driver.f90").replace("  CALLS\n", &calls), starts)
    }
}
