//! List-directed input.

use super::{Records, Scanner, Syntax, Word, assign};
use crate::io::failure::Result;
use crate::io::host::Host;
use crate::io::item::{Type, store_interval};
use crate::io::modes::Modes;
use crate::io::text::{self, Lone};

pub struct ListReader<'a> {
    host: Host,
    modes: Modes,
    scanner: Scanner<'a>,
    /// The current value. It is null without text.
    word: Word,
    repeats_left: u32,
    /// A value has been read, and the separator after it has not.
    after_value: bool,
}

impl<'a> ListReader<'a> {
    pub fn new(host: Host, modes: Modes, records: Records<'a>) -> Self {
        let scanner = Scanner::new(records, modes.style().comma);
        Self { host, modes, scanner, word: Word::default(), repeats_left: 0, after_value: false }
    }

    pub fn item(&mut self, ty: Type, item: &mut [u8]) -> Result<()> {
        match self.repeats_left {
            0 => self.next_value(if ty == Type::Character { Syntax::String } else { Syntax::Number })?,
            _ => self.repeats_left -= 1,
        }
        match ty {
            _ if self.word.text.is_empty() => {}
            Type::Interval(kind) => {
                store_interval(
                    item,
                    text::read(&self.word.text, kind, Lone::Exact, self.modes.style())?,
                    kind,
                );
            }
            Type::Character => assign(item, &self.word.unquoted()),
            _ => self.host.scan(ty, item, b"", &self.modes, &self.word.text)?,
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        self.scanner.next_record()
    }

    /// A slash is never passed, so every item after it gets a null value.
    fn next_value(&mut self, syntax: Syntax) -> Result<()> {
        let first = self.scanner.skip_blanks(syntax, drop)?;
        if self.after_value && self.scanner.is_separator(first) {
            self.scanner.bump();
            self.scanner.skip_blanks(syntax, drop)?;
        }
        self.after_value = true;
        self.scanner.word(syntax, &mut self.word)?;
        self.repeats_left = self.word.repeat.map_or(0, |count| count - 1);
        Ok(())
    }
}
