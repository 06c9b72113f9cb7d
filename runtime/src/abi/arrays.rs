//! The reductions and products of arrays. The size of an element tells its kind.

use super::descriptor::{Array, Descriptor, Dimension, temporary};
use crate::arrays::{self, Reduction};
use crate::stop::stop;
use crate::{Interval, Kind};

/// # Safety
///
/// As for [`Array::new`].
unsafe fn present<'a>(descriptor: *const Descriptor) -> Array<'a> {
    // SAFETY: as the caller promises.
    unsafe { Array::new(descriptor) }.unwrap_or_else(|| stop("an array function lacks an argument"))
}

fn kind(array: &Array) -> Kind {
    if array.element_size == 8 { Kind::Single } else { Kind::Double }
}

/// `which` is a place in [`Reduction::ALL`]. `dim` and `mask` may be absent.
#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_reduce(
    which: i32,
    result: *const Descriptor,
    array: *const Descriptor,
    dim: Option<&i64>,
    mask: *const Descriptor,
) {
    // SAFETY: the generated functions pass descriptors, and their result overlaps nothing.
    let (result, array, mask) = unsafe { (present(result), present(array), Array::new(mask)) };
    reduce_into(result, Reduction::ALL[which as usize], array, dim.copied(), mask);
}

pub fn reduce_into(result: Array, reduction: Reduction, array: Array, dim: Option<i64>, mask: Option<Array>) {
    let fault = |fault: &str| stop(&format!("{fault} in {}", reduction.name().to_uppercase()));
    if mask.is_some_and(|mask| !mask.dimensions.is_empty() && !mask.has_shape_of(&array)) {
        fault("ARRAY and MASK differ in shape");
    }
    let Some(dim) = dim else { return result.write_intervals(0, &[reduce(reduction, &array, mask)]) };
    if !(1..=array.dimensions.len() as i64).contains(&dim) {
        fault(&format!("DIM={dim} is not a dimension of the array"));
    }
    let along = dim as usize - 1;
    let kept = array.dimensions.iter().enumerate().filter(|&(i, _)| i != along);
    if !kept.map(|(_, dimension)| dimension.extent()).eq(result.dimensions.iter().map(Dimension::extent)) {
        fault("the result and the array that it is assigned to differ in shape");
    }
    for i in 0..result.count {
        let value = reduce(reduction, &array.line(along, i), mask.map(|mask| mask.line(along, i)));
        result.write_intervals(i, &[value]);
    }
}

fn reduce(reduction: Reduction, array: &Array, mask: Option<Array>) -> Interval {
    let elements = array.intervals();
    let Some(mask) = mask else { return reduction.of(&elements, kind(array)) };
    let mut chosen = temporary(elements.len());
    mask.read_integers(0..mask.count, |i, truth| match truth {
        0 => {}
        _ if mask.dimensions.is_empty() => chosen.extend_from_slice(&elements),
        _ => chosen.push(elements[i]),
    });
    reduction.of(&chosen, kind(array))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_dot_product(
    result: *const Descriptor,
    a: *const Descriptor,
    b: *const Descriptor,
) {
    // SAFETY: the generated functions pass descriptors, and their result overlaps nothing.
    let (result, a, b) = unsafe { (present(result), present(a), present(b)) };
    if a.count != b.count {
        stop(&format!("the vectors in DOT_PRODUCT have {} and {} elements", a.count, b.count));
    }
    result.write_intervals(0, &[arrays::dot_product(&a.intervals(), &b.intervals())]);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fortival_matmul(result: *const Descriptor, a: *const Descriptor, b: *const Descriptor) {
    // SAFETY: the generated functions pass descriptors, and their result overlaps nothing.
    let (result, a, b) = unsafe { (present(result), present(a), present(b)) };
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
    let (a, b) = (a.intervals(), b.intervals());
    result.update(0..m * n, &mut Vec::new(), |product| arrays::matmul(&a, &b, [m, k, n], product));
}
