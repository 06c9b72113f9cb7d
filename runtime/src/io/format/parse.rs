//! The format parser. Blanks mean nothing outside strings, and commas may be left out.

use super::{Descriptor, Format, FormatError, Letter, MAX_COUNT, MAX_WIDTH, Move, Notation, Step};
use crate::io::modes::Mode;

type Result<T> = std::result::Result<T, FormatError>;

/// The names of edit descriptors. One that begins another comes after it.
const NAMES: &[(&str, Name)] = &[
    ("VF", Name::Data(Letter::Pair(Notation::F))),
    ("VE", Name::Data(Letter::Pair(Notation::E))),
    ("VG", Name::Data(Letter::Pair(Notation::G))),
    ("SF", Name::Data(Letter::Single(Notation::F))),
    ("SE", Name::Data(Letter::Single(Notation::E))),
    ("SG", Name::Data(Letter::Single(Notation::G))),
    ("A", Name::Data(Letter::A)),
    ("I", Name::Data(Letter::Other)),
    ("F", Name::Data(Letter::Real)),
    ("G", Name::Data(Letter::G)),
    ("ES", Name::Data(Letter::Real)),
    ("EN", Name::Data(Letter::Real)),
    ("EX", Name::Data(Letter::Real)),
    ("E", Name::Data(Letter::Real)),
    ("L", Name::Data(Letter::Other)),
    ("O", Name::Data(Letter::Other)),
    ("Z", Name::Data(Letter::Other)),
    ("TL", Name::Tab(Move::Left)),
    ("TR", Name::Tab(Move::Right)),
    ("T", Name::Tab(Move::To)),
    ("SP", Name::Set(Mode::Sign, "PLUS")),
    ("SS", Name::Set(Mode::Sign, "SUPPRESS")),
    ("S", Name::Set(Mode::Sign, "PROCESSOR_DEFINED")),
    ("BN", Name::Set(Mode::Blank, "NULL")),
    ("BZ", Name::Set(Mode::Blank, "ZERO")),
    ("B", Name::Data(Letter::Other)),
    ("DC", Name::Set(Mode::Decimal, "COMMA")),
    ("DP", Name::Set(Mode::Decimal, "POINT")),
    ("DT", Name::Defined),
    ("D", Name::Data(Letter::Real)),
    ("RU", Name::Set(Mode::Round, "UP")),
    ("RD", Name::Set(Mode::Round, "DOWN")),
    ("RZ", Name::Set(Mode::Round, "ZERO")),
    ("RN", Name::Set(Mode::Round, "NEAREST")),
    ("RC", Name::Set(Mode::Round, "COMPATIBLE")),
    ("RP", Name::Set(Mode::Round, "PROCESSOR_DEFINED")),
];

#[derive(Clone, Copy)]
enum Name {
    Data(Letter),
    Defined,
    Tab(fn(u32) -> Move),
    Set(Mode, &'static str),
}

impl Format {
    /// Parses a format, with the liberties that compilers allow. Text after the last parenthesis is ignored.
    pub fn parse(text: &[u8]) -> Result<Self> {
        parse(text)
    }
}

fn parse(text: &[u8]) -> Result<Format> {
    let mut parser = Parser { text, at: 0 };
    if !parser.eat("(") {
        return Err(parser.fault_here("a format must begin with '('"));
    }
    let (mut steps, mut reversion, mut depth) = (Vec::new(), 0, 0usize);
    loop {
        if parser.eat(",") {
            continue;
        }
        let step = parser.step()?;
        match step {
            Step::Close if depth == 0 => break,
            Step::Close => depth -= 1,
            Step::Open(_) => {
                reversion = if depth == 0 { steps.len() } else { reversion };
                depth += 1;
            }
            _ => {}
        }
        steps.push(step);
    }
    Ok(Format { text: text[..parser.at].to_vec(), steps, reversion })
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
}

impl Parser<'_> {
    fn step(&mut self) -> Result<Step> {
        let start = self.next_position();
        if self.eat("*(") {
            return Ok(Step::Open(None));
        }
        let negative = self.eat("-");
        let signed = negative || self.eat("+");
        let count = self.number(MAX_COUNT, "a count")?;
        if self.eat("P") {
            let scale = count.filter(|&scale| scale <= MAX_WIDTH).ok_or_else(|| {
                self.fault(start, format!("P needs a scale factor of at most {MAX_WIDTH} before it"))
            })? as i32;
            return Ok(Step::Scale(if negative { -scale } else { scale }));
        }
        if signed {
            return Err(self.fault(start, "only the scale factor of P may have a sign"));
        }
        if count == Some(0) {
            return Err(self.fault(start, "a count in a format must be positive"));
        }
        if let Some(length) = count.filter(|_| self.peek() == Some(b'H')) {
            return self.hollerith(length as usize);
        }
        match self.counted_step(count.unwrap_or(1))? {
            step @ (Step::Open(_) | Step::Data(..) | Step::Slash(_) | Step::Move(Move::Skip(_))) => Ok(step),
            step if count.is_none() => Ok(step),
            _ => Err(self.fault(start, "this edit descriptor takes no repeat count")),
        }
    }

