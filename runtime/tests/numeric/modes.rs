//! Every exported operation, on every back end and in every mode, against its plain definition.

use std::ffi::c_void;

use fortival_runtime::table::{ENTRIES, Entry, Type, Value};
use fortival_runtime::{Interval, Kind};

use crate::support::caller::in_mode;
use crate::support::draw::{Draw, cases};
use crate::support::*;

/// Takes the addresses of the operands and then of the result, and ignores the rest.
type Symbol = unsafe extern "C" fn(*mut c_void, *mut c_void, *mut c_void, *mut c_void, *mut c_void);

macro_rules! symbols {
    ($($name:literal)*) => {
        &[$(($name, {
            unsafe extern "C" {
                #[link_name = concat!("fortival_", $name, "_4")]
                fn single(a: *mut c_void, b: *mut c_void, c: *mut c_void, d: *mut c_void, e: *mut c_void);
                #[link_name = concat!("fortival_", $name, "_8")]
                fn double(a: *mut c_void, b: *mut c_void, c: *mut c_void, d: *mut c_void, e: *mut c_void);
            }
            [single, double]
        })),*]
    };
}

const SYMBOLS: &[(&str, [Symbol; 2])] = symbols! {
    "add" "sub" "mul" "div" "neg" "pown" "sqrt" "mul_add" "pow" "powr" "is" "ch" "span" "pair" "abs" "max"
    "min" "sign" "dim" "mod" "modulo" "aint" "anint" "scale" "divix" "exp" "log" "log10" "sin" "cos" "tan"
    "cot" "asin" "acos" "atan" "acot" "atan2" "sinh" "cosh" "tanh" "asinh" "acosh" "atanh" "hypot" "erf"
    "erfc" "gamma" "log_gamma" "inf" "sup" "mid" "wid" "mag" "mig" "floor" "ceiling" "ndigits" "isempty" "sb"
    "sp" "psb" "psp" "interior" "dj" "seq" "sne" "in" "encloses" "clt" "cle" "cgt" "cge" "ceq" "plt" "ple"
    "pgt" "pge" "peq" "pne" "two_products"
};

/// The bytes of a value as Fortran stores it. All NaNs that are results count as one.
fn stored(value: Value, kind: Kind, is_result: bool) -> u128 {
    let real = |r: f64| -> u128 {
        let r = if is_result && r.is_nan() { f64::NAN } else { r };
        if kind == Kind::Single { (r as f32).to_bits().into() } else { r.to_bits().into() }
    };
    match value {
        Value::Interval(x) => real(x.lo) | real(x.hi) << (8 * kind as u32),
        Value::Real(r) if is_result => real(r),
        Value::Real(r) => r.to_bits().into(),
        Value::Integer(n) => (n as u64).into(),
        Value::Logical(truth) => truth.into(),
        Value::Rectangle(_) | Value::Complex(_) => panic!("{value:?} is complex"),
    }
}

fn argument(draw: &mut Draw, ty: Type, kind: Kind) -> Value {
    match ty {
        Type::Interval if kind == Kind::Single => Value::Interval(exact::in_kind_4(draw.interval())),
        Type::Interval => Value::Interval(if draw.0.u8(..4) == 0 { draw.tame() } else { draw.stored() }),
        Type::Real => Value::Real(draw.stored().lo),
        _ => Value::Integer(draw.0.i64(-3..20)),
    }
}

fn check(entry: &Entry, kind: Kind, count: usize) {
    let symbols = SYMBOLS.iter().find(|(name, _)| *name == entry.name).expect("every entry is listed").1;
    let symbol = symbols[usize::from(kind == Kind::Double)];
    let mut draw = Draw::new(60);
    for mode in cases(count) {
        let arguments: Vec<_> =
            entry.params.iter().map(|param| argument(&mut draw, param.ty, kind)).collect();
        let (mut expected, signals) = entry.evaluate(&arguments, kind).unwrap();
        let product = |x, y| evaluate("mul", &[x, y], kind).0;
        match (entry.name, &arguments[..]) {
            ("mul_add", &[x, y, z]) => expected = evaluate("add", &[product(x, y), z], kind).0,
            ("two_products", &[x, y, u, v]) => {
                expected = evaluate("add", &[product(x, y), product(u, v)], kind).0
            }
            _ => {}
        }
        let mut places = [0; 5];
        places.iter_mut().zip(&arguments).for_each(|(place, &value)| *place = stored(value, kind, false));
        let [a, b, c, d, e] = places.each_mut().map(|place| std::ptr::from_mut(place).cast());
        let ((), raised) = in_mode(mode, || unsafe { symbol(a, b, c, d, e) });
        assert!(
            (places[arguments.len()], raised) == (stored(expected, kind, true), Some(signals)),
            "{} in {kind:?} and mode {} of {arguments:?} gave {:x} {raised:?}, not {expected:?} {signals:?}",
            entry.name,
            mode % 8,
            places[arguments.len()],
        );
    }
}

#[test]
fn every_operation_agrees_with_its_definition() {
    on_each_backend(|| {
        for entry in ENTRIES {
            let has_fast_path =
                ["add", "sub", "mul", "div", "mul_add", "two_products", "sqrt", "pown", "mid", "wid"]
                    .contains(&entry.name);
            check(entry, Kind::Double, if has_fast_path { 30_000 } else { 2000 });
            check(entry, Kind::Single, 1000);
        }
    });
}

#[test]
fn threads_keep_their_own_modes_and_flags() {
    let third = plain("div", &[Interval::ONE, point(3.0)]).0;
    let work = |mode: usize| {
        for _ in 0..2000 {
            let divisor = point(if mode.is_multiple_of(2) { 3.0 } else { 0.0 });
            let (result, signals) = in_mode(mode, || Interval::ONE.div(divisor).exp());
            let (quotient, raised) =
                if mode.is_multiple_of(2) { (third, QUIET) } else { (Interval::WHOLE, POLE) };
            assert_eq!((result, signals), (plain("exp", &[quotient]).0, Some(raised)));
        }
    };
    std::thread::scope(|scope| {
        for mode in 0..caller::MODES {
            scope.spawn(move || work(mode));
        }
    });
}
