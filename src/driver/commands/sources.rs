//! Which files to check, and under which settings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use ignore::{Walk, WalkBuilder};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::driver::config::Config;
use crate::driver::failure::{Failure, Result, reason};
use crate::driver::files;
use crate::options::Form;

pub struct Target {
    pub path: PathBuf,
    pub config: Arc<Config>,
    /// It was named, and not found in a folder.
    pub is_named: bool,
}

/// What holds for the files of one folder.
pub struct Folder {
    absolute: PathBuf,
    pub config: Arc<Config>,
    excluded: [Gitignore; 2],
}

fn patterns(root: &Path, lines: &[String]) -> Result<Gitignore> {
    let wrong = |error: ignore::Error| Failure::setup(format!("cannot exclude this: {error}"));
    let mut builder = GitignoreBuilder::new(root.canonicalize().unwrap_or_default());
    lines
        .iter()
        .try_for_each(|line| builder.add_line(None, line.trim_start_matches("./")).map(drop))
        .map_err(wrong)?;
    builder.build().map_err(wrong)
}

impl Folder {
    pub fn new(path: &Path, exclude: &[String]) -> Result<Self> {
        let config = Config::of_folder(path)?;
        let excluded =
            [patterns(config.folder(), &config.check.exclude)?, patterns(Path::new("."), exclude)?];
        Ok(Self { absolute: path.canonicalize().unwrap_or_default(), config: config.into(), excluded })
    }

    pub fn excludes(&self, file: &Path) -> bool {
        self.excluded.iter().any(|patterns| {
            let inside = file.strip_prefix(patterns.path()).or_else(|_| file.strip_prefix("/"));
            inside.is_ok_and(|inside| patterns.matched_path_or_any_parents(inside, false).is_ignore())
        })
    }
}

/// All that lies in a folder and below it, but hidden files and what `.gitignore` lists.
pub fn walk(folder: &Path) -> Walk {
    WalkBuilder::new(folder).require_git(false).build()
}

/// In order, each once.
pub fn find(paths: &[PathBuf], exclude: &[String]) -> Result<Vec<Target>> {
    let mut found = Vec::new();
    for path in paths {
        if files::is_standard_stream(path)
            || !path.metadata().map_err(|error| Failure::file("read", path, &error))?.is_dir()
        {
            found.push((path.clone(), true));
            continue;
        }
        for entry in walk(path) {
            let entry = entry.map_err(|error| match (&error, error.io_error()) {
                (ignore::Error::WithPath { path, .. }, Some(cause)) => {
                    Failure::setup(format!("cannot read '{}': {}", path.display(), reason(cause)))
                }
                _ => Failure::setup(error.to_string()),
            })?;
            let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
            if Form::of(path).is_some() && path.is_file() {
                found.push((path.to_owned(), false));
            }
        }
    }
    found.sort_by(|a, b| (&a.0, b.1).cmp(&(&b.0, a.1)));

    let (mut folders, mut seen, mut targets) = (FxHashMap::default(), FxHashSet::default(), Vec::new());
    for (path, is_named) in found {
        let parent = files::folder_of(&path);
        if !folders.contains_key(parent) {
            folders.insert(parent.to_owned(), Folder::new(parent, exclude)?);
        }
        let folder = &folders[parent];
        let absolute = folder.absolute.join(path.file_name().unwrap_or_default());
        // Two names of one file would be fixed twice, at once.
        let identity = if path.is_symlink() { path.canonicalize().ok() } else { None };
        if !folder.excludes(&absolute) && seen.insert(identity.unwrap_or(absolute)) {
            targets.push(Target { path, config: folder.config.clone(), is_named });
        }
    }
    Ok(targets)
}
