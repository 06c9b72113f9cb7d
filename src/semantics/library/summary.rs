//! A module's summary: its Fortran text without executable statements, under a few comment lines.
//! It is read by the same front end as any source, so it can say all that a module can.

use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::{built_in, folder_of};
use crate::options::{DefaultKinds, Form, Options};
use crate::source::{Source, path_from, read_file};
use crate::syntax::ast::{Closes, Statement, StatementKind as S, UnitKind};
use crate::syntax::{Syntax, parse};

const FIRST_LINE: &[u8] = b"! fortival module summary, format 1\n";

pub fn file_name(module: &str) -> String {
    format!("{module}.fvmod")
}

#[derive(Default)]
pub struct Module {
    pub name: SmolStr,
    pub text: Vec<u8>,
    pub uses: Vec<SmolStr>,
    /// It may hold an interval. Unless `settled`, a module that it uses still may.
    pub intervals: bool,
    pub settled: bool,
    /// The folder that it was found in, then those where the modules that it uses were.
    pub near: Vec<PathBuf>,
    pub source: PathBuf,
    pub(super) checksum: u64,
    pub(super) fixed: bool,
    pub(super) backslash: bool,
    /// It was compiled with `-fmodule-private`.
    pub(super) private: bool,
    pub(super) kinds: DefaultKinds,
    pub(super) parsed: OnceLock<Option<(Source, Syntax)>>,
}

fn checksum(bytes: &[u8]) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

/// The module or submodule that a statement needs compiled first.
pub fn needed_by(statement: &S) -> Option<SmolStr> {
    match statement {
        S::Use(used) => Some(used.module.text.clone()),
        S::Submodule { ancestor, parent: Some(parent), .. } => {
            Some(format_smolstr!("{}@{}", ancestor.text, parent.text))
        }
        S::Submodule { ancestor, .. } => Some(ancestor.text.clone()),
        _ => None,
    }
}

/// Whether a statement uses a name that a module which comes with the language has.
pub fn names_built_in(statement: &S) -> bool {
    matches!(statement, S::Use(used) if built_in::find(&used.module.text).is_some())
}

/// The module or submodule that a statement begins.
pub fn defined_by(statement: &S) -> Option<SmolStr> {
    match statement {
        S::Unit(UnitKind::Module, Some(name)) => Some(name.text.clone()),
        S::Submodule { ancestor, name, .. } => Some(format_smolstr!("{}@{}", ancestor.text, name.text)),
        _ => None,
    }
}

/// The external procedure that a statement begins, if it is the first of a program unit.
pub(super) fn procedure_of(statement: &S) -> Option<SmolStr> {
    if let S::Procedure(header) = statement { Some(header.name.text.clone()) } else { None }
}

pub fn of_file(source: &Source, syntax: &Syntax, options: &Options) -> Vec<Module> {
    of_units(source, syntax, options, defined_by)
}

/// The program units to whose first statement `name_of` gives a name.
pub(super) fn of_units(
    source: &Source,
    syntax: &Syntax,
    options: &Options,
    name_of: fn(&S) -> Option<SmolStr>,
) -> Vec<Module> {
    let sum = std::cell::LazyCell::new(|| checksum(&source.lines.files[0].bytes));
    let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let summarise = |unit: &[Statement]| {
        let mut module = Module {
            name: name_of(&unit[0].kind)?,
            intervals: syntax.mentions_intervals
                || unit.iter().any(|statement| names_built_in(&statement.kind)),
            near: vec![absolute(&folder_of(source.path()))],
            source: absolute(source.path()),
            checksum: *sum,
            fixed: source.form == Form::Fixed,
            backslash: options.backslash,
            private: options.module_private,
            kinds: options.kinds,
            ..Module::default()
        };
        let (mut executing, mut used) = (false, FxHashSet::default());
        for Statement { span, kind } in unit {
            executing = !kind.opens_unit() && *kind != S::Contains && (executing || kind.is_executable());
            let kept = match kind {
                S::Block | S::End(Closes::Block) => true,
                S::Data(_) | S::Format(_) | S::Directive => false,
                S::Unknown(_) => !executing,
                _ => !kind.is_executable(),
            };
            if kept {
                module.uses.extend(needed_by(kind).filter(|name| used.insert(name.clone())));
                module.text.extend([b"      ", source.slice(*span), b"\n"].concat());
            }
        }
        Some(module)
    };
    syntax.units().filter_map(summarise).collect()
}

