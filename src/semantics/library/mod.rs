//! Finds the modules that a file uses: among the sources named with it, as summaries beside or
//! inside `.mod` files, or among its neighbours' sources.

pub mod built_in;
pub mod compiled;
mod externals;
mod files;
mod scan;
pub mod summary;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::options::Options;
use crate::source::Source;
use crate::syntax::{Syntax, is_kearfott_module, parse, parse_declarations};
use files::{folder_of, is_same_file, neighbour};
use scan::Index;
pub use summary::Module;

type Cache<T> = Mutex<FxHashMap<PathBuf, Arc<OnceLock<T>>>>;

/// The modules seen so far. Several threads may share one.
#[derive(Default)]
pub struct Library {
    named: Mutex<(Vec<PathBuf>, Option<Arc<Index>>)>,
    externals: externals::Externals,
    folders: Cache<Arc<Index>>,
    sources: Cache<Vec<Arc<Module>>>,
    summaries: Cache<Option<Arc<Module>>>,
    /// By `.mod` file.
    reproduced: Cache<Option<bool>>,
}

fn cached<T: Clone>(cache: &Cache<T>, path: &Path, make: impl FnOnce() -> T) -> T {
    let slot =
        cache.lock().unwrap_or_else(PoisonError::into_inner).entry(path.to_owned()).or_default().clone();
    slot.get_or_init(make).clone()
}

fn modules_of(source: &Source, syntax: &Syntax, options: &Options) -> Vec<Arc<Module>> {
    summary::of_file(source, syntax, options).into_iter().map(Arc::new).collect()
}

/// The modules of a text that lies in no folder.
fn supplied(text: &str) -> Vec<Arc<Module>> {
    let options = Options::default();
    let Ok(source) = Source::new(Path::new("intrinsic.f90"), text.into(), &options) else {
        return Vec::new();
    };
    let modules = summary::of_file(&source, &parse(&source), &options).into_iter();
    modules.map(|module| Arc::new(Module { near: Vec::new(), ..module })).collect()
}

/// What one file gives to the others: its modules and its external procedures.
#[derive(Clone, Default)]
pub struct Units {
    modules: Vec<Arc<Module>>,
    procedures: Vec<Arc<Module>>,
}

impl Units {
    pub fn of(source: &Source, syntax: &Syntax, options: &Options) -> Self {
        Self {
            modules: modules_of(source, syntax, options),
            procedures: externals::of_file(source, syntax, options),
        }
    }

    /// Whether no other file could tell the two apart.
    pub fn declare_the_same(&self, other: &Self) -> bool {
        let texts = |units: &Self| {
            Vec::from_iter(units.modules.iter().chain(&units.procedures).map(|unit| unit.write_portable()))
        };
        texts(self) == texts(other)
    }
}

impl Library {
    /// Makes the modules of these files visible to every file translated with this library.
    pub fn add_sources(&self, paths: &[PathBuf]) {
        let mut named = self.named.lock().unwrap_or_else(PoisonError::into_inner);
        named.0.extend_from_slice(paths);
        named.1 = None;
    }

    /// As [`add_program`](Self::add_program), for one source that has been parsed already.
    pub fn learn(&self, source: &Source, syntax: &Syntax, options: &Options) {
        self.add_units(source.path(), Units::of(source, syntax, options));
    }

    /// The same, for units that may have been read for an earlier library.
    pub fn add_units(&self, path: &Path, units: Units) {
        self.externals.learn(units.procedures);
        let modules = cached(&self.sources, path, || units.modules);
        let (paths, index) = &mut *self.named.lock().unwrap_or_else(PoisonError::into_inner);
        let index = index.get_or_insert_with(|| Arc::new(Index::of_files(paths.iter().cloned())));
        modules.iter().for_each(|module| Arc::make_mut(index).add(module.name.to_string(), path));
        paths.push(path.to_owned());
    }

    fn named_index(&self) -> Arc<Index> {
        let (paths, index) = &mut *self.named.lock().unwrap_or_else(PoisonError::into_inner);
        index.get_or_insert_with(|| Arc::new(Index::of_files(paths.iter().cloned()))).clone()
    }

