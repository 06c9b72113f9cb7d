//! Hover: a type or interface, the value of a constant, and a meaning.

use std::rc::Rc;

use fortival_runtime::Kind;
use fortival_runtime::branches::shown;

use super::checked::Checked;
use super::cursor::{Cursor, Target};
use super::workspace::Workspace;
use super::{definition, meanings};
use crate::semantics::constant::{Constant, Scalar};
use crate::semantics::fold;
use crate::semantics::symbols::{Attributes, Meaning, ProcedureId, SymbolId, Symbols};
use crate::semantics::tree::{Callee, Node, NodeKind};
use crate::semantics::types::{Rank, Type};
use crate::source::Span;

const SHOWN_ELEMENTS: usize = 8;
/// Enough for all of a REAL(8) near 1.
const SHOWN_DIGITS: usize = 60;

pub struct Hover {
    pub span: Span,
    /// In Fortran.
    code: Vec<String>,
    paragraphs: Vec<String>,
}

impl Hover {
    pub fn markdown(&self) -> String {
        let code = (!self.code.is_empty()).then(|| format!("```fortran\n{}\n```", self.code.join("\n")));
        Vec::from_iter(code.into_iter().chain(self.paragraphs.iter().map(|text| quoted(text)))).join("\n\n")
    }

    pub fn plain(&self) -> String {
        let code = (!self.code.is_empty()).then(|| self.code.join("\n"));
        Vec::from_iter(code.into_iter().chain(self.paragraphs.iter().cloned())).join("\n\n").replace('`', "")
    }
}

/// Puts in backquotes each word that Markdown would take for emphasis or a tag, as in `b*c`.
fn quoted(text: &str) -> String {
    let word = |word: &str| {
        let bare = word.trim_end().trim_end_matches([',', '.', ';']);
        let is_markup = bare.contains(['*', '<']) && bare.contains(char::is_alphanumeric);
        if is_markup { format!("`{bare}`{}", &word[bare.len()..]) } else { word.into() }
    };
    if text.contains('`') { text.into() } else { text.split_inclusive([' ', '\n']).map(word).collect() }
}

pub fn at(workspace: &mut Workspace, file: &Rc<Checked>, cursor: &Cursor) -> Option<Hover> {
    let (symbols, source) = (cursor.symbols(), &cursor.typed.source);
    let known = cursor.node.filter(|node| node.ty != Type::Faulty);
    let is_intrinsic = known.is_some_and(|node| match &node.kind {
        NodeKind::Call(call) => matches!(call.callee, Callee::Standard(_)),
        kind => node.is_rewritten() && !matches!(kind, NodeKind::TypeSpec { .. }),
    }) && cursor.names_node();
    let target = cursor.target().filter(|_| !is_intrinsic);
    let targets = Vec::from_iter(target.into_iter().chain(cursor.called().map(Target::Procedure)));
    // A name inside an expression, such as a keyword, says nothing of the whole.
    let node = known.filter(|_| targets.is_empty() || cursor.names_node());

    let mut code = Vec::from_iter(targets.last().and_then(|&last| match last {
        Target::Symbol(id) => Some(declaration(symbols, id)?),
        Target::Procedure(id) => Some(interface(
            symbols,
            id,
            cursor.word.filter(|_| !cursor.is_operator).map(|word| cursor.letters(word)).as_deref(),
        )),
        Target::Module(_) => Some(format!("MODULE {}", cursor.letters(cursor.word?))),
    }));
    let is_said = |node: &Node| !code.is_empty() && Some(node.span) == cursor.word;
    if let Some((node, ty)) =
        node.filter(|node| !is_said(node)).and_then(|node| Some((node, spelt(symbols, node.ty)?)))
    {
        code.push(match node.kind {
            NodeKind::TypeSpec { .. } => ty,
            _ => format!("{ty}{} :: {}", dimension(node.rank), source.excerpt(node.span)),
        });
    }

    let mut paragraphs = Vec::new();
    match (node, target) {
        (Some(node), _) => paragraphs.extend(of_expression(symbols, node, cursor.converted?)),
        (_, Some(Target::Symbol(id))) if symbols[id].has(Attributes::PARAMETER) => {
            paragraphs
                .extend(symbols[id].value.as_ref().and_then(|value| of_value(value, symbols.type_of(id))));
        }
        _ => {}
    }
    paragraphs.extend(match cursor.word.map(|word| (word, cursor.letters(word))) {
        _ if !targets.is_empty() => {
            targets.iter().find_map(|&one| definition::find(workspace, file, one)?.documentation())
        }
        _ if let Some(meaning) = node.and_then(meanings::of_type) => Some(meaning.into()),
        Some((_, spelling)) if cursor.is_operator => {
            node.and_then(|node| meanings::of_operator(&spelling, node))
        }
        Some((_, name)) if is_intrinsic => meanings::of_function(&name, node),
        // The call is faulty or half typed.
        Some((word, name))
            if known.is_none() && source.text[word.end as usize..].trim_ascii_start().starts_with(b"(") =>
        {
            meanings::of_function(&name, None).filter(|_| name != "real" && name != "logical")
        }
        _ => None,
    });
    let span = node.map(|node| node.span).or(cursor.word)?;
    (!code.is_empty() || !paragraphs.is_empty()).then_some(Hover { span, code, paragraphs })
}

