//! The third stage: syntax trees in, typed trees out.
//!
//! `declare` first fills every scope of the file and of the modules that it uses, so that a
//! procedure may be called before it is defined. `check` then types each statement. Only faults
//! that involve intervals are reported; the rest are the compiler's.

mod check;
pub mod constant;
mod declare;
pub mod effects;
mod exports;
pub mod fold;
mod ids;
pub mod library;
pub mod standard;
pub mod storage;
pub mod symbols;
pub mod tree;
pub mod types;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::options::Options;
use crate::source::{Fault, Source, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::StatementKind;
use check::Checker;
pub use check::Reliance;
pub use check::arithmetic_name;
use library::Finder;
use symbols::{ScopeId, Symbols};
use tree::{Stmt, Watch};

/// What a file means.
pub struct Model {
    pub symbols: Symbols,
    /// One for each of the source's statements.
    pub statements: Vec<Stmt>,
    /// In the order of the text.
    pub faults: Vec<Fault>,
    /// Some declaration or expression is an interval, or holds one.
    pub has_intervals: bool,
    /// REAL intrinsics that were enclosed although a module that cannot be seen might hide them.
    /// Declaring them INTRINSIC makes the compiler object if it does.
    pub assumed_intrinsics: Vec<(ScopeId, &'static str)>,
    /// Named constants that the translation no longer mentions, which the compiler would warn of.
    pub orphans: Vec<(ScopeId, SmolStr)>,
    /// Procedures of the user's that a later standard would take for intrinsic ones.
    pub older_procedures: Vec<(ScopeId, SmolStr)>,
    /// Values that the translation rests on, for the compiler to confirm.
    pub reliances: Vec<Reliance>,
    /// By an operation's span and its name in the table.
    pub watches: FxHashMap<(Span, &'static str), Watch>,
}

/// Some statements of `syntax` may become `Checked`.
pub fn analyse(source: &Source, syntax: &mut Syntax, options: &Options, finder: &Finder) -> Model {
    let declares_intervals = syntax.statements.iter().any(|statement| {
        matches!(&statement.kind, StatementKind::Declaration(found) if found.type_spec.base.is_interval())
    });
    let (model, undecided) = attempt(source, syntax, options, finder, declares_intervals);
    // An undeclared INTERVAL(...) takes its meaning from the rest of the file.
    if undecided && model.has_intervals { attempt(source, syntax, options, finder, true).0 } else { model }
}

fn attempt(
    source: &Source,
    syntax: &mut Syntax,
    options: &Options,
    finder: &Finder,
    assume: bool,
) -> (Model, bool) {
    let mut symbols = Symbols::default();
    symbols.dialect = options.dialect;
    let mut checker = Checker::new(&mut symbols, source, options, true);
    checker.facts.has_intervals = assume;
    let (scopes, mut faults) = declare::file(&mut checker, &syntax.statements, finder, 0);
    for procedure in finder.externals_named_in(source) {
        if !checker.symbols.externals.contains_key(&procedure.name) {
            declare::summary(checker.symbols, &procedure, finder, 0);
        }
    }
    // The initializers are checked again, in order with all other statements.
    checker.facts = check::Facts { has_intervals: checker.facts.has_intervals, ..Default::default() };
    let statements = checker.statements(syntax, &scopes, assume);
    checker.compare_interfaces();
    checker.compare_entries();
    let mut facts = checker.facts;
    faults.append(&mut facts.faults);
    if let Some(span) = facts.faulty_name.filter(|_| faults.is_empty()) {
        faults.push(Fault::new(
            span,
            "the declaration of this has a fault",
            "translate the file that declares it to see which",
        ));
    }
    faults.sort_by_key(|fault| fault.span.start);
    faults.dedup();
    let orphans = facts.orphans();
    let model = Model {
        symbols,
        statements,
        faults,
        orphans,
        has_intervals: facts.has_intervals,
        assumed_intrinsics: facts.assumed_intrinsics.into_iter().collect(),
        older_procedures: facts.older_procedures.into_iter().collect(),
        reliances: facts.reliances,
        watches: facts.watches,
    };
    (model, facts.undecided)
}
