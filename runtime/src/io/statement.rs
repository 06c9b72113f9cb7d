//! One READ or WRITE statement, from its specifiers to its outcome.

use std::borrow::Cow;

use super::failure::{Failure, Result, quote};
use super::format::Cursor;
use super::host::{Direction, Host, Place, renumber};
use super::input::{FormattedReader, ListReader, Records, Source};
use super::item::Type;
use super::lock::UnitLock;
use super::modes::{Mode, Modes};
use super::namelist::{self, Exchange};
use super::output::{Editor, Sink};

pub struct Statement<'a> {
    host: Host,
    direction: Direction,
    /// `None` is an internal file.
    unit: Option<i32>,
    modes: Modes,
    place: Place,
    advances: bool,
    /// `None` is list-directed or NAMELIST.
    format: Option<Vec<u8>>,
    /// `DELIM='NONE'` is given. To INQUIRE, that of the unit looks like the default.
    bare_strings: bool,
    /// The translator cannot rule out that this is a child statement.
    may_be_child: bool,
    /// An internal file to read, and its number of records.
    source: (Cow<'a, [u8]>, usize),
    transfer: Transfer<'a>,
    items: u64,
    failure: Option<Failure>,
    /// What SIZE= receives.
    size: usize,
    /// Held from the first record that is read to the last.
    lock: Option<UnitLock>,
}

