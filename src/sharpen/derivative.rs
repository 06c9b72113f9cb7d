//! Symbolic derivatives. Each rule is written so that it signals wherever it does not hold: a root
//! or a logarithm at the edge of its domain divides by zero, and a jump has a guard.
//!
//! ABS, MAX, MIN and DIM have corners but are Lipschitz, so the mean-value form holds with SIGN,
//! which encloses both slopes at a corner.

use fortival_runtime::sharpen::Step;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Id, Term};

/// Some function on the way has no rule.
pub struct Unknown;

pub struct Differentiator<'g> {
    graph: &'g mut Graph,
    variable: Id,
    /// `None` for a node that does not depend on the variable.
    slopes: FxHashMap<Id, Option<Id>>,
    /// Nodes that must be computed for their signals, even if no derivative uses their values.
    guards: Vec<Id>,
}

/// The derivative of `root` by `variable`, and its guards.
pub fn derivative(graph: &mut Graph, root: Id, variable: Id) -> Result<(Id, Vec<Id>), Unknown> {
    let mut differentiator =
        Differentiator { graph, variable, slopes: FxHashMap::default(), guards: Vec::new() };
    let slope = differentiator.slope(root)?.ok_or(Unknown)?;
    Ok((slope, differentiator.guards))
}

impl Differentiator<'_> {
    fn slope(&mut self, id: Id) -> Result<Option<Id>, Unknown> {
        if let Some(&known) = self.slopes.get(&id) {
            return Ok(known);
        }
        let slope = match self.graph.terms[id] {
            Term::Operand(_) => (id == self.variable).then(|| self.graph.integer(1)),
            Term::Step(Step::Unary(entry, a)) => match self.slope(a)? {
                Some(inner) => {
                    let outer = self.of_function(entry.name, id, a)?;
                    Some(self.chain(outer, inner))
                }
                None => None,
            },
            Term::Step(Step::WithInteger(entry, a, n)) => match self.slope(a)? {
                Some(inner) if entry.name == "scale" => {
                    Some(self.graph.step(Step::WithInteger(entry, inner, n)))
                }
                Some(inner) => {
                    let (factor, power) =
                        (self.graph.integer(n), self.graph.power(a, n.checked_sub(1).ok_or(Unknown)?));
                    let outer = self.graph.mul(factor, power);
                    Some(self.chain(outer, inner))
                }
                None => None,
            },
            Term::Step(Step::Binary(entry, a, b)) => match (self.slope(a)?, self.slope(b)?) {
                (None, None) => None,
                (da, db) => Some(self.of_pair(entry.name, id, (a, da), (b, db))?),
            },
            Term::Step(_) => None,
        };
        self.slopes.insert(id, slope);
        Ok(slope)
    }

    /// `outer * inner`. Even if `inner` is zero, `outer` must hold.
    fn chain(&mut self, outer: Id, inner: Id) -> Id {
        if self.graph.is(inner, 0.0) {
            self.guards.push(outer);
        }
        self.graph.mul(outer, inner)
    }

    fn guard(&mut self, step: Step) -> Id {
        let id = self.graph.step(step);
        self.guards.push(id);
        id
    }

    fn sign_of(&mut self, a: Id) -> Id {
        let one = self.graph.integer(1);
        self.graph.binary("sign", one, a)
    }

    /// `constant + sign * a**2`
    fn quadratic(&mut self, constant: i64, sign: i64, a: Id) -> Id {
        let (constant, square) = (self.graph.integer(constant), self.graph.power(a, 2));
        if sign < 0 { self.graph.sub(constant, square) } else { self.graph.add(constant, square) }
    }

    fn over(&mut self, numerator: i64, denominator: Id) -> Id {
        let numerator = self.graph.integer(numerator);
        self.graph.binary("div", numerator, denominator)
    }

    /// The derivative of the function `name` at `a`, where its value is `own`.
    fn of_function(&mut self, name: &str, own: Id, a: Id) -> Result<Id, Unknown> {
        let (numerator, denominator) = match name {
            "neg" => return Ok(self.graph.integer(-1)),
            "abs" => return Ok(self.sign_of(a)),
            "exp" => return Ok(own),
            "sin" => return Ok(self.graph.unary("cos", a)),
            "sinh" => return Ok(self.graph.unary("cosh", a)),
            "cosh" => return Ok(self.graph.unary("sinh", a)),
            "tan" => return Ok(self.quadratic(1, 1, own)),
            "cot" => return Ok(self.quadratic(-1, -1, own)),
            "tanh" => return Ok(self.quadratic(1, -1, own)),
            "cos" => {
                let sine = self.graph.unary("sin", a);
                return Ok(self.graph.unary("neg", sine));
            }
            "aint" | "anint" => {
                self.guard(Step::Flat(own));
                return Ok(self.graph.integer(0));
            }
            "erf" | "erfc" => {
                let (minus_one, exponent) = (self.graph.integer(-1), self.quadratic(0, -1, a));
                let pi = self.graph.unary("acos", minus_one);
                let (root, bell) = (self.graph.unary("sqrt", pi), self.graph.unary("exp", exponent));
                let factor = self.over(if name == "erf" { 2 } else { -2 }, root);
                return Ok(self.graph.mul(factor, bell));
            }
            "sqrt" => (1, self.graph.add(own, own)),
            "log" => (1, a),
            "log10" => {
                let ten = self.graph.integer(10);
                let factor = self.graph.unary("log", ten);
                (1, self.graph.mul(factor, a))
            }
            "atan" => (1, self.quadratic(1, 1, a)),
            "acot" => (-1, self.quadratic(1, 1, a)),
            "atanh" => (1, self.quadratic(1, -1, a)),
            "asin" | "acos" | "asinh" | "acosh" => {
                let square = self.quadratic(
                    if name == "acosh" { -1 } else { 1 },
                    if name.ends_with('h') { 1 } else { -1 },
                    a,
                );
                (if name == "acos" { -1 } else { 1 }, self.graph.unary("sqrt", square))
            }
            _ => return Err(Unknown),
        };
        Ok(self.over(numerator, denominator))
    }

    /// The derivative of a function of `a` and `b`, given theirs.
    fn of_pair(
        &mut self,
        name: &str,
        own: Id,
        (a, da): (Id, Option<Id>),
        (b, db): (Id, Option<Id>),
    ) -> Result<Id, Unknown> {
        let (zero, one) = (self.graph.integer(0), self.graph.integer(1));
        let (b_varies, da, db) = (db.is_some(), da.unwrap_or(zero), db.unwrap_or(zero));
        // `p*da + q*db`, or with a minus.
        let linear = |graph: &mut Graph, p: Id, minus: bool, q: Id| {
            let (first, second) = (graph.mul(p, da), graph.mul(q, db));
            if minus { graph.sub(first, second) } else { graph.add(first, second) }
        };
        Ok(match name {
            "add" | "sub" => linear(self.graph, one, name == "sub", one),
            "mul" => linear(self.graph, b, false, a),
            "div" if !b_varies => self.graph.binary("div", da, b),
            "div" => {
                let (numerator, square) = (linear(self.graph, b, true, a), self.graph.power(b, 2));
                self.graph.binary("div", numerator, square)
            }
            "pow" | "powr" if !b_varies => {
                let lower = self.graph.sub(b, one);
                let power = self.graph.binary(name, a, lower);
                self.guards.push(power);
                let outer = self.graph.mul(b, power);
                self.graph.mul(outer, da)
            }
            "pow" => {
                let (ratio, logarithm) = (self.graph.binary("div", b, a), self.graph.unary("log", a));
                self.guards.extend([ratio, logarithm]);
                let inner = linear(self.graph, ratio, false, logarithm);
                self.graph.mul(own, inner)
            }
            "hypot" => {
                let numerator = linear(self.graph, a, false, b);
                self.graph.binary("div", numerator, own)
            }
            "atan2" => {
                self.guard(Step::Uncut(a, b));
                let (numerator, squares) =
                    (linear(self.graph, b, true, a), [a, b].map(|side| self.graph.power(side, 2)));
                let denominator = self.graph.add(squares[0], squares[1]);
                self.graph.binary("div", numerator, denominator)
            }
            "max" | "min" | "dim" => {
                // With s = (1 + SIGN(1, a - b))/2: MAX is s a + (1 - s) b, and DIM is s (a - b).
                let gap = if name == "min" { self.graph.sub(b, a) } else { self.graph.sub(a, b) };
                let sign = self.sign_of(gap);
                let (share, difference) = (self.graph.binary("max", sign, zero), self.graph.sub(da, db));
                let part = self.graph.mul(share, difference);
                if name == "dim" { part } else { self.graph.add(db, part) }
            }
            "sign" => {
                let (of_a, of_b) = (self.sign_of(a), self.sign_of(b));
                let of_b = if b_varies { self.guard(Step::Flat(of_b)) } else { of_b };
                let outer = self.graph.mul(of_a, of_b);
                self.graph.mul(outer, da)
            }
            "mod" | "modulo" => {
                let ratio = self.graph.binary("div", a, b);
                let step = if name == "mod" {
                    Step::Flat(self.graph.unary("aint", ratio))
                } else {
                    Step::Floor(ratio)
                };
                let whole = self.guard(step);
                linear(self.graph, one, true, whole)
            }
            _ => return Err(Unknown),
        })
    }
}
