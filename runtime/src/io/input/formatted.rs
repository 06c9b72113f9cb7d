//! Input under a format.

use super::{Records, assign, pairs};
use crate::io::failure::{Failure, Result};
use crate::io::format::{Control, Cursor, Descriptor, Letter, Move, Notation};
use crate::io::host::{Host, item_format};
use crate::io::item::{Type, store_interval};
use crate::io::modes::{Modes, Style};
use crate::io::text::{self, Lone};
use crate::{Interval, Kind};

pub struct FormattedReader<'a> {
    host: Host,
    cursor: Cursor,
    modes: Modes,
    position: Position<'a>,
    advances: bool,
    /// The current field, without padding.
    field: Vec<u8>,
    /// A field has reached past the end of the record.
    overran: bool,
    /// What SIZE= receives.
    pub size: usize,
}

struct Position<'a> {
    records: Records<'a>,
    column: usize,
}

impl Position<'_> {
    fn control(&mut self, control: Control) -> Result<()> {
        self.column = match control {
            Control::Literal(_) => return Err(Failure::bad_format("Constant string in input format")),
            Control::Move(Move::To(n)) => n as usize - 1,
            Control::Move(Move::Left(n)) => self.column.saturating_sub(n as usize),
            Control::Move(Move::Right(n) | Move::Skip(n)) => self.column + n as usize,
            Control::NextRecord => self.records.next().map(|()| 0)?,
            Control::KeepRecord => self.column,
        };
        Ok(())
    }
}

impl<'a> FormattedReader<'a> {
    pub fn new(host: Host, cursor: Cursor, modes: Modes, records: Records<'a>, advances: bool) -> Self {
        let position = Position { records, column: 0 };
        Self { host, cursor, modes, position, advances, field: Vec::new(), overran: false, size: 0 }
    }

    pub fn item(&mut self, ty: Type, item: &mut [u8]) -> Result<()> {
        self.read(ty, item).map_err(|failure| self.position.records.explain(failure))
    }

    fn read(&mut self, ty: Type, item: &mut [u8]) -> Result<()> {
        let outcome = match ty {
            Type::Complex(kind) => {
                return item
                    .chunks_mut(item.len() / 2)
                    .try_for_each(|part| self.read(Type::Real(kind), part));
            }
            // After a bad imaginary part, the real part keeps its value too.
            Type::ComplexInterval(kind) => {
                let mut parts = item.to_vec();
                parts
                    .chunks_mut(item.len() / 2)
                    .try_for_each(|part| self.read(Type::Interval(kind), part))?;
                item.copy_from_slice(&parts);
                return Ok(());
            }
            Type::Interval(kind) => match self.next_descriptor()? {
                first if self.modes.pairs && matches!(first.letter, Letter::A | Letter::Other) => {
                    let (lower, upper) = item.split_at_mut(kind as usize);
                    self.plain(first, Type::Real(kind as u8), lower)?;
                    self.read(Type::Real(kind as u8), upper)
                }
                descriptor => self.interval(descriptor, kind).map(|x| store_interval(item, x, kind)),
            },
            _ => self.next_descriptor().and_then(|descriptor| self.plain(descriptor, ty, item)),
        };
        // Nonadvancing input meets the end of the record after the padded field has been read.
        let ran_out = self.overran && !self.advances;
        if ran_out && (outcome.is_ok() || self.field.trim_ascii().is_empty()) {
            return Err(Failure::end_of_record());
        }
        outcome
    }

    pub fn finish(&mut self) -> Result<()> {
        self.cursor.finish(&mut self.modes, |control| self.position.control(control))?;
        let Position { records, column } = &mut self.position;
        match *column {
            column if self.advances || records.child().is_some() => {
                // A child must pass what X has skipped.
                if records.child().is_some() {
                    records.field(0, column)?;
                }
                records.leave(column)
            }
            0 => Ok(()),
            column => records.get(column - 1)?.map(drop).ok_or_else(Failure::end_of_record),
        }
    }

    /// Leaves the record after a bad value, so that the next statement does not start in the middle of it.
    pub fn abandon(&mut self) -> Result<()> {
        if self.advances { self.position.records.leave(self.position.column) } else { Ok(()) }
    }

    fn next_descriptor(&mut self) -> Result<Descriptor> {
        self.field.clear();
        let descriptor = self.cursor.next(&mut self.modes, |control| self.position.control(control))?;
        match (descriptor.width, descriptor.letter) {
            (Some(1..), _) | (None, Letter::A) => Ok(descriptor),
            _ => Err(self.cursor.mismatch(descriptor, "needs a positive width for input")),
        }
    }

    /// Adds the next `width` characters to the field.
    fn take(&mut self, width: usize) -> Result<()> {
        let text = self.position.records.field(self.position.column, width)?;
        self.field.extend_from_slice(text);
        self.position.column += width;
        self.size += text.len();
        self.overran = text.len() < width;
        if self.overran && !self.modes.pads() { Err(Failure::end_of_record()) } else { Ok(()) }
    }

