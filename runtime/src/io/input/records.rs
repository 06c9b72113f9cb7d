//! The records that a READ statement sees, fetched as far as they are needed.

use std::borrow::Cow;

use crate::io::failure::{Failure, Result};
use crate::io::host::{Host, Place};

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
}

impl<'a> Records<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, buffer: Vec::new(), fetched: 0, complete: false }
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

    /// Moves past the end of the current record.
    pub fn next(&mut self) -> Result<()> {
        match &mut self.source {
            Source::Internal { length, count, start, .. } => {
                (*start, *count) = (*start + *length, count.saturating_sub(1));
            }
            _ => {
                while !self.complete {
                    self.buffer.clear();
                    self.fetch(CHUNK)?;
                }
            }
        }
        self.buffer.clear();
        (self.fetched, self.complete) = (0, false);
        Ok(())
    }

    fn fetch(&mut self, needed: usize) -> Result<()> {
        let known = self.buffer.len();
        let wanted = match self.source {
            Source::Sequential { advances: false, .. } => needed.min(LARGEST_FETCH),
            Source::Direct { length, .. } => length,
            _ => needed.clamp(CHUNK, LARGEST_FETCH),
        };
        self.buffer.resize(known + wanted, b' ');
        let outcome = self.source.fetch(self.fetched, &mut self.buffer[known..]);
        self.buffer.truncate(known + outcome.as_ref().map_or(0, |&size| size));
        let size = outcome?;
        if self.fetched == 0 && self.buffer.starts_with(BYTE_ORDER_MARK) {
            self.discard(BYTE_ORDER_MARK.len());
        }
        self.fetched += size;
        self.complete = size < wanted || matches!(self.source, Source::Direct { .. });
        Ok(())
    }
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
