//! A region as a function: its frame, its operands and its variables.

use std::cmp::Reverse;
use std::mem::offset_of;

use super::control::Compiler;
use super::frame::*;
use super::machine::*;
use super::memory;
use crate::env::Env;
use crate::plan::region::{Operand, Part, Region, Statement, walk};

/// The others are for the values of graphs.
const VARIABLES_IN_REGISTERS: usize = (VALUES.end - VALUES.start) as usize * 5 / 8;

pub struct Compiled(unsafe extern "C" fn(&Env, &Operands) -> bool);

impl Compiled {
    /// For a call with `count` operands of each group. `None` if the region is too large, or code may not be made.
    pub fn new(region: &'static Region, count: usize) -> Option<Self> {
        let traced = HAS_WIDE.then(|| assemble(region, count, true)).flatten();
        let code = memory::executable(&traced.or_else(|| assemble(region, count, false))?)?;
        // SAFETY: the code follows the C convention, with these parameters.
        Some(Self(unsafe {
            std::mem::transmute::<*const u8, unsafe extern "C" fn(&Env, &Operands) -> bool>(code)
        }))
    }

    /// False if it has done nothing.
    ///
    /// # Safety
    ///
    /// The operands are those that the plan was written for, and the back end is not the portable one.
    #[inline]
    pub unsafe fn run(&self, env: &Env, operands: &Operands) -> bool {
        // SAFETY: as the caller promises.
        unsafe { self.0(env, operands) }
    }
}

fn assemble(region: &'static Region, count: usize, has_traces: bool) -> Option<Vec<u8>> {
    let mut out = Emitter::default();
    let [body, entry, end, declined] = [(); 4].map(|()| out.code.label());
    out.frame.own_slot(8);
    let reads = place_variables(region, &mut out.frame);
    let entered = out.code.enter();
    out.code.store(ENV, ARGUMENTS[0]);
    // Which operands it takes is known only at the end.
    out.code.jump(None, entry);
    out.code.bind(body);

    let mut compiler = Compiler::new(out, declined, has_traces.then_some(reads));
    compiler.block(&region.statements);
    let Compiler { mut out, room, .. } = compiler;
    let size = (out.frame.size() as u32).next_multiple_of(16) as i32;
    if size > LARGEST {
        return None;
    }
    out.code.set(RESULT, 1);
    out.code.bind(end);
    out.code.leave(entered, size);
    out.code.bind(declined);
    out.code.set(RESULT, 0);
    out.code.jump(None, end);
    out.code.bind(entry);
    take_operands(&mut out, count, room, declined)?;
    out.code.jump(None, body);
    out.code.finish()
}

/// Copies what the code uses of the `Operands`, its second argument, to the frame.
fn take_operands(out: &mut Emitter, count: usize, room: Option<Rm>, declined: Label) -> Option<()> {
    let (code, [given, operands, rest]) = (&mut out.code, ARGUMENTS);
    code.load(given, Rm::At(operands, offset_of!(Operands, given) as i32));
    code.load(rest, Rm::At(operands, offset_of!(Operands, rest) as i32));
    for &(operand, slot) in &out.frame.operands {
        match operand {
            Operand::Given(number) => code.load(RESULT, Rm::At(given, 8 * number as i32)),
            Operand::Room => code.address(RESULT, room?),
            Operand::Address(group, number) | Operand::Stride(group, number, _) => {
                let position = Operands::position(count, group, number)? as i32;
                let first = offset_of!(Operands, first) as i32;
                code.load(
                    RESULT,
                    if position < 3 {
                        Rm::At(operands, first + 8 * position)
                    } else {
                        Rm::At(rest, 8 * (position - 3))
                    },
                );
                if group.has_descriptor() {
                    // An array that is not allocated has none.
                    code.alu_small(Alu::Cmp, RESULT, 0);
                    code.jump(Some(When::Equal), declined);
                    let offset = if let Operand::Stride(.., dimension) = operand {
                        FIRST_STRIDE + DIMENSION * dimension as i32
                    } else {
                        0
                    };
                    code.load(RESULT, Rm::At(RESULT, offset));
                }
            }
        }
        code.store(slot, RESULT);
    }
    Some(())
}

/// Gives registers to the variables that the deepest loops use most. Returns how often each is read.
fn place_variables(region: &Region, frame: &mut Frame) -> Vec<usize> {
    let mut counts = Vec::<(u64, usize)>::new();
    walk(&region.statements, 0, &mut |statement, depth| {
        let mut note = |number: usize, reads: usize| {
            counts.resize(counts.len().max(number + 1), (0, 0));
            counts[number] = (counts[number].0 + (1 << (3 * depth).min(40)), counts[number].1 + reads);
        };
        match statement {
            Statement::Set(number, _) | Statement::Reduce(number, _) => note(*number, 0),
            Statement::Complex(operation) => operation.results.iter().for_each(|&number| note(number, 0)),
            _ => {}
        }
        statement.parts(&mut |part| {
            if let Part::Variable(number) = part {
                note(number, 1);
            }
        });
    });
    for number in 0..counts.len() {
        let rank = |number: usize| (Reverse(counts[number].0), number);
        let is_busy =
            (0..counts.len()).filter(|&other| rank(other) < rank(number)).count() < VARIABLES_IN_REGISTERS;
        let home = if is_busy { frame.value() } else { frame.own_slot(16) };
        let is_odd = frame.own_slot(8);
        frame.variables.push(Variable { home, is_odd });
    }
    counts.into_iter().map(|(_, reads)| reads).collect()
}
