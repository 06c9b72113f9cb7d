//! What a gfortran command line says.

pub mod depfile;
mod link;
mod options;
pub mod response;
mod unsafe_flags;

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::options::Form;

/// Options whose value is the next word, unless it is joined to them.
#[rustfmt::skip]
const JOINED_OR_SEPARATE: &[&str] = &[
    "-o", "-x", "-I", "-J", "-D", "-U", "-L", "-l", "-B", "-MF", "-MT", "-MQ", "-isystem", "-iquote", "-idirafter",
    "-module-dir",
];

/// Options whose value is the next word.
#[rustfmt::skip]
const SEPARATE: &[&str] = &[
    "-A", "-T", "-e", "-u", "-z", "-include", "-imacros", "-imultilib", "-iprefix", "-isysroot", "-iwithprefix",
    "-iwithprefixbefore", "-fintrinsic-modules-path", "-Xlinker", "-Xassembler", "-Xpreprocessor", "-Xflang",
    "-mllvm", "-mmlir", "-target", "-framework", "-rpath", "-aux-info", "-dumpbase", "-dumpbase-ext", "-dumpdir",
    "-specs", "-wrapper", "--param", "--sysroot",
];

/// Long spellings, and the options that they stand for.
#[rustfmt::skip]
const ALIASES: &[(&str, &str)] = &[
    ("--output", "-o"), ("--language", "-x"), ("--include-directory", "-I"), ("--define-macro", "-D"),
    ("--undefine-macro", "-U"), ("--library-directory", "-L"), ("--compile", "-c"), ("--assemble", "-S"),
    ("--preprocess", "-E"), ("--dependencies", "-M"), ("--user-dependencies", "-MM"),
    ("--write-dependencies", "-MD"), ("--write-user-dependencies", "-MMD"),
];

/// GCC also takes `-fNAME` as `--NAME`. These begin the names that change how a source is read.
#[rustfmt::skip]
const FEATURES: &[&str] = &[
    "openmp", "openacc", "default-", "free-", "fixed-", "d-lines-", "backslash", "implicit-none", "module-private",
    "all-intrinsics",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// An option without a value, or one whose value does not matter here.
    Flag(OsString),
    Valued(&'static str, OsString),
    Input(Input),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub path: PathBuf,
    /// The `-x` in force.
    pub language: Option<String>,
}

impl Input {
    pub fn is_fortran(&self) -> bool {
        match &self.language {
            Some(language) => language.starts_with("f77") || language.starts_with("f95"),
            None => Form::of(&self.path).is_some(),
        }
    }
}

/// How far the compiler is asked to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// It prints something about itself, or only preprocesses.
    NoCompilation,
    /// `-M`: make rules, for which gfortran reads the whole source.
    Rules,
    Compile,
    Link,
}

#[derive(Clone, Debug, Default)]
pub struct CommandLine {
    pub arguments: Vec<Argument>,
}

impl CommandLine {
    pub fn parse(words: impl IntoIterator<Item = OsString>) -> Self {
        let (mut arguments, mut language, mut words) = (Vec::new(), None, words.into_iter());
        while let Some(word) = words.next() {
            let word = without_alias(word);
            let bytes = word.as_bytes();
            let takes_next = JOINED_OR_SEPARATE.iter().chain(SEPARATE).find(|name| name.as_bytes() == bytes);
            let joined = JOINED_OR_SEPARATE.iter().find(|name| bytes.starts_with(name.as_bytes()));
            let argument = match (takes_next, joined) {
                (Some(name), _) => {
                    words.next().map_or(Argument::Flag(word), |value| Argument::Valued(name, value))
                }
                (None, Some(name)) => {
                    Argument::Valued(name, OsStr::from_bytes(&bytes[name.len()..]).to_owned())
                }
                _ if bytes.len() > 1 && bytes[0] == b'-' => Argument::Flag(word),
                _ => Argument::Input(Input { path: word.into(), language: language.clone() }),
            };
            if let Argument::Valued("-x", value) = &argument {
                language = (value != "none").then(|| value.to_string_lossy().into_owned());
            }
            arguments.push(argument);
        }
        Self { arguments }
    }

    pub fn words(&self) -> Vec<OsString> {
        let mut words = Vec::new();
        for argument in &self.arguments {
            match argument {
                Argument::Flag(flag) => words.push(flag.clone()),
                Argument::Input(input) => words.push(input.path.clone().into()),
                // MPI's wrappers know these only in the joined spelling.
                Argument::Valued(name @ ("-I" | "-L" | "-l" | "-D" | "-U"), value) if !value.is_empty() => {
                    words.push([name.as_ref(), value.as_os_str()].into_iter().collect());
                }
                Argument::Valued(name, value) => words.extend([name.into(), value.clone()]),
            }
        }
        words
    }

