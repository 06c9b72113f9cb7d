//! The reductions and products of arrays. The size of an element tells its kind.

use super::descriptor::{Array, Descriptor, Dimension, temporary};
use super::elements::Element;
use super::recorded::{has_symbol, sum_of_products};
use crate::arrays::Reduction;
use crate::stop::stop;
use crate::{Interval, Kind, Rectangle};

/// # Safety
///
/// As for [`Array::new`].
unsafe fn present<'a>(descriptor: *const Descriptor) -> Array<'a> {
    // SAFETY: as the caller promises.
    unsafe { Array::new(descriptor) }.unwrap_or_else(|| stop("an array function lacks an argument"))
}

macro_rules! export {
    ($type:ty, $reduce:ident, $dot_product:ident, $matmul:ident) => {
        /// `which` is a place in [`Reduction::ALL`]. `dim` and `mask` may be absent.
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $reduce(
            which: i32,
            result: *const Descriptor,
            array: *const Descriptor,
            dim: Option<&i64>,
            mask: *const Descriptor,
        ) {
            // SAFETY: the generated functions pass descriptors, and their result overlaps nothing.
            let (result, array, mask) = unsafe { (present(result), present(array), Array::new(mask)) };
            reduce_into::<$type>(result, Reduction::ALL[which as usize], array, dim.copied(), mask);
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $dot_product(
            result: *const Descriptor,
            a: *const Descriptor,
            b: *const Descriptor,
        ) {
            // SAFETY: the same.
            unsafe { dot_product::<$type>(present(result), present(a), present(b)) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $matmul(result: *const Descriptor, a: *const Descriptor, b: *const Descriptor) {
            // SAFETY: the same.
            unsafe { matmul::<$type>(present(result), present(a), present(b)) }
        }
    };
}

export!(Interval, fortival_reduce, fortival_dot_product, fortival_matmul);
export!(Rectangle, fortival_zreduce, fortival_zdot_product, fortival_zmatmul);

pub fn reduce_into<T: Element>(
    result: Array,
    reduction: Reduction,
    array: Array,
    dim: Option<i64>,
    mask: Option<Array>,
) {
    let fault = |fault: &str| stop(&format!("{fault} in {}", reduction.name().to_uppercase()));
    if mask.is_some_and(|mask| !mask.dimensions.is_empty() && !mask.has_shape_of(&array)) {
        fault("ARRAY and MASK differ in shape");
    }
    let Some(dim) = dim else { return reduce::<T>(reduction, &array, mask).store(&result, 0) };
    if !(1..=array.dimensions.len() as i64).contains(&dim) {
        fault(&format!("DIM={dim} is not a dimension of the array"));
    }
    let along = dim as usize - 1;
    let kept = array.dimensions.iter().enumerate().filter(|&(i, _)| i != along);
    if !kept.map(|(_, dimension)| dimension.extent()).eq(result.dimensions.iter().map(Dimension::extent)) {
        fault("the result and the array that it is assigned to differ in shape");
    }
    for i in 0..result.count {
        reduce::<T>(reduction, &array.line(along, i), mask.map(|mask| mask.line(along, i))).store(&result, i);
    }
}

fn reduce<T: Element>(reduction: Reduction, array: &Array, mask: Option<Array>) -> T {
    let elements = T::all(array);
    let kind = if array.element_size < size_of::<T>() { Kind::Single } else { Kind::Double };
    let reduce =
        |x: &[T]| if has_symbol(x) { T::reduced(reduction, x) } else { T::reduce(reduction, x, kind) };
    let Some(mask) = mask else { return reduce(&elements) };
    let mut chosen = temporary(elements.len());
    mask.read_integers(0..mask.count, |i, truth| match truth {
        0 => {}
        _ if mask.dimensions.is_empty() => chosen.extend_from_slice(&elements),
        _ => chosen.push(elements[i]),
    });
    reduce(&chosen)
}

fn dot_product<T: Element>(result: Array, a: Array, b: Array) {
    if a.count != b.count {
        stop(&format!("the vectors in DOT_PRODUCT have {} and {} elements", a.count, b.count));
    }
    let (a, b) = (T::all(&a), T::all(&b));
    if has_symbol(&a) || has_symbol(&b) {
        return sum_of_products(a.iter().zip(&*b).map(|(x, &y)| (x.conjugate(), y))).store(&result, 0);
    }
    T::dot_product(&a, &b).store(&result, 0);
}

fn matmul<T: Element>(result: Array, a: Array, b: Array) {
    let (m, k) = match a.dimensions {
        [rows, columns] => (rows.extent(), columns.extent()),
        _ => (1, a.count),
    };
    let (rows, n) = match b.dimensions {
        [rows, columns] => (rows.extent(), columns.extent()),
        _ => (b.count, 1),
    };
    if k != rows {
        stop(&format!("in MATMUL, MATRIX_A has {k} columns and MATRIX_B has {rows} rows"));
    }
    if result.count != m * n {
        stop(&format!("the result of MATMUL has {} elements, and is assigned to {}", m * n, result.count));
    }
    let (a, b) = (T::all(&a), T::all(&b));
    if has_symbol(&a) || has_symbol(&b) {
        let element = |at: usize| sum_of_products((0..k).map(|l| (a[l * m + at % m], b[at / m * k + l])));
        return (0..m * n).for_each(|at| element(at).store(&result, at));
    }
    T::matmul(&a, &b, [m, k, n], &result);
}