    fn module_in(&self, path: &Path, name: &str, options: &Options) -> Option<Arc<Module>> {
        let read = || {
            let (source, options) = neighbour(path, options)?;
            Some(modules_of(&source, &parse_declarations(&source), &options))
        };
        cached(&self.sources, path, || read().unwrap_or_default())
            .into_iter()
            .find(|module| module.name == name)
    }
}

#[derive(Clone)]
pub enum Found {
    Module(Arc<Module>),
    Unseen,
    /// It involves intervals but cannot be read: a message and the way out.
    Fault(String, String),
}

/// The search for one file's modules.
pub struct Finder<'a> {
    library: &'a Library,
    options: &'a Options,
    file: &'a Path,
    /// Grows by the places where the modules found so far had theirs.
    folders: RefCell<Vec<PathBuf>>,
    found: RefCell<FxHashMap<SmolStr, Found>>,
    /// The summaries inside the `.mod` files seen so far.
    carried: RefCell<FxHashMap<SmolStr, Arc<Module>>>,
    /// Compiled modules with no summary and no intervals.
    foreign: RefCell<FxHashSet<SmolStr>>,
}

impl<'a> Finder<'a> {
    pub fn new(library: &'a Library, options: &'a Options, file: &'a Path) -> Self {
        let first = [PathBuf::from("."), folder_of(file)];
        let mut folders = Vec::new();
        for folder in first.iter().chain(&options.include_dirs).chain(&options.module_dir) {
            if !folders.contains(folder) {
                folders.push(folder.clone());
            }
        }
        Self {
            library,
            options,
            file,
            folders: folders.into(),
            found: RefCell::default(),
            carried: RefCell::default(),
            foreign: RefCell::default(),
        }
    }

    /// A submodule is named `ancestor@name`.
    pub fn find(&self, name: &str) -> Found {
        if let Some(found) = self.found.borrow().get(name) {
            return found.clone();
        }
        let found = self.search(name);
        if let Found::Module(module) = &found {
            let mut folders = self.folders.borrow_mut();
            for folder in &module.near {
                if !folders.contains(folder) {
                    folders.push(folder.clone());
                }
            }
        }
        self.found.borrow_mut().insert(name.into(), found.clone());
        found
    }

    /// As `find`, but a source is passed over if the `.mod` file that the compiler will read was made
    /// from other macros or other text.
    pub fn find_trusted(&self, name: &str) -> Found {
        let found = self.find(name);
        let Found::Module(module) = &found else { return found };
        let contradicts = |path: PathBuf| {
            let time = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
            let may_differ = self.options.preprocesses(&module.source) || time(&module.source) > time(&path);
            let ask = || self.options.reproduces.as_ref()?(&module.source, &path);
            may_differ && cached(&self.library.reproduced, &path, ask) == Some(false)
        };
        let is_guess = !module.intervals && !module.near.is_empty() && self.declared(name).is_none();
        if is_guess && self.compiled(name).is_some_and(contradicts) { Found::Unseen } else { found }
    }

    /// As `find`, but it reads no folder of sources for a module that was compiled without intervals.
    fn glance(&self, name: &str) -> Found {
        let is_foreign = || {
            self.options.compiles
                && !self.found.borrow().contains_key(name)
                && self.compiled(name).is_some_and(|path| {
                    !path.with_file_name(summary::file_name(name)).exists()
                        && self.declared(name).is_none()
                        && !compiled::holds_intervals(&path)
                })
        };
        let known = self.foreign.borrow().contains(name);
        if known || is_foreign() {
            self.foreign.borrow_mut().insert(name.into());
            return Found::Unseen;
        }
        self.find(name)
    }

