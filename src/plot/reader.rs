//! The user's text as a formula. The translator reads it as the right side of an assignment, so it means
//! what it means in a program, and has the same faults.

use std::path::Path;

use fortival_runtime::Interval;
use fortival_runtime::branches::Question;
use fortival_runtime::table::{self, Type as Slot, Value};

use super::formula::{Claim, Formula, Term};
use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::lint::{Linter, Selection};
use crate::options::{Form, Options};
use crate::semantics::constant::Scalar;
use crate::semantics::library::{Finder, Library};
use crate::semantics::symbols::Symbols;
use crate::semantics::tree::{Callee, Node, NodeKind, Routine, StmtKind, keyed};
use crate::semantics::types::Type;
use crate::semantics::{fold, standard};
use crate::source::Fault;
use crate::syntax::operator::Operator;
use crate::translate::Analysis;

/// The line of the program that holds the user's text.
const LINE: u32 = 5;

/// Use it inside [`on_deep_stack`](crate::translate::on_deep_stack).
#[derive(Default)]
pub struct Reader {
    pub warnings: Vec<Diagnostic>,
}

impl Reader {
    /// `variables` are distinct Fortran names in lower case. Messages call the text `origin`.
    pub fn formula(
        &mut self,
        origin: &str,
        text: &str,
        variables: &[&str],
    ) -> Result<Formula, Vec<Diagnostic>> {
        let text = one_line(origin, text)?;
        // Only a number is put in interval context, so its type must be known first.
        match self.read(origin, &text, variables, "class(*), allocatable")? {
            Some(relation @ Formula::Relation(_)) => Ok(relation),
            _ => self.read(origin, &text, variables, "interval")?.ok_or_else(|| vec![no_expression(origin)]),
        }
    }

    /// The enclosure of a constant expression.
    pub fn number(&mut self, origin: &str, text: &str) -> Result<Interval, Vec<Diagnostic>> {
        let value = match self.formula(origin, text, &[])? {
            Formula::Function(term) => Some(term.over(&[])).filter(|value| value.is_total),
            Formula::Relation(_) => None,
        };
        let fault = || Diagnostic::error(format!("'{text}' in {origin} is not a number"));
        value.map(|value| value.interval()).ok_or_else(|| vec![fault()])
    }

    /// `None` if the value is not LOGICAL, and `target` does not make it an interval.
    fn read(
        &mut self,
        origin: &str,
        text: &str,
        variables: &[&str],
        target: &str,
    ) -> Result<Option<Formula>, Vec<Diagnostic>> {
        let pi = if variables.contains(&"pi") { "" } else { "interval, parameter :: pi = 4*atan((<1>))" };
        let declared = String::from_iter(variables.iter().map(|name| format!("; interval :: {name}")));
        let program = format!(
            "implicit none{declared}\n{pi}\n{target} :: fortival_plotted\nfortival_plotted = &\n{text}\nend\n"
        );
        let (path, library) = (Path::new(origin), Library::default());
        let options = Options { form: Some(Form::Free), free_line_length: None, ..Options::default() };
        let moved = |faults: Vec<Diagnostic>| Vec::from_iter(faults.into_iter().map(without_program));
        let analysis = Analysis::new(path, program.into(), &options, &Finder::new(&library, &options, path))
            .map_err(moved)?;
        let rule = Vec::from_iter("integer-division".parse());
        let selection = Selection::default().changed(Some(&rule), &[], &[]);
        let problems =
            Linter { path, options: &options, library: &library, selection: &selection }.problems(&analysis);
        let (faults, warnings): (Vec<_>, _) = (problems.into_iter())
            .map(|problem| problem.diagnostic)
            .partition(|said| said.severity == Severity::Error);
        if !faults.is_empty() {
            return Err(moved(faults.into_iter().map(|fault| Diagnostic { code: None, ..fault }).collect()));
        }
        let found =
            analysis.model.as_ref().and_then(|model| match &model.statements.iter().nth_back(1)?.kind {
                StmtKind::Assign(sides) => Some((&model.symbols, &sides[1])),
                _ => None,
            });
        let (symbols, value) = found.ok_or_else(|| vec![no_expression(origin)])?;
        let builder = Builder { symbols, variables };
        let formula = match value.ty {
            Type::Logical(_) => builder.claim(value).map(Formula::Relation),
            _ if target == "interval" => builder.term(value).map(Formula::Function),
            _ => return Ok(None),
        };
        self.warnings.extend(moved(warnings));
        formula.map(Some).map_err(|fault| moved(vec![analysis.source.diagnose(&fault)]))
    }
}

fn no_expression(origin: &str) -> Diagnostic {
    Diagnostic::error(format!("the {origin} cannot be read"))
        .with_help("write it as in Fortran: sin(x)/(1 + x**2)")
}

