//! The operations that a region's code does itself, without a branch. A register holds (-lower, upper),
//! so that both halves round upward. All are in-lane, so the same code takes two intervals in 256 bits.
//!
//! Each is right for any operands that are not empty, unbounded ones too, or else adds a doubt.

use super::frame::{DOUBTS, Emitter};
use super::machine::*;
use crate::plan::Apply;

const SIGN: u64 = 1 << 63;
const T: [Vector; 3] = [Vector(0), Vector(1), Vector(2)];

#[derive(Clone, Copy)]
pub struct Value {
    pub place: Rm,
    /// Unless the statement has a doubt.
    pub is_bounded: bool,
    pub point: Point,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Point {
    /// It may be wide.
    No,
    Some,
    /// It is this number, which is not zero.
    Is(f64),
}

/// A statement's doubts are the unsigned maximum of numbers that should lie from +0 to HUGE.
#[derive(Default)]
pub struct Doubts {
    pub any: bool,
    /// Some may be of two intervals. Code for one clears the upper half, which is no doubt.
    pub is_wide: bool,
}

impl Emitter {
    pub fn at_width<R>(&mut self, is_wide: bool, emit: impl FnOnce(&mut Self) -> R) -> R {
        let was_wide = std::mem::replace(&mut self.code.is_wide, is_wide);
        let result = emit(self);
        self.code.is_wide = was_wide;
        result
    }

    /// `scratch` is used if the value is in memory.
    pub fn in_register(&mut self, place: Rm, scratch: Vector) -> Vector {
        let Rm::Vector(register) = place else {
            self.code.op2(Op2::Load, scratch, place);
            return scratch;
        };
        register
    }

    pub fn copy(&mut self, to: Rm, from: Rm) {
        match to {
            _ if to == from => {}
            Rm::Vector(register) => self.code.op2(Op2::Load, register, from),
            _ => {
                let register = self.in_register(from, T[0]);
                self.code.op2(Op2::Store, register, to);
            }
        }
    }

    fn with_constant(&mut self, operation: Op3, to: Vector, a: Vector, bits: [u64; 2]) {
        let constant = self.code.constant(bits);
        self.code.op3(operation, to, a, constant);
    }

    /// Between (lower, upper) and (-lower, upper).
    pub fn flip(&mut self, to: Vector, from: Vector) {
        self.with_constant(Op3::Xor, to, from, [SIGN, 0]);
    }

    /// The bounds as memory has them. When rounding upward, -0 + 0 is +0.
    pub fn unpack(&mut self, to: Vector, from: Vector) {
        self.flip(to, from);
        self.with_constant(Op3::Add, to, to, [0, 0]);
    }

    pub fn negate_halves(&mut self, to: Vector, from: Vector) {
        self.with_constant(Op3::Xor, to, from, [SIGN, SIGN]);
    }

    pub fn drop_signs(&mut self, x: Vector) {
        self.with_constant(Op3::And, x, x, [!SIGN; 2]);
    }

    /// `make` puts a doubt in the register that it is given, which is `scratch` or DOUBTS.
    fn doubt(&mut self, doubts: &mut Doubts, scratch: Vector, make: impl FnOnce(&mut Self, Vector)) {
        make(self, if doubts.any { scratch } else { DOUBTS });
        if std::mem::replace(&mut doubts.any, true) {
            self.at_width(doubts.is_wide, |this| this.code.op3(Op3::MaxUnsigned, DOUBTS, DOUBTS, scratch));
        }
    }

    /// The width is in range just if the two numbers are the bounds of a bounded interval.
    pub fn doubt_width(&mut self, doubts: &mut Doubts, x: Vector) {
        self.code.swap(T[1], x);
        self.doubt(doubts, T[1], |this, to| this.code.op3(Op3::Add, to, x, T[1]));
    }

    /// The size is in range just if the number is finite.
    pub fn doubt_size(&mut self, doubts: &mut Doubts, x: Vector) {
        self.doubt(doubts, T[1], |this, to| this.with_constant(Op3::And, to, x, [!SIGN; 2]));
    }

    /// `Equal` unless there is a doubt.
    pub fn test_doubts(&mut self) {
        self.code.test_range(DOUBTS);
    }

