//! What the array functions need to know of real and of complex intervals.

use std::borrow::Cow;

use super::descriptor::{Array, temporary};
use super::recorded::Term;
use crate::arrays::{self, Reduction, complex};
use crate::rectangle::SingleRectangle;
use crate::stop::stop;
use crate::{Interval, Kind, Rectangle};

/// An element in kind 8. An array of kind 4 has elements of half its size.
pub trait Element: Term {
    fn all<'a>(array: &'a Array) -> Cow<'a, [Self]>;
    /// It is canonical.
    fn store(self, array: &Array, element: usize);
    fn reduce(reduction: Reduction, elements: &[Self], kind: Kind) -> Self;
    fn dot_product(x: &[Self], y: &[Self]) -> Self;
    fn matmul(a: &[Self], b: &[Self], shape: [usize; 3], result: &Array);
}

impl Element for Interval {
    fn all<'a>(array: &'a Array) -> Cow<'a, [Self]> {
        array.intervals()
    }

    fn store(self, array: &Array, element: usize) {
        array.write_intervals(element, &[self]);
    }

    fn reduce(reduction: Reduction, elements: &[Self], kind: Kind) -> Self {
        reduction.of(elements, kind)
    }

    fn dot_product(x: &[Self], y: &[Self]) -> Self {
        arrays::dot_product(x, y)
    }

    fn matmul(a: &[Self], b: &[Self], shape: [usize; 3], result: &Array) {
        result.update(0..result.count, &mut Vec::new(), |product| arrays::matmul(a, b, shape, product));
    }
}

impl Element for Rectangle {
    fn all<'a>(array: &'a Array) -> Cow<'a, [Self]> {
        array.slice(0..array.count).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut copy = temporary(array.count);
            if array.element_size == size_of::<Self>() {
                array.read(0..array.count, |_, z| copy.push(z));
            } else {
                array.read(0..array.count, |_, z: SingleRectangle| copy.push(z.into()));
            }
            Cow::Owned(copy)
        })
    }

    fn store(self, array: &Array, element: usize) {
        if array.element_size == size_of::<Self>() {
            array.write(element, self);
        } else {
            array.write(element, SingleRectangle::from(self));
        }
    }

    fn reduce(reduction: Reduction, elements: &[Self], kind: Kind) -> Self {
        complex::reduce(reduction, elements, kind)
            .unwrap_or_else(|| stop("complex intervals have no such reduction"))
    }

    fn dot_product(x: &[Self], y: &[Self]) -> Self {
        complex::dot_product(x, y)
    }

    fn matmul(a: &[Self], b: &[Self], shape: [usize; 3], result: &Array) {
        if result.fill_in_place(|product| complex::matmul(a, b, shape, product)).is_none() {
            let mut product = temporary(result.count);
            product.resize(result.count, Self::ZERO);
            complex::matmul(a, b, shape, &mut product);
            product.into_iter().enumerate().for_each(|(element, z)| z.store(result, element));
        }
    }
}
