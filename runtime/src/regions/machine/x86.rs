//! x86-64 with AVX2 and FMA.

use super::code::{Assembler, Label, Target};
use super::operands::*;
use registers::*;

pub mod registers {
    use crate::regions::machine::operands::Gpr;

    /// RAX, RCX, RDX and RSP.
    pub const RESULT: Gpr = Gpr(0);
    pub const SECOND: Gpr = Gpr(1);
    pub const THIRD: Gpr = Gpr(2);
    pub const STACK: Gpr = Gpr(4);
    pub const COUNTER: Gpr = Gpr(14);
    pub const TRIPS: Gpr = Gpr(15);
    pub const ARGUMENTS: [Gpr; 3] = [Gpr(7), Gpr(6), THIRD];
    /// Those that a call keeps come first.
    pub const POINTERS: &[Gpr] =
        &[Gpr(3), Gpr(5), Gpr(12), Gpr(13), Gpr(6), Gpr(7), Gpr(8), Gpr(9), Gpr(10), Gpr(11)];
    pub const KEPT_BY_CALLS: [Gpr; 6] = [Gpr(3), Gpr(5), Gpr(12), Gpr(13), COUNTER, TRIPS];
    pub const VALUES: std::ops::Range<u8> = 6..16;
    /// Whether a vector register can hold two intervals.
    pub const HAS_WIDE: bool = true;
}

/// A VEX instruction: its map, its implied prefix, its opcode and its W bit.
struct Vex(u8, u8, u8, u8);

const PERMUTE: Vex = Vex(3, 1, 0x05, 0);

/// The top bit of its register's number.
fn extension(operand: Rm) -> u8 {
    match operand {
        Rm::Gpr(Gpr(number)) | Rm::Vector(Vector(number)) | Rm::At(Gpr(number), _) => number >> 3,
        Rm::Constant(_) => 0,
    }
}

fn number(operation: Alu) -> u8 {
    match operation {
        Alu::Add => 0,
        Alu::And => 4,
        Alu::Sub => 5,
        Alu::Cmp => 7,
    }
}

fn condition(when: When) -> u8 {
    match when {
        When::Below => 2,
        When::NotBelow => 3,
        When::Equal => 4,
        When::NotEqual => 5,
        When::NotAbove => 6,
        When::Above => 7,
        When::Unordered => 10,
        When::Less => 12,
        When::AtLeast => 13,
        When::AtMost => 14,
        When::Greater => 15,
    }
}

impl Assembler {
    /// The ModRM byte and all that follows it.
    fn operands(&mut self, register: u8, other: Rm, immediate: &[u8]) {
        let register = (register & 7) << 3;
        match other {
            Rm::Gpr(Gpr(number)) | Rm::Vector(Vector(number)) => self.bytes(&[0xc0 | register | number & 7]),
            Rm::At(Gpr(base), offset) => {
                let short = i8::try_from(offset);
                self.bytes(&[if short.is_ok() { 0x40 } else { 0x80 } | register | base & 7]);
                self.bytes(if base & 7 == STACK.0 { &[0x24] } else { &[] });
                self.bytes(&offset.to_le_bytes()[..if short.is_ok() { 1 } else { 4 }]);
            }
            Rm::Constant(number) => {
                self.bytes(&[register | 5]);
                // A distance counts from the end of its instruction.
                self.refer(0, Target::Constants(32 * number as i64 - immediate.len() as i64));
            }
        }
        self.bytes(immediate);
    }

    /// `first` is 0 for an instruction with two operands.
    fn vex(
        &mut self,
        Vex(map, prefix, opcode, w): Vex,
        register: u8,
        first: u8,
        other: Rm,
        immediate: &[u8],
    ) {
        let (not_r, tail) =
            (!(register >> 3) << 7, (!first & 15) << 3 | u8::from(self.is_wide) << 2 | prefix);
        if map == 1 && w == 0 && extension(other) == 0 {
            self.bytes(&[0xc5, not_r | tail, opcode]);
        } else {
            self.bytes(&[0xc4, not_r | 0x40 | (extension(other) ^ 1) << 5 | map, w << 7 | tail, opcode]);
        }
        self.operands(register, other, immediate);
    }

    pub fn op2(&mut self, operation: Op2, register: Vector, other: impl Into<Rm>) {
        let (prefix, opcode) = match operation {
            Op2::Load => (1, 0x10),
            Op2::Store => (1, 0x11),
            Op2::StoreLow => (3, 0x11),
            Op2::LoadSingle => (2, 0x10),
            Op2::Duplicate => (3, 0x12),
            Op2::Order => (1, 0x2e),
            Op2::Sqrt => (1, 0x51),
            Op2::Widen => (0, 0x5a),
            Op2::Narrow => (1, 0x5a),
        };
        self.vex(Vex(1, prefix, opcode, 0), register.0, 0, other.into(), &[]);
    }

