//! INTEGER expressions in a normal form, in which addresses that differ by a constant look alike.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

use super::tree::{Arithmetic, Int, Operand};

/// The coefficient of each product of factors. Like the plan's INTEGERs, they wrap at 64 bits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Poly(BTreeMap<Vec<Int>, i64>);

impl From<i64> for Poly {
    fn from(n: i64) -> Self {
        Self([(Vec::new(), n)].into_iter().filter(|_| n != 0).collect())
    }
}

impl From<Int> for Poly {
    fn from(factor: Int) -> Self {
        Self([(vec![factor], 1)].into())
    }
}

impl From<Operand> for Poly {
    fn from(operand: Operand) -> Self {
        Int::Operand(operand).into()
    }
}

impl Poly {
    /// `known` gives what stands for a variable or an operand.
    pub fn of(value: &Int, known: &dyn Fn(&Int) -> Option<Self>) -> Self {
        let of = |part: &Int| Self::of(part, known);
        match value {
            Int::Constant(n) => (*n).into(),
            Int::Operand(_) | Int::Variable(_) => known(value).unwrap_or_else(|| value.clone().into()),
            Int::Load(bytes, address) => Int::Load(*bytes, of(address).int().into()).into(),
            Int::Wrap(bytes, wide) => Int::Wrap(*bytes, of(wide).int().into()).into(),
            Int::Binary(operation, sides) => match (*operation, of(&sides[0]), of(&sides[1])) {
                (Arithmetic::Add, a, b) => a + b,
                (Arithmetic::Sub, a, b) => a - b,
                (Arithmetic::Mul, a, b) => a * b,
                (operation, a, b) => a.apply(operation, b),
            },
        }
    }

    pub fn constant(&self) -> Option<i64> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().sum())
    }

    /// Whether it takes no arithmetic, which could overflow.
    pub fn is_simple(&self) -> bool {
        self.constant().is_some_and(|n| i8::try_from(n).is_ok())
            || (self.0.len() == 1 && self.0.iter().all(|(factors, &n)| factors.len() == 1 && n == 1))
    }

    /// Whether it has one value all through a region.
    pub fn is_fixed(&self) -> bool {
        !self
            .0
            .keys()
            .flatten()
            .any(|factor| factor.any(&|part| matches!(part, Int::Variable(_) | Int::Load(..))))
    }

    fn add_term(&mut self, factors: Vec<Int>, n: i64) {
        let sum = self.0.remove(&factors).unwrap_or(0).wrapping_add(n);
        self.0.extend((sum != 0).then_some((factors, sum)));
    }

    /// With its constant last.
    pub fn int(&self) -> Int {
        let mut terms: Vec<_> = self.0.iter().collect();
        terms.sort_by_key(|&(factors, &n)| (factors.is_empty(), n < 0));
        let product = |factors: &[Int], n: i64| {
            let all = (n != 1 || factors.is_empty())
                .then_some(Int::Constant(n))
                .into_iter()
                .chain(factors.iter().cloned());
            all.reduce(|a, b| Int::binary(Arithmetic::Mul, a, b)).unwrap_or(Int::Constant(n))
        };
        let Some(((factors, n), rest)) = terms.split_first().map(|(first, rest)| (*first, rest)) else {
            return Int::Constant(0);
        };
        rest.iter().fold(product(factors, *n), |sum, &(factors, &n)| {
            Int::binary(
                if n < 0 { Arithmetic::Sub } else { Arithmetic::Add },
                sum,
                product(factors, n.wrapping_abs()),
            )
        })
    }

    /// An operation that has no normal form.
    pub fn apply(self, operation: Arithmetic, other: Self) -> Self {
        let value = self.constant().zip(other.constant()).and_then(|(a, b)| match operation {
            Arithmetic::Div => a.checked_div(b),
            Arithmetic::Mod => a.checked_rem(b),
            Arithmetic::Min => Some(a.min(b)),
            Arithmetic::Max => Some(a.max(b)),
            _ => None,
        });
        match (value, operation, other.constant()) {
            (Some(value), ..) => value.into(),
            (_, Arithmetic::Div, Some(n @ (1 | -1))) => self * n,
            _ => Int::binary(operation, self.int(), other.int()).into(),
        }
    }
}

impl<T: Into<Poly>> Add<T> for Poly {
    type Output = Self;
    fn add(mut self, other: T) -> Self {
        other.into().0.into_iter().for_each(|(factors, n)| self.add_term(factors, n));
        self
    }
}

impl<T: Into<Poly>> Sub<T> for Poly {
    type Output = Self;
    fn sub(mut self, other: T) -> Self {
        other.into().0.into_iter().for_each(|(factors, n)| self.add_term(factors, n.wrapping_neg()));
        self
    }
}

impl<T: Into<Poly>> Mul<T> for Poly {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let (other, mut product) = (other.into(), Self::default());
        // Multiplied out, a long product would grow without bound.
        if self.0.len() * other.0.len() > 32 && self.constant().or(other.constant()).is_none() {
            return Int::binary(Arithmetic::Mul, self.int(), other.int()).into();
        }
        for ((a, m), (b, n)) in self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b))) {
            let mut factors = [&a[..], b].concat();
            factors.sort();
            product.add_term(factors, m.wrapping_mul(*n));
        }
        product
    }
}
