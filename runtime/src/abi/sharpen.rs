//! `fv_sharpen`.

use super::recent::Recent;
use super::recorded;
use crate::Interval;
use crate::sharpen::{Evaluator, MAX_OPERANDS, Plan};

thread_local! {
    static RECENT: Recent<Evaluator> = const { Recent::new() };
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
        if recorded::has_symbol(operands)
            && let Some(plan) = Plan::parse(text)
        {
            let ((graph, last), input) =
                (plan.as_written(), |n: usize, _| operands.get(n).copied().unwrap_or(Interval::WHOLE));
            return result.write_unaligned(recorded::evaluate(graph, last, 1, input)[0]);
        }
        let read = |text: &[u8]| Plan::parse(text).map(Evaluator::new);
        let (value, signals) = Recent::with(&RECENT, text, read, |evaluator| evaluator.evaluate(operands));
        signals.raise();
        result.write_unaligned(value);
    }
}