fn spelt(symbols: &Symbols, ty: Type) -> Option<String> {
    let kind = ty.kind().map(|kind| format!("({kind})")).unwrap_or_default();
    (!matches!(ty, Type::Valueless | Type::Unknown | Type::Faulty)).then(|| symbols.spell(ty) + &kind)
}

fn dimension(rank: Rank) -> String {
    let colons = vec![":"; rank.unwrap_or(0).into()];
    if colons.is_empty() { String::new() } else { format!(", DIMENSION({})", colons.join(",")) }
}

fn declaration(symbols: &Symbols, id: SymbolId) -> Option<String> {
    let symbol = &symbols[id];
    let name = &symbol.name;
    match (&symbol.meaning, symbols.interface(id)) {
        (Meaning::Generic(specifics), _) => {
            let each = specifics
                .iter()
                .filter_map(|name| symbols.interface(symbols.find_procedure(symbol.scope, name)?));
            let heads = each.take(SHOWN_ELEMENTS).map(|id| format!("\n  {}", header(symbols, id, None)));
            return Some(format!("INTERFACE {name}{}", String::from_iter(heads)));
        }
        (Meaning::Type(_), _) => return Some(format!("TYPE :: {name}")),
        (Meaning::Namelist(names), _) => return Some(format!("NAMELIST /{name}/ {}", names.join(", "))),
        (_, Some(procedure)) => return Some(interface(symbols, procedure, Some(name))),
        _ => {}
    }
    variable(symbols, id)
}

fn variable(symbols: &Symbols, id: SymbolId) -> Option<String> {
    let symbol = &symbols[id];
    let mut text = spelt(symbols, symbols.type_of(id))?;
    if symbol.has(Attributes::POLYMORPHIC) {
        text = text.replacen("TYPE(", "CLASS(", 1);
    }
    let shown = Attributes::PARAMETER
        | Attributes::ALLOCATABLE
        | Attributes::POINTER
        | Attributes::OPTIONAL
        | Attributes::EXTERNAL;
    text.extend((symbol.attributes & shown).iter_names().map(|(name, _)| format!(", {name}")));
    let extent = |&(lower, upper): &(i64, i64)| {
        if lower == 1 { upper.to_string() } else { format!("{lower}:{upper}") }
    };
    match symbol.bounds.as_ref().filter(|bounds| !bounds.is_empty() && !symbol.has(Attributes::ASSUMED_SIZE))
    {
        Some(bounds) => {
            text += &format!(", DIMENSION({})", Vec::from_iter(bounds.iter().map(extent)).join(","))
        }
        None => text += &dimension(symbol.rank),
    }
    Some(format!("{text} :: {}", symbol.name))
}

