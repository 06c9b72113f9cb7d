//! Joins the bounds in the compiler's NAMELIST output into intervals, and leaves the rest as it is.
//!
//! gfortran names every bound (`V(1)%LOWER=`), and flang lists them after the variable's name.

use super::object::{Leaf, Object, parts};
use super::tokens::{Token, Tokens};
use crate::decimal::widen;
use crate::io::edit;
use crate::io::failure::{Failure, Result, quote};
use crate::io::format::Control;
use crate::io::modes::Style;
use crate::io::output::Sink;
use crate::{Interval, Kind, Rectangle};

pub fn rewrite(
    group: &Object,
    mut tokens: Tokens,
    style: Style,
    bare_strings: bool,
    sink: &mut Sink,
) -> Result<()> {
    let column = tokens.find_group(&group.name)?;
    put(sink, format!("{:column$}&{}", "", group.name.to_ascii_uppercase()).as_bytes())?;
    // What the last name denotes, and how many values have come since.
    let (mut target, mut index) = (None, 0);
    // The interval array whose elements are being joined under one name.
    let mut array = Vec::new();
    // The bounds so far of the current interval.
    let (mut bounds, mut after_interval) = (Vec::new(), false);
    loop {
        let (gap, token) = tokens.next()?;
        let gap = if std::mem::take(&mut after_interval) && matches!(token, Token::Separator(_)) {
            &[][..]
        } else {
            &gap
        };
        match token {
            Token::End => return put(sink, &[gap, b"/"].concat()),
            Token::Separator(_) if !bounds.is_empty() => {}
            Token::Separator(separator) => put(sink, &[gap, &[separator]].concat())?,
            Token::Name(name) => {
                (target, index) = (group.find(&parts(&name)), 0);
                let bound = target.and_then(|(_, bound)| bound);
                let shown = match bound {
                    Some(Leaf::Corner(..)) => whole_array(before_last(&name, b'%')),
                    Some(_) => whole_array(&name),
                    None => &name,
                };
                if bound.is_none() || shown != array {
                    put(sink, &[gap, shown, b"="].concat())?;
                }
                array = if bound.is_some() { shown.to_vec() } else { Vec::new() };
            }
            Token::Value(word) => {
                match target
                    .map_or(Leaf::Plain, |(object, bound)| bound.unwrap_or_else(|| object.leaf(index)))
                {
                    leaf @ (Leaf::Lower(kind)
                    | Leaf::Upper(kind)
                    | Leaf::Corner(kind, _)
                    | Leaf::Side(kind, _)) => {
                        if bounds.is_empty() && array.is_empty() {
                            put(sink, gap)?;
                        }
                        bounds.push(number(&word.text, kind)?);
                        let part = |lo, hi| Interval { lo, hi };
                        match (leaf, &bounds[..]) {
                            (Leaf::Upper(_), &[lo, hi]) => {
                                edit::list_directed(sink.field(), part(lo, hi), kind, style)
                            }
                            (_, &[a, b, c, d]) => edit::list_directed_rectangle(
                                sink.field(),
                                Rectangle { re: part(a, b), im: part(c, d) },
                                kind,
                                style,
                            ),
                            _ => {
                                index += 1;
                                continue;
                            }
                        }
                        bounds.clear();
                        after_interval = true;
                    }
                    Leaf::Plain => {
                        let repeat = word.repeat.map(|count| format!("{count}*")).unwrap_or_default();
                        let text = if bare_strings { word.unquoted() } else { word.text };
                        put(sink, &[gap, repeat.as_bytes(), &text].concat())?;
                    }
                }
                index += u64::from(word.repeat.unwrap_or(1));
            }
        }
    }
}

fn before_last(text: &[u8], mark: u8) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte == mark).unwrap_or(text.len())]
}

/// `S(1)%V` for `S(1)%V(2)%LOWER`.
fn whole_array(bound: &[u8]) -> &[u8] {
    let element = before_last(bound, b'%');
    if element.ends_with(b")") { before_last(element, b'(') } else { element }
}

/// The compiler prints enough digits for the nearest REAL to be the one that it printed.
fn number(text: &[u8], kind: Kind) -> Result<f64> {
    let digits = String::from_utf8_lossy(text).replace(',', ".");
    let value = match kind {
        Kind::Single => digits.parse().map(widen),
        Kind::Double => digits.parse(),
    };
    value.map_err(|_| {
        Failure::bad_value(format!("The compiler's namelist output has {} for a bound", quote(text)))
    })
}

fn put(sink: &mut Sink, text: &[u8]) -> Result<()> {
    for (number, line) in text.split(|&byte| byte == b'\n').enumerate() {
        if number > 0 {
            sink.control(Control::NextRecord)?;
        }
        sink.control(Control::Literal(line))?;
    }
    Ok(())
}
