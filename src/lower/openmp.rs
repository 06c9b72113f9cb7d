//! Directives. An OpenMP reduction of intervals becomes a declared reduction of the procedure that uses it.

use std::collections::BTreeMap;

use fortival_runtime::{Interval, Kind, Rectangle};
use smol_str::format_smolstr;

use super::Lowerer;
use crate::emit::{Action, Code, forms};
use crate::semantics::tree::{Callee, Node, NodeKind, Reduction, Stmt};
use crate::semantics::types::Type;
use crate::source::{Fault, Role, Span};

fn letters(text: &[u8]) -> String {
    text.iter()
        .filter(|byte| byte.is_ascii_graphic())
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect()
}

impl<'a> Lowerer<'a> {
    /// What replaces a directive with these reductions of intervals; `None` if it stays as it is.
    pub(super) fn directive(&mut self, statement: &'a Stmt, reductions: &[Reduction]) -> Option<Vec<Action>> {
        let mut changes = self.reductions(reductions);
        let text = self.directive_text(self.index);
        let is_openmp = self.source.statements[self.index].role == Role::OpenMp;
        let (ends, rest) = text.strip_prefix("end").map_or((false, &text[..]), |rest| (true, rest));
        let is_combined = rest.starts_with("parallelworkshare");
        if !is_openmp || !(is_combined || rest.starts_with("workshare")) {
            return Some(vec![self.in_place(statement, changes)?.into()]);
        }
        // One thread may do all the work of a WORKSHARE, and under SINGLE it may call anything.
        let is_single = if ends { !self.workshare } else { self.needs_more_than_workshare() };
        self.workshare = !ends && !is_single;
        if !is_single {
            return Some(vec![self.in_place(statement, changes)?.into()]);
        }
        let places: Vec<_> = (statement.span.start..)
            .zip(self.source.slice(statement.span))
            .filter(|(_, byte)| byte.is_ascii_graphic())
            .collect();
        let at = text.find("workshare")?;
        changes.push((
            Span::new(places[at].0, places[at + 8].0 + 1),
            Code::word(if is_combined { "" } else { "single" }),
        ));
        let mut actions = vec![self.in_place(statement, changes)?.into()];
        match (is_combined, ends) {
            (true, true) => actions.insert(0, forms::line("end single", [])),
            (true, false) => actions.push(forms::line("single", [])),
            (false, _) => {}
        }
        Some(actions)
    }

    /// Whether the WORKSHARE that begins here holds a statement that becomes more than elemental calls.
    fn needs_more_than_workshare(&self) -> bool {
        let is_end = |index: usize| {
            let text = || self.directive_text(index);
            self.source.statements[index].role == Role::OpenMp
                && text().starts_with("end")
                && text().contains("workshare")
        };
        let mut pending: Vec<_> =
            (self.index + 1..self.model.statements.len()).take_while(|&index| !is_end(index)).collect();
        let (statements, symbols) = (&self.model.statements, &self.model.symbols);
        let (mut found, mut seen) = (false, Vec::new());
        while let Some(index) = pending.pop() {
            let mut note = |node: &Node| match &node.kind {
                NodeKind::Runtime(..) | NodeKind::Conditional(_) => found = true,
                // gfortran holds the body of a function in this file to the rules of WORKSHARE too.
                NodeKind::Call(call)
                    if let Callee::Procedure(id) = call.callee
                        && !seen.contains(&id) =>
                {
                    seen.push(id);
                    let is_inside =
                        |&other: &usize| symbols.unit(statements[other].scope) == symbols[id].scope;
                    pending.extend((0..statements.len()).filter(is_inside));
                }
                _ => found |= symbols.gapped_array(node).is_some(),
            };
            statements[index].expressions(&mut |node| node.walk(&mut note));
        }
        found
    }

    /// In lower case and without blanks.
    fn directive_text(&self, index: usize) -> String {
        letters(self.source.slice(self.source.statements[index].span))
    }

    /// Whether a directive, to OpenMP or any other tool, may want the current loop to stay as it is.
    pub(super) fn is_directed(&self) -> bool {
        let is_harmless = |line: &String| {
            ["!$interval", "c$interval", "*$interval", "!$ompend", "c$ompend", "*$ompend"]
                .iter()
                .any(|start| line.starts_with(start))
        };
        // Any other may span the loops inside its own.
        let is_for_one_loop = |lines: Vec<String>| {
            let text = lines.concat();
            lines.iter().all(|line| is_harmless(line) || line.get(1..5) == Some("$omp"))
                && !["collapse", "ordered", "tile", "interchange", "stripe", "fuse"]
                    .iter()
                    .any(|word| text.contains(word))
        };
        !self.directives_before(self.index).iter().all(is_harmless)
            || !self.loops.iter().all(|outer| is_for_one_loop(self.directives_before(outer.index)))
    }

