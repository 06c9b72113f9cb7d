//! Fixed source form, with gfortran's reading of tabs.

use super::joiner::{Joiner, continues, sentinel};
use super::{Role, is_blank, skip_blanks};
use crate::options::Options;

/// The columns before the statement field.
struct Margin {
    label: Option<u32>,
    continuation: bool,
    /// The byte that counts as column 7.
    field: usize,
}

pub fn join(joiner: &mut Joiner, options: &Options) {
    // Blanks that a string still open at the end of the last line gains, if it is continued.
    let mut padding = 0;
    for line in 0..joiner.lines.list.len() as u32 {
        let text = joiner.lines.text(line);
        let last_column = options.fixed_line_length.unwrap_or(usize::MAX);
        let first = skip_blanks(text, 0);
        if first == text.len() || (first >= last_column && !text.starts_with(b"\t")) {
            continue;
        }
        let Some((role, from)) = classify(text, first, options) else {
            joiner.comment(line, first);
            continue;
        };
        if role == Role::Directive {
            joiner.begin(role, None);
            joiner.scan(line, from, text.len().min(last_column).max(from));
            continue;
        }
        let Some(margin) = margin(text, from) else {
            if role == Role::Code {
                let help = "in fixed form, a statement starts in column 7; a free-form file ends in .f90";
                joiner.fault(line, "columns 1 to 5 hold something other than a label", help);
                joiner.begin(role, None);
                joiner.scan(line, first, text.len());
            } else {
                joiner.comment(line, first);
            }
            continue;
        };
        if !margin.continuation {
            joiner.begin(role, margin.label);
        } else if continues(joiner.role(), role, options) {
            if role != joiner.role() {
                joiner.make_unconditional();
            }
            if joiner.in_text() {
                joiner.pad(padding);
            }
        } else if role == Role::Code {
            joiner.begin(role, None);
        } else {
            joiner.comment(line, first);
            continue;
        }
        let end = margin.field.saturating_add(last_column.saturating_sub(6));
        padding = options.fixed_line_length.map_or(0, |_| end.saturating_sub(text.len().max(margin.field)));
        joiner.scan(line, margin.field.min(text.len()), end.min(text.len()));
    }
}

/// A line's role and the length of its sentinel, or `None` for a comment.
fn classify(text: &[u8], first: usize, options: &Options) -> Option<(Role, usize)> {
    let in_column_six = first == 5 && !text[..5].contains(&b'\t');
    match text[0] {
        b'c' | b'C' | b'*' | b'!' => sentinel(&text[1..], options).map(|(role, length)| (role, length + 1)),
        b'd' | b'D' => options.d_lines_as_code.then_some((Role::Code, 1)),
        b'#' => None,
        _ if text[first] == b'!' && !in_column_six => match sentinel(&text[first + 1..], options) {
            Some((Role::Directive, length)) => Some((Role::Directive, first + 1 + length)),
            _ => None,
        },
        _ => Some((Role::Code, 0)),
    }
}

fn margin(text: &[u8], from: usize) -> Option<Margin> {
    let mut label = None;
    for column in from..6 {
        match text.get(column).copied().unwrap_or(b' ') {
            b'\t' => {
                let continuation = matches!(text.get(column + 1), Some(b'1'..=b'9'));
                return Some(Margin { label, continuation, field: column + 1 + usize::from(continuation) });
            }
            byte if is_blank(byte) => {}
            byte if column == 5 => return Some(Margin { label, continuation: byte != b'0', field: 6 }),
            digit @ b'0'..=b'9' => label = Some(label.unwrap_or(0) * 10 + u32::from(digit - b'0')),
            _ => return None,
        }
    }
    Some(Margin { label, continuation: false, field: 6 })
}
