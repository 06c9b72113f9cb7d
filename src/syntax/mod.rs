//! The second stage: the text of a statement in, its syntax tree out. It knows no symbols.

pub mod ast;
mod build;
mod heads;
mod keywords;
pub mod operator;
mod reuse;
mod scanner;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/fortran.rs"
);

use lalrpop_util::ParseError;

use crate::limits;
use crate::source::{Source, Span};
use ast::{Closes, Expr, Name, ProcedureKind, Reason, Statement, StatementKind, Unparsed};
use heads::Position;
use operator::Operator;
pub use reuse::parse_again;
use scanner::{Scanner, Spanned};
use token::{Keyword, Token};

/// The modules of Kearfott's that the language stands in for.
pub const KEARFOTT_MODULES: [&str; 2] = ["interval_arithmetic", "intlib_arithmetic"];
/// The one that has their type alone.
pub const KEARFOTT_TYPE_MODULE: &str = "ivl_def";

pub fn is_kearfott_module(name: &str) -> bool {
    KEARFOTT_MODULES.contains(&name) || name == KEARFOTT_TYPE_MODULE
}

/// A parsed file.
pub struct Syntax {
    /// One for each of the source's statements.
    pub statements: Vec<Statement>,
    /// The places of binary operators that the proposal adds, in order.
    pub new_operators: Vec<Span>,
    /// Some token could mean an interval. If none could, only a module can bring one in.
    pub mentions_intervals: bool,
}

pub fn parse(source: &Source) -> Syntax {
    parse_with(source, true, |_, _| None)
}

/// The same parse, for a reader of declarations: the trees that make up most of a file are not kept.
pub fn parse_declarations(source: &Source) -> Syntax {
    parse_with(source, false, |_, _| None)
}

/// `known` may give the tree of the statement with that index, and add its operators to the result so far.
fn parse_with(
    source: &Source,
    keeps_actions: bool,
    mut known: impl FnMut(usize, &mut Syntax) -> Option<Statement>,
) -> Syntax {
    let mut syntax = Syntax {
        statements: Vec::with_capacity(source.statements.len()),
        new_operators: Vec::new(),
        mentions_intervals: false,
    };
    let mut scanner = Scanner::default();
    let mut nesting = Nesting::default();
    for (index, statement) in source.statements.iter().enumerate() {
        if !statement.role.is_code() {
            syntax.statements.push(Statement { span: statement.span, kind: StatementKind::Directive });
            continue;
        }
        if let Some(parsed) = known(index, &mut syntax) {
            nesting.follow(&parsed.kind);
            syntax.statements.push(parsed);
            continue;
        }
        scanner.load(source, statement.span);
        let assigns = scanner.statement(nesting.position);
        for (start, token, end) in &scanner.tokens {
            syntax.mentions_intervals |= match token {
                Token::Operator(operator) if operator.is_new() => {
                    syntax.new_operators.push(Span::new(*start, *end));
                    // No other makes an interval of two points.
                    *operator == Operator::Hull
                }
                Token::Name(name) => name == "interval" || is_kearfott_module(name),
                _ => is_interval_syntax(token),
            };
        }
        // Among executable statements even a faulty assignment says nothing of the declarations.
        let follows_action = || syntax.statements.last().is_some_and(|last| last.kind.is_executable());
        let mut parsed = match !keeps_actions && assigns && follows_action() {
            true => Statement { span: statement.span, kind: StatementKind::Checked },
            false => statement_from(&scanner.tokens, statement.span),
        };
        if !keeps_actions {
            parsed.kind.release();
        }
        nesting.follow(&parsed.kind);
        syntax.statements.push(parsed);
    }
    syntax
}

/// Parses a statement again, with the new operators at `lowest` taken as a user's own.
pub fn parse_with_lowest(source: &Source, span: Span, lowest: &[Span]) -> Statement {
    let mut scanner = Scanner::default();
    scanner.load(source, span);
    scanner.statement(Position::InBody);
    demote(&mut scanner.tokens, lowest);
    statement_from(&scanner.tokens, span)
}

