//! One call of the compiler, with translations in place of the sources that need them.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use super::cache;
use super::compiler::Compiler;
use super::failure::{Failure, Result};
use super::files;
use super::gfortran::depfile::{self, Substitution};
use super::gfortran::{Argument, CommandLine, Goal, Input, response};
use super::interrupt::Temporary;
use super::runtime::Runtime;
use super::settings::Settings;
use crate::options::{MacroFlag, Options, Revision};
use crate::semantics::library::compiled;
use crate::translate::{Library, Summary};

/// A command line longer than this goes into a response file.
const LONGEST_COMMAND: usize = 100_000;

/// A Fortran input, read.
pub struct Source {
    /// Its place among the command line's arguments.
    pub position: usize,
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub options: Options,
    /// Whether the compiler must get a copy even if the file involves no interval.
    pub needs_copy: bool,
}

impl Source {
    fn read(position: usize, input: &Input, line: &CommandLine, compiler: &Compiler) -> Result<Self> {
        let path = input.path.clone();
        let options =
            compiler.complete(Options { compiles: true, ..line.options(input) }, line.flags_for_macros());
        // A pipe can be read only once.
        Ok(Self { position, bytes: files::read_source(&path)?, needs_copy: !path.is_file(), path, options })
    }

    /// Every Fortran input of the command.
    pub fn read_all(line: &CommandLine, compiler: &Compiler) -> Result<Vec<Self>> {
        let read = |(position, argument): (usize, &Argument)| match argument {
            Argument::Input(input) if input.is_fortran() => Some(Self::read(position, input, line, compiler)),
            _ => None,
        };
        line.arguments.iter().enumerate().filter_map(read).collect()
    }
}

pub struct Build<'a> {
    compiler: &'a Compiler,
    line: CommandLine,
    scratch: Option<Temporary>,
    substitutions: Vec<Substitution>,
    /// `.mod` files, and the summaries that each is to carry.
    carried: Vec<(PathBuf, Vec<u8>)>,
    has_intervals: bool,
}

impl<'a> Build<'a> {
    /// Translates the sources in the order given, and writes their modules' summaries.
    pub fn prepare(
        compiler: &'a Compiler,
        line: CommandLine,
        sources: Vec<Source>,
        settings: &Settings,
    ) -> Result<Self> {
        let mut build = Self {
            compiler,
            line,
            scratch: None,
            substitutions: Vec::new(),
            carried: Vec::new(),
            has_intervals: false,
        };
        let library = Library::default();
        if sources.len() > 1 {
            library.add_program(&sources.iter().map(|source| source.path.clone()).collect::<Vec<_>>());
        }
        let (mut faults, mut untouched) = (Vec::new(), Vec::new());
        for source in sources {
            match build.translate(&source, settings, &library) {
                Ok(is_translated) => untouched.extend((!is_translated).then_some(source)),
                // A fault in a module is found again for each file that uses it.
                Err(Failure::Source(found)) => {
                    faults.extend(
                        found.into_iter().filter(|fault| !faults.contains(fault)).collect::<Vec<_>>(),
                    );
                }
                Err(other) => return Err(other),
            }
        }
        // One command has one standard, so the files without intervals are under the raised one too.
        let raises_standard = build.has_intervals && build.line.standard() < Revision::F2008;
        for mut source in untouched {
            source.options.raises_standard = raises_standard;
            let is_translated = raises_standard && build.translate(&source, settings, &library)?;
            if source.needs_copy && !is_translated {
                build.stage(&source, &marked_copy(&source), Vec::new())?;
            }
        }
        if faults.is_empty() { Ok(build) } else { Err(Failure::Source(faults)) }
    }

    /// False if the source serves as it is.
    fn translate(&mut self, source: &Source, settings: &Settings, library: &Library) -> Result<bool> {
        let translation = settings.translate(&source.path, source.bytes.clone(), &source.options, library)?;
        let summaries = self.summarise(translation.summaries);
        let Some(text) = translation.output else { return Ok(false) };
        self.line.refuse_unsafe_flags(&source.path)?;
        summaries?;
        self.has_intervals = true;
        // gfortran takes the first two lines of preprocessed input for markers, whatever they hold.
        let preamble = if self.line.has(&["-fpreprocessed"]) {
            first_marker(source).repeat(2)
        } else {
            macro_resets(source)
        };
        self.stage(source, &[preamble, text].concat(), translation.includes)?;
        Ok(true)
    }

