//! The end of a program that cannot go on.

use std::io::Write;

/// Ends the program over a fault in its set-up, or in how it calls the runtime.
pub(crate) fn stop(message: &str) -> ! {
    // The status tells enough if standard error is closed.
    writeln!(std::io::stderr(), "fortival: {message}").ok();
    std::process::exit(2)
}
