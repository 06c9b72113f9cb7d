//! The entry points that the module `fortival_io` calls.
//!
//! Every function is unsafe in the same way: a statement comes from `fortival_io_begin` and has not
//! been finished, and a pointer with a length denotes that many bytes of a Fortran variable.

use std::borrow::Cow;
use std::io::Write;
use std::{io, process, slice};

use super::failure::Failure;
use super::format::Format;
use super::host::{Direction, Host, Place};
use super::item::Type;
use super::statement::Statement;

/// Not a `bool`: gfortran leaves the upper bits of a one-byte argument undefined, and rustc relies on them.
type Flag = i32;

/// Laid out as the type `fv_io` of the Fortran module.
#[repr(C)]
struct Handle {
    statement: *mut Statement<'static>,
    size: i64,
    status: i32,
    /// The scratch unit of a NAMELIST transfer.
    unit: i32,
    message: [u8; 256],
}

impl Handle {
    unsafe fn statement(&self) -> &'static mut Statement<'static> {
        // SAFETY: see the module's comment. No entry point calls another, so the reference is unique.
        unsafe { &mut *self.statement }
    }

    /// Takes over what the compiler's NAMELIST statement has left in the handle.
    unsafe fn collect(&mut self) -> &'static mut Statement<'static> {
        // SAFETY: see the module's comment.
        let statement = unsafe { self.statement() };
        if self.status != 0 {
            let message = String::from_utf8_lossy(self.message.trim_ascii_end()).into_owned();
            statement.fail(Failure { status: self.status, message });
        }
        statement
    }

    fn show(&mut self, failure: &Failure) {
        self.status = failure.status;
        self.message.fill(b' ');
        self.message.iter_mut().zip(failure.message.bytes()).for_each(|(place, byte)| *place = byte);
    }
}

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
unsafe extern "C" fn fortival_io_begin(
    handle: *mut Handle,
    host: Host,
    reads: Flag,
    is_external: Flag,
    unit: i64,
) {
    let direction = if reads != 0 { Direction::Read } else { Direction::Write };
    let number = i32::try_from(unit).ok();
    let mut statement = Statement::new(host, direction, number.filter(|_| is_external != 0));
    if number.is_none() {
        statement.fail(Failure::bad_specifier("Unit number in I/O statement too large"));
    }
    let statement = Box::into_raw(Box::new(statement));
    // SAFETY: the handle is a Fortran variable, which may be undefined.
    unsafe { handle.write(Handle { statement, size: 0, status: 0, unit: 0, message: [b' '; 256] }) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_format(handle: &Handle, text: *const u8, length: i64) {
    unsafe { handle.statement().add_format(bytes(text, length)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_specify(
    handle: &Handle,
    name: *const u8,
    name_length: i64,
    value: *const u8,
    length: i64,
) {
    unsafe { handle.statement().specify(bytes(name, name_length), bytes(value, length)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_place(handle: &Handle, is_record: Flag, number: i64) {
    let place = if is_record != 0 { Place::Record(number) } else { Place::Position(number) };
    unsafe { handle.statement().set_place(place) }
}

/// A scalar is the user's own variable, which outlives the statement. An array may be a temporary copy.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_source(
    handle: &Handle,
    file: *const u8,
    length: i64,
    records: i64,
    is_scalar: Flag,
) {
    let text = unsafe { bytes(file, length * records) };
    let text = if is_scalar != 0 { Cow::Borrowed(text) } else { Cow::Owned(text.to_vec()) };
    unsafe { handle.statement().set_source(text, records as usize) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_put(handle: &Handle, code: i32, item: *const u8, size: i64) {
    unsafe { handle.statement().put(Type::from_code(code), bytes(item, size)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_get(handle: &Handle, code: i32, item: *mut u8, size: i64) {
    unsafe { handle.statement().get(Type::from_code(code), bytes_mut(item, size)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_check(handle: &mut Handle) {
    if let Some(failure) = unsafe { handle.statement() }.failure() {
        handle.show(failure);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_namelist(handle: &mut Handle, group: *const u8, length: i64) {
    unsafe {
        handle.unit = handle.statement().namelist(bytes(group, length)).unwrap_or_default();
        fortival_io_check(handle);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_target(handle: &mut Handle, file: *mut u8, length: i64, records: i64) {
    unsafe { handle.collect().end((bytes_mut(file, length * records), records as usize)) }
}

/// `handled` lists which of IOSTAT, ERR, END and EOR the statement has. `origin` is its file and line.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_finish(
    handle: &mut Handle,
    origin: *const u8,
    origin_length: i64,
    handled: *const u8,
    length: i64,
) {
    let mut statement = unsafe { Box::from_raw(handle.collect()) };
    statement.end((&mut [], 0));
    handle.size = statement.size() as i64;
    let Some(failure) = statement.failure() else { return };
    handle.show(failure);
    let branch: &[u8] = match failure.status {
        Failure::END_OF_FILE => b"END",
        Failure::END_OF_RECORD => b"EOR",
        _ => b"ERR",
    };
    if !unsafe { bytes(handled, length) }
        .split(|&byte| byte == b' ')
        .any(|word| word == b"IOSTAT" || word == branch)
    {
        let origin = String::from_utf8_lossy(unsafe { bytes(origin, origin_length) });
        let (file, line) = origin.rsplit_once(':').unwrap_or_default();
        // The words and the status are gfortran's. `exit` has the compiler's library close the units.
        writeln!(io::stderr(), "At line {line} of file {file}\nFortran runtime error: {}", failure.message)
            .ok();
        process::exit(2);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_io_edits_intervals(text: *const u8, length: i64) -> bool {
    Format::has_interval_descriptor_in(unsafe { bytes(text, length) })
}
