//! What each operation of the table does to a recording.

use super::complex;
use super::recorder::{Halt, Recorder, whole};
use crate::calculus::tape::{Op, Orders};
use crate::intercept::Arithmetic;
use crate::table::{self, Value};
use crate::{Interval, Kind, Rectangle};

/// At a point, "certainly" and "possibly" say the same.
fn orders(name: &str) -> Option<Orders> {
    Some(match name.strip_prefix(['c', 'p'])? {
        "lt" => Orders::LESS,
        "le" => Orders::GREATER.others(),
        "gt" => Orders::GREATER,
        "ge" => Orders::LESS.others(),
        "eq" => Orders::EQUAL,
        "ne" => Orders::EQUAL.others(),
        _ => return None,
    })
}

/// How a program writes a row that is no function of a point.
fn spelling(name: &str) -> &'static str {
    match name {
        "mid" => "MID (or REAL, DBLE, INT or NINT)",
        "inf" => "INF",
        "sup" => "SUP",
        "wid" => "WID",
        "mag" => "MAG",
        "mig" => "MIG",
        "floor" => "FLOOR",
        "ceiling" => "CEILING",
        "ndigits" => "NDIGITS",
        "isempty" => "ISEMPTY",
        "divix" => "DIVIX",
        "is" => ".IS.",
        "ch" => ".CH.",
        "span" | "pair" => "IVAL or INTERVAL with two bounds",
        "sb" => ".SB.",
        "sp" => ".SP.",
        "psb" => ".PSB.",
        "psp" => ".PSP.",
        "interior" => ".INT.",
        "dj" => ".DJ. or .CNE.",
        "seq" => ".SEQ.",
        "sne" => ".SNE.",
        "in" | "encloses" => ".IN.",
        _ => "an operation that has no derivative",
    }
}

impl Recorder {
    #[inline(always)]
    pub fn arithmetic(&mut self, operation: Arithmetic, x: Interval, y: Interval) -> Option<Interval> {
        let (a, b) = (self.node_of(x), self.node_of(y));
        a.or(b)?;
        if self.halt.is_some() {
            return self.concrete_arithmetic(operation, x, y);
        }
        let (a, b) = (a.unwrap_or_else(|| self.constant(x)), b.unwrap_or_else(|| self.constant(y)));
        let id = match operation {
            Arithmetic::Add => self.tape.push(Op::Add, a, b),
            Arithmetic::Sub => self.tape.push(Op::Sub, a, b),
            Arithmetic::Mul => self.tape.push(Op::Mul, a, b),
            Arithmetic::Div => self.tape.push(Op::Div, a, b),
            Arithmetic::Sqrt => self.tape.push(Op::Sqrt, a, a),
            Arithmetic::Pown(0) => return Some(Interval::ONE),
            Arithmetic::Pown(n) => self.tape.power(a, n),
        };
        Some(self.symbol(id))
    }

    #[cold]
    fn concrete_arithmetic(&self, operation: Arithmetic, x: Interval, y: Interval) -> Option<Interval> {
        let [x, y] = [x, y].map(Value::Interval);
        interval(match operation {
            Arithmetic::Add => self.concretely("add", &[x, y]),
            Arithmetic::Sub => self.concretely("sub", &[x, y]),
            Arithmetic::Mul => self.concretely("mul", &[x, y]),
            Arithmetic::Div => self.concretely("div", &[x, y]),
            Arithmetic::Sqrt => self.concretely("sqrt", &[x]),
            Arithmetic::Pown(n) => self.concretely("pown", &[x, Value::Integer(n)]),
        })
    }

