//! The commands of `fortival`.

use std::ffi::OsString;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use super::commands::{Check, Deps, Explain, Export, Flags, Plot, Run, Server, Translate};
use super::failure::{Failure, Result, reason};
use super::files;

const ENVIRONMENT: &str = "\
Environment:
  FORTIVAL_FC       The Fortran compiler [default: gfortran]
  FORTIVAL_CACHE    Where to keep the compiled runtime [default: ~/.cache]
  FORTIVAL_BACKEND  The runtime's back end: avx512, avx2, neon or portable [default: the fastest]

Exit status: 0 fine, 1 faults in the source, 2 wrong usage or set-up.
To build a whole project, use fortival-gfortran as its compiler: make FC=fortival-gfortran";

/// Translates Fortran with an intrinsic INTERVAL type to standard Fortran
#[derive(Parser)]
#[command(name = "fortival", version, after_help = ENVIRONMENT)]
pub enum Cli {
    /// Translate, compile, link and run a program, leaving no files behind
    Run(Run),
    /// Write a file as standard Fortran
    Translate(Translate),
    /// Find the ways in which interval code loses its guarantee
    Check(Check),
    /// Describe a rule of the linter
    Explain(Explain),
    /// Draw a function or a relation, missing no point of it
    Plot(Plot),
    /// Run the language server for an editor, on standard input and output
    Server(Server),
    /// Print the flags that the compiler needs for translated files
    Flags(Flags),
    /// Print make rules for module and include order
    Deps(Deps),
    /// Write the runtime to a folder, to build translated code without fortival
    Runtime(Export),
    /// Print a completion script for a shell
    Completions { shell: Shell },
    /// Print the manual page
    Man,
}

/// Ends the process after `--help` or a usage error.
pub fn parse(mut arguments: Vec<OsString>) -> Cli {
    // To clap, the compiler's spelling would be three short options.
    if arguments.get(1).is_some_and(|command| command != "run" && command != "plot") {
        let is_long = |word: &OsString| {
            word == "-cpp" || word == "-nocpp" || word.as_encoded_bytes().starts_with(b"-std=")
        };
        for word in arguments.iter_mut().filter(|word| is_long(word)) {
            *word = OsString::from_iter(["-".as_ref(), word.as_os_str()]);
        }
    }
    Cli::parse_from(arguments)
}

impl Cli {
    pub fn execute(self) -> Result<()> {
        match self {
            Self::Run(command) => command.execute(),
            Self::Translate(command) => command.execute(),
            Self::Check(command) => command.execute(),
            Self::Explain(command) => command.execute(),
            Self::Plot(command) => command.execute(),
            Self::Server(command) => command.execute(),
            Self::Flags(command) => command.execute(),
            Self::Deps(command) => command.execute(),
            Self::Runtime(command) => command.execute(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "fortival", &mut script);
                files::print(&script)
            }
            Self::Man => files::print(&manual().map_err(|error| Failure::setup(reason(&error)))?),
        }
    }
}

/// One page for all the commands.
fn manual() -> std::io::Result<Vec<u8>> {
    let (mut page, mut program) = (Vec::new(), Cli::command().disable_help_subcommand(true));
    program.build();
    let whole = clap_mangen::Man::new(program.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for command in program.get_subcommands() {
        let (part, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        page.extend(format!(".SH \"FORTIVAL {}\"\n", command.get_name().to_uppercase()).bytes());
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            page.extend(if line.starts_with(b".SH") { b".PP\n" } else { line });
        }
    }
    page.extend(format!(".SH NOTES\n.nf\n{ENVIRONMENT}\n.fi\n").bytes());
    Ok(page)
}
