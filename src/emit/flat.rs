//! A statement as one run of bytes, with what is needed to break it into lines.

use std::ops::Range;

use super::Code;
use super::forms::{Action, Place};
use crate::source::{Source, Span};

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
    pub label: Option<u32>,
    pub depth: u8,
    pub declares: bool,
    pub openmp: bool,
}

impl Flat {
    pub fn new(source: &Source, action: Action) -> Self {
        let Action { code, label, depth, place } = action;
        let (declares, openmp) = (place != Place::Body, place == Place::OpenMp);
        let mut flat = Self {
            bytes: Vec::with_capacity(256),
            marks: Vec::new(),
            texts: Vec::new(),
            label,
            depth,
            declares,
            openmp,
        };
        flat.push(source, code, &mut Cursor::default());
        flat.bytes.shrink_to_fit();
        flat.marks.shrink_to_fit();
        flat
    }

    fn push(&mut self, source: &Source, code: Code, cursor: &mut Cursor) {
        match code {
            Code::Source(span) if span.is_empty() => {}
            Code::Source(span) => self.copy(source, span, cursor),
            Code::Word(word) => self.bytes.extend(word.as_bytes()),
            Code::Sequence(parts) => parts.into_iter().for_each(|part| self.push(source, part, cursor)),
            Code::Text(value) => self.quote(source, &value),
        }
    }

    fn quote(&mut self, source: &Source, value: &[u8]) {
        let start = self.bytes.len();
        self.bytes.push(b'\'');
        for &byte in value {
            let is_doubled = byte == b'\'' || (byte == b'\\' && source.backslash);
            let byte = if byte.is_ascii_control() && byte != b'\t' { b'?' } else { byte };
            self.bytes.extend(std::iter::repeat_n(byte, 1 + usize::from(is_doubled)));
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
