//! The real Fortran compiler.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::hash::BuildHasher;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, io};

use rustc_hash::FxBuildHasher;

use super::failure::{Failure, Result, reason};
use super::interrupt::{Supervised, Temporary};
use super::store;
use crate::options::{Dialect, MacroFlag, Options, Predefined, Reproduces, Revision};
use crate::semantics::library::compiled;

/// Set for the compiler, so that the wrapper can tell when it is its own "real compiler".
const INSIDE: &str = "FORTIVAL_INSIDE_COMPILER";

#[derive(Clone)]
pub struct Compiler {
    program: OsString,
    /// The further words of a command such as `ccache gfortran`.
    arguments: Vec<OsString>,
}

impl Compiler {
    /// The one that FORTIVAL_FC names, or gfortran.
    pub fn from_environment() -> Result<Self> {
        if env::var_os(INSIDE).is_some() {
            return Err(Failure::setup(
                "the compiler that fortival runs leads back to fortival; set FORTIVAL_FC to a real compiler",
            ));
        }
        let setting = env::var_os("FORTIVAL_FC").unwrap_or_default();
        let mut words: Vec<OsString> = if Path::new(&setting).is_file() {
            vec![setting]
        } else {
            let words = setting.as_bytes().split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            words.map(|word| OsStr::from_bytes(word).to_owned()).collect()
        };
        let mut program = if words.is_empty() { "gfortran".into() } else { words.remove(0) };
        if program.as_bytes().contains(&b'/') {
            // The runtime is compiled in another folder.
            program = std::path::absolute(&program).map_or(program, PathBuf::into_os_string);
        }
        Ok(Self { program, arguments: words })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).env(INSIDE, "1");
        command
    }

    /// Runs a command made by [`command`](Self::command) to its end.
    pub fn run(&self, command: &mut Command) -> Result<Output> {
        Supervised::spawn(command).map_err(|error| self.cannot_start(&error))?.wait()
    }

    /// Makes this process the compiler. Returns only if that fails.
    pub fn take_over(&self, arguments: impl IntoIterator<Item = OsString>) -> Failure {
        self.cannot_start(&self.command().args(arguments).exec())
    }

    fn cannot_start(&self, error: &io::Error) -> Failure {
        let name = self.program.display();
        Failure::setup(match error.kind() {
            io::ErrorKind::NotFound => format!(
                "cannot find the Fortran compiler '{name}'; install it, or name another in FORTIVAL_FC"
            ),
            _ => format!("cannot start the Fortran compiler '{name}': {}", reason(error)),
        })
    }

    /// What `--version` prints.
    pub fn version(&self) -> Result<&str> {
        // A command has one compiler, and may ask for each of thousands of files.
        static VERSION: OnceLock<String> = OnceLock::new();
        if let Some(version) = VERSION.get() {
            return Ok(version);
        }
        let output = self.command().arg("--version").env("LC_ALL", "C").stdin(Stdio::null()).output();
        let output = output.map_err(|error| self.cannot_start(&error))?;
        if !output.status.success() {
            let (name, said) = (self.program.display(), String::from_utf8_lossy(&output.stderr));
            return Err(Failure::setup(format!("'{name} --version' failed\n{said}").trim_end()));
        }
        Ok(VERSION.get_or_init(|| String::from_utf8_lossy(&output.stdout).into_owned()))
    }

    pub fn is_gnu(&self) -> Result<bool> {
        Ok(self.version()?.contains("GNU Fortran"))
    }

    /// Whether the command says so, which needs no run of it.
    fn is_named_gfortran(&self) -> bool {
        [&self.program]
            .into_iter()
            .chain(&self.arguments)
            .any(|word| word.to_string_lossy().contains("gfortran"))
    }

    fn dialect(&self) -> Dialect {
        let is_flang = !self.is_named_gfortran() && self.version().is_ok_and(|text| text.contains("flang"));
        if is_flang { Dialect::Flang } else { Dialect::Gnu }
    }

    /// Text that changes when the compiler does. The version covers one that hides behind
    /// `mpif90`, and the file's size and time cover a rebuild of the same version.
    pub fn identity(&self) -> Result<String> {
        let file =
            self.file().and_then(|path| path.metadata().ok()).map(|file| (file.len(), file.modified().ok()));
        Ok(format!("{:?} {file:?} {}", self.arguments, self.version()?))
    }

    /// Adds to a file's options what depends on the compiler. `flags` are those that may define macros.
    pub fn complete(&self, options: Options, flags: Vec<OsString>) -> Options {
        let dialect = self.dialect();
        Options {
            // flang's -std= only warns.
            intrinsics: if dialect == Dialect::Flang { Revision::Extended } else { options.intrinsics },
            reproduces: Some(self.reproduces(&options)),
            predefined: self.predefined(flags, options.compiles),
            inner_markers: self.is_named_gfortran(),
            dialect,
            ..options
        }
    }

    /// Compiles a module's source in a folder of its own, with the macros and folders of `options`.
    fn reproduces(&self, options: &Options) -> Reproduces {
        let macros = options.macros.iter().map(|flag| match flag {
            MacroFlag::Define(definition) => format!("-D{definition}").into(),
            MacroFlag::Undefine(name) => format!("-U{name}").into(),
        });
        let cpp = options.preprocess.filter(|&on| on).map(|_| "-cpp".into());
        let openmp = options.openmp.filter(|&on| on).map(|_| "-fopenmp".into());
        let flags: Vec<OsString> = macros.chain(cpp).chain(openmp).collect();
        let folders: Vec<_> = options.include_dirs.iter().chain(&options.module_dir).cloned().collect();
        let compiler = self.clone();
        Arc::new(move |source, compiled| {
            let scratch = Temporary::scratch().ok()?;
            let mut command = compiler.command();
            command.args(&flags).args(["-fsyntax-only", "-J"]).arg(scratch.path()).arg(source);
            for folder in folders.iter().map(PathBuf::as_path).chain(compiled.parent()) {
                command.arg("-I").arg(folder);
            }
            command.stdin(Stdio::null()).output().ok().filter(|output| output.status.success())?;
            compiled::say_the_same(&scratch.path().join(compiled.file_name()?), compiled)
        })
    }

    /// The compiler's own macros under these flags, and its own folders.
    fn predefined(&self, flags: Vec<OsString>, may_keep: bool) -> Predefined {
        // A command may read thousands of files, and has one compiler.
        static KNOWN: Mutex<BTreeMap<Vec<OsString>, Predefined>> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(flags.clone()).or_insert_with(|| self.asked_for_macros(flags, may_keep)).clone()
    }

    fn asked_for_macros(&self, flags: Vec<OsString>, may_keep: bool) -> Predefined {
        let compiler = self.clone();
        Predefined::new(move || {
            let ask = || {
                let mut command = compiler.command();
                command.args(&flags).args([
                    "-cpp",
                    "-E",
                    "-dM",
                    "-v",
                    "-ffree-form",
                    "-x",
                    "f95-cpp-input",
                    "-",
                ]);
                let output = command.env("LC_ALL", "C").stdin(Stdio::null()).output().ok()?;
                output
                    .status
                    .success()
                    .then(|| String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
            };
            let answer = match compiler.name_for_macros(&flags).filter(|_| may_keep) {
                Some(name) => store::remembered(&name, ask),
                None => ask(),
            };
            // `translate` and `deps` work where there is no compiler.
            answer.unwrap_or_else(|| "#define __GFORTRAN__ 1\n#define _LANGUAGE_FORTRAN 1\n".to_owned())
        })
    }

    /// Asking takes as long as compiling a small file, so the answer is kept, under a name made
    /// of all that it depends on. `None` unless the command is gfortran's own program.
    fn name_for_macros(&self, flags: &[OsString]) -> Option<String> {
        let path = self.file()?.canonicalize().ok()?;
        let (mut file, mut start) = (File::open(&path).ok()?, [0; 4]);
        let is_own = self.arguments.is_empty()
            && path.file_name()?.to_string_lossy().contains("gfortran")
            && file.read_exact(&mut start).is_ok_and(|()| start == *b"\x7fELF")
            && !flags.iter().any(|flag| flag.as_bytes().ends_with(b"native"))
            && ["CPATH", "C_INCLUDE_PATH", "GCC_EXEC_PREFIX", "COMPILER_PATH"]
                .iter()
                .all(|name| env::var_os(name).is_none());
        let metadata = file.metadata().ok().filter(|_| is_own)?;
        let digest = FxBuildHasher.hash_one((path, metadata.len(), metadata.modified().ok()?, flags));
        Some(format!("{}-{digest:016x}.macros", env!("CARGO_PKG_VERSION")))
    }

    fn file(&self) -> Option<PathBuf> {
        let search_path = env::var_os("PATH").unwrap_or_default();
        env::split_paths(&search_path).map(|folder| folder.join(&self.program)).find(|path| path.is_file())
    }
}
