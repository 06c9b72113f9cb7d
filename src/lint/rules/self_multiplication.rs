use rustc_hash::{FxHashMap, FxHashSet};

use crate::lint::file::{File, bare, written};
use crate::lint::finding::{Finding, Safety};
use crate::semantics::tree::{Node, NodeKind};
use crate::source::Span;

rule! {
    /// `X*X`, where `X**2` is narrower.
    ///
    /// A product takes its factors for independent: with X = [-1,2], `X*X` is [-2,4] and `X**2` is [0,4].
    /// The rule is silent where sharpening is on.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = 3*x*x
    /// ```
    ///
    /// Write a power, as `--fix --unsafe-fixes` does. That is wrong only if the two stand for different points.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = 3*x**2
    /// ```
    "FV301" "self-multiplication", default: true, Some(check)
}

fn check(file: &File) -> Vec<Finding> {
    let (mut findings, mut inner) = (Vec::new(), FxHashSet::default());
    file.each_node(|statement, node| {
        if statement.sharpen || inner.contains(&node.span) {
            return;
        }
        let (mut factors, mut rest) = (Vec::new(), node);
        while let NodeKind::Operation(entry, operands) = &rest.kind
            && entry.name == "mul"
            && file.infix(rest).is_some()
        {
            inner.insert(rest.span);
            factors.push(written(&operands[1]));
            rest = written(&operands[0]);
        }
        if !factors.is_empty() {
            factors.push(rest);
            factors.reverse();
            findings.extend(repeats(file, &factors));
        }
    });
    findings
}

fn repeats(file: &File, factors: &[&Node]) -> Vec<Finding> {
    let has_width = |factor: &Node| {
        factor.any(&|part| part.ty.is_interval() && matches!(part.kind, NodeKind::Variable(..)))
    };
    let mut places: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, factor) in factors.iter().enumerate() {
        if bare(factor).ty.is_interval() && has_width(factor) && factor.is_repeatable() {
            places.entry(file.letters(bare(factor).span)).or_default().push(index);
        }
    }
    let finding = |places: Vec<usize>| {
        let [first, .., last] = places[..] else { return None };
        let (factor, span, n) = (factors[first], factors[first].span.to(factors[last].span), places.len());
        let text = file.text(factor);
        // `**` would take only the last operand of anything else.
        let is_primary = file.infix(factor).is_none();
        let power = if is_primary { format!("{text}**{n}") } else { format!("({text})**{n}") };
        let edits = (is_primary && last - first + 1 == n)
            .then(|| vec![(Span::new(factor.span.end, span.end), format!("**{n}"))]);
        let message = format!("'{text}' is multiplied by itself, which is too wide if it holds zero");
        Some(Finding::new(span, message, format!("write {power}")).with_fix(Safety::Unsafe, edits))
    };
    places.into_values().filter_map(finding).collect()
}
