//! The ways in which a command ends badly, and the message and exit status of each.

use std::io::{self, IsTerminal, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{ExitCode, ExitStatus};

use signal_hook::consts::{SIGHUP, SIGINT, SIGPIPE, SIGTERM};

use crate::diagnostic::Diagnostic;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Faults in the source: status 1.
    Source(Vec<Diagnostic>),
    /// Wrong usage or set-up: status 2.
    Setup(String),
    /// A child that has already said what is wrong.
    Status(u8),
    Signal(i32),
}

impl Failure {
    pub fn setup(message: impl Into<String>) -> Self {
        Self::Setup(message.into())
    }

    /// `action` completes "cannot ...", as in "read".
    pub fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        Self::Setup(format!("cannot {action} '{}': {}", path.display(), reason(error)))
    }

    pub fn unless_success(status: ExitStatus) -> Result<()> {
        match (status.code(), status.signal()) {
            (Some(0), _) => Ok(()),
            (_, Some(signal)) => Err(Self::Signal(signal)),
            (code, None) => Err(Self::Status(code.and_then(|code| u8::try_from(code).ok()).unwrap_or(1))),
        }
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(faults: Vec<Diagnostic>) -> Self {
        Self::Source(faults)
    }
}

/// The system's words for an error, without Rust's "(os error 2)".
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Tells of wrong usage or set-up.
pub fn complain(program: &str, message: &str) {
    writeln!(io::stderr(), "{program}: error: {message}").ok();
}

/// Shows messages on standard error. If that is closed, the exit status still tells.
pub fn report(diagnostics: &[Diagnostic]) {
    let mut stderr = io::stderr().lock();
    let colour = has_colour(&stderr);
    for diagnostic in diagnostics {
        stderr.write_all(diagnostic.render(colour).as_bytes()).ok();
    }
}

pub fn conclude(program: &str, result: Result<()>) -> ExitCode {
    ExitCode::from(match result {
        Ok(()) => 0,
        Err(Failure::Source(faults)) => {
            report(&faults);
            1
        }
        Err(Failure::Setup(message)) => {
            complain(program, &message);
            2
        }
        Err(Failure::Status(status)) => status,
        Err(Failure::Signal(signal)) => {
            // Shells and make stop a whole job only when its process died of the signal.
            if [SIGHUP, SIGINT, SIGPIPE, SIGTERM].contains(&signal) {
                signal_hook::low_level::emulate_default_handler(signal).ok();
            }
            128 + signal as u8
        }
    })
}
