//! Where a region's code keeps things.

use super::machine::*;
use crate::plan::region::{Group, Int, Operand};

pub const DOUBTS: Vector = Vector(5);

/// A larger frame could step over the guard page of a stack.
pub const LARGEST: i32 = 4000;

/// What a program passes: its INTEGERs, and the addresses or descriptors of each group in turn.
#[repr(C)]
pub struct Operands {
    pub given: *const i64,
    pub first: [usize; 3],
    pub rest: *const usize,
}

/// Where a `CFI_cdesc_t` has the stride of its first dimension, and how far apart the dimensions are.
pub const FIRST_STRIDE: i32 = 40;
pub const DIMENSION: i32 = 24;

impl Operands {
    /// Its place among all those of a call with `count` of each group.
    pub fn position(count: usize, group: Group, number: usize) -> Option<usize> {
        (number < count).then_some(group as usize * count + number)
    }

    /// # Safety
    ///
    /// The call has that many of each group, and those of this group have descriptors and a dimension.
    pub unsafe fn first_stride(&self, count: usize, group: Group, number: usize) -> Option<i64> {
        let position = Self::position(count, group, number)?.checked_sub(self.first.len())?;
        // SAFETY: as the caller promises.
        unsafe {
            let descriptor = std::ptr::with_exposed_provenance::<i64>(self.rest.add(position).read());
            (!descriptor.is_null()).then(|| descriptor.byte_add(FIRST_STRIDE as usize).read())
        }
    }
}

/// A register that holds `address` all through the current loop.
pub struct Pointer {
    pub address: Int,
    pub register: Gpr,
    /// What each iteration adds.
    pub stride: Stride,
    /// The address in the next iteration, if the stride is no constant.
    pub next: Option<Int>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stride {
    Constant(i32),
    In(Rm),
}

/// An interval variable. It holds any two numbers, as (-lower, upper).
#[derive(Clone, Copy)]
pub struct Variable {
    pub home: Rm,
    /// Zero if they are known to be an interval that is not empty.
    pub is_odd: Rm,
}

#[derive(Default)]
pub struct Frame {
    size: i32,
    pub operands: Vec<(Operand, Rm)>,
    integers: Vec<(usize, Rm)>,
    pub variables: Vec<Variable>,
    /// The INTEGER variable that COUNTER holds.
    pub counter: Option<usize>,
    pub pointers: Vec<Pointer>,
    /// The registers of VALUES that are in use.
    pub busy: Vec<Vector>,
    /// Slots that are free again, with their sizes.
    spare: Vec<(i32, Rm)>,
}

impl Frame {
    pub fn size(&self) -> i32 {
        self.size
    }

    pub fn slot(&mut self, bytes: i32) -> Rm {
        if let Some(at) = self.spare.iter().position(|&(size, _)| size == bytes) {
            return self.spare.swap_remove(at).1;
        }
        let start = (self.size as u32).next_multiple_of(if bytes < 16 { 8 } else { 16 }) as i32;
        self.size = start + bytes;
        Rm::At(STACK, start)
    }

    pub fn release(&mut self, bytes: i32, slot: Rm) {
        self.spare.push((bytes, slot));
    }

    /// A slot that has never held anything else.
    pub fn own_slot(&mut self, bytes: i32) -> Rm {
        let spare = std::mem::take(&mut self.spare);
        let slot = self.slot(bytes);
        self.spare = spare;
        slot
    }

    pub fn operand(&mut self, operand: Operand) -> Rm {
        let known = self.operands.iter().find(|(known, _)| *known == operand).map(|&(_, slot)| slot);
        known.unwrap_or_else(|| {
            let slot = self.own_slot(8);
            self.operands.push((operand, slot));
            slot
        })
    }

    /// Where an INTEGER variable is between loops.
    pub fn home(&mut self, variable: usize) -> Rm {
        let known = self.integers.iter().find(|(known, _)| *known == variable).map(|&(_, slot)| slot);
        known.unwrap_or_else(|| {
            let slot = self.own_slot(8);
            self.integers.push((variable, slot));
            slot
        })
    }

    pub fn integer(&mut self, variable: usize) -> Rm {
        if self.counter == Some(variable) { COUNTER.into() } else { self.home(variable) }
    }

    /// A place for a value of a graph: a register if one is free.
    pub fn value(&mut self) -> Rm {
        let Some(register) = VALUES.map(Vector).find(|register| !self.busy.contains(register)) else {
            return self.slot(32);
        };
        self.busy.push(register);
        register.into()
    }

    pub fn release_value(&mut self, place: Rm) {
        match place {
            Rm::Vector(register) => self.busy.retain(|&busy| busy != register),
            slot => self.release(32, slot),
        }
    }
}

/// A region's code while it is being written.
#[derive(Default)]
pub struct Emitter {
    pub code: Assembler,
    pub frame: Frame,
}

/// Where the `Env` is.
pub const ENV: Rm = Rm::At(STACK, 0);
