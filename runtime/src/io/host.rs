//! Calls back into the Fortran module, to use the I/O library of the user's compiler.

use std::cell::Cell;
use std::ptr;

use super::failure::{Failure, Result};
use super::item::Type;
use super::modes::{Mode, ModeWords, Modes};

/// What the subroutine `serve` is asked to do. The Fortran module has the same numbers.
#[derive(Clone, Copy)]
#[repr(i32)]
enum Action {
    InquireInput = 1,
    InquireOutput,
    InquireLength,
    Edit,
    Scan,
    Emit,
    EmitInternal,
    Fetch,
    ReleaseBuffer,
    Backspace,
    Open,
    Rewind,
    Close,
    InquireLibrary,
    CountFetched,
    FetchCharacter,
    FetchValue,
    NextRecord,
    StepBack,
}

/// How the compiler's library treats a child statement on a unit. The Fortran module has the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    /// gfortran's, on a sequential or stream file.
    Gnu = 1,
    /// gfortran's, on an internal or direct-access file, where it refuses ADVANCE=.
    GnuFixedRecords,
    Standard,
}

/// Laid out as the type `request` of the Fortran module.
#[repr(C)]
pub struct Request {
    action: Action,
    /// The type code of `data`, or a unit number.
    subject: i32,
    /// An item, or an internal file of `data_count` records.
    data: *mut u8,
    data_length: i64,
    data_count: i64,
    /// Empty for list-directed editing.
    format: *const u8,
    format_length: i64,
    text: *mut u8,
    text_length: i64,
    /// Zero, and then where each of the `end_count` items in `text` ends.
    ends: *const i64,
    end_count: i64,
    modes: *mut ModeWords,
    place: Place,
    advances: i32,
    status: i32,
    /// The characters that were fetched, or the record length that was inquired.
    size: i64,
    message: *mut [u8; 256],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Read,
    Write,
}

/// REC= or POS=.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, i64)]
pub enum Place {
    #[default]
    Current,
    Record(i64),
    Position(i64),
}

/// Finished output: a format in which every data edit descriptor is A, and its items.
pub struct Pieces<'a> {
    pub format: &'a [u8],
    pub text: &'a [u8],
    /// Zero, and then where each item ends.
    pub ends: &'a [i64],
}

/// The subroutine `serve`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Host(extern "C" fn(&mut Request));

impl Host {
    /// The modes of a unit that matter in this direction. What the compiler cannot tell keeps its default.
    pub fn modes(self, unit: i32, direction: Direction) -> Modes {
        let action = if direction == Direction::Read { Action::InquireInput } else { Action::InquireOutput };
        let mut words = [[b' '; 20]; Mode::ALL.len()];
        let mut request = Request { modes: &mut words, ..Request::new(action, unit) };
        self.serve(&mut request).map(|()| Modes::from_words(&words)).unwrap_or_default()
    }

    /// Zero unless the unit has direct access, which the compiler then reports.
    pub fn record_length(self, unit: i32) -> usize {
        let mut access = [b' '; 6];
        let mut request =
            Request::new(Action::InquireLength, unit).with_text(b"", access.as_mut_ptr(), access.len());
        let is_direct = self.serve(&mut request).is_ok() && access == *b"DIRECT";
        if is_direct { request.size.try_into().unwrap_or(0) } else { 0 }
    }

    /// Writes an item and then `|` to `text`. An empty format is list-directed.
    pub fn edit(self, ty: Type, item: &[u8], format: &[u8], modes: &Modes, text: &mut [u8]) -> Result<()> {
        let request = Request::new(Action::Edit, ty.code()).with_data(item.as_ptr().cast_mut(), item.len());
        let request = request.with_text(format, text.as_mut_ptr(), text.len());
        self.serve(&mut Request { modes: &mut modes.words(), ..request })
    }

    /// Reads an item from `text`. An empty format is list-directed.
    pub fn scan(self, ty: Type, item: &mut [u8], format: &[u8], modes: &Modes, text: &[u8]) -> Result<()> {
        let request = Request::new(Action::Scan, ty.code()).with_data(item.as_mut_ptr(), item.len());
        let request = request.with_text(format, text.as_ptr().cast_mut(), text.len());
        self.serve(&mut Request { modes: &mut modes.words(), ..request })
    }

    pub fn emit(self, unit: i32, place: Place, advances: bool, pieces: Pieces) -> Result<()> {
        let request = Request::new(Action::Emit, unit).with_pieces(pieces);
        self.serve(&mut Request { place, advances: advances.into(), ..request })
    }

    /// Writes to an internal file of `count` records.
    pub fn emit_internal(self, file: &mut [u8], count: usize, pieces: Pieces) -> Result<()> {
        let length = file.len().checked_div(count).unwrap_or(0);
        let request = Request::new(Action::EmitInternal, 0).with_data(file.as_mut_ptr(), length);
        self.serve(&mut Request { data_count: count as i64, ..request.with_pieces(pieces) })
    }

    /// Reads on in the current record, or a whole direct-access record. Returns how much of `text` was filled.
    pub fn fetch(self, unit: i32, place: Place, text: &mut [u8]) -> Result<usize> {
        if place == Place::Current {
            self.release_buffer(unit);
        }
        let request = Request::new(Action::Fetch, unit).with_text(b"", text.as_mut_ptr(), text.len());
        let mut request = Request { place, ..request };
        self.serve(&mut request).map(|()| request.size as usize)
    }

