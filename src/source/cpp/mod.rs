//! The C preprocessor, in the traditional mode that gfortran uses or by flang's rules. It is built in so
//! that `check` needs no compiler, and so that untouched lines keep their place in the user's file.

mod action;
mod condition;
mod flang;
mod macros;
mod replacement;
mod splice;
mod tokens;

use std::path::Path;

use super::{decode, skip_blanks};
use crate::options::{Dialect, Form, MacroFlag, Options};
pub use action::Action;
use action::unclosed;
use macros::{Expansion, Macros, identifier};
use replacement::Replacer;
use splice::{More, logical_line};
use tokens::{Scanner, spell};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Active,
    /// No branch of this `#if` has been taken yet.
    Waiting,
    Done,
}

pub struct Preprocessor<'a> {
    macros: Macros<'a>,
    branches: Vec<Branch>,
    options: &'a Options,
    /// That of the main file, which the first line to be read names.
    form: Form,
    has_begun: bool,
    carried: flang::Carried,
}

impl<'a> Preprocessor<'a> {
    pub fn new(options: &'a Options) -> Self {
        let mut macros = Macros::new(&options.predefined);
        let is_flang = options.dialect == Dialect::Flang;
        for flag in &options.macros {
            match flag {
                // For flang, the first one holds.
                MacroFlag::Define(text) if is_flang && macros.is_defined(identifier(text.as_bytes())) => {}
                MacroFlag::Define(text) => {
                    let (head, body) = text.split_once('=').unwrap_or((text, "1"));
                    macros.define(format!("{head} {body}").as_bytes(), is_flang);
                }
                MacroFlag::Undefine(name) => macros.undefine(name.as_bytes()),
            }
        }
        let carried = flang::Carried::default();
        Self { macros, branches: Vec::new(), options, form: Form::Free, has_begun: false, carried }
    }

    fn is_flang(&self) -> bool {
        self.options.dialect == Dialect::Flang
    }

    pub fn open_conditions(&self) -> usize {
        self.branches.len()
    }

    /// Closes all but `count` conditions. True if any was open.
    pub fn close_conditions(&mut self, count: usize) -> bool {
        let open = self.branches.len() > count;
        self.branches.truncate(count);
        open
    }

    fn active(&self) -> bool {
        self.branches.last().is_none_or(|&branch| branch == Branch::Active)
    }

    /// Reads `# 40 "file"`, which gfortran obeys with or without cpp.
    pub fn marker(line: &[u8]) -> Option<Action> {
        marker_fields(line.strip_prefix(b"#")?)
    }

