//! What the server asks of the command that starts it.

use std::path::{Path, PathBuf};

use crate::lint::Selection;
use crate::options::Options;

/// How one file is to be read and checked.
#[derive(Default)]
pub struct Setup {
    pub options: Options,
    pub selection: Selection,
    pub is_excluded: bool,
    /// The file of settings that says so.
    pub settings: Option<PathBuf>,
    /// Why the settings cannot be read. The rest is then the default.
    pub fault: Option<String>,
}

pub trait Project {
    fn setup(&self, path: &Path) -> Setup;

    /// The Fortran files in a folder and below it.
    fn sources(&self, folder: &Path) -> Vec<PathBuf>;
}
