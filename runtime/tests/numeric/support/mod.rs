pub mod caller;
pub mod draw;
pub mod exact;
pub mod mpc;
pub mod mpfr;

use std::sync::{Mutex, PoisonError};

use fortival_runtime::table::{self, Value};
use fortival_runtime::{Interval, Kind, Signals, backend};

pub const INF: f64 = f64::INFINITY;
pub const QUIET: Signals = Signals { invalid: false, divide_by_zero: false };
pub const POLE: Signals = Signals { invalid: false, divide_by_zero: true };

pub fn point(x: f64) -> Interval {
    Interval::new(x, x)
}

pub fn holds(x: Interval, t: f64) -> bool {
    x.lo <= t && t <= x.hi
}

pub fn is_bounded(x: Interval) -> bool {
    x.lo.is_finite() && x.hi.is_finite()
}

pub fn hull(parts: impl IntoIterator<Item = Interval>) -> Interval {
    parts.into_iter().fold(Interval::EMPTY, |a, b| Interval::new(a.lo.min(b.lo), a.hi.max(b.hi)))
}

pub fn cut(x: Interval, lo: f64, hi: f64) -> Interval {
    let x = Interval::new(x.lo.max(lo), x.hi.min(hi));
    if x.lo <= x.hi { x } else { Interval::EMPTY }
}

/// Tells -0 from +0.
pub fn bits(x: Interval) -> [u64; 2] {
    [x.lo.to_bits(), x.hi.to_bits()]
}

pub fn evaluate(name: &str, arguments: &[Value], kind: Kind) -> (Value, Signals) {
    table::find(name).unwrap().evaluate(arguments, kind).unwrap()
}

/// The plain definition of an entry whose result is an interval, with an INTEGER after the operands.
pub fn plain_with(name: &str, operands: &[Interval], integer: Option<i64>) -> (Interval, Signals) {
    let arguments: Vec<_> =
        operands.iter().map(|&x| Value::Interval(x)).chain(integer.map(Value::Integer)).collect();
    let (Value::Interval(result), signals) = evaluate(name, &arguments, Kind::Double) else {
        panic!("{name}")
    };
    (result, signals)
}

pub fn plain(name: &str, operands: &[Interval]) -> (Interval, Signals) {
    plain_with(name, operands, None)
}

#[track_caller]
pub fn assert_plain(name: &str, operands: &[Interval], expected: Interval, signals: Signals) {
    let (result, raised) = plain(name, operands);
    assert!(
        bits(result) == bits(expected) && raised == signals,
        "{name}{operands:?}\n     gave {result:?} {raised:?}\n expected {expected:?} {signals:?}"
    );
}

#[track_caller]
pub fn assert_contains(result: Interval, part: Interval, what: impl std::fmt::Debug) {
    assert!(result.lo <= part.lo && part.hi <= result.hi, "{what:?}: {result:?} misses {part:?}");
}

/// Runs the test with each back end that the CPU has.
pub fn on_each_backend(mut test: impl FnMut()) {
    static CHOICE: Mutex<()> = Mutex::new(());
    let _choice = CHOICE.lock().unwrap_or_else(PoisonError::into_inner);
    for backend in backend::supported() {
        println!("back end {}", backend.name());
        backend.activate();
        test();
    }
}
