//! Breaks statements into physical lines of the source form.

use super::flat::Flat;
use super::markers::Output;
use crate::options::{Form, Options};
use crate::source::{Role, Source, Statement, is_blank};

/// Deeper indentation would leave too little room for code.
const DEEPEST: usize = 40;

pub struct Layout<'a> {
    source: &'a Source,
    output: Output<'a>,
    fixed: bool,
    width: usize,
    inner_markers: bool,
    /// The first physical line not yet copied or replaced.
    next: u32,
    /// The first comment not yet written or passed.
    comment: usize,
    buffer: Vec<u8>,
}

/// How one statement's lines begin.
#[derive(Clone, Copy)]
struct Margin {
    role: Role,
    label: Option<u32>,
    indent: usize,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a Source, options: &Options) -> Self {
        let fixed = source.form == Form::Fixed;
        let width = if fixed {
            options.fixed_line_length.unwrap_or(72)
        } else {
            options.free_line_length.unwrap_or(132).min(132)
        };
        Self {
            source,
            output: Output::new(&source.lines),
            fixed,
            width: width.max(20),
            inner_markers: options.inner_markers,
            next: 0,
            comment: 0,
            buffer: Vec::new(),
        }
    }

    pub fn copy_until(&mut self, end: u32) {
        let statements = &self.source.statements;
        let continues = |line: u32| {
            statements[..statements.partition_point(|statement| statement.first_line < line)]
                .last()
                .is_some_and(|open| line <= open.last_line)
        };
        for line in self.next..end {
            self.output.unmarked = !self.inner_markers && continues(line);
            self.output.line(line, self.source.lines.text(line));
        }
        self.output.unmarked = false;
        self.next = self.next.max(end);
        self.comment +=
            self.source.comments[self.comment..].iter().take_while(|comment| comment.line < end).count();
    }

    /// Passes over replaced lines, keeping the comments that they still hold.
    pub fn skip_until(&mut self, end: u32) {
        while let Some(comment) = self.source.comments.get(self.comment).filter(|comment| comment.line < end)
        {
            let (before, text) = self.source.lines.text(comment.line).split_at(comment.column as usize);
            // Alone on a line, a comment after code could become a directive.
            let lead: &[u8] = if before.iter().all(|&byte| is_blank(byte)) { before } else { b"! " };
            self.output.line(comment.line, &[lead, text].concat());
            self.comment += 1;
        }
        self.next = self.next.max(end);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.copy_until(self.source.lines.list.len() as u32);
        self.output.finish()
    }

    /// The indentation of a statement, past the margin of fixed form.
    pub fn indent_of(&self, statement: &Statement) -> usize {
        let (line, column) = self.source.origin(statement.span.start);
        let text = self.source.lines.text(line);
        let width = |byte: &u8| if *byte == b'\t' { 6 } else { 1 };
        let column: usize = text[..column.min(text.len())].iter().map(width).sum();
        let sentinel = if self.fixed {
            6
        } else {
            sentinel(statement.role).len() + usize::from(statement.role != Role::Code)
        };
        column.saturating_sub(sentinel)
    }

    /// The statements, with as many on a line as may share one. Each further line would need a marker.
    fn joined(&self, flats: Vec<Flat>, like: &Statement, line: u32) -> Vec<Flat> {
        let mut joined: Vec<Flat> = Vec::with_capacity(flats.len());
        for flat in flats {
            let rest = match joined.last_mut() {
                Some(last) => {
                    // With room for a label or a sentinel, and for a continuation mark.
                    let margin = self.indent_of(like) + 2 * usize::from(last.depth) + 8;
                    last.join(flat, line, self.width.saturating_sub(margin))
                }
                None => Some(flat),
            };
            joined.extend(rest);
        }
        joined
    }

    /// Writes new statements, indented as `like` is, that stand for the physical line `line`.
    pub fn inserted(&mut self, flats: Vec<Flat>, like: &Statement, line: u32) {
        for flat in self.joined(flats, like, line) {
            let role = if flat.openmp { Role::OpenMp } else { Role::Code };
            let indent = self.indent_of(like) + 2 * usize::from(flat.depth);
            self.statement(&flat, Margin { role, label: flat.label, indent }, line, false);
        }
    }

    /// Writes what replaces `statement`, whose line begins with `first`.
    pub fn replacement(
        &mut self,
        flats: Vec<Flat>,
        statement: &Statement,
        first: &Statement,
        ends_line: bool,
    ) {
        let flats = self.joined(flats, first, statement.first_line);
        for (index, flat) in flats.iter().enumerate() {
            let label = if index == 0 { statement.label.or(flat.label) } else { flat.label };
            let margin = Margin {
                role: statement.role,
                label,
                indent: self.indent_of(first) + 2 * usize::from(flat.depth),
            };
            let line = if flats.len() == 1 {
                statement.first_line
            } else {
                flat.marks.first().map_or(statement.first_line, |mark| mark.line)
            };
            self.statement(flat, margin, line, ends_line && index + 1 == flats.len());
        }
    }

    /// `with_comments`: the comments of the lines that it passes are written too.
    fn statement(&mut self, flat: &Flat, mut margin: Margin, mut line: u32, with_comments: bool) {
        let mut marks = flat.marks.iter().peekable();
        // What the compiler says of the user's own text must name its line.
        let is_silent = flat.is_silent && flat.marks.is_empty() && margin.label.is_none();
        let mut at = 0;
        loop {
            // A string is not broken for the sake of indentation.
            let indent = margin.indent.min(self.width.saturating_sub(flat.text_at(at) + 10));
            self.begin(Margin { indent, ..margin }, at > 0, flat.splits_text(at) || splits_token(flat, at));
            // Room is left for free form's ` &`.
            let room = self.width - self.buffer.len() - if self.fixed { 0 } else { 2 };
            while marks.next_if(|mark| mark.line <= line).is_some() {}
            let users_break = marks.peek().map(|mark| break_before(flat, mark.offset as usize));
            let users_break = users_break
                .filter(|&end| end > at && end <= at + room && !(self.fixed && flat.splits_text(end)));
            let later = flat.breaks.partition_point(|&start| start <= at);
            let own_break =
                flat.breaks.get(later).map(|&end| end + usize::from(flat.bytes.get(end) == Some(&b',')));
            let own_break = own_break.filter(|&end| end <= at + room);
            let end = users_break.or(own_break).unwrap_or_else(|| self.wrap(flat, at, room));
            let (is_last, is_inside) =
                (end == flat.bytes.len(), flat.splits_text(end) || splits_token(flat, end));
            let text = &flat.bytes[at..end];
            let ends_in_text = flat.texts.binary_search_by_key(&end, |text| text.end).is_ok();
            self.buffer.extend(if is_inside || ends_in_text { text } else { text.trim_ascii_end() });
            if !is_last && !self.fixed {
                self.buffer.extend(if is_inside { &b"&"[..] } else { b" &" });
            }
            let mut next_line = line;
            while let Some(mark) = marks.next_if(|mark| break_before(flat, mark.offset as usize) <= end) {
                next_line = mark.line;
            }
            if with_comments && !is_inside && (is_last || next_line > line) {
                self.append_comment(line);
            }
            self.output.unmarked |= is_silent || (!is_last && (1..flat.breaks.len()).contains(&later));
            self.output.line(line, &self.buffer);
            self.output.unmarked = !self.inner_markers && !is_last;
            if is_last {
                return;
            }
            if with_comments && !is_inside && next_line > line {
                self.skip_until(next_line);
            }
            if at == 0 {
                margin.indent += 4;
            }
            line = next_line;
            at = end
                + if is_inside {
                    0
                } else {
                    flat.bytes[end..].iter().take_while(|&&byte| byte == b' ').count()
                };
        }
    }

    fn append_comment(&mut self, line: u32) {
        self.skip_until(line);
        let Some(comment) = self.source.comments.get(self.comment).filter(|comment| comment.line == line)
        else {
            return;
        };
        let text = &self.source.lines.text(line)[comment.column as usize..];
        if self.buffer.len() + 1 + text.len() <= self.width {
            self.buffer.push(b' ');
            self.buffer.extend(text);
            self.comment += 1;
        }
    }

    /// Starts a line. `resumes`: it goes on in the middle of a token.
    fn begin(&mut self, margin: Margin, continues: bool, resumes: bool) {
        let sentinel = sentinel(margin.role);
        let indent = margin.indent.min(DEEPEST).min(self.width / 3);
        let label = margin.label.filter(|_| !continues).map(|label| label.to_string()).unwrap_or_default();
        let blanks = |buffer: &mut Vec<u8>, until: usize| buffer.resize(until.max(buffer.len()), b' ');
        self.buffer.clear();
        if self.fixed {
            self.buffer.extend(sentinel.bytes());
            blanks(&mut self.buffer, 5usize.saturating_sub(label.len()));
            self.buffer.extend(label.bytes());
            self.buffer.push(if continues { b'&' } else { b' ' });
            blanks(&mut self.buffer, if resumes { 6 } else { 6 + indent });
            return;
        }
        if !sentinel.is_empty() {
            blanks(&mut self.buffer, indent);
        }
        for word in [sentinel, &label].into_iter().filter(|word| !word.is_empty()) {
            self.buffer.extend(word.bytes().chain([b' ']));
        }
        blanks(&mut self.buffer, indent);
        self.buffer.extend(resumes.then_some(b'&'));
    }

    /// Where to end a line that has `room` for the text from `at`.
    fn wrap(&self, flat: &Flat, at: usize, room: usize) -> usize {
        if flat.bytes.len() - at <= room {
            return flat.bytes.len();
        }
        let after = |wanted: &[u8], least: usize| {
            (at + least.max(1)..=at + room).rev().find(|&end| {
                wanted.contains(&flat.bytes[end - 1]) && !flat.splits_text(end) && !splits_token(flat, end)
            })
        };
        // In fixed form a string may be broken only in the last column, which this is.
        let after_text =
            Some(flat.text_at(at)).filter(|length| (1..=room).contains(length)).map(|length| at + length);
        outermost_gap(flat, at, room).or_else(|| after(b" ,(", 1)).or(after_text).unwrap_or(at + room)
    }
}

