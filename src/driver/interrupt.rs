//! Temporary files and child processes that do not outlive an interrupt.
//!
//! A signal that arrives while a child runs is passed on to it, and the command then unwinds as
//! for any failure. At any other time the watcher removes the temporary files and ends the process.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{io, mem, ptr, thread};

use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::failure::{Failure, Result, reason};

struct Pending {
    paths: Vec<PathBuf>,
    child: Option<Pid>,
    signal: Option<i32>,
}

static PENDING: Mutex<Pending> = Mutex::new(Pending { paths: Vec::new(), child: None, signal: None });

fn pending() -> MutexGuard<'static, Pending> {
    static WATCHER: Once = Once::new();
    WATCHER.call_once(|| {
        let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ].into_iter().filter(|&s| !is_ignored(s));
        if let Ok(mut signals) = Signals::new(wanted) {
            // With SIGXFSZ caught, the write that passes the size limit fails like any other.
            thread::spawn(move || signals.forever().filter(|&signal| signal != SIGXFSZ).for_each(handle));
        }
    });
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What `nohup` or a shell has set to be ignored stays so.
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and a null new action makes the call a query.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &raw mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

fn handle(signal: i32) {
    let mut pending = pending();
    if let Some((child, named)) = pending.child.zip(Signal::from_named_raw(signal)) {
        pending.signal = Some(signal);
        kill_process(child, named).ok();
    } else {
        pending.paths.iter().for_each(|path| remove(path));
        signal_hook::low_level::emulate_default_handler(signal).ok();
    }
}

fn remove(path: &Path) {
    // An interrupted compiler's own children may still be adding files.
    for _ in 0..5 {
        match fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)) {
            Err(error) if error.kind() == io::ErrorKind::DirectoryNotEmpty => {}
            _ => return,
        }
    }
}

/// A file or folder that is removed when this is dropped, unless it was renamed before.
pub struct Temporary(PathBuf);

impl Temporary {
    /// A private folder in the system's place for temporary files.
    pub fn scratch() -> Result<Self> {
        let parent = std::env::temp_dir();
        Self::folder(&parent, "fortival-")
            .map_err(|error| Failure::file("make a temporary folder in", &parent, &error))
    }

    pub fn folder(parent: &Path, prefix: &str) -> io::Result<Self> {
        let mut pending = pending();
        let mut builder = tempfile::Builder::new();
        let folder = builder.prefix(prefix).permissions(Permissions::from_mode(0o700)).tempdir_in(parent);
        let path = folder.map_err(without_path)?.keep();
        pending.paths.push(path.clone());
        Ok(Self(path))
    }

    /// An open file, with the permissions that any new file gets.
    pub fn file(parent: &Path) -> io::Result<(Self, File)> {
        let mut pending = pending();
        let mut builder = tempfile::Builder::new();
        let file =
            builder.prefix(".fortival-").permissions(Permissions::from_mode(0o666)).tempfile_in(parent);
        let (file, path) = file.map_err(without_path)?.keep()?;
        pending.paths.push(path.clone());
        Ok((Self(path), file))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut pending = pending();
        remove(&self.0);
        pending.paths.retain(|path| *path != self.0);
    }
}

/// tempfile adds the random name to the message, which would only puzzle the user.
fn without_path(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), reason(&error))
}

/// A child process that gets the signals sent to this one.
pub struct Supervised(Child);

impl Supervised {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut pending = pending();
        let child = command.spawn()?;
        pending.child = Some(Pid::from_child(&child));
        Ok(Self(child))
    }

    /// Collects what was piped. Fails if this process was told to stop in the meantime.
    pub fn wait(self) -> Result<Output> {
        let output = self.0.wait_with_output();
        let mut pending = pending();
        pending.child = None;
        match pending.signal {
            Some(signal) => Err(Failure::Signal(signal)),
            None => {
                output.map_err(|error| Failure::setup(format!("lost a child process: {}", reason(&error))))
            }
        }
    }
}
