//! Free source form.

use super::joiner::{Joiner, continues, sentinel};
use super::{Role, is_blank, skip_blanks};
use crate::options::Options;

pub fn join(joiner: &mut Joiner, options: &Options) {
    let mut continued = false;
    let mut last_code = 0;
    for line in 0..joiner.lines.list.len() as u32 {
        let text = joiner.lines.text(line);
        let first = skip_blanks(text, 0);
        let (role, from) = match text.get(first) {
            None => continue,
            // A directive that no preprocessor has seen is the compiler's to judge.
            Some(b'#') if first == 0 => (None, 0),
            Some(b'!') => match sentinel(&text[first + 1..], options) {
                Some((role, length)) => {
                    let from = first + 1 + length;
                    let set_off = text.get(from).is_some_and(|&byte| is_blank(byte) || byte == b'&');
                    ((set_off || role == Role::Directive).then_some(role), from)
                }
                None => (None, 0),
            },
            Some(_) => (Some(Role::Code), 0),
        };
        let joins = |role| continued && continues(joiner.role(), role, options);
        let Some(role) = role.filter(|&role| role == Role::Code || !continued || joins(role)) else {
            joiner.comment(line, first);
            continue;
        };
        let start = skip_blanks(text, from);
        let from = if !joins(role) {
            joiner.begin(role, None);
            start
        } else {
            if role != joiner.role() {
                joiner.make_unconditional();
            }
            match text.get(start) {
                None => continue,
                Some(b'&') => start + 1,
                // Without a leading `&`, gfortran resumes a string at the first character.
                _ if joiner.in_text() => start,
                _ => {
                    joiner.pad(1);
                    start
                }
            }
        };
        continued = joiner.scan(line, from, text.len());
        last_code = line;
    }
    if continued && joiner.role() == Role::Code {
        joiner.fault(last_code, "the file ends in a continued statement", "finish it, or remove the '&'");
    }
}