    pub fn flags(&self) -> impl Iterator<Item = &str> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Flag(flag) => flag.to_str(),
            _ => None,
        })
    }

    pub fn has(&self, any_of: &[&str]) -> bool {
        self.flags().any(|flag| any_of.contains(&flag))
    }

    /// The last value given to one of these options.
    pub fn value(&self, any_of: &[&str]) -> Option<&OsStr> {
        self.arguments.iter().rev().find_map(|argument| match argument {
            Argument::Valued(name, value) if any_of.contains(name) => Some(value.as_os_str()),
            _ => None,
        })
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Input(input) => Some(input),
            _ => None,
        })
    }

    pub fn module_dir(&self) -> Option<&Path> {
        self.value(&["-J", "-module-dir"]).map(Path::new)
    }

    /// The options behind `-Wp,` and `-Xpreprocessor`, where `-MD` takes a file's name.
    fn for_preprocessor(&self) -> Self {
        let mut words: Vec<OsString> = Vec::new();
        for argument in &self.arguments {
            match argument {
                Argument::Valued("-Xpreprocessor", word) => words.push(word.clone()),
                Argument::Flag(flag) if let Some(list) = flag.as_bytes().strip_prefix(b"-Wp,") => {
                    words.extend(list.split(|&byte| byte == b',').map(|word| OsStr::from_bytes(word).into()));
                }
                _ => {}
            }
        }
        let spelt_out = |word: OsString| {
            let takes_name = word == "-MD" || word == "-MMD";
            std::iter::once(word).chain(takes_name.then(|| "-MF".into()))
        };
        Self::parse(words.into_iter().flat_map(spelt_out))
    }

    /// The objects or the program that it makes.
    pub fn outputs(&self) -> Vec<PathBuf> {
        let named = |suffix: &str| {
            let stems =
                self.inputs().filter(|input| input.is_fortran()).filter_map(|input| input.path.file_stem());
            stems.map(|stem| OsString::from_iter([stem, suffix.as_ref()]).into()).collect()
        };
        match self.value(&["-o"]) {
            Some(output) => vec![output.into()],
            None if self.goal() == Goal::Link => vec!["a.out".into()],
            None if self.goal() == Goal::Rules || self.has(&["-fsyntax-only"]) => Vec::new(),
            None => named(if self.has(&["-S"]) { ".s" } else { ".o" }),
        }
    }

    /// A path as debugging information gives it, after `-ffile-prefix-map` and `-fdebug-prefix-map`.
    pub fn debug_name(&self, path: &OsStr) -> OsString {
        let mapped = |flag: &str| {
            let map = flag.strip_prefix("-ffile-prefix-map=").or(flag.strip_prefix("-fdebug-prefix-map="))?;
            let (old, new) = map.rsplit_once('=')?;
            let rest = path.as_bytes().strip_prefix(old.as_bytes())?;
            Some([new.as_ref(), OsStr::from_bytes(rest)].into_iter().collect())
        };
        self.flags().filter_map(mapped).last().unwrap_or_else(|| path.to_owned())
    }

    pub fn goal(&self) -> Goal {
        let is_query = |flag: &str| {
            ["--version", "-###", "-dumpversion", "-dumpfullversion", "-dumpmachine", "-dumpspecs"]
                .contains(&flag)
                || ["--help", "-print-", "--print-"].iter().any(|start| flag.starts_with(start))
        };
        let has_input = self.inputs().next().is_some() || self.value(&["-l"]).is_some();
        if !has_input || self.flags().any(is_query) {
            Goal::NoCompilation
        } else if self.has(&["-M", "-MM"]) {
            Goal::Rules
        } else if self.has(&["-E"]) {
            Goal::NoCompilation
        } else if self.has(&["-c", "-S", "-fsyntax-only", "-r"]) {
            // A partial link (-r) leaves the runtime to the final one, which must not get it twice.
            Goal::Compile
        } else {
            Goal::Link
        }
    }
}

fn without_alias(word: OsString) -> OsString {
    let short =
        ALIASES.iter().find_map(|(long, short)| match word.as_bytes().strip_prefix(long.as_bytes())? {
            [] => Some(OsString::from(short)),
            [b'=', value @ ..] => Some([short.as_ref(), OsStr::from_bytes(value)].into_iter().collect()),
            _ => None,
        });
    let respelt = || {
        let name = word.to_str()?.strip_prefix("--")?;
        if name.starts_with("std=") {
            return Some(format!("-{name}").into());
        }
        let positive = name.strip_prefix("no-").unwrap_or(name);
        FEATURES.iter().any(|feature| positive.starts_with(feature)).then(|| format!("-f{name}").into())
    };
    short.or_else(respelt).unwrap_or(word)
}

#[cfg(test)]
mod tests {
    use super::*;

    pub fn parse(line: &str) -> CommandLine {
        CommandLine::parse(line.split(' ').map(OsString::from))
    }

    #[test]
    fn values_are_not_inputs() {
        let line = parse("-o a.f90 -MT b.f90 --output=c.f90 -Xlinker d.f90 e.f90 -x f95 f.txt -x none g.txt");
        let sources: Vec<_> =
            line.inputs().filter(|input| input.is_fortran()).map(|i| i.path.clone()).collect();
        assert_eq!(sources, ["e.f90", "f.txt"].map(PathBuf::from));
        assert_eq!(line.value(&["-o"]), Some("c.f90".as_ref()));
    }

    #[test]
    fn goals() {
        for (line, goal) in [
            ("-v", Goal::NoCompilation),
            ("-cpp -E a.f90", Goal::NoCompilation),
            ("-cpp -E -M a.f90", Goal::Rules),
            ("-MD -c a.F90", Goal::Compile),
            ("-v a.o", Goal::Link),
            ("-lmain", Goal::Link),
        ] {
            assert_eq!(parse(line).goal(), goal, "{line}");
        }
    }
}
