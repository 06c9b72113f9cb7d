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
    kernel(entry, integer).is_some()
}

fn kernel(entry: &Entry, integer: Option<i64>) -> Option<Operation> {
    Some(match (entry.name, integer) {
        ("add", _) => Operation::Add,
        ("sub", _) => Operation::Sub,
        ("mul", _) => Operation::Mul,
        ("mul_add", _) => Operation::MulAdd,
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

/// A value on the stack. A call becomes a step only when it is used, so that a sum can absorb a product.
enum Pending {
    Step(usize),
    Call(Call),
}

impl Program {
    /// `None` if the text is not a program.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (mut program, mut stack) = (Self { steps: Vec::new() }, Vec::new());
        for word in str::from_utf8(text).ok()?.split_ascii_whitespace() {
            let value = if let Some((index, ty)) = operand(word) {
                Pending::Step(program.operand(index, ty))
            } else if word == "to4" {
                let argument = program.settle(stack.pop()?);
                Pending::Step(program.push(Step::Narrow(argument)))
            } else {
                Pending::Call(program.call(word, &mut stack)?)
            };
            stack.push(value);
        }
        program.settle(stack.pop()?);
        stack.is_empty().then_some(program)
    }

    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn settle(&mut self, value: Pending) -> usize {
        match value {
            Pending::Step(step) => step,
            Pending::Call(call) => self.push(Step::Call(call)),
        }
    }

    fn operand(&mut self, index: usize, ty: Type) -> usize {
        let known = self.steps.iter().position(|step| matches!(step, Step::Operand(i, _) if *i == index));
        known.unwrap_or_else(|| self.push(Step::Operand(index, ty)))
    }

    fn call(&mut self, word: &str, stack: &mut Vec<Pending>) -> Option<Call> {
        let (name, integer) = match word.split_once(':') {
            Some((name, integer)) => (name, Some(integer.parse().ok()?)),
            None => (word, None),
        };
        let mut entry = table::find(name).filter(|entry| may_use(entry))?;
        let count = entry.params.iter().filter(|param| param.ty == Type::Interval).count();
        if count + usize::from(integer.is_some()) != entry.params.len() {
            return None;
        }
        let mut values = stack.split_off(stack.len().checked_sub(count)?);
        let mut arguments = Vec::new();
        let is_product = |value: &Pending| matches!(value, Pending::Call(call) if call.entry.name == "mul");
        if name == "add"
            && let Some(at) = values.iter().position(is_product)
            && let Pending::Call(product) = values.remove(at)
        {
            (entry, arguments) = (table::find("mul_add")?, product.arguments);
        }
        arguments.extend(values.into_iter().map(|value| self.settle(value)));
        Some(Call { entry, arguments, integer, kernel: kernel(entry, integer) })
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
