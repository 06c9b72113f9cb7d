//! Every operator and function: how it is written, and its value at a point.

use crate::mpfr::Real;

/// How tightly an expression binds, as in the language's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binds {
    Sum,
    Product,
    Power,
    Primary,
}

/// What an operand may be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Takes {
    /// REAL or INTERVAL.
    Any,
    /// Also an INTEGER, if the other operand is not.
    Number,
    /// The operation signals outside of some domain, and these bounds lie in it.
    Within(&'static str, &'static str),
    Interval,
    /// An interval that is bounded and not empty. It is written several times.
    Bounded,
    Integer,
    /// A REAL variable.
    Stored,
    /// A REAL literal with a whole value.
    Whole,
    Mask,
}

#[derive(Debug)]
pub struct Operation {
    /// MPFR's name, unless [`Operation::at`] says otherwise.
    pub name: &'static str,
    /// With `$1`, `$2` and `$3` for the operands.
    pub text: &'static str,
    pub binds: Binds,
    pub takes: &'static [Takes],
}

const fn function(name: &'static str, text: &'static str, takes: &'static [Takes]) -> Operation {
    Operation { name, text, binds: Binds::Primary, takes }
}

use Takes::*;
const POSITIVE: Takes = Within("0.125", "8.0");
const UNIT: Takes = Within("-0.875", "0.875");

pub const ARITHMETIC: &[Operation] = &[
    Operation { name: "add", text: "$1 + $2", binds: Binds::Sum, takes: &[Number, Number] },
    Operation { name: "sub", text: "$1 - $2", binds: Binds::Sum, takes: &[Number, Number] },
    Operation { name: "mul", text: "$1*$2", binds: Binds::Product, takes: &[Number, Number] },
    Operation { name: "mul", text: "$1 * $2", binds: Binds::Product, takes: &[Any, Any] },
    Operation { name: "div", text: "$1/$2", binds: Binds::Product, takes: &[Number, POSITIVE] },
    Operation { name: "pown", text: "$1**$2", binds: Binds::Power, takes: &[Any, Whole] },
    function("neg", "(-$1)", &[Any]),
];

pub const MAX: Operation = function("max", "max($1, $2)", &[Any, Any]);
pub const MIN: Operation = function("min", "min($1, $2)", &[Any, Any]);
pub const CONVERSION: Operation = function("set", "interval($1)", &[Any]);
pub const BOUNDED: Operation = function("bounded", "($1 .is. (<-99.9, 99.9>) .ch. 0)", &[Any]);

