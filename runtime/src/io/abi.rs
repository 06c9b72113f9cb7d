//! The entry points that the module `fortival_io` calls.
//!
//! They are unsafe in one way: a pointer with a length must denote that many bytes of a Fortran variable.

use std::borrow::Cow;
use std::io::Write;
use std::{io, process, slice};

use super::current::{self, with_statement};
use super::failure::Failure;
use super::format::Format;
use super::host::{Direction, Host, Place};
use super::input::assign;
use super::item::Type;
use super::statement::Statement;

/// Not a `bool`: gfortran leaves the upper bits of a one-byte argument undefined, and rustc relies on them.
type Flag = i32;

/// A Fortran variable of no length may have any address.
unsafe fn bytes(start: *const u8, length: i64) -> &'static [u8] {
    // SAFETY: see the module's comment.
    if length > 0 { unsafe { slice::from_raw_parts(start, length as usize) } } else { &[] }
}

unsafe fn bytes_mut(start: *mut u8, length: i64) -> &'static mut [u8] {
    // SAFETY: see the module's comment.
    if length > 0 { unsafe { slice::from_raw_parts_mut(start, length as usize) } } else { &mut [] }
}

#[unsafe(no_mangle)]
extern "C" fn fortival_io_begin(host: Host, reads: Flag, is_external: Flag, unit: i64) {
    let direction = if reads != 0 { Direction::Read } else { Direction::Write };
    let number = i32::try_from(unit).ok();
    current::begin(Statement::new(host, direction, number.filter(|_| is_external != 0)));
    if number.is_none() {
        with_statement(|statement| {
            statement.fail(Failure::bad_specifier("Unit number in I/O statement too large"))
        });
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_format(text: *const u8, length: i64) {
    with_statement(|statement| statement.add_format(unsafe { bytes(text, length) }));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_specify(name: *const u8, name_length: i64, value: *const u8, length: i64) {
    let (name, value) = unsafe { (bytes(name, name_length), bytes(value, length)) };
    with_statement(|statement| statement.specify(name, value));
}

#[unsafe(no_mangle)]
extern "C" fn fortival_io_place(is_record: Flag, number: i64) {
    let place = if is_record != 0 { Place::Record(number) } else { Place::Position(number) };
    with_statement(|statement| statement.set_place(place));
}

/// A scalar is the user's own variable, which outlives the statement. An array may be a temporary copy.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_source(file: *const u8, length: i64, records: i64, is_scalar: Flag) {
    let text = unsafe { bytes(file, length * records) };
    let text = if is_scalar != 0 { Cow::Borrowed(text) } else { Cow::Owned(text.to_vec()) };
    with_statement(|statement| statement.set_source(text, records as usize));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_put(code: i32, item: *const u8, size: i64) {
    with_statement(|statement| statement.put(Type::from_code(code), unsafe { bytes(item, size) }));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_get(code: i32, item: *mut u8, size: i64) {
    with_statement(|statement| statement.get(Type::from_code(code), unsafe { bytes_mut(item, size) }));
}

#[unsafe(no_mangle)]
extern "C" fn fortival_io_failed() -> Flag {
    with_statement(|statement| statement.failure().is_some().into())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_namelist(group: *const u8, length: i64, unit: *mut i32) {
    let scratch = with_statement(|statement| statement.namelist(unsafe { bytes(group, length) }));
    unsafe { unit.write(scratch.unwrap_or_default()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_fail(status: i32, message: *const u8, length: i64) {
    let message = String::from_utf8_lossy(unsafe { bytes(message, length) }).into_owned();
    with_statement(|statement| statement.fail(Failure { status, message }));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_target(file: *mut u8, length: i64, records: i64) {
    with_statement(|statement| {
        statement.end((unsafe { bytes_mut(file, length * records) }, records as usize))
    });
}

/// `handled` lists which of IOSTAT, ERR, END and EOR the statement has. `origin` is its file and line.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_finish(
    origin: *const u8,
    origin_length: i64,
    handled: *const u8,
    length: i64,
) {
    let Some(failure) = current::finish() else { return };
    let branch: &[u8] = match failure.status {
        Failure::END_OF_FILE => b"END",
        Failure::END_OF_RECORD => b"EOR",
        _ => b"ERR",
    };
    let (origin, handled) = unsafe { (bytes(origin, origin_length), bytes(handled, length)) };
    if !handled.split(|&byte| byte == b' ').any(|word| word == b"IOSTAT" || word == branch) {
        let origin = String::from_utf8_lossy(origin);
        let (file, line) = origin.rsplit_once(':').unwrap_or_default();
        // The words and the status are gfortran's. `exit` has the compiler's library close the units.
        writeln!(io::stderr(), "At line {line} of file {file}\nFortran runtime error: {}", failure.message)
            .ok();
        process::exit(2);
    }
}

#[unsafe(no_mangle)]
extern "C" fn fortival_io_status() -> i32 {
    current::with_outcome(|outcome| outcome.status)
}

#[unsafe(no_mangle)]
extern "C" fn fortival_io_size() -> i64 {
    current::with_outcome(|outcome| outcome.size as i64)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_message(variable: *mut u8, length: i64) {
    current::with_outcome(|outcome| {
        if outcome.status != 0 {
            assign(unsafe { bytes_mut(variable, length) }, &outcome.message);
        }
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_edits_intervals(text: *const u8, length: i64) -> bool {
    Format::has_interval_descriptor_in(unsafe { bytes(text, length) })
}
