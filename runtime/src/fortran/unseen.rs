//! The module for operands whose type only the compiler knows: its generic names decide whether
//! an operation is one of INTEGERs or of intervals.

use super::Target;
use super::module::Module;
use super::module::Ty::{Integer, Interval};

/// Each operation's name, and how two INTEGERs do it.
const BINARY: [(&str, &str); 11] = [
    ("add", "a + b"),
    ("sub", "a - b"),
    ("mul", "a * b"),
    ("div", "a / b"),
    ("pow", "a ** b"),
    ("max", "max(a, b)"),
    ("min", "min(a, b)"),
    ("mod", "mod(a, b)"),
    ("modulo", "modulo(a, b)"),
    ("sign", "sign(a, b)"),
    ("dim", "dim(a, b)"),
];

pub fn module(target: &Target) -> Module {
    let purpose = "Operations on operands whose type the translator cannot see.";
    let mut module = Module::new("fortival_unseen", purpose, "use fortival_core");
    for from in target.numbers().chain([Interval(4), Interval(8)]) {
        let (result, body) = match from {
            Integer(..=8) => (Integer(8), "res = int(a, 8)".into()),
            Integer(kind) => {
                let check = format!(
                    "if (abs(a) > int(huge(0_8), {kind})) error stop 'fortival: an INTEGER exceeds kind 8'"
                );
                (Integer(8), format!("{check}\nres = int(a, 8)"))
            }
            _ => (Interval(8), "res = fv_to8(a)".into()),
        };
        module.elemental("fv_lift", &[("a", from)], result, &body);
    }
    for (name, of_integers) in BINARY {
        for (a, b) in [Integer(8), Interval(8)].into_iter().flat_map(|a| [(a, Integer(8)), (a, Interval(8))])
        {
            let (result, value) = match (name, a, b) {
                (_, Integer(_), Integer(_)) => (Integer(8), of_integers.into()),
                ("pow", _, Integer(_)) => (Interval(8), "fv_pown(a, b)".into()),
                ("pow", ..) => (Interval(8), "fv_powr(fv_to8(a), b)".into()),
                _ => (Interval(8), format!("fv_{name}(fv_to8(a), fv_to8(b))")),
            };
            module.elemental(
                &format!("fv_any_{name}"),
                &[("a", a), ("b", b)],
                result,
                &format!("res = {value}"),
            );
        }
    }
    for (name, of_integer) in [("neg", "-a"), ("abs", "abs(a)")] {
        let generic = format!("fv_any_{name}");
        module.elemental(&generic, &[("a", Integer(8))], Integer(8), &format!("res = {of_integer}"));
        module.elemental(&generic, &[("a", Interval(8))], Interval(8), &format!("res = fv_{name}(a)"));
    }
    module
}
