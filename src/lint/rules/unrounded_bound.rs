use fortival_runtime::io::format::Letter;

use crate::lint::file::File;
use crate::lint::finding::Finding;
use crate::lint::printed;

rule! {
    /// INF or SUP is printed through E, F, ES, EN, D or G.
    ///
    /// The bound is rounded to nearest, so the printed number may not be a bound. A statement that sets a
    /// direction with RD, RU or ROUND= is not reported.
    ///
    /// ```fortran
    /// interval :: x
    /// print '(A, F10.4)', 'at most', sup(x)
    /// ```
    ///
    /// Round it outward, or print the whole interval through VF or VE:
    ///
    /// ```fortran
    /// interval :: x
    /// print '(A, RU, F10.4)', 'at most', sup(x)
    /// ```
    "FV106" "unrounded-bound", default: false, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    printed::each_field(file, |field| {
        let direction = match field.item.operation() {
            Some(("inf", _)) => "RD",
            Some(("sup", _)) => "RU",
            _ => return,
        };
        if matches!(field.letter, Letter::Real | Letter::G) && !field.is_directed {
            let message = format!(
                "'{}' is printed through {}, which may round it inward",
                file.text(field.item),
                field.spelling
            );
            let help = format!(
                "put {direction} before the descriptor, or print the interval through {}",
                field.outward()
            );
            findings.push(
                Finding::new(field.item.span, message, help).caused_by(field.span, "rounds to nearest"),
            );
        }
    });
    findings
}
