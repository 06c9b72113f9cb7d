//! What a region's code leaves to the plain definitions. Values go both ways through a buffer in its frame.

use std::borrow::Cow;
use std::cell::Cell as Shared;

use super::frame::{ENV, Emitter};
use super::machine::*;
use crate::arrays::{self, Reduction};
use crate::convert::Single;
use crate::env::Env;
use crate::plan::Apply;
use crate::plan::region::{Cell, Complex, Formula, Input};
use crate::table::{Entry, Type, Value};
use crate::{Interval, Rectangle};

/// (-lower, upper), or an INTEGER in the first half.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Packed([f64; 2]);

/// Takes its arguments from the buffer, and leaves its result at the start. Returns 0 if that is an
/// interval that is not empty.
pub type Helper<T> = unsafe extern "C" fn(&Env, &T, *mut Packed) -> u64;

impl Packed {
    fn interval(self) -> Interval {
        Interval { lo: -self.0[0], hi: self.0[1] }
    }

    fn integer(self) -> i64 {
        self.0[0].to_bits() as i64
    }

    fn take(&mut self, x: Interval) -> u64 {
        self.0 = [-x.lo, x.hi];
        (x.is_empty() || x != x.canonical()).into()
    }
}

pub unsafe extern "C" fn operation(env: &Env, apply: &Apply, buffer: *mut Packed) -> u64 {
    // SAFETY: the buffer holds the arguments.
    let buffer = unsafe { std::slice::from_raw_parts_mut(buffer, apply.arguments().len()) };
    let whole = |y: Interval| Some(y.lo as i64).filter(|&n| y.lo == y.hi && n as f64 == y.lo);
    let exponent = match apply.entry.name {
        "pown" => apply.integer,
        "powr" => whole(buffer[1].interval()),
        _ => None,
    };
    let value = match exponent {
        // Such a power signals nothing, so its fast path loses no flag.
        Some(n @ 0..=1024) => buffer[0].interval().pown(n),
        _ => apply.evaluate(env, |id| {
            buffer[apply.arguments().iter().position(|&own| own == id).unwrap_or(0)].interval()
        }),
    };
    buffer[0].take(value)
}

pub unsafe extern "C" fn formula(env: &Env, formula: &Formula, buffer: *mut Packed) -> u64 {
    // SAFETY: the buffer holds the inputs, and has room for the value.
    unsafe {
        let value = evaluated(env, formula, buffer, |values| values[values.len() - 1]);
        (*buffer).take(value)
    }
}

/// Leaves both parts, and returns 0 only if that holds of both.
pub unsafe extern "C" fn complex(env: &Env, operation: &Complex, buffer: *mut Packed) -> u64 {
    let Complex { entry, arguments, roots, .. } = operation;
    let apply = |values: &[Interval]| {
        let (mut parts, mut taken) = (roots.iter().map(|&root| values[root]), [Value::Integer(0); 3]);
        let mut part = || parts.next().unwrap_or(Interval::WHOLE);
        for (argument, param) in taken.iter_mut().zip(entry.params) {
            *argument = match param.ty {
                Type::Rectangle => Value::Rectangle(Rectangle { re: part(), im: part() }),
                Type::Integer => Value::Integer(part().lo as i64),
                _ => Value::Interval(part()),
            };
        }
        match (entry.plain)(env, &taken[..entry.params.len()], crate::Kind::Double) {
            Some(Value::Rectangle(z)) => [z.re, z.im],
            Some(Value::Interval(x)) => [x; 2],
            Some(Value::Logical(holds)) => [Interval::from_i64(holds.into()); 2],
            _ => [Interval::WHOLE; 2],
        }
    };
    // SAFETY: the buffer holds the inputs, and has room for two values.
    unsafe {
        let [re, im] = evaluated(env, arguments, buffer, apply);
        (*buffer).take(re) | (*buffer.add(1)).take(im)
    }
}

