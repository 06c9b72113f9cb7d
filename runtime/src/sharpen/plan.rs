//! The text in which the translator hands over a sharpened expression.
//!
//! Values are numbered from 0: first the operands, then one for each step. The text is
//! `operands plain form; slopes; steps`, where a slope is `operand,value` and a step one of
//!
//! | Word | Its value |
//! |---|---|
//! | `mul:2,5` | that entry of the table, of those values |
//! | `pown:2,-3` | the same, with an INTEGER as the last argument |
//! | `int:7` | that whole number |
//! | `bits:3fb9999999999999,3fb999999999999a` | the interval with these bounds |
//! | `floor:4`, `flat:4`, `uncut:4,5` | see [`Step`] |

use std::fmt;

use crate::Interval;
use crate::table::{self, Entry, Type};

/// How many operands `fv_sharpen` takes.
pub const MAX_OPERANDS: usize = 24;

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Constant(Interval),
    Unary(&'static Entry, usize),
    Binary(&'static Entry, usize, usize),
    WithInteger(&'static Entry, usize, i64),
    // The rest signal if a function jumps within the box.
    /// The floor of a value, which must be one number.
    Floor(usize),
    /// A value that must be one number.
    Flat(usize),
    /// Zero, for the Y and X of an ATAN2 that stays off its cut.
    Uncut(usize, usize),
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub operands: usize,
    pub steps: Vec<Step>,
    /// The value of the expression as it is written. The steps up to it serve nothing else.
    pub plain: usize,
    /// Its value in the algebraic forms. Only derivatives come after it.
    pub form: usize,
    /// An operand, and the value that is the expression's derivative by it.
    pub slopes: Vec<(usize, usize)>,
}

impl Step {
    pub fn inputs(self) -> impl Iterator<Item = usize> {
        let (first, second) = match self {
            Self::Constant(_) => (None, None),
            Self::Unary(_, a) | Self::WithInteger(_, a, _) | Self::Floor(a) | Self::Flat(a) => {
                (Some(a), None)
            }
            Self::Binary(_, a, b) | Self::Uncut(a, b) => (Some(a), Some(b)),
        };
        first.into_iter().chain(second)
    }

    /// The same step on other values.
    pub fn renumbered(self, new: impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Constant(_) => self,
            Self::Unary(entry, a) => Self::Unary(entry, new(a)),
            Self::Binary(entry, a, b) => Self::Binary(entry, new(a), new(b)),
            Self::WithInteger(entry, a, n) => Self::WithInteger(entry, new(a), n),
            Self::Floor(a) => Self::Floor(new(a)),
            Self::Flat(a) => Self::Flat(new(a)),
            Self::Uncut(y, x) => Self::Uncut(new(y), new(x)),
        }
    }

    fn parse(word: &str) -> Option<Self> {
        let (name, arguments) = word.split_once(':')?;
        let (a, b) = arguments.split_once(',').unwrap_or((arguments, ""));
        let bound = |digits| u64::from_str_radix(digits, 16).ok().map(f64::from_bits);
        Some(match name {
            "int" => Self::Constant(Interval::from_i64(a.parse::<i32>().ok()?.into())),
            "bits" => Self::Constant(Interval { lo: bound(a)?, hi: bound(b)? }.canonical()),
            "floor" => Self::Floor(a.parse().ok()?),
            "flat" => Self::Flat(a.parse().ok()?),
            "uncut" => Self::Uncut(a.parse().ok()?, b.parse().ok()?),
            _ => {
                let entry = table::find(name).filter(|entry| entry.result == Type::Interval)?;
                match entry.params.iter().map(|param| param.ty).collect::<Vec<_>>()[..] {
                    [Type::Interval] => Self::Unary(entry, a.parse().ok()?),
                    [Type::Interval, Type::Interval] => Self::Binary(entry, a.parse().ok()?, b.parse().ok()?),
                    [Type::Interval, Type::Integer] => {
                        Self::WithInteger(entry, a.parse().ok()?, b.parse().ok()?)
                    }
                    _ => return None,
                }
            }
        })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Constant(x) if x.lo == x.hi && f64::from(x.lo as i32) == x.lo => {
                write!(f, "int:{}", x.lo as i32)
            }
            Self::Constant(x) => write!(f, "bits:{:x},{:x}", x.lo.to_bits(), x.hi.to_bits()),
            Self::Unary(entry, a) => write!(f, "{}:{a}", entry.name),
            Self::Binary(entry, a, b) => write!(f, "{}:{a},{b}", entry.name),
            Self::WithInteger(entry, a, n) => write!(f, "{}:{a},{n}", entry.name),
            Self::Floor(a) => write!(f, "floor:{a}"),
            Self::Flat(a) => write!(f, "flat:{a}"),
            Self::Uncut(y, x) => write!(f, "uncut:{y},{x}"),
        }
    }
}

impl Plan {
    /// `None` unless the text is a plan whose every step uses only earlier values.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mut sections = str::from_utf8(text).ok()?.split(';').map(str::split_ascii_whitespace);
        let mut head = sections.next()?.map(|number| number.parse().ok());
        let (operands, plain, form) = (head.next()??, head.next()??, head.next()??);
        let slope = |word: &str| {
            word.split_once(',').and_then(|(operand, value)| operand.parse().ok().zip(value.parse().ok()))
        };
        let slopes: Vec<(usize, usize)> = sections.next()?.map(slope).collect::<Option<_>>()?;
        let steps: Vec<_> = sections.next()?.map(Step::parse).collect::<Option<_>>()?;
        let values = steps.len().checked_add(operands)?;
        let is_sound = operands <= MAX_OPERANDS
            && (plain <= form && form < values)
            && slopes.iter().all(|&(operand, value)| operand < operands && value < values)
            && steps.iter().zip(operands..).all(|(step, own)| step.inputs().all(|input| input < own));
        is_sound.then_some(Self { operands, steps, plain, form, slopes })
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {};", self.operands, self.plain, self.form)?;
        self.slopes.iter().try_for_each(|(operand, value)| write!(f, " {operand},{value}"))?;
        f.write_str(";")?;
        self.steps.iter().try_for_each(|step| write!(f, " {step}"))
    }
}
