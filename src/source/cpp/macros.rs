//! Macro definitions, and their expansion by gfortran's traditional rules.

use std::borrow::Cow;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::Action;
use crate::limits;
use crate::options::Predefined;
use crate::source::{decode, skip_blanks};

/// Stands for a removed comment in a `#define`: it parts two names, then vanishes.
pub const JOINT: u8 = 0;

/// Bytes searched for the end of a macro's arguments, over several lines.
pub const LONGEST_CALL: usize = 20_000;

#[derive(Clone)]
pub struct Macro {
    pub parameters: Option<Vec<Vec<u8>>>,
    pub body: Vec<u8>,
    /// flang does not look into the text of a `-D`.
    pub is_one_token: bool,
}

pub enum Expansion {
    Done(Vec<u8>),
    /// This macro's arguments go on in the next line.
    Unclosed(String),
    Stopped(Action),
}

#[derive(Default)]
pub struct Macros<'a> {
    /// `None` hides a predefined macro.
    table: FxHashMap<Vec<u8>, Option<Macro>>,
    predefined: Option<&'a Predefined>,
}

/// The state of one line's expansion.
struct Run<'r> {
    file: &'r Path,
    line: u32,
    out: Vec<u8>,
    active: Vec<Vec<u8>>,
    /// Bytes of macro bodies that may still be read.
    fuel: usize,
}

/// The C identifier at the head of `text`, or nothing.
pub fn identifier(text: &[u8]) -> &[u8] {
    let length = text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.first().is_some_and(u8::is_ascii_digit) { &[] } else { &text[..length] }
}

/// The index after the string that opens at `at`, or after the byte there if none does.
pub fn skip_string(text: &[u8], at: usize, escapes: bool) -> usize {
    let quote = text[at];
    let mut end = at + 1;
    if matches!(quote, b'"' | b'\'') {
        while end < text.len() && text[end] != quote {
            end += if escapes && text[end] == b'\\' { 2 } else { 1 };
        }
        end += 1;
    }
    end.min(text.len())
}

impl<'a> Macros<'a> {
    pub fn new(predefined: &'a Predefined) -> Self {
        Self { table: FxHashMap::default(), predefined: Some(predefined) }
    }

    /// Takes the text after `#define`.
    pub fn define(&mut self, text: &[u8], is_one_token: bool) {
        let name = identifier(text);
        let mut rest = &text[name.len()..];
        let (mut parameters, mut is_one_token) = (None, is_one_token);
        if let (Some(b'('), Some(close)) = (rest.first(), memchr::memchr(b')', rest)) {
            let names = rest[1..close].split(|&byte| byte == b',').map(|name| name.trim_ascii().to_vec());
            (parameters, is_one_token) = (Some(names.collect()), false);
            rest = &rest[close + 1..];
        }
        let spacing = |byte: &u8| byte.is_ascii_whitespace() || *byte == JOINT;
        let start = rest.iter().position(|byte| !spacing(byte)).unwrap_or(0);
        let end = rest.iter().rposition(|byte| !spacing(byte)).map_or(0, |last| last + 1);
        self.table
            .insert(name.to_vec(), Some(Macro { parameters, body: rest[start..end].to_vec(), is_one_token }));
    }

    pub fn undefine(&mut self, name: &[u8]) {
        self.table.insert(name.to_vec(), None);
    }

    /// Whether the user has defined one.
    pub fn has_any(&self) -> bool {
        !self.table.is_empty()
    }

