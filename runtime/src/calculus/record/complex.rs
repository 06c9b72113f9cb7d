//! The complex functions, written in real ones. On a cut, each takes the side that the table's function takes.

use super::recorder::{Recorder, whole};
use crate::Rectangle;
use crate::calculus::tape::{Id, Op, Row, Tape};
use crate::table::Value;

/// The real and the imaginary part.
type Z = [Id; 2];

/// `None` if it is no function of a point.
pub fn row(recorder: &mut Recorder, name: &str, arguments: &[Value]) -> Option<Value> {
    let mut operands = Vec::with_capacity(3);
    for &argument in arguments {
        match argument {
            Value::Rectangle(z) => operands.push([z.re, z.im].map(|part| recorder.operand(part))),
            Value::Interval(x) => operands.push([recorder.operand(x); 2]),
            _ => {}
        }
    }
    let (mut formulas, z) = (Formulas(&mut recorder.tape), operands[0]);
    let result = match (name, &operands[1..], arguments) {
        ("real" | "aimag" | "abs", ..) => {
            let id = if name == "abs" { formulas.modulus(z) } else { z[usize::from(name == "aimag")] };
            return Some(Value::Interval(recorder.result(id)));
        }
        ("cmplx", &[w], _) => [z[0], w[0]],
        ("pown", _, &[_, Value::Integer(n)]) => formulas.pown(z, n),
        ("pow", _, &[_, Value::Rectangle(w)]) if let (Some(n), Some(0)) = (whole(w.re), whole(w.im)) => {
            formulas.pown(z, n)
        }
        ("pow", &[w], _) => formulas.pow(z, w),
        ("add", &[w], _) => formulas.each(Op::Add, z, w),
        ("sub", &[w], _) => formulas.each(Op::Sub, z, w),
        ("mul", &[w], _) => formulas.product(z, w),
        ("div", &[w], _) => formulas.quotient(z, w),
        ("mul_add", &[w, term], _) => {
            let product = formulas.product(z, w);
            formulas.each(Op::Add, product, term)
        }
        _ => formulas.function(name, z)?,
    };
    let [re, im] = result.map(|id| recorder.result(id));
    Some(Value::Rectangle(Rectangle { re, im }))
}

struct Formulas<'a>(&'a mut Tape);

/// A formula over nodes, with the table's functions by name: `real!(self, (x * y) + (sin[x]))`.
macro_rules! real {
    ($self:ident, ($($inner:tt)+)) => { real!($self, $($inner)+) };
    ($self:ident, - $x:tt) => { real!($self, neg[$x]) };
    ($self:ident, $number:literal) => { $self.0.number($number) };
    ($self:ident, $id:ident) => { $id };
    ($self:ident, $x:tt + $y:tt) => { real!($self, add[$x, $y]) };
    ($self:ident, $x:tt - $y:tt) => { real!($self, sub[$x, $y]) };
    ($self:ident, $x:tt * $y:tt) => { real!($self, mul[$x, $y]) };
    ($self:ident, $x:tt / $y:tt) => { real!($self, div[$x, $y]) };
    ($self:ident, $name:ident[$x:tt]) => {{
        let x = real!($self, $x);
        $self.call(stringify!($name), x, x)
    }};
    ($self:ident, $name:ident[$x:tt, $y:tt]) => {{
        let (x, y) = (real!($self, $x), real!($self, $y));
        $self.call(stringify!($name), x, y)
    }};
}

