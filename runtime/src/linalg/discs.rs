//! Gershgorin's theorem, with rectangles around the discs.
//!
//! As the elements off the diagonal grow from zero, each eigenvalue moves continuously and stays in the
//! rectangles. So a connected group of k rectangles holds k eigenvalues.

use super::boxes::{around, gap, meet, modulus};
use super::matrix::Matrix;
use super::numbers::{dot_up, sum_up};
use super::outcome::{Result, collected, filled, room};
use crate::Rectangle;
use crate::complex::sets::hull;
use crate::env::Env;

pub struct Spectrum {
    /// The eigenvalues can be matched one to one with them.
    pub boxes: Vec<Rectangle>,
    /// Each is in a group of its own.
    pub are_apart: bool,
}

/// For any matrix of order `n` whose elements lie in those rectangles.
pub fn spectrum(env: &Env, n: usize, at: impl Fn(usize, usize) -> Rectangle) -> Result<Spectrum> {
    let centres = collected((0..n).map(|i| at(i, i)))?;
    // Column i has the sizes of row i.
    let sizes = Matrix::from_fn(n, n, |j, i| if i == j { 0.0 } else { modulus(env, at(i, j)) })?;
    let radii = collected((0..n).map(|i| sum_up(env, sizes.column(i).iter().copied())))?;
    let discs = collected(centres.iter().zip(&radii).map(|(&centre, &radius)| around(env, centre, radius)))?;
    let (mut found, mut is_placed) = (Spectrum { boxes: room(n)?, are_apart: true }, filled(n, false)?);
    let mut group = room(n)?;
    for i in 0..n {
        if std::mem::replace(&mut is_placed[i], true) {
            continue;
        }
        group.clear();
        group.push(discs[i]);
        let mut next = 0;
        while let Some(&member) = group.get(next) {
            for (is_placed, &disc) in is_placed.iter_mut().zip(&discs) {
                if !*is_placed && gap(env, member, disc) == 0.0 {
                    *is_placed = true;
                    group.push(disc);
                }
            }
            next += 1;
        }
        let mut bounds = group.iter().copied().fold(Rectangle::EMPTY, hull);
        if group.len() == 1 {
            // Its eigenvalue is in no other disc, so element i of its eigenvector is the largest, say 1.
            // Row j then bounds element j by this share, and row i the eigenvalue.
            let share = |j: usize| env.div_up(radii[j], gap(env, discs[i], centres[j])).min(1.0);
            let radius = dot_up(env, sizes.column(i).iter().enumerate().map(|(j, &size)| (size, share(j))));
            bounds = meet(bounds, around(env, centres[i], radius));
        }
        found.are_apart &= group.len() == 1;
        found.boxes.extend(group.iter().map(|_| bounds));
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::super::trial::*;
    use super::*;
    use crate::linalg::numbers::point;

    #[test]
    fn a_lone_disc_holds_its_root_of_the_characteristic_polynomial() {
        trials(|env, trial| {
            let [above, below, last] = trial.numbers();
            let a = [[0.0, above], [below, 2.0 + last]];
            let x = spectrum(env, 2, |i, j| point(a[i][j]).into()).unwrap().boxes[0].re;
            assert!(
                x.lo < 0.0 && exact(x.lo) * (exact(x.lo) - exact(a[1][1])) >= exact(above) * exact(below)
            );
        });
    }
}
