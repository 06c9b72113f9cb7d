use crate::lint::decisions::{Arm, Decision, Decisions, Region};
use crate::lint::file::{File, Jump, standard_call};
use crate::lint::finding::{Finding, Safety};
use crate::lint::flow::{Variable, variable};
use crate::lint::purpose::Purposes;
use crate::lint::relations::{Certain, Kept, Route};
use crate::semantics::tree::{Node, NodeKind, Routine, StmtKind, keyed};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::StatementKind as S;
use crate::syntax::operator::Operator;

rule! {
    /// A branch takes a failed `<`, `<=`, `>` or `>=` on intervals for its opposite.
    ///
    /// `X < Y` is also false when the two overlap, so its failure proves nothing. The rule reports ELSE,
    /// ELSEWHERE, `.NOT.`, MERGE, a conditional expression, DO WHILE and the mask of a reduction. It reports
    /// an IF, ELSE IF, WHERE or FORALL without ELSE, and a RETURN, GO TO, EXIT or CYCLE, where some
    /// interval's value depends on the way taken. It follows a relation into a LOGICAL variable or function.
    ///
    /// ```fortran
    /// interval :: x, y
    /// y = x
    /// if (x < 0) y = -x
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
    ///
    /// These are not reported:
    ///
    /// - a relation that is spelt out, such as `X .CLT. 0`, or whose overlap is tested beside it;
    /// - a proof, whose branch only prints, counts, sets a LOGICAL or stops;
    /// - pruning, where the code that goes on works with MID, WID, INF, SUP, `.IS.` or `.CH.`, or recurses.
    ///
    /// The rule judges by the look of the code. To be sure, translate with `--check-branches`: the program
    /// then stops at the first relation that its operands do not decide.
    "FV202" "uncertain-branch", default: true, Some(check)
}

struct Judge<'a> {
    file: File<'a>,
    decisions: Decisions<'a>,
    kept: Kept<'a>,
    purposes: Purposes<'a>,
}

fn check(file: &File) -> Vec<Finding> {
    if !file.has_operation(&["clt", "cle", "cgt", "cge"]) {
        return Vec::new();
    }
    let judge = Judge {
        file: *file,
        decisions: Decisions::of(file),
        kept: Kept::of(file),
        purposes: Purposes::of(file),
    };
    let mut findings = Vec::from_iter(judge.decisions.all.iter().filter_map(|one| judge.decision(one)));
    for (at, statement) in file.model.statements.iter().enumerate() {
        statement.expressions(&mut |whole| judge.expression(at, whole, whole, &mut findings));
    }
    findings
}

impl<'a> Judge<'a> {
    fn finding(&self, test: &Certain, at: Span, fault: &str) -> Finding {
        let [left, right] = [0, 1].map(|index| self.file.text(&test.operands[index]));
        let (possibly, opposite) = (test.possibly.to_uppercase(), test.opposite);
        let message = format!(
            "{fault} takes a false '{}' for its opposite, but it is also false on overlap",
            self.file.text(test.node)
        );
        let help = format!(
            "test {left} {opposite} {right} as well, and treat the overlap apart; or say {left} .{possibly}. {right}"
        );
        let elsewhere = Some(test.node.span).filter(|&span| !at.contains(span));
        Finding::new(at, message, help).caused_by(elsewhere, "tested here")
    }

