//! Every interval edit descriptor, in both directions, against exact rationals.

mod decimal_oracle;

use decimal_oracle::*;
use fortival_runtime::io::format::Format;
use fortival_runtime::io::text::{self, Lone};
use fortival_runtime::io::{Style, edit};
use fortival_runtime::{Interval, Kind};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

const ROUNDS: usize = 1500;

fn field(descriptor: &str, (lo, hi): (f64, f64), style: Style) -> String {
    let descriptor =
        Format::parse(format!("({descriptor})").as_bytes()).unwrap().descriptors().next().unwrap();
    let mut out = Vec::new();
    edit::formatted(&mut out, Interval { lo, hi }, Kind::Double, descriptor, style).unwrap();
    String::from_utf8(out).unwrap()
}

fn inside(field: &str) -> &str {
    field.strip_prefix("(<").unwrap().strip_suffix(">)").unwrap()
}

fn read(field: &str, kind: Kind, lone: Lone) -> (f64, f64) {
    let x = text::read(field.as_bytes(), kind, lone, Style::default()).unwrap();
    (x.lo, x.hi)
}

/// The unit in the last of `digits` significant digits of `x`.
fn unit_of(x: &BigRational, digits: i32) -> BigRational {
    if x.is_zero() { ten_to(0) } else { ten_to(decimal_exponent(x) - digits) }
}

/// Both printed bounds are the nearest multiples of their units outside the interval.
fn assert_outward(
    field: &str,
    (lo, hi): (BigRational, BigRational),
    unit: impl Fn(&BigRational) -> BigRational,
) {
    let (low, high) = inside(field).split_once(',').unwrap();
    assert_eq!(value_and_unit(low).0, (&lo / unit(&lo)).floor() * unit(&lo), "{field}");
    assert_eq!(value_and_unit(high).0, (&hi / unit(&hi)).ceil() * unit(&hi), "{field}");
    for bound in [low, high].into_iter().filter(|bound| value_and_unit(bound).0.is_zero()) {
        assert!(!bound.trim().starts_with('-'), "{field}");
    }
}

fn cases(seed: u64) -> impl Iterator<Item = ((f64, f64), i32, i32)> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..ROUNDS)
        .map(move |_| (any_bounds(&mut random), random.i32(1..22), random.i32(-1..3) * random.i32(0..2)))
}

#[test]
fn vf_widens_least() {
    for (x, digits, scale) in cases(1) {
        let text = field(&format!("VF0.{}", digits - 1), x, Style { scale, ..Style::default() });
        assert_outward(&text, (exact(x.0) * ten_to(scale), exact(x.1) * ten_to(scale)), |_| {
            ten_to(1 - digits)
        });
    }
}

#[test]
fn ve_widens_least() {
    for (x, digits, scale) in cases(2).filter(|&(_, digits, scale)| -digits < scale) {
        let text = field(&format!("VE35.{digits}E3"), x, Style { scale, ..Style::default() });
        assert_eq!(text.len(), 75);
        assert_outward(&text, (exact(x.0), exact(x.1)), |bound| unit_of(bound, digits + scale.min(1)));
    }
}

#[test]
fn vg_widens_least() {
    for (x, digits, _) in cases(3) {
        let text = field(&format!("VG32.{digits}"), x, Style::default());
        assert_eq!(text.len(), 69);
        assert_outward(&text, (exact(x.0), exact(x.1)), |bound| unit_of(bound, digits));
    }
}

#[test]
fn list_directed_output_widens_least_and_reads_back_around_the_value() {
    for ((lo, hi), ..) in cases(4) {
        let single = (f64::from(lo as f32), f64::from(hi as f32));
        for (kind, digits, (lo, hi)) in [(Kind::Double, 17, (lo, hi)), (Kind::Single, 9, single)] {
            if lo.is_finite() && hi.is_finite() {
                let mut out = Vec::new();
                edit::list_directed(&mut out, Interval { lo, hi }, kind, Style::default());
                let text = String::from_utf8(out).unwrap();
                assert_outward(&text, (exact(lo), exact(hi)), |bound| unit_of(bound, digits));
                let back = read(&text, kind, Lone::Exact);
                assert!(back.0 <= lo && hi <= back.1, "{text}");
            }
        }
    }
}

