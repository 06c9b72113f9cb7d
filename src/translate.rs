//! The whole pipeline for one file.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::lower::{Lowered, has_interval_descriptors, lower, probe};
use crate::options::{Dialect, Options, Rewrites};
pub use crate::semantics::library::Library;
use crate::semantics::library::{Finder, built_in, summary};
use crate::semantics::{Model, analyse};
use crate::source::{Fault, Source};
use crate::syntax::ast::{StatementKind, UnitKind};
use crate::syntax::{Syntax, parse};

/// What other files need to know about a module. It belongs beside the module's `.mod` file.
pub struct Summary {
    pub file_name: String,
    pub text: Vec<u8>,
    /// What the `.mod` file itself should carry, once the compiler has made it.
    pub carried: Option<Vec<u8>>,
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

/// A file, as far as the stages before lowering take it. Make, use and drop it inside [`on_deep_stack`].
pub struct Analysis {
    pub source: Source,
    pub syntax: Syntax,
    /// `None` if nothing in the file or its modules could be an interval.
    pub model: Option<Model>,
}

/// Runs `work` on a stack that holds the deepest tree that the limits allow.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Vec<Diagnostic>> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|error| vec![Diagnostic::error(format!("cannot start a thread: {error}"))])?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// A file's statements and their trees, or why it has none.
pub(crate) type Reading = Result<(Source, Syntax), Vec<Diagnostic>>;

pub(crate) fn read(path: &Path, bytes: Vec<u8>, options: &Options) -> Reading {
    let source = Source::new(path, bytes, options).map_err(|fault| vec![*fault])?;
    let syntax = parse(&source);
    Ok((source, syntax))
}

/// Whether the file's own text may need translation.
pub(crate) fn may_involve_intervals(source: &Source, syntax: &Syntax) -> bool {
    syntax.mentions_intervals || has_interval_descriptors(source, syntax)
}

pub(crate) fn modules_used(syntax: &Syntax) -> Vec<SmolStr> {
    let mut used: Vec<_> =
        syntax.statements.iter().filter_map(|statement| summary::needed_by(&statement.kind)).collect();
    used.sort();
    used.dedup();
    let defined: FxHashSet<_> =
        syntax.statements.iter().filter_map(|statement| summary::defined_by(&statement.kind)).collect();
    used.retain(|name| !defined.contains(name));
    used
}

impl Analysis {
    pub fn new(
        path: &Path,
        bytes: Vec<u8>,
        options: &Options,
        finder: &Finder,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (source, syntax) = read(path, bytes, options)?;
        Ok(Self::of(source, syntax, options, finder))
    }

    /// The same for a file that has been parsed already.
    pub fn of(source: Source, mut syntax: Syntax, options: &Options, finder: &Finder) -> Self {
        let is_involved = options.raises_standard
            || finder.bring_intervals(&modules_used(&syntax))
            || syntax.statements.iter().any(|statement| summary::names_built_in(&statement.kind))
            || may_involve_intervals(&source, &syntax)
            || finder.externals_named_in(&source).iter().any(|procedure| procedure.intervals);
        let model = is_involved.then(|| analyse(&source, &mut syntax, options, finder));
        Self { source, syntax, model }
    }

    /// The translation's output and notes, or its faults.
    pub fn lower(&self, options: &Options) -> Result<Translation, Vec<Diagnostic>> {
        let Some(model) = &self.model else { return Ok(Translation::default()) };
        let lowered = self.unless_faulty(model, lower(&self.source, &self.syntax, model, options))?;
        let output = (!lowered.edits.is_empty()).then(|| lowered.edits.write(options));
        Ok(Translation { output, notes: lowered.notes, ..Translation::default() })
    }

    /// The faults that `lower` gives, in less time: a rewrite for speed never refuses a program.
    pub fn faults(&self, options: &Options) -> Vec<Diagnostic> {
        let Some(model) = &self.model else { return Vec::new() };
        let options = Options { rewrites: Rewrites::Never, ..options.clone() };
        let probed = probe(&self.source, &self.syntax, model, &options);
        self.unless_faulty(model, probed).err().unwrap_or_default()
    }

