//! Physical lines: a file with its included files in place and its cpp directives obeyed.

use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::cpp::{Action, Preprocessor};
use super::{decode, is_blank, skip_blanks, starts_with_word};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::options::{Dialect, Form, Options, Predefined};

pub struct File {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// One physical line, without its line end.
#[derive(Clone, Debug)]
pub struct Line {
    /// The file that holds the text, or `None` for a line that macros changed.
    pub file: Option<u32>,
    pub range: Range<u32>,
    /// The file name (an index into [`Lines::names`]) and line number that messages give.
    pub name: u32,
    pub number: u32,
}

#[derive(Default)]
pub struct Lines {
    /// The main file comes first.
    pub files: Vec<File>,
    pub names: Vec<PathBuf>,
    pub list: Vec<Line>,
    expanded: Vec<u8>,
}

impl Lines {
    pub fn text_of(&self, line: &Line) -> &[u8] {
        let holder = line.file.map_or(&self.expanded, |file| &self.files[file as usize].bytes);
        &holder[line.range.start as usize..line.range.end as usize]
    }

    pub fn text(&self, index: u32) -> &[u8] {
        self.text_of(&self.list[index as usize])
    }
}

/// Reads a source file, refusing one that is too large to be one.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let size = file.metadata()?.len();
    let too_large = || io::Error::other(format!("it is larger than {} MiB", limits::FILE_BYTES >> 20));
    if size > limits::FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limits::FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// As [`read_file`], but an editor's text comes first.
pub fn read_latest(path: &Path, options: &Options) -> io::Result<Vec<u8>> {
    options.unsaved.as_ref().and_then(|unsaved| unsaved(path)).map_or_else(|| read_file(path), Ok)
}

type Outcome<T = ()> = Result<T, Box<Diagnostic>>;

/// The lines of `path`, and the faults that matter only if it involves intervals.
pub fn expand(
    path: &Path,
    bytes: Vec<u8>,
    form: Form,
    options: &Options,
) -> Outcome<(Lines, Vec<Diagnostic>)> {
    let mut reader = Reader {
        lines: Lines::default(),
        options,
        form,
        cpp: Preprocessor::new(options),
        open: Vec::new(),
        name_ids: FxHashMap::default(),
        file_ids: FxHashMap::default(),
        inclusions: 0,
        total: 0,
        deferred: Vec::new(),
    };
    let file = reader.add_file(path.to_owned(), bytes)?;
    reader.read(file, options.preprocesses(path) || reader.always_preprocesses())?;
    Ok((reader.lines, reader.deferred))
}

struct Reader<'a> {
    lines: Lines,
    options: &'a Options,
    form: Form,
    cpp: Preprocessor<'a>,
    open: Vec<u32>,
    name_ids: FxHashMap<PathBuf, u32>,
    file_ids: FxHashMap<PathBuf, u32>,
    inclusions: usize,
    total: usize,
    deferred: Vec<Diagnostic>,
}

