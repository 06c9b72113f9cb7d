//! Splits list-directed and NAMELIST input into values.

use super::Records;
use crate::io::failure::{Failure, Result, quote};
use crate::io::format::MAX_COUNT;

/// Room for an interval with all its digits.
const USUAL_LENGTH: usize = 64;

/// What may stand in a value besides ordinary characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// A bracket is an ordinary character.
    String,
    /// Brackets keep blanks, separators and record ends inside a value.
    Number,
    /// The same, and each part of a pair in parentheses may have brackets of its own.
    Nested,
    /// All that, and `!` begins a comment and `=` ends a name.
    Namelist,
}

/// `r*c`, `r*` or `c`. A string keeps its quotes.
#[derive(Clone, Debug, Default)]
pub struct Word {
    pub repeat: Option<u32>,
    pub text: Vec<u8>,
}

pub struct Scanner<'a> {
    pub records: Records<'a>,
    at: usize,
    decimal_comma: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(records: Records<'a>, decimal_comma: bool) -> Self {
        Self { records, at: 0, decimal_comma }
    }

    /// The next character, or `None` at the end of the record.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        const KEPT: usize = 4096;
        if self.at > KEPT {
            self.records.discard(std::mem::take(&mut self.at));
        }
        self.records.get(self.at)
    }

    pub fn bump(&mut self) {
        self.at += 1;
    }

    pub fn next_record(&mut self) -> Result<()> {
        self.at = 0;
        self.records.next()
    }

    /// Ends the statement.
    pub fn leave(&mut self) -> Result<()> {
        self.records.leave(std::mem::take(&mut self.at))
    }

    pub fn is_separator(&self, byte: u8) -> bool {
        byte == b';' || (byte == b',' && !self.decimal_comma)
    }

    /// Skips blanks, record ends and comments, telling `skipped` of each, and returns the character after them.
    pub fn skip_blanks(&mut self, syntax: Syntax, mut skipped: impl FnMut(u8)) -> Result<u8> {
        loop {
            match self.peek()?.filter(|&byte| byte != b'!' || syntax != Syntax::Namelist) {
                None => self.next_record().map(|()| skipped(b'\n'))?,
                Some(byte) if byte.is_ascii_whitespace() => {
                    self.bump();
                    skipped(b' ');
                }
                Some(byte) => return Ok(byte),
            }
        }
    }

    /// Reads the value that starts here into `word`.
    pub fn word(&mut self, syntax: Syntax, word: &mut Word) -> Result<()> {
        word.text.clear();
        word.text.reserve(USUAL_LENGTH);
        while let Some(digit @ b'0'..=b'9') = self.peek()? {
            self.take(digit, word);
        }
        word.repeat = None;
        if !word.text.is_empty() && self.peek()? == Some(b'*') {
            self.bump();
            word.repeat = Some(repeat_count(&std::mem::take(&mut word.text))?);
        }
        if let Some(quote @ (b'\'' | b'"')) = self.peek()?.filter(|_| word.text.is_empty()) {
            return self.string(quote, word);
        }
        while let Some(byte) = self.peek()? {
            let ends_name = syntax == Syntax::Namelist && matches!(byte, b'=' | b'!' | b'&' | b'$');
            if byte.is_ascii_whitespace() || self.is_separator(byte) || byte == b'/' || ends_name {
                break;
            }
            self.take(byte, word);
            if syntax != Syntax::String && matches!(byte, b'(' | b'[') {
                self.bracketed(syntax, byte == b'(' && syntax != Syntax::Number, word)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, byte: u8, word: &mut Word) {
        word.text.push(byte);
        self.bump();
    }

    /// Reads up to the closing bracket. Without one the value is bad, and it ends where another may start.
    fn bracketed(&mut self, syntax: Syntax, may_nest: bool, word: &mut Word) -> Result<()> {
        loop {
            let known = self.records.known_from(self.at);
            let run =
                known.iter().take_while(|byte| byte.is_ascii_digit() || b".,+-E<>".contains(byte)).count();
            word.text.extend_from_slice(&known[..run]);
            self.at += run;
            let byte = match self.skip_blanks(syntax, |_| word.text.push(b' ')) {
                Ok(byte @ (b'(' | b'[')) if may_nest => {
                    self.take(byte, word);
                    self.bracketed(syntax, false, word)?;
                    continue;
                }
                Ok(b'(' | b'[' | b'/' | b'=') => return Ok(()),
                Ok(byte) => byte,
                Err(Failure { status: Failure::END_OF_FILE, .. }) => {
                    let text = quote(&word.text);
                    return Err(Failure::bad_value(format!("The file ends inside the value {text}")));
                }
                Err(failure) => return Err(failure),
            };
            self.take(byte, word);
            if matches!(byte, b')' | b']') {
                return Ok(());
            }
        }
    }

    fn string(&mut self, quote: u8, word: &mut Word) -> Result<()> {
        let mut is_open = false;
        loop {
            match self.peek()? {
                Some(byte) if byte == quote => {
                    is_open = !is_open;
                    self.take(byte, word);
                }
                _ if !is_open => return Ok(()),
                Some(byte) => self.take(byte, word),
                None => self.next_record()?,
            }
        }
    }
}

fn repeat_count(digits: &[u8]) -> Result<u32> {
    let count = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
    count
        .filter(|count| (1..=MAX_COUNT).contains(count))
        .ok_or_else(|| Failure::bad_value(format!("A repeat count must be from 1 to {MAX_COUNT}")))
}

impl Word {
    /// The value as a CHARACTER variable receives it.
    pub fn unquoted(&self) -> Vec<u8> {
        let [quote @ (b'\'' | b'"'), ref inside @ .., _] = self.text[..] else { return self.text.clone() };
        let mut is_doubled = false;
        let kept = inside.iter().copied().filter(|&byte| {
            is_doubled = byte == quote && !is_doubled;
            !is_doubled
        });
        kept.collect()
    }
}
