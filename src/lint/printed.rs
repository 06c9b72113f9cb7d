//! Which edit descriptor prints which item, where the format is known at translation time.

use fortival_runtime::io::format::{Descriptor, Format, Letter};

use super::file::File;
use crate::lower::{Control, Editing, Formats, Literal};
use crate::semantics::fold;
use crate::semantics::symbols::Attributes;
use crate::semantics::tree::{Node, NodeKind, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::{Span, decode};

/// The values of one statement that are followed.
const VALUES: usize = 2_000;

pub struct Field<'a> {
    pub item: &'a Node,
    /// The value is an interval, which the item may hold as a component.
    pub is_interval: bool,
    pub letter: Letter,
    pub spelling: String,
    /// Where the descriptor is written.
    pub span: Option<Span>,
    /// The statement chooses a rounding direction somewhere.
    pub is_directed: bool,
}

impl Field<'_> {
    /// The interval descriptor most like this one.
    pub fn outward(&self) -> String {
        let letter = if self.spelling.starts_with('F') { "VF" } else { "VE" };
        format!("{letter}{}", self.spelling.trim_start_matches(char::is_alphabetic))
    }
}

pub fn each_field<'a>(file: &File<'a>, mut visit: impl FnMut(Field<'a>)) {
    let formats = Formats::new(file.source, file.syntax, file.model);
    for statement in &file.model.statements {
        let statement = if let StmtKind::If(parts) = &statement.kind { &parts.1 } else { statement };
        fields(file, &formats, statement, &mut visit);
    }
}

fn fields<'a>(
    file: &File<'a>,
    formats: &Formats,
    statement: &'a Stmt,
    visit: &mut dyn FnMut(Field<'a>),
) -> Option<()> {
    let symbols = file.symbols();
    let StmtKind::Transfer(transfer) = &statement.kind else { return None };
    let involves_intervals = |item: &Node| item.any(&|part| symbols.holds_intervals(part.ty));
    let control = Control::of(file.source, symbols, transfer)
        .filter(|control| !control.reads && transfer.items.iter().any(involves_intervals))?;
    let literal = match control.editing {
        Editing::Format(Node { kind: NodeKind::Variable(id, parts), .. }) => {
            let constant =
                Some(&symbols[*id]).filter(|symbol| symbol.has(Attributes::PARAMETER) && parts.is_empty())?;
            Literal::of(file.source, constant.declared.and(constant.initializer.as_ref())?.span)
                .map(Into::into)
        }
        _ => formats.literal(file.source, symbols.unit(statement.scope), &control),
    }?;
    let upper = literal.text.to_ascii_uppercase();
    let is_directed = control.settings.iter().any(|setting| setting.0 == "round")
        || upper.split(|byte| b"(),/".contains(byte)).any(|word| matches!(word.trim_ascii(), b"RD" | b"RU"));
    let mut visit = |(item, ty): (&'a Node, Type), descriptor: Descriptor| {
        let spelling = decode(&upper[descriptor.span()]).replace(' ', "");
        let (letter, span) = (descriptor.letter, literal.span(descriptor.span()));
        visit(Field { item, is_interval: ty.is_interval(), letter, spelling, span, is_directed });
    };

    let mut values = Values { file, list: Vec::new(), counted: None };
    values.items(&transfer.items);
    let (counted, rest) = values.list.split_at(values.counted.unwrap_or(values.list.len()));
    let mut descriptors = Format::descriptors_in_turn(&literal.text);
    for &value in counted {
        let descriptor = descriptors.next()?;
        visit(value, descriptor);
        if matches!(value.1, Type::Complex(_)) || (value.1.is_interval() && descriptor.letter == Letter::Real)
        {
            descriptors.next();
        }
    }
    // Past an array of unknown size, it is certain only if the format has nothing else for numbers.
    let format = Format::parse(&literal.text).ok()?;
    let numeric: Vec<_> =
        format.descriptors().filter(|one| !matches!(one.letter, Letter::A | Letter::Other)).collect();
    let only = numeric.first().filter(|_| numeric.iter().all(|one| one.letter == Letter::Real))?;
    rest.iter().for_each(|&value| visit(value, *only));
    Some(())
}

/// The scalar values of an output list, each with its item.
struct Values<'f, 'a> {
    file: &'f File<'a>,
    list: Vec<(&'a Node, Type)>,
    /// How many of them have a known position, if not all.
    counted: Option<usize>,
}

impl<'a> Values<'_, 'a> {
    fn items(&mut self, items: &'a [Node]) {
        for item in items {
            match &item.kind {
                NodeKind::ImpliedDo(implied) => {
                    self.repeat(fold::trips(self.file.symbols(), &implied.control), |this| {
                        this.items(&implied.items)
                    });
                }
                _ => self.repeat(fold::size(self.file.symbols(), item), |this| this.scalar(item, item.ty)),
            }
        }
    }

    fn scalar(&mut self, item: &'a Node, ty: Type) {
        let symbols = self.file.symbols();
        match ty {
            Type::Derived(id) => {
                for &component in &symbols[id].components {
                    let symbol = &symbols[component];
                    if self.list.len() < VALUES && !symbol.has(Attributes::POINTER | Attributes::ALLOCATABLE)
                    {
                        let count = (symbol.rank == Some(0)).then_some(1);
                        self.repeat(count, |this| this.scalar(item, symbols.type_of(component)));
                    }
                }
            }
            Type::Unknown | Type::Any | Type::Faulty => self.repeat(None, |_| {}),
            Type::ComplexInterval(kind) => self.list.extend([(item, Type::Interval(kind)); 2]),
            _ => self.list.push((item, ty)),
        }
    }

    fn repeat(&mut self, count: Option<u64>, once: impl FnOnce(&mut Self)) {
        let start = self.list.len();
        once(self);
        let end = self.list.len();
        match count.filter(|count| {
            count.saturating_mul((end - start).max(1) as u64).saturating_add(start as u64) <= VALUES as u64
        }) {
            Some(count) => (1..count).for_each(|_| self.list.extend_from_within(start..end)),
            None => self.counted = self.counted.or(Some(end)),
        }
    }
}