    fn summarise(&mut self, summaries: Vec<Summary>) -> Result<()> {
        let folder = self.line.module_dir().unwrap_or(Path::new("."));
        // The compiler has its own message and status for a missing folder.
        if folder.is_dir() {
            files::write_summaries(&summaries, Some(folder))?;
        }
        let carried =
            |summary: Summary| Some((folder.join(summary.file_name).with_extension("mod"), summary.carried?));
        self.carried.extend(summaries.into_iter().filter_map(carried));
        Ok(())
    }

    /// Puts `text` in the source's place, under the same file name.
    fn stage(&mut self, source: &Source, text: &[u8], includes: Vec<PathBuf>) -> Result<()> {
        // The compiler makes this check too, but no longer sees the original.
        if self.line.value(&["-o"]).is_some_and(|output| files::is_same_file(output.as_ref(), &source.path)) {
            return Err(Failure::setup(format!("the output would overwrite '{}'", source.path.display())));
        }
        let folder = self.scratch()?.join(source.position.to_string());
        let staged = folder.join(source.path.file_name().unwrap_or_default());
        let written = fs::create_dir(&folder).and_then(|()| fs::write(&staged, text));
        written.map_err(|error| Failure::file("write", &staged, &error))?;
        if let Argument::Input(input) = &mut self.line.arguments[source.position] {
            input.path.clone_from(&staged);
        }
        self.substitutions.push(Substitution { staged, original: source.path.clone(), includes });
        Ok(())
    }

    fn scratch(&mut self) -> Result<&Path> {
        let scratch = self.scratch.take().map_or_else(Temporary::scratch, Ok)?;
        Ok(self.scratch.insert(scratch).path())
    }

    /// Whether the compiler gets the very files that the user named, and nothing is left to do after it.
    pub fn is_untouched(&self) -> bool {
        self.substitutions.is_empty() && self.carried.is_empty()
    }

    /// The runtime, if this build may need it.
    pub fn runtime(&self) -> Result<Option<Runtime>> {
        let is_needed =
            self.has_intervals || self.line.goal() == Goal::Link && self.line.may_link_intervals();
        is_needed.then(|| cache::runtime(self.compiler)).transpose()
    }

    /// What goes at the end of the command line.
    pub fn link_flags(&self, runtime: Option<&Runtime>) -> Vec<OsString> {
        let Some(runtime) = runtime.filter(|_| self.line.goal() == Goal::Link) else { return Vec::new() };
        let language_reset = self.line.value(&["-x"]).map(|_| ["-x", "none"].map(OsString::from));
        language_reset.into_iter().flatten().chain(runtime.link_flags()).collect()
    }

    /// Runs the compiler. With `within`, it runs in that folder, and looks there first for modules.
    pub fn compile(mut self, within: Option<&Path>) -> Result<()> {
        let runtime = self.runtime()?;
        let mut words = self.words(runtime.as_ref(), within.is_some())?;
        if words.iter().map(|word| word.len()).sum::<usize>() > LONGEST_COMMAND {
            let path = self.scratch()?.join("arguments");
            files::write_atomically(&path, &response::join(&words))?;
            words = vec![OsString::from_iter(["@".as_ref(), path.as_os_str()])];
        }
        let mut command = self.compiler.command();
        command.args(words).env("TMPDIR", self.scratch()?);
        if let Some(folder) = within {
            command.current_dir(folder);
        }
        if self.line.goal() == Goal::Rules {
            command.stdout(Stdio::piped());
        }
        let output = self.compiler.run(&mut command);
        let cache =
            runtime.map_or_else(|| self.scratch().map(Path::to_owned), |runtime| Ok(runtime.folder))?;
        let mend =
            |rules: &[u8]| depfile::mend(rules, &self.substitutions, &cache, self.line.wants_empty_rules());
        // Even after a failure: rules that name a vanished file would stop the next make.
        let mut finished = self.line.depfiles().iter().try_for_each(|path| rewrite(path, mend));
        if output.as_ref().is_ok_and(|output| output.status.success()) {
            finished = finished
                .and_then(|()| self.carried.iter().try_for_each(|(path, comment)| annotate(path, comment)));
        }
        if finished.is_err() {
            // Otherwise make would take the step as done.
            let made = self.line.outputs().into_iter().chain(self.line.depfiles());
            made.filter(|path| path.is_file()).for_each(|path| drop(fs::remove_file(path)));
        }
        let output = finished.and(output)?;
        if !output.stdout.is_empty() {
            files::print(&mend(&output.stdout)?)?;
        }
        Failure::unless_success(output.status)
    }

