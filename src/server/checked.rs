//! One file with all that is known of it, and the way from a byte of an editor's text into its statements.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::paths;
use super::project::Setup;
use super::text::{Text, whole_words, word_at};
use crate::lint::{Linter, Problem};
use crate::semantics::library::{Finder, Library};
use crate::semantics::{Model, analyse};
use crate::source::{Source, decode};
use crate::syntax::Syntax;
use crate::translate::{Analysis, Reading};

pub struct Typed {
    pub source: Source,
    pub syntax: Syntax,
    pub model: Model,
    /// The source files of the modules and external procedures that it uses.
    pub origins: FxHashMap<SmolStr, PathBuf>,
}

pub struct Checked {
    pub path: PathBuf,
    /// `None` if the text cannot be read as statements.
    pub typed: Option<Typed>,
    pub problems: Vec<Problem>,
}

impl Checked {
    /// Unless `lints`, it has no problems, and takes half the time.
    pub fn new(path: &Path, reading: Reading, setup: &Setup, library: &Library, lints: bool) -> Self {
        let Setup { options, selection, .. } = setup;
        let (finder, lints) = (Finder::new(library, options, path), lints && !setup.is_excluded);
        let analysis = match reading {
            Ok((source, syntax)) => Analysis::of(source, syntax, options, &finder),
            Err(faults) => {
                let problems = faults.into_iter().filter(|_| lints).map(Problem::fault).collect();
                return Self { path: path.into(), typed: None, problems };
            }
        };
        let linter = Linter { path, options, library, selection };
        let problems = if lints { linter.problems(&analysis) } else { Vec::new() };
        let Analysis { source, mut syntax, model } = analysis;
        // A file without intervals has nothing to report, but it has definitions.
        let model = model.unwrap_or_else(|| analyse(&source, &mut syntax, options, &finder));
        let origins = finder.origins(&source);
        Self { path: path.into(), typed: Some(Typed { source, syntax, model, origins }), problems }
    }
}

impl Typed {
    /// The byte of the joined statements that a byte of the file `path` became. `None` in a comment.
    pub fn locate(&self, path: &Path, text: &Text, offset: usize) -> Option<u32> {
        let Source { lines, pieces, .. } = &self.source;
        let name = lines.names.iter().position(|name| name == path || paths::normal(name) == path)?;
        let number = text.line_number(offset);
        let index = lines.list.iter().position(|line| (line.name as usize, line.number) == (name, number))?;
        let (line, seen) = (text.line(number), lines.text(index as u32));
        let (written, mut column) = (&text.as_str()[line.clone()], offset.checked_sub(line.start)?);
        if written.as_bytes().get(..=column) != seen.get(..=column) {
            // A macro has moved it.
            let word = word_at(written.as_bytes(), column);
            let word = if word.is_empty() { column..column + 1 } else { word };
            let part = written.get(word.clone())?;
            let earlier = whole_words(&written[..word.start], part).count();
            column = whole_words(&decode(seen), part).nth(earlier)? + column - word.start;
        }
        let at = pieces
            .iter()
            .rposition(|piece| piece.line as usize == index && piece.column as usize <= column)?;
        let end = pieces.get(at + 1).map_or(self.source.text.len() as u32, |next| next.at);
        Some(pieces[at].at + column as u32 - pieces[at].column).filter(|&found| found < end)
    }
}
