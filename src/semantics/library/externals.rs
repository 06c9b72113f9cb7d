//! The external procedures of the other files of a program. No compiler checks a call to one, and
//! a REAL passed for an interval would be read as nonsense.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Finder, Library, Module, neighbour, summary};
use crate::source::{Source, read_file};
use crate::syntax::parse;

#[derive(Default)]
pub struct Externals {
    files: OnceLock<Vec<PathBuf>>,
    /// `None` for a name that several files define.
    by_name: OnceLock<FxHashMap<SmolStr, Option<Arc<Module>>>>,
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
        let by_name = self.library.externals.by_name.get_or_init(|| self.read_externals());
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

    fn read_externals(&self) -> FxHashMap<SmolStr, Option<Arc<Module>>> {
        let files =
            self.library.externals.files.get().filter(|files| files.len() > 1).map_or(&[][..], Vec::as_slice);
        let names_intervals = |path: &PathBuf| {
            read_file(path)
                .is_ok_and(|bytes| memchr::memmem::find(&bytes.to_ascii_lowercase(), b"interval").is_some())
        };
        let mut by_name = FxHashMap::default();
        if files.iter().any(names_intervals) {
            for (source, options) in files.iter().filter_map(|path| neighbour(path, self.options)) {
                for procedure in summary::of_units(&source, &parse(&source), &options, summary::procedure_of)
                {
                    by_name
                        .entry(procedure.name.clone())
                        .and_modify(|known| *known = None)
                        .or_insert(Some(Arc::new(procedure)));
                }
            }
        }
        by_name
    }
}
