//! Where the intervals are in a NAMELIST group. The translator writes this down, and the runtime reads it.

use std::fmt;

use crate::Kind;
use crate::io::failure::{Failure, Result};

/// A group, one of its variables or a component. As text: `box(n,x:8,s[1:2](id,w[?]:4),z:z8)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object {
    /// In lower case.
    pub name: String,
    pub extent: Extent,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The bounds of each dimension: none for a scalar.
    Known(Vec<(i64, i64)>),
    /// An array whose bounds are set at run time.
    Unknown,
    /// The parent component, which is only another way to the inherited ones.
    Parent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// Any intrinsic type.
    Plain,
    Interval(Kind),
    ComplexInterval(Kind),
    Members(Vec<Object>),
}

/// One value as the compiler sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leaf {
    Plain,
    Lower(Kind),
    Upper(Kind),
    /// A bound of a complex interval, by its place in [`CORNERS`].
    Corner(Kind, usize),
    /// Two values: the real part of a complex interval, 0, or its imaginary part, 1.
    Side(Kind, usize),
}

/// The components that hold a complex interval's bounds.
pub(super) const CORNERS: [[&str; 2]; 4] =
    [["re", "lower"], ["re", "upper"], ["im", "lower"], ["im", "upper"]];

/// A name in a designator, with what stands in its brackets.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub name: &'a [u8],
    pub subscripts: Option<&'a [u8]>,
}

pub(super) fn parts(designator: &[u8]) -> Vec<Part<'_>> {
    let part = |text| match <[u8]>::iter(text).position(|&byte| byte == b'(') {
        Some(at) => {
            Part { name: &text[..at], subscripts: Some(text[at + 1..].strip_suffix(b")").unwrap_or(b"?")) }
        }
        None => Part { name: text, subscripts: None },
    };
    designator.split(|&byte| byte == b'%').map(part).collect()
}

impl Object {
    pub fn holds_intervals(&self) -> bool {
        match &self.content {
            Content::Plain => false,
            Content::Interval(_) | Content::ComplexInterval(_) => true,
            Content::Members(members) => members.iter().any(Self::holds_intervals),
        }
    }

    pub(super) fn member(&self, name: &[u8]) -> Option<&Self> {
        let Content::Members(members) = &self.content else { return None };
        members.iter().find(|member| member.name.as_bytes().eq_ignore_ascii_case(name))
    }

    /// The object that a designator ends in, and the bound or part if it goes on into an interval.
    pub(super) fn find(&self, parts: &[Part]) -> Option<(&Self, Option<Leaf>)> {
        let is = |part: &Part, name: &str| part.name.eq_ignore_ascii_case(name.as_bytes());
        match (parts, &self.content) {
            ([], _) => Some((self, None)),
            ([part], &Content::Interval(kind)) if is(part, "lower") => Some((self, Some(Leaf::Lower(kind)))),
            ([part], &Content::Interval(kind)) if is(part, "upper") => Some((self, Some(Leaf::Upper(kind)))),
            ([side, rest @ ..], &Content::ComplexInterval(kind)) => {
                let place = |bound: &dyn Fn(&str) -> bool| {
                    CORNERS.iter().position(|names| is(side, names[0]) && bound(names[1]))
                };
                Some((
                    self,
                    Some(match rest {
                        [] => Leaf::Side(kind, place(&|_| true)? / 2),
                        [bound] => Leaf::Corner(kind, place(&|name| is(bound, name))?),
                        _ => return None,
                    }),
                ))
            }
            ([part, rest @ ..], _) => self.member(part.name)?.find(rest),
        }
    }

    /// The value at `index` in a run of this object's elements.
    pub(super) fn leaf(&self, index: u64) -> Leaf {
        let mut index = index % self.leaves().max(1);
        match &self.content {
            Content::Plain => Leaf::Plain,
            Content::Interval(kind) if index == 0 => Leaf::Lower(*kind),
            Content::Interval(kind) => Leaf::Upper(*kind),
            Content::ComplexInterval(kind) => Leaf::Corner(*kind, index as usize),
            Content::Members(members) => {
                for member in members {
                    match index.checked_sub(member.elements() * member.leaves()) {
                        Some(rest) => index = rest,
                        None => return member.leaf(index),
                    }
                }
                Leaf::Plain
            }
        }
    }

