//! Sets of matrices, as a midpoint and a radius.

use fortival_factor::Field;

use super::matrix::Matrix;
use super::numbers::{around, greater, mid_and_radius, point};
use super::outcome::Result;
use super::product::{Take, add_product_up, product_up};
use crate::env::Env;
use crate::{Interval, Rectangle};

pub struct Ball {
    pub mid: Matrix,
    /// `None` for a point.
    pub radius: Option<Matrix>,
}

/// A ball or a matrix, as a factor.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub mid: &'a Matrix,
    pub radius: Option<&'a Matrix>,
}

impl<'a> From<&'a Ball> for View<'a> {
    fn from(ball: &'a Ball) -> Self {
        Self { mid: &ball.mid, radius: ball.radius.as_ref() }
    }
}

impl<'a> From<&'a Matrix> for View<'a> {
    fn from(mid: &'a Matrix) -> Self {
        Self { mid, radius: None }
    }
}

impl View<'_> {
    /// At least the size of each member.
    pub fn size(self, env: &Env) -> Result<Matrix> {
        let mut size = self.mid.map(f64::abs)?;
        self.radius.inspect(|radius| size.update(radius, |size, radius| env.add_up(size, radius)));
        Ok(size)
    }
}

impl Ball {
    #[inline]
    pub fn from_fn(
        env: &Env,
        rows: usize,
        columns: usize,
        at: impl Fn(usize, usize) -> Interval,
    ) -> Result<Self> {
        let mut ball = Self { mid: Matrix::zeros(rows, columns)?, radius: None };
        for j in 0..columns {
            for (i, mid) in ball.mid.column_mut(j).iter_mut().enumerate() {
                let x = at(i, j);
                *mid = x.lo;
                if x.lo != x.hi {
                    let radii = match &mut ball.radius {
                        Some(radii) => radii,
                        none => none.insert(Matrix::zeros(rows, columns)?),
                    };
                    (*mid, radii[(i, j)]) = mid_and_radius(env, x);
                }
            }
        }
        Ok(ball)
    }

    /// From upper bounds on the members and on their negatives.
    fn from_bounds(env: &Env, mut hi: Matrix, mut minus_lo: Matrix) -> Self {
        for (hi, minus_lo) in hi.all_mut().iter_mut().zip(minus_lo.all_mut()) {
            (*hi, *minus_lo) = mid_and_radius(env, Interval { lo: -*minus_lo, hi: *hi });
        }
        Self { mid: hi, radius: Some(minus_lo) }
    }

    /// Holds the product of any members.
    pub fn product<'a>(env: &Env, a: impl Into<View<'a>>, b: impl Into<View<'a>>) -> Result<Self> {
        let (a, b) = (a.into(), b.into());
        let (hi, minus_lo) =
            (product_up(env, Take::Same, a.mid, b.mid)?, product_up(env, Take::Negated, a.mid, b.mid)?);
        Self::from_bounds(env, hi, minus_lo).with_radii_of(env, a, b)
    }

    /// From a ball that holds the product of the midpoints, since |AB - ab| <= |a| |B - b| + |A - a| |B|.
    pub fn with_radii_of(mut self, env: &Env, a: View, b: View) -> Result<Self> {
        if let Some(radius) = b.radius {
            self.grow(env, a.mid, radius)?;
        }
        if let Some(radius) = a.radius {
            self.grow(env, radius, &b.size(env)?)?;
        }
        Ok(self)
    }

    /// Adds `|a|*b` to the radius.
    pub fn grow(&mut self, env: &Env, a: &Matrix, b: &Matrix) -> Result {
        add_product_up(env, self.radius_mut()?, Take::Size, a, b)
    }

    pub fn grow_by(&mut self, env: &Env, extra: &Matrix) -> Result {
        self.radius_mut()?.update(extra, |radius, extra| env.add_up(radius, extra));
        Ok(())
    }

    fn radius_mut(&mut self) -> Result<&mut Matrix> {
        Ok(match &mut self.radius {
            Some(radius) => radius,
            none => none.insert(Matrix::zeros(self.mid.rows, self.mid.columns)?),
        })
    }

    pub fn size(&self, env: &Env) -> Result<Matrix> {
        View::from(self).size(env)
    }

    /// The whole line if something has overflowed.
    #[inline]
    pub fn at(&self, env: &Env, i: usize, j: usize) -> Interval {
        around(env, point(self.mid[(i, j)]), self.radius.as_ref().map_or(0.0, |radius| radius[(i, j)]))
    }

    #[inline]
    pub fn element(&self, env: &Env, field: Field, i: usize, j: usize) -> Rectangle {
        match field {
            Field::Real => Rectangle { re: self.at(env, i, j), im: Interval::ZERO },
            Field::Complex => Rectangle { re: self.at(env, 2 * i, j), im: self.at(env, 2 * i + 1, j) },
        }
    }

    pub fn transposed(&self) -> Result<Self> {
        Ok(Self {
            mid: self.mid.transposed()?,
            radius: self.radius.as_ref().map(Matrix::transposed).transpose()?,
        })
    }

    /// See [`Matrix::real_form`].
    pub fn real_form(&self) -> Result<Self> {
        let radius = self.radius.as_ref().map(|radius| radius.real_form()?.map(f64::abs)).transpose()?;
        Ok(Self { mid: self.mid.real_form()?, radius })
    }
}

/// At least a nonnegative matrix times |B|.
pub fn times_size(env: &Env, radius: &Matrix, b: &Matrix) -> Result<Matrix> {
    product_up(env, Take::Same, radius, &b.map(f64::abs)?)
}

/// At least |AB - I|, for any members.
pub fn distance_from_identity<'a>(
    env: &Env,
    a: impl Into<View<'a>>,
    b: impl Into<View<'a>>,
) -> Result<Matrix> {
    let (a, b) = (a.into(), b.into());
    let one_side = |take, diagonal| -> Result<Matrix> {
        let mut side = Matrix::zeros(a.mid.rows, b.mid.columns)?;
        (0..side.rows).for_each(|i| side[(i, i)] = diagonal);
        add_product_up(env, &mut side, take, a.mid, b.mid)?;
        Ok(side)
    };
    let mut distance = one_side(Take::Same, -1.0)?;
    distance.update(&one_side(Take::Negated, 1.0)?, greater);
    if let Some(radius) = b.radius {
        add_product_up(env, &mut distance, Take::Size, a.mid, radius)?;
    }
    if let Some(radius) = a.radius {
        add_product_up(env, &mut distance, Take::Same, radius, &b.size(env)?)?;
    }
    Ok(distance)
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;

    #[test]
    fn sizes_and_radii_are_bounds() {
        trials(|env, trial| {
            let [mid, radius, extra] = trial.numbers();
            let mut ball = Ball { mid: single(-mid), radius: Some(single(radius)) };
            assert!(exact(ball.size(env).unwrap()[(0, 0)]) >= exact(mid) + exact(radius));
            ball.grow_by(env, &single(extra)).unwrap();
            assert!(exact(ball.radius.unwrap()[(0, 0)]) >= exact(radius) + exact(extra));
        });
    }
}
