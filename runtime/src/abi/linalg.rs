//! The calls of the module `interval_linalg`. All arguments come by reference, and arrays are contiguous.

use std::borrow::Cow;
use std::slice;

use super::report::Report;
use crate::linalg::{self, Answer, Fault, Field, Operand};
use crate::{Interval, intercept};

type Result<T> = std::result::Result<T, Fault>;

const FALLS_SHORT: i32 = -1;
const WRONG_SHAPE: i32 = 1;
const NO_MEMORY: i32 = 2;

/// The numbers in an element, the rows and the columns.
type Shape = [i64; 3];

/// # Safety
/// There are that many.
unsafe fn elements<'a, T: Copy>(first: *const T, count: usize) -> Result<Cow<'a, [T]>> {
    // SAFETY: as promised. COMMON and EQUIVALENCE can misalign an array.
    unsafe {
        if count > 0 && first.is_aligned() {
            return Ok(slice::from_raw_parts(first, count).into());
        }
        Ok(linalg::collected((0..count).map(|at| first.add(at).read_unaligned()))?.into())
    }
}

/// Every interval that a routine is given passes through here.
///
/// # Safety
/// There are that many.
unsafe fn intervals<'a>(
    routine: &'static str,
    first: *const Interval,
    count: usize,
) -> Result<Cow<'a, [Interval]>> {
    // SAFETY: as promised.
    let intervals = unsafe { elements(first, count) }?;
    // `interval_calculus` cannot follow a function through these routines.
    intercept::refuse(intervals.iter().copied(), routine);
    Ok(intervals)
}

/// # Safety
/// The array has that shape.
unsafe fn operand<'a>(routine: &'static str, first: *const Interval, shape: &Shape) -> Result<Operand<'a>> {
    let [parts, rows, columns] = shape.map(|extent| extent as usize);
    let field = if parts == 2 { Field::Complex } else { Field::Real };
    // SAFETY: as promised.
    Operand::new(field, rows, columns, unsafe { intervals(routine, first, parts * rows * columns) }?)
}

impl Report {
    /// Gives the value, unless there is a fault. That stops a program which does not ask for STAT.
    fn of<T>(&mut self, routine: &str, outcome: Result<Answer<T>>) -> Option<T> {
        let (status, message) = match &outcome {
            Ok(Answer { shortfall: None, .. }) => (0, ""),
            Ok(Answer { shortfall: Some(why), .. }) => (FALLS_SHORT, *why),
            Err(Fault::Shape(why)) => (WRONG_SHAPE, why.as_str()),
            Err(Fault::Memory) => (NO_MEMORY, "there is not enough memory"),
        };
        self.tell(routine, status, message);
        outcome.ok().map(|answer| answer.value)
    }

    /// After a fault the result is the whole line.
    ///
    /// # Safety
    /// `result` has room for that many.
    unsafe fn deliver(&mut self, routine: &str, outcome: Result<Answer>, result: *mut Interval, count: i64) {
        let values = self.of(routine, outcome).unwrap_or_default();
        for at in 0..count as usize {
            let x = values.get(at).map_or(Interval::WHOLE, |x| Interval::new(x.lo, x.hi));
            // SAFETY: as promised.
            unsafe { result.add(at).write_unaligned(x) };
        }
    }
}

macro_rules! export {
    ($($name:ident $routine:literal($($x:ident $shape:ident),*) has $count:expr;)*) => {$(
        #[unsafe(export_name = concat!("fortival_linalg_", stringify!($name)))]
        unsafe extern "C" fn $name($($x: *const Interval, $shape: &Shape,)* result: *mut Interval, report: &mut Report) {
            // SAFETY: the module passes arrays of these shapes.
            unsafe {
                let outcome = (|| linalg::$name($(&operand($routine, $x, $shape)?),*))();
                report.deliver($routine, outcome, result, $count);
            }
        }
    )*};
}

export! {
    solve "SOLVE"(a shape, b side) has shape[0] * shape[2] * side[2];
    lstsq "LSTSQ"(a shape, b side) has shape[2] * side[2];
    inv "INV"(a shape) has shape[0] * shape[1] * shape[2];
    det "DET"(a shape) has shape[0];
    eigvalsh "EIGVALSH"(a shape) has shape[1];
    eigvals "EIGVALS"(a shape) has 2 * shape[1];
}

/// For a result that the module cannot allocate.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_linalg_no_room(routine: *const u8, length: &i64, report: &mut Report) {
    // SAFETY: the module passes a name of that length.
    let routine = unsafe { slice::from_raw_parts(routine, *length as usize) };
    report.of::<()>(&String::from_utf8_lossy(routine), Err(Fault::Memory));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_linalg_is_positive_definite(
    a: *const Interval,
    shape: &Shape,
    result: &mut i32,
    report: &mut Report,
) {
    const NAME: &str = "IS_POSITIVE_DEFINITE";
    // SAFETY: the module passes an array of that shape.
    let outcome = unsafe { operand(NAME, a, shape) }.and_then(|a| linalg::is_positive_definite(&a));
    *result = report.of(NAME, outcome).unwrap_or(false).into();
}

/// # Safety
/// `result` is an interval.
unsafe fn deliver_exact(
    routine: &str,
    outcome: Result<Interval>,
    result: *mut Interval,
    report: &mut Report,
) {
    let value = report.of(routine, outcome.map(|value| Answer { value, shortfall: None }));
    // SAFETY: as promised.
    unsafe { result.write_unaligned(value.unwrap_or(Interval::WHOLE)) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_linalg_exact_sum(
    x: *const Interval,
    size: &i64,
    result: *mut Interval,
    report: &mut Report,
) {
    const NAME: &str = "EXACT_SUM";
    // SAFETY: the module passes an array of that size.
    unsafe {
        deliver_exact(NAME, intervals(NAME, x, *size as usize).map(|x| linalg::exact_sum(&x)), result, report)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_linalg_exact_dot(
    x: *const Interval,
    y: *const Interval,
    sizes: &[i64; 2],
    result: *mut Interval,
    report: &mut Report,
) {
    const NAME: &str = "EXACT_DOT";
    // SAFETY: the module passes arrays of those sizes.
    unsafe {
        let work = || {
            linalg::exact_dot(
                &intervals(NAME, x, sizes[0] as usize)?,
                &intervals(NAME, y, sizes[1] as usize)?,
            )
        };
        deliver_exact(NAME, work(), result, report);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_linalg_exact_dot_of_points(
    x: *const f64,
    y: *const f64,
    sizes: &[i64; 2],
    result: *mut Interval,
    report: &mut Report,
) {
    // SAFETY: the module passes arrays of those sizes.
    unsafe {
        let work = || {
            linalg::exact_dot_of_points(&elements(x, sizes[0] as usize)?, &elements(y, sizes[1] as usize)?)
        };
        deliver_exact("EXACT_DOT", work(), result, report);
    }
}