    /// `to` may be vector 3 or 4, and is written only when the operands have been read.
    pub fn operation(&mut self, doubts: &mut Doubts, apply: &Apply, to: Vector, x: Value, y: Value) {
        let name = apply.entry.name;
        // The second factor is the one that is taken apart.
        let is_reversed = name == "mul" && x.point != Point::No && !matches!(y.point, Point::Is(_));
        let (x, y) = if is_reversed { (y, x) } else { (x, y) };
        let a = self.in_register(x.place, Vector(3));
        match (name, y.point) {
            ("add", _) => self.code.op3(Op3::Add, to, a, y.place),
            ("sub", _) => {
                self.code.swap(T[0], y.place);
                self.code.op3(Op3::Add, to, a, T[0]);
            }
            ("neg", _) => self.code.swap(to, a),
            ("mul" | "div", Point::Is(factor)) => {
                let a = if factor < 0.0 { (self.code.swap(T[0], a), T[0]).1 } else { a };
                self.with_constant(
                    if name == "mul" { Op3::Mul } else { Op3::Div },
                    to,
                    a,
                    [factor.abs().to_bits(); 2],
                );
            }
            ("mul", _) => self.product(doubts, to, a, x.is_bounded, y),
            ("div", Point::Some) => {
                self.code.swap(T[0], a);
                self.code.spread(T[1], y.place, true);
                self.code.select(T[0], T[1], a, T[0]);
                self.drop_signs(T[1]);
                let zero = self.code.constant([0, 0]);
                self.doubt(doubts, T[2], |this, to| {
                    this.code.compare_halves(Predicate::Equal, to, T[1], zero)
                });
                self.code.op3(Op3::Div, to, T[0], T[1]);
            }
            ("div", _) => self.quotient(doubts, to, a, y.place),
            ("abs", _) => self.absolute(to, a),
            ("pown", _) if let Some(n @ 3..) = apply.integer => self.power(doubts, to, a, n),
            ("pown", _) => {
                self.absolute(T[0], a);
                self.flip(T[1], T[0]);
                self.code.op3(Op3::Mul, to, T[0], T[1]);
            }
            ("sqrt", _) => self.root(doubts, to, a),
            ("ch", _) => self.code.op3(Op3::Max, to, a, y.place),
            ("span", _) => {
                let b = self.in_register(y.place, T[0]);
                self.code.blend(to, a, b);
                self.doubt_width(doubts, to);
            }
            ("is", _) => {
                self.code.op3(Op3::Min, to, a, y.place);
                self.doubt_width(doubts, to);
            }
            _ => {
                self.code.op3(Op3::Min, T[0], a, y.place);
                self.code.op3(Op3::Max, T[1], a, y.place);
                if name == "max" { self.code.blend(to, T[0], T[1]) } else { self.code.blend(to, T[1], T[0]) }
            }
        }
    }

    /// X*Y is the hull of X*yu and (-X)*(-yl). A negative factor swaps the halves of X.
    fn product(&mut self, doubts: &mut Doubts, to: Vector, x: Vector, is_bounded: bool, y: Value) {
        let [swapped, factor, by_upper] = T;
        self.code.swap(swapped, x);
        self.code.spread(factor, y.place, true);
        self.code.select(by_upper, factor, x, swapped);
        self.drop_signs(factor);
        self.code.op3(Op3::Mul, by_upper, by_upper, factor);
        let by_lower = if y.point == Point::No {
            self.code.spread(factor, y.place, false);
            self.code.select(swapped, factor, swapped, x);
            self.drop_signs(factor);
            self.code.op3(Op3::Mul, swapped, swapped, factor);
            swapped
        } else {
            by_upper
        };
        // Zero times an infinite bound is a NaN, which the maximum could lose.
        if !(is_bounded && y.is_bounded) {
            self.doubt(doubts, factor, |this, to| {
                this.code.compare_halves(Predicate::Unordered, to, by_upper, by_lower)
            });
        }
        if by_lower == by_upper {
            self.copy(to.into(), by_upper.into())
        } else {
            self.code.op3(Op3::Max, to, by_upper, by_lower)
        }
    }

