//! The whole pipeline for one file.

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::Source;
use crate::syntax::ast::{StatementKind, UnitKind};
use crate::syntax::parse;

/// The modules seen so far.
#[derive(Default)]
pub struct Library {}

impl Library {
    /// Makes the modules of these files visible to every file translated with this library.
    pub fn add_sources(&self, _paths: &[PathBuf]) {}
}

/// What other files need to know about a module. It belongs beside the module's `.mod` file.
pub struct Summary {
    pub file_name: String,
    pub text: Vec<u8>,
}

#[derive(Default)]
pub struct Translation {
    /// Standard Fortran in the input's source form, with cpp directives obeyed and included files
    /// in place. `None` if the file involves no interval, and so serves as it is.
    pub output: Option<Vec<u8>>,
    pub summaries: Vec<Summary>,
    pub includes: Vec<PathBuf>,
    /// The forms that sharpening used, statement by statement.
    pub notes: Vec<Diagnostic>,
}

/// What a build needs to know about a file to put it in order.
#[derive(Default)]
pub struct Outline {
    /// In lower case. A submodule is `ancestor@name`.
    pub defines: Vec<String>,
    pub uses: Vec<String>,
    pub includes: Vec<PathBuf>,
    pub has_program: bool,
}

pub fn translate(
    path: &Path,
    bytes: Vec<u8>,
    options: &Options,
    _library: &Library,
) -> Result<Translation, Vec<Diagnostic>> {
    let source = Source::new(path, bytes, options).map_err(|fault| vec![*fault])?;
    if parse(&source).mentions_intervals {
        return Err(vec![Diagnostic::error("intervals cannot be translated yet")]);
    }
    Ok(Translation { includes: source.includes(), ..Translation::default() })
}

pub fn outline(path: &Path, bytes: Vec<u8>, options: &Options) -> Result<Outline, Vec<Diagnostic>> {
    let source = Source::new(path, bytes, options).map_err(|fault| vec![*fault])?;
    let mut outline = Outline { includes: source.includes(), ..Outline::default() };
    let mut depth = 0usize;
    let mut interfaces = 0usize;
    for statement in &parse(&source).statements {
        match &statement.kind {
            StatementKind::Unit(UnitKind::Module, Some(name)) => outline.defines.push(name.text.to_string()),
            StatementKind::Unit(UnitKind::Program, _) => outline.has_program = true,
            StatementKind::Submodule { ancestor, parent, name } => {
                outline.defines.push(format!("{}@{}", ancestor.text, name.text));
                outline.uses.push(ancestor.text.to_string());
                outline.uses.extend(parent.iter().map(|parent| format!("{}@{}", ancestor.text, parent.text)));
            }
            StatementKind::Use(used)
                if used.nature.as_ref().is_none_or(|nature| nature.text != "intrinsic") =>
            {
                outline.uses.push(used.module.text.to_string());
            }
            _ => {}
        }
        use crate::syntax::ast::Closes;
        match &statement.kind {
            StatementKind::Interface(_) => interfaces += 1,
            StatementKind::End(Closes::Interface) => interfaces = interfaces.saturating_sub(1),
            _ if interfaces > 0 => {}
            StatementKind::End(Closes::Unit) if depth == 0 => outline.has_program = true,
            StatementKind::End(Closes::Unit) => depth -= 1,
            kind if kind.opens_unit() => depth += 1,
            _ => {}
        }
    }
    outline.uses.sort();
    outline.uses.dedup();
    Ok(outline)
}
