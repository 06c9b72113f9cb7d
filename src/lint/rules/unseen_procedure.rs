use crate::lint::file::File;
use crate::lint::finding::Finding;
use crate::semantics::tree::{Callee, NodeKind};

rule! {
    /// An interval is passed to a procedure whose interface cannot be seen.
    ///
    /// Nothing checks such a call. If the dummy is REAL, the procedure reads the lower bound alone, or takes
    /// an array's bounds for its elements, and the result looks plausible.
    ///
    /// ```fortran
    /// interval :: x(3)
    /// call solve(x)
    /// ```
    ///
    /// Put the procedure in a module, or give it an interface. It is also seen if one of the files that are
    /// checked together defines it, and only one.
    ///
    /// ```fortran
    /// interface
    ///   subroutine solve(x)
    ///     interval :: x(3)
    ///   end subroutine
    /// end interface
    /// interval :: x(3)
    /// call solve(x)
    /// ```
    "FV107" "unseen-procedure", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let mut findings = Vec::new();
    file.each_node(|_, node| {
        let NodeKind::Call(call) = &node.kind else { return };
        let Callee::Unseen(name) = &call.callee else { return };
        let mut values = call.arguments.iter().map(|argument| &argument.value);
        let Some(value) = values.find(|value| file.symbols().holds_intervals(value.ty)) else { return };
        let message = format!("nothing shows that '{name}' takes an interval for '{}'", file.text(value));
        let help = format!("put '{name}' in a module or give it an INTERFACE block; if it has one, name its source's folder with -I");
        findings.push(Finding::new(node.span, message, help));
    });
    findings
}
