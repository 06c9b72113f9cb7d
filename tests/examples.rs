//! The programs of examples/ prove what they say that they do.

mod support;

use support::{Project, assert_contains};

fn example(name: &str, flags: &[&str]) -> String {
    program(&format!("examples/{name}"), flags)
}

fn program(name: &str, flags: &[&str]) -> String {
    let path = format!("{}/{name}.f90", env!("CARGO_MANIFEST_DIR"));
    let strict = ["run", &path, "-std=f2018", "-Wall", "-Wextra", "-Werror", "-fcheck=all"];
    Project::new().fortival(&[&strict, flags].concat()).printed()
}

/// The bounds of every `(<a,b>)` in the text.
fn pairs(text: &str) -> Vec<(f64, f64)> {
    let pair = |field: &str| {
        let (lo, hi) = field.split_once(">)")?.0.split_once(',')?;
        Some((lo.trim().parse().unwrap(), hi.trim().parse().unwrap()))
    };
    text.split("(<").skip(1).filter_map(pair).collect()
}

#[track_caller]
fn assert_encloses(text: &str, values: &[f64], width: f64) {
    let pairs = pairs(text);
    assert_eq!(pairs.len(), values.len(), "{text}");
    for ((lo, hi), value) in pairs.into_iter().zip(values) {
        assert!(lo <= *value && *value <= hi && hi - lo <= width, "{value} and\n{text}");
    }
}

#[test]
fn newton() {
    let printed = example("newton", &[]);
    assert_encloses(&printed, &[2f64.sqrt(); 6], 1.0);
    assert_contains(&printed, "proven: a root lies in (< 1.414213562373095>)");
    assert_contains(include_str!("../README.md"), printed.lines().last().unwrap());
}

#[test]
fn all_roots() {
    let printed = example("all_roots", &[]);
    let f = |x: f64| x.sin() - x / 10.0;
    assert!(pairs(&printed).iter().all(|&(lo, hi)| f(lo) * f(hi) <= 0.0 && hi - lo < 1e-11), "{printed}");
    assert_eq!(pairs(&printed).len(), 7);
}

#[test]
fn springs() {
    let printed = example("springs", &[]);
    let sinks = [4.0, 7.0, 9.0, 10.0].map(|weights| weights * 0.0981);
    let frequencies = [1.0, 3.0, 5.0, 7.0].map(|odd: f64| 20.0 * (odd * 10.0).to_radians().sin());
    assert_encloses(&printed, &[sinks, frequencies].concat(), 0.11);
    assert_contains(&printed, "proven: the chain is stable");
}

#[test]
fn krawczyk() {
    assert_encloses(&example("krawczyk", &[]), &[-6.0, 210.0, -1680.0, 5040.0, -6300.0, 2772.0], 0.03);
}

#[test]
fn minimise() {
    let (printed, x, y) = (example("minimise", &[]), 0.089_842_013_100_318, 0.712_656_403_020_740);
    assert_encloses(&printed, &[-1.031_628_453_489_877, -x, y, x, -y], 2e-8);
}

/// The values are from mpmath's Taylor method at 32 digits.
#[test]
fn lorenz() {
    assert_encloses(
        &example("lorenz", &["-Wno-unused-dummy-argument"]),
        &[1.365_921_804_891_761, -5.909_806_554_623_889, -1.167_938_976_484_295, 14.304_146_251_276_02],
        1e-3,
    );
}

#[test]
fn branch_and_bound_needs_far_fewer_boxes_when_sharpened() {
    let boxes = |flags: &[&str]| -> u64 {
        let printed = program("benches/sharpening/camel", flags);
        assert_encloses(&printed, &[-1.031_628_453_489_877], 5e-4);
        printed.lines().last().unwrap().strip_suffix(" boxes").unwrap().parse().unwrap()
    };
    assert!(boxes(&[]) >= 10 * boxes(&["--sharpen"]));
}

#[test]
fn integral() {
    assert_encloses(&example("integral", &[]), &[0.347_400_172_657_247_8], 1e-10);
}

#[test]
fn confident() {
    let printed = example("confident", &[]);
    // The recurrence's closed form.
    let exact = |n: i32| {
        (4.0 * 5f64.powi(n + 1) - 3.0 * 6f64.powi(n + 1)) / (4.0 * 5f64.powi(n) - 3.0 * 6f64.powi(n))
    };
    assert_encloses(&printed, &[5, 10, 15, 20, 25, 30].map(exact), f64::INFINITY);
    assert_contains(&printed, "30  100.000  100.000");
}

/// The zeros are z = -2 W(±1/2), on every branch of Lambert's function: -0.70, 1.59 ± 1.54i, 4.52 ± 8.44i, 5.54 ± 15.0i,
/// and next 6.21 ± 21.4i.
#[test]
fn count_zeros() {
    let printed = example("count_zeros", &[]);
    assert_eq!(Vec::from_iter(printed.lines().map(|line| line.split(' ').next().unwrap())), ["1", "0", "7"]);
}