/// The midpoint rounded to `unit`, if the interval lies within half of `last_digit(that)` of it.
fn good(
    x: (f64, f64),
    unit: &BigRational,
    last_digit: impl Fn(&BigRational) -> BigRational,
) -> Option<(BigRational, BigRational)> {
    let (lo, hi) = (exact(x.0), exact(x.1));
    let value = nearest(&((&lo + &hi) / BigInt::from(2)), unit);
    let unit = last_digit(&value);
    let half = &unit / BigInt::from(2);
    (&value - &half <= lo && hi <= &value + &half).then_some((value, unit))
}

fn best_significant(x: (f64, f64), most: i32) -> Option<(BigRational, BigRational)> {
    let middle = (exact(x.0) + exact(x.1)) / BigInt::from(2);
    let with = |digits| good(x, &unit_of(&middle, digits), |value| unit_of(value, digits));
    (1..=most).rev().filter(|_| !middle.is_zero()).find_map(with)
}

#[test]
fn sf_prints_the_most_good_decimals() {
    for (x, digits, _) in cases(5) {
        let text = field(&format!("SF340.{digits}"), x, Style::default());
        assert_eq!(text.len(), 344);
        let best = (0..=digits).rev().find_map(|decimals| good(x, &ten_to(-decimals), |_| ten_to(-decimals)));
        match best {
            Some((value, _)) if x.0 == x.1 && x.0.fract() == 0.0 => {
                assert!(!text.contains('.') && value_and_unit(inside(&text)).0 == value, "{text}");
            }
            Some(best) => {
                assert_eq!(value_and_unit(inside(&text)), best, "{text}");
                assert_eq!(text.find('.'), Some(341 - digits as usize));
            }
            None => assert_eq!(inside(&text), "*".repeat(340)),
        }
    }
}

#[test]
fn se_and_sg_print_the_most_good_digits() {
    for (x, digits, _) in cases(6).filter(|&(x, ..)| x != (0.0, 0.0)) {
        let best = best_significant(x, digits);
        for letters in ["SE", "SG"] {
            let text = field(&format!("{letters}32.{digits}E3"), x, Style::default());
            let (value, unit) = value_and_unit(inside(&text));
            if let Some(best) = &best {
                assert_eq!(&(value, unit), best, "{text} for {x:?}");
            } else {
                let reach = exact(x.0).abs().max(exact(x.1).abs()) * BigInt::from(2);
                assert!(
                    value.is_zero() && reach <= unit && reach > &unit / BigInt::from(10),
                    "{text} for {x:?}"
                );
            }
            let back = read(&text, Kind::Double, Lone::HalfAUnit);
            assert!(back.0 <= x.0 && x.1 <= back.1, "{text} for {x:?}");
        }
    }
}

#[test]
fn g_is_sg_if_a_digit_is_good_and_else_vg() {
    for (x, digits, _) in cases(7).filter(|&(x, ..)| x != (0.0, 0.0)) {
        let letters = if best_significant(x, digits).is_some() { "SG" } else { "VG" };
        let with = |letters: &str| field(&format!("{letters}32.{digits}"), x, Style::default());
        assert_eq!(with("G"), with(letters));
    }
}

