//! Decides which words of a statement are keywords.
//!
//! Fortran reserves no word: `IF (I) = 1` sets an array element and `DO 10 I = 1.5` a variable.
//! So a statement is first tested for being an assignment, and only if it is none is its head
//! looked up. The head then says where further keywords may stand.

use super::ast::{AttributeKind, BaseType};
use super::keywords::{ATTRIBUTES, ENDS, HEADERS, INNER_ATTRIBUTES, PREFIXES, STATEMENTS, TYPES, Table};
use super::scanner::{Scanner, is_word};
use super::token::{Keyword, Token};

/// Where a statement stands. In fixed form, `REAL FUNCTION A(N)` may declare an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    BetweenUnits,
    /// After CONTAINS or in an interface block.
    BetweenProcedures,
    InBody,
}

/// Where a type's keyword stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Typed {
    Declaration,
    /// A FUNCTION or IMPLICIT statement, where no name may follow it.
    Prefix,
    /// Where a derived type's name may stand instead.
    Bare,
}

impl Scanner {
    /// Whether it is an assignment.
    pub fn statement(&mut self, position: Position) -> bool {
        self.skip_construct_name();
        let assigns = is_assignment(self.rest());
        if !assigns && !self.procedure_header(position) {
            self.keyword_statement(position);
        }
        self.finish();
        assigns
    }

    fn skip_construct_name(&mut self) {
        let rest = self.rest();
        let after = rest[name_length(rest)..].trim_start();
        if after.len() < rest.len() && after.starts_with(':') && !after.starts_with("::") {
            self.skip(rest.len() - after.len() + 1);
        }
    }

    fn one_of(&mut self, table: &'static Table) -> Option<&'static Token> {
        let first = self.rest().bytes().next()?;
        let mut candidates = table.iter().filter(|(pattern, _)| pattern.as_bytes()[0] == first);
        candidates.find(|(pattern, token)| self.keyword(pattern, token.clone())).map(|(_, token)| token)
    }

    fn type_keyword(&mut self, place: Typed) -> Option<&'static Token> {
        static COMPLEX_INTERVAL: Token = Token::Type(BaseType::ComplexInterval);
        match self.matches("complex interval").filter(|&length| self.is_complex_interval(length, place)) {
            Some(length) => {
                self.take(length, COMPLEX_INTERVAL.clone());
                Some(&COMPLEX_INTERVAL)
            }
            None => self.one_of(TYPES),
        }
    }

    /// The two words are one keyword only where standard Fortran has no meaning for them. It has one for
    /// `COMPLEX INTERVAL(8)`, for a type named `COMPLEXINTERVAL`, and in fixed form for `COMPLEX INTERVAL Z`.
    fn is_complex_interval(&self, length: usize, place: Typed) -> bool {
        let after = self.rest()[length..].trim_start();
        let tail = match after.strip_prefix('*') {
            Some(size) => size.trim_start().trim_start_matches(|c: char| c.is_ascii_digit()),
            None => skip_group(after),
        }
        .trim_start();
        let is_apart = self.has_blank_after("complex".len());
        match place {
            Typed::Bare => is_apart && name_length(after) == 0,
            _ if !is_apart && !self.is_fixed() => false,
            Typed::Prefix => true,
            Typed::Declaration => {
                has_double_colon(tail)
                    || name_length(tail) > 0 && (!self.is_fixed() || tail.len() < after.len())
            }
        }
    }

    fn procedure_header(&mut self, position: Position) -> bool {
        let start = self.mark();
        let only_module =
            |rest: &str| rest.strip_prefix("module").is_some_and(|name| name.trim().bytes().all(is_word));
        if position == Position::BetweenUnits && only_module(self.rest()) {
            return false;
        }
        if self.keyword("module procedure", Token::Keyword(Keyword::ModuleProcedure)) {
            return true;
        }
        let mut typed = false;
        while self.one_of(HEADERS).is_none() {
            if self.one_of(PREFIXES).is_some() {
                continue;
            }
            if typed || position == Position::InBody || !self.type_spec(Typed::Prefix) {
                self.rewind(start);
                return false;
            }
            typed = true;
        }
        let rest = self.rest();
        let named =
            name_length(rest) > 0 && (!typed || rest[name_length(rest)..].trim_start().starts_with('('));
        if !named {
            self.rewind(start);
        }
        named
    }

    fn keyword_statement(&mut self, position: Position) {
        if let Some(length) = self.matches("format|(") {
            self.skip(length);
            return self.take(self.rest().len(), Token::Format(self.rest_span()));
        }
        if self.type_spec(Typed::Declaration) {
            return self.attributes();
        }
        let Some(token) = [ENDS, STATEMENTS, ATTRIBUTES].into_iter().find_map(|table| self.one_of(table))
        else {
            return;
        };
        match token {
            Token::Keyword(keyword) => self.after(*keyword, position),
            Token::End(_) | Token::Attribute(AttributeKind::Public | AttributeKind::Private) => {
                self.finish_with_generics()
            }
            _ => {}
        }
    }

