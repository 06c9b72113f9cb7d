//! From edits of the joined text to new lines of the user's file. All other bytes stay as they are.

use std::collections::BTreeMap;
use std::ops::Range;

use super::finding::{Edit, Safety};
use crate::options::{Form, Options};
use crate::source::{Source, Span};

#[derive(Clone, Debug)]
pub struct Fix {
    pub safety: Safety,
    pub lines: Vec<Line>,
}

/// A changed line of the main file.
#[derive(Clone, Debug)]
pub struct Line {
    pub number: u32,
    /// Its bytes in the file, with the line end only if the line is removed.
    pub range: Range<usize>,
    /// `None` removes it.
    pub text: Option<Vec<u8>>,
}

impl Line {
    /// `None` if the line comes from an included file or a macro.
    pub(super) fn new(source: &Source, index: u32, text: Option<Vec<u8>>) -> Option<Self> {
        let line = Some(&source.lines.list[index as usize]).filter(|line| line.file == Some(0))?;
        let (start, mut end) = (line.range.start as usize, line.range.end as usize);
        if text.is_none() {
            let rest = &source.lines.files[0].bytes[end..];
            end += if rest.starts_with(b"\r\n") { 2 } else { rest.len().min(1) };
        }
        Some(Self { number: line.number, range: start..end, text })
    }
}

impl Fix {
    /// `None` if the edits cannot be made without harm.
    pub(super) fn of(safety: Safety, edits: &[Edit], source: &Source, options: &Options) -> Option<Self> {
        let mut by_line: BTreeMap<u32, Vec<(Range<usize>, &str)>> = BTreeMap::new();
        for (span, text) in edits {
            let ((line, start), (last_line, end)) = source.ends(*span);
            if line != last_line || (source.form == Form::Fixed && has_padded_text(source, *span)) {
                return None;
            }
            by_line.entry(line).or_default().push((start..end, text));
        }
        let line = |(index, edits): (u32, Vec<_>)| {
            Line::new(source, index, Some(edited(source, index, &edits, options)?))
        };
        Some(Self { safety, lines: by_line.into_iter().map(line).collect::<Option<_>>()? })
    }
}

/// Whether the fixed-form statement at `span` may continue a string, which takes in the blanks up to the margin.
fn has_padded_text(source: &Source, span: Span) -> bool {
    let statement = source.statements[source.statements.partition_point(|other| other.span.end < span.end)];
    let opens_string = |line: u32| {
        b"'\"".iter().any(|&quote| memchr::memchr_iter(quote, source.lines.text(line)).count() % 2 == 1)
    };
    statement.first_line != statement.last_line
        && ((statement.first_line..=statement.last_line).any(opens_string)
            || source.holleriths.iter().any(|&text| statement.span.contains(text)))
}

/// The line after the edits, or `None` if its code would pass the margin.
fn edited(source: &Source, index: u32, edits: &[(Range<usize>, &str)], options: &Options) -> Option<Vec<u8>> {
    let old = source.lines.text(index);
    let comment = source.comments.binary_search_by_key(&index, |comment| comment.line).ok();
    let comment = comment.map(|found| source.comments[found].column as usize);
    let margin = match source.form {
        Form::Free => options.free_line_length,
        // A tab counts as far as column 6.
        Form::Fixed => options.fixed_line_length.map(|last| {
            last.saturating_sub(old.iter().take(6).position(|&byte| byte == b'\t').map_or(0, |at| 5 - at))
        }),
    };
    let margin = margin.unwrap_or(usize::MAX);
    // What stands past the margin in fixed form, such as a sequence number, keeps its columns.
    let is_ignored = source.form == Form::Fixed && comment.is_none() && old.len() > margin;
    let (code, rest) = old.split_at(if is_ignored { margin } else { comment.unwrap_or(old.len()) });
    let (mut new, mut done) = (Vec::new(), 0);
    for (range, text) in edits {
        new.extend([code.get(done..range.start)?, text.as_bytes()].concat());
        done = range.end;
    }
    new.extend(code.get(done..)?);
    // A line that is too long already must be compiled without a limit.
    if new.trim_ascii_end().len() > margin && code.trim_ascii_end().len() <= margin {
        return None;
    }
    if is_ignored {
        new.resize(margin, b' ');
    }
    new.extend(rest);
    Some(new)
}

/// The text with as many of the fixes as share no line, and how many those are.
pub fn apply<'a>(text: &[u8], fixes: impl Iterator<Item = &'a Fix>) -> (Vec<u8>, usize) {
    let (mut lines, mut count) = (BTreeMap::new(), 0);
    for fix in fixes {
        if !fix.lines.iter().any(|line| lines.contains_key(&line.range.start)) {
            lines.extend(fix.lines.iter().map(|line| (line.range.start, line)));
            count += 1;
        }
    }
    let (mut new, mut done) = (Vec::with_capacity(text.len()), 0);
    for line in lines.into_values() {
        new.extend(&text[done..line.range.start]);
        new.extend(line.text.iter().flatten());
        done = line.range.end;
    }
    new.extend(&text[done..]);
    (new, count)
}
