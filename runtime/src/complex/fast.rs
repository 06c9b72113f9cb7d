//! `+`, `-` and `*` in the caller's floating-point mode, on any stored numbers. They have the bits of the
//! plain definitions, and signal nothing.

use super::arithmetic;
use crate::env::Env;
use crate::{Interval, Kind, Rectangle, backend};

/// The vector form, if the CPU has it and it takes the operands.
macro_rules! vector_or {
    ($name:ident($($z:ident),*), $otherwise:expr) => {{
        #[cfg(target_arch = "x86_64")]
        if crate::cpu::has_avx2() {
            // SAFETY: the CPU has AVX2 and FMA.
            return unsafe { super::avx2::$name($(&$z,)* $otherwise) };
        }
        $otherwise($(&$z),*)
    }};
}

#[inline]
pub fn add(z: Rectangle, w: Rectangle) -> Rectangle {
    vector_or!(add(z, w), add_by_parts)
}

#[inline]
pub fn sub(z: Rectangle, w: Rectangle) -> Rectangle {
    vector_or!(sub(z, w), sub_by_parts)
}

#[inline]
pub fn mul(z: Rectangle, w: Rectangle) -> Rectangle {
    vector_or!(mul(z, w), mul_by_parts)
}

/// `z*w + c`, with the product rounded to `kind` as it would be on its own.
#[inline]
pub fn mul_add(z: Rectangle, w: Rectangle, c: Rectangle, kind: Kind) -> Rectangle {
    if kind != Kind::Double {
        return add(mul(z, w).narrow(kind), c);
    }
    vector_or!(mul_add(z, w, c), one_by_one)
}

#[inline(never)]
fn one_by_one(z: &Rectangle, w: &Rectangle, c: &Rectangle) -> Rectangle {
    add(mul(*z, *w), *c)
}

#[inline(never)]
fn add_by_parts(z: &Rectangle, w: &Rectangle) -> Rectangle {
    Rectangle::new(backend::add(z.re, w.re), backend::add(z.im, w.im))
}

#[inline(never)]
fn sub_by_parts(z: &Rectangle, w: &Rectangle) -> Rectangle {
    Rectangle::new(backend::sub(z.re, w.re), backend::sub(z.im, w.im))
}

#[inline(never)]
fn mul_by_parts(z: &Rectangle, w: &Rectangle) -> Rectangle {
    let minus_im = Interval { lo: -z.im.hi, hi: -z.im.lo };
    let product = Rectangle {
        re: backend::two_products(z.re, w.re, minus_im, w.im),
        im: backend::two_products(z.re, w.im, z.im, w.re),
    };
    if product.is_bounded() {
        product
    } else {
        Env::run(|env| arithmetic::mul(env, z.canonical(), w.canonical()))
    }
}
