//! Lines by flang's rules. It preprocesses whole statements, after it has dealt with comments, continuation
//! marks and the right margin. Here lines are joined only where a macro spans them, so that the rest keep
//! their place.

use std::path::Path;

use super::replacement::Replacer;
use super::tokens::{Class, Scanner, Token, is_name_byte, spell, tidied, trimmed};
use super::{Action, More, Preprocessor, macros, unclosed};
use crate::options::Form;
use crate::source::{decode, is_blank, skip_blanks, starts_with_word};

/// What a line of code leaves to the next.
#[derive(Clone, Default)]
pub struct Carried {
    /// That of a string which is still open.
    quote: Option<u8>,
    /// In fixed form: a function-like macro without arguments ends the line.
    awaits_arguments: bool,
    /// In fixed form: the name that reaches the right margin.
    cut_name: Vec<u8>,
}

/// A line of code, or several that were joined.
#[derive(Default)]
struct Code {
    /// A sentinel, a leading `&`, or the first six columns.
    margin: Vec<u8>,
    tokens: Vec<Token>,
    /// A trailing `&` and a comment.
    tail: Vec<u8>,
    /// It is not the text of one physical line.
    is_changed: bool,
    lines: u32,
    /// Its last line holds one token, after a leading `&`.
    is_bare: bool,
}

const FIELD: usize = 6;