    pub fn line<'t>(&mut self, line: &[u8], more: More<'_, 't>, file: &Path, number: u32) -> Action {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.form = self.options.form_of(file);
            // flang obeys a file's own directives even then.
            if !self.options.preprocesses(file) {
                self.macros = Macros::default();
            }
        }
        if self.is_flang() {
            return self.flang_line(line, more, file, number);
        }
        let mut text = logical_line(line, more, true);
        if let Some(directive) = text.strip_prefix(b"#") {
            return self.directive(directive, file, number);
        }
        if !self.active() {
            return Action::Drop;
        }
        loop {
            match self.macros.expand(&text, file, number) {
                Expansion::Done(expanded) if expanded == line => return Action::Keep,
                Expansion::Done(expanded) => return Action::Replace(expanded),
                Expansion::Unclosed(name) => match more().filter(|_| text.len() < macros::LONGEST_CALL) {
                    Some(next) => text = [&text[..], b" ", &logical_line(next, more, true)].concat(),
                    None => return unclosed(&name),
                },
                Expansion::Stopped(action) => return action,
            }
        }
    }

    fn directive(&mut self, text: &[u8], file: &Path, number: u32) -> Action {
        let head = text.trim_ascii_start();
        let written = identifier(head);
        let name = &if self.is_flang() { written.to_ascii_lowercase() } else { written.to_vec() }[..];
        let rest = head[name.len()..].trim_ascii();
        let has_excess = |from: usize| !matches!(rest[from..].trim_ascii_start(), [] | [b'!', ..]);
        let stray = || Action::Fault(format!("#{} has no #if", decode(name)), "remove it, or add the #if");
        match name {
            b"if" | b"ifdef" | b"ifndef" => {
                let active = self.active();
                self.branches.push(if active { Branch::Waiting } else { Branch::Done });
                self.branch(name, rest, file, number)
            }
            b"elif" | b"else" if self.branches.is_empty() => stray(),
            b"else" if self.is_flang() && self.active() && has_excess(0) => ignored(name),
            b"undef" if self.is_flang() && self.active() && has_excess(identifier(rest).len()) => {
                ignored(name)
            }
            b"elif" | b"else" => self.branch(name, rest, file, number),
            b"endif" => self.branches.pop().map_or_else(stray, |_| Action::Drop),
            _ if !self.active() => Action::Drop,
            b"define" => {
                self.macros.define(rest, false);
                Action::Drop
            }
            b"undef" => {
                self.macros.undefine(identifier(rest));
                Action::Drop
            }
            b"include" | b"include_next" => self.include(rest, file, number),
            b"line" => marker_fields(rest).unwrap_or(Action::Drop),
            b"error" => Action::Fault(format!("#error {}", decode(rest)), "check the -D flags"),
            b"" => marker_fields(text).unwrap_or(Action::Drop),
            b"comment" | b"note" if self.is_flang() => Action::Drop,
            b"pragma" | b"warning" | b"ident" => Action::Drop,
            _ => Action::Fault(format!("'#{}' is no cpp directive", decode(name)), "correct or remove it"),
        }
    }

    /// Enters the next branch of the innermost `#if`.
    fn branch(&mut self, name: &[u8], rest: &[u8], file: &Path, number: u32) -> Action {
        let last = self.branches.len() - 1;
        if self.branches[last] != Branch::Waiting {
            self.branches[last] = Branch::Done;
            return Action::Drop;
        }
        let holds = match name {
            b"else" => true,
            b"ifdef" => self.macros.is_defined(identifier(rest)),
            b"ifndef" => !self.macros.is_defined(identifier(rest)),
            _ => {
                let resolved = self.macros.resolve_defined(rest, self.is_flang());
                match self
                    .expand_whole(&resolved, file, number)
                    .map(|text| condition::evaluate(&text, self.options.dialect))
                {
                    Ok(Some(value)) => value != 0,
                    Ok(None) => {
                        let help = "write it as a C integer expression";
                        return Action::Fault("cannot evaluate this condition".into(), help);
                    }
                    Err(action) => return action,
                }
            }
        };
        if holds {
            self.branches[last] = Branch::Active;
        }
        Action::Drop
    }

    fn expand_whole(&self, text: &[u8], file: &Path, number: u32) -> Result<Vec<u8>, Action> {
        if self.is_flang() {
            let (tokens, backslash) = (Scanner::new(text, self.options.backslash), self.options.backslash);
            return Ok(spell(
                &Replacer::new(&self.macros, file, number, backslash).replace(tokens.collect())?.0,
            ));
        }
        match self.macros.expand(text, file, number) {
            Expansion::Done(text) => Ok(text),
            Expansion::Unclosed(name) => Err(unclosed(&name)),
            Expansion::Stopped(action) => Err(action),
        }
    }

    fn include(&self, rest: &[u8], file: &Path, number: u32) -> Action {
        let text = match rest.first() {
            Some(b'"' | b'<') => rest.to_vec(),
            _ => match self.expand_whole(rest, file, number) {
                Ok(text) => text,
                Err(action) => return action,
            },
        };
        match text.trim_ascii() {
            [b'\'', name @ ..] if self.is_flang() => {
                Action::Include(name.iter().copied().take_while(|&byte| byte != b'\'').collect())
            }
            [b'"' | b'<', name @ ..] => {
                Action::Include(name.iter().copied().take_while(|byte| !b"\">".contains(byte)).collect())
            }
            _ => Action::Fault("#include names no file".into(), "write #include \"FILE\""),
        }
    }
}

fn ignored(directive: &[u8]) -> Action {
    Action::Fault(
        format!("flang ignores a #{} with more text after it", decode(directive)),
        "remove that text",
    )
}

fn marker_fields(text: &[u8]) -> Option<Action> {
    let text = text.trim_ascii_start();
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let number = str::from_utf8(&text[..digits]).ok()?.parse().ok()?;
    let Some(quoted) = text[skip_blanks(text, digits)..].strip_prefix(b"\"") else {
        return Some(Action::Marker(number, None));
    };
    let mut name = Vec::new();
    let mut bytes = quoted.iter().copied();
    while let Some(byte) = bytes.next().filter(|&byte| byte != b'"') {
        name.extend(if byte == b'\\' { bytes.next() } else { Some(byte) });
    }
    Some(Action::Marker(number, Some(name)))
}
