use crate::lint::file::{File, converted, entering, standard_call};
use crate::lint::finding::Finding;
use crate::semantics::tree::{Node, keyed};

rule! {
    /// INT or NINT is applied to an interval, or REAL or DBLE of one is used in interval context.
    ///
    /// These look only at the midpoint, so the rest of the interval is lost. They are often left over from
    /// converting a REAL program. FLOOR and CEILING bound the whole numbers, and AINT and ANINT enclose them.
    /// With `--check-branches`, the program stops where INT or NINT differs between points.
    ///
    /// ```fortran
    /// interval(4) :: x
    /// interval(8) :: y
    /// y = 2*dble(x)
    /// ```
    ///
    /// Change the kind with INTERVAL. If you mean the midpoint, write MID.
    ///
    /// ```fortran
    /// interval(4) :: x
    /// interval(8) :: y
    /// y = 2*interval(x, kind=8)
    /// ```
    "FV104" "collapsed-interval", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_node(|_, node| {
        findings.extend(truncated(file, node));
        for (point, interval) in entering(node).filter_map(|point| Some((point, collapsed(file, point)?))) {
            let (text, name) = (file.text(point), file.text(interval));
            let message =
                format!("'{text}' is only the midpoint of '{name}', so the result does not enclose the rest");
            let help = format!("write {name} itself, or MID({name}) if you mean the midpoint");
            findings.push(Finding::new(point.span, message, help));
        }
    });
    findings
}

fn truncated(file: &File, node: &Node) -> Option<Finding> {
    let (standard, arguments) = standard_call(node)?;
    let enclosing = match standard.name {
        "int" | "ifix" | "idint" => "AINT",
        "nint" | "idnint" => "ANINT",
        _ => return None,
    };
    let (text, name) = (file.text(node), file.text(collapsed(file, keyed(arguments, "a")?)?));
    let message = format!("'{text}' looks only at the midpoint of '{name}', and other points may differ");
    let help = format!(
        "enclose it with {enclosing}({name}), or bound it with FLOOR and CEILING; write {}(MID({name})) if you mean the midpoint",
        standard.name.to_uppercase()
    );
    Some(Finding::new(node.span, message, help))
}

fn collapsed<'n>(file: &File, point: &'n Node) -> Option<&'n Node> {
    let midpoint = converted(point).unwrap_or(point);
    let ("mid", [interval]) = midpoint.operation()? else { return None };
    let is_implied = midpoint.span == interval.span || file.letters(midpoint.span).starts_with("real(");
    is_implied.then_some(interval)
}
