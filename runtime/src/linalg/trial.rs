//! For tests of single steps. A whole routine has slack that would hide a bound which is one step too low.

use num_rational::BigRational;

use super::matrix::Matrix;
use crate::Interval;
use crate::env::Env;

pub struct Trial(fastrand::Rng);

impl Trial {
    /// Below 1 and positive. Many have few bits, so that often just one operation of a step is inexact.
    pub fn number(&mut self) -> f64 {
        let bits = [1, 2, 4, 26, 53, 53][self.0.usize(..6)];
        let shift = [0, 0, 1, 3, 27, 60][self.0.usize(..6)];
        self.0.u64(1 << (bits - 1)..1 << bits) as f64 * 2f64.powi(-bits - shift)
    }

    pub fn numbers<const N: usize>(&mut self) -> [f64; N] {
        std::array::from_fn(|_| self.number())
    }
}

pub fn trials(mut each: impl FnMut(&Env, &mut Trial)) {
    let mut trial = Trial(fastrand::Rng::with_seed(1));
    Env::capture(|env| (0..2000).for_each(|_| each(env, &mut trial)));
}

pub fn exact(x: f64) -> BigRational {
    BigRational::from_float(x).unwrap()
}

pub fn holds(x: Interval, value: BigRational) -> bool {
    exact(x.lo) <= value && value <= exact(x.hi)
}

/// Of order 1.
pub fn single(x: f64) -> Matrix {
    Matrix::of_column(&[x]).unwrap()
}
