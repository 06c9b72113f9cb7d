//! Seeded regions. Their operands:
//!
//! | Name | What it is |
//! |---|---|
//! | `b1` to `b3`, `e1` | places among intervals, with 48 or more on each side |
//! | `b4`, `a1`, `a2`, `a3` | INTERVAL(4)s, INTEGERs from 0 to 7, and REALs of both kinds |
//! | `t1`, `t2` | room for results: intervals, and numbers of 8 bytes |
//! | `n1`, `n2`, `n3` | a count up to 9, a small stride, and any INTEGER |

use crate::support::draw::Draw;

pub const RESULTS: usize = 16;

pub struct Writer<'d> {
    draw: &'d mut Draw,
    variables: usize,
    /// The DO loops that are open. Their variables are k1 and k2, and lie from 0 to 9.
    depth: usize,
    /// Only what two iterations can do at once.
    is_plain: bool,
}

pub fn region(draw: &mut Draw) -> String {
    let (variables, is_plain) = (draw.pick(&[1, 2, 3, 12]), draw.0.bool());
    let mut writer = Writer { draw, variables, depth: 0, is_plain };
    let mut text = String::from("k1 = 0; k2 = 0; k3 = 0; k4 = 1; ");
    text.extend((1..=variables).map(|x| format!("x{x} = v[b1 + {}]; ", 16 * x)));
    text += &writer.counted();
    text += &writer.block();
    // The others are temporaries if they happen to be assigned before each read.
    let kept = (1..=variables).filter(|_| writer.draw.0.u8(..3) > 0);
    text.extend(kept.map(|x| format!("v[t1 + {}] = x{x}; ", 16 * x)));
    text.extend((1..=4).map(|k| format!("i8[t2 + {}] = k{k}; ", 8 * k)));
    text
}