impl Module {
    /// The content of its summary file.
    pub fn write(&self) -> Vec<u8> {
        let DefaultKinds { integer, real, double } = self.kinds;
        let flags = [
            (self.intervals, " intervals"),
            (self.fixed, " fixed"),
            (self.backslash, " backslash"),
            (self.private, " private"),
        ];
        let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        let mut text = FIRST_LINE.to_vec();
        text.extend(
            format!("! flags{flags}\n! kinds {integer} {real} {double}\n! checksum {}\n", self.checksum)
                .bytes(),
        );
        let folders = self.near.iter().map(|folder| ("near", folder));
        for (key, path) in [("source", &self.source)].into_iter().chain(folders) {
            let path = path.as_os_str().as_encoded_bytes();
            if !path.contains(&b'\n') {
                text.extend([b"! ", key.as_bytes(), b" ", path, b"\n"].concat());
            }
        }
        text.extend(&self.text);
        text
    }

    /// A summary that names no folder, and changes only with the declarations.
    pub(super) fn write_portable(&self) -> Vec<u8> {
        let &Self { intervals, fixed, backslash, private, kinds, .. } = self;
        Self { text: self.text.clone(), intervals, fixed, backslash, private, kinds, ..Self::default() }
            .write()
    }

    /// The modules that it uses. Unlike `uses`, this is known for a summary too.
    pub(super) fn needs(&self) -> Vec<SmolStr> {
        let statements = self.parsed().into_iter().flat_map(|(_, syntax)| &syntax.statements);
        statements.filter_map(|statement| needed_by(&statement.kind)).collect()
    }

    /// `None` unless the file is a summary in this format.
    pub(super) fn read(path: &Path, name: &str) -> Option<Self> {
        Self::from_bytes(&read_file(path).ok()?, &folder_of(path), name)
    }

    pub(super) fn from_bytes(bytes: &[u8], folder: &Path, name: &str) -> Option<Self> {
        let mut rest = bytes.strip_prefix(FIRST_LINE)?;
        let near = vec![std::path::absolute(folder).ok()?];
        let mut module = Self { name: name.into(), settled: true, near, ..Self::default() };
        while let Some(line) = rest.strip_prefix(b"! ") {
            let end = memchr::memchr(b'\n', line)?;
            let (key, value) = line[..end].split_at(memchr::memchr(b' ', &line[..end]).unwrap_or(end));
            let value = value.get(1..).unwrap_or_default();
            let words = || str::from_utf8(value).unwrap_or_default().split(' ');
            match key {
                b"flags" => {
                    let has = |flag| words().any(|word| word == flag);
                    (module.intervals, module.fixed, module.backslash) =
                        (has("intervals"), has("fixed"), has("backslash"));
                    module.private = has("private");
                }
                b"kinds" => {
                    let kind = |index| words().nth(index)?.parse().ok();
                    module.kinds = DefaultKinds { integer: kind(0)?, real: kind(1)?, double: kind(2)? };
                }
                b"checksum" => module.checksum = words().next()?.parse().ok()?,
                b"source" => module.source = path_from(value),
                b"near" => module.near.push(path_from(value)),
                _ => {}
            }
            rest = &line[end + 1..];
        }
        module.text = rest.to_vec();
        Some(module)
    }

    /// Whether its source has been edited since the summary was `written`.
    pub(super) fn is_outdated(&self, written: Option<SystemTime>) -> bool {
        let Ok(source) = self.source.metadata() else { return false };
        source.is_file()
            && source.modified().ok() >= written
            && read_file(&self.source).is_ok_and(|bytes| checksum(&bytes) != self.checksum)
    }

    pub fn options(&self) -> Options {
        Options {
            form: Some(if self.fixed { Form::Fixed } else { Form::Free }),
            preprocess: Some(false),
            fixed_line_length: None,
            backslash: self.backslash,
            module_private: self.private,
            kinds: self.kinds,
            ..Options::default()
        }
    }

    pub fn parsed(&self) -> Option<&(Source, Syntax)> {
        let read = || {
            let source = Source::new(&self.source, self.text.clone(), &self.options()).ok()?;
            let syntax = parse(&source);
            Some((source, syntax))
        };
        self.parsed.get_or_init(read).as_ref()
    }
}
