use crate::lint::file::{File, entering, standard_call};
use crate::lint::finding::{Finding, Safety};
use crate::semantics::fold;
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::operator::Operator;

rule! {
    /// A quotient of INTEGERs in interval context, unless it is known to be exact.
    ///
    /// INTEGER arithmetic stays INTEGER, as in all Fortran: `1/2` is zero, and so is `2**(-1)`. The interval
    /// then encloses the truncated value. `4*n/2` and `n*(n + 1)/2` are known to be exact.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = x**(1/3)
    /// ```
    ///
    /// Make one operand REAL, as `--fix --unsafe-fixes` does. If you mean to truncate, write `INT(n/m)`.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = x**(1.0/3)
    /// ```
    "FV102" "integer-division", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_node(|_, node| entering(node).for_each(|point| search(file, point, &mut findings)));
    findings
}

/// Through the INTEGER arithmetic whose value reaches the interval.
fn search(file: &File, node: &Node, findings: &mut Vec<Finding>) {
    if !matches!(node.ty, Type::Integer(_)) {
        return;
    }
    match binary(node) {
        Some((Operator::Divide, left, right)) if !divides(file, left, right) => {
            findings.push(finding(file, node.without_parens(), left, "drops the remainder"));
        }
        Some((Operator::Power, base, exponent)) => {
            let is_unit = constant(file, base).is_some_and(|base| base.unsigned_abs() == 1);
            let is_negated = matches!(&exponent.without_parens().kind, NodeKind::Plain(plain) if plain.0 == Operator::Minus && plain.1.len() == 1);
            match constant(file, exponent) {
                _ if is_unit => {}
                value if value.map_or(is_negated, |n| n < 0) => {
                    findings.push(finding(
                        file,
                        node.without_parens(),
                        base,
                        "is zero for a negative exponent",
                    ));
                }
                // A computed exponent, as in 2**(n/2), is meant to be whole.
                value => [base]
                    .into_iter()
                    .chain(value.map(|_| exponent))
                    .for_each(|part| search(file, part, findings)),
            }
        }
        _ => {
            let passes_on = standard_call(node).is_some_and(|(standard, _)| {
                matches!(standard.name, "abs" | "max" | "min" | "merge" | "sum" | "reshape")
            });
            if passes_on || matches!(node.kind, NodeKind::Plain(_) | NodeKind::Paren(_) | NodeKind::Array(..))
            {
                node.children(&mut |child| search(file, child, findings));
            } else if let NodeKind::ImpliedDo(implied) = &node.kind {
                implied.items.iter().for_each(|item| search(file, item, findings));
            }
        }
    }
}

fn finding(file: &File, node: &Node, left: &Node, fault: &str) -> Finding {
    let (text, left_text) = (file.text(node), file.text(left));
    let is_power = matches!(binary(node), Some((Operator::Power, ..)));
    let edits = match left.kind {
        NodeKind::Integer(_) if !left_text.contains('_') => vec![(left.span, format!("{left_text}.0"))],
        _ if is_power => file.enclosing(left.span, "(1.0*"),
        _ => vec![(Span::point(left.span.start), "1.0*".into())],
    };
    let help =
        format!("write {}; if you mean to truncate, write INT({text})", file.preview(node.span, &edits));
    Finding::new(node.span, format!("'{text}' is INTEGER arithmetic, which {fault}"), help)
        .with_fix(Safety::Unsafe, edits)
}

fn binary(node: &Node) -> Option<(&Operator, &Node, &Node)> {
    let NodeKind::Plain(plain) = &node.without_parens().kind else { return None };
    let [left, right] = &plain.1[..] else { return None };
    Some((&plain.0, left, right))
}

fn constant(file: &File, node: &Node) -> Option<i64> {
    fold::value(file.symbols(), node)?.integer()
}

fn divides(file: &File, dividend: &Node, divisor: &Node) -> bool {
    match constant(file, divisor) {
        Some(n) => {
            n != 0
                && constant_factor(file, dividend)
                    .unwrap_or_else(|| factor(file, dividend))
                    .is_multiple_of(n.unsigned_abs())
        }
        None => has_factor(file, dividend, divisor) || constant(file, dividend) == Some(0),
    }
}

fn alike(file: &File, a: &Node, b: &Node) -> bool {
    a.without_parens().is_written_like(b.without_parens(), file.source)
}

fn has_factor(file: &File, product: &Node, wanted: &Node) -> bool {
    alike(file, product, wanted)
        || matches!(binary(product), Some((Operator::Times, a, b)) if has_factor(file, a, wanted) || has_factor(file, b, wanted))
}

/// A number that certainly divides the value; 0 if that is zero.
fn factor(file: &File, node: &Node) -> u64 {
    let is_beside = |a: &Node, b: &Node| matches!(binary(b), Some((Operator::Plus | Operator::Minus, same, one)) if one.literal_integer() == Some(1) && alike(file, a, same));
    match binary(node) {
        Some((Operator::Times, a, b)) => {
            let even = if is_beside(a, b) || is_beside(b, a) { 2 } else { 1 };
            let factors = factor(file, a).checked_mul(factor(file, b));
            factors.map_or(
                1,
                |product| if product % 2 == 1 { product.checked_mul(even).unwrap_or(1) } else { product },
            )
        }
        Some((Operator::Plus | Operator::Minus, a, b)) => gcd(factor(file, a), factor(file, b)),
        _ => constant_factor(file, node).unwrap_or(1),
    }
}

fn constant_factor(file: &File, node: &Node) -> Option<u64> {
    Some(fold::value(file.symbols(), node)?.integers()?.into_iter().map(i64::unsigned_abs).fold(0, gcd))
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
