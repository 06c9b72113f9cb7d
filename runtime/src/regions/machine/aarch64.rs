//! aarch64's general instructions. Each method does what its namesake in `x86` does.

use super::code::{Assembler, Label, Target};
use super::operands::*;
use registers::*;

pub mod registers {
    use crate::regions::machine::operands::Gpr;

    pub const RESULT: Gpr = Gpr(9);
    pub const SECOND: Gpr = Gpr(10);
    pub const THIRD: Gpr = Gpr(11);
    pub const STACK: Gpr = Gpr(31);
    pub const COUNTER: Gpr = Gpr(27);
    pub const TRIPS: Gpr = Gpr(28);
    pub const ARGUMENTS: [Gpr; 3] = [Gpr(0), Gpr(1), Gpr(2)];
    /// Those that a call keeps come first.
    #[rustfmt::skip]
    pub const POINTERS: &[Gpr] = &[
        Gpr(19), Gpr(20), Gpr(21), Gpr(22), Gpr(23), Gpr(24), Gpr(25), Gpr(26),
        Gpr(3), Gpr(4), Gpr(5), Gpr(6), Gpr(7), Gpr(8),
    ];
    pub const KEPT_BY_CALLS: [Gpr; 10] =
        [Gpr(19), Gpr(20), Gpr(21), Gpr(22), Gpr(23), Gpr(24), Gpr(25), Gpr(26), COUNTER, TRIPS];
    /// Two scratch registers and the constants follow.
    pub const VALUES: std::ops::Range<u8> = 6..22;
    pub const HAS_WIDE: bool = false;
}

/// For an operand that is in memory, and for a number that does not fit its instruction.
pub(super) const OPERAND: Gpr = Gpr(16);
const NUMBER: Gpr = Gpr(17);
/// Where the number 31 does not mean STACK.
const ZERO: Gpr = Gpr(31);

/// The first constants stay in the vector registers from this one up, since no operation reads memory.
pub(super) const FIRST_CONSTANT: usize = 24;
pub(super) const RESIDENT: usize = 32 - FIRST_CONSTANT;

/// A load or store in its LDUR or STUR form, and the logarithm of its bytes.
#[derive(Clone, Copy)]
pub(super) struct Access(pub u32, pub u32);

const LOAD: Access = Access(0xf840_0000, 3);
const STORE: Access = Access(0xf800_0000, 3);
const BRANCH: u32 = 0x1400_0000;

/// The first of each two registers that a function must keep: the frame record, KEPT_BY_CALLS, and the lower
/// halves of eight vector registers.
#[rustfmt::skip]
const SAVED: [(u8, bool); 10] = [
    (29, false), (19, false), (21, false), (23, false), (25, false), (27, false),
    (8, true), (10, true), (12, true), (14, true),
];

fn condition(when: When) -> u32 {
    match when {
        When::Equal => 0,
        When::NotEqual => 1,
        When::NotBelow => 2,
        When::Below => 3,
        When::Unordered => 6,
        When::Above => 8,
        When::NotAbove => 9,
        When::AtLeast => 10,
        When::Less => 11,
        When::Greater => 12,
        When::AtMost => 13,
    }
}

impl Assembler {
    /// An instruction with the registers that the manual calls d, n and m.
    pub(super) fn word(&mut self, opcode: u32, d: u8, n: u8, m: u8) {
        self.bytes(&(opcode | u32::from(m) << 16 | u32::from(n) << 5 | u32::from(d)).to_le_bytes());
    }

    pub(super) fn access(&mut self, Access(opcode, scale): Access, register: u8, place: Rm) {
        let Rm::At(base, offset) = place else { unreachable!("only memory is accessed") };
        if offset % (1 << scale) == 0 && (0..4096).contains(&(offset >> scale)) {
            self.word(opcode | 1 << 24 | (offset as u32) >> scale << 10, register, base.0, 0);
        } else if (-256..256).contains(&offset) {
            self.word(opcode | (offset as u32 & 0x1ff) << 12, register, base.0, 0);
        } else {
            self.set(NUMBER, offset.into());
            self.word(opcode | 0x20_6800, register, base.0, NUMBER.0);
        }
    }

