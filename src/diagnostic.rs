//! Messages as data, and the one place that draws them.

use std::ops::Range;
use std::path::PathBuf;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{self, Files, SimpleFile};
use codespan_reporting::term::{self, termcolor::Buffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// A stretch of a user's file, with the text needed to show it. Lines and columns count from 1,
/// columns in characters; the end column is one past the last character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: PathBuf,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    /// The text of the lines from `line` to `end_line`.
    pub snippet: String,
    /// The stretch, as bytes of `snippet`.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A lint rule's name.
    pub code: Option<String>,
    pub message: String,
    /// The way out.
    pub help: Option<String>,
    pub place: Option<Place>,
    pub related: Vec<(Place, String)>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, code: None, message, help: None, place: None, related: Vec::new() }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The message with its source lines, ending in a blank line.
    pub fn render(&self, colour: bool) -> String {
        let severity = match self.severity {
            Severity::Note => report::Severity::Note,
            Severity::Warning => report::Severity::Warning,
            Severity::Error => report::Severity::Error,
        };
        let mut drawn = report::Diagnostic::new(severity).with_message(&self.message);
        drawn.code.clone_from(&self.code);
        drawn.notes.extend(self.help.iter().map(|help| format!("help: {help}")));
        let mut snippets = Snippets(Vec::new());
        if let Some(place) = &self.place {
            drawn.labels.push(report::Label::primary(snippets.add(place), place.range.clone()));
        }
        for (place, text) in &self.related {
            let label = report::Label::secondary(snippets.add(place), place.range.clone());
            drawn.labels.push(label.with_message(text));
        }
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &term::Config::default(), &snippets, &drawn) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("error: {}\n\n", self.message),
        }
    }
}

/// Each place is drawn as a small file whose line numbers begin where the place does.
struct Snippets<'a>(Vec<(SimpleFile<String, &'a str>, u32)>);

impl<'a> Snippets<'a> {
    fn add(&mut self, place: &'a Place) -> usize {
        self.0.push((SimpleFile::new(place.file.display().to_string(), &place.snippet), place.line));
        self.0.len() - 1
    }
}

impl<'a> Files<'a> for Snippets<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(self.0[id].0.name())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(self.0[id].0.source())
    }

    fn line_index(&'a self, id: usize, byte: usize) -> Result<usize, files::Error> {
        self.0[id].0.line_index((), byte)
    }

    fn line_number(&'a self, id: usize, index: usize) -> Result<usize, files::Error> {
        Ok(self.0[id].1 as usize + index)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, files::Error> {
        self.0[id].0.line_range((), index)
    }
}
