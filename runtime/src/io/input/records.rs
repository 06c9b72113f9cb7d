//! The records that a READ statement sees, fetched as far as they are needed.

use std::borrow::Cow;

use super::child::Child;
use crate::io::failure::{Failure, Result};
use crate::io::host::{Host, Library, Place};

/// How much to fetch at once when the rest of the record is ours anyway.
const CHUNK: usize = 120;
const LARGEST_FETCH: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub enum Source<'a> {
    /// A statement that does not advance must leave the rest of the record unread.
    Sequential {
        host: Host,
        unit: i32,
        place: Place,
        advances: bool,
    },
    Child(Child),
    Direct {
        host: Host,
        unit: i32,
        record: i64,
        length: usize,
    },
    /// `count` records of `length` bytes, the current one starting at `start`.
    Internal {
        text: Cow<'a, [u8]>,
        length: usize,
        count: usize,
        start: usize,
    },
}

pub struct Records<'a> {
    source: Source<'a>,
    /// The known part of the current record, less what was discarded.
    buffer: Vec<u8>,
    /// How much of the current record has been fetched.
    fetched: usize,
    complete: bool,
    /// The statement may be a child, which its first character will tell.
    is_undecided: bool,
    has_seen_utf16: bool,
}

impl<'a> Records<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            fetched: 0,
            complete: false,
            is_undecided: false,
            has_seen_utf16: false,
        }
    }

    /// For a statement on `unit`, without REC= or POS=, that defined input may have led to.
    pub fn perhaps_of_child(host: Host, unit: i32, advances: bool) -> Self {
        let source = Source::Sequential { host, unit, place: Place::Current, advances };
        match host.library_of_child(unit) {
            None => Self::new(source),
            Some(Library::Gnu) => Self { is_undecided: true, ..Self::new(source) },
            Some(library) => Self::new(Source::Child(Child::new(host, unit, library))),
        }
    }

    pub(super) fn child(&mut self) -> Option<&mut Child> {
        if let Source::Child(child) = &mut self.source { Some(child) } else { None }
    }

    /// Names the true cause of a failure on text that is not in bytes. The end of the file is no
    /// exception, or END= would take it for the end of the data.
    pub fn explain(&self, failure: Failure) -> Failure {
        match self.has_seen_utf16 {
            true => Failure::bad_value("The input seems to be UTF-16 (\"Unicode\") text: save it as UTF-8"),
            false => failure,
        }
    }

    pub fn is_internal(&self) -> bool {
        matches!(self.source, Source::Internal { .. })
    }

    /// The `width` characters from `start` on, or as many as the record has.
    pub fn field(&mut self, start: usize, width: usize) -> Result<&[u8]> {
        let end = start + width;
        while self.buffer.len() < end && !self.complete {
            self.fetch(end - self.buffer.len())?;
        }
        Ok(&self.buffer[start.min(self.buffer.len())..end.min(self.buffer.len())])
    }

    /// The character at `index`, or `None` past the end of the record.
    pub fn get(&mut self, index: usize) -> Result<Option<u8>> {
        match self.buffer.get(index) {
            Some(&byte) => Ok(Some(byte)),
            None => Ok(self.field(index, 1)?.first().copied()),
        }
    }

    /// What has been fetched of the record from `index` on.
    pub fn known_from(&self, index: usize) -> &[u8] {
        self.buffer.get(index..).unwrap_or_default()
    }

    /// Forgets the first `count` characters, so that a long record takes no more memory than a short one.
    pub fn discard(&mut self, count: usize) {
        self.buffer.drain(..count);
    }

    /// Ends a statement that has used the record up to `index`. A child leaves the rest to its parent.
    pub fn leave(&mut self, index: usize) -> Result<()> {
        if self.is_undecided && !self.complete {
            self.decide()?;
        }
        match &mut self.source {
            Source::Child(child) => child.give_back(self.buffer.len().saturating_sub(index)),
            _ => self.next(),
        }
    }

    /// Moves past the end of the current record.
    pub fn next(&mut self) -> Result<()> {
        match &mut self.source {
            Source::Internal { length, count, start, .. } => {
                (*start, *count) = (*start + *length, count.saturating_sub(1));
            }
            Source::Child(child) if !child.reads_to_record_end() => {}
            _ => {
                while !self.complete {
                    self.buffer.clear();
                    self.fetch(CHUNK)?;
                }
            }
        }
        self.child().map_or(Ok(()), Child::next_record)?;
        self.buffer.clear();
        (self.fetched, self.complete) = (0, false);
        Ok(())
    }

    /// Takes the first character of a record, and learns from gfortran's count whether there is a parent.
    fn decide(&mut self) -> Result<()> {
        let Source::Sequential { host, unit, .. } = self.source else { return Ok(()) };
        let mut child = Child::new(host, unit, Library::Gnu);
        let mut first = [b' '];
        self.fetched = child.fetch(0, &mut first)?;
        self.buffer.extend(&first[..self.fetched]);
        self.complete = self.fetched == 0;
        if host.count_fetched(unit)? > 0 {
            self.source = Source::Child(child);
        }
        // An empty record leaves nothing to count.
        self.is_undecided = self.complete && self.child().is_none();
        Ok(())
    }

    fn fetch(&mut self, mut needed: usize) -> Result<()> {
        let is_first = self.fetched == 0;
        if self.is_undecided {
            self.decide()?;
            needed -= self.fetched;
        }
        let known = self.buffer.len();
        let wanted = match self.source {
            Source::Sequential { advances: false, .. } | Source::Child(_) => needed.min(LARGEST_FETCH),
            Source::Direct { length, .. } => length,
            _ => needed.clamp(CHUNK, LARGEST_FETCH),
        };
        if self.complete || wanted == 0 && self.fetched > 0 {
            return Ok(());
        }
        self.buffer.resize(known + wanted, b' ');
        let outcome = self.source.fetch(self.fetched, &mut self.buffer[known..]);
        self.buffer.truncate(known + outcome.as_ref().map_or(0, |&size| size));
        let size = outcome?;
        self.has_seen_utf16 |= is_utf16(&self.buffer);
        if is_first && self.buffer.starts_with(BYTE_ORDER_MARK) {
            self.discard(BYTE_ORDER_MARK.len());
        }
        self.fetched += size;
        self.complete = size < wanted || matches!(self.source, Source::Direct { .. });
        Ok(())
    }
}