    /// In one element.
    pub(super) fn leaves(&self) -> u64 {
        match &self.content {
            Content::Plain => 1,
            Content::Interval(_) => 2,
            Content::ComplexInterval(_) => 4,
            Content::Members(members) => {
                members.iter().map(|member| member.elements() * member.leaves()).sum()
            }
        }
    }

    fn elements(&self) -> u64 {
        match &self.extent {
            Extent::Known(bounds) => {
                bounds.iter().map(|(lower, upper)| (upper - lower + 1).max(0) as u64).product()
            }
            Extent::Unknown | Extent::Parent => 0,
        }
    }

    pub(in crate::io) fn parse(text: &[u8]) -> Result<Self> {
        let object = str::from_utf8(text).ok().and_then(|mut text| Self::take(&mut text));
        object.ok_or_else(|| {
            Failure::bad_specifier("This program was translated by another version of fortival")
        })
    }

    fn take(text: &mut &str) -> Option<Self> {
        let name;
        (name, *text) = text.split_at(text.find(['[', ':', '(', ',', ')']).unwrap_or(text.len()));
        let mut extent = Extent::Known(Vec::new());
        if let Some(rest) = text.strip_prefix('[') {
            let inside;
            (inside, *text) = rest.split_once(']')?;
            let bounds =
                |pair: &str| pair.split_once(':').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
            extent = match inside {
                "?" => Extent::Unknown,
                "^" => Extent::Parent,
                _ => Extent::Known(inside.split(',').map(bounds).collect::<Option<_>>()?),
            };
        }
        let mut eat = |start: &str| text.strip_prefix(start).map(|rest| *text = rest).is_some();
        let content = if eat(":4") {
            Content::Interval(Kind::Single)
        } else if eat(":8") {
            Content::Interval(Kind::Double)
        } else if eat(":z4") {
            Content::ComplexInterval(Kind::Single)
        } else if eat(":z8") {
            Content::ComplexInterval(Kind::Double)
        } else if eat("(") {
            let mut members = Vec::new();
            while !text.starts_with(')') {
                members.push(Self::take(text).filter(|member| !member.name.is_empty())?);
                *text = text.trim_start_matches(',');
            }
            *text = &text[1..];
            Content::Members(members)
        } else {
            Content::Plain
        };
        Some(Self { name: name.to_owned(), extent, content })
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        match &self.extent {
            Extent::Known(bounds) if bounds.is_empty() => {}
            Extent::Known(bounds) => {
                let bounds: Vec<_> = bounds.iter().map(|(lower, upper)| format!("{lower}:{upper}")).collect();
                write!(f, "[{}]", bounds.join(","))?;
            }
            Extent::Unknown => f.write_str("[?]")?,
            Extent::Parent => f.write_str("[^]")?,
        }
        match &self.content {
            Content::Plain => Ok(()),
            Content::Interval(kind) => write!(f, ":{}", *kind as u8),
            Content::ComplexInterval(kind) => write!(f, ":z{}", *kind as u8),
            Content::Members(members) => {
                write!(f, "({})", members.iter().map(Self::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_reads_back() {
        let text = "box(n,x:8,a[?]:4,z:z4,s[-1:2,1:3](base[^](id),id,w[1:2]:8,e()))";
        assert_eq!(Object::parse(text.as_bytes()).unwrap().to_string(), text);
        assert!(Object::parse(b"box(n,x:8").is_err());
    }

    #[test]
    fn values_follow_the_components() {
        let object = Object::parse(b"s(base[^](id),id,w[1:2]:4)").unwrap();
        let (lower, upper) = (Leaf::Lower(Kind::Single), Leaf::Upper(Kind::Single));
        let leaves: Vec<_> = (0..7).map(|index| object.leaf(index)).collect();
        assert_eq!(leaves, [Leaf::Plain, lower, upper, lower, upper, Leaf::Plain, lower]);
    }
}