pub const OTHERS: &[Operation] = &[
    Operation { name: "pow", text: "$1**$2", binds: Binds::Power, takes: &[POSITIVE, Any] },
    Operation { name: "pown", text: "$1**$2", binds: Binds::Power, takes: &[POSITIVE, Integer] },
    Operation { name: "pown", text: "$1**$2", binds: Binds::Power, takes: &[POSITIVE, Stored] },
    Operation { name: "hull", text: "$1 .ch. $2", binds: Binds::Sum, takes: &[Number, Number] },
    Operation { name: "cut", text: "$1 .is. (<-99.9, 99.9>)", binds: Binds::Product, takes: &[Any] },
    MAX,
    MIN,
    CONVERSION,
    function("set", "(+$1)", &[Any]),
    function("set", "interval($1, kind=4)", &[Any]),
    function("set", "interval(inf($1), sup($1))", &[Interval]),
    function("span", "interval($1, $2)", &[UNIT, Within("1.0", "8.0")]),
    function("around", "interval(floor($1), ceiling($1))", &[Bounded]),
    function("around", "(mid($1) + wid($1)*(<-1, 1>))", &[Bounded]),
    function("size", "interval(mig($1), mag($1))", &[Bounded]),
    function("merge", "merge($1, $2, $3)", &[Any, Any, Mask]),
    function("divix", "divix($1, $2, (<-99.9, 99.9>))", &[Any, Any]),
    function("max", "max($1, $2, $3)", &[Any, Any, Any]),
    function("min", "min(a2=$1, a1=$2, a3=$3)", &[Any, Any, Any]),
    function("abs", "abs($1)", &[Any]),
    function("sign", "sign($1, $2)", &[Any, Any]),
    function("dim", "dim(y=$2, x=$1)", &[Any, Any]),
    function("fmod", "mod($1, $2)", &[Any, POSITIVE]),
    function("modulo", "modulo($1, $2)", &[Any, POSITIVE]),
    function("rint_trunc", "aint($1)", &[Any]),
    function("rint_round", "anint($1)", &[Any]),
    function("mul", "dprod($1, $2)", &[Any, Any]),
    function("scale", "scale($1, $2)", &[Any, Integer]),
    function("sqrt", "sqrt($1)", &[Within("0.0", "8.0")]),
    function("exp", "exp($1)", &[Any]),
    function("log", "log($1)", &[POSITIVE]),
    function("log10", "log10($1)", &[POSITIVE]),
    function("sin", "sin($1)", &[Any]),
    function("cos", "cos($1)", &[Any]),
    function("tan", "tan($1)", &[Within("-1.5", "1.5")]),
    function("cot", "cotan($1)", &[Within("0.25", "3.0")]),
    function("asin", "asin($1)", &[UNIT]),
    function("acos", "acos($1)", &[UNIT]),
    function("atan", "atan($1)", &[Any]),
    function("acot", "arc_cotangent(interval($1))", &[Any]),
    function("atan2", "atan2($1, $2)", &[POSITIVE, Any]),
    function("sinh", "sinh($1)", &[Any]),
    function("cosh", "cosh($1)", &[Any]),
    function("tanh", "tanh($1)", &[Any]),
    function("asinh", "asinh($1)", &[Any]),
    function("acosh", "acosh($1)", &[Within("1.0", "8.0")]),
    function("atanh", "atanh($1)", &[UNIT]),
    function("hypot", "hypot($1, $2)", &[Any, Any]),
    function("erf", "erf($1)", &[Any]),
    function("erfc", "erfc($1)", &[Any]),
    function("gamma", "gamma($1)", &[POSITIVE]),
    function("lgamma", "log_gamma($1)", &[POSITIVE]),
];

impl Operation {
    /// `None` outside the domain. Where the result is a set, `first` picks one of two points in it.
    pub fn at(&self, x: &[&Real], bits: i64, first: bool) -> Option<Real> {
        let call = |name: &str, arguments: &[&Real]| Real::call(name, arguments, bits);
        let cut = |x: Real| Some(x).filter(|x| call("abs", &[x]) <= Real::decimal("99.9", bits).unwrap());
        let value = match self.name {
            "pow" if *x[0] < 0.0 || (*x[0] == 0.0 && *x[1] <= 0.0) => return None,
            "atan2" if *x[0] == 0.0 && *x[1] == 0.0 => return None,
            "span" if x[0] > x[1] => return None,
            "pown" => call("pow", x),
            "hull" | "span" => x[usize::from(first)].clone(),
            "cut" => cut(x[0].clone())?,
            "bounded" if first => Real::of(0.0),
            "bounded" => cut(x[0].clone())?,
            "divix" => cut(call("div", x))?,
            "around" => x[0].clone(),
            "size" => call("abs", x),
            "merge" => x[usize::from(*x[2] == 0.0)].clone(),
            "max" | "min" => x[1..].iter().fold(x[0].clone(), |best, next| call(self.name, &[&best, next])),
            "sign" => call("copysign", x),
            "scale" => call("mul", &[x[0], &call("exp2", &x[1..])]),
            "acot" => call("atan2", &[&Real::of(1.0), x[0]]),
            "modulo" => match call("fmod", x) {
                rest if rest != 0.0 && (rest < 0.0) != (*x[1] < 0.0) => call("add", &[&rest, x[1]]),
                rest => rest,
            },
            name => call(name, x),
        };
        value.is_workable().then_some(value)
    }

    /// Whether its range over a box of any size is that of its corners, or nearly.
    pub fn is_tame(&self) -> bool {
        matches!(self.name, "add" | "sub" | "mul" | "neg" | "set" | "abs" | "max" | "min" | "dim" | "merge")
    }

    /// Whether its result is a set even for points.
    pub fn is_wide(&self) -> bool {
        matches!(self.name, "hull" | "span" | "bounded" | "around")
    }
}
