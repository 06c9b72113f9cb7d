//! One interval in one register, for long stretches of work in an [`Env`](crate::env::Env).
//!
//! It needs nothing beyond a target's baseline, and fuses nothing, so its bits are the same everywhere.

use crate::Interval;
use two::Two;

/// (-lower, upper), so that both halves round upward. It is never empty, and may be unbounded.
#[derive(Clone, Copy)]
pub(crate) struct Pair(Two);

#[cfg(target_arch = "x86_64")]
mod two {
    use std::arch::asm;
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub struct Two(__m128d);

    /// As assembly, since the optimiser would move signs through products.
    macro_rules! instructions {
        ($($name:ident $template:literal)*) => {$(
            #[inline(always)]
            pub fn $name(mut self, y: Self) -> Self {
                // SAFETY: works on registers alone.
                unsafe { asm!($template, inout(xmm_reg) self.0, in(xmm_reg) y.0, options(pure, nomem, nostack, preserves_flags)) };
                self
            }
        )*};
    }

    impl Two {
        // `max` and `min` give `y` if `self` is a NaN.
        instructions!(add "addpd {}, {}" mul "mulpd {}, {}" div "divpd {}, {}" max "maxpd {}, {}" min "minpd {}, {}");

        #[inline(always)]
        pub const fn new(halves: [f64; 2]) -> Self {
            // SAFETY: any bits are both.
            Self(unsafe { transmute::<[f64; 2], __m128d>(halves) })
        }

        #[inline(always)]
        pub fn halves(self) -> [f64; 2] {
            // SAFETY: the same.
            unsafe { transmute(self.0) }
        }

        #[inline(always)]
        pub fn swap(self) -> Self {
            // SAFETY: every x86-64 has SSE2.
            Self(unsafe { _mm_shuffle_pd::<1>(self.0, self.0) })
        }

        #[inline(always)]
        pub fn neg(self) -> Self {
            // SAFETY: the same.
            Self(unsafe { _mm_xor_pd(self.0, _mm_set1_pd(-0.0)) })
        }

