//! Expressions that are exact on small numbers.

use crate::designator::Shape;
use crate::scope::{Index, Scope, Thing, Type};
use crate::writer::Writer;

pub struct Expression {
    pub text: String,
    pub ty: Type,
}

fn double(text: String) -> Expression {
    Expression { text, ty: Type::Double }
}

/// gfortran 12's own intrinsics mishandle absent arguments, so the twin gives them a neutral one.
fn or_else(neutral: &str, optional: &Thing) -> String {
    format!("«{0}¦or_else({neutral}, {0})»", optional.name)
}

impl Expression {
    /// As an INTERVAL(8), for an argument.
    pub fn converted(self) -> String {
        if self.ty == Type::Double {
            self.text
        } else {
            format!("«interval¦dble»({}«, kind=8¦»)", self.text)
        }
    }

    /// For a place where intervals mix with other types and REALs do not.
    fn mixed(self) -> String {
        if self.ty == Type::Double { self.text } else { format!("«¦dble(»{}«¦)»", self.text) }
    }
}

impl Writer {
    pub fn expression(&mut self, scope: &Scope, shape: Shape, depth: u32) -> Expression {
        if depth == 0 {
            return self.leaf(scope, shape);
        }
        let special = match self.rng.u32(..20) {
            0..2 => self.extreme(scope, shape, depth - 1),
            2..4 => self.elemental(scope, shape, depth - 1),
            4 => self.reference(scope, shape, depth - 1),
            5 | 6 if shape.is_empty() => self.reduction(scope, depth - 1),
            5 => self.transformed(scope, shape, depth - 1),
            _ => None,
        };
        special.unwrap_or_else(|| {
            let mut operands =
                [self.expression(scope, shape, depth - 1), self.operand(scope, shape, depth - 1)];
            self.rng.shuffle(&mut operands);
            let ([a, b], operator) = (operands, self.pick(&[" + ", " - ", "*"]));
            // INTERVAL(4) with a REAL of either kind may have either kind.
            Expression { text: format!("({}{operator}{})", a.text, b.text), ty: a.ty.max(b.ty) }
        })
    }

    /// One that conforms with the shape.
    fn operand(&mut self, scope: &Scope, shape: Shape, depth: u32) -> Expression {
        let depth = self.rng.u32(..=depth);
        match self.rng.u32(..8) {
            0 => {
                let number = self.rng.u32(1..5);
                let (text, ty) = match self.rng.u32(..3) {
                    0 => (number.to_string(), Type::Integer),
                    1 => (format!("{number}.0"), Type::Real),
                    _ => (format!("«(<{number}>)¦{number}d0»"), Type::Double),
                };
                Expression { text, ty }
            }
            1 if let Some(index) = self.rng.choice(&scope.indices) => {
                Expression { text: self.pick(&index.spellings), ty: Type::Integer }
            }
            1 | 2 => self.expression(scope, &[], depth),
            _ => self.expression(scope, shape, depth),
        }
    }

    fn leaf(&mut self, scope: &Scope, shape: Shape) -> Expression {
        let Some(thing) = self.thing(scope, |thing| thing.holds(shape)) else {
            return double(match shape {
                [] => "«(<2>)¦2d0»".into(),
                [count] => format!("spread(«(<2>)¦2d0», 1, {count})"),
                _ => format!("spread(spread(«(<2>)¦2d0», 1, {}), 2, {})", shape[0], shape[1]),
            });
        };
        let text = match (shape, &thing.dimensions[..]) {
            ([count @ 1..=120], [one]) if one.extent >= 8 && !thing.is_view && self.one_in(20) => {
                self.features.insert("vector subscript");
                thing.at(&[format!("ix(:{count}) + ({})", one.lower - 1)])
            }
            _ => self.designator(scope, &thing, shape),
        };
        // A half shows whether a name was taken for an INTEGER.
        let is_halved = self.one_in(if thing.ty < Type::Single { 3 } else { 30 });
        Expression { text: if is_halved { format!("({text}/2)") } else { text }, ty: thing.ty }
    }

    pub fn condition(&mut self, scope: &Scope, shape: Shape) -> String {
        let (scope, depth) = (&scope.pure(), self.rng.u32(..2));
        let (a, b) = (self.expression(scope, shape, depth).text, self.operand(scope, shape, 0).text);
        let relation = match self.pick(&["<", "<=", ">", ">=", "/=", ".gt."]) {
            order if self.is_complex && order != "/=" => format!("dble({a}) {order} dble({b})"),
            relation => format!("{a} {relation} {b}"),
        };
        if self.one_in(6) { format!("{relation} .or. {}", self.condition(scope, shape)) } else { relation }
    }

    /// MAX or MIN.
    fn extreme(&mut self, scope: &Scope, shape: Shape, depth: u32) -> Option<Expression> {
        let name = Some(self.pick(&["max", "min"])).filter(|name| scope.has(name) && !self.is_complex)?;
        let mut arguments = vec![self.expression(scope, shape, depth).converted()];
        for _ in 0..self.pick(&[1, 1, 2, 3, 4, 6]) {
            let shape = if self.one_in(3) { shape } else { &[] };
            arguments.push(self.operand(scope, shape, 0).mixed());
        }
        self.rng.shuffle(&mut arguments);
        self.features.extend((arguments.len() > 3).then_some("many arguments"));
        if let Some(optional) = self.rng.choice(&scope.optionals) {
            self.features.insert("optional to intrinsic");
            let neutral = if name == "max" { "-1d9" } else { "1d9" };
            arguments.insert(self.rng.usize(2..=arguments.len()), or_else(neutral, optional));
        }
        Some(double(format!("{name}({})", arguments.join(", "))))
    }