    fn in_general(&mut self, place: Rm) -> Gpr {
        let Rm::Gpr(register) = place else {
            self.access(LOAD, OPERAND.0, place);
            return OPERAND;
        };
        register
    }

    pub fn load(&mut self, to: Gpr, from: impl Into<Rm>) {
        match from.into() {
            Rm::Gpr(from) => self.word(0xaa00_0000, to.0, ZERO.0, from.0), // ORR
            from => self.access(LOAD, to.0, from),
        }
    }

    pub fn store(&mut self, to: impl Into<Rm>, from: Gpr) {
        match to.into() {
            Rm::Gpr(to) => self.load(to, from),
            to => self.access(STORE, from.0, to),
        }
    }

    pub fn load_signed(&mut self, bytes: u8, to: Gpr, from: Rm) {
        match from {
            _ if bytes >= 8 => self.load(to, from),
            Rm::Gpr(from) => self.word(0x9340_0000 | (8 * u32::from(bytes) - 1) << 10, to.0, from.0, 0), // SBFM
            _ => self.access(Access(0x3880_0000 | bytes.ilog2() << 30, bytes.ilog2()), to.0, from),
        }
    }

    pub fn store_low(&mut self, bytes: u8, to: Rm) {
        self.access(Access(0x3800_0000 | bytes.ilog2() << 30, bytes.ilog2()), SECOND.0, to);
    }

    pub fn set(&mut self, to: Gpr, value: i64) {
        let part = |value: i64, at: u32| (value >> (16 * at)) as u32 & 0xffff;
        // MOVN or MOVZ fills the other parts with the sign, and MOVK mends those that differ from it.
        let (first, low) = if value < 0 { (0x9280_0000, !value) } else { (0xd280_0000, value) };
        self.word(first | part(low, 0) << 5, to.0, 0, 0);
        for at in (1..4).filter(|&at| part(low, at) != 0) {
            self.word(0xf280_0000 | at << 21 | part(value, at) << 5, to.0, 0, 0);
        }
    }

    pub fn set_small(&mut self, to: Rm, value: i32) {
        if value != 0 {
            self.set(OPERAND, value.into());
        }
        self.store(to, if value == 0 { ZERO } else { OPERAND });
    }

    pub fn set_whether(&mut self, when: When) {
        self.word(0x9a80_0400 | (condition(when) ^ 1) << 12, RESULT.0, ZERO.0, ZERO.0); // CSINC
    }

    pub fn load_if(&mut self, when: When, from: Rm) {
        let from = self.in_general(from);
        self.word(0x9a80_0000 | condition(when) << 12, RESULT.0, from.0, RESULT.0); // CSEL
    }

    pub fn address(&mut self, to: Gpr, of: Rm) {
        let Rm::At(base, offset) = of else { unreachable!("only memory has an address") };
        if (0..4096).contains(&offset) {
            return self.word(0x9100_0000 | (offset as u32) << 10, to.0, base.0, 0); // ADD
        }
        self.set(NUMBER, offset.into());
        self.word(0x8b20_6000, to.0, base.0, NUMBER.0); // ADD, in the form that takes the stack pointer
    }

    pub fn alu(&mut self, operation: Alu, to: Gpr, other: impl Into<Rm>) {
        let other = self.in_general(other.into());
        let opcode = match operation {
            Alu::Add => 0xab00_0000,
            Alu::And => 0xea00_0000,
            Alu::Sub | Alu::Cmp => 0xeb00_0000,
        };
        self.word(opcode, if operation == Alu::Cmp { ZERO } else { to }.0, to.0, other.0);
    }

    pub fn alu_small(&mut self, operation: Alu, to: impl Into<Rm>, value: i32) {
        let place = to.into();
        let register = self.in_general(place);
        if operation != Alu::And && value.unsigned_abs() < 4096 {
            let opcode = if (operation == Alu::Add) == (value >= 0) { 0xb100_0000 } else { 0xf100_0000 }; // ADDS, SUBS
            let result = if operation == Alu::Cmp { ZERO } else { register };
            self.word(opcode | value.unsigned_abs() << 10, result.0, register.0, 0);
        } else {
            self.set(NUMBER, value.into());
            self.alu(operation, register, NUMBER);
        }
        if operation != Alu::Cmp && place != register.into() {
            self.store(place, register);
        }
    }

