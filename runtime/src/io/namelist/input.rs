//! Rewrites NAMELIST input so that each interval reaches the compiler as two exact bounds.
//!
//! Each bound gets a designator of its own, because gfortran misreads a run of values for a
//! derived type in many ways. Only an array whose bounds are not known here gets such a run.

use std::collections::VecDeque;

use super::object::{CORNERS, Content, Extent, Leaf, Object, Part, parts};
use super::section::Section;
use super::tokens::{Token, Tokens};
use crate::decimal::narrow_exactly;
use crate::io::failure::{Failure, Result, quote};
use crate::io::format::Control;
use crate::io::input::{Word, pairs};
use crate::io::modes::{Modes, Style};
use crate::io::output::Sink;
use crate::io::text::{self, Lone};
use crate::{Kind, Rectangle};

/// For one name, when the size of the array is not known here.
const MOST_VALUES: u64 = 100_000_000;

/// The text of a bound, unless its value is null.
type Digits = Option<Vec<u8>>;

pub fn rewrite(group: &Object, tokens: &mut Tokens, modes: &Modes, sink: &mut Sink) -> Result<()> {
    tokens.find_group(&group.name)?;
    let mut writer =
        Writer { sink, style: modes.style(), pairs: modes.pairs, values: VecDeque::new(), in_section: false };
    writer.line(format!("&{}", group.name).as_bytes())?;
    let (mut name, mut expects_value, mut outcome) = (None::<Vec<u8>>, false, Ok(()));
    loop {
        let (_, token) = tokens.next()?;
        match token {
            Token::Value(word) => {
                writer.values.push_back(word);
                expects_value = false;
            }
            Token::Separator(_) if expects_value => writer.values.push_back(Word::default()),
            Token::Separator(_) => expects_value = name.is_some(),
            Token::Name(_) | Token::End => {
                // After a fault the rest of the group is still passed, as the next statement expects.
                outcome = outcome.and_then(|()| writer.assignment(group, name.as_deref()));
                writer.values.clear();
                let Token::Name(next) = token else { break };
                (name, expects_value) = (Some(next), true);
            }
        }
    }
    tokens.pass_end()?;
    tokens.leave_record()?;
    outcome.and_then(|()| writer.line(b"/"))
}

struct Writer<'a> {
    sink: &'a mut Sink,
    style: Style,
    pairs: bool,
    /// Those of the current name that have no place yet. A null value has no text.
    values: VecDeque<Word>,
    /// The current name denotes more than one element.
    in_section: bool,
}