    fn counted_step(&mut self, repeat: u32) -> Result<Step> {
        let step = match self.peek() {
            None => return Err(self.fault_here("the format lacks a closing parenthesis")),
            Some(b'\'' | b'"') => return self.string().map(Step::Literal),
            Some(b'(') => Step::Open(Some(repeat)),
            Some(b')') => Step::Close,
            Some(b'/') => Step::Slash(repeat),
            Some(b':') => Step::Colon,
            Some(b'$' | b'\\') => Step::KeepRecord,
            Some(b'X') => Step::Move(Move::Skip(repeat)),
            Some(_) => return self.named_step(repeat),
        };
        self.at = self.next_position() + 1;
        Ok(step)
    }

    fn named_step(&mut self, repeat: u32) -> Result<Step> {
        let start = self.next_position();
        let Some(&(spelling, name)) = NAMES.iter().find(|(spelling, _)| self.eat(spelling)) else {
            return Err(self.fault_here("this is not an edit descriptor"));
        };
        Ok(match name {
            Name::Set(mode, value) => {
                Step::Set(mode.set_to(value.as_bytes()).expect("NAMES has known values"))
            }
            Name::Tab(tab) => match self.number(MAX_COUNT, "a column")? {
                Some(column @ 1..) => Step::Move(tab(column)),
                _ => return Err(self.fault(start, format!("{spelling} needs a positive number"))),
            },
            Name::Data(letter) => Step::Data(repeat, self.descriptor(spelling, letter, start)?),
            Name::Defined => Step::Data(repeat, self.defined(start)?),
        })
    }

    fn descriptor(&mut self, spelling: &str, letter: Letter, start: usize) -> Result<Descriptor> {
        let width = self.number(MAX_WIDTH, "a field width")?;
        let (mut digits, mut exponent_digits) = (None, None);
        if width.is_some() && self.eat(".") {
            digits = self.number(MAX_WIDTH, "a number of digits")?;
            if digits.is_none() {
                return Err(self.fault(start, format!("{spelling} needs a number of digits after the point")));
            }
            let before = self.at;
            if spelling.contains(['E', 'G']) && self.eat("E") {
                exponent_digits = self.number(MAX_WIDTH, "a number of digits")?;
            }
            if exponent_digits.is_none() {
                self.at = before;
            }
        }
        if digits.is_none() && matches!(letter, Letter::Pair(_) | Letter::Single(_)) {
            let message = format!("{spelling} needs a width and a number of digits, as in {spelling}12.5");
            return Err(self.fault(start, message));
        }
        Ok(Descriptor { letter, width, digits, exponent_digits, span: (start, self.at) })
    }

    /// What follows DT: `'name'(1,2)`.
    fn defined(&mut self, start: usize) -> Result<Descriptor> {
        if matches!(self.peek(), Some(b'\'' | b'"')) {
            self.string()?;
        }
        if self.eat("(") {
            let length = self.text[self.at..].iter().position(|&byte| byte == b')');
            self.at += 1 + length.ok_or_else(|| self.fault(start, "DT lacks a closing parenthesis"))?;
        }
        let span = (start, self.at);
        Ok(Descriptor { letter: Letter::Other, width: None, digits: None, exponent_digits: None, span })
    }

    fn string(&mut self) -> Result<Vec<u8>> {
        let start = self.next_position();
        let (quote, mut value) = (self.text[start], Vec::new());
        self.at = start + 1;
        loop {
            match self.text[self.at..] {
                [] => return Err(self.fault(start, "this string in the format is not closed")),
                [first, second, ..] if first == quote && second == quote => self.at += 1,
                [first, ..] if first == quote => break,
                _ => {}
            }
            value.push(self.text[self.at]);
            self.at += 1;
        }
        self.at += 1;
        Ok(value)
    }

    fn hollerith(&mut self, length: usize) -> Result<Step> {
        let start = self.next_position() + 1;
        let value = self.text.get(start..start + length);
        let value = value.ok_or_else(|| self.fault_here("the format ends inside this Hollerith string"))?;
        self.at = start + length;
        Ok(Step::Literal(value.to_vec()))
    }

    fn number(&mut self, limit: u32, what: &str) -> Result<Option<u32>> {
        let start = self.next_position();
        let mut value = None;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            self.at = self.next_position() + 1;
            value = Some(value.unwrap_or(0u32).saturating_mul(10).saturating_add((digit - b'0').into()));
        }
        if value > Some(limit) {
            return Err(self.fault(start, format!("{what} in a format can be at most {limit}")));
        }
        Ok(value)
    }

    fn next_position(&self) -> usize {
        self.at + self.text[self.at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count()
    }

    fn peek(&self) -> Option<u8> {
        self.text.get(self.next_position()).map(u8::to_ascii_uppercase)
    }

    fn eat(&mut self, word: &str) -> bool {
        let before = self.at;
        for letter in word.bytes() {
            if self.peek() != Some(letter) {
                self.at = before;
                return false;
            }
            self.at = self.next_position() + 1;
        }
        true
    }

    fn fault(&self, start: usize, message: impl Into<String>) -> FormatError {
        FormatError { span: start..self.at.max(start), message: message.into() }
    }

    fn fault_here(&self, message: &str) -> FormatError {
        let start = self.next_position().min(self.text.trim_ascii_end().len().saturating_sub(1));
        FormatError { span: start..(start + 1).min(self.text.len()), message: message.into() }
    }
}
