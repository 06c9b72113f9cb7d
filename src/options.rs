//! Settings that decide how a source file is read and what it means.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The two source forms of Fortran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Free,
    Fixed,
}

impl Form {
    /// The form that gfortran takes a file name to have; `None` if it is no Fortran name.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "f" | "for" | "ftn" | "fpp" => Some(Self::Fixed),
            "f90" | "f95" | "f03" | "f08" | "f18" => Some(Self::Free),
            _ => None,
        }
    }
}

/// Whose rules hold where compilers differ: in the preprocessor, and in rounding constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Gnu,
    Flang,
}

/// What `==` and `/=` mean for intervals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Equality {
    /// Both are the same single point
    #[default]
    Certain,
    /// Both are the same set
    Set,
}

/// When statements and loops are rewritten for speed. The results are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rewrites {
    /// Where that is safe and pays
    #[default]
    Auto,
    /// Wherever that is safe
    Always,
    /// Nowhere: each operation is one call
    Never,
}

/// The standard whose intrinsic procedures the compiler has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Revision {
    F95,
    F2003,
    F2008,
    F2018,
    F2023,
    /// With the compiler's own extensions.
    #[default]
    Extended,
}

/// The kinds of undecorated types and literals, which flags such as `-fdefault-real-8` change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DefaultKinds {
    pub integer: u8,
    pub real: u8,
    pub double: u8,
}

impl Default for DefaultKinds {
    fn default() -> Self {
        Self { integer: 4, real: 4, double: 8 }
    }
}

/// A `-D` or `-U` flag. Their order matters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MacroFlag {
    /// `NAME`, `NAME=TEXT` or `NAME(A,B)=TEXT`.
    Define(String),
    Undefine(String),
}

struct Answer {
    macros: HashMap<String, String>,
    folders: Vec<PathBuf>,
}

/// The macros that the compiler defines by itself, and the folders where it looks for `#include`
/// files. Asking costs a process, so it happens only when a file uses a name that begins with an
/// underscore, or includes a file that is nowhere else.
#[derive(Clone)]
pub struct Predefined {
    ask: Arc<dyn Fn() -> String + Send + Sync>,
    answer: Arc<OnceLock<Answer>>,
}

impl Predefined {
    /// `ask` returns what `gfortran -cpp -E -dM -v` prints.
    pub fn new(ask: impl Fn() -> String + Send + Sync + 'static) -> Self {
        Self { ask: Arc::new(ask), answer: Arc::default() }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.answer().macros.get(name).map(String::as_str)
    }

    pub(crate) fn folders(&self) -> &[PathBuf] {
        &self.answer().folders
    }

    fn answer(&self) -> &Answer {
        self.answer.get_or_init(|| {
            let text = (self.ask)();
            let macros = (text.lines().filter_map(|line| line.strip_prefix("#define ")))
                .map(|line| line.split_once(' ').unwrap_or((line, "")))
                .map(|(name, body)| (name.to_owned(), body.to_owned()));
            let listed = text.lines().skip_while(|line| !line.starts_with("#include <...>")).skip(1);
            let folders = listed.map_while(|line| line.strip_prefix(' ')).map(PathBuf::from);
            Answer { macros: macros.collect(), folders: folders.collect() }
        })
    }
}

impl Default for Predefined {
    /// What every gfortran defines, for commands that run no compiler.
    fn default() -> Self {
        Self::new(|| "#define __GFORTRAN__ 1\n#define _LANGUAGE_FORTRAN 1\n".to_owned())
    }
}

/// Whether compiling a source now gives that very `.mod` file. `None` if the compiler cannot say.
pub type Reproduces = Arc<dyn Fn(&Path, &Path) -> Option<bool> + Send + Sync>;

/// The text of a file that an editor holds, which may differ from what is saved.
pub type Unsaved = Arc<dyn Fn(&Path) -> Option<Vec<u8>> + Send + Sync>;

