//! Random expressions, and their text.

use fastrand::Rng;

use crate::data::{Column, INTERVALS, Name, REALS, SMALL};
use crate::operations::{ARITHMETIC, BOUNDED, Binds, CONVERSION, MAX, MIN, OTHERS, Operation, Takes};

/// Which element a statement names when it assigns element `i`.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Offset(i64),
    /// `n + 1 - i`.
    Mirror,
    Fixed(i64),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Element(Name, Place),
    /// A real literal.
    Decimal(String),
    /// An interval constant: its bounds and its kind suffix.
    Constant(String, String, &'static str),
    Named(&'static str),
    Integer(i64),
    Index,
    /// INTEGER arithmetic.
    Whole(char, Box<[Expr; 2]>),
    Apply(&'static Operation, Vec<Expr>),
    /// An array function of so many elements from `i` on.
    Reduce(&'static str, i64, Vec<Expr>),
    /// 1 if it holds, and otherwise 0.
    Relation(&'static str, Box<[Expr; 2]>),
}

/// The furthest that an offset or a reduction reaches from `i`.
pub const REACH: i64 = 3;
pub const LONGEST_REDUCTION: i64 = 20;

/// What a statement allows in its expressions.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// No variables.
    pub constant: bool,
    /// No operation may signal.
    pub quiet: bool,
    pub offsets: bool,
    /// It is scalar, and has the variable `i`.
    pub indexed: bool,
    /// Few variables and mostly arithmetic, which gives sharpening and the vector kernels work.
    pub algebraic: bool,
    /// The names under which it may read its own target.
    pub targets: &'static [&'static str],
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn decimal(rng: &mut Rng) -> String {
    let length = pick(rng, &[1, 1, 2, 3, 8, 17, 40]);
    let digits: String = (0..length).map(|_| rng.digit(10)).collect();
    let exponent = match rng.u8(..16) {
        0 => format!("e{}", pick(rng, &[-46, -45, -44, -39, -38, 37, 38])),
        1 => format!("d{}", pick(rng, &[-400, -324, -323, -310, -308, 307, 308])),
        2 => format!("e{}_8", rng.i8(-20..20)),
        3 => "d0".into(),
        4 => "_4".into(),
        _ => String::new(),
    };
    format!("{}.{digits}{exponent}", rng.u8(..4))
}

fn constant(rng: &mut Rng) -> Expr {
    let lower = decimal(rng);
    let (lower, upper) = match rng.u8(..4) {
        0 => (format!("-{lower}"), decimal(rng)),
        1 => (format!("-{lower}"), format!("-{lower}")),
        _ => (lower.clone(), lower),
    };
    Expr::Constant(lower, upper, pick(rng, &["", "", "", "_8", "_4"]))
}

impl Setting {
    pub fn element(self, rng: &mut Rng, names: &[Name]) -> Expr {
        let place = match rng.u8(..if self.algebraic { 30 } else { 12 }) {
            0..=2 if self.offsets => Place::Offset(rng.i64(-REACH..=REACH)),
            3 if self.offsets && !self.indexed => Place::Mirror,
            4 => Place::Fixed(rng.i64(1..=40)),
            _ => Place::Offset(0),
        };
        Expr::Element(pick(rng, names), place)
    }

    fn integer(self, rng: &mut Rng) -> Expr {
        let leaf = |rng: &mut Rng| match rng.u8(..3) {
            0 if self.constant => Expr::Index,
            0 | 1 if !self.constant => self.element(rng, SMALL),
            _ => Expr::Integer(rng.i64(1..=7)),
        };
        if rng.bool() {
            return leaf(rng);
        }
        Expr::Whole(pick(rng, &['+', '-', '*', '/', '/']), [leaf(rng), leaf(rng)].into())
    }

    fn leaf(self, rng: &mut Rng) -> Expr {
        match rng.u8(..if self.constant { 5 } else { 20 }) {
            0 | 1 => Expr::Decimal(decimal(rng)),
            2 | 3 => constant(rng),
            4 => Expr::Named(pick(rng, &["c4", "c8", "c", "third"])),
            5..=8 if !self.targets.is_empty() => {
                let name = (pick(rng, self.targets), Column::Target);
                Self { algebraic: false, ..self }.element(rng, &[name])
            }
            9..=17 if self.algebraic => self.element(rng, &INTERVALS[..3]),
            9..=12 => self.element(rng, REALS),
            _ => self.element(rng, INTERVALS),
        }
    }

    fn interval(self, rng: &mut Rng, depth: u8) -> Expr {
        match self.expression(rng, depth) {
            known @ (Expr::Constant(..) | Expr::Element((_, Column::X | Column::Y | Column::P), _)) => known,
            other => Expr::Apply(&CONVERSION, vec![other]),
        }
    }

    /// A REAL or an interval.
    pub fn expression(self, rng: &mut Rng, depth: u8) -> Expr {
        if depth == 0 || rng.u8(..8) == 0 {
            return self.leaf(rng);
        }
        if self.indexed && !self.constant && rng.u8(..12) == 0 {
            return self.reduction(rng, depth - 1);
        }
        let table = if rng.u8(..10) < if self.algebraic { 8 } else { 4 } { ARITHMETIC } else { OTHERS };
        let operation = &table[rng.usize(..table.len())];
        let needs_variables = operation.name == "acot"
            || operation.takes.iter().any(|takes| matches!(takes, Takes::Mask | Takes::Stored));
        // A span to the empty set is crossed.
        if self.constant && needs_variables || self.quiet && operation.name == "span" {
            return self.expression(rng, depth);
        }
        let integer_at = rng.usize(..8);
        let operand = |(at, takes): (usize, &Takes)| match *takes {
            Takes::Number if at == integer_at => match rng.u8(..4) {
                0 if self.constant => Expr::Integer(rng.i64(1..)),
                0 => self.element(rng, &[("long(#)", Column::Long)]),
                _ => self.integer(rng),
            },
            Takes::Within(lower, upper) if self.quiet || rng.u8(..4) == 0 => {
                let below =
                    Expr::Apply(&MIN, vec![self.expression(rng, depth - 1), Expr::Decimal(upper.into())]);
                Expr::Apply(&MAX, vec![below, Expr::Decimal(lower.into())])
            }
            Takes::Any | Takes::Number | Takes::Within(..) => self.expression(rng, depth - 1),
            Takes::Interval => self.interval(rng, depth.min(2) - 1),
            Takes::Bounded => Expr::Apply(&BOUNDED, vec![self.expression(rng, depth.min(2) - 1)]),
            Takes::Integer => self.integer(rng),
            Takes::Stored => self.element(rng, &[("s(#)", Column::Quarters)]),
            Takes::Whole if rng.u8(..4) == 0 => Expr::Decimal(pick(rng, &["2.0", "3d0"]).into()),
            Takes::Whole => Expr::Integer(pick(rng, &[0, 1, 2, 2, 2, 3, 4, 5, 11])),
            Takes::Mask => self.element(rng, &[("mask(#)", Column::Mask)]),
        };
        Expr::Apply(operation, operation.takes.iter().enumerate().map(operand).collect())
    }

    fn reduction(self, rng: &mut Rng, depth: u8) -> Expr {
        let name = pick(rng, &["sum", "sum", "product", "maxval", "minval", "norm2", "dot_product"]);
        let inner = Self { indexed: false, offsets: false, ..self };
        let length = rng.i64(1..=LONGEST_REDUCTION);
        let array = |_| {
            let names = pick(rng, &[INTERVALS, INTERVALS, REALS]);
            let array = Expr::Element(pick(rng, names), Place::Offset(0));
            if rng.bool() {
                return array;
            }
            Expr::Apply(&ARITHMETIC[rng.usize(..3)], vec![array, inner.expression(rng, depth.min(1))])
        };
        Expr::Reduce(name, length, (0..if name == "dot_product" { 2 } else { 1 }).map(array).collect())
    }

    pub fn relation(self, rng: &mut Rng) -> Expr {
        const OF_POINTS: &[&str] = &[
            "<", "<=", ">", ">=", "==", "/=", ".lt.", ".ge.", ".clt.", ".cle.", ".cgt.", ".cge.", ".ceq.",
            ".cne.", ".plt.", ".ple.", ".pgt.", ".pge.", ".peq.", ".pne.", ".dj.",
        ];
        const OF_SETS: &[&str] = &[".sb.", ".sp.", ".psb.", ".psp.", ".int.", ".seq.", ".sne."];
        let (name, left, right) = match rng.u8(..4) {
            0 => (pick(rng, OF_SETS), self.element(rng, INTERVALS), self.element(rng, INTERVALS)),
            1 => {
                let mut point = self.element(rng, REALS);
                if rng.bool() {
                    point =
                        Expr::Apply(&ARITHMETIC[rng.usize(..3)], vec![point, Expr::Decimal(decimal(rng))]);
                }
                (".in.", point, self.element(rng, INTERVALS))
            }
            _ => (pick(rng, OF_POINTS), self.interval(rng, 1), self.expression(rng, 1)),
        };
        Expr::Relation(name, [left, right].into())
    }
}

impl Expr {
    fn binds(&self) -> Binds {
        match self {
            Self::Apply(operation, _) => operation.binds,
            Self::Whole('+' | '-', _) => Binds::Sum,
            Self::Whole(..) => Binds::Product,
            _ => Binds::Primary,
        }
    }

    /// With no more parentheses than the precedence of the operators calls for.
    pub fn text(&self, subscript: &dyn Fn(Place) -> String) -> String {
        match self {
            Self::Element((name, _), Place::Fixed(index)) => name.replace('#', &index.to_string()),
            Self::Element((name, _), place) => name.replace('#', &subscript(*place)),
            Self::Decimal(text) => text.clone(),
            Self::Constant(lower, upper, kind) if lower == upper => format!("(<{lower}>){kind}"),
            Self::Constant(lower, upper, kind) => format!("(<{lower}, {upper}>){kind}"),
            Self::Named(name) => (*name).into(),
            Self::Integer(n) => format!("{n}{}", if *n > 999 { "_8" } else { "" }),
            Self::Index => "i".into(),
            Self::Whole(operator, operands) => {
                format!("{} {operator} {}", operands[0].text(subscript), operands[1].text(subscript))
            }
            Self::Apply(operation, operands) => {
                let fill = |text: String, (at, operand): (usize, &Expr)| {
                    let is_bare = match operation.binds {
                        Binds::Primary if operation.text.starts_with('(') => {
                            operand.binds() >= Binds::Product
                        }
                        Binds::Primary => true,
                        Binds::Power if at == 1 => operand.binds() >= Binds::Power,
                        binds if at == 0 && binds != Binds::Power => operand.binds() >= binds,
                        binds => operand.binds() > binds,
                    };
                    let inner = operand.text(subscript);
                    text.replace(&format!("${}", at + 1), &if is_bare { inner } else { format!("({inner})") })
                };
                operands.iter().enumerate().fold(operation.text.into(), fill)
            }
            Self::Reduce(name, length, arrays) => {
                let window = |_| format!("i:i + {}", length - 1);
                let arrays: Vec<_> = arrays.iter().map(|array| array.text(&window)).collect();
                let dim = if length % 3 == 0 && arrays.len() == 1 { ", dim=1" } else { "" };
                format!("{name}({}{dim})", arrays.join(", "))
            }
            Self::Relation(name, operands) => {
                format!("merge(1, 0, {} {name} {})", operands[0].text(subscript), operands[1].text(subscript))
            }
        }
    }

    /// Whether some operation in it may be of kind 4.
    pub fn has_single(&self) -> bool {
        match self {
            Self::Element((_, column), _) => matches!(column, Column::P | Column::Q),
            Self::Constant(_, _, kind) => *kind == "_4",
            Self::Apply(operation, _) if operation.text.contains("kind=4") => true,
            Self::Apply(_, operands) | Self::Reduce(_, _, operands) => operands.iter().any(Self::has_single),
            Self::Relation(_, operands) => operands.iter().any(Self::has_single),
            _ => false,
        }
    }
}
