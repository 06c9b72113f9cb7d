//! In which order an array can be assigned from operands that may share its storage.
//!
//! A block of each operand is read before that block of the result is written.

use super::descriptor::{Array, Dimension};

/// The orders of blocks that read every element before it is overwritten.
#[derive(Clone, Copy)]
pub struct Orders {
    pub forward: bool,
    pub backward: bool,
}

impl Orders {
    pub const BOTH: Self = Self { forward: true, backward: true };
    const NEITHER: Self = Self { forward: false, backward: false };

    /// Those of them that also suit this operand, which has the result's shape and some elements.
    #[inline]
    pub fn with(self, result: &Array, operand: &Array) -> Self {
        let suited = suited(result, operand);
        Self { forward: self.forward && suited.forward, backward: self.backward && suited.backward }
    }
}

#[inline]
fn suited(result: &Array, operand: &Array) -> Orders {
    let ((start, end), (operand_start, operand_end)) = (span(result), span(operand));
    if end <= operand_start || operand_end <= start {
        return Orders::BOTH;
    }
    let shift = operand.address() - result.address();
    let alike = result.element_size == operand.element_size
        && steps(result).map(|step| step.stride).eq(steps(operand).map(|step| step.stride));
    if alike && shift == 0 || interleave(result, operand, shift) {
        return Orders::BOTH;
    }
    match direction(result) {
        Some(sign) if alike => Orders { forward: sign * shift > 0, backward: sign * shift < 0 },
        _ => Orders::NEITHER,
    }
}

/// The dimensions whose strides matter.
fn steps<'a>(array: &Array<'a>) -> impl Iterator<Item = &'a Dimension> {
    array.dimensions.iter().filter(|dimension| dimension.extent() > 1)
}

fn reach(step: &Dimension) -> isize {
    step.stride * (step.extent() - 1) as isize
}

/// The address of the first byte, and that after the last.
#[inline]
fn span(array: &Array) -> (isize, isize) {
    let first = (array.address(), array.address() + array.element_size as isize);
    steps(array).map(reach).fold(first, |(start, end), reach| (start + reach.min(0), end + reach.max(0)))
}

/// Whether the two take different parts of a period that divides every stride, as two rows do.
fn interleave(result: &Array, operand: &Array, shift: isize) -> bool {
    let period = steps(result).chain(steps(operand)).fold(0, |period, step| gcd(period, step.stride.abs()));
    shift.checked_rem_euclid(period).is_some_and(|offset| {
        result.element_size as isize <= offset && offset + operand.element_size as isize <= period
    })
}

fn gcd(a: isize, b: isize) -> isize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// 1 if the addresses rise in element order, and -1 if they fall.
fn direction(array: &Array) -> Option<isize> {
    let sign = steps(array).next().map_or(1, |step| step.stride.signum());
    let mut covered = 0;
    for step in steps(array) {
        if sign * step.stride <= covered {
            return None;
        }
        covered += sign * reach(step);
    }
    Some(sign)
}
