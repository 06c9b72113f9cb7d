//! Where the built runtime is kept between commands.
//!
//! An entry is built in a folder of its own and renamed into place, so it is whole or absent. A
//! lock spares parallel first users the repeated work; nothing depends on it for correctness.

use std::env;
use std::fs::{self, DirBuilder, File, Permissions};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use rustix::process::geteuid;

use super::compiler::Compiler;
use super::failure::{Failure, Result};
use super::files;
use super::interrupt::Temporary;
use super::runtime::{self, Runtime};

/// Lists an entry's files and their sizes, since cleaners of temporary folders remove files one by one.
pub const MANIFEST: &str = "manifest";

/// The places for the cache, best first.
pub fn roots() -> Vec<PathBuf> {
    let setting = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user_cache = setting("XDG_CACHE_HOME").filter(|path| path.is_absolute());
    let user_cache = user_cache.or_else(|| Some(setting("HOME")?.join(".cache")));
    let preferred = setting("FORTIVAL_CACHE").or(user_cache).map(|folder| folder.join("fortival"));
    let fallback = env::temp_dir().join(format!("fortival-cache-{}", geteuid().as_raw()));
    preferred.into_iter().chain([fallback]).filter_map(|root| std::path::absolute(root).ok()).collect()
}

/// The runtime for this compiler, built now if it is not in the cache.
pub fn runtime(compiler: &Compiler) -> Result<Runtime> {
    runtime_under(&roots(), compiler)
}

pub fn runtime_under(roots: &[PathBuf], compiler: &Compiler) -> Result<Runtime> {
    let key = runtime::key(compiler)?;
    for root in roots.iter().filter(|root| make_private(root)) {
        let folder = root.join(&key);
        if is_whole(&folder) || fill(root, &key, compiler)? {
            return Ok(Runtime { folder });
        }
    }
    let tried: Vec<_> = roots.iter().map(|root| format!("'{}'", root.display())).collect();
    Err(Failure::setup(format!(
        "cannot keep the interval runtime in {}; set FORTIVAL_CACHE to a folder of your own",
        tried.join(" or ")
    )))
}

/// A short text that is made once and then kept under this name, if there is a place for it.
pub fn remembered(name: &str, make: impl FnOnce() -> Option<String>) -> Option<String> {
    let Some(root) = roots().into_iter().find(|root| make_private(root)) else { return make() };
    let path = root.join(name);
    fs::read_to_string(&path).ok().filter(|text| !text.is_empty()).or_else(|| {
        let text = make()?;
        files::write_atomically(&path, text.as_bytes()).ok();
        Some(text)
    })
}

/// What is in the cache gets linked into the user's programs, so nobody else may have had a hand in it.
fn make_private(root: &Path) -> bool {
    DirBuilder::new().recursive(true).mode(0o700).create(root).ok();
    let is_mine = |file: &fs::Metadata| file.uid() == geteuid().as_raw();
    let (Ok(name), Ok(folder)) = (fs::symlink_metadata(root), fs::metadata(root)) else { return false };
    if !(folder.is_dir() && is_mine(&name) && is_mine(&folder) && folder.mode() & 0o022 == 0) {
        return false;
    }
    if folder.mode() & 0o077 != 0 {
        fs::set_permissions(root, Permissions::from_mode(folder.mode() & 0o700)).ok();
    }
    true
}

fn is_whole(entry: &Path) -> bool {
    fs::read_to_string(entry.join(MANIFEST)).is_ok_and(|listed| Some(listed) == manifest(entry))
}

fn manifest(entry: &Path) -> Option<String> {
    let files = fs::read_dir(entry).ok()?.flatten().filter(|file| file.file_name() != MANIFEST);
    let line = |file: fs::DirEntry| {
        Some(format!("{} {}\n", file.file_name().display(), file.metadata().ok()?.len()))
    };
    let mut lines: Vec<String> = files.map(line).collect::<Option<_>>()?;
    lines.sort();
    Some(lines.concat())
}

/// False if the root cannot be written.
fn fill(root: &Path, key: &str, compiler: &Compiler) -> Result<bool> {
    let (entry, partial_prefix) = (root.join(key), format!("{key}.partial-"));
    let Ok(lock) = File::create(root.join(format!("{key}.lock"))) else { return Ok(false) };
    if lock.lock().is_ok() {
        if is_whole(&entry) {
            return Ok(true);
        }
        // Whoever began these was killed, or we would not hold the lock.
        let names = fs::read_dir(root).into_iter().flatten().flatten();
        for abandoned in names.filter(|name| name.file_name().to_string_lossy().starts_with(&partial_prefix))
        {
            fs::remove_dir_all(abandoned.path()).ok();
        }
    }
    let Ok(partial) = Temporary::folder(root, &partial_prefix) else { return Ok(false) };
    runtime::build(compiler, partial.path())?;
    let listing = partial.path().join(MANIFEST);
    fs::write(&listing, manifest(partial.path()).unwrap_or_default())
        .map_err(|error| Failure::file("write", &listing, &error))?;
    if !is_whole(&entry) {
        fs::remove_dir_all(&entry).ok();
        fs::rename(partial.path(), &entry).ok();
    }
    Ok(is_whole(&entry))
}