    pub fn op3(&mut self, operation: Op3, to: Vector, a: Vector, b: impl Into<Rm>) {
        let (map, opcode, w) = match operation {
            Op3::And => (1, 0x54, 0),
            Op3::Xor => (1, 0x57, 0),
            Op3::Add => (1, 0x58, 0),
            Op3::Mul => (1, 0x59, 0),
            Op3::Min => (1, 0x5d, 0),
            Op3::Div => (1, 0x5e, 0),
            Op3::Max => (1, 0x5f, 0),
            Op3::AddIntegers => (1, 0xd4, 0),
            Op3::MaxUnsigned => (2, 0x3f, 0),
            Op3::MulAdd => (2, 0xa8, 1),
            Op3::MulSub => (2, 0xaa, 1),
        };
        self.vex(Vex(map, 1, opcode, w), to.0, a.0, b.into(), &[]);
    }

    /// Negates an interval that is held as (-lower, upper).
    pub fn swap(&mut self, to: Vector, from: impl Into<Rm>) {
        self.vex(PERMUTE, to.0, 0, from.into(), &[0b0101]);
    }

    pub fn spread(&mut self, to: Vector, from: Rm, upper: bool) {
        self.vex(PERMUTE, to.0, 0, from, &[if upper { 0b1111 } else { 0 }]);
    }

    /// Each half from `negative` where `sign` has its sign bit, and otherwise from `positive`.
    pub fn select(&mut self, to: Vector, sign: Vector, positive: Vector, negative: Vector) {
        self.vex(Vex(3, 1, 0x4b, 0), to.0, positive.0, negative.into(), &[sign.0 << 4]);
    }

    pub fn blend(&mut self, to: Vector, lower: Vector, upper: Vector) {
        self.vex(Vex(3, 1, 0x0d, 0), to.0, lower.0, upper.into(), &[0b1010]);
    }

    pub fn compare_halves(&mut self, predicate: Predicate, to: Vector, a: Vector, b: impl Into<Rm>) {
        self.vex(Vex(1, 1, 0xc2, 0), to.0, a.0, b.into(), &[predicate as u8]);
    }

    /// After a comparison: `Equal` if it holds of none of `halves`, which has a bit for each. RESULT is lost.
    pub fn test_none(&mut self, holds: Vector, halves: i32) {
        self.vex(Vex(1, 1, 0x50, 0), RESULT.0, 0, holds.into(), &[]);
        self.alu_small(Alu::And, RESULT, halves);
    }

    /// The same, if it holds of both.
    pub fn test_both(&mut self, holds: Vector) {
        self.vex(Vex(1, 1, 0x50, 0), RESULT.0, 0, holds.into(), &[]);
        self.alu_small(Alu::Cmp, RESULT, 3);
    }

    /// `Equal` if every half lies from +0 to HUGE. The register is lost.
    pub fn test_range(&mut self, x: Vector) {
        let largest = self.constant([f64::MAX.to_bits(); 2]);
        // A saturated difference of each 16 bits.
        self.vex(Vex(1, 1, 0xd9, 0), x.0, x.0, largest, &[]);
        self.vex(Vex(2, 1, 0x17, 0), x.0, 0, x.into(), &[]);
    }

    /// RESULT as a double, in the lower half.
    pub fn convert(&mut self, to: Vector) {
        self.op3(Op3::Xor, to, to, to);
        self.vex(Vex(1, 3, 0x2a, 1), to.0, to.0, RESULT.into(), &[]);
    }

    /// Moves an interval to or from the upper 128 bits.
    pub fn across(&mut self, operation: Across, register: Vector, other: Rm) {
        match operation {
            Across::LoadTwice => self.vex(Vex(2, 1, 0x1a, 0), register.0, 0, other, &[]),
            Across::Insert => self.vex(Vex(3, 1, 0x18, 0), register.0, register.0, other, &[1]),
            Across::Extract => self.vex(Vex(3, 1, 0x19, 0), register.0, 0, other, &[1]),
        }
    }

    /// An instruction on 64 bits of general registers.
    fn general(&mut self, opcode: &[u8], register: u8, other: impl Into<Rm>, immediate: &[u8]) {
        let other = other.into();
        self.bytes(&[0x48 | (register >> 3) << 2 | extension(other)]);
        self.bytes(opcode);
        self.operands(register, other, immediate);
    }

    pub fn load(&mut self, to: Gpr, from: impl Into<Rm>) {
        self.general(&[0x8b], to.0, from, &[]);
    }

    pub fn store(&mut self, to: impl Into<Rm>, from: Gpr) {
        self.general(&[0x89], from.0, to, &[]);
    }

    /// Loads an INTEGER of so many bytes, with its sign.
    pub fn load_signed(&mut self, bytes: u8, to: Gpr, from: Rm) {
        let opcode: &[u8] = match bytes {
            1 => &[0x0f, 0xbe],
            2 => &[0x0f, 0xbf],
            4 => &[0x63],
            _ => &[0x8b],
        };
        self.general(opcode, to.0, from, &[]);
    }

