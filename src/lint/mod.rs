//! The linter: typed trees in, findings out.

mod decisions;
mod entries;
mod exactness;
mod file;
mod finding;
mod fix;
mod flow;
mod printed;
mod problem;
mod purpose;
mod relations;
pub mod rules;
mod select;
mod suppress;

use std::path::{Path, PathBuf};

use smol_str::SmolStr;

use crate::options::Options;
use crate::semantics::library::{Finder, Library};
use crate::source::Source;
use crate::syntax::parse_declarations;
use crate::translate::{Analysis, may_involve_intervals, modules_used};
use file::{File, nodes_of};
pub use finding::Safety;
pub use fix::{Fix, Line};
pub use problem::Problem;
pub use select::{Selection, Selector};
use suppress::Suppressions;

/// What a first reading of a file tells.
#[derive(Default)]
pub struct Survey {
    pub includes: Vec<PathBuf>,
    uses: Vec<SmolStr>,
    /// Its own text gives nothing to check.
    is_plain: bool,
}

/// What `fix` made of a file.
pub struct Mended {
    pub text: Vec<u8>,
    pub fixes: usize,
    /// On the mended text.
    pub problems: Vec<Problem>,
}

/// Use it inside [`on_deep_stack`](crate::translate::on_deep_stack).
pub struct Linter<'a> {
    pub path: &'a Path,
    pub options: &'a Options,
    pub library: &'a Library,
    pub selection: &'a Selection,
}

impl Linter<'_> {
    /// Parses the file, and gives its modules and external procedures to the library.
    pub fn survey(&self, bytes: Vec<u8>) -> Survey {
        let Ok(source) = Source::new(self.path, bytes, self.options) else { return Survey::default() };
        let syntax = parse_declarations(&source);
        self.library.learn(&source, &syntax, self.options);
        let is_plain =
            !may_involve_intervals(&source, &syntax) && Suppressions::read(&source, &syntax).is_empty();
        Survey { includes: source.includes(), uses: modules_used(&syntax), is_plain }
    }

    /// Whether `check` could find anything. Ask once all files are surveyed, so that none is parsed twice for it.
    pub fn is_concerned(&self, survey: &Survey) -> bool {
        let finder = Finder::new(self.library, self.options, self.path);
        !survey.is_plain || finder.has_externals_with_intervals() || finder.bring_intervals(&survey.uses)
    }

    pub fn check(&self, bytes: Vec<u8>) -> Vec<Problem> {
        let finder = Finder::new(self.library, self.options, self.path);
        match Analysis::new(self.path, bytes, self.options, &finder) {
            Ok(analysis) => self.problems(&analysis),
            Err(faults) => faults.into_iter().map(Problem::fault).collect(),
        }
    }

    /// As `check`, for a file that has been analysed already.
    pub fn problems(&self, analysis: &Analysis) -> Vec<Problem> {
        let faults = analysis.faults(self.options);
        let Analysis { source, syntax, model } = analysis;
        let mut suppressions = Suppressions::read(source, syntax);
        let mut findings = Vec::new();
        if let Some(model) = model {
            let file = File { source, syntax, model, nodes: &nodes_of(model) };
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
        problems
    }

    /// Applies fixes up to that safety until none is left.
    pub fn fix(&self, text: Vec<u8>, safety: Safety) -> Mended {
        /// A round changes a line once, and a line holds fewer findings than this.
        const ROUNDS: usize = 64;
        let faults = |problems: &[Problem]| problems.iter().filter(|problem| problem.is_fault()).count();
        let mut mended = Mended { problems: self.check(text.clone()), text, fixes: 0 };
        for _ in 0..ROUNDS {
            let offered = mended.problems.iter().filter_map(|problem| problem.fix.as_ref());
            let (text, fixes) = fix::apply(&mended.text, offered.filter(|fix| fix.safety <= safety));
            if fixes == 0 {
                break;
            }
            let problems = self.check(text.clone());
            if faults(&problems) > faults(&mended.problems) {
                break;
            }
            mended = Mended { text, fixes: mended.fixes + fixes, problems };
        }
        mended
    }
}
