use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use clap::{Args, ValueHint};

use crate::driver::build::{Build, Source};
use crate::driver::compiler::Compiler;
use crate::driver::failure::{Failure, Result};
use crate::driver::gfortran::{Argument, CommandLine, Goal, response};
use crate::driver::interrupt::{Supervised, Temporary};
use crate::driver::settings::Settings;
use crate::driver::{files, order};
use crate::translate::{Outline, outline};

#[derive(Args)]
#[command(override_usage = "fortival run [OPTIONS] <FILE>... [FLAGS] [-- ARGS]")]
pub struct Run {
    /// Sources in any order, other inputs and flags for the compiler; after --, the program's arguments
    #[arg(required = true, allow_hyphen_values = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    words: Vec<OsString>,
    #[command(flatten)]
    settings: Settings,
}

impl Run {
    pub fn execute(mut self) -> Result<()> {
        let end = self.words.iter().position(|word| word == "--").unwrap_or(self.words.len());
        let program_arguments = self.words.split_off(end);
        let words = self.settings.extract(response::expand(self.words)?, "--fortival-")?;
        let mut line = CommandLine::parse(self.settings.extract(words, "--")?);
        check(&line)?;
        let name = line.inputs().find_map(|input| input.path.file_stem()).unwrap_or("program".as_ref());

        let (compiler, scratch) = (Compiler::from_environment()?, Temporary::scratch()?);
        let program = scratch.path().join(name);
        for argument in &mut line.arguments {
            if let Argument::Valued(option @ ("-J" | "-module-dir"), _) = argument {
                *option = "-I";
            }
        }
        line.arguments.push(Argument::Valued("-J", scratch.path().into()));
        line.arguments.push(Argument::Valued("-o", program.clone().into()));

        let mut sources = Source::read_all(&line, &compiler)?;
        let read_outline = |source: &Source| outline(&source.path, source.bytes.clone(), &source.options);
        let outlines = sources.iter().map(read_outline).collect::<std::result::Result<Vec<_>, _>>()?;
        // The compiler prefers a module file in its own folder or the source's to the one that it has just made.
        let is_shadowed = has_old_module_file(&line, &sources, &outlines);
        sources.iter_mut().for_each(|source| source.needs_copy |= is_shadowed);
        let sources = in_module_order(&mut line, sources, &outlines)?;
        // gfortran passes an internal procedure through code on the stack. Unless asked for that, the linker warns.
        let passes_procedures =
            |outline: &Outline| outline.uses.iter().any(|name| name == "interval_calculus");
        if cfg!(target_os = "linux") && outlines.iter().any(passes_procedures) {
            line.arguments.push(Argument::Flag("-Wl,-z,execstack".into()));
        }

        let build = Build::prepare(&compiler, line, sources, &self.settings)?;
        build.compile(is_shadowed.then_some(scratch.path())).map_err(|failure| match failure {
            Failure::Status(_) => Failure::Status(1),
            other => other,
        })?;
        let mut command = Command::new(&program);
        // With a hook, `spawn` forks and waits until the program has started. Under qemu its `vfork` would not wait.
        // SAFETY: the hook does nothing.
        unsafe { std::os::unix::process::CommandExt::pre_exec(&mut command, || Ok(())) };
        let running = Supervised::spawn(command.args(program_arguments.iter().skip(1)));
        let running = running.map_err(|error| Failure::file("start", &program, &error))?;
        // From here on, not even SIGKILL leaves anything behind.
        drop(scratch);
        Failure::unless_success(running.wait()?.status)
    }
}

fn check(line: &CommandLine) -> Result<()> {
    if line.inputs().next().is_none() {
        return Err(Failure::setup("there is no file to run"));
    }
    if line.goal() != Goal::Link || line.has(&["-shared"]) || line.value(&["-o"]).is_some() {
        return Err(Failure::setup(
            "'run' builds a whole program and keeps no files; for -o, -c and the like use fortival-gfortran",
        ));
    }
    let mut named = line.inputs().filter(|input| !files::is_standard_stream(&input.path));
    named.try_for_each(|input| {
        input.path.metadata().map(drop).map_err(|e| Failure::file("read", &input.path, &e))
    })
}

fn has_old_module_file(line: &CommandLine, sources: &[Source], outlines: &[Outline]) -> bool {
    let searched = line.arguments.iter().filter_map(|argument| match argument {
        Argument::Valued("-I", folder) => Some(Path::new(folder)),
        _ => None,
    });
    let mut folders: Vec<_> =
        sources.iter().map(|source| files::folder_of(&source.path)).chain(searched).collect();
    folders.push(Path::new("."));
    folders.dedup();
    let mut modules = outlines.iter().flat_map(|outline| &outline.defines);
    modules.any(|module| folders.iter().any(|folder| folder.join(format!("{module}.mod")).exists()))
}

/// Sorts the sources, and their places on the command line with them.
fn in_module_order(
    line: &mut CommandLine,
    sources: Vec<Source>,
    outlines: &[Outline],
) -> Result<Vec<Source>> {
    let paths: Vec<_> = sources.iter().map(|source| source.path.as_path()).collect();
    let order = order::sorted(&paths, &order::providers(outlines))?;
    let positions: Vec<_> = sources.iter().map(|source| source.position).collect();
    let (given, mut sources) = (line.arguments.clone(), sources.into_iter().map(Some).collect::<Vec<_>>());
    let sorted = order.into_iter().filter_map(|index| sources[index].take());
    let place = |(source, position): (Source, usize)| {
        line.arguments[position] = given[source.position].clone();
        Source { position, ..source }
    };
    Ok(sorted.zip(positions).map(place).collect())
}
