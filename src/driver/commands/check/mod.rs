mod formats;
mod parallel;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use rustc_hash::FxHashSet;

use super::reading::Reading;
use super::sources::{self, Target};
use crate::driver::failure::{self, Failure, Result};
use crate::driver::files;
use crate::driver::settings::Settings;
use crate::emit::BANNER;
use crate::lint::{Linter, Problem, Safety, Selection, Selector, Survey};
use crate::options::Options;
use crate::translate::Library;
use formats::{Entry, Format};
use parallel::in_parallel;

#[derive(Args)]
pub struct Check {
    /// Files, folders, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Run only these rules: names, codes, or ALL
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    select: Option<Vec<Selector>>,
    /// Run these rules too
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    extend_select: Vec<Selector>,
    /// Leave these rules out
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    ignore: Vec<Selector>,
    /// Leave out the files that match, as in .gitignore
    #[arg(long, value_name = "PATTERNS", value_delimiter = ',')]
    exclude: Vec<String>,
    /// How to write the findings
    #[arg(long, value_name = "FORMAT", default_value = "full")]
    output_format: Format,
    /// Make the mends that keep the meaning
    #[arg(long)]
    fix: bool,
    /// With --fix or --diff: also those that change results
    #[arg(long)]
    unsafe_fixes: bool,
    /// Show the mends as a patch, and change no file
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    settings: Settings,
}

/// A file after its first reading.
struct Surveyed<'a> {
    path: &'a Path,
    options: Options,
    selection: Selection,
    survey: Survey,
    /// The text of a pipe, which cannot be read twice.
    piped: Option<Vec<u8>>,
}

struct Checked<'a> {
    path: &'a Path,
    problems: Vec<Problem>,
    fixes: usize,
    patch: Vec<u8>,
}

impl Surveyed<'_> {
    fn linter<'a>(&'a self, library: &'a Library) -> Linter<'a> {
        Linter { path: self.path, options: &self.options, library, selection: &self.selection }
    }
}

impl Check {
    pub fn execute(self) -> Result<()> {
        if self.fix && !self.diff && self.paths.iter().any(|path| files::is_standard_stream(path)) {
            return Err(Failure::setup("--fix cannot change standard input; use --diff"));
        }
        let targets = sources::find(&self.paths, &self.exclude)?;
        let library = Library::default();

        let (surveyed, all_read) = successes(in_parallel(&targets, |target| self.survey(target, &library))?)?;
        let mut surveyed: Vec<_> = surveyed.into_iter().flatten().collect();

        // An included file means something only in its place.
        let included: BTreeSet<_> = surveyed.iter().flat_map(|file| &file.survey.includes).collect();
        let included: BTreeSet<_> =
            included.into_iter().filter_map(|path| path.canonicalize().ok()).collect();
        let may_be_included =
            |path: &Path| included.iter().any(|other| other.file_name() == path.file_name());
        surveyed.retain(|file| {
            !(may_be_included(file.path)
                && file.path.canonicalize().is_ok_and(|path| included.contains(&path)))
        });

        let (checked, all_written) = successes(in_parallel(&surveyed, |file| self.check(file, &library))?)?;
        match (self.report(checked)?, all_read && all_written) {
            (_, false) => Err(Failure::Status(2)),
            (false, _) => Err(Failure::Status(1)),
            _ => Ok(()),
        }
    }

