//! The runtime as a program needs it: the carried library, with the modules compiled into it.

use std::ffi::OsString;
use std::fs;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use fortival_runtime::fortran::{self, Flavour, Target};
use rustc_hash::FxBuildHasher;

use super::compiler::Compiler;
use super::failure::{Failure, Result, reason};
use super::interrupt::Supervised;
use crate::options::Dialect;
use crate::semantics::library::built_in;
use crate::translate::built_in_sources;

static CARRIED: &[u8] = include_bytes!(env!("FORTIVAL_RUNTIME_LIB"));

pub const LIBRARY: &str = "libfortival.a";
/// The system's libraries that the carried one calls.
pub const NATIVE_LIBRARIES: &str = env!("FORTIVAL_NATIVE_LIBS");

/// Has the linker leave out what a program does not call, which is most of the carried library.
pub const DROP_UNUSED: &str =
    if cfg!(target_vendor = "apple") { "-Wl,-dead_strip" } else { "-Wl,--gc-sections" };

const KINDS_PROBE: &str = "\
use, intrinsic :: iso_fortran_env
print '(*(I3))', real_kinds
print '(*(I3))', integer_kinds
end
";

/// A folder with the library, the module files and their sources.
pub struct Runtime {
    pub folder: PathBuf,
}

impl Runtime {
    pub fn compile_flag(&self) -> OsString {
        let mut flag = OsString::from("-I");
        flag.push(&self.folder);
        flag
    }

    pub fn link_flags(&self) -> Vec<OsString> {
        let native = NATIVE_LIBRARIES.split_whitespace().chain([DROP_UNUSED]).map(OsString::from);
        std::iter::once(self.folder.join(LIBRARY).into()).chain(native).collect()
    }
}

/// A name for this build of the runtime under this compiler.
pub fn key(compiler: &Compiler) -> Result<String> {
    let modules: Vec<_> = built_in::MODULES.iter().map(|module| module.text).collect();
    let digest =
        FxBuildHasher.hash_one((CARRIED, env!("FORTIVAL_RUNTIME_DIGEST"), modules, compiler.identity()?));
    Ok(format!("{}-{digest:016x}", env!("CARGO_PKG_VERSION")))
}

/// Fills an empty folder.
pub fn build(compiler: &Compiler, folder: &Path) -> Result<()> {
    let write = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        fs::write(&path, bytes).map_err(|error| Failure::file("write", &path, &error))
    };
    let compile =
        |arguments: &[&str]| succeeded(compiler.run(quietly(compiler.command().args(arguments), folder))?);

    write("kinds.f90", KINDS_PROBE.as_bytes())?;
    compile(&["kinds.f90", "-o", "kinds"])?;
    let flavour = if compiler.is_gnu()? { Flavour::Gfortran } else { Flavour::Standard };
    // The cache may lie on a file system that runs no programs.
    let kinds = tool(&mut Command::new(folder.join("kinds")), folder);
    if let Err(Failure::Signal(signal)) = kinds {
        return Err(Failure::Signal(signal));
    }
    let target = kinds.ok().and_then(|kinds| target(flavour, &kinds)).unwrap_or_else(|| Target::new(flavour));

    let special_flags: &[&str] = match flavour {
        // Otherwise gfortran keeps large local arrays in static memory, which threads share.
        Flavour::Gfortran => &["-frecursive"],
        // Later versions of flang need no such flag, and refuse it.
        _ if compiler.version()?.contains("flang-new version 19.") => &["-mmlir", "-allow-assumed-rank"],
        Flavour::Standard => &[],
    };
    let mut objects = Vec::new();
    let declarations = fortran::sources(&target).into_iter().map(|(name, text)| (name, text.into_bytes()));
    let dialect = if flavour == Flavour::Gfortran { Dialect::Gnu } else { Dialect::Flang };
    for (name, text) in declarations.chain(built_in_sources(dialect).map_err(Failure::Source)?) {
        write(&name, &text)?;
        compile(&[&["-c", "-O2", "-fPIC", &name], special_flags].concat())?;
        objects.push(Path::new(&name).with_extension("o"));
    }
    write(LIBRARY, CARRIED)?;
    tool(Command::new("ar").args(["rs", LIBRARY]).args(&objects), folder)?;
    for leftover in objects.into_iter().chain(["kinds.f90", "kinds"].map(PathBuf::from)) {
        fs::remove_file(folder.join(leftover)).ok();
    }
    Ok(())
}

/// Reads what the probe printed. Half-precision kinds are left out: few systems can link them.
fn target(flavour: Flavour, printed: &str) -> Option<Target> {
    let numbers =
        |line: &str| line.split_whitespace().map(|kind| kind.parse().ok()).collect::<Option<Vec<u8>>>();
    let mut lines = printed.lines();
    let real_kinds = numbers(lines.next()?)?.into_iter().filter(|&kind| kind >= 4).collect();
    Some(Target { flavour, real_kinds, integer_kinds: numbers(lines.next()?)? })
}

fn quietly<'a>(command: &'a mut Command, folder: &Path) -> &'a mut Command {
    command.current_dir(folder).env("TMPDIR", folder);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped())
}

fn tool(command: &mut Command, folder: &Path) -> Result<String> {
    let name = command.get_program().display().to_string();
    let child = Supervised::spawn(quietly(command, folder));
    succeeded(
        child
            .map_err(|error| Failure::setup(format!("cannot start '{name}': {}", reason(&error))))?
            .wait()?,
    )
}

fn succeeded(output: Output) -> Result<String> {
    match Failure::unless_success(output.status) {
        Ok(()) => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        Err(Failure::Status(_)) => Err(Failure::setup(format!(
            "cannot build the interval runtime with this compiler:\n{}",
            String::from_utf8_lossy(&output.stderr).trim_end()
        ))),
        Err(signal) => Err(signal),
    }
}