    fn after(&mut self, keyword: Keyword, position: Position) {
        match keyword {
            Keyword::If | Keyword::ElseIf => {
                self.group();
                let then = self.matches("then").is_some() && !is_assignment(self.rest());
                let nested =
                    self.tokens.iter().filter(|(_, token, _)| *token == Token::Keyword(Keyword::If)).count()
                        > 1;
                if then {
                    self.keyword("then", Token::Keyword(Keyword::Then));
                } else if !nested && !is_assignment(self.rest()) {
                    self.keyword_statement(position);
                }
            }
            Keyword::Do => {
                self.digits();
                self.symbol(",");
                if !has_top_level(self.rest(), "=")
                    && !self.keyword("while|(", Token::Keyword(Keyword::While))
                {
                    self.keyword("concurrent|(", Token::Keyword(Keyword::Concurrent));
                    self.typed_group();
                }
            }
            Keyword::Allocate | Keyword::Forall => self.typed_group(),
            Keyword::Guard => {
                self.symbol("(");
                self.bare_type();
            }
            Keyword::Assign => {
                self.digits();
                self.keyword("to", Token::Comma);
            }
            Keyword::Implicit => self.implicit(),
            Keyword::Procedure => {
                if self.symbol("(") {
                    if !self.rest().starts_with(')') {
                        self.bare_type();
                    }
                    self.close_group();
                }
                self.attributes();
            }
            Keyword::TypeDefinition | Keyword::Enum => self.attributes(),
            Keyword::Generic => {
                self.attributes();
                self.finish_with_generics();
            }
            Keyword::Use => self.use_statement(),
            Keyword::Interface | Keyword::Import => self.finish_with_generics(),
            _ => {}
        }
    }

    fn type_spec(&mut self, place: Typed) -> bool {
        let Some(token) = self.type_keyword(place) else { return false };
        if matches!(token, Token::Type(BaseType::Type | BaseType::Class))
            || !self.symbol("*")
            || !self.digits()
        {
            self.group();
        }
        true
    }

    fn attributes(&mut self) {
        // Without `::`, a comma is the old one of `CHARACTER*8, NAME`.
        if !self.rest().contains("::") && !self.rest().ends_with(')') {
            return;
        }
        while self.symbol(",")
            && (self.one_of(ATTRIBUTES).is_some() || self.one_of(INNER_ATTRIBUTES).is_some())
        {
            if self.symbol("[") {
                self.close_group();
            }
            self.group();
        }
    }

    /// The keyword or name of a type that stands without `TYPE()`.
    fn bare_type(&mut self) {
        let start = self.mark();
        // In fixed form, REALS is a name and not REAL before S.
        if self.type_keyword(Typed::Bare).is_none() || self.rest().bytes().next().is_some_and(is_word) {
            self.rewind(start);
            self.take(0, Token::Derived);
        }
    }

    /// Marks the type in `[type :: ...]`, whose bracket has just been read.
    pub(super) fn leading_type(&mut self) {
        let rest = self.rest();
        let head = rest.bytes().take_while(|&byte| is_word(byte) || matches!(byte, b' ' | b'*')).count();
        if name_length(rest) > 0 && skip_group(&rest[head..]).trim_start().starts_with("::") {
            self.bare_type();
        }
    }

    fn typed_group(&mut self) {
        if self.symbol("(") {
            self.leading_type();
            self.close_group();
        }
    }

    fn implicit(&mut self) {
        while self.type_keyword(Typed::Prefix).is_some() {
            if self.symbol("*") {
                let _ = self.digits() || self.group();
            } else if skip_group(self.rest()).trim_start().starts_with('(') {
                self.group();
            }
            if self.rest().starts_with('(') {
                self.take(1, Token::OpenLetters);
            }
            while self.token() && !matches!(self.tokens.last(), Some((_, Token::Close, _))) {}
            self.symbol(",");
        }
    }

    fn use_statement(&mut self) {
        if self.symbol(",") {
            self.token();
        }
        self.symbol("::");
        self.token();
        self.symbol(",");
        self.keyword("only :", Token::Keyword(Keyword::Only));
        self.finish_with_generics();
    }
}

fn name_length(text: &str) -> usize {
    if text.starts_with(|c: char| c.is_ascii_lowercase()) {
        text.bytes().take_while(|&b| is_word(b)).count()
    } else {
        0
    }
}

/// The text after the brackets that `text` starts with, or all of it if it starts with none.
fn skip_group(text: &str) -> &str {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' => depth += 1,
            _ if depth == 0 => return text,
            b')' | b']' if depth == 1 => return &text[at + 1..],
            b')' | b']' => depth -= 1,
            _ => {}
        }
    }
    ""
}

fn has_top_level(mut text: &str, symbol: &str) -> bool {
    while let Some(at) = text.find(|c| matches!(c, '(' | '[') || symbol.starts_with(c)) {
        if text[at..].starts_with(symbol) {
            return true;
        }
        text = skip_group(&text[at..]);
    }
    false
}

/// Whether `text` is the `::` of a declaration, or its attributes up to that.
fn has_double_colon(mut text: &str) -> bool {
    while let Some(attribute) = text.strip_prefix(',').map(str::trim_start) {
        text = attribute[name_length(attribute)..].trim_start();
        text = skip_group(text).trim_start();
    }
    text.starts_with("::")
}

/// A variable, then `=` or `=>`, and no comma such as a DO statement has.
fn is_assignment(text: &str) -> bool {
    let mut rest = text;
    loop {
        let length = name_length(rest);
        if length == 0 {
            return false;
        }
        rest = rest[length..].trim_start();
        while rest.starts_with(['(', '[']) {
            rest = skip_group(rest).trim_start();
        }
        match rest.strip_prefix('%') {
            Some(component) => rest = component.trim_start(),
            None => return rest.starts_with('=') && !(text.starts_with("do") && has_top_level(rest, ",")),
        }
    }
}
