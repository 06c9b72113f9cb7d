//! The calls of the module `fortival_checks`.

use std::slice;

use super::recorded::{self, Carried, Term};
use crate::branches::Question;
use crate::stop::stop;
use crate::table::Type;
use crate::{Interval, Kind, Rectangle, intercept, symbol};

/// A recording follows both ways of a branch itself, and refuses INT and the like where they are computed.
#[cold]
fn recorded_answer<T: Term + Carried>(question: Question, ty: Type, x: T, y: T) -> Option<bool> {
    if question.operator().is_none() {
        return intercept::has_symbol(x.parts()).then_some(true);
    }
    let certainty = if question == Question::Ne { "p" } else { "c" };
    let name = [if ty == Type::Rectangle { "z" } else { "" }, certainty, question.name()].concat();
    recorded::row(&name, &[x.value(), y.value()])
}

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
                let ty = <$type as crate::table::Operand>::TYPE;
                let recorded = symbol::is_recording().then(|| recorded_answer(question, ty, x, y)).flatten();
                answer.write(recorded.or_else(|| question.$answer(x, y)).map(i32::from).unwrap_or_else(
                    || {
                        let place = String::from_utf8_lossy(slice::from_raw_parts(place, length as usize));
                        let kind = if kind == 4 { Kind::Single } else { Kind::Double };
                        stop(&format!("{place}: {}", question.$complaint(x, y, kind)))
                    },
                ));
            }
        }
    };
}

export!(fortival_check, Interval, answer, complaint);
export!(fortival_zcheck, Rectangle, complex_answer, complex_complaint);