    /// The lines since the last statement of code that look like directives, whether or not flags make them so.
    fn directives_before(&self, index: usize) -> Vec<String> {
        let statements = &self.source.statements;
        let previous = statements[..index].iter().rfind(|statement| statement.role == Role::Code);
        let lines = previous.map_or(0, |previous| previous.last_line + 1)..statements[index].first_line;
        let texts = lines.map(|line| self.source.lines.text(line).trim_ascii_start());
        texts.filter(|text| text.iter().take(8).any(|&byte| byte == b'$')).map(letters).collect()
    }

    /// A `!$` line inside a statement is part of it or not, and its translation must know which.
    pub(super) fn refuse_optional_lines(&mut self) {
        let written = &self.source.statements[self.index];
        let is_optional = |line: u32| {
            let text = self.source.lines.text(line).trim_ascii_start();
            matches!(text, [b'!' | b'c' | b'C' | b'*', b'$', b' ' | b'\t' | b'&', ..])
        };
        if self.options.openmp.is_none()
            && written.role == Role::Code
            && (written.first_line..written.last_line).any(is_optional)
        {
            let help = "give fortival the compiler's -fopenmp, or -fno-openmp";
            self.out.faults.push(Fault::new(
                written.span,
                "this statement has a line that only OpenMP turns on",
                help,
            ));
        }
    }

    fn reductions(&mut self, reductions: &[Reduction]) -> Vec<(Span, Code)> {
        let clause = |reduction: &Reduction| {
            // A declared reduction is for one type, so a mixed list becomes several clauses.
            let mut groups: BTreeMap<Option<(bool, Kind, bool)>, Vec<Code>> = BTreeMap::new();
            for variable in &reduction.variables {
                let class = variable.ty.is_interval().then(|| {
                    (variable.ty.is_complex(), variable.ty.interval_kind(), variable.twin().is_some())
                });
                groups.entry(class).or_default().push(Code::Source(variable.span));
            }
            let operator = |class: Option<_>| {
                class.map_or(Code::Source(reduction.operator), |(is_complex, kind, twin)| {
                    self.declared_reduction(
                        reduction,
                        if is_complex { Type::ComplexInterval(kind) } else { Type::Interval(kind) },
                        twin,
                    )
                })
            };
            let operators: Vec<_> = groups.keys().copied().map(operator).collect();
            (reduction.span, forms::reductions(operators.into_iter().zip(groups.into_values())))
        };
        reductions.iter().map(clause).collect()
    }

    fn declared_reduction(&mut self, reduction: &Reduction, ty: Type, twin: bool) -> Code {
        let (kind, operation) = (ty.interval_kind(), reduction.combiner.name);
        if twin {
            let help = "reduce into a local variable that is declared by itself, and assign it afterwards";
            self.out.faults.push(Fault::new(
                reduction.span,
                "an interval under BIND(C) cannot be reduced",
                help,
            ));
        }
        let unit = self.model.symbols.unit(self.scope);
        let key =
            (unit, format_smolstr!("{}{operation}{}", if ty.is_complex() { "z" } else { "" }, kind as u8));
        if let Some(name) = self.imports.reductions.get(&key) {
            return name.clone();
        }
        // Numbered, since a procedure also sees the reductions of its host.
        let name = self.local(&format!("reduce_{}_{}", key.1, self.imports.reductions.len() + 1));
        let re = reduction.identity.narrow(kind);
        let identity = match ty {
            Type::Interval(_) => self.interval(re, kind, false),
            _ => self.rectangle(
                Rectangle { re, im: if operation == "mul" { Interval::ZERO } else { re } },
                kind,
                false,
            ),
        };
        let (ty, combiner) = (self.type_name(ty, false), self.runtime(&format!("combine_{}", key.1)));
        self.imports.declarations.entry(unit).or_default().push(forms::declare_reduction(
            name.clone(),
            ty,
            combiner,
            identity,
        ));
        self.imports.reductions.insert(key, name.clone());
        name
    }
}