    /// `None` for a translation that a search came upon.
    fn survey<'a>(&self, target: &'a Target, library: &Library) -> Result<Option<Surveyed<'a>>> {
        let Target { path, config, is_named } = target;
        let bytes = files::read_source(path)?;
        if !is_named && bytes.starts_with(BANNER.as_bytes()) {
            return Ok(None);
        }
        let options = self.settings.apply(self.reading.options_in_project(config, path)?);
        let selection = config.selection().changed(self.select.as_deref(), &self.extend_select, &self.ignore);
        let piped = (*is_named && !path.is_file()).then(|| bytes.clone());
        let file = Surveyed { path, options, selection, survey: Survey::default(), piped };
        Ok(Some(Surveyed { survey: file.linter(library).survey(bytes), ..file }))
    }

    fn check<'a>(&self, file: &Surveyed<'a>, library: &Library) -> Result<Checked<'a>> {
        let (linter, path) = (file.linter(library), file.path);
        let mut checked = Checked { path, problems: Vec::new(), fixes: 0, patch: Vec::new() };
        if !linter.is_concerned(&file.survey) {
            return Ok(checked);
        }
        let bytes = file.piped.clone().map_or_else(|| files::read_source(path), Ok)?;
        if !self.fix && !self.diff {
            return Ok(Checked { problems: linter.check(bytes), ..checked });
        }
        let mended = linter.fix(bytes.clone(), if self.unsafe_fixes { Safety::Unsafe } else { Safety::Safe });
        match (mended.fixes, self.diff) {
            (0, _) => {}
            (_, true) => checked.patch = patch(path, &bytes, &mended.text),
            (_, false) => files::write_atomically(path, &mended.text)?,
        }
        Ok(Checked { problems: mended.problems, fixes: mended.fixes, ..checked })
    }

    /// Whether there was nothing to report.
    fn report(&self, checked: Vec<Checked>) -> Result<bool> {
        let (count, fixes) = (checked.len(), checked.iter().map(|one| one.fixes).sum());
        let (mut entries, mut patches, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for Checked { path, problems, patch, .. } in checked {
            patches.extend(patch);
            for problem in problems {
                // Several files may include the same fault.
                let place = problem
                    .diagnostic
                    .place
                    .as_ref()
                    .map(|place| (place.file.clone(), place.line, place.column));
                if place.is_none() || seen.insert((place, problem.diagnostic.message.clone())) {
                    entries.push(Entry { checked: path, problem });
                }
            }
        }
        let mut summary = format!("{} checked", counted(count, "file"));
        if self.diff {
            files::print(&patches)?;
            summary += &format!(", {} to fix", counted(fixes, "problem"));
        } else {
            files::print(self.output_format.write(&entries, failure::has_colour(&io::stdout())).as_bytes())?;
            if fixes > 0 {
                summary += &format!(", {} fixed", counted(fixes, "problem"));
            }
            summary += &format!(
                ", {} {}",
                counted(entries.len(), "problem"),
                if fixes > 0 { "left" } else { "found" }
            );
        }
        for (safety, flags) in [(Safety::Safe, "--fix"), (Safety::Unsafe, "--fix --unsafe-fixes")] {
            let count = entries
                .iter()
                .filter(|entry| entry.problem.fix.as_ref().is_some_and(|fix| fix.safety == safety))
                .count();
            summary.extend((count > 0).then(|| format!("; {flags} mends {count}")));
        }
        if matches!(self.output_format, Format::Full | Format::Concise) {
            writeln!(io::stderr(), "{summary}").ok();
        }
        Ok(if self.diff { fixes == 0 } else { entries.is_empty() })
    }
}

/// Tells of each file that failed, so that the rest can go on. False if any did.
fn successes<T>(outcomes: Vec<Result<T>>) -> Result<(Vec<T>, bool)> {
    let (mut values, count) = (Vec::new(), outcomes.len());
    for outcome in outcomes {
        match outcome {
            Err(Failure::Setup(message)) => failure::complain("fortival", &message),
            other => values.push(other?),
        }
    }
    let is_whole = values.len() == count;
    Ok((values, is_whole))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn patch(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let name = path.as_os_str().as_encoded_bytes();
    // After a name with blanks, `patch` needs a tab.
    let end: &[u8] = if name.contains(&b' ') { b"\t\n" } else { b"\n" };
    let mut text = [b"--- ", name, end, b"+++ ", name, end].concat();
    for hunk in similar::TextDiff::from_lines(old, new).unified_diff().iter_hunks() {
        hunk.to_writer(&mut text).ok();
    }
    text
}
