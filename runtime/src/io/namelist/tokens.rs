//! The words of NAMELIST text.

use crate::io::failure::{Failure, Result};
use crate::io::input::{Records, Scanner, Syntax, Word};

pub enum Token {
    /// A designator, with the `=` after it.
    Name(Vec<u8>),
    Value(Word),
    Separator(u8),
    /// `/`, `&END` or `$END`.
    End,
}

pub struct Tokens<'a> {
    scanner: Scanner<'a>,
    /// The blanks and line ends that were passed in looking for an `=`.
    gap: Vec<u8>,
}

impl<'a> Tokens<'a> {
    pub fn new(records: Records<'a>, decimal_comma: bool) -> Self {
        Self { scanner: Scanner::new(records, decimal_comma), gap: Vec::new() }
    }

    /// Passes all text up to `&name`, and that. Returns the column of the `&`, counted from 0.
    pub fn find_group(&mut self, name: &str) -> Result<usize> {
        let (mut column, mut found) = (0, Vec::new());
        loop {
            let Some(byte) = self.scanner.peek()?.filter(|&byte| byte != b'!') else {
                column = self.scanner.next_record().map(|()| 0)?;
                continue;
            };
            self.scanner.bump();
            if matches!(byte, b'&' | b'$') {
                found.clear();
                while let Some(letter) =
                    self.scanner.peek()?.filter(|&b| b.is_ascii_alphanumeric() || b == b'_')
                {
                    found.push(letter);
                    self.scanner.bump();
                }
                if found.eq_ignore_ascii_case(name.as_bytes()) {
                    return Ok(column);
                }
            }
            column += 1;
        }
    }

    /// The next token, and the blanks and line ends before it.
    pub fn next(&mut self) -> Result<(Vec<u8>, Token)> {
        let first = self.skip_blanks()?;
        let gap = std::mem::take(&mut self.gap);
        let token = match first {
            b'/' | b'&' | b'$' => Token::End,
            b'=' => return Err(Failure::bad_value("An '=' in the namelist input has no name before it")),
            _ if self.scanner.is_separator(first) => {
                self.scanner.bump();
                Token::Separator(first)
            }
            _ => {
                let mut word = Word::default();
                self.scanner.word(Syntax::Namelist, &mut word)?;
                if word.repeat.is_none() && self.skip_blanks()? == b'=' {
                    self.scanner.bump();
                    self.gap.clear();
                    Token::Name(word.text)
                } else {
                    Token::Value(word)
                }
            }
        };
        Ok((gap, token))
    }

    fn skip_blanks(&mut self) -> Result<u8> {
        self.scanner.skip_blanks(Syntax::Namelist, |blank| self.gap.push(blank))
    }

    pub fn leave_record(&mut self) -> Result<()> {
        self.scanner.leave()
    }

    /// Passes the `/` or `&END` that `next` has found, which a child must not leave to its parent.
    pub fn pass_end(&mut self) -> Result<()> {
        let is_word = self.scanner.peek()? != Some(b'/');
        self.scanner.bump();
        while is_word && self.scanner.peek()?.is_some_and(|byte| byte.is_ascii_alphabetic()) {
            self.scanner.bump();
        }
        Ok(())
    }

    pub fn explain(&self, failure: Failure) -> Failure {
        self.scanner.records.explain(failure)
    }
}
