//! A statement as one run of bytes, with what is needed to break it into lines.

use std::ops::Range;

use super::Code;
use super::forms::{Action, Place};
use crate::source::{Source, Span};

/// A string of so many bytes fits on any line, even with each doubled.
const UNBROKEN: usize = 20;

/// From this byte on, the text comes from that physical line.
pub struct Mark {
    pub offset: u32,
    pub line: u32,
}

pub struct Flat {
    pub bytes: Vec<u8>,
    /// Lines only rise.
    pub marks: Vec<Mark>,
    /// Strings and Hollerith constants, in which a blank counts.
    pub texts: Vec<Range<usize>>,
    /// Where the lines of a `Code::Lines` begin, and where the last ends.
    pub breaks: Vec<usize>,
    pub label: Option<u32>,
    pub depth: u8,
    pub declares: bool,
    pub openmp: bool,
    /// Only a compiler's message could show its line, so it needs no marker.
    pub is_silent: bool,
    pub scopes: i8,
    shares_line: bool,
}

impl Flat {
    pub fn new(source: &Source, action: Action) -> Self {
        let Action { code, label, depth, place, shares_line, scopes } = action;
        let (declares, openmp) = (!matches!(place, Place::Body | Place::Frame), place == Place::OpenMp);
        let mut flat = Self {
            bytes: Vec::with_capacity(256),
            marks: Vec::new(),
            texts: Vec::new(),
            breaks: Vec::new(),
            label,
            depth,
            declares,
            openmp,
            is_silent: place != Place::Body,
            scopes,
            shares_line,
        };
        flat.push(source, code, &mut Cursor::default());
        flat.bytes.shrink_to_fit();
        flat.marks.shrink_to_fit();
        flat
    }

    /// Adds `next` after a semicolon, if both may share a line, stand for `line` and fit in `room` bytes.
    /// Otherwise gives it back.
    pub fn join(&mut self, next: Self, line: u32, room: usize) -> Option<Self> {
        let may_join = self.shares_line
            && next.shares_line
            && next.label.is_none()
            && next.breaks.is_empty()
            && self.declares == next.declares
            && (self.declares || self.depth == next.depth)
            && self.marks.iter().chain(&next.marks).all(|mark| mark.line == line);
        let base = self.bytes.len() + 2;
        if !may_join || base + next.bytes.len() > room {
            return Some(next);
        }
        self.bytes.extend(b"; ".iter().chain(&next.bytes));
        self.texts.extend(next.texts.iter().map(|text| base + text.start..base + text.end));
        None
    }

    fn push(&mut self, source: &Source, code: Code, cursor: &mut Cursor) {
        match code {
            Code::Source(span) if span.is_empty() => {}
            Code::Source(span) => self.copy(source, span, cursor),
            Code::Word(word) => self.bytes.extend(word.as_bytes()),
            Code::Sequence(parts) => parts.into_iter().for_each(|part| self.push(source, part, cursor)),
            Code::Text(value) => self.quote(source, &value),
            Code::Lines(lines) => {
                for (index, line) in lines.iter().enumerate() {
                    self.bytes.extend(if index > 0 { &b" // "[..] } else { b"" });
                    self.breaks.push(self.bytes.len());
                    self.quote(source, line.as_bytes());
                }
                self.breaks.push(self.bytes.len());
            }
        }
    }

    fn quote(&mut self, source: &Source, value: &[u8]) {
        // The compiler's cpp may read the translation, and takes the rest of a broken string for code.
        let tempts_cpp = value.contains(&b'\\') || value.windows(2).any(|pair| matches!(pair, b"/*" | b"__"));
        if !tempts_cpp {
            return self.quote_whole(source, value);
        }
        for (index, piece) in value.chunks(UNBROKEN).enumerate() {
            self.bytes.extend(if index > 0 { &b" // "[..] } else { b"" });
            self.quote_whole(source, piece);
        }
    }

    fn quote_whole(&mut self, source: &Source, value: &[u8]) {
        let start = self.bytes.len();
        self.bytes.push(b'\'');
        for &byte in value {
            match byte {
                b'\'' => self.bytes.extend(b"''"),
                b'\\' | b'\n' | b'\r' if source.backslash => self.bytes.extend(byte.escape_ascii()),
                0 if source.backslash => self.bytes.extend(b"\\0"),
                b'\n' | b'\r' | 0 | 0x1a => self.bytes.push(b'?'),
                _ => self.bytes.push(byte),
            }
        }
        self.bytes.push(b'\'');
        self.texts.push(start..self.bytes.len());
    }

    fn copy(&mut self, source: &Source, span: Span, cursor: &mut Cursor) {
        let base = self.bytes.len();
        let offset = |at: u32| base + at.saturating_sub(span.start) as usize;
        let first = cursor.piece_at(source, span.start);
        for piece in source.pieces[first..].iter().take_while(|piece| piece.at < span.end) {
            if self.marks.last().is_none_or(|last| last.line < piece.line) {
                self.marks.push(Mark { offset: offset(piece.at) as u32, line: piece.line });
            }
        }
        self.bytes.extend(source.slice(span));
        let mut holleriths = source.holleriths
            [source.holleriths.partition_point(|text| text.start < span.start)..]
            .iter()
            .peekable();
        let mut at = span.start;
        while at < span.end {
            let end = match (holleriths.next_if(|text| text.start <= at), source.text[at as usize]) {
                (Some(text), _) => text.end.clamp(at + 1, span.end),
                (None, b'\'' | b'"') => source.string_end(at).map_or(span.end, |end| end.min(span.end)),
                _ => {
                    at += 1;
                    continue;
                }
            };
            self.texts.push(offset(at)..offset(end));
            at = end;
        }
    }

    pub fn names_from<'s>(&'s self, start: &'s str) -> impl Iterator<Item = &'s [u8]> {
        let names = self.bytes.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_');
        names.filter(move |name| name.starts_with(start.as_bytes()))
    }

    /// The length of the string that begins at this byte, or 0.
    pub fn text_at(&self, offset: usize) -> usize {
        self.texts.binary_search_by_key(&offset, |text| text.start).map_or(0, |index| self.texts[index].len())
    }

    /// Whether a line break before this byte falls inside a string.
    pub fn splits_text(&self, offset: usize) -> bool {
        let before = self.texts.partition_point(|text| text.start < offset);
        before > 0 && offset < self.texts[before - 1].end
    }
}

/// Remembers the last piece found, since most spans of a statement lie in the same one.
#[derive(Default)]
struct Cursor(usize);

impl Cursor {
    fn piece_at(&mut self, source: &Source, at: u32) -> usize {
        let holds =
            source.pieces[self.0].at <= at && source.pieces.get(self.0 + 1).is_none_or(|next| next.at > at);
        if !holds {
            self.0 = source.pieces.partition_point(|piece| piece.at <= at).saturating_sub(1);
        }
        self.0
    }
}
