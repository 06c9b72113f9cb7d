//! What a tape holds.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]

use crate::Interval;
use crate::backend::elementary::Function;

/// Of the arguments x, y, z and w.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Add,
    Sub,
    Mul,
    MulAdd,
    TwoProducts,
    /// `x*y`, where y is one positive number.
    Scale,
    /// The same plus z.
    ScaleAdd,
    Div,
    Neg,
    Abs,
    Square,
    /// To an exponent of 2 or more. Where its rounding is in doubt, this is a `Call`.
    Power(u8),
    /// Likewise.
    Elementary(Function),
    /// The intersection.
    Meet,
    /// Left to whoever runs the tape.
    Call,
}

/// Computes the canonical value of that register.
pub(super) type Call<'a> = &'a dyn Fn(&Tape, usize) -> [Interval; 2];

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub operation: Operation,
    pub result: u32,
    pub arguments: [u32; 4],
}

/// (-lower, upper) of each interval, so that all four round upward.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(super) struct Register(pub [f64; 4]);

/// Every step names registers that exist.
pub(crate) struct Tape {
    pub(super) steps: Vec<Step>,
    pub(super) registers: Box<[Register]>,
}

impl Tape {
    pub fn new(registers: usize) -> Self {
        Self { steps: Vec::new(), registers: vec![Register([0.0; 4]); registers].into() }
    }

    pub fn push(&mut self, operation: Operation, result: usize, arguments: &[usize]) {
        let checked = |register: usize| {
            assert!(register < self.registers.len(), "the register exists");
            register as u32
        };
        let arguments = std::array::from_fn(|i| checked(arguments.get(i).copied().unwrap_or(result)));
        self.steps.push(Step { operation, result: checked(result), arguments });
    }

    #[inline]
    pub fn get(&self, register: usize) -> [Interval; 2] {
        let [a, b, c, d] = self.registers[register].0;
        [Interval::new(-a, b), Interval::new(-c, d)]
    }

    #[inline]
    pub fn set(&mut self, register: usize, [x, y]: [Interval; 2]) {
        self.registers[register] = Register([-x.lo, x.hi, -y.lo, y.hi]);
    }
}