    /// `generic` is the row's name, after a z if it is complex. `None` leaves it to its definition.
    pub fn row(&mut self, generic: &str, arguments: &[Value]) -> Option<Value> {
        let name = generic.strip_prefix('z').unwrap_or(generic);
        if let Some(orders) = orders(name) {
            return Some(Value::Logical(match *arguments {
                [Value::Interval(x), Value::Interval(y)] => self.compares(x, y, orders),
                [Value::Rectangle(z), Value::Rectangle(w)] => {
                    let is_equal =
                        self.compares(z.re, w.re, Orders::EQUAL) && self.compares(z.im, w.im, Orders::EQUAL);
                    is_equal == (orders == Orders::EQUAL)
                }
                _ => return None,
            }));
        }
        let is_symbol = |argument: &Value| match *argument {
            Value::Interval(x) => self.node_of(x).is_some(),
            Value::Rectangle(z) => self.node_of(z.re).or(self.node_of(z.im)).is_some(),
            _ => false,
        };
        arguments.iter().any(is_symbol).then_some(())?;
        if self.halt.is_none() {
            let recorded = if name == generic {
                self.real_row(name, arguments).map(Value::Interval)
            } else {
                complex::row(self, name, arguments)
            };
            if recorded.is_some() {
                return recorded;
            }
            self.stop(Halt::Misuse(spelling(name)));
        }
        self.concretely(generic, arguments)
    }

    /// `None` if it is no function of a point.
    fn real_row(&mut self, name: &str, arguments: &[Value]) -> Option<Interval> {
        let id = match (name, arguments) {
            ("pown", &[Value::Interval(x), Value::Integer(n)]) => {
                return self.arithmetic(Arithmetic::Pown(n), x, x);
            }
            ("powr", &[Value::Interval(x), Value::Interval(y)]) if let Some(n) = whole(y) => {
                return self.arithmetic(Arithmetic::Pown(n), x, x);
            }
            // The rule for a tie would cover a kink that is not there.
            ("max" | "min", &[Value::Interval(x), Value::Interval(y)])
                if self.node_of(x) == self.node_of(y) =>
            {
                return Some(x);
            }
            ("scale", &[Value::Interval(x), Value::Integer(n)]) => {
                // In several factors, so that each is a double.
                let n = n.clamp(-4096, 4096);
                (0..5).fold(self.operand(x), |x, part| {
                    let factor = self.tape.constant(Interval::ONE.scale((n + part).div_euclid(5)));
                    self.tape.simplified(Op::Mul, x, factor)
                })
            }
            ("mul_add" | "two_products", _) => {
                let ids: Vec<_> =
                    arguments.iter().filter_map(|&x| Some(self.operand(interval(Some(x))?))).collect();
                let first = self.tape.push(Op::Mul, ids[0], ids[1]);
                let second = if let [_, _, u, v] = ids[..] { self.tape.push(Op::Mul, u, v) } else { ids[2] };
                self.tape.push(Op::Add, first, second)
            }
            (_, &[Value::Interval(x)] | &[Value::Interval(x), _]) => {
                let op = Op::named(name)?;
                if let Op::Row(row) = op {
                    row.entry().derivatives?;
                }
                let (a, b) = (self.operand(x), self.operand(interval(arguments.last().copied())?));
                self.tape.push(op, a, b)
            }
            _ => return None,
        };
        Some(self.result(id))
    }

    #[cold]
    fn concretely(&self, generic: &str, arguments: &[Value]) -> Option<Value> {
        let entry = generic.strip_prefix('z').map_or_else(|| table::find(generic), table::find_complex)?;
        let concrete = |&argument: &Value| match argument {
            Value::Interval(x) => Value::Interval(self.concrete(x)),
            Value::Rectangle(z) => {
                Value::Rectangle(Rectangle { re: self.concrete(z.re), im: self.concrete(z.im) })
            }
            other => other,
        };
        Some(entry.evaluate(&arguments.iter().map(concrete).collect::<Vec<_>>(), Kind::Double)?.0)
    }
}

fn interval(value: Option<Value>) -> Option<Interval> {
    if let Some(Value::Interval(x)) = value { Some(x) } else { None }
}
