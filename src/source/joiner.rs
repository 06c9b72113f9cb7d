//! Collects the code on physical lines into statements. What both source forms share is here:
//! strings, Hollerith constants, comments and semicolons.

use super::{Comment, Lines, Piece, Role, Span, Statement, is_blank};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::options::{Form, Options};

#[derive(Default)]
pub struct Joined {
    pub text: Vec<u8>,
    pub statements: Vec<Statement>,
    pub pieces: Vec<Piece>,
    pub comments: Vec<Comment>,
    pub holleriths: Vec<Span>,
    pub faults: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Code,
    String(u8),
    /// So many characters of a Hollerith constant are still to come.
    Hollerith(usize),
}

pub struct Joiner<'a> {
    pub lines: &'a Lines,
    form: Form,
    backslash: bool,
    joined: Joined,
    open: Option<Statement>,
    /// What the next statement to open will have.
    label: Option<u32>,
    role: Role,
    context: Context,
}

impl<'a> Joiner<'a> {
    pub fn new(lines: &'a Lines, form: Form, options: &Options) -> Self {
        let (joined, backslash) = (Joined::default(), options.backslash);
        Self {
            lines,
            form,
            backslash,
            joined,
            open: None,
            label: None,
            role: Role::Code,
            context: Context::Code,
        }
    }

    /// Ends the open statement; the next has this role and label.
    pub fn begin(&mut self, role: Role, label: Option<u32>) {
        self.close();
        (self.role, self.label) = (role, label);
    }

    pub fn role(&self) -> Role {
        self.role
    }

    /// A statement that is conditional on only some of its lines is plain code.
    pub fn make_unconditional(&mut self) {
        self.role = Role::Code;
        if let Some(open) = &mut self.open {
            open.role = Role::Code;
        }
    }

    pub fn in_text(&self) -> bool {
        self.context != Context::Code
    }

    pub fn comment(&mut self, line: u32, column: usize) {
        self.joined.comments.push(Comment { line, column: column as u32 });
    }

    pub fn fault(&mut self, line: u32, message: &str, help: &str) {
        if self.joined.faults.len() < limits::REPORTED_FAULTS {
            let place = self.lines.whole_line(&self.lines.list[line as usize]);
            self.joined.faults.push(Diagnostic::error(message).with_help(help).at(place));
        }
    }

    /// Adds blanks that the line does not hold.
    pub fn pad(&mut self, count: usize) {
        if self.open.is_some() {
            self.joined.text.resize(self.joined.text.len() + count, b' ');
            if let Context::Hollerith(left) = self.context {
                self.context = if left > count { Context::Hollerith(left - count) } else { Context::Code };
            }
        }
    }

    /// Takes the bytes `from..to` of a line. True if they end in free form's `&`.
    pub fn scan(&mut self, line: u32, from: usize, to: usize) -> bool {
        let text = &self.lines.text(line)[..to];
        if let Some(open) = &mut self.open {
            open.last_line = line;
            self.joined.pieces.push(Piece { at: self.joined.text.len() as u32, line, column: from as u32 });
        }
        let mut at = from;
        while let Some(&byte) = text.get(at) {
            if byte == b'&' && self.form == Form::Free {
                let next = super::skip_blanks(text, at + 1);
                let commented = !self.in_text() && text.get(next) == Some(&b'!');
                if commented {
                    self.comment(line, next);
                }
                if commented || next == text.len() {
                    return true;
                }
            }
            match self.context {
                Context::Code if byte == b'!' => {
                    self.comment(line, at);
                    break;
                }
                Context::Code if byte == b';' => self.begin(self.role, None),
                Context::Code if self.open.is_none() && is_blank(byte) => {}
                Context::Code => {
                    if self.open.is_none() {
                        if let Some(length) = self.free_label(&text[at..]) {
                            at += length;
                            continue;
                        }
                        self.open_statement(line, at);
                    }
                    self.code_byte(byte);
                }
                Context::String(quote) => {
                    self.joined.text.push(byte);
                    if byte == quote {
                        self.context = Context::Code;
                    } else if self.backslash && byte == b'\\' && at + 1 < text.len() {
                        at += 1;
                        self.joined.text.push(text[at]);
                    }
                }
                Context::Hollerith(left) => {
                    self.joined.text.push(byte);
                    self.context = if left > 1 { Context::Hollerith(left - 1) } else { Context::Code };
                }
            }
            at += 1;
        }
        false
    }

