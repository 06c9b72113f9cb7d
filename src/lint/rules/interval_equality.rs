use crate::lint::file::File;
use crate::lint::finding::{Finding, Safety};

rule! {
    /// `==` or `/=` on intervals.
    ///
    /// Equality has three meanings: the same set (`.SEQ.`), certainly equal (`.CEQ.`), and possibly equal
    /// (`.PEQ.`). `==` is the second, so `X == X` is false for a wide X, unless `--equality=set` makes it the
    /// first. Programs for Kearfott's modules have one fixed meaning, and are not reported.
    ///
    /// ```fortran
    /// interval :: x, previous
    /// if (x == previous) print *, 'no progress'
    /// ```
    ///
    /// Say which you mean. `--fix` writes the one that is in force, which may not be the one that you want.
    ///
    /// ```fortran
    /// interval :: x, previous
    /// if (x .seq. previous) print *, 'no progress'
    /// ```
    "FV201" "interval-equality", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_node(|statement, node| {
        let Some((name @ ("ceq" | "pne" | "seq" | "sne"), _)) = node.operation() else { return };
        let Some(at) = file.infix(node).filter(|_| !file.symbols().is_kearfott(statement.scope)) else {
            return;
        };
        let help = match file.letters(at).as_str() {
            "==" | ".eq." => {
                "write .SEQ. for the same set, .CEQ. for certainly equal, or .PEQ. for possibly equal"
            }
            "/=" | ".ne." => {
                "write .SNE. for the opposite of .SEQ., .PNE. for that of .CEQ., or .CNE. for that of .PEQ."
            }
            _ => return,
        };
        let meaning = match name {
            "ceq" => "is true only if both are the same single point",
            "pne" => "is true unless both are the same single point",
            _ => "compares them as sets only because equality is set to do so",
        };
        let message = format!("'{}' on intervals {meaning}", file.source.excerpt(at));
        let edits = file
            .is_intrinsic(name, statement)
            .then(|| vec![(at, file.cased(&format!(".{name}."), statement))]);
        findings.push(Finding::new(at, message, help).with_fix(Safety::Safe, edits));
    });
    findings
}