    fn words(&self, runtime: Option<&Runtime>, elsewhere: bool) -> Result<Vec<OsString>> {
        let (mut line, mut maps) = (CommandLine::default(), Vec::new());
        for Substitution { staged, original, .. } in &self.substitutions {
            // The compiler looks beside a source for modules and included files.
            let (from, to) = (files::folder_of(staged).as_os_str(), files::folder_of(original).as_os_str());
            let search = Argument::Valued("-I", to.to_owned());
            if !line.arguments.contains(&search) {
                line.arguments.push(search);
            }
            if self.line.flags().any(|flag| flag.starts_with("-g")) && self.compiler.is_gnu()? {
                let map = ["-fdebug-prefix-map=".as_ref(), from, "=".as_ref(), &self.line.debug_name(to)];
                maps.push(Argument::Flag(map.into_iter().collect()));
            }
        }
        line.arguments.extend(self.line.arguments.iter().cloned().chain(maps));
        if self.has_intervals && self.line.standard() < Revision::F2008 {
            // A translation may hold a BLOCK construct.
            line.arguments.push(Argument::Flag("-std=f2008".into()));
        }
        if elsewhere {
            line.arguments.iter_mut().for_each(make_absolute);
            line.arguments.insert(0, Argument::Valued("-I", ".".into()));
        }
        let modules = runtime.filter(|_| self.has_intervals).map(Runtime::compile_flag);
        Ok(modules.into_iter().chain(line.words()).chain(self.link_flags(runtime)).collect())
    }
}

/// Changes a file that the compiler may have written.
fn rewrite(path: &Path, change: impl Fn(&[u8]) -> Result<Vec<u8>>) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }
    let old = fs::read(path).map_err(|error| Failure::file("read", path, &error))?;
    let new = change(&old)?;
    if new == old { Ok(()) } else { files::write_atomically(path, &new) }
}

/// The `.mod` file keeps its time, which tells a build whether the module's users must be compiled again.
fn annotate(path: &Path, comment: &[u8]) -> Result<()> {
    let Ok(time) = path.metadata().and_then(|file| file.modified()) else { return Ok(()) };
    rewrite(path, |old| Ok(compiled::with_comment(old, comment).unwrap_or_else(|| old.to_vec())))?;
    File::open(path).and_then(|file| file.set_modified(time)).ok();
    Ok(())
}

fn make_absolute(argument: &mut Argument) {
    let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match argument {
        Argument::Input(input) => input.path = absolute(&input.path),
        Argument::Valued("-I" | "-L" | "-B" | "-T" | "-isystem" | "-iquote" | "-idirafter", value) => {
            *value = absolute(value.as_ref()).into();
        }
        _ => {}
    }
}

/// A translation has its macros expanded, and the compiler must not expand them once more.
fn macro_resets(source: &Source) -> Vec<u8> {
    let reset = |flag: &MacroFlag| match flag {
        MacroFlag::Define(definition) => Some(format!("#undef {}\n", definition.split(['=', '(']).next()?)),
        MacroFlag::Undefine(_) => None,
    };
    let macros = source.options.macros.iter().filter(|_| source.options.preprocesses(&source.path));
    macros.filter_map(reset).collect::<String>().into_bytes()
}

fn marker(path: &Path) -> Vec<u8> {
    let name = path.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"").replace(['\n', '\r'], "?");
    format!("# 1 \"{name}\"\n").into_bytes()
}

/// The marker that names what the source was made from.
fn first_marker(source: &Source) -> Vec<u8> {
    let first_line = source.bytes.split_inclusive(|&byte| byte == b'\n').next();
    first_line.filter(|line| line.starts_with(b"# 1 \"")).map_or_else(|| marker(&source.path), Vec::from)
}

/// The source behind a line marker, so that messages name the original.
fn marked_copy(source: &Source) -> Vec<u8> {
    let text = source.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&source.bytes);
    [&marker(&source.path), text].concat()
}