    /// Takes a numeric field. In a file, compilers let a comma end it early.
    fn take_number(&mut self, width: usize) -> Result<()> {
        if !self.position.records.is_internal() && !self.modes.style().comma {
            for length in 0..width {
                match self.position.records.get(self.position.column + length)? {
                    Some(b',') => return self.take(length).map(|()| self.position.column += 1),
                    Some(_) => {}
                    None => break,
                }
            }
        }
        self.take(width)
    }

    fn plain(&mut self, descriptor: Descriptor, ty: Type, item: &mut [u8]) -> Result<()> {
        let width = descriptor.width.map_or(item.len(), |width| width as usize);
        match (ty, descriptor.letter) {
            (_, Letter::Pair(_) | Letter::Single(_)) => {
                return Err(self.cursor.mismatch(descriptor, "needs an INTERVAL item"));
            }
            (Type::Character, Letter::G) | (_, Letter::A) => {
                self.take(width)?;
                // Compilers differ on which end of a field that is cut short they keep.
                if ty != Type::Character || width <= item.len() {
                    assign(item, &self.field[self.field.len().saturating_sub(item.len())..]);
                    return Ok(());
                }
            }
            _ => self.take_number(width)?,
        }
        // An internal file of no length would be at its end.
        let text = if self.field.is_empty() { b" " } else { &self.field[..] };
        self.host.scan(
            ty,
            item,
            &item_format(self.cursor.spelling(descriptor), &self.modes, ""),
            &self.modes,
            text,
        )
    }

    fn interval(&mut self, descriptor: Descriptor, kind: Kind) -> Result<Interval> {
        let width = descriptor.width.unwrap_or(0) as usize;
        let (notation, lone) = match descriptor.letter {
            Letter::Pair(notation) => self.take(2 * width + 5).map(|()| (notation, Lone::Exact))?,
            Letter::Single(notation) => self.take(width + 4).map(|()| (notation, Lone::HalfAUnit))?,
            Letter::G if self.modes.pairs && !self.sees_whole(width)? => {
                return self.plain_bounds(descriptor, kind);
            }
            Letter::G => self.take_general(width).map(|()| (Notation::G, Lone::HalfAUnit))?,
            Letter::Real => return self.plain_bounds(descriptor, kind),
            Letter::A | Letter::Other => {
                return Err(self.cursor.mismatch(descriptor, "cannot edit an INTERVAL item"));
            }
        };
        // G writes a number without an exponent unscaled, and what it wrote must read back around the value.
        let scale = if notation == Notation::G { 0 } else { self.modes.scale };
        text::read(&self.field, kind, lone, Style { scale, ..self.modes.style() })
    }

    fn sees_whole(&mut self, width: usize) -> Result<bool> {
        self.position.records.field(self.position.column, width).map(pairs::is_whole)
    }

    /// G writes one number or two. The field is the wider one if the narrower holds no finished value.
    fn take_general(&mut self, width: usize) -> Result<()> {
        self.take(width + 4)?;
        match self.field.trim_ascii() {
            [b'(' | b'[', .., b')' | b']'] => Ok(()),
            [] | [b'(' | b'[', ..] => self.take(width + 1),
            _ => Ok(()),
        }
    }

    /// Reads the bounds as two REALs would be read, but rounded outward.
    fn plain_bounds(&mut self, first: Descriptor, kind: Kind) -> Result<Interval> {
        let (lo, lo_style) = (self.bound(first)?, self.modes.style());
        let second = self.next_descriptor()?;
        let hi = self.bound(second)?;
        let decimals = |descriptor: Descriptor| descriptor.digits.unwrap_or(0);
        text::read_fields(
            [(&lo, decimals(first), lo_style), (&hi, decimals(second), self.modes.style())],
            kind,
            self.modes.pairs,
        )
    }

    fn bound(&mut self, descriptor: Descriptor) -> Result<Vec<u8>> {
        if descriptor.letter != Letter::Real && !(self.modes.pairs && descriptor.letter == Letter::G) {
            return Err(self
                .cursor
                .mismatch(descriptor, "cannot edit an upper bound, which needs F, E, ES, EN or D"));
        }
        self.take_number(descriptor.width.unwrap_or(0) as usize)?;
        let blank = self.modes.blanks_are_zeros().then_some(b'0');
        let text = self.field.trim_ascii_start();
        if text.is_empty() && self.overran && !self.advances {
            return Err(Failure::end_of_record());
        }
        let text = if text.is_empty() { b"0" } else { text };
        Ok(text
            .iter()
            .filter_map(|&byte| if byte.is_ascii_whitespace() { blank } else { Some(byte) })
            .collect())
    }
}