    /// With both made so that the divisor is positive, a positive half is divided by its least size, and
    /// a negative half by its greatest. So no infinity is divided by another.
    fn quotient(&mut self, doubts: &mut Doubts, to: Vector, x: Vector, y: Rm) {
        let [dividend, least, greatest] = T;
        self.code.swap(dividend, x);
        self.code.spread(least, y, true);
        self.code.select(dividend, least, x, dividend);
        self.code.swap(greatest, y);
        self.code.op3(Op3::Min, least, greatest, y);
        self.code.op3(Op3::Max, greatest, greatest, y);
        // A half is negative just if zero lies outside.
        let zero = self.code.constant([0, 0]);
        self.doubt(doubts, Vector(3), |this, to| {
            this.code.compare_halves(Predicate::NotLess, to, least, zero)
        });
        self.negate_halves(least, least);
        self.code.select(least, dividend, least, greatest);
        self.code.op3(Op3::Div, to, dividend, least);
    }

    /// (-MIG, MAG)
    pub fn absolute(&mut self, to: Vector, x: Vector) {
        self.code.swap(T[0], x);
        self.with_constant(Op3::Min, T[1], x, [0, 0]);
        self.code.op3(Op3::Max, T[2], x, T[0]);
        self.code.op3(Op3::Min, T[1], T[1], T[0]);
        self.code.blend(to, T[1], T[2]);
    }

    /// Each half is raised as a sum `high + low`. `high` is rounded up, so every error that `low` gathers is
    /// exact and at most zero. Nothing cancels there, and its n roundings change it by less than 2**-40 of itself.
    /// So the power lies from `high + low*(1 + 2**-40)` to `high + low`. If both round up alike, that is its bound.
    fn power(&mut self, doubts: &mut Doubts, to: Vector, x: Vector, n: i64) {
        let ([size, high, low], next) = (T, Vector(3));
        let both = |x: f64| [x.to_bits(); 2];
        if n % 2 == 0 {
            self.absolute(high, x)
        } else {
            self.copy(high.into(), x.into())
        }
        self.with_constant(Op3::And, size, high, [!SIGN; 2]);
        self.code.op3(Op3::Xor, low, low, low);
        for _ in 1..n {
            self.code.op3(Op3::Mul, next, high, size);
            self.code.op3(Op3::MulSub, high, size, next);
            self.code.op3(Op3::MulAdd, low, size, high);
            self.copy(high.into(), next.into());
        }
        // The errors are exact only away from underflow and overflow, or for a base of zero.
        let [zero, least, greatest] = [0.0, 1e-250, 1e300].map(|x| self.code.constant(both(x)));
        self.code.compare_halves(Predicate::Equal, size, size, zero);
        self.with_constant(Op3::And, size, size, both(1.0));
        self.drop_signs(next);
        self.code.op3(Op3::Max, next, size, next);
        self.doubt(doubts, size, |this, to| this.code.compare_halves(Predicate::Less, to, next, least));
        self.doubt(doubts, size, |this, to| this.code.compare_halves(Predicate::NotLess, to, next, greatest));
        self.with_constant(Op3::Mul, size, low, both(1.0 + 1.0 / (1u64 << 40) as f64));
        self.code.op3(Op3::Add, size, size, high);
        self.code.op3(Op3::Add, to, low, high);
        self.doubt(doubts, low, |this, doubt| this.code.compare_halves(Predicate::NotEqual, doubt, size, to));
    }

    /// The lower root is the double before the one rounded up, unless that is exact.
    fn root(&mut self, doubts: &mut Doubts, to: Vector, x: Vector) {
        let [bounds, roots, is_inexact] = T;
        let zero = self.code.constant([0, 0]);
        self.flip(bounds, x);
        self.code.op2(Op2::Sqrt, roots, bounds);
        self.doubt(doubts, is_inexact, |this, to| {
            this.code.compare_halves(Predicate::Less, to, bounds, zero)
        });
        self.code.op3(Op3::Mul, is_inexact, roots, roots);
        self.code.compare_halves(Predicate::Less, is_inexact, bounds, is_inexact);
        self.with_constant(Op3::And, is_inexact, is_inexact, [u64::MAX, 0]);
        self.code.op3(Op3::AddIntegers, roots, roots, is_inexact);
        self.flip(to, roots);
    }
}
