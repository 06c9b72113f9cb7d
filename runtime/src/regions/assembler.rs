//! Encodes the few x86-64 instructions that regions need.

/// A general register, by its number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Gpr(pub u8);

pub const RAX: Gpr = Gpr(0);
pub const RCX: Gpr = Gpr(1);
pub const RDX: Gpr = Gpr(2);
pub const RBX: Gpr = Gpr(3);
pub const RSP: Gpr = Gpr(4);
pub const RBP: Gpr = Gpr(5);
pub const RSI: Gpr = Gpr(6);
pub const RDI: Gpr = Gpr(7);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Xmm(pub u8);

/// An operand that may be a register or memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rm {
    Gpr(Gpr),
    Xmm(Xmm),
    At(Gpr, i32),
    /// So many bytes into the constants that follow the code.
    Constant(u32),
}

impl From<Gpr> for Rm {
    fn from(register: Gpr) -> Self {
        Self::Gpr(register)
    }
}

impl From<Xmm> for Rm {
    fn from(register: Xmm) -> Self {
        Self::Xmm(register)
    }
}

impl Rm {
    /// Memory so many bytes further on.
    pub fn plus(self, bytes: i32) -> Self {
        if let Self::At(base, offset) = self { Self::At(base, offset + bytes) } else { self }
    }

    /// The top bit of its register's number.
    fn extension(self) -> u8 {
        match self {
            Self::Gpr(Gpr(number)) | Self::Xmm(Xmm(number)) | Self::At(Gpr(number), _) => number >> 3,
            Self::Constant(_) => 0,
        }
    }
}

/// A VEX instruction: its map, its implied prefix, its opcode and its W bit.
#[derive(Clone, Copy)]
pub struct Vex(u8, u8, u8, u8);

#[rustfmt::skip]
impl Vex {
    pub const LOAD: Self = Self(1, 1, 0x10, 0);
    pub const STORE: Self = Self(1, 1, 0x11, 0);
    pub const STORE_LOW: Self = Self(1, 3, 0x11, 0);
    pub const LOAD_SINGLE: Self = Self(1, 2, 0x10, 0);
    pub const DUPLICATE: Self = Self(1, 3, 0x12, 0);
    pub const ORDER: Self = Self(1, 1, 0x2e, 0);
    pub const SIGN_BITS: Self = Self(1, 1, 0x50, 0);
    pub const SQRT: Self = Self(1, 1, 0x51, 0);
    pub const AND: Self = Self(1, 1, 0x54, 0);
    pub const XOR: Self = Self(1, 1, 0x57, 0);
    pub const ADD: Self = Self(1, 1, 0x58, 0);
    pub const MUL: Self = Self(1, 1, 0x59, 0);
    pub const MIN: Self = Self(1, 1, 0x5d, 0);
    pub const DIV: Self = Self(1, 1, 0x5e, 0);
    pub const MAX: Self = Self(1, 1, 0x5f, 0);
    pub const COMPARE: Self = Self(1, 1, 0xc2, 0);
    pub const WIDEN: Self = Self(1, 0, 0x5a, 0);
    pub const NARROW: Self = Self(1, 1, 0x5a, 0);
    pub const FROM_INTEGER: Self = Self(1, 3, 0x2a, 1);
    pub const ADD_INTEGERS: Self = Self(1, 1, 0xd4, 0);
    pub const SUB_WORDS_SATURATED: Self = Self(1, 1, 0xd9, 0);
    pub const TEST: Self = Self(2, 1, 0x17, 0);
    pub const BROADCAST_HALF: Self = Self(2, 1, 0x1a, 0);
    pub const MAX_UNSIGNED: Self = Self(2, 1, 0x3f, 0);
    pub const MUL_ADD: Self = Self(2, 1, 0xa8, 1);
    pub const MUL_SUB: Self = Self(2, 1, 0xaa, 1);
    pub const PERMUTE: Self = Self(3, 1, 0x05, 0);
    pub const BLEND: Self = Self(3, 1, 0x0d, 0);
    pub const INSERT_HALF: Self = Self(3, 1, 0x18, 0);
    pub const EXTRACT_HALF: Self = Self(3, 1, 0x19, 0);
    pub const SELECT: Self = Self(3, 1, 0x4b, 0);
}

