//! `+`, `-` and `*` in the caller's floating-point mode, on any stored numbers. They have the bits of the
//! plain definitions, and signal nothing.

use super::arithmetic;
use crate::env::Env;
use crate::{Interval, Kind, Rectangle, backend};

/// Returns what the vector form gives, if the CPU has it and it takes the operands.
macro_rules! try_vector {
    ($name:ident($($z:ident),*)) => {
        #[cfg(target_arch = "x86_64")]
        if crate::cpu::has_avx2() {
            let mut result = std::mem::MaybeUninit::uninit();
            // SAFETY: the CPU has AVX2 and FMA, and `true` means that the result is stored.
            unsafe {
                if super::avx2::$name($(&$z,)* &mut result) {
                    return result.assume_init();
                }
            }
        }
    };
}

#[inline]
pub fn add(z: Rectangle, w: Rectangle) -> Rectangle {
    try_vector!(add(z, w));
    Rectangle::new(backend::add(z.re, w.re), backend::add(z.im, w.im))
}

#[inline]
pub fn sub(z: Rectangle, w: Rectangle) -> Rectangle {
    try_vector!(sub(z, w));
    Rectangle::new(backend::sub(z.re, w.re), backend::sub(z.im, w.im))
}

#[inline]
pub fn mul(z: Rectangle, w: Rectangle) -> Rectangle {
    try_vector!(mul(z, w));
    mul_by_parts(z, w)
}

/// `z*w + c`, with the product rounded to `kind` as it would be on its own.
#[inline]
pub fn mul_add(z: Rectangle, w: Rectangle, c: Rectangle, kind: Kind) -> Rectangle {
    if kind == Kind::Double {
        try_vector!(mul_add(z, w, c));
    }
    one_by_one(z, w, c, kind)
}

#[inline(never)]
fn one_by_one(z: Rectangle, w: Rectangle, c: Rectangle, kind: Kind) -> Rectangle {
    add(mul(z, w).narrow(kind), c)
}

#[inline(never)]
fn mul_by_parts(z: Rectangle, w: Rectangle) -> Rectangle {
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