/// `name` is the one that the program calls it by.
fn header(symbols: &Symbols, id: ProcedureId, name: Option<&str>) -> String {
    let procedure = &symbols[id];
    let dummies =
        Vec::from_iter(procedure.dummies.iter().map(|dummy| dummy.map_or("*", |id| &symbols[id].name)));
    let prefix = if procedure.elemental {
        "ELEMENTAL "
    } else if procedure.pure {
        "PURE "
    } else {
        ""
    };
    let kind = procedure.result.map_or("SUBROUTINE".into(), |result| {
        spelt(symbols, symbols.type_of(result)).map_or("FUNCTION".into(), |ty| ty + " FUNCTION")
    });
    format!("{prefix}{kind} {}({})", name.unwrap_or(&procedure.name), dummies.join(", "))
}

fn interface(symbols: &Symbols, id: ProcedureId, name: Option<&str>) -> String {
    let line = |&dummy: &SymbolId| {
        let text = variable(symbols, dummy).filter(|_| symbols.interface(dummy).is_none());
        let optional = if symbols[dummy].has(Attributes::OPTIONAL) { ", OPTIONAL" } else { "" };
        format!("\n  {}", text.unwrap_or_else(|| format!("PROCEDURE{optional} :: {}", symbols[dummy].name)))
    };
    header(symbols, id, name) + &String::from_iter(symbols[id].dummies.iter().flatten().map(line))
}

/// `converted` is the same expression after the conversions that its context asks for.
fn of_expression(symbols: &Symbols, node: &Node, converted: &Node) -> Vec<String> {
    let value = |node: &Node| of_value(&fold::value(symbols, node)?, node.ty);
    let is_plain = matches!(node.kind, NodeKind::Integer(_) | NodeKind::Logical(_));
    let mut paragraphs = Vec::from_iter(value(node).filter(|_| !is_plain));
    if converted.ty != node.ty
        && converted.ty.is_interval()
        && let Some(ty) = spelt(symbols, converted.ty)
    {
        let caveat = if node.ty.is_float() { ", as the number that is stored" } else { "" };
        let value = value(converted).map(|value| format!(" {value}")).unwrap_or_default();
        paragraphs.push(format!("Here it converts to {ty}{caveat}.{value}"));
    }
    paragraphs
}

fn of_value(value: &Constant, ty: Type) -> Option<String> {
    let each = value.elements.iter().take(SHOWN_ELEMENTS).map(|element| scalar(element, ty.interval_kind()));
    let mut text = each.collect::<Option<Vec<_>>>()?.join(", ");
    if !value.shape.is_empty() {
        text = format!("[{text}{}]", if value.elements.len() > SHOWN_ELEMENTS { ", ..." } else { "" });
    }
    let verb = if ty.is_interval() {
        "Encloses"
    } else if ty.is_float() {
        "Is stored as"
    } else {
        "Its value is"
    };
    Some(format!("{verb} `{text}`"))
}

fn scalar(value: &Scalar, kind: Kind) -> Option<String> {
    Some(match value {
        Scalar::Integer(n) => n.to_string(),
        Scalar::Logical(holds) => if *holds { ".TRUE." } else { ".FALSE." }.into(),
        Scalar::Real(r) => exactly(*r),
        Scalar::Complex(c) => format!("({},{})", exactly(c.re), exactly(c.im)),
        Scalar::Interval(x) => shown(*x, kind),
        Scalar::Rectangle(z) => format!("({},{})", shown(z.re, kind), shown(z.im, kind)),
        Scalar::Structure(_) => return None,
    })
}

/// All its digits, and not the shortest that read back, which would hide the rounding.
fn exactly(r: f64) -> String {
    // No double has more decimals.
    let text = if r == 0.0 || (1e-4..1e16).contains(&r.abs()) {
        format!("{r:.1074}")
    } else {
        format!("{r:.1074E}")
    };
    let (digits, exponent) = text.split_at(text.find('E').unwrap_or(text.len()));
    let digits = digits.trim_end_matches('0');
    match digits.get(..SHOWN_DIGITS).filter(|head| head.len() < digits.len()) {
        Some(head) => format!("{head}...{exponent}"),
        None => format!("{digits}{}{exponent}", if digits.ends_with('.') { "0" } else { "" }),
    }
}
