use crate::lint::file::{File, converted, entering, standard_call};
use crate::lint::finding::Finding;
use crate::lint::flow::{self, Facts, Tracker};
use crate::semantics::constant::Scalar;
use crate::semantics::fold;
use crate::semantics::standard::Treats;
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::operator::Operator;

rule! {
    /// INF, SUP, WID, MAG or MIG goes through rounded REAL arithmetic and comes back as a bound.
    ///
    /// REAL arithmetic rounds to nearest, so half of the time it moves a bound inward. Storing a bound in
    /// a REAL of a smaller kind does the same. Picking a point with MID or `(INF(X) + SUP(X))/2` is fine,
    /// and so is a bound that NEAREST has moved outward.
    ///
    /// ```fortran
    /// interval :: x, y
    /// real(8) :: lower
    /// lower = inf(x)/3
    /// y = interval(lower, sup(x))
    /// ```
    ///
    /// Do the arithmetic in interval context:
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = interval(inf(x)/3, sup(x))
    /// ```
    "FV103" "point-round-trip", default: true, Some(check)
}

/// What a REAL has from an interval.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Measure {
    Lower,
    Upper,
    Width,
    Other,
    /// With the expression that rounds it.
    Rounded(Span),
}

struct Measures<'a>(File<'a>);

fn check(file: &File) -> Vec<Finding> {
    flow::follow(file, &mut Measures(*file), &Facts::default())
}

fn rounded(measure: Measure, node: &Node) -> Measure {
    if let Measure::Rounded(_) = measure { measure } else { Measure::Rounded(node.span) }
}

fn stored(measure: Measure, value: &Node, ty: Type) -> Measure {
    let narrows = ty.kind().zip(value.ty.kind()).is_some_and(|(to, from)| to < from);
    if narrows { rounded(measure, value) } else { measure }
}

fn operands<'n>(node: &'n Node, operator: &Operator) -> Option<[&'n Node; 2]> {
    match &node.without_parens().kind {
        NodeKind::Plain(plain)
            if plain.0 == *operator
                && let [a, b] = &plain.1[..] =>
        {
            Some([a, b])
        }
        _ => None,
    }
}

impl Measures<'_> {
    fn of(&self, node: &Node, facts: &Facts<Measure>) -> Option<Measure> {
        if !matches!(node.ty, Type::Real(_)) || self.is_midpoint(node, facts) {
            return None;
        }
        let worst = || {
            let mut worst = None;
            node.children(&mut |child| worst = worst.max(self.of(child, facts)));
            worst
        };
        match &node.kind {
            NodeKind::Variable(..) | NodeKind::Operation(..) => leaf(node, facts),
            NodeKind::Plain(plain) if plain.1.len() == 2 => Some(rounded(worst()?, node)),
            NodeKind::Plain(_) => Some(worst()?.max(Measure::Other)),
            NodeKind::Paren(_) | NodeKind::Array(..) | NodeKind::ImpliedDo(_) => worst(),
            _ if let Some(value) = converted(node) => Some(stored(self.of(value, facts)?, value, node.ty)),
            _ => match standard_call(node)?.0 {
                standard if matches!(standard.name, "maxval" | "minval") => worst(),
                standard => match standard.treats {
                    Treats::Enclosed("abs" | "max" | "min" | "sign" | "aint" | "anint")
                    | Treats::Moves(_) => worst(),
                    Treats::Enclosed(_) | Treats::Reduces | Treats::Rounded => Some(rounded(worst()?, node)),
                    _ => None,
                },
            },
        }
    }

    fn halved<'n>(&self, node: &'n Node) -> Option<&'n Node> {
        let is = |node: &Node, wanted: f64| {
            let value = fold::value_as(self.0.symbols(), node, Type::Real(Some(8)));
            value.is_some_and(|value| value.scalar() == Some(&Scalar::Real(wanted)))
        };
        match (operands(node, &Operator::Divide), operands(node, &Operator::Times)) {
            (Some([whole, two]), _) if is(two, 2.0) => Some(whole),
            (_, Some([whole, half])) if is(half, 0.5) => Some(whole),
            (_, Some([half, whole]))
                if matches!(half.kind, NodeKind::Real(_) | NodeKind::Variable(..)) && is(half, 0.5) =>
            {
                Some(whole)
            }
            _ => None,
        }
    }

    /// (a + b)/2, a/2 + b/2, a + w/2 and a + (b - a)/2.
    fn is_midpoint(&self, node: &Node, facts: &Facts<Measure>) -> bool {
        let are_ends = |pair: [Option<&Node>; 2]| {
            let ends = pair.map(|end| leaf(end?, facts));
            ends.contains(&Some(Measure::Lower)) && ends.contains(&Some(Measure::Upper))
        };
        let joins_ends =
            |node: &Node, operator| operands(node, operator).is_some_and(|pair| are_ends(pair.map(Some)));
        let Some([a, b]) = operands(node, &Operator::Plus) else {
            return self.halved(node).is_some_and(|sum| joins_ends(sum, &Operator::Plus));
        };
        let is_width =
            |width: &Node| leaf(width, facts) == Some(Measure::Width) || joins_ends(width, &Operator::Minus);
        are_ends([self.halved(a), self.halved(b)])
            || (leaf(a, facts) == Some(Measure::Lower) && self.halved(b).is_some_and(is_width))
    }

    /// A relation makes no new interval of its operands.
    fn search(&self, node: &Node, facts: &Facts<Measure>, findings: &mut Vec<Finding>) {
        if matches!((&node.kind, node.ty), (NodeKind::Operation(..), Type::Logical(_))) {
            return;
        }
        for point in entering(node) {
            if let Some(Measure::Rounded(span)) = self.of(point, facts) {
                let message = format!(
                    "'{}' may have been rounded inward, and here becomes a bound",
                    self.0.text(point)
                );
                let help = format!(
                    "compute it in interval context, as in INTERVAL({}), and keep it in an interval",
                    self.0.source.excerpt(span)
                );
                findings
                    .push(Finding::new(point.span, message, help).caused_by(span, "rounded to nearest here"));
            }
        }
        node.children(&mut |child| self.search(child, facts, findings));
    }
}

fn leaf(node: &Node, facts: &Facts<Measure>) -> Option<Measure> {
    match node.operation() {
        Some(("inf", _)) => Some(Measure::Lower),
        Some(("sup", _)) => Some(Measure::Upper),
        Some(("wid", _)) => Some(Measure::Width),
        Some(("mag" | "mig", _)) => Some(Measure::Other),
        _ => facts.of(node.without_parens()),
    }
}

impl<'a> Tracker<'a> for Measures<'a> {
    type Fact = Measure;

    fn read(&mut self, expression: &Node, facts: &mut Facts<Measure>, findings: &mut Vec<Finding>) {
        self.search(expression, facts, findings);
    }

    fn assigned(&mut self, target: &Node, value: &Node, facts: &Facts<Measure>) -> Option<Measure> {
        let measure = self.of(value, facts).filter(|_| matches!(target.ty, Type::Real(_)))?;
        Some(stored(measure, value, target.ty))
    }
}
