use crate::lint::file::{File, Jump, bare, standard_call};
use crate::lint::finding::{Finding, Safety};
use crate::semantics::tree::{Node, NodeKind, Stmt, StmtKind, keyed};
use crate::source::Span;
use crate::syntax::ast::{Closes, StatementKind as S};
use crate::syntax::operator::Operator;

rule! {
    /// An ELSE or `.NOT.` takes a failed "certainly" relation for its opposite.
    ///
    /// `X < Y` is also false when the two overlap, so its failure proves nothing. ELSEWHERE and MERGE are
    /// judged like ELSE. A branch that only leads to ERROR STOP is fine.
    ///
    /// ```fortran
    /// interval :: x, y
    /// if (x < 0) then
    ///   y = -x
    /// else
    ///   y = x
    /// end if
    /// ```
    ///
    /// Test three ways. If "possibly" is what you mean, write `X .PGE. 0`, as `--fix` does for `.NOT.`.
    ///
    /// ```fortran
    /// interval :: x, y
    /// if (x < 0) then
    ///   y = -x
    /// else if (x >= 0) then
    ///   y = x
    /// else
    ///   y = 0 .ch. mag(x)
    /// end if
    /// ```
    "FV202" "uncertain-branch", default: true, Some(check)
}

/// Each "certainly" order relation, the "possibly" relation that is its negation, and its opposite.
const RELATIONS: [[&str; 3]; 4] =
    [["clt", "pge", ">="], ["cle", "pgt", ">"], ["cgt", "ple", "<="], ["cge", "plt", "<"]];

/// A test that one operand is certainly below the other.
struct Certain<'a> {
    node: &'a Node,
    operands: &'a [Node],
    row: [&'static str; 3],
}

impl<'a> Certain<'a> {
    fn of(node: &'a Node) -> Option<Self> {
        let (name, operands) = node.operation()?;
        Some(Self {
            node: node.without_parens(),
            operands,
            row: *RELATIONS.iter().find(|row| row[0] == name)?,
        })
    }

    /// Those whose failure makes the condition false.
    fn within(condition: &'a Node, found: &mut Vec<Self>) {
        let condition = condition.without_parens();
        let joins = matches!(&condition.kind, NodeKind::Plain(plain) if matches!(plain.0, Operator::And | Operator::Or))
            || standard_call(condition).is_some_and(|(standard, _)| matches!(standard.name, "all" | "any"));
        found.extend(Self::of(condition));
        if joins {
            condition.children(&mut |part| Self::within(part, found));
        }
    }

    fn lesser_first(&self) -> [&'a Node; 2] {
        let [a, b] = [bare(&self.operands[0]), bare(&self.operands[1])];
        if self.row[0].starts_with("cl") { [a, b] } else { [b, a] }
    }

    /// Whether `other` tests one of the intervals from the other side, or for overlap.
    fn is_completed_by(&self, other: &Node, file: &File) -> bool {
        let same = |own: &Node, other: &Node| {
            own.ty.is_interval()
                && !matches!(own.kind, NodeKind::Interval(_))
                && own.is_written_like(bare(other), file.source)
        };
        let [lesser, greater] = self.lesser_first();
        other.any(&|part| match (Certain::of(part), part.operation()) {
            (Some(test), _) => same(lesser, test.lesser_first()[1]) || same(greater, test.lesser_first()[0]),
            (_, Some(("in" | "encloses" | "dj" | "peq" | "plt" | "ple" | "pgt" | "pge", operands))) => {
                operands.iter().any(|operand| same(lesser, operand) || same(greater, operand))
            }
            _ => false,
        })
    }

    fn finding(&self, at: Span, word: &str, file: &File) -> Finding {
        let [left, right] = [0, 1].map(|index| file.text(&self.operands[index]));
        let (possibly, opposite) = (self.row[1].to_uppercase(), self.row[2]);
        let message = format!(
            "{word} takes a false '{}' for its opposite, but it is also false on overlap",
            file.text(self.node)
        );
        let help = format!(
            "test {left} {opposite} {right} as well, and treat the overlap apart; or say {left} .{possibly}. {right}"
        );
        Finding::new(at, message, help)
    }
}

/// The first relation in `conditions` that no other test completes.
fn two_way<'a>(file: &File, conditions: &[&'a Node], others: &[&Node]) -> Option<Certain<'a>> {
    conditions.iter().find_map(|&condition| {
        let mut tests = Vec::new();
        Certain::within(condition, &mut tests);
        // The two halves of `a < x .and. x < b` fail together.
        let is_one_test =
            !matches!(&condition.without_parens().kind, NodeKind::Plain(plain) if plain.0 == Operator::Or);
        let rest = || {
            conditions.iter().chain(others).filter(|&&other| !(is_one_test && std::ptr::eq(other, condition)))
        };
        tests.into_iter().find(|test| !rest().any(|other| test.is_completed_by(other, file)))
    })
}

