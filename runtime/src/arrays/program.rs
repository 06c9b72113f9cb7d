//! The plan of an array statement: a script whose result is the value of one element.
//!
//! `v3`, `r3` and `i3` are the third operand, which is an INTERVAL, a REAL or an INTEGER.

use crate::backend::elementary::Function;
use crate::backend::vector::Operation;
use crate::plan::{Graph, Id, Script};
use crate::table::{Entry, Type};

/// How many operands `fv_eval` takes.
pub const MAX_OPERANDS: usize = 12;

const LETTERS: [(&str, Type); 3] = [("v", Type::Interval), ("r", Type::Real), ("i", Type::Integer)];

/// Whether a program may name the entry. If its last parameter is an INTEGER, the text carries it.
pub fn may_use(entry: &Entry) -> bool {
    entry.result == Type::Interval
        && entry.params.iter().all(|param| matches!(param.ty, Type::Interval | Type::Integer))
}

/// Whether the entry runs in a vector kernel, so that it gains the most from a program.
pub fn has_kernel(entry: &Entry, integer: Option<i64>) -> bool {
    kernel(entry, integer).is_some() || Function::named(entry.name).is_some()
}

/// What a program saves on an element of that entry, where a sum counts as one.
pub fn saving(entry: &Entry) -> u64 {
    if Function::named(entry.name).is_some() { 6 } else { 1 }
}

pub(super) fn kernel(entry: &Entry, integer: Option<i64>) -> Option<Operation> {
    Some(match (entry.name, integer) {
        ("add", _) => Operation::Add,
        ("sub", _) => Operation::Sub,
        ("mul", _) => Operation::Mul,
        ("mul_add", _) => Operation::MulAdd,
        ("two_products", _) => Operation::TwoProducts,
        ("div", _) => Operation::Div,
        ("neg", _) => Operation::Neg,
        ("abs", _) => Operation::Abs,
        ("pown", Some(2)) => Operation::Square,
        ("sqrt", _) => Operation::Sqrt,
        ("max", _) => Operation::Max,
        ("min", _) => Operation::Min,
        ("ch", _) => Operation::Hull,
        _ => return None,
    })
}

/// The text that `fv_eval` takes for a node, whose inputs are operands of these types.
pub fn program_text(graph: &Graph, result: Id, types: &[Type]) -> String {
    graph.script(&[(String::new(), result)], &|number| {
        let letter = LETTERS.iter().find(|(_, ty)| *ty == types[number]).map_or("i", |(letter, _)| letter);
        format!("{letter}{}", number + 1)
    })
}

pub(crate) struct Program {
    pub script: Script,
    /// That of each operand which the script names.
    pub types: [Option<Type>; MAX_OPERANDS],
}

impl Program {
    /// `None` if the text is not a program.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mut types = [None; MAX_OPERANDS];
        let script = Script::read(text, |name| {
            let (number, ty) =
                LETTERS.iter().find_map(|&(letter, ty)| Some((name.strip_prefix(letter)?, ty)))?;
            let number = number.parse::<usize>().ok()?.checked_sub(1)?;
            (*types.get_mut(number)?.get_or_insert(ty) == ty).then_some(number)
        })?;
        Some(Self { script, types })
    }
}
