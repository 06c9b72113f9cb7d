//! Sharpened random expressions contain their value at sampled points, and lie inside the plain result.

use std::path::Path;
use std::sync::Mutex;

use fortival::options::Options;
use fortival::semantics::library::Finder;
use fortival::semantics::tree::StmtKind;
use fortival::sharpen::sharpen;
use fortival::translate::{Analysis, Library};
use fortival_runtime::sharpen::{Evaluator, Plan};
use fortival_runtime::table::{self, Value};
use fortival_runtime::{Interval, Kind, Signals, backend, decimal};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

const RATIONAL: &[&str] = &[
    "add", "sub", "mul", "mul", "add", "sub", "div", "neg", "abs", "max", "min", "dim", "sign", "aint",
    "mod", "modulo",
];
const ELEMENTARY: &[&str] = &[
    "add", "sub", "mul", "mul", "div", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos",
    "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "hypot", "erf", "erfc", "pow",
    "anint", "gamma",
];
const NAMES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone)]
enum Expr {
    Variable(usize),
    /// In tenths.
    Constant(i64),
    Power(Box<Expr>, i32),
    Apply(&'static str, Vec<Expr>),
}

impl Expr {
    /// Always holds a variable. Earlier parts come up again, as they do in real formulas.
    fn random(rng: &mut fastrand::Rng, names: &[&'static str], depth: u32, earlier: &mut Vec<Expr>) -> Self {
        let expr = match rng.u32(..10) {
            _ if depth == 0 => Self::Variable(rng.usize(..3).min(rng.usize(..3))),
            0 if !earlier.is_empty() => return earlier[rng.usize(..earlier.len())].clone(),
            0..=2 => Self::Power(
                Self::random(rng, names, rng.clone().u32(..depth), earlier).into(),
                [2, 2, 3, 4, -1, -2, 0, 1][rng.usize(..8)],
            ),
            _ => {
                let name = names[rng.usize(..names.len())];
                let mut operands = vec![Self::random(rng, names, depth - 1, earlier)];
                if table::find(name).unwrap().params.len() == 2 {
                    let constant = Self::Constant([5, 10, 20, 30, 1, 21, -7][rng.usize(..7)]);
                    let is_constant = rng.u32(..4) == 0 && name != "pow";
                    operands.insert(
                        rng.usize(..2),
                        if is_constant {
                            constant
                        } else {
                            Self::random(rng, names, rng.clone().u32(..depth), earlier)
                        },
                    );
                }
                Self::Apply(name, operands)
            }
        };
        earlier.push(expr.clone());
        expr
    }

    fn text(&self) -> String {
        match self {
            Self::Variable(index) => NAMES[*index].into(),
            Self::Constant(tenths) => format!("({tenths}e-1)"),
            Self::Power(base, n) => format!("({}**({n}))", base.text()),
            Self::Apply(name, operands) => {
                let texts: Vec<_> = operands.iter().map(Self::text).collect();
                match [("add", "+"), ("sub", "-"), ("mul", "*"), ("div", "/"), ("pow", "**")]
                    .iter()
                    .find(|row| row.0 == *name)
                {
                    Some((_, symbol)) => format!("({})", texts.join(symbol)),
                    None => format!(
                        "{}({})",
                        if *name == "neg" { "" } else { name },
                        if *name == "neg" { format!("-{}", texts[0]) } else { texts.join(",") }
                    ),
                }
            }
        }
    }

    fn plain(&self, values: &[Interval], signals: &mut Signals) -> Interval {
        let (name, arguments) = match self {
            Self::Variable(index) => return values[*index],
            Self::Constant(tenths) => {
                return decimal::enclose(&format!("{tenths}e-1"), Kind::Double).unwrap();
            }
            Self::Power(base, n) => {
                ("pown", vec![Value::Interval(base.plain(values, signals)), Value::Integer((*n).into())])
            }
            Self::Apply(name, operands) => (
                *name,
                operands.iter().map(|operand| Value::Interval(operand.plain(values, signals))).collect(),
            ),
        };
        let Some((Value::Interval(x), raised)) =
            table::find(name).unwrap().evaluate(&arguments, Kind::Double)
        else {
            panic!("{name}")
        };
        signals.invalid |= raised.invalid;
        signals.divide_by_zero |= raised.divide_by_zero;
        x
    }

    /// `None` where it is not defined, or not rational.
    fn exact(&self, point: &[f64]) -> Option<BigRational> {
        let (name, operands) = match self {
            Self::Variable(index) => return BigRational::from_float(point[*index]),
            Self::Constant(tenths) => return Some(BigRational::new((*tenths).into(), 10.into())),
            Self::Power(base, n) => {
                return base.exact(point).filter(|base| *n >= 0 || !base.is_zero()).map(|base| base.pow(*n));
            }
            Self::Apply(name, operands) => (*name, operands),
        };
        let a = operands[0].exact(point)?;
        let b = operands.get(1).map_or(Some(a.clone()), |b| b.exact(point))?;
        let quotient = || (!b.is_zero()).then(|| &a / &b);
        Some(match name {
            "add" => a + b,
            "sub" => a - b,
            "mul" => a * b,
            "div" => quotient()?,
            "neg" => -a,
            "abs" => a.abs(),
            "max" => a.max(b),
            "min" => a.min(b),
            "dim" => (a - b).max(BigRational::zero()),
            "sign" => {
                if b.is_negative() {
                    -a.abs()
                } else {
                    a.abs()
                }
            }
            "aint" => a.trunc(),
            "mod" => &a - quotient()?.trunc() * &b,
            "modulo" => &a - quotient()?.floor() * &b,
            _ => return None,
        })
    }
}

/// The plan as a program would hand it over, and the variable behind each operand.
fn plan_of(expr: &Expr) -> Option<(Plan, Vec<usize>)> {
    let (options, library, path) = (Options::default(), Library::default(), Path::new("random.f90"));
    let text = format!("interval :: x, y, z\nx = {}\nend", expr.text());
    let Analysis { source, model, .. } =
        Analysis::new(path, text.into(), &options, &Finder::new(&library, &options, path)).unwrap();
    let model = model.unwrap();
    assert_eq!(model.faults, []);
    let StmtKind::Assign(sides) = &model.statements[1].kind else { panic!() };
    let sharpened = sharpen(&source, &model.symbols, sides[1].without_parens())?;
    let variables = sharpened
        .operands
        .iter()
        .map(|operand| NAMES.iter().position(|name| *name == source.excerpt(operand.span)).unwrap());
    Some((Plan::parse(sharpened.plan.as_bytes()).unwrap(), variables.collect()))
}

fn random_side(rng: &mut fastrand::Rng) -> Interval {
    let lo = if rng.bool() { f64::from(rng.i32(-8..8)) / 4.0 } else { 5.0 * rng.f64() - 2.0 };
    match rng.u32(..40) {
        0 => Interval::new(lo, f64::INFINITY),
        1 => Interval::new(lo * 1e160 - 1e150, lo * 1e160),
        _ => Interval::new(lo, lo + [0.0, 1e-6, 0.01, 0.01, 0.25, 0.25, 1.0, 3.0][rng.usize(..8)]),
    }
}

/// The back ends evaluate a plan in different ways, which must agree.
fn evaluate(evaluator: &mut Evaluator, operands: &[Interval], expr: &Expr) -> (Interval, Signals) {
    static CHOICE: Mutex<()> = Mutex::new(());
    let _choice = CHOICE.lock();
    let mut outcomes = backend::supported().map(|backend| {
        backend.activate();
        evaluator.evaluate(operands)
    });
    let first = outcomes.next().unwrap();
    outcomes.for_each(|other| {
        assert_eq!(format!("{other:?}"), format!("{first:?}"), "{} {operands:?}", expr.text())
    });
    first
}

fn holds_for(names: &[&'static str], seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (mut boxes, mut narrower) = (0, 0);
    while boxes < 3000 {
        let expr = Expr::random(&mut rng, names, 3, &mut Vec::new());
        let Some((plan, variables)) = plan_of(&expr) else { continue };
        let mut evaluator = Evaluator::new(plan);
        for _ in 0..8 {
            let sides = [(); 3].map(|()| random_side(&mut rng));
            let operands: Vec<_> = variables.iter().map(|&variable| sides[variable]).collect();
            let (sharp, signals) = evaluate(&mut evaluator, &operands, &expr);
            let mut expected = Signals::default();
            let plain = expr.plain(&sides, &mut expected);
            let case = format!("{} over {sides:?} gave {sharp:?}", expr.text());
            assert!(
                sharp.sb(plain) && signals == expected,
                "{case}, {signals:?}; plainly {plain:?}, {expected:?}"
            );
            (boxes, narrower) = (boxes + 1, narrower + usize::from(sharp.psb(plain)));
            for _ in 0..6 {
                let share = |rng: &mut fastrand::Rng| [0.0, 1.0, 0.5, rng.f64()][rng.usize(..4)];
                let point = sides.map(|side| {
                    (side.lo + share(&mut rng) * side.wid().min(side.lo.abs() + 9.0)).min(side.hi)
                });
                let mut undefined = Signals::default();
                let at_point = expr.plain(&point.map(Interval::from_f64), &mut undefined);
                assert!(
                    undefined != Signals::default() || at_point.is_empty() || at_point.peq(sharp),
                    "{case}, but {at_point:?} at {point:?}"
                );
                if let Some(exact) = expr.exact(&point) {
                    let is_above = BigRational::from_float(sharp.lo).map_or(sharp.lo < 0.0, |lo| lo <= exact);
                    let is_below = BigRational::from_float(sharp.hi).map_or(sharp.hi > 0.0, |hi| exact <= hi);
                    assert!(is_above && is_below, "{case}, but {exact} at {point:?}");
                }
            }
        }
    }
    assert!(narrower * 8 > boxes, "{narrower} of {boxes} were narrowed");
}

#[test]
fn polynomials() {
    holds_for(&["add", "sub", "mul"], 1);
}

#[test]
fn rational_functions_with_corners_and_jumps() {
    holds_for(RATIONAL, 2);
}

#[test]
fn elementary_functions() {
    holds_for(ELEMENTARY, 3);
}

#[test]
fn the_work_for_one_expression_is_bounded() {
    let sum = |shift: usize| {
        (1..40).map(|n| format!("{n}*{}**{}", NAMES[(n + shift) % 3], n % 5)).collect::<Vec<_>>().join("+")
    };
    let size = |factors: usize| {
        let product = (0..factors).map(|shift| format!("({})", sum(shift))).collect::<Vec<_>>().join("*");
        let text = format!("interval :: x, y, z\nx = {product}\nend");
        let options = Options { sharpen: true, ..Options::default() };
        fortival::translate::translate(Path::new("a.f90"), text.into(), &options, &Library::default())
            .unwrap()
            .output
            .unwrap()
            .len()
    };
    assert!(size(40) < 12 * size(4));
}
