//! A matrix R for which RA is provably near the identity.
//!
//! If |I - RA| <= G and G contracts, then A is nonsingular. And Ay = r gives y = Rr + (I - RA) y, so
//! |y| is at most w = inv(I - G) |Rr|, and y is within Gw of Rr (Krawczyk, Rump).

use super::approximate;
use super::ball::{Ball, distance_from_identity};
use super::compensated::{Sum, sharp_product};
use super::contraction::Contraction;
use super::matrix::Matrix;
use super::outcome::Result;
use super::product::{Take, product_up};
use crate::env::Env;

pub struct Preconditioner {
    first: Matrix,
    second: Option<Second>,
    /// Proved.
    pub contraction: Contraction,
}

/// However ill-conditioned A is, a computed inverse times A has a condition number some 1E16 times
/// smaller (Rump). So R is the exact product of that product's inverse and the first.
struct Second {
    inverse: Matrix,
    /// At least |R|.
    size: Matrix,
}

impl Preconditioner {
    /// It takes a second factor unless the first contracts by `ratio`. `None` if A may be singular.
    pub fn new(env: &Env, a: &Matrix, ratio: f64) -> Result<Option<Self>> {
        let Some(first) = approximate::inverse(env, a)? else { return Ok(None) };
        let contraction = Contraction::search(env, distance_from_identity(env, &first, a)?)?;
        if contraction.weights.ratio <= ratio {
            return Ok(Some(Self { first, second: None, contraction }));
        }
        drop(contraction);
        let product = sharp_product(env, &first, a)?;
        let Some(inverse) = approximate::inverse(env, &product.mid)? else { return Ok(None) };
        let contraction = Contraction::search(env, distance_from_identity(env, &inverse, &product)?)?;
        drop(product);
        if !contraction.is_proved() {
            return Ok(None);
        }
        let size = Ball::product(env, &inverse, &first)?.size(env)?;
        Ok(Some(Self { first, second: Some(Second { inverse, size }), contraction }))
    }

    /// Near Rb.
    pub fn guess(&self, env: &Env, b: &Matrix) -> Result<Matrix> {
        match &self.second {
            None => product_up(env, Take::Same, &self.first, b),
            Some(second) => {
                product_up(env, Take::Same, &second.inverse, &sharp_product(env, &self.first, b)?.mid)
            }
        }
    }

    /// Holds Rr.
    pub fn times(&self, env: &Env, r: &Sum) -> Result<Ball> {
        match &self.second {
            None => Ball::product(env, &self.first, &r.ball(env)?),
            Some(second) => Ball::product(env, &second.inverse, &r.times(env, &self.first)?),
        }
    }

    /// The sizes of its elements are at least |R|.
    pub fn bound(&self) -> &Matrix {
        self.second.as_ref().map_or(&self.first, |second| &second.size)
    }

    /// At least |R| times a nonnegative matrix.
    pub fn size_times(&self, env: &Env, radius: &Matrix) -> Result<Matrix> {
        product_up(env, Take::Size, self.bound(), radius)
    }

    /// How far the solution of Ay = r can be from a ball that holds Rr.
    pub fn tail(&self, env: &Env, z: &Ball) -> Result<Matrix> {
        self.contraction.tail(env, &z.size(env)?)
    }
}
