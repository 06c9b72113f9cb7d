use std::os::unix::ffi::OsStrExt;

use clap::Args;

use crate::driver::compiler::Compiler;
use crate::driver::failure::Result;
use crate::driver::{cache, files, store};

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Flags {
    /// For compiling a translated file
    #[arg(long)]
    compile: bool,
    /// For linking; they go after the objects
    #[arg(long)]
    link: bool,
}

impl Flags {
    pub fn execute(self) -> Result<()> {
        // A shell does not read quotes in the result of `$(...)`, so prefer a place that needs none.
        let mut roots = store::roots();
        roots.sort_by_key(|root| !is_plain(root.as_os_str().as_bytes()));
        let runtime = cache::runtime_under(&roots, &Compiler::from_environment()?)?;
        let link = if self.link { runtime.link_flags() } else { Vec::new() };
        let flags = self.compile.then(|| runtime.compile_flag()).into_iter().chain(link);
        let mut line = flags.map(|flag| quoted(flag.as_bytes())).collect::<Vec<_>>().join(&b' ');
        line.push(b'\n');
        files::print(&line)
    }
}

fn is_plain(word: &[u8]) -> bool {
    word.iter().all(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"/._-+,=@".contains(byte))
}

fn quoted(word: &[u8]) -> Vec<u8> {
    if is_plain(word) {
        return word.to_vec();
    }
    let parts: Vec<_> = word.split(|&byte| byte == b'\'').collect();
    [b"'", &*parts.join(&b"'\\''"[..]), b"'"].concat()
}
