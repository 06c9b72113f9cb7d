//! Multiplication by a power of ten: quickly when 128 bits of the power decide the result, and exactly.

use std::sync::OnceLock;

use num_bigint::BigUint;

/// Enough for every double and 19 digits.
const REACH: i32 = 360;

/// 10^k lies in [`mantissa`, `mantissa` + 1) × 2^`exponent`, and the mantissa's top bit is set.
#[derive(Clone, Copy)]
struct Power {
    mantissa: u128,
    exponent: i32,
    exact: bool,
}

fn power(k: i32) -> Option<Power> {
    const COUNT: usize = 2 * REACH as usize + 1;
    static TABLE: [OnceLock<Power>; COUNT] = [const { OnceLock::new() }; COUNT];
    let entry = TABLE.get(usize::try_from(k + REACH).ok()?)?;
    Some(*entry.get_or_init(|| {
        let exponent = log2_of_ten_to(k) - 127;
        let (floor, exact) = scale_exactly(1u8.into(), -exponent, k);
        Power { mantissa: floor.try_into().unwrap_or_default(), exponent, exact }
    }))
}

/// floor(k log2 10), exact for |k| up to 4000.
pub(super) fn log2_of_ten_to(k: i32) -> i32 {
    ((i64::from(k) * 14_267_572_527) >> 32) as i32
}

/// floor(k log10 2), exact for |k| up to 70,000.
pub(super) fn log10_of_two_to(k: i32) -> i32 {
    ((i64::from(k) * 1_292_913_986) >> 32) as i32
}

/// floor(`n` × 2^`twos` × 10^`tens`) and whether nothing was cut off. `None` if that is hard to tell,
/// or if the result is not between 2 and 2^64.
pub(super) fn scale_quickly(n: u64, twos: i32, tens: i32) -> Option<(u64, bool)> {
    // Short binary fractions such as 1.5 would all be hard cases for a truncated power of ten.
    let (n, twos, tens) = match 5u64.checked_pow(tens.unsigned_abs()) {
        Some(fives) if tens < 0 && n.is_multiple_of(fives) => (n / fives, twos + tens, 0),
        _ => (n, twos, tens),
    };
    let power = power(tens)?;
    let zeros = 63 - n.checked_ilog2()?;
    let n = u128::from(n << zeros);
    let low = n * u128::from(power.mantissa as u64);
    let high = n * (power.mantissa >> 64) + (low >> 64);
    let shift = zeros as i32 - twos - power.exponent - 64;
    if !(1..126).contains(&shift) {
        return None;
    }
    // What is missing from `high` is under one unit from `low` and under one from the truncated power.
    let mask = (1 << shift) - 1;
    if !power.exact && high & mask == mask {
        return None;
    }
    Some(((high >> shift).try_into().ok()?, power.exact && high & mask == 0 && low as u64 == 0))
}

/// floor(`n` × 2^`twos` × 10^`tens`) and whether nothing was cut off.
pub(super) fn scale_exactly(n: BigUint, twos: i32, tens: i32) -> (BigUint, bool) {
    let fives = BigUint::from(5u8).pow(tens.unsigned_abs());
    let (mut numerator, mut denominator) = if tens < 0 { (n, fives) } else { (n * fives, 1u8.into()) };
    match twos + tens {
        shift @ 0.. => numerator <<= shift,
        shift => denominator <<= -shift,
    }
    let floor = &numerator / &denominator;
    let exact = &floor * denominator == numerator;
    (floor, exact)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_power_fills_its_mantissa() {
        for k in -REACH..=REACH {
            assert_eq!(power(k).unwrap().mantissa.leading_zeros(), 0, "10^{k}");
        }
    }

    #[test]
    fn decimal_logarithms_are_exact() {
        for k in (0..17_000i32).step_by(7).chain(0..1100) {
            let digits = (BigUint::from(1u8) << k).to_string().len() as i32;
            assert_eq!(log10_of_two_to(k), digits - 1);
            assert_eq!(log10_of_two_to(-k), if k == 0 { 0 } else { -digits });
        }
    }
}
