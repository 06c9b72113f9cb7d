//! The compiler's flags, for the commands that read sources without compiling them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::driver::compiler::Compiler;
use crate::driver::config::Config;
use crate::driver::failure::Result;
use crate::driver::gfortran::{Argument, CommandLine, Input};
use crate::options::Options;

#[derive(Args)]
pub struct Reading {
    /// Look here for included files and modules
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
    /// The folder of the .mod files, where module summaries go [default: .]
    #[arg(short = 'J', value_name = "DIR", value_hint = ValueHint::DirPath)]
    module_dir: Option<PathBuf>,
    /// Define a cpp macro
    #[arg(short = 'D', value_name = "NAME[=TEXT]")]
    defined: Vec<OsString>,
    /// Undefine a cpp macro
    #[arg(short = 'U', value_name = "NAME")]
    undefined: Vec<OsString>,
    /// A flag that the compiler will get, such as -ffixed-form or -fdefault-real-8
    #[arg(short = 'f', value_name = "FLAG")]
    features: Vec<String>,
    /// The compiler's -std=, which decides what names are intrinsic
    #[arg(long, value_name = "STANDARD")]
    std: Option<String>,
    /// Obey cpp directives, whatever the suffix
    #[arg(long, overrides_with = "nocpp")]
    cpp: bool,
    /// Obey no cpp directives, whatever the suffix
    #[arg(long)]
    nocpp: bool,
}

impl Reading {
    pub fn command_line(&self) -> CommandLine {
        let features = self.features.iter().map(|feature| format!("-f{feature}"));
        let features = features.chain(self.std.iter().map(|standard| format!("-std={standard}")));
        let cpp = [(self.cpp, "-cpp"), (self.nocpp, "-nocpp")].into_iter().filter(|&(given, _)| given);
        let flags =
            features.chain(cpp.map(|(_, flag)| flag.to_owned())).map(|flag| Argument::Flag(flag.into()));
        let arguments = flags
            .chain(self.include_dirs.iter().map(|folder| Argument::Valued("-I", folder.into())))
            .chain(self.module_dir.iter().map(|folder| Argument::Valued("-J", folder.into())))
            .chain(self.defined.iter().map(|definition| Argument::Valued("-D", definition.clone())))
            .chain(self.undefined.iter().map(|name| Argument::Valued("-U", name.clone())));
        CommandLine { arguments: arguments.collect() }
    }

    pub fn options(&self, path: &Path) -> Result<Options> {
        Self::options_of(&self.command_line(), path)
    }

    /// Where no build passes the flags, those in the project's settings come before these.
    pub fn options_in_project(&self, config: &Config, path: &Path) -> Result<Options> {
        let mut line = CommandLine::parse(config.check.flags.iter().map(Into::into));
        for argument in &mut line.arguments {
            if let Argument::Valued("-I" | "-J", folder) = argument {
                *folder = config.folder().join(&folder).into();
            }
        }
        line.arguments.extend(self.command_line().arguments);
        Ok(config.apply(Self::options_of(&line, path)?))
    }

    fn options_of(line: &CommandLine, path: &Path) -> Result<Options> {
        let mut options = line.options(&Input { path: path.to_owned(), language: None });
        options = Compiler::from_environment()?.complete(options, line.flags_for_macros());
        options.openacc |= !line.has(&["-fno-openacc"]);
        if !line.settles_openmp() {
            // The compiler may still be given the flag.
            options.openmp = None;
        }
        Ok(options)
    }
}
