//! Whether a link may need the runtime.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::CommandLine;

/// Past this, looking through the objects would cost more than adding the runtime.
const MOST_BYTES: u64 = 8 << 20;

impl CommandLine {
    /// Whether something besides its sources is linked that might call the runtime.
    pub fn may_link_intervals(&self) -> bool {
        let mut allowance = MOST_BYTES;
        let is_harmless = |flag: &str| {
            flag.strip_prefix("-Wl,").is_none_or(|list| {
                list.split(',').all(|word| ["--as-needed", "--no-undefined", "-O1"].contains(&word))
            })
        };
        // CMake learns from a verbose link what a C or C++ program needs for Fortran code.
        self.has(&["-v"])
            || self.value(&["-l", "-Xlinker", "-T"]).is_some()
            || !self.flags().all(is_harmless)
            || self.inputs().any(|input| !input.is_fortran() && !is_plain_code(&input.path, &mut allowance))
    }
}

/// Whether it is an object or an archive in which no symbol of the runtime is named.
fn is_plain_code(path: &Path, allowance: &mut u64) -> bool {
    let size = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let Some((size, left)) = size.and_then(|size| Some((size, allowance.checked_sub(size)?))) else {
        return false;
    };
    *allowance = left;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)).is_ok()
        && (bytes.starts_with(b"\x7fELF") || bytes.starts_with(b"!<arch>"))
        && memchr::memmem::find(&bytes, b"fortival_").is_none()
}
