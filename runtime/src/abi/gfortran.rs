//! Procedures that gfortran calls as those of a module: the reductions, and what
//! mends its pointers. An array has gfortran's own descriptor, and an array result comes first.

use std::slice;

use super::arrays::reduce_into;
use super::descriptor::{Array, Dimension};
use super::elements::Element;
use crate::arrays::Reduction;
use crate::{Interval, Rectangle};

/// Its dimensions follow, each as stride in elements, lower bound and upper bound.
#[repr(C)]
struct Native {
    base: *mut u8,
    offset: isize,
    element_size: usize,
    version: i32,
    rank: u8,
    type_and_attribute: [u8; 3],
    span: isize,
}

type Argument = *const Native;

/// # Safety
///
/// The pointer describes an array of that rank.
unsafe fn dimensions(array: Argument, rank: usize, element_size: usize) -> Vec<Dimension> {
    // SAFETY: as the caller promises.
    let triples = unsafe { slice::from_raw_parts(array.add(1).cast::<[isize; 3]>(), rank) };
    // A stride of 0 stands for 1.
    let bytes = |stride: isize| if stride == 0 { 1 } else { stride } * element_size as isize;
    triples.iter().map(|&[stride, lower, upper]| Dimension::new(upper - lower + 1, bytes(stride))).collect()
}

/// # Safety
///
/// The arguments are as the generated interface for those ranks and that element size declares them.
unsafe fn reduce<T: Element>(
    reduction: Reduction,
    size: usize,
    [result_rank, rank]: [usize; 2],
    [result, array, mask]: [Argument; 3],
    dim: Option<i64>,
) {
    // SAFETY: as the caller promises. gfortran keeps a function's result apart from its arguments.
    unsafe {
        let (result_shape, shape) = (dimensions(result, result_rank, size), dimensions(array, rank, size));
        let mask = mask
            .as_ref()
            .filter(|head| !head.base.is_null())
            .map(|head| (head, dimensions(mask, head.rank.into(), head.element_size)));
        reduce_into::<T>(
            Array::from_parts((*result).base, size, &result_shape),
            reduction,
            Array::from_parts((*array).base, size, &shape),
            dim,
            mask.as_ref().map(|(head, shape)| Array::from_parts(head.base, head.element_size, shape)),
        );
    }
}

/// One function for each kind, rank and kind of DIM, named as in `fortran::reductions`.
macro_rules! export {
    ($name:literal, $reduction:ident $(, $mask:ident)?) => {
        export!(of Interval, "", "v", $name, $reduction $(, $mask)?);
    };
    (of $type:ty, $prefix:literal, $letter:literal, $name:literal, $reduction:ident $(, $mask:ident)?) => {
        export!(@ranks ($type, $prefix, $letter, $name, $reduction $(, $mask)?) 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        const _: () = {
            #[unsafe(export_name = concat!("__fortival_", $prefix, $name, "_MOD_reduce"))]
            unsafe extern "C" fn function(_: i32, result: Argument, array: Argument, dim: Option<&i64>, mask: Argument) {
                // SAFETY: gfortran passes what the generated interface declares.
                unsafe {
                    let ranks = [0, (*array).rank.into()];
                    reduce::<$type>(Reduction::$reduction, (*array).element_size, ranks, [result, array, mask], dim.copied())
                }
            }
        };
    };
    (@ranks $function:tt $($rank:literal)*) => {$(
        export!(@one $function, 4, $rank, "i4", i32);
        export!(@one $function, 4, $rank, "i8", i64);
        export!(@one $function, 8, $rank, "i4", i32);
        export!(@one $function, 8, $rank, "i8", i64);
    )*};
    (@one ($type:ty, $prefix:literal, $letter:literal, $name:literal, $reduction:ident $(, $mask:ident)?), $kind:literal, $rank:literal, $tag:literal, $dim:ty) => {
        const _: () = {
            #[unsafe(export_name = concat!("__fortival_", $prefix, $name, "_MOD_", $name, "_", $letter, $kind, "_", $rank, "_", $tag))]
            unsafe extern "C" fn function(result: Argument, array: Argument, dim: &$dim $(, $mask: Argument)?) {
                let mask = [$($mask,)? std::ptr::null()][0];
                // SAFETY: gfortran passes what the generated interface declares.
                unsafe { reduce::<$type>(Reduction::$reduction, size_of::<$type>() / 8 * $kind, [$rank - 1, $rank], [result, array, mask], Some(i64::from(*dim))) }
            }
        };
    };
}

export!("sum", Sum, mask);
export!("product", Product, mask);
export!("maxval", Maxval, mask);
export!("minval", Minval, mask);
export!("norm2", Norm2);
export!(of Rectangle, "z", "z", "sum", Sum, mask);
export!(of Rectangle, "z", "z", "product", Product, mask);

#[unsafe(export_name = "__fortival_arguments_MOD_fv_has_gaps")]
extern "C" fn has_gaps(array: Option<&Native>) -> i32 {
    // Some ways of making a pointer leave the span at zero.
    array.is_some_and(|array| !array.base.is_null() && array.span > array.element_size as isize).into()
}

macro_rules! aim {
    ($($tag:literal),*) => {$(
        const _: () = {
            #[unsafe(export_name = concat!("__fortival_arguments_MOD_fv_aim", $tag))]
            extern "C" fn aim(pointer: &mut Native, first: *mut u8) {
                pointer.base = first;
            }
        };
    )*};
}

aim!("4", "8", "z4", "z8");
