//! The open documents and the files around them. Whatever is kept carries the stamps of the files that it
//! was made from, so nothing depends on an editor telling of a change on disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::SystemTime;

use lsp_types::Uri;
use rustc_hash::FxHashMap;

use super::checked::{Checked, Typed};
use super::paths;
use super::project::{Project, Setup};
use super::text::Text;
use crate::options::{Form, Unsaved};
use crate::semantics::Model;
use crate::semantics::library::built_in::BuiltIn;
use crate::semantics::library::{Library, Units};
use crate::source::{BANNER, Source, decode, read_file, read_latest};
use crate::syntax::{Syntax, parse, parse_again, parse_declarations};
use crate::translate::read;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Arc<Text>,
    /// What the editor takes it for, which counts where the suffix does not tell.
    pub form: Option<Form>,
    revision: u64,
    /// Its file of settings or their fault, when they were last read.
    settings: Option<(Inputs, Option<String>)>,
}

#[derive(PartialEq)]
enum Stamp {
    Open(u64),
    Saved(Option<(SystemTime, u64)>),
}

type Inputs = Vec<(PathBuf, Stamp)>;

/// A file after a first reading.
struct Known {
    /// The file itself, then those that it includes.
    inputs: Inputs,
    units: Units,
    /// An open file is about to be checked, so it is parsed whole, once for both.
    parsed: Option<(Source, Syntax)>,
}

pub struct Workspace<'a> {
    project: &'a dyn Project,
    pub roots: BTreeSet<PathBuf>,
    documents: BTreeMap<PathBuf, Document>,
    revisions: u64,
    /// Whether `known` has just the open files and the sources under the roots.
    is_listed: bool,
    known: BTreeMap<PathBuf, Known>,
    /// For each included file, the first that includes it.
    includers: FxHashMap<PathBuf, PathBuf>,
    library: Library,
    /// All made with that library, and whether each was linted.
    checked: FxHashMap<PathBuf, (Inputs, bool, Rc<Checked>)>,
    /// That of a text before its last edit. Freeing it takes a while, which an answer need not wait for.
    pub outdated: Option<Model>,
}

impl<'a> Workspace<'a> {
    pub fn new(project: &'a dyn Project) -> Self {
        Self {
            project,
            roots: BTreeSet::new(),
            documents: BTreeMap::new(),
            revisions: 0,
            is_listed: false,
            known: BTreeMap::new(),
            includers: FxHashMap::default(),
            library: Library::default(),
            checked: FxHashMap::default(),
            outdated: None,
        }
    }

    pub fn document(&self, path: &Path) -> Option<&Document> {
        self.documents.get(path)
    }

