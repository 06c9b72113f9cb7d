//! INTEGER expressions, which end in RESULT, and addresses.

use super::frame::{Emitter, Pointer, Stride};
use super::machine::*;
use crate::plan::region::{Arithmetic, Int, Order};

/// What an instruction can take as it is.
enum Simple {
    Small(i32),
    In(Rm),
}

/// An address without the constant at its end, and that constant.
pub fn split(address: &Int) -> (&Int, i32) {
    let small = |n: i64| i32::try_from(n).ok().filter(|n| n.unsigned_abs() < 1 << 30);
    match address {
        Int::Binary(operation @ (Arithmetic::Add | Arithmetic::Sub), sides)
            if let Int::Constant(n) = sides[1]
                && let Some(n) = small(n) =>
        {
            (&sides[0], if *operation == Arithmetic::Add { n } else { -n })
        }
        _ => (address, 0),
    }
}

/// What `value` gains when the variable gains one, if that is always the same and `value` can be computed
/// ahead of its time. `changes` tells the other variables that do not stay as they are.
pub fn slope(value: &Int, variable: usize, changes: &dyn Fn(usize) -> bool) -> Option<Int> {
    use Int::Constant;
    let (operation, sides) = match value {
        Int::Variable(number) if *number == variable => return Some(Constant(1)),
        Int::Variable(number) if changes(*number) => return None,
        Int::Variable(_) | Int::Operand(_) | Constant(_) => return Some(Constant(0)),
        Int::Load(..) => return None,
        Int::Wrap(_, wide) => return slope(wide, variable, changes).filter(|slope| *slope == Constant(0)),
        Int::Binary(operation, sides) => (*operation, &**sides),
    };
    let (a, b) = (slope(&sides[0], variable, changes)?, slope(&sides[1], variable, changes)?);
    Some(match (operation, a, b) {
        (Arithmetic::Div | Arithmetic::Mod, ..) if !matches!(sides[1], Constant(1..)) => return None,
        (_, Constant(0), Constant(0)) => Constant(0),
        (Arithmetic::Add, Constant(m), Constant(n)) => Constant(m.wrapping_add(n)),
        (Arithmetic::Sub, Constant(m), Constant(n)) => Constant(m.wrapping_sub(n)),
        (Arithmetic::Add | Arithmetic::Sub, a, b) => Int::binary(operation, a, b),
        (Arithmetic::Mul, Constant(0), b) => product(sides[0].clone(), b),
        (Arithmetic::Mul, a, Constant(0)) => product(a, sides[1].clone()),
        _ => return None,
    })
}

pub fn product(a: Int, b: Int) -> Int {
    match (a, b) {
        (Int::Constant(m), Int::Constant(n)) => Int::Constant(m.wrapping_mul(n)),
        (Int::Constant(0), _) | (_, Int::Constant(0)) => Int::Constant(0),
        (Int::Constant(1), other) | (other, Int::Constant(1)) => other,
        (a, b) => Int::binary(Arithmetic::Mul, a, b),
    }
}

impl Emitter {
    fn simple(&mut self, value: &Int) -> Option<Simple> {
        match value {
            Int::Constant(n) => i32::try_from(*n).ok().map(Simple::Small),
            Int::Operand(operand) => Some(Simple::In(self.frame.operand(*operand))),
            Int::Variable(number) => Some(Simple::In(self.frame.integer(*number))),
            _ => None,
        }
    }

    pub fn integer(&mut self, value: &Int) {
        match (value, self.simple(value)) {
            (_, Some(Simple::In(place))) => self.code.load(RESULT, place),
            (Int::Load(bytes, address), _) => {
                let place = self.address(address);
                self.code.load_signed(*bytes, RESULT, place);
            }
            (Int::Wrap(bytes, wide), _) => {
                self.integer(wide);
                self.code.load_signed(*bytes, RESULT, RESULT.into());
            }
            (Int::Binary(operation, sides), _) => self.arithmetic(*operation, sides),
            (Int::Constant(n), _) => self.code.set(RESULT, *n),
            (Int::Operand(_) | Int::Variable(_), _) => {}
        }
    }

