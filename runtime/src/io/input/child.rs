//! A READ inside a procedure for defined input. It shares its record with the parent statement, so it
//! takes one character at a time, and gives back what it has only looked at.

use std::mem::take;

use crate::io::failure::{Failure, Result, quote};
use crate::io::host::{Host, Library};
use crate::io::modes::Modes;

/// The most that a value may take between two blanks or separators, where the compiler finds those.
const LONGEST_PIECE: usize = 4096;
/// gfortran pads a child's record of fixed length without telling (under PAD='NO' it fails at random), and
/// flang pads beyond the end of an internal file. So this many blanks in a row count as the end.
const ENDLESS_BLANKS: usize = 1 << 16;

#[derive(Clone, Copy)]
pub struct Child {
    host: Host,
    unit: i32,
    library: Library,
    /// gfortran has passed the newline of the current record.
    past_newline: bool,
    /// A slash has ended the values.
    past_slash: bool,
    /// How many were fetched last in a row.
    blanks: usize,
}

impl Child {
    pub fn new(host: Host, unit: i32, library: Library) -> Self {
        Self { host, unit, library, past_newline: false, past_slash: false, blanks: 0 }
    }

    /// gfortran expects each value to take the separator after it, and flang to leave it.
    pub fn takes_separator(&self) -> bool {
        self.library != Library::Standard
    }

    /// On an internal file, gfortran loses a character whenever a list and a format take turns.
    pub fn needs_list_input(&self) -> bool {
        self.library == Library::GnuFixedRecords
    }

    /// Whether `fetch` must reach the end of the record before `next_record`.
    pub fn reads_to_record_end(&self) -> bool {
        self.library != Library::GnuFixedRecords
    }

    /// Fills `room` as far as the record goes, of which `fetched` characters have been taken.
    pub fn fetch(&mut self, fetched: usize, room: &mut [u8]) -> Result<usize> {
        for (count, place) in room.iter_mut().enumerate() {
            if self.blanks == ENDLESS_BLANKS {
                let is_past_file = self.reads_to_record_end() || fetched + count == self.blanks;
                return if is_past_file { Err(Failure::end_of_file()) } else { Ok(count) };
            }
            match self.host.fetch_character(self.unit, self.library) {
                Ok(byte) => (*place, self.blanks) = (byte, if byte == b' ' { self.blanks + 1 } else { 0 }),
                Err(Failure { status: Failure::END_OF_RECORD, .. }) => {
                    self.past_newline = self.library == Library::Gnu;
                    return Ok(count);
                }
                Err(Failure { status: Failure::END_OF_FILE, .. }) if fetched + count > 0 => return Ok(count),
                Err(failure) => return Err(failure),
            }
        }
        Ok(room.len())
    }

    pub fn next_record(&mut self) -> Result<()> {
        (self.past_newline, self.blanks) = (false, 0);
        if self.library == Library::Gnu { Ok(()) } else { self.host.next_record(self.unit) }
    }

    /// Gives back the last `count` characters, and the newline or slash that the compiler has passed.
    pub fn give_back(&mut self, count: usize) -> Result<()> {
        match count + usize::from(take(&mut self.past_newline) || take(&mut self.past_slash)) {
            0 => Ok(()),
            count => self.host.step_back(self.unit, count),
        }
    }

    /// Has the compiler find the next value. It cuts a bracketed one into pieces, which are joined again.
    pub fn word(&mut self, modes: &Modes, has_brackets: bool) -> Result<Vec<u8>> {
        let mut word = self.piece(modes)?;
        let count = |text: &[u8], set: &[u8]| text.iter().filter(|byte| set.contains(byte)).count();
        while has_brackets && count(&word, b"([") > count(&word, b")]") {
            let piece = self.piece(modes).unwrap_or_default();
            match (word.last(), piece.first()) {
                (_, None) => {
                    return Err(Failure::bad_value(format!("The value {} is not closed", quote(&word))));
                }
                (Some(b'(' | b'[' | b'<'), _) | (_, Some(b')' | b']' | b'>')) => {}
                _ => word.push(modes.style().separator()),
            }
            word.extend(piece);
        }
        Ok(word)
    }

    /// Empty for a null value.
    fn piece(&mut self, modes: &Modes) -> Result<Vec<u8>> {
        let mut text = vec![0; LONGEST_PIECE];
        let outcome =
            if self.past_slash { Ok(true) } else { self.host.fetch_value(self.unit, modes, &mut text) };
        let is_read = text[0] != 0;
        match outcome {
            Ok(past_slash) => self.past_slash = past_slash,
            Err(Failure { status: Failure::END_OF_FILE, .. }) if is_read => {}
            Err(Failure { status: 1.., .. }) if is_read => return Err(repeat_is_cut()),
            Err(failure) => return Err(failure),
        }
        match if is_read { text.trim_ascii_end().len().max(1) } else { 0 } {
            LONGEST_PIECE => Err(Failure::bad_value(format!("The value {} is too long", quote(&text)))),
            length => Ok(text[..length].to_vec()),
        }
    }
}

/// The compiler would forget the rest of the count, and give later items the wrong values.
pub fn repeat_is_cut() -> Failure {
    Failure::bad_value("A repeat count cannot be passed on in defined input: write the values out")
}