    pub fn negate(&mut self, register: Gpr) {
        self.word(0xcb00_0000, register.0, ZERO.0, register.0); // SUB
    }

    pub fn multiply(&mut self, by: Rm) {
        let by = self.in_general(by);
        self.word(0x9b00_7c00, RESULT.0, RESULT.0, by.0);
    }

    pub fn multiply_small(&mut self, by: i32) {
        if by > 0 && by.count_ones() == 1 {
            return self.word(0xaa00_0000 | by.ilog2() << 10, RESULT.0, ZERO.0, RESULT.0); // ORR, shifted
        }
        self.set(NUMBER, by.into());
        self.multiply(NUMBER.into());
    }

    pub fn shift_right(&mut self, bits: u8) {
        self.word(0x9340_fc00 | u32::from(bits) << 16, RESULT.0, RESULT.0, 0); // ASR
    }

    pub fn spread_sign(&mut self) {
        self.word(0x9340_fc00 | 63 << 16, THIRD.0, RESULT.0, 0); // ASR
    }

    pub fn divide(&mut self, by: Rm, wants_remainder: bool) {
        let by = self.in_general(by);
        self.word(0x9ac0_0c00, if wants_remainder { THIRD } else { RESULT }.0, RESULT.0, by.0);
        if wants_remainder {
            self.word(0x9b00_8000 | u32::from(RESULT.0) << 10, RESULT.0, THIRD.0, by.0); // MSUB
        }
    }

    pub fn divide_unsigned(&mut self, by: Gpr) {
        self.word(0x9ac0_0800, RESULT.0, RESULT.0, by.0);
    }

    pub fn jump(&mut self, when: Option<When>, to: Label) {
        self.refer(when.map_or(BRANCH, |when| 0x5400_0000 | condition(when)), Target::Label(to));
    }

    fn load_constants(&mut self) {
        self.refer(0x1000_0000 | u32::from(OPERAND.0), Target::Constants(0)); // ADR
        for first in (FIRST_CONSTANT as u8..32).step_by(4) {
            self.word(0x4cdf_2c00, first, OPERAND.0, 0); // LD1 of four registers, which moves the address on
        }
    }

    pub fn call(&mut self, function: usize) {
        self.set(OPERAND, function as i64);
        self.word(0xd63f_0000, 0, OPERAND.0, 0); // BLR
        self.load(RESULT, ARGUMENTS[0]);
        self.load_constants();
    }

    /// STP before the stack pointer and LDP after it, which move it by 16 bytes.
    fn save(&mut self, (first, is_vector): (u8, bool), restores: bool) {
        let opcode =
            if is_vector { 0x6c00_0000 } else { 0xa800_0000 } | if restores { 0xc1_0000 } else { 0x1bf_0000 };
        self.word(opcode | u32::from(first + 1) << 10, first, STACK.0, 0);
    }

    pub fn enter(&mut self) -> usize {
        self.save(SAVED[0], false);
        self.address(Gpr(SAVED[0].0), Rm::At(STACK, 0));
        SAVED[1..].iter().for_each(|&pair| self.save(pair, false));
        self.load_constants();
        self.bytes(&[0; 4]);
        self.here()
    }

    /// The size is below 4096.
    pub fn leave(&mut self, entered: usize, size: i32) {
        self.patch(entered, 0xd100_03ff | (size as u32) << 10); // SUB SP, SP
        self.load(ARGUMENTS[0], RESULT);
        self.address(STACK, Rm::At(STACK, size));
        SAVED.into_iter().rev().for_each(|pair| self.save(pair, true));
        self.word(0xd65f_03c0, 0, 0, 0); // RET
    }

    /// `None` if the code is too long for a conditional branch, which reaches a megabyte.
    pub fn finish(mut self) -> Option<Vec<u8>> {
        self.constants.resize(self.constants.len().max(RESIDENT), [0; 2]);
        self.link(1, |word, distance| {
            let ((bits, shift), words) = (if word == BRANCH { (26, 0) } else { (19, 5) }, distance / 4);
            (words.abs() < 1 << (bits - 1)).then_some(word | (words as u32 & ((1 << bits) - 1)) << shift)
        })
    }
}
