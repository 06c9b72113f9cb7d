//! Formats whose text is known at translation time: literals and FORMAT statements.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use fortival_runtime::io::format::{Format, FormatError, Letter};
use rustc_hash::{FxHashMap, FxHashSet};

use super::control::{Control, Editing};
use crate::emit::{Code, io_forms};
use crate::lower::Lowerer;
use crate::semantics::Model;
use crate::semantics::symbols::{Attributes, ScopeId};
use crate::semantics::tree::{Callee, Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::{Fault, Role, Source, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::StatementKind;

/// A longer FORMAT statement becomes one named constant, not a string in each statement that uses it.
const LONGEST_REPEATED: usize = 200;

/// A statement's index, and its format.
type Labelled = (usize, Option<Rc<Literal>>);

/// The FORMAT statements of a file.
pub struct Formats {
    /// By program unit and label.
    by_label: FxHashMap<(ScopeId, u32), Labelled>,
    /// Those that have a named constant.
    named: FxHashSet<usize>,
    /// Those that the runtime gets as strings, or that the compiler would refuse.
    replaced: BTreeSet<usize>,
    /// Those that the compiler still needs.
    kept: FxHashSet<usize>,
    pub(super) has_pair_descriptors: bool,
    spells_pair: OnceCell<bool>,
}

/// The text of a format, and where in the source each byte of it stands.
pub struct Literal {
    pub text: Vec<u8>,
    places: Vec<u32>,
    descriptors: OnceCell<Result<Descriptors, FormatError>>,
}

/// What a format's edit descriptors come to.
struct Descriptors {
    has_pair: bool,
    has_single: bool,
    last: Range<usize>,
    /// The first of those that can edit an interval, and whether any of them has a width.
    usable: Option<(Range<usize>, bool)>,
}

/// Whether a format in the file has VF, VE or VG, which also edit REALs. Without an interval in
/// the file, SF and the like are an old spelling of `S,F`.
pub fn has_interval_descriptors(source: &Source, syntax: &Syntax) -> bool {
    let has_pair = |span: Span| {
        let has_letter = memchr::memchr2(b'v', b'V', source.slice(span)).is_some();
        has_letter && Literal::of(source, span).is_some_and(|literal| literal.needs_runtime(false))
    };
    let opens_format = |&at: &usize| source.text[at + 1..].trim_ascii_start().starts_with(b"(");
    let quotes = memchr::memchr2_iter(b'\'', b'"', &source.text).filter(opens_format);
    // A quote that is doubled stands inside a string, whose rest would be read again for each.
    let quotes = quotes.filter(|&at| at == 0 || source.text[at - 1] != source.text[at]);
    let strings = quotes.filter_map(|at| Some(Span::new(at as u32, source.string_end(at as u32)?)));
    let statements = syntax.statements.iter().filter_map(|statement| match statement.kind {
        StatementKind::Format(span) => Some(span),
        _ => None,
    });
    strings.chain(statements).any(has_pair)
}

impl Literal {
    /// `span` is a string, or the bracketed part of a FORMAT statement.
    pub fn of(source: &Source, span: Span) -> Option<Self> {
        let written = source.slice(span);
        let mut bytes = written.iter().copied().zip(span.start..);
        let (text, places) = match written {
            [quote @ (b'\'' | b'"'), inside @ .., _] => {
                if source.string_end(span.start) != Some(span.end)
                    || source.backslash && inside.contains(&b'\\')
                {
                    return None;
                }
                bytes.next();
                let mut is_doubled = false;
                let is_kept = |(byte, _): &(u8, u32)| {
                    is_doubled = byte == quote && !is_doubled;
                    !is_doubled
                };
                bytes.take(inside.len()).filter(is_kept).unzip()
            }
            _ => {
                let mut bytes = bytes.take(written.trim_ascii_end().len()).peekable();
                let next = || {
                    let (byte, place) = bytes.next()?;
                    let escape = bytes.next_if(|&(letter, _)| {
                        source.backslash && byte == b'\\' && escaped(letter).is_some()
                    });
                    Some((escape.and_then(|(letter, _)| escaped(letter)).unwrap_or(byte), place))
                };
                std::iter::from_fn(next).unzip()
            }
        };
        Some(Self { text, places, descriptors: OnceCell::new() })
    }

    /// Many statements may use one long format, so it is parsed once.
    fn descriptors(&self) -> Result<&Descriptors, &FormatError> {
        let parse = || {
            let format = Format::parse(&self.text)?;
            let usable =
                || format.descriptors().filter(|one| !matches!(one.letter, Letter::A | Letter::Other));
            Ok(Descriptors {
                has_pair: format.descriptors().any(|one| matches!(one.letter, Letter::Pair(_))),
                has_single: format.descriptors().any(|one| matches!(one.letter, Letter::Single(_))),
                last: format.descriptors().last().map_or(0..0, |last| last.span()),
                usable: usable().next().map(|first| (first.span(), usable().any(|one| one.width != Some(0)))),
            })
        };
        self.descriptors.get_or_init(parse).as_ref()
    }

    pub fn needs_runtime(&self, has_intervals: bool) -> bool {
        self.descriptors().is_ok_and(|found| found.has_pair || (found.has_single && has_intervals))
    }

    pub fn span(&self, range: Range<usize>) -> Option<Span> {
        let places = self.places.get(range)?;
        Some(Span::new(*places.first()?, *places.last()? + 1))
    }
}

impl Formats {
    pub fn new(source: &Source, syntax: &Syntax, model: &Model) -> Self {
        let has_pair_descriptors = has_interval_descriptors(source, syntax);
        let mut formats = Self {
            by_label: FxHashMap::default(),
            named: FxHashSet::default(),
            replaced: BTreeSet::new(),
            kept: FxHashSet::default(),
            has_pair_descriptors,
            spells_pair: OnceCell::new(),
        };
        let unit_of = |index: usize| model.symbols.unit(model.statements[index].scope);
        let mut assigning = FxHashSet::default();
        for (index, (statement, written)) in syntax.statements.iter().zip(&source.statements).enumerate() {
            match (&statement.kind, written.label) {
                (&StatementKind::Format(span), Some(label)) => {
                    formats
                        .by_label
                        .insert((unit_of(index), label), (index, Literal::of(source, span).map(Rc::new)));
                }
                (
                    StatementKind::Action(..)
                    | StatementKind::If(..)
                    | StatementKind::Checked
                    | StatementKind::Unknown(_),
                    _,
                ) if has_assign(source.slice(statement.span)) => {
                    assigning.insert(unit_of(index));
                }
                _ => {}
            }
        }
        for (&(unit, _), &(index, ref literal)) in &formats.by_label {
            if literal.as_ref().is_some_and(|literal| literal.needs_runtime(false)) {
                formats.replaced.insert(index);
            } else if assigning.contains(&unit) {
                formats.kept.insert(index);
            }
        }
        formats
    }

    /// The format of a statement in that program unit, if it is a string or a label.
    pub fn literal(&self, source: &Source, unit: ScopeId, control: &Control) -> Option<Rc<Literal>> {
        match control.editing {
            Editing::Format(format) => Some(format.without_parens().span)
                .filter(|&span| matches!(source.slice(span), [b'\'' | b'"', ..]))
                .and_then(|span| Literal::of(source, span).map(Rc::new)),
            Editing::Label(_, label) => self.by_label.get(&(unit, label))?.1.clone(),
            Editing::List | Editing::Namelist(..) => None,
        }
    }
}

/// What a backslash and this byte stand for under `-fbackslash`.
fn escaped(letter: u8) -> Option<u8> {
    memchr::memchr(letter, b"abfnrtv0\\").map(|index| b"\x07\x08\x0c\n\r\t\x0b\0\\"[index])
}

/// An ASSIGN statement may give any label to a variable.
fn has_assign(statement: &[u8]) -> bool {
    statement.windows(6).any(|word| word.eq_ignore_ascii_case(b"assign"))
}

impl<'a> Lowerer<'a> {
    fn format_statement(&self, control: &Control) -> Option<usize> {
        let Editing::Label(_, label) = control.editing else { return None };
        self.formats.by_label.get(&(self.model.symbols.unit(self.scope), label)).map(|&(index, _)| index)
    }

    pub(super) fn literal_format(&self, control: &Control) -> Option<Rc<Literal>> {
        self.formats.literal(self.source, self.model.symbols.unit(self.scope), control)
    }

    pub(super) fn is_constant(&self, format: &Node) -> bool {
        !format.any(&|part| match &part.kind {
            NodeKind::Variable(id, _) => !self.model.symbols[*id].has(Attributes::PARAMETER),
            NodeKind::Call(call) => !matches!(call.callee, Callee::Standard(_)),
            _ => false,
        })
    }

    /// Whether a constant format is made of this file's text, and that nowhere spells VF, VE or VG with a width.
    pub(super) fn is_free_of_pairs(&self, format: &Node) -> bool {
        let is_foreign = |part: &Node| matches!(part.kind, NodeKind::Variable(id, _) if self.model.symbols[id].declared.is_none());
        let text = &self.source.text;
        let spells_pair = || {
            let is_pair = |at: usize| {
                matches!(
                    text[at + 1..],
                    [b'F' | b'E' | b'G' | b'f' | b'e' | b'g', b'0'..=b'9' | b'\'' | b'"', ..]
                )
            };
            memchr::memchr2_iter(b'v', b'V', text).any(is_pair)
        };
        !format.any(&is_foreign)
            && !self.formats.has_pair_descriptors
            && !*self.formats.spells_pair.get_or_init(spells_pair)
    }

    /// Notes that the compiler carries out this statement.
    pub(super) fn keep_format(&mut self, control: &Control) {
        let index = self.format_statement(control);
        self.formats.kept.extend(index);
    }

    /// Removes the FORMAT statements that nothing refers to any more, of which compilers warn.
    pub(in crate::lower) fn drop_formats(&mut self) {
        for &index in self.formats.replaced.iter().filter(|index| !self.formats.kept.contains(index)) {
            self.out.edits.replace(index, Vec::new());
        }
    }

    fn format_text(&mut self, statement: Option<usize>, literal: &Literal) -> Code {
        // A constant that only `!$` lines mention would be unused without OpenMP.
        let is_named =
            literal.text.len() > LONGEST_REPEATED && self.source.statements[self.index].role == Role::Code;
        let Some(index) = statement.filter(|_| is_named) else { return Code::Text(literal.text.clone()) };
        let name = self.local(&format!("format{index}"));
        if self.formats.named.insert(index) {
            let declaration = io_forms::declare_text(name.clone(), Code::Text(literal.text.clone()));
            self.imports
                .declarations
                .entry(self.model.symbols.unit(self.scope))
                .or_default()
                .push(declaration);
        }
        name
    }

    /// The format as a CHARACTER expression.
    pub(super) fn checked_format(&mut self, control: &Control<'a>, items: &[Node]) -> Result<Code, Fault> {
        let (literal, statement) = (self.literal_format(control), self.format_statement(control));
        // In Kearfott's modules an interval is two REALs, which take any descriptor.
        let items = if self.model.symbols.is_kearfott(self.scope) { &[] } else { items };
        match (control.editing, literal) {
            (Editing::Format(format), _)
                if !matches!(format.ty, Type::Character | Type::Unknown | Type::Faulty) =>
            {
                let help = "name the FORMAT statement's label, or keep the format in a CHARACTER variable";
                Err(Fault::new(format.span, "a format for intervals must be a string or a label", help))
            }
            (Editing::Format(format), literal) => {
                literal.map_or(Ok(()), |literal| check(&literal, format.span, control, items))?;
                Ok(self.expr(format))
            }
            (Editing::Label(node, _), Some(literal)) => {
                check(&literal, node.span, control, items)?;
                self.formats.replaced.extend(statement);
                Ok(self.format_text(statement, &literal))
            }
            (Editing::Label(node, label), None) => {
                let help = "the FORMAT statement must be in the same procedure";
                Err(Fault::new(node.span, format!("no FORMAT statement has the label {label}"), help))
            }
            (Editing::List | Editing::Namelist(..), _) => unreachable!("the statement has a format"),
        }
    }
}

/// Finds what is malformed, and what is sure to stop the program. `whole` is where the statement names the format.
fn check(literal: &Literal, whole: Span, control: &Control, items: &[Node]) -> Result<(), Fault> {
    const HELP: &str =
        "intervals take VFw.d, VEw.d, VGw.d, SFw.d, SEw.d, SGw.d, Gw.d, or two of F, E, ES, EN and D";
    let fault = |range, message: &str| Fault::new(literal.span(range).unwrap_or(whole), message, HELP);
    let descriptors = literal.descriptors().map_err(|error| fault(error.span.clone(), &error.message))?;
    if control.result("iostat").or(control.result("err")).is_some()
        || !items.iter().any(|item| item.ty.is_interval() && item.rank == Some(0))
    {
        return Ok(());
    }
    match descriptors.usable.clone() {
        None => Err(fault(descriptors.last.clone(), "this format cannot edit an INTERVAL item")),
        Some((first, false)) if control.reads => {
            Err(fault(first, "this edit descriptor needs a positive width for input"))
        }
        _ => Ok(()),
    }
}
