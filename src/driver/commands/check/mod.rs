mod formats;
mod sources;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use rustc_hash::FxHashSet;

use super::reading::Reading;
use crate::driver::failure::{self, Failure, Result};
use crate::driver::files;
use crate::driver::gfortran::{Argument, CommandLine};
use crate::driver::settings::Settings;
use crate::emit::BANNER;
use crate::limits;
use crate::lint::{Linter, Report, Safety, Selection, Selector};
use crate::translate::{Library, on_deep_stack};
use formats::{Entry, Format};
use sources::Target;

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

#[derive(Default)]
struct Checked {
    report: Report,
    fixes: usize,
    patch: Vec<u8>,
}

impl Check {
    pub fn execute(self) -> Result<()> {
        if self.fix && !self.diff && self.paths.iter().any(|path| files::is_standard_stream(path)) {
            return Err(Failure::setup("--fix cannot change standard input; use --diff"));
        }
        let targets = sources::find(&self.paths, &self.exclude)?;
        let library = Library::default();
        library.add_sources(&targets.iter().map(|target| target.path.clone()).collect::<Vec<_>>());
        let (mut checked, mut is_incomplete) = (Vec::new(), false);
        for (target, outcome) in
            targets.iter().zip(in_parallel(&targets, |target| self.file(target, &library))?)
        {
            match outcome {
                Ok(outcome) => checked.push((target, outcome)),
                Err(Failure::Setup(message)) => {
                    failure::complain("fortival", &message);
                    is_incomplete = true;
                }
                Err(other) => return Err(other),
            }
        }
        // An included file means something only in its place.
        let included: BTreeSet<_> = checked.iter().flat_map(|(_, one)| &one.report.includes).collect();
        let included: BTreeSet<_> =
            included.into_iter().filter_map(|path| path.canonicalize().ok()).collect();
        checked.retain(|(target, one)| {
            one.report.problems.is_empty()
                || !target.path.canonicalize().is_ok_and(|path| included.contains(&path))
        });
        let is_clean = self.report(checked)?;
        match (is_incomplete, is_clean) {
            (true, _) => Err(Failure::Status(2)),
            (_, false) => Err(Failure::Status(1)),
            _ => Ok(()),
        }
    }

    fn safety(&self) -> Safety {
        if self.unsafe_fixes { Safety::Unsafe } else { Safety::Safe }
    }

    fn file(&self, Target { path, config, is_named }: &Target, library: &Library) -> Result<Checked> {
        let bytes = files::read_source(path)?;
        if !is_named && bytes.starts_with(BANNER.as_bytes()) {
            return Ok(Checked::default());
        }
        let mut line = CommandLine::parse(config.check.flags.iter().map(Into::into));
        for argument in &mut line.arguments {
            if let Argument::Valued("-I" | "-J", folder) = argument {
                *folder = config.folder().join(&folder).into();
            }
        }
        line.arguments.extend(self.reading.command_line().arguments);
        let options = self.settings.apply(config.apply(Reading::options_of(&line, path)?));
        let selection = Selection::default()
            .changed(config.check.select.as_deref(), &config.check.extend_select, &config.check.ignore)
            .changed(self.select.as_deref(), &self.extend_select, &self.ignore);
        let linter = Linter { path, options: &options, library, selection: &selection };
        if !self.fix && !self.diff {
            return Ok(Checked { report: linter.check(bytes), ..Checked::default() });
        }
        let mended = linter.fix(bytes.clone(), self.safety());
        let mut checked = Checked { report: mended.report, fixes: mended.fixes, patch: Vec::new() };
        match (mended.fixes, self.diff) {
            (0, _) => {}
            (_, true) => checked.patch = patch(path, &bytes, &mended.text),
            (_, false) => files::write_atomically(path, &mended.text)?,
        }
        Ok(checked)
    }

    /// Whether there was nothing to report.
    fn report(&self, checked: Vec<(&Target, Checked)>) -> Result<bool> {
        let (count, fixes) = (checked.len(), checked.iter().map(|(_, one)| one.fixes).sum());
        let (mut entries, mut patches, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (target, Checked { report, patch, .. }) in checked {
            patches.extend(patch);
            for problem in report.problems {
                // Several files may include the same fault.
                let place = problem
                    .diagnostic
                    .place
                    .as_ref()
                    .map(|place| (place.file.clone(), place.line, place.column));
                if place.is_none() || seen.insert((place, problem.diagnostic.message.clone())) {
                    entries.push(Entry { checked: &target.path, problem });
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

/// The results in order. Each thread has a stack deep enough for a file's trees.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        taken.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let mut results = on_deep_stack(|| {
        std::thread::scope(|scope| {
            // Under a memory cap only some may start, and those do all the work.
            let start = |_| {
                std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, worker).ok()
            };
            let others: Vec<_> = (1..threads).filter_map(start).collect();
            let mut results = worker();
            for other in others {
                results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        })
    })?;
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
