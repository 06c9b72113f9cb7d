//! The kernels' constants, which the compiler works out from series in fixed point.
//!
//! A number is an `i128` in units of 2**-120. A product or quotient loses less than one unit, and no
//! series has 50 terms, so LN2 and PI are within 2**-110 and the values for the tables within 2**-108.

use crate::float::power_of_two_bits;

const POINT: i32 = 120;
const ONE: i128 = 1 << POINT;

pub const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(power_of_two_bits(exponent))
}

/// For factors from 0 up to 4.
const fn times(a: i128, b: i128) -> i128 {
    const HALF: i32 = POINT / 2;
    let (a1, a0, b1, b0) = (a >> HALF, a % (1 << HALF), b >> HALF, b % (1 << HALF));
    a1 * b1 + ((a1 * b0 + a0 * b1 + ((a0 * b0) >> HALF)) >> HALF)
}

/// ATANH(n/d), or with a `sign` of -1 ATAN(n/d), for n/d from 0 to 1/3.
const fn inverse_tangent(n: i128, d: i128, sign: i128) -> i128 {
    let x = ONE / d * n + ONE % d * n / d;
    let (square, mut power, mut sum, mut k) = (times(x, x), x, 0, 0);
    while power > 0 {
        sum += power / (2 * k + 1) * if k % 2 == 0 { 1 } else { sign };
        (power, k) = (times(power, square), k + 1);
    }
    sum
}

/// The sum of x**k/k!, each times `signs[k % 4]`, for x from 0 to 2.
const fn taylor(x: i128, signs: [i128; 4]) -> i128 {
    let (mut term, mut sum, mut k) = (ONE, 0, 0);
    while term > 0 {
        sum += signs[k % 4] * term;
        k += 1;
        term = times(term, x) / k as i128;
    }
    sum
}

const LN2: i128 = 2 * inverse_tangent(1, 3, 1);
const PI: i128 = 16 * inverse_tangent(1, 5, -1) - 4 * inverse_tangent(1, 239, -1);

/// The nearest double, and the one nearest to the rest.
const fn split(x: i128) -> [f64; 2] {
    let high = x as f64;
    [high * two_to(-POINT), (x - high as i128) as f64 * two_to(-POINT)]
}

/// A multiple of 2**-42, and the double nearest to the rest, which is below 2**-42.
const fn split_short(x: i128) -> [f64; 2] {
    let rest = x % (ONE >> 42);
    [(x - rest) as f64 * two_to(-POINT), rest as f64 * two_to(-POINT)]
}

macro_rules! tabulate {
    ($length:literal, |$j:ident| $row:expr) => {{
        let (mut rows, mut $j) = ([[0.0; 2]; $length], 0);
        while $j < $length {
            rows[$j as usize] = $row;
            $j += 1;
        }
        rows
    }};
}

/// LOG(2)/256.
pub const EXP_STEP: [f64; 2] = split(LN2 / 256);
/// 2**(j/256).
pub static POWERS: [[f64; 2]; 256] = tabulate!(256, |j| split(taylor(LN2 / 256 * j, [1; 4])));

/// PI/256.
pub const SINE_STEP: [f64; 2] = split(PI / 256);
/// SIN(j*PI/256). The zeros are exact.
pub static SINES: [[f64; 2]; 512] = tabulate!(512, |j| {
    let mirrored = if j % 256 < 128 { j % 256 } else { 256 - j % 256 };
    split(taylor(PI / 256 * mirrored, [0, 1, 0, -1]) * if j < 256 { 1 } else { -1 })
});

pub const SHORT_LN2: [f64; 2] = split_short(LN2);

/// Where cell j starts, in 512ths. 128 of equal width lie from 3/4 to 1, and 128 from 1 to 3/2.
const fn cell_start(j: i128) -> i128 {
    if j < 128 { 384 + j } else { 256 + 2 * j }
}

/// A number c near the inverse of each m in cell j, in 512ths. It is 1 beside 1, and a multiple of
/// 2**-8 where m is below 1.
const fn inverse(j: i128) -> i128 {
    let (unit, ends) = (if j < 128 { 2 } else { 1 }, cell_start(j) + cell_start(j + 1));
    if j == 128 { 512 } else { (4 * 512 * 512 / (unit * ends) + 1) / 2 * unit }
}

/// The c of each cell, padded to a row.
pub static INVERSES: [[f64; 2]; 256] = tabulate!(256, |j| [inverse(j) as f64 / 512.0, 0.0]);

/// The greatest size of m*c - 1 in a cell.
const fn reach(j: i128) -> f64 {
    let (below, above) = (512 * 512 - cell_start(j) * inverse(j), cell_start(j + 1) * inverse(j) - 512 * 512);
    (if below > above { below } else { above }) as f64 * two_to(-18)
}

/// -LOG(c), as `split_short` gives it.
pub static LOGARITHMS: [[f64; 2]; 256] = tabulate!(256, |j| {
    let c = inverse(j);
    let row = split_short(2 * (512 - c).signum() * inverse_tangent((512 - c).abs(), 512 + c, 1));
    // What the kernel's exact steps rest on.
    assert!(reach(j) <= two_to(-8) && (c == 512 || row[0].abs() >= 1.01 * reach(j)));
    assert!((c == 512) == (j == 127 || j == 128));
    row
});