        #[inline(always)]
        pub fn has_nan_with(self, y: Self) -> bool {
            // SAFETY: the same.
            unsafe { _mm_movemask_pd(_mm_cmpunord_pd(self.0, y.0)) != 0 }
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod two {
    use std::arch::aarch64::*;
    use std::arch::asm;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub struct Two(float64x2_t);

    /// As assembly, since the optimiser would move signs through products.
    macro_rules! instructions {
        ($($name:ident $($template:literal)+)*) => {$(
            #[inline(always)]
            pub fn $name(self, y: Self) -> Self {
                let result;
                // SAFETY: works on registers alone.
                unsafe {
                    asm!($($template,)+ out(vreg) result, in(vreg) self.0, in(vreg) y.0, options(pure, nomem, nostack, preserves_flags))
                };
                Self(result)
            }
        )*};
    }

    impl Two {
        instructions! {
            add "fadd {0:v}.2d, {1:v}.2d, {2:v}.2d"
            mul "fmul {0:v}.2d, {1:v}.2d, {2:v}.2d"
            div "fdiv {0:v}.2d, {1:v}.2d, {2:v}.2d"
            // FMAX and FMIN would differ from x86-64 for a NaN, and for zeros of both signs.
            max "fcmgt {0:v}.2d, {1:v}.2d, {2:v}.2d" "bsl {0:v}.16b, {1:v}.16b, {2:v}.16b"
            min "fcmgt {0:v}.2d, {2:v}.2d, {1:v}.2d" "bsl {0:v}.16b, {1:v}.16b, {2:v}.16b"
        }

        #[inline(always)]
        pub const fn new(halves: [f64; 2]) -> Self {
            // SAFETY: any bits are both.
            Self(unsafe { transmute::<[f64; 2], float64x2_t>(halves) })
        }

        #[inline(always)]
        pub fn halves(self) -> [f64; 2] {
            // SAFETY: the same.
            unsafe { transmute(self.0) }
        }

        #[inline(always)]
        pub fn swap(self) -> Self {
            // SAFETY: every aarch64 has NEON.
            Self(unsafe { vextq_f64::<1>(self.0, self.0) })
        }

        #[inline(always)]
        pub fn neg(self) -> Self {
            // SAFETY: the same.
            Self(unsafe { vnegq_f64(self.0) })
        }

        #[inline(always)]
        pub fn has_nan_with(self, y: Self) -> bool {
            // SAFETY: the same. This maximum keeps a NaN.
            unsafe { vmaxvq_f64(vmaxq_f64(self.0, y.0)).is_nan() }
        }
    }
}

impl Pair {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const WHOLE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    #[inline(always)]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self(Two::new([-lo, hi]))
    }

    /// `x` is finite.
    #[inline(always)]
    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// `x` is canonical. `None` if it is empty.
    #[inline(always)]
    pub fn of(x: Interval) -> Option<Self> {
        (x.lo <= x.hi).then(|| Self::new(x.lo, x.hi))
    }

    #[inline(always)]
    pub fn interval(self) -> Interval {
        Interval::new(self.lo(), self.hi())
    }

    #[inline(always)]
    pub fn lo(self) -> f64 {
        -self.0.halves()[0]
    }

    #[inline(always)]
    pub fn hi(self) -> f64 {
        self.0.halves()[1]
    }

    /// Rounded up.
    #[inline(always)]
    pub fn width(self) -> f64 {
        self.0.add(self.0.swap()).halves()[0]
    }

    #[inline(always)]
    pub fn mag(self) -> f64 {
        self.0.max(self.0.swap()).halves()[0]
    }

    #[inline(always)]
    pub fn mig(self) -> f64 {
        self.abs().lo()
    }

    /// A point of it, near the centre if it is bounded.
    #[inline(always)]
    pub fn mid(self) -> f64 {
        let mid = 0.5 * self.lo() + 0.5 * self.hi();
        (if mid.is_finite() { mid } else { 0.0 }).max(self.lo()).min(self.hi())
    }

    #[inline(always)]
    pub fn is_point(self) -> bool {
        self.lo() == self.hi()
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.mag() == 0.0
    }

    #[inline(always)]
    pub fn is_bounded(self) -> bool {
        self.mag() < f64::INFINITY
    }

    #[inline(always)]
    pub fn holds_zero(self) -> bool {
        self.0.min(self.0.swap()).halves()[0] >= 0.0
    }

    #[inline(always)]
    pub fn is_within(self, y: Self) -> bool {
        (y.lo() <= self.lo()) & (self.hi() <= y.hi())
    }

    /// Whether it touches neither bound of `y`.
    #[inline(always)]
    pub fn is_inside(self, y: Self) -> bool {
        (y.lo() < self.lo()) & (self.hi() < y.hi())
    }

    #[inline(always)]
    pub fn meet(self, y: Self) -> Option<Self> {
        Some(Self(self.0.min(y.0))).filter(|meet| meet.lo() <= meet.hi())
    }

    #[inline(always)]
    pub fn hull(self, y: Self) -> Self {
        Self(self.0.max(y.0))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        let minus_mig = self.0.min(self.0.swap()).min(Two::new([0.0; 2]));
        Self(Two::new([minus_mig.halves()[0], self.mag()]))
    }

    /// With `radius` more at each end.
    #[inline(always)]
    pub fn widened(self, radius: f64) -> Self {
        Self(self.0.add(Two::new([radius; 2])))
    }

    /// `factor` is positive and finite.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        Self(self.0.mul(Two::new([factor; 2])))
    }

    /// `divisor` is positive and finite.
    #[inline(always)]
    pub fn over(self, divisor: f64) -> Self {
        Self(self.0.div(Two::new([divisor; 2])))
    }