    /// gfortran keeps every record that a nonadvancing READ has left by its end, until one such READ ends
    /// normally. So now and then a fetch is preceded by one that reads nothing.
    fn release_buffer(self, unit: i32) {
        // A prime, so that each of several units that are read in turn gets its share.
        const PERIOD: u32 = 127;
        thread_local!(static FETCHES: Cell<u32> = const { Cell::new(0) });
        FETCHES.set((FETCHES.get() + 1) % PERIOD);
        if FETCHES.get() == 0 {
            // The fetch meets any failure again.
            self.serve(&mut Request::new(Action::ReleaseBuffer, unit)).ok();
        }
    }

    /// `None` unless a READ without REC= would be a child statement. With [`Library::Gnu`] it may be one.
    pub fn library_of_child(self, unit: i32) -> Option<Library> {
        let mut request = Request::new(Action::InquireLibrary, unit);
        self.serve(&mut request).ok();
        [Library::Gnu, Library::GnuFixedRecords, Library::Standard]
            .into_iter()
            .find(|&library| library as i64 == request.size)
    }

    /// What SIZE= gets from a READ of nothing. gfortran gives a child all that its parent has read.
    pub fn count_fetched(self, unit: i32) -> Result<usize> {
        let mut request = Request::new(Action::CountFetched, unit);
        self.serve(&mut request).map(|()| request.size as usize)
    }

    /// Fails at the end of the record, except with [`Library::GnuFixedRecords`].
    pub fn fetch_character(self, unit: i32, library: Library) -> Result<u8> {
        let mut text = [b' '];
        let request = Request::new(Action::FetchCharacter, unit).with_text(b"", text.as_mut_ptr(), 1);
        let advances = (library == Library::GnuFixedRecords).into();
        self.serve(&mut Request { advances, ..request }).map(|()| text[0])
    }

    /// Reads a string from a list, and returns whether a slash follows. A repeat count is a failure.
    pub fn fetch_value(self, unit: i32, modes: &Modes, text: &mut [u8]) -> Result<bool> {
        let request = Request::new(Action::FetchValue, unit).with_text(b"", text.as_mut_ptr(), text.len());
        let mut words = modes.words();
        let mut request = Request { modes: &mut words, ..request };
        self.serve(&mut request).map(|()| request.size == 0)
    }

    /// For a child statement.
    pub fn next_record(self, unit: i32) -> Result<()> {
        self.serve(&mut Request::new(Action::NextRecord, unit))
    }

    /// Has a child statement go back by `count` characters.
    pub fn step_back(self, unit: i32, count: usize) -> Result<()> {
        let format = format!("(TL{count})");
        let request =
            Request::new(Action::StepBack, unit).with_text(format.as_bytes(), ptr::dangling_mut(), 0);
        self.serve(&mut Request { size: count as i64, ..request })
    }

    pub fn backspace(self, unit: i32) -> Result<()> {
        self.serve(&mut Request::new(Action::Backspace, unit))
    }

    /// Connects a scratch file with the DECIMAL, SIGN and DELIM of `modes`, and returns its unit.
    pub fn open_scratch(self, modes: &Modes) -> Result<i32> {
        let mut words = modes.words();
        let mut request = Request { modes: &mut words, ..Request::new(Action::Open, 0) };
        self.serve(&mut request).map(|()| request.subject)
    }

    pub fn rewind(self, unit: i32) -> Result<()> {
        self.serve(&mut Request::new(Action::Rewind, unit))
    }

    pub fn close(self, unit: i32) -> Result<()> {
        self.serve(&mut Request::new(Action::Close, unit))
    }

    fn serve(self, request: &mut Request) -> Result<()> {
        let mut message = [b' '; 256];
        request.message = &mut message;
        (self.0)(request);
        match request.status {
            0 => Ok(()),
            status => {
                Err(Failure { status, message: String::from_utf8_lossy(message.trim_ascii_end()).into() })
            }
        }
    }
}

impl Request {
    fn new(action: Action, subject: i32) -> Self {
        Self {
            action,
            subject,
            data: ptr::dangling_mut(),
            data_length: 0,
            data_count: 0,
            format: ptr::dangling(),
            format_length: 0,
            text: ptr::dangling_mut(),
            text_length: 0,
            ends: ptr::dangling(),
            end_count: 0,
            modes: ptr::dangling_mut(),
            place: Place::Current,
            advances: 1,
            status: 0,
            size: 0,
            message: ptr::dangling_mut(),
        }
    }

    fn with_data(self, data: *mut u8, length: usize) -> Self {
        Self { data, data_length: length as i64, ..self }
    }

    fn with_text(self, format: &[u8], text: *mut u8, length: usize) -> Self {
        Self {
            format: format.as_ptr(),
            format_length: format.len() as i64,
            text,
            text_length: length as i64,
            ..self
        }
    }

    fn with_pieces(self, Pieces { format, text, ends }: Pieces) -> Self {
        let request = self.with_text(format, text.as_ptr().cast_mut(), text.len());
        Self { ends: ends.as_ptr(), end_count: ends.len() as i64 - 1, ..request }
    }
}

/// The format for one item on its own: `(2P,E12.4)`. An interval descriptor never gets here.
pub fn item_format(descriptor: &[u8], modes: &Modes, and_then: &str) -> Vec<u8> {
    let scale = if modes.scale == 0 { String::new() } else { format!("{}P,", modes.scale) };
    [b"(", scale.as_bytes(), descriptor, and_then.as_bytes(), b")"].concat()
}

/// The compiler sees each item in a statement of its own, so its messages call every item the first.
pub fn renumber(failure: Failure, item: u64) -> Failure {
    let line = failure.message.lines().next().unwrap_or_default();
    Failure { message: line.replace("item 1 ", &format!("item {item} ")), ..failure }
}
