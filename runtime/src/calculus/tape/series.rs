//! Taylor coefficients of every node, one order at a time.
//!
//! For f(x) with the partial derivative p, f' = p x' gives k f_k as the sum of j x_j p_(k-j) over j = 1..k. That
//! takes p only up to order k-1, so p may come after f in the tape, and use it.

use super::node::{Op, Tape};
use super::slopes::ratio;
use crate::backend::pair::Pair;

#[derive(Default)]
pub struct Series {
    /// One more than the highest order.
    length: usize,
    coefficients: Vec<Pair>,
    /// The order above which a node's coefficients are zero.
    degrees: Vec<usize>,
    /// The derivatives of the coefficients by a starting value, laid out alike.
    variations: Vec<Pair>,
}

/// The polynomial with these coefficients, from the constant term up.
#[inline]
pub fn horner(coefficients: &[Pair], t: Pair) -> Pair {
    coefficients.iter().rev().copied().reduce(|sum, coefficient| sum * t + coefficient).unwrap_or(Pair::ZERO)
}

/// The sum of x_j y_(k-j) over j = from..=to.
#[inline(always)]
fn convolve(x: &[Pair], y: &[Pair], k: usize, from: usize, to: usize) -> Pair {
    if from > to {
        return Pair::ZERO;
    }
    x[from..=to].iter().zip(y[k - to..=k - from].iter().rev()).map(|(&x, &y)| x * y).sum()
}

impl Series {
    /// Begins with the nodes' values, evaluated for that order. The first input is the variable of the series, and
    /// the caller [sets](Self::set) the coefficients of any others.
    pub fn begin(&mut self, tape: &Tape, order: usize, values: &[Pair]) {
        let end = tape.end(order);
        self.length = order + 1;
        self.coefficients.clear();
        self.coefficients.resize(end * self.length, Pair::ZERO);
        self.degrees.clear();
        for (id, node) in tape.nodes[..end].iter().enumerate() {
            self.coefficients[id * self.length] = values[id];
            let (a, b) = (|| self.degrees[node.a as usize], || self.degrees[node.b as usize]);
            let degree = match node.op {
                Op::Input if id == 0 => 1,
                Op::Input => order,
                _ if tape.degrees[id] == 0 => 0,
                Op::Add | Op::Sub | Op::Neg => a().max(b()),
                Op::Mul | Op::Square => a() + b(),
                Op::Power(n) => a() * usize::from(n),
                Op::Div if b() == 0 => a(),
                _ => order,
            };
            self.degrees.push(degree.min(order));
        }
        if order > 0 {
            self.set(0, 1, Pair::ONE);
        }
    }

    /// All the coefficients of a function of one variable.
    pub fn expand(&mut self, tape: &Tape, order: usize, values: &[Pair]) -> &[Pair] {
        self.begin(tape, order, values);
        (1..=order).for_each(|k| self.advance(tape, k));
        self.of(tape.results[0] as usize)
    }

    /// Of all its coefficients, in the steps of [`Tape::cost`].
    pub fn cost(&self) -> usize {
        self.degrees.iter().map(|degree| self.length + degree * degree / 4).sum()
    }

    #[inline]
    pub fn of(&self, id: usize) -> &[Pair] {
        &self.coefficients[id * self.length..][..self.length]
    }

    #[inline]
    pub fn set(&mut self, id: usize, k: usize, x: Pair) {
        self.coefficients[id * self.length + k] = x;
    }

    /// The coefficients of order `k`, where the inputs have theirs.
    pub fn advance(&mut self, tape: &Tape, k: usize) {
        for id in tape.inputs..tape.end(self.length - 1 - k) {
            if k <= self.degrees[id] {
                let coefficient = self.coefficient(tape, id, k);
                self.set(id, k, coefficient);
            }
        }
    }

    #[inline(always)]
    fn coefficient(&self, tape: &Tape, id: usize, k: usize) -> Pair {
        let node = tape.nodes[id];
        let (x, y) = (self.of(node.a as usize), self.of(node.b as usize));
        let (of_x, of_y) = (self.degrees[node.a as usize], self.degrees[node.b as usize]);
        match node.op {
            Op::Add => x[k] + y[k],
            Op::Sub => x[k] - y[k],
            Op::Neg => -x[k],
            Op::Mul => convolve(x, y, k, k.saturating_sub(of_y), k.min(of_x)),
            Op::Square => {
                let half = convolve(x, x, k, k.saturating_sub(of_x), (k - 1) / 2);
                if k.is_multiple_of(2) { half + half + x[k / 2].square() } else { half + half }
            }
            Op::Div => ratio(x[k] - convolve(y, self.of(id), k, 1, k.min(of_y)), y[0]),
            _ => {
                let mut sum = Pair::ZERO;
                for ((x, degree), partial) in [(x, of_x), (y, of_y)].into_iter().zip(tape.partials[id]) {
                    let Some(partial) = partial else { continue };
                    let p = self.of(partial as usize);
                    for j in k.saturating_sub(self.degrees[partial as usize]).max(1)..=k.min(degree) {
                        sum += x[j].scaled(j as f64) * p[k - j];
                    }
                }
                sum.over(k as f64)
            }
        }
    }

    /// Begins the derivatives of the coefficients, all of which are known, by the starting value of one input.
    pub fn begin_variation(&mut self, tape: &Tape, input: usize) {
        self.variations.clear();
        self.variations.resize(tape.size() * self.length, Pair::ZERO);
        self.set_variation(input, 0, Pair::ONE);
    }

    #[inline]
    pub fn variation(&self, id: usize) -> &[Pair] {
        &self.variations[id * self.length..][..self.length]
    }

    #[inline]
    pub fn set_variation(&mut self, id: usize, k: usize, x: Pair) {
        self.variations[id * self.length + k] = x;
    }

    /// Those of order `k`, which is below the highest, where the inputs have theirs.
    pub fn advance_variation(&mut self, tape: &Tape, k: usize) {
        for id in (tape.inputs..tape.size()).filter(|&id| tape.degrees[id] > 0) {
            let node = tape.nodes[id];
            let (a, b) = (node.a as usize, node.b as usize);
            // A node's series times the variation of another.
            let product = |node: usize, varied: usize| {
                if tape.degrees[varied] == 0 {
                    return Pair::ZERO;
                }
                convolve(self.of(node), self.variation(varied), k, 0, k.min(self.degrees[node]))
            };
            let variation = match node.op {
                Op::Add => self.variation(a)[k] + self.variation(b)[k],
                Op::Sub => self.variation(a)[k] - self.variation(b)[k],
                Op::Neg => -self.variation(a)[k],
                Op::Mul => product(a, b) + product(b, a),
                Op::Square => product(a, a).scaled(2.0),
                Op::Div => {
                    let earlier = convolve(self.of(b), self.variation(id), k, 1, k.min(self.degrees[b]));
                    ratio(self.variation(a)[k] - product(id, b) - earlier, self.of(b)[0])
                }
                _ => [a, b]
                    .into_iter()
                    .zip(tape.partials[id])
                    .filter_map(|(x, p)| Some(product(p? as usize, x)))
                    .sum(),
            };
            self.set_variation(id, k, variation);
        }
    }
}
