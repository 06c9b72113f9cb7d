//! The linter: typed trees in, findings out.

mod exactness;
mod file;
mod finding;
mod fix;
mod flow;
mod printed;
pub mod rules;
mod select;
mod suppress;

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Severity};
use crate::options::Options;
use crate::semantics::library::{Finder, Library};
use crate::translate::Analysis;
use file::File;
pub use finding::Safety;
pub use fix::{Fix, Line};
use rules::Rule;
pub use select::{Selection, Selector};
use suppress::Suppressions;

/// A finding, or a fault that stops translation.
#[derive(Clone)]
pub struct Problem {
    pub rule: &'static Rule,
    pub diagnostic: Diagnostic,
    pub fix: Option<Fix>,
}

#[derive(Default)]
pub struct Report {
    pub problems: Vec<Problem>,
    pub includes: Vec<PathBuf>,
}

/// What `fix` made of a file.
pub struct Mended {
    pub text: Vec<u8>,
    pub fixes: usize,
    /// On the mended text.
    pub report: Report,
}

/// Use it inside [`on_deep_stack`](crate::translate::on_deep_stack).
pub struct Linter<'a> {
    pub path: &'a Path,
    pub options: &'a Options,
    pub library: &'a Library,
    pub selection: &'a Selection,
}

impl Problem {
    fn fault(diagnostic: Diagnostic) -> Self {
        Self { rule: rules::TRANSLATION_ERROR, diagnostic, fix: None }
    }

    pub fn is_fault(&self) -> bool {
        self.rule == rules::TRANSLATION_ERROR
    }
}

impl Report {
    fn faults(&self) -> usize {
        self.problems.iter().filter(|problem| problem.is_fault()).count()
    }
}

impl Linter<'_> {
    pub fn check(&self, bytes: Vec<u8>) -> Report {
        let finder = Finder::new(self.library, self.options, self.path);
        let analysis = match Analysis::new(self.path, bytes, self.options, &finder) {
            Ok(analysis) => analysis,
            Err(faults) => {
                return Report {
                    problems: faults.into_iter().map(Problem::fault).collect(),
                    includes: Vec::new(),
                };
            }
        };
        let faults = analysis.lower(self.options).err().unwrap_or_default();
        let Analysis { source, syntax, model } = &analysis;
        let mut suppressions = Suppressions::read(source, syntax);
        let mut findings = Vec::new();
        if let Some(model) = model {
            let file = File { source, syntax, model };
            for &rule in rules::ALL {
                // A rule that is off still runs to show whether a suppression of it is needed.
                let is_on = self.selection.has(rule);
                if is_on || suppressions.names(rule) {
                    let kept = rule
                        .run(&file)
                        .into_iter()
                        .filter(|finding| !suppressions.hide(rule, finding) && is_on);
                    findings.extend(kept.map(|finding| (rule, finding)));
                }
            }
        }
        findings.sort_by_key(|(rule, finding)| (finding.span, rule.code));
        findings.dedup_by_key(|(rule, finding)| (finding.span, rule.code));

        // A fault may hide the finding that a suppression is for.
        let judges_suppressions = faults.is_empty() && self.selection.has(rules::UNUSED_ALLOW);
        let mut problems: Vec<_> = faults.into_iter().map(Problem::fault).collect();
        problems
            .extend(findings.into_iter().map(|(rule, finding)| finding.locate(rule, source, self.options)));
        if judges_suppressions {
            problems.extend(suppressions.unused(source));
        }
        for problem in &mut problems {
            problem.diagnostic.code = Some(problem.rule.name.into());
            problem.diagnostic.severity =
                if problem.is_fault() { Severity::Error } else { Severity::Warning };
        }
        Report { problems, includes: source.includes() }
    }

    /// Applies fixes up to that safety until none is left.
    pub fn fix(&self, text: Vec<u8>, safety: Safety) -> Mended {
        /// A round changes a line once, and a line holds fewer findings than this.
        const ROUNDS: usize = 64;
        let mut mended = Mended { report: self.check(text.clone()), text, fixes: 0 };
        for _ in 0..ROUNDS {
            let offered = mended.report.problems.iter().filter_map(|problem| problem.fix.as_ref());
            let (text, fixes) = fix::apply(&mended.text, offered.filter(|fix| fix.safety <= safety));
            if fixes == 0 {
                break;
            }
            let report = self.check(text.clone());
            if report.faults() > mended.report.faults() {
                break;
            }
            mended = Mended { text, fixes: mended.fixes + fixes, report };
        }
        mended
    }
}
