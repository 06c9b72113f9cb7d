//! A file's text, and the three ways to count in it: bytes, the editor's positions, and the translator's places.
//!
//! An editor counts columns in UTF-16 units, and ends a line at any CR. The translator counts characters, skips
//! a byte order mark, and takes a lone CR for a line end only in a file without LF.

use std::ops::Range;

use lsp_types::Position;

use crate::diagnostic::Place;

pub struct Text {
    string: String,
    /// Where each line starts, for the editor.
    rows: Vec<usize>,
    /// The same for the translator.
    lines: Vec<usize>,
}

impl Text {
    pub fn new(string: String) -> Self {
        let bytes = string.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let rows: Vec<_> = std::iter::once(0).chain(ends.map(|at| at + 1)).collect();
        let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        let first = if string.starts_with('\u{feff}') { 3 } else { 0 };
        let later = rows[1..].iter().copied().filter(|&start| bytes[start - 1] == end);
        Self { lines: std::iter::once(first).chain(later).collect(), rows, string }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn line_end(&self) -> &str {
        match self.lines.get(1) {
            Some(&next) if self.string[..next].ends_with("\r\n") => "\r\n",
            Some(&next) => &self.string[next - 1..next],
            None => "\n",
        }
    }

    /// The text with `new` in place of that range, or of all.
    pub fn changed(&self, range: Option<lsp_types::Range>, new: String) -> Self {
        let Some(range) = range else { return Self::new(new) };
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Self::new([&self.string[..start.min(end)], &new, &self.string[start.max(end)..]].concat())
    }

    fn without_end(&self, starts: &[usize], index: usize) -> Range<usize> {
        let [start, next] = [index, index + 1].map(|at| starts.get(at).copied().unwrap_or(self.string.len()));
        start..start + self.string[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// The bytes of the translator's line of that number.
    pub fn line(&self, number: u32) -> Range<usize> {
        self.without_end(&self.lines, number.saturating_sub(1) as usize)
    }

    /// The number of the translator's line that holds a byte.
    pub fn line_number(&self, offset: usize) -> u32 {
        self.lines.partition_point(|&start| start <= offset).max(1) as u32
    }

    /// A position past the end of its line is that end.
    pub fn offset(&self, position: Position) -> usize {
        let (row, mut units) = (self.without_end(&self.rows, position.line as usize), 0);
        let reached = self.string[row.clone()].char_indices().find(|(_, letter)| {
            units += letter.len_utf16();
            units > position.character as usize
        });
        reached.map_or(row.end, |(at, _)| row.start + at)
    }

    fn position(&self, offset: usize) -> Position {
        let offset = self.string.floor_char_boundary(offset);
        let row = self.rows.partition_point(|&start| start <= offset) - 1;
        Position::new(row as u32, self.string[self.rows[row]..offset].encode_utf16().count() as u32)
    }

    pub fn range(&self, bytes: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end.max(bytes.start)))
    }

    /// A line without the blanks around it.
    pub fn code(&self, number: u32) -> Range<usize> {
        let line = self.line(number);
        let text = self.string[line.clone()].trim_start();
        line.end - text.len()..line.end - text.len() + text.trim_end().len()
    }

    /// Where a macro has changed the line, it is the same text elsewhere in the line, or else all of it.
    pub fn bytes_of(&self, place: &Place) -> Range<usize> {
        let column = |number: u32, column: u32| {
            let line = self.line(number);
            let found = self.string[line.clone()].char_indices().nth(column.saturating_sub(1) as usize);
            found.map_or(line.end, |(at, _)| line.start + at)
        };
        let line = self.line(place.line);
        let written = &self.string[line.clone()];
        let seen = place.snippet[..place.range.end].chars().take_while(|&letter| letter != '\n');
        if seen
            .zip(written.chars().chain(['\n']))
            .all(|(a, b)| a == b || (a == ' ' && b.is_control()) || !b.is_ascii())
        {
            return column(place.line, place.column)..column(place.end_line, place.end_column);
        }
        let marked = &place.snippet[place.range.clone()];
        let nearest = whole_words(written, marked)
            .nth(whole_words(&place.snippet[..place.range.start], marked).count());
        nearest.map_or(self.code(place.line), |at| line.start + at..line.start + at + marked.len())
    }

    pub fn range_of(&self, place: &Place) -> lsp_types::Range {
        self.range(self.bytes_of(place))
    }
}

pub fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// The letters and digits around a byte. It is empty if that is none.
pub fn word_at(text: &[u8], at: usize) -> Range<usize> {
    let after = text.iter().skip(at).take_while(|&&byte| is_word(byte)).count();
    let before = text.iter().take(at).rev().take_while(|&&byte| after > 0 && is_word(byte)).count();
    at - before..at + after
}

/// Where `part` stands in `text`, other than inside a longer word.
pub fn whole_words<'a>(text: &'a str, part: &'a str) -> impl Iterator<Item = usize> {
    let splits = |at: usize| word_at(text.as_bytes(), at).start < at;
    text.match_indices(part).map(|(at, _)| at).filter(move |&at| !splits(at) && !splits(at + part.len()))
}