    pub fn open_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.documents.keys()
    }

    pub fn open(&mut self, path: &Path, uri: Uri, form: Option<Form>) {
        let text = Arc::new(Text::new(String::new()));
        self.documents
            .insert(path.into(), Document { uri, version: 0, text, form, revision: 0, settings: None });
    }

    pub fn change(&mut self, path: &Path, version: i32, range: Option<lsp_types::Range>, new: String) {
        let Some(document) = self.documents.get_mut(path) else { return };
        self.revisions += 1;
        (document.version, document.revision) = (version, self.revisions);
        document.text = document.text.changed(range, new).into();
    }

    pub fn close(&mut self, path: &Path) {
        self.documents.remove(path);
    }

    /// Files may have come or gone.
    pub fn look_again(&mut self) {
        self.is_listed = false;
    }

    /// Why a document's settings cannot be read.
    pub fn settings_fault(&self, path: &Path) -> Option<&str> {
        self.documents.get(path)?.settings.as_ref()?.1.as_deref()
    }

    /// The editor's name for a file, and its text as the editor has it or would read it.
    pub fn file(&self, path: &Path) -> Option<(Uri, Arc<Text>)> {
        // Asked once for each message, so it spares the system calls where it can.
        let path = if self.documents.contains_key(path) { path.into() } else { paths::normal(path) };
        match self.documents.get(&path) {
            Some(document) => Some((document.uri.clone(), document.text.clone())),
            None => {
                let bytes =
                    Some(&path).filter(|path| path.is_file()).and_then(|path| read_file(path).ok())?;
                let text = decode(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes));
                Some((paths::to_uri(&path)?, Text::new(text.into()).into()))
            }
        }
    }

    fn stamp(&self, path: &Path) -> Stamp {
        let saved = || path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok();
        self.documents.get(path).map_or_else(|| Stamp::Saved(saved()), |open| Stamp::Open(open.revision))
    }

    fn stamped(&self, paths: impl IntoIterator<Item = PathBuf>) -> Inputs {
        paths
            .into_iter()
            .map(|path| paths::normal(&path))
            .map(|path| (path.clone(), self.stamp(&path)))
            .collect()
    }

    fn is_current(&self, inputs: &Inputs) -> bool {
        inputs.iter().all(|(path, stamp)| self.stamp(path) == *stamp)
    }

    fn unsaved(&self) -> Unsaved {
        let texts = self.documents.iter().map(|(path, document)| (path.clone(), document.text.clone()));
        let texts: FxHashMap<_, _> = texts.collect();
        Arc::new(move |path| Some(texts.get(&paths::normal(path))?.as_str().into()))
    }

    fn setup(&self, path: &Path) -> Setup {
        let mut setup = self.project.setup(path);
        let told = self.documents.get(path).and_then(|document| document.form);
        setup.options.form = setup.options.form.or(Form::of(path)).or(told);
        setup.options.unsaved = Some(self.unsaved());
        setup.options.keeps_trees = self.documents.contains_key(path);
        // That would run the compiler between two keystrokes.
        setup.options.reproduces = None;
        setup
    }

    fn read_settings(&mut self) {
        for path in Vec::from_iter(self.documents.keys().cloned()) {
            let Setup { settings, fault, .. } = self.project.setup(&path);
            // The project is what its settings cover, even where the editor has opened less of it.
            if settings.as_deref().and_then(Path::parent).is_some_and(|root| self.roots.insert(root.into())) {
                self.is_listed = false;
            }
            let new = Some((self.stamped(settings), fault));
            let Some(document) = self.documents.get_mut(&path) else { continue };
            if document.settings.is_some() && document.settings != new {
                self.known.clear();
                self.checked.clear();
                self.is_listed = false;
            }
            document.settings = new;
        }
    }

    fn survey(&mut self, path: &Path) -> Known {
        let (setup, mut inputs) = (self.setup(path), self.stamped([path.to_owned()]));
        let bytes = read_latest(path, &setup.options).ok();
        let bytes = bytes.filter(|bytes| !setup.is_excluded && !bytes.starts_with(BANNER.as_bytes()));
        let source = bytes.and_then(|bytes| Source::new(path, bytes, &setup.options).ok());
        inputs.extend(self.stamped(source.iter().flat_map(Source::includes)));
        let Some(source) = source else { return Known { inputs, units: Units::default(), parsed: None } };
        let is_open = self.documents.contains_key(path);
        let syntax = if is_open { self.parse_edited(path, &source) } else { parse_declarations(&source) };
        let units = Units::of(&source, &syntax, &setup.options);
        Known { inputs, units, parsed: is_open.then_some((source, syntax)) }
    }

    fn parse_edited(&mut self, path: &Path, source: &Source) -> Syntax {
        let earlier = self.checked.remove(path).and_then(|(.., checked)| Rc::into_inner(checked)?.typed);
        let Some(Typed { source: earlier, syntax, model, .. }) = earlier else { return parse(source) };
        self.outdated = Some(model);
        parse_again(source, &earlier, syntax)
    }

    /// Reads again what has changed. Call it before a round of questions.
    pub fn refresh(&mut self) {
        self.read_settings();
        let mut has_changed = !self.is_listed;
        let mut unread = if self.is_listed { Vec::new() } else { self.list() };
        let changed = self.known.iter().filter(|(_, known)| !self.is_current(&known.inputs));
        unread.extend(changed.map(|(path, _)| path.clone()));
        for path in unread {
            let new = self.survey(&path);
            let names = |known: &Known| Vec::from_iter(known.inputs.iter().map(|input| input.0.clone()));
            let is_alike = |old: &Known| old.units.declare_the_same(&new.units) && names(old) == names(&new);
            has_changed |= !self.known.get(&path).is_some_and(is_alike);
            self.known.insert(path, new);
        }
        if has_changed {
            self.gather();
        }
        self.is_listed = true;
    }

    /// Forgets the files that have gone, and gives those that are new.
    fn list(&mut self) -> Vec<PathBuf> {
        let is_outermost =
            |root: &&PathBuf| !root.ancestors().skip(1).any(|outer| self.roots.contains(outer));
        let sources = self.roots.iter().filter(is_outermost).flat_map(|root| self.project.sources(root));
        let wanted: BTreeSet<_> = sources.chain(self.documents.keys().cloned()).collect();
        self.known.retain(|path, _| wanted.contains(path));
        wanted.into_iter().filter(|path| !self.known.contains_key(path)).collect()
    }

    fn gather(&mut self) {
        self.includers.clear();
        for (path, known) in self.known.iter().rev() {
            let included = known.inputs[1..].iter().filter(|input| input.0 != *path);
            self.includers.extend(included.map(|input| (input.0.clone(), path.clone())));
        }
        self.library = Library::default();
        for (path, known) in self.known.iter().filter(|(path, _)| !self.includers.contains_key(*path)) {
            self.library.add_units(path, known.units.clone());
        }
        self.checked.clear();
    }

    /// The file that gives this one its meaning: itself, or one that includes it.
    fn host<'p>(&'p self, path: &'p Path) -> &'p Path {
        let chain = std::iter::successors(Some(path), |path| self.includers.get(*path).map(PathBuf::as_path));
        // Bounded, since two files may include each other.
        chain.take(self.includers.len() + 1).last().unwrap_or(path)
    }

    /// Only a file that is open, or includes one that is, has its problems.
    pub fn checked(&mut self, path: &Path) -> Option<Rc<Checked>> {
        let (lints, path) = (self.documents.contains_key(path), self.host(path).to_owned());
        if let Some((inputs, is_linted, checked)) = self.checked.get(&path)
            && self.is_current(inputs)
            && (*is_linted || !lints)
        {
            return Some(checked.clone());
        }
        let (setup, mut inputs) = (self.setup(&path), self.stamped([path.clone()]));
        let is_surveyed = self.known.get(&path).is_some_and(|known| self.is_current(&known.inputs));
        let reading = match self.known.get_mut(&path).and_then(|known| known.parsed.take()) {
            Some(parsed) if is_surveyed => Ok(parsed),
            _ => read(&path, read_latest(&path, &setup.options).ok()?, &setup.options),
        };
        let checked = Rc::new(Checked::new(&path, reading, &setup, &self.library, lints));
        inputs.extend(self.stamped(checked.typed.iter().flat_map(|typed| typed.source.includes())));
        self.checked.insert(path, (inputs, lints, checked.clone()));
        Some(checked)
    }

    /// A module that comes with the language. It lies in no file, so its path is only its name.
    pub fn built_in(&mut self, module: &BuiltIn) -> Rc<Checked> {
        let path = Path::new(module.compiled_name);
        let check = || {
            let setup = Setup::default();
            Checked::new(
                path,
                read(path, module.text.into(), &setup.options),
                &setup,
                &Library::default(),
                false,
            )
        };
        self.checked.entry(path.into()).or_insert_with(|| (Vec::new(), false, check().into())).2.clone()
    }
}