impl Writer<'_> {
    fn counter(&mut self) -> String {
        format!("k{}", if self.draw.0.u8(..4) > 0 { self.depth.max(1) } else { 1 })
    }

    fn index(&mut self) -> String {
        let (k, shift) = (self.counter(), self.draw.pick(&[0, 0, 0, 1, -1, 2, -2]));
        match self.draw.0.u8(..14) {
            0 => shift.to_string(),
            1 => format!("i4[a1 + 4*{k}]"),
            2 => format!("(n2*{k} + {shift})"),
            3 => format!("(k1 - {k}*2)"),
            4 => "and(k3, 7)".into(),
            _ => format!("({k} + {shift})"),
        }
    }

    fn element(&mut self) -> String {
        match self.draw.0.u8(..8) {
            0 => format!("v[e1 + e1_1*{}]", self.counter()),
            _ => format!("v[b{} + 16*{}]", self.draw.0.u8(1..=3), self.index()),
        }
    }

    fn variable(&mut self) -> String {
        format!("x{}", self.draw.0.usize(1..=self.variables))
    }

    fn integer(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.draw.pick(&["k1", "k2", "k3", "k4", "n1", "n2", "n3", "3", "5000000000"]).into();
        }
        let (a, b) = (self.integer(depth - 1), self.integer(depth / 2));
        let divisor = self.draw.pick(&["2", "8", "3", "(n1 + 1)"]);
        match self.draw.0.u8(..9) {
            0 => format!("({a} - {b})"),
            1 => format!("({a}*{b})"),
            2 => format!("({a}/{divisor})"),
            3 => format!("mod({a}, {divisor})"),
            4 => format!("{}({a}, {b})", self.draw.pick(&["min", "max", "and"])),
            5 => format!("wrap({a}, {})", self.draw.pick(&[1, 2, 4])),
            _ => format!("({a} + {b})"),
        }
    }

    fn operand(&mut self) -> String {
        match self.draw.0.u8(..20) {
            0 | 1 => self.draw.pick(&["0", "2", "-3", "<0.1>", "<-1,2>", "<1,inf>", "<5e-324>"]).into(),
            2 => format!("int({})", self.integer(1)),
            3 => format!("r[a2 + 8*{}]", self.index()),
            4 => format!("{} + {}]", self.draw.pick(&["q[a3", "u[b4"]), format_args!("8*{}", self.index())),
            5..11 => self.variable(),
            _ => self.element(),
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        if depth == 0 || self.draw.0.u8(..6) == 0 {
            return self.operand();
        }
        let (a, b) = (self.formula(depth - 1), self.formula(depth - 1));
        match self.draw.0.u8(..if self.is_plain { 14 } else { 16 }) {
            0 => format!("{}({a})", self.draw.pick(&["abs", "sqrt", "neg", "to4"])),
            1 => format!("{}({a}, {b})", self.draw.pick(&["max", "min", "ch", "is", "span"])),
            2 => format!("({a})**{}", self.draw.pick(&[2, 2, 2, 3, 4, 5, 16])),
            3 => format!("sqrt(abs({a}))"),
            4 => format!("({a}/({b}*{b} + 9))"),
            14 if self.draw.0.bool() => format!("powr({a}, int(k1 - 2))"),
            14 => format!("{}({a})", self.draw.pick(&["exp", "log", "atan"])),
            15 => format!("({a})**{}", self.draw.pick(&[-2, -1, 0, 1, 17])),
            _ => format!("({a} {} {b})", self.draw.pick(&["+", "+", "-", "-", "*", "*", "*", "/"])),
        }
    }

    fn real(&mut self) -> String {
        match self.draw.0.u8(..if self.is_plain { 3 } else { 5 }) {
            0 => self.draw.pick(&["<0.0>", "<-0.5>"]).into(),
            1 => format!("r[a2 + 8*{}]", self.index()),
            2 => format!("abs(q[a3 + 4*{}])", self.index()),
            _ => format!(
                "{}({})",
                self.draw.pick(&["inf", "sup", "mid", "wid", "mag", "mig"]),
                self.variable()
            ),
        }
    }

    fn test(&mut self) -> String {
        let order = self.draw.pick(&["<", "<=", "==", "!=", ">", ">="]);
        let relations = "clt cle cgt cge plt ple pgt pge dj peq sb encloses seq sne in";
        let relation = self.draw.pick(&Vec::from_iter(relations.split(' ')));
        match self.draw.0.u8(..if self.is_plain { 4 } else { 10 }) {
            0 => format!("!{{{}}}", self.test()),
            1 | 2 => format!("{} {order} {}", self.integer(1), self.integer(0)),
            4 => format!("{{{} {} {}}}", self.test(), self.draw.pick(&["&", "|"]), self.test()),
            3 => format!("#{} {order} {}", self.real(), self.real()),
            _ if relation == "in" => format!("?isempty({})", self.formula(1)),
            _ => format!("?{relation}({}, {})", self.formula(1), self.formula(1)),
        }
    }

    fn counted(&mut self) -> String {
        let control = self.draw.pick(&[
            "0, n1, 1",
            "0, n1, 1",
            "1, 8, 1",
            "n1, 1, -1",
            "0, n1 - 1, 2",
            "3, n1, 1",
            "4, n1, 2*mod(n1, 2) - 1",
            "8, 1, -3",
        ]);
        self.depth += 1;
        let body = self.block();
        let text = format!("do k{} = {control} {{ {body}}} ", self.depth);
        self.depth -= 1;
        text
    }

    fn block(&mut self) -> String {
        String::from_iter((0..self.draw.0.u8(1..4)).map(|_| self.statement()))
    }

    /// x14 and x15 are read only here.
    fn complex(&mut self, depth: u32) -> String {
        let inline = [
            ("add", 4),
            ("sub", 4),
            ("mul", 4),
            ("mul", 4),
            ("neg", 2),
            ("conjg", 2),
            ("cmplx", 2),
            ("aimag", 2),
            ("real", 2),
        ];
        let others = [("div", 4), ("sqrt", 2), ("abs", 2), ("dj", 4), ("pown", 2)];
        let (name, count) = if self.is_plain || self.draw.0.bool() {
            self.draw.pick(&inline)
        } else {
            self.draw.pick(&others)
        };
        let mut arguments = Vec::from_iter((0..count).map(|_| self.formula(depth / 2)));
        arguments.extend((name == "pown").then(|| "int(k1 - 2)".into()));
        let (arguments, first) = (arguments.join(", "), self.element());
        match name {
            "aimag" | "real" | "abs" | "dj" => format!("x14 = complex {name}({arguments}); {first} = x14; "),
            _ => {
                format!("x14, x15 = complex {name}({arguments}); {first} = x14; {} = x15; ", self.variable())
            }
        }
    }

    fn statement(&mut self) -> String {
        let depth = self.draw.pick(&[0, 1, 2, 2, 3, 5]);
        match self.draw.0.u8(..if self.is_plain { 17 } else { 21 }) {
            0 if self.depth < 2 => self.counted(),
            1 => format!("if {} {{ {}}} ", self.test(), self.statement()),
            2 => format!("k{} = {}; ", self.draw.0.u8(3..=4), self.integer(depth.min(2))),
            3 if self.depth > 0 => {
                let (jump, out) = (self.draw.pick(&["exit", "cycle"]), self.draw.0.usize(..self.depth));
                format!("if {} {{ {jump} {out}; }} ", self.test())
            }
            4 | 5 => self.complex(depth.min(2)),
            6..9 => format!("{} = {}; ", self.variable(), self.formula(depth)),
            16 => format!("if {} {{ {}}} else {{ {}}} ", self.test(), self.statement(), self.statement()),
            17 => format!("u[b4 + 8*{}] = to4({}); ", self.index(), self.formula(depth)),
            18 => format!("r[t2] = {}; ", self.real()),
            19 => {
                let reduction = self.draw.pick(&["sum(b2, 16, 4*n1)", "dot(b1, 16*n2, e1, e1_1, n1)"]);
                format!("{} = {reduction}; ", self.variable())
            }
            20 => {
                let (x, value) = (self.variable(), self.formula(depth));
                format!("k4 = 3; loop {{ {x} = {value}; k4 = k4 - 1; if k4 == 0 {{ exit 0; }} }} ")
            }
            _ => format!("{} = {}; ", self.element(), self.formula(depth)),
        }
    }
}
