//! Text as the tokens that flang's preprocessor sees. They are Fortran's, not C's: `1.0_WP` is one.

use crate::source::is_blank;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Name,
    Blank,
    /// A blank in fixed form, which only parts tokens.
    Gap,
    /// A string that the line does not close, by its quote.
    OpenString(u8),
    Other,
}

#[derive(Clone)]
pub struct Token {
    pub class: Class,
    pub text: Vec<u8>,
}

impl Token {
    pub fn new(class: Class, text: impl Into<Vec<u8>>) -> Self {
        Self { class, text: text.into() }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text.as_bytes()
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.class, Class::Blank | Class::Gap)
    }
}

pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'@')
}

pub fn spell(tokens: &[Token]) -> Vec<u8> {
    tokens.iter().flat_map(|token| &token.text).copied().collect()
}

pub fn trimmed(tokens: &[Token]) -> &[Token] {
    let start = tokens.iter().position(|token| !token.is_blank()).unwrap_or(tokens.len());
    &tokens[start..tokens.iter().rposition(|token| !token.is_blank()).map_or(start, |last| last + 1)]
}

/// Reads tokens from one piece of text.
pub struct Scanner<'t> {
    pub rest: &'t [u8],
    /// The text begins inside a string with this quote.
    pub quote: Option<u8>,
    /// `-fbackslash`.
    pub backslash: bool,
    /// The last byte that is no blank.
    previous: u8,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8], backslash: bool) -> Self {
        Self { rest: text, quote: None, backslash, previous: 0 }
    }

    fn run(&self, from: usize, test: impl Fn(u8) -> bool) -> usize {
        from + self.rest[from..].iter().take_while(|&&byte| test(byte)).count()
    }

    fn string(&self, mut at: usize, quote: u8) -> (Class, usize) {
        while let Some(&byte) = self.rest.get(at) {
            if byte == quote {
                return (Class::Other, at + 1);
            }
            at += 1 + usize::from(self.backslash && byte == b'\\');
        }
        (Class::OpenString(quote), self.rest.len())
    }

    /// A literal with its exponent and kind, or a Hollerith constant.
    fn number(&self) -> usize {
        let is_at = |at: usize, bytes: &[u8]| self.rest.get(at).is_some_and(|byte| bytes.contains(byte));
        let digits = |from| self.run(from, |byte| byte.is_ascii_digit());
        let mut end = digits(0);
        let count = str::from_utf8(&self.rest[..end]).ok().and_then(|count| count.parse::<usize>().ok());
        if let Some(count) = count.filter(|_| is_at(end, b"hH") && b"(,/=.+-".contains(&self.previous)) {
            return (end + 1).saturating_add(count).min(self.rest.len());
        }
        if is_at(end, b".") {
            end = digits(end + 1);
        }
        if is_at(end, b"eEdD") {
            end = digits(end + 1 + usize::from(is_at(end + 1, b"+-")));
        }
        if is_at(end, b"_") { self.run(end, is_name_byte) } else { end }
    }
}

impl Iterator for Scanner<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let (class, length) = match (self.quote.take(), self.rest) {
            (Some(quote), _) => self.string(0, quote),
            (_, []) => return None,
            (_, [quote @ (b'"' | b'\''), ..]) => self.string(1, *quote),
            (_, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => (Class::Other, self.number()),
            (_, [b'#', b'#', ..]) => (Class::Other, 2),
            (_, [first, ..]) if is_blank(*first) => (Class::Blank, self.run(0, is_blank)),
            (_, [first, ..]) if is_name_byte(*first) => {
                let end = self.run(0, is_name_byte);
                // The Z of Z'FF' and the kind of a string belong to the literal.
                (
                    if matches!(self.rest.get(end), Some(b'"' | b'\'')) { Class::Other } else { Class::Name },
                    end,
                )
            }
            _ => (Class::Other, 1),
        };
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.previous = text.trim_ascii_end().last().copied().unwrap_or(self.previous);
        Some(Token::new(class, text))
    }
}

/// As flang holds a statement, which shows in `#x`: each run of blanks is one, and free form has none just
/// inside brackets or between a name and its bracket.
pub fn tidied(tokens: &[Token], is_free: bool) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let (before, after) = (out.last(), tokens.get(at + 1));
        let is_inside =
            before.is_some_and(|before| before.is("(")) || after.is_some_and(|after| after.is(")"));
        let is_call = before.is_some_and(|before| before.class == Class::Name)
            && after.is_some_and(|after| after.is("("));
        if !token.is_blank() || before.is_none() {
            out.push(token.clone());
        } else if !(after.is_some_and(Token::is_blank) || is_free && (is_inside || is_call)) {
            out.push(Token::new(if is_free { Class::Blank } else { Class::Gap }, " "));
        }
    }
    out
}