    /// `factor` is finite.
    #[inline(always)]
    pub fn times(self, factor: f64) -> Self {
        if factor == 0.0 {
            return Self::ZERO;
        }
        let factor = Two::new([factor; 2]);
        Self(self.0.mul(factor).max(self.0.swap().mul(factor.neg())))
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        let size = self.abs();
        Self(size.0.mul(Two::new([size.lo(), size.hi()])))
    }

    /// `y` does not hold zero.
    #[inline(always)]
    pub fn divided(self, y: Self) -> Self {
        let (x, y) = if y.hi() > 0.0 { (self, y) } else { (-self, -y) };
        // Infinity over infinity gives way to the quotient by the finite bound.
        Self(x.0.div(Two::new([y.hi(); 2])).max(x.0.div(Two::new([y.lo(); 2]))))
    }

    /// Zero times an infinite bound, which is no member, is zero.
    #[cold]
    #[inline(never)]
    fn unbounded_product(products: [Two; 4]) -> Self {
        let mended = products.map(|two| Two::new(two.halves().map(|x| if x.is_nan() { 0.0 } else { x })));
        Self(mended[0].max(mended[1]).max(mended[2].max(mended[3])))
    }
}

impl std::ops::Add for Pair {
    type Output = Self;

    #[inline(always)]
    fn add(self, y: Self) -> Self {
        Self(self.0.add(y.0))
    }
}

impl std::ops::AddAssign for Pair {
    #[inline(always)]
    fn add_assign(&mut self, y: Self) {
        *self = *self + y;
    }
}

impl std::ops::Neg for Pair {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.swap())
    }
}

impl std::ops::Sub for Pair {
    type Output = Self;

    #[inline(always)]
    fn sub(self, y: Self) -> Self {
        Self(self.0.add(y.0.swap()))
    }
}

impl std::ops::Mul for Pair {
    type Output = Self;

    /// With X as (-a, b) and Y as (-c, d), the four are (-ad, bd), (-bc, ac), (-ac, bc) and (-bd, ad).
    #[inline(always)]
    fn mul(self, y: Self) -> Self {
        let ([minus_c, d], x, minus_x) = (y.0.halves(), self.0, self.0.swap());
        let (minus_c, d) = (Two::new([minus_c; 2]), Two::new([d; 2]));
        let products = [x.mul(d), minus_x.mul(minus_c), x.neg().mul(minus_c), minus_x.neg().mul(d)];
        if products[0].has_nan_with(products[1]) {
            return Self::unbounded_product(products);
        }
        Self(products[0].max(products[1]).max(products[2].max(products[3])))
    }
}

impl std::iter::Sum for Pair {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::env::Env;
    use crate::ops::{arithmetic, power, sets};

    #[test]
    fn has_the_bits_of_the_plain_operations() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut draw = || {
            let mut bound = || {
                let special = [0.0, 1.0, f64::INFINITY, f64::MAX, f64::MIN_POSITIVE, 5e-324];
                let size = special.get(rng.usize(..12)).copied().unwrap_or_else(|| 10.0 * rng.f64());
                if rng.bool() { size } else { -size }
            };
            let (a, b) = (bound(), bound());
            Interval::new(a.min(b), a.max(b)).canonical()
        };
        for _ in 0..50_000 {
            let (x, y) = (draw(), draw());
            Env::capture(|env| {
                let (p, q) = (Pair::of(x).unwrap(), Pair::of(y).unwrap());
                let factor = q.mid();
                let mut results = vec![
                    (p + q, arithmetic::add(env, x, y)),
                    (p - q, arithmetic::sub(env, x, y)),
                    (p * q, arithmetic::mul(env, x, y)),
                    (p.times(factor), arithmetic::mul(env, x, Interval::new(factor, factor))),
                    (p.square(), power::pown(env, x, 2)),
                    (p.abs(), sets::abs(x)),
                ];
                if !q.holds_zero() {
                    results.push((p.divided(q), arithmetic::div(env, x, y)));
                }
                for (number, (got, expected)) in results.into_iter().enumerate() {
                    assert_eq!(got.interval(), expected, "operation {number} of {x:?} and {y:?}");
                }
            });
        }
    }
}