enum Transfer<'a> {
    NotBegun,
    /// With whether the last item was an undelimited string.
    ListOutput(Editor, bool),
    FormattedOutput(Editor, Cursor),
    ListInput(ListReader<'a>),
    FormattedInput(FormattedReader<'a>),
    Namelist(Exchange),
    Ended,
}

impl<'a> Statement<'a> {
    pub fn new(host: Host, direction: Direction, unit: Option<i32>) -> Self {
        let modes = unit.map(|unit| host.modes(unit, direction)).unwrap_or_default();
        Self {
            host,
            direction,
            unit,
            modes,
            place: Place::Current,
            advances: true,
            format: None,
            bare_strings: false,
            may_be_child: false,
            source: (Cow::Borrowed(&[]), 0),
            transfer: Transfer::NotBegun,
            items: 0,
            failure: None,
            size: 0,
            lock: None,
        }
    }

    /// A format in an array arrives element by element.
    pub fn add_format(&mut self, text: &[u8]) {
        self.format.get_or_insert_default().extend_from_slice(text);
    }

    pub fn set_source(&mut self, text: Cow<'a, [u8]>, records: usize) {
        self.source = (text, records);
    }

    pub fn set_place(&mut self, place: Place) {
        self.place = place;
    }

    /// ADVANCE=, a changeable mode, or what the translator knows of the statement.
    pub fn specify(&mut self, name: &[u8], value: &[u8]) {
        let is = |word: &str| value.trim_ascii_end().eq_ignore_ascii_case(word.as_bytes());
        match Mode::named(name).and_then(|mode| mode.set_to(value)) {
            Some(setting) => {
                self.bare_strings |= setting.mode == Mode::Delim && is("NONE");
                self.modes.apply(setting);
            }
            None if name == b"ADVANCE" && (is("YES") || is("NO")) => self.advances = is("YES"),
            None if name == b"PARENT" => self.may_be_child = true,
            None if name == b"INTERVALS" => self.modes.pairs = true,
            None => {
                let message = format!("Bad {} parameter {}", String::from_utf8_lossy(name), quote(value));
                self.fail(Failure::bad_specifier(message));
            }
        }
    }

    pub fn put(&mut self, ty: Type, item: &[u8]) {
        self.item(|transfer| match transfer {
            Transfer::ListOutput(editor, joined) => editor.list_item(ty, item, joined),
            Transfer::FormattedOutput(editor, cursor) => editor.formatted_item(cursor, ty, item),
            _ => Ok(()),
        });
    }

    pub fn get(&mut self, ty: Type, item: &mut [u8]) {
        self.item(|transfer| match transfer {
            Transfer::ListInput(reader) => reader.item(ty, item),
            Transfer::FormattedInput(reader) => reader.item(ty, item),
            _ => Ok(()),
        });
    }

    fn item(&mut self, transfer: impl FnOnce(&mut Transfer<'a>) -> Result<()>) {
        if self.begin() {
            self.items += 1;
            if let Err(failure) = transfer(&mut self.transfer) {
                self.fail(renumber(failure, self.items));
            }
        }
    }

    /// Prepares the scratch unit on which the compiler is to transfer the group, unless the statement has failed.
    pub fn namelist(&mut self, group: &[u8]) -> Option<i32> {
        if self.failure.is_some() {
            return None;
        }
        let exchange = namelist::Object::parse(group).and_then(|group| match self.direction {
            Direction::Read => {
                let records = self.records();
                Exchange::for_input(self.host, group, &self.modes, records)
            }
            Direction::Write => Exchange::open(self.host, group, &self.modes),
        });
        let exchange = exchange.map_err(|failure| self.fail(failure)).ok()?;
        let unit = exchange.unit();
        self.transfer = Transfer::Namelist(exchange);
        Some(unit)
    }

    /// The first failure stands.
    pub fn fail(&mut self, failure: Failure) {
        self.failure.get_or_insert(failure);
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Completes the transfer. `file` is the internal file to write, with its number of records.
    pub fn end(&mut self, file: (&mut [u8], usize)) {
        self.begin();
        let status = self.failure.as_ref().map_or(0, |failure| failure.status);
        let outcome = match std::mem::replace(&mut self.transfer, Transfer::Ended) {
            Transfer::FormattedInput(mut reader) => {
                self.size = reader.size;
                match status {
                    0 => reader.finish(),
                    1.. => reader.abandon(),
                    _ => Ok(()),
                }
            }
            // After a bad value too, the next statement starts on a new record.
            Transfer::ListInput(mut reader) if status >= 0 => reader.finish(),
            _ if status != 0 => Ok(()),
            Transfer::ListOutput(editor, _) => editor.sink.finish(true, file),
            Transfer::FormattedOutput(mut editor, mut cursor) => cursor
                .finish(&mut editor.modes, |control| editor.sink.control(control))
                .and_then(|()| editor.sink.finish(self.advances, file)),
            Transfer::Namelist(exchange) if self.direction == Direction::Write => {
                let mut sink = self.sink(false);
                exchange.copy_output(&mut sink, self.bare_strings).and_then(|()| sink.finish(true, file))
            }
            _ => Ok(()),
        };
        self.lock = None;
        if let Err(failure) = outcome {
            self.fail(failure);
        }
    }

    /// Starts the transfer once all specifiers are known. False if the statement has failed.
    fn begin(&mut self) -> bool {
        if matches!(self.transfer, Transfer::NotBegun) && self.failure.is_none() {
            match self.new_transfer() {
                Ok(transfer) => self.transfer = transfer,
                Err(failure) => self.fail(failure),
            }
        }
        self.failure.is_none()
    }

    fn new_transfer(&mut self) -> Result<Transfer<'a>> {
        let cursor = self.format.as_deref().map(Cursor::new).transpose()?;
        if !self.advances && (cursor.is_none() || matches!(self.place, Place::Record(_))) {
            return Err(Failure::bad_specifier("ADVANCE='NO' needs an explicit format, and no REC="));
        }
        let (host, modes) = (self.host, self.modes);
        Ok(match (self.direction, cursor) {
            (Direction::Write, None) => {
                Transfer::ListOutput(Editor { host, modes, sink: self.sink(false) }, false)
            }
            (Direction::Write, Some(cursor)) => Transfer::FormattedOutput(
                Editor { host, modes, sink: self.sink(cursor.format().moves_left()) },
                cursor,
            ),
            (Direction::Read, None) => Transfer::ListInput(ListReader::new(host, modes, self.records())),
            (Direction::Read, Some(cursor)) => Transfer::FormattedInput(FormattedReader::new(
                host,
                cursor,
                modes,
                self.records(),
                self.advances,
            )),
        })
    }

    fn sink(&self, moves_left: bool) -> Sink {
        Sink::new(self.host, self.unit, self.place, moves_left)
    }

    fn records(&mut self) -> Records<'a> {
        let Self { host, advances, .. } = *self;
        self.lock = self.unit.map(UnitLock::take);
        Records::new(match (self.unit, self.place) {
            (Some(unit), Place::Current) if self.may_be_child => {
                return Records::perhaps_of_child(host, unit, advances);
            }
            (Some(unit), Place::Record(record)) => {
                Source::Direct { host, unit, record, length: host.record_length(unit) }
            }
            (Some(unit), place) => Source::Sequential { host, unit, place, advances },
            (None, _) => {
                let (text, count) = std::mem::take(&mut self.source);
                Source::Internal { length: text.len().checked_div(count).unwrap_or(0), text, count, start: 0 }
            }
        })
    }
}
