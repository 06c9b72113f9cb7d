//! Evaluates a plan over arrays, a block at a time.

use std::ops::Range;

use super::program::{Program, kernel};
use crate::backend::elementary::{self, Function};
use crate::backend::vector::{BLOCK, Block, Kernels, Operation};
use crate::env::Env;
use crate::plan::{Apply, Node};
use crate::table::Type;
use crate::{Kind, backend};

/// The operands of one statement.
pub(crate) trait Operands {
    fn is_scalar(&self, index: usize) -> bool;

    /// Fills the block with those elements of an operand.
    fn load(&self, env: &Env, index: usize, ty: Type, elements: Range<usize>, block: &mut Block);
}

/// A node, with what is known of it beforehand.
struct Step {
    node: Node,
    kernel: Option<Operation>,
    function: Option<Function>,
    /// The node's arguments, with the last one repeated.
    arguments: [usize; 4],
    /// Whether it depends on an array.
    varies: bool,
}

/// A program, with a block for the value of each step.
pub(crate) struct Statement {
    steps: Vec<Step>,
    types: Vec<Type>,
    values: Vec<Block>,
    result: usize,
}

impl Statement {
    pub fn new(program: Program) -> Self {
        let script = program.script.fused();
        let step = |&node: &Node| Step {
            node,
            kernel: if let Node::Apply(apply) = node { kernel(apply.entry, apply.integer) } else { None },
            function: if let Node::Apply(apply) = node { Function::named(apply.entry.name) } else { None },
            arguments: std::array::from_fn(|i| {
                *node.arguments().get(i).or(node.arguments().last()).unwrap_or(&0)
            }),
            varies: false,
        };
        Self {
            steps: script.graph.nodes.iter().map(step).collect(),
            types: program.types.map(|ty| ty.unwrap_or(Type::Interval)).into(),
            values: vec![Block::default(); script.graph.nodes.len()],
            result: script.result(),
        }
    }

    /// Evaluates the scalar parts, once for all `count` elements.
    pub fn begin(&mut self, env: &Env, operands: &impl Operands, count: usize) {
        let kernels = backend::active().kernels;
        for i in 0..self.steps.len() {
            self.steps[i].varies = match &self.steps[i].node {
                Node::Input(index) => !operands.is_scalar(*index),
                node => node.arguments().iter().any(|&argument| self.steps[argument].varies),
            };
            if !self.steps[i].varies {
                self.step(env, kernels, operands, i, 0..1);
            }
        }
        for (value, _) in self.values.iter_mut().zip(&self.steps).filter(|(_, step)| !step.varies) {
            value.spread(count.min(BLOCK));
        }
    }

    /// The result for at most a block of elements. It may be longer if it is a scalar.
    #[inline]
    pub fn evaluate(&mut self, env: &Env, operands: &impl Operands, elements: Range<usize>) -> &Block {
        let kernels = backend::active().kernels;
        for i in 0..self.steps.len() {
            if self.steps[i].varies {
                self.step(env, kernels, operands, i, elements.clone());
            }
        }
        &self.values[self.result]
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
        let (step, result) = (&self.steps[i], &mut rest[0]);
        match &step.node {
            Node::Input(index) => operands.load(env, *index, self.types[*index], elements, result),
            Node::Constant(x) => result.fill(1, |_| *x),
            Node::Narrow(x) => result.fill(elements.len(), |i| earlier[*x].get(i).narrow(Kind::Single)),
            Node::Apply(apply) if let Some(function) = step.function => {
                elementary::apply(env, function, &earlier[step.arguments[0]], result, |x| {
                    apply.evaluate(env, |_| x)
                });
            }
            Node::Apply(apply) => {
                let blocks = step.arguments.map(|argument| &earlier[argument]);
                if !step.kernel.is_some_and(|operation| kernels.apply(env, operation, blocks, result)) {
                    one_by_one(env, apply, earlier, elements.len(), result);
                }
            }
        }
    }
}

#[inline(never)]
fn one_by_one(env: &Env, apply: &Apply, values: &[Block], len: usize, result: &mut Block) {
    if let ("pown", Some(n @ 0..)) = (apply.entry.name, apply.integer) {
        // Such a power signals nothing, so its fast path loses no flag.
        return result.fill(len, |i| values[apply.arguments()[0]].get(i).pown(n));
    }
    result.fill(len, |i| apply.evaluate(env, |id| values[id].get(i)));
}
