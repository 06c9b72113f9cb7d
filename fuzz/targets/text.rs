//! The reader of interval text: what it accepts contains each number in the text, as an exact rational.
#![no_main]

use fortival_runtime::Kind;
use fortival_runtime::io::Style;
use fortival_runtime::io::text::{Lone, read};
use num_bigint::BigInt;
use num_rational::BigRational;

/// `None` for a word, and for an exponent that is too large to work with.
fn exact(number: &str) -> Option<BigRational> {
    let (digits, exponent) = match number.get(1..)?.find(|c: char| !c.is_ascii_digit() && c != '.') {
        Some(at) => number.split_at(at + 1),
        None => (number, "0"),
    };
    let exponent: i16 = exponent.trim_start_matches(char::is_alphabetic).parse().ok()?;
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    let whole: BigInt = digits.replace('.', "").parse().ok()?;
    let ten = BigRational::from(BigInt::from(10));
    (exponent.unsigned_abs() < 1000).then(|| ten.pow(i32::from(exponent) - decimals) * whole)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&last, text)) = input.split_last() else { return };
    let kind = if last & 1 == 0 { Kind::Double } else { Kind::Single };
    let lone = if last & 2 == 0 { Lone::Exact } else { Lone::HalfAUnit };
    let style = Style { comma: last & 4 != 0, ..Style::default() };
    let Ok(x) = read(text, kind, lone, style) else { return };
    assert_eq!(x, x.narrow(kind));
    let text = String::from_utf8_lossy(text);
    let text = if style.comma { text.replace(',', ".") } else { text.into_owned() };
    for number in text.split(|c: char| "()<>[],;".contains(c)).filter_map(|part| exact(part.trim())) {
        assert!(x.lo <= x.hi);
        assert!(BigRational::from_float(x.lo).is_none_or(|lo| lo <= number), "{x:?}");
        assert!(BigRational::from_float(x.hi).is_none_or(|hi| number <= hi), "{x:?}");
    }
});
