//! `fortival-gfortran`, which stands in for the compiler.

use std::ffi::OsString;

use super::build::{Build, Source};
use super::compiler::Compiler;
use super::failure::Result;
use super::files;
use super::gfortran::{CommandLine, Goal, Input, response};
use super::settings::Settings;

pub fn execute(given: Vec<OsString>) -> Result<()> {
    let compiler = Compiler::from_environment()?;
    let mut settings = Settings::default();
    let expanded = response::expand(given.clone())?;
    let count = expanded.len();
    let words = settings.extract(expanded, "--fortival-")?;
    let unchanged = if words.len() == count { given } else { words.clone() };

    let line = CommandLine::parse(words);
    let is_missing = |input: &Input| !files::is_standard_stream(&input.path) && !input.path.exists();
    // The compiler has its own message and status for a missing input.
    if line.goal() == Goal::NoCompilation || line.inputs().filter(|input| input.is_fortran()).any(is_missing)
    {
        return Err(compiler.take_over(unchanged));
    }
    let sources = Source::read_all(&line, &compiler)?;
    let build = Build::prepare(&compiler, line, sources, &settings)?;
    if build.is_untouched() {
        let link_flags = build.link_flags(build.runtime()?.as_ref());
        return Err(compiler.take_over(unchanged.into_iter().chain(link_flags)));
    }
    build.compile(None)
}