    /// Stores the low bytes of SECOND.
    pub fn store_low(&mut self, bytes: u8, to: Rm) {
        self.bytes(if bytes == 2 { &[0x66] } else { &[] });
        self.bytes(&[0x40 | u8::from(bytes == 8) << 3 | extension(to), if bytes == 1 { 0x88 } else { 0x89 }]);
        self.operands(SECOND.0, to, &[]);
    }

    pub fn set(&mut self, to: Gpr, value: i64) {
        if let Ok(short) = i32::try_from(value) {
            return self.set_small(to.into(), short);
        }
        self.bytes(&[0x48 | to.0 >> 3, 0xb8 | to.0 & 7]);
        self.bytes(&value.to_le_bytes());
    }

    pub fn set_small(&mut self, to: Rm, value: i32) {
        self.general(&[0xc7], 0, to, &value.to_le_bytes());
    }

    /// RESULT becomes 1 or 0.
    pub fn set_whether(&mut self, when: When) {
        self.set(RESULT, 0);
        self.bytes(&[0x0f, 0x90 | condition(when), 0xc0]);
    }

    /// Into RESULT.
    pub fn load_if(&mut self, when: When, from: Rm) {
        self.general(&[0x0f, 0x40 | condition(when)], RESULT.0, from, &[]);
    }

    pub fn address(&mut self, to: Gpr, of: Rm) {
        self.general(&[0x8d], to.0, of, &[]);
    }

    pub fn alu(&mut self, operation: Alu, to: Gpr, other: impl Into<Rm>) {
        self.general(&[number(operation) << 3 | 3], to.0, other, &[]);
    }

    pub fn alu_small(&mut self, operation: Alu, to: impl Into<Rm>, value: i32) {
        match i8::try_from(value) {
            Ok(short) => self.general(&[0x83], number(operation), to, &short.to_le_bytes()),
            Err(_) => self.general(&[0x81], number(operation), to, &value.to_le_bytes()),
        }
    }

    pub fn negate(&mut self, register: Gpr) {
        self.general(&[0xf7], 3, register, &[]);
    }

    /// This and the next five work on RESULT.
    pub fn multiply(&mut self, by: Rm) {
        self.general(&[0x0f, 0xaf], RESULT.0, by, &[]);
    }

    pub fn multiply_small(&mut self, by: i32) {
        self.general(&[0x69], RESULT.0, RESULT, &by.to_le_bytes());
    }

    /// It keeps the sign.
    pub fn shift_right(&mut self, bits: u8) {
        self.general(&[0xc1], 7, RESULT, &[bits]);
    }

    /// Fills THIRD with the sign bit.
    pub fn spread_sign(&mut self) {
        self.bytes(&[0x48, 0x99]);
    }

    /// THIRD is lost.
    pub fn divide(&mut self, by: Rm, wants_remainder: bool) {
        self.spread_sign();
        self.general(&[0xf7], 7, by, &[]);
        if wants_remainder {
            self.load(RESULT, THIRD);
        }
    }

    /// THIRD is lost.
    pub fn divide_unsigned(&mut self, by: Gpr) {
        self.set(THIRD, 0);
        self.general(&[0xf7], 6, by, &[]);
    }

    pub fn jump(&mut self, when: Option<When>, to: Label) {
        match when {
            Some(when) => self.bytes(&[0x0f, 0x80 | condition(when)]),
            None => self.bytes(&[0xe9]),
        }
        self.refer(0, Target::Label(to));
    }

    /// Clears the upper halves, which would slow down code of 128 bits.
    fn end_wide(&mut self) {
        self.bytes(&[0xc5, 0xf8, 0x77]);
    }

    /// Calls a C function with ARGUMENTS. Its answer is in RESULT.
    pub fn call(&mut self, function: usize) {
        self.end_wide();
        self.set(RESULT, function as i64);
        self.bytes(&[0xff, 0xd0]);
    }

    /// Begins a C function. `leave` is to be given what this returns.
    pub fn enter(&mut self) -> usize {
        for register in KEPT_BY_CALLS {
            self.general(&[0xff], 6, register, &[]);
        }
        self.alu_small(Alu::Sub, STACK, i32::MAX);
        self.here()
    }

    /// Returns RESULT from a function whose frame has that size, a multiple of 16.
    pub fn leave(&mut self, entered: usize, size: i32) {
        // Six registers and the return address lie above the frame, which calls need aligned.
        self.patch(entered, size as u32 + 8);
        self.end_wide();
        self.alu_small(Alu::Add, STACK, size + 8);
        for register in KEPT_BY_CALLS.into_iter().rev() {
            self.general(&[0x8f], 0, register, &[]);
        }
        self.bytes(&[0xc3]);
    }

    pub fn finish(self) -> Option<Vec<u8>> {
        self.link(2, |_, distance| i32::try_from(distance - 4).ok().map(i32::cast_unsigned))
    }
}