/// Settings for one file.
#[derive(Clone)]
pub struct Options {
    /// `None`: by the file's suffix, and free form for an unknown one.
    pub form: Option<Form>,
    /// Whether to obey cpp directives. `None`: for upper-case suffixes and `.fpp`.
    pub preprocess: Option<bool>,
    pub macros: Vec<MacroFlag>,
    pub predefined: Predefined,
    pub dialect: Dialect,
    /// Searched for included files, module summaries and module sources.
    pub include_dirs: Vec<PathBuf>,
    /// The `-J` folder, searched after `include_dirs` and the current folder.
    pub module_dir: Option<PathBuf>,
    /// The last column read in fixed form. `None`: no limit.
    pub fixed_line_length: Option<usize>,
    /// The last column that the compiler accepts in free form. `None`: no limit.
    pub free_line_length: Option<usize>,
    /// Whether `!$` lines are code. `None`: unknown, so they are translated and stay conditional.
    pub openmp: Option<bool>,
    /// Whether `!$ACC` lines may be directives.
    pub openacc: bool,
    /// `-fd-lines-as-code`: a fixed-form line with D in column 1 is code.
    pub d_lines_as_code: bool,
    /// `-fbackslash`: a backslash in a string escapes the next character.
    pub backslash: bool,
    /// `-fimplicit-none`.
    pub implicit_none: bool,
    /// `-fmodule-private`.
    pub module_private: bool,
    /// The compiler adds checks or counts to each statement, as with `-fcheck=bounds`, so none may be bypassed.
    pub instruments: bool,
    /// Local arrays are known to start undefined in each call, which under `-fno-automatic` they do not.
    pub has_fresh_locals: bool,
    /// What `-std=` leaves intrinsic.
    pub intrinsics: Revision,
    /// The compiler gets a later `-std=` than the user's, so the user's own GAMMA must be declared EXTERNAL.
    pub raises_standard: bool,
    pub reproduces: Option<Reproduces>,
    pub unsaved: Option<Unsaved>,
    /// Whether the compiler takes a line marker between the lines of one statement. flang does not.
    pub inner_markers: bool,
    /// Whether the compiler runs straight after the translation, and so reads the `.mod` files as they are.
    pub compiles: bool,
    /// The process ends with this file, so its trees need not be freed.
    pub is_last: bool,
    /// The syntax trees stay whole, for the parse after the next edit.
    pub keeps_trees: bool,
    pub kinds: DefaultKinds,
    pub equality: Equality,
    pub sharpen: bool,
    pub rewrites: Rewrites,
    pub check_branches: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            form: None,
            preprocess: None,
            macros: Vec::new(),
            predefined: Predefined::default(),
            dialect: Dialect::default(),
            include_dirs: Vec::new(),
            module_dir: None,
            fixed_line_length: Some(72),
            free_line_length: Some(132),
            openmp: None,
            openacc: true,
            d_lines_as_code: false,
            backslash: false,
            implicit_none: false,
            module_private: false,
            instruments: false,
            has_fresh_locals: false,
            intrinsics: Revision::default(),
            raises_standard: false,
            reproduces: None,
            unsaved: None,
            inner_markers: true,
            compiles: false,
            is_last: false,
            keeps_trees: false,
            kinds: DefaultKinds::default(),
            equality: Equality::default(),
            sharpen: false,
            rewrites: Rewrites::default(),
            check_branches: false,
        }
    }
}

impl Options {
    pub fn form_of(&self, path: &Path) -> Form {
        self.form.or_else(|| Form::of(path)).unwrap_or(Form::Free)
    }

    pub fn preprocesses(&self, path: &Path) -> bool {
        self.preprocess.unwrap_or_else(|| {
            let suffix = path.extension().and_then(|suffix| suffix.to_str()).unwrap_or("");
            Form::of(path).is_some() && (suffix.starts_with('F') || suffix == "fpp")
        })
    }
}
