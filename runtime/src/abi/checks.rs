//! The calls of the module `fortival_checks`.

use std::slice;

use crate::branches::Question;
use crate::stop::stop;
use crate::{Interval, Kind, Rectangle};

macro_rules! export {
    ($name:ident, $type:ty, $answer:ident, $complaint:ident) => {
        /// The operands are widened from `kind`. Returns only with an answer.
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(
            question: i32,
            kind: i32,
            x: *const $type,
            y: *const $type,
            place: *const u8,
            length: i64,
            answer: *mut i32,
        ) {
            let question = Question::ALL[question as usize];
            // SAFETY: the generated interface passes variables of these types, and a string of that length.
            unsafe {
                let (x, y) = (x.read_unaligned(), y.read_unaligned());
                answer.write(question.$answer(x, y).map(i32::from).unwrap_or_else(|| {
                    let place = String::from_utf8_lossy(slice::from_raw_parts(place, length as usize));
                    let kind = if kind == 4 { Kind::Single } else { Kind::Double };
                    stop(&format!("{place}: {}", question.$complaint(x, y, kind)))
                }));
            }
        }
    };
}

export!(fortival_check, Interval, answer, complaint);
export!(fortival_zcheck, Rectangle, complex_answer, complex_complaint);
