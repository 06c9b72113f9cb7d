//! Random statements. Each is a subroutine that assigns to an array and writes all of it out.

use fastrand::Rng;

use crate::data::{INTERVALS, REALS};
use crate::expression::{Expr, LONGEST_REDUCTION, Place, REACH, Setting, pick};

/// An array to assign to, with other names for it.
#[derive(Clone, Copy)]
pub struct Target {
    pub names: &'static [&'static str],
    pub single: bool,
}

const TARGETS: &[Target] = &[
    Target { names: &["w(#)"], single: false },
    Target { names: &["w(#)", "alias(#)"], single: false },
    Target { names: &["grown(#)"], single: false },
    Target { names: &["results(#)%v", "result_fields(#)"], single: false },
    Target { names: &["result_fields(#)", "results(#)%v"], single: false },
    Target { names: &["v(#)"], single: true },
];

/// Each with the relative error that it may add, if there is a bound to that.
const FORMATS: &[(&str, f64)] = &[
    ("*", 1e-15),
    ("'(G0)'", 1e-15),
    ("'(VE26.17E3)'", 1e-15),
    ("'(SP,1P,VE14.5E3)'", 1e-4),
    ("'(VG16.7E3)'", 1e-5),
    ("'(VF30.4)'", f64::INFINITY),
    ("'(SE24.12E3)'", f64::INFINITY),
    ("'(SF20.6)'", f64::INFINITY),
    ("'(SG24.9E3)'", f64::INFINITY),
    ("'(G24.15E3)'", f64::INFINITY),
];

pub enum Value {
    Expr(Expr),
    /// MATMUL. Each matrix is filled again and again from `PERIOD` elements, which start at `i`.
    Product {
        factors: [Expr; 2],
        start: i64,
        shape: [i64; 3],
    },
}

pub const PERIOD: i64 = 23;

pub struct Case {
    pub declarations: String,
    pub statements: String,
    pub target: Target,
    pub value: Value,
    /// The subscripts assigned to, in order.
    pub indices: Vec<i64>,
    /// Whether an assignment sees those before it.
    pub in_turn: bool,
    pub masked: bool,
    pub sharpened: bool,
    /// For a round trip through text, of which a line for each index is printed: its relative error.
    pub printed: Option<f64>,
}

fn indexed(place: Place) -> String {
    match place {
        Place::Offset(0) => "i".into(),
        Place::Offset(offset) => format!("i{offset:+}"),
        _ => "n + 1 - i".into(),
    }
}