/// Whether a record starts with the mark of UTF-16, or with two characters of ASCII in it.
fn is_utf16(record: &[u8]) -> bool {
    matches!(
        record,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 1..128, 0, 1..128, ..] | [1..128, 0, 1..128, 0, ..]
    )
}

impl Source<'_> {
    /// Fills `room` from the current record, of which `fetched` characters have been taken. Returns how far.
    fn fetch(&mut self, fetched: usize, room: &mut [u8]) -> Result<usize> {
        match self {
            Self::Sequential { host, unit, place, .. } => {
                match host.fetch(*unit, std::mem::take(place), room) {
                    // The last record has no newline. The end of the file is for the next statement to meet.
                    Err(Failure { status: Failure::END_OF_FILE, .. }) if fetched > 0 => {
                        host.backspace(*unit).or(Ok(())).map(|()| 0)
                    }
                    outcome => outcome,
                }
            }
            Self::Child(child) => child.fetch(fetched, room),
            Self::Direct { host, unit, record, .. } => {
                *record += 1;
                host.fetch(*unit, Place::Record(*record - 1), room)
            }
            Self::Internal { count: 0, .. } | Self::Internal { length: 0, .. } => Err(Failure::end_of_file()),
            Self::Internal { text, length, start, .. } => {
                let size = room.len().min(*length - fetched);
                room[..size].copy_from_slice(&text[*start + fetched..][..size]);
                Ok(size)
            }
        }
    }
}
