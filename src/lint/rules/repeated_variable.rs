use rustc_hash::FxHashMap;

use crate::lint::file::File;
use crate::lint::finding::Finding;
use crate::semantics::symbols::Attributes;
use crate::semantics::tree::{Node, NodeKind};

rule! {
    /// A variable occurs more than once in an expression, so the result may be too wide.
    ///
    /// Each occurrence is taken for a different point: with X = [0,1], `X**2 - X` is [-1,1], and its range is
    /// [-0.25,0]. The rule is silent where sharpening is on.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = x**2 - x
    /// ```
    ///
    /// Rewrite the expression, or turn sharpening on. In a mean-value or Krawczyk form the occurrences are
    /// different points, and sharpening must stay off.
    ///
    /// ```fortran
    /// interval :: x, y
    /// !$interval sharpen
    /// y = x**2 - x
    /// ```
    "FV302" "repeated-variable", default: false, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_expression(|statement, expression| {
        let mut roots = Vec::from_iter((!statement.sharpen).then_some(expression));
        while let Some(root) = roots.pop() {
            let mut variables = Vec::new();
            occurrences(file, root, &mut variables, &mut roots);
            let mut by_text: FxHashMap<String, Vec<&Node>> = FxHashMap::default();
            variables.into_iter().for_each(|variable| by_text.entry(file.letters(variable.span)).or_default().push(variable));
            for same in by_text.into_values().filter(|same| same.len() > 1) {
                let message = format!("'{}' occurs {} times, so the result may be too wide", file.text(same[0]), same.len());
                let help = "if all stand for one point, put !$INTERVAL SHARPEN before the statement, or rewrite it with fewer";
                findings.push(Finding::new(same[1].span, message, help));
            }
        }
    });
    findings
}

/// The variables of one arithmetic expression. The operands of anything else are expressions of their own.
fn occurrences<'a>(file: &File, node: &'a Node, variables: &mut Vec<&'a Node>, roots: &mut Vec<&'a Node>) {
    let is_arithmetic = match &node.kind {
        // Complex intervals are not sharpened.
        _ if !node.ty.is_real_interval() => false,
        NodeKind::Variable(id, _) => {
            variables.extend(
                Some(node)
                    .filter(|_| !file.symbols()[*id].has(Attributes::PARAMETER) && node.is_repeatable()),
            );
            false
        }
        NodeKind::Operation(entry, _) => {
            !entry.is_complex() && !matches!(entry.name, "is" | "ch" | "span" | "pair" | "divix")
        }
        NodeKind::Paren(_) | NodeKind::Convert(_) => true,
        _ => node.twin().is_some(),
    };
    node.children(&mut |child| {
        if is_arithmetic { occurrences(file, child, variables, roots) } else { roots.push(child) }
    });
}