    fn unless_faulty<'a>(
        &self,
        model: &Model,
        mut lowered: Lowered<'a>,
    ) -> Result<Lowered<'a>, Vec<Diagnostic>> {
        lowered.faults.extend(model.faults.iter().cloned());
        let mut faults = self.report(std::mem::take(&mut lowered.faults));
        // In a file without intervals, the compiler reports these itself.
        if !lowered.edits.is_empty() || !faults.is_empty() {
            faults.splice(0..0, self.source.deferred.iter().cloned());
        }
        if faults.is_empty() { Ok(lowered) } else { Err(faults) }
    }

    fn report(&self, mut faults: Vec<Fault>) -> Vec<Diagnostic> {
        faults.sort_by_key(|fault| fault.span.start);
        faults.dedup();
        let mut shown: Vec<_> =
            faults.iter().take(limits::REPORTED_FAULTS).map(|fault| self.source.diagnose(fault)).collect();
        if faults.len() > shown.len() {
            shown.push(Diagnostic::error(format!("there are {} more faults", faults.len() - shown.len())));
        }
        shown
    }

    fn summaries(&self, options: &Options, finder: &Finder) -> Vec<Summary> {
        let used = modules_used(&self.syntax);
        let mut modules = summary::of_file(&self.source, &self.syntax, options);
        let found = LazyCell::new(|| (finder.bring_intervals(&used), finder.folders_of(&used)));
        for module in &mut modules {
            module.intervals |= found.0;
            module.near.clone_from(&found.1);
        }
        let write = |module: &summary::Module| Summary {
            file_name: summary::file_name(&module.name),
            text: module.write(),
            carried: (options.compiles && module.intervals && self.model.is_some())
                .then(|| finder.pack(module, &modules)),
        };
        modules.iter().map(write).collect()
    }
}

pub fn translate(
    path: &Path,
    bytes: Vec<u8>,
    options: &Options,
    library: &Library,
) -> Result<Translation, Vec<Diagnostic>> {
    on_deep_stack(|| {
        let finder = Finder::new(library, options, path);
        let analysis = Analysis::new(path, bytes, options, &finder)?;
        let lowered = analysis.lower(options)?;
        let translation = Translation {
            summaries: analysis.summaries(options, &finder),
            includes: analysis.source.includes(),
            ..lowered
        };
        if options.is_last {
            std::mem::forget(analysis);
        }
        Ok(translation)
    })?
}

/// The name and standard Fortran of each module that comes with the language, in the order to compile them.
pub fn built_in_sources(dialect: Dialect) -> Result<Vec<(String, Vec<u8>)>, Vec<Diagnostic>> {
    let (options, library) = (Options { dialect, ..Options::default() }, Library::default());
    let source = |module: &built_in::BuiltIn| {
        let name = format!("{}.f90", module.compiled_name);
        let output = translate(name.as_ref(), module.text.into(), &options, &library)?.output;
        Ok((name, output.unwrap_or_else(|| module.text.into())))
    };
    built_in::MODULES.iter().map(source).collect()
}

pub fn outline(path: &Path, bytes: Vec<u8>, options: &Options) -> Result<Outline, Vec<Diagnostic>> {
    on_deep_stack(|| {
        let (source, syntax) = read(path, bytes, options)?;
        let mut outline = Outline { includes: source.includes(), ..Outline::default() };
        for kind in syntax.statements.iter().map(|statement| &statement.kind) {
            outline.defines.extend(summary::defined_by(kind).map(String::from));
            let is_intrinsic = matches!(kind, StatementKind::Use(used) if used.nature.as_ref().is_some_and(|nature| nature.text == "intrinsic"));
            outline.uses.extend(summary::needed_by(kind).filter(|_| !is_intrinsic).map(String::from));
        }
        outline.uses.sort();
        outline.uses.dedup();
        let is_main = |first: &StatementKind| {
            matches!(first, StatementKind::Unit(UnitKind::Program, _))
                || !(first.opens_unit() || *first == StatementKind::Directive)
        };
        outline.has_program = syntax.units().any(|unit| is_main(&unit[0].kind));
        Ok(outline)
    })?
}
