//! A function or relation of points, and what can be said of it over a box.

use bitflags::bitflags;
use fortival_runtime::branches::Question;
use fortival_runtime::table::{Entry, Value};
use fortival_runtime::{Interval, Kind, Rectangle, Signals};

pub enum Formula {
    Function(Term),
    Relation(Claim),
}

pub enum Term {
    Variable(usize),
    Constant(Value),
    Operation(&'static Entry, Vec<Term>),
    Choice(Box<(Claim, Term, Term)>),
}

pub enum Claim {
    Constant(bool),
    Compare(Question, Box<[Term; 2]>),
    Not(Box<Claim>),
    And(Box<[Claim; 2]>),
    Same(Box<[Claim; 2]>),
}

#[derive(Clone, Copy)]
pub struct Enclosure {
    /// It holds the value at each point that has one. `None` if no point has.
    pub value: Option<Value>,
    /// Every point has a value.
    pub is_total: bool,
}

bitflags! {
    /// What a claim may be at the points of a box.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Truths: u8 {
        const TRUE = 1;
        const FALSE = 2;
        const UNDEFINED = 4;
    }
}

impl Enclosure {
    const NOTHING: Self = Self { value: None, is_total: false };

    fn new(value: Value, is_total: bool) -> Self {
        match value {
            Value::Interval(x) if x.is_empty() => Self::NOTHING,
            Value::Rectangle(z) if z.is_empty() => Self::NOTHING,
            _ => Self { value: Some(value), is_total },
        }
    }

    pub fn interval(self) -> Interval {
        match self.value {
            Some(Value::Interval(x)) => x,
            Some(_) => Interval::WHOLE,
            None => Interval::EMPTY,
        }
    }

    fn hull(self, other: Self) -> Self {
        let value = match (self.value, other.value) {
            (None, one) | (one, None) => one,
            (Some(Value::Rectangle(z)), Some(Value::Rectangle(w))) => {
                Some(Value::Rectangle(Rectangle::new(z.re.ch(w.re), z.im.ch(w.im))))
            }
            _ => Some(Value::Interval(self.interval().ch(other.interval()))),
        };
        Self { value, is_total: self.is_total && other.is_total }
    }
}

impl Term {
    pub fn over(&self, variables: &[Interval]) -> Enclosure {
        match self {
            Self::Variable(index) => Enclosure::new(Value::Interval(variables[*index]), true),
            Self::Constant(value) => Enclosure::new(*value, true),
            Self::Operation(entry, operands) => {
                let (mut values, mut is_total) = ([Value::Integer(0); 4], true);
                for (slot, operand) in values.iter_mut().zip(operands) {
                    let operand = operand.over(variables);
                    let Some(value) = operand.value else { return Enclosure::NOTHING };
                    (*slot, is_total) = (value, is_total && operand.is_total);
                }
                // An operation signals if a point of its operands lies outside its domain, or at a pole.
                match entry.evaluate(&values[..operands.len()], Kind::Double) {
                    Some((value, signals)) => {
                        Enclosure::new(value, is_total && signals == Signals::default())
                    }
                    None => Enclosure::new(Value::Interval(Interval::WHOLE), false),
                }
            }
            Self::Choice(parts) => {
                let arm = |truth| match truth {
                    Truths::TRUE => parts.1.over(variables),
                    Truths::FALSE => parts.2.over(variables),
                    _ => Enclosure::NOTHING,
                };
                parts.0.over(variables).iter().map(arm).reduce(Enclosure::hull).unwrap_or(Enclosure::NOTHING)
            }
        }
    }

    /// About how many additions one evaluation is worth.
    pub fn cost(&self) -> usize {
        match self {
            Self::Variable(_) | Self::Constant(_) => 0,
            Self::Choice(parts) => parts.0.cost() + parts.1.cost() + parts.2.cost(),
            Self::Operation(entry, operands) => {
                let is_square = matches!(operands[..], [_, Self::Constant(Value::Integer(2))]);
                let own = match entry.name {
                    "add" | "sub" | "mul" | "neg" | "div" | "abs" | "max" | "min" | "cmplx" => 1,
                    "pown" if is_square => 1,
                    "gamma" | "log_gamma" | "pow" | "powr" | "pown" | "erf" | "erfc" => 12,
                    _ => 6,
                };
                own * if entry.is_complex() { 5 } else { 1 } + operands.iter().map(Self::cost).sum::<usize>()
            }
        }
    }
}

impl Truths {
    fn of(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }
}

impl Claim {
    /// A comparison is undefined where an operand is. As in Kleene's logic, a false side decides .AND. all the same.
    pub fn over(&self, variables: &[Interval]) -> Truths {
        let each_pair = |sides: &[Self; 2], rule: fn(Truths, Truths) -> Truths| {
            let [left, right] = [0, 1].map(|side| sides[side].over(variables));
            Truths::from_iter(left.iter().flat_map(|a| right.iter().map(move |b| rule(a, b))))
        };
        match self {
            Self::Constant(holds) => Truths::of(*holds),
            Self::Compare(question, sides) => {
                let [left, right] = [0, 1].map(|side| sides[side].over(variables));
                let answer = match (left.value, right.value) {
                    (None, _) | (_, None) => return Truths::UNDEFINED,
                    (Some(Value::Rectangle(z)), Some(Value::Rectangle(w))) => question.complex_answer(z, w),
                    _ => question.answer(left.interval(), right.interval()),
                };
                let mut truths = answer.map_or(Truths::TRUE | Truths::FALSE, Truths::of);
                truths.set(Truths::UNDEFINED, !(left.is_total && right.is_total));
                truths
            }
            Self::Not(inner) => {
                let opposite = |a| if a == Truths::UNDEFINED { a } else { Truths::of(a == Truths::FALSE) };
                inner.over(variables).iter().map(opposite).collect()
            }
            Self::And(sides) => each_pair(sides, |a, b| match (a, b) {
                (Truths::FALSE, _) | (_, Truths::FALSE) => Truths::FALSE,
                (Truths::TRUE, other) | (other, _) => other,
            }),
            Self::Same(sides) => each_pair(sides, |a, b| match (a | b).contains(Truths::UNDEFINED) {
                true => Truths::UNDEFINED,
                false => Truths::of(a == b),
            }),
        }
    }

    pub fn cost(&self) -> usize {
        1 + match self {
            Self::Constant(_) => 0,
            Self::Compare(_, sides) => sides.iter().map(Term::cost).sum(),
            Self::Not(inner) => inner.cost(),
            Self::And(sides) | Self::Same(sides) => sides.iter().map(Self::cost).sum(),
        }
    }
}
