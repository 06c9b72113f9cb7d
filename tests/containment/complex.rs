//! Programs with complex intervals, and their values at points by MPC.
//!
//! MPC rounds each part of each operation to more than 53 bits, so here too the value lies in any correct
//! result with no tolerance.

use fastrand::Rng;

use crate::data::{Bounds, Column, Data};
use crate::expression::pick;
use crate::mpfr::{Real, mpc};
use crate::oracle::point;

const BITS: i64 = 160;
/// The forms of statement below this one have no variables.
const CONSTANTS: u8 = 2;

/// Each with the columns of its two parts. `#` stands for the subscript.
const LEAVES: &[(&str, Column, Option<Column>)] = &[
    ("xy(#)", Column::X, Some(Column::Y)),
    ("xy(#)", Column::X, Some(Column::Y)),
    ("pq(#)", Column::P, Some(Column::Q)),
    ("cmplx(y(#), d(#))", Column::Y, Some(Column::Double)),
    ("rd(#)", Column::Single, Some(Column::Double)),
    ("cmplx(d(#), r(#))", Column::Double, Some(Column::Single)),
    ("x(#)", Column::X, None),
    ("xy(#)%im", Column::Y, None),
    ("d(#)", Column::Double, None),
    ("k(#)", Column::Small, None),
];

/// MPC's name, and the text. The first operand is complex.
const OPERATIONS: &[(&str, &str)] = &[
    ("add", "($2 + $1)"),
    ("sub", "($1 - $2)"),
    ("mul", "($1*$2)"),
    ("mul", "($2*$1)"),
    ("div", "($1/$2)"),
    ("pow", "($1**$2)"),
];
const FUNCTIONS: &[&str] = &[
    "sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh",
    "acosh", "atanh", "conjg",
];
const PARTS: &[&str] = &["abs", "real", "aimag"];