/// The place after a blank, in the later part of the room, that the fewest brackets enclose.
fn outermost_gap(flat: &Flat, at: usize, room: usize) -> Option<usize> {
    let (mut depth, mut best) = (0, None);
    for end in (at + (room / 3).max(1)..=at + room).filter(|&end| !flat.splits_text(end)) {
        match flat.bytes[end - 1] {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            // A list is better broken after a comma than inside an item.
            b' ' if !splits_token(flat, end) => {
                let rank = (depth, !flat.bytes[..end].ends_with(b", "));
                best = best.filter(|&(least, _)| least < rank).or(Some((rank, end)));
            }
            _ => {}
        }
    }
    best.map(|(_, end)| end)
}

fn sentinel(role: Role) -> &'static str {
    match role {
        Role::Code => "",
        Role::Conditional => "!$",
        Role::OpenMp => "!$omp",
        Role::OpenAcc => "!$acc",
        Role::Directive => "!$interval",
    }
}

/// Whether a blank before this byte could change the tokens.
fn splits_token(flat: &Flat, offset: usize) -> bool {
    match (offset.checked_sub(1).map(|before| flat.bytes[before]), flat.bytes.get(offset)) {
        (Some(b' ' | b','), _) | (_, Some(b' ' | b',') | None) | (None, _) => false,
        (Some(b'('), Some(next)) => *next == b'/',
        _ => true,
    }
}

/// Where to break for the user's line that begins at `offset`: before the calls that open on it.
fn break_before(flat: &Flat, offset: usize) -> usize {
    let is_call = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'(');
    if !flat.bytes[..offset].ends_with(b"(") || flat.splits_text(offset) {
        return offset;
    }
    let start = offset - flat.bytes[..offset].iter().rev().take(80).take_while(is_call).count();
    if flat.bytes[..start].ends_with(b", ") { start } else { offset }
}