/// An operation on a general register and another operand, by its number in the opcode.
#[derive(Clone, Copy)]
pub enum Alu {
    Add = 0,
    And = 4,
    Sub = 5,
    Cmp = 7,
}

/// A condition, by its number in the opcode.
#[derive(Clone, Copy)]
pub enum When {
    Below = 2,
    NotBelow = 3,
    Unordered = 10,
    NotAbove = 6,
    Above = 7,
    Equal = 4,
    NotEqual = 5,
    Less = 12,
    AtLeast = 13,
    AtMost = 14,
    Greater = 15,
}

#[derive(Clone, Copy)]
pub struct Label(usize);

/// Where code goes. What seldom runs stands after all the rest.
#[derive(Clone, Copy, Default)]
pub enum Section {
    #[default]
    Hot,
    Cold,
}

enum Target {
    Label(Label),
    Constant(u32),
}

#[derive(Default)]
pub struct Assembler {
    pub section: Section,
    /// Vector instructions take 256 bits.
    pub is_wide: bool,
    sections: [Vec<u8>; 2],
    labels: Vec<(Section, usize)>,
    /// Where each 32-bit distance stands, how far its instruction's end is from there, and what it leads to.
    distances: Vec<(Section, usize, usize, Target)>,
    constants: Vec<[u64; 2]>,
}