impl Preprocessor<'_> {
    pub(super) fn flang_line(&mut self, line: &[u8], more: More<'_, '_>, file: &Path, number: u32) -> Action {
        if let Some(action) = self.flang_directive(line, more, file, number) {
            return action;
        }
        match self.active().then(|| self.code(line, more)) {
            None => Action::Drop,
            Some(None) => Action::Keep,
            Some(Some(code)) => self.expand_code(code, more, file, number).unwrap_or_else(|action| action),
        }
    }

    fn flang_directive(
        &mut self,
        line: &[u8],
        more: More<'_, '_>,
        file: &Path,
        number: u32,
    ) -> Option<Action> {
        let first = skip_blanks(line, 0);
        if line.get(first) != Some(&b'#') || (self.form == Form::Fixed && line[..first] == *b"     ") {
            return None;
        }
        let mut text = super::logical_line(&line[first..], more, self.options.backslash);
        text.retain(|&byte| byte != macros::JOINT);
        Some(self.directive(&text[1..], file, number))
    }

    /// `None` for a comment line.
    fn code(&mut self, line: &[u8], more: More<'_, '_>) -> Option<Code> {
        let first = skip_blanks(line, 0);
        let is_fixed = self.form == Form::Fixed;
        let is_comment = match (*line.get(first)?, line[0]) {
            (_, b'c' | b'C' | b'*' | b'd' | b'D') if is_fixed => true,
            (first_byte, _) => first_byte == b'!' && !(is_fixed && line[..first] == *b"     "),
        };
        let sentinel = if is_comment { first + self.sentinel(&line[first + 1..])? + 1 } else { 0 };
        if is_fixed {
            return self.fixed_code(line, sentinel, more);
        }
        let start = skip_blanks(line, sentinel);
        let margin = if line.get(start) == Some(&b'&') { start + 1 } else { sentinel };
        Some(self.scan(&line[..margin], &line[margin..], more))
    }

    /// The length of what makes a comment a line that flang reads.
    fn sentinel(&self, text: &[u8]) -> Option<usize> {
        let is_openmp = self.options.openmp != Some(false);
        if starts_with_word(text, "dir$") || (is_openmp && starts_with_word(text, "$omp")) {
            return Some(4);
        }
        (is_openmp && matches!(text, [b'$', b' ' | b'\t' | b'&' | b'0'..=b'9', ..])).then_some(1)
    }

    fn fixed_code(&mut self, line: &[u8], sentinel: usize, more: More<'_, '_>) -> Option<Code> {
        let label = line[sentinel..].iter().take(5usize.saturating_sub(sentinel));
        let label_end = sentinel + label.take_while(|byte| matches!(byte, b' ' | b'0'..=b'9')).count();
        let margin = match line.get(label_end) {
            Some(b'\t') => label_end + 1 + usize::from(matches!(line.get(label_end + 1), Some(b'1'..=b'9'))),
            Some(_) if label_end >= 5 => FIELD,
            None => return None,
            // A macro may stand in the label's place.
            Some(_) => 0,
        };
        if !is_continuation(&line[..margin]) {
            self.carried.quote = None;
        }
        let width = self.width().filter(|_| !line.starts_with(b"/*"));
        let width = width.map(|width| if margin == 0 { width + FIELD } else { width });
        let field = &line[margin..line.len().min(margin.saturating_add(width.unwrap_or(usize::MAX)))];
        let mut code = self.scan(&line[..margin], field, more);
        if let (Some(width), Some(last), Some(_)) = (width, code.tokens.last_mut(), self.carried.quote) {
            last.text.resize(last.text.len() + width - field.len(), b' ');
        }
        Some(code)
    }

    /// The columns of the statement field.
    fn width(&self) -> Option<usize> {
        self.options.fixed_line_length.map(|length| length.saturating_sub(FIELD).max(1))
    }

    fn scan(&mut self, margin: &[u8], text: &[u8], more: More<'_, '_>) -> Code {
        let mut code = Code { margin: margin.to_vec(), lines: 1, ..Code::default() };
        let is_free = self.form == Form::Free;
        let mut scanner = Scanner::new(text, self.options.backslash);
        scanner.quote = self.carried.quote.take();
        loop {
            let (rest, is_code) = (scanner.rest, scanner.quote.is_none());
            let ends = |from: usize| matches!(rest.get(skip_blanks(rest, from)), None | Some(b'!'));
            // `/*(` may be part of a format.
            let opens_comment = is_code
                && rest.starts_with(b"/*")
                && (is_free || text.len() == rest.len() && margin.is_empty());
            let close = opens_comment.then(|| memchr::memmem::find(&rest[2..], b"*/")).flatten();
            if let Some(length) = close {
                (scanner.rest, code.is_changed) = (&rest[length + 4..], true);
            } else if opens_comment && rest.get(skip_blanks(rest, 2)) != Some(&b'(') {
                let after = loop {
                    let Some(next) = more() else { break &[][..] };
                    code.lines += 1;
                    if let Some(at) = memchr::memmem::find(next, b"*/") {
                        break &next[at + 2..];
                    }
                };
                (scanner.rest, code.is_changed) = (after, true);
            } else if is_code && is_free && rest.trim_ascii_end() == b"\\" {
                (scanner.rest, code.is_changed) = (more().unwrap_or_default(), true);
                code.lines += 1;
            } else if is_code && (rest.starts_with(b"!") || is_free && rest.starts_with(b"&") && ends(1)) {
                code.tail = rest.to_vec();
                break;
            } else if let Some(token) = scanner.next() {
                code.tokens.push(token);
            } else {
                break;
            }
        }
        if is_free && let Some(mark) = trimmed(&code.tokens).last().filter(|last| last.is("&")) {
            // A C comment stood after it.
            code.tail.splice(0..0, mark.text.clone());
            while code.tokens.pop().is_some_and(|last| last.is_blank()) {}
        }
        if let Some(Token { class: Class::OpenString(quote), text }) = code.tokens.last_mut() {
            if is_free && text.trim_ascii_end().ends_with(b"&") {
                code.tail = text.split_off(text.trim_ascii_end().len() - 1);
            }
            self.carried.quote = Some(*quote).filter(|_| !is_free || !code.tail.is_empty());
        }
        code.is_bare = code.tokens.len() == 1 && margin.ends_with(b"&");
        code
    }

    fn expand_code(
        &mut self,
        mut code: Code,
        more: More<'_, '_>,
        file: &Path,
        number: u32,
    ) -> Result<Action, Action> {
        let is_fixed = self.form == Form::Fixed;
        if is_fixed {
            self.check_joint(&code)?;
        }
        loop {
            let mut replacer = Replacer::new(
                &self.macros,
                file,
                number.saturating_add(code.lines - 1),
                self.options.backslash,
            );
            let (tokens, waiting) = replacer.replace(tidied(&code.tokens, !is_fixed))?;
            let is_open = waiting.is_some_and(|at| !trimmed(&tokens[at + 1..]).is_empty());
            let may_split_name =
                code.tokens.last().is_some_and(|last| last.class == Class::Name) && self.macros.has_any();
            let goes_on =
                code.tail.starts_with(b"&") && (waiting.is_some() || replacer.names_line || may_split_name);
            let is_changed = code.is_changed || replacer.has_replaced;
            if is_open || goes_on {
                let name = waiting.map(|at| decode(&tokens[at].text).into_owned());
                match (self.join(&mut code, more, file, number)?, name) {
                    (true, _) => continue,
                    (false, Some(name)) if is_open => return Err(unclosed(&name)),
                    (false, _) => {}
                }
            }
            self.carried.awaits_arguments = waiting.is_some();
            return Ok(match (is_changed, is_fixed) {
                (false, _) => Action::Keep,
                (true, false) => Action::Replace([code.margin, spell(&tokens), code.tail].concat()),
                (true, true) => self.fixed_lines(code.margin, tokens),
            });
        }
    }

    /// Adds the next line of code. False if there is none.
    fn join(
        &mut self,
        code: &mut Code,
        more: More<'_, '_>,
        file: &Path,
        number: u32,
    ) -> Result<bool, Action> {
        let mut next = loop {
            let is_short =
                code.tokens.len() < macros::LONGEST_CALL && (code.lines as usize) < macros::LONGEST_CALL;
            let Some(line) = is_short.then(&mut *more).flatten() else { return Ok(false) };
            code.lines += 1;
            match self.flang_directive(line, more, file, number) {
                Some(Action::Drop | Action::Marker(..)) => {}
                Some(Action::Include(_)) => return Err(split("an #include")),
                Some(action) => return Err(action),
                None if self.active()
                    && let Some(next) = self.code(line, more) =>
                {
                    break next;
                }
                None => {}
            }
        };
        let is_glued = self.form == Form::Free && next.margin.ends_with(b"&");
        let is_name = |token: Option<&Token>| token.is_some_and(|token| token.class == Class::Name);
        // The two parts of a name stay apart if either has a continuation mark or a line's end on both sides.
        let is_alone = std::mem::replace(&mut code.is_bare, next.is_bare) || next.is_bare;
        if is_glued && is_name(code.tokens.last()) && is_name(next.tokens.first()) && !is_alone {
            let second = next.tokens.remove(0);
            code.tokens.last_mut().into_iter().for_each(|first| first.text.extend(&second.text));
        } else if !is_glued
            && !code.tokens.last().is_some_and(|last| matches!(last.class, Class::OpenString(_)))
        {
            code.tokens.push(Token::new(Class::Blank, " "));
        }
        code.tokens.append(&mut next.tokens);
        (code.tail, code.is_changed, code.lines) = (next.tail, true, code.lines + next.lines - 1);
        Ok(true)
    }

    /// Only the next line tells that a fixed-form line is continued, and by then this one is written.
    fn check_joint(&mut self, code: &Code) -> Result<(), Action> {
        let length: usize = code.tokens.iter().map(|token| token.text.len()).sum();
        let last =
            code.tokens.last().filter(|last| last.class == Class::Name && Some(length) == self.width());
        let cut = std::mem::replace(
            &mut self.carried.cut_name,
            last.map(|last| last.text.clone()).unwrap_or_default(),
        );
        if !is_continuation(&code.margin) {
            return Ok(());
        }
        let rest: Vec<u8> = spell(&code.tokens).into_iter().take_while(|&byte| is_name_byte(byte)).collect();
        let names = [[&cut[..], &rest].concat(), cut, rest];
        let is_cut = names.iter().all(|name| !name.is_empty())
            && names.iter().any(|name| self.macros.is_defined(name));
        let has_arguments =
            self.carried.awaits_arguments && trimmed(&code.tokens).first().is_some_and(|first| first.is("("));
        if is_cut || has_arguments { Err(split("the end of a line")) } else { Ok(()) }
    }

    /// What a macro adds is not cut off at the right margin.
    fn fixed_lines(&self, mut margin: Vec<u8>, mut tokens: Vec<Token>) -> Action {
        if margin.is_empty() {
            let text = spell(&tokens);
            if text.first().is_none_or(|first| b"cC*!".contains(first)) {
                return Action::Replace(text);
            }
            let start = tokens
                .iter()
                .position(|token| !token.text.iter().all(|&byte| byte.is_ascii_digit() || is_blank(byte)));
            margin =
                spell(&Vec::from_iter(tokens.drain(..start.unwrap_or(tokens.len())))).trim_ascii().to_vec();
            margin.resize(margin.len().max(FIELD), b' ');
        }
        if let Some(comment) = tokens.iter().position(|token| token.is("!")) {
            tokens.truncate(comment);
        }
        let Some(width) = self.width() else { return Action::Replace([margin, spell(&tokens)].concat()) };
        if spell(&tokens).len() > width {
            tokens.retain(|token| !token.is_blank());
        }
        // An open string must end at the margin, or it would gain blanks.
        if self.carried.quote.is_some() {
            let length = spell(&tokens).len();
            let padding = Token::new(Class::Blank, vec![b' '; length.next_multiple_of(width) - length]);
            tokens.insert(tokens.len().min(1), padding);
        }
        let text = spell(&tokens);
        let text = if self.carried.quote.is_some() { &text[..] } else { text.trim_ascii_end() };
        if text.len() > width {
            let message = "with its macros expanded, this line passes the right margin".into();
            return Action::Fault(message, "break it in two, or give -ffixed-line-length=132");
        }
        Action::Replace([&margin, text].concat())
    }
}

fn is_continuation(margin: &[u8]) -> bool {
    match margin {
        [.., b'\t', mark] => mark.is_ascii_digit(),
        [_, _, _, _, _, mark] => !is_blank(*mark) && *mark != b'0',
        _ => false,
    }
}

fn split(by: &str) -> Action {
    Action::Fault(
        format!("{by} splits a macro's name or call here"),
        "write the name and its bracket on one line",
    )
}
