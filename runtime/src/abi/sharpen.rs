//! `fv_sharpen`.

use std::cell::RefCell;

use crate::Interval;
use crate::sharpen::{MAX_OPERANDS, Plan};
use crate::stop::stop;

/// Reading a plan takes longer than running it, so each thread keeps those it has read lately.
#[derive(Default)]
struct Recent {
    plans: Vec<Option<(Box<[u8]>, Plan)>>,
    values: Vec<Interval>,
}

const SLOTS: usize = 251;

thread_local! {
    static RECENT: RefCell<Recent> = RefCell::default();
}

impl Recent {
    fn evaluate(&mut self, text: &[u8], operands: &[Interval]) -> Interval {
        self.plans.resize_with(SLOTS, || None);
        let slot = &mut self.plans[text.as_ptr().addr() % SLOTS];
        slot.take_if(|(known, _)| **known != *text);
        let read = || match Plan::parse(text) {
            Some(plan) => (text.into(), plan),
            None => stop("this program was translated by another version of fortival; translate it again"),
        };
        let (_, plan) = slot.get_or_insert_with(read);
        self.values.clear();
        self.values.extend(operands.iter().take(plan.operands));
        let (result, signals) = plan.evaluate(&mut self.values);
        signals.raise();
        result
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_sharpen(
    text: *const u8,
    length: i64,
    operands: *const Interval,
    count: i64,
    result: *mut Interval,
) {
    // SAFETY: the generated interface passes a string and an array of these lengths, and an INTERVAL(8).
    unsafe {
        let text = std::slice::from_raw_parts(text, length as usize);
        let operands = std::slice::from_raw_parts(operands, (count as usize).min(MAX_OPERANDS));
        // While a thread ends, its cache may be gone already.
        let cached = RECENT.try_with(|recent| recent.borrow_mut().evaluate(text, operands));
        result.write_unaligned(cached.unwrap_or_else(|_| Recent::default().evaluate(text, operands)));
    }
}
