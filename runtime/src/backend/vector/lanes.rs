//! What a back end supplies, and interval arithmetic on top of it.

use crate::Interval;

/// A register of doubles. Arithmetic rounds upward, and must be hidden from the optimiser, which
/// would move signs through it. A slice has at least `COUNT` elements, or the method panics.
pub(in crate::backend) trait Lanes: Copy {
    const COUNT: usize;

    fn splat(x: f64) -> Self;
    fn load(from: &[f64]) -> Self;
    fn store(self, to: &mut [f64]);
    /// The lower bounds and the upper bounds.
    fn load_bounds(from: &[Interval]) -> (Self, Self);
    fn store_bounds(lo: Self, hi: Self, to: &mut [Interval]);
    /// Hints that `COUNT` intervals from there will be needed. The address may be any.
    fn prefetch(at: *const Interval);

    fn add(self, y: Self) -> Self;
    fn sub(self, y: Self) -> Self;
    fn mul(self, y: Self) -> Self;
    fn div(self, y: Self) -> Self;
    fn sqrt(self) -> Self;
    /// At least `self*y + z`.
    fn mul_add(self, y: Self, z: Self) -> Self;
    /// At least `z - self*y`.
    fn neg_mul_add(self, y: Self, z: Self) -> Self;

    fn neg(self) -> Self;
    fn abs(self) -> Self;
    fn max(self, y: Self) -> Self;
    fn min(self, y: Self) -> Self;
    /// Either may be chosen for -0.
    fn if_negative(self, then: Self, otherwise: Self) -> Self;
    /// The larger by its top 32 bits or more, as an unsigned integer. The other bits may be any.
    fn max_bits(self, y: Self) -> Self;
    /// The largest lane as an unsigned integer.
    fn largest_bits(self) -> u64;
}

/// Methods of [`Lanes`] that are made of a CPU's own instructions.
macro_rules! methods {
    ($(fn $name:ident $parameters:tt -> $result:ty { $($body:tt)* })*) => {$(
        #[inline(always)]
        fn $name $parameters -> $result {
            // SAFETY: only the kernels of a back end that the CPU supports use its lanes, and every
            // pointer comes from a slice of the length that is read or written.
            unsafe { $($body)* }
        }
    )*};
}

pub(super) use methods;

/// Ordinary intervals, one in each lane.
#[derive(Clone, Copy)]
pub(in crate::backend) struct Intervals<L> {
    pub minus_lo: L,
    pub hi: L,
}

impl<L: Lanes> Intervals<L> {
    #[inline(always)]
    pub fn splat(x: Interval) -> Self {
        Self { minus_lo: L::splat(-x.lo), hi: L::splat(x.hi) }
    }

    #[inline(always)]
    pub fn load(from: &[Interval]) -> Self {
        let (lo, hi) = L::load_bounds(from);
        // Unlike negation, this never gives -0, so neither does `width`.
        Self { minus_lo: L::splat(0.0).sub(lo), hi }
    }

    /// Rounded upward, a sum with +0 is never -0.
    #[inline(always)]
    pub fn store(self, to: &mut [Interval]) {
        let zero = L::splat(0.0);
        L::store_bounds(zero.sub(self.minus_lo), zero.add(self.hi), to);
    }

    /// As an unsigned integer, it is below +Inf only for an ordinary interval.
    #[inline(always)]
    pub fn width(self) -> L {
        self.hi.add(self.minus_lo)
    }

    #[inline(always)]
    pub fn mag(self) -> L {
        self.hi.max(self.minus_lo)
    }

    /// Negative just where the interval does not hold zero, and then minus its least size.
    #[inline(always)]
    pub fn minus_mig(self) -> L {
        self.hi.min(self.minus_lo)
    }

    #[inline(always)]
    pub fn neg(self) -> Self {
        Self { minus_lo: self.hi, hi: self.minus_lo }
    }

    #[inline(always)]
    fn negated_by(self, sign: L) -> Self {
        Self {
            minus_lo: sign.if_negative(self.hi, self.minus_lo),
            hi: sign.if_negative(self.minus_lo, self.hi),
        }
    }

    #[inline(always)]
    pub fn add(self, y: Self) -> Self {
        Self { minus_lo: self.minus_lo.add(y.minus_lo), hi: self.hi.add(y.hi) }
    }

    #[inline(always)]
    pub fn hull(self, y: Self) -> Self {
        Self { minus_lo: self.minus_lo.max(y.minus_lo), hi: self.hi.max(y.hi) }
    }

    #[inline(always)]
    pub fn max(self, y: Self) -> Self {
        Self { minus_lo: self.minus_lo.min(y.minus_lo), hi: self.hi.max(y.hi) }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { minus_lo: self.minus_mig().min(L::splat(0.0)), hi: self.mag() }
    }

    #[inline(always)]
    fn scaled(self, factor: L) -> Self {
        let (x, size) = (self.negated_by(factor), factor.abs());
        Self { minus_lo: x.minus_lo.mul(size), hi: x.hi.mul(size) }
    }

    /// X*Y is the hull of X*yu and (-X)*(-yl).
    #[inline(always)]
    pub fn mul(self, y: Self) -> Self {
        self.scaled(y.hi).hull(self.neg().scaled(y.minus_lo))
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        let x = self.abs();
        Self { minus_lo: x.minus_lo.mul(x.minus_lo.neg()), hi: x.hi.mul(x.hi) }
    }

    /// `y` does not hold zero. With both negated if it is negative, each half is greatest over the
    /// least divisor if it is positive, and over the greatest if not.
    #[inline(always)]
    pub fn div(self, y: Self) -> Self {
        let (x, least, greatest) = (self.negated_by(y.hi), y.minus_mig().neg(), y.mag());
        Self {
            minus_lo: x.minus_lo.div(x.minus_lo.if_negative(greatest, least)),
            hi: x.hi.div(x.hi.if_negative(greatest, least)),
        }
    }

    /// No point is negative. A root whose square is too large is over 1e-162, so adding the least
    /// normal number to its negative gives the next double.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let lo = self.minus_lo.abs();
        let root = lo.sqrt();
        let minus_lo = lo.sub(root.mul(root)).if_negative(L::splat(f64::MIN_POSITIVE).sub(root), root.neg());
        Self { minus_lo, hi: self.hi.sqrt() }
    }
}
