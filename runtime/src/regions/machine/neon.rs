//! aarch64's vector instructions. Each method does what its namesake in `x86` does.

use super::aarch64::registers::VALUES;
use super::aarch64::{Access, FIRST_CONSTANT, OPERAND, RESIDENT, registers};
use super::code::{Assembler, Target};
use super::operands::*;

/// For an operand that is in memory, and for a step between two instructions.
const FETCHED: Vector = Vector(VALUES.end);
const STEP: Vector = Vector(VALUES.end + 1);

const LOAD: Access = Access(0x3cc0_0000, 4);
const STORE: Access = Access(0x3c80_0000, 4);
const LOAD_LOW: Access = Access(0xfc40_0000, 3);
const STORE_LOW: Access = Access(0xfc00_0000, 3);
const LOAD_SINGLE: Access = Access(0xbc40_0000, 2);

const FCMEQ: u32 = 0x4e60_e400;
const FCMGT: u32 = 0x6ee0_e400;
const FMAX: u32 = 0x4e60_f400;
const DUP: u32 = 0x4e08_0400;

impl Assembler {
    /// The register that has the operand. That is `scratch` if it has to be loaded.
    fn fetch(&mut self, access: Access, place: Rm, scratch: Vector) -> Vector {
        match place {
            Rm::Vector(register) => return register,
            Rm::Constant(number @ ..RESIDENT) => return Vector((FIRST_CONSTANT + number) as u8),
            Rm::Constant(number) => {
                self.refer(0x9c00_0000 | u32::from(scratch.0), Target::Constants(16 * number as i64)) // LDR
            }
            _ => self.access(access, scratch.0, place),
        }
        scratch
    }

    fn copy(&mut self, to: Vector, from: Vector) {
        if to != from {
            self.word(0x4ea0_1c00, to.0, from.0, from.0); // ORR
        }
    }

    pub fn op2(&mut self, operation: Op2, register: Vector, other: impl Into<Rm>) {
        let other = other.into();
        let (access, opcode) = match operation {
            Op2::Store => return self.access(STORE, register.0, other),
            Op2::StoreLow => return self.access(STORE_LOW, register.0, other),
            Op2::LoadSingle => return self.access(LOAD_SINGLE, register.0, other),
            Op2::Load => {
                let from = self.fetch(LOAD, other, register);
                return self.copy(register, from);
            }
            Op2::Order => {
                let right = self.fetch(LOAD_LOW, other, FETCHED);
                return self.word(0x1e60_2000, 0, register.0, right.0); // FCMP
            }
            Op2::Duplicate => (LOAD_LOW, DUP),
            Op2::Sqrt => (LOAD, 0x6ee1_f800),
            Op2::Widen => (LOAD_LOW, 0x0e61_7800),
            Op2::Narrow => (LOAD, 0x0e61_6800),
        };
        let from = self.fetch(access, other, FETCHED);
        self.word(opcode, register.0, from.0, 0);
    }

    pub fn op3(&mut self, operation: Op3, to: Vector, a: Vector, b: impl Into<Rm>) {
        let b = self.fetch(LOAD, b.into(), FETCHED);
        let opcode = match operation {
            Op3::And => 0x4e20_1c00,
            Op3::Xor => 0x6e20_1c00,
            Op3::Add => 0x4e60_d400,
            Op3::Mul => 0x6e60_dc00,
            Op3::Div => 0x6e60_fc00,
            Op3::Min => 0x4ee0_f400,
            Op3::Max => FMAX,
            Op3::AddIntegers => 0x4ee0_8400,
            Op3::MaxUnsigned => 0x6ea0_6400,
            Op3::MulAdd | Op3::MulSub => {
                if operation == Op3::MulSub {
                    self.word(0x6ee0_f800, STEP.0, b.0, 0) // FNEG
                } else {
                    self.copy(STEP, b)
                }
                self.word(0x4e60_cc00, STEP.0, to.0, a.0); // FMLA
                return self.copy(to, STEP);
            }
        };
        self.word(opcode, to.0, a.0, b.0);
    }

