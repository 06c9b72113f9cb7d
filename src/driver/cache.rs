//! Where the built runtime is kept between commands.
//!
//! An entry is built in a folder of its own and renamed into place, so it is whole or absent. A
//! lock spares parallel first users the repeated work; nothing depends on it for correctness.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::compiler::Compiler;
use super::failure::{Failure, Result};
use super::interrupt::Temporary;
use super::runtime::{self, Runtime};
use super::store::{make_private, roots};

/// Lists an entry's files and their sizes, since cleaners of temporary folders remove files one by one.
pub const MANIFEST: &str = "manifest";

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
