//! Parts, measures, set operations and relations. They work part by part.

use crate::env::Env;
use crate::float::greatest;
use crate::ops::{elementary, measures, relations, sets};
use crate::{Complex, Interval, Kind, Rectangle};

pub fn real(z: Rectangle) -> Interval {
    z.re
}

pub fn aimag(z: Rectangle) -> Interval {
    z.im
}

pub fn neg(z: Rectangle) -> Rectangle {
    Rectangle { re: sets::neg(z.re), im: sets::neg(z.im) }
}

pub fn conjg(z: Rectangle) -> Rectangle {
    Rectangle { im: sets::neg(z.im), ..z }
}

/// It takes the right side of the imaginary axis to the upper side of the real one.
pub fn times_i(z: Rectangle) -> Rectangle {
    Rectangle { re: sets::neg(z.im), im: z.re }
}

pub fn over_i(z: Rectangle) -> Rectangle {
    neg(times_i(z))
}

/// The imaginary part of a function with f(conj z) = conj f(z), from `upper`, which gives it for y >= 0.
/// The real axis belongs to the upper half, and the lower half reaches it as a limit.
#[inline]
pub fn by_halves(y: Interval, upper: impl Fn(Interval) -> Interval) -> Interval {
    let above = if y.hi >= 0.0 { upper(sets::nonnegative(y)) } else { Interval::EMPTY };
    let below = if y.lo < 0.0 { sets::neg(upper(sets::nonnegative(sets::neg(y)))) } else { Interval::EMPTY };
    sets::hull(above, below)
}

pub fn abs(env: &Env, z: Rectangle) -> Interval {
    elementary::hypot(env, z.re, z.im)
}

pub fn mag(env: &Env, z: Rectangle) -> f64 {
    measures::mag(abs(env, z))
}

/// It is rounded down in its own kind, which no other REAL result needs.
pub fn mig(z: Rectangle, kind: Kind) -> f64 {
    measures::mig(Env::run(|env| abs(env, z.canonical())).narrow(kind))
}

pub fn wid(z: Rectangle) -> f64 {
    greatest(measures::wid(z.re), measures::wid(z.im))
}

pub fn mid(z: Rectangle, kind: Kind) -> Complex {
    let z = z.canonical();
    Complex { re: z.re.mid(kind), im: z.im.mid(kind) }
}

pub fn inf(z: Rectangle) -> Complex {
    Complex { re: z.re.lo, im: z.im.lo }
}

pub fn sup(z: Rectangle) -> Complex {
    Complex { re: z.re.hi, im: z.im.hi }
}

pub fn intersection(z: Rectangle, w: Rectangle) -> Rectangle {
    Rectangle::new(sets::intersection(z.re, w.re), sets::intersection(z.im, w.im))
}

pub fn hull(z: Rectangle, w: Rectangle) -> Rectangle {
    Rectangle { re: sets::hull(z.re, w.re), im: sets::hull(z.im, w.im) }
}

fn in_both(holds: fn(Interval, Interval) -> bool, z: Rectangle, w: Rectangle) -> bool {
    holds(z.re, w.re) && holds(z.im, w.im)
}

pub fn subset(z: Rectangle, w: Rectangle) -> bool {
    in_both(relations::subset, z, w)
}

pub fn superset(z: Rectangle, w: Rectangle) -> bool {
    subset(w, z)
}

pub fn proper_subset(z: Rectangle, w: Rectangle) -> bool {
    subset(z, w) && !same_set(z, w)
}

pub fn proper_superset(z: Rectangle, w: Rectangle) -> bool {
    proper_subset(w, z)
}

pub fn interior(z: Rectangle, w: Rectangle) -> bool {
    in_both(relations::interior, z, w)
}

pub fn same_set(z: Rectangle, w: Rectangle) -> bool {
    in_both(relations::same_set, z, w)
}

pub fn other_set(z: Rectangle, w: Rectangle) -> bool {
    !same_set(z, w)
}

pub fn possibly_equal(z: Rectangle, w: Rectangle) -> bool {
    in_both(relations::possibly_equal, z, w)
}

pub fn disjoint(z: Rectangle, w: Rectangle) -> bool {
    !possibly_equal(z, w)
}

pub fn certainly_equal(z: Rectangle, w: Rectangle) -> bool {
    in_both(relations::certainly_equal, z, w)
}

pub fn possibly_unequal(z: Rectangle, w: Rectangle) -> bool {
    !certainly_equal(z, w)
}

pub fn member(c: Complex, z: Rectangle) -> bool {
    relations::member(c.re, z.re) && relations::member(c.im, z.im)
}

pub fn encloses(e: Rectangle, z: Rectangle) -> bool {
    in_both(relations::encloses, e, z)
}