    /// Whether any of these modules, or any that they use, may bring in an interval.
    pub fn bring_intervals(&self, names: &[SmolStr]) -> bool {
        let mut waiting = names.to_vec();
        let mut seen = FxHashSet::default();
        let mut brings = false;
        while let Some(name) = waiting.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            match self.glance(&name) {
                Found::Module(module) if module.intervals || module.settled => brings |= module.intervals,
                Found::Module(module) => waiting.extend(module.uses.iter().cloned()),
                Found::Unseen => brings |= is_kearfott_module(&name),
                Found::Fault(..) => brings = true,
            }
        }
        brings
    }

    /// The folders where these modules were found.
    pub fn folders_of(&self, names: &[SmolStr]) -> Vec<PathBuf> {
        let folder = |name: &SmolStr| match self.glance(name) {
            Found::Module(module) => module.near.first().cloned(),
            _ => None,
        };
        let mut folders: Vec<_> = names.iter().filter_map(folder).collect();
        folders.sort();
        folders.dedup();
        folders
    }

    /// The source file of each module found so far, and of each external procedure that `source` names.
    pub fn origins(&self, source: &Source) -> FxHashMap<SmolStr, PathBuf> {
        let mut units = self.externals_named_in(source);
        units.extend(self.found.borrow().values().filter_map(|found| match found {
            Found::Module(module) if !module.near.is_empty() => Some(module.clone()),
            _ => None,
        }));
        units.iter().map(|unit| (unit.name.clone(), unit.source.clone())).collect()
    }

    /// Whether the compiler will find a module of that name.
    pub fn is_compiled(&self, name: &str) -> bool {
        self.compiled(name).is_some()
    }

    /// Whether the user has no module of that name, in any form.
    pub fn lacks(&self, name: &str) -> bool {
        matches!(self.find(name), Found::Unseen) && !self.is_compiled(name) && !self.has_source(name)
    }

    /// Rival sources of a module without intervals leave it unseen, but it is still the user's.
    fn has_source(&self, name: &str) -> bool {
        let defines =
            |index: Arc<Index>| index.candidates(name).iter().any(|path| !is_same_file(path, self.file));
        let index =
            |folder: &PathBuf| cached(&self.library.folders, folder, || Arc::new(Index::of_folder(folder)));
        defines(self.library.named_index()) || self.folders.borrow().iter().map(index).any(defines)
    }

    fn compiled(&self, name: &str) -> Option<PathBuf> {
        self.folders
            .borrow()
            .iter()
            .map(|folder| folder.join(format!("{name}.mod")))
            .find(|path| path.is_file())
    }

    fn search(&self, name: &str) -> Found {
        static INTRINSIC: LazyLock<Vec<Arc<Module>>> =
            LazyLock::new(|| supplied(include_str!("intrinsic_modules.f90")));
        if let Some(module) = built_in::MODULES.iter().find(|module| module.compiled_name == name) {
            return supplied(module.text).pop().map_or(Found::Unseen, Found::Module);
        }
        let may_be_intrinsic = ["iso_", "ieee_", "omp_lib"].iter().any(|prefix| name.starts_with(prefix));
        if may_be_intrinsic && let Some(module) = INTRINSIC.iter().find(|module| module.name == name) {
            return Found::Module(module.clone());
        }
        let folders = self.folders.borrow().clone();
        let in_folder = |folder: &PathBuf| {
            let index = cached(&self.library.folders, folder, || Arc::new(Index::of_folder(folder)));
            self.among(&index, name)
        };
        // The file's own folder is a better guess than the current one.
        let by_nearness = folders.iter().take(2).rev().filter(|folder| **folder == folder_of(self.file));
        (self.declared(name))
            .or_else(|| by_nearness.chain(&folders).find_map(in_folder))
            .unwrap_or_else(|| self.without_summary(name))
    }

    /// Among the sources that were named, or as a summary.
    fn declared(&self, name: &str) -> Option<Found> {
        (self.among(&self.library.named_index(), name))
            .or_else(|| self.summary_of_compiled(name))
            .or_else(|| self.folders.borrow().iter().find_map(|folder| self.summary(folder, name)))
            .or_else(|| self.carried.borrow().get(name).cloned().map(Found::Module))
    }

    /// The summary inside the `.mod` file that the compiler will read, or else the one beside it.
    fn summary_of_compiled(&self, name: &str) -> Option<Found> {
        let path = self.compiled(name)?;
        let (folder, mut own) = (folder_of(&path), None);
        for (other, text) in compiled::carried(&path).unwrap_or_default() {
            let Some(module) = Module::from_bytes(&text, &folder, &other).map(Arc::new) else { continue };
            own = own.or_else(|| (other == name).then(|| module.clone()));
            self.carried.borrow_mut().entry(other.into()).or_insert(module);
        }
        // Where nothing is being compiled, the `.mod` file may be about to be replaced.
        self.options.compiles.then(|| own.map(Found::Module).or_else(|| self.summary(&folder, name)))?
    }

    fn summary(&self, folder: &Path, name: &str) -> Option<Found> {
        let path = folder.join(summary::file_name(name));
        let written = path.metadata().ok()?.modified().ok();
        let module = cached(&self.library.summaries, &path, || Module::read(&path, name).map(Arc::new))?;
        let time = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
        // The compiler will not see an edit that came after the `.mod` file.
        let is_ahead = || {
            self.options.compiles
                && time(&path.with_extension("mod")).is_some_and(|made| Some(made) < time(&module.source))
        };
        let edited = (module.is_outdated(written) && !is_ahead())
            .then(|| self.library.module_in(&module.source, name, self.options));
        Some(Found::Module(edited.flatten().unwrap_or(module)))
    }

    /// For a module that cannot be seen: as much of it as its `.mod` file gives away.
    pub fn constants_of(&self, name: &str) -> Option<Arc<Module>> {
        let constants = compiled::integer_constants(&self.compiled(name)?);
        // The file that is not found stands for all its other names.
        let text = format!("module {name}\ninclude '?'\n{}\nend\n", constants.join("\n")).into_bytes();
        let module = Module { name: name.into(), text, settled: true, ..Module::default() };
        (!constants.is_empty()).then(|| Arc::new(module))
    }

    /// The summaries of `module` and of all that it needs, for its `.mod` file to carry. `siblings`
    /// are the modules of its source file.
    pub fn pack(&self, module: &Module, siblings: &[Module]) -> Vec<u8> {
        let mut packed = BTreeMap::from([(module.name.clone(), module.write_portable())]);
        let (mut waiting, mut seen) = (module.needs(), FxHashSet::from_iter([module.name.clone()]));
        while let Some(name) = waiting.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            let sibling = siblings.iter().find(|sibling| sibling.name == name);
            let found = sibling.is_none().then(|| match self.find_trusted(&name) {
                Found::Module(module) => Some(module).filter(|module| !module.near.is_empty()),
                _ => self.constants_of(&name),
            });
            if let Some(used) = sibling.or(found.flatten().as_deref()) {
                waiting.extend(used.needs());
                packed.insert(name, used.write_portable());
            }
        }
        compiled::pack(packed)
    }

    fn among(&self, index: &Index, name: &str) -> Option<Found> {
        let is_other = |path: &&PathBuf| !is_same_file(path, self.file);
        let candidates = index.candidates(name).iter().filter(is_other);
        let mut modules: Vec<_> =
            candidates.filter_map(|path| self.library.module_in(path, name, self.options)).collect();
        let folder = std::path::absolute(folder_of(self.file)).ok();
        let is_neighbour = |module: &Arc<Module>| module.near.first() == folder.as_ref();
        if modules.iter().any(is_neighbour) {
            modules.retain(is_neighbour);
        }
        let first = modules.first()?;
        let Some(rival) = modules.iter().find(|module| module.text != first.text) else {
            return Some(Found::Module(first.clone()));
        };
        if !modules.iter().any(|module| module.intervals) {
            return Some(Found::Unseen);
        }
        let (first, rival) = (first.source.display(), rival.source.display());
        let help = "translate the one that you mean first, so that its summary is found";
        Some(Found::Fault(format!("both '{first}' and '{rival}' define the module '{name}'"), help.into()))
    }

    /// Taking a compiled module's intervals for unknown types could print their bounds rounded inward.
    fn without_summary(&self, name: &str) -> Found {
        match self.compiled(name).filter(|path| compiled::holds_intervals(path)) {
            Some(path) => Found::Fault(
                format!(
                    "'{}' holds intervals, but its summary '{}' is missing",
                    path.display(),
                    summary::file_name(name)
                ),
                "keep the summary beside the .mod file, or name the folder of the module's source with -I"
                    .into(),
            ),
            None => Found::Unseen,
        }
    }
}
