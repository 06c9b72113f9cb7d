//! MPC as an oracle for the narrowest rectangle.

use fortival_runtime::{Interval, Rectangle};

use super::mpfr::{DOWN, Real, mpc};

/// Around the value of MPC's function of that name. A zero part counts as +0.
pub fn value(name: &str, arguments: &[[f64; 2]]) -> Rectangle {
    let arguments = Vec::from_iter(arguments.iter().map(|z| z.map(|part| Real::of(part + 0.0))));
    let (below, is_exact) = mpc::rounded(name, &Vec::from_iter(&arguments), 53, DOWN);
    let [re, im] = [0, 1].map(|part| {
        let x = Real::enclose("set", &[&below[part]]);
        Interval::new(x.lo, if is_exact[part] || x.lo != x.hi { x.hi } else { x.hi.next_up() })
    });
    Rectangle { re, im }
}