impl Reader<'_> {
    /// flang obeys directives whatever the suffix and the flags, and reads an INCLUDE line as `#include`.
    fn always_preprocesses(&self) -> bool {
        self.options.dialect == Dialect::Flang
    }

    fn add_file(&mut self, path: PathBuf, bytes: Vec<u8>) -> Outcome<u32> {
        if let Some(encoding) = wide_encoding(&bytes) {
            let message = format!("'{}' is saved as {encoding}, which compilers do not read", path.display());
            return Err(Diagnostic::error(message).with_help("save it as UTF-8").into());
        }
        self.file_ids.insert(path.clone(), self.lines.files.len() as u32);
        self.lines.files.push(File { path, bytes });
        Ok(self.lines.files.len() as u32 - 1)
    }

    fn name_id(&mut self, name: PathBuf) -> u32 {
        let names = &mut self.lines.names;
        *self.name_ids.entry(name).or_insert_with_key(|name| {
            names.push(name.clone());
            names.len() as u32 - 1
        })
    }

    fn fault(&self, line: &Line, message: String, help: &str) -> Diagnostic {
        Diagnostic::error(message).with_help(help).at(self.lines.whole_line(line))
    }

    fn read(&mut self, file: u32, preprocess: bool) -> Outcome {
        self.open.push(file);
        let conditions = self.cpp.open_conditions();
        let mut name = self.name_id(self.lines.files[file as usize].path.clone());
        let mut next_number = 1u32;
        let mut cursor = Cursor::new(&self.lines.files[file as usize].bytes);
        let mut last = None;
        while let Some(range) = cursor.next(&self.lines.files[file as usize].bytes) {
            let mut line = Line { file: Some(file), range, name, number: next_number };
            next_number = next_number.saturating_add(1);
            self.charge(&line)?;
            last = Some(line.clone());
            let text = self.lines.text_of(&line);
            let action = if preprocess {
                let bytes = &self.lines.files[file as usize].bytes;
                let mut more = || {
                    let range = cursor.next(bytes)?;
                    next_number = next_number.saturating_add(1);
                    Some(&bytes[range.start as usize..range.end as usize])
                };
                self.cpp.line(text, &mut more, &self.lines.names[name as usize], line.number)
            } else {
                Preprocessor::marker(text).unwrap_or(Action::Keep)
            };
            match action {
                Action::Keep => self.fortran_line(line)?,
                Action::Drop => {}
                Action::Replace(text) => {
                    let start = self.lines.expanded.len() as u32;
                    self.lines.expanded.extend(text);
                    line = Line { file: None, range: start..self.lines.expanded.len() as u32, ..line };
                    self.charge(&line)?;
                    self.fortran_line(line)?;
                }
                Action::Marker(number, marked) => {
                    next_number = number;
                    name = marked.map_or(name, |marked| self.name_id(path_from(&marked)));
                }
                Action::Include(included) => {
                    if !self.include(&line, &included, true)? {
                        let message = format!("cannot find the included file '{}'", decode(&included));
                        self.deferred.push(self.fault(&line, message, "name its folder with -I"));
                    }
                }
                Action::Fault(message, help) => self.deferred.push(self.fault(&line, message, help)),
                Action::Refuse(message, help) => return Err(self.fault(&line, message, help).into()),
            }
        }
        if let Some(line) = last.filter(|_| self.cpp.close_conditions(conditions)) {
            self.deferred.push(self.fault(&line, "an #if is still open here".into(), "add #endif"));
        }
        self.open.pop();
        Ok(())
    }

    /// Counts a line against the limits, which stop files that include each other many times over.
    fn charge(&mut self, line: &Line) -> Outcome {
        // A dropped line takes time too, so each counts for a few bytes.
        self.total += line.range.len() + 8;
        if self.total <= limits::EXPANDED_BYTES && self.lines.list.len() < limits::LINES {
            return Ok(());
        }
        let (size, lines) = (limits::EXPANDED_BYTES >> 20, limits::LINES);
        let message = format!("with what it includes, the file exceeds {size} MiB or {lines} lines");
        Err(self.fault(line, message, "split it into several files").into())
    }

    fn fortran_line(&mut self, line: Line) -> Outcome {
        let included = include_name(self.lines.text_of(&line), self.form, self.options);
        match included {
            Some(name) if self.include(&line, &name, self.always_preprocesses())? => {}
            // A file that cannot be found stays an INCLUDE line, whose names have unknown types.
            _ => self.lines.list.push(line),
        }
        Ok(())
    }

    /// Reads the file `name` in place of `line`. False if there is none.
    fn include(&mut self, line: &Line, name: &[u8], preprocess: bool) -> Outcome<bool> {
        self.inclusions += 1;
        if self.inclusions > limits::INCLUSIONS {
            let message = format!("files are included more than {} times in all", limits::INCLUSIONS);
            return Err(self.fault(line, message, "split the source into several files").into());
        }
        let Some(path) = self.find(line, &path_from(name), preprocess) else { return Ok(false) };
        let known = self.file_ids.get(&path).copied();
        // With cpp a file may include itself under a guard, so only the depth can tell a cycle.
        let repeats = known.is_some_and(|file| self.open.contains(&file));
        let too_deep = self.open.len() >= limits::INCLUDE_DEPTH;
        if repeats && (too_deep || !preprocess) {
            let message = format!("'{}' includes itself", path.display());
            return Err(self.fault(line, message, "remove this line, or one that leads to it").into());
        }
        if too_deep {
            let message = format!("included files are nested more than {} deep", limits::INCLUDE_DEPTH);
            return Err(self.fault(line, message, "see that no file includes itself").into());
        }
        let file = match known {
            Some(file) => file,
            None => {
                let bytes = read_latest(&path, self.options).map_err(|error| {
                    let message = format!("cannot read '{}': {error}", path.display());
                    self.fault(line, message, "see that it is a readable file")
                })?;
                self.add_file(path, bytes)?
            }
        };
        self.read(file, preprocess)?;
        Ok(true)
    }

    /// cpp looks beside the including file first, and gfortran's INCLUDE beside the main file.
    fn find(&self, line: &Line, name: &Path, preprocess: bool) -> Option<PathBuf> {
        let current = &self.lines.files[*self.open.last()? as usize].path;
        let (main, marked) = (&self.lines.files[0].path, &self.lines.names[line.name as usize]);
        let first = if preprocess { current } else { main };
        let searched = self.options.include_dirs.iter().chain(&self.options.module_dir).map(PathBuf::as_path);
        let own =
            std::iter::once(&self.options.predefined).filter(|_| preprocess).flat_map(Predefined::folders);
        let folders = first.parent().into_iter().chain(searched).chain(marked.parent());
        let last = main.parent().filter(|_| self.always_preprocesses());
        let folders = folders.chain(last).chain(own.map(PathBuf::as_path));
        folders.map(|folder| folder.join(name)).find(|path| path.is_file())
    }
}

