use crate::lint::file::{File, written};
use crate::lint::finding::{Finding, Safety};
use crate::semantics::tree::NodeKind;

rule! {
    /// `.IS.` or `.CH.` stands beside arithmetic without parentheses, where a module would group it otherwise.
    ///
    /// Here `.IS.` binds like `*`, and `.CH.` like `+`. In a module they are defined operators, which bind
    /// last. So code that comes from a module, or a reader who knows one, may mean `(A + B) .IS. C` by this:
    ///
    /// ```fortran
    /// interval :: a, b, c, x
    /// x = a + b .is. c
    /// ```
    ///
    /// Add parentheses. `--fix` adds those that keep the present meaning.
    ///
    /// ```fortran
    /// interval :: a, b, c, x
    /// x = a + (b .is. c)
    /// ```
    "FV203" "ambiguous-precedence", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_node(|_, node| {
        let NodeKind::Operation(outer, operands) = &node.kind else { return };
        for (index, operand) in operands.iter().map(written).enumerate() {
            let NodeKind::Operation(inner, _) = &operand.kind else { continue };
            let is_grouped_otherwise = match (outer.name, inner.name) {
                ("neg", "is") => true,
                ("add" | "sub" | "mul" | "div", "is" | "ch") => file.infix(node).is_some(),
                ("ch", "is") => index == 1,
                _ => false,
            };
            let Some(at) = file.infix(operand).filter(|_| is_grouped_otherwise) else { continue };
            let edits = file.enclosing(operand.span, "(");
            let message = format!(
                ".{}. takes only '{}' here, where a module would apply it last",
                inner.name.to_uppercase(),
                file.text(operand)
            );
            let help = format!("add parentheses; the present meaning is {}", file.preview(node.span, &edits));
            findings.push(Finding::new(at, message, help).with_fix(Safety::Safe, edits));
        }
    });
    findings
}
