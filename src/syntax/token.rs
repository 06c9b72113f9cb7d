//! Tokens. logos finds the ones that look the same everywhere; `scanner` adds those that
//! depend on their place: keywords and compound brackets.

use logos::{Lexer, Logos};
use smol_str::SmolStr;

use super::ast::{
    AttributeKind, BaseType, Closes, Direction, Prefix, ProcedureKind, Selects, UnitKind, Verb,
};
use super::operator::{Comparison, Operator};
use crate::source::Span;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip " +")]
pub enum Token {
    #[regex("[a-z][a-z0-9_$]*", |lexer| SmolStr::new(lexer.slice()))]
    Name(SmolStr),
    Integer(SmolStr),
    Real(SmolStr),
    Logical(SmolStr),
    #[regex("([a-z0-9][a-z0-9_]*_)?'x*'")]
    Text,
    #[regex("[bozx]'x*'|'x*'[bozx]")]
    Boz,
    /// The `_kind` after an interval constant.
    #[regex("_[a-z0-9_]+", |lexer| SmolStr::new(&lexer.slice()[1..]))]
    Suffix(SmolStr),

    #[token("**", |_| Operator::Power)]
    #[token("*", |_| Operator::Times)]
    #[token("/", |_| Operator::Divide)]
    #[token("+", |_| Operator::Plus)]
    #[token("-", |_| Operator::Minus)]
    #[token("//", |_| Operator::Concat)]
    #[token("<", |_| Operator::Compare(Comparison::Lt))]
    #[token("<=", |_| Operator::Compare(Comparison::Le))]
    #[token(">", |_| Operator::Compare(Comparison::Gt))]
    #[token(">=", |_| Operator::Compare(Comparison::Ge))]
    #[token("==", |_| Operator::Compare(Comparison::Eq))]
    #[token("/=", |_| Operator::Compare(Comparison::Ne))]
    Operator(Operator),
    /// An operator with a user-defined operator's precedence.
    Defined(Operator),

    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("::")]
    Colons,
    #[token("=")]
    Equals,
    #[token("=>")]
    Arrow,
    #[token("%")]
    Percent,
    #[token("?")]
    Question,
    /// `.NIL.` in a conditional argument.
    Nil,
    #[token("..")]
    Dots,
    OpenArray,
    CloseArray,
    OpenInterval,
    CloseInterval,
    /// The parenthesis before the letters of an IMPLICIT statement.
    OpenLetters,
    /// Also carries the patterns whose callbacks choose the token.
    #[regex(r"\.?[0-9]", number)]
    #[regex(r"\.[a-z]+\.", dotted)]
    Invalid,

    Keyword(Keyword),
    Type(BaseType),
    /// Comes before the name of a derived type that stands without `TYPE()`.
    Derived,
    Attribute(AttributeKind),
    Prefix(Prefix),
    Header(ProcedureKind),
    Unit(UnitKind),
    End(Closes),
    Select(Selects),
    /// A keyword whose list stands in parentheses, and one whose list does not.
    Verb(Verb),
    BareVerb(Verb),
    Transfer(Direction),
    BareTransfer(Direction),
    Format(Span),
}

/// Keywords that each have a rule of their own in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Allocate,
    Assign,
    Associate,
    Block,
    Call,
    Case,
    CaseDefault,
    ClassDefault,
    Common,
    Concurrent,
    Contains,
    CrayPointer,
    Data,
    Do,
    Else,
    ElseIf,
    ElseWhere,
    Enum,
    Enumerator,
    Equivalence,
    Final,
    Forall,
    Generic,
    Guard,
    If,
    Implicit,
    ImplicitNone,
    Import,
    Include,
    Interface,
    ModuleProcedure,
    Namelist,
    Only,
    Parameter,
    Procedure,
    Sequence,
    Submodule,
    Then,
    TypeDefinition,
    Use,
    Where,
    While,
}

fn run(text: &[u8], from: usize, accepts: impl Fn(&u8) -> bool) -> usize {
    from + text.get(from..).unwrap_or_default().iter().take_while(|byte| accepts(byte)).count()
}

/// The index after a `_kind` at `from`, if one is there.
fn kind_suffix(text: &[u8], from: usize) -> usize {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    if text.get(from) == Some(&b'_') { run(text, from, is_word) } else { from }
}

/// Reads on from a number's first digit. A point is not the number's if it opens an operator,
/// as in `3.CH.4`, and no regular expression can look that far ahead.
fn number(lexer: &mut Lexer<Token>) -> Token {
    let rest = lexer.remainder().as_bytes();
    let mut real = lexer.slice().starts_with('.');
    let mut end = run(rest, 0, u8::is_ascii_digit);
    if !real && rest.get(end) == Some(&b'.') {
        let word = run(rest, end + 1, u8::is_ascii_lowercase);
        if word == end + 1 || rest.get(word) != Some(&b'.') {
            real = true;
            end = run(rest, end + 1, u8::is_ascii_digit);
        }
    }
    if matches!(rest.get(end), Some(b'e' | b'd' | b'q')) {
        let digits = end + 1 + usize::from(matches!(rest.get(end + 1), Some(b'+' | b'-')));
        if rest.get(digits).is_some_and(u8::is_ascii_digit) {
            real = true;
            end = run(rest, digits, u8::is_ascii_digit);
        }
    }
    lexer.bump(kind_suffix(rest, end));
    let text = SmolStr::new(lexer.slice());
    if real { Token::Real(text) } else { Token::Integer(text) }
}

fn dotted(lexer: &mut Lexer<Token>) -> Token {
    let word = lexer.slice().trim_matches('.');
    if matches!(word, "true" | "false") {
        lexer.bump(kind_suffix(lexer.remainder().as_bytes(), 0));
        return Token::Logical(lexer.slice().into());
    }
    match Operator::dotted(word) {
        operator @ Operator::Defined(_) => Token::Defined(operator),
        operator => Token::Operator(operator),
    }
}

impl Token {
    pub fn opens(&self) -> bool {
        use Token::*;
        matches!(self, Open | OpenSquare | OpenArray | OpenInterval | OpenLetters)
    }

    pub fn closes(&self) -> bool {
        matches!(self, Self::Close | Self::CloseSquare | Self::CloseArray | Self::CloseInterval)
    }

    /// Whether an operator after this token is binary.
    pub fn ends_operand(&self) -> bool {
        use Token::*;
        self.closes() || matches!(self, Name(_) | Integer(_) | Real(_) | Logical(_) | Text | Boz | Suffix(_))
    }
}
