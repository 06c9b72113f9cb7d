//! What a Fortran program does around a call: it has a floating-point mode, and describes its arrays.

use fortival_runtime::Signals;

/// Every direction of rounding, with and without flush-to-zero.
pub const MODES: usize = 8;

/// Runs a call in that mode and returns the flags that it raised. It must leave the mode as it
/// was, and raise no others but IEEE_INEXACT.
#[cfg(target_arch = "x86_64")]
pub fn in_mode<T>(mode: usize, call: impl FnOnce() -> T) -> (T, Option<Signals>) {
    use std::arch::asm;
    use std::hint::black_box;

    const DEFAULT: u32 = 0x1f80;
    let set = DEFAULT | (mode as u32 % 4) << 13 | if mode % MODES >= 4 { 0x8040 } else { 0 };
    let mut after = 0u32;
    unsafe { asm!("ldmxcsr [{}]", in(reg) &set) };
    let result = black_box(black_box(call)());
    unsafe { asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &mut after, in(reg) &DEFAULT) };
    assert_eq!(after & !0b10_0101, set, "the mode, or a flag");
    (result, Some(Signals { invalid: after & 1 != 0, divide_by_zero: after & 4 != 0 }))
}

#[cfg(target_arch = "aarch64")]
pub fn in_mode<T>(mode: usize, call: impl FnOnce() -> T) -> (T, Option<Signals>) {
    use std::arch::asm;
    use std::hint::black_box;

    // Flush-to-zero comes with the default NaN, which drops payloads.
    let set = (mode as u64 % 4) << 22 | if mode % MODES >= 4 { 3 << 24 } else { 0 };
    let (after, flags): (u64, u64);
    unsafe { asm!("msr fpcr, {}", "msr fpsr, xzr", in(reg) set) };
    let result = black_box(black_box(call)());
    unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", "msr fpcr, xzr", out(reg) after, out(reg) flags) };
    assert_eq!((after, flags & !0b1_0011), (set, 0), "the mode, or a flag");
    (result, Some(Signals { invalid: flags & 1 != 0, divide_by_zero: flags & 2 != 0 }))
}

/// A `CFI_cdesc_t`.
#[repr(C)]
pub struct Descriptor {
    base: *const u8,
    element_size: usize,
    version: i32,
    rank: u8,
    attribute_and_type: [u8; 3],
    dimensions: [[isize; 3]; 3],
}

/// Part of a flat array.
#[derive(Clone, Debug)]
pub struct Section {
    pub first: usize,
    /// The extent of each dimension, and its stride in elements.
    pub dimensions: Vec<(usize, isize)>,
}

impl Section {
    pub fn scalar(first: usize) -> Self {
        Self { first, dimensions: Vec::new() }
    }

    pub fn whole(len: usize) -> Self {
        Self { first: 0, dimensions: vec![(len, 1)] }
    }

    /// The place of each element in the flat array, in element order.
    pub fn places(&self) -> Vec<usize> {
        self.dimensions.iter().fold(vec![self.first], |inner, &(extent, stride)| {
            let outer = (0..extent as isize).map(|i| i * stride);
            outer.flat_map(|shift| inner.iter().map(move |at| at.wrapping_add_signed(shift))).collect()
        })
    }

    pub fn of<T>(&self, array: *const T) -> Descriptor {
        let mut dimensions = [[0; 3]; 3];
        for (to, &(extent, stride)) in dimensions.iter_mut().zip(&self.dimensions) {
            *to = [0, extent as isize, stride * size_of::<T>() as isize];
        }
        let (base, rank) = (array.wrapping_add(self.first).cast(), self.dimensions.len() as u8);
        Descriptor {
            base,
            element_size: size_of::<T>(),
            version: 1,
            rank,
            attribute_and_type: [0; 3],
            dimensions,
        }
    }
}

impl Descriptor {
    pub fn of_text(text: &str) -> Self {
        Self { element_size: text.len(), ..Section::scalar(0).of(text.as_ptr()) }
    }
}
