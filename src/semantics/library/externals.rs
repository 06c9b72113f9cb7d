//! The external procedures of the other files of a program. No compiler checks a call to one, and
//! a REAL passed for an interval would be read as nonsense.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Finder, Library, Module, neighbour, summary};
use crate::options::Options;
use crate::source::{Source, read_file};
use crate::syntax::{Syntax, parse_declarations};

/// `None` for a name that several files define.
type ByName = FxHashMap<SmolStr, Option<Arc<Module>>>;

#[derive(Default)]
pub struct Externals {
    files: OnceLock<Vec<PathBuf>>,
    learned: Mutex<Vec<Arc<Module>>>,
    /// Made at the first question.
    by_name: OnceLock<ByName>,
    have_intervals: OnceLock<bool>,
}

pub(super) fn of_file(source: &Source, syntax: &Syntax, options: &Options) -> Vec<Arc<Module>> {
    summary::of_units(source, syntax, options, summary::procedure_of).into_iter().map(Arc::new).collect()
}

impl Externals {
    pub(super) fn learn(&self, procedures: Vec<Arc<Module>>) {
        self.learned.lock().unwrap_or_else(PoisonError::into_inner).extend(procedures);
    }
}

impl Library {
    /// As [`add_sources`](Self::add_sources), for all the files of one program.
    pub fn add_program(&self, paths: &[PathBuf]) {
        self.add_sources(paths);
        self.externals.files.get_or_init(|| paths.iter().filter(|path| path.is_file()).cloned().collect());
    }
}

impl Finder<'_> {
    /// Those whose names are words of `source`, and are not names that intervals add.
    pub fn externals_named_in(&self, source: &Source) -> Vec<Arc<Module>> {
        let by_name = self.externals();
        if by_name.is_empty() {
            return Vec::new();
        }
        let text = String::from_utf8_lossy(&source.text).to_ascii_lowercase();
        let mut seen = FxHashSet::default();
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let is_new = |name: &str| name == "interval" || fortival_runtime::table::find(name).is_some();
        words
            .filter_map(|word| by_name.get(word)?.clone().filter(|_| seen.insert(word) && !is_new(word)))
            .collect()
    }

    /// Whether any may take an interval, so that a file without intervals could call it wrongly.
    pub fn has_externals_with_intervals(&self) -> bool {
        let externals = &self.library.externals;
        *externals
            .have_intervals
            .get_or_init(|| self.externals().values().flatten().any(|procedure| procedure.intervals))
    }

    fn externals(&self) -> &ByName {
        self.library.externals.by_name.get_or_init(|| self.read_externals())
    }

    fn read_externals(&self) -> ByName {
        let files =
            self.library.externals.files.get().filter(|files| files.len() > 1).map_or(&[][..], Vec::as_slice);
        let names_intervals = |path: &PathBuf| {
            read_file(path)
                .is_ok_and(|bytes| memchr::memmem::find(&bytes.to_ascii_lowercase(), b"interval").is_some())
        };
        let externals = &self.library.externals;
        if files.iter().any(names_intervals) {
            for (source, options) in files.iter().filter_map(|path| neighbour(path, self.options)) {
                externals.learn(of_file(&source, &parse_declarations(&source), &options));
            }
        }
        let mut by_name = ByName::default();
        for procedure in externals.learned.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
            by_name
                .entry(procedure.name.clone())
                .and_modify(|known| *known = None)
                .or_insert(Some(procedure));
        }
        by_name
    }
}
