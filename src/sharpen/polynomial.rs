//! Sums of products of graph nodes. Each coefficient is an interval around the true one.

use std::collections::BTreeMap;

use fortival_runtime::Interval;
use fortival_runtime::plan::Id;

use crate::limits::{SHARPENED_DEGREE, SHARPENED_TERMS};

/// Nodes and their exponents, none of which is zero.
pub type Monomial = BTreeMap<Id, i64>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Monomial, Interval>);

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Interval) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(monomial, coefficient);
        polynomial
    }

    pub fn constant(x: Interval) -> Self {
        Self::term(Monomial::new(), x)
    }

    pub fn atom(id: Id) -> Self {
        Self::term([(id, 1)].into(), Interval::ONE)
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Interval) {
        let sum = self.0.remove(&monomial).map_or(coefficient, |known| known.add(coefficient));
        if sum != Interval::ZERO {
            self.0.insert(monomial, sum);
        }
    }

    /// Its one term; zero has the constant term 0.
    pub fn single(&self) -> Option<(Monomial, Interval)> {
        let first = self.0.first_key_value().map(|(monomial, coefficient)| (monomial.clone(), *coefficient));
        (self.0.len() <= 1).then(|| first.unwrap_or((Monomial::new(), Interval::ZERO)))
    }

    pub fn as_constant(&self) -> Option<Interval> {
        self.single().filter(|(monomial, _)| monomial.is_empty()).map(|(_, coefficient)| coefficient)
    }

    pub fn plus(mut self, other: &Self, factor: Interval) -> Self {
        other
            .0
            .iter()
            .for_each(|(monomial, coefficient)| self.add_term(monomial.clone(), coefficient.mul(factor)));
        self
    }

    /// `None` if the product is too large.
    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > 8 * SHARPENED_TERMS {
            return None;
        }
        let mut product = Self::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut monomial = left.clone();
                right.iter().for_each(|(&id, exponent)| *monomial.entry(id).or_default() += exponent);
                monomial.retain(|_, exponent| *exponent != 0);
                product.add_term(monomial, a.mul(*b));
            }
        }
        product.within_limits()
    }

    /// `None` if the power is too large, or is a negative one of a sum or of what may be zero.
    pub fn power(&self, n: i64) -> Option<Self> {
        if n.unsigned_abs() > SHARPENED_DEGREE {
            return None;
        }
        match self.single() {
            _ if n == 0 => Some(Self::constant(Interval::ONE)),
            Some((_, coefficient)) if n < 0 && coefficient.lo <= 0.0 && coefficient.hi >= 0.0 => None,
            Some((monomial, coefficient)) => Self::term(
                monomial.into_iter().map(|(id, exponent)| (id, exponent * n)).collect(),
                coefficient.pown(n),
            )
            .within_limits(),
            None if n < 0 => None,
            None => (1..n).try_fold(self.clone(), |power, _| power.times(self)),
        }
    }

    fn within_limits(self) -> Option<Self> {
        let is_low = self
            .0
            .keys()
            .flat_map(Monomial::values)
            .all(|exponent| exponent.unsigned_abs() <= SHARPENED_DEGREE);
        (is_low && self.0.len() <= SHARPENED_TERMS).then_some(self)
    }

    /// The coefficient of each power of `atom`.
    pub fn by_powers(&self, atom: Id) -> BTreeMap<i64, Polynomial> {
        let mut powers: BTreeMap<i64, Polynomial> = BTreeMap::new();
        for (monomial, coefficient) in &self.0 {
            let mut rest = monomial.clone();
            powers.entry(rest.remove(&atom).unwrap_or(0)).or_default().add_term(rest, *coefficient);
        }
        powers
    }

    /// The nodes that stand in more than one term, the most frequent first.
    pub fn shared_atoms(&self) -> Vec<Id> {
        let mut counts: BTreeMap<Id, usize> = BTreeMap::new();
        self.0.keys().flat_map(Monomial::keys).for_each(|&id| *counts.entry(id).or_default() += 1);
        let mut shared: Vec<Id> = counts.keys().copied().filter(|id| counts[id] > 1).collect();
        shared.sort_by_key(|id| std::cmp::Reverse(counts[id]));
        shared
    }
}
