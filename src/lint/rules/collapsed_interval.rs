use crate::lint::file::{File, converted, entering};
use crate::lint::finding::Finding;
use crate::semantics::tree::Node;

rule! {
    /// REAL or DBLE of an interval is used in interval context.
    ///
    /// These give the midpoint, so the rest of the interval is lost. They are often left over from
    /// converting a REAL program.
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

fn collapsed<'n>(file: &File, point: &'n Node) -> Option<&'n Node> {
    let midpoint = converted(point).unwrap_or(point);
    let ("mid", [interval]) = midpoint.operation()? else { return None };
    let is_implied = midpoint.span == interval.span || file.letters(midpoint.span).starts_with("real(");
    is_implied.then_some(interval)
}
