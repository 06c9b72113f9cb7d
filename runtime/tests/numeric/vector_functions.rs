//! EXP, LOG, SIN and COS over arrays, whose kernels must give the narrowest intervals.

use std::f64::consts::FRAC_PI_2;

use fortival_runtime::{Interval, backend};

use crate::statements::eval;
use crate::support::caller::Section;
use crate::support::draw::{Draw, cases};
use crate::support::mpfr::{Real, value};
use crate::support::*;

const NAMES: [&str; 4] = ["exp", "log", "sin", "cos"];

fn check(name: &str, mode: usize, arguments: &[Interval], expected: impl Fn(Interval) -> Interval) {
    let (all, mut results) = (Section::whole(arguments.len()), arguments.to_vec());
    eval(mode, &format!("{name}(v1)"), all.of(results.as_mut_ptr()), &[all.of(arguments.as_ptr())]);
    for (&x, result) in arguments.iter().zip(results) {
        let expected = expected(x);
        assert!(bits(result) == bits(expected), "{name}({x:?}) gave {result:?}, not {expected:?}");
    }
}

/// Of any size that the kernel takes, and a little beyond.
fn argument(draw: &mut Draw, name: &str) -> f64 {
    let spread = (2.0 * draw.0.f64() - 1.0) / (1u64 << (draw.0.u32(..48) >> draw.0.u8(..4))) as f64;
    match (name, draw.0.bool()) {
        ("exp", _) => 750.0 * spread,
        ("log", true) => 1.0 + spread / 2.0,
        ("log", false) => (709.0 * spread).exp(),
        (_, true) => draw.pick(&[8.0, 1.1e6]) * spread,
        (_, false) => f64::from(draw.0.i32(-700_000..700_000) >> draw.0.u8(..21)) * FRAC_PI_2 + spread,
    }
}

/// 100,000 of them on each back end that has the kernels.
#[test]
fn random_intervals_agree_with_core_math() {
    on_each_backend(|| {
        if backend::active().name() == "portable" {
            return;
        }
        let mut draw = Draw::new(95);
        for (mode, name) in cases(40).zip(NAMES.into_iter().cycle()) {
            let interval = |_| {
                let (x, other) = (argument(&mut draw, name), argument(&mut draw, name));
                let width = draw.0.f64() * draw.pick(&[0.0, 1e-9, 0.01, 7.0]);
                hull([point(x), point(draw.pick(&[x + width, x + width, other]))])
            };
            let arguments: Vec<_> = (0..2500).map(interval).collect();
            check(name, mode / 4, &arguments, |x| plain(name, &[x]).0);
        }
    });
}

/// The argument among the next 2**16 whose value is nearest to a double: some 2**-69 of itself away, which is
/// inside the kernels' errors. Over so short a stretch, the value's fraction of a unit grows evenly.
fn hard_one_near(name: &str, x: f64) -> f64 {
    let at = |steps: u64| f64::from_bits(x.to_bits() + steps);
    let fraction = |steps: u64| {
        let exact = Real::rounded(name, &[&Real::of(at(steps))], 200, 0);
        let near = exact.to_f64();
        let rest = Real::rounded("sub", &[&exact, &Real::of(near)], 53, 0).to_f64();
        ((rest / (near.abs().next_up() - near.abs()) * (1u64 << 63) as f64) as i64).wrapping_mul(2)
    };
    let (mut now, mut best) = (fraction(0), (u64::MAX, 0));
    let step = fraction(1).wrapping_sub(now);
    for steps in 0..1 << 16 {
        if now.unsigned_abs() < best.0 {
            best = (now.unsigned_abs(), steps);
        }
        now = now.wrapping_add(step);
    }
    at(best.1)
}

#[test]
fn values_that_are_hard_to_round_agree_with_mpfr() {
    let mut draw = Draw::new(96);
    for name in NAMES {
        let mut hard = vec![0.0, 5e-324, f64::MIN_POSITIVE, 1e-300, 1.0, 708.0, 1048576.0, f64::MAX];
        for _ in cases(150) {
            hard.push(hard_one_near(name, draw.0.f64() * draw.pick(&[0.02, 2.0, 8.0])));
            // Where the function is flat, the inverse of a double comes very near it.
            let small = f64::from((draw.0.u32(..) >> draw.0.u8(..32)).max(1)) * f64::EPSILON;
            let turns = f64::from(draw.0.u32(..600_000) >> draw.0.u8(..20)) * FRAC_PI_2;
            hard.extend([small.ln_1p(), (1.0 - small).acos(), (1.0 - small).asin(), turns]);
            // With few bits, the first terms of the series add up to a double.
            let short = f64::from(3 * draw.0.u8(1..64)) / (1u64 << draw.0.u8(10..53)) as f64;
            hard.extend([short, 1.0 + short, 1.0 - short]);
        }
        let near = hard.iter().flat_map(|&x| [x, -x, x.next_down(), x.next_up()]);
        let arguments: Vec<_> =
            near.filter(|&x| x.is_finite() && (name != "log" || x > 0.0)).map(point).collect();
        on_each_backend(|| check(name, 0, &arguments, |x| value(name, &[x.lo])));
    }
}