    fn elemental(&mut self, scope: &Scope, shape: Shape, depth: u32) -> Option<Expression> {
        let own = if self.is_complex { ["conjg", "aimag", "conjg"] } else { ["abs", "dim", "mod"] };
        let form = self.pick(&["-", "**", own[0], own[1], own[2], "merge"]);
        scope.has(form).then_some(())?;
        // MERGE need not evaluate both its sources.
        let scope = &if form == "merge" { scope.pure() } else { scope.clone() };
        let x = self.expression(scope, shape, depth);
        Some(match form {
            "-" => Expression { text: format!("(-{})", x.text), ..x },
            "**" => Expression { text: format!("({}**2)", x.text), ..x },
            "abs" => Expression { text: format!("abs({})", x.text), ..x },
            "conjg" => double(format!("conjg({})", x.converted())),
            "aimag" => double(format!("cmplx(aimag({}), 1, kind=8)", x.converted())),
            "dim" => double(format!("dim({}, {})", x.converted(), self.operand(scope, shape, 0).mixed())),
            "mod" => double(format!("mod({}, 8d0)", x.converted())),
            _ => {
                let other = self.operand(scope, shape, 0).mixed();
                double(format!("merge({}, {other}, {})", x.converted(), self.condition(scope, shape)))
            }
        })
    }

    /// A function of the user's.
    fn reference(&mut self, scope: &Scope, shape: Shape, depth: u32) -> Option<Expression> {
        let x = self.expression(scope, shape, depth).converted();
        if !scope.is_pure && self.one_in(2) {
            self.features.insert("side effect");
            return Some(double(format!("noisy({x})")));
        }
        if let Some(optional) = self.rng.choice(&scope.optionals) {
            return Some(double(format!("plus({x}, {})", optional.whole())));
        }
        let (name, global) = (self.fresh("fun"), Scope::global());
        let is_alone = shape.is_empty() && !scope.is_unordered && !scope.is_pure;
        let mut inner = global.only(|thing| is_alone && scope.things.contains(thing)).pure();
        ["y", "z"].into_iter().for_each(|dummy| inner.declare(Thing::new(dummy, Type::Double, &[])));
        let (ty, value) = (Type::Double.declared(), self.expression(&inner, &[], 2).text);
        let prefix = if is_alone { "pure" } else { "elemental" };
        let body = self.line(format!("{name} = {value}"));
        self.features.insert("pure function");
        self.procedures.push(format!(
            "{prefix} {ty} function {name}(y, z)\n  {ty}, intent(in) :: y, z\n  integer :: item\n  {body}end function\n"
        ));
        Some(double(format!("{name}({x}, {})", self.operand(scope, shape, 0).converted())))
    }

    fn reduction(&mut self, scope: &Scope, depth: u32) -> Option<Expression> {
        let name = Some(self.pick(&["sum", "sum", "dot_product", "maxval", "product"]))
            .filter(|name| scope.has(name) && !(self.is_complex && *name == "maxval"))?;
        let scope = &Scope { is_unordered: true, ..scope.pure() };
        let is_short = name == "product" || scope.repeats > 20;
        let mask = scope.mask.clone().filter(|_| name == "sum");
        let count = mask
            .as_ref()
            .map_or(if is_short { self.rng.i64(1..4) } else { self.pick(&[2, 9, 110]) }, |mask| mask.1);
        let x = self.expression(scope, &[count], depth.min(1)).converted();
        let more = match name {
            "dot_product" => format!(", {}", self.leaf(scope, &[count]).text),
            _ if let Some((mask, _)) = mask => {
                self.features.insert("optional to intrinsic");
                format!(", mask=«{mask}¦or_all({count}, {mask})»")
            }
            "sum" if self.one_in(3) => format!(", mask={}", self.condition(scope, &[count])),
            _ => String::new(),
        };
        self.features.insert("reduction");
        Some(double(format!("{name}({x}{more})")))
    }

    fn transformed(&mut self, scope: &Scope, shape: Shape, depth: u32) -> Option<Expression> {
        let scope = &scope.pure();
        shape.iter().all(|&count| count > 0).then_some(())?;
        self.features.insert("array function");
        let (choice, shift) = (self.rng.u32(..5), self.rng.i32(-2..3));
        let mut part = |shape: Shape| self.expression(scope, shape, depth.min(1)).converted();
        Some(double(match (choice, shape) {
            (0, _) => format!("cshift({}, {shift})", part(shape)),
            (1, _) => {
                let boundary = scope
                    .optionals
                    .first()
                    .map(|optional| format!(", boundary={}", or_else("0d0", optional)));
                format!("eoshift({}, {shift}{})", part(shape), boundary.unwrap_or_default())
            }
            (2, &[rows, columns]) => format!("transpose({})", part(&[columns, rows])),
            (2, &[rows]) => format!("matmul({}, {})", part(&[rows, 3]), part(&[3])),
            (3, &[rows, columns]) => format!("spread({}, 2, {columns})", part(&[rows])),
            (3, &[rows]) if scope.has("sum") => format!("sum({}, dim=2)", part(&[rows, 2])),
            (_, &[count]) if scope.has("item") => {
                let mut inner = scope.clone();
                inner.hide("item");
                inner.indices.push(Index { spellings: vec!["item".into()], least: 1, most: count });
                inner.repeats *= count;

                format!("[({}, item = 1, {count})]", self.expression(&inner, &[], depth.min(1)).converted())
            }
            _ => return None,
        }))
    }
}
