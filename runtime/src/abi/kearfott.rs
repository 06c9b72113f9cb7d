//! The calls of the module `fortival_kearfott`.

use std::collections::BTreeSet;
use std::io::Write;
use std::slice;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI32, AtomicI64};
use std::sync::{Mutex, PoisonError};

use super::recorded;
use crate::branches::shown;
use crate::env::Env;
use crate::intlib::{Error, LONG_INTEGERS, ROUTINES};
use crate::stop::stop;
use crate::table::{self, Value};
use crate::{Interval, Kind, Signals};

/// The members of COMMON /ERFLGS/ that matter here.
#[derive(Clone, Copy)]
enum Member {
    Isig,
    Ierr,
    Irout,
    Iprtcl,
    Isever,
}

/// COMMON /ERFLGS/, which threads share.
struct Flags {
    start: *mut u8,
    has_long_integers: bool,
}

impl Flags {
    fn get(&self, member: Member) -> i64 {
        // SAFETY: the generated module passes a block with room for six INTEGERs of either kind.
        unsafe {
            match self.has_long_integers {
                true => AtomicI64::from_ptr(self.start.cast::<i64>().add(member as usize)).load(Relaxed),
                false => {
                    AtomicI32::from_ptr(self.start.cast::<i32>().add(member as usize)).load(Relaxed).into()
                }
            }
        }
    }

    /// Writes only a change, so that threads do not fight over the block.
    fn set(&self, member: Member, value: i64) {
        // SAFETY: as in `get`.
        unsafe {
            match self.has_long_integers {
                _ if self.get(member) == value => {}
                true => {
                    AtomicI64::from_ptr(self.start.cast::<i64>().add(member as usize)).store(value, Relaxed)
                }
                false => AtomicI32::from_ptr(self.start.cast::<i32>().add(member as usize))
                    .store(value as i32, Relaxed),
            }
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_widened(kind: i32, x: *mut Interval) {
    let kind = if kind == 4 { Kind::Single } else { Kind::Double };
    // SAFETY: the generated interface passes an INTERVAL(8).
    unsafe { x.write_unaligned(x.read_unaligned().widened(kind)) }
}

/// `operands` are X, Y and then the result, which the caller computes itself for `pown`.
/// `block` and `bare_block` are COMMON /ERFLGS/ with and without an underscore after its symbol.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_intlib(
    operation: *const u8,
    operation_length: i64,
    operands: *mut [Interval; 3],
    place: *const u8,
    place_length: i64,
    block: *mut u8,
    bare_block: *mut u8,
) {
    // SAFETY: the generated interface passes strings of these lengths, and an array of three INTERVAL(8).
    let (operation, place, [x, y, result]) = unsafe {
        let text = |start, length: i64| slice::from_raw_parts(start, length as usize);
        (text(operation, operation_length), text(place, place_length), &mut *operands)
    };
    let (x, y) = (*x, *y);
    let name = operation.strip_suffix(LONG_INTEGERS.as_bytes()).unwrap_or(operation);
    let blocks = [block, bare_block].map(|start| Flags { start, has_long_integers: name != operation });
    let Some(&(name, routine)) = ROUTINES.iter().find(|(known, _)| known.as_bytes() == name) else {
        stop("this program was translated by another version of fortival; translate it again")
    };
    let entry = table::find(name).expect("each routine is a row of the table");
    let arguments = &[x, y].map(Value::Interval)[..entry.params.len()];
    if crate::intercept::has_symbol([x, y]) {
        if name != "pown" {
            *result = recorded::row(name, arguments).unwrap_or(Interval::WHOLE);
        }
        return;
    }
    let ((value, error), signals) =
        Env::capture(|env| ((entry.plain)(env, arguments, Kind::Double), Error::of(name, x, y)));

    for flags in &blocks {
        flags.set(Member::Irout, routine);
        flags.set(Member::Ierr, error.map_or(0, |error| error as i64));
        error.and_then(Error::severity).into_iter().for_each(|severity| flags.set(Member::Isig, severity));
    }
    let setting = |member| blocks[0].get(member).max(blocks[1].get(member));
    // INTLIB also objects to some arguments inside the domain, such as that of ASIN(1).
    let leaves_domain = signals != Signals::default() || x.is_empty() || error == Some(Error::NegativePower);
    if let Some(error) = error
        && leaves_domain
        && error.is_reported(setting(Member::Isever), setting(Member::Iprtcl))
    {
        report(place, name, error, x, y);
    }
    if let Some(Value::Interval(value)) = value {
        *result = value;
    }
    signals.raise();
}

/// Once for each place.
fn report(place: &[u8], name: &str, error: Error, x: Interval, y: Interval) {
    static REPORTED: Mutex<BTreeSet<Vec<u8>>> = Mutex::new(BTreeSet::new());
    if !REPORTED.lock().unwrap_or_else(PoisonError::into_inner).insert(place.to_vec()) {
        return;
    }
    let [x, y] = [x, y].map(|operand| shown(operand, Kind::Double));
    let operation = match name {
        "div" => format!("{x} / {y}"),
        "pown" | "pow" | "powr" => format!("{x} ** {y}"),
        _ => format!("{}({x})", name.to_ascii_uppercase()),
    };
    let message = format!(
        "fortival: {}: warning: {operation} leaves the domain (IERR = {}), where Kearfott's module would \
         stop; the program goes on\n",
        String::from_utf8_lossy(place),
        error as i64
    );
    // IERR tells enough if standard error is closed.
    std::io::stderr().write_all(message.as_bytes()).ok();
}
