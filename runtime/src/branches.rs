//! Whether every point of the operands takes the same branch, for `--check-branches`.

use crate::env::Env;
use crate::float::rank;
use crate::io::{Style, edit};
use crate::ops::{elementary, relations};
use crate::{Interval, Kind, Rectangle};

/// What a program that was written for REALs may branch on. The Fortran module passes the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    Int,
    Nint,
    Floor,
    Ceiling,
}

use Question::*;

impl Question {
    pub const ALL: [Self; 10] = [Lt, Le, Gt, Ge, Eq, Ne, Int, Nint, Floor, Ceiling];

    pub fn name(self) -> &'static str {
        ["lt", "le", "gt", "ge", "eq", "ne", "int", "nint", "floor", "ceiling"][self as usize]
    }

    /// `None` for a function, which has no Y.
    pub fn operator(self) -> Option<&'static str> {
        ["<", "<=", ">", ">=", "==", "/="].get(self as usize).copied()
    }

    /// The answer of a relation, if all pairs of points agree on it. For a function, `Some(true)`
    /// if all points give one value.
    pub fn answer(self, x: Interval, y: Interval) -> Option<bool> {
        let (x, y) = (x.canonical(), y.canonical());
        if x.is_empty() || y.is_empty() {
            return None;
        }
        let decided = |always: bool, never: bool| (always || never).then_some(always);
        // Each function is monotone, so its values at the bounds tell.
        let level = |f: fn(&Env, Interval) -> Interval| {
            let values = Env::capture(|env| f(env, x)).0;
            decided(rank(values.lo) == rank(values.hi), false)
        };
        match self {
            Lt => decided(relations::certainly_less(x, y), relations::certainly_at_least(x, y)),
            Le => decided(relations::certainly_at_most(x, y), relations::certainly_greater(x, y)),
            Gt => Lt.answer(y, x),
            Ge => Le.answer(y, x),
            Eq => decided(relations::certainly_equal(x, y), relations::disjoint(x, y)),
            Ne => Eq.answer(x, y).map(|equal| !equal),
            Int => level(elementary::aint),
            Nint => level(elementary::anint),
            Floor => level(|_, x| Interval::new(x.lo.floor(), x.hi.floor())),
            Ceiling => level(|_, x| Interval::new(x.lo.ceil(), x.hi.ceil())),
        }
    }

    /// The same for `==` and `/=` of complex intervals. One part that differs throughout decides.
    pub fn complex_answer(self, z: Rectangle, w: Rectangle) -> Option<bool> {
        let equal = match [Eq.answer(z.re, w.re), Eq.answer(z.im, w.im)] {
            _ if z.is_empty() || w.is_empty() => return None,
            parts if parts.contains(&Some(false)) => false,
            [re, im] => re? && im?,
        };
        Some(equal == (self == Eq))
    }

    pub fn complex_complaint(self, z: Rectangle, w: Rectangle, kind: Kind) -> String {
        let operands = [z, w].map(|z| format!("({},{})", shown(z.re, kind), shown(z.im, kind)));
        self.undecided(operands, z.is_empty() || w.is_empty())
    }

    /// Why there is no answer.
    pub fn complaint(self, x: Interval, y: Interval, kind: Kind) -> String {
        self.undecided([x, y].map(|x| shown(x, kind)), x.is_empty() || y.is_empty())
    }

    fn undecided(self, [left, right]: [String; 2], has_empty: bool) -> String {
        let (asked, why) = match self.operator() {
            Some(operator) => {
                (format!("{left} {operator} {right}"), "it holds for some points and not for others")
            }
            None => (format!("{}({left})", self.name().to_ascii_uppercase()), "it differs between points"),
        };
        let why = if has_empty { "an empty operand has no point to go by" } else { why };
        format!("{asked} is not decided: {why}")
    }
}

/// As list-directed output has it.
pub fn shown(x: Interval, kind: Kind) -> String {
    let mut text = Vec::new();
    edit::list_directed(&mut text, x.canonical(), kind, Style::default());
    String::from_utf8_lossy(&text).into_owned()
}
