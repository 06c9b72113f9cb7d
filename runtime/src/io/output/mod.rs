//! Formatted and list-directed output.

mod sink;

use std::iter::repeat_n;

pub use sink::Sink;

use super::edit;
use super::failure::Result;
use super::format::{Cursor, Descriptor, Letter};
use super::host::{Host, item_format};
use super::item::{Type, load_interval, load_real, load_rectangle, store_interval};
use super::modes::Modes;
use crate::{Interval, Kind};

/// Room for any list-directed number, and for any field of least width but F0.
const NUMBER_ROOM: usize = 160;
/// Room for the digits of HUGE(1.0_16) under F0.
const FIXED_ROOM: usize = 5000;

/// What edits the items of a statement.
pub struct Editor {
    pub host: Host,
    pub modes: Modes,
    pub sink: Sink,
}

impl Editor {
    /// Has the compiler edit an item into at most `room` characters. An empty format is list-directed.
    fn delegate(&mut self, ty: Type, item: &[u8], format: &[u8], room: usize) -> Result<()> {
        let out = self.sink.field();
        let start = out.len();
        out.resize(start + room, b' ');
        self.host.edit(ty, item, format, &self.modes, &mut out[start..])?;
        // The bar shows where the field ends, since its trailing blanks count. A list puts a blank before it.
        let bar = out[start..].trim_ascii_end().len().saturating_sub(if format.is_empty() { 2 } else { 1 });
        out.truncate(start + bar);
        Ok(())
    }

    /// Writes one item of a list. `joined` tells that the one before it was an undelimited string.
    pub fn list_item(&mut self, ty: Type, item: &[u8], joined: &mut bool) -> Result<()> {
        let delimiter = self.modes.delimiter();
        let was_joined = std::mem::replace(joined, ty == Type::Character && delimiter.is_none());
        let out = self.sink.field();
        match (ty, delimiter) {
            (Type::Interval(kind), _) => {
                out.push(b' ');
                edit::list_directed(out, load_interval(item, kind), kind, self.modes.style());
            }
            (Type::ComplexInterval(kind), _) => {
                out.push(b' ');
                edit::list_directed_rectangle(out, load_rectangle(item, kind), kind, self.modes.style());
            }
            (Type::Character, None) => {
                out.extend((!was_joined).then_some(b' '));
                out.extend_from_slice(item);
            }
            (Type::Character, Some(delimiter)) => {
                out.extend([b' ', delimiter]);
                out.extend(item.iter().flat_map(|&byte| repeat_n(byte, 1 + usize::from(byte == delimiter))));
                out.push(delimiter);
            }
            _ => self.delegate(ty, item, b"", NUMBER_ROOM)?,
        }
        self.sink.relieve()
    }

    pub fn formatted_item(&mut self, cursor: &mut Cursor, ty: Type, item: &[u8]) -> Result<()> {
        if let Some(ty) = ty.part() {
            return item.chunks(item.len() / 2).try_for_each(|part| self.formatted_item(cursor, ty, part));
        }
        let descriptor = self.next_descriptor(cursor)?;
        let style = self.modes.style();
        match (ty, descriptor.letter) {
            (Type::Interval(kind), Letter::Real | Letter::G | Letter::A | Letter::Other)
                if self.modes.pairs =>
            {
                let (lower, upper) = item.split_at(kind as usize);
                self.plain(cursor, descriptor, Type::Real(kind as u8), lower)?;
                self.formatted_item(cursor, Type::Real(kind as u8), upper)?;
            }
            (Type::Interval(kind), Letter::Real) => self.plain_bounds(cursor, descriptor, item, kind)?,
            (Type::Interval(_), Letter::A | Letter::Other) => {
                return Err(cursor.mismatch(descriptor, "cannot edit an INTERVAL item"));
            }
            (Type::Interval(kind), _) => {
                edit::formatted(self.sink.field(), load_interval(item, kind), kind, descriptor, style)?;
            }
            (Type::Real(kind), Letter::Pair(notation)) => {
                edit::real(self.sink.field(), load_real(item, kind), notation, descriptor, style)?;
            }
            (_, Letter::Pair(_) | Letter::Single(_)) => {
                return Err(cursor.mismatch(descriptor, "needs an INTERVAL item"));
            }
            (Type::Character, Letter::A | Letter::G) => {
                let width =
                    descriptor.width.filter(|&width| width > 0).map_or(item.len(), |width| width as usize);
                let out = self.sink.field();
                out.extend(repeat_n(b' ', width.saturating_sub(item.len())));
                out.extend_from_slice(&item[..width.min(item.len())]);
            }
            _ => self.plain(cursor, descriptor, ty, item)?,
        }
        self.sink.relieve()
    }

    fn next_descriptor(&mut self, cursor: &mut Cursor) -> Result<Descriptor> {
        cursor.next(&mut self.modes, |control| self.sink.control(control))
    }

    fn plain(&mut self, cursor: &Cursor, descriptor: Descriptor, ty: Type, item: &[u8]) -> Result<()> {
        let extras = descriptor.digits.unwrap_or(0) + descriptor.exponent_digits.unwrap_or(0);
        let room = match (descriptor.width, descriptor.letter) {
            (Some(width @ 1..), _) => width as usize + 1,
            (_, Letter::Real) => FIXED_ROOM + (extras + self.modes.scale.unsigned_abs()) as usize,
            _ => NUMBER_ROOM + extras as usize + 8 * item.len(),
        };
        self.delegate(ty, item, &item_format(cursor.spelling(descriptor), &self.modes, ",A"), room)
    }

    /// Writes the bounds as two REALs.
    fn plain_bounds(
        &mut self,
        cursor: &mut Cursor,
        first: Descriptor,
        item: &[u8],
        kind: Kind,
    ) -> Result<()> {
        let x = load_interval(item, kind);
        let mut stored = [0; 16];
        store_interval(&mut stored, if edit::bounds(x).is_some() { x } else { Interval::EMPTY }, kind);
        let (size, ty) = (kind as usize, Type::Real(kind as u8));
        self.plain(cursor, first, ty, &stored[..size])?;
        let second = self.next_descriptor(cursor)?;
        if second.letter != Letter::Real {
            return Err(cursor.mismatch(second, "cannot edit an upper bound, which needs F, E, ES, EN or D"));
        }
        self.plain(cursor, second, ty, &stored[size..2 * size])
    }
}