    fn tests(&self, decision: &Decision<'a>) -> Vec<Certain<'a>> {
        // A chain of any length is judged by its head.
        decision.arms.iter().take(64).flat_map(|arm| self.tests_of(arm)).collect()
    }

    fn tests_of(&self, arm: &Arm<'a>) -> Vec<Certain<'a>> {
        arm.condition.map_or_else(Vec::new, |condition| self.kept.tests(condition, arm.head))
    }

    fn opposes(&self, decision: &Decision<'a>, test: &Certain) -> bool {
        self.tests(decision).iter().any(|other| test.is_opposite(other, &self.file))
    }

    /// Whether the test is in the standard's spelling, and nothing settles it or deals with its overlap.
    fn is_open(&self, test: &Certain, at: usize, decision: Option<&Decision<'a>>) -> bool {
        let previous = at.checked_sub(1).filter(|_| self.file.source.statements[at].label.is_none());
        let is_loop = decision.is_some_and(|decision| decision.is_while);
        let previous = previous.filter(|_| !is_loop).map(|at| &self.file.model.statements[at]);
        !test.is_spelt_out(&self.file)
            && !test.is_decided(previous, &self.file)
            && decision.is_none_or(|decision| !self.is_dealt_with(test, decision))
    }

    fn is_dealt_with(&self, test: &Certain, decision: &Decision<'a>) -> bool {
        let all = &self.decisions;
        let is_current = |guard: &&Decision| {
            let between = self.purposes.assignments(&(guard.whole.end..decision.whole.start));
            !between.iter().any(|[target, _]| variable(target).is_some_and(|name| test.mentions(name)))
        };
        let inner = decision.otherwise().and_then(|arm| all.starting_at(arm.body.start));
        let is_beside = decision.otherwise().is_none();
        let beside = all.before(decision).chain(all.after(decision)).filter(|_| is_beside);
        let near =
            all.around(decision).chain(all.guards(decision).filter(is_current)).chain(inner).chain(beside);
        near.chain([decision]).flat_map(|near| near.arms.iter().take(64)).any(|arm| {
            // `x < 0 .or. x > 0` asks whether the sign is decided.
            let tests = self.tests_of(arm);
            let is_pair = |one: &Certain| {
                test.is_opposite(one, &self.file)
                    && tests.iter().any(|other| one.is_opposite(other, &self.file))
            };
            arm.condition.is_some_and(|condition| test.overlap_is_tested_in(condition, &self.file))
                || tests.iter().any(is_pair)
        })
    }

    fn decision(&self, decision: &Decision<'a>) -> Option<Finding> {
        decision.arms.iter().enumerate().take(64).find_map(|(index, arm)| {
            let tests = self.tests_of(arm).into_iter().filter(|test| test.route != Route::Negated);
            tests.filter(|test| self.is_open(test, arm.head, Some(decision))).find_map(|test| {
                let (at, fault) = match decision.otherwise() {
                    _ if decision.is_while => self.repetition(decision),
                    Some(otherwise) => self.two_ways(decision, index, otherwise, &test),
                    None if self.decisions.leaves(decision) => self.early_jump(decision, arm, &test),
                    None => self.one_way(decision, arm, &test),
                }?;
                Some(self.finding(&test, at, fault))
            })
        })
    }

    fn repetition(&self, decision: &Decision<'a>) -> Option<(Span, &'static str)> {
        let condition = decision.conditions().next()?;
        (!self.purposes.searches(&decision.whole)).then_some((condition.span, "DO WHILE"))
    }

    fn by_cases(&self, region: &Region, test: &Certain) -> bool {
        self.purposes.defines_by_cases(region, test) && !self.purposes.searches(region)
    }

    fn two_ways(
        &self,
        decision: &Decision<'a>,
        index: usize,
        otherwise: &Arm,
        test: &Certain,
    ) -> Option<(Span, &'static str)> {
        let all = &self.decisions;
        let guards = all.before(decision).take_while(|guard| all.leaves(guard));
        let near = all.around(decision).chain(guards).chain(all.starting_at(otherwise.body.start));
        let others = Vec::from_iter(near.chain([decision]).flat_map(|near| self.tests(near)));
        if others.iter().any(|other| test.is_opposite(other, &self.file)) {
            return None;
        }
        let is_modest = self.purposes.gives_up(&otherwise.body)
            || self.purposes.speaks_of_proof(&decision.whole)
            || self.purposes.searches(&otherwise.body);
        let later = &decision.arms[index + 1..];
        if is_modest {
            // The arms between still rest on the failure.
            let is_faced = |arm| self.tests_of(arm).iter().any(|other| test.faces(other, &self.file));
            let arm = later[..later.len() - 1]
                .iter()
                .find(|arm| !is_faced(arm) && self.by_cases(&arm.body, test))?;
            return Some((arm.condition?.span, "ELSE IF"));
        }
        let own = self.tests_of(&decision.arms[index]);
        let is_third_way = others.iter().any(|other| {
            test.faces(other, &self.file) && !own.iter().any(|own| std::ptr::eq(own.node, other.node))
        });
        let needs_cases = is_third_way || test.route == Route::Flag;
        if needs_cases && !later.iter().any(|arm| self.by_cases(&arm.body, test)) {
            return None;
        }
        let word =
            if self.file.syntax.statements[otherwise.head].kind == S::Else { "ELSE" } else { "ELSEWHERE" };
        Some((self.file.model.statements[otherwise.head].span, word))
    }

    fn early_jump(
        &self,
        decision: &Decision<'a>,
        arm: &Arm<'a>,
        test: &Certain,
    ) -> Option<(Span, &'static str)> {
        let all = &self.decisions;
        // After jumps on both sides, what follows is the third way.
        let has_third_way = |last: &Decision| {
            let next = self.file.syntax.statements.get(last.whole.end).map(|next| &next.kind);
            last.otherwise().is_some()
                || (all.leaves(last)
                    && next.is_some_and(|next| !matches!(next, S::End(_) | S::Contains))
                    && self.file.source.statements[last.whole.end].label.is_none())
        };
        let is_second = all.before(decision).any(|other| all.leaves(other) && self.opposes(other, test));
        let second =
            [decision].into_iter().chain(all.after(decision)).find(|other| self.opposes(other, test));
        if is_second || second.is_some_and(has_third_way) {
            return None;
        }
        let passed = all.passed(arm)?;
        let matters = self.purposes.defines_by_cases(&arm.body, test)
            || (all.jump(arm)? != Jump::Stop
                && !self.purposes.reports(&arm.body)
                && self.purposes.defines_by_cases(&passed, test));
        let fault = match all.jump(arm)? {
            Jump::Exit => "the loop around this EXIT",
            Jump::Cycle => "the code after this CYCLE",
            Jump::To(_) => "the code after this GO TO",
            Jump::Stop => "the code after this STOP",
            _ => "the code after this RETURN",
        };
        (matters && !self.purposes.searches(&passed) && !self.purposes.searches(&arm.body))
            .then_some((arm.condition?.span, fault))
    }

    fn one_way(
        &self,
        decision: &Decision<'a>,
        arm: &Arm<'a>,
        test: &Certain,
    ) -> Option<(Span, &'static str)> {
        let all = &self.decisions;
        let (at, first) = (arm.condition?.span, all.before(decision).last().unwrap_or(decision));
        let default = first.whole.start.checked_sub(1);
        let targets = |region: &Region| -> Vec<Variable> {
            let values = self.purposes.assignments(region).into_iter();
            let numbers = values.filter(|[target, _]| !matches!(target.ty, Type::Logical(_)));
            numbers.filter_map(|[target, _]| variable(target)).collect()
        };
        let own = targets(&arm.body);
        let shares = |region: &Region| targets(region).iter().any(|name| own.contains(name));
        let is_by_cases = self.by_cases(&arm.body, test)
            && !default.is_some_and(|at| !own.is_empty() && self.purposes.is_covered_by(&arm.body, at, test));
        // An INTEGER or a REAL that both sides set has no value on overlap, unless it had one before.
        let others = decision.arms.iter().chain(all.after(decision).flat_map(|other| &other.arms));
        let mut rivals = others.take(64).filter(|other| other.head > arm.head && shares(&other.body));
        let is_unset = !default.is_some_and(|at| shares(&(at..at + 1)))
            && !self.purposes.assignments(&arm.body).iter().any(|[target, value]| {
                target.ty.is_interval() || value.any(&|part| variable(part) == variable(target))
            })
            && rivals
                .any(|other| self.tests_of(other).iter().any(|other| test.is_opposite(other, &self.file)));
        if !is_by_cases && !is_unset {
            return None;
        }
        let is_masked = matches!(self.file.model.statements[arm.head].kind, StmtKind::Masked(..))
            || !matches!(
                self.file.syntax.statements[decision.whole.start].kind,
                S::IfThen(_) | S::If(..) | S::Checked
            );
        Some((at, if is_masked { "a mask without a case for the rest" } else { "an IF without ELSE" }))
    }

    /// `.NOT.`, MERGE, `?` and masks. `whole` is the expression of the statement `at` that holds `node`.
    fn expression(&self, at: usize, whole: &'a Node, node: &'a Node, findings: &mut Vec<Finding>) {
        let word = match (&node.kind, standard_call(node)) {
            // Keeping the boxes that are not ruled out is pruning.
            (_, Some((standard, _))) if standard.name == "pack" => return,
            (_, Some((standard, arguments))) if standard.name == "merge" => {
                keyed(arguments, "mask").map(|mask| ("MERGE", mask))
            }
            (NodeKind::Conditional(parts), _) => Some(("this conditional expression", &parts[0])),
            (NodeKind::Runtime(Routine::Reduction(_), arguments), _) => {
                keyed(arguments, "mask").map(|mask| ("this mask", mask))
            }
            (NodeKind::Plain(plain), _) if plain.0 == Operator::Not => Some((".NOT.", &plain.1[0])),
            _ => None,
        };
        findings.extend(word.and_then(|(word, condition)| self.selection(at, whole, node, word, condition)));
        node.children(&mut |child| self.expression(at, whole, child, findings));
    }

    fn selection(
        &self,
        at: usize,
        whole: &'a Node,
        node: &Node,
        word: &str,
        condition: &'a Node,
    ) -> Option<Finding> {
        let (is_not, decision) = (word == ".NOT.", self.decisions.starting_at(at));
        let furthest = if is_not { Route::Direct } else { Route::Value };
        let mut tests =
            self.kept.tests(condition, at).into_iter().filter(|test| test.route <= furthest).peekable();
        tests.peek()?;
        let is_opposed = |test: &Certain| {
            let mut found = test.overlap_is_tested_in(whole, &self.file);
            whole.walk(&mut |part| {
                let is_leaf = matches!(part.kind, NodeKind::Operation(..) | NodeKind::Variable(..));
                found |= is_leaf
                    && self.kept.tests(part, at).iter().any(|other| test.is_opposite(other, &self.file));
            });
            found
        };
        let test = tests.find(|test| self.is_open(test, at, decision) && !is_opposed(test))?;
        if !is_not {
            return Some(self.finding(&test, condition.span, word));
        }
        let is_modest = decision.is_some_and(|decision| {
            let body = &decision.arms[0].body;
            self.purposes.gives_up(body) || self.purposes.searches(body)
        });
        (!is_modest).then(|| {
            self.finding(&test, node.span, word).with_fix(Safety::Safe, self.mend(at, node, condition, &test))
        })
    }

    /// `.NOT. (X < Y)` as `X .PGE. Y`.
    fn mend(&self, at: usize, node: &Node, operand: &Node, test: &Certain) -> Option<Vec<(Span, String)>> {
        let (file, statement) = (&self.file, &self.file.model.statements[at]);
        let is_simple =
            test.node.span == operand.without_parens().span && file.is_intrinsic(test.possibly, statement);
        let operator = file.infix(test.node).filter(|_| is_simple)?;
        let possibly = file.cased(&format!(".{}.", test.possibly), statement);
        let edits = [(Span::new(node.span.start, test.node.span.start), String::new()), (operator, possibly)];
        let close = Some((Span::new(test.node.span.end, node.span.end), String::new()));
        Some(edits.into_iter().chain(close.filter(|close| !close.0.is_empty())).collect())
    }
}
