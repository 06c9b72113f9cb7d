//! The postfix text in which the translator hands over an array expression.
//!
//! | Word | Pushes |
//! |---|---|
//! | `v3`, `r3`, `i3` | the third operand, which is an INTERVAL, a REAL or an INTEGER |
//! | `mul`, `exp`, ... | that entry of the table, of the values that it pops |
//! | `pown:-2`, `scale:10` | the same, with this INTEGER as the last argument |
//! | `to4` | the value that it pops, rounded outward to kind 4 |

use crate::backend::vector::Operation;
use crate::table::{self, Entry, Type};

/// How many operands `fv_eval` takes.
pub const MAX_OPERANDS: usize = 12;

/// Whether a program may name the entry. If its last parameter is an INTEGER, the word carries it.
pub fn may_use(entry: &Entry) -> bool {
    entry.result == Type::Interval && entry.params.iter().all(|param| param.ty != Type::Real)
}

/// Whether the entry runs in a vector kernel, so that it gains the most from a program.
pub fn has_kernel(entry: &Entry, integer: Option<i64>) -> bool {
    entry.name == "mul_add" || kernel(entry, integer).is_some()
}

fn kernel(entry: &Entry, integer: Option<i64>) -> Option<Operation> {
    Some(match (entry.name, integer) {
        ("add", _) => Operation::Add,
        ("sub", _) => Operation::Sub,
        ("mul", _) => Operation::Mul,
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

/// An entry applied to the values of earlier steps.
pub(crate) struct Call {
    pub entry: &'static Entry,
    pub arguments: Vec<usize>,
    pub integer: Option<i64>,
    pub kernel: Option<Operation>,
}

pub(crate) enum Step {
    /// Counted from 0.
    Operand(usize, Type),
    Call(Call),
    Narrow(usize),
}

/// The last step gives the result. Each operand has one step, however often it is named.
pub(crate) struct Program {
    pub steps: Vec<Step>,
}

impl Program {
    /// `None` if the text is not a program.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (mut program, mut stack) = (Self { steps: Vec::new() }, Vec::new());
        for word in str::from_utf8(text).ok()?.split_ascii_whitespace() {
            let step = match (word, operand(word)) {
                (_, Some((index, ty))) => program.operand(index, ty),
                ("to4", _) => program.push(Step::Narrow(stack.pop()?)),
                ("mul_add", _) => {
                    let addend = stack.pop()?;
                    let product = program.call("mul", &mut stack)?;
                    program.call("add", &mut vec![product, addend])?
                }
                _ => program.call(word, &mut stack)?,
            };
            stack.push(step);
        }
        (stack.len() == 1).then_some(program)
    }

    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn operand(&mut self, index: usize, ty: Type) -> usize {
        let known = self.steps.iter().position(|step| matches!(step, Step::Operand(i, _) if *i == index));
        known.unwrap_or_else(|| self.push(Step::Operand(index, ty)))
    }

    fn call(&mut self, word: &str, stack: &mut Vec<usize>) -> Option<usize> {
        let (name, integer) = match word.split_once(':') {
            Some((name, integer)) => (name, Some(integer.parse().ok()?)),
            None => (word, None),
        };
        let entry = table::find(name).filter(|entry| may_use(entry))?;
        let count = entry.params.iter().filter(|param| param.ty == Type::Interval).count();
        if count + usize::from(integer.is_some()) != entry.params.len() {
            return None;
        }
        let arguments = stack.split_off(stack.len().checked_sub(count)?);
        Some(self.push(Step::Call(Call { entry, arguments, integer, kernel: kernel(entry, integer) })))
    }
}

fn operand(word: &str) -> Option<(usize, Type)> {
    let (letter, number) = word.split_at_checked(1)?;
    let ty = match letter {
        "v" => Type::Interval,
        "r" => Type::Real,
        "i" => Type::Integer,
        _ => return None,
    };
    Some((number.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < MAX_OPERANDS)?, ty))
}