fn demote(tokens: &mut [Spanned], lowest: &[Span]) {
    for (start, token, end) in tokens {
        if let Token::Operator(operator) = token
            && lowest.binary_search(&Span::new(*start, *end)).is_ok()
        {
            *token = Token::Defined(operator.clone());
        }
    }
}

/// Parses an expression inside a directive.
pub fn parse_expression(source: &Source, span: Span) -> Option<Expr> {
    parse_expression_with_lowest(source, span, &|_| false)
}

/// The same, with the new operators that `is_lowest` picks taken as a user's own.
pub fn parse_expression_with_lowest(
    source: &Source,
    span: Span,
    is_lowest: &dyn Fn(&Operator) -> bool,
) -> Option<Expr> {
    let mut scanner = Scanner::default();
    scanner.load(source, span);
    scanner.finish();
    let picked = |(start, token, end): &Spanned| {
        matches!(token, Token::Operator(operator) if operator.is_new() && is_lowest(operator))
            .then(|| Span::new(*start, *end))
    };
    let lowest: Vec<_> = scanner.tokens.iter().filter_map(picked).collect();
    demote(&mut scanner.tokens, &lowest);
    too_deep(&scanner.tokens).is_none().then(|| grammar::ExprParser::new().parse(scanner.tokens).ok())?
}

fn is_interval_syntax(token: &Token) -> bool {
    matches!(token, Token::Type(base) if base.is_interval()) || *token == Token::OpenInterval
}

fn statement_from(tokens: &[Spanned], span: Span) -> Statement {
    let (at, reason) = match too_deep(tokens) {
        Some(at) => (at, Reason::TooDeep),
        None => match grammar::StatementParser::new().parse(tokens.iter().cloned()) {
            Ok(statement) => return statement,
            Err(ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token }) => {
                (Span::new(token.0, token.2), Reason::UnexpectedText)
            }
            Err(_) => (Span::new(span.end.saturating_sub(1).max(span.start), span.end), Reason::EndsEarly),
        },
    };
    let name = |(start, token, end): &Spanned| match token {
        Token::Name(text) => Some(Name { text: text.clone(), span: Span::new(*start, *end) }),
        _ => None,
    };
    let names = tokens.iter().filter_map(name).collect();
    let has_interval_syntax = tokens.iter().any(|(_, token, _)| is_interval_syntax(token));
    let unparsed = Unparsed { at, reason, names, has_interval_syntax, opens: opens(tokens) };
    Statement { span, kind: StatementKind::Unknown(Box::new(unparsed)) }
}

/// What a faulty statement was meant to open, so that one fault does not upset all that follows.
fn opens(tokens: &[Spanned]) -> Option<Closes> {
    let has = |wanted: fn(&Token) -> bool| tokens.iter().any(|(_, token, _)| wanted(token));
    match tokens.first()?.1 {
        Token::Keyword(Keyword::If) if has(|token| *token == Token::Keyword(Keyword::Then)) => {
            Some(Closes::If)
        }
        Token::Keyword(Keyword::Do) if !matches!(tokens.get(1), Some((_, Token::Integer(_), _))) => {
            Some(Closes::Do)
        }
        Token::Keyword(Keyword::Associate) => Some(Closes::Associate),
        Token::Select(_) => Some(Closes::Select),
        Token::Unit(_) => Some(Closes::Unit),
        _ => has(|token| matches!(token, Token::Header(ProcedureKind::Function | ProcedureKind::Subroutine)))
            .then_some(Closes::Unit),
    }
}