impl Assembler {
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.sections[self.section as usize].extend(bytes);
    }

    pub fn here(&self) -> usize {
        self.sections[self.section as usize].len()
    }

    /// Changes the four bytes that end at `end` of the hot section.
    pub fn patch(&mut self, end: usize, value: i32) {
        self.sections[0][end - 4..end].copy_from_slice(&value.to_le_bytes());
    }

    pub fn label(&mut self) -> Label {
        self.labels.push((Section::Hot, 0));
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = (self.section, self.here());
    }

    /// These bits, in both halves of 256.
    pub fn constant(&mut self, bits: [u64; 2]) -> Rm {
        let number = self.constants.iter().position(|known| *known == bits).unwrap_or_else(|| {
            self.constants.push(bits);
            self.constants.len() - 1
        });
        Rm::Constant(32 * number as u32)
    }

    fn distance(&mut self, target: Target, after: usize) {
        self.distances.push((self.section, self.here(), 4 + after, target));
        self.bytes(&[0; 4]);
    }

    /// The ModRM byte and all that follows it.
    fn operands(&mut self, register: u8, other: Rm, immediate: &[u8]) {
        let register = (register & 7) << 3;
        match other {
            Rm::Gpr(Gpr(number)) | Rm::Xmm(Xmm(number)) => self.bytes(&[0xc0 | register | number & 7]),
            Rm::At(Gpr(base), offset) => {
                let short = i8::try_from(offset);
                self.bytes(&[if short.is_ok() { 0x40 } else { 0x80 } | register | base & 7]);
                self.bytes(if base & 7 == RSP.0 { &[0x24] } else { &[] });
                self.bytes(&offset.to_le_bytes()[..if short.is_ok() { 1 } else { 4 }]);
            }
            Rm::Constant(offset) => {
                self.bytes(&[register | 5]);
                self.distance(Target::Constant(offset), immediate.len());
            }
        }
        self.bytes(immediate);
    }

    /// `first` is 0 for an instruction with two operands.
    pub fn vex(
        &mut self,
        Vex(map, prefix, opcode, w): Vex,
        register: u8,
        first: u8,
        other: Rm,
        immediate: &[u8],
    ) {
        let (not_r, tail) =
            (!(register >> 3) << 7, (!first & 15) << 3 | u8::from(self.is_wide) << 2 | prefix);
        if map == 1 && w == 0 && other.extension() == 0 {
            self.bytes(&[0xc5, not_r | tail, opcode]);
        } else {
            self.bytes(&[0xc4, not_r | 0x40 | (other.extension() ^ 1) << 5 | map, w << 7 | tail, opcode]);
        }
        self.operands(register, other, immediate);
    }

    pub fn op2(&mut self, operation: Vex, register: Xmm, other: impl Into<Rm>) {
        self.vex(operation, register.0, 0, other.into(), &[]);
    }

    pub fn op3(&mut self, operation: Vex, to: Xmm, a: Xmm, b: impl Into<Rm>) {
        self.vex(operation, to.0, a.0, b.into(), &[]);
    }

    /// An instruction on 64 bits of general registers.
    pub fn general(&mut self, opcode: &[u8], register: u8, other: impl Into<Rm>, immediate: &[u8]) {
        let other = other.into();
        self.bytes(&[0x48 | (register >> 3) << 2 | other.extension()]);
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

    /// Stores the low bytes of one of the first four registers.
    pub fn store_low(&mut self, bytes: u8, to: Rm, from: Gpr) {
        self.bytes(if bytes == 2 { &[0x66] } else { &[] });
        self.bytes(&[
            0x40 | u8::from(bytes == 8) << 3 | to.extension(),
            if bytes == 1 { 0x88 } else { 0x89 },
        ]);
        self.operands(from.0, to, &[]);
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

    pub fn address(&mut self, to: Gpr, of: Rm) {
        self.general(&[0x8d], to.0, of, &[]);
    }

    pub fn alu(&mut self, operation: Alu, to: Gpr, other: impl Into<Rm>) {
        self.general(&[(operation as u8) << 3 | 3], to.0, other, &[]);
    }

    pub fn alu_small(&mut self, operation: Alu, to: impl Into<Rm>, value: i32) {
        match i8::try_from(value) {
            Ok(short) => self.general(&[0x83], operation as u8, to, &short.to_le_bytes()),
            Err(_) => self.general(&[0x81], operation as u8, to, &value.to_le_bytes()),
        }
    }

    pub fn negate(&mut self, register: Gpr) {
        self.general(&[0xf7], 3, register, &[]);
    }

    /// RAX by that register, with RDX lost.
    pub fn divide_unsigned(&mut self, by: Gpr) {
        self.set(RDX, 0);
        self.general(&[0xf7], 6, by, &[]);
    }

    pub fn jump(&mut self, when: Option<When>, to: Label) {
        match when {
            Some(when) => self.bytes(&[0x0f, 0x80 | when as u8]),
            None => self.bytes(&[0xe9]),
        }
        self.distance(Target::Label(to), 0);
    }

    /// Clears the upper halves, which would slow down code of 128 bits.
    pub fn end_wide(&mut self) {
        self.bytes(&[0xc5, 0xf8, 0x77]);
    }

    pub fn finish(self) -> Vec<u8> {
        let starts = [0, self.sections[0].len()];
        let mut code = self.sections.concat();
        let constants = code.len().next_multiple_of(32);
        code.resize(constants, 0xcc);
        code.extend(
            self.constants.iter().flat_map(|bits| [bits, bits]).flatten().flat_map(|half| half.to_le_bytes()),
        );
        for (section, offset, to_end, target) in self.distances {
            let at = starts[section as usize] + offset;
            let target = match target {
                Target::Label(Label(number)) => {
                    starts[self.labels[number].0 as usize] + self.labels[number].1
                }
                Target::Constant(offset) => constants + offset as usize,
            };
            code[at..at + 4].copy_from_slice(&(target as i32 - (at + to_end) as i32).to_le_bytes());
        }
        code
    }
}
