//! Fortran's arrays as a BIND(C) procedure sees them: of any rank, with any strides.

use std::borrow::Cow;
use std::ops::Range;
use std::slice;

use crate::Interval;
use crate::convert::Single;
use crate::stop::stop;

/// The start of `CFI_cdesc_t`, as gfortran and flang lay it out. Its dimensions follow.
#[repr(C)]
pub struct Descriptor {
    base: *mut u8,
    element_size: usize,
    version: i32,
    rank: u8,
    attribute_and_type: [u8; 3],
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Dimension {
    lower_bound: isize,
    extent: isize,
    /// In bytes.
    pub stride: isize,
}

impl Dimension {
    pub fn new(extent: isize, stride: isize) -> Self {
        Self { lower_bound: 0, extent, stride }
    }

    /// gfortran leaves the extent of an empty section negative.
    pub fn extent(&self) -> usize {
        self.extent.max(0) as usize
    }
}

/// An array or a scalar of the calling program.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    base: *mut u8,
    pub element_size: usize,
    pub dimensions: &'a [Dimension],
    pub count: usize,
    contiguous: bool,
}

impl<'a> Array<'a> {
    /// `None` for an absent argument.
    ///
    /// # Safety
    ///
    /// The pointer is null or describes an array that lasts for `'a`. If it is written, then no
    /// slice of it or of an array that overlaps it is in use at the time.
    #[inline]
    pub unsafe fn new(descriptor: *const Descriptor) -> Option<Self> {
        // SAFETY: as the caller promises.
        let (head, dimensions) = unsafe {
            let head = descriptor.as_ref()?;
            (head, slice::from_raw_parts(descriptor.add(1).cast::<Dimension>(), head.rank.into()))
        };
        // SAFETY: the same.
        Some(unsafe { Self::from_parts(head.base, head.element_size, dimensions) })
    }

