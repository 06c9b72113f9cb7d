//! Algebraic forms. Each stretch of `+ - * /` and whole powers in which something repeats is read
//! as a polynomial in whatever else it holds, written in several ways, and intersected with itself.
//!
//! Cancelling X/X is sound because the forms are used only where no divisor can be zero.

use fortival_runtime::Interval;
use fortival_runtime::plan::{Apply, Id, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::polynomial::Polynomial;
use crate::limits::SHARPENED_STEPS;

pub struct Algebra<'g> {
    pub graph: &'g mut Graph,
    sharpened: FxHashMap<Id, Id>,
    /// By node, and whether products of sums are multiplied out.
    polynomials: FxHashMap<(Id, bool), Polynomial>,
    /// The parts of sums and products that have been passed.
    passed: FxHashSet<Id>,
    /// The forms made so far, by name.
    pub forms: Vec<(&'static str, Id)>,
}

fn arithmetic(node: Node) -> Option<Apply> {
    let Node::Apply(apply) = node else { return None };
    matches!(apply.entry.name, "add" | "sub" | "mul" | "div" | "neg" | "pown").then_some(apply)
}

impl<'g> Algebra<'g> {
    pub fn new(graph: &'g mut Graph) -> Self {
        Self {
            graph,
            sharpened: FxHashMap::default(),
            polynomials: FxHashMap::default(),
            passed: FxHashSet::default(),
            forms: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.graph.plan.nodes.len() > SHARPENED_STEPS
    }

    /// A node with the same value as `id`, and an enclosure that is never wider.
    pub fn sharpen(&mut self, id: Id) -> Id {
        let (Node::Apply(_), None) = (self.graph.node(id), self.sharpened.get(&id)) else {
            return self.sharpened.get(&id).copied().unwrap_or(id);
        };
        let mut result = self.with_sharp_inputs(id);
        if !self.is_full() && self.repeats(id, &mut FxHashSet::default()) {
            let (collected, expanded) = (self.polynomial(id, false), self.polynomial(id, true));
            let mut forms = vec![
                ("like terms collected", self.sum(&collected)),
                ("common factors taken out", self.horner(&collected)),
            ];
            if expanded != collected && !self.is_full() {
                forms.push(("Horner form", self.horner(&expanded)));
            }
            for polynomial in [Some(&expanded), Some(&collected).filter(|collected| **collected != expanded)]
                .into_iter()
                .flatten()
            {
                forms.extend(
                    (!self.is_full())
                        .then(|| self.squares(polynomial))
                        .flatten()
                        .map(|form| ("square completed", form)),
                );
            }
            let mut seen = vec![result];
            for (name, form) in forms {
                if !seen.contains(&form) {
                    seen.push(form);
                    self.forms.push((name, form));
                    result = self.graph.binary("is", result, form);
                }
            }
        }
        self.sharpened.insert(id, result);
        result
    }

    /// The step on sharpened inputs. Within a sum or a product, the whole is sharpened and not each
    /// part, unless the part is used elsewhere too.
    fn with_sharp_inputs(&mut self, id: Id) -> Id {
        let family = |node: Node| match arithmetic(node)?.entry.name {
            "div" | "pown" => None,
            name => Some(name == "mul"),
        };
        let step = self.graph.node(id);
        let mut inputs = Vec::new();
        for &input in step.arguments() {
            let is_part = family(step).is_some()
                && family(self.graph.node(input)) == family(step)
                && self.passed.insert(input);
            inputs.push((input, if is_part { self.with_sharp_inputs(input) } else { self.sharpen(input) }));
        }
        if inputs.iter().all(|(old, new)| old == new) {
            return id;
        }
        self.graph.step(
            step.renumbered(|input| {
                inputs.iter().find(|(old, _)| *old == input).map_or(input, |(_, new)| *new)
            }),
        )
    }

    /// Whether anything but a constant occurs twice in the arithmetic at `id`.
    fn repeats(&self, id: Id, seen: &mut FxHashSet<Id>) -> bool {
        if self.graph.value(id).is_some() {
            return false;
        }
        !seen.insert(id)
            || arithmetic(self.graph.node(id))
                .is_some_and(|step| step.arguments().iter().any(|&input| self.repeats(input, seen)))
    }

    fn polynomial(&mut self, id: Id, expand: bool) -> Polynomial {
        if let Some(known) = self.polynomials.get(&(id, expand)) {
            return known.clone();
        }
        let polynomial = match (self.graph.value(id), arithmetic(self.graph.node(id))) {
            (Some(x), _) => Polynomial::constant(x),
            (None, Some(step)) => self.combine(step, expand).unwrap_or_else(|| Polynomial::atom(id)),
            (None, None) => Polynomial::atom(self.sharpen(id)),
        };
        self.polynomials.insert((id, expand), polynomial.clone());
        polynomial
    }

    fn combine(&mut self, step: Apply, expand: bool) -> Option<Polynomial> {
        let minus = Interval::ONE.neg();
        match (step.arguments(), step.integer) {
            (&[a], None) => Some(Polynomial::default().plus(&self.polynomial(a, expand), minus)),
            (&[a], Some(n)) => {
                let expanded = (expand && n > 0).then(|| self.polynomial(a, true).power(n)).flatten();
                expanded.or_else(|| self.factor(a, expand).power(n))
            }
            (&[a, b], _) => {
                let (left, right) = (self.polynomial(a, expand), self.polynomial(b, expand));
                let (b_factor, right) = match step.entry.name {
                    "add" => return Some(left.plus(&right, Interval::ONE)),
                    "sub" => return Some(left.plus(&right, minus)),
                    "div" => (None, self.factor(b, expand).power(-1)?),
                    _ => (Some(b), right),
                };
                let distributes = expand || left.as_constant().is_some() || right.as_constant().is_some();
                distributes.then(|| left.times(&right)).flatten().or_else(|| {
                    let right = b_factor.map_or(right, |b| self.factor(b, expand));
                    self.factor(a, expand).times(&right)
                })
            }
            _ => None,
        }
    }

    /// `id` as one term: a sum stays whole.
    fn factor(&mut self, id: Id, expand: bool) -> Polynomial {
        let polynomial = self.polynomial(id, expand);
        if polynomial.0.len() <= 1 { polynomial } else { Polynomial::atom(self.sharpen(id)) }
    }

    fn sum(&mut self, polynomial: &Polynomial) -> Id {
        let mut sum = self.graph.integer(0);
        for (monomial, &coefficient) in polynomial.0.iter().rev() {
            let is_negative = coefficient.hi < 0.0 && !self.graph.is(sum, 0.0);
            let mut term = self.graph.constant(if is_negative { coefficient.neg() } else { coefficient });
            for (&atom, &exponent) in monomial {
                term = self.scaled(term, atom, exponent);
            }
            sum = if is_negative { self.graph.sub(sum, term) } else { self.graph.add(sum, term) };
        }
        sum
    }

    /// `factor * atom**exponent`
    fn scaled(&mut self, factor: Id, atom: Id, exponent: i64) -> Id {
        let power = self.graph.power(atom, exponent.abs());
        if exponent < 0 { self.graph.binary("div", factor, power) } else { self.graph.mul(factor, power) }
    }

    /// Takes out the most frequent factor, and then the next in what remains.
    fn horner(&mut self, polynomial: &Polynomial) -> Id {
        let Some(&atom) = polynomial.shared_atoms().first() else { return self.sum(polynomial) };
        let (mut result, mut above) = (self.graph.integer(0), None);
        for (exponent, coefficient) in polynomial.by_powers(atom).into_iter().rev() {
            let (shifted, coefficient) = (
                self.scaled(result, atom, above.map_or(0, |above| above - exponent)),
                self.horner(&coefficient),
            );
            (result, above) = (self.graph.add(shifted, coefficient), Some(exponent));
        }
        self.scaled(result, atom, above.unwrap_or(0))
    }

    /// With t a power of some atom, a t**2 + B t + C is a (t + B/2a)**2 + (C - B**2/4a). `None` if
    /// no atom stands so, with a constant a.
    fn squares(&mut self, polynomial: &Polynomial) -> Option<Id> {
        let split = |atom: Id| {
            let mut powers = polynomial.by_powers(atom);
            let (top, a) = powers.pop_last().filter(|(top, _)| *top > 0 && top % 2 == 0)?;
            let (a, b) = (a.as_constant().filter(|a| a.lo > 0.0 || a.hi < 0.0)?, powers.remove(&(top / 2))?);
            let c = powers.remove(&0).unwrap_or_default();
            let shift = Polynomial::default().plus(&b, Interval::ONE.div(a).mul(Interval::new(0.5, 0.5)));
            powers.is_empty().then_some((atom, top / 2, a, c.plus(&shift.times(&shift)?, a.neg()), shift))
        };
        let (atom, exponent, a, rest, shift) = polynomial.shared_atoms().into_iter().find_map(split)?;
        let (t, shift) = (self.graph.power(atom, exponent), self.horner(&shift));
        let (base, a) = (self.graph.add(t, shift), self.graph.constant(a));
        let square = self.graph.power(base, 2);
        let rest = self.squares(&rest).unwrap_or_else(|| self.horner(&rest));
        let square = self.graph.mul(a, square);
        Some(self.graph.add(square, rest))
    }
}