/// Refuses what would end the statement early, so that `x! + 1` is not drawn as `x`.
fn one_line(origin: &str, text: &str) -> Result<String, Vec<Diagnostic>> {
    let text = text.trim().replace(char::is_whitespace, " ");
    let Some((at, letter)) = text.char_indices().find(|(_, c)| "!;&#".contains(*c) || c.is_control()) else {
        return if text.is_empty() { Err(vec![no_expression(origin)]) } else { Ok(text) };
    };
    let column = text[..at].chars().count() as u32 + 1;
    let (snippet, range) = (text.replace(char::is_control, " "), at..at + 1);
    let place =
        Place { file: origin.into(), line: 1, column, end_line: 1, end_column: column + 1, snippet, range };
    let help = match letter {
        '!' => "write /= for 'not equal', .NOT. for 'not', and GAMMA(X + 1) for a factorial",
        '&' => "write .AND. for 'and'",
        _ => "give one Fortran expression",
    };
    Err(vec![
        Diagnostic::error(format!("{letter:?} cannot stand in an expression")).at(place).with_help(help),
    ])
}

/// The user sees only their own line, as the first. It may be in the notation of a calculator.
fn without_program(mut said: Diagnostic) -> Diagnostic {
    said.related.clear();
    said.place = said.place.filter(|place| place.end_line == LINE).map(|place| {
        let start = place.snippet.rfind('\n').map_or(0, |at| at + 1);
        let range = place.range.start.saturating_sub(start)..place.range.end.saturating_sub(start);
        Place { line: 1, end_line: 1, snippet: place.snippet[start..].into(), range, ..place }
    });
    let hint = said.place.as_ref().and_then(|place| match place.snippet.get(place.range.clone())? {
        "^" => Some("a power is written X**2"),
        "=" => Some("an equation is written with =="),
        "|" => Some("write ABS(X), or .OR. for 'or'"),
        "<" | "<=" | ">" | ">=" => Some("join two comparisons with .AND., as in 0 < X .AND. X < 1"),
        _ => None,
    });
    Diagnostic { help: hint.map(String::from).or(said.help), ..said }
}

/// Takes from a typed tree only what has a value at each point. MID or .SB. of a cell would depend on its size.
struct Builder<'a> {
    symbols: &'a Symbols,
    variables: &'a [&'a str],
}