fn condition(statement: &Stmt) -> Option<&Node> {
    match &statement.kind {
        StmtKind::If(parts) => Some(&parts.0),
        StmtKind::Other(nodes) | StmtKind::Masked(nodes, _) => nodes.first(),
        _ => None,
    }
}

/// An IF or WHERE construct.
struct Construct<'a> {
    conditions: Vec<&'a Node>,
    /// Those of the jumps just before it.
    guards: Vec<&'a Node>,
}

fn check(file: &File) -> Vec<Finding> {
    /// Tests further away than this are not taken to belong together.
    const NEAR: usize = 8;
    let (mut findings, mut open, mut guards) = (Vec::new(), Vec::<Construct>::new(), Vec::new());
    for (index, (statement, written)) in file.model.statements.iter().zip(&file.syntax.statements).enumerate()
    {
        let next = file.model.statements.get(index + 1);
        let stops = |statement: Option<&Stmt>| {
            statement.and_then(|statement| file.jump(statement)) == Some(Jump::ErrorStop)
        };
        let mut is_assertion = false;
        match (&written.kind, &statement.kind) {
            (S::IfThen(_) | S::Where(_, None), _) => {
                open.push(Construct {
                    conditions: Vec::from_iter(condition(statement)),
                    guards: guards.clone(),
                });
                is_assertion = stops(next);
            }
            (S::ElseIf(_) | S::ElseWhere(Some(_)), _) => {
                open.last_mut().into_iter().for_each(|last| last.conditions.extend(condition(statement)))
            }
            (S::Else | S::ElseWhere(None), _)
                if !stops(next)
                    && let Some((last, outer)) = open.split_last() =>
            {
                let outer = outer.iter().rev().take(NEAR).flat_map(|outer| &outer.conditions);
                let others: Vec<_> =
                    last.guards.iter().chain(outer).copied().chain(next.and_then(condition)).collect();
                let word = if written.kind == S::Else { "ELSE" } else { "ELSEWHERE" };
                let test = two_way(file, &last.conditions, &others);
                findings.extend(test.map(|test| {
                    test.finding(statement.span, word, file).caused_by(test.node.span, "tested here")
                }));
            }
            (S::End(Closes::If | Closes::Where), _) => drop(open.pop()),
            (_, StmtKind::If(parts)) => is_assertion = stops(Some(&parts.1)),
            _ => {}
        }
        match &statement.kind {
            StmtKind::If(parts) if file.jump(&parts.1).is_some() && guards.len() < NEAR => {
                guards.push(&parts.0)
            }
            _ => guards.clear(),
        }
        if !is_assertion {
            statement.expressions(&mut |whole| {
                whole.walk(&mut |node| findings.extend(in_expression(file, statement, whole, node)))
            });
        }
    }
    findings
}

/// `.NOT.` and MERGE. `whole` is the expression that holds `node`.
fn in_expression(file: &File, statement: &Stmt, whole: &Node, node: &Node) -> Option<Finding> {
    if let Some((_, arguments)) = standard_call(node).filter(|(standard, _)| standard.name == "merge") {
        let test = two_way(file, &[keyed(arguments, "mask")?], &[whole])?;
        return Some(test.finding(test.node.span, "MERGE", file));
    }
    let NodeKind::Plain(plain) = &node.kind else { return None };
    let (Operator::Not, [operand]) = (&plain.0, &plain.1[..]) else { return None };
    let others = Some(whole).filter(|whole| whole.without_parens().span != node.span);
    let test = two_way(file, &[operand], others.as_slice())?;
    let is_simple =
        test.node.span == operand.without_parens().span && file.is_intrinsic(test.row[1], statement);
    let edits = file.infix(test.node).filter(|_| is_simple).map(|at| {
        let possibly = file.cased(&format!(".{}.", test.row[1]), statement);
        let edits = [(Span::new(node.span.start, test.node.span.start), String::new()), (at, possibly)];
        let close = Some((Span::new(test.node.span.end, node.span.end), String::new()))
            .filter(|close| !close.0.is_empty());
        edits.into_iter().chain(close).collect()
    });
    Some(test.finding(node.span, ".NOT.", file).with_fix(Safety::Safe, edits))
}