/// What `read` makes of the values of all nodes.
///
/// # Safety
///
/// The buffer holds the inputs.
unsafe fn evaluated<T>(
    env: &Env,
    formula: &Formula,
    buffer: *const Packed,
    read: impl FnOnce(&[Interval]) -> T,
) -> T {
    thread_local! {
        static VALUES: Shared<Vec<Interval>> = const { Shared::new(Vec::new()) };
    }
    // SAFETY: as the caller promises.
    let buffer = unsafe { std::slice::from_raw_parts(buffer, formula.inputs.len()) };
    let input = |number: usize| match (&formula.inputs[number], buffer[number]) {
        (Input::Integer(_), n) => Interval::from_i64(n.integer()),
        (Input::Load(cell @ (Cell::Real8 | Cell::Real4), _), Packed([_, r])) => {
            if r.is_nan() {
                env.signal_invalid();
            }
            if *cell == Cell::Real4 { Interval::from_f32(r as f32) } else { Interval::from_f64(r) }
        }
        (Input::Load(Cell::Interval4, _), Packed([minus_lo, hi])) => {
            Single { lo: -minus_lo as f32, hi: hi as f32 }.into()
        }
        (_, x) => x.interval(),
    };
    let mut values = VALUES.try_with(Shared::take).unwrap_or_default();
    formula.graph.evaluate(env, input, &mut values);
    let result = read(&values);
    VALUES.try_with(|kept| kept.set(values)).ok();
    result
}

/// Leaves a REAL.
pub unsafe extern "C" fn measure(env: &Env, entry: &Entry, buffer: *mut Packed) -> u64 {
    // SAFETY: the buffer holds the argument.
    let buffer = unsafe { &mut *buffer };
    let value = (entry.plain)(env, &[Value::Interval(buffer.interval())], crate::Kind::Double);
    buffer.0[0] = if let Some(Value::Real(x)) = value { x } else { f64::NAN };
    0
}

pub extern "C" fn invalid(env: &Env, _: &(), _: *mut Packed) -> u64 {
    env.signal_invalid();
    0
}

/// The buffer holds `count` INTEGERs, as `Statement::Reduce` has them. Neither reduction signals.
pub unsafe extern "C" fn reduction(_: &Env, count: &usize, buffer: *mut Packed) -> u64 {
    // SAFETY: as above.
    let buffer = unsafe { std::slice::from_raw_parts_mut(buffer, *count) };
    let length = buffer[count - 1].integer().max(0) as usize;
    let array = |at: usize| {
        let first = std::ptr::with_exposed_provenance::<Interval>(buffer[at].integer() as usize);
        let stride = buffer[at + 1].integer() as isize;
        // SAFETY: the program has those elements.
        unsafe {
            match length {
                1.. if stride == size_of::<Interval>() as isize && first.is_aligned() => {
                    Cow::Borrowed(std::slice::from_raw_parts(first, length))
                }
                _ => (0..length as isize).map(|i| first.byte_offset(i * stride).read_unaligned()).collect(),
            }
        }
    };
    let value = if *count == 3 {
        Reduction::Sum.of(&array(0), crate::Kind::Double)
    } else {
        arrays::dot_product(&array(0), &array(2))
    };
    buffer[0].take(value)
}

impl Emitter {
    /// Keeps every register that holds a variable, a value or an address. The answer is in RESULT.
    pub fn call<T>(&mut self, helper: Helper<T>, about: &'static T, buffer: Rm) {
        let pointers = self
            .frame
            .pointers
            .iter()
            .map(|pointer| pointer.register)
            .filter(|register| !KEPT_BY_CALLS.contains(register));
        let registers: Vec<Rm> =
            pointers.map(Rm::from).chain(self.frame.busy.iter().map(|&value| value.into())).collect();
        let kept: Vec<_> = registers.into_iter().map(|register| (register, self.frame.slot(16))).collect();
        for &(register, slot) in &kept {
            if let Rm::Gpr(general) = register {
                self.code.store(slot, general)
            } else {
                self.copy(slot, register)
            }
        }
        self.code.load(ARGUMENTS[0], ENV);
        self.code.set(ARGUMENTS[1], std::ptr::from_ref(about).expose_provenance() as i64);
        self.code.address(ARGUMENTS[2], buffer);
        self.code.call(helper as usize);
        for (register, slot) in kept {
            if let Rm::Gpr(general) = register {
                self.code.load(general, slot)
            } else {
                self.copy(register, slot)
            }
            self.frame.release(16, slot);
        }
    }
}
