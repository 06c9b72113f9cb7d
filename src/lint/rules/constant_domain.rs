use fortival_runtime::table::{Entry, Param};
use fortival_runtime::{Interval, Signals};

use crate::lint::file::File;
use crate::lint::finding::Finding;
use crate::semantics::constant::{Constant, Scalar};
use crate::semantics::fold;
use crate::semantics::tree::{Node, NodeKind};

rule! {
    /// A constant operand is certain to divide by zero or to leave a function's domain.
    ///
    /// Dividing by an interval that holds zero gives the whole line. An argument is cut to its function's
    /// domain, perhaps to nothing. Both signal an IEEE flag, which stops a program that traps it.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = x*sqrt((<-1, 4>))
    /// ```
    ///
    /// Keep the constant inside the domain:
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = x*sqrt((<0, 4>))
    /// ```
    "FV205" "constant-domain", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_node(|_, node| {
        let NodeKind::Operation(entry, operands) = &node.kind else { return };
        let Some(signals) = signals(file, node, entry, operands) else { return };
        let (text, last) = (file.text(node), file.text(&operands[operands.len() - 1]));
        let (message, help) = match entry.name {
            "div" => (
                format!(
                    "'{last}' holds zero, so this quotient is the whole {}",
                    if entry.is_complex() { "plane" } else { "line" }
                ),
                if entry.is_complex() {
                    "see to the divisor"
                } else {
                    "see to the divisor; to divide by an interval that holds zero, use DIVIX"
                },
            ),
            "span" => (
                format!("the bounds of '{text}' cross, so it is the whole line"),
                "put the smaller bound first",
            ),
            _ if signals.invalid => (
                format!("'{text}' leaves the function's domain, and signals IEEE_INVALID"),
                "keep the constant inside the domain; the part outside it is dropped",
            ),
            _ => (
                format!("'{text}' meets a pole, and signals IEEE_DIVIDE_BY_ZERO"),
                "keep the constant away from the pole",
            ),
        };
        findings.push(Finding::new(node.span, message, help));
    });
    findings
}

/// What the operation is sure to signal, if anything.
fn signals(file: &File, node: &Node, entry: &Entry, operands: &[Node]) -> Option<Signals> {
    if !node.ty.is_interval()
        || matches!(entry.name, "add" | "sub" | "mul" | "neg" | "is" | "ch" | "max" | "min")
    {
        return None;
    }
    let any = |x: f64| {
        let x = Interval::new(x, x);
        Constant::from(if entry.is_complex() { Scalar::Rectangle(x.into()) } else { Scalar::Interval(x) })
    };
    let operand = |(index, operand): (usize, &Node)| match (entry.name, index) {
        // The divisor alone decides.
        ("div" | "mod" | "modulo", 0) => Some(any(1.0)),
        // A power of an interval exponent cuts its base, whatever the exponent.
        ("pow", 1) => fold::value(file.symbols(), operand).or(Some(any(0.5))),
        _ => fold::value(file.symbols(), operand),
    };
    let constants: Vec<_> = operands.iter().enumerate().map(operand).collect::<Option<_>>()?;
    let of_element = |index: usize| {
        let value = |(constant, param): (&Constant, &Param)| constant.at(index)?.argument(param.ty);
        let values: Vec<_> = constants.iter().zip(entry.params).map(value).collect::<Option<_>>()?;
        let (_, signals) = entry.evaluate(&values, node.ty.interval_kind())?;
        (signals.invalid || signals.divide_by_zero).then_some(signals)
    };
    (0..constants.iter().map(|constant| constant.elements.len()).max()?).find_map(of_element)
}