    /// Takes a free-form label from the head of `text`, and gives its length.
    fn free_label(&mut self, text: &[u8]) -> Option<usize> {
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let ends = text.get(digits).is_some_and(|&byte| is_blank(byte) || byte == b'&');
        if self.form != Form::Free || self.label.is_some() || !(1..=5).contains(&digits) || !ends {
            return None;
        }
        self.label = str::from_utf8(&text[..digits]).ok()?.parse().ok();
        Some(digits)
    }

    fn open_statement(&mut self, line: u32, column: usize) {
        let at = self.joined.text.len() as u32;
        self.joined.pieces.push(Piece { at, line, column: column as u32 });
        let (label, role) = (self.label.take(), self.role);
        self.open = Some(Statement { span: Span::point(at), label, role, first_line: line, last_line: line });
    }

    fn code_byte(&mut self, byte: u8) {
        match byte {
            b'\'' | b'"' => self.context = Context::String(byte),
            b'h' | b'H' => {
                if let Some((start, length)) = self.hollerith_count() {
                    let end = self.joined.text.len() + 1 + length;
                    self.joined.holleriths.push(Span::new(start as u32, end as u32));
                    self.context = Context::Hollerith(length);
                }
            }
            _ => {}
        }
        self.joined.text.push(if is_blank(byte) { b' ' } else { byte });
    }

    /// If an H that comes now opens a Hollerith constant: where its count starts, and the count.
    fn hollerith_count(&self) -> Option<(usize, usize)> {
        let open = self.open.as_ref()?;
        let earlier = self.joined.holleriths.last().map_or(0, |last| last.end);
        let from = open.span.start.max(earlier) as usize;
        let text = self.joined.text.get(from..)?;
        let text = if self.form == Form::Fixed { text.trim_ascii_end() } else { text };
        let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let (before, count) = text.split_at(text.len() - digits);
        let count: usize = str::from_utf8(count).ok()?.parse().ok()?;
        let statement = self.joined.text[open.span.start as usize..].iter().filter(|&&byte| byte != b' ');
        let begins =
            |word: &str| statement.clone().take(word.len()).map(u8::to_ascii_lowercase).eq(word.bytes());
        let opens = match before.trim_ascii_end().last() {
            Some(b'(' | b',' | b'/' | b'=' | b'.' | b'+' | b'-') => true,
            // Not `REAL*8 H`.
            Some(b'*') => begins("data"),
            _ => open.label.is_some() && begins("format("),
        };
        (opens && (1..=limits::STATEMENT_BYTES).contains(&count)).then_some((from + before.len(), count))
    }

    fn close(&mut self) {
        let Some(mut statement) = self.open.take() else { return };
        let text = &mut self.joined.text;
        let length = text.len() as u32;
        let mut end = text.trim_ascii_end().len() as u32;
        if let Some(last) = self.joined.holleriths.last_mut().filter(|last| last.end > end) {
            last.end = last.end.min(length);
            end = last.end;
        }
        statement.span.end = end.max(statement.span.start);
        text.push(b'\n');
        self.joined.statements.push(statement);
        self.context = Context::Code;
    }

    pub fn finish(mut self) -> Result<Joined, Box<Diagnostic>> {
        self.close();
        let too_long = |statement: &&Statement| statement.span.range().len() > limits::STATEMENT_BYTES;
        let Some(statement) = self.joined.statements.iter().find(too_long) else { return Ok(self.joined) };
        let message = format!("this statement is longer than {} characters", limits::STATEMENT_BYTES);
        let place = self.lines.whole_line(&self.lines.list[statement.first_line as usize]);
        Err(Diagnostic::error(message).with_help("split it into several statements").at(place).into())
    }
}

/// The role of a line whose comment mark is followed by `text`, and the length of its sentinel.
pub fn sentinel(text: &[u8], options: &Options) -> Option<(Role, usize)> {
    let is = |word: &str| {
        let ends = text.get(word.len()).is_none_or(|byte| !byte.is_ascii_alphabetic());
        super::starts_with_word(text, word) && ends
    };
    if is("$interval") {
        Some((Role::Directive, 9))
    } else if is("$acc") {
        options.openacc.then_some((Role::OpenAcc, 4))
    } else if options.openmp == Some(false) {
        None
    } else if is("$omp") {
        Some((Role::OpenMp, 4))
    } else {
        is("$").then_some((Role::Conditional, 1))
    }
}

/// Whether a line with the role `line` may continue a statement with the role `open`.
pub fn continues(open: Role, line: Role, options: &Options) -> bool {
    open == line || (options.openmp == Some(true) && open.is_code() && line.is_code())
}