impl Builder<'_> {
    fn constant(&self, node: &Node) -> Option<Scalar> {
        fold::value(self.symbols, node)?.scalar().cloned()
    }

    fn term(&self, node: &Node) -> Result<Term, Fault> {
        let complex = |inner: &Node| match (self.term(inner)?, table::find_complex("cmplx")) {
            (re, Some(entry)) => {
                Ok(Term::Operation(entry, vec![re, Term::Constant(Value::Interval(Interval::ZERO))]))
            }
            (_, None) => Err(self.refusal(node)),
        };
        let choice = |[test, first, second]: [&Node; 3]| {
            Ok(Term::Choice((self.claim(test)?, self.term(first)?, self.term(second)?).into()))
        };
        match &node.kind {
            _ if node.rank.is_some_and(|rank| rank > 0) => Err(self.refusal(node)),
            NodeKind::Variable(id, parts)
                if let Some(index) =
                    self.variables.iter().position(|name| *name == self.symbols[*id].name)
                    && parts.is_empty() =>
            {
                Ok(Term::Variable(index))
            }
            NodeKind::Paren(inner) => self.term(inner),
            NodeKind::Convert(inner) if inner.ty.is_complex() == node.ty.is_complex() => self.term(inner),
            NodeKind::Runtime(Routine::ToComplex, arguments) => complex(&arguments[0].value),
            NodeKind::Conditional(parts) => choice([&parts[0], &parts[1], &parts[2]]),
            NodeKind::Call(call)
                if matches!(call.callee, Callee::Standard(standard) if standard.name == "merge")
                    && let [Some(test), Some(first), Some(second)] =
                        ["mask", "tsource", "fsource"].map(|keyword| keyed(&call.arguments, keyword)) =>
            {
                choice([test, first, second])
            }
            NodeKind::Operation(entry, operands) if node.ty.is_interval() => {
                if entry.derivatives.is_none() && (!entry.is_complex() || matches!(entry.name, "is" | "ch")) {
                    return Err(self.refusal(node));
                }
                let operand = |(operand, param): (&Node, &table::Param)| match param.ty {
                    Slot::Interval | Slot::Rectangle => self.term(operand),
                    slot => (self.constant(operand).and_then(|value| value.argument(slot)))
                        .map(Term::Constant)
                        .ok_or_else(|| self.refusal(operand)),
                };
                Ok(Term::Operation(
                    entry,
                    operands.iter().zip(entry.params).map(operand).collect::<Result<_, _>>()?,
                ))
            }
            // Folding keeps no signals, so it would not tell where a part is undefined.
            _ if node.any(&|part| matches!(part.kind, NodeKind::Operation(..))) => Err(self.refusal(node)),
            _ => {
                let value =
                    fold::value_as(self.symbols, node, node.ty.enclosure(fortival_runtime::Kind::Double));
                let value = value.and_then(|value| value.scalar()?.argument(Slot::Interval));
                value.map(Term::Constant).ok_or_else(|| self.refusal(node))
            }
        }
    }

    fn claim(&self, node: &Node) -> Result<Claim, Fault> {
        let not = |claim: Claim| Claim::Not(claim.into());
        match &node.kind {
            NodeKind::Logical(holds) => Ok(Claim::Constant(*holds)),
            NodeKind::Paren(inner) => self.claim(inner),
            NodeKind::Plain(plain) => match (&plain.0, &plain.1[..]) {
                (Operator::Not, [inner]) => Ok(not(self.claim(inner)?)),
                (
                    operator @ (Operator::And | Operator::Or | Operator::Eqv | Operator::Neqv),
                    [left, right],
                ) => {
                    let sides = [self.claim(left)?, self.claim(right)?];
                    Ok(match operator {
                        Operator::And => Claim::And(sides.into()),
                        Operator::Or => not(Claim::And(sides.map(not).into())),
                        Operator::Eqv => Claim::Same(sides.into()),
                        _ => not(Claim::Same(sides.into())),
                    })
                }
                _ => Err(self.refusal(node)),
            },
            NodeKind::Operation(entry, operands) if let [left, right] = &operands[..] => {
                let question = match entry.name {
                    "clt" => Question::Lt,
                    "cle" => Question::Le,
                    "cgt" => Question::Gt,
                    "cge" => Question::Ge,
                    "ceq" => Question::Eq,
                    "pne" => Question::Ne,
                    _ => return Err(self.refusal(node)),
                };
                Ok(Claim::Compare(question, [self.term(left)?, self.term(right)?].into()))
            }
            _ => Err(self.refusal(node)),
        }
    }

    /// Names the innermost cause.
    fn refusal(&self, node: &Node) -> Fault {
        let mut cause = None;
        node.walk(&mut |part| cause = self.cause(part).or(cause.take()));
        cause.unwrap_or_else(|| match node.ty {
            Type::Logical(_) => Fault::new(
                node.span,
                "this is no comparison of intervals, so it proves nothing",
                "compare expressions in the variables, as in X > 0",
            ),
            _ => Fault::new(
                node.span,
                "this cannot be plotted",
                "use numbers, the variables, arithmetic, elemental functions and MERGE",
            ),
        })
    }

    fn cause(&self, node: &Node) -> Option<Fault> {
        let (message, help) = match &node.kind {
            NodeKind::Variable(id, _) if self.constant(node).is_none() => {
                let name = &self.symbols[*id].name;
                let help = match name.as_str() {
                    name if self.variables.contains(&name) => return None,
                    "e" => "write EXP(1.0), or name its range: --over e=LOW:HIGH".into(),
                    _ if self.variables.is_empty() => "a bound must be a constant".into(),
                    _ => format!("name its range: --over {name}=LOW:HIGH"),
                };
                (format!("'{name}' has no value"), help)
            }
            NodeKind::Call(call) if let Callee::Unseen(name) = &call.callee => {
                let help = match name.as_str() {
                    "ln" => "write LOG".into(),
                    "pow" => "write X**Y".into(),
                    _ if let Some(rest) = name.strip_prefix("arc")
                        && standard::find(&format!("a{rest}")).is_some() =>
                    {
                        format!("write A{}", rest.to_uppercase())
                    }
                    _ => "only intrinsic functions can be plotted; a product needs its *".into(),
                };
                (format!("there is no function '{name}'"), help)
            }
            NodeKind::Operation(entry, _) if entry.derivatives.is_none() => {
                let help = match entry.name {
                    "clt" | "cle" | "cgt" | "cge" | "ceq" | "pne" => return None,
                    "is" | "ch" | "span" | "pair" | "divix" => {
                        "use MAX, MIN or MERGE, or a constant such as (<1,2>)"
                    }
                    _ if node.ty.is_interval() => return None,
                    _ if entry.result == Slot::Logical => "compare with < <= > >= == or /=",
                    _ => "for whole numbers write AINT(X), ANINT(X) or X - MODULO(X, 1)",
                };
                ("this takes an interval as a set, but a plot is of points".into(), help.into())
            }
            _ => return None,
        };
        Some(Fault::new(node.span, message, help))
    }
}
