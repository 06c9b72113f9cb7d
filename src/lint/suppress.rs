//! `! fortival: allow(rule, ...)` comments.

use std::ops::Range;

use super::finding::{Finding, Safety};
use super::rules::{self, Rule};
use super::{Fix, Line, Problem, Selector};
use crate::diagnostic::Diagnostic;
use crate::source::{Comment, Source, Span, decode};
use crate::syntax::Syntax;
use crate::syntax::ast::{Closes, StatementKind as S};

/// In the order of the text.
pub struct Suppressions(Vec<Allow>);

struct Allow {
    line: u32,
    /// Bytes of the line, from the comment's mark to the closing bracket.
    range: Range<usize>,
    covers: Span,
    /// The nearest earlier one that covers its first statement too.
    outer: Option<usize>,
    entries: Vec<Entry>,
}

struct Entry {
    range: Range<usize>,
    selector: Result<Selector, String>,
    is_used: bool,
}

/// The text after `word`, in any case and with any blanks before it.
fn after<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let (head, rest) = text.trim_ascii_start().split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word.as_bytes()).then_some(rest)
}

impl Allow {
    /// It may open the comment, or follow another `!` in it.
    fn read(source: &Source, syntax: &Syntax, comment: &Comment) -> Option<Self> {
        let (text, first) = (source.lines.text(comment.line), comment.column as usize);
        let marks = std::iter::once(first)
            .chain(memchr::memchr_iter(b'!', text.get(first + 1..)?).map(|at| first + 1 + at));
        let list_after =
            |mark: usize| ["fortival", ":", "allow", "("].into_iter().try_fold(&text[mark + 1..], after);
        let (mark, list) = marks.into_iter().find_map(|mark| Some((mark, list_after(mark)?)))?;
        let mut at = text.len() - list.len();
        let list = &list[..memchr::memchr(b')', list)?];
        let entry = |word: &[u8]| {
            let start = at + word.len() - word.trim_ascii_start().len();
            at += word.len() + 1;
            let word = word.trim_ascii();
            Entry { range: start..start + word.len(), selector: decode(word).parse(), is_used: false }
        };
        let entries = list.split(|&byte| byte == b',').map(entry).collect();
        Some(Self {
            line: comment.line,
            range: mark..at,
            covers: covered(source, syntax, comment.line).unwrap_or(Span::point(u32::MAX)),
            outer: None,
            entries,
        })
    }

    /// The line without one entry. `None` if nothing is left of it.
    fn without(&self, index: usize, text: &[u8]) -> Option<Vec<u8>> {
        let ranges = |index: usize| &self.entries[index].range;
        let (before, rest) = match (self.entries.len(), index) {
            // The rest of the comment is the reason for the suppression.
            (1, _) => {
                return Some(text[..self.range.start].trim_ascii_end().to_vec())
                    .filter(|code| !code.is_empty());
            }
            (_, 0) => (ranges(0).start, ranges(1).start),
            _ => (ranges(index - 1).end, ranges(index).end),
        };
        Some([&text[..before], &text[rest..]].concat())
    }
}

/// The statements on a line, or else on the next that has any; all of a unit or procedure that they open.
fn covered(source: &Source, syntax: &Syntax, line: u32) -> Option<Span> {
    let start = source.statements.partition_point(|statement| statement.last_line < line);
    let first =
        (start..source.statements.len()).find(|&index| syntax.statements[index].kind != S::Directive)?;
    let line = line.max(source.statements[first].first_line);
    let mut last = source.statements.partition_point(|statement| statement.first_line <= line) - 1;
    if syntax.statements[first].kind.opens_unit() {
        // True for an interface block, in which MODULE PROCEDURE opens nothing.
        let mut open = Vec::new();
        let length = syntax.statements[first..].iter().position(|statement| {
            match &statement.kind {
                S::Interface(_) => open.push(true),
                S::End(Closes::Unit | Closes::Interface) => drop(open.pop()),
                S::ModuleProcedure(_) if open.last() == Some(&true) => {}
                kind => open.extend(kind.opens_unit().then_some(false)),
            }
            open.is_empty()
        });
        last = last.max(first + length.unwrap_or(0));
    }
    Some(source.statements[first].span.to(source.statements[last].span))
}

impl Suppressions {
    pub fn read(source: &Source, syntax: &Syntax) -> Self {
        let mut allows: Vec<Allow> = Vec::new();
        for allow in source.comments.iter().filter_map(|comment| Allow::read(source, syntax, comment)) {
            let mut earlier =
                std::iter::successors(allows.len().checked_sub(1), |&index| allows[index].outer);
            let outer = earlier.find(|&index| allow.covers.start < allows[index].covers.end);
            allows.push(Allow { outer, ..allow });
        }
        Self(allows)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn names(&self, rule: &Rule) -> bool {
        self.0.iter().flat_map(|allow| &allow.entries).any(|entry| entry.names(rule))
    }

    /// Whether the finding or its cause is allowed, which uses the suppression.
    pub fn hide(&mut self, rule: &Rule, finding: &Finding) -> bool {
        let mut is_hidden = false;
        for span in [Some(finding.span), finding.cause.map(|cause| cause.0)].into_iter().flatten() {
            let mut next = self.0.partition_point(|allow| allow.covers.start <= span.start).checked_sub(1);
            while let Some(allow) = next.map(|index| &mut self.0[index]) {
                for entry in
                    allow.entries.iter_mut().filter(|entry| allow.covers.contains(span) && entry.names(rule))
                {
                    (entry.is_used, is_hidden) = (true, true);
                }
                next = allow.outer;
            }
        }
        is_hidden
    }

    /// Those of the main file. An included file may need its own where it is included next.
    pub fn unused(&self, source: &Source) -> Vec<Problem> {
        let mut problems = Vec::new();
        for allow in &self.0 {
            let line = &source.lines.list[allow.line as usize];
            if line.file != Some(0) || allow.entries.iter().any(Entry::is_excuse) {
                continue;
            }
            let text = source.lines.text_of(line);
            for (index, entry) in allow.entries.iter().enumerate().filter(|(_, entry)| !entry.is_used) {
                let name = decode(&text[entry.range.clone()]);
                let (message, help, mended) = match &entry.selector {
                    Ok(_) => (
                        format!("nothing here is a case of '{name}'"),
                        "remove the suppression, or move it to the statement that needs it",
                        Line::new(source, allow.line, allow.without(index, text)),
                    ),
                    Err(message) => (message.clone(), "give a rule's name or code", None),
                };
                let place = source.lines.place(&[line], entry.range.start, entry.range.end);
                problems.push(Problem::new(
                    rules::UNUSED_ALLOW,
                    Diagnostic::error(message).with_help(help).at(place),
                    mended.map(|line| Fix { safety: Safety::Safe, lines: vec![line] }),
                ));
            }
        }
        problems
    }
}

impl Entry {
    fn names(&self, rule: &Rule) -> bool {
        self.selector.as_ref().is_ok_and(|selector| selector.matches(rule))
    }

    /// `allow(rule, unused-allow)` is for a finding that only some cpp settings bring about.
    fn is_excuse(&self) -> bool {
        self.selector.as_ref().is_ok_and(|selector| selector.rules().eq([rules::UNUSED_ALLOW]))
    }
}
