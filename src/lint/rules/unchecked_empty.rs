use rustc_hash::FxHashMap;

use crate::lint::file::{File, bare, standard_call};
use crate::lint::finding::Finding;
use crate::lint::flow::{self, Facts, Tracker, variable};
use crate::semantics::standard::Treats;
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;

rule! {
    /// An intersection reaches MID, WID, MAG or MIG with no ISEMPTY or `.DJ.` test before it.
    ///
    /// `.IS.` and DIVIX may give the empty set, whose measures are NaN. Every comparison with NaN is false,
    /// so a loop may never end, or end as if it had converged. The rule follows the value through
    /// assignments, arithmetic, branches and loops within one procedure.
    ///
    /// ```fortran
    /// interval :: x, step
    /// x = x .is. step
    /// print *, mid(x)
    /// ```
    ///
    /// Test it first:
    ///
    /// ```fortran
    /// interval :: x, step
    /// x = x .is. step
    /// if (isempty(x)) stop 'there is no root'
    /// print *, mid(x)
    /// ```
    "FV204" "unchecked-empty", default: true, Some(check)
}

/// A fact is the span of an intersection that the variable comes from.
struct Empties<'a> {
    file: File<'a>,
    intersections: FxHashMap<Span, &'a [Node]>,
    /// The latest pairs that were tested for overlap, and have not changed since.
    tested: Vec<&'a [Node]>,
}

fn check(file: &File) -> Vec<Finding> {
    if !file.has_operation(&["is", "divix"]) {
        return Vec::new();
    }
    let mut empties = Empties { file: *file, intersections: FxHashMap::default(), tested: Vec::new() };
    flow::follow(file, &mut empties, &Facts::default())
}

impl<'a> Empties<'a> {
    fn is_same_pair(&self, a: &[Node], b: &[Node]) -> bool {
        let is_among =
            |one: &Node| b.iter().any(|other| bare(one).is_written_like(bare(other), self.file.source));
        a.iter().all(is_among)
    }

    /// The intersection that may make `node` empty.
    fn cause(&mut self, node: &'a Node, facts: &Facts<Span>) -> Option<Span> {
        let moves =
            || standard_call(node).is_some_and(|(standard, _)| matches!(standard.treats, Treats::Moves(_)));
        match &node.kind {
            _ if !node.ty.is_interval() => return None,
            NodeKind::Variable(..) => return facts.of(node),
            NodeKind::Operation(entry, operands) if entry.name == "ch" => {
                return self.cause(&operands[0], facts).and(self.cause(&operands[1], facts));
            }
            NodeKind::Operation(entry, operands)
                if matches!(entry.name, "is" | "divix")
                    && !self.tested.iter().any(|pair| self.is_same_pair(operands, pair)) =>
            {
                self.intersections.insert(node.span, operands);
                return Some(node.span);
            }
            NodeKind::Call(_) if !moves() => return None,
            _ => {}
        }
        let mut cause = None;
        node.children(&mut |child| cause = cause.or_else(|| self.cause(child, facts)));
        cause
    }

    fn test_one(&mut self, value: &'a Node, facts: &mut Facts<Span>) {
        if let Some(("is" | "divix", operands)) = bare(value).operation() {
            self.test_pair(operands, facts);
        }
        if let Some(cause) = self.cause(value, facts) {
            facts.forget(|fact| fact == cause);
        }
    }

    fn test_pair(&mut self, pair: &'a [Node], facts: &mut Facts<Span>) {
        const KEPT: usize = 16;
        self.tested.truncate(KEPT - 1);
        self.tested.insert(0, pair);
        facts.forget(|fact| self.is_same_pair(self.intersections[&fact], pair));
    }
}

impl<'a> Tracker<'a> for Empties<'a> {
    type Fact = Span;

    fn read(&mut self, expression: &'a Node, facts: &mut Facts<Span>, findings: &mut Vec<Finding>) {
        expression.walk(&mut |node| match (node.operation(), &node.kind, node.ty) {
            (Some(("isempty", [value]) | ("in" | "encloses", [_, value])), ..) => self.test_one(value, facts),
            (Some(("dj" | "peq", pair)), ..) => {
                self.test_pair(pair, facts);
                pair.iter().for_each(|value| self.test_one(value, facts));
            }
            // INF(X) > SUP(X) is a test too.
            (_, NodeKind::Plain(plain), Type::Logical(_)) if let [a, b] = &plain.1[..] => {
                if let (Some(("inf", x)), Some(("sup", y))) | (Some(("sup", x)), Some(("inf", y))) =
                    (a.operation(), b.operation())
                    && self.is_same_pair(x, y)
                {
                    self.test_one(&x[0], facts);
                }
            }
            _ => {}
        });
        expression.walk(&mut |node| {
            let NodeKind::Operation(entry, operands) = &node.kind else { return };
            let ("mid" | "wid" | "mag" | "mig", [value]) = (entry.name, &operands[..]) else { return };
            let Some(cause) = self.cause(value, facts) else { return };
            let (text, measure) = (self.file.text(value), entry.name.to_uppercase());
            let message = format!("'{text}' may be empty, and then its {measure} is NaN");
            let help = format!("test it first, as in IF (ISEMPTY({text})) EXIT");
            let elsewhere = Some(cause).filter(|&cause| !node.span.contains(cause));
            findings.push(Finding::new(node.span, message, help).caused_by(elsewhere, "this may be empty"));
        });
    }

    fn assigned(&mut self, target: &'a Node, value: &'a Node, facts: &Facts<Span>) -> Option<Span> {
        let cause = self.cause(value, facts);
        let is_changed = |node: &Node| node.any(&|part| variable(part) == variable(target));
        self.tested.retain(|pair| !pair.iter().any(is_changed));
        cause
    }
}
