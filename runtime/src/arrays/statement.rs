//! Evaluates a program over arrays, a block at a time.

use std::ops::Range;

use super::program::{Call, Program, Step};
use crate::backend::vector::{BLOCK, Block, Kernels};
use crate::env::Env;
use crate::table::{Type, Value};
use crate::{Interval, Kind, backend};

/// The operands of one statement.
pub(crate) trait Operands {
    fn is_scalar(&self, index: usize) -> bool;

    /// Fills the block with those elements of an operand.
    fn load(&self, env: &Env, index: usize, ty: Type, elements: Range<usize>, block: &mut Block);
}

/// A program, with a block for the value of each step.
pub(crate) struct Statement {
    program: Program,
    values: Vec<Block>,
    /// Whether each step depends on an array.
    varies: Vec<bool>,
}

impl Statement {
    pub fn new(program: Program) -> Self {
        let steps = program.steps.len();
        Self { program, values: vec![Block::default(); steps], varies: vec![false; steps] }
    }

    /// Evaluates the scalar parts, once for all `count` elements.
    pub fn begin(&mut self, env: &Env, operands: &impl Operands, count: usize) {
        let kernels = backend::active().kernels;
        for i in 0..self.values.len() {
            self.varies[i] = match &self.program.steps[i] {
                Step::Operand(index, _) => !operands.is_scalar(*index),
                Step::Call(call) => call.arguments.iter().any(|&argument| self.varies[argument]),
                Step::Narrow(argument) => self.varies[*argument],
            };
            if !self.varies[i] {
                self.step(env, kernels, operands, i, 0..1);
            }
        }
        for (value, _) in self.values.iter_mut().zip(&self.varies).filter(|(_, varies)| !**varies) {
            value.spread(count.min(BLOCK));
        }
    }

    /// The result for at most a block of elements. It may be longer if it is a scalar.
    #[inline]
    pub fn evaluate(&mut self, env: &Env, operands: &impl Operands, elements: Range<usize>) -> &Block {
        let kernels = backend::active().kernels;
        for i in 0..self.values.len() {
            if self.varies[i] {
                self.step(env, kernels, operands, i, elements.clone());
            }
        }
        &self.values[self.values.len() - 1]
    }

    #[inline(always)]
    fn step(
        &mut self,
        env: &Env,
        kernels: &Kernels,
        operands: &impl Operands,
        i: usize,
        elements: Range<usize>,
    ) {
        let (earlier, rest) = self.values.split_at_mut(i);
        let result = &mut rest[0];
        match &self.program.steps[i] {
            Step::Operand(index, ty) => operands.load(env, *index, *ty, elements, result),
            Step::Narrow(x) => result.fill(elements.len(), |i| earlier[*x].get(i).narrow(Kind::Single)),
            Step::Call(call) => {
                let blocks = [0, 1, 2].map(|i| &earlier[call.arguments[i.min(call.arguments.len() - 1)]]);
                if !call.kernel.is_some_and(|operation| kernels.apply(env, operation, blocks, result)) {
                    one_by_one(env, call, earlier, elements.len(), result);
                }
            }
        }
    }
}

#[inline(never)]
fn one_by_one(env: &Env, call: &Call, values: &[Block], len: usize, result: &mut Block) {
    if let ("pown", Some(n @ 0..)) = (call.entry.name, call.integer) {
        // Such a power signals nothing, so its fast path loses no flag.
        return result.fill(len, |i| values[call.arguments[0]].get(i).pown(n));
    }
    let mut arguments = [Value::Integer(call.integer.unwrap_or(0)); 4];
    result.fill(len, |i| {
        for (argument, &step) in arguments.iter_mut().zip(&call.arguments) {
            *argument = Value::Interval(values[step].get(i));
        }
        match (call.entry.plain)(env, &arguments[..call.entry.params.len()], Kind::Double) {
            Some(Value::Interval(x)) => x,
            _ => Interval::WHOLE,
        }
    });
}
