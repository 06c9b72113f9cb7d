//! Reading sources, and writing results so that no reader sees half of one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use signal_hook::consts::SIGPIPE;

use super::failure::{Failure, Result, reason};
use super::interrupt::Temporary;
use crate::limits;
use crate::translate::Summary;

/// The name that stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn read_source(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if is_standard_stream(path) {
        io::stdin().take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(limits::FILE_BYTES) as usize + 1);
            file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)
        })
    };
    match read {
        Ok(length) if length as u64 <= limits::FILE_BYTES => Ok(bytes),
        Ok(_) => Err(Failure::setup(format!(
            "'{}' is larger than {} MB, the limit for a source file",
            path.display(),
            limits::FILE_BYTES >> 20
        ))),
        Err(error) => Err(Failure::file("read", path, &error)),
    }
}

/// Whether both names lead to one regular file, through links of either kind.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().filter(|m| m.is_file()).map(|m| (m.dev(), m.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

/// The folder that holds a file: `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Replaces the file in one step, keeping its permissions and any symbolic link to it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) || path.starts_with("/dev/stdout") {
            return fs::write(path, bytes);
        }
        if existing.is_some() {
            // A rename would succeed over a file that its owner has protected.
            File::options().append(true).open(path)?;
        }
        let target = follow_links(path);
        let (temporary, mut file) = Temporary::file(folder_of(&target))?;
        file.write_all(bytes)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        fs::rename(temporary.path(), target)
    };
    write().map_err(|error| Failure::file("write", path, &error))
}

/// Unlike `canonicalize`, this also follows a link whose target is yet to be made.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| fs::read_link(path).ok().map(|target| folder_of(path).join(target));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Like a `.mod` file, a summary that has not changed keeps its time.
pub fn write_summaries(summaries: &[Summary], module_dir: Option<&Path>) -> Result<()> {
    for summary in summaries {
        let path = module_dir.unwrap_or(Path::new(".")).join(&summary.file_name);
        if !fs::read(&path).is_ok_and(|old| old == summary.text) {
            write_atomically(&path, &summary.text)?;
        }
    }
    Ok(())
}

/// Writes to standard output. A reader that has gone ends the command quietly, as it ends `cat`.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Signal(SIGPIPE),
        _ => Failure::setup(format!("cannot write to standard output: {}", reason(&error))),
    })
}
