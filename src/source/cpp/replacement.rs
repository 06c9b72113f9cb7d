//! Macro expansion by flang's rules, which are close to standard C's: on tokens, with `#` and `##`.

use std::path::Path;

use super::Action;
use super::macros::{Macro, Macros, too_much};
use super::tokens::{Class, Scanner, Token, spell, trimmed};
use crate::limits;

/// The state of one line's expansion.
pub struct Replacer<'r> {
    macros: &'r Macros<'r>,
    file: &'r Path,
    line: u32,
    backslash: bool,
    /// A macro stands for itself while it is being expanded.
    active: Vec<Vec<u8>>,
    depth: usize,
    /// Bytes of tokens that may still be made.
    fuel: usize,
    pub has_replaced: bool,
    pub names_line: bool,
}

/// Tokens, and where a macro stands among them whose arguments may be yet to come.
pub type Replaced = (Vec<Token>, Option<usize>);

impl<'r> Replacer<'r> {
    pub fn new(macros: &'r Macros<'r>, file: &'r Path, line: u32, backslash: bool) -> Self {
        let (active, fuel) = (Vec::new(), 4 * limits::STATEMENT_BYTES);
        Self { macros, file, line, backslash, active, depth: 0, fuel, has_replaced: false, names_line: false }
    }

    pub fn replace(&mut self, mut tokens: Vec<Token>) -> Result<Replaced, Action> {
        let (mut out, mut waiting) = (Vec::new(), None);
        // Reversed, so that what must be read again can be put back.
        tokens.reverse();
        while let Some(token) = tokens.pop() {
            let is_name = token.class == Class::Name && !self.active.contains(&token.text);
            if let Some(text) = self.place(&token).filter(|_| is_name) {
                self.has_replaced = true;
                out.push(Token::new(Class::Other, text));
                continue;
            }
            let Some(found) = is_name.then(|| self.macros.find(&token.text)).flatten() else {
                out.push(token);
                continue;
            };
            let body = match &found.parameters {
                None => pasted(self.body(&found)),
                Some(parameters) => match call(&mut tokens, parameters) {
                    Call::Arguments(values) => self.apply(&token, &found, parameters, &values)?,
                    other => {
                        waiting = waiting.or(matches!(other, Call::Unfinished).then_some(out.len()));
                        out.push(token);
                        continue;
                    }
                },
            };
            self.has_replaced = true;
            self.active.push(token.text.clone());
            let (mut replaced, unfinished) = self.deeper(&token, body)?;
            self.active.pop();
            match unfinished {
                // An alias for a function-like macro finds its arguments after the alias.
                Some(at) if !trimmed(&tokens).is_empty() => tokens.extend(replaced.drain(at..).rev()),
                Some(at) => waiting = waiting.or(Some(out.len() + at)),
                None => {}
            }
            out.append(&mut replaced);
        }
        Ok((out, waiting))
    }

    fn deeper(&mut self, name: &Token, tokens: Vec<Token>) -> Result<Replaced, Action> {
        let size: usize = tokens.iter().map(|token| token.text.len()).sum();
        let fuel = self.fuel.checked_sub(size + 1).filter(|_| self.depth < limits::MACRO_DEPTH);
        self.fuel = fuel.ok_or_else(|| too_much(&name.text))?;
        self.depth += 1;
        let replaced = self.replace(tokens);
        self.depth -= 1;
        replaced
    }

    fn place(&mut self, token: &Token) -> Option<String> {
        if token.is("__LINE__") {
            self.names_line = true;
            return Some(self.line.to_string());
        }
        token.is("__FILE__").then(|| format!("\"{}\"", Path::new(".").join(self.file).display()))
    }

    fn body(&self, found: &Macro) -> Vec<Token> {
        let tokens = Vec::from_iter(Scanner::new(&found.body, self.backslash));
        if found.is_one_token && tokens.len() > 1 {
            vec![Token::new(Class::Other, found.body.clone())]
        } else {
            tokens
        }
    }

