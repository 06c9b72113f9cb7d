use fortival_runtime::io::format::Letter;

use crate::lint::file::File;
use crate::lint::finding::Finding;
use crate::lint::printed;

rule! {
    /// An interval is printed through E, F, ES, EN or D.
    ///
    /// These print the two bounds as plain REALs, rounded to nearest, so the printed interval may lie inside
    /// the computed one. The rule reads literal formats, FORMAT statements and named constants.
    ///
    /// ```fortran
    /// interval :: x
    /// print '(2F10.4)', x
    /// ```
    ///
    /// VF and VE round outward:
    ///
    /// ```fortran
    /// interval :: x
    /// print '(VF10.4)', x
    /// ```
    "FV105" "unrounded-output", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    printed::each_field(file, |field| {
        if field.is_interval && field.letter == Letter::Real {
            let message = format!(
                "'{}' is printed through {}, which may round its bounds inward",
                file.text(field.item),
                field.spelling
            );
            let help = format!("write one {} in place of the two descriptors", field.outward());
            findings.push(
                Finding::new(field.item.span, message, help).caused_by(field.span, "rounds to nearest"),
            );
        }
    });
    findings
}
