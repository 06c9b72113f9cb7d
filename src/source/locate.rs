//! From a span of joined text back to the user's file.

use std::path::Path;

use super::{Fault, Line, Lines, Source, Span, decode};
use crate::diagnostic::{Diagnostic, Place};

/// Shown to either side of a place; a generated file may have lines of megabytes.
const SHOWN_BYTES: usize = 400;
const SHOWN_LINES: u32 = 40;

impl Lines {
    pub(super) fn whole_line(&self, line: &Line) -> Place {
        let text = self.text_of(line);
        self.place(&[line], text.len() - text.trim_ascii_start().len(), text.len())
    }

    /// From byte `start` of the first of `lines` to byte `end` of the last.
    pub fn place(&self, lines: &[&Line], start: usize, end: usize) -> Place {
        let (first, last) = (lines[0], lines[lines.len() - 1]);
        let (head, tail) = (self.text_of(first), self.text_of(last));
        let start = start.min(head.len());
        let mut end = end.min(tail.len()).max(if lines.len() == 1 { start } else { 0 });
        // Cut in two, a character would be shown as two of Latin-1.
        if tail.get(end).is_some_and(|byte| !byte.is_ascii()) {
            end = str::from_utf8(tail).map_or(end, |text| text.ceil_char_boundary(end));
        }
        let mut inner = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let text = self.text_of(line);
            let from = if index == 0 { start } else { 0 };
            let to = if index + 1 == lines.len() { end } else { text.len() };
            if index > 0 {
                inner.push(b'\n');
            }
            inner.extend(&text[from..to.min(from + 2 * SHOWN_BYTES)]);
        }
        let before = decode(&head[..start]);
        let (inner, after) = (decode(&inner), decode(&tail[end..tail.len().min(end + SHOWN_BYTES)]));
        let control = |c: char| c.is_control() && c != '\t' && c != '\n' && c.is_ascii();
        Place {
            file: self.names[first.name as usize].clone(),
            line: first.number,
            column: before.chars().count() as u32 + 1,
            end_line: last.number,
            end_column: decode(&tail[..end]).chars().count() as u32 + 1,
            range: before.len()..before.len() + inner.len(),
            snippet: format!("{before}{inner}{after}").replace(control, " "),
        }
    }
}

impl Source {
    /// The physical line and the byte in it that byte `at` of the joined text came from.
    pub fn origin(&self, at: u32) -> (u32, usize) {
        let index = self.pieces.partition_point(|piece| piece.at <= at).saturating_sub(1);
        let piece = self.pieces[index];
        (piece.line, (piece.column + at.saturating_sub(piece.at)) as usize)
    }

    /// The origins of a span's first byte and of the place after its last.
    pub fn ends(&self, span: Span) -> ((u32, usize), (u32, usize)) {
        let start = self.origin(span.start);
        if span.is_empty() {
            return (start, start);
        }
        let (line, column) = self.origin(span.end - 1);
        (start, (line, column + 1))
    }

    pub fn place(&self, span: Span) -> Place {
        let ((first, start), (last, mut end)) = self.ends(span);
        let head = &self.lines.list[first as usize];
        let follows = |(step, line): &(u32, &Line)| {
            line.name == head.name && line.number == head.number.saturating_add(*step) && *step < SHOWN_LINES
        };
        let all = (0..).zip(&self.lines.list[first as usize..=last as usize]);
        let lines: Vec<_> = all.take_while(follows).map(|(_, line)| line).collect();
        if lines.len() <= (last - first) as usize {
            end = usize::MAX;
        }
        self.lines.place(&lines, start, end)
    }

    /// The file name and line number of byte `at`.
    pub fn position(&self, at: u32) -> (&Path, u32) {
        let line = &self.lines.list[self.origin(at).0 as usize];
        (&self.lines.names[line.name as usize], line.number)
    }

    pub fn diagnose(&self, fault: &Fault) -> Diagnostic {
        Diagnostic {
            help: fault.help.clone(),
            ..Diagnostic::error(&fault.message).at(self.place(fault.span))
        }
    }
}