    pub fn swap(&mut self, to: Vector, from: impl Into<Rm>) {
        let from = self.fetch(LOAD, from.into(), FETCHED);
        self.word(0x6e00_4000, to.0, from.0, from.0); // EXT
    }

    pub fn spread(&mut self, to: Vector, from: Rm, upper: bool) {
        let from = self.fetch(LOAD, from, FETCHED);
        self.word(DUP | u32::from(upper) << 20, to.0, from.0, 0);
    }

    pub fn select(&mut self, to: Vector, sign: Vector, positive: Vector, negative: Vector) {
        let mask = if to == positive || to == negative { STEP } else { to };
        self.word(0x4ee0_a800, mask.0, sign.0, 0); // CMLT with zero
        if to == positive {
            self.word(0x6ea0_1c00, to.0, negative.0, mask.0) // BIT
        } else if to == negative {
            self.word(0x6ee0_1c00, to.0, positive.0, mask.0) // BIF
        } else {
            self.word(0x6e60_1c00, to.0, negative.0, positive.0) // BSL
        }
    }

    pub fn blend(&mut self, to: Vector, lower: Vector, upper: Vector) {
        const INS: u32 = 0x6e08_0400;
        if to == upper {
            return self.word(INS, to.0, lower.0, 0);
        }
        self.copy(to, lower);
        self.word(INS | 1 << 20 | 1 << 14, to.0, upper.0, 0);
    }

    pub fn compare_halves(&mut self, predicate: Predicate, to: Vector, a: Vector, b: impl Into<Rm>) {
        let b = self.fetch(LOAD, b.into(), FETCHED);
        match predicate {
            Predicate::Equal | Predicate::NotEqual => self.word(FCMEQ, to.0, a.0, b.0),
            Predicate::Less | Predicate::NotLess => self.word(FCMGT, to.0, b.0, a.0),
            Predicate::AtMost => self.word(0x6e60_e400, to.0, b.0, a.0), // FCMGE
            Predicate::Unordered => {
                // This maximum keeps a NaN.
                self.word(FMAX, to.0, a.0, b.0);
                self.word(FCMEQ, to.0, to.0, to.0);
            }
        }
        if matches!(predicate, Predicate::NotEqual | Predicate::NotLess | Predicate::Unordered) {
            self.word(0x6e20_5800, to.0, to.0, 0); // NOT
        }
    }

    /// Compares one half of a mask with `value`, or else 32 bits of each.
    fn test_mask(&mut self, mut mask: Vector, halves: i32, value: i32) {
        if halves == 3 {
            self.word(0x0ea1_2800, STEP.0, mask.0, 0); // XTN
            mask = STEP;
        }
        self.word(0x4e08_3c00 | u32::from(halves == 2) << 20, OPERAND.0, mask.0, 0); // UMOV
        self.alu_small(Alu::Cmp, OPERAND, value);
    }

    pub fn test_none(&mut self, holds: Vector, halves: i32) {
        self.test_mask(holds, halves, 0);
    }

    pub fn test_both(&mut self, holds: Vector) {
        self.test_mask(holds, 3, -1);
    }

    pub fn test_range(&mut self, x: Vector) {
        let largest = self.constant([f64::MAX.to_bits(); 2]);
        let largest = self.fetch(LOAD, largest, FETCHED);
        self.word(0x6ee0_3400, x.0, x.0, largest.0); // CMHI
        self.test_none(x, 3);
    }

    pub fn convert(&mut self, to: Vector) {
        self.word(0x9e62_0000, to.0, registers::RESULT.0, 0); // SCVTF
    }

    pub fn across(&mut self, _: Across, _: Vector, _: Rm) {
        unreachable!("without HAS_WIDE there are no traces")
    }
}