impl Formulas<'_> {
    fn call(&mut self, name: &str, a: Id, b: Id) -> Id {
        self.0.simplified(Op::named(name).expect("the formulas use the table"), a, b)
    }

    fn lenient(&mut self, name: &str, a: Id, b: Id) -> Id {
        self.0.push(Op::Lenient(Row::named(name).expect("the formulas use the table")), a, b)
    }

    fn each(&mut self, op: Op, z: Z, w: Z) -> Z {
        [0, 1].map(|part| self.0.simplified(op, z[part], w[part]))
    }

    fn modulus(&mut self, [x, y]: Z) -> Id {
        if self.0.is(y, 0.0) { real!(self, abs[x]) } else { real!(self, hypot[x, y]) }
    }

    fn product(&mut self, [x, y]: Z, [u, v]: Z) -> Z {
        [real!(self, (x * u) - (y * v)), real!(self, (x * v) + (y * u))]
    }

    fn quotient(&mut self, z: Z, [u, v]: Z) -> Z {
        if self.0.is(v, 0.0) {
            return self.each(Op::Div, z, [u; 2]);
        }
        let (conjugate, norm) = ([u, real!(self, -v)], real!(self, (u * u) + (v * v)));
        let product = self.product(z, conjugate);
        self.each(Op::Div, product, [norm; 2])
    }

    fn pown(&mut self, z: Z, n: i64) -> Z {
        let one = [real!(self, 1.0), real!(self, 0.0)];
        if n == 0 || self.0.is(z[1], 0.0) {
            return [self.0.power(z[0], n), one[1]];
        }
        let (base, count) = (if n < 0 { self.quotient(one, z) } else { z }, n.unsigned_abs());
        (0..count.ilog2()).rev().fold(base, |power, bit| {
            let square = self.product(power, power);
            if count >> bit & 1 == 1 { self.product(square, base) } else { square }
        })
    }

    fn polar(&mut self, size: Id, angle: Id) -> Z {
        [real!(self, size * (cos[angle])), real!(self, size * (sin[angle]))]
    }

    /// Zero has no angle and no logarithm, but has these powers if the real part of the exponent is positive.
    fn pow(&mut self, z: Z, [u, v]: Z) -> Z {
        let (size, angle) = (self.modulus(z), self.lenient("atan2", z[1], z[0]));
        let log = self.lenient("log", size, size);
        let (size, angle) =
            (real!(self, (pow[size, u]) * (exp[(-(v * angle))])), real!(self, (u * angle) + (v * log)));
        self.polar(size, angle)
    }

    fn sqrt(&mut self, z: Z) -> Z {
        let (size, angle) = (self.modulus(z), self.lenient("atan2", z[1], z[0]));
        let (size, angle) = (real!(self, sqrt[size]), real!(self, 0.5 * angle));
        self.polar(size, angle)
    }

    /// Those of 1 + z, and of `other` + iy. The inverse functions are Kahan's formulas in them.
    fn roots(&mut self, [x, y]: Z, other: Id) -> [Z; 2] {
        let above = real!(self, 1.0 + x);
        [self.sqrt([above, y]), self.sqrt([other, y])]
    }

    fn function(&mut self, name: &str, z @ [x, y]: Z) -> Option<Z> {
        Some(match name {
            "neg" => self.each(Op::Neg, z, z),
            "conjg" => [x, real!(self, -y)],
            "sqrt" => self.sqrt(z),
            "exp" => {
                let size = real!(self, exp[x]);
                self.polar(size, y)
            }
            "log" => {
                let size = self.modulus(z);
                [real!(self, log[size]), real!(self, atan2[y, x])]
            }
            "sin" => [real!(self, (sin[x]) * (cosh[y])), real!(self, (cos[x]) * (sinh[y]))],
            "cos" => [real!(self, (cos[x]) * (cosh[y])), real!(self, -((sin[x]) * (sinh[y])))],
            "tan" => {
                let (c, s) = (real!(self, cos[x]), real!(self, sinh[y]));
                let norm = real!(self, (c * c) + (s * s));
                [real!(self, ((sin[x]) * c) / norm), real!(self, (s * (cosh[y])) / norm)]
            }
            "cosh" => [real!(self, (cosh[x]) * (cos[y])), real!(self, (sinh[x]) * (sin[y]))],
            "asin" | "acos" => {
                let other = real!(self, 1.0 - x);
                let [[p, q], [r, s]] = self.roots(z, other);
                let im = real!(self, asinh[((r * q) + (s * p))]);
                if name == "asin" {
                    let cosine = real!(self, (r * p) + (s * q));
                    [self.lenient("atan2", x, cosine), im]
                } else {
                    let half = self.lenient("atan2", r, p);
                    [real!(self, 2.0 * half), real!(self, -im)]
                }
            }
            "acosh" => {
                let other = real!(self, x - 1.0);
                let [[p, q], [r, s]] = self.roots(z, other);
                let half = self.lenient("atan2", s, p);
                [real!(self, asinh[((r * p) + (s * q))]), real!(self, 2.0 * half)]
            }
            "atanh" => {
                let (above, below) = (real!(self, 1.0 + x), real!(self, 1.0 - x));
                let (far, near) = (self.modulus([above, y]), self.modulus([below, y]));
                [
                    real!(self, 0.5 * ((log[far]) - (log[near]))),
                    real!(self, 0.5 * ((atan2[y, above]) + (atan2[y, below]))),
                ]
            }
            // Each is f(iz)/i.
            "sinh" | "tanh" | "asinh" | "atan" => {
                let turned = [real!(self, -y), x];
                let [u, v] = self.function(name.strip_suffix('h').unwrap_or("atanh"), turned)?;
                [v, real!(self, -u)]
            }
            _ => return None,
        })
    }
}
