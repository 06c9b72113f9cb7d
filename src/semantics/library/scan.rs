//! Quick looks at files, to learn which are worth parsing.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::options::Form;
use crate::source::{BANNER, read_file};

/// For each module name, the files that seem to define it.
#[derive(Clone, Default)]
pub struct Index(FxHashMap<String, Vec<PathBuf>>);

impl Index {
    pub fn of_folder(folder: &Path) -> Self {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let mut paths: Vec<_> =
            entries.map(|entry| entry.path()).filter(|path| Form::of(path).is_some()).collect();
        paths.sort();
        Self::of_files(paths)
    }

    pub fn of_files(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut index = Self::default();
        // Reading a pipe would take its text from the translation.
        for path in paths.into_iter().filter(|path| path.is_file()) {
            let Ok(bytes) = read_file(&path) else { continue };
            if bytes.starts_with(BANNER.as_bytes()) {
                continue;
            }
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
            let width = if Form::of(&path) == Some(Form::Fixed) { 72 } else { 200 };
            let starts =
                std::iter::once(0).chain(memchr::memchr3_iter(b'\n', b'\r', b';', bytes).map(|at| at + 1));
            for name in starts.filter_map(|at| module_name(&bytes[at..bytes.len().min(at + width)])) {
                index.add(name, &path);
            }
        }
        index
    }

    pub fn add(&mut self, name: String, path: &Path) {
        let files = self.0.entry(name).or_default();
        if let Err(at) = files.binary_search_by(|file| file.as_path().cmp(path)) {
            files.insert(at, path.to_owned());
        }
    }

    pub fn candidates(&self, name: &str) -> &[PathBuf] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }
}

/// The name in a MODULE or SUBMODULE statement at the head of `text`.
fn module_name(text: &[u8]) -> Option<String> {
    let text = &text[text.iter().position(|byte| !b" \t".contains(byte))?..];
    if !b"mMsS\x0c".contains(&text[0]) {
        return None;
    }
    let line = text.iter().take_while(|byte| !b"\r\n!;".contains(byte));
    let letters = line.filter(|byte| !byte.is_ascii_whitespace()).map(u8::to_ascii_lowercase);
    let after = |word: &str| {
        let mut rest = letters.clone();
        word.bytes().all(|byte| rest.next() == Some(byte)).then(|| rest.map(char::from).collect::<String>())
    };
    after("module").or_else(|| {
        let rest = after("submodule(")?;
        let (parents, name) = rest.split_once(')')?;
        Some(format!("{}@{name}", parents.split(':').next()?))
    })
}