    /// The characters of a CHARACTER scalar.
    ///
    /// # Safety
    ///
    /// The pointer describes one that lasts for `'a`.
    pub unsafe fn text(descriptor: *const Descriptor) -> &'a [u8] {
        // SAFETY: as the caller promises.
        unsafe { slice::from_raw_parts((*descriptor).base, (*descriptor).element_size) }
    }

    /// # Safety
    ///
    /// As for [`new`](Self::new).
    #[inline]
    pub unsafe fn from_parts(base: *mut u8, element_size: usize, dimensions: &'a [Dimension]) -> Self {
        let (mut count, mut contiguous) = (1, true);
        for dimension in dimensions {
            contiguous &= dimension.stride == (count * element_size) as isize || dimension.extent == 1;
            count *= dimension.extent();
        }
        Self { base, element_size, dimensions, count, contiguous }
    }

    pub fn address(&self) -> isize {
        self.base.addr() as isize
    }

    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.dimensions.iter().map(Dimension::extent).eq(other.dimensions.iter().map(Dimension::extent))
    }

    /// The section along one dimension, counted from 0, that is number `index` of those. A scalar is itself.
    pub fn line(&self, along: usize, index: usize) -> Self {
        let Some(dimension) = self.dimensions.get(along..=along) else { return *self };
        let before: usize = self.dimensions[..along].iter().map(Dimension::extent).product();
        let first = index % before + index / before * before * dimension[0].extent();
        let base = if self.count == 0 { self.base } else { self.locate(first).0 };
        // SAFETY: it is part of this array.
        unsafe { Self::from_parts(base, self.element_size, dimension) }
    }

    /// The address of an element, and the stride and number of those that follow it evenly.
    #[inline]
    fn locate(&self, element: usize) -> (*mut u8, isize, usize) {
        assert!(element < self.count, "the element is in the array");
        if self.contiguous {
            let at = self.base.wrapping_add(element * self.element_size);
            return (at, self.element_size as isize, self.count - element);
        }
        let (mut at, mut rest) = (self.base, element);
        for dimension in self.dimensions {
            at = at.wrapping_offset((rest % dimension.extent()) as isize * dimension.stride);
            rest /= dimension.extent();
        }
        let first = self.dimensions[0];
        (at, first.stride, first.extent() - element % first.extent())
    }

    /// Hands over the address of each of those elements, with its place among them.
    #[inline]
    fn visit<T>(&self, elements: Range<usize>, mut each: impl FnMut(usize, *mut T)) {
        assert!(size_of::<T>() == self.element_size, "the type is the elements'");
        let mut done = 0;
        while done < elements.len() {
            let (at, stride, run) = self.locate(elements.start + done);
            let run = run.min(elements.len() - done);
            (0..run).for_each(|i| each(done + i, at.wrapping_offset(i as isize * stride).cast()));
            done += run;
        }
    }

    /// Hands over each of those elements, with its place among them. Any bits must be a `T`.
    #[inline]
    pub fn read<T: Copy>(&self, elements: Range<usize>, mut each: impl FnMut(usize, T)) {
        // SAFETY: the address is that of an element of this size.
        self.visit(elements, |i, at: *mut T| each(i, unsafe { at.read_unaligned() }));
    }

    /// The same for an INTEGER or a LOGICAL of any kind.
    #[inline]
    pub fn read_integers(&self, elements: Range<usize>, mut each: impl FnMut(usize, i128)) {
        match self.element_size {
            1 => self.read(elements, |i, n: i8| each(i, n.into())),
            2 => self.read(elements, |i, n: i16| each(i, n.into())),
            4 => self.read(elements, |i, n: i32| each(i, n.into())),
            8 => self.read(elements, |i, n: i64| each(i, n.into())),
            _ => self.read(elements, each),
        }
    }

    /// The same for an INTERVAL of either kind.
    #[inline]
    pub fn read_intervals(&self, elements: Range<usize>, mut each: impl FnMut(usize, Interval)) {
        match self.element_size {
            8 => self.read(elements, |i, x: Single| each(i, x.into())),
            _ => self.read(elements, each),
        }
    }

    /// Stores the element of that number.
    pub fn write<T: Copy>(&self, element: usize, value: T) {
        // SAFETY: the address is that of an element of this size.
        self.visit(element..element + 1, |_, at: *mut T| unsafe { at.write_unaligned(value) });
    }

    /// Stores canonical intervals from element `start` on, in the array's kind.
    pub fn write_intervals(&self, start: usize, values: &[Interval]) {
        let elements = start..start + values.len();
        // SAFETY: the address is that of an element of this size.
        match self.element_size {
            8 => self.visit(elements, |i, at: *mut Single| unsafe { at.write_unaligned(values[i].into()) }),
            _ => self.visit(elements, |i, at: *mut Interval| unsafe { at.write_unaligned(values[i]) }),
        }
    }

    /// Those elements, if they are `T`s that lie side by side.
    #[inline]
    fn in_place<T>(&self, elements: Range<usize>) -> Option<*mut [T]> {
        if elements.is_empty() || self.element_size != size_of::<T>() {
            return None;
        }
        let (at, stride, run) = self.locate(elements.start);
        let fits = stride == size_of::<T>() as isize && run >= elements.len() && at.cast::<T>().is_aligned();
        fits.then(|| std::ptr::slice_from_raw_parts_mut(at.cast(), elements.len()))
    }

    /// Those elements without a copy, if they lie side by side. Any bits must be a `T`.
    #[inline]
    pub fn slice<T: Copy>(&self, elements: Range<usize>) -> Option<&[T]> {
        // SAFETY: they are in the array and aligned.
        self.in_place(elements).map(|elements| unsafe { &*elements })
    }

    /// All elements to be stored, if they lie side by side.
    pub fn fill_in_place<T>(&self, fill: impl FnOnce(&mut [T])) -> Option<()> {
        // SAFETY: they are in the array and aligned, and `new` was promised that no slice is in use.
        self.in_place(0..self.count).map(|elements| fill(unsafe { &mut *elements }))
    }

    /// Has `fill` store those elements of an INTERVAL array, through `spare` if they are not side by side.
    #[inline]
    pub fn update(
        &self,
        elements: Range<usize>,
        spare: &mut Vec<Interval>,
        fill: impl FnOnce(&mut [Interval]),
    ) {
        match self.in_place(elements.clone()) {
            // SAFETY: they are in the array and aligned, and `new` was promised that no slice is in use.
            Some(elements) => fill(unsafe { &mut *elements }),
            None => {
                spare.resize(elements.len(), Interval::ZERO);
                fill(spare);
                self.write_intervals(elements.start, spare);
            }
        }
    }

    /// All of an INTERVAL array, in kind 8.
    pub fn intervals(&self) -> Cow<'_, [Interval]> {
        self.slice(0..self.count).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut copy = temporary(self.count);
            self.read_intervals(0..self.count, |_, x| copy.push(x));
            Cow::Owned(copy)
        })
    }
}

/// An empty vector with room for that many intervals.
pub fn temporary<T>(count: usize) -> Vec<T> {
    let mut intervals = Vec::new();
    if intervals.try_reserve_exact(count).is_err() {
        stop(&format!("there is no memory for a temporary array of {count} intervals"));
    }
    intervals
}