/// Walks over a file's lines, whichever way they end.
struct Cursor {
    at: usize,
    line_end: u8,
}

impl Cursor {
    fn new(bytes: &[u8]) -> Self {
        let at = if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        Self { at, line_end: if memchr::memchr(b'\n', bytes).is_some() { b'\n' } else { b'\r' } }
    }

    fn next(&mut self, bytes: &[u8]) -> Option<Range<u32>> {
        let start = self.at;
        let rest = bytes.get(start..).filter(|rest| !rest.is_empty())?;
        let mut end = start + memchr::memchr(self.line_end, rest).unwrap_or(rest.len());
        self.at = end + 1;
        while end > start && matches!(bytes[end - 1], b'\r' | 0x1a) {
            end -= 1;
        }
        Some(start as u32..end as u32)
    }
}

fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => {
            Some("UTF-32")
        }
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, 1..=255, 0, ..] | [0, 1..=255, 0, 1..=255, ..] => {
            Some("UTF-16")
        }
        _ => None,
    }
}

#[cfg(unix)]
pub(crate) fn path_from(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub(crate) fn path_from(bytes: &[u8]) -> PathBuf {
    decode(bytes).into_owned().into()
}

/// The file that an INCLUDE line names.
fn include_name(line: &[u8], form: Form, options: &Options) -> Option<Vec<u8>> {
    let mut text = line;
    let mut at = skip_blanks(text, 0);
    if options.openmp == Some(true) && starts_with_word(&text[at..], "!$ ") {
        at = skip_blanks(text, at + 2);
    }
    for letter in b"include" {
        if text.get(at)?.to_ascii_lowercase() != *letter {
            return None;
        }
        at = if form == Form::Fixed { skip_blanks(text, at + 1) } else { at + 1 };
    }
    if form == Form::Fixed {
        text = &text[..text.len().min(options.fixed_line_length.unwrap_or(usize::MAX))];
    }
    let (&quote, rest) = text.get(skip_blanks(text, at)..)?.split_first()?;
    let length = rest.iter().position(|&byte| byte == quote).filter(|_| matches!(quote, b'"' | b'\''))?;
    let after = rest[length + 1..].iter().find(|&&byte| !is_blank(byte));
    matches!(after, None | Some(b'!')).then(|| rest[..length].to_vec())
}
