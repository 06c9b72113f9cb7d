//! Collects the output of a statement, to be written by one WRITE of the compiler's.

use std::io::Write;

use crate::io::failure::Result;
use crate::io::format::{Control, Move};
use crate::io::host::{Host, Pieces, Place};
use crate::io::lock::UnitLock;

/// Output beyond this many bytes is written in parts, so that memory does not grow with the list.
const PART: usize = 1 << 16;

/// Edited text, and a format of A descriptors and positioning that places it.
pub struct Sink {
    host: Host,
    /// `None` is an internal file.
    unit: Option<i32>,
    place: Place,
    format: Vec<u8>,
    text: Vec<u8>,
    ends: Vec<i64>,
    /// The format ends with an A whose item can still grow.
    in_piece: bool,
    /// A new WRITE would move the left tab limit, so a format with T or TL cannot be split inside a record.
    splits_records: bool,
    lock: Option<UnitLock>,
}

impl Sink {
    pub fn new(host: Host, unit: Option<i32>, place: Place, moves_left: bool) -> Self {
        let mut format = Vec::with_capacity(64);
        format.push(b'(');
        let splits_records = !moves_left && !matches!(place, Place::Record(_));
        let text = Vec::with_capacity(256);
        Self { host, unit, place, format, text, ends: vec![0], in_piece: false, splits_records, lock: None }
    }

    /// The buffer to which the next field is appended.
    pub fn field(&mut self) -> &mut Vec<u8> {
        if !self.in_piece {
            self.format.extend_from_slice(b"A,");
            self.in_piece = true;
        }
        &mut self.text
    }

    /// Offers to write out what has been collected, just after a field.
    pub fn relieve(&mut self) -> Result<()> {
        if self.splits_records && self.is_full() { self.emit(false) } else { Ok(()) }
    }

    pub fn control(&mut self, control: Control) -> Result<()> {
        if let Control::Literal(text) = control {
            self.field().extend_from_slice(text);
            return self.relieve();
        }
        self.end_piece();
        // Writing to a `Vec` cannot fail.
        let _ = match control {
            Control::NextRecord if self.is_full() => return self.emit(true),
            Control::NextRecord => self.format.write_all(b"/,"),
            Control::Move(Move::To(n)) => write!(self.format, "T{n},"),
            Control::Move(Move::Left(n)) => write!(self.format, "TL{n},"),
            Control::Move(Move::Right(n)) => write!(self.format, "TR{n},"),
            Control::Move(Move::Skip(n)) => write!(self.format, "{n}X,"),
            Control::KeepRecord => self.format.write_all(b"$,"),
            Control::Literal(_) => Ok(()),
        };
        Ok(())
    }

    /// Writes the rest, to `file` and its count of records if there is no unit.
    pub fn finish(mut self, advances: bool, (file, count): (&mut [u8], usize)) -> Result<()> {
        if self.unit.is_some() {
            return self.emit(advances);
        }
        self.close_format();
        self.host.emit_internal(file, count, self.pieces())
    }

    fn is_full(&self) -> bool {
        self.unit.is_some() && self.text.len() + self.format.len() > PART
    }

    fn emit(&mut self, advances: bool) -> Result<()> {
        let Some(unit) = self.unit else { return Ok(()) };
        self.close_format();
        self.lock.get_or_insert_with(|| UnitLock::take(unit));
        self.host.emit(unit, self.place, advances, self.pieces())?;
        self.place = match self.place {
            Place::Record(first) => {
                Place::Record(first + 1 + self.format.iter().filter(|&&byte| byte == b'/').count() as i64)
            }
            _ => Place::Current,
        };
        self.format.truncate(1);
        self.text.clear();
        self.ends.truncate(1);
        Ok(())
    }

    fn end_piece(&mut self) {
        if std::mem::take(&mut self.in_piece) {
            self.ends.push(self.text.len() as i64);
        }
    }

    fn close_format(&mut self) {
        self.end_piece();
        self.format.pop_if(|last| *last == b',');
        self.format.push(b')');
    }

    fn pieces(&self) -> Pieces<'_> {
        Pieces { format: &self.format, text: &self.text, ends: &self.ends }
    }
}