enum Expr {
    Leaf(usize),
    /// The second is absent for a real literal.
    Decimals(String, Option<String>),
    Apply(&'static str, String, Vec<Expr>),
}

impl Expr {
    fn new(rng: &mut Rng, depth: u8, is_complex: bool, is_constant: bool) -> Self {
        let decimal = |rng: &mut Rng| {
            format!("{}.{}{}", rng.u8(..3), rng.u32(1..) >> rng.u8(..31), pick(rng, &["", "d0"]))
        };
        let operand = |rng: &mut Rng, is_complex| Self::new(rng, depth - 1, is_complex, is_constant);
        match if depth == 0 { 0 } else { rng.u8(..8) } {
            0 if is_constant || rng.u8(..5) == 0 => Self::Decimals(
                decimal(rng),
                is_complex.then(|| pick(rng, &["", "-"]).to_owned() + &decimal(rng)),
            ),
            0 => Self::Leaf(rng.usize(if is_complex { 0..6 } else { 6..LEAVES.len() })),
            1..=3 if is_complex => {
                let ((name, text), is_complex) = (pick(rng, OPERATIONS), rng.bool());
                Self::Apply(name, text.into(), vec![operand(rng, true), operand(rng, is_complex)])
            }
            4 if is_complex => {
                Self::Apply("cmplx", "cmplx($1, $2)".into(), vec![operand(rng, false), operand(rng, false)])
            }
            _ => {
                let name = pick(rng, if is_complex { FUNCTIONS } else { PARTS });
                // Interval context stops at a part of a point.
                let argument = if matches!(name, "real" | "aimag") { "interval($1)" } else { "$1" };
                Self::Apply(name, format!("{name}({argument})"), vec![operand(rng, true)])
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Leaf(place) => LEAVES[*place].0.into(),
            Self::Decimals(re, Some(im)) => format!("({re}, {im})"),
            Self::Decimals(re, None) => re.clone(),
            Self::Apply(_, text, operands) => {
                let fill = |text: String, (at, operand): (usize, &Self)| {
                    text.replace(&format!("${}", at + 1), &operand.text())
                };
                operands.iter().enumerate().fold(text.clone(), fill)
            }
        }
    }

    /// `None` outside the domain, and where MPC would take long.
    fn at(&self, data: &Data, row: usize, rng: &mut Rng) -> Option<mpc::Number> {
        let zero = || Real::of(0.0);
        let value = match self {
            Self::Leaf(place) => {
                let (_, re, im) = LEAVES[*place];
                let bounds = [data.column(re)[row], im.map_or([0.0; 2], |im| data.column(im)[row])];
                let is_empty = |[lo, hi]: &Bounds| lo > hi;
                Some(bounds)
                    .filter(|parts| !parts.iter().any(is_empty))?
                    .map(|part| Real::of(point(rng, part)))
            }
            Self::Decimals(re, im) => {
                [Real::decimal(re, BITS)?, Real::decimal(im.as_deref().unwrap_or("0"), BITS)?]
            }
            Self::Apply(name, _, operands) => {
                let z: Vec<_> =
                    operands.iter().map(|operand| operand.at(data, row, rng)).collect::<Option<_>>()?;
                let is_large = z.iter().flatten().any(|part| part.to_f64().abs() > 800.0);
                match *name {
                    "cmplx" => [z[0][0].clone(), z[1][0].clone()],
                    "real" => [z[0][0].clone(), zero()],
                    "aimag" => [z[0][1].clone(), zero()],
                    "abs" => [Real::call("hypot", &z[0].each_ref(), BITS), zero()],
                    "pow" if z[0].iter().all(|part| *part == 0.0) => return None,
                    "tan" | "tanh" | "pow" if is_large => return None,
                    name => {
                        mpc::rounded(name.replace("conjg", "conj").as_str(), &Vec::from_iter(&z), BITS, 0).0
                    }
                }
            }
        };
        // A copy has +0 for either zero.
        Some(value.clone())
            .filter(|parts| parts.iter().all(|part| *part == 0.0 || part.exponent.unsigned_abs() < 1100))
    }
}

/// An assignment to all of `zw`, of kind 8, or of `zv`, of kind 4.
pub struct Case {
    expr: Expr,
    target: &'static str,
    form: u8,
}

impl Case {
    pub fn new(rng: &mut Rng) -> Self {
        let (form, depth) = (rng.u8(..8), rng.u8(1..=3));
        let expr = Expr::new(rng, depth, true, form < CONSTANTS);
        Self { expr, target: pick(rng, &["zw", "zw", "zv"]), form }
    }

    pub fn text(&self, number: usize) -> String {
        let (Self { target, form, .. }, value) = (self, self.expr.text());
        let [element, whole] = [value.replace('#', "i"), value.replace("(#)", "")];
        let statements = match form {
            0 => format!("complex interval, parameter :: a = {value}\n{target} = a"),
            1..=3 => format!("{target} = {whole}"),
            4 => format!("forall (i = 1:n) {target}(i) = {element}"),
            5 => format!(
                "character(200) :: line\ndo i = 1, n\nwrite (line, *) interval({element})\nread (line, *) {target}(i)\nend do"
            ),
            _ => format!("do i = 1, n\n{target}(i) = {element}\nend do"),
        };
        format!(
            "subroutine case{number}()\ninteger :: i\n{statements}\nwrite (11) interval({target})\nend subroutine\n"
        )
    }

    /// How many of the results had a value to hold, and how many of those are narrow. The error describes a wrong one.
    pub fn judge(&self, data: &Data, results: &[[Bounds; 2]]) -> Result<[usize; 2], String> {
        let (mut contained, mut narrow) = (0, 0);
        for (row, result) in results.iter().enumerate().step_by(if self.form < CONSTANTS { 100 } else { 3 }) {
            let Some(value) = self.expr.at(data, row, &mut Rng::with_seed(row as u64)) else { continue };
            if !value.iter().zip(result).all(|(part, [lo, hi])| part >= lo && part <= hi) {
                return Err(format!(
                    "element {} is {result:?}, which misses {:?}",
                    row + 1,
                    value.map(|part| part.to_f64())
                ));
            }
            contained += 1;
            narrow += usize::from(result.iter().all(|[lo, hi]| hi - lo < 1e-4));
        }
        Ok([contained, narrow])
    }
}
