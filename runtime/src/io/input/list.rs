//! List-directed input.

use super::child::repeat_is_cut;
use super::{Records, Scanner, Syntax, Word, assign, pairs};
use crate::Interval;
use crate::io::failure::Result;
use crate::io::host::Host;
use crate::io::item::{Type, load_interval, store_interval, store_rectangle};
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
    pub fn new(host: Host, modes: Modes, mut records: Records<'a>) -> Self {
        let after_value = records.child().is_some_and(|child| !child.takes_separator());
        let scanner = Scanner::new(records, modes.style().comma);
        Self { host, modes, scanner, word: Word::default(), repeats_left: 0, after_value }
    }

    pub fn item(&mut self, ty: Type, item: &mut [u8]) -> Result<()> {
        self.read(ty, item).map_err(|failure| self.scanner.records.explain(failure))
    }

    fn read(&mut self, ty: Type, item: &mut [u8]) -> Result<()> {
        self.advance(match ty {
            Type::Character => Syntax::String,
            Type::ComplexInterval(_) => Syntax::Nested,
            _ => Syntax::Number,
        })?;
        let style = self.modes.style();
        match ty {
            Type::Interval(kind) if self.modes.pairs && !pairs::is_whole(&self.word.text) => {
                let lower = pairs::bound(&self.word.text, kind, style)?;
                self.advance(Syntax::Number)?;
                let (upper, old) = (pairs::bound(&self.word.text, kind, style)?, load_interval(item, kind));
                store_interval(
                    item,
                    Interval { lo: lower.unwrap_or(old).lo, hi: upper.unwrap_or(old).hi },
                    kind,
                );
            }
            _ if self.word.text.is_empty() => {}
            Type::Interval(kind) => {
                store_interval(item, text::read(&self.word.text, kind, Lone::Exact, style)?, kind);
            }
            Type::ComplexInterval(kind) => {
                store_rectangle(item, text::read_rectangle(&self.word.text, kind, style)?, kind)
            }
            Type::Character if self.has_compilers_words() => assign(item, &self.word.text),
            Type::Character => assign(item, &self.word.unquoted()),
            _ => self.host.scan(ty, item, b"", &self.modes, &self.word.text)?,
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        if self.has_compilers_words() {
            return self.scanner.leave();
        }
        let Some(takes_separator) = self.scanner.records.child().map(|child| child.takes_separator()) else {
            return self.scanner.leave();
        };
        if takes_separator && self.after_value {
            while self.scanner.peek()?.is_some_and(|byte| byte.is_ascii_whitespace()) {
                self.scanner.bump();
            }
            if self.scanner.peek()?.is_some_and(|byte| self.scanner.is_separator(byte)) {
                self.scanner.bump();
            }
        }
        self.scanner.leave()?;
        if self.repeats_left > 0 { Err(repeat_is_cut()) } else { Ok(()) }
    }

    fn has_compilers_words(&mut self) -> bool {
        self.scanner.records.child().is_some_and(|child| child.needs_list_input())
    }

    fn advance(&mut self, syntax: Syntax) -> Result<()> {
        match (self.repeats_left, self.scanner.records.child()) {
            (0, Some(child)) if child.needs_list_input() => {
                self.word.text = child.word(&self.modes, syntax != Syntax::String)?;
            }
            (0, _) => self.next_value(syntax)?,
            _ => self.repeats_left -= 1,
        }
        Ok(())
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