impl Case {
    pub fn new(rng: &mut Rng, rows: i64, quiet: bool) -> Self {
        let (target, form) = (pick(rng, TARGETS), rng.u8(..24));
        let step: i64 = pick(rng, &[1, 1, 1, -1, 2, -3]);
        let (low, high) = (1 + REACH, rows - REACH - LONGEST_REDUCTION);
        // Short statements take another path than long ones.
        let (low, high) = if rng.u8(..8) == 0 { (low, low + rng.i64(0..=12)) } else { (low, high) };
        let (first, last) = if step > 0 { (low, high) } else { (high, low) };
        let sharpened = rng.u8(..4) == 0;
        let setting = Setting {
            quiet,
            offsets: true,
            algebraic: sharpened || rng.bool(),
            targets: if rng.bool() { target.names } else { &[] },
            ..Setting::default()
        };
        let setting = match form {
            0..=2 => Setting { indexed: true, ..setting },
            13..=14 => Setting { offsets: false, ..setting },
            15..=19 => Setting { targets: &[], ..setting },
            20..=22 => Setting { constant: true, targets: &[], ..setting },
            _ => setting,
        };
        let depth = rng.u8(1..=4);
        let is_relation = !sharpened && !setting.constant && rng.u8(..8) == 0;
        let expr = if is_relation { setting.relation(rng) } else { setting.expression(rng, depth) };

        let section = |place: Place| match place {
            Place::Offset(offset) => format!("{}:{}:{step}", first + offset, last + offset),
            _ => format!("{}:{}:{}", rows + 1 - first, rows + 1 - last, -step),
        };
        let assignment = |subscript: &dyn Fn(Place) -> String| {
            format!(
                "{} = {}",
                target.names[0].replace('#', &subscript(Place::Offset(0))),
                expr.text(subscript)
            )
        };
        let directive = if sharpened { "!$interval sharpen\n" } else { "" };
        let (scalar, element) = (assignment(&indexed), target.names[0].replace('#', "i"));
        let range = format!("{first}, {last}, {step}");
        let triplet = range.replace(", ", ":");
        let mut case = Self {
            declarations: String::new(),
            statements: String::new(),
            target,
            value: Value::Expr(expr.clone()),
            indices: (0..=(last - first) / step).map(|trip| first + trip * step).collect(),
            in_turn: form <= 6,
            masked: matches!(form, 2 | 11),
            sharpened,
            printed: None,
        };
        case.statements = match form {
            2 => format!("do i = {range}\n{directive}if (mask(i)) {scalar}\nend do"),
            0..=6 => format!("do i = {range}\n{directive}{scalar}\nend do"),
            7..=10 => format!("{directive}{}", assignment(&section)),
            11 => format!("{directive}where (mask({triplet})) {}", assignment(&section)),
            12 => format!("{directive}forall (i = {triplet}) {scalar}"),
            13..=14 => {
                case.indices = (1..=rows).collect();
                format!("{directive}{}", assignment(&|_| ":".into()).replace("(:)", ""))
            }
            15 => format!("do concurrent (i = {triplet})\n{directive}{scalar}\nend do"),
            16 => format!("!$omp parallel do\ndo i = {range}\n{directive}{scalar}\nend do"),
            17..=19 => {
                let (format, error) = pick(rng, FORMATS);
                case.printed = Some(if expr.has_single() { error.max(1e-7) } else { error });
                let item = format!("interval({})", expr.text(&indexed));
                let read = if format == "'(G0)'" { "*" } else { format };
                format!(
                    "do i = {range}\n{directive}write (line, {format}) {item}\nprint '(a)', trim(line)\n\
                     read (line, {read}, iostat=status) {element}\n\
                     if (status /= 0) {element} = (<ieee_negative_inf, ieee_positive_inf>)\nend do"
                )
            }
            20..=22 => {
                (case.indices, case.sharpened) = ((1..=6).collect(), false);
                let (kind, attribute) =
                    (if target.single { 4 } else { 8 }, pick(rng, &["parameter", "save"]));
                let value = expr.text(&indexed);
                case.declarations = match &expr {
                    Expr::Decimal(_) | Expr::Constant(..) => {
                        format!("interval({kind}) :: a(6)\ndata a /6*{value}/")
                    }
                    _ => format!("interval({kind}), {attribute} :: a(6) = [({value}, i = 1, 6)]"),
                };
                format!("{} = a", target.names[0].replace('#', "1:6"))
            }
            _ => case.product(rng, rows),
        };
        case
    }

    /// The first elements of a product that is large enough for any of the runtime's methods.
    fn product(&mut self, rng: &mut Rng, rows: i64) -> String {
        let shape = [(); 3].map(|()| pick(rng, &[2, 5, 33, 36, 40]));
        let start = rng.i64(1..=rows - PERIOD);
        let names = [pick(rng, &[INTERVALS, REALS]), INTERVALS];
        let factors = names.map(|names| Expr::Element(pick(rng, names), Place::Offset(0)));
        let matrix = |at: usize| {
            let elements = factors[at].text(&|_| format!("{start}:{}", start + PERIOD - 1));
            format!("reshape([({elements}, i = 1, 70)], [{}, {}])", shape[at], shape[at + 1])
        };
        let count = (shape[0] * shape[2]).min(rows).min(100);
        let target = self.target.names[0].replace('#', &format!("1:{count}"));
        let text = format!("{target} = reshape(matmul({}, {}), [{count}])", matrix(0), matrix(1));
        (self.indices, self.sharpened) = ((1..=count).collect(), false);
        self.value = Value::Product { factors, start, shape };
        text
    }

    pub fn text(&self, number: usize) -> String {
        let Self { declarations, statements, .. } = self;
        let whole = self.target.names[0].replace("(#)", "");
        let start = if self.target.single { "p" } else { "x" };
        format!(
            "subroutine case{number}()\ninteger :: i, status\ncharacter(200) :: line\n{declarations}\n\
             {whole} = {start}\n{statements}\nwrite (11) ({}, i = 1, n)\nend subroutine\n",
            self.target.names[0].replace('#', "i")
        )
    }
}
