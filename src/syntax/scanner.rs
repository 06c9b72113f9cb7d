//! Turns the text of one statement into tokens, on the orders of `heads`.
//!
//! It works on a plain copy of the statement: lower case, with the content of strings and
//! Hollerith constants masked, and in fixed form without blanks. So no later step needs to know
//! the source form, except that a keyword in fixed form may run into the next name.

use logos::Logos;
use smol_str::{SmolStr, format_smolstr};

use super::operator::{Comparison, Operator};
use super::token::Token;
use crate::options::Form;
use crate::source::{Source, Span};

pub type Spanned = (u32, Token, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Plain,
    Array,
    Interval,
}

/// A place to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    at: usize,
    tokens: usize,
}

#[derive(Default)]
pub struct Scanner {
    text: String,
    /// In fixed form, where each byte of `text` stands in the source.
    origins: Vec<u32>,
    span: Span,
    fixed: bool,
    at: usize,
    brackets: Vec<Bracket>,
    pub tokens: Vec<Spanned>,
}

impl Scanner {
    /// Starts on the text `span`, reusing the buffers.
    pub fn load(&mut self, source: &Source, span: Span) {
        (self.span, self.fixed, self.at) = (span, source.form == Form::Fixed, 0);
        self.text.clear();
        self.origins.clear();
        self.brackets.clear();
        self.tokens.clear();
        let first = source.holleriths.partition_point(|hollerith| hollerith.start < span.start);
        let mut holleriths = source.holleriths[first..].iter().peekable();
        let bytes = &source.text[..span.end as usize];
        let mut at = span.start as usize;
        // Most statements need no masking.
        let is_plain = !self.fixed
            && source.holleriths.is_empty()
            && memchr::memchr2(b'\'', b'"', &bytes[at..]).is_none();
        if is_plain
            && let Ok(text) = str::from_utf8(&bytes[at..])
            && text.is_ascii()
        {
            self.text.push_str(text);
            return self.text.make_ascii_lowercase();
        }
        while let Some(&byte) = bytes.get(at) {
            let hollerith = holleriths.next_if(|hollerith| hollerith.start as usize <= at);
            let end = match (hollerith, byte) {
                (Some(hollerith), _) => Some((hollerith.end as usize).clamp(at + 2, bytes.len().max(at + 2))),
                (None, b'\'' | b'"') => {
                    source.string_end(at as u32).filter(|&end| end <= span.end).map(|end| end as usize)
                }
                _ => None,
            };
            if let Some(end) = end {
                (at..end).for_each(|inner| {
                    self.put(if inner == at || inner + 1 == end { b'\'' } else { b'x' }, inner)
                });
                at = end;
                continue;
            }
            match byte {
                b' ' if self.fixed => {}
                b'\'' | b'"' | 0x80.. => self.put(b'~', at),
                _ => self.put(byte.to_ascii_lowercase(), at),
            }
            at += 1;
        }
    }

    fn put(&mut self, byte: u8, origin: usize) {
        self.text.push(char::from(byte));
        if self.fixed {
            self.origins.push(origin as u32);
        }
    }

    fn source_span(&self, start: usize, end: usize) -> Span {
        let origin = |at: usize| match self.fixed {
            true => self.origins.get(at).copied().unwrap_or(self.span.end),
            false => self.span.start + at as u32,
        };
        Span::new(origin(start), if end > start { origin(end - 1) + 1 } else { origin(start) })
    }

    /// Makes a token of the next `length` bytes of [`Self::rest`].
    pub fn take(&mut self, length: usize, token: Token) {
        let start = self.text.len() - self.rest().len();
        self.at = start + length;
        let span = self.source_span(start, self.at);
        self.tokens.push((span.start, token, span.end));
    }

    pub fn skip(&mut self, length: usize) {
        self.at = self.text.len() - self.rest().len() + length;
    }

    /// The text not yet read, from its first character that is not blank.
    pub fn rest(&self) -> &str {
        without_blanks(&self.text[self.at..])
    }

    pub fn rest_span(&self) -> Span {
        self.source_span(self.text.len() - self.rest().len(), self.text.len())
    }

    pub fn mark(&self) -> Mark {
        Mark { at: self.at, tokens: self.tokens.len() }
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.at = mark.at;
        self.tokens.truncate(mark.tokens);
    }

    /// The length of `pattern` at the head of the rest. A blank in it stands for any number of
    /// blanks, and what follows a `|` must be there but is not counted.
    pub fn matches(&self, pattern: &str) -> Option<usize> {
        let text = self.rest().as_bytes();
        let (mut at, mut length) = (0, None);
        for byte in pattern.bytes() {
            match byte {
                b' ' | b'|' => {
                    length = length.or((byte == b'|').then_some(at));
                    at += text[at..].iter().take_while(|&&byte| byte == b' ').count();
                }
                _ if text.get(at) == Some(&byte) => at += 1,
                _ => return None,
            }
        }
        let runs_on = !self.fixed && is_word(text[at - 1]) && text.get(at).is_some_and(|&byte| is_word(byte));
        (!runs_on).then_some(length.unwrap_or(at))
    }