/// The token at which the tree would get deeper than later stages can recurse.
fn too_deep(tokens: &[Spanned]) -> Option<Span> {
    if tokens.len() <= limits::NESTING {
        return None;
    }
    // For each open bracket: the links in the current list entry, and the deepest thing closed in it.
    let mut levels = vec![(0, 0, 0)];
    for (start, token, end) in tokens {
        if token.closes() && levels.len() > 1 {
            let (links, inner, earlier) = levels.pop()?;
            let outer = levels.last_mut()?;
            outer.1 = (links + inner).max(earlier).max(outer.1);
        }
        let level = levels.last_mut()?;
        match token {
            Token::Comma => *level = (0, 0, (level.0 + level.1).max(level.2)),
            Token::Operator(_) | Token::Defined(_) | Token::Percent | Token::Question => level.0 += 1,
            _ => level.0 += usize::from(token.opens()),
        }
        if level.0 + level.1 > limits::EXPRESSION_DEPTH || levels.len() > limits::NESTING {
            return Some(Span::new(*start, *end));
        }
        if token.opens() {
            levels.push((0, 0, 0));
        }
    }
    None
}

/// Follows units and interface blocks, to know where a procedure may begin.
#[derive(Default)]
struct Nesting {
    position: Position,
    /// True for an interface block.
    open: Vec<bool>,
}

impl Nesting {
    fn follow(&mut self, statement: &StatementKind) {
        let in_interface = self.open.last() == Some(&true);
        self.position = match statement {
            StatementKind::Contains => Position::BetweenProcedures,
            StatementKind::ModuleProcedure(_) | StatementKind::Procedures(_) if in_interface => return,
            StatementKind::Interface(_) => {
                self.enter_main_program();
                self.open.push(true);
                Position::BetweenProcedures
            }
            StatementKind::End(Closes::Unit) => {
                self.open.pop();
                if self.open.is_empty() { Position::BetweenUnits } else { Position::BetweenProcedures }
            }
            StatementKind::End(Closes::Interface) => {
                self.open.pop();
                Position::InBody
            }
            _ if statement.opens_unit() => {
                self.open.push(false);
                Position::InBody
            }
            _ => {
                self.enter_main_program();
                Position::InBody
            }
        };
    }

    fn enter_main_program(&mut self) {
        if self.open.is_empty() {
            self.open.push(false);
        }
    }
}

impl Syntax {
    /// The statements of each program unit.
    pub fn units(&self) -> impl Iterator<Item = &[Statement]> {
        let mut nesting = Nesting::default();
        self.statements.split_inclusive(move |statement| {
            if statement.kind != StatementKind::Directive {
                nesting.follow(&statement.kind);
            }
            nesting.open.is_empty()
        })
    }
}

impl StatementKind {
    /// Frees the tree of an assignment, a CALL or a logical IF.
    pub fn release(&mut self) {
        if matches!(self, Self::Assignment(_) | Self::If(..) | Self::Call(_)) {
            *self = Self::Checked;
        }
    }

    /// Whether this is an action, or part of a construct. A statement function counts as one.
    pub fn is_executable(&self) -> bool {
        use StatementKind::*;
        match self {
            End(closes) => !matches!(closes, Closes::Unit | Closes::Interface | Closes::Type | Closes::Enum),
            Unknown(unparsed) => unparsed.opens.is_some_and(|opens| opens != Closes::Unit),
            Assignment(_) | PointerAssignment(_) | Call(_) | Allocate(..) | Transfer(_) | Action(..) => true,
            If(..) | ArithmeticIf(_) | IfThen(_) | ElseIf(_) | Else | Select(..) | Case(_) | Guard(_) => true,
            Do(..) | Where(..) | ElseWhere(_) | Forall(..) | Associate(_) | Block | Checked => true,
            _ => false,
        }
    }

    /// Whether this begins a program unit or procedure, supposing it stands in no interface block.
    pub fn opens_unit(&self) -> bool {
        match self {
            Self::Procedure(header) => header.kind != ProcedureKind::Entry,
            Self::Unknown(unparsed) => unparsed.opens == Some(Closes::Unit),
            _ => matches!(self, Self::Unit(..) | Self::Submodule { .. } | Self::ModuleProcedure(_)),
        }
    }
}

#[cfg(test)]
mod tests;
