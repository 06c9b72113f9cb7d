//! `fv_eval`: the assignment of an array expression.

use std::cell::RefCell;
use std::ops::Range;

use super::descriptor::{Array, Descriptor, temporary};
use super::overlap::Orders;
use super::recent::Recent;
use super::recorded;
use crate::arrays::MAX_OPERANDS;
use crate::arrays::program::Program;
use crate::arrays::statement::{Operands, Statement};
use crate::backend::vector::{BLOCK, Block};
use crate::convert::Single;
use crate::env::Env;
use crate::stop::stop;
use crate::table::Type;
use crate::{Interval, backend, symbol};

thread_local! {
    static RECENT: Recent<Statement> = const { Recent::new() };
}

type Argument = *const Descriptor;

#[unsafe(no_mangle)]
#[rustfmt::skip]
unsafe extern "C" fn fortival_eval(
    program: Argument, result: Argument,
    a1: Argument, a2: Argument, a3: Argument, a4: Argument, a5: Argument, a6: Argument,
    a7: Argument, a8: Argument, a9: Argument, a10: Argument, a11: Argument, a12: Argument,
) {
    // SAFETY: the generated interface passes descriptors, of a CHARACTER for the program. No slice
    // of an operand outlives its loading.
    let (text, result, operands) = unsafe {
        let operands = [a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12].map(|a| Array::new(a));
        (Array::text(program), Array::new(result), Arguments { operands, spare: RefCell::default() })
    };
    let Some(result) = result.filter(|result| result.count > 0) else { return };
    if symbol::is_recording() && assign_symbols(text, &result, &operands).is_some() {
        return;
    }
    let read = |text: &[u8]| Program::parse(text).map(Statement::new);
    Recent::with(&RECENT, text, read, |statement| assign(statement, &result, &operands));
}

/// `None` if no operand holds a symbol, or the statement is at fault.
#[cold]
fn assign_symbols(text: &[u8], result: &Array, operands: &Arguments) -> Option<()> {
    let Program { script, types } = Program::parse(text)?;
    let mut copies = vec![Vec::new(); MAX_OPERANDS];
    for ((copy, ty), array) in copies.iter_mut().zip(types).zip(&operands.operands) {
        let Some(ty) = ty else { continue };
        let array =
            array.as_ref().filter(|array| array.dimensions.is_empty() || array.has_shape_of(result))?;
        copy.resize(array.count, Interval::ZERO);
        gather(array, ty, 0..array.count, copy);
        if ty == Type::Real {
            copy.iter_mut().for_each(|x| *x = Interval::from_bounds(x.lo, x.hi));
        }
    }
    copies.iter().any(|copy| recorded::has_symbol(copy)).then_some(())?;
    const AT_ONCE: usize = 128;
    for first in (0..result.count).step_by(AT_ONCE) {
        let input = |number: usize, i: usize| copies[number][(first + i).min(copies[number].len() - 1)];
        let count = AT_ONCE.min(result.count - first);
        result.write_intervals(first, &recorded::evaluate(&script.graph, script.result(), count, input));
    }
    Some(())
}

fn assign(statement: &mut Statement, result: &Array, operands: &Arguments) {
    let mut orders = Orders::BOTH;
    for operand in operands.operands.iter().flatten().filter(|operand| !operand.dimensions.is_empty()) {
        if !operand.has_shape_of(result) {
            stop("the arrays in an INTERVAL assignment differ in shape");
        }
        orders = orders.with(result, operand);
    }
    let (count, kernels) = (result.count, backend::active().kernels);
    let blocks = count.div_ceil(BLOCK);
    let block = |number: usize| number * BLOCK..count.min((number + 1) * BLOCK);
    Env::run(|env| {
        statement.begin(env, operands, count);
        if orders.forward || orders.backward || blocks == 1 {
            for number in 0..blocks {
                let elements = block(if orders.forward { number } else { blocks - 1 - number });
                let values = statement.evaluate(env, operands, elements.clone());
                result
                    .update(elements, &mut operands.spare.borrow_mut(), |to| kernels.store(env, values, to));
            }
        } else {
            let mut whole = temporary(count);
            whole.resize(count, Interval::ZERO);
            for elements in (0..blocks).map(block) {
                kernels.store(env, statement.evaluate(env, operands, elements.clone()), &mut whole[elements]);
            }
            result.write_intervals(0, &whole);
        }
    });
}

struct Arguments<'a> {
    operands: [Option<Array<'a>>; MAX_OPERANDS],
    /// For a block of elements that are not INTERVAL(8)s side by side.
    spare: RefCell<Vec<Interval>>,
}

impl Arguments<'_> {
    #[inline]
    fn get(&self, index: usize) -> &Array<'_> {
        self.operands[index].as_ref().unwrap_or_else(|| stop("an array program names an absent operand"))
    }
}

impl Operands for Arguments<'_> {
    fn is_scalar(&self, index: usize) -> bool {
        self.get(index).dimensions.is_empty()
    }

    #[inline]
    fn load(&self, env: &Env, index: usize, ty: Type, elements: Range<usize>, block: &mut Block) {
        let (array, kernels) = (self.get(index), backend::active().kernels);
        let in_place = if ty == Type::Interval { array.slice(elements.clone()) } else { None };
        if !in_place.is_some_and(|x| kernels.load(env, x, block)) {
            let mut spare = self.spare.borrow_mut();
            spare.resize(elements.len(), Interval::ZERO);
            gather(array, ty, elements, &mut spare);
            if !kernels.load(env, &spare, block) {
                block.fill(spare.len(), |i| {
                    if ty == Type::Real && spare[i].lo.is_nan() {
                        env.signal_invalid();
                    }
                    spare[i].canonical()
                });
            }
        }
    }
}

/// Copies elements as pairs of bounds, which need not be canonical.
fn gather(array: &Array, ty: Type, elements: Range<usize>, to: &mut [Interval]) {
    match (ty, array.element_size) {
        (Type::Interval, _) => array.read_intervals(elements, |i, x| to[i] = x),
        (Type::Real, 8) => array.read(elements, |i, r: f64| to[i] = Interval { lo: r, hi: r }),
        (Type::Real, 4) => array.read(elements, |i, r: f32| to[i] = Single { lo: r, hi: r }.into()),
        (Type::Real, _) => stop("an array program takes only REALs of kinds 4 and 8"),
        _ => array.read_integers(elements, |i, n| {
            to[i] = i64::try_from(n).map_or_else(|_| Interval::from_i128(n), Interval::from_i64);
        }),
    }
}