    pub fn is_fixed(&self) -> bool {
        self.fixed
    }

    /// Whether the source has a blank after that many bytes of [`Self::rest`].
    pub fn has_blank_after(&self, length: usize) -> bool {
        let at = self.text.len() - self.rest().len() + length;
        match self.fixed {
            true => self.origins.get(at).is_some_and(|&next| next > self.origins[at - 1] + 1),
            false => self.text[at..].starts_with(' '),
        }
    }

    pub fn keyword(&mut self, pattern: &str, token: Token) -> bool {
        self.matches(pattern).map(|length| self.take(length, token)).is_some()
    }

    /// Reads digits alone, where fixed form might run them into a name: `REAL*8 D1`, `DO 10 E1 =`.
    pub fn digits(&mut self) -> bool {
        let length = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        if length > 0 {
            self.take(length, Token::Integer(self.rest()[..length].into()));
        }
        length > 0
    }

    /// Reads one token if the rest starts with `symbol`.
    pub fn symbol(&mut self, symbol: &str) -> bool {
        self.rest().starts_with(symbol) && self.token()
    }

    fn peek(&self) -> Option<(usize, Token)> {
        let mut lexer = Token::lexer(self.rest());
        let token = lexer.next()?.unwrap_or(Token::Invalid);
        Some((lexer.span().end, token))
    }

    /// Reads one token. False at the end.
    pub fn token(&mut self) -> bool {
        self.skip(0);
        let Some((length, token)) = self.peek() else { return false };
        if matches!(token, Token::Name(_) | Token::Comma | Token::Integer(_) | Token::Equals) {
            self.take(length, token);
            return true;
        }
        let after = without_blanks(&self.rest()[length..]);
        let (next, both) = (after.bytes().next(), self.rest().len() - after.len() + 1);
        let inside = self.brackets.last().copied();
        let (length, token) = match (token, next) {
            (Token::Open, Some(b'/')) => (both, Token::OpenArray),
            (Token::Open, Some(b'<')) => (both, Token::OpenInterval),
            (Token::Operator(Operator::Divide), Some(b')')) if inside == Some(Bracket::Array) => {
                (both, Token::CloseArray)
            }
            (Token::Operator(Operator::Compare(Comparison::Gt)), Some(b')'))
                if inside == Some(Bracket::Interval) =>
            {
                (both, Token::CloseInterval)
            }
            (Token::Operator(operator), _) if operator.is_new() && !self.follows_operand() => {
                (length, Token::Defined(operator))
            }
            (Token::Defined(_), Some(b':' | b')')) if self.rest().starts_with(".nil.") => {
                (length, Token::Nil)
            }
            (token, _) => (length, token),
        };
        let constructor = matches!(token, Token::OpenArray)
            || (matches!(token, Token::OpenSquare) && !self.follows_operand());
        match token {
            Token::OpenArray => self.brackets.push(Bracket::Array),
            Token::OpenInterval => self.brackets.push(Bracket::Interval),
            Token::Open | Token::OpenSquare => self.brackets.push(Bracket::Plain),
            _ if token.closes() => drop(self.brackets.pop()),
            _ => {}
        }
        self.take(length, token);
        if constructor {
            self.leading_type();
        }
        true
    }

    fn follows_operand(&self) -> bool {
        self.tokens.last().is_some_and(|(_, token, _)| token.ends_operand())
    }

    /// Reads a parenthesised list, if one comes next.
    pub fn group(&mut self) -> bool {
        let opened = self.symbol("(");
        if opened {
            self.close_group();
        }
        opened
    }

    /// Reads up to and including the bracket that closes the innermost open one.
    pub fn close_group(&mut self) {
        let depth = self.brackets.len();
        while self.brackets.len() >= depth && self.token() {}
    }

    pub fn finish(&mut self) {
        while self.token() {}
    }

    /// Reads the rest, taking `OPERATOR(+)` and the like as names.
    pub fn finish_with_generics(&mut self) {
        while self.generic_name() || self.token() {}
    }

    fn generic_name(&mut self) -> bool {
        let heads = ["operator (", "assignment (", "read (", "write ("];
        let Some((head, open)) = heads.iter().find_map(|head| Some((head, self.matches(head)?))) else {
            return false;
        };
        let Some(length) = self.rest()[open..].find(')') else { return false };
        let inner = self.rest()[open..open + length].trim();
        let inner: SmolStr = match inner.strip_prefix('.') {
            Some(word) => Operator::dotted(word.trim_end_matches('.')).spelling(),
            None => inner.into(),
        };
        self.take(open + length + 1, Token::Name(format_smolstr!("{}({inner})", &head[..head.len() - 2])));
        true
    }
}

fn without_blanks(text: &str) -> &str {
    &text[text.bytes().take_while(|&byte| byte == b' ').count()..]
}

pub fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}
