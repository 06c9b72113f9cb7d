//! The files around the one that is translated.

use std::path::{Path, PathBuf};

use crate::options::Options;
use crate::source::{Source, read_latest};

pub fn folder_of(file: &Path) -> PathBuf {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).to_owned()
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.file_name() == b.file_name() && a.canonicalize().ok() == b.canonicalize().ok()
}

/// Reads another source file with a file's options, as far as they can apply to it.
pub fn neighbour(path: &Path, options: &Options) -> Option<(Source, Options)> {
    let options = Options { form: None, preprocess: options.preprocess.filter(|&on| on), ..options.clone() };
    Some((Source::new(path, read_latest(path, &options).ok()?, &options).ok()?, options))
}