impl Writer<'_> {
    fn assignment(&mut self, group: &Object, name: Option<&[u8]>) -> Result<()> {
        self.values
            .truncate(self.values.iter().rposition(|word| !word.text.is_empty()).map_or(0, |last| last + 1));
        let Some(name) = name else { return self.nothing_left("Cannot match namelist object name") };
        let path = parts(name);
        match group.find(&path) {
            Some((object, bound)) if object.holds_intervals() && has_known_elements(group, &path) => {
                self.in_section = is_section(group, &path);
                self.element(group, &path, bound, "")?;
            }
            Some((object, bound)) if object.holds_intervals() => self.run(name, object, bound)?,
            _ => {
                self.line(&[&self.with_point(name)[..], b"="].concat())?;
                while let Some(Word { repeat, text }) = self.values.pop_front() {
                    let repeat = repeat.map(|count| format!("{count}*")).unwrap_or_default();
                    self.sink.control(Control::Literal(
                        &[repeat.as_bytes(), &self.with_point(&text), b","].concat(),
                    ))?;
                }
            }
        }
        self.nothing_left(&format!("Too many values for the namelist object {}:", quote(name)))
    }

    fn nothing_left(&self, message: &str) -> Result<()> {
        self.values
            .front()
            .map_or(Ok(()), |word| Err(Failure::bad_value(format!("{message} {}", quote(&word.text)))))
    }

    /// Gives values to the element `prefix` of `object`, or to what `path` picks from it.
    fn element(&mut self, object: &Object, path: &[Part], bound: Option<Leaf>, prefix: &str) -> Result<()> {
        match (&object.content, path) {
            (Content::Members(members), []) => {
                let mut own = members.iter().filter(|member| member.extent != Extent::Parent);
                own.try_for_each(|member| self.elements(member, None, &[], None, prefix))
            }
            (Content::Members(_), [part, rest @ ..]) => object
                .member(part.name)
                .map_or(Ok(()), |member| self.elements(member, part.subscripts, rest, bound, prefix)),
            (Content::Plain, _) => match self.take() {
                Some(value) => self.assign(prefix, "", &self.with_point(&value)),
                None => Ok(()),
            },
            (&Content::ComplexInterval(kind), _) => {
                for (digits, [side, end]) in self.take_corners(kind, bound)?.into_iter().zip(CORNERS) {
                    digits
                        .into_iter()
                        .try_for_each(|digits| self.assign(prefix, &format!("%{side}%{end}"), &digits))?;
                }
                Ok(())
            }
            (&Content::Interval(kind), _) => {
                let (lower, upper) = self.take_bounds(kind, bound)?;
                if let Some(lower) = lower {
                    self.assign(prefix, "%lower", &lower)?;
                }
                if let Some(upper) = upper {
                    self.assign(prefix, "%upper", &upper)?;
                }
                Ok(())
            }
        }
    }

    fn elements(
        &mut self,
        object: &Object,
        subscripts: Option<&[u8]>,
        path: &[Part],
        bound: Option<Leaf>,
        parent: &str,
    ) -> Result<()> {
        let name = if parent.is_empty() { object.name.clone() } else { format!("{parent}%{}", object.name) };
        let bad = || Failure::bad_value(format!("Bad subscripts for the namelist object '{name}'"));
        let mut section = Section::new(&object.extent, subscripts).ok_or_else(bad)?;
        // As compilers allow, values beyond a single element go to the elements after it.
        if path.len() == usize::from(bound.is_some()) && !self.in_section {
            section.continue_to_the_end(&object.extent);
        }
        while let Some(subscripts) = section.next().filter(|_| !self.values.is_empty()) {
            self.element(object, path, bound, &format!("{name}{subscripts}"))?;
        }
        Ok(())
    }

    /// Writes all the values after the name as it stands.
    fn run(&mut self, name: &[u8], object: &Object, bound: Option<Leaf>) -> Result<()> {
        self.line(&[&self.with_point(name)[..], b"="].concat())?;
        let (mut upper, mut corners) = (None, <[Digits; 4]>::default());
        for index in 0..MOST_VALUES {
            let value = match bound.unwrap_or_else(|| object.leaf(index)) {
                Leaf::Upper(_) if bound.is_none() => upper.take(),
                Leaf::Corner(_, place @ 1..) if bound.is_none() => corners[place].take(),
                _ if self.values.is_empty() => break,
                Leaf::Corner(kind, 0) if bound.is_none() => {
                    corners = self.take_corners(kind, None)?;
                    corners[0].take()
                }
                Leaf::Corner(..) | Leaf::Side(..) => {
                    let why = "names a part of an array whose bounds are set at run time: give whole values, or one element";
                    return Err(Failure::bad_value(format!("The namelist object {} {why}", quote(name))));
                }
                Leaf::Plain => self.take().map(|value| self.with_point(&value)),
                Leaf::Upper(kind) => self.take_bounds(kind, bound)?.1,
                Leaf::Lower(kind) => {
                    let lower;
                    (lower, upper) = self.take_bounds(kind, bound)?;
                    lower
                }
            };
            self.sink.control(Control::Literal(&[&value.unwrap_or_default()[..], b","].concat()))?;
        }
        Ok(())
    }

    /// The next value, unless it is null.
    fn take(&mut self) -> Option<Vec<u8>> {
        let text = match self.values.front_mut()? {
            Word { repeat: Some(count @ 2..), text } => {
                *count -= 1;
                text.clone()
            }
            _ => self.values.pop_front()?.text,
        };
        Some(text).filter(|text| !text.is_empty())
    }

    /// The lower and the upper bound of the next interval, or only the one that `bound` names.
    fn take_bounds(&mut self, kind: Kind, bound: Option<Leaf>) -> Result<(Digits, Digits)> {
        let (first, style) = (self.take(), self.style);
        let (lower, upper) = match first.as_deref().unwrap_or_default() {
            text if self.pairs && bound.is_none() && !pairs::is_whole(text) => (
                pairs::bound(text, kind, style)?,
                pairs::bound(&self.take().unwrap_or_default(), kind, style)?,
            ),
            [] => (None, None),
            text => text::read(text, kind, Lone::Exact, style).map(|x| (Some(x), Some(x)))?,
        };
        Ok((
            lower.filter(|_| !matches!(bound, Some(Leaf::Upper(_)))).map(|x| exactly(x.lo, kind)),
            upper.filter(|_| !matches!(bound, Some(Leaf::Lower(_)))).map(|x| exactly(x.hi, kind)),
        ))
    }

    /// The bounds of the next complex interval, or only those of the part or the bound that `part` names.
    fn take_corners(&mut self, kind: Kind, part: Option<Leaf>) -> Result<[Digits; 4]> {
        let Some(text) = self.take() else { return Ok(Default::default()) };
        let (z, wanted) = match part {
            None => (text::read_rectangle(&text, kind, self.style)?, 0..4),
            Some(part) => {
                let x = text::read(&text, kind, Lone::Exact, self.style)?;
                let wanted = match part {
                    Leaf::Side(_, side) => 2 * side..2 * side + 2,
                    Leaf::Corner(_, place) => place..place + 1,
                    _ => 0..0,
                };
                (Rectangle { re: x, im: x }, wanted)
            }
        };
        let bounds = [z.re.lo, z.re.hi, z.im.lo, z.im.hi];
        Ok(std::array::from_fn(|place| wanted.contains(&place).then(|| exactly(bounds[place], kind))))
    }

    /// A name or a value as it is spelt with a decimal point.
    fn with_point(&self, text: &[u8]) -> Vec<u8> {
        let is_affected = self.style.comma && !matches!(text, [b'\'' | b'"', ..]);
        let is_name = text.first().is_some_and(u8::is_ascii_alphabetic);
        let respell = |&byte: &u8| match byte {
            b',' if is_affected && !is_name => b'.',
            b';' if is_affected => b',',
            other => other,
        };
        text.iter().map(respell).collect()
    }

    fn assign(&mut self, designator: &str, component: &str, value: &[u8]) -> Result<()> {
        self.line(&[designator.as_bytes(), component.as_bytes(), b"=", value, b","].concat())
    }

    fn line(&mut self, text: &[u8]) -> Result<()> {
        self.sink.control(Control::NextRecord)?;
        self.sink.control(Control::Literal(&[b" ", text].concat()))
    }
}

/// Digits to which `bound` is the nearest REAL of its kind.
fn exactly(bound: f64, kind: Kind) -> Vec<u8> {
    match kind {
        Kind::Single => format!("{:e}", narrow_exactly(bound)).into(),
        Kind::Double => format!("{bound:e}").into(),
    }
}

/// Only a variable can have unknown bounds, never a component.
fn has_known_elements(group: &Object, path: &[Part]) -> bool {
    let variable = path.first().and_then(|part| Some((group.member(part.name)?, part.subscripts)));
    variable.is_some_and(|(object, subscripts)| {
        object.extent != Extent::Unknown || subscripts.is_some_and(|text| !text.contains(&b':'))
    })
}

fn is_section(object: &Object, path: &[Part]) -> bool {
    let Some((member, part)) = path.first().and_then(|part| Some((object.member(part.name)?, part))) else {
        return false;
    };
    let is_array = !matches!(&member.extent, Extent::Known(bounds) if bounds.is_empty())
        && member.extent != Extent::Parent;
    part.subscripts.map_or(is_array, |text| text.contains(&b':')) || is_section(member, &path[1..])
}