    /// The body with the arguments in place.
    fn apply(
        &mut self,
        name: &Token,
        found: &Macro,
        parameters: &[Vec<u8>],
        values: &[Vec<Token>],
    ) -> Result<Vec<Token>, Action> {
        let body = self.body(found);
        let named = named(parameters);
        let is_variadic = parameters.last().is_some_and(|last| last == b"...");
        let (mut out, mut at, mut option_end) = (Vec::<Token>::new(), 0, None);
        while let Some(token) = body.get(at) {
            let (before, after) = (trimmed(&body[..at]).last(), trimmed(&body[at + 1..]).first());
            at += 1;
            match named.iter().position(|parameter| token.class == Class::Name && *parameter == token.text) {
                Some(index) if before.is_some_and(|before| before.is("#")) => {
                    while out.pop().is_some_and(|last| last.is_blank()) {}
                    out.push(quoted(&values[index]));
                }
                Some(index) if [before, after].iter().flatten().any(|beside| beside.is("##")) => {
                    out.extend(values[index].iter().cloned());
                }
                Some(index) => out.extend(self.deeper(name, values[index].clone())?.0),
                None if is_variadic && token.is("__VA_ARGS__") => {
                    out.extend(values[named.len()..].join(&Token::new(Class::Other, ",")));
                }
                None if is_variadic
                    && token.is("__VA_OPT__")
                    && let Some(close) = closing(body[at..].iter()) =>
                {
                    option_end = Some(at + close + 1);
                    at += if values.len() > named.len() { 1 } else { close + 1 };
                }
                None if option_end == Some(at) => {}
                None => out.push(token.clone()),
            }
            if out.len() > self.fuel {
                return Err(too_much(&name.text));
            }
        }
        Ok(pasted(out))
    }
}

fn named(parameters: &[Vec<u8>]) -> &[Vec<u8>] {
    let is_none = parameters.last().is_some_and(|last| last.is_empty() || last == b"...");
    &parameters[..parameters.len() - usize::from(is_none)]
}

/// The position of the bracket that closes the one with which `tokens` begin.
fn closing<'t>(mut tokens: impl Iterator<Item = &'t Token>) -> Option<usize> {
    tokens.next().filter(|first| first.is("("))?;
    let mut depth = 1;
    let position = tokens.position(|token| {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        depth == 0
    });
    Some(position? + 1)
}

enum Call {
    Arguments(Vec<Vec<Token>>),
    /// The tokens end before the arguments do.
    Unfinished,
    /// No arguments follow, or not as many as the macro takes.
    None,
}

/// Takes a macro's arguments from the reversed tokens after its name.
fn call(reversed: &mut Vec<Token>, parameters: &[Vec<u8>]) -> Call {
    let Some(open) = reversed.iter().rposition(|token| !token.is_blank()) else { return Call::Unfinished };
    let Some(length) = closing(reversed[..=open].iter().rev()) else {
        return if reversed[open].is("(") { Call::Unfinished } else { Call::None };
    };
    let (mut values, mut depth) = (vec![Vec::new()], 0);
    let inner = &reversed[open - length + 1..open];
    for token in inner.iter().rev() {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        match values.last_mut() {
            Some(last) if depth > 0 || !token.is(",") => last.push(token.clone()),
            _ => values.push(Vec::new()),
        }
    }
    let wanted = named(parameters).len();
    if trimmed(inner).is_empty() && wanted == 0 {
        values.clear();
    }
    if values.len() < wanted || (values.len() > wanted && parameters.last().is_none_or(|last| last != b"..."))
    {
        return Call::None;
    }
    reversed.truncate(open - length);
    Call::Arguments(values)
}

/// `#x`.
fn quoted(tokens: &[Token]) -> Token {
    let times = |byte: u8| 1 + usize::from(matches!(byte, b'"' | b'\\'));
    let inner = tokens.iter().filter(|token| token.class != Class::Gap).flat_map(|token| &token.text);
    let inner = inner.flat_map(|&byte| std::iter::repeat_n(byte, times(byte)));
    Token::new(Class::Other, [&b"\""[..], &Vec::from_iter(inner), b"\""].concat())
}

/// Carries out each `##`.
fn pasted(tokens: Vec<Token>) -> Vec<Token> {
    let (mut out, mut is_pasting) = (Vec::<Token>::new(), false);
    for token in tokens {
        if token.is("##") {
            while out.pop_if(|last| last.is_blank()).is_some() {}
            is_pasting = !out.is_empty();
        } else if !is_pasting {
            out.push(token);
        } else if let Some(last) = out.pop_if(|_| !token.is_blank()) {
            out.push(Token::new(last.class, spell(&[last, token])));
            is_pasting = false;
        }
    }
    out
}
