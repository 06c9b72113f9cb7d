//! A project's settings: `fortival.toml`, or `[extra.fortival]` in `fpm.toml`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::failure::{Failure, Result};
use super::files;
use crate::lint::{Selection, Selector};
use crate::options::{Equality, Options, Rewrites};
use crate::source::{decode, marked_name, read_file};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    /// The file that holds them.
    #[serde(skip)]
    pub path: Option<PathBuf>,
    sharpen: bool,
    equality: Equality,
    rewrites: Rewrites,
    check_branches: bool,
    pub check: Check,
    // These may also stand outside `[check]`.
    select: Option<Vec<Selector>>,
    extend_select: Vec<Selector>,
    ignore: Vec<Selector>,
    exclude: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Check {
    pub select: Option<Vec<Selector>>,
    pub extend_select: Vec<Selector>,
    pub ignore: Vec<Selector>,
    /// Patterns as in `.gitignore`.
    pub exclude: Vec<String>,
    /// The compiler's, since no build passes them to the linter.
    pub flags: Vec<String>,
}

#[derive(Deserialize)]
struct Manifest {
    extra: Option<Extra>,
}

#[derive(Deserialize)]
struct Extra {
    fortival: Option<Config>,
}

impl Config {
    /// The settings for a source. Preprocessed text belongs where its first line marker says.
    pub fn of_source(path: &Path, bytes: &[u8]) -> Result<Self> {
        Self::of_folder(files::folder_of(
            marked_name(bytes).filter(|name| name.is_file()).as_deref().unwrap_or(path),
        ))
    }

    /// The nearest settings at or above a folder. Any `fpm.toml` ends the search: what a project
    /// says of sharpening would be unsound for the packages that it keeps in its build folder.
    pub fn of_folder(folder: &Path) -> Result<Self> {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        for path in
            folder.ancestors().flat_map(|folder| ["fortival.toml", "fpm.toml"].map(|name| folder.join(name)))
        {
            match read_file(&path) {
                Ok(bytes) => return Self::parse(path, &bytes),
                Err(error) if error.kind() == ErrorKind::NotFound || !path.exists() => {}
                Err(error) => return Err(Failure::file("read", &path, &error)),
            }
        }
        Ok(Self::default())
    }

    fn parse(path: PathBuf, bytes: &[u8]) -> Result<Self> {
        let fault =
            |line: usize, message: &str| Failure::setup(format!("{}:{line}: {message}", path.display()));
        if bytes.contains(&0) {
            return Err(fault(1, "the file is UTF-16, or not text; save it as UTF-8"));
        }
        let text = decode(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
        let parsed = match path.ends_with("fpm.toml") {
            false => toml::from_str(&text).map(Some),
            // The faults of a manifest that does not concern fortival are fpm's to report.
            true if !text
                .lines()
                .any(|line| line.split('#').next().is_some_and(|code| code.contains("fortival"))) =>
            {
                Ok(None)
            }
            true => toml::from_str(&text).map(|manifest: Manifest| manifest.extra?.fortival),
        };
        let found: Option<Self> = parsed.map_err(|error| {
            let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
            fault(memchr::memchr_iter(b'\n', before).count() + 1, error.message().trim())
        })?;
        let Some(mut config) = found else { return Ok(Self::default()) };
        config.check.select = config.check.select.or(config.select.take());
        config.check.extend_select.append(&mut config.extend_select);
        config.check.ignore.append(&mut config.ignore);
        config.check.exclude.append(&mut config.exclude);
        Ok(Self { path: Some(path), ..config })
    }

    pub fn apply(&self, options: Options) -> Options {
        let &Self { sharpen, equality, rewrites, check_branches, .. } = self;
        Options { sharpen, equality, rewrites, check_branches, ..options }
    }

    pub fn selection(&self) -> Selection {
        Selection::default().changed(
            self.check.select.as_deref(),
            &self.check.extend_select,
            &self.check.ignore,
        )
    }

    /// Where its relative paths and patterns start.
    pub fn folder(&self) -> &Path {
        self.path.as_deref().map_or(Path::new("."), files::folder_of)
    }
}
