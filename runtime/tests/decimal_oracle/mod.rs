//! Exact rationals, as the reference for decimal conversion and editing.

use fortival_runtime::Kind;
use num_bigint::BigInt;
use num_rational::BigRational;

pub fn exact(x: f64) -> BigRational {
    BigRational::from_float(x).unwrap()
}

pub fn ten_to(power: i32) -> BigRational {
    BigRational::from_integer(10.into()).pow(power)
}

/// The value of a number such as `-1.50E+3` or `.1-300`, and the unit in its last digit.
pub fn value_and_unit(text: &str) -> (BigRational, BigRational) {
    let text = text.trim().to_uppercase().replace(['D', 'Q'], "E");
    let split = text.find('E').or(text.rfind(['+', '-']).filter(|&at| at > 0)).unwrap_or(text.len());
    let exponent = if split == text.len() { 0 } else { text[split..].replace('E', "").parse().unwrap() };
    let (whole, fraction) = text[..split].split_once('.').unwrap_or((&text[..split], ""));
    let unit = ten_to(exponent - fraction.len() as i32);
    (&unit * format!("{whole}{fraction}").parse::<BigInt>().unwrap(), unit)
}

/// The decimal exponent n of a number other than zero: 10^(n-1) <= |x| < 10^n.
pub fn decimal_exponent(x: &BigRational) -> i32 {
    let size = num_traits::Signed::abs(x);
    let estimate = (size.numer().bits() as f64 - size.denom().bits() as f64) * 2f64.log10();
    (estimate as i32 - 2..).find(|&n| size < ten_to(n)).unwrap()
}

/// Rounds to a multiple of `unit`, ties to even.
pub fn nearest(x: &BigRational, unit: &BigRational) -> BigRational {
    let scaled = x / unit;
    let tie = *scaled.denom() == 2.into();
    (if tie { (scaled / BigInt::from(2)).round() * BigInt::from(2) } else { scaled.round() }) * unit
}

/// Asserts that `lo` and `hi` are the closest numbers of `kind` at or outside `low` and `high`.
pub fn assert_narrowest((lo, hi): (f64, f64), low: &BigRational, high: &BigRational, kind: Kind, what: &str) {
    for (bound, value) in [(lo, low.clone()), (-hi, -high)] {
        let next = match kind {
            Kind::Single => f64::from((bound as f32).next_up()),
            Kind::Double => bound.next_up(),
        };
        assert!(kind == Kind::Double || f64::from(bound as f32) == bound, "{what}: not a single");
        assert!(bound == f64::NEG_INFINITY || exact(bound) <= value, "{what}: not contained");
        assert!(next == f64::INFINITY || exact(next) > value, "{what}: not narrowest");
    }
}

/// A finite double: of any size, ordinary, short, or next to a power of ten.
pub fn any_double(random: &mut fastrand::Rng) -> f64 {
    let size = match random.u8(..8) {
        0 => f64::from_bits(random.u64(..f64::INFINITY.to_bits())),
        1 => [0.0, f64::MAX, f64::MIN_POSITIVE, 5e-324, 0.5, 1.0, 9.5, 0.1][random.usize(..8)],
        2 => f64::from(random.u16(..)) / f64::from(1 << random.u8(..12)),
        3 => f64::from_bits(10f64.powi(random.i32(-6..24)).to_bits() + random.u64(..5) - 2),
        4 => 10f64.powi(random.i32(-3..6)) * (1.0 - 0.1f64.powi(random.i32(1..9)) * random.f64()),
        _ => random.f64() * 10f64.powi(random.i32(-6..9)),
    };
    if random.bool() { size } else { -size }
}

/// Ordered finite bounds, from a point to very wide.
pub fn any_bounds(random: &mut fastrand::Rng) -> (f64, f64) {
    let a = any_double(random);
    let b = match random.u8(..6) {
        0 => a,
        1 => any_double(random),
        _ => (a * (1.0 + random.f64() * 0.1f64.powi(random.i32(0..17)))).clamp(f64::MIN, f64::MAX),
    };
    (a.min(b), a.max(b))
}

/// The text of a number: random digits, or at or next to a double.
pub fn any_number(random: &mut fastrand::Rng) -> String {
    if random.u8(..3) == 0 {
        let x = if random.bool() { any_double(random) } else { f64::from(random.f32() * 1e-38) };
        return format!("{x:.*e}", [3, 16, 18, 19, 30, 60, 900][random.usize(..7)]);
    }
    let mut digits = |most: usize| (0..random.usize(..most)).map(|_| random.digit(10)).collect::<String>();
    let (whole, fraction) = (digits(12), digits(14));
    let sign = ["", "-", "+"][random.usize(..3)];
    let reach = [3, 50, 345][random.usize(..3)];
    format!("{sign}{whole}.{fraction}0{}{}", ["E", "d", "Q"][random.usize(..3)], random.i32(-reach..reach))
}