    /// Puts `a` in RESULT, and gives `b`.
    fn pair(&mut self, a: &Int, b: &Int) -> Simple {
        if let Some(b) = self.simple(b) {
            self.integer(a);
            return b;
        }
        let is_short = self.is_short(a);
        self.integer(b);
        if is_short {
            self.code.load(SECOND, RESULT);
            self.integer(a);
        } else {
            let slot = self.frame.slot(8);
            self.code.store(slot, RESULT);
            self.integer(a);
            self.code.load(SECOND, slot);
            self.frame.release(8, slot);
        }
        Simple::In(SECOND.into())
    }

    /// Whether computing it needs no register but RESULT.
    fn is_short(&mut self, value: &Int) -> bool {
        match value {
            Int::Binary(Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul, sides) => {
                self.simple(&sides[1]).is_some() && self.is_short(&sides[0])
            }
            _ => self.simple(value).is_some(),
        }
    }

    fn arithmetic(&mut self, operation: Arithmetic, [a, b]: &[Int; 2]) {
        let commutes = matches!(operation, Arithmetic::Add | Arithmetic::Mul | Arithmetic::And);
        let is_swapped = commutes && (matches!(a, Int::Constant(_)) || self.simple(b).is_none());
        let b = if is_swapped { self.pair(b, a) } else { self.pair(a, b) };
        match (operation, b) {
            (Arithmetic::Add, b) => self.apply(Alu::Add, b),
            (Arithmetic::Sub, b) => self.apply(Alu::Sub, b),
            (Arithmetic::And, b) => self.apply(Alu::And, b),
            (Arithmetic::Mul, Simple::Small(n)) => self.code.multiply_small(n),
            (Arithmetic::Mul, Simple::In(place)) => self.code.multiply(place),
            (Arithmetic::Div | Arithmetic::Mod, Simple::Small(n @ 2..)) if n.count_ones() == 1 => {
                // THIRD is what makes a shift round a negative number towards zero.
                self.code.spread_sign();
                self.code.alu_small(Alu::And, THIRD, n - 1);
                self.code.alu(Alu::Add, RESULT, THIRD);
                if operation == Arithmetic::Div {
                    self.code.shift_right(n.trailing_zeros() as u8);
                } else {
                    self.code.alu_small(Alu::And, RESULT, n - 1);
                    self.code.alu(Alu::Sub, RESULT, THIRD);
                }
            }
            (_, b) => {
                let b = match b {
                    Simple::In(place) => place,
                    Simple::Small(n) => {
                        self.code.set(SECOND, n.into());
                        SECOND.into()
                    }
                };
                if let Arithmetic::Min | Arithmetic::Max = operation {
                    let replaces = if operation == Arithmetic::Min { When::Greater } else { When::Less };
                    self.code.alu(Alu::Cmp, RESULT, b);
                    return self.code.load_if(replaces, b);
                }
                self.code.divide(b, operation == Arithmetic::Mod);
            }
        }
    }

    fn apply(&mut self, operation: Alu, operand: Simple) {
        match operand {
            Simple::Small(n) => self.code.alu_small(operation, RESULT, n),
            Simple::In(place) => self.code.alu(operation, RESULT, place),
        }
    }

    /// Jumps if the comparison has the answer `wanted`.
    pub fn compare(&mut self, order: Order, a: &Int, b: &Int, wanted: bool, to: Label) {
        let b = self.pair(a, b);
        self.apply(Alu::Cmp, b);
        let when = match if wanted { order } else { order.opposite() } {
            Order::Eq => When::Equal,
            Order::Ne => When::NotEqual,
            Order::Lt => When::Less,
            Order::Ge => When::AtLeast,
            Order::Gt => When::Greater,
            Order::Le => When::AtMost,
        };
        self.code.jump(Some(when), to);
    }

    /// The memory at that address, until RESULT is next used.
    pub fn address(&mut self, address: &Int) -> Rm {
        let (rest, offset) = split(address);
        let pointers = &self.frame.pointers;
        if let Some(pointer) = pointers.iter().find(|pointer| pointer.address == *rest) {
            return Rm::At(pointer.register, offset);
        }
        match pointers.iter().find(|pointer| pointer.next.as_ref() == Some(rest)) {
            Some(&Pointer { register, stride: Stride::In(stride), .. }) => {
                self.code.load(RESULT, register);
                self.code.alu(Alu::Add, RESULT, stride);
            }
            _ => self.integer(rest),
        }
        Rm::At(RESULT, offset)
    }
}
