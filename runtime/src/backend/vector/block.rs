//! The unit of work of the kernels.

use crate::Interval;

/// The intervals in a block. Fifteen blocks fit a first-level cache of 32 KB.
pub(crate) const BLOCK: usize = 128;
/// A multiple of every back end's number of lanes.
pub(super) const GROUP: usize = 8;

/// Canonical intervals, but for the sign of zero. Copies of the last one fill its group of lanes.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Block {
    pub(in crate::backend) minus_lo: [f64; BLOCK],
    pub(in crate::backend) hi: [f64; BLOCK],
    pub(in crate::backend) len: usize,
    /// No bound is larger. Finite only if all the intervals are ordinary.
    pub(in crate::backend) size: f64,
}

impl Default for Block {
    fn default() -> Self {
        Self { minus_lo: [0.0; BLOCK], hi: [0.0; BLOCK], len: 0, size: 0.0 }
    }
}

impl Block {
    #[inline]
    pub fn get(&self, i: usize) -> Interval {
        Interval::new(-self.minus_lo[i], self.hi[i])
    }

    /// Takes `len` canonical intervals, from 1 to [`BLOCK`].
    #[inline]
    pub fn fill(&mut self, len: usize, mut element: impl FnMut(usize) -> Interval) {
        // As integers, the sizes order as they do as floats, and the empty set's is infinite.
        let mut size = 0;
        for i in 0..len {
            let x = element(i);
            (self.minus_lo[i], self.hi[i]) = (-x.lo, x.hi);
            size = size.max(x.lo.abs().to_bits()).max(x.hi.abs().to_bits());
        }
        (self.len, self.size) = (len, f64::from_bits(size));
        self.repeat_last(self.padded_len());
    }

    /// Takes canonical intervals for the elements whose bits are set.
    #[inline]
    #[cfg(target_arch = "x86_64")]
    pub fn replace(&mut self, mut elements: u128, element: impl Fn(usize) -> Interval) {
        if elements == 0 {
            return;
        }
        while elements != 0 {
            let i = elements.trailing_zeros() as usize;
            let x = element(i);
            (self.minus_lo[i], self.hi[i]) = (-x.lo, x.hi);
            self.size = self.size.max(x.lo.abs()).max(x.hi.abs());
            elements &= elements - 1;
        }
        self.repeat_last(self.padded_len());
    }

    /// With the copies of the last interval.
    #[inline]
    pub fn padded_len(&self) -> usize {
        self.len.next_multiple_of(GROUP)
    }

    /// Makes a block of one interval serve as an operand beside a block of any length up to `len`.
    pub fn spread(&mut self, len: usize) {
        self.repeat_last(len.next_multiple_of(GROUP));
        self.len = len;
    }

    #[inline]
    fn repeat_last(&mut self, end: usize) {
        for bounds in [&mut self.minus_lo, &mut self.hi] {
            let last = bounds[self.len - 1];
            bounds[self.len..end].fill(last);
        }
    }
}