    pub fn find(&self, name: &[u8]) -> Option<Cow<'_, Macro>> {
        match self.table.get(name) {
            Some(found) => found.as_ref().map(Cow::Borrowed),
            // `_8` is a kind, not a name that the compiler might define.
            None if matches!(name, [b'_', b'_' | b'A'..=b'Z', ..]) => {
                let body = self.predefined?.get(str::from_utf8(name).ok()?)?.into();
                Some(Cow::Owned(Macro { parameters: None, body, is_one_token: false }))
            }
            None => None,
        }
    }

    pub fn is_defined(&self, name: &[u8]) -> bool {
        matches!(name, b"__FILE__" | b"__LINE__") || self.find(name).is_some()
    }

    /// Replaces `defined NAME` and `defined(NAME)` by 0 or 1.
    pub fn resolve_defined(&self, text: &[u8], any_case: bool) -> Vec<u8> {
        let mut out = Vec::new();
        let mut at = 0;
        while at < text.len() {
            let word = identifier(&text[at..]);
            let end = at + word.len().max(1);
            if word != b"defined" && !(any_case && word.eq_ignore_ascii_case(b"defined")) {
                out.extend(&text[at..end]);
                at = end;
                continue;
            }
            at = skip_blanks(text, end);
            let bracketed = text.get(at) == Some(&b'(');
            at = skip_blanks(text, at + usize::from(bracketed));
            let name = identifier(&text[at..]);
            out.extend(if self.is_defined(name) { b" 1 " } else { b" 0 " });
            at = skip_blanks(text, at + name.len()) + usize::from(bracketed);
        }
        out
    }

    pub fn expand(&self, text: &[u8], file: &Path, line: u32) -> Expansion {
        let mut run =
            Run { file, line, out: Vec::new(), active: Vec::new(), fuel: 4 * limits::STATEMENT_BYTES };
        match self.scan(text, &mut run) {
            Ok(()) => Expansion::Done(run.out),
            Err(stop) => stop,
        }
    }

    fn scan(&self, text: &[u8], run: &mut Run) -> Result<(), Expansion> {
        let mut at = 0;
        while at < text.len() {
            let name = identifier(&text[at..]);
            if name.is_empty() {
                let end = skip_string(text, at, true);
                run.out.extend(&text[at..end]);
                at = end;
                continue;
            }
            at += name.len();
            match (name, self.find(name)) {
                (b"__LINE__", _) => run.out.extend(run.line.to_string().bytes()),
                (b"__FILE__", _) => run.out.extend(format!("\"{}\"", run.file.display()).bytes()),
                (_, Some(found)) => at = self.call(name, &found, text, at, run)?,
                (_, None) => run.out.extend(name),
            }
        }
        Ok(())
    }

    /// Expands the macro whose name ends at `at`, and gives the index after its arguments.
    fn call(
        &self,
        name: &[u8],
        found: &Macro,
        text: &[u8],
        at: usize,
        run: &mut Run,
    ) -> Result<usize, Expansion> {
        let open = skip_blanks(text, at);
        let fault = |what: &str, help| {
            Expansion::Stopped(Action::Fault(format!("the macro '{}' {what}", decode(name)), help))
        };
        let (body, end) = match &found.parameters {
            None if run.active.iter().any(|active| active == name) => {
                return Err(fault("expands to itself", "give the macro another name"));
            }
            None => (substitute(&found.body, &[], &[]), at),
            Some(_) if text.get(open) != Some(&b'(') => {
                run.out.extend(name);
                return Ok(at);
            }
            Some(parameters) => {
                let (values, end) =
                    arguments(text, open).ok_or_else(|| Expansion::Unclosed(decode(name).into()))?;
                if values.len() != parameters.len() {
                    return Err(fault("gets the wrong number of arguments", "compare with its #define"));
                }
                (substitute(&found.body, parameters, &values), end)
            }
        };
        let fuel = run.fuel.checked_sub(body.len() + 1).filter(|_| run.active.len() < limits::MACRO_DEPTH);
        run.fuel = fuel.ok_or_else(|| Expansion::Stopped(too_much(name)))?;
        // An alias for a function-like macro finds its arguments after the alias.
        if let Some(target) = self.find(&body).filter(|target| target.parameters.is_some()) {
            run.active.push(name.to_vec());
            let end = self.call(&body, &target, text, end, run)?;
            run.active.pop();
            return Ok(end);
        }
        run.active.push(name.to_vec());
        self.scan(&body, run)?;
        run.active.pop();
        Ok(end)
    }
}

pub fn too_much(name: &[u8]) -> Action {
    let message = format!("the macro '{}' expands too deeply or to too much text", decode(name));
    Action::Refuse(message, "see that no macro uses itself")
}

/// The arguments in the parentheses that open at `open`, and the index after them.
fn arguments(text: &[u8], open: usize) -> Option<(Vec<&[u8]>, usize)> {
    let mut values = Vec::new();
    let (mut start, mut at, mut depth) = (open + 1, open + 1, 0);
    loop {
        match *text.get(at)? {
            b'(' => depth += 1,
            b')' if depth > 0 => depth -= 1,
            byte @ (b',' | b')') if depth == 0 => {
                values.push(&text[start..at]);
                if byte == b')' {
                    return Some((values, at + 1));
                }
                start = at + 1;
            }
            _ => {}
        }
        at = skip_string(text, at, true);
    }
}

/// Traditional cpp puts arguments into strings too. The result is cut where no statement could use it.
fn substitute(body: &[u8], parameters: &[Vec<u8>], values: &[&[u8]]) -> Vec<u8> {
    let mut out = Vec::with_capacity(body.len());
    let mut at = 0;
    while at < body.len() && out.len() <= 4 * limits::STATEMENT_BYTES {
        let name = identifier(&body[at..]);
        match parameters.iter().position(|parameter| !name.is_empty() && parameter == name) {
            Some(index) => out.extend(values[index]),
            None if body[at] == JOINT => {}
            None => out.extend(&body[at..at + name.len().max(1)]),
        }
        at += name.len().max(1);
    }
    out
}