#[test]
fn input_is_the_narrowest_interval_around_the_text() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..ROUNDS {
        let mut texts = [any_number(&mut random), any_number(&mut random)];
        texts.sort_by_key(|text| value_and_unit(text).0);
        let [a, b] = &texts;
        let ((low, unit), (high, _)) = (value_and_unit(a), value_and_unit(b));
        let half = unit / BigInt::from(2);
        let kind = if random.bool() { Kind::Single } else { Kind::Double };
        let pair = [format!("(<{a},{b}>)"), format!(" [ {a} ,\t{b} ] "), format!("({a},{b})")];
        let lone = [format!("(< {a} >)"), format!("[{a}]"), a.clone()];
        let (pair, lone) = (&pair[random.usize(..3)], &lone[random.usize(..3)]);
        assert_narrowest(read(pair, kind, Lone::HalfAUnit), &low, &high, kind, pair);
        assert_narrowest(read(lone, kind, Lone::Exact), &low, &low, kind, lone);
        assert_narrowest(read(lone, kind, Lone::HalfAUnit), &(&low - &half), &(&low + &half), kind, lone);
        let crossed = text::read(format!("[{b},{a}]").as_bytes(), kind, Lone::Exact, Style::default());
        assert_eq!(crossed.is_err(), low != high, "{b} {a}");
    }
}

#[test]
fn special_values_and_modes() {
    const INF: f64 = f64::INFINITY;
    let (plain, plus, comma) = (
        Style::default(),
        Style { plus: true, ..Style::default() },
        Style { comma: true, ..Style::default() },
    );
    for (descriptor, x, style, expected) in [
        ("VF5.1", (-INF, INF), plain, "(< -Inf, +Inf>)"),
        ("VF5.1", (INF, -INF), plain, "(<      EMPTY>)"),
        ("VF3.1", (-INF, 100.0), plain, "(<***,***>)"),
        ("SF5.1", (INF, -INF), plain, "(<EMPTY>)"),
        ("SE8.1", (0.0, INF), plain, "(<********>)"),
        ("VF5.1", (1.0, 2.0), plus, "(< +1.0, +2.0>)"),
        ("VF5.1", (1.0, 2.0), comma, "(<  1,0;  2,0>)"),
        ("G0", (1e-200, 0.25), plain, "(<9.9999999999999998E-201,0.25>)"),
    ] {
        assert_eq!(field(descriptor, x, style), expected);
    }
    assert_eq!(read("eMpTy", Kind::Double, Lone::Exact), (INF, -INF));
    assert_eq!(read("[-inf,+Infinity]", Kind::Double, Lone::Exact), (-INF, INF));
    assert_eq!(read("15E-1", Kind::Double, Lone::HalfAUnit), (1.5, 1.5));
    for bad in ["", "NaN", "[1,2", "(1)", "1,2", "[1,2,3]", "[,]", "1 2", "[inf,1]", "1e", "(<1>"] {
        assert!(text::read(bad.as_bytes(), Kind::Double, Lone::Exact, plain).is_err(), "{bad}");
    }
}

#[test]
fn a_fault_in_a_format_has_its_place() {
    for (format, place) in [
        ("(I3,VF6,A)", "VF6"),
        ("(I3,VQ6.2)", "V"),
        ("(0VF6.2)", "0"),
        ("(VE99999999.2)", "99999999"),
        ("(3000000000I2)", "3000000000"),
        ("(A,'x)", "'x)"),
        ("(2(VF6.2)", ")"),
    ] {
        assert_eq!(&format[Format::parse(format.as_bytes()).unwrap_err().span], place, "{format}");
    }
}

#[test]
fn no_text_upsets_the_parsers() {
    let mut random = fastrand::Rng::with_seed(9);
    let pieces = [
        "(",
        ")",
        "(<",
        ">)",
        "[",
        "]",
        ",",
        ".",
        "-",
        "9",
        "99999999999",
        "E",
        "VF",
        "SE",
        "H",
        "'",
        "*",
        " ",
        "DT",
        "é",
    ];
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        if let Err(fault) = Format::parse(format!("({text}").as_bytes()) {
            assert!(fault.span.start <= fault.span.end && fault.span.end <= text.len() + 1, "{text}");
        }
        if let Ok(x) = text::read(text.as_bytes(), Kind::Double, Lone::HalfAUnit, Style::default()) {
            assert!(x.lo <= x.hi, "{text}");
        }
    }
}
